import { anyArgument, asArgument, guessed, typeVariable, UNKNOWN } from "../../types/constructors.ts";
import { isSameType } from "../../types/equality.ts";
import { eraseVariables, type Substitution, substitute, substitutionOf } from "../../types/substitution.ts";
import { freeVariables } from "../../types/transform.ts";
import { type AnyType, Contains, type Type, type TypeVariable } from "../../types/type.ts";
import { everyMember, filterUnion, union } from "../../types/union.ts";
import { widenAllLiterals, widenFreshLiterals } from "../../types/widening.ts";
import { boundsOf, defaultOf } from "../annotations/type-variables.ts";
import { quote } from "../display.ts";
import { LIMITS } from "../limits.ts";
import type { Program } from "../program.ts";
import { isAssignable, notAssignable, type Relation, relate } from "./assignable.ts";
import { mergeTuples } from "./tuples.ts";

interface Range {
  readonly lower: Type | undefined;
  readonly upper: Type | undefined;
}

const OPEN: Range = { lower: undefined, upper: undefined };

/** Leaves room for the renamed copies of one variable at each depth. */
const GENERATIONS_PER_DEPTH = 8;

/** Runs `use` with a solver for fresh copies of `variables`, which cannot be confused with those in scope. */
export function withSolver<V>(program: Program, variables: readonly TypeVariable[], use: (solver: Solver) => V): V {
  const depth = ++program.solverDepth;
  try {
    return use(new Solver(program, variables, depth));
  } finally {
    program.solverDepth--;
  }
}

export class Solver {
  /** The fresh copies, in the order of `originals`. */
  readonly variables: readonly TypeVariable[];
  /** The variables of generic functions among the arguments, which the result may have to be generic in. */
  readonly escaped: TypeVariable[] = [];
  /** The variables in which declared literals widen too, as a value should that a new mutable object starts with. */
  widening: readonly Type[] | undefined;
  private ranges: readonly Range[];
  private readonly renaming: Substitution;

  constructor(
    private readonly program: Program,
    readonly originals: readonly TypeVariable[],
    depth: number,
  ) {
    this.variables = originals.map(({ definition, flavor, generation }) =>
      typeVariable(definition, flavor, depth * GENERATIONS_PER_DEPTH + (Math.abs(generation) % GENERATIONS_PER_DEPTH)),
    );
    this.ranges = originals.map(() => OPEN);
    this.renaming = substitutionOf(originals, this.variables.map(asArgument));
  }

  /** `type` with the original variables replaced by this solver's. */
  rename(type: Type): Type {
    return substitute(type, this.renaming);
  }

  owns(type: Type): type is TypeVariable {
    return type.kind === "variable" && type.generation > 0 && this.variables.includes(type);
  }

  /** A copy that later bounds do not reach. */
  frozen(): Solver {
    return Object.assign(Object.create(Solver.prototype) as Solver, this);
  }

  /** Runs `attempt`, and undoes the bounds that it added if it fails. */
  attempt(attempt: () => boolean): boolean {
    const saved = this.ranges;
    if (attempt()) return true;
    this.ranges = saved;
    return false;
  }

  /** Requires `type` to be assignable to the variable. */
  addLower(rel: Relation, variable: TypeVariable, type: Type): boolean {
    const { program } = this;
    const { lower, upper } = this.rangeOf(variable);
    if (type === variable || (rel.ignoresUnknown && type === anyArgument(variable))) return true;
    if (upper && !isAssignable(program, type, this.withoutEscaped(upper))) {
      rel.notes?.push(this.refusal(type, variable, `is ${quote(program, upper)} here`));
      return false;
    }
    const isPinned = lower !== undefined && lower === upper && !(lower.contains & Contains.Unknown);
    if (isPinned) return true;
    // `Any` takes over, but excuses only itself.
    const isHidden = lower?.kind === "any" && variable.flavor === "type";
    const joined = isHidden && !this.withinDeclaration(variable, type) ? undefined : this.join(variable, lower, type);
    // Each literal of a long list of arguments would make another union.
    const isLong = !upper && joined?.kind === "union" && joined.members.length > LIMITS.inferredUnionSize;
    const widened = isLong ? this.withinDeclaration(variable, widenFreshLiterals(joined)) : undefined;
    const value = widened ?? (joined && this.withinDeclaration(variable, joined));
    if (value) return this.setRange(variable, value, upper);
    rel.notes?.push(this.refusal(type, variable, this.limitOn(variable, type)));
    return false;
  }

