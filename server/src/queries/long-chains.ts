/** The depth from which a chain is taken in pieces, and the length of a piece. */
const FIRST_DEPTH = 32;
const PIECE = 200;

type Step = () => void;

/** Unwinds a piece of a chain, so that its far end can be computed first. Code that catches it must throw it on. */
export class Postponement {
  constructor(
    readonly chain: LongChains,
    /** The far end, and then each step that was unwound. */
    readonly steps: Step[],
  ) {}
}

/**
 * Keeps a long chain of memoised computations, each of which needs the next, from overflowing the stack. The steps that
 * were unwound stay in progress, and are taken up again from the innermost. So each sees what it would on an endless
 * stack, in a cycle too, and no result depends on the depth at which it was asked for.
 */
export class LongChains {
  private depth = 0;

  /** `mark` notes what is in progress, and gives the means to give up all that starts later. */
  constructor(private readonly mark: () => () => void) {}

  /** Calls `step`, which computes and keeps a value, and is called again if it was unwound. */
  descend(step: Step): void {
    if (this.depth >= FIRST_DEPTH + PIECE) throw new Postponement(this, [step]);
    this.depth++;
    try {
      if (this.depth === FIRST_DEPTH) this.runInPieces(step);
      else step();
    } catch (error) {
      if (this.isPostponing(error)) error.steps.push(step);
      throw error;
    } finally {
      this.depth--;
    }
  }

  isPostponing(error: unknown): error is Postponement {
    return error instanceof Postponement && error.chain === this;
  }

  private runInPieces(first: Step): void {
    const giveUp = this.mark();
    const waiting = [first];
    for (let step = waiting.pop(); step; step = waiting.pop()) {
      try {
        step();
      } catch (error) {
        if (!this.isPostponing(error)) {
          giveUp();
          throw error;
        }
        waiting.push(step, ...error.steps.reverse());
      }
    }
  }
}
