/** The only ways in which users' text enters Markdown. Whatever it holds, it stays text. */

/** Escapes no more than it must, because terminal editors show the backslashes. */
const INLINE_SYNTAX = /[\\`[\]|~]|<(?! )|&(?=#?\w+;)|(?<! )\*|\*(?! )|(?<![\p{L}\d])_|_(?![\p{L}\d])|!$/gu;

/** Text for the middle of a line. */
export function escapeText(text: string): string {
  return text.replace(/\s+/g, " ").replace(INLINE_SYNTAX, "\\$&");
}

/** Keeps a line of inline Markdown from starting a heading, a quote or a list. */
export function escapeLineStart(line: string): string {
  return line
    .trimStart()
    .replace(/^(?:[#>+=-]|\*(?= |$))/, "\\$&")
    .replace(/^(\d+)([.)])(?= |$)/, "$1\\$2");
}

export function inlineCode(code: string): string {
  const content = code.replace(/\s+/g, " ").trim();
  return content === "" || content.includes("`") ? escapeText(content) : `\`${content}\``;
}

export function codeBlock(code: string, language: "python" | "text" = "python"): string {
  const longestRun = (code.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 2);
  const fence = "`".repeat(longestRun + 1);
  return `${fence}${language}\n${code}\n${fence}`;
}

/** A link to a web page. Any other target is dropped. */
export function webLink(label: string, target: string): string {
  return /^https?:\/\/[\w.~:/?#@!$&'*+,;=%-]+$/.test(target) ? `[${escapeText(label)}](${target})` : escapeText(label);
}

/** Drops what a terminal would take for a command, and ends every line with `\n`. */
export function printable(text: string): string {
  return text.replace(/\r\n?/g, "\n").replace(/[^\P{Cc}\n\t]/gu, "");
}

/** Quotes text for a pop-up message, in which VS Code turns `[a](b)` into a link and knows no escapes. */
export function inertText(text: string): string {
  return `"${printable(text).replaceAll("](", "] (")}"`;
}
