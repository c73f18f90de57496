/** The workflow commands of GitHub Actions. */
import { printable } from "../printable.ts";
import { columnOf, type Located, place } from "./located.ts";

export function asAnnotation(diagnostic: Located): string {
  const { file, cell, range, severity, rule, message, sourceLine } = diagnostic;
  const data = (text: string): string =>
    text.split("\n").map(printable).join("\n").replaceAll("%", "%25").replaceAll("\n", "%0A");
  const property = (text: string): string => data(text).replaceAll(":", "%3A").replaceAll(",", "%2C");
  const properties = [`title=${property(`taipan (${rule})`)}`, `file=${property(file)}`];
  // A cell's lines are not those of its file.
  if (cell === undefined) {
    properties.push(`line=${range.start.line + 1}`, `endLine=${range.end.line + 1}`);
    if (range.start.line === range.end.line) {
      const [start, end] = [range.start, range.end].map(({ character }) => columnOf(sourceLine, character));
      properties.push(`col=${start}`, `endColumn=${end}`);
    }
  }
  const command = severity === "information" ? "notice" : severity;
  return `::${command} ${properties.join(",")}::${data(`${place(diagnostic)}: ${message}`)}`;
}
