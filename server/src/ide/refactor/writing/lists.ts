/** Rewrites a list of arguments, parameters or imported names in the layout that it has. */
import type { Span } from "../../../syntax/ast.ts";
import { endOfLine } from "../../../syntax/tokens/characters.ts";
import { indentationAt, replacement, startOfLine, type TextEdit } from "../../text-edit.ts";
import { restOfLine, startsLine } from "./layout.ts";

export interface Item {
  readonly text: string;
  /** The old item that it comes from, whose comments go with it. */
  readonly origin?: Span | undefined;
}

const LINE_END = /^\s*,?(\s*#.*)?\s*$/;

/** `old` must not be empty. */
export function rearranged(text: string, old: readonly Span[], items: readonly Item[]): TextEdit {
  const [first, last] = [old[0] as Span, old.at(-1) as Span];
  const gaps = old.slice(1).map(({ start }, i) => text.slice(old[i]?.end, start));
  const trailingComma = /^\s*,/.exec(text.slice(last.end, last.end + 200))?.[0].length ?? 0;
  if (items.length === 0) return replacement({ start: first.start, end: last.end + trailingComma }, "");

  const hasOwnLines = old.every(({ start, end }) => startsLine(text, start) && LINE_END.test(restOfLine(text, end)));
  if (!hasOwnLines || (old.length === 1 && trailingComma === 0)) {
    // A gap with a comment or a line break stays, if any does.
    while (gaps.length >= items.length)
      gaps.splice(
        Math.max(
          0,
          gaps.findLastIndex((gap) => !/[\r\n]/.test(gap)),
        ),
        1,
      );
    const joined = items.map((item, i) => (i === 0 ? "" : (gaps[i - 1] ?? ", ")) + item.text).join("");
    return replacement({ start: first.start, end: last.end }, joined);
  }
  const indentation = indentationAt(text, first.start);
  const lines = items.map(({ text: code, origin }, i) => {
    const above = origin && gaps[old.indexOf(origin) - 1]?.split(/\r\n?|\n/).slice(1, -1);
    const comment = origin && LINE_END.exec(restOfLine(text, origin.end))?.[1];
    const comma = i < items.length - 1 || trailingComma > 0 ? "," : "";
    return [...(above ?? []), indentation + code + comma + (comment ?? "")].join("\n");
  });
  return replacement({ start: startOfLine(text, first.start), end: endOfLine(text, last.end) }, lines.join("\n"));
}
