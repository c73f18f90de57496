// Writes docs/rules.md, docs/counterparts.md and taipan.schema.json from the declarations of rules and settings.
// With --check it writes nothing, and fails when one is out of date.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { rulesPage } from "../server/src/cli/rule-reference.ts";
import { settingsSchema } from "../server/src/workspace/settings/schema.ts";
import { counterpartsPage } from "./counterparts-page.ts";

const root = fileURLToPath(new URL("..", import.meta.url));
const withUnixLines = (text: string): string => text.replaceAll("\r\n", "\n");
const files = [
  { name: "docs/rules.md", text: rulesPage(), meaning: withUnixLines },
  { name: "docs/counterparts.md", text: counterpartsPage(), meaning: withUnixLines },
  // The formatter lays JSON out in its own way.
  {
    name: "taipan.schema.json",
    text: `${JSON.stringify(settingsSchema(), undefined, 2)}\n`,
    meaning: (text: string) => JSON.stringify(JSON.parse(text)),
  },
];

for (const { name, text, meaning } of files) {
  const path = join(root, name);
  if (existsSync(path) && meaning(readFileSync(path, "utf8")) === meaning(text)) continue;
  if (process.argv.includes("--check")) {
    console.error(`${name} is out of date: run npm run docs`);
    process.exitCode = 1;
  } else {
    writeFileSync(path, text);
  }
}
