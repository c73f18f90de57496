/** Each setting is declared here once. Reading, the messages about mistakes and the JSON schema come from this. */
import type { Override, Settings } from "./settings.ts";

export type ValueKind =
  | "boolean"
  | "string"
  | "baseline"
  | "strings"
  | "expressions"
  | "scalars"
  | "version"
  | "platform"
  | "rules"
  | "overrides";

export interface KeyDeclaration<Field> {
  readonly field: Field;
  readonly kind: ValueKind;
  readonly description: string;
}

const reportingKeys = {
  strict: {
    field: "strict",
    kind: "boolean",
    description: "Turns on the strict preset: missing annotations, unknown types and unused ignore comments.",
  },
  "check-unannotated": {
    field: "checkUnannotated",
    kind: "boolean",
    description: "Whether the bodies of functions without annotations are checked. The default is true.",
  },
  "strict-optional": {
    field: "strictOptional",
    kind: "boolean",
    description: "Whether None is an error where its type is not declared. The default is true.",
  },
  "implicit-optional": {
    field: "implicitOptional",
    kind: "boolean",
    description: "Whether the parameter `x: int = None` means `int | None`.",
  },
  "type-ignore-comments": {
    field: "typeIgnoreComments",
    kind: "boolean",
    description: "Whether `# type: ignore` silences errors. The default is true.",
  },
  rules: { field: "rules", kind: "rules", description: "The severity of each rule, above the preset's." },
} as const;

export const overrideKeys: Readonly<Record<string, KeyDeclaration<keyof Override>>> = {
  include: { field: "include", kind: "strings", description: "The files and folders that this override applies to." },
  exclude: { field: "exclude", kind: "strings", description: "Those among them that it does not apply to." },
  modules: {
    field: "modules",
    kind: "strings",
    description: "The modules that this override applies to. `pkg.*` is a package and all below it.",
  },
  "ignore-errors": { field: "ignoreErrors", kind: "boolean", description: "Reports nothing in these files." },
  ...reportingKeys,
};

export const settingKeys: Readonly<Record<string, KeyDeclaration<keyof Settings>>> = {
  include: { field: "include", kind: "strings", description: "The files and folders to check. The default is all." },
  exclude: {
    field: "exclude",
    kind: "strings",
    description: "Files and folders not to check, beside hidden folders and environments. They can still be imported.",
  },
  "exclude-matching": {
    field: "excludeMatching",
    kind: "expressions",
    description: "Regular expressions in Python's syntax. A path in which one is found is excluded.",
  },
  "respect-gitignore": {
    field: "respectGitignore",
    kind: "boolean",
    description: "Whether what .gitignore lists is excluded. The default is true.",
  },
  python: { field: "python", kind: "string", description: "The environment's folder, or its interpreter." },
  "python-version": {
    field: "pythonVersion",
    kind: "version",
    description: "The Python version to check for. The default is the environment's.",
  },
  "python-platform": {
    field: "pythonPlatform",
    kind: "platform",
    description: "The value of `sys.platform` to check for, or `all`. The default is this machine's.",
  },
  "extra-paths": {
    field: "extraPaths",
    kind: "strings",
    description: "More folders to import the project's code from.",
  },
  "stub-paths": {
    field: "stubPaths",
    kind: "strings",
    description: "Folders of stubs that stand above all other modules.",
  },
  "ignore-missing-imports": {
    field: "ignoreMissingImports",
    kind: "strings",
    description: "Modules that may be missing. `pkg.*` is a package and all below it.",
  },
  "unknown-imports": {
    field: "unknownImports",
    kind: "strings",
    description: "Modules whose contents are Unknown to the check, even when they are found.",
  },
  "read-untyped-packages": {
    field: "readUntypedPackages",
    kind: "boolean",
    description: "Whether the check knows installed packages that have no py.typed or stubs. The default is true.",
  },
  "infer-returns": {
    field: "inferReturns",
    kind: "boolean",
    description: "Whether the check infers the result of a function without a return annotation. The default is true.",
  },
  "infer-containers": {
    field: "inferContainers",
    kind: "boolean",
    description: "Whether the check knows the items of a container that starts empty or mixed. The default is true.",
  },
  "strict-callables": {
    field: "strictCallables",
    kind: "boolean",
    description:
      "Whether parameter names count in the methods of a protocol, and a `partial` must fit exactly. The default is true.",
  },
  "promote-bytes": {
    field: "promoteBytes",
    kind: "boolean",
    description: "Whether `bytes` in an annotation also admits `bytearray` and `memoryview`.",
  },
  constants: {
    field: "constants",
    kind: "scalars",
    description: "Names whose value in a condition is fixed, to true, false or a string.",
  },
  libraries: { field: "libraries", kind: "scalars", description: "Options of the support for libraries." },
  "docstring-types": {
    field: "docstringTypes",
    kind: "boolean",
    description: "Whether types in docstrings count as annotations when checking.",
  },
  baseline: {
    field: "baseline",
    kind: "baseline",
    description: "The baseline file. The default is taipan-baseline.jsonl.",
  },
  ...reportingKeys,
  overrides: {
    field: "overrides",
    kind: "overrides",
    description: "Other severities for some files. A later override stands above an earlier one.",
  },
};

export const LEVELS = ["error", "warning", "information", "off"] as const;

export const PLATFORMS = [
  "all",
  "linux",
  "darwin",
  "win32",
  "cygwin",
  "freebsd",
  "openbsd",
  "netbsd",
  "aix",
  "sunos5",
  "android",
  "ios",
  "emscripten",
  "wasi",
];

const PLATFORM_ALIASES = new Map([
  ["windows", "win32"],
  ["macos", "darwin"],
]);

/** A value of `sys.platform`, from that or from the system's everyday name. */
export function parsePlatform(text: string): string | undefined {
  const name = text.toLowerCase();
  return (
    PLATFORM_ALIASES.get(name) ??
    (PLATFORMS.includes(name) || /^(?:free|open|net)bsd\d+$/.test(name) ? name : undefined)
  );
}
