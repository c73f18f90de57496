/** The format of the cache: a row of sections, each with its length and a checksum that names the build that wrote it. */
import { closeSync, fstatSync, lstatSync, openSync, readSync } from "node:fs";
import type { Basis, PackedGraph } from "../../queries/basis-graph.ts";
import { Hasher } from "./hash.ts";
import type { JournalData } from "./journal.ts";

export interface FileEntry<Result> {
  readonly result: Result;
  readonly node: Basis;
  /** Whether it is known to hold for what the journal says, so that nothing need be asked while that holds. */
  readonly isFresh: boolean;
}

/** All that a run with nothing to do reads. */
export interface Summary<Result> {
  /** The flags, the current folder and the user. */
  readonly setting: string;
  readonly journal: JournalData;
  readonly lists: readonly (readonly [string, readonly string[]])[];
  readonly files: readonly (readonly [string, FileEntry<Result>])[];
  /** How many nodes the graph had when it was last rid of those that nothing rests on. */
  readonly tidySize: number;
}

export interface Details {
  readonly graph: PackedGraph;
  readonly wordFilters: readonly (readonly [string, Uint8Array])[];
}

const HEAD_WORDS = 3;
const WORD = 4;

/** An open cache. It stays the same whatever other runs write, since they replace the file. */
export class CacheFile<Result> {
  private position = 0;

  private constructor(
    private readonly descriptor: number,
    private readonly build: string,
  ) {}

  static open<Result>(path: string, build: string): CacheFile<Result> | undefined {
    return unlessDamaged(() =>
      lstatSync(path).isFile() ? new CacheFile<Result>(openSync(path, "r"), build) : undefined,
    );
  }

  /** Call first. */
  readSummary(): Summary<Result> | undefined {
    return unlessDamaged(() => JSON.parse(this.readSection().toString()));
  }

  readDetails(): Details | undefined {
    return unlessDamaged(() => {
      const [subjectNames, lengths]: [string[], [string, number][]] = JSON.parse(this.readSection().toString());
      const [labels, nodes, parts] = [this.readSection(), this.readWords(), this.readWords()];
      const filters = this.readSection();
      let end = 0;
      const wordFilters = lengths.map(([path, length]) => {
        end += length;
        return [path, filters.subarray(end - length, end)] as const;
      });
      return { graph: { subjectNames, labels, nodes, parts }, wordFilters };
    });
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private readWords(): Int32Array {
    const { buffer, length } = this.readSection();
    return new Int32Array(buffer, 0, length / WORD);
  }

  private readSection(): Buffer {
    const [length = 0, high, low] = new Int32Array(this.read(HEAD_WORDS * WORD).buffer);
    const bytes = this.read(length);
    const sum = checksum(this.build, bytes);
    if (sum.high !== high || sum.low !== low) throw new Error("The checksum is wrong");
    return bytes;
  }

  private read(length: number): Buffer {
    if (length < 0 || this.position + length > fstatSync(this.descriptor).size) throw new Error("The file is cut off");
    const bytes = Buffer.allocUnsafeSlow(length);
    readSync(this.descriptor, bytes, 0, length, this.position);
    this.position += length;
    return bytes;
  }
}

export function encodeCache<Result>(
  build: string,
  summary: Summary<Result>,
  { graph, wordFilters }: Details,
): Uint8Array[] {
  const bytesOf = (words: Int32Array): Uint8Array => new Uint8Array(words.buffer, words.byteOffset, words.byteLength);
  const sections = [
    Buffer.from(JSON.stringify(summary)),
    Buffer.from(JSON.stringify([graph.subjectNames, wordFilters.map(([path, filter]) => [path, filter.length])])),
    graph.labels,
    ...[graph.nodes, graph.parts].map(bytesOf),
    Buffer.concat(wordFilters.map(([, filter]) => filter)),
  ];
  return sections.flatMap((bytes) => {
    const { high, low } = checksum(build, bytes);
    return [bytesOf(Int32Array.of(bytes.length, high, low)), bytes];
  });
}

function checksum(build: string, bytes: Uint8Array): Hasher {
  return new Hasher().text(build).bytes(bytes);
}

function unlessDamaged<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
