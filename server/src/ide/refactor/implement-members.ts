/** Outlines of the abstract members that a class inherits, or of those that a protocol asks of it. */
import {
  abstractNamesOf,
  asAncestor,
  classBehind,
  classDetailsOf,
  genericInstance,
} from "../../evaluator/surface/classes.ts";
import type { Program } from "../../evaluator/surface/context.ts";
import { awaitedType } from "../../evaluator/surface/expressions.ts";
import { functionFactsOf, isGenerator } from "../../evaluator/surface/functions.ts";
import { findMember, findMemberIn, type Member, specializeMember, Trait } from "../../evaluator/surface/members.ts";
import { functionNodeOf, nodeOf, symbolFor } from "../../evaluator/surface/names.ts";
import { protocolMembersOf } from "../../evaluator/surface/relations.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Definition } from "../../types/definition.ts";
import type { FunctionType, Instance, Type } from "../../types/type.ts";
import { membersOf } from "../../types/union.ts";
import type { Finding } from "../../workspace/reporting/report.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import type { Action, ActionProvider } from "../actions/action.ts";
import { expectedTypeAt } from "../context/expected-type.ts";
import { FileScope, type Site, typeAt } from "../context/site.ts";
import { definitionsOf } from "../names/entity.ts";
import { looksLikeProperty } from "../structure/outline.ts";
import { textOf } from "../text-edit.ts";
import { siteOfNode } from "./analysis/narrowings.ts";
import { isRefactorable, isValue } from "./analysis/selection.ts";
import { isConstant } from "./extract-variable.ts";
import { Annotator } from "./writing/annotator.ts";
import { indentStep, membersAtEnd } from "./writing/layout.ts";
import { actionOn, type Draft } from "./writing/rewrite.ts";
import { functionText, type NewFunction, parameterText, withMarkers } from "./writing/signatures.ts";

/** A member, and the base or protocol through which the class sees it. */
interface Wanted {
  readonly member: Member;
  readonly through: Instance;
}

export const implementMembers: ActionProvider = {
  kind: "quickfix",
  *provide({ scope, range, workspace, diagnose }) {
    const { program } = scope;
    const header = scope.siteAt(range.start).lineage.find((site) => site.is("ClassDef"));
    const isOnHeader = header && range.start < (header.node.body[0]?.start ?? 0);
    const actions = isOnHeader && header.definition ? forAbstract(workspace, program, header.definition) : [];
    for (const finding of (yield* diagnose()).findings) actions.push(...forFinding(workspace, scope, finding));
    return [...new Map(actions.map((action) => [action.title, action])).values()];
  },
};

/** The statement of one of the project's classes, if it can be edited. */
export function editableClass(workspace: Workspace, program: Program, cls: Definition): Site<ast.ClassDef> | undefined {
  if (cls.kind !== "class" || cls.file.origin !== "project") return undefined;
  const scope = new FileScope(workspace.file(cls.file.path));
  const site = isRefactorable(scope) ? siteOfNode(scope, nodeOf(program, cls)) : undefined;
  return site?.is("ClassDef") ? site : undefined;
}

function actionFor(
  workspace: Workspace,
  program: Program,
  cls: Definition,
  title: string,
  wanted: readonly Wanted[],
): Action[] {
  const site = wanted.length > 0 ? editableClass(workspace, program, cls) : undefined;
  return site ? [actionOn(site.scope, title, () => implement(site, program, wanted))] : [];
}

function forAbstract(workspace: Workspace, program: Program, cls: Definition): Action[] {
  const { mro, isProtocol } = classDetailsOf(program, cls);
  const through = genericInstance(program, cls);
  const members = isProtocol
    ? []
    : abstractNamesOf(program, cls).flatMap((name) => findMemberIn(program, mro, name) ?? []);
  const wanted = members.filter(({ owner }) => owner !== cls).map((member) => ({ member, through }));
  return actionFor(workspace, program, cls, `Implement the abstract members of "${cls.name}"`, wanted);
}

function forFinding(workspace: Workspace, scope: FileScope, finding: Finding): Action[] {
  const { program } = scope;
  const { rule, start, end } = finding;
  if (!/^(?:abstract-class|argument-type|assignment-type|return-type)$/.test(rule)) return [];
  const site = scope
    .siteAt(end)
    .lineage.findLast(
      ({ node }) =>
        node.start >= start &&
        node.end <= end &&
        node.kind !== "Argument" &&
        !/Statement|Assign|Return|Module/.test(node.kind),
    );
  if (!site || !isValue(site)) return [];
  const type = typeAt(site, site.node);
  const cls = type.kind === "class" ? classBehind(program, type)?.cls : type.kind === "instance" && type.cls;
  if (!cls) return [];
  if (rule === "abstract-class") return forAbstract(workspace, program, cls).map((action) => ({ ...action, finding }));
  const expected = type.kind === "instance" ? expectedTypeAt(site) : undefined;
  return (expected ? membersOf(expected) : []).flatMap((through) => {
    if (through.kind !== "instance" || !classDetailsOf(program, through.cls).isProtocol) return [];
    const lacking = protocolMembersOf(program, through.cls).filter((name) => !findMember(program, cls, name));
    const wanted = lacking
      .flatMap((name) => findMember(program, through.cls, name) ?? [])
      .map((member) => ({ member, through }));
    const title = `Implement the members of "${through.cls.name}" in "${cls.name}"`;
    return actionFor(workspace, program, cls, title, wanted).map((action) => ({ ...action, finding }));
  });
}

