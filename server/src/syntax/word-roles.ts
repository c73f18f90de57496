/**
 * What a text may use its words for, told without parsing it. A search for a common name in one role reads a small part
 * of the files that hold the name. It may give a word a role that it lacks. It misses only rare forms, such as a
 * target beside a computed index (`a.x, b[i + 1] = ...`) or an alias that does not start its line.
 */

/** The mark that stands before a word in this role. No word starts with one. */
export enum Role {
  /** A class derives from it. */
  Base = "(",
  /** It is an attribute that code assigns. */
  Assigned = ".",
}

const WORD = /[\w\u0080-\uffff]+/g;
const CLASS_HEADER = /\bclass[ \t]+[\w\u0080-\uffff]+[ \t]*(?=[([\\])/g;
const ALIAS = /\bas[ \t]+([\w\u0080-\uffff]+)|^[ \t]*(?:type[ \t]+)?([\w\u0080-\uffff]+)[ \t]*(?::[^=\n]*)?=(?!=)/gm;
/** Before `=` or an annotation, among several targets, or as the target of `for` or `with`. */
const TARGET =
  /\.\s*([\w\u0080-\uffff]+)(?=[ \t]*(?::|in\b|[,)\]][\w\s.,*()[\]'"]{0,300}?(?:=(?!=)|\bin\b|:)|=(?!=)))/g;
const SETATTR = /setattr(?:__)?\s*\(/g;

function wordsOf(text: string): string[] {
  return text.match(WORD) ?? [];
}

/** Up to the first line break outside brackets. A bracket in a string of several lines can mislead it. */
function restOfStatement(text: string, start: number): string {
  const part = text.slice(start, start + 4000);
  let depth = 0;
  for (const { 0: sign, index } of part.matchAll(/#.*|"[^"\n]*"|'[^'\n]*'|\\\r?\n|[()[\]{}\n]/g)) {
    if (sign === "\n" && depth <= 0) return part.slice(0, index);
    if ("([{".includes(sign)) depth++;
    else if (")]}".includes(sign)) depth--;
  }
  return part;
}

function restsAfter(pattern: RegExp, text: string): string[] {
  return Array.from(text.matchAll(pattern), ({ 0: found, index }) => restOfStatement(text, index + found.length - 1));
}

/** The words in the headers of classes, and those that they are other names for. */
function basesIn(text: string): Set<string> {
  const bases = new Set(restsAfter(CLASS_HEADER, text).flatMap(wordsOf));
  if (bases.size === 0) return bases;
  // An alias is made before its use, so going backwards follows a chain of them.
  for (const { 1: imported, 2: assigned, index } of [...text.matchAll(ALIAS)].reverse()) {
    if (!bases.has(imported ?? assigned ?? "")) continue;
    const meant = imported
      ? wordsOf(text.slice(Math.max(0, index - 200), index)).slice(-1)
      : wordsOf(restOfStatement(text, index));
    for (const word of meant) bases.add(word);
  }
  return bases;
}

/** Each word that may have a role, after that role's mark. */
export function* wordsInRoles(text: string): Generator<string> {
  for (const word of basesIn(text)) yield Role.Base + word;
  for (const [, word] of text.matchAll(TARGET)) yield Role.Assigned + word;
  for (const word of restsAfter(SETATTR, text).flatMap(wordsOf)) yield Role.Assigned + word;
}

export function withoutRole(word: string): string {
  return word.startsWith(Role.Base) || word.startsWith(Role.Assigned) ? word.slice(1) : word;
}
