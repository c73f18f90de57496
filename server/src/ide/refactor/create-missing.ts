/** Makes the function, class, method or parameter that some code uses, and that is not there yet. */
import { classBehind, nominalOf } from "../../evaluator/surface/classes.ts";
import { functionNodeOf, importedModule } from "../../evaluator/surface/names.ts";
import type * as ast from "../../syntax/ast.ts";
import { lastName } from "../../syntax/last-name.ts";
import { NONE } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { Contains, type Type } from "../../types/type.ts";
import { union } from "../../types/union.ts";
import { widenFreshLiterals } from "../../types/widening.ts";
import type { Finding } from "../../workspace/reporting/report.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import { type Action, type ActionProvider, refuse, unknownNameAt } from "../actions/action.ts";
import { calledSignatures, callNamedBy } from "../context/calls.ts";
import { expectedTypeAt } from "../context/expected-type.ts";
import { FileScope, type Site, typeAt } from "../context/site.ts";
import { sitesNamed } from "../names/occurrences.ts";
import { nameAt } from "../names/resolve.ts";
import { isIdentifier } from "../navigation/rename.ts";
import { insertion, textOf } from "../text-edit.ts";
import { usesIn } from "./analysis/name-uses.ts";
import { siteOfNode } from "./analysis/narrowings.ts";
import { isRefactorable } from "./analysis/selection.ts";
import { isAnnotated, isStatement, namesakeOf, ownerOf } from "./analysis/statements.ts";
import { editableClass } from "./implement-members.ts";
import { Annotator } from "./writing/annotator.ts";
import { definitionAtEnd, definitionBefore, indentStep, membersAtEnd } from "./writing/layout.ts";
import { type Item, rearranged } from "./writing/lists.ts";
import { freshName, nameFor } from "./writing/names.ts";
import { actionOn, type Draft } from "./writing/rewrite.ts";
import { functionText, type NewFunction, parameterSpans, parameterText, withMarkers } from "./writing/signatures.ts";

export const createMissing: ActionProvider = {
  kind: "quickfix",
  *provide({ scope, workspace, diagnose }) {
    const { findings } = yield* diagnose();
    if (findings.length === 0 || !isRefactorable(scope)) return [];
    const actions = findings.flatMap((finding) =>
      actionsFor(workspace, scope, finding).map((action) => ({ ...action, finding })),
    );
    return [...new Map(actions.map((action) => [action.title, action])).values()];
  },
};

function actionsFor(workspace: Workspace, scope: FileScope, finding: Finding): Action[] {
  if (finding.rule === "call-arguments") return forArgument(workspace, scope, finding);
  const site = unknownNameAt(scope, finding);
  const name = site && nameAt(site);
  if (!site?.parent || !name) return [];
  const { parent, program, ctx } = site;
  const call = callNamedBy(site);
  if (site.is("Name")) {
    const owner = ownerOf(site);
    const parameter =
      owner.is("FunctionDef") && !call ? [parameterAction(owner, name, expectedTypeAt(site), false)] : [];
    return call ? [definitionAction(scope, name, call, site.lineage.at(-2))] : parameter;
  }
  if (parent.is("ImportedName") && parent.parent?.is("ImportFrom")) {
    const { level, path } = parent.parent.node;
    const [firstCall] = [...sitesNamed(scope, parent.node.alias?.text ?? name)].flatMap(
      (each) => callNamedBy(each) ?? [],
    );
    return inModule(workspace, importedModule(program, ctx.owner, level, path), name, firstCall);
  }
  if (!call || !parent.is("Attribute")) return [];
  const receiver = typeAt(parent, parent.node.value);
  if (receiver.kind === "module") return inModule(workspace, receiver.module, name, call);
  const cls = (receiver.kind === "class" ? classBehind(program, receiver) : nominalOf(program, receiver))?.cls;
  const home = cls && editableClass(workspace, program, cls);
  if (!home) return [];
  const title = `Create method "${name}" in "${cls.name}"`;
  return [actionOn(home.scope, title, () => createMethod(home, name, call, receiver.kind === "class"))];
}

