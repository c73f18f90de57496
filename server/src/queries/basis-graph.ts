/**
 * What results rest on, in a form that outlives the process. A node is a number, and holds as long as all its parts do.
 * One with a label stands for something that can be looked at again; one without only joins its parts.
 */
export type Basis = number;

/** The basis of what can never change. */
export const NOTHING: Basis = 0;
/** The basis that never holds. */
export const STALE: Basis = 1;

/** A graph as flat data, for a file or another thread. */
export interface PackedGraph {
  readonly subjectNames: readonly string[];
  /** For each node: its subject, where its label ends, and where its parts end. Each starts where the last ended. */
  readonly nodes: Int32Array;
  readonly labels: Uint8Array;
  readonly parts: Int32Array;
}

const FIRST_NODE = 2;
const [SUBJECT, LABEL_END, PARTS_END, WIDTH] = [0, 1, 2, 3];
/** The first byte of a label that is withdrawn. */
const WITHDRAWN = 0;
const MOST_BYTES_PER_UNIT = 3;

/** The same numbers, in an array that has at least this length. */
export function withRoom(array: Int32Array, length: number): Int32Array {
  if (length <= array.length) return array;
  const larger = new Int32Array(length * 2);
  larger.set(array);
  return larger;
}

/** It lies outside the heap, since a large project has millions of nodes. */
export class BasisGraph {
  size = FIRST_NODE;
  private readonly subjectNames: string[] = [""];
  private readonly subjectNumbers = new Map<string, number>([["", 0]]);
  private nodes: Int32Array = new Int32Array(1 << 14);
  private labels: Buffer = Buffer.allocUnsafeSlow(1 << 16);
  private labelBytes = 0;
  private parts: Int32Array = new Int32Array(1 << 14);
  private partCount = 0;

  subjectOf(node: Basis): string {
    return this.subjectNames[this.nodes[node * WIDTH + SUBJECT] as number] as string;
  }

  /** For each subject, its nodes whose labels start with this letter. */
  bySubject(initial: string): Map<string, Basis[]> {
    const lists = this.subjectNames.map((): Basis[] => []);
    for (let node = FIRST_NODE; node < this.size; node++) {
      const subject = this.nodes[node * WIDTH + SUBJECT] as number;
      if (subject !== 0 && this.initialOf(node) === initial) lists[subject]?.push(node);
    }
    return new Map(lists.map((list, subject) => [this.subjectNames[subject] as string, list]));
  }

  /** The first letter of a node's label, which is quicker to get than all of it. */
  initialOf(node: Basis): string {
    const start = this.startOf(node, LABEL_END);
    const code = start < this.endOf(node, LABEL_END) ? (this.labels[start] as number) : WITHDRAWN;
    return code === WITHDRAWN ? "" : String.fromCharCode(code);
  }

  labelOf(node: Basis): string {
    return (
      this.initialOf(node) && this.labels.toString("utf8", this.startOf(node, LABEL_END), this.endOf(node, LABEL_END))
    );
  }

  countOf(node: Basis): number {
    return this.endOf(node, PARTS_END) - this.startOf(node, PARTS_END);
  }

  partOf(node: Basis, index: number): Basis {
    return this.parts[this.startOf(node, PARTS_END) + index] as Basis;
  }

  partsOf(node: Basis): Basis[] {
    return [...this.parts.subarray(this.startOf(node, PARTS_END), this.endOf(node, PARTS_END))];
  }

  /** There must be at least one part, which may be `NOTHING`. */
  add(subject: string, label: string, parts: readonly Basis[]): Basis {
    this.makeRoom(1, label.length * MOST_BYTES_PER_UNIT, parts.length);
    this.labelBytes += this.labels.write(label, this.labelBytes);
    for (const part of parts) this.parts[this.partCount++] = part;
    return this.endNode(this.numberOf(subject));
  }

  join(parts: Int32Array, from: number, to: number): Basis {
    this.makeRoom(1, 0, to - from);
    for (let i = from; i < to; i++) this.parts[this.partCount++] = parts[i] as Basis;
    return this.endNode(0);
  }

  /** Makes a node rest on `basis` alone. */
  rebase(node: Basis, basis: Basis): void {
    this.parts.fill(basis, this.startOf(node, PARTS_END), this.endOf(node, PARTS_END));
  }

