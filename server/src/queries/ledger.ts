import { type Basis, BasisGraph, NOTHING, withRoom } from "./basis-graph.ts";

/** Equal joins are shared through a table that forgets: a miss costs only a node. */
const JOIN_TABLE_SIZE = 1 << 17;

/** Collects what the running computations rest on, into a graph. It costs a query a few steps, and no object. */
export class Ledger {
  readonly graph = new BasisGraph();
  /** The module of the running query, whose own results it reads unsealed. */
  home: object | undefined = undefined;
  /** The notes of all running computations, oldest first. */
  private notes: Int32Array = new Int32Array(1024);
  private noteCount = 0;
  /** A node that has the current mark is among the notes of the innermost computation. */
  private marks: Int32Array = new Int32Array(1024);
  private mark = 1;
  private volatile: Int32Array = new Int32Array(1024);
  private readonly joins = new Int32Array(JOIN_TABLE_SIZE);

  /** Makes the running computation rest on `basis`. */
  note(basis: Basis): void {
    if (basis >= this.marks.length) this.makeRoom();
    if (this.marks[basis] === this.mark) return;
    this.marks[basis] = this.mark;
    if (this.noteCount === this.notes.length) this.notes = withRoom(this.notes, this.noteCount + 1);
    this.notes[this.noteCount++] = basis;
  }

  /** Starts a computation. Give the result to `close`; without that, its notes go to the one around it. */
  open(): number {
    this.mark++;
    return this.noteCount;
  }

  close(opened: number): Basis {
    const basis = this.noteCount > opened ? this.join(opened) : NOTHING;
    this.noteCount = opened;
    this.mark++;
    return basis;
  }

  /** Runs `compute`, and gives its result with what that rests on. */
  record<Value>(compute: () => Value): [Value, Basis] {
    const opened = this.open();
    const value = compute();
    return [value, this.close(opened)];
  }

  /** A volatile node is likely to change at any edit, and so is whatever joins it. */
  add(subject: string, label: string, parts: readonly Basis[], isVolatile = false): Basis {
    const node = this.graph.add(subject, label, parts);
    if (isVolatile) this.setVolatile(node);
    return node;
  }

  isVolatile(basis: Basis): boolean {
    return basis < this.volatile.length && this.volatile[basis] === 1;
  }

  private join(from: number): Basis {
    const { notes, marks, graph } = this;
    const mark = ++this.mark;
    let to = from;
    let hash = 0;
    let volatile = 0;
    for (let i = from; i < this.noteCount; i++) {
      const part = notes[i] as Basis;
      if (marks[part] === mark) continue;
      marks[part] = mark;
      notes[to++] = part;
      const mixed = Math.imul(part, 0x2c1b3c6d);
      hash = (hash + (mixed ^ (mixed >>> 15))) | 0;
      volatile |= this.volatile[part] as number;
    }
    if (to === from + 1) return notes[from] as Basis;
    const slot = hash & (JOIN_TABLE_SIZE - 1);
    const known = this.joins[slot] as Basis;
    let same = 0;
    if (graph.countOf(known) === to - from)
      while (same < to - from && marks[graph.partOf(known, same)] === mark) same++;
    if (same === to - from) return known;
    const node = graph.join(notes, from, to);
    if (volatile) this.setVolatile(node);
    this.joins[slot] = node;
    return node;
  }

  private setVolatile(node: Basis): void {
    if (node >= this.volatile.length) this.makeRoom();
    this.volatile[node] = 1;
  }

  private makeRoom(): void {
    this.marks = withRoom(this.marks, this.graph.size);
    this.volatile = withRoom(this.volatile, this.graph.size);
  }
}
