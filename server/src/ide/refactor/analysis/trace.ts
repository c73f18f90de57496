/** Follows the values of one variable through a body, as seen from a run of statements in it: the region. */
import { swallowsExceptions } from "../../../evaluator/surface/expressions.ts";
import type * as ast from "../../../syntax/ast.ts";
import { isIrrefutable } from "../../../syntax/expressions/patterns.ts";
import type { Site } from "../../context/site.ts";
import { type NameUse, usesIn, usesInTarget } from "./name-uses.ts";
import { bodyOf } from "./statements.ts";

/** Where a variable's value may come from. Several are joined as bits, and none means that the code cannot run. */
export enum From {
  Nowhere = 0,
  Unbound = 1,
  Outside = 2,
  /** Inside the region: whatever it held when that began. */
  Entry = 4,
  /** Assigned in the region, which has not come to its end. Code outside sees this only after an exception. */
  Inside = 8,
  /** Assigned in the region, which has then come to its end. */
  Exit = 16,
}

export interface Trace {
  atEntry: From;
  atExit: From;
  /** Each read and `del`. One in a nested function counts where that is defined. */
  readonly reads: Map<NameUse, From>;
}

/** Tracers of several names share their work on a body. */
export class Tracer {
  private readonly uses = new Map<ast.Node, readonly NameUse[]>();
  private name = "";
  private result: Trace = { atEntry: From.Nowhere, atExit: From.Nowhere, reads: new Map() };
  private isInside = false;
  /** What the variable may hold when an exception, a `break` or a `continue` leaves the block at hand. */
  private left = { Raise: From.Nowhere, Break: From.Nowhere, Continue: From.Nowhere };

  constructor(
    private readonly owner: Site,
    private readonly region: readonly ast.Statement[],
  ) {}

  trace(name: string): Trace {
    const { node } = this.owner;
    const isParameter = node.kind === "FunctionDef" && node.parameters.some((each) => each.name.text === name);
    this.name = name;
    this.result = { atEntry: From.Nowhere, atExit: From.Nowhere, reads: new Map() };
    this.block(bodyOf(node), isParameter ? From.Outside : From.Unbound);
    return this.result;
  }

  /** Whether the code after the region can run. */
  get completes(): boolean {
    return this.trace("").atExit !== From.Nowhere;
  }

  private get assigned(): From {
    return this.isInside ? From.Inside : From.Outside;
  }

  private step(node: ast.Node | undefined, before: From, isTarget = false): From {
    if (!node || !before) return before;
    const uses = this.uses.get(node) ?? (isTarget ? usesInTarget(node as ast.Expression) : usesIn([node]));
    this.uses.set(node, uses);
    this.left.Raise |= before;
    let state: From = before;
    for (const use of uses) {
      if (use.name !== this.name || use.isGlobal) continue;
      if (use.action === "read" || use.action === "delete")
        this.result.reads.set(use, (this.result.reads.get(use) ?? From.Nowhere) | state);
      if (use.isLater) continue;
      if (use.action === "write") state = this.assigned;
      else if (use.action === "may-write") state |= this.assigned;
      else if (use.action === "delete") state = From.Unbound;
    }
    return state;
  }

  private block(statements: readonly ast.Statement[], before: From): From {
    let state = before;
    let entered = From.Nowhere;
    for (const statement of statements) {
      if (statement === this.region[0]) {
        entered = state;
        this.result.atEntry |= state;
        this.isInside = true;
        state &&= From.Entry;
      }
      state = this.statement(statement, state);
      if (statement === this.region.at(-1)) {
        this.result.atExit |= state;
        this.isInside = false;
        state = (state & From.Entry ? entered : 0) | (state & From.Inside ? From.Exit : 0) | (state & From.Unbound);
      }
    }
    return state;
  }

  private statement(node: ast.Statement, before: From): From {
    switch (node.kind) {
      case "If": {
        let [state, ends] = [before, From.Nowhere];
        for (const { test, body } of node.branches) {
          state = this.test(test, state);
          ends |= this.block(body, state);
        }
        return ends | this.block(node.orElse, state);
      }
      case "Match": {
        let [state, ends] = [this.step(node.subject, before), From.Nowhere];
        for (const { pattern, guard, body } of node.cases) {
          const matched = this.step(guard, this.step(pattern, state));
          ends |= this.block(body, matched);
          if (guard) state |= matched;
          else if (isIrrefutable(pattern)) state = From.Nowhere;
        }
        return ends | state;
      }
      case "While":
      case "For":
        return this.loop(node, before);
      case "With": {
        let state = before;
        for (const { manager, target } of node.items) state = this.step(target, this.step(manager, state), true);
        const [end, raised] = this.guarded(() => this.block(node.body, state));
        const first = bodyOf(this.owner.node)[0];
        return first && swallowsExceptions(this.owner.child(first).ctx, node) ? end | raised : end;
      }
      case "Try":
        return this.try(node, before);
      case "Break":
      case "Continue":
        this.left[node.kind] |= before;
        return From.Nowhere;
      default: {
        const state = this.step(node, before);
        return node.kind === "Return" || node.kind === "Raise" ? From.Nowhere : state;
      }
    }
  }

  /** The `:=` that a test starts with is never skipped. */
  private test(test: ast.Expression, before: From): From {
    const state = this.step(test, before);
    let first: ast.Expression | undefined = test;
    while (first?.kind === "Comparison" || first?.kind === "Unary" || first?.kind === "Logical")
      first =
        first.kind === "Logical" ? first.operands[0] : ("left" in first && first.left) || (first as ast.Unary).operand;
    return state && first?.kind === "Walrus" && first.target.id === this.name ? this.assigned : state;
  }

  private loop(node: ast.While | ast.For, before: From): From {
    const { Break, Continue } = this.left;
    this.left.Break = this.left.Continue = From.Nowhere;
    let head = node.kind === "For" ? this.step(node.iterable, before) : before;
    let finished = head;
    for (let known = From.Nowhere; known !== head; ) {
      known = head;
      finished = node.kind === "While" ? this.test(node.test, head) : head;
      head |= this.block(node.body, node.kind === "For" ? this.step(node.target, head, true) : finished);
      head |= this.left.Continue;
    }
    const broken = this.left.Break;
    Object.assign(this.left, { Break, Continue });
    const isEndless = node.kind === "While" && node.test.kind === "Constant" && node.test.value === "True";
    return broken | this.block(node.orElse, isEndless ? From.Nowhere : finished);
  }

  /** What holds at the end of some code, and what may hold when it raises. */
  private guarded(run: () => From): [From, From] {
    const outer = this.left.Raise;
    this.left.Raise = From.Nowhere;
    const end = run();
    const raised = this.left.Raise;
    this.left.Raise |= outer;
    return [end, raised];
  }

  private try(node: ast.Try, before: From): From {
    const [end, interrupted] = this.guarded(() => {
      const [completed, raised] = this.guarded(() => this.block(node.body, before));
      let ends = this.block(node.orElse, completed);
      for (const { type, target, body } of node.handlers) {
        const handled = this.block(body, this.step(target, this.step(type, raised), true));
        ends |= handled && target?.id === this.name ? From.Unbound : handled;
      }
      return ends;
    });
    if (node.finalBody.length > 0) this.block(node.finalBody, interrupted | this.left.Break | this.left.Continue);
    return this.block(node.finalBody, end);
  }
}
