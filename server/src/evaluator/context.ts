import type { Control, FlowValue } from "../binder/flow-graph.ts";
import type { Scope, Unit } from "../binder/model.ts";
import type { RuleName } from "../diagnostics/catalog.ts";
import type { Diagnostic, DiagnosticData } from "../diagnostics/diagnostic.ts";
import { CycleSolver, type Slot } from "../queries/cycles.ts";
import type * as ast from "../syntax/ast.ts";
import type { Definition } from "../types/definition.ts";
import type { Substitution } from "../types/substitution.ts";
import type { FunctionType, Type } from "../types/type.ts";
import { unitOf } from "./definitions.ts";
import { LIMITS } from "./limits.ts";
import type { Program } from "./program.ts";

/** Receives what a check finds. Each expression is evaluated with a sink once; trials have none. */
export interface Sink {
  report(diagnostic: Diagnostic): void;
  unreachable(span: ast.Span): void;
  /** For editors: the type of each expression and target, and the type that was expected of it. */
  recordType?(node: ast.Node, type: Type, expected: Type | undefined): void;
  /** For editors: the signature that a call chose, with its variables solved. */
  recordCall?(node: ast.Call, signature: FunctionType): void;
  readonly watcher?: Watcher;
}

/** How rules see each expression that is checked, after its parts. */
export interface Watcher {
  /** Of the values that it has seen. */
  readonly types: Map<ast.Expression, Type>;
  checkValue(ctx: Context, node: ast.Expression, type: Type): void;
  /** For an expression that spells `type`. */
  checkType(ctx: Context, node: ast.Expression, type: Type): void;
}

export class FlowCache {
  readonly values: Map<FlowValue, Slot<Type>> = new Map();
  readonly gates: Map<Control, Slot<boolean>> = new Map();
  /** What each read may hold by the paths that lead to it. */
  readonly paths: Map<ast.Expression, Slot<Type>> = new Map();
  /** The id of the oldest point from which a point is known to be reachable, or -1 if it is unreachable. */
  readonly reachedFrom: Map<Control, number> = new Map();
}

export interface RunOptions {
  /** One constraint for each constrained type variable of the function. */
  readonly constraints?: Substitution | undefined;
  /** For one call of the function: what each parameter is given, and how many such calls are around it. */
  readonly call?: { readonly given: readonly Type[]; readonly depth: number } | undefined;
}

/** What one query has worked out inside one unit. It ends with the query, so it needs no invalidation. */
export class Run {
  private flow: RunFlow | undefined = undefined;

  constructor(readonly options: RunOptions) {}

  get cycles(): CycleSolver {
    return this.startFlow().cycles;
  }

  get cache(): FlowCache {
    return this.startFlow().cache;
  }

  /** Most runs evaluate an annotation, and never look at the flow. */
  private startFlow(): RunFlow {
    this.flow ??= { cycles: new CycleSolver(LIMITS.totalCycleRounds), cache: new FlowCache() };
    return this.flow;
  }
}

interface RunFlow {
  readonly cycles: CycleSolver;
  readonly cache: FlowCache;
}

const NO_OPTIONS: RunOptions = {};

/** A lambda being inferred for some parameter types, with the flow results that depend on them. */
export interface LambdaFrame {
  readonly scope: Scope;
  readonly parameterTypes: readonly Type[];
  readonly cache: FlowCache;
  readonly outer: LambdaFrame | undefined;
}

/** Results by expected type, for arguments that are inferred again for each overload. */
export type Trials = Map<ast.Expression, Map<Type | undefined, Type>>;

/** Where syntax is being evaluated. Functions that work on types alone take the Program instead. */
export interface Context {
  readonly program: Program;
  /** The module, class or function whose body holds the syntax. */
  readonly owner: Definition;
  readonly unit: Unit;
  readonly scope: Scope;
  /** The function, class or alias whose header holds the syntax. Its type parameters are in scope. */
  readonly header: Definition | undefined;
  /** In an annotation that does not run where it stands, so that later definitions are visible. */
  readonly isDeferred: boolean;
  readonly run: Run;
  readonly lambda: LambdaFrame | undefined;
  readonly trials: Trials | undefined;
  readonly sink: Sink | undefined;
}

export function contextFor(
  program: Program,
  owner: Definition,
  sink?: Sink,
  options: RunOptions = NO_OPTIONS,
): Context {
  const unit = unitOf(program, owner);
  const run = new Run(options);
  return {
    program,
    owner,
    unit,
    scope: unit.scope,
    header: undefined,
    isDeferred: false,
    run,
    lambda: undefined,
    trials: undefined,
    sink,
  };
}

/** Spelt out, because this runs for most expressions and a spread is several times slower. */
function derive(
  ctx: Context,
  scope: Scope,
  header: Definition | undefined,
  isDeferred: boolean,
  trials: Trials | undefined,
  sink: Sink | undefined,
): Context {
  return {
    program: ctx.program,
    owner: ctx.owner,
    unit: ctx.unit,
    scope,
    header,
    isDeferred,
    run: ctx.run,
    lambda: ctx.lambda,
    trials,
    sink,
  };
}

/** The context in which arguments are tried against several signatures without being inferred twice for one. */
export function withTrials(ctx: Context): Context {
  return ctx.trials ? ctx : derive(ctx, ctx.scope, ctx.header, ctx.isDeferred, new Map(), ctx.sink);
}

export function inHeaderOf(ctx: Context, header: Definition | undefined): Context {
  return derive(ctx, ctx.scope, header, ctx.isDeferred, ctx.trials, ctx.sink);
}

/** The context of a definition's own statement: its decorators, annotations, bases or value. */
export function headerContext(program: Program, definition: Definition): Context {
  return inHeaderOf(contextFor(program, definition.parent as Definition), definition);
}

export function silent(ctx: Context): Context {
  return ctx.sink ? derive(ctx, ctx.scope, ctx.header, ctx.isDeferred, ctx.trials, undefined) : ctx;
}

export function deferred(ctx: Context): Context {
  return ctx.isDeferred ? ctx : derive(ctx, ctx.scope, ctx.header, true, ctx.trials, ctx.sink);
}

/** A silent context for a node of the flow graph, which may be far from where it was asked for. */
export function flowContext(ctx: Context, scope: Scope): Context {
  if (ctx.scope === scope && !ctx.sink && !ctx.trials && !ctx.header && !ctx.isDeferred) return ctx;
  return derive(ctx, scope, undefined, false, undefined, undefined);
}

export function lambdaFrameOf(ctx: Context, scope: Scope): LambdaFrame | undefined {
  let frame = scope.lambda && ctx.lambda;
  while (frame && frame.scope !== scope.lambda) frame = frame.outer;
  return frame;
}

export function report(ctx: Context, rule: RuleName, at: ast.Span, message: string, data?: DiagnosticData): void {
  ctx.sink?.report({ rule, at, message, data });
}

/** A mistake found while working on types alone. Its message is built only if it is reported. */
export interface Problem {
  readonly rule: RuleName;
  readonly message: () => string;
  /** Absent when the whole operation is at fault. */
  readonly at?: ast.Span | undefined;
  readonly data?: DiagnosticData | undefined;
}

export function reportProblems(ctx: Context, problems: readonly Problem[], whole: ast.Span): void {
  if (ctx.sink) for (const { rule, at, message, data } of problems) report(ctx, rule, at ?? whole, message(), data);
}
