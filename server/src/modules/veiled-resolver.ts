import type { ImportResolver, ModuleFile } from "./module-file.ts";
import type { Resolver } from "./resolver.ts";

/** A resolver that gives a module of which nothing is known in place of each that is to be hidden. */
export function veiled(resolver: Resolver, isHidden: (module: ModuleFile) => boolean): ImportResolver {
  const veil = (found: ModuleFile | undefined, asker: ModuleFile): ModuleFile | undefined => {
    if (!found || found.origin === "stdlib" || found.form === "namespace" || !isHidden(found)) return found;
    // A library's file that is open in an editor sees its neighbours.
    return asker.origin !== "project" && asker.form !== "namespace" && isHidden(asker)
      ? found
      : resolver.opaqueModule(found.name);
  };
  return {
    resolve: (importer, level, name) => veil(resolver.resolve(importer, level, name), importer),
    submodule: (parent, name) => veil(resolver.submodule(parent, name), parent),
    standardModule: (name) => resolver.standardModule(name),
    moduleAt: (path) => resolver.moduleAt(path),
    modulesAbove: (importer, name) => resolver.modulesAbove(importer, name),
    entryPoints: (group) => resolver.entryPoints(group),
    sourceOf: (stub) => resolver.sourceOf(stub),
    lacksSource: (stub) => resolver.lacksSource(stub),
    listModules: (importer, parent) => resolver.listModules(importer, parent),
    explainMissing: (importer, level, name) => resolver.explainMissing(importer, level, name),
  };
}
