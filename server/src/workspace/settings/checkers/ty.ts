/** Reads ty.toml or `[tool.ty]`. */
import { nearestSupportedVersion } from "../../../modules/python-version.ts";
import { parsePlatform } from "../keys.ts";
import type { Level } from "../levels.ts";
import type { Scalars } from "../settings.ts";
import type { Table } from "../values.ts";
import { type Checker, hasCounterpart, headerOf, ignoring, merged, type Verdict } from "./checker.ts";
import { booleanOf, type Draft, type Options, setOption, stringsOf, tablesOf, textOf } from "./reading.ts";
import { TY_OPTIONAL, TY_RULES, TY_WARNINGS } from "./ty-rules.ts";

export const ty: Checker = {
  name: "ty",
  counterparts: TY_RULES,
  read: (folder) => folder.readToml("ty", readTable),
  optionsIn: (text) => ignoring([...headerOf(text).matchAll(/^#\s*ty:\s*ignore(?:\s*\[(.*?)\]|\s|$)/gm)], "ignore"),
  interpret,
};

const LEVELS = new Map<unknown, Level>([
  ["error", "error"],
  ["warn", "warning"],
  ["ignore", "off"],
]);

function readTable(draft: Draft, { environment, src, rules, analysis, overrides, ...rest }: Table): void {
  draft.each(environment, (key, value) => takeEnvironment(draft, key, value));
  draft.each(src, (key, value) => takeSources(draft, key, value));
  takeScoped(draft, draft.options, { rules, analysis }, "");
  for (const table of tablesOf(overrides)) {
    const [include, options] = [stringsOf(table.include) ?? ["."], {}];
    takeScoped(draft, options, table, include.length > 1 ? `${include[0]} and more` : include.join());
    draft.sections.push({ include, exclude: stringsOf(table.exclude) ?? [], options });
  }
  draft.each(rest, () => false);
}

function takeEnvironment(draft: Draft, key: string, value: unknown): boolean {
  if (key === "root" || key === "extra-paths") return draft.add("extraPaths", stringsOf(value));
  if (key === "python-version") return draft.set("pythonVersion", nearestSupportedVersion(String(value)));
  if (key === "python-platform") return draft.set("pythonPlatform", parsePlatform(String(value)));
  return key === "python" && draft.set("python", textOf(value));
}

function takeSources(draft: Draft, key: string, value: unknown): boolean {
  if (key === "include" || key === "exclude") return draft.set(key, stringsOf(value));
  if (key === "root") return draft.add("extraPaths", stringsOf(value));
  return key === "respect-ignore-files" && draft.set("respectGitignore", booleanOf(value));
}

/** What an override says of imports holds for the whole project. */
function takeScoped(draft: Draft, options: Options, { rules, analysis }: Table, scope: string): void {
  const takeRule = (key: string, value: unknown): boolean =>
    (key === "all" || hasCounterpart(TY_RULES, key)) && setOption(options, key, value);
  const takeAnalysis = (key: string, value: unknown): boolean => {
    const modules = stringsOf(value)?.map((pattern) => pattern.replaceAll("**", "*"));
    if (key === "allowed-unresolved-imports") return draft.add("ignoreMissingImports", modules);
    if (key === "replace-imports-with-any") return draft.add("unknownImports", modules);
    if (key === "return-type-inference") return scope === "" && draft.set("inferReturns", value !== "never");
    return key === "respect-type-ignore-comments" && setOption(options, key, value);
  };
  draft.each(rules, takeRule, scope);
  draft.each(analysis, takeAnalysis, scope);
}

function defaultLevel(name: string): Level {
  if (name in TY_WARNINGS) return "warning";
  return name in TY_OPTIONAL ? "off" : "error";
}

function interpret(layers: readonly Scalars[]): Verdict {
  const options = merged(layers);
  const sinceAll = merged(
    layers.slice(
      Math.max(
        0,
        layers.findLastIndex((layer) => "all" in layer),
      ),
    ),
  );
  return {
    ignoreErrors: options["ignore-errors"] === true,
    typeIgnoreComments: options["respect-type-ignore-comments"] !== false,
    rules: { "possible-failure": "error" },
    chosen: (name) => LEVELS.get(sinceAll[name]),
    usual: (name) => LEVELS.get(options.all) ?? defaultLevel(name),
  };
}
