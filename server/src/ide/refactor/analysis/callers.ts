/** All the definitions that share a signature, and all their calls. Whatever could be a call that it cannot see is refused. */
import { classDetailsOf } from "../../../evaluator/surface/classes.ts";
import { infer, isSuperCall } from "../../../evaluator/surface/expressions.ts";
import { functionFactsOf, MARKER_DECORATORS, namesakesOf } from "../../../evaluator/surface/functions.ts";
import { findMember } from "../../../evaluator/surface/members.ts";
import { fullNameOf, nodeOf } from "../../../evaluator/surface/names.ts";
import type * as ast from "../../../syntax/ast.ts";
import { lastName } from "../../../syntax/last-name.ts";
import { isSpecialName } from "../../../syntax/name-kinds.ts";
import type { Definition } from "../../../types/definition.ts";
import { everyMember, someMember } from "../../../types/union.ts";
import type { Workspace } from "../../../workspace/workspace.ts";
import { refuse } from "../../actions/action.ts";
import { callNamedBy } from "../../context/calls.ts";
import { isTypePosition, type Site } from "../../context/site.ts";
import { keyOf, symbolOf } from "../../names/entity.ts";
import { sitesBelow } from "../../names/occurrences.ts";
import { entitiesAt } from "../../names/resolve.ts";
import { filesMentioning, namesakes, type Occurrence, occurrenceAt, references } from "../../navigation/references.ts";
import type { Task } from "../../task.ts";
import { textOf } from "../../text-edit.ts";
import { describePlace, statementOf } from "./statements.ts";
import { doctestMentioning } from "./takers.ts";

export interface Call {
  readonly site: Site<ast.Call>;
  /** Whether its first argument is the `self` of a method. */
  readonly passesSelf: boolean;
  /** Why it may be a call of something else. Such a call must not need a change. */
  readonly doubt?: string | undefined;
}

export interface Callers {
  readonly definitions: readonly Site<ast.FunctionDef>[];
  readonly calls: readonly Call[];
}

const KEEPS_SIGNATURE = /^(?:contextlib\.(?:async)?contextmanager|functools\.(?:lru_cache|cache))$/;

function refuseIfDecorated(site: Site<ast.FunctionDef | ast.ClassDef>): void {
  for (const decorator of site.node.decorators) {
    const name = fullNameOf(site.ctx, decorator.kind === "Call" ? decorator.callee : decorator) ?? "";
    if (!MARKER_DECORATORS.has(name) && !KEEPS_SIGNATURE.test(name) && name !== "functools.total_ordering")
      refuse(`The decorator at ${describePlace(site, decorator.start)} may depend on the signature.`);
  }
}

function* refuseIfInDoctest(workspace: Workspace, home: Site, name: string): Task<void> {
  const example = doctestMentioning(name);
  for (const scope of filesMentioning(workspace, home.scope, name)) {
    const offset = scope?.text.search(example) ?? -1;
    if (scope && offset >= 0) refuse(`A doctest at ${describePlace(scope.root, offset)} may call it.`);
    yield;
  }
}

export function isListedInAll(site: Site): boolean {
  const statement = statementOf(site);
  return site.is("String") && statement !== undefined && textOf(site.scope.text, statement.node).startsWith("__all__");
}

function isImported({ parent }: Site): boolean {
  return parent?.is("ImportedName") === true;
}

function receiverOf(name: Site): ast.Expression | undefined {
  return name.node.kind === "Identifier" && name.parent?.is("Attribute") ? name.parent.node.value : undefined;
}

function isReceiverUnknown(name: Site): boolean {
  const receiver = receiverOf(name);
  if (!receiver || isSuperCall(name.ctx, receiver)) return false;
  return someMember(infer(name.ctx, receiver), ({ kind }) => kind === "any" || kind === "never");
}

function callAt(name: Site, fn: Definition, doubt?: string): Call {
  const site = callNamedBy(name);
  const receiver = receiverOf(name);
  const isInstanceMethod = fn.parent?.kind === "class" && functionFactsOf(name.program, fn).binding === "function";
  if (!site) refuse(`At ${describePlace(name)}, it ${doubt ? "may be" : "is"} used without being called.`);
  if (!isInstanceMethod || !receiver) return { site, passesSelf: isInstanceMethod, doubt };
  // A method of a metaclass has a class as its `self`.
  const isMeta = classDetailsOf(name.program, fn.parent as Definition).mro.some(
    ({ cls }) => cls.fullName === "builtins.type",
  );
  if (isMeta) refuse("It is a method of a metaclass.");
  const isOnClass =
    !isSuperCall(name.ctx, receiver) && everyMember(infer(name.ctx, receiver), ({ kind }) => kind === "class");
  return { site, passesSelf: isOnClass, doubt };
}

