/**
 * What a name stands for, found by following imports and plain re-assignments, with no inference. Annotations, bases
 * and decorators are read this way, which keeps them cheap and out of cycles.
 */
import { originOf } from "../../binder/flow-graph.ts";
import type { Declaration } from "../../binder/model.ts";
import { defineQuery } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import { quotedExpression } from "../../syntax/quoted.ts";
import type { Definition } from "../../types/definition.ts";
import { specialFormOf } from "../annotations/special-forms.ts";
import { classDetailsOf } from "../classes/details.ts";
import { type Context, contextFor, deferred, headerContext } from "../context.ts";
import { declarationOf, definitionFor } from "../definitions.ts";
import type { Program } from "../program.ts";
import { importTarget, moduleMember } from "./imports.ts";
import { localScopeOf, lookupOuter, typeParameterNamed } from "./lookup.ts";
import {
  declarationsOf,
  definitionIn,
  outerWritesOf,
  ownSymbol,
  primaryDeclaration,
  symbolFor,
  withoutFallbacks,
} from "./symbols.ts";

/** The definition that a name or a dotted name stands for. */
export function definitionOf(ctx: Context, node: ast.Expression): Definition | undefined {
  const { program } = ctx;
  if (node.kind === "Name") return definitionOfName(ctx, node);
  if (node.kind !== "Attribute") return undefined;
  const owner = definitionOf(ctx, node.value);
  if (owner?.kind !== "module" && owner?.kind !== "class") return undefined;
  const name = node.name.text;
  const member = owner.kind === "module" ? moduleMember(program, owner, name) : classSymbol(program, owner, name);
  return member && meaningOf(program, member);
}

export function fullNameOf(ctx: Context, node: ast.Expression): string | undefined {
  return definitionOf(ctx, node)?.fullName;
}

function classSymbol(program: Program, cls: Definition, name: string): Definition | undefined {
  const own = ownSymbol(program, cls, name);
  if (own) return own;
  for (const base of classDetailsOf(program, cls).mro) {
    const inherited = base.cls.kind === "class" ? ownSymbol(program, base.cls, name) : undefined;
    if (inherited) return inherited;
  }
  return undefined;
}

function definitionOfName(ctx: Context, node: ast.Name): Definition | undefined {
  const { program, owner, unit } = ctx;
  const typeParameter = typeParameterNamed(program, ctx.header, node.id);
  if (typeParameter) return typeParameter;

  const scope = localScopeOf(ctx, node.id);
  if (scope && scope !== unit.scope) return undefined;
  const isInOrder = unit.hasFlow && !ctx.isDeferred;
  const use = isInOrder ? unit.uses.get(node) : undefined;
  const reaching = scope && use && originOf(use);
  if (reaching?.kind === "declaration")
    return meaningOfDeclaration(program, definitionFor(owner, unit, reaching) as Definition);

  const own = scope && ownSymbol(program, owner, node.id);
  // A class or module body that has not bound the name yet sees the outer one. A function never does.
  const isNotYetBound = !use && owner.kind !== "function";
  const isHidden = own && (isInOrder ? isNotYetBound : owner.kind === "class" && !canBeType(program, own));
  const symbol = own && !isHidden ? own : (lookupOuter(ctx, node.id) ?? own);
  return symbol && meaningOf(program, symbol);
}

/** In `def list(self) -> "list[int]"`, the method does not hide the built-in class. */
function canBeType(program: Program, symbol: Definition): boolean {
  const declaration = primaryDeclaration(program, symbol);
  if (!declaration || declaration.source.kind === "function" || declaration.source.kind === "annotation-only")
    return false;
  const meaning = meaningOf(program, symbol);
  return meaning !== undefined && roleOf(program, meaning) !== "value";
}

const symbolMeaning = defineQuery<Program, Definition, Definition | undefined>(
  { name: "meaning", seed: undefined },
  (program, symbol) => {
    const declaration = primaryDeclaration(program, symbol);
    if (!declaration) return outerWritesOf(program, symbol.module).get(symbol.name)?.[0];
    return meaningOfDeclaration(program, definitionIn(program, symbol, declaration));
  },
);

/** The definition behind a symbol. A module or a type parameter means itself. */
export function meaningOf(program: Program, symbol: Definition): Definition | undefined {
  return symbol.kind === "symbol" ? symbolMeaning(program, symbol) : symbol;
}

function meaningOfDeclaration(program: Program, definition: Definition): Definition {
  return definition.kind === "variable" ? (variableMeaning(program, definition) ?? definition) : definition;
}

const variableMeaning = defineQuery<Program, Definition, Definition | undefined>(
  { name: "variable-meaning", seed: undefined },
  (program, variable) => {
    const owner = variable.parent as Definition;
    const declaration = declarationOf(program, variable);
    const { source, annotation } = declaration;
    if (source.kind === "import" || source.kind === "import-from") {
      const target = importTarget(program, owner, declaration);
      return target && meaningOf(program, target);
    }
    const isPlainName = source.kind === "value" && (source.value.kind === "Name" || source.value.kind === "Attribute");
    if (
      !isPlainName ||
      annotation ||
      isInsideExpression(declaration) ||
      specialFormOf(variable) ||
      !isOnlyDeclaration(program, variable, declaration)
    )
      return undefined;
    const target = definitionOf(contextFor(program, owner), source.value);
    return target && keepsMeaningWhenRenamed(program, target) ? target : undefined;
  },
);

