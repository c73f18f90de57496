/** Regular expressions in Python's syntax. */

const TOKEN =
  /\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|\(\?#[^)]*\)|\(\?P=\w+\)|\(\?P<|\(\?>|\(\?[a-zA-Z]*(?:-[a-z]+)?[:)]|\{,|[*+?}]\+|./gs;

const SPELLINGS: Readonly<Record<string, string>> = {
  "\\A": "(?<![^])",
  "\\Z": "(?![^])",
  "\\z": "(?![^])",
  "(?P<": "(?<",
  "(?>": "(?:",
  "{,": "{0,",
};

/** The same expression in JavaScript, if it is valid. A flag for one group holds for all that follows. */
export function pythonExpression(python: string): RegExp | undefined {
  let [source, flags, isInComment] = ["", "", false];
  const tokens = new RegExp(TOKEN);
  for (let token = tokens.exec(python.trim())?.[0]; token !== undefined; token = tokens.exec(python.trim())?.[0]) {
    isInComment = isInComment ? !token.includes("\n") : token === "#" && flags.includes("x");
    if (isInComment || token.startsWith("(?#") || (flags.includes("x") && /^\s$/.test(token))) continue;
    const [, added, end] = /^\(\?([a-zA-Z]*)(?:-[a-z]+)?([:)])$/.exec(token) ?? [];
    flags += added ?? "";
    if (end !== undefined) source += end === ":" ? "(?:" : "";
    else source += SPELLINGS[token] ?? respell(token);
  }
  try {
    return source === "" ? undefined : new RegExp(source, [..."ims"].filter((flag) => flags.includes(flag)).join(""));
  } catch {
    return undefined;
  }
}

function respell(token: string): string {
  return token
    .replace(/^\(\?P=(\w+)\)$/, "\\k<$1>")
    .replace(/^(\[\^?)\]/, "$1\\]")
    .replace(/^([*+?}])\+$/, "$1");
}
