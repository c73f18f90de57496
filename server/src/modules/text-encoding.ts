import { isUtf8 } from "node:buffer";

/**
 * The text of a file that names no encoding, such as settings or a notebook. It starts with an ASCII character or a
 * byte-order mark, which tells UTF-16 (as Windows PowerShell's `>` writes it) and UTF-32. Bad UTF-8 is read as Latin-1.
 */
export function decodeText(content: Uint8Array): string {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  return decode(bytes).replace(/^\uFEFF/, "");
}

function decode(bytes: Buffer): string {
  const start = bytes.toString("hex", 0, 4);
  const whole = (unit: number): Buffer => Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % unit)));
  if (/^(?:fffe|..00)0000/.test(start)) return fromUtf32(whole(4));
  if (start.startsWith("0000")) return fromUtf32(whole(4).swap32());
  if (/^(?:fffe|..00)/.test(start)) return bytes.toString("utf16le");
  if (/^(?:feff|00)/.test(start)) return whole(2).swap16().toString("utf16le");
  return bytes.toString(isUtf8(bytes) ? "utf8" : "latin1");
}

function fromUtf32(bytes: Buffer): string {
  const codeAt = (index: number): number => Math.min(bytes.readUInt32LE(4 * index), 0x10ffff);
  return Array.from({ length: bytes.length / 4 }, (_, index) => String.fromCodePoint(codeAt(index))).join("");
}
