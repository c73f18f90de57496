import picomatch from "picomatch/posix.js";

/** Tests a relative path with forward slashes. */
export type PathTest = (path: string) => boolean;

function tidy(pattern: string): string {
  return pattern
    .replaceAll("\\", "/")
    .replace(/^(?:\.?\/)+/, "")
    .replace(/\/+$/, "");
}

/** A pattern that matches a folder matches all that is in it. */
export function matchPaths(patterns: readonly string[]): PathTest {
  const globs = patterns.map(tidy);
  if (globs.length === 0) return () => false;
  if (globs.some((glob) => glob === "" || glob === ".")) return () => true;
  const isMatch = picomatch(
    globs.flatMap((glob) => [glob, `${glob}/**`]),
    { dot: true, nonegate: true },
  );
  // A folder's name may hold characters that a glob gives a meaning to.
  return (path) => path !== "" && (isMatch(path) || globs.some((glob) => `${path}/`.startsWith(`${glob}/`)));
}

/** Whether a folder can hold something that the patterns match. */
export function leadsToPaths(patterns: readonly string[]): PathTest {
  const bases = patterns.map(baseOf);
  return (folder) =>
    folder === "" ||
    bases.some((base) => base === "" || `${folder}/`.startsWith(`${base}/`) || base.startsWith(`${folder}/`));
}

function moduleExpression(pattern: string): RegExp {
  const spell = (name: string): string => name.replace(/[\\^$+?()[\]{}|]/g, "\\$&").replaceAll("*", "[^.]*");
  const parts = pattern.split(".").map((part) => (part === "*" ? "(?:\\.[^.]+)*" : `\\.${spell(part)}`));
  return new RegExp(`^${parts.join("")}$`);
}

/**
 * As in mypy: `*` stands for any number of names, so `pkg.*` is a package and all below it.
 * The last pattern that matches decides, and one that starts with `!` says no.
 */
export function matchModules(patterns: readonly string[]): (name: string) => boolean {
  const tests = patterns.map((pattern) => ({
    expression: moduleExpression(pattern.replace(/^!/, "")),
    answer: !pattern.startsWith("!"),
  }));
  return (name) => tests.findLast(({ expression }) => expression.test(`.${name}`))?.answer ?? false;
}

export function namesOneFile(pattern: string): boolean {
  return /^[^*?[]*\.(?:pyi?|ipynb)$/.test(pattern);
}

/** The file or folder that a pattern names, or the folder in which its wildcards start. */
export function baseOf(pattern: string): string {
  return picomatch.scan(tidy(pattern)).base.replace(/^\.$/, "");
}
