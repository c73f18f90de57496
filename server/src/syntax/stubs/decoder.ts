import type {
  Argument,
  ClassDef,
  Expression,
  FunctionBody,
  Identifier,
  Module,
  Node,
  NumberLiteral,
  Statement,
  TypeParameter,
} from "../ast.ts";
import { parseExpression } from "../quoted.ts";

/** The nodes that a stub may hold, by their stored code. Code 0 is a node that is absent. */
// biome-ignore format: a table
export const STUB_KINDS = [
  "absent", "Name", "Identifier", "Parameter", "Subscript", "Constant", "Binary", "Attribute", "Tuple", "FunctionDef",
  "AnnotatedAssign", "String", "Number", "Argument", "ImportedName", "ClassDef", "Assign", "Call", "List", "If",
  "IfBranch", "Comparison", "ImportFrom", "Import", "ImportedModule", "Unary", "Logical", "AugmentedAssign",
  "ExpressionStatement", "Pass", "Starred", "Slice", "Set", "Dict", "Delete", "TypeAlias", "TypeParameter",
] as const;

/** Rebuilds what `encodeStub` stored. Class bodies are decoded, and docstrings read from the text, on first use. */
export function decodeStub(data: Buffer, textLength: number, readText: () => string): Module {
  const tableEnd = data.indexOf(10);
  const strings = JSON.parse(data.toString("utf8", 0, tableEnd)) as string[];
  const stub: StoredStub = { data, strings, readText };
  const reader = new StubReader(stub, tableEnd + 1);
  const docstringStart = reader.integer();
  const docstringLength = reader.integer();
  return {
    kind: "Module",
    start: 0,
    end: textLength,
    body: reader.nodes(),
    get docstring(): string | undefined {
      return readDocstring(stub, docstringStart, docstringLength);
    },
  };
}

interface StoredStub {
  readonly data: Uint8Array;
  readonly strings: readonly string[];
  readonly readText: () => string;
}

function readDocstring(stub: StoredStub, start: number, length: number): string | undefined {
  const literal = length > 0 ? parseExpression(stub.readText().slice(start, start + length)) : undefined;
  return literal?.kind === "String" ? literal.value : undefined;
}

const NOTHING: never[] = [];

class StoredFunctionBody implements FunctionBody {
  readonly statements = NOTHING;
  readonly #stub: StoredStub;
  readonly #docstringStart: number;
  readonly #docstringLength: number;
  start: number;
  end: number;

  constructor(stub: StoredStub, reader: StubReader) {
    this.#stub = stub;
    this.start = reader.integer();
    this.end = this.start + reader.integer();
    this.#docstringStart = reader.integer();
    this.#docstringLength = reader.integer();
  }

  get docstring(): string | undefined {
    return readDocstring(this.#stub, this.#docstringStart, this.#docstringLength);
  }
}

class StoredClass implements ClassDef {
  readonly kind = "ClassDef";
  readonly name: Identifier;
  readonly decorators: readonly Expression[];
  readonly typeParameters: readonly TypeParameter[];
  readonly args: readonly Argument[];
  readonly #stub: StoredStub;
  readonly #bodyOffset: number;
  #body: readonly Statement[] | undefined;

  constructor(
    public start: number,
    public end: number,
    stub: StoredStub,
    reader: StubReader,
  ) {
    this.name = reader.node();
    this.decorators = reader.nodes();
    this.typeParameters = reader.nodes();
    this.args = reader.nodes();
    this.#stub = stub;
    const size = reader.integer();
    this.#bodyOffset = reader.offset;
    reader.offset += size;
  }

