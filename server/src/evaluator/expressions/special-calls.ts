/** Calls whose meaning their signatures cannot spell: `cast`, `type(x)`, `property(f)` and others. */

import type * as ast from "../../syntax/ast.ts";
import { classObject, formType, NONE, overloaded, property, UNKNOWN, withSignature } from "../../types/constructors.ts";
import { mapParts } from "../../types/transform.ts";
import { type ClassObject, Contains, type Type } from "../../types/type.ts";
import { classOf, mapUnion } from "../../types/union.ts";
import { widenFreshLiterals } from "../../types/widening.ts";
import { specialFormOf } from "../annotations/special-forms.ts";
import { evaluateType } from "../annotations/type-expression.ts";
import { checkVariablesInScope, withGenericCallables } from "../annotations/variable-scopes.ts";
import { signaturesOf } from "../calls/callables.ts";
import type { CallArgument, CallResult } from "../calls/model.ts";
import { nominalOf } from "../classes/hierarchy.ts";
import { type Context, report } from "../context.ts";
import { keywordArgument, positionalArguments } from "../definitions.ts";
import { propertyMadeBy } from "../functions/decorators.ts";
import { definitionOf } from "../names/meaning.ts";
import type { Program } from "../program.ts";
import { withoutImplicitSelf } from "./containers.ts";
import { assertType, revealType } from "./directives.ts";
import { infer } from "./infer.ts";
import { superTargetOf } from "./super.ts";
import { inferTypedDictDisplay } from "./typed-dict-displays.ts";

/** The full name of the function or class that a callee is. */
export function calleeName(callee: Type): string | undefined {
  if (callee.kind !== "class") return signaturesOf(callee)[0]?.definition?.fullName;
  if (callee.form === "declared") return undefined;
  if (callee.instance.kind === "class") return "builtins.type";
  return callee.instance.kind === "instance" ? callee.instance.cls.fullName : undefined;
}

/** The same, for callees whose type does not name them: special forms, and a `reveal_type` that was not imported. */
function specialNameOf(ctx: Context, node: ast.Expression, callee: Type): string | undefined {
  if (callee === UNKNOWN && node.kind === "Name" && node.id === "reveal_type") return "typing.reveal_type";
  const form = isSpecialFormObject(callee) ? specialFormOf(definitionOf(ctx, node)) : undefined;
  return form ? `typing.${form}` : calleeName(callee);
}

/** The value of a name such as `Optional` or `TypedDict`. */
export function isSpecialFormObject(type: Type): boolean {
  return type.kind === "instance" && type.cls.name === "_SpecialForm";
}

/** The result of a call whose arguments are not all values, or `undefined` for an ordinary call. */
export function evaluateSpecialCall(
  ctx: Context,
  node: ast.Call,
  callee: Type,
  expected: Type | undefined,
): Type | undefined {
  const name = specialNameOf(ctx, node.callee, callee);
  if (name === undefined || !SPECIAL_CALLS.has(name)) return undefined;
  const [first, second] = positionalArguments(node.args);
  const count = node.args.length;
  switch (name) {
    case "typing.reveal_type":
      if (first && count === 1) return revealType(ctx, first, expected);
      if (callee === UNKNOWN)
        report(ctx, "call-arguments", node, '"reveal_type" takes exactly one positional argument');
      return undefined;
    case "typing.assert_type":
      return first && second && count === 2 ? assertType(ctx, first, second) : undefined;
    case "typing.cast": {
      const type = first ?? keywordArgument(node.args, "typ");
      const value = second ?? keywordArgument(node.args, "val");
      if (!type || !value || count !== 2) return undefined;
      if (ctx.sink) infer(ctx, value);
      const target = withGenericCallables(ctx, evaluateType(ctx, type));
      checkVariablesInScope(ctx, target, type);
      return target;
    }
    case "typing.TypeForm":
      if (first && count === 1) return formType(evaluateType(ctx, first));
      report(ctx, "call-arguments", node, '"TypeForm" takes exactly one positional argument');
      return UNKNOWN;
    case "builtins.type":
      return first && count === 1 ? classOfValue(ctx.program, infer(ctx, first)) : undefined;
    case "builtins.dict":
      return expected && inferTypedDictDisplay(ctx, node, expected);
    case "builtins.super":
      superTargetOf(ctx, node);
      return UNKNOWN;
    default:
      // These make a class only when they are assigned to a name, or used as a base.
      if (ctx.sink) for (const argument of node.args) infer(ctx, argument.value);
      return UNKNOWN;
  }
}

const SPECIAL_CALLS = new Set([
  "typing.reveal_type",
  "typing.assert_type",
  "typing.cast",
  "typing.TypeForm",
  "builtins.type",
  "builtins.super",
  "builtins.dict",
  "typing.NamedTuple",
  "typing.TypedDict",
  "collections.namedtuple",
]);

function classOfValue(program: Program, type: Type): Type {
  return mapUnion(type, (member) => {
    switch (member.kind) {
      case "none":
        return classObject(NONE, "exact");
      case "class":
      case "function":
      case "overloaded":
      case "module":
      case "form":
      case "property":
        return classOf(nominalOf(program, member) ?? UNKNOWN);
      default:
        return classOf(widenFreshLiterals(member));
    }
  });
}

/** Makes the result of an ordinary call more exact than its signature can. */
export function refineResult(
  ctx: Context,
  callee: Type,
  args: readonly CallArgument[],
  result: CallResult,
  expected: Type | undefined,
): CallResult {
  if (result.problems.length > 0 || callee.kind !== "class") return result;
  const type = madeByWrapper(ctx.program, callee, args, ctx.scope.kind === "class");
  if (type) return { ...result, type };
  const holdsSelf = !expected && result.type.kind === "instance" && result.type.contains & Contains.Variable;
  return holdsSelf ? { ...result, type: mapParts(result.type, (part) => withoutImplicitSelf(ctx, part)) } : result;
}

/** `staticmethod(f)`, `classmethod(f)` and `property(f)` mean what they do as decorators. */
function madeByWrapper(
  program: Program,
  callee: ClassObject,
  args: readonly CallArgument[],
  isInClass: boolean,
): Type | undefined {
  switch (calleeName(callee)) {
    case "builtins.staticmethod":
      return isInClass ? withBinding(args[0], "static") : undefined;
    case "builtins.classmethod":
      return isInClass ? withBinding(args[0], "class") : undefined;
    case "builtins.property": {
      const made = propertyMadeBy(program, callee, accessorIn(args, 0, "fget") ?? UNKNOWN);
      return made && property(made.base, made.getter, accessorIn(args, 1, "fset"), accessorIn(args, 2, "fdel"));
    }
    default:
      return undefined;
  }
}

function withBinding(method: CallArgument | undefined, binding: "static" | "class"): Type | undefined {
  if (!method) return undefined;
  if (method.type.kind === "any") return UNKNOWN;
  const signatures = signaturesOf(method.type).map((signature) => withSignature(signature, { binding }));
  return signatures.length > 0 ? overloaded(signatures) : undefined;
}

function accessorIn(args: readonly CallArgument[], index: number, keyword: string): Type | undefined {
  const argument = args[index]?.form === "positional" ? args[index] : args.find(({ name }) => name === keyword);
  return argument?.type === NONE ? undefined : argument?.type;
}
