/** Calling a class: its metaclass's `__call__`, then `__new__`, then `__init__`. */

import { defineQuery } from "../../queries/query.ts";
import {
  asArgument,
  callable,
  classObject,
  gradualParameters,
  homogeneousTuple,
  NONE,
  overloaded,
  UNKNOWN,
  withSignature,
} from "../../types/constructors.ts";
import { eraseVariables, substitute } from "../../types/substitution.ts";
import { freeVariables } from "../../types/transform.ts";
import {
  type ClassObject,
  Contains,
  type FunctionType,
  type Instance,
  type Type,
  type TypeVariable,
} from "../../types/type.ts";
import { classOf, everyMember, mapUnion, membersOf } from "../../types/union.ts";
import { upperBoundOf } from "../annotations/type-variables.ts";
import { abstractNamesOf } from "../classes/abstract.ts";
import { classDetailsOf } from "../classes/details.ts";
import { asAncestor, classBehind, isSubclass, metaclassOf, nominalOf } from "../classes/hierarchy.ts";
import { genericInstance, typeParametersOf } from "../classes/type-parameters.ts";
import type { Problem } from "../context.ts";
import { quote, quoteNames } from "../display.ts";
import { returnTypeOf } from "../functions/returns.ts";
import { readMember } from "../members/access.ts";
import { bindSignature } from "../members/binding.ts";
import { generalize } from "../members/class-access.ts";
import { findMember, specializeMember } from "../members/lookup.ts";
import type { Member } from "../members/model.ts";
import type { Program } from "../program.ts";
import { isAssignable } from "../relations/assignable.ts";
import { callType, combineResults, resultOfType } from "./call.ts";
import { signaturesOf } from "./callables.ts";
import type { CallArgument, CallResult } from "./model.ts";

/**
 * The steps of a class's call, each as a function of the call's arguments alone. An absent one accepts anything, and
 * one that is `NONE` has no signature that takes this class.
 */
interface Steps {
  readonly metaclassCall: Type | undefined;
  readonly create: Type | undefined;
  readonly initialize: Type | undefined;
}

const NO_STEPS: Steps = { metaclassCall: undefined, create: undefined, initialize: undefined };

const stepsOf = defineQuery<Program, ClassObject, Steps>({ name: "constructor", seed: NO_STEPS }, (program, callee) => {
  const given = classBehind(program, callee);
  if (!given) return NO_STEPS;
  const { cls } = given;
  const open = callee.form === "bare" ? typeParametersOf(program, cls) : [];
  const nominal = open.length > 0 ? genericInstance(program, cls) : given;
  const self = open.length > 0 ? nominal : callee.instance;
  const isCustom = (member: Member | undefined): member is Member =>
    member !== undefined && member.owner.fullName !== "builtins.object";

  const metaclass = metaclassOf(program, callee);
  const call = findMember(program, metaclass.cls, "__call__");
  const metaclassCall =
    call && call.owner.fullName !== "builtins.type" ? readMember(program, call, metaclass, callee).type : undefined;

  // Its own constructor makes a class. A value of `type[NamedTuple]` is such a class, with fields that are not known.
  if (cls.fullName === "typing.NamedTuple" && callee.form === "declared")
    return { metaclassCall: undefined, create: callable(gradualParameters(UNKNOWN), self), initialize: undefined };

  const step = (member: Member, adapt: (signature: FunctionType) => FunctionType | undefined): Type => {
    const method = specializeMember(program, member, nominal, self);
    const signatures = signaturesOf(method);
    if (signatures.length === 0) {
      const returns = (member.name === "__new__" && otherObjectMadeBy(method)) || self;
      return callable(gradualParameters(UNKNOWN), returns, { typeParameters: open });
    }
    const adapted = signatures.flatMap((signature) => adapt(signature) ?? []);
    return adapted.length > 0 ? generalize(program, overloaded(adapted), open) : NONE;
  };
  const allocator = findMember(program, cls, "__new__");
  const create = isCustom(allocator)
    ? step(allocator, (signature) => adaptNew(program, signature, self, open.length > 0))
    : undefined;
  const initializer = findMember(program, cls, "__init__");
  const isInherited = !isCustom(initializer) && (create !== undefined || classDetailsOf(program, cls).hasUnknownBase);
  const initialize =
    initializer && !isInherited
      ? step(initializer, (signature) => adaptInit(program, signature, self, open.length > 0))
      : undefined;
  return { metaclassCall, create, initialize };
});

