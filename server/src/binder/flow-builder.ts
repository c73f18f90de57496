import type * as ast from "../syntax/ast.ts";
import {
  type Control,
  commonFacts,
  DEAD,
  type Edge,
  type Fact,
  type FlowState,
  type FlowValue,
  type GateCondition,
  type Merge,
  type Narrowing,
  originOf,
  type Reference,
  START,
  UNSET,
} from "./flow-graph.ts";
import type { Scope } from "./model.ts";
import { partKey, variableIndexOf } from "./references.ts";

const MERGE_WIDTH = 32;
const MAX_KEPT_REFERENCES = 3000;

interface Write {
  readonly reference: Reference;
  readonly edge: Edge;
}

/** Tracks what each reference holds while the binder walks a unit in execution order. */
export class FlowBuilder {
  control: Control = START;
  facts: Fact | undefined = undefined;
  private values: (FlowValue | undefined)[] = [];
  /** Whether a saved state shares `values`, so that a write must copy first. */
  private isShared = false;
  private readonly parts: Reference[] = [];
  private referenceCount = 0;
  private controlCount = 0;
  private junctionCount = 0;
  private writes: Write[] | undefined;

  constructor(public scope: Scope) {}

  /** Whether keeping a state for each definition would take too much memory: each is a copy of all the values. */
  get isHuge(): boolean {
    return this.referenceCount > MAX_KEPT_REFERENCES;
  }

  save(): FlowState {
    this.isShared = true;
    return { control: this.control, facts: this.facts, values: this.values };
  }

  restore(state: FlowState): void {
    this.control = state.control;
    this.facts = state.facts;
    this.values = state.values as (FlowValue | undefined)[];
    this.isShared = true;
  }

  valueOf(reference: Reference): FlowValue {
    return this.values[reference.index] ?? UNSET;
  }

  set(reference: Reference, value: FlowValue): void {
    this.setAt(reference.index, value);
  }

  /** Sets a reference, and forgets what was known of its parts. */
  assign(reference: Reference, value: FlowValue): void {
    if (this.valueOf(reference) !== value) {
      this.set(reference, value);
      this.writes?.push({ reference, edge: { value, control: this.control, facts: this.facts } });
    }
    if (reference.parts) for (const part of reference.parts.values()) this.assign(part, UNSET);
  }

  /** Forgets what is known of all attributes and items. */
  forgetParts(): void {
    for (const part of this.parts) if (this.valueOf(part) !== UNSET) this.set(part, UNSET);
  }

  gate(condition: GateCondition): void {
    if (this.control === DEAD) return;
    this.control = { id: ++this.controlCount, previous: this.control, scope: this.scope, ...condition };
  }

  /** Notes how a test came out. */
  learn(test: Fact["test"], isPositive: boolean, narrowings: readonly Narrowing[]): void {
    this.facts = { previous: this.facts, depth: (this.facts?.depth ?? 0) + 1, test, isPositive, narrowings };
  }

  newReference(): Reference {
    return { index: this.referenceCount++, parts: undefined };
  }

  nameReference(name: string, create: boolean): Reference | undefined {
    let scope = this.scope;
    while (scope.parent && !scope.symbols.has(name)) scope = scope.parent;
    return this.entry(scope.references, name, create);
  }

  referenceOf(node: ast.Expression, create: boolean): Reference | undefined {
    if (node.kind === "Name") return this.nameReference(node.id, create);
    if (node.kind === "Walrus") return this.nameReference(node.target.id, create);
    if (node.kind !== "Attribute" && node.kind !== "Subscript") return undefined;
    return this.partOf(this.referenceOf(node.value, create), node, create);
  }

  partOf(whole: Reference | undefined, node: ast.Attribute | ast.Subscript, create: boolean): Reference | undefined {
    if (!whole || (!whole.parts && !create)) return undefined;
    const variable = variableIndexOf(node);
    const index = variable && this.nameReference(variable.id, create);
    const key = variable ? index && `[$${index.index}` : partKey(node);
    if (key === undefined) return undefined;
    whole.parts ??= new Map();
    const known = whole.parts.get(key);
    const part = known ?? this.entry(whole.parts, key, create);
    if (!part || known) return part;
    this.parts.push(part);
    // Assigning `i` makes `x[i]` another item.
    if (index) index.parts = (index.parts ?? new Map()).set(`@${part.index}`, part);
    return part;
  }

  /** What an assignment sets. An item with a variable index is followed only once it has been tested. */
  targetReference(target: ast.Expression | ast.Identifier): Reference | undefined {
    if (target.kind === "Identifier") return this.nameReference(target.text, true);
    return this.referenceOf(target, !variableIndexOf(target));
  }

