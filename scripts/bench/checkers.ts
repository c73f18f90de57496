// How each checker is started. All have their default rules, and look inside unannotated functions.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { root as project } from "../build/bundle.ts";

export type Command = readonly [program: string, ...args: string[]];

export interface Checker {
  readonly name: string;
  check(python: string): Command;
  server?(): Command;
}

let tools: string | undefined;

function installed(name: string): string {
  tools ??= execFileSync(join(project, ".ci/install-tools"), { encoding: "utf8" }).trim();
  return join(tools, "bin", name);
}

function node(script: string, ...args: string[]): Command {
  return [process.execPath, join(project, script), ...args];
}

export const TAIPAN: Checker = {
  name: "taipan",
  check: (python) => node("dist/taipan.cjs", "check", "--python", python),
  server: () => node("dist/taipan.cjs", "server", "--stdio"),
};

export const PEERS: readonly Checker[] = [
  {
    name: "pyright",
    check: (python) => node("node_modules/pyright/index.js", "--pythonpath", python),
    server: () => node("node_modules/pyright/langserver.index.js", "--stdio"),
  },
  {
    name: "mypy",
    check: (python) => [installed("mypy"), "--check-untyped-defs", "--python-executable", python],
  },
  {
    name: "ty",
    check: (python) => [installed("ty"), "check", "--output-format", "concise", "--python", python],
    server: () => [installed("ty"), "server"],
  },
  {
    name: "pyrefly",
    check: (python) => [
      installed("pyrefly"),
      "check",
      "--preset=default",
      "--output-format=min-text",
      `--python-interpreter-path=${python}`,
    ],
    server: () => [installed("pyrefly"), "lsp"],
  },
  {
    name: "zuban",
    check: (python) => [installed("zuban"), "check", "--python-executable", python],
    server: () => [installed("zuban"), "server"],
  },
];