/** A `__new__` that is unannotated, or that names its own class where it means `Self`, is taken to return an instance. */
function adaptNew(program: Program, signature: FunctionType, self: Type, isOpen: boolean): FunctionType | undefined {
  const { returns, definition } = signature;
  const isUnannotated = returns.kind === "inferred-return" || returns === UNKNOWN;
  const namesOwnClass = returns.kind === "instance" && returns.cls === definition?.parent;
  const isInherited = nominalOf(program, self)?.cls !== definition?.parent;
  const method =
    isUnannotated || (namesOwnClass && isInherited) ? withSignature(signature, { returns: self }) : signature;
  const bound = bindSignature(program, method, classObject(self));
  // The annotation of `cls` may name type arguments that the call has yet to choose.
  return bound ?? (isOpen ? bindSignature(program, method, UNKNOWN) : undefined);
}

/** What a `__new__` under an unannotated decorator is declared to return, if that is not simply an instance. */
function otherObjectMadeBy(method: Type): Type | undefined {
  if (method.kind !== "any" || method.guess?.kind !== "function") return undefined;
  const { returns, definition } = method.guess;
  if (returns.kind === "inferred-return" || returns.kind === "any" || returns.contains & Contains.Variable)
    return undefined;
  return returns.kind === "instance" && returns.cls === definition?.parent ? undefined : returns;
}

/** The annotation of `self` chooses the type arguments that the call leaves open. */
function adaptInit(program: Program, signature: FunctionType, self: Type, isOpen: boolean): FunctionType | undefined {
  const declared = signature.parameters[0]?.type;
  if (!isOpen || declared?.kind !== "instance" || self.kind !== "instance" || declared === self) {
    const bound = bindSignature(program, signature, self);
    return bound && withSignature(bound, { returns: self });
  }
  const view = asAncestor(program, self, declared.cls);
  const chosen = new Map<TypeVariable, Type>();
  for (const [i, arg] of view?.args.entries() ?? []) {
    const [variable, ...others] = freeVariables([arg]);
    if (variable && others.length === 0 && arg === asArgument(variable)) chosen.set(variable, declared.args[i] as Type);
  }
  const returns = substitute(self, chosen);
  if (view && !isAssignable(program, eraseVariables(returns), eraseVariables(declared))) return undefined;
  return withSignature(signature, { parameters: signature.parameters.slice(1), returns, binding: "bound" });
}

function isInstanceOfClass(program: Program, type: Type, { cls }: Instance): boolean {
  if (type.kind === "never") return false;
  return everyMember(type, (member) => {
    if (member.kind === "any") return member.isUnknown;
    const nominal = nominalOf(program, member);
    return nominal !== undefined && isSubclass(program, nominal.cls, cls);
  });
}

/** A metaclass's `__call__` that passes its arguments on says nothing about the call. */
function isPassThrough(program: Program, method: Type, nominal: Instance): boolean {
  return signaturesOf(method).every(
    ({ returns }) =>
      returns.kind === "inferred-return" || returns.kind === "any" || isInstanceOfClass(program, returns, nominal),
  );
}

export function construct(
  program: Program,
  callee: ClassObject,
  args: readonly CallArgument[],
  expected: Type | undefined,
): CallResult {
  const { instance } = callee;
  const bound = instance.kind === "variable" ? upperBoundOf(program, instance) : instance;
  if (bound.kind === "union") {
    const results = membersOf(classOf(bound)).map((option) => callType(program, option, args));
    return { ...combineResults(results), type: instance };
  }
  const nominal = classBehind(program, callee);
  if (!nominal || bound.kind === "function") return resultOfType(instance);
  const result = runSteps(program, callee, nominal, args, expected);
  const refusal = callee.form === "declared" ? undefined : refusalToInstantiate(program, nominal);
  return {
    ...result,
    type: mapUnion(result.type, asWritten),
    problems: refusal ? [refusal, ...result.problems] : result.problems,
  };
}

/** An instance of the class `tuple` is spelt `tuple[T, ...]` everywhere else. */
function asWritten(type: Type): Type {
  if (type.kind !== "instance") return type;
  return type.cls.fullName === "builtins.tuple" ? homogeneousTuple(type.args[0] ?? UNKNOWN) : type;
}

