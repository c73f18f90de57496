/** Which of a project's files hold a word, without parsing any. It may name too many files, never too few. */
import { withoutRole, wordsInRoles } from "../../syntax/word-roles.ts";

/** A Bloom filter of a text's words. With a bit or two for each character, under one answer in 10,000 is a false yes. */
export type WordFilter = Uint8Array;

const PROBES = 3;

export class WordIndex {
  private paths: readonly string[] | undefined;
  /** The file that is being typed in. Searching its text is quicker than filtering it again after each key. */
  private edited: string | undefined;

  constructor(
    private readonly listFiles: () => readonly string[],
    private readonly textOf: (path: string) => string,
    private readonly filters: Map<string, WordFilter> = new Map(),
  ) {}

  filesWith(word: string): string[] {
    this.paths ??= this.listFiles();
    const isIn = mayHold(word);
    return this.paths.filter((path) =>
      path === this.edited ? normalized(this.textOf(path)).includes(withoutRole(word)) : isIn(this.filterOf(path)),
    );
  }

  fileChanged(path: string): void {
    this.filters.delete(path);
    this.edited = path;
  }

  filesCameOrWent(): void {
    this.paths = undefined;
  }

  private filterOf(path: string): WordFilter {
    let filter = this.filters.get(path);
    if (!filter) {
      filter = filterOfText(this.textOf(path));
      this.filters.set(path, filter);
    }
    return filter;
  }
}

/** Python reads names in this form. */
function normalized(text: string): string {
  return /[^\0-\x7f]/.test(text) ? text.normalize("NFKC") : text;
}

function extendHash(hash: number, code: number): number {
  return Math.imul(hash ^ code, 0x01000193);
}

function bitOf(filter: WordFilter, hash: number, probe: number): number {
  const mixed = Math.imul(hash ^ (hash >>> (13 + probe)), 0x9e3779b1 + 2 * probe);
  return (mixed >>> 4) % (filter.length * 8);
}

function isWordCode(code: number): boolean {
  const lower = code | 0x20;
  return (
    (lower >= 0x61 && lower <= 0x7a) ||
    (code >= 0x30 && code <= 0x39) ||
    code === 0x5f ||
    (code > 0x7f && code !== 0xfeff)
  );
}

export function filterOfText(written: string): WordFilter {
  const text = normalized(written);
  // The size moves in large steps, since another size gives other false yeses, which a cache takes for a change.
  const filter = new Uint8Array(64 + 2 ** (32 - Math.clz32(text.length >> 3)));
  for (let i = 0; i < text.length; i++) {
    if (!isWordCode(text.charCodeAt(i))) continue;
    let hash = 0;
    for (; i < text.length && isWordCode(text.charCodeAt(i)); i++) hash = extendHash(hash, text.charCodeAt(i));
    add(filter, hash);
  }
  for (const word of wordsInRoles(text)) add(filter, hashOfWord(word));
  return filter;
}

function add(filter: WordFilter, hash: number): void {
  for (let probe = 0; probe < PROBES; probe++) {
    const bit = bitOf(filter, hash, probe);
    filter[bit >> 3] = (filter[bit >> 3] as number) | (1 << (bit & 7));
  }
}

function hashOfWord(word: string): number {
  let hash = 0;
  for (let i = 0; i < word.length; i++) hash = extendHash(hash, word.charCodeAt(i));
  return hash;
}

export function mayHold(word: string): (filter: WordFilter) => boolean {
  const hash = hashOfWord(word);
  return (filter) => {
    for (let probe = 0; probe < PROBES; probe++) {
      const bit = bitOf(filter, hash, probe);
      if (!((filter[bit >> 3] as number) & (1 << (bit & 7)))) return false;
    }
    return true;
  };
}
