/** How one module names another in an import. */
import type { Program } from "../../../evaluator/surface/context.ts";
import type { ModuleFile } from "../../../modules/module-file.ts";
import { refuse } from "../../actions/action.ts";
import { spellImport } from "../../imports/move-files.ts";

/** In the importer's own style, if that leads to the module. */
export function importNameFor(program: Program, importer: ModuleFile, module: ModuleFile, isRelative: boolean): string {
  const parts = module.name.split(".");
  const home = importer.name.split(".").slice(0, importer.isPackage ? undefined : -1);
  const spellings = [spellImport(parts, home, isRelative && home.length > 0), module.name, parts.at(-1) ?? ""];
  const leadsThere = (written: string): boolean => {
    const name = written.replace(/^\.+/, "");
    const isValid = /^[\p{ID_Continue}.]*$/u.test(name) && !/(?:^|\.)\d/.test(name);
    return isValid && program.host.resolver.resolve(importer, written.length - name.length, name)?.path === module.path;
  };
  return spellings.find(leadsThere) ?? refuse(`The module "${importer.name}" cannot import "${module.name}".`);
}

export function prefersRelativeImports(text: string): boolean {
  return /^[ \t]*from[ \t]+\./m.test(text);
}
