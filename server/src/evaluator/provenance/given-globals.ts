/** Names that a module has though none of its statements binds them. */

import { bindUnit } from "../../binder/bind.ts";
import { definePairQuery, defineQuery } from "../../queries/query.ts";
import { moduleType } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { Context } from "../context.ts";
import { nodeOf, unitOf } from "../definitions.ts";
import { isUnannotated } from "../functions/unannotated.ts";
import { importedModule } from "../names/imports.ts";
import { modulesMentioning } from "../names/project-search.ts";
import type { Program } from "../program.ts";
import { isBoundInSourceOf, isDefinedInReach, isGivenFromOutside } from "./mentions.ts";

const COMPUTED_GLOBAL =
  /\b(?:globals|vars|locals)\(\)(?:\.update\(|\.setdefault\(|\[.*\]\s*=[^=])|=\s*globals\(\)\s*$|\bsys\.modules\[__name__\]|\bexec\w*\(.*\bglobals\(\)|^\s{0,4}exec\(/m;

/** Whether the module, or one that it imports with `*`, binds names that it computes. */
const computesGlobals: (program: Program, module: Definition) => boolean = defineQuery<Program, Definition, boolean>(
  { name: "computes-globals", seed: false },
  (program, module) =>
    module.file.form === "source" &&
    (COMPUTED_GLOBAL.test(program.read(module.file).text) ||
      unitOf(program, module).wildcardImports.some(({ level, path }) => {
        const source = importedModule(program, module, level, path);
        return source !== undefined && computesGlobals(program, source);
      })),
);

const BUILTINS = String.raw`\b(?:builtins|builtin_mod|__builtins?__)`;

const addsToBuiltins = definePairQuery<Program, Definition, string, boolean>(
  { name: "adds-to-builtins", seed: false },
  (program, module, name) => {
    const ways = [
      String.raw`${BUILTINS}(?:\.${name}|(?:\.__dict__)?\[["']${name}["']\])\s*=[^=]`,
      String.raw`\bsetattr\(\s*${BUILTINS},\s*["']${name}["']`,
      ...(name === "_" ? [String.raw`\bgettext\.install\(`] : []),
    ];
    return new RegExp(ways.join("|")).test(program.read(module.file).text);
  },
);

/** Whether a name that no scope binds may be put into `globals()` or `builtins`. */
export function mayHaveGlobal({ program, owner }: Context, name: string): boolean {
  if (computesGlobals(program, owner.module) && isDefinedInReach(program, owner.module, name)) return true;
  return modulesMentioning(program, name === "_" ? "gettext" : name).some((module) =>
    addsToBuiltins(program, module, name),
  );
}

const namesOnAnyPlatform = defineQuery<Program, Definition, ReadonlySet<string>>(
  { name: "names-on-any-platform", seed: new Set() },
  (program, module) => {
    const { scope } = bindUnit(nodeOf(program, module), { ...program.host.options.target, platform: "all" }, true);
    return new Set([...scope.symbols].flatMap(([name, all]) => (all.some(({ isDead }) => !isDead) ? name : [])));
  },
);

/** Whether a module may have a name that it does not show: on another platform, beyond its stub, or by assignment. */
export function mayHaveModuleAttribute({ program, owner }: Context, module: Definition, name: string): boolean {
  if (computesGlobals(program, module) && isDefinedInReach(program, owner.module, name)) return true;
  if (!isUnannotated(program, owner)) return false;
  if (module.file.origin === "stdlib" && namesOnAnyPlatform(program, module).has(name)) return true;
  return module.isInStub
    ? isBoundInSourceOf(program, module, name)
    : isGivenFromOutside(program, moduleType(module), name);
}
