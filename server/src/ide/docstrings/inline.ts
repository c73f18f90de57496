import { escapeText, inlineCode, webLink } from "./markdown.ts";

/** The inline markup that survives. The bounds keep the search linear. */
const MARKUP = new RegExp(
  [
    "``(?<literal>[^`]{1,300})``",
    "`(?<restLabel>[^`<]{1,200}) <(?<restTarget>[^`>]{1,500})>`__?",
    "(?<role>(?::[\\w-]{1,20}){1,2}:)?`(?<reference>[^`]{1,300})`_{0,2}",
    "\\[(?<label>[^[\\]]{1,200})\\]\\((?<target>https?:[^() ]{1,500})\\)",
    // MkDocs' links to names and pages, which lead nowhere from here.
    "\\[(?<localLabel>[^[\\]]{1,200})\\](?:\\[(?:\\w+(?:\\.\\w+)+)?\\]|\\([\\w./#-]{0,200}\\.md[\\w#-]{0,200}\\))",
    "(?<url>https?://[\\w.~:/?#@&+,;=%-]{0,500}[\\w/])",
    "(?<![\\w*\\\\])(?<stars>\\*\\*?)(?<emphasis>\\p{L}(?:[^*`]{0,200}[^*`\\s,(])?)\\k<stars>(?![\\w*])",
    "\\\\(?<escaped>[*_`])",
  ].join("|"),
  "gu",
);

/** What Sphinx shows for `title <target>`, `~package.name` and `.name`. */
function referenceTitle(reference: string): string {
  const titled = /^(.+) <[^<>]+>$/.exec(reference)?.[1];
  return titled ?? (reference.startsWith("~") ? reference.replace(/^.*[.~]/, "") : reference.replace(/^[.!]/, ""));
}

function renderMarkup(groups: Partial<Record<string, string>>): string {
  const { literal, restLabel, restTarget, role, reference, label, target, url, stars, emphasis, escaped } = groups;
  if (literal) return inlineCode(literal);
  if (reference)
    return role === ":pep:" ? escapeText(`PEP ${reference}`) : inlineCode(role ? referenceTitle(reference) : reference);
  if (groups.localLabel) return renderInline(groups.localLabel);
  if (emphasis) return `${stars}${escapeText(emphasis)}${stars}`;
  if (escaped) return escapeText(escaped);
  return webLink(restLabel ?? label ?? url ?? "", restTarget ?? target ?? url ?? "");
}

/** One line of prose as Markdown. */
export function renderInline(text: string): string {
  let output = "";
  let position = 0;
  const append = (piece: string): void => {
    // Backticks that touch would pair up differently, and let the code between them out.
    output += output.endsWith("`") && piece.startsWith("`") ? ` ${piece}` : piece;
  };
  for (const match of text.matchAll(MARKUP)) {
    append(escapeText(text.slice(position, match.index)));
    append(renderMarkup(match.groups ?? {}));
    position = match.index + match[0].length;
  }
  append(escapeText(text.slice(position)));
  return output;
}

/** The same words without their markup, for a type that is shown as code. */
export function stripInline(text: string): string {
  return text.replace(/(?::[\w-]{1,20}){1,2}:(?=`)|`~?/g, "");
}