  /** Requires the variable to be assignable to `type`. */
  addUpper(rel: Relation, variable: TypeVariable, type: Type): boolean {
    const { program } = this;
    const { lower, upper } = this.rangeOf(variable);
    if (type === variable || (type.kind === "any" && !rel.isInvariant)) return true;
    if (type === anyArgument(variable) && (rel.ignoresUnknown || variable.flavor === "type")) return true;
    if (lower && !isAssignable(program, this.withoutEscaped(lower), this.withoutEscaped(type)))
      return this.refuse(rel, lower, type);
    if (upper && isAssignable(program, upper, type)) return true;
    const narrower = upper ? this.partWithin(type, upper) : type;
    if (upper && narrower.kind === "never") return this.refuse(rel, upper, type);
    const { constraints } = boundsOf(program, variable);
    const needsConstraint = constraints.length > 0 && type.kind !== "variable";
    if (needsConstraint && !constraints.some((each) => isAssignable(program, each, narrower))) return false;
    // The same object for both ends marks the variable as pinned.
    const pins = rel.isInvariant && lower && isSameType(lower, narrower);
    return this.setRange(variable, pins ? narrower : lower, narrower);
  }

  /** Gives `any` to the variables in `type` that nothing has pinned. */
  absorb(type: Type, any: AnyType): void {
    const guessing = any.guess && type.contains & Contains.SolverVariable ? this.solvedBy(any.guess, type) : undefined;
    for (const variable of freeVariables([type])) {
      if (!this.owns(variable) || !this.canWiden(variable)) continue;
      const guess = variable.flavor === "type" ? guessing?.solved(variable) : undefined;
      const value = guessing ? guessed(guess ?? UNKNOWN) : any;
      this.setRange(variable, anyArgument(variable, value), this.rangeOf(variable).upper);
    }
  }

  /** The variable's value as far as it is known. */
  solved(variable: TypeVariable): Type | undefined {
    const { program } = this;
    const { lower, upper } = this.rangeOf(variable);
    const { bound } = boundsOf(program, variable);
    if (!lower) return upper && this.widestWithin(variable, upper);
    if (lower === upper) return lower;
    if (lower.kind === "any") return lower.isUnknown && upper && isSpecificGeneric(upper) ? upper : lower;
    const widened = this.widening?.includes(variable) ? widenAllLiterals(lower) : widenFreshLiterals(lower);
    if (widened === lower) return lower;
    const fits = (limit: Type | undefined): boolean => !limit || isAssignable(program, widened, limit);
    return fits(upper) && (variable.flavor === "self" || fits(bound)) ? widened : lower;
  }

  /** `type` with what is known so far, and Unknown for the rest: a hint for inferring an argument. */
  hint(type: Type): Type {
    if (!(type.contains & Contains.SolverVariable)) return type;
    const values = this.variables.map((variable) => this.solved(variable) ?? anyArgument(variable));
    return substitute(type, substitutionOf(this.variables, values));
  }

  /** `type` with what is known so far, and the variables themselves for the rest: for a message. */
  solvedSoFar(type: Type): Type {
    const values = this.variables.map((variable) => this.solved(variable) ?? asArgument(variable));
    return substitute(type, substitutionOf(this.variables, values));
  }

  withoutOwnVariables(type: Type): Type {
    return type.contains & Contains.SolverVariable ? eraseVariables(type, (variable) => this.owns(variable)) : type;
  }

  /** The final values of the variables that were given. One that nothing decided takes its default, or `fallback`'s answer. */
  solutionForOriginals(fallback: (variable: TypeVariable) => Type = anyArgument, usesDefaults = true): Substitution {
    const values = new Map<TypeVariable, Type>();
    for (let i = 0; i < this.variables.length; i++) {
      const original = this.originals[i] as TypeVariable;
      let value = this.solved(this.variables[i] as TypeVariable);
      const declaredDefault = value || !usesDefaults ? undefined : defaultOf(this.program, original);
      value ??= declaredDefault ? substitute(declaredDefault, values) : fallback(original);
      values.set(original, this.withoutOwnVariables(value));
    }
    return values;
  }

  /** The same values, for the fresh copies. */
  solution(fallback?: (variable: TypeVariable) => Type, usesDefaults = true): Substitution {
    return substitutionOf(this.variables, [...this.solutionForOriginals(fallback, usesDefaults).values()]);
  }

  /** An escaped variable can still become anything, so it must not rule an argument out. */
  private withoutEscaped(type: Type): Type {
    return this.escaped.length > 0 ? eraseVariables(type, (variable) => this.escaped.includes(variable)) : type;
  }

  /** A solver that knows only what passing `source` for `target` tells. */
  private solvedBy(source: Type, target: Type): Solver {
    const solver = this.frozen();
    solver.ranges = this.ranges.map(() => OPEN);
    solver.attempt(() => relate({ program: this.program, solver }, source, target));
    return solver;
  }

