/** The only module that talks to tree-sitter. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Language, Parser, type ParseState, type TreeCursor } from "web-tree-sitter";
import { MAX_EXPRESSION_DEPTH, MAX_SHAPE_LENGTH } from "../limits.ts";

/** A named node of the grammar. `first` and `last` count the words of the shape that was parsed. */
export interface GrammarNode {
  readonly type: string;
  readonly first: number;
  readonly last: number;
  readonly children: readonly GrammarNode[];
  /** The length of the longest path down. */
  readonly height: number;
}

export type GrammarResult = GrammarNode | "invalid" | "too-complex";

const MAX_CACHED_SHAPES = 10_000;
const MAX_CACHED_LENGTH = 400;
const NO_CHILDREN: readonly GrammarNode[] = [];

const results = new Map<string, GrammarResult>();
let loading: Promise<void> | undefined;
let language: Language | undefined;
let parser: Parser | undefined;
/** By numeric kind. Anonymous kinds have no entry. */
let namedTypes: readonly (string | undefined)[] = [];

export function loadGrammar(assetsDir: string): Promise<void> {
  loading ??= (async () => {
    await Parser.init({ wasmBinary: readFileSync(join(assetsDir, "web-tree-sitter.wasm")) });
    const python = await Language.load(readFileSync(join(assetsDir, "tree-sitter-python.wasm")));
    namedTypes = python.types.map((type, id) => (python.nodeTypeIsNamed(id) ? intern(type) : undefined));
    language = python;
  })();
  return loading;
}

/** Property keys are unique strings, which a `switch` compares by address. */
function intern(text: string): string {
  return Object.keys({ [text]: 0 })[0] as string;
}

/** Parses an expression given as words that each end in one space. */
export function parseShape(shape: string): GrammarResult {
  if (shape.length > MAX_SHAPE_LENGTH) return "too-complex";
  let result = results.get(shape);
  if (result === undefined) {
    if (!language) throw new Error("initializeParser() must finish before anything is parsed");
    try {
      parser ??= new Parser().setLanguage(language);
      result = runParser(parser, shape);
    } catch (error) {
      if (!(error instanceof RangeError || (error instanceof Error && error.name === "RuntimeError"))) throw error;
      // WebAssembly ran out of memory or stack in the middle of a parse, so this parser's state is unsound.
      parser = undefined;
      return "too-complex";
    }
    if (results.size >= MAX_CACHED_SHAPES) results.clear();
    if (shape.length <= MAX_CACHED_LENGTH) results.set(shape, result);
  }
  return result;
}

function runParser(parser: Parser, shape: string): GrammarResult {
  // After "return", the grammar need not also try to read the expression as the target of an assignment.
  const lead = shape.startsWith("yield ") ? "" : "return ";
  // The grammar's own error recovery is slow on long input, and we have no use for it.
  const options =
    shape.length > MAX_CACHED_LENGTH ? { progressCallback: (state: ParseState) => state.hasError } : undefined;
  const tree = parser.parse(`${lead}${shape}`, null, options);
  if (!tree) {
    parser.reset();
    return "invalid";
  }
  const cursor = tree.walk();
  try {
    if (tree.rootNode.hasError) return "invalid";
    const words = wordsByOffset(lead.length, shape);
    const module = readNode(cursor, "module", words, 0);
    if (!module) return "too-complex";
    const expression = module.children[0]?.children[0];
    return expression && expression.last === words.at(-1) ? expression : "invalid";
  } finally {
    cursor.delete();
    tree.delete();
  }
}

function wordsByOffset(leadLength: number, shape: string): Int32Array {
  const words = new Int32Array(leadLength + shape.length);
  for (let offset = 0, word = 0; offset < shape.length; offset++) {
    words[leadLength + offset] = word;
    if (shape.charCodeAt(offset) === 32) word++;
  }
  return words;
}

function readNode(cursor: TreeCursor, type: string, words: Int32Array, depth: number): GrammarNode | undefined {
  if (depth > MAX_EXPRESSION_DEPTH + 2) return undefined;
  const first = words[cursor.startIndex] ?? 0;
  if (type === "identifier") return { type, first, last: first, children: NO_CHILDREN, height: 1 };
  const last = words[cursor.endIndex - 1] ?? 0;
  const children: GrammarNode[] = [];
  let height = 0;
  if (cursor.gotoFirstChild()) {
    do {
      const childType = namedTypes[cursor.nodeTypeId];
      if (childType === undefined) continue;
      const child = readNode(cursor, childType, words, depth + 1);
      if (!child) return undefined;
      children.push(child);
      height = Math.max(height, child.height);
    } while (cursor.gotoNextSibling());
    cursor.gotoParent();
  }
  return { type, first, last, children, height: height + 1 };
}
