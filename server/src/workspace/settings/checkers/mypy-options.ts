/** The options that mypy takes for single modules, in its settings or in `# mypy:` comments. */
import type { Level, Levels } from "../levels.ts";
import type { Scalars } from "../settings.ts";
import { isStrings } from "../values.ts";
import { hasCounterpart, merged, type Verdict } from "./checker.ts";
import { GATES, MYPY_CODES, OPTIONAL_CODES, PARENT_CODES } from "./mypy-codes.ts";
import type { Options } from "./reading.ts";

export const STRICT_FLAGS: Scalars = {
  disallow_any_generics: true,
  disallow_subclassing_any: true,
  disallow_untyped_calls: true,
  disallow_untyped_defs: true,
  disallow_incomplete_defs: true,
  disallow_untyped_decorators: true,
  check_untyped_defs: true,
  warn_redundant_casts: true,
  warn_unused_ignores: true,
  warn_return_any: true,
  implicit_reexport: false,
  strict_equality: true,
};

const FLAGS = new Set([
  ...Object.values(GATES).map(({ flag }) => flag),
  "check_untyped_defs",
  "ignore_errors",
  "implicit_optional",
  "strict_optional",
]);

export function flagOf(value: unknown): boolean | undefined {
  if (/^(?:true|yes|on|1)$/i.test(String(value))) return true;
  return /^(?:false|no|off|0)$/i.test(String(value)) ? false : undefined;
}

export function listOf(value: unknown): string[] {
  const items = typeof value === "string" ? value.split(/[,\n]/) : value;
  return isStrings(items) ? items.map((item) => item.trim()).filter(Boolean) : [];
}

/** A flag is kept under its own name, and an error code as `[code]`. */
export function takeOption(options: Options, key: string, value: unknown): boolean {
  if (key === "enable_error_code" || key === "disable_error_code") {
    // In one section, enabling a code stands above disabling it.
    for (const code of listOf(value)) options[`[${code}]`] ||= key === "enable_error_code";
    return listOf(value).some((code) => hasCounterpart(MYPY_CODES, code));
  }
  const opposite = key.startsWith("allow_") ? `dis${key}` : key.replace(/^no_/, "");
  const flag = flagOf(value);
  if (flag === undefined || !FLAGS.has(opposite)) return false;
  options[opposite] = flag === (opposite === key);
  return true;
}

export function inlineOptions(text: string): Scalars | undefined {
  if (!text.includes("mypy:")) return undefined;
  const options: Options = {};
  for (const [, line = ""] of text.matchAll(/^#\s*mypy:(.*)/gm)) {
    for (const [, key = "", value = "true"] of line.matchAll(/([\w-]+)(?:\s*=\s*("[^"]*"|[^,\s]*))?/g)) {
      takeOption(options, key.replaceAll("-", "_"), value.replaceAll('"', ""));
    }
  }
  return options;
}

/** mypy does not read the format of an f-string, and its stubs let the functions of `operator` take anything. */
const UNSEEN_BY_MYPY: Levels = {
  "invalid-format:f-string": "warning",
  "no-matching-overload:operator-module": "warning",
};

export function interpretMypy(layers: readonly Scalars[]): Verdict {
  const options = merged(layers);
  const level = (isOn: boolean): Level => (isOn ? "error" : "off");
  const checkUnannotated = options.check_untyped_defs === true;
  return {
    checkUnannotated,
    ignoreErrors: options.ignore_errors === true,
    implicitOptional: options.implicit_optional === true,
    strictOptional: options.strict_optional !== false,
    // mypy knows what unannotated methods assign only when it checks them.
    rules: { ...UNSEEN_BY_MYPY, ...(checkUnannotated && { "possible-failure": "error" }) },
    usual: (name) => level(!OPTIONAL_CODES.has(name) && !(name in GATES)),
    chosen(name) {
      const gate = GATES[name];
      const code = gate?.code ?? name;
      const enabled = options[`[${code}]`] ?? options[`[${PARENT_CODES[code]}]`];
      if (enabled === false || (enabled && (!gate || OPTIONAL_CODES.has(code)))) return level(enabled !== false);
      const flag = gate && options[gate.flag];
      return flag === undefined ? undefined : level(flag === (gate?.opensAt ?? true));
    },
  };
}