function editableScope(workspace: Workspace, { file }: Definition): FileScope | undefined {
  const scope =
    file.origin === "project" && file.form === "source" ? new FileScope(workspace.file(file.path)) : undefined;
  return scope && isRefactorable(scope) ? scope : undefined;
}

function inModule(
  workspace: Workspace,
  module: Definition | undefined,
  name: string,
  call: Site<ast.Call> | undefined,
): Action[] {
  const scope = module && editableScope(workspace, module);
  const action = scope && definitionAction(scope, name, call, undefined);
  return action ? [{ ...action, title: `${action.title} in "${scope.module.name}"` }] : [];
}

/** A name for the parameter that takes a positional argument. */
function parameterNameFor({ value }: ast.Argument, taken: ReadonlySet<string>): string {
  const own = lastName(value)?.replace(/^_+/, "").toLowerCase() ?? "";
  return freshName(isIdentifier(own) && !/^(?:self|cls)$/.test(own) ? own : nameFor(value), (name) => taken.has(name));
}

/** A function that takes the arguments of a call, and gives what its surroundings expect. */
function outlineFor(
  name: string,
  call: Site<ast.Call> | undefined,
  annotator: Annotator,
  receiver?: string,
): NewFunction {
  const args = call?.node.args ?? [];
  const taken = new Set([receiver ?? "", "args", "kwargs", ...args.map((argument) => argument.name?.text ?? "")]);
  const owner = call && ownerOf(call);
  const isTyped =
    owner !== undefined && (isAnnotated(owner.node) || (owner.is("Module") && /\)\s*->/.test(owner.scope.text)));
  const spell = (type: Type | undefined) =>
    isTyped && type && !(type.contains & Contains.Variable) ? annotator.spell(type) : undefined;
  const starAt = args.findIndex(({ star }) => star === "*");
  const named = args
    .filter(({ star, name }, i) => star === "" && (name || starAt < 0 || i < starAt))
    .map((argument) => {
      const own = argument.name?.text ?? parameterNameFor(argument, taken);
      taken.add(own);
      return {
        isKeyword: argument.name !== undefined,
        text: parameterText(own, spell(call && typeAt(call.child(argument), argument.value))),
      };
    });
  const result = call?.parent?.is("Await") ? call.parent : call;
  const isDropped = result?.parent?.is("ExpressionStatement") === true;
  return {
    name,
    isAsync: result !== call,
    parameters: [
      ...(receiver ? [receiver] : []),
      ...named.flatMap(({ isKeyword, text }) => (isKeyword ? [] : text)),
      ...(starAt >= 0 ? ["*args"] : []),
      ...named.flatMap(({ isKeyword, text }) => (isKeyword ? text : [])),
      ...(args.some(({ star }) => star === "**") ? ["**kwargs"] : []),
    ],
    returns: spell(isDropped ? NONE : result && expectedTypeAt(result)),
  };
}

/** Before a statement of the module, or at its end. */
function definitionAction(
  scope: FileScope,
  name: string,
  call: Site<ast.Call> | undefined,
  before: Site | undefined,
): Action {
  const isClass = /^_*[A-Z].*[a-z]/.test(name);
  return actionOn(scope, `Create ${isClass ? "class" : "function"} "${name}"`, () => {
    const anchor = before && isStatement(before) ? namesakeOf(before, "first") : undefined;
    const annotator = new Annotator(anchor ?? scope.root, "signature");
    const step = indentStep(scope.text);
    const write = (): string =>
      isClass ? classText(name, call, annotator, step) : functionText(outlineFor(name, call, annotator), "", step);
    return {
      edits: [anchor ? definitionBefore(anchor, write) : definitionAtEnd(scope.root, write)],
      imports: annotator.imports,
    };
  });
}

