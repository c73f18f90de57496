/** A variable is no type. This decides which ones pass all the same, because they may well hold one. */

import { definePairQuery, defineQuery } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import { lastName } from "../../syntax/last-name.ts";
import { ANY, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { everyMember, isOrHasAny } from "../../types/union.ts";
import { classDetailsOf } from "../classes/details.ts";
import { type Context, headerContext } from "../context.ts";
import { callOf, declarationOf } from "../definitions.ts";
import { typeMadeByCall } from "../library-dispatch.ts";
import { definitionOf } from "../names/meaning.ts";
import type { Program } from "../program.ts";
import { invalidType } from "./type-expression.ts";

/** `renamed` is as in `Node = Element` or an import; `computed` is any other expression. */
type Origin = "declared" | "renamed" | "call" | "computed";

const originOf = defineQuery<Program, Definition, Origin>(
  { name: "variable-origin", seed: "renamed" },
  (program, variable) => {
    const { source, annotation } = declarationOf(program, variable);
    if (annotation || (source.kind === "parameter" && source.node.annotation)) return "declared";
    if (source.kind !== "value" || isSpeltAsType(source.value)) return "renamed";
    return source.value.kind === "Call" ? "call" : "computed";
  },
);

const typeHeldBy = definePairQuery<Program, Definition, string | undefined, Type | undefined>(
  { name: "made-type", seed: undefined },
  (program, variable, attribute) => {
    const call = callOf(program, variable);
    return call && typeMadeByCall(headerContext(program, variable), call, attribute);
  },
);

/** A type that a library made, as in `Base` after `Base = declarative_base()`, or in `db.Model`. */
function madeType(ctx: Context, node: ast.Expression, definition: Definition | undefined): Type | undefined {
  const isPart = !definition && node.kind === "Attribute";
  const holder = isPart ? definitionOf(ctx, node.value) : definition;
  return holder?.kind === "variable" ? typeHeldBy(ctx.program, holder, isPart ? node.name.text : undefined) : undefined;
}

function isSpeltAsType(node: ast.Expression): boolean {
  if (node.kind === "Subscript") return isSpeltAsType(node.value);
  return node.kind === "Name" || node.kind === "Attribute" || (node.kind === "Binary" && node.operator === "|");
}

function mayHoldType(program: Program, value: Type, origin: Origin): boolean {
  if (origin !== "declared" && (value.kind === "never" || (value.kind === "any" && value.isUnknown))) return true;
  return everyMember(value, (member) => {
    const isSomeClass =
      (member.kind === "class" && member.instance.kind === "any") ||
      (member.kind === "instance" && classDetailsOf(program, member.cls).isMetaclass);
    switch (origin) {
      case "declared":
        return member === ANY || isSomeClass;
      case "renamed":
        return member.kind === "any" || member.kind === "class" || member.kind === "form" || isSomeClass;
      case "call":
        return isSomeClass;
      default:
        return false;
    }
  });
}

/** A module's `__getattr__` has one result type for all names, so that says nothing of this one. */
function isServedByModule(ctx: Context, node: ast.Expression): boolean {
  return node.kind === "Attribute" && definitionOf(ctx, node.value)?.kind === "module";
}

const NOUNS: Partial<Record<Definition["kind"], string>> = { module: "Module", function: "Function" };
const MEANT: Readonly<Record<string, string>> = { "builtins.callable": "Callable", "builtins.any": "Any" };

/** The type for a name that stands for a value. `definition` is absent if the name could not be followed. */
export function variableAsType(ctx: Context, node: ast.Expression, definition: Definition | undefined): Type {
  const { program } = ctx;
  const isVariable = definition?.kind === "variable";
  const made = madeType(ctx, node, definition);
  if (made) return made;
  if (!ctx.sink && !isVariable) return UNKNOWN;
  const value = ctx.program.code.infer(ctx, node);
  const origin = isVariable ? originOf(program, definition) : undefined;
  const isAllowed = origin ? mayHoldType(program, value, origin) : isOrHasAny(value) || value.kind === "never";
  if (!isAllowed && !(definition === undefined && isServedByModule(ctx, node))) {
    const name = lastName(node) ?? "";
    const noun = (definition && NOUNS[definition.kind]) ?? "Variable";
    const meant = definition && MEANT[definition.fullName];
    invalidType(ctx, node, `${noun} "${name}" is not a type${meant ? `; write "${meant}"` : ""}`);
  }
  // Any expression can give a base class, so what is known of the value is kept.
  const isKnownClass = origin && origin !== "declared" && value.kind === "class" && value.form !== "declared";
  return isKnownClass ? value.instance : UNKNOWN;
}