/** A `:=` in a comprehension binds a name of the body, but its value is read among the comprehension's names. */
function isInsideExpression({ scope }: Declaration): boolean {
  return scope.kind === "comprehension";
}

/** After `b = a`, `b` is the same module, function or type, but a variable of its own if `a` is a plain value. */
function keepsMeaningWhenRenamed(program: Program, target: Definition): boolean {
  return target.kind === "module" || target.kind === "function" || roleOf(program, target) !== "value";
}

/** Imports do not count: a name is often imported on one Python version and assigned on another. */
function isOnlyDeclaration(program: Program, variable: Definition, declaration: Declaration): boolean {
  const declarations = withoutFallbacks(
    declarationsOf(program, symbolFor(variable.parent as Definition, variable.name)),
  );
  return declarations.every(
    (other) => other === declaration || other.isFallback || other.source.kind === "import-from",
  );
}

/** What a definition is to the type system. */
export type Role = "class" | "alias" | "type-variable" | "special-form" | "sentinel" | "value";

const FACTORIES: ReadonlyMap<string, Role> = new Map([
  ["typing.TypeVar", "type-variable"],
  ["typing.ParamSpec", "type-variable"],
  ["typing.TypeVarTuple", "type-variable"],
  ["typing.TypeAliasType", "alias"],
  ["typing.NewType", "class"],
  ["typing.NamedTuple", "class"],
  ["typing.TypedDict", "class"],
  ["mypy_extensions.TypedDict", "class"],
  ["collections.namedtuple", "class"],
  ["typing.Sentinel", "sentinel"],
  ["typing.sentinel", "sentinel"],
  ["builtins.sentinel", "sentinel"],
]);

export function roleOf(program: Program, definition: Definition): Role {
  if (specialFormOf(definition)) return "special-form";
  if (definition.kind === "class" || definition.kind === "synthetic") return "class";
  if (definition.kind === "type-parameter") return "type-variable";
  return definition.kind === "variable" ? variableRole(program, definition) : "value";
}

const variableRole = defineQuery<Program, Definition, Role>({ name: "role", seed: "value" }, (program, variable) => {
  const declaration = declarationOf(program, variable);
  const { source, annotation } = declaration;
  if (source.kind === "type-alias") return "alias";
  if (source.kind !== "value" || isInsideExpression(declaration)) return "value";
  const ctx = headerContext(program, variable);
  const marker = annotation && nameOfAnnotation(ctx, annotation);
  if (marker === "typing.TypeAlias") return "alias";
  if (source.value.kind === "Call" && (!annotation || marker === "typing.Final")) return roleOfCall(ctx, source.value);
  if (annotation || !source.isSoleTarget || !isOnlyDeclaration(program, variable, declaration)) return "value";
  return isImplicitAlias(ctx, source.value) ? "alias" : "value";
});

function nameOfAnnotation(ctx: Context, annotation: ast.Expression): string | undefined {
  const node = annotation.kind === "String" ? quotedExpression(annotation) : annotation;
  return node && fullNameOf(deferred(ctx), node);
}

function isImplicitAlias(ctx: Context, value: ast.Expression): boolean {
  // `Node = Element` is no alias of its own: `variableMeaning` follows it to the class.
  if (value.kind === "Name" || value.kind === "Attribute") return false;
  // In a class or a function, `x = None` is a variable that waits for its value.
  return (value.kind !== "Constant" || ctx.owner.kind === "module") && looksLikeType(ctx, value);
}

function roleOfCall(ctx: Context, { callee, args }: ast.Call): Role {
  const factory = args.length > 0 ? definitionOf(ctx, callee) : undefined;
  if (!factory) return "value";
  const role = FACTORIES.get(factory.fullName);
  if (role) return role === "sentinel" && isInsideFunction(ctx.owner) ? "value" : role;
  return makesEnum(ctx.program, factory, args) ? "class" : "value";
}

/** `Enum("Color", "RED GREEN")` makes a class, where `Color("RED")` only looks up a member. */
function makesEnum(program: Program, factory: Definition, args: readonly ast.Argument[]): boolean {
  if (factory.kind !== "class" || factory.module.name !== "enum") return false;
  return args.length >= 2 && args[0]?.value.kind === "String" && classDetailsOf(program, factory).isEnum;
}

function isInsideFunction(owner: Definition | undefined): boolean {
  return owner !== undefined && (owner.kind === "function" || isInsideFunction(owner.parent));
}

/** Whether the outermost form of an expression is that of a type, which makes an unannotated assignment an alias. */
export function looksLikeType(ctx: Context, node: ast.Expression): boolean {
  switch (node.kind) {
    case "Constant":
      return node.value === "None";
    case "Binary":
      if (node.operator !== "|") return false;
      // Two strings cannot be joined by `|` at run time.
      if (node.left.kind === "String" && node.right.kind === "String") return false;
      return [node.left, node.right].every((side) => side.kind === "String" || looksLikeType(ctx, side));
    case "Subscript": {
      const generic = definitionOf(ctx, node.value);
      // `Color["RED"]` looks up a member.
      if (generic && roleOf(ctx.program, generic) === "class" && classDetailsOf(ctx.program, generic).isEnum)
        return false;
      return looksLikeType(ctx, node.value);
    }
    case "Name":
    case "Attribute": {
      const definition = definitionOf(ctx, node);
      return definition !== undefined && roleOf(ctx.program, definition) !== "value";
    }
    default:
      return false;
  }
}
