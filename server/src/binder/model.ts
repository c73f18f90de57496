import type * as ast from "../syntax/ast.ts";
import type { Control, Declaration, Fact, FlowState, FlowValue, Scope, Symbols } from "./flow-graph.ts";

export type { Declaration, Scope, Source, Symbols, TargetNode } from "./flow-graph.ts";

/** One step in building `__all__`. */
export interface ExportEdit {
  readonly action: "set" | "add" | "remove";
  readonly value: ast.Expression;
}

/** The body of one module, class or function. The classes and functions inside it are units of their own. */
export interface Unit {
  readonly scope: Scope;
  readonly hasFlow: boolean;
  readonly innerScopes: Map<ast.Node, Scope>;
  /** By target; a function, class or alias by its name. */
  readonly declarations: Map<ast.Node, Declaration>;
  /** What reaches each name, attribute and item that is read. Absent where nothing was assigned or narrowed. */
  readonly uses: Map<ast.Node, FlowValue>;
  /** What holds at the reads whose value may depend on the path that was taken. */
  readonly factsAt: Map<ast.Node, Fact>;
  /** The displays that are only iterated over. */
  readonly iteratedDisplays: Set<ast.Node>;
  /** Names that are bound where `TYPE_CHECKING` is false. */
  readonly runtimeNames: Set<string>;
  /** The control flow before each statement, and before each operand that runs only on a condition. */
  readonly controls: Map<ast.Node, Control>;
  /** The subject as each case sees it; under the `match` statement, what no case matched. */
  readonly matchSubjects: Map<ast.Match | ast.MatchCase, FlowValue>;
  /** What holds where each class and nested function is defined, by its name. */
  readonly captures: Map<ast.Node, FlowState>;
  /** Assignments through the first parameter: `self.x = ...`. */
  readonly receiverAttributes: Symbols;
  readonly outerNames: Map<string, "Global" | "Nonlocal">;
  /** Assignments to `global` and `nonlocal` names. */
  readonly outerWrites: Symbols;
  readonly returns: ast.Return[];
  readonly yields: (ast.Yield | ast.YieldFrom)[];
  readonly wildcardImports: ast.ImportFrom[];
  /** Submodules that a package's own relative imports bind in it. */
  readonly implicitSubmodules: Set<string>;
  readonly exportEdits: ExportEdit[];
  hasFutureAnnotations: boolean;
  end: FlowState;
}
