/** Settings of the editor. Those of a project are in workspace/settings. */
import { inertText } from "../ide/docstrings/markdown.ts";

const DEFAULTS = {
  python: "",
  "diagnostics.scope": "open-files",
  "diagnostics.tags": true,
  "completion.autoImports": true,
  "completion.functionParentheses": false,
  "inlayHints.variableTypes": true,
  "inlayHints.returnTypes": true,
  "inlayHints.parameterNames": true,
};

export type EditorSettings = Readonly<typeof DEFAULTS>;

export const defaultSettings: EditorSettings = DEFAULTS;

const CHOICES: Partial<Record<string, readonly unknown[]>> = { "diagnostics.scope": ["open-files", "workspace"] };

/** `{ a: { "b.c": 1 } }` gives `["a.b.c", 1]`. */
function flatten(value: unknown, path: readonly string[]): [string, unknown][] {
  if (value === null || value === undefined) return [];
  if (typeof value !== "object" || Array.isArray(value) || path.length > 3) return [[path.join("."), value]];
  return Object.entries(value).flatMap(([key, inner]) => flatten(inner, [...path, key]));
}

/**
 * Lays what a client sent over `base`. Keys may be nested or dotted, with or without the `taipan` section.
 * Unknown keys are skipped, because some clients send every server's settings.
 */
export function readSettings(base: EditorSettings, sent: unknown, complain: (message: string) => void): EditorSettings {
  const settings: Record<string, unknown> = { ...base };
  for (const [path, value] of flatten(sent, [])) {
    const key = path.replace(/^(?:settings\.)?(?:taipan\.)?/, "");
    if (!Object.hasOwn(DEFAULTS, key)) continue;
    const choices = CHOICES[key];
    const type = typeof settings[key];
    if (choices ? choices.includes(value) : typeof value === type) settings[key] = value;
    else
      complain(
        `The setting taipan.${key} is ${inertText(String(value))}, but must be ${choices?.join(" or ") ?? `a ${type}`}.`,
      );
  }
  return settings as EditorSettings;
}
