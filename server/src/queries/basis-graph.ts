/**
 * What results rest on, in a form that outlives the process. A node is a number, and holds as long as all its parts do.
 * One with a label stands for something that can be looked at again; one without only joins its parts.
 */
export type Basis = number;

/** The basis of what can never change. */
export const NOTHING: Basis = 0;
/** The basis that never holds. */
export const STALE: Basis = 1;

/** A graph as flat data, for a file or another thread. The parts of each node follow those of the one before. */
export interface PackedGraph {
  readonly subjectNames: readonly string[];
  /** Joined by line breaks, which no label holds. */
  readonly labels: string;
  readonly subjects: Int32Array;
  readonly counts: Int32Array;
  readonly parts: Int32Array;
}

const FIRST_NODE = 2;

/** The same numbers, in an array that has at least this length. */
export function withRoom(array: Int32Array, length: number): Int32Array {
  if (length <= array.length) return array;
  const larger = new Int32Array(Math.max(length, array.length * 2));
  larger.set(array);
  return larger;
}

export class BasisGraph {
  readonly labels: string[] = ["", ""];
  private readonly subjectNames: string[] = [""];
  private readonly subjectNumbers = new Map<string, number>([["", 0]]);
  private subjects: Int32Array = new Int32Array(1024);
  private starts: Int32Array = new Int32Array(1024);
  private counts: Int32Array = new Int32Array(1024);
  private parts: Int32Array = new Int32Array(4096);
  private partCount = 0;

  get size(): number {
    return this.labels.length;
  }

  subjectOf(node: Basis): string {
    return this.subjectNames[this.subjects[node] as number] as string;
  }

  countOf(node: Basis): number {
    return this.counts[node] as number;
  }

  partOf(node: Basis, index: number): Basis {
    return this.parts[(this.starts[node] as number) + index] as Basis;
  }

  partsOf(node: Basis): Basis[] {
    const start = this.starts[node] as number;
    return [...this.parts.subarray(start, start + this.countOf(node))];
  }

  add(subject: string, label: string, parts: ArrayLike<Basis>, from = 0, to = parts.length): Basis {
    const node = this.labels.push(label) - 1;
    if (node >= this.counts.length) this.makeRoom();
    if (subject !== "") this.subjects[node] = this.numberOf(subject);
    this.setParts(node, parts, from, to);
    return node;
  }

  /** Makes a node a mere way to another. */
  redirect(node: Basis, target: Basis): void {
    this.labels[node] = "";
    this.setParts(node, [target]);
  }

  /** Adds the nodes of another graph, and gives the new number of each. */
  absorb(packed: PackedGraph): (node: Basis) => Basis {
    const first = this.size;
    const shift = first - FIRST_NODE;
    const moved = (node: Basis): Basis => (node < FIRST_NODE ? node : node + shift);
    const numbers = packed.subjectNames.map((name) => this.numberOf(name));
    if (packed.counts.length > 0) for (const label of packed.labels.split("\n")) this.labels.push(label);
    this.makeRoom();
    this.counts.set(packed.counts, first);
    for (let i = 0, start = this.partCount; i < packed.counts.length; start += packed.counts[i++] as number) {
      this.starts[first + i] = start;
      this.subjects[first + i] = numbers[packed.subjects[i] as number] as number;
    }
    this.parts = withRoom(this.parts, this.partCount + packed.parts.length);
    this.parts.set(shift === 0 ? packed.parts : packed.parts.map(moved), this.partCount);
    this.partCount += packed.parts.length;
    return moved;
  }

  pack(): PackedGraph {
    const { size, starts, counts } = this;
    const parts = new Int32Array(this.partCount);
    let length = 0;
    for (let node = FIRST_NODE; node < size; node++) {
      const start = starts[node] as number;
      for (let i = start, end = start + (counts[node] as number); i < end; i++)
        parts[length++] = this.parts[i] as Basis;
    }
    return {
      subjectNames: this.subjectNames,
      labels: this.labels.slice(FIRST_NODE).join("\n"),
      subjects: this.subjects.slice(FIRST_NODE, size),
      counts: counts.slice(FIRST_NODE, size),
      parts: parts.subarray(0, length),
    };
  }

  /** A function that copies a node into `target` with all that it rests on. Nodes that say the same become one. */
  copier(target: BasisGraph, isShared: (label: string) => boolean): (node: Basis) => Basis {
    const copies = new Int32Array(this.size).fill(-1);
    const byLabel = new Map<string, Basis>();
    const copyAnew = (node: Basis): Basis => {
      const parts = [...new Set(this.partsOf(node).map(copy))];
      const label = this.labels[node] as string;
      if (label === "" && parts.includes(STALE)) return STALE;
      if (label === "") return parts.length > 1 ? target.add("", "", parts) : (parts[0] ?? NOTHING);
      const subject = this.subjectOf(node);
      if (!isShared(label)) return target.add(subject, label, parts);
      const key = `${this.subjects[node]} ${label}`;
      const shared = byLabel.get(key) ?? target.add(subject, label, parts);
      byLabel.set(key, shared);
      return shared;
    };
    const copy = (node: Basis): Basis => {
      if (node < FIRST_NODE) return node;
      if (copies[node] === -1) copies[node] = copyAnew(node);
      return copies[node] as Basis;
    };
    return copy;
  }

  setParts(node: Basis, parts: ArrayLike<Basis>, from = 0, to = parts.length): void {
    this.parts = withRoom(this.parts, this.partCount + to - from);
    this.starts[node] = this.partCount;
    this.counts[node] = to - from;
    for (let i = from; i < to; i++) this.parts[this.partCount++] = parts[i] as Basis;
  }

  private makeRoom(): void {
    this.subjects = withRoom(this.subjects, this.size);
    this.starts = withRoom(this.starts, this.size);
    this.counts = withRoom(this.counts, this.size);
  }

  private numberOf(subject: string): number {
    let number = this.subjectNumbers.get(subject);
    if (number === undefined) {
      number = this.subjectNames.push(subject) - 1;
      this.subjectNumbers.set(subject, number);
    }
    return number;
  }
}
