/** Offers to move a definition of a module. An action can ask nothing, so each place that it could go to is one. */
import { dirname, join } from "node:path";
import { importedModule, unitOf } from "../../evaluator/surface/names.ts";
import type * as ast from "../../syntax/ast.ts";
import { isSpecialName } from "../../syntax/name-kinds.ts";
import type { Action, ActionProvider, ActionRequest } from "../actions/action.ts";
import { FileScope, type Site } from "../context/site.ts";
import { nameAt } from "../names/resolve.ts";
import { isIdentifier } from "../navigation/rename.ts";
import { immediately } from "../task.ts";
import { isRefactorable } from "./analysis/selection.ts";
import { type Destination, move } from "./move.ts";
import { snakeCase } from "./writing/names.ts";

const MOST_NEIGHBOURS = 5;

export const moveDefinition: ActionProvider = {
  kind: "refactor.move",
  provide: (request) =>
    immediately(() => {
      const { scope, range, isAutomatic } = request;
      const site = scope.siteAt(range.start);
      if (range.end > site.node.end || !isRefactorable(scope)) return [];
      if (site.parent?.is("ImportedName")) return isAutomatic ? [] : movesHere(request, site.parent);
      const name = definedName(site, isAutomatic);
      return name && !isSpecialName(name) ? movesAway(request, name) : [];
    }),
};

function definedName(site: Site, isAutomatic: boolean): string | undefined {
  const statement = site.lineage.at(-2)?.node;
  if (site.parent?.node !== statement || !statement) return undefined;
  const isVariable =
    !isAutomatic &&
    site.is("Name") &&
    site.ctx.unit.declarations.has(site.node) &&
    /^(?:Annotated)?Assign$/.test(statement.kind);
  return isVariable || ("name" in statement && statement.name === site.node) ? nameAt(site) : undefined;
}

/** Any module can be the destination in this way: import the name there first. */
function movesHere({ scope, workspace }: ActionRequest, { node, parent }: Site<ast.ImportedName>): Action[] {
  const { program, module } = scope;
  const source = parent?.is("ImportFrom")
    ? importedModule(program, module, parent.node.level, parent.node.path)
    : undefined;
  const name = node.name.text;
  if (source?.file.origin !== "project" || source.file.form !== "source" || source === module) return [];
  const [declaration] = unitOf(program, source).scope.symbols.get(name) ?? [];
  if (!declaration || declaration.source.kind.startsWith("import")) return [];
  const edits = () => move(workspace, new FileScope(workspace.file(source.file.path)), name, { scope });
  return [{ title: `Move "${name}" here from "${source.name}"`, isCostly: true, edits }];
}

function movesAway({ scope, workspace, createsFiles, isAutomatic }: ActionRequest, name: string): Action[] {
  const { program, file } = scope;
  const { resolver } = program.host;
  const folder = dirname(file.module.path);
  const home = resolver.resolve(file.module, 1, "");
  const listed = home ? resolver.listModules(file.module, home) : [];
  const action = (title: string, destination: () => Destination): Action => ({
    title: `Move "${name}" to ${title}`,
    isCostly: true,
    edits: () => move(workspace, scope, name, destination()),
  });

  const stem = snakeCase(name);
  // A module of the standard library or of a package must not be hidden, nor a name of the package.
  const isFree =
    isIdentifier(stem) &&
    !listed.some((each) => each.toLowerCase() === stem) &&
    (file.module.name.includes(".") || file.module.isPackage || !resolver.resolve(file.module, 0, stem));
  const isNameOfPackage = home?.form === "source" && new RegExp(`\\b${stem}\\b`).test(workspace.textOf(home.path));
  const newName = isFree && !isNameOfPackage ? stem : `${stem}_module`;
  const newFile = join(folder, `${newName}.py`);
  const canCreate = createsFiles && home !== undefined && !listed.includes(newName);
  const toNew = canCreate ? [{ ...action(`a new module "${newName}"`, () => ({ newFile, newName })), newFile }] : [];
  if (isAutomatic || !home) return toNew;

  const neighbours = listed
    .flatMap((each) => (/^(?:__main__|setup|conftest)$/.test(each) ? [] : (resolver.submodule(home, each) ?? [])))
    .filter(({ form, path }) => form === "source" && dirname(path) === folder && path !== file.module.path)
    .map((module) => {
      const text = workspace.textOf(module.path);
      const isTest = /(?:^|\.)test_/.test(module.name);
      const marks = [
        text.trim() === "",
        !isTest && text.includes(name),
        scope.text.includes(module.name.split(".").at(-1) ?? ""),
        true,
      ];
      return { module, rank: marks.indexOf(true) };
    })
    .sort((a, b) => a.rank - b.rank)
    .slice(0, MOST_NEIGHBOURS);
  return [
    ...toNew,
    ...neighbours.map(({ module }) =>
      action(`"${module.name}"`, () => ({ scope: new FileScope(workspace.file(module.path)) })),
    ),
  ];
}