function classText(name: string, call: Site<ast.Call> | undefined, annotator: Annotator, step: string): string {
  const isRaised = call?.parent?.is("Raise") === true;
  const header = `class ${name}${isRaised ? "(Exception)" : ""}:`;
  // An exception takes any positional arguments, but no keywords.
  const needsInit = call?.node.args.some((argument) => !isRaised || argument.name || argument.star === "**");
  if (!needsInit) return `${header}\n${step}pass`;
  const { parameters } = outlineFor("__init__", call, annotator, "self");
  const names = parameters.slice(1).map((parameter) => parameter.replace(/^\*+|:.*/g, ""));
  const returns = parameters.some((parameter) => parameter.includes(":")) ? "None" : undefined;
  const body = (): string[] => names.map((each) => `self.${each} = ${each}`);
  return `${header}\n${functionText({ name: "__init__", parameters, returns, body }, step, step)}`;
}

function createMethod(cls: Site<ast.ClassDef>, name: string, call: Site<ast.Call>, isOnClass: boolean): Draft {
  const annotator = new Annotator(cls.child(cls.node.body.at(-1) as ast.Statement), "signature");
  const fn = {
    ...outlineFor(name, call, annotator, isOnClass ? "cls" : "self"),
    decorators: isOnClass ? ["classmethod"] : [],
  };
  const edits = membersAtEnd(cls, (indentation) => functionText(fn, indentation, indentStep(cls.scope.text)));
  return { edits, imports: annotator.imports };
}

/** For a keyword that no parameter has, or for the first positional argument too many. */
function forArgument(workspace: Workspace, scope: FileScope, finding: Finding): Action[] {
  const argument = scope.siteAt(finding.start).lineage.find((site) => site.is("Argument"));
  const call = argument?.parent;
  if (!argument || !call?.is("Call") || finding.end > argument.node.end) return [];
  const [signature, other] = calledSignatures(call);
  const fn = other ? undefined : signature?.definition;
  const home = fn?.kind === "function" ? editableScope(workspace, fn) : undefined;
  const site = fn && home && siteOfNode(home, functionNodeOf(call.program, fn));
  if (!signature || !site?.is("FunctionDef")) return [];
  const capacity = signature.parameters.filter(({ kind }) => kind === "standard" || kind === "positional-only").length;
  const isExtra =
    !argument.node.name && argument.node.star === "" && call.node.args.indexOf(argument.node) === capacity;
  const taken = new Set([
    ...site.node.parameters.map(({ name }) => name.text),
    ...usesIn(site.node.body.statements).map(({ name }) => name),
  ]);
  const name = isExtra ? parameterNameFor(argument.node, taken) : finding.data?.unknownName;
  return name ? [parameterAction(site, name, typeAt(argument, argument.node.value), !isExtra)] : [];
}

/** It gets a default, so that every other call stays right. */
function parameterAction(
  fn: Site<ast.FunctionDef>,
  name: string,
  type: Type | undefined,
  isNewToBody: boolean,
): Action {
  const { node, scope } = fn;
  return actionOn(scope, `Add parameter "${name}" to "${node.name.text}"`, () => {
    if (node.returnsIsComment) refuse("The function has a type comment. Convert it to annotations first.");
    if (isNewToBody && usesIn(node.body.statements).some((use) => use.name === name))
      refuse(`"${name}" already means something else in "${node.name.text}".`);
    const annotator = new Annotator(fn, "signature");
    const annotation = isAnnotated(node) && type ? annotator.spell(union([widenFreshLiterals(type), NONE])) : undefined;
    const item = { text: parameterText(name, annotation, "None") };
    const { parameters } = node;
    if (parameters.length === 0)
      return {
        edits: [insertion(scope.text.indexOf("(", (node.typeParameters.at(-1) ?? node.name).end) + 1, item.text)],
        imports: annotator.imports,
      };
    const category = parameters.some((each) => each.category === "star") ? "keyword-only" : "standard";
    const after = parameters.findIndex(
      (each) => each.category === "double-star" || (category === "standard" && each.category === "keyword-only"),
    );
    const all = parameters.map((each) => ({
      category: each.category,
      item: { text: textOf(scope.text, each), origin: each } as Item,
    }));
    const items = withMarkers(
      all.toSpliced(after < 0 ? all.length : after, 0, { category, item }),
      (text): Item => ({ text }),
    );
    return { edits: [rearranged(scope.text, parameterSpans(scope.text, node), items)], imports: annotator.imports };
  });
}