  /** Continues from wherever any of `states` does. They parted at `fork`. */
  merge(fork: Control, states: readonly FlowState[]): void {
    const live = this.inGroups(
      fork,
      states.filter((state) => state.control !== DEAD),
    );
    const first = live[0] ?? states[0];
    if (first) this.restore(first);
    else this.control = DEAD;
    if (!first || live.length < 2) return;

    const junction = ++this.junctionCount;
    let length = 0;
    for (const state of live) length = Math.max(length, state.values.length);
    for (let index = 0; index < length; index++) {
      const value = first.values[index] ?? UNSET;
      let agree = true;
      for (let i = 1; agree && i < live.length; i++) agree = ((live[i] as FlowState).values[index] ?? UNSET) === value;
      if (agree) continue;
      const edges = live.map(({ values, control, facts }) => ({ value: values[index] ?? UNSET, control, facts }));
      this.setAt(index, this.mergeOf(fork, edges, junction));
    }
    for (const state of live) this.facts = commonFacts(this.facts, state.facts);
    const previous = live.map((state) => state.control);
    this.control = previous.includes(fork) ? fork : { kind: "join", id: ++this.controlCount, previous };
  }

  /** Starts a loop that assigns `assigned`. Returns the function that adds a way back to its start. */
  openLoop(
    loop: ast.While | ast.For,
    assigned: Iterable<Reference>,
    names: ReadonlySet<Reference>,
  ): (state: FlowState) => void {
    const heads = new Map<Reference, Merge>();
    const open = (reference: Reference): void => {
      const value = this.valueOf(reference);
      // An attribute or item that enters with its declared type cannot get wider.
      if (!heads.has(reference) && (value !== UNSET || names.has(reference))) {
        const edges = [{ value, control: this.control, facts: this.facts }];
        const head: Merge = {
          kind: "merge",
          loop,
          junction: ++this.junctionCount,
          edges,
          fork: this.control,
          origin: undefined,
          scope: this.scope,
        };
        heads.set(reference, head);
        this.set(reference, head);
      }
      reference.parts?.forEach(open);
    };
    for (const reference of assigned) open(reference);
    return ({ control, facts, values }) => {
      if (control === DEAD) return;
      for (const [reference, head] of heads)
        head.edges.push({ value: values[reference.index] ?? UNSET, control, facts });
    };
  }

  /** Runs `bind`, and returns the state at any point where that code might have raised. */
  interruptible(bind: () => void): FlowState {
    const entry = this.save();
    const outerWrites = this.writes;
    const writes: Write[] = [];
    this.writes = writes;
    bind();
    this.writes = outerWrites;

    const edgesOf = new Map<Reference, Edge[]>();
    for (const write of writes) {
      outerWrites?.push(write);
      const edges = edgesOf.get(write.reference);
      const before = {
        value: entry.values[write.reference.index] ?? UNSET,
        control: entry.control,
        facts: entry.facts,
      };
      if (edges) edges.push(write.edge);
      else edgesOf.set(write.reference, [before, write.edge]);
    }
    const end = this.save();
    this.restore(entry);
    for (const [reference, edges] of edgesOf)
      this.set(reference, this.mergeOf(entry.control, edges, ++this.junctionCount));
    const interrupted = this.save();
    this.restore(end);
    return interrupted;
  }

  /** After a `finally` block that began at `entry`: what it did not assign is as the normal exit left it. */
  resumeAfterFinally(entry: FlowState, normalExit: FlowState): void {
    const end = this.save();
    for (let index = 0; index < this.referenceCount; index++) {
      const isUntouched = originOf(end.values[index] ?? UNSET) === originOf(entry.values[index] ?? UNSET);
      if (isUntouched) this.setAt(index, normalExit.values[index] ?? UNSET);
    }
    this.facts = normalExit.facts;
    if (normalExit.control === DEAD) this.control = DEAD;
    else this.gate({ kind: "also-reachable", other: normalExit.control });
  }

  /** Merges a long row of states a few at a time, so that what only one branch changed gets only a few edges. */
  private inGroups(fork: Control, states: readonly FlowState[]): readonly FlowState[] {
    if (states.length <= MERGE_WIDTH) return states;
    const groups: FlowState[] = [];
    for (let i = 0; i < states.length; i += MERGE_WIDTH) {
      this.merge(fork, states.slice(i, i + MERGE_WIDTH));
      groups.push(this.save());
    }
    return this.inGroups(fork, groups);
  }

  private mergeOf(fork: Control, edges: Edge[], junction: number): Merge {
    const origin = originOf((edges[0] as Edge).value);
    const isShared = edges.every((edge) => originOf(edge.value) === origin);
    return {
      kind: "merge",
      loop: undefined,
      junction,
      edges,
      fork,
      origin: isShared ? origin : undefined,
      scope: this.scope,
    };
  }

  private setAt(index: number, value: FlowValue): void {
    if (this.isShared) {
      this.values = this.values.slice();
      this.isShared = false;
    }
    while (this.values.length < index) this.values.push(undefined);
    this.values[index] = value;
  }

  private entry(table: Map<string, Reference>, key: string, create: boolean): Reference | undefined {
    let reference = table.get(key);
    if (!reference && create) {
      reference = this.newReference();
      table.set(key, reference);
    }
    return reference;
  }
}
