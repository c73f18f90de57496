/** Turns a source file's bytes into text as Python does (PEP 263). */
import iconv from "iconv-lite";

export interface DecodedSource {
  /** Without a byte-order mark. Line ends are as they were. */
  readonly text: string;
  /** A name that iconv-lite knows. */
  readonly encoding: string;
  readonly hasByteOrderMark: boolean;
}

export interface DecodeFailure {
  readonly failure: string;
  /** As much as could be decoded, and where in that the trouble is. */
  readonly text: string;
  readonly offset: number;
}

const CODING_LINE = /^(?:[ \t\f]*(?:#[^\r\n]*)?(?:\r\n?|\n))??[ \t\f]*#[^\r\n]*?coding[:=][ \t]*([-\w.]+)/;
const REPLACEMENT = "\uFFFD";

/** Python's names that iconv-lite spells otherwise. */
const ALIASES = new Map([
  ["u8", "utf8"],
  ["utf", "utf8"],
  ["cp65001", "utf8"],
  ["latin", "latin1"],
  ["8859", "latin1"],
  ["646", "ascii"],
  ["ujis", "eucjp"],
  ["uhc", "cp949"],
  ["euccn", "gb2312"],
  ["shiftjis2004", "shiftjis"],
  ["shiftjisx0213", "shiftjis"],
  ["eucjis2004", "eucjp"],
  ["eucjisx0213", "eucjp"],
  ["maclatin2", "maccenteuro"],
]);

export function decodeSource(content: Uint8Array): DecodedSource | DecodeFailure {
  const all = Buffer.from(content.buffer, content.byteOffset, content.length);
  const wide = wideEncoding(all);
  if (wide) return failure(`This file is saved as ${wide}, which Python cannot read. Save it as UTF-8.`);
  if (all.includes(0)) return failure("This file has null bytes, which Python does not accept. It may be binary.");

  const hasByteOrderMark = all[0] === 0xef && all[1] === 0xbb && all[2] === 0xbf;
  const bytes = hasByteOrderMark ? all.subarray(3) : all;
  const declaration = CODING_LINE.exec(bytes.toString("latin1", 0, 4096));
  const declared = declaration?.[1];
  const encoding = declared === undefined ? "utf8" : canonicalName(declared);
  if (declaration && declared !== undefined && encoding !== "utf8") {
    const reason = refusal(declared, encoding, hasByteOrderMark);
    if (reason) return failure(reason, bytes.toString("latin1"), declaration[0].length - declared.length);
  }

  const text = encoding === "utf8" ? bytes.toString("utf8") : iconv.decode(bytes, encoding);
  const offset = firstBadCharacter(text, bytes, encoding);
  if (offset < 0) return { text, encoding, hasByteOrderMark };
  const advice =
    declared === undefined
      ? 'Save the file as UTF-8, or name its encoding on the first line, as in "# coding: cp1252".'
      : "Save the file in that encoding, or correct its coding line.";
  const byte = bytes[iconv.encode(text.slice(0, offset), encoding).length];
  const subject = byte === undefined ? "This text" : `Byte 0x${byte.toString(16).toUpperCase()}`;
  return failure(`${subject} is not valid ${declared ?? "UTF-8"}. ${advice}`, text, offset);
}

/** The bytes that `decodeSource` would turn into this text. */
export function encodeSource({ text, encoding, hasByteOrderMark }: DecodedSource): Uint8Array {
  return iconv.encode(text, encoding, { addBOM: hasByteOrderMark });
}

function failure(message: string, text = "", offset = 0): DecodeFailure {
  return { failure: message, text, offset };
}

function refusal(declared: string, encoding: string, hasByteOrderMark: boolean): string | undefined {
  if (hasByteOrderMark)
    return `This file starts with a UTF-8 byte-order mark, but declares the encoding "${declared}".`;
  const isUsable = iconv.encodingExists(encoding) && !/^(?:utf(?:16|32)|ucs|hex|base64|binary)/.test(encoding);
  return isUsable ? undefined : `Unknown source encoding "${declared}". Save the file as UTF-8, and remove this line.`;
}

function canonicalName(declared: string): string {
  const name = declared.toLowerCase().replaceAll("_", "-");
  // Python allows any suffix here, for Emacs's `utf-8-unix` and the like.
  if (/^utf-8(?:-|$)/.test(name)) return "utf8";
  if (/^(?:latin-1|iso-8859-1|iso-latin-1)(?:-|$)/.test(name)) return "latin1";
  const compact = name.replace(/[-.]/g, "");
  return ALIASES.get(compact) ?? compact;
}

function wideEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString("hex", 0, 4);
  if (start === "fffe0000" || start === "0000feff") return "UTF-32";
  const isUnmarked = /^(?:(?:(?:0[9ad]|[2-6].|7[^f])00){2}|(?:00(?:0[9ad]|[2-6].|7[^f])){2})$/.test(start);
  return start.startsWith("fffe") || start.startsWith("feff") || isUnmarked ? "UTF-16" : undefined;
}

/** A replacement character stands for bad bytes, unless the file really holds that character there. */
function firstBadCharacter(text: string, bytes: Buffer, encoding: string): number {
  if (encoding !== "utf8") return text.indexOf(REPLACEMENT);
  let position = 0;
  let counted = 0;
  for (let at = text.indexOf(REPLACEMENT); at >= 0; at = text.indexOf(REPLACEMENT, at + 1)) {
    position += Buffer.byteLength(text.slice(counted, at));
    counted = at;
    if (bytes.toString("hex", position, position + 3) !== "efbfbd") return at;
  }
  return -1;
}
