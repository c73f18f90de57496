/** Moves a definition to another module, with the imports that it needs and those that lead to it. */
import { dirname } from "node:path";
import { classDetailsOf } from "../../evaluator/surface/classes.ts";
import { findMember } from "../../evaluator/surface/members.ts";
import {
  builtinSymbol,
  definitionOf,
  dottedName,
  importedModule,
  lookupGlobal,
  nodeOf,
  outerWritesOf,
  symbolFor,
  unitOf,
} from "../../evaluator/surface/names.ts";
import type { ModuleFile } from "../../modules/module-file.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Definition } from "../../types/definition.ts";
import { decodeSource, encodeSource } from "../../workspace/files/decode.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import { refuse } from "../actions/action.ts";
import type { NeededImport } from "../annotate/change.ts";
import { type FileScope, type Site, typeAt } from "../context/site.ts";
import { leadingImports, printImport } from "../imports/add-import.ts";
import { keyOf, originOf } from "../names/entity.ts";
import { sitesNamed } from "../names/occurrences.ts";
import { lookUpName } from "../names/resolve.ts";
import { filesMentioning } from "../navigation/references.ts";
import type { Task } from "../task.ts";
import {
  type FileEdits,
  indentationAt,
  insertion,
  lineBreakOf,
  replacement,
  type TextEdit,
  textOf,
} from "../text-edit.ts";
import { isListedInAll } from "./analysis/callers.ts";
import { type Dependency, dependenciesOf } from "./analysis/dependencies.ts";
import { ImportGraph, isForChecking, isOnlyForChecking } from "./analysis/import-graph.ts";
import { usesIn } from "./analysis/name-uses.ts";
import { bodyOf, isWithin, namesakeOf, nodesIn } from "./analysis/statements.ts";
import { doctestMentioning, patcherOf, refuseIfListed, wildcardTakerOf } from "./analysis/takers.ts";
import { type ImportItem, importRemovals, isImport, reasonToKeep } from "./remove-unused-imports.ts";
import { definitionAtEnd, definitionBefore, endsLine, linesOf, startOfNextLine, startsLine } from "./writing/layout.ts";
import { importNameFor, prefersRelativeImports } from "./writing/module-names.ts";
import { type Draft, editsOfDrafts, rewritten } from "./writing/rewrite.ts";

/** A module that is there, or one to be made beside the source. */
export type Destination =
  { readonly scope: FileScope } | { readonly scope?: undefined; readonly newFile: string; readonly newName: string };

function statementsDefining(source: FileScope, name: string): Site<ast.Statement>[] {
  const { program, module, text, file } = source;
  const { body } = file.parsed.module;
  const declarations = unitOf(program, module).scope.symbols.get(name) ?? [];
  const definesAlone = (node: ast.Statement): boolean =>
    declarations.some(({ target }) => {
      if (node.kind === "Assign") return node.targets.length === 1 && node.targets[0] === target;
      return node.kind === "AnnotatedAssign" ? node.target === target : "name" in node && node.name === target;
    });
  const statements = body.filter(definesAlone);
  const [first, last] = [statements[0], statements.at(-1)];
  const areOverloads = statements.length === 1 || statements.every(({ kind }) => kind === "FunctionDef");
  const isTogether = first && last && body.indexOf(last) - body.indexOf(first) === declarations.length - 1;
  if (
    !isTogether ||
    !areOverloads ||
    statements.length < declarations.length ||
    outerWritesOf(program, module).has(name)
  )
    refuse(`"${name}" is not defined by one statement at the top level of its module.`);
  if (!startsLine(text, first.start) || !endsLine(text, last.end)) refuse("It shares a line with another statement.");
  const completes = (node: ast.Statement): boolean => {
    const targets = node.kind === "Assign" ? node.targets : [];
    const parts = /^(?:ExpressionStatement|AugmentedAssign|Delete|For|With)$/.test(node.kind) ? [node] : targets;
    const callees = nodesIn(parts).map((each): ast.Node | false => each.kind === "Call" && each.callee);
    const uses = usesIn(parts.filter(({ kind }) => kind !== "Name"));
    return uses.some((use) => use.name === name && !use.isLater && !callees.includes(use.node));
  };
  if (body.some(completes)) refuse(`The module goes on to set "${name}" up, and those who import it would miss that.`);
  return statements.map((node) => source.root.child(node));
}

