import type { Module, Span, Statement } from "../ast.ts";
import { docstringIn } from "../docstrings/docstring.ts";
import { STUB_KINDS } from "./decoder.ts";

/**
 * Stores a stub's tree for `decodeStub`: a table of strings as JSON, a line feed, then variable-length integers.
 * A node is its kind, its start, its length, and its other fields in the order in which the parser makes them.
 */
export function encodeStub(module: Module): Uint8Array {
  const strings = new Map<string, number>();
  const writer = new StubWriter(strings);
  writer.documentedBody(module.body);
  return Buffer.concat([Buffer.from(`${JSON.stringify([...strings.keys()])}\n`), Uint8Array.from(writer.bytes)]);
}

class StubWriter {
  readonly bytes: number[] = [];

  constructor(private readonly strings: Map<string, number>) {}

  documentedBody(body: readonly Statement[]): void {
    const docstring = docstringIn(body);
    this.span(docstring);
    this.value(docstring ? body.slice(1) : body);
  }

  private integer(value: number): void {
    let rest = value;
    for (; rest >= 128; rest >>>= 7) this.bytes.push((rest & 127) | 128);
    this.bytes.push(rest);
  }

  private span(span: Span = { start: 0, end: 0 }): void {
    this.integer(span.start);
    this.integer(span.end - span.start);
  }

  private value(value: unknown): void {
    if (typeof value === "string") {
      if (!this.strings.has(value)) this.strings.set(value, this.strings.size);
      this.integer(this.strings.get(value) as number);
    } else if (typeof value === "number" || typeof value === "bigint") {
      this.value(String(value));
    } else if (Array.isArray(value)) {
      this.integer(value.length);
      for (const item of value) this.value(item);
    } else if (typeof value === "object" && value !== null) {
      if ("kind" in value) this.node(value as Statement);
      else for (const field of Object.values(value)) this.value(field);
    } else {
      this.integer(value ? 1 : 0);
    }
  }

  private node(node: Statement): void {
    const code = (STUB_KINDS as readonly string[]).indexOf(node.kind);
    if (code < 0) throw new Error(`A stub's ${node.kind} node cannot be stored`);
    this.integer(code);
    this.span(node);
    for (const [key, field] of Object.entries(node).slice(3)) {
      if (key === "body" && node.kind === "FunctionDef") {
        this.span(node.body);
        this.span(docstringIn(node.body.statements));
      } else if (key === "body" && node.kind === "ClassDef") {
        const inner = new StubWriter(this.strings);
        inner.documentedBody(node.body);
        this.integer(inner.bytes.length);
        for (const byte of inner.bytes) this.bytes.push(byte);
      } else {
        this.value(field);
      }
    }
  }
}
