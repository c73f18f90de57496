/** The types of a function's parameters on which all its callers agree. A guess is not enough to write one down. */
import { infer } from "../../evaluator/surface/expressions.ts";
import { flowType } from "../../evaluator/surface/flow.ts";
import { hasReceiver } from "../../evaluator/surface/functions.ts";
import { functionNodeOf } from "../../evaluator/surface/names.ts";
import { isAssignable } from "../../evaluator/surface/relations.ts";
import type * as ast from "../../syntax/ast.ts";
import { isSpecialName } from "../../syntax/name-kinds.ts";
import { NONE } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { Contains, type Type } from "../../types/type.ts";
import { filterUnion, isOrHasAny, union } from "../../types/union.ts";
import { widenFreshLiterals } from "../../types/widening.ts";
import { callNamedBy } from "../context/calls.ts";
import type { FileScope } from "../context/site.ts";
import { argumentFor, type Caller, callersOf } from "../guesses/callers.ts";
import { overriddenBy, symbolOf } from "../names/entity.ts";
import { modulesWith, sitesNamed } from "../names/occurrences.ts";
import { originsAt } from "../names/resolve.ts";

/** Whoever is handed a function may call it with anything. */
function isHandedOn(scope: FileScope, fn: Definition): boolean {
  const modules = fn.parent?.kind === "function" ? [fn.module] : modulesWith(scope, fn.name);
  return modules.some((module) =>
    [...sitesNamed(scope.scopeOf(module), fn.name)].some(
      (site) =>
        (site.is("Name") || site.parent?.is("Attribute")) &&
        !callNamedBy(site) &&
        originsAt(site).includes(symbolOf(fn)),
    ),
  );
}

function agreedType(
  scope: FileScope,
  fn: Definition,
  parameter: ast.Parameter,
  callers: readonly Caller[],
): Type | undefined {
  const { program } = scope;
  const name = parameter.name.text;
  const passed = callers.flatMap(({ call, signature }) => {
    const value = signature && argumentFor(call.node, signature, name);
    const isPassedOn = value?.kind === "Name" && value.id === name && call.ctx.owner === fn;
    return value && !isPassedOn ? infer(call.ctx, value) : [];
  });
  const byDefault = parameter.defaultValue && infer(scope.contextOf(fn.parent as Definition), parameter.defaultValue);
  const all = [...passed, ...(byDefault ? [byDefault] : [])].map(widenFreshLiterals);
  if (passed.length === 0 || all.some((type) => isOrHasAny(type) || type.contains & Contains.Variable))
    return undefined;
  const values = all
    .map((type) => filterUnion(type, ({ kind }) => kind !== "none"))
    .filter(({ kind }) => kind !== "never");
  // Of `[]` and `[1]`, the second says more.
  values.sort((a, b) => (a.contains & Contains.Unknown) - (b.contains & Contains.Unknown));
  const widest = values.find((type) => values.every((other) => isAssignable(program, other, type)));
  const agreed = widest && (all.every((type) => isAssignable(program, type, widest)) ? widest : union([widest, NONE]));
  const ctx = scope.contextOf(fn);
  const assignments = ctx.unit.scope.symbols.get(name)?.slice(1) ?? [];
  return agreed && assignments.every((each) => isAssignable(program, flowType(ctx, each), agreed)) ? agreed : undefined;
}

/** One for each parameter. */
export function agreedTypes(scope: FileScope, fn: Definition): (Type | undefined)[] {
  const { program } = scope;
  const { parameters } = functionNodeOf(program, fn);
  const isReceiver = (index: number): boolean => index === 0 && hasReceiver(program, fn);
  const isOpen = parameters.map(
    ({ annotation, category }, i) => !annotation && !category.endsWith("star") && !isReceiver(i),
  );
  // Python calls the special methods, and an override has to take all that its base does.
  const hasOtherCallers =
    fn.name !== "__init__" && (isSpecialName(fn.name) || overriddenBy(program, symbolOf(fn)).length > 0);
  if (!isOpen.includes(true) || hasOtherCallers) return [];
  const callers = [...callersOf(scope, fn)].flatMap((caller) => caller ?? []);
  const isSeen = ({ call, signature }: Caller): boolean =>
    signature !== undefined && call.node.args.every(({ star }) => star === "");
  if (callers.length === 0 || !callers.every(isSeen) || (fn.name !== "__init__" && isHandedOn(scope, fn))) return [];
  return parameters.map((parameter, i) => (isOpen[i] ? agreedType(scope, fn, parameter, callers) : undefined));
}
