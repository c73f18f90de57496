import { LongChains } from "./long-chains.ts";

/** How a computation that reads its own result reaches a fixed point. */
export interface CyclePolicy<V> {
  /** What the first round reads. */
  readonly seed: V;
  equals(a: V, b: V): boolean;
  /** Called after each round. It must make the values stop changing as `round` grows. */
  widen(previous: V, next: V, round: number): V;
}

export enum SlotState {
  Empty,
  Running,
  /** Computed from a value that a later round may change. */
  Provisional,
  /** Holds an earlier round's value, to be read if the cycle comes back to it. */
  Seeded,
  Done,
}

/** The place of one memoised value. */
export class Slot<V> {
  state: SlotState = SlotState.Empty;
  value: V = undefined as V;
  /** The visit number of the oldest running slot that this one depends on. */
  link = 0;
  rounds = 0;
  wasReadWhileRunning = false;

  get isInProgress(): boolean {
    return this.state === SlotState.Running || this.state === SlotState.Provisional;
  }

  /** A cycle is solved from its slot of least rank. */
  rank(): string | undefined {
    return undefined;
  }

  /** Called when the value becomes final. */
  settle(_isInCycle = false): void {
    this.state = SlotState.Done;
  }
}

const NO_LINK = 0x3fffffff;

/** A slot that is being computed. It outlasts the call that made it when a long chain is unwound. */
class Frame {
  /** The visit number of the oldest running slot that this round has read. */
  link = NO_LINK;
  /** Whether this round has changed a value that was read while it was running. */
  changed = false;
  round = 1;

  constructor(
    readonly slot: Slot<unknown>,
    readonly visit: number,
    readonly firstMember: number,
    readonly outer: Frame | undefined,
  ) {}
}

/**
 * Computes slots that may depend on each other in cycles. A cycle is iterated as a whole, and nothing in it is final
 * before all of it is. Where it starts shows in the order of unions and in what is widened, so a cycle that was entered
 * elsewhere than at its slot of least rank is given up, to be started again there.
 */
export class CycleSolver {
  readonly chains: LongChains;
  private visits = 0;
  private top: Frame | undefined = undefined;
  private readonly members: Slot<unknown>[] = [];
  private betterStart: Slot<unknown> | undefined = undefined;

  /** `markOwner` does for the owner's own state what `LongChains` asks of `mark`. */
  constructor(
    private readonly maxRounds: number,
    markOwner?: () => () => void,
  ) {
    this.chains = new LongChains(() => {
      const { top } = this;
      const rewindOwner = markOwner?.();
      return () => {
        this.abandonAbove(top);
        rewindOwner?.();
      };
    });
  }

  /** The slot's value, which is final only if the slot is `Done` afterwards. */
  solve<V>(slot: Slot<V>, policy: CyclePolicy<V>, compute: () => V): V {
    if (slot.isInProgress) this.readInProgress(slot);
    else this.chains.descend(() => this.run(slot, policy, compute));
    return slot.value;
  }

  /** Puts the running slot into a cycle with `slot`. */
  readInProgress(slot: Slot<unknown>): void {
    const reader = this.top as Frame;
    slot.wasReadWhileRunning = true;
    if (slot.link < reader.link) reader.link = slot.link;
  }

  /** Computes a slot that is not in progress, or goes on with one that was unwound. It must run in a step of `chains`. */
  run<V>(slot: Slot<V>, policy: CyclePolicy<V>, compute: () => V): void {
    const frame = this.top?.slot === slot ? this.top : this.enter(slot, policy);
    try {
      this.iterate(frame, slot, policy, compute);
    } catch (error) {
      if (this.chains.isPostponing(error)) throw error;
      // After a stack overflow the call may fail too, and then the slot further out does the rest.
      slot.state = SlotState.Empty;
      this.abandonAbove(frame.outer);
      throw error;
    }
    this.top = frame.outer;
  }

  /** After a `run` that left its slot empty, the slot to solve before trying again. */
  takeBetterStart(): Slot<unknown> | undefined {
    const start = this.betterStart;
    this.betterStart = undefined;
    return start;
  }

  private enter<V>(slot: Slot<V>, policy: CyclePolicy<V>): Frame {
    if (slot.state === SlotState.Empty) {
      slot.value = policy.seed;
      slot.rounds = 0;
    }
    this.top = new Frame(slot, ++this.visits, this.members.length, this.top);
    slot.state = SlotState.Running;
    slot.link = this.visits;
    slot.wasReadWhileRunning = false;
    return this.top;
  }

  private abandonAbove(kept: Frame | undefined): void {
    for (let frame = this.top; frame && frame !== kept; frame = frame.outer) {
      frame.slot.state = SlotState.Empty;
      for (const member of this.members.splice(frame.firstMember)) {
        if (member.state !== SlotState.Done) member.state = SlotState.Empty;
      }
    }
    this.top = kept;
  }

  /** The member of the cycle that ranks before `slot` and all the others, if there is one. */
  private rankedBefore(slot: Slot<unknown>, firstMember: number): Slot<unknown> | undefined {
    let first: Slot<unknown> | undefined;
    let least = slot.rank();
    for (const member of this.members.slice(firstMember)) {
      const rank = member.state === SlotState.Provisional ? member.rank() : undefined;
      if (rank !== undefined && (least === undefined || rank < least)) [first, least] = [member, rank];
    }
    return first;
  }

  private iterate<V>(frame: Frame, slot: Slot<V>, policy: CyclePolicy<V>, compute: () => V): void {
    const { visit, firstMember, outer } = frame;
    for (;;) {
      let value = compute();
      if (slot.wasReadWhileRunning) {
        value = policy.widen(slot.value, value, slot.rounds++);
        if (!policy.equals(slot.value, value)) frame.changed = true;
      }
      slot.value = value;

      if (outer && frame.link < visit) {
        slot.state = SlotState.Provisional;
        slot.link = frame.link;
        this.members.push(slot);
        if (frame.link < outer.link) outer.link = frame.link;
        outer.changed ||= frame.changed;
        return;
      }
      if (this.members.length > firstMember) this.betterStart = this.rankedBefore(slot, firstMember);
      if (this.betterStart) {
        this.abandonAbove(outer);
        return;
      }
      if (!frame.changed || frame.round >= this.maxRounds) break;
      this.startNextRound(frame);
    }
    slot.settle(this.members.length > firstMember);
    while (this.members.length > firstMember) {
      const member = this.members.pop() as Slot<unknown>;
      if (member.state === SlotState.Provisional) member.settle(true);
      else if (member.state === SlotState.Seeded) member.state = SlotState.Empty;
    }
  }

  private startNextRound(frame: Frame): void {
    for (let i = frame.firstMember; i < this.members.length; i++) {
      const member = this.members[i] as Slot<unknown>;
      if (member.state === SlotState.Provisional) member.state = SlotState.Seeded;
    }
    frame.round++;
    frame.link = NO_LINK;
    frame.changed = false;
    frame.slot.wasReadWhileRunning = false;
  }
}
