/** The project's settings module, found and read without running it. */

import { unitOf } from "../../evaluator/definitions.ts";
import { stringValueOf } from "../../evaluator/known-types.ts";
import type { Access, Managed } from "../../evaluator/members/model.ts";
import { importedModule, memberNamesOf, moduleMember } from "../../evaluator/names/imports.ts";
import { modulesMentioning } from "../../evaluator/names/project-search.ts";
import { typeOfDefinition } from "../../evaluator/names/symbol-types.ts";
import type { Program } from "../../evaluator/program.ts";
import { defineQuery, type QueryKey } from "../../queries/query.ts";
import { guessed, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { widenFreshLiterals } from "../../types/widening.ts";
import { defineProjectSearch, moduleNamed, PROJECT } from "../common/definitions.ts";
import { slipFor } from "../common/written-names.ts";

const NAMED_IN_CODE = /DJANGO_SETTINGS_MODULE["']\s*(?:,|\]\s*=)\s*["']([\w.]+)["']/;

const settingsQuery = defineQuery<Program, QueryKey, Definition | undefined>(
  { name: "django-settings", seed: undefined },
  (program) => {
    const chosen = program.host.options.libraryOptions?.["django.settings-module"];
    if (typeof chosen === "string") return moduleNamed(program, chosen);
    const starters = modulesMentioning(program, "DJANGO_SETTINGS_MODULE");
    const isManage = ({ name }: Definition): number => Number(/(?:^|\.)manage$/.test(name));
    for (const { file } of starters.toSorted((a, b) => isManage(b) - isManage(a))) {
      const name = NAMED_IN_CODE.exec(program.read(file).text)?.[1];
      const module = name && moduleNamed(program, name);
      // A project template names a module that is not there.
      if (module) return module;
    }
    return undefined;
  },
);

/** None in a reusable application, which runs under the settings of others. */
export function settingsModuleOf(program: Program): Definition | undefined {
  return settingsQuery(program, PROJECT);
}

function settingSymbol(program: Program, name: string): Definition | undefined {
  const modules = [settingsModuleOf(program), moduleNamed(program, "django.conf.global_settings")];
  const symbols = modules.map((module) => module && moduleMember(program, module, name));
  return symbols.find((symbol) => symbol?.kind === "symbol");
}

export function settingNames(program: Program): string[] {
  const modules = [settingsModuleOf(program), moduleNamed(program, "django.conf.global_settings")];
  return modules.flatMap((module) => (module ? [...memberNamesOf(program, module)].filter(isSettingName) : []));
}

export function isSettingName(name: string): boolean {
  return /^[A-Z][A-Z\d_]*$/.test(name);
}

/** `undefined` if the project leaves it to Django, and `null` if it is computed. */
export function textSetting(program: Program, name: string): string | null | undefined {
  const module = settingsModuleOf(program);
  const symbol = module && moduleMember(program, module, name);
  return symbol && (stringValueOf(typeOfDefinition(program, symbol)) ?? null);
}

const dottedNamesQuery = defineQuery<Program, QueryKey, readonly string[]>(
  { name: "django-configured-names", seed: [] },
  (program) => {
    const start = settingsModuleOf(program);
    const modules = new Set(start ? [start] : []);
    for (const module of modules) {
      for (const { level, path } of unitOf(program, module).wildcardImports) {
        const base = importedModule(program, module, level, path);
        if (base?.file.form === "source") modules.add(base);
      }
    }
    const texts = [...modules].map(({ file }) => program.read(file).text);
    const names = texts.flatMap((text) => [
      ...text.matchAll(/(?<=[[(,]\s*["']|^\s*["'])[a-z_][\w.]*(?=["']\s*[,\])#\n])/gm),
    ]);
    return [...new Set(names.map(([name]) => name))];
  },
);

/**
 * The strings in the settings' lists that could name a module or a class. Lists of applications and middleware are
 * built in too many ways to follow, and a name too many does no harm.
 */
export function configuredNames(program: Program): readonly string[] {
  return dottedNamesQuery(program, PROJECT);
}

const isSetSomewhere = defineProjectSearch(
  "django-setting-set",
  (name) => new RegExp(`\\b${name}\\s*(?:=(?!=)|:|["'])`),
);

export function settingMember(program: Program, name: string): Managed | undefined {
  const source = settingSymbol(program, name);
  if (!source) return undefined;
  const type = widenFreshLiterals(typeOfDefinition(program, source));
  // A default, or a value that waits to be filled in, says little of what a deployment sets.
  const isSet = source.file.origin === "project" && type.kind !== "none";
  return { type: isSet ? type : guessed(type), accepts: UNKNOWN, source };
}

/** Applications add settings of their own in many ways, so only a slip of the pen is certain. */
export function misspeltSetting(program: Program, name: string): Access | undefined {
  if (program.host.options.libraryOptions?.["django.strict-settings"] === false) return undefined;
  if (name !== name.toUpperCase()) return nameThatIsNoSetting(program, name);
  const module = settingsModuleOf(program);
  const meant = module && slipFor(name, settingNames(program));
  if (!module || !meant || isSetSomewhere(program, name)) return undefined;
  const message = `The settings in "${module.name}" have no "${name}"\nDid you mean "${meant}"?`;
  return { type: UNKNOWN, fault: { rule: "unknown-attribute", message } };
}

const isAssignedToSettings = defineProjectSearch(
  "django-setting-assigned",
  (name) => new RegExp(`settings\\.${name}\\s*=(?!=)`),
);

/** Django takes only the upper-case names of a settings module, whichever that is. */
function nameThatIsNoSetting(program: Program, name: string): Access | undefined {
  if (/^_|^(?:is_overridden|default_settings)$/.test(name) || isAssignedToSettings(program, name)) return undefined;
  const meant = slipFor(name, settingNames(program));
  const advice = meant ? `Did you mean "${meant}"?` : "The names of settings are in upper case";
  return { type: UNKNOWN, fault: { rule: "unknown-attribute", message: `The settings have no "${name}"\n${advice}` } };
}
