/** Overloads that accept the same calls: one that can never be chosen, or two that disagree on the result. */
import { upperBoundOf } from "../../evaluator/surface/annotations.ts";
import { shapeOfParameters } from "../../evaluator/surface/calls.ts";
import { isInstanceOf, nominalOf } from "../../evaluator/surface/classes.ts";
import type { Program } from "../../evaluator/surface/context.ts";
import { type Context, quotePair, report } from "../../evaluator/surface/context.ts";
import { decoratedTypeOf } from "../../evaluator/surface/functions.ts";
import { functionNodeOf } from "../../evaluator/surface/names.ts";
import { isAssignable, isSubtype, relateParameters, withSolver } from "../../evaluator/surface/relations.ts";
import type { Definition } from "../../types/definition.ts";
import { eraseVariables } from "../../types/substitution.ts";
import { Contains, type FunctionType, type Parameter, type Type } from "../../types/type.ts";
import { filterUnion } from "../../types/union.ts";

/** Each pair is compared, so a very long series is left alone. */
const MOST_OVERLOADS = 64;

export function checkOverlaps(ctx: Context, overloads: readonly Definition[]): void {
  const { program } = ctx;
  // The overloads of `__get__` overlap by design: they tell `None` from an instance, though `None` is an object too.
  if (overloads.length > MOST_OVERLOADS || overloads[0]?.name === "__get__") return;
  const signatures = overloads.map((overload) => decoratedTypeOf(program, overload));
  for (const [j, later] of signatures.entries()) {
    for (const [i, earlier] of signatures.slice(0, j).entries()) {
      if (earlier.kind !== "function" || later.kind !== "function") continue;
      const refuse = (index: number, problem: string): void => {
        const { name } = functionNodeOf(program, overloads[index] as Definition);
        report(ctx, "overlapping-overload", name, `Overload ${index + 1} of "${name.text}" ${problem}`);
      };
      if (takesEveryCall(program, earlier, later)) {
        refuse(j, `is never chosen: overload ${i + 1} accepts all its arguments`);
        break;
      }
      if (disagreeOnResult(program, earlier, later) && canBeConfused(program, earlier, later)) {
        const [given, expected] = quotePair(program, earlier.returns, later.returns);
        refuse(i, `returns ${given}, but overload ${j + 1} returns ${expected} for some of the same arguments`);
      }
    }
  }
}

/** An unannotated parameter or an unresolved name accepts everything, though its author did not mean it to. */
function mentionsUnknown(program: Program, { parameters, typeParameters }: FunctionType): boolean {
  const types = [...parameters.map(({ type }) => type), ...typeParameters.map((each) => upperBoundOf(program, each))];
  return types.some((type) => type.contains & Contains.Unknown || (type.kind === "any" && type.isUnknown));
}

function takesEveryCall(program: Program, earlier: FunctionType, later: FunctionType): boolean {
  const isVague = (signature: FunctionType): boolean =>
    shapeOfParameters(signature.parameters).isGradual || mentionsUnknown(program, signature);
  if (isVague(earlier) || isVague(later)) return false;
  // Deep inside a type, `Any` fits both ways, and so would make the later overload look narrower than it is.
  const hasOwnAny = ({ type }: Parameter, i: number): boolean =>
    (type.contains & Contains.Any) !== 0 && type !== earlier.parameters[i]?.type;
  // A subclass may have another constructor, so a class is not surely any kind of callable.
  const isClassForCallable = ({ type }: Parameter, i: number): boolean =>
    type.kind === "class" && earlier.parameters[i]?.type.kind === "function";
  if (later.parameters.some(hasOwnAny) || later.parameters.some(isClassForCallable)) return false;
  return withSolver(program, earlier.typeParameters, (solver) => {
    const accepted = earlier.parameters.map((each) => ({ ...each, type: solver.rename(each.type) }));
    return relateParameters({ program, solver, isAnyOpaque: true }, accepted, later.parameters);
  });
}

function disagreeOnResult(program: Program, earlier: FunctionType, later: FunctionType): boolean {
  if (earlier.returns.kind === "inferred-return" || later.returns.kind === "inferred-return") return false;
  return !isAssignable(program, eraseVariables(earlier.returns), eraseVariables(later.returns));
}

type Pair = readonly [earlier: Parameter | undefined, later: Parameter | undefined];

/**
 * Whether a call that is typed for the later overload may hold values that select the earlier one at run time.
 * If the two differ only in what may be left out, the call itself shows which is meant.
 */
function canBeConfused(program: Program, earlier: FunctionType, later: FunctionType): boolean {
  const first = shapeOfParameters(earlier.parameters);
  const second = shapeOfParameters(later.parameters);
  if ([first, second].some(({ paramSpec, star }) => paramSpec || star?.mode)) return false;
  const byPosition = (i: number): Pair => {
    const [a, b] = [first.positional[i], second.positional[i]];
    return a?.kind === "standard" && b?.kind === "standard" && a.name !== b.name ? [a, undefined] : [a, b];
  };
  const byName = ({ name }: Parameter): Pair => [
    first.keywords.get(name),
    second.keywords.get(name) ?? second.doubleStar,
  ];
  const isRequired = (parameter: Parameter): boolean => !parameter.hasDefault;
  const keywords = [...earlier.parameters, ...later.parameters].filter(({ kind }) => kind === "keyword-only");

  const count = Math.max(first.positional.filter(isRequired).length, second.positional.filter(isRequired).length);
  const passed: Pair[] = [
    ...Array.from({ length: count }, (_, i) => byPosition(i)),
    ...keywords.filter(isRequired).map(byName),
  ];
  if (first.star) passed.push([first.star, second.star]);
  const offered = [
    ...first.positional.map((_, i) => byPosition(i)),
    ...keywords.filter((keyword) => earlier.parameters.includes(keyword)).map(byName),
  ];
  return (
    [...passed, ...offered].every(([a, b]) => a && b && sharesValues(program, a.type, b.type)) &&
    passed.some(([a, b]) => a && b && !isAssignable(program, b.type, a.type))
  );
}

/** Whether a value of `narrow` is certain to be accepted as `wide`, for some member of `narrow`. */
function sharesValues(program: Program, narrow: Type, wide: Type): boolean {
  if ((narrow.contains | wide.contains) & (Contains.Any | Contains.Unknown)) return false;
  // An `int` is accepted as a `float` or a `complex`, but is not one.
  const isPromotion = (member: Type): boolean =>
    isInstanceOf(member, "builtins.float") || isInstanceOf(member, "builtins.complex");
  const overlaps = (member: Type): boolean => {
    const cls = nominalOf(program, member)?.cls;
    const options = filterUnion(
      wide.kind === "variable" ? upperBoundOf(program, wide) : wide,
      (option) => !isPromotion(option) || nominalOf(program, option)?.cls === cls,
    );
    return isSubtype(program, member, options);
  };
  return filterUnion(narrow, overlaps).kind !== "never";
}
