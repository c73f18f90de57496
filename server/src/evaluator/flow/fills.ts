/** The places where a body puts something into a container: `x.append(item)`, `x[key] = item` and their kin. */
import type { Declaration, Scope } from "../../binder/model.ts";
import { defineQuery, sameObject } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import { lastName } from "../../syntax/last-name.ts";
import { forEachChild } from "../../syntax/walk.ts";
import type { Definition } from "../../types/definition.ts";
import { unitOf } from "../definitions.ts";
import type { Program } from "../program.ts";

export interface Fill {
  /** The name or attribute that holds the container. */
  readonly holder: ast.Name | ast.Attribute;
  /** 1 for a container inside it, as in `x[key].append(item)`. */
  readonly level: 0 | 1;
  readonly scope: Scope;
  readonly key?: ast.Expression | undefined;
  readonly item?: ast.Expression | undefined;
  /** Another container, all of whose contents go in. */
  readonly contents?: ast.Expression | undefined;
  /** Something goes in that has no expression of its own. */
  readonly isOpaque?: boolean;
}

type Put = Omit<Fill, "holder" | "level" | "scope">;

const FILLING_METHODS = /^(?:append|extend|insert|add|update|setdefault)(?:left)?$/;

export function isFillingMethod(name: string): boolean {
  return FILLING_METHODS.test(name);
}

/** By how the class is spelt, the number of positional arguments with which it makes an empty container. */
const MAKERS: ReadonlyMap<string | undefined, number> = new Map([
  ...["list", "dict", "set", "deque", "OrderedDict", "Counter"].map((name) => [name, 0] as const),
  ["defaultdict", 1],
]);

export function looksEmpty({ source, annotation }: Declaration): boolean {
  if (source.kind !== "value" || annotation) return false;
  const { value } = source;
  if (value.kind === "List") return value.elements.length === 0;
  if (value.kind === "Dict") return value.entries.length === 0;
  if (value.kind !== "Call") return false;
  const allowed = MAKERS.get(lastName(value.callee));
  return allowed !== undefined && value.args.filter(({ name }) => name?.text !== "maxlen").length <= allowed;
}

const NO_FILLS: ReadonlyMap<string, readonly Fill[]> = new Map();

/** By the last name of their holders. */
export const fillsIn = defineQuery<Program, Definition, ReadonlyMap<string, readonly Fill[]>>(
  { name: "fills", seed: NO_FILLS, equals: sameObject },
  (program, owner) => {
    const unit = unitOf(program, owner);
    const fills = new Map<string, Fill[]>();
    let { scope } = unit;
    const record = (container: ast.Expression, put: Put, level: 0 | 1 = 0): void => {
      if (container.kind === "Name" || container.kind === "Attribute") {
        const name = lastName(container) ?? "";
        const known = fills.get(name) ?? [];
        known.push({ ...put, holder: container, level, scope });
        fills.set(name, known);
        return;
      }
      const outer = level === 0 ? lookUpIn(container) : undefined;
      if (!outer) return;
      record(outer.container, put, 1);
      record(outer.container, { key: outer.key });
    };
    const visit = (node: ast.Node): void => {
      if (node.kind === "FunctionDef" || node.kind === "ClassDef") return;
      const outer = scope;
      scope = unit.innerScopes.get(node) ?? outer;
      if (node.kind === "Call" && node.callee.kind === "Attribute" && isFillingMethod(node.callee.name.text))
        record(node.callee.value, putBy(node.callee.name.text, node.args));
      else if (node.kind === "AugmentedAssign" && (node.operator === "+" || node.operator === "|"))
        record(node.target, { contents: node.value });
      else if (node.kind === "Subscript") {
        const source = unit.declarations.get(node)?.source;
        if (source && source.kind !== "augmented")
          record(node.value, putAt(node.index, source.kind === "value" ? source.value : undefined));
      }
      forEachChild(node, visit);
      scope = outer;
    };
    const { node } = unit.scope;
    if (node.kind === "FunctionDef") for (const statement of node.body.statements) visit(statement);
    else if (node.kind === "Module" || node.kind === "ClassDef") for (const statement of node.body) visit(statement);
    return fills;
  },
);

/** `container[key]` or `container.setdefault(key, ...)`. */
function lookUpIn(node: ast.Expression): { container: ast.Expression; key: ast.Expression | undefined } | undefined {
  if (node.kind === "Subscript") return { container: node.value, key: node.index };
  if (node.kind !== "Call" || node.callee.kind !== "Attribute" || node.callee.name.text !== "setdefault")
    return undefined;
  return { container: node.callee.value, key: node.args[0]?.value };
}

function putAt(index: ast.Expression, value: ast.Expression | undefined): Put {
  if (!value) return { key: index, isOpaque: true };
  return index.kind === "Slice" ? { contents: value } : { key: index, item: value };
}

function putBy(method: string, args: readonly ast.Argument[]): Put {
  const [first, second] = args.map(({ value }) => value);
  const count = method === "insert" || method === "setdefault" ? 2 : 1;
  if (args.length !== count || args.some(({ name, star }) => name || star !== "")) return { isOpaque: true };
  if (second) return { key: method === "setdefault" ? first : undefined, item: second };
  return method === "update" || method.startsWith("extend") ? { contents: first } : { item: first };
}
