/**
 * The projects in this folder's pages. Each `##` heading is one. A fence's second word is its file's path, and a line
 * that ends in `# E` is one that the page's checker reports as an error. `npm run test:tools` checks that with the real one.
 */
import { readFileSync } from "node:fs";

export const CHECKERS = ["mypy", "pyright", "ty", "pyrefly"] as const;

export interface SettingsProject {
  readonly checker: (typeof CHECKERS)[number];
  readonly name: string;
  readonly files: Record<string, string>;
  /** Each marked line as `path:line`. */
  readonly errors: string[];
  /** Whether our own settings can say the same, as they can unless the text says "`taipan init` loses". */
  readonly isMigratable: boolean;
}

export const projects: SettingsProject[] = CHECKERS.flatMap((checker) => {
  const page = readFileSync(new URL(`${checker}.md`, import.meta.url), "utf8").replaceAll("\r\n", "\n");
  return page
    .split(/^## /m)
    .slice(1)
    .map((section) => {
      const fences = [...section.matchAll(/^```\w+ (\S+)\n([\s\S]*?)^```$/gm)];
      const files: Record<string, string> = Object.fromEntries(fences.map(([, path, text]) => [path, text]));
      const errors = Object.entries(files).flatMap(([path, text]) =>
        text.split("\n").flatMap((line, index) => (line.endsWith("# E") ? `${path}:${index + 1}` : [])),
      );
      const name = section.slice(0, section.indexOf("\n"));
      return { checker, name, files, errors: errors.sort(), isMigratable: !section.includes("`taipan init` loses") };
    });
});
