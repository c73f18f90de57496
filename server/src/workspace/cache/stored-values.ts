/** Definitions and the results of checks as JSON. */
import type { Program } from "../../evaluator/surface/context.ts";
import type { ModuleFile } from "../../modules/module-file.ts";
import type { Span } from "../../syntax/ast.ts";
import { Definition, type DefinitionKind } from "../../types/definition.ts";
import type { Outline } from "./outline.ts";

/** Short names for the kinds of definition that most addresses hold. */
const INITIALS: Partial<Record<DefinitionKind, string>> = { class: "C", function: "F", symbol: "S", variable: "V" };
const KINDS = new Map(Object.entries(INITIALS).map(([kind, initial]) => [initial, kind]));

/** Whether a module's path leads to its text. */
export function hasText({ form, text }: ModuleFile): boolean {
  return (form === "source" || form === "stub") && text === undefined;
}

const addresses = new WeakMap<Definition, string>();

/** The way down from its module, such as `/C0:Box/F1:size`. Absent for a definition that the text does not lead to. */
export function addressOf(definition: Definition): string | undefined {
  const known = addresses.get(definition);
  if (known !== undefined) return known;
  const { kind, name, ordinal, parent } = definition;
  if (kind === "synthetic" || definition.constructor !== Definition || /[/\t]/.test(name)) return undefined;
  if (!parent) return hasText(definition.file) ? "" : undefined;
  const above = addressOf(parent);
  if (above === undefined) return undefined;
  const address = `${above}/${INITIALS[kind] ?? kind}${ordinal}:${name}`;
  addresses.set(definition, address);
  return address;
}

export function definitionAt(program: Program, file: ModuleFile, address: string): Definition {
  let definition = program.moduleOf(file);
  for (const [, kind = "", ordinal, name = ""] of address.matchAll(/\/([^/]+?)(-?\d+):([^/]*)/g)) {
    definition = definition.child((KINDS.get(kind) ?? kind) as DefinitionKind, name, Number(ordinal));
  }
  return definition;
}

class Unstorable extends Error {}

/** Of a node, only the span is stored. Gives nothing for a result that is more than plain data. */
export function storeResult(result: unknown, home: ModuleFile, outline: Outline): string | undefined {
  const stored = (value: unknown): unknown => {
    if (typeof value === "function" || typeof value === "bigint" || typeof value === "symbol") throw new Unstorable();
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return value.map((item) => stored(item) ?? { $undefined: true });
    if (value instanceof Set) return { $set: stored([...value]) };
    if (value instanceof Map) return { $map: stored([...value]) };
    if (value instanceof Definition) {
      const $address = addressOf(value);
      if ($address === undefined) throw new Unstorable();
      return { $address, path: value.file === home ? undefined : value.file.path };
    }
    if ("memos" in value || Object.getPrototypeOf(value) !== Object.prototype) throw new Unstorable();
    const fields: Record<string, unknown> = {};
    if ("start" in value && "end" in value) fields.$span = outline.anchored(value as Span);
    if (fields.$span && "kind" in value) return fields;
    for (const [name, field] of Object.entries(value)) fields[name] = stored(field);
    return fields;
  };
  try {
    return JSON.stringify(stored(result));
  } catch (error) {
    if (error instanceof Unstorable) return undefined;
    throw error;
  }
}

export function restoreResult(json: string, home: ModuleFile, outline: Outline, program: Program): unknown {
  return JSON.parse(json, (_, value) => {
    if (typeof value !== "object" || value === null) return value;
    const { $undefined, $set, $map, $address, $span, ...fields } = value;
    if ($address !== undefined)
      return definitionAt(program, value.path ? program.host.resolver.moduleAt(value.path) : home, $address);
    if ($span) return { ...fields, ...outline.spanAt($span) };
    if ($set) return new Set($set);
    if ($map) return new Map($map);
    return $undefined ? undefined : value;
  });
}