/** A namesake that types do not tie to the function, but that may be it all the same. */
function doubtAbout({ site, family }: Occurrence, fn: Definition): string | undefined {
  const { program } = site;
  const receiver = receiverOf(site);
  if (site.is("Name")) return family.size === 0 ? "the name cannot be resolved" : undefined;
  if (!receiver) return undefined;
  if (fn.parent?.kind !== "class")
    return family.size === 0 && lastName(receiver) === fn.module.name.split(".").at(-1)
      ? "the module is not known"
      : undefined;
  if (family.size === 0 || isReceiverUnknown(site)) return "the type of the object is not known";
  if (findMember(program, fn.parent, "__getattr__")) return `"${fn.parent.name}" may stand in for that object`;
  const isProtocol = ({ parent, file }: Definition): boolean =>
    file.origin === "project" && parent?.kind === "class" && classDetailsOf(program, parent).isProtocol;
  return [...family.values()].some((entity) => entity.kind === "symbol" && isProtocol(entity))
    ? "it goes through a protocol"
    : undefined;
}

function* ofFunction(workspace: Workspace, home: Site<ast.FunctionDef>, fn: Definition): Task<Callers> {
  const start = occurrenceAt(home.child(home.node.name));
  const all = yield* namesakes(start, workspace);
  const isOurs = ({ family }: Occurrence): boolean => [...family.keys()].some((key) => start.family.has(key));
  const definitions = all.flatMap((each) =>
    isOurs(each) && each.site.parent?.is("FunctionDef") && each.site.is("Identifier") ? each.site.parent : [],
  );
  const defined = new Set(definitions.flatMap(({ definition }) => (definition ? keyOf(symbolOf(definition)) : [])));
  const isProtocol = definitions.some(
    ({ ctx, program }) => ctx.owner.kind === "class" && classDetailsOf(program, ctx.owner).isProtocol,
  );
  const calls: Call[] = [];
  for (const occurrence of all) {
    const { site, family } = occurrence;
    if (!isOurs(occurrence)) {
      const isLookUp = site.is("String") && /attr$|^(?:object|methodcaller|attrgetter)$/.test(calleeAround(site) ?? "");
      if (isLookUp) refuse(`At ${describePlace(site)}, it may be looked up by its name.`);
      if (isProtocol && site.parent?.is("FunctionDef"))
        refuse(`The method at ${describePlace(site)} may implement the same protocol.`);
      const doubt = doubtAbout(occurrence, fn);
      if (doubt) calls.push(callAt(site, fn, doubt));
      continue;
    }
    const stranger = [...family].find(([key, { parent }]) => parent?.kind === "class" && !defined.has(key))?.[1];
    if (stranger) refuse(`At ${describePlace(site)}, it must agree with "${stranger.parent?.name}.${stranger.name}".`);
    const alias = site.parent?.is("ImportedName") ? site.parent.node.alias : undefined;
    const isRenamed = alias && site.parent && alias.text !== fn.name;
    const uses = isRenamed ? yield* references(site.parent.child(alias), workspace) : [site];
    for (const use of uses) {
      const isDefinition = use.is("Identifier") && use.parent?.is("FunctionDef");
      if (isDefinition || isImported(use) || isListedInAll(use)) continue;
      calls.push(
        callAt(
          use,
          fn,
          isReceiverUnknown(use) && fn.parent?.kind === "class" ? "the type of the object is not known" : undefined,
        ),
      );
    }
  }
  yield* refuseIfInDoctest(workspace, home, fn.name);
  return { definitions, calls };
}

function calleeAround({ parent }: Site): string | undefined {
  return parent?.parent?.is("Call") ? lastName(parent.parent.node.callee) : undefined;
}

