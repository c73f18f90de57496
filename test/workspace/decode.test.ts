import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { decodeSource, encodeSource } from "../../server/src/workspace/files/decode.ts";
import { open } from "./fixture.ts";

test.each([
  ["utf8", "s = 'é😀\uFFFD'"],
  ["latin1", "# -*- coding: latin-1 -*-\ns = 'é\x80'"],
  ["latin1", "#!/usr/bin/python\r\n# vim: fileencoding=iso-latin-1-dos\r\ns = 'é'"],
  ["cp1252", "\n# coding=cp1252\ns = '€“'"],
  ["shiftjis", "# coding: shift_jis\rs = '表示'"],
  ["koi8r", "# coding: KOI8-R\ns = 'ж'"],
  ["utf8", "x = 1\n# coding: latin-1\ns = 'é'"],
  ["utf8", "#\n#\n# coding: latin-1\ns = 'é'"],
])("%s: %j", (encoding, text) => {
  const bytes = iconv.encode(text, encoding);
  const decoded = decodeSource(bytes);
  expect(decoded).toMatchObject({ text, hasByteOrderMark: false });
  expect(encodeSource(decoded)).toEqual(bytes);
});

test("a byte-order mark is not part of the text, and is written back", () => {
  const bytes = Buffer.from("\uFEFF# coding: utf-8\nx = 1");
  expect(decodeSource(bytes).text).toBe("# coding: utf-8\nx = 1");
  expect(encodeSource(decodeSource(bytes))).toEqual(bytes);
});

test.each([
  [iconv.encode("x = 1", "utf16"), 0, "saved as UTF-16"],
  [iconv.encode("x = 1", "utf16be"), 0, "saved as UTF-16"],
  [iconv.encode("x = 1", "utf32"), 0, "saved as UTF-32"],
  [Buffer.from("\x7fELF\x02\x01\0\0"), 0, "null bytes"],
  [Buffer.concat([Buffer.from("a = '\uFFFD'\nb = '"), Buffer.from([0xe9, 0x27])]), 1, "Byte 0xE9 is not valid UTF-8"],
  [Buffer.from("# coding: ascii\n\ns = 'é'"), 2, "Byte 0xC3 is not valid ascii"],
  [Buffer.from("# coding: klingon\n"), 0, 'Unknown source encoding "klingon"'],
  [Buffer.from("\uFEFF# coding: latin-1\n"), 0, "byte-order mark"],
])("an undecodable file gets one diagnostic: %#", (bytes, line, cause) => {
  const { findings, lines } = open({ "/p/main.py": bytes }).report();
  expect(findings).toMatchObject([{ rule: "unreadable-file", message: expect.stringContaining(cause) }]);
  expect(lines.lineAt(findings[0].start)).toBe(line);
});
