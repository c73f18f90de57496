/** Reads mypy.ini, setup.cfg or `[tool.mypy]`. */
import { nearestSupportedVersion } from "../../../modules/python-version.ts";
import { parsePlatform } from "../keys.ts";
import { pythonExpression } from "../python-regex.ts";
import type { SettingsFile } from "../settings.ts";
import type { Table } from "../values.ts";
import type { Checker } from "./checker.ts";
import { type IniSections, parseIni } from "./ini.ts";
import { MYPY_CODES } from "./mypy-codes.ts";
import { flagOf, inlineOptions, interpretMypy, listOf, STRICT_FLAGS, takeOption } from "./mypy-options.ts";
import { Draft, type Options, type SettingsFolder, stringsOf, tablesOf, textOf } from "./reading.ts";

export const mypy: Checker = {
  name: "mypy",
  counterparts: MYPY_CODES,
  read: (folder) =>
    fromIni(folder, "mypy.ini") ??
    fromIni(folder, ".mypy.ini") ??
    fromPyproject(folder) ??
    fromIni(folder, "setup.cfg"),
  optionsIn: inlineOptions,
  interpret: interpretMypy,
};

interface Tables {
  readonly general: Table;
  readonly overrides: readonly Table[];
  readonly pydantic: Table | undefined;
  readonly django: Table | undefined;
}

function fromIni(folder: SettingsFolder, name: string): SettingsFile | undefined {
  const text = folder.text(name);
  const sections: IniSections = parseIni(text ?? "");
  const overrides = [...sections]
    .filter(([header]) => header.startsWith("mypy-"))
    .map(([header, values]) => ({ ...values, module: header.slice("mypy-".length) }));
  const general = sections.get("mypy");
  if (!general && overrides.length === 0) return undefined;
  const [pydantic, django] = [sections.get("pydantic-mypy"), sections.get("mypy.plugins.django-stubs")];
  return readTables(folder, name, { general: general ?? {}, overrides, pydantic, django });
}

function fromPyproject(folder: SettingsFolder): SettingsFile | undefined {
  const table = folder.tool("mypy");
  if (!table) return undefined;
  const { overrides, ...general } = table;
  const [pydantic, django] = [folder.tool("pydantic-mypy"), folder.tool("django-stubs")];
  return readTables(folder, "pyproject.toml", { general, overrides: tablesOf(overrides), pydantic, django });
}

function readTables(folder: SettingsFolder, name: string, tables: Tables): SettingsFile {
  const draft = new Draft(folder.at(name), "mypy");
  const { general, overrides } = tables;
  const { settings } = draft;
  Object.assign(settings, {
    inferReturns: false,
    strictCallables: false,
    readUntypedPackages: false,
    followedImports: ["*"],
  });
  // `strict` holds for all modules, in whichever section it stands.
  if ([general, ...overrides].some((table) => flagOf(table.strict))) Object.assign(draft.options, STRICT_FLAGS);
  const takeScoped = (options: Options, module: string, key: string, value: unknown): boolean =>
    key === "strict" || takeOption(options, key, value) || takeForModule(draft, module, key, value);

  draft.each(
    general,
    (key, value) => takeGeneral(draft, folder, key, value) || takeScoped(draft.options, "*", key, value),
  );
  const sections = overrides.flatMap(({ module, ...table }) => listOf(module).map((pattern) => ({ pattern, table })));
  for (const { pattern, table } of sections.sort((a, b) => precedence(a.pattern) - precedence(b.pattern))) {
    const options: Options = {};
    draft.each(table, (key, value) => takeScoped(options, pattern, key, value), pattern);
    if (Object.keys(options).length > 0) draft.sections.push({ modules: [pattern], options });
  }
  for (const module of listOf(general.packages)) draft.add("include", [locateModule(draft, folder, module, true)]);
  for (const module of listOf(general.modules)) draft.add("include", [locateModule(draft, folder, module, false)]);
  if (settings.include) settings.respectGitignore ??= false;
  else settings.followedImports = [];
  readPlugins(draft, tables);
  return draft.finish();
}

/** `a.*` yields to `a.b.*`, those to patterns with a star inside, and all to a plain name. Else the later wins. */
function precedence(pattern: string): number {
  if (!pattern.includes("*")) return 2000;
  return pattern.slice(0, -1).includes("*") ? 1000 : pattern.split(".").length;
}

