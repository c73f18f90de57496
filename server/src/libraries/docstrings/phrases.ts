/** Reads the ways in which people spell a type in a docstring. A text with anything left over is prose. */

export type Phrase =
  /** A name may have several words, as in "NumPy array". `...` is a name too. */
  | { readonly kind: "name"; readonly name: string; readonly args: readonly Phrase[] }
  | { readonly kind: "union" | "tuple" | "list"; readonly items: readonly Phrase[] }
  | { readonly kind: "literal"; readonly value: string | bigint };

const LONGEST_TEXT = 300;
const DEEPEST_NESTING = 12;
const MOST_WORDS = 3;

const TOKEN =
  /'[^']*'|"[^"]*"|\.\.\.|->|=>|\d-?[dD]\b|-?\d+(?!\w)|[\p{XID_Continue}]+(?:[.-][\p{XID_Continue}]+)*|\S/gu;
const WORD = /^(?:[\p{XID_Start}_]|\d-?[dD]$)/u;
const CONNECTIVES = new Set(["or", "of", "to", "and"]);
/** Words that say nothing of the type. */
const FILLER = /^(?:an?|optional|positive|(?:non-?)?negative|non-?empty|python|instances?|[\dn]-?d)$/i;
/** What may follow a type: ", optional", " (default: 3)", ", shape (n,)". */
const REMARK =
  /(?:\s*[,;(]\s*|\s+)(?:optional(?![[(\w]|\s+(?!default)\w)|required|present|default|deprecated|keyword[ -]only|(?:(?:of|with) )?shape\b).*$/i;

function withoutMarkup(text: string): string {
  return text
    .replace(/(?::\w+)+:`([^`]*)`/g, (_, target: string) => /<([^<>]*)>$/.exec(target)?.[1] ?? target)
    .replace(/\b[CLI]\{([^{}]*)\}/g, "$1")
    .replace(/[`\\*]|(?<![\w.\]])[~!]\.?|(?<![\w.\])])\.(?=\w)/g, "")
    .replace(/^\s*\([\w .,]*\)\s+(?=(?:nd)?array)/, "");
}

export function parsePhrase(text: string): Phrase | undefined {
  if (text.length > LONGEST_TEXT) return undefined;
  const plain = withoutMarkup(text)
    .replace(REMARK, "")
    .replace(/\s?[.,]$/, "");
  const reader = new PhraseReader(plain.match(TOKEN) ?? []);
  const phrase = reader.alternatives(true);
  return reader.isAtEnd ? phrase : undefined;
}

function unionOf(items: readonly Phrase[]): Phrase | undefined {
  return items.length > 1 ? { kind: "union", items } : items[0];
}

class PhraseReader {
  private position = 0;
  private depth = 0;

  constructor(private readonly tokens: readonly string[]) {}

  get isAtEnd(): boolean {
    return this.position >= this.tokens.length;
  }

  /** `a or b`, `a | b`, and outside brackets `a, b, or c`. */
  alternatives(isOutermost = false): Phrase | undefined {
    const items: Phrase[] = [];
    let [hasComma, hasOr] = [false, false];
    for (;;) {
      const item = this.single();
      if (!item) return undefined;
      items.push(item);
      const isComma = isOutermost && this.take(",");
      const isOr = this.take("or", "|", "/");
      if (!isComma && !isOr) break;
      hasComma ||= isComma;
      hasOr ||= isOr;
    }
    // "int, str" may as well be a pair.
    const last = items.at(-1);
    return hasComma && !hasOr && !(last?.kind === "name" && last.name === "None") ? undefined : unionOf(items);
  }

  private single(): Phrase | undefined {
    if (this.depth >= DEEPEST_NESTING) return undefined;
    this.depth++;
    const phrase = this.bracketed() ?? this.literal() ?? this.named();
    this.depth--;
    return phrase;
  }

  private bracketed(): Phrase | undefined {
    const closer = { "(": ")", "[": "]", "{": "}" }[this.peek() as "("];
    if (typeof closer !== "string") return undefined;
    this.position++;
    const items = this.itemsUntil(closer);
    if (!items) return this.fail();
    if (closer === "]") return { kind: "list", items };
    return closer === ")" && items.length !== 1 ? { kind: "tuple", items } : (unionOf(items) ?? this.fail());
  }

  private literal(): Phrase | undefined {
    const value = literalValueOf(this.peek());
    if (value === undefined) return undefined;
    this.position++;
    return { kind: "literal", value };
  }

  private named(): Phrase | undefined {
    if (this.take("...")) return { kind: "name", name: "...", args: [] };
    const words: string[] = [];
    while (WORD.test(this.peek()) && !CONNECTIVES.has(this.peek())) words.push(this.tokens[this.position++] as string);
    const telling = words.length > 1 ? words.filter((word) => !FILLER.test(word)) : words;
    if (telling.length === 0 || telling.length > MOST_WORDS) return undefined;
    const name = telling.join(" ");
    if (/^(?:instance|one)$/i.test(name) && this.take("of")) return this.single();
    const args = this.argumentsOf(name);
    return args && { kind: "name", name, args };
  }

  private argumentsOf(name: string): readonly Phrase[] | undefined {
    if (this.take("[")) return this.itemsUntil("]");
    if (this.take("(")) return this.itemsUntil(")");
    return this.take("of") ? this.contents(name) : [];
  }

  /** What follows "of". "tuple of int" has any length, and "tuple of (int, str)" two items. */
  private contents(container: string): readonly Phrase[] | undefined {
    if (/dict|map/i.test(container) && this.take("{")) return this.itemsUntil("}");
    const first = this.single();
    if (!first) return undefined;
    if (this.take("to", "->", "=>", ":")) {
      const second = this.single();
      return second && [first, second];
    }
    if (first.kind === "tuple" && /tuple|dict|map/i.test(container)) return first.items;
    return /^tuples?$/i.test(container) ? [first, { kind: "name", name: "...", args: [] }] : [first];
  }

  private itemsUntil(closer: string): Phrase[] | undefined {
    const items: Phrase[] = [];
    while (!this.take(closer)) {
      const item = this.alternatives();
      if (!item || !(this.take(",", ":", "->") || this.peek() === closer)) return undefined;
      items.push(item);
    }
    return items;
  }

  private peek(): string {
    return this.tokens[this.position] ?? "";
  }

  private take(...options: string[]): boolean {
    const isThere = options.includes(this.peek());
    if (isThere) this.position++;
    return isThere;
  }

  /** Leaves nothing for another reading to go on with. */
  private fail(): undefined {
    this.position = this.tokens.length;
    return undefined;
  }
}

function literalValueOf(token: string): string | bigint | undefined {
  if (/^(['"]).*\1$/.test(token)) return token.slice(1, -1);
  return /^-?\d+$/.test(token) ? BigInt(token) : undefined;
}
