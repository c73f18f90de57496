/** Hashes of the analysis's values that come out the same in every process. They know no query and no kind of type. */
import { LIBRARIES } from "../../libraries/index.ts";
import { withRoom } from "../../queries/basis-graph.ts";
import { Definition } from "../../types/definition.ts";
import { Hasher } from "./hash.ts";

enum Tag {
  Undefined = 1,
  True,
  False,
  Number,
  BigInt,
  Text,
  List,
  Map,
  Set,
  Record,
  Interned,
  Library,
}

/** The fields of types and definitions that are one process's own, or follow from the others. */
const BOOKKEEPING: ReadonlySet<string> = new Set([
  "id",
  "memos",
  "composites",
  "children",
  "fullName",
  "depth",
  "size",
]);

/** Far more than a type has. It ends the walk of a value that holds itself. */
const MAX_DEPTH = 400;

export class Fingerprints {
  /** Two words for each type and definition, by its id. */
  private known: Int32Array = new Int32Array(1 << 16);
  private readonly fieldHashes = new Map<string, number>();

  /** Adds a value to a hash. Gives false for one that holds syntax or code, whose meaning no hash can tell. */
  add(hasher: Hasher, value: unknown, depth = 0): boolean {
    switch (typeof value) {
      case "undefined":
        hasher.word(Tag.Undefined);
        return true;
      case "boolean":
        hasher.word(value ? Tag.True : Tag.False);
        return true;
      case "number":
        if (value === (value | 0)) hasher.word(Tag.Number).word(value);
        else hasher.word(Tag.BigInt).text(`${value}.`);
        return true;
      case "bigint":
        hasher.word(Tag.BigInt).text(value.toString(16));
        return true;
      case "string":
        hasher.word(Tag.Text).text(value);
        return true;
      case "object":
        return value !== null && depth < MAX_DEPTH && this.addObject(hasher, value, depth + 1);
      default:
        return false;
    }
  }

  private addObject(hasher: Hasher, value: object, depth: number): boolean {
    if (Array.isArray(value)) return this.addAll(hasher.word(Tag.List).word(value.length), value, depth);
    if ("memos" in value && "id" in value) return this.addInterned(hasher, value as { id: number }, depth);
    if (value instanceof Map) return this.addAll(hasher.word(Tag.Map).word(value.size), value, depth);
    if (value instanceof Set) return this.addAll(hasher.word(Tag.Set).word(value.size), value, depth);
    if ("start" in value || Object.getPrototypeOf(value) !== Object.prototype) return false;
    const library = "packages" in value ? (LIBRARIES as readonly object[]).indexOf(value) : -1;
    if (library >= 0) hasher.word(Tag.Library).word(library);
    return library >= 0 || this.addFields(hasher, value, Object.keys(value), depth);
  }

  private addAll(hasher: Hasher, values: Iterable<unknown>, depth: number): boolean {
    for (const value of values) if (!this.add(hasher, value, depth)) return false;
    return true;
  }

  private addFields(hasher: Hasher, value: object, names: readonly string[], depth: number): boolean {
    hasher.word(Tag.Record).word(names.length);
    for (const name of names) {
      if (!this.add(hasher.word(this.hashOfField(name)), (value as Record<string, unknown>)[name], depth)) return false;
    }
    return true;
  }

  private hashOfField(name: string): number {
    let hash = this.fieldHashes.get(name);
    if (hash === undefined) {
      hash = new Hasher().text(name).high;
      this.fieldHashes.set(name, hash);
    }
    return hash;
  }

  private addInterned(hasher: Hasher, value: { id: number }, depth: number): boolean {
    const at = 2 * Math.abs(value.id);
    this.known = withRoom(this.known, at + 2);
    if (this.known[at] === 0 && this.known[at + 1] === 0) {
      const own = new Hasher();
      if (!this.addOwnFields(own, value, depth)) return false;
      this.known[at] = own.high;
      this.known[at + 1] = own.low;
    }
    hasher
      .word(Tag.Interned)
      .word(this.known[at] as number)
      .word(this.known[at + 1] as number);
    return true;
  }

  private addOwnFields(hasher: Hasher, value: { id: number }, depth: number): boolean {
    if (value instanceof Definition && value.constructor === Definition) {
      const { kind, name, ordinal, parent, file } = value;
      return this.add(hasher.text(kind).text(name).word(ordinal), parent ?? file, depth);
    }
    const names = Object.keys(value).filter((name) => !BOOKKEEPING.has(name));
    // Constants such as Any may differ in nothing but their identity, which is the same in every process.
    const isPlain = (name: string): boolean => typeof (value as Record<string, unknown>)[name] !== "object";
    if (value.id < 0 && names.every(isPlain)) hasher.word(value.id);
    return this.addFields(hasher, value, names, depth);
  }
}