function takeGeneral(draft: Draft, folder: SettingsFolder, key: string, value: unknown): boolean {
  const paths = (entries: readonly string[]): string[] => entries.map((entry) => expandVariables(folder, entry));
  switch (key) {
    case "files":
      return listOf(value).length > 0 && draft.add("include", paths(listOf(value)));
    case "packages":
    case "modules":
    case "namespace_packages":
    case "explicit_package_bases":
      return true;
    case "exclude": {
      const all = stringsOf(value)?.filter((expression) => expression.trim() !== "");
      return draft.set("excludeMatching", all?.filter(pythonExpression)) && all?.every(pythonExpression) === true;
    }
    case "strict_bytes":
      return flagOf(value) !== undefined && draft.set("promoteBytes", !flagOf(value));
    case "exclude_gitignore":
      return draft.set("respectGitignore", flagOf(value));
    case "mypy_path":
      return draft.set("extraPaths", paths(listOf(value).flatMap((entry) => entry.split(/(?<!^[A-Za-z]):/))));
    case "python_version":
      return draft.set("pythonVersion", nearestSupportedVersion(value === 3.1 ? "3.10" : String(value)));
    case "python_executable":
      return draft.set("python", paths(listOf(value))[0]);
    case "platform":
      return draft.set("pythonPlatform", parsePlatform(String(value)));
    case "plugins":
      return listOf(value).every((plugin) => PYDANTIC_PLUGIN.test(plugin) || DJANGO_PLUGIN.test(plugin));
    default:
      return false;
  }
}

/** An option that is about the modules that are imported, not about those that are checked. */
function takeForModule(draft: Draft, pattern: string, key: string, value: unknown): boolean {
  const including = (isIncluded: boolean | undefined): string[] | undefined =>
    isIncluded === undefined ? undefined : [isIncluded ? pattern : `!${pattern}`];
  switch (key) {
    case "ignore_missing_imports":
      return draft.add("ignoreMissingImports", including(flagOf(value)));
    case "follow_untyped_imports":
      return flagOf(value) === false || draft.set("readUntypedPackages", flagOf(value));
    case "follow_imports":
      draft.add("followedImports", including(value === "normal"));
      return draft.add("skippedImports", including(value === "skip" || value === "error"));
    case "always_true":
    case "always_false": {
      const constants = Object.fromEntries(listOf(value).map((name) => [name, key === "always_true"]));
      return draft.set("constants", { ...draft.settings.constants, ...constants });
    }
    default:
      return false;
  }
}

/** A variable that is not set stays as it is written. */
function expandVariables({ context }: SettingsFolder, path: string): string {
  const variable = (name: string): string | undefined =>
    name === "MYPY_CONFIG_FILE_DIR" ? "." : context.machine.variables[name];
  return path.replace(/\$(\w+)|\$\{(\w+)\}/g, (written, bare, braced) => variable(bare ?? braced) ?? written);
}

/** The path of a package or module that the settings name. */
function locateModule({ settings }: Draft, folder: SettingsFolder, name: string, isWhole: boolean): string {
  const stem = name.replaceAll(".", "/");
  const forms = [...(isWhole ? [""] : ["/__init__.pyi", "/__init__.py"]), ".pyi", ".py"];
  const candidates = [...(settings.extraPaths ?? []), ".", "src"].flatMap((root) =>
    forms.map((form) => `${root}/${stem}${form}`),
  );
  return candidates.find((path) => folder.context.disk.kindOf(folder.at(path))) ?? stem;
}

const PYDANTIC_PLUGIN = /^pydantic\.(?:v1\.)?mypy\b/;
const DJANGO_PLUGIN = /^mypy_d(?:jango|rf)_plugin\b/;

function readPlugins(draft: Draft, { general, pydantic, django }: Tables): void {
  const uses = (plugin: RegExp): boolean => listOf(general.plugins).some((name) => plugin.test(name));
  const set = (key: string, value: string | boolean | undefined): boolean =>
    value !== undefined && draft.set("libraries", { ...draft.settings.libraries, [key]: value });
  if (uses(PYDANTIC_PLUGIN)) {
    set("pydantic.init-typed", false);
    set("pydantic.init-forbid-extra", false);
    draft.each(
      pydantic,
      (key, value) =>
        /^init_(?:typed|forbid_extra)$/.test(key) && set(`pydantic.${key.replaceAll("_", "-")}`, flagOf(value)),
    );
  }
  draft.each(django, (key, value) => {
    if (key === "strict_settings") return set("django.strict-settings", flagOf(value));
    return (
      key === "django_settings_module" && set("django.settings-module", textOf(value)?.replace(/^["']|["']$/g, ""))
    );
  });
}
