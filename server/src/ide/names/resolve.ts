/** Which entities the name at a site refers to. There are several where a value is a union. */

import { upperBoundOf } from "../../evaluator/surface/annotations.ts";
import { classBehind, classDetailsOf, metaclassOf, nominalOf, typedDictOf } from "../../evaluator/surface/classes.ts";
import type { Program } from "../../evaluator/surface/context.ts";
import { isSuperCall, superTargetOf } from "../../evaluator/surface/expressions.ts";
import type { WrittenName } from "../../evaluator/surface/libraries.ts";
import { ownMember } from "../../evaluator/surface/members.ts";
import {
  functionNodeOf,
  importedModule,
  importTarget,
  localScopeOf,
  lookupOuter,
  meaningOf,
  moduleMember,
  ownSymbol,
  roleOf,
  symbolFor,
  typeParameterNamed,
  unitOf,
} from "../../evaluator/surface/names.ts";
import type * as ast from "../../syntax/ast.ts";
import { lastName } from "../../syntax/last-name.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { membersOf } from "../../types/union.ts";
import { calledSignatures } from "../context/calls.ts";
import { keyedType } from "../context/expected-type.ts";
import { likely, type Site, typeAt } from "../context/site.ts";
import { definitionsOf, type Entity, hasBody, originOf } from "./entity.ts";

const asList = <Item>(item: Item | undefined): Item[] => (item === undefined ? [] : [item]);

/** The name that a node spells. A string may spell one too, as in `__all__`. */
export function nameAt({ node }: Site): string | undefined {
  if (node.kind === "String") return node.isBytes || node.isConcatenated ? undefined : node.value;
  if (node.kind === "Name") return node.id;
  return node.kind === "Identifier" ? node.text : undefined;
}

export function nameSpanAt({ node }: Site): ast.Span {
  if (node.kind !== "String") return node;
  return { start: node.start + node.openingLength, end: node.start + node.openingLength + node.value.length };
}

export function entitiesAt(site: Site): Entity[] {
  const name = nameAt(site);
  if (!name || !site.parent) return [];
  if ("meaning" in site.node) return asList((site.node as WrittenName).meaning);
  if (site.node.kind === "String") return entitiesOfString(site, site.parent, name);
  return site.node.kind === "Name" ? asList(lookUpName(site, name)) : entitiesOfIdentifier(site, site.parent, name);
}

/** The same, followed through imports. */
export function originsAt(site: Site): Entity[] {
  return [...new Set(entitiesAt(site).map((entity) => originOf(site.program, entity)))];
}

/** One that only code for another platform or version binds. A check skips that code, but a rename must not. */
function ruledOutGlobal(program: Program, module: Definition, name: string): Definition | undefined {
  return unitOf(program, module).scope.symbols.has(name) ? symbolFor(module, name) : undefined;
}

/** What `module.name` is, on any platform. */
export function globalOf(program: Program, module: Definition, name: string): Definition | undefined {
  return moduleMember(program, module, name) ?? ruledOutGlobal(program, module, name);
}

export function lookUpName({ ctx, node }: Pick<Site, "ctx" | "node">, name: string): Entity | undefined {
  const { program, owner, unit } = ctx;
  const typeParameter = typeParameterNamed(program, ctx.header, name);
  const scope = localScopeOf(ctx, name);
  if (typeParameter) return typeParameter;
  if (!scope) return lookupOuter(ctx, name) ?? ruledOutGlobal(program, owner.module, name);
  const declarations = scope.symbols.get(name) ?? [];
  if (scope !== unit.scope) return { kind: "inner", name, parent: owner, file: owner.file, declarations };
  // A class body reads the outer name until it has bound its own, and a method never hides a type.
  const isRead = owner.kind === "class" && node.kind === "Name" && !unit.declarations.has(node);
  const isUnbound = ctx.isDeferred
    ? declarations.every(({ source, annotation }) => source.kind === "function" || annotation)
    : unit.hasFlow && !unit.uses.has(node);
  return (isRead && isUnbound ? lookupOuter(ctx, name) : undefined) ?? symbolFor(owner, name);
}

/** The classes whose members a value has, in the order of look-up. */
export function classesOf(program: Program, type: Type): Definition[] {
  const nominals =
    type.kind === "class" ? [classBehind(program, type), metaclassOf(program, type)] : [nominalOf(program, type)];
  return nominals.flatMap((nominal) => (nominal ? classDetailsOf(program, nominal.cls).mro.map(({ cls }) => cls) : []));
}

/** The members of a union, with type variables replaced by their bounds. */
export function alternativesOf(program: Program, type: Type): readonly Type[] {
  return membersOf(likely(type)).flatMap((member) =>
    member.kind === "variable" ? membersOf(upperBoundOf(program, member)) : member,
  );
}

/** For each thing that the receiver of an attribute may be: a module, or the classes to look in. */
export function receiversAt(site: Site, receiver: ast.Expression): (Definition | Definition[])[] {
  const { ctx, program } = site;
  const target = isSuperCall(ctx, receiver) ? superTargetOf(ctx, receiver) : undefined;
  if (target)
    return [
      classDetailsOf(program, target.cls)
        .mro.slice(1)
        .map(({ cls }) => cls),
    ];
  return alternativesOf(program, typeAt(site, receiver)).map((type) =>
    type.kind === "module" ? type.module : classesOf(program, type),
  );
}