  get body(): readonly Statement[] {
    if (!this.#body) {
      const reader = new StubReader(this.#stub, this.#bodyOffset);
      reader.integer();
      reader.integer();
      this.#body = reader.nodes();
    }
    return this.#body;
  }

  get docstring(): string | undefined {
    const reader = new StubReader(this.#stub, this.#bodyOffset);
    return readDocstring(this.#stub, reader.integer(), reader.integer());
  }
}

/** Each object literal here lists its fields as the parser's does, so that V8 gives both one shape. */
class StubReader {
  private readonly data: Uint8Array;

  constructor(
    private readonly stub: StoredStub,
    public offset: number,
  ) {
    this.data = stub.data;
  }

  integer(): number {
    let value = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = this.data[this.offset++] as number;
      value |= (byte & 127) << shift;
      if (byte < 128) return value;
    }
  }

  private flag(): boolean {
    return this.data[this.offset++] === 1;
  }

  private text<T extends string>(): T {
    return this.stub.strings[this.integer()] as T;
  }

  private list<T>(read: () => T): T[] {
    return Array.from({ length: this.integer() }, read);
  }

  nodes<T extends Node>(): T[] {
    const length = this.integer();
    if (length === 0) return NOTHING;
    const nodes: T[] = [];
    while (nodes.length < length) nodes.push(this.node());
    return nodes;
  }

  node<T extends Node | undefined>(): T {
    const kind = STUB_KINDS[this.data[this.offset++] as number];
    if (kind === "absent" || kind === undefined) return undefined as T;
    const start = this.integer();
    return this.fields(kind, start, start + this.integer()) as T;
  }

  // biome-ignore format: one line for each kind
  private fields(kind: Exclude<(typeof STUB_KINDS)[number], "absent">, start: number, end: number): Node {
    switch (kind) {
      case "Name": return { kind, start, end, id: this.text() };
      case "Identifier": return { kind, start, end, text: this.text() };
      case "Parameter": return { kind, start, end, name: this.node(), category: this.text(), annotation: this.node(),
        annotationIsComment: this.flag(), defaultValue: this.node() };
      case "Subscript": return { kind, start, end, value: this.node(), index: this.node() };
      case "Constant": return { kind, start, end, value: this.text() };
      case "Binary": return { kind, start, end, left: this.node(), operator: this.text(), right: this.node() };
      case "Attribute": return { kind, start, end, value: this.node(), name: this.node() };
      case "Tuple": return { kind, start, end, elements: this.nodes(), isParenthesized: this.flag() };
      case "FunctionDef": return { kind, start, end, name: this.node(), isAsync: this.flag(), decorators: this.nodes(),
        typeParameters: this.nodes(), parameters: this.nodes(), returns: this.node(), returnsIsComment: this.flag(),
        body: new StoredFunctionBody(this.stub, this) };
      case "AnnotatedAssign": return { kind, start, end, target: this.node(), annotation: this.node(),
        value: this.node() };
      case "String": return { kind, start, end, value: this.text(), isBytes: this.flag(), isRaw: this.flag(),
        isConcatenated: this.flag(), openingLength: Number(this.text()) };
      case "Number": return this.number(start, end);
      case "Argument": return { kind, start, end, name: this.node(), star: this.text(), value: this.node() };
      case "ImportedName": return { kind, start, end, name: this.node(), alias: this.node() };
      case "ClassDef": return new StoredClass(start, end, this.stub, this);
      case "Assign": return { kind, start, end, targets: this.nodes(), value: this.node(), typeComment: this.node() };
      case "Call": return { kind, start, end, callee: this.node(), args: this.nodes() };
      case "List": case "Set": return { kind, start, end, elements: this.nodes() };
      case "If": return { kind, start, end, branches: this.nodes(), orElse: this.nodes() };
      case "IfBranch": return { kind, start, end, test: this.node(), body: this.nodes() };
      case "Comparison": return { kind, start, end, left: this.node(),
        links: this.list(() => ({ operator: this.text(), right: this.node() })) };
      case "ImportFrom": return { kind, start, end, level: Number(this.text()), path: this.nodes(),
        names: this.nodes(), isWildcard: this.flag() };
      case "Import": return { kind, start, end, modules: this.nodes() };
      case "ImportedModule": return { kind, start, end, path: this.nodes(), alias: this.node() };
      case "Unary": return { kind, start, end, operator: this.text(), operand: this.node() };
      case "Logical": return { kind, start, end, operator: this.text(), operands: this.nodes() };
      case "AugmentedAssign": return { kind, start, end, target: this.node(), operator: this.text(),
        value: this.node() };
      case "ExpressionStatement": return { kind, start, end, value: this.node() };
      case "Starred": return { kind, start, end, value: this.node() };
      case "Pass": return { kind, start, end };
      case "Slice": return { kind, start, end, lower: this.node(), upper: this.node(), step: this.node() };
      case "Dict": return { kind, start, end, entries: this.list(() => ({ key: this.node(), value: this.node() })) };
      case "Delete": return { kind, start, end, targets: this.nodes() };
      case "TypeAlias": return { kind, start, end, name: this.node(), typeParameters: this.nodes(), value: this.node() };
      case "TypeParameter": return { kind, start, end, name: this.node(), star: this.text(), bound: this.node(),
        defaultValue: this.node() };
    }
  }

  private number(start: number, end: number): NumberLiteral {
    const form = this.text<NumberLiteral["form"]>();
    const digits = this.text();
    const value = form === "int" && !Number.isSafeInteger(Number(digits)) ? BigInt(digits) : Number(digits);
    return { kind: "Number", start, end, form, value };
  }
}
