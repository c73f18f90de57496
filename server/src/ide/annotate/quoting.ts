/** An annotation runs where a comment did not. It is quoted unless it is sure to run without an error. */
import { indexElements, specialFormOf, tryType } from "../../evaluator/surface/annotations.ts";
import { typeParametersOf } from "../../evaluator/surface/classes.ts";
import {
  builtinSymbol,
  definitionOf,
  lookupGlobal,
  typeParameterNamed,
  unitOf,
} from "../../evaluator/surface/names.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Definition } from "../../types/definition.ts";
import { textOf } from "../text-edit.ts";
import type { Site } from "./site.ts";

/** Whether an annotation of this statement is never evaluated, or only when someone asks. */
export function isLazy({ ctx: { program, owner }, statement, isForSignature }: Site): boolean {
  return (
    owner.isInStub ||
    program.host.options.target.version >= 314 ||
    unitOf(program, owner.module).hasFutureAnnotations ||
    (owner.kind === "function" && !(isForSignature ?? statement.kind === "FunctionDef"))
  );
}

function binds(statement: ast.Statement, name: string): boolean {
  switch (statement.kind) {
    case "Import":
      return statement.modules.some(({ alias, path }) => (alias ?? path[0])?.text === name);
    case "ImportFrom":
      return statement.names.some((imported) => (imported.alias ?? imported.name).text === name);
    case "ClassDef":
    case "TypeAlias":
      return statement.name.text === name;
    case "Assign":
      return statement.targets.some((target) => target.kind === "Name" && target.id === name);
    default:
      return false;
  }
}

/** Whether a name has its one meaning by the time that the site runs, on every path. */
export function isBoundAt({ ctx, steps, parsed }: Site, name: string): boolean {
  const { program, owner } = ctx;
  if (typeParameterNamed(program, ctx.header, name)) return true;
  for (let body: Definition | undefined = owner; body; body = body.parent) {
    if (typeParameterNamed(program, body, name)) return true;
    const declarations =
      body === owner || body.kind !== "class" ? unitOf(program, body).scope.symbols.get(name) : undefined;
    if (!declarations) continue;
    const isImported = declarations.every(({ source }) => source.kind === "import" || source.kind === "import-from");
    // In a class, `date = None` hides the type `date` from an annotation, but not from a comment.
    const isPlain =
      body.kind === "class"
        ? declarations.every(({ source }) => source.kind === "class")
        : isImported || declarations.length === 1;
    const isEarlier = steps.some(
      (step) => step.owner === body && step.block.some((other, i) => i < step.index && binds(other, name)),
    );
    return isPlain && isEarlier && !isDeleted(parsed.text, name);
  }
  const builtin = builtinSymbol(program, name);
  return builtin !== undefined && lookupGlobal(program, owner.module, name) === builtin;
}

function isDeleted(text: string, name: string): boolean {
  return [...text.matchAll(/^[ \t]*del[ \t(].*/gm)].some(([line]) => line.split(/[\s,();]+/).includes(name));
}

/** Stubs make many more classes generic than can be subscripted at run time. */
const SUBSCRIPTABLE =
  /^(?:typing\.\w+|collections\.\w+|re\.(?:Pattern|Match)|builtins\.(?:list|dict|set|frozenset|tuple|type))$/;

export function isSubscriptable(definition: Definition): boolean {
  return definition.isInStub ? SUBSCRIPTABLE.test(definition.fullName) : definition.kind === "class";
}

/** A module of the project may be half-imported, and a library's stub may have names that the library lacks. */
export function hasAttributeAtRunTime(site: Site, module: Definition, member: Definition): boolean {
  const isOwnPackage = module.name.split(".")[0] === site.ctx.owner.module.name.split(".")[0];
  return module.file.origin === "stdlib"
    ? !member.name.startsWith("_")
    : module.file.origin === "installed" &&
        !isOwnPackage &&
        !module.isInStub &&
        member.kind === "class" &&
        !member.isInStub;
}

function runs(site: Site, node: ast.Expression): boolean {
  const { ctx } = site;
  const all = (parts: readonly ast.Expression[]): boolean => parts.every((part) => runs(site, part));
  switch (node.kind) {
    case "Constant":
    case "Number":
    case "String":
      return true;
    case "Unary":
      return node.operand.kind === "Number";
    case "Name":
      return isBoundAt(site, node.id);
    case "List":
    case "Tuple":
      return all(node.elements);
    case "Attribute": {
      const [holder, member] = [definitionOf(ctx, node.value), definitionOf(ctx, node)];
      if (node.value.kind !== "Name" || !holder || !member || !runs(site, node.value)) return false;
      return holder.kind === "module"
        ? hasAttributeAtRunTime(site, holder, member)
        : !holder.isInStub && member.kind === "class";
    }
    case "Subscript": {
      const generic = definitionOf(ctx, node.value);
      if (!generic || !isSubscriptable(generic) || !all([node.value, node.index])) return false;
      // A stub's defaults for type parameters need not exist at run time.
      const isAnyCount = specialFormOf(generic) !== undefined || generic.module.name === "builtins";
      return (
        isAnyCount ||
        (generic.kind === "class" && typeParametersOf(ctx.program, generic).length === indexElements(node).length)
      );
    }
    case "Binary": {
      const sides = [node.left, node.right];
      // An alias may be a string at run time, which cannot be joined.
      const joins = (side: ast.Expression): boolean =>
        side.kind !== "String" && (definitionOf(ctx, side)?.kind ?? "class") === "class";
      return ctx.program.host.options.target.version >= 310 && sides.every(joins) && all(sides);
    }
    default:
      return false;
  }
}

export function quoted(text: string): string {
  return text.includes('"') && !/['\\]/.test(text) ? `'${text}'` : JSON.stringify(text);
}

/** The annotation for the type in a comment. */
export function annotationFor(site: Site, type: ast.Expression): string {
  const text = textOf(site.parsed.text, type);
  return type.kind === "String" || isLazy(site) || (runs(site, type) && tryType(site.ctx, type)) ? text : quoted(text);
}
