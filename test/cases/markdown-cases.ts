/**
 * Runs the Python programs in a Markdown file. Each heading with code under it is one test.
 *
 *   ```py                      a module; "```py name.pyi" gives its path, which is main.py by default
 *   ```toml                    the project's taipan.toml
 *   x: int = ""  # error: assignment-type          a diagnostic of this rule starts on this line
 *   f()  # error: call-arguments "Missing"         and its message holds this text; several are joined by commas
 *   reveal_type(x)  # revealed: int                the revealed type, exactly
 *
 * Any other diagnostic, of any severity, fails the test. The target is Python 3.13 unless the settings say otherwise.
 * Cases try out expressions as statements, so `unused-comparison` counts only in those that name it.
 */
import { open } from "../workspace/fixture.ts";

export interface Case {
  title: string;
  files: Record<string, string>;
}

export function casesIn(markdown: string): Case[] {
  const cases: Case[] = [];
  let title = "";
  for (const [, heading, language, path, code] of markdown.matchAll(/^#+ (.+)$|^```(\w+) ?(\S*)\n([\s\S]*?)^```$/gm)) {
    if (heading) title = heading;
    if (code === undefined) continue;
    if (cases.at(-1)?.title !== title) cases.push({ title, files: {} });
    const { files } = cases.at(-1);
    const name = path || (language === "toml" ? "taipan.toml" : "main.py");
    files[name] = files[name] === undefined ? code : `${files[name]}\n${code}`;
  }
  return cases;
}

export function check(files: Record<string, string>) {
  const hasVersion = files["taipan.toml"]?.includes("python-version");
  const paths = Object.fromEntries(Object.entries(files).map(([name, text]) => [`/p/${name}`, text]));
  const { report, workspace } = open(paths, hasVersion ? {} : { version: 313 });
  const checked = Object.keys(files).filter((name) => /\.pyi?$/.test(name) && !name.startsWith(".venv/"));
  const found = checked.flatMap((name) => {
    const { findings, lines } = report(`/p/${name}`);
    return findings.map(({ start, rule, message }) => ({ place: `${name}:${lines.lineAt(start) + 1}`, rule, message }));
  });
  workspace.dispose();
  return found;
}

/** What differs between a case's comments and its diagnostics. */
export function differences({ files }: Case, reported = check(files)): string[] {
  const isAboutDroppedValues = Object.values(files).some((text) => text.includes("unused-comparison"));
  const found = reported.filter(({ rule }) => rule !== "unused-comparison" || isAboutDroppedValues);
  const missed: string[] = [];
  const expectOne = (place: string, rule: string, matches: (message: string) => boolean, written: string) => {
    const index = found.findIndex((each) => each.place === place && each.rule === rule && matches(each.message));
    if (index < 0) missed.push(`${place}: missing ${written}`);
    else found.splice(index, 1);
  };
  for (const [name, text] of Object.entries(files)) {
    for (const [i, line] of text.split("\n").entries()) {
      const place = `${name}:${i + 1}`;
      const revealed = /# revealed: (.+)$/.exec(line)?.[1];
      if (revealed)
        expectOne(place, "reveal-type", (message) => message === `Revealed type is "${revealed}"`, revealed);
      for (const [written, rule, part] of (/# error: (.+)$/.exec(line)?.[1] ?? "").matchAll(
        /([a-z-]+)(?: "(.*?)"(?=,|$))?/g,
      )) {
        expectOne(place, rule, (message) => message.includes(part ?? ""), written);
      }
    }
  }
  return [...missed, ...found.map(({ place, rule, message }) => `${place}: unexpected ${rule}: ${message}`)];
}
