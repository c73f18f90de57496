/** Which of the project's modules run when one is imported. */
import type { Program } from "../../../evaluator/surface/context.ts";
import { importedModule, nodeOf, ownSymbol, submoduleOf, unitOf } from "../../../evaluator/surface/names.ts";
import type * as ast from "../../../syntax/ast.ts";
import { lastName } from "../../../syntax/last-name.ts";
import type { Definition } from "../../../types/definition.ts";
import type { Site } from "../../context/site.ts";
import { nodesIn } from "./statements.ts";

export function isForChecking(node: ast.Node): boolean {
  return node.kind === "IfBranch" && lastName(node.test) === "TYPE_CHECKING";
}

export class ImportGraph {
  private readonly edges = new Map<Definition, readonly Definition[]>();
  private readonly cycles = new Map<Definition, boolean>();

  constructor(private readonly program: Program) {}

  /** The modules that a statement names. `from package import module` needs nothing of the package itself. */
  namedBy(importer: Definition, node: ast.Node): Definition[] {
    const { program } = this;
    if (node.kind === "Import")
      return node.modules.flatMap(({ path }) => importedModule(program, importer, 0, path) ?? []);
    const module = node.kind === "ImportFrom" ? importedModule(program, importer, node.level, node.path) : undefined;
    if (!module || node.kind !== "ImportFrom") return [];
    const submodules = node.names.map(({ name }) => submoduleOf(program, module, name.text) ?? module);
    const takesNames = node.isWildcard || node.names.some(({ name }) => ownSymbol(program, module, name.text));
    return [...new Set([...submodules, ...(takesNames && module !== importer ? [module] : [])])];
  }

  /** The modules that run when `importer` imports these: they, their packages, and all that those import. */
  loadedBy(importer: Definition, modules: readonly Definition[]): Set<Definition> {
    const loaded = new Set(this.withPackages(importer, modules));
    for (const module of loaded) for (const next of this.importsOf(module)) loaded.add(next);
    return loaded;
  }

  isInCycle(module: Definition): boolean {
    const known = this.cycles.get(module) ?? this.loadedBy(module, this.importsOf(module)).has(module);
    this.cycles.set(module, known);
    return known;
  }

  /** What a module imports while it loads, by the statements that pass a test. */
  importsAmong(module: Definition, test: (node: ast.Node) => boolean): Definition[] {
    const runsAtOnce = (node: ast.Node): boolean => node.kind !== "FunctionDef" && !isForChecking(node);
    return nodesIn([nodeOf(this.program, module)], runsAtOnce).flatMap((node) =>
      test(node) ? this.namedBy(module, node) : [],
    );
  }

  private importsOf(module: Definition): readonly Definition[] {
    let edges = this.edges.get(module);
    if (!edges) {
      edges = this.withPackages(
        module,
        this.importsAmong(module, () => true),
      ).filter((other) => other !== module);
      this.edges.set(module, edges);
    }
    return edges;
  }

  /** The importer's own packages have started before it. */
  private withPackages(importer: Definition, modules: readonly Definition[]): Definition[] {
    const { program } = this;
    const { resolver } = program.host;
    return modules
      .filter(({ file }) => file.origin === "project")
      .flatMap(({ file, name }) => {
        const packages = [...name.matchAll(/\./g)].map(({ index }) => name.slice(0, index));
        const others = packages.filter((each) => !`${importer.name}.`.startsWith(`${each}.`));
        return [file, ...others.flatMap((each) => resolver.resolve(file, 0, each) ?? [])];
      })
      .map((file) => program.moduleOf(resolver.sourceOf(file) ?? file));
  }
}

/** Whether a global name is bound only under `if TYPE_CHECKING:`. */
export function isOnlyForChecking({ scope }: Site, name: string): boolean {
  const declarations = unitOf(scope.program, scope.module).scope.symbols.get(name) ?? [];
  const isGuarded = (offset: number): boolean => scope.siteAt(offset).lineage.some(({ node }) => isForChecking(node));
  return declarations.length > 0 && declarations.every(({ target }) => isGuarded(target.start));
}