/** Whether defining it may enter it in some registry, so that whoever imports the source must still run that. */
function mayRegister({ node, ctx, definition, program }: Site<ast.Statement>): boolean {
  const isStandard = (each: Definition | undefined): boolean => each?.file.origin === "stdlib";
  if (node.kind !== "FunctionDef" && node.kind !== "ClassDef") return false;
  if (!node.decorators.every((each) => isStandard(definitionOf(ctx, each.kind === "Call" ? each.callee : each))))
    return true;
  if (node.kind !== "ClassDef" || !definition) return false;
  const { metaclass, hasUnknownBase } = classDetailsOf(program, definition);
  const hook = findMember(program, definition, "__init_subclass__")?.owner;
  return (
    hasUnknownBase ||
    (metaclass?.kind === "instance" && !isStandard(metaclass.cls)) ||
    (hook !== definition && !isStandard(hook))
  );
}

class Move {
  private readonly statements: readonly Site<ast.Statement>[];
  private readonly span: ast.Span;
  private readonly text: string;
  private readonly dependencies: readonly Dependency[];
  /** The project's modules that the destination will import for the moved code. */
  private readonly needed = new Set<Definition>();
  /** The modules that will import the destination while they load. */
  private readonly gainers = new Set<Definition>();
  private readonly drafts: [FileScope, Draft][] = [];
  /** The destination's own imports and mentions of the name, which the definition replaces. */
  private readonly superseded = { items: [] as ImportItem[], edits: [] as TextEdit[] };
  /** Whether the source must go on offering the name. */
  private staysVisible = false;

  constructor(
    private readonly source: FileScope,
    private readonly name: string,
    private readonly destination: Destination,
  ) {
    for (const scope of [source, ...(destination.scope ? [destination.scope] : [])]) {
      const { module } = scope.file;
      if (source.program.host.resolver.resolve(module, 0, module.name)?.form === "stub")
        refuse(`The module "${module.name}" has a stub.`);
      refuseIfListed(scope);
    }
    this.statements = statementsDefining(source, name);
    const spans = this.statements.map(linesOf);
    this.span = { start: spans[0]?.start ?? 0, end: spans.at(-1)?.end ?? 0 };
    this.text = textOf(source.text, this.span);
    this.dependencies = dependenciesOf(this.statements, name, this.text);
    const patcher = patcherOf(source, name);
    if (patcher) refuse(`The module "${patcher.name}" replaces "${name}", or names it in a string.`);
  }

  /** The module by which the destination's imports are spelt. A new one has the same folder as the source. */
  private get importer(): ModuleFile {
    return (this.destination.scope ?? this.source).file.module;
  }

  private destinationFrom({ file, text }: FileScope, isRelative = prefersRelativeImports(text)): string {
    const { destination, source } = this;
    const spell = (module: ModuleFile): string => importNameFor(source.program, file.module, module, isRelative);
    if (destination.scope) return spell(destination.scope.file.module);
    const neighbour = spell(source.file.module);
    if (!source.file.module.isPackage) return neighbour.replace(/[^.]+$/, destination.newName);
    return neighbour + (neighbour.endsWith(".") ? "" : ".") + destination.newName;
  }

