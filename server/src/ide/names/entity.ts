/** The things that names refer to, where they are declared, and which of them are the same thing. */

import type { Declaration } from "../../binder/model.ts";
import { typeParameterNodes } from "../../evaluator/surface/annotations.ts";
import { classDetailsOf } from "../../evaluator/surface/classes.ts";
import type { Program } from "../../evaluator/surface/context.ts";
import { functionFactsOf } from "../../evaluator/surface/functions.ts";
import { attributeAssignments, type Managed, ownMember } from "../../evaluator/surface/members.ts";
import {
  declarationOf,
  declarationsOf,
  importTarget,
  moduleMember,
  outerWritesOf,
  ownSymbol,
  symbolFor,
  withoutFallbacks,
} from "../../evaluator/surface/names.ts";
import type { ModuleFile } from "../../modules/module-file.ts";
import type { Span } from "../../syntax/ast.ts";
import { lastName } from "../../syntax/last-name.ts";
import { isMangledName } from "../../syntax/name-kinds.ts";
import type { Definition } from "../../types/definition.ts";
import { type Place, placeOf } from "../text-edit.ts";

/** A variable of a lambda or a comprehension, which has no Definition. */
export interface InnerName {
  readonly kind: "inner";
  readonly name: string;
  readonly parent: Definition;
  readonly file: ModuleFile;
  readonly declarations: readonly Declaration[];
}

/** A module, a type parameter, or the symbol of a name in a module, class or function. */
export type Entity = Definition | InnerName;

/** A declaration with the body that it stands in. */
export interface Binding {
  readonly owner: Definition;
  readonly declaration: Declaration;
}

/** Names an entity or a definition in every project that sees its file. */
export function keyOf(entity: Entity): string {
  if (entity.kind === "inner") return `${keyOf(entity.parent)}@${entity.declarations[0]?.target.start}`;
  return entity.parent ? `${keyOf(entity.parent)}/${entity.kind} ${entity.name} ${entity.ordinal}` : entity.file.path;
}

/** The symbol that a class, function or variable is bound to. */
export function symbolOf(definition: Definition): Definition {
  return definition.parent && definition.kind !== "type-parameter"
    ? symbolFor(definition.parent, definition.name)
    : definition;
}

export function hasBody({ kind }: Definition): boolean {
  return kind === "module" || kind === "class" || kind === "function";
}

export function bindingsOf(program: Program, entity: Entity): Binding[] {
  const owner = entity.parent;
  if (!owner || entity.kind === "type-parameter" || !hasBody(owner)) return [];
  if (entity.kind === "inner") return entity.declarations.map((declaration) => ({ owner, declaration }));
  const elsewhere =
    owner.kind === "class"
      ? attributeAssignments(program, owner, entity.name)
      : outerWritesOf(program, owner).get(entity.name);
  return [
    ...declarationsOf(program, entity).map((declaration) => ({ owner, declaration })),
    ...(elsewhere ?? []).map((write) => ({ owner: write.parent ?? owner, declaration: declarationOf(program, write) })),
  ];
}

export function isImport({ source }: Declaration): boolean {
  return source.kind === "import" || source.kind === "import-from";
}

/** What a library makes of a member of a class. */
export function managedAs(program: Program, { kind, parent, name }: Entity): Managed | undefined {
  const isMember = kind === "symbol" && (parent?.kind === "class" || parent?.kind === "synthetic");
  return isMember ? ownMember(program, parent, name)?.managed : undefined;
}

/** What an entity's imports lead to, in one step. */
export function importedBy(program: Program, entity: Entity): Definition[] {
  const forwarded = managedAs(program, entity)?.source;
  if (forwarded?.name === entity.name) return [forwarded];
  if (entity.kind !== "symbol" || !entity.parent || !hasBody(entity.parent)) return [];
  const owner = entity.parent;
  return withoutFallbacks(declarationsOf(program, entity)).flatMap((each) => importTarget(program, owner, each) ?? []);
}