  /** Makes a node with a label a mere way to another. */
  redirect(node: Basis, target: Basis): void {
    this.labels[this.startOf(node, LABEL_END)] = WITHDRAWN;
    this.rebase(node, target);
  }

  /** Adds the nodes of another graph, and gives the new number of each. */
  absorb({ subjectNames, nodes, labels, parts }: PackedGraph): (node: Basis) => Basis {
    const { size, labelBytes, partCount } = this;
    const shift = size - FIRST_NODE;
    const moved = (node: Basis): Basis => (node < FIRST_NODE ? node : node + shift);
    const numbers = subjectNames.map((name) => this.numberOf(name));
    this.makeRoom(nodes.length / WIDTH, labels.length, parts.length);
    this.nodes.set(nodes, size * WIDTH);
    this.labels.set(labels, labelBytes);
    this.parts.set(parts, partCount);
    this.size += nodes.length / WIDTH;
    this.labelBytes += labels.length;
    this.partCount += parts.length;
    if (shift === 0) return moved;
    for (let node = size; node < this.size; node++) {
      this.nodes[node * WIDTH + SUBJECT] = numbers[this.nodes[node * WIDTH + SUBJECT] as number] as number;
      this.nodes[node * WIDTH + LABEL_END] = this.endOf(node, LABEL_END) + labelBytes;
      this.nodes[node * WIDTH + PARTS_END] = this.endOf(node, PARTS_END) + partCount;
    }
    for (let i = partCount; i < this.partCount; i++) this.parts[i] = moved(this.parts[i] as Basis);
    return moved;
  }

  /** It shares the graph's memory. */
  pack(): PackedGraph {
    return {
      subjectNames: this.subjectNames,
      nodes: this.nodes.subarray(FIRST_NODE * WIDTH, this.size * WIDTH),
      labels: this.labels.subarray(0, this.labelBytes),
      parts: this.parts.subarray(0, this.partCount),
    };
  }

  /** A function that copies a node into `target` with all that it rests on. Nodes that say the same become one. */
  copier(target: BasisGraph, isShared: (initial: string) => boolean): (node: Basis) => Basis {
    const copies = new Int32Array(this.size).fill(-1);
    const bySubject = this.subjectNames.map(() => new Map<string, Basis>());
    const copyAnew = (node: Basis): Basis => {
      const parts = [...new Set(this.partsOf(node).map(copy))];
      const label = this.labelOf(node);
      if (label === "" && parts.includes(STALE)) return STALE;
      if (label === "" && parts.length === 1) return parts[0] as Basis;
      const isOwn = label === "" || !isShared(this.initialOf(node));
      const namesakes = isOwn ? undefined : bySubject[this.nodes[node * WIDTH + SUBJECT] as number];
      const copied = namesakes?.get(label) ?? target.add(this.subjectOf(node), label, parts);
      namesakes?.set(label, copied);
      return copied;
    };
    const copy = (node: Basis): Basis => {
      if (node < FIRST_NODE) return node;
      if (copies[node] === -1) copies[node] = copyAnew(node);
      return copies[node] as Basis;
    };
    return copy;
  }

  private startOf(node: Basis, field: number): number {
    return node === NOTHING ? 0 : this.endOf(node - 1, field);
  }

  private endOf(node: Basis, field: number): number {
    return this.nodes[node * WIDTH + field] as number;
  }

  private endNode(subject: number): Basis {
    const at = this.size * WIDTH;
    this.nodes[at + SUBJECT] = subject;
    this.nodes[at + LABEL_END] = this.labelBytes;
    this.nodes[at + PARTS_END] = this.partCount;
    return this.size++;
  }

  private makeRoom(nodes: number, labelBytes: number, parts: number): void {
    this.nodes = withRoom(this.nodes, (this.size + nodes) * WIDTH);
    this.parts = withRoom(this.parts, this.partCount + parts);
    if (this.labelBytes + labelBytes <= this.labels.length) return;
    const larger = Buffer.allocUnsafeSlow(2 * (this.labelBytes + labelBytes));
    this.labels.copy(larger, 0, 0, this.labelBytes);
    this.labels = larger;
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