  /** Leads one file's imports of the name, and its uses of `source.name`, to the destination. */
  redirect(scope: FileScope): void {
    const { name, source } = this;
    const isDestination = scope.file.module.path === this.destination.scope?.file.module.path;
    const isSource = (module: Definition | undefined): boolean => module?.file.path === source.file.module.path;
    const [items, edits, imports]: [ImportItem[], TextEdit[], NeededImport[]] = [[], [], []];
    for (const site of sitesNamed(scope, name)) {
      const { parent, program } = site;
      const statement = parent?.parent;
      if (parent?.is("ImportedName") && site.node === parent.node.name && statement?.is("ImportFrom")) {
        if (!isSource(importedModule(program, scope.module, statement.node.level, statement.node.path))) continue;
        const alias = parent.node.alias?.text;
        if (isDestination && (alias ?? name) !== name) refuse(`The destination imports "${name}" as "${alias}".`);
        const wanted = isDestination
          ? undefined
          : { module: this.destinationFrom(scope, statement.node.level > 0), name, alias };
        const isAtTop = leadingImports(scope.file.parsed.module).includes(statement.node);
        const isSole = statement.node.names.length === 1;
        if (!wanted || isAtTop || !isSole) items.push(parent);
        if (!wanted) continue;
        if (!statement.lineage.some(({ node }) => node.kind === "FunctionDef" || isForChecking(node)))
          this.gainers.add(scope.module);
        const separator = startsLine(scope.text, statement.node.start)
          ? `\n${indentationAt(scope.text, statement.node.start)}`
          : "; ";
        if (isAtTop) imports.push({ ...wanted, isForChecking: false });
        else
          edits.push(
            isSole
              ? replacement(statement.node, printImport(wanted))
              : insertion(statement.node.start, printImport(wanted) + separator),
          );
      } else if (parent?.is("Attribute") && site.node === parent.node.name) {
        const receiver = typeAt(parent, parent.node.value);
        if (receiver.kind !== "module" || !isSource(receiver.module)) continue;
        const taken = lookUpName(parent, name);
        const isFree = !taken || keyOf(originOf(program, taken)) === keyOf(symbolFor(source.module, name));
        const root = usesIn([parent.node])[0]?.name ?? "";
        const isImportedAtTop = usesIn(leadingImports(scope.file.parsed.module)).some((use) => use.name === root);
        if (!isFree || !(isImportedAtTop || isDestination)) {
          this.staysVisible = true;
          continue;
        }
        edits.push(replacement(parent.node, name));
        if (isDestination || taken) continue;
        imports.push({ module: this.destinationFrom(scope), name, isForChecking: false });
        this.gainers.add(scope.module);
      }
    }
    if (doctestMentioning(name).test(scope.text)) this.staysVisible = true;
    if (isDestination) Object.assign(this.superseded, { items, edits });
    else if (items.length + edits.length > 0)
      this.drafts.push([scope, { edits: importRemovals(scope, items, edits), imports }]);
  }

  private importsFor({ name, origin, isForChecking }: Dependency): NeededImport[] {
    const { source, importer } = this;
    const { program } = source;
    const from = (module: Definition | undefined, written: string, isRelative: boolean): string => {
      if (module && !isForChecking) this.needed.add(module);
      if (!module && isRelative) refuse(`The import of "${name}" cannot be resolved.`);
      return module?.file.origin === "project" ? importNameFor(program, importer, module.file, isRelative) : written;
    };
    if (origin.kind === "builtin") return [];
    if (origin.kind === "module") {
      const isRelative = prefersRelativeImports(this.destination.scope?.text || source.text);
      return [{ module: from(origin.module, origin.module.name, isRelative), name, isForChecking }];
    }
    return origin.items.map(({ node, parent }) => {
      const alias = node.alias?.text;
      if (!isForChecking && parent)
        for (const module of new ImportGraph(program).namedBy(
          source.module,
          parent.is("ImportFrom") && node.kind === "ImportedName" ? { ...parent.node, names: [node] } : parent.node,
        ))
          this.needed.add(module);
      if (node.kind === "ImportedModule") return { module: dottedName(node.path), alias, isForChecking };
      const { level, path } = (parent as Site<ast.ImportFrom>).node;
      const module = importedModule(program, source.module, level, path);
      if (!module && level > 0) refuse(`The import of "${name}" cannot be resolved.`);
      const written = module && level > 0 ? importNameFor(program, importer, module.file, true) : dottedName(path);
      return { module: written, name: node.name.text, alias, isForChecking };
    });
  }