const CALLS_OWN_CLASS = /\b(?:cls|type\(\w+\)|__class__)\(/;

/** Whether a use of a class can lead to no call of it. */
function isInert(name: Site): boolean {
  const site = receiverOf(name) && name.parent ? name.parent : name;
  const { parent } = site.parent?.is("Tuple") ? site.parent : site;
  return (
    isImported(name) ||
    isListedInAll(name) ||
    isTypePosition(site) ||
    /^(?:ClassDef|Attribute|ExceptHandler|ClassPattern|Comparison)$/.test(parent?.node.kind ?? "") ||
    (parent?.is("Argument") === true &&
      /^(?:isinstance|issubclass|super|raises|assertRaises)$/.test(calleeAround(parent.child(site.node)) ?? ""))
  );
}

function* ofConstructor(workspace: Workspace, home: Site<ast.FunctionDef>, fn: Definition): Task<Callers> {
  const { program } = home;
  const base = home.lineage.find((site) => site.is("ClassDef"));
  if (!base || !fn.parent) refuse("It is no method.");
  const calls: Call[] = [];
  const classes = new Map([[keyOf(fn.parent), base]]);
  const inherits = ({ definition, program }: Site): boolean =>
    definition !== undefined &&
    keyOf(findMember(program, definition, "__init__")?.owner ?? definition) === keyOf(fn.parent as Definition);
  for (const cls of classes.values()) {
    const { mro, metaclass, hasUnknownBase } = classDetailsOf(cls.program, cls.definition as Definition);
    const ours = mro.map((each) => each.cls).filter((each) => each.file.origin === "project" && each.kind === "class");
    const sources = ours.map((each) => textOf(cls.program.read(each.file).text, nodeOf(cls.program, each)));
    const isPlain =
      !hasUnknownBase && (!metaclass || (metaclass.kind === "instance" && metaclass.cls.file.origin === "stdlib"));
    if (
      !isPlain ||
      sources.some(
        (source) => CALLS_OWN_CLASS.test(source) || /def __(?:new|reduce|reduce_ex|getnewargs)__\b/.test(source),
      )
    )
      refuse(`"${cls.node.name.text}" or one of its bases makes instances in a way of its own.`);
    refuseIfDecorated(cls);
    for (const name of yield* references(cls.child(cls.node.name), workspace)) {
      const heir = name.lineage.slice(1, 5).find((site) => site.is("Argument"))?.parent;
      const call = callNamedBy(name);
      if (heir?.is("ClassDef") && heir.definition)
        classes.set(keyOf(heir.definition), classes.get(keyOf(heir.definition)) ?? heir);
      else if (inherits(cls) && call) calls.push({ site: call, passesSelf: false });
      else if (inherits(cls) && !isInert(name))
        refuse(`At ${describePlace(name)}, the class is used without being called.`);
    }
    for (const site of sitesBelow(cls)) {
      const isOurs =
        site.is("Identifier") &&
        site.node.text === "__init__" &&
        receiverOf(site) &&
        entitiesAt(site).some((entity) => keyOf(entity) === keyOf(symbolOf(fn)));
      if (isOurs) calls.push(callAt(site, fn));
    }
    if (mro.slice(1).length > 0 && cls !== base && cls.node.args.filter(({ name }) => !name).length > 1)
      refuse(`"${cls.node.name.text}" has several bases, so a "super()" in another class may lead here.`);
    yield* refuseIfInDoctest(workspace, cls, cls.node.name.text);
  }
  if (program.host.resolver.resolve(fn.file, 0, fn.module.name)?.form === "stub") refuse("Its module has a stub.");
  const overloads = namesakesOf(program, fn).map((each) => nodeOf(program, each) as ast.FunctionDef);
  return { definitions: overloads.map((node) => base.child(node)), calls };
}

export function* callersOf(workspace: Workspace, home: Site<ast.FunctionDef>): Task<Callers> {
  const fn = home.definition;
  if (!fn) refuse("It is no function of this module.");
  if (isSpecialName(fn.name) && fn.name !== "__init__") refuse(`Python itself calls "${fn.name}".`);
  refuseIfDecorated(home);
  const found = yield* (fn.name === "__init__" ? ofConstructor : ofFunction)(workspace, home, fn);
  for (const definition of found.definitions) refuseIfDecorated(definition);
  if (found.calls.every(({ doubt }) => doubt))
    refuse(`No call of "${fn.name}" is known, so it may be called in a way that cannot be seen.`);
  return found;
}