function runSteps(
  program: Program,
  callee: ClassObject,
  nominal: Instance,
  args: readonly CallArgument[],
  expected: Type | undefined,
): CallResult {
  const { metaclassCall, create, initialize } = stepsOf(program, callee);
  const run = (step: Type): CallResult =>
    step === NONE ? noConstructor(program, callee) : callType(program, step, args, expected);
  const orInstance = (result: CallResult): CallResult =>
    result.type.kind === "any" && result.type.isUnknown ? { ...result, type: callee.instance } : result;

  if (metaclassCall && classDetailsOf(program, nominal.cls).isEnum) return run(metaclassCall);
  if (metaclassCall) {
    const result = run(metaclassCall);
    if (result.problems.length > 0 || !isPassThrough(program, metaclassCall, nominal)) return orInstance(result);
  }
  const created = create && run(create);
  if (!initialize) return created ? orInstance(created) : resultOfType(callee.instance);
  // The interpreter calls `__init__` only on an instance of the class.
  if (created && (created.problems.length > 0 || !isInstanceOfClass(program, created.type, nominal)))
    return orInstance(created);
  const initialized = orInstance(run(initialize));
  return created ? mergeSteps(program, nominal, created, initialized) : initialized;
}

/** `__init__` decides the result, unless `__new__` makes a subclass or knows type arguments that it does not. */
function mergeSteps(program: Program, { cls }: Instance, created: CallResult, initialized: CallResult): CallResult {
  if (created.type.kind === "any") return initialized;
  const isSubclassMade = nominalOf(program, created.type)?.cls !== cls;
  if (!isSubclassMade && !knowsMoreArguments(created.type, initialized.type)) return initialized;
  const takesAnything = initialized.signature?.parameters.some(({ mode }) => mode === "gradual");
  return takesAnything && initialized.problems.length === 0 ? created : { ...initialized, type: created.type };
}

function knowsMoreArguments(type: Type, other: Type): boolean {
  if (!(other.contains & Contains.Unknown)) return false;
  if (type.kind !== "instance" || other.kind !== "instance") return true;
  return type.args.some((arg, i) => arg !== UNKNOWN && arg !== other.args[i]);
}

function noConstructor(program: Program, callee: ClassObject): CallResult {
  const message = (): string => `The constructor's first parameter does not accept ${quote(program, callee.instance)}`;
  return { type: callee.instance, problems: [{ rule: "invalid-self", message }] };
}

function refusalToInstantiate(program: Program, { cls }: Instance): Problem | undefined {
  if (classDetailsOf(program, cls).isProtocol)
    return { rule: "abstract-class", message: () => `Protocol "${cls.name}" cannot be instantiated` };
  const missing = abstractNamesOf(program, cls);
  if (missing.length === 0) return undefined;
  return {
    rule: "abstract-class",
    message: () => `Abstract class "${cls.name}" cannot be instantiated\nIt does not implement ${quoteNames(missing)}`,
  };
}

/** A class as a function, for where a callable is expected. */
export function constructorOf(program: Program, callee: ClassObject): Type {
  const nominal = classBehind(program, callee);
  const { metaclassCall, create, initialize } = stepsOf(program, callee);
  const anything = callable(gradualParameters(UNKNOWN), callee.instance);
  if (!nominal) return anything;
  if (metaclassCall && (!isPassThrough(program, metaclassCall, nominal) || classDetailsOf(program, nominal.cls).isEnum))
    return metaclassCall;
  const chosen = create && initialize ? moreTelling(program, nominal, create, initialize) : (create ?? initialize);
  if (!chosen || chosen === NONE) return anything;
  return overloaded(
    signaturesOf(chosen).map((signature) => withSignature(signature, { returns: asWritten(signature.returns) })),
  );
}

/** Which of `__new__` and `__init__` describes the call. */
function moreTelling(program: Program, nominal: Instance, create: Type, initialize: Type): Type {
  const makesInstance = (signature: FunctionType): boolean =>
    isInstanceOfClass(program, returnTypeOf(program, signature), nominal);
  if (!signaturesOf(create).every(makesInstance)) return create;
  return takesOnlyStars(initialize) && !takesOnlyStars(create) ? create : initialize;
}

function takesOnlyStars(step: Type): boolean {
  return signaturesOf(step).every(
    ({ parameters }) => parameters.length === 2 && parameters.every(({ kind }) => kind.endsWith("star")),
  );
}