  private rangeOf(variable: TypeVariable): Range {
    return this.ranges[this.variables.indexOf(variable)] as Range;
  }

  private setRange(variable: TypeVariable, lower: Type | undefined, upper: Type | undefined): true {
    this.ranges = this.ranges.with(this.variables.indexOf(variable), { lower, upper });
    return true;
  }

  private canWiden(variable: TypeVariable): boolean {
    const { lower, upper } = this.rangeOf(variable);
    if (!lower) return true;
    return lower !== upper && variable.flavor === "type" && boundsOf(this.program, variable).constraints.length === 0;
  }

  /** The value of a variable that has only an upper bound. */
  private widestWithin(variable: TypeVariable, upper: Type): Type | undefined {
    const { program } = this;
    const { bound, constraints } = boundsOf(program, variable);
    if (constraints.length > 0 && upper.kind !== "variable")
      return constraints.find((each) => isAssignable(program, each, upper));
    return bound && variable.flavor !== "self" && !isAssignable(program, upper, bound) ? bound : upper;
  }

  private partWithin(type: Type, limit: Type): Type {
    if (isAssignable(this.program, type, limit)) return type;
    return filterUnion(type, (member) => isAssignable(this.program, member, limit));
  }

  private refuse(rel: Relation, source: Type, target: Type): false {
    rel.notes?.push(notAssignable(rel, source, target));
    return false;
  }

  private refusal(type: Type, variable: TypeVariable, limit: string): string {
    const name = variable.flavor === "self" ? "Self" : variable.definition.name;
    return `${quote(this.program, type)} is not assignable to "${name}", which ${limit}`;
  }

  /** What keeps the variable from taking `type`, as the rest of a sentence about it. */
  private limitOn(variable: TypeVariable, type: Type): string {
    const { program } = this;
    const { lower } = this.rangeOf(variable);
    const { bound, constraints } = boundsOf(program, variable);
    if (lower && (!bound || isAssignable(program, type, bound))) return `is ${quote(program, lower)} here`;
    if (bound) return `has the bound ${quote(program, bound)}`;
    return `is one of ${constraints.map((each) => quote(program, each)).join(", ")}`;
  }

  /** A value for the variable that takes both what it had to take before and `type`. */
  private join(variable: TypeVariable, lower: Type | undefined, type: Type): Type | undefined {
    const { program } = this;
    if (!lower || isSameType(lower, type)) return lower ?? type;
    if (variable.flavor === "tuple")
      return lower.kind === "tuple" && type.kind === "tuple" ? mergeTuples(program, lower, type) : lower;
    if (variable.flavor === "parameters") return joinParameters(program, lower, type);
    if (lower.kind === "any" || type.kind === "any") {
      // `Any` takes over, except that it fits whichever constraint the other type chooses.
      const isConstrained = boundsOf(program, variable).constraints.length > 0;
      if (lower.kind === "any") return isConstrained ? type : lower;
      return isConstrained ? lower : type;
    }
    const fitsLower = isAssignable(program, type, lower);
    if (fitsLower && !(lower.contains & Contains.Unknown)) return lower;
    if (isAssignable(program, lower, type)) return type;
    return fitsLower ? lower : union([lower, type]);
  }

  /** The value that the variable's bound or constraints allow for `type`. */
  private withinDeclaration(variable: TypeVariable, type: Type): Type | undefined {
    const { program } = this;
    const { bound, constraints } = boundsOf(program, variable);
    const limit = bound && variable.flavor === "self" ? eraseVariables(bound) : bound;
    if (limit) return isAssignable(program, type, limit) ? type : undefined;
    if (constraints.length === 0 || type.kind === "any" || type.kind === "never") return type;
    const own = type.kind === "variable" ? boundsOf(program, type).constraints : [];
    if (own.length > 0)
      return own.every((each) => constraints.some((other) => isAssignable(program, each, other))) ? type : undefined;
    const fitting = constraints.filter((each) => everyMember(type, (member) => isAssignable(program, member, each)));
    return fitting.find((each) => fitting.every((other) => isAssignable(program, each, other))) ?? fitting[0];
  }
}

/** An expected `list[int]` says more than an Unknown argument does. An expected `object` or union does not. */
function isSpecificGeneric(type: Type): boolean {
  return type.kind !== "union" && type.depth > 0 && !(type.contains & Contains.Unknown);
}

/** Parameter lists have no union, so one of the two must take the other. */
function joinParameters(program: Program, a: Type, b: Type): Type | undefined {
  if (!isAssignable(program, b, a)) return isAssignable(program, a, b) ? b : undefined;
  const gradual = Contains.Any | Contains.Unknown;
  return a.contains & gradual && !(b.contains & gradual) ? b : a;
}