function signaturesIn(type: Type | undefined): FunctionType[] {
  if (type?.kind === "property") return [type.getter, type.setter].flatMap(signaturesIn);
  if (type?.kind === "overloaded") return [...type.overloads];
  return type?.kind === "function" ? [type] : [];
}

function outlineOf(
  program: Program,
  fn: Definition,
  signature: FunctionType | undefined,
  annotator: Annotator,
): NewFunction {
  const node = functionNodeOf(program, fn);
  const { text } = program.host.load(fn.file);
  const { binding } = functionFactsOf(program, fn);
  const parameters = node.parameters.map(({ name, category, annotation, defaultValue }, i) => {
    const isReceiver = i === 0 && binding !== "static";
    const declared = signature?.parameters.length === node.parameters.length ? signature.parameters[i] : undefined;
    const type = annotation && !isReceiver && declared?.mode !== "packed" ? annotator.spell(declared?.type) : undefined;
    const value = defaultValue && (isConstant(defaultValue) ? textOf(text, defaultValue) : "...");
    const stars = { star: "*", "double-star": "**" }[category as string] ?? "";
    return { category, item: parameterText(stars + name.text, type, value || undefined) };
  });
  const isAwaited = node.isAsync && !isGenerator(program, fn);
  const result = node.returns && signature && (isAwaited ? awaitedType(program, signature.returns) : signature.returns);
  const isSetter = node.decorators.some((each) => each.kind === "Attribute" && each.name.text === "setter");
  const isImplicit = binding === "function" || /^__(?:new|init_subclass|class_getitem)__$/.test(fn.name);
  const accessor = isSetter ? [`${fn.name}.setter`] : ["property"];
  return {
    name: fn.name,
    isAsync: node.isAsync,
    decorators: [...(isImplicit ? [] : [`${binding}method`]), ...(isSetter || looksLikeProperty(node) ? accessor : [])],
    parameters: withMarkers(parameters, (marker) => marker),
    returns: annotator.spell(result),
  };
}

function outlinesOf(program: Program, { member, through }: Wanted, annotator: Annotator): (NewFunction | string)[] {
  const type = specializeMember(program, member, asAncestor(program, through, member.owner) ?? through, through);
  const functions = definitionsOf(program, symbolFor(member.owner, member.name), "function");
  if (!(member.traits & Trait.Method) || functions.length === 0)
    return [`${member.name}: ${annotator.spell(type) ?? "object"}`];
  const plain = functions.filter((fn) => !functionFactsOf(program, fn).isOverload);
  const signatures = signaturesIn(type);
  if (plain.length < functions.length) {
    // One implementation has to take all that the overloads do.
    const first = outlineOf(program, functions[0] as Definition, undefined, annotator);
    const isStatic = first.decorators?.includes("staticmethod");
    return [{ ...first, parameters: [...(isStatic ? [] : first.parameters.slice(0, 1)), "*args", "**kwargs"] }];
  }
  const kept =
    type.kind === "property"
      ? plain.filter((fn) => signatures.some(({ definition }) => definition === fn))
      : plain.slice(-1);
  return kept.map((fn) =>
    outlineOf(
      program,
      fn,
      signatures.find(({ definition }) => definition === fn),
      annotator,
    ),
  );
}

function implement(cls: Site<ast.ClassDef>, program: Program, wanted: readonly Wanted[]): Draft {
  const annotator = new Annotator(cls.child(cls.node.body.at(-1) as ast.Statement), "signature");
  const outlines = wanted.flatMap((each) => outlinesOf(program, each, annotator));
  const step = indentStep(cls.scope.text);
  const write = (indentation: string): string => {
    const variables = outlines.flatMap((each) => (typeof each === "string" ? indentation + each : []));
    const functions = outlines.flatMap((each) =>
      typeof each === "string" ? [] : functionText(each, indentation, step),
    );
    return [...(variables.length > 0 ? [variables.join("\n")] : []), ...functions].join("\n\n");
  };
  return { edits: membersAtEnd(cls, write), imports: annotator.imports };
}