  /** Whether the destination has a dependency already, by the time that the moved code needs it. */
  private isProvided({ name, origin, isForChecking, isEarly }: Dependency, scope: FileScope, offset: number): boolean {
    const { program, module } = scope;
    const declarations = unitOf(program, module).scope.symbols.get(name) ?? [];
    const there =
      lookupGlobal(program, module, name) ?? (declarations.length > 0 ? symbolFor(module, name) : undefined);
    if (!there) return false;
    const here = lookupGlobal(this.source.program, this.source.module, name);
    const isBuiltin = there === builtinSymbol(program, name);
    const isSame = here && keyOf(originOf(program, there)) === keyOf(originOf(this.source.program, here));
    const isSameImport =
      origin.kind === "imports" &&
      origin.items.every(
        ({ parent, node }) =>
          parent?.is("Import") && new RegExp(`^import ${textOf(this.source.text, node)}\\s*$`, "m").test(scope.text),
      );
    if (isBuiltin && !isSame && !new RegExp(`\\b${name}\\b`).test(scope.text)) return false;
    if (!isSame && !isSameImport) refuse(`"${name}" means something else in "${module.name}".`);
    const isPackage =
      origin.kind === "imports" &&
      origin.items.some(({ node }) => node.kind === "ImportedModule" && node.path.length > 1 && !node.alias);
    if ((isPackage && !isSameImport) || (!isForChecking && isOnlyForChecking(scope.root, name))) return false;
    if (isEarly && declarations.some(({ target }) => target.start > offset))
      refuse(`In "${module.name}", "${name}" is defined only after the place where "${this.name}" is needed.`);
    return true;
  }

  private futureImport(scope: FileScope | undefined): NeededImport[] {
    const annotates = (nodes: readonly ast.Node[]): boolean => usesIn(nodes).some(({ isAnnotation }) => isAnnotation);
    const isLazy = ({ program, module }: FileScope): boolean => unitOf(program, module).hasFutureAnnotations;
    if (!isLazy(this.source) || (scope && isLazy(scope)) || !annotates(this.statements.map(({ node }) => node)))
      return [];
    if (scope && annotates(scope.file.parsed.module.body))
      refuse(
        `It relies on "from __future__ import annotations", which would change the annotations of "${scope.module.name}".`,
      );
    return [{ module: "__future__", name: "annotations", isForChecking: false }];
  }

  private arrival(scope: FileScope): Draft {
    const { name, text, source, superseded } = this;
    const { program, module, root } = scope;
    const taken = lookupGlobal(program, module, name);
    const declarations = unitOf(program, module).scope.symbols.get(name) ?? [];
    const isImportedHere = declarations.every(({ target }) =>
      superseded.items.some(({ node }) => isWithin(target, node)),
    );
    const isOther = taken && keyOf(originOf(program, taken)) !== keyOf(symbolFor(source.module, name));
    if (!isImportedHere || (isOther && [...sitesNamed(scope, name)].length > 0))
      refuse(`"${module.name}" has a "${name}" of its own, or gets it by another way.`);
    const hasRelativeImport = nodesIn(this.statements.map(({ node }) => node)).some(
      (node) => node.kind === "ImportFrom" && node.level > 0,
    );
    if (hasRelativeImport && dirname(module.file.path) !== dirname(source.module.file.path))
      refuse("It has a relative import, which would mean another module there.");
    const decoded = decodeSource(Buffer.from(scope.text.slice(0, 1000).replace(/[^\0-\x7f]/g, "?")));
    if (
      "encoding" in decoded &&
      decoded.encoding !== "utf8" &&
      decodeSource(encodeSource({ ...decoded, text: decoded.text + text })).text !== decoded.text + text
    )
      refuse(`It has characters that the encoding of "${module.name}" lacks.`);

    const uses = [...sitesNamed(scope, name)].filter(
      (site) => !site.lineage.some(({ node }) => isImport(node)) && !isListedInAll(site),
    );
    const user = uses[0]?.lineage.at(-2) as Site<ast.Statement> | undefined;
    const edit = user ? definitionBefore(namesakeOf(user, "first"), () => text) : definitionAtEnd(root, () => text);
    const lacking = this.dependencies.filter((each) => !this.isProvided(each, scope, edit.start));
    return {
      edits: importRemovals(scope, superseded.items, [...superseded.edits, edit]),
      imports: [...this.futureImport(scope), ...lacking.flatMap((each) => this.importsFor(each))],
    };
  }

