/**
 * Two graphs, both pointing backwards. The value graph is sparse: each read of a reference points straight at the
 * assignments and tests that bear on it. The control graph says only whether a place can be reached.
 */
import type * as ast from "../syntax/ast.ts";

/** Where a declaration's value comes from. */
export type Source =
  | { readonly kind: "value"; readonly value: ast.Expression; readonly isSoleTarget: boolean }
  | { readonly kind: "annotation-only" }
  | { readonly kind: "augmented"; readonly node: ast.AugmentedAssign }
  | { readonly kind: "iteration"; readonly iterable: ast.Expression; readonly isAsync: boolean; readonly scope: Scope }
  | { readonly kind: "with"; readonly manager: ast.Expression; readonly isAsync: boolean }
  | { readonly kind: "except"; readonly node: ast.ExceptHandler }
  | { readonly kind: "unpacked"; readonly whole: Source; readonly target: ast.Tuple | ast.List; readonly index: number }
  | { readonly kind: "pattern"; readonly pattern: ast.Pattern; readonly subject: FlowValue }
  | { readonly kind: "parameter"; readonly node: ast.Parameter; readonly index: number }
  | { readonly kind: "function"; readonly node: ast.FunctionDef }
  | { readonly kind: "class"; readonly node: ast.ClassDef }
  | { readonly kind: "type-alias"; readonly node: ast.TypeAlias }
  | { readonly kind: "import"; readonly node: ast.ImportedModule }
  | { readonly kind: "import-from"; readonly node: ast.ImportedName; readonly statement: ast.ImportFrom };

export type TargetNode = ast.Name | ast.Identifier | ast.Attribute | ast.Subscript;

/** One place that binds or annotates a name, an attribute or an item. It is also a node of the flow graph. */
export interface Declaration {
  readonly kind: "declaration";
  /** Empty for an item. */
  readonly name: string;
  /** Its index among the unit's declarations of this name. */
  readonly ordinal: number;
  readonly target: TargetNode;
  readonly source: Source;
  readonly annotation: ast.Expression | undefined;
  readonly annotationIsComment: boolean;
  /** Where its value is evaluated. */
  readonly scope: Scope;
  readonly control: Control;
  /** In code that the target's version or platform, or a `return`, rules out. */
  readonly isDead: boolean;
  /** In an `except` clause, where fallbacks for failed imports are. */
  readonly isFallback: boolean;
  /** In an `except` clause that names `ImportError`. */
  readonly replacesImport: boolean;
  readonly facts: Fact | undefined;
  readonly isInLoop: boolean;
}

export type Symbols = Map<string, Declaration[]>;

export interface Scope {
  readonly kind: "module" | "class" | "function" | "lambda" | "comprehension";
  readonly node: ast.Module | ast.ClassDef | ast.FunctionDef | ast.Lambda | ast.Comprehension;
  /** Only lambdas and comprehensions have one: it stays inside the unit. */
  readonly parent: Scope | undefined;
  /** The nearest lambda, whose parameter types everything in this scope may depend on. */
  lambda: Scope | undefined;
  readonly symbols: Symbols;
  readonly references: Map<string, Reference>;
}

/** A name, or a chain of attributes and literal subscripts on one: `x`, `x.a`, `x[0]`. */
export interface Reference {
  readonly index: number;
  parts: Map<string, Reference> | undefined;
}

/** Not assigned or narrowed here: a local name is unbound, and anything else has its declared type. */
export const UNSET = { kind: "unset" } as const;

export interface Narrowing {
  readonly kind: "narrowing";
  readonly previous: FlowValue;
  readonly origin: FlowValue;
  readonly reference: ast.Expression;
  /** A condition, or a pattern that `subject` is matched against. */
  readonly test: ast.Expression | ast.Pattern;
  readonly subject: ast.Expression | undefined;
  readonly isPositive: boolean;
  readonly scope: Scope;
  /** For an element of a tuple subject: the whole subject after the same test. */
  readonly whole: FlowValue | undefined;
  /** Patterns that have all failed by now, and may together rule out what none of them does alone. */
  readonly failed: readonly ast.Pattern[] | undefined;
  /** What held before the test. */
  readonly facts: Fact | undefined;
}

/** The outcome of a test that every path to a point has passed. The newest comes first. */
export interface Fact {
  readonly previous: Fact | undefined;
  readonly depth: number;
  readonly test: ast.Expression | ast.Pattern;
  readonly isPositive: boolean;
  readonly narrowings: readonly Narrowing[];
}

/** The facts that both lists hold. */
export function commonFacts(first: Fact | undefined, second: Fact | undefined): Fact | undefined {
  let [a, b] = [first, second];
  while (a && b && a !== b) {
    if (a.depth > b.depth) a = a.previous;
    else b = b.previous;
  }
  return a && b;
}

/** The subject of a `match` before its first case. */
export interface Subject {
  readonly kind: "subject";
  readonly expression: ast.Expression;
  readonly scope: Scope;
}

export interface Edge {
  readonly value: FlowValue;
  readonly control: Control;
  readonly facts: Fact | undefined;
}

export interface Merge {
  readonly kind: "merge";
  /** The loop that starts here. Its first edge enters it; the others come back to it. */
  readonly loop: ast.While | ast.For | undefined;
  /** Grows in source order. Merges that share it have an edge for each of the same paths. */
  readonly junction: number;
  readonly edges: Edge[];
  /** Where the edges parted. */
  readonly fork: Control;
  /** Set when every edge only narrows this value. */
  readonly origin: FlowValue | undefined;
  readonly scope: Scope;
}

export type FlowValue = typeof UNSET | Declaration | Narrowing | Subject | Merge;

/** Ids grow in source order. */
export type Control =
  | { readonly kind: "start" | "dead"; readonly id: number }
  | { readonly kind: "join"; readonly id: number; readonly previous: readonly Control[] }
  | Gate;

/** A point that control passes only if types allow it. */
export type Gate = { readonly id: number; readonly previous: Control; readonly scope: Scope } & GateCondition;

export type GateCondition =
  | { readonly kind: "call-returns"; readonly call: ast.Call | ast.Await }
  | { readonly kind: "inhabited"; readonly value: FlowValue }
  | { readonly kind: "swallows"; readonly statement: ast.With }
  | { readonly kind: "also-reachable"; readonly other: Control };

export const START: Control = { kind: "start", id: 0 };
export const DEAD: Control = { kind: "dead", id: 0x3fffffff };

export interface FlowState {
  readonly control: Control;
  readonly facts: Fact | undefined;
  /** By reference index; a missing entry is UNSET. */
  readonly values: readonly (FlowValue | undefined)[];
}

/** The assignment or merge that a value narrows. Two values with one origin are the same object at run time. */
export function originOf(value: FlowValue): FlowValue {
  return value.kind === "narrowing" || value.kind === "merge" ? (value.origin ?? value) : value;
}