/** Follows imports to where a thing is defined. */
export function originOf(program: Program, entity: Entity): Entity {
  const seen = new Set<Entity>([entity]);
  let current = entity;
  for (let [next] = importedBy(program, current); next && !seen.has(next); [next] = importedBy(program, current)) {
    seen.add(next);
    current = next;
  }
  return current;
}

/** The classes or functions that an entity's `class` or `def` statements define. */
export function definitionsOf(program: Program, entity: Entity, kind: "class" | "function"): Definition[] {
  if (entity.kind !== "symbol" || !entity.parent || !hasBody(entity.parent)) return [];
  const owner = entity.parent;
  return declarationsOf(program, entity).flatMap(({ source, name, ordinal }) =>
    source.kind === kind ? owner.child(kind, name, ordinal) : [],
  );
}

/** The members that a class's member overrides, nearest first. */
export function overriddenBy(program: Program, { parent, name, kind }: Entity): Definition[] {
  if (kind !== "symbol" || parent?.kind !== "class" || isMangledName(name)) return [];
  return classDetailsOf(program, parent)
    .mro.slice(1)
    .flatMap(({ cls }) =>
      cls.fullName !== "builtins.object" && ownMember(program, cls, name) ? symbolFor(cls, name) : [],
    );
}

function counterpartIn(program: Program, module: Definition, entity: Entity): Entity | undefined {
  if (!entity.parent) return module;
  if (entity.kind !== "symbol") return undefined;
  if (entity.parent.kind === "module") {
    const member = moduleMember(program, module, entity.name);
    return member && originOf(program, member);
  }
  const outer = counterpartIn(program, module, symbolOf(entity.parent));
  if (!outer) return undefined;
  const [cls] = definitionsOf(program, outer, "class");
  if (cls) return ownMember(program, cls, entity.name) && symbolFor(cls, entity.name);
  const fn = definitionsOf(program, outer, "function").at(-1);
  return fn && ownSymbol(program, fn, entity.name);
}

/** For something in a stub, the same thing in the source that the stub describes. */
export function inSource(program: Program, entity: Entity): Entity | undefined {
  const source = program.host.resolver.sourceOf(entity.file);
  return source && counterpartIn(program, program.moduleOf(source), entity);
}

export function nameSpanOf({ target }: Declaration): Span {
  return target.kind === "Attribute" ? target.name : target;
}

/** Of a variable, its annotation or first assignment; of a function, each `def` that is no overload or setter. */
export function mainBindings(program: Program, entity: Entity): Binding[] {
  const all = bindingsOf(program, entity);
  const defining = all.filter(({ owner, declaration: { source, name, ordinal } }) => {
    if (source.kind !== "function") return source.kind === "class";
    const isAccessor = source.node.decorators.some(
      (each) => each.kind === "Attribute" && lastName(each.value) === name,
    );
    return !isAccessor && !functionFactsOf(program, owner.child("function", name, ordinal)).isOverload;
  });
  if (defining.length > 0) return defining;
  const first = all.find(({ declaration }) => declaration.annotation) ?? all[0];
  return first ? [first] : [];
}

export function placesOf(program: Program, entity: Entity): Place[] {
  const { file, parent } = entity;
  if (file.text !== undefined) return [];
  if (!parent) return file.form === "source" || file.form === "stub" ? [{ path: file.path, start: 0, end: 0 }] : [];
  if (entity.kind === "type-parameter") {
    const node = typeParameterNodes(program, parent)[entity.ordinal];
    return node ? [placeOf(file.path, node.name)] : [];
  }
  const places = mainBindings(program, entity).map(({ declaration }) => placeOf(file.path, nameSpanOf(declaration)));
  // A member that no statement spells, such as a dataclass's `__init__`, is shown at its class.
  return places.length > 0 || parent.kind === "module" ? places : placesOf(program, symbolOf(parent));
}
