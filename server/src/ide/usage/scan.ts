/** What a text uses and defines, read without parsing it. Hints for guesses need to be quick, and not exact. */

export interface Use {
  /** What stands before the dot: see `receiverBefore`. `CALLED` for a plain name that is called or raised. */
  readonly receiver: string;
  readonly name: string;
  /** The keyword or `@` that starts the expression, if any. */
  readonly lead: string;
  readonly isCalled: boolean;
}

export const CALLED = "";

const WORD = String.raw`[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*`;
const STRING = String.raw`"(?:[^"\\\r\n]|\\.)*"|'(?:[^'\\\r\n]|\\.)*'`;
const TOKEN = String.raw`#.*|(\b[fF][rR]?)?(?:${STRING})|\.(${WORD})|(?<![\w\u0080-\uffff])(${WORD})(?=\()|\b(?:raise|except) (${WORD})(?![\w.])`;
const LEADS = new Set("raise except if elif not in return with yield await assert".split(" "));
/** Brackets are skipped only this far back. */
const MAX_RECEIVER_LENGTH = 200;

function startOfWord(text: string, end: number): number {
  let start = end;
  while (start > 0 && /[\w\u0080-\uffff]/.test(text.charAt(start - 1))) start--;
  return start;
}

/** `b` for `a.b`, `f()` for `a.f(1)`, `b[]` for `b[i]`, and `""` for a string. It stays within the line. */
export function receiverBefore(text: string, end: number): string {
  const last = text.charAt(end - 1);
  if (last === '"' || last === "'") return '""';
  if (last !== ")" && last !== "]") return text.slice(startOfWord(text, end), end) || "?";
  let depth = 0;
  for (let at = end - 1; at >= Math.max(0, end - MAX_RECEIVER_LENGTH) && text[at] !== "\n"; at--) {
    if (text[at] === ")" || text[at] === "]") depth++;
    else if ((text[at] === "(" || text[at] === "[") && --depth === 0)
      return text.slice(startOfWord(text, at), at) + text.charAt(at) + last;
  }
  return "?";
}

export function leadBefore(text: string, dot: number): string {
  const start = startOfWord(text, dot);
  if (text[start - 1] === "@") return "@";
  const word = text[start - 1] === " " ? text.slice(startOfWord(text, start - 1), start - 1) : "";
  return LEADS.has(word) ? word : "";
}

/** The last word of a name, by which `member_shape`, `_shapes[]` and `shape2` are all shapes. */
export function stemOf(receiver: string): string {
  const name = receiver.replace(/s\[\]$/, "").replace(/[\d_]+$/, "");
  return name.slice(name.lastIndexOf("_") + 1).toLowerCase();
}

/** Each line is read on its own, so that the uses of an edited text follow from the lines that changed. */
export function forEachUse(text: string, visit: (use: Use, offset: number) => void): void {
  const tokens = new RegExp(TOKEN, "g");
  for (let match = tokens.exec(text); match; match = tokens.exec(text)) {
    const { 0: whole, 1: formatPrefix, 2: attribute, 3: called, 4: raised, index } = match;
    const name = attribute ?? called ?? raised;
    if (formatPrefix) {
      const start = formatPrefix.length + 1;
      forEachUse(whole.slice(start, -1), (use, offset) => visit(use, index + start + offset));
    } else if (name) {
      const receiver = attribute ? receiverBefore(text, index) : CALLED;
      const lead = attribute ? leadBefore(text, index) : "";
      visit({ receiver, name, lead, isCalled: text[tokens.lastIndex] === "(" }, index);
    }
  }
}

export interface ClassSketch {
  readonly path: string;
  readonly name: string;
  /** The last names of its bases. */
  readonly bases: readonly string[];
  readonly members: ReadonlySet<string>;
}

/** A slice of a string keeps the whole file's text alive. */
export function detached(name: string): string {
  return Buffer.from(name).toString();
}

const CLASS = new RegExp(String.raw`^([ \t]*)class (${WORD})(?:\[.*\])?(?:\(([^()]*))?`, "gm");

/** Each class is taken to last until the next line that is code and not indented further. */
export function sketchClasses(path: string, text: string): ClassSketch[] {
  return [...text.matchAll(CLASS)].map(({ 0: header, 1: margin = "", 2: name = "", 3: bases = "", index }) => {
    const ending = new RegExp(String.raw`^[ \t]{0,${margin.length}}(?:class |def |async |@|\w+ = )`, "gm");
    ending.lastIndex = index + header.length;
    const body = text.slice(index + header.length, ending.exec(text)?.index);
    const indentation = /\n([ \t]+)[^\s#]/.exec(body.slice(body.indexOf(":")))?.[1]?.length ?? 4;
    const members = body.matchAll(
      new RegExp(
        String.raw`^[ \t]{${indentation}}(?:(?:async def|def|class) (${WORD})|(${WORD}) ?[:=] )|\bself\.(${WORD})(?: ?=(?!=)|: \w)`,
        "gm",
      ),
    );
    return {
      path,
      name: detached(name),
      bases: [...bases.matchAll(/(\w+)\s*(?:\[[^\]]*\]*\s*)?(?:,|$)/g)].map(([, base = ""]) => detached(base)),
      members: new Set([...members].map(([, method, field, stored]) => detached(method ?? field ?? stored ?? ""))),
    };
  });
}

const IMPORT = /^[ \t]*(?:from ([\w.]+) import (?:\(([^)]*)\)|(.*))|import ([\w.]+)(?: as (\w+))?)/gm;

export interface ImportedName {
  readonly name: string;
  /** Where it is taken from, or what it stands for. */
  readonly module: string;
  readonly isAlias: boolean;
}

export function importsIn(text: string): ImportedName[] {
  return [...text.matchAll(IMPORT)].flatMap(([, source, bracketed, plain, whole, alias]) => {
    const module = detached(whole ?? source ?? "");
    const names = whole
      ? [alias ?? whole]
      : ((bracketed ?? plain ?? "").replace(/#.*| as \w+/g, "").match(/\w+/g) ?? []);
    return names.map((name) => ({ name: detached(name), module, isAlias: alias !== undefined && alias !== whole }));
  });
}