  private departure(): Draft {
    const { name, source, span } = this;
    const { module, text } = source;
    const rest = text.slice(0, span.start) + text.slice(span.end);
    const isUsedElsewhere = (word: string): boolean =>
      doctestMentioning(word).test(rest) ||
      [...sitesNamed(source, word)].some((site) => {
        const isGlobal = site.is("Name") ? lookUpName(site, word)?.parent === module : isListedInAll(site);
        return isGlobal && !isWithin(site.node, span);
      });
    this.staysVisible ||=
      isUsedElsewhere(name) ||
      /\bglobals\(\)/.test(rest) ||
      (module.file.isPackage && !name.startsWith("_")) ||
      wildcardTakerOf(source, name) !== undefined ||
      this.statements.some(mayRegister);
    if (this.staysVisible) this.gainers.add(module);
    const needless = this.dependencies
      .flatMap(({ name: word, origin }) =>
        origin.kind === "imports" && !module.file.isPackage && !isUsedElsewhere(word) ? origin.items : [],
      )
      .filter((item) => !reasonToKeep(item));
    return {
      edits: importRemovals(source, needless, [
        replacement({ start: span.start, end: startOfNextLine(text, span.end) }, ""),
      ]),
      imports: this.staysVisible ? [{ module: this.destinationFrom(source), name, isForChecking: false }] : [],
    };
  }

  private refuseIfLoadingChanges(): void {
    const { source, destination } = this;
    const graph = new ImportGraph(source.program);
    const target = destination.scope?.module;
    const loaded = graph.loadedBy(target ?? source.module, [...this.needed]);
    const { items } = this.superseded;
    const stillImports = (node: ast.Node): boolean =>
      node.kind !== "ImportFrom" ||
      node.isWildcard ||
      node.names.some((each) => !items.some((item) => item.node === each));
    const existing = target ? graph.loadedBy(target, graph.importsAmong(target, stillImports)) : [];
    const cyclic =
      target && loaded.has(target) ? target : [...loaded, ...existing].find((module) => this.gainers.has(module));
    if (cyclic) {
      const shared = this.dependencies.find(
        ({ origin }) => origin.kind === "module" && origin.module === source.module,
      );
      const cause = cyclic === source.module && shared ? `: it needs "${shared.name}", and this module needs it` : "";
      refuse(`It would make a cycle of imports through "${cyclic.name}"${cause}.`);
    }
    const edges = [
      ...(target ? [...this.gainers].map((each) => [each, target]) : []),
      ...(target && this.needed.has(source.module) ? [[target, source.module]] : []),
    ];
    for (const [importer, module] of edges as [Definition, Definition][]) {
      const acts = bodyOf(nodeOf(source.program, module)).some(
        (node) => node.kind === "ExpressionStatement" && node.value.kind === "Call",
      );
      if (acts && !graph.loadedBy(importer, [importer]).has(module))
        refuse(`"${importer.name}" would import "${module.name}", which does more than define things.`);
    }
  }

  finish(): FileEdits {
    const { source, destination } = this;
    const arrival = destination.scope
      ? this.arrival(destination.scope)
      : {
          edits: [insertion(0, `${this.text}\n`)],
          imports: [...this.futureImport(undefined), ...this.dependencies.flatMap((each) => this.importsFor(each))],
        };
    this.drafts.push([source, this.departure()]);
    this.refuseIfLoadingChanges();
    if (destination.scope) return editsOfDrafts([[destination.scope, arrival], ...this.drafts]);
    const created = rewritten(
      { text: "", program: source.program, file: source.file },
      arrival,
      lineBreakOf(source.text),
    );
    return new Map([[destination.newFile, created], ...editsOfDrafts(this.drafts)]);
  }
}

export function* move(
  workspace: Workspace,
  source: FileScope,
  name: string,
  destination: Destination,
): Task<FileEdits> {
  const planned = new Move(source, name, destination);
  for (const scope of filesMentioning(workspace, source, name)) {
    if (scope && scope !== source) planned.redirect(scope);
    yield;
  }
  return planned.finish();
}
