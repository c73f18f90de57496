import type { Expression, NumberLiteral, Span } from "../ast.ts";
import type { ProblemLog } from "../problem-log.ts";
import { Allow, type Line } from "../tokens/logical-line.ts";
import type { StringPart, Token } from "../tokens/token.ts";

/** Lowers a token that is an expression by itself. */
export function lowerAtom(line: Line, index: number): Expression {
  const token = line.at(index);
  const { start, end, kind } = token;
  switch (kind) {
    case "name":
      return { kind: "Name", start, end, id: token.text };
    case "string":
      return lowerString(line, token);
    case "number":
      return lowerNumber(token, line.log);
    case "None":
    case "True":
    case "False":
    case "...":
      return { kind: "Constant", start, end, value: kind };
    default:
      line.expected("an expression", index);
      return { kind: "Invalid", start, end, parts: [] };
  }
}

const INTEGER = /^(?:[1-9]\d*|0+|0x[\da-f]+|0o[0-7]+|0b[01]+)$/i;
const SMALL_INTEGER = /^(?:0|[1-9]\d{0,14})$/;
const FLOAT = /^(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const STRAY_UNDERSCORE = /(?<!\d|^0[ob])_|_(?!\d)/i;
/** CPython's own limit, which keeps the conversion from taking quadratic time. */
const MAX_DECIMAL_DIGITS = 4300;

function lowerNumber(token: Token, log: ProblemLog): NumberLiteral {
  const { start, end, text } = token;
  if (SMALL_INTEGER.test(text)) return { kind: "Number", start, end, form: "int", value: Number(text) };
  let digits = text;
  if (text.includes("_") && !(/^0x/i.test(text) ? /__|_$/ : STRAY_UNDERSCORE).test(text)) {
    digits = text.replaceAll("_", "");
  }
  if (INTEGER.test(digits) && (digits.length <= MAX_DECIMAL_DIGITS || digits.startsWith("0"))) {
    const value = Number(digits);
    return { kind: "Number", start, end, form: "int", value: Number.isSafeInteger(value) ? value : BigInt(digits) };
  }
  if (/j$/i.test(digits) && FLOAT.test(digits.slice(0, -1))) {
    return { kind: "Number", start, end, form: "complex", value: Number(digits.slice(0, -1)) };
  }
  if (FLOAT.test(digits) && /\D/.test(digits))
    return { kind: "Number", start, end, form: "float", value: Number(digits) };
  log.error(token, describeInvalidNumber(digits));
  return { kind: "Number", start, end, form: "int", value: 0 };
}

function describeInvalidNumber(text: string): string {
  if (text.length > MAX_DECIMAL_DIGITS) return `A decimal number cannot have more than ${MAX_DECIMAL_DIGITS} digits`;
  if (/^0[0-7]+$/.test(text)) return `"${text}" is a Python 2 octal number: write 0o${text.slice(1)}`;
  if (/^0\d+$/.test(text)) return "A decimal integer cannot start with 0";
  if (/^(?:\d+|0x[\da-f]+)l$/i.test(text))
    return `The suffix of "${text}" is Python 2 syntax: write ${text.slice(0, -1)}`;
  return `"${text}" is not a valid number, and a name cannot start with a digit`;
}

function lowerString(line: Line, token: Token): Expression {
  const { start, end } = token;
  const parts = token.parts as readonly StringPart[];
  const first = parts[0] as StringPart;
  const isBytes = first.prefix.includes("b");
  const isTemplate = first.prefix.includes("t");
  let isInterpolated = false;
  let value = "";
  for (const part of parts) {
    const { prefix } = part;
    if (prefix === "ur") line.log.error(part, 'The prefix "ur" is Python 2 syntax: write "r"');
    if (prefix.includes("b") !== isBytes) line.log.error(token, "Bytes and strings cannot be joined into one literal");
    if (prefix.includes("t") !== isTemplate) line.log.error(token, "A t-string can be joined only to other t-strings");
    isInterpolated ||= prefix.includes("f") || prefix.includes("t");
    value += decodePart(line, part);
  }
  if (isTemplate) line.log.since(314, token, "A t-string");
  if (isInterpolated) {
    line.depth++;
    const values = parts.flatMap((part) => part.fields.map((field) => lowerField(line.withTokens(field))));
    line.depth--;
    return { kind: "Interpolated", start, end, isTemplate, values };
  }
  const isRaw = first.prefix.includes("r");
  const openingLength = first.contentStart - start;
  return { kind: "String", start, end, value, isBytes, isRaw, isConcatenated: parts.length > 1, openingLength };
}

function lowerField(field: Line): Expression {
  return field.expression(0, field.length, Allow.Assigned);
}

const ESCAPE = /\r\n?|\\(?:\r\n|[0-7]{1,3}|x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|N\{[\w -]+\}|.)/gs;
// biome-ignore format: a table
const SIMPLE_ESCAPES: Readonly<Record<string, string>> = {
  "\n": "", "\r": "", "\\": "\\", "'": "'", '"': '"', a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v",
};

function decodePart(line: Line, part: StringPart): string {
  const content = line.text.slice(part.contentStart, part.contentEnd);
  const isBytes = part.prefix.includes("b");
  if (isBytes && /[\x80-\uffff]/.test(content)) {
    line.log.error(part, "A bytes literal can hold only ASCII characters: use \\x escapes");
  }
  if (!part.needsDecoding) return content;
  if (part.prefix.includes("r")) return content.replace(/\r\n?/g, "\n");
  let hasWarned = false;
  return content.replace(ESCAPE, (sequence: string, offset: number) => {
    const start = part.contentStart + offset;
    const decoded = decodeEscape(sequence, isBytes);
    const span = { start, end: start + sequence.length };
    if (decoded === undefined && !line.log.lineHasError && !isInField(part, span)) {
      line.log.error(span, `The escape "${sequence}" is not valid: write "\\\\" for a backslash, or use a raw string`);
    }
    if (decoded === sequence && !hasWarned && !line.log.lineHasError && !isInField(part, span)) {
      hasWarned = true;
      const message = `"${sequence}" is no escape: write "\\\\" for a backslash, or use a raw string`;
      line.log.add(span, message, "invalid-escape");
    }
    return decoded ?? sequence;
  });
}

function isInField(part: StringPart, span: Span): boolean {
  return part.fields.some((field) => (field[0]?.start ?? 0) <= span.start && span.end <= (field.at(-1)?.end ?? 0));
}

function decodeEscape(sequence: string, isBytes: boolean): string | undefined {
  if (sequence.startsWith("\r")) return "\n";
  const letter = sequence.charAt(1);
  if (letter >= "0" && letter <= "7") {
    return String.fromCharCode(Number.parseInt(sequence.slice(1), 8) & (isBytes ? 0xff : 0x1ff));
  }
  if (!(isBytes ? "x" : "xuUN").includes(letter)) return SIMPLE_ESCAPES[letter] ?? sequence;
  if (sequence.length === 2) return undefined;
  // We carry no table of Unicode's names.
  if (letter === "N") return "\ufffd";
  const code = Number.parseInt(sequence.slice(2), 16);
  return code <= 0x10ffff ? String.fromCodePoint(code) : undefined;
}