function memberIn(program: Program, classes: readonly Definition[], name: string): Definition[] {
  const owner = classes.find((cls) => ownMember(program, cls, name));
  return owner ? [symbolFor(owner, name)] : [];
}

/** A field of a dataclass, a named tuple or a TypedDict. */
function fieldsOf(program: Program, type: Type, name: string): Definition[] {
  return alternativesOf(program, type).flatMap((member) => {
    const classes = classesOf(program, member).filter(hasBody);
    return asList(classes.map((cls) => ownSymbol(program, cls, name)).find(Boolean));
  });
}

function parametersNamed(call: Site<ast.Call>, name: string): Definition[] {
  const { program } = call;
  const { callee } = call.node;
  const calleeName = callee.kind === "Attribute" ? call.descend([callee, callee.name]) : call.child(callee);
  const signatures = calledSignatures(call);
  // A decorator may hide the function behind a signature of its own.
  const functions = [
    ...signatures.flatMap(({ definition }) => (definition?.kind === "function" ? definition : [])),
    ...originsAt(calleeName).flatMap((entity) => definitionsOf(program, entity, "function")),
  ];
  const takesName = (fn: Definition): boolean =>
    functionNodeOf(program, fn).parameters.some(
      ({ name: own, category }) => own.text === name && /standard|keyword/.test(category),
    );
  const parameters = [...new Set(functions)].filter(takesName).map((fn) => symbolFor(fn, name));
  if (parameters.length > 0) return parameters;
  const packed = signatures.flatMap((signature) => signature.parameters.filter(({ mode }) => mode === "packed"));
  const calleeType = typeAt(call, callee);
  const isField =
    calleeType.kind === "class" && signatures.some((each) => each.parameters.some((one) => one.name === name));
  return (isField ? [calleeType] : packed.map(({ type }) => type)).flatMap((type) => fieldsOf(program, type, name));
}

function entitiesOfIdentifier(site: Site, parent: Site, name: string): Entity[] {
  const { program, ctx, node } = site;
  const outer = parent.node;
  switch (outer.kind) {
    case "Attribute": {
      const found = receiversAt(parent, outer.value).flatMap((receiver) =>
        Array.isArray(receiver) ? memberIn(program, receiver, name) : asList(globalOf(program, receiver, name)),
      );
      return [...new Set(found)];
    }
    case "Argument":
      return parent.parent?.is("Call") ? parametersNamed(parent.parent, name) : [];
    case "ClassPattern":
      return memberIn(program, classesOf(program, typeAt(parent, outer.cls)), name);
    case "Parameter": {
      const fn = parent.parent?.definition;
      return asList(fn ? symbolFor(fn, name) : lookUpName(site, name));
    }
    case "ImportFrom":
    case "ImportedModule": {
      const length = (outer.path as readonly ast.Node[]).indexOf(node) + 1;
      const level = outer.kind === "ImportFrom" ? outer.level : 0;
      return asList(
        length > 0 ? importedModule(program, ctx.owner, level, outer.path.slice(0, length)) : lookUpName(site, name),
      );
    }
    case "ImportedName": {
      const declaration = outer.alias && node === outer.name ? ctx.unit.declarations.get(outer.alias) : undefined;
      return asList(declaration ? importTarget(program, ctx.owner, declaration) : lookUpName(site, name));
    }
    default:
      return asList(lookUpName(site, name));
  }
}

/** The name that a statement assigns, or calls a method of. */
function subjectOf(statement: ast.Node | undefined): string | undefined {
  if (statement?.kind === "Assign") return statement.targets[0] && lastName(statement.targets[0]);
  if (statement?.kind === "AugmentedAssign" || statement?.kind === "AnnotatedAssign") return lastName(statement.target);
  const callee =
    statement?.kind === "ExpressionStatement" && statement.value.kind === "Call" ? statement.value.callee : undefined;
  return callee?.kind === "Attribute" ? lastName(callee.value) : undefined;
}

const LIST_PARTS = new Set(["String", "List", "Tuple", "Set", "Dict", "Binary", "Argument", "Call"]);

function entitiesOfString(site: Site, parent: Site, name: string): Entity[] {
  const { program, owner } = site.ctx;
  if (!/^\p{XID_Continue}+$/u.test(name)) return [];
  const subject = subjectOf(site.lineage.find(({ node }) => !LIST_PARTS.has(node.kind))?.node);
  if (subject === "__all__") return asList(moduleMember(program, owner.module, name));
  if (subject === "__slots__" || subject === "__match_args__")
    return owner.kind === "class" ? [symbolFor(owner, name)] : [];
  if (subject === name && parent.is("Argument")) {
    // As in `T = TypeVar("T")`.
    const symbol = ownSymbol(program, owner, name);
    const meaning = symbol && meaningOf(program, symbol);
    if (symbol && meaning && roleOf(program, meaning) !== "value") return [symbol];
  }
  const keyed = keyedType(site);
  return (keyed ? membersOf(keyed) : []).flatMap((type) =>
    typedDictOf(program, type) ? fieldsOf(program, type, name) : [],
  );
}
