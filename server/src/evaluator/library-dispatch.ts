/** Which libraries have a say about a definition or a type. Code that rests on none of them runs no hook. */

import { defineQuery } from "../queries/query.ts";
import type * as ast from "../syntax/ast.ts";
import { selfType, UNKNOWN } from "../types/constructors.ts";
import { Definition } from "../types/definition.ts";
import { substitute } from "../types/substitution.ts";
import type { Type } from "../types/type.ts";
import type { CallResult } from "./calls/model.ts";
import { classDetailsOf } from "./classes/details.ts";
import { resolveDecorators } from "./classes/facts.ts";
import { type Context, headerContext, silent } from "./context.ts";
import { childrenOf, nodeOf, unitOf } from "./definitions.ts";
import type { Library, LibraryCall, NameHolder, WrittenName } from "./library.ts";
import { memberTypeOf, ownMember } from "./members/lookup.ts";
import type { Managed } from "./members/model.ts";
import { definitionOf } from "./names/meaning.ts";
import { ownSymbol } from "./names/symbols.ts";
import type { Program } from "./program.ts";

type Libraries = readonly Library[];

const NO_LIBRARIES: Libraries = [];

function merged(program: Program, lists: readonly Libraries[]): Libraries {
  const found = program.host.libraries.filter((library) => lists.some((list) => list.includes(library)));
  return found.length > 0 ? found : NO_LIBRARIES;
}

const librariesOfModule = defineQuery<Program, Definition, Libraries>(
  { name: "module-libraries", seed: NO_LIBRARIES },
  (program, module) => {
    const [top = ""] = module.name.split(".", 1);
    return program.host.libraries.filter(
      (library) => library.packages.includes(top) || library.claims?.(program, module),
    );
  },
);

/** A class or function rests on what it stands in and on its decorators; a class also on its bases and metaclass. */
const librariesOfBody: (program: Program, owner: Definition) => Libraries = defineQuery<Program, Definition, Libraries>(
  { name: "libraries", seed: NO_LIBRARIES },
  (program, owner) => {
    const node = nodeOf(program, owner);
    const written = node.kind === "Module" ? [] : node.decorators;
    const decorators = written.length > 0 ? resolveDecorators(headerContext(program, owner), written) : [];
    const lists = [
      librariesOf(program, owner.parent as Definition),
      ...decorators.flatMap(({ definition }) => (definition ? [librariesOfModule(program, definition.module)] : [])),
    ];
    if (owner.kind === "class") {
      const { bases, metaclass } = classDetailsOf(program, owner);
      for (const { cls } of metaclass?.kind === "instance" ? [...bases, metaclass] : bases)
        lists.push(librariesOf(program, cls));
    }
    return merged(program, lists);
  },
);

export function librariesOf(program: Program, definition: Definition): Libraries {
  const { kind, file, module } = definition;
  if (file.origin === "stdlib" || (kind !== "class" && kind !== "function")) return librariesOfModule(program, module);
  return librariesOfBody(program, definition);
}

/** The class, function or module that a value comes from. */
function subjectOf(type: Type): Definition | undefined {
  switch (type.kind) {
    case "instance":
      return type.cls;
    case "class":
      return subjectOf(type.instance);
    case "function":
      return type.definition;
    case "overloaded":
      return type.overloads[0]?.definition;
    case "module":
      return type.module;
    case "variable":
      return type.flavor === "self" ? type.definition : undefined;
    default:
      return undefined;
  }
}

/** The first answer among the libraries of a subject. */
export function askLibraries<V>(
  program: Program,
  subject: Definition | Type,
  ask: (library: Library) => V | undefined,
): V | undefined {
  const definition = subject instanceof Definition ? subject : subjectOf(subject);
  return definition && firstAnswer(librariesOf(program, definition), ask);
}

function firstAnswer<V>(libraries: Libraries, ask: (library: Library) => V | undefined): V | undefined {
  for (const library of libraries) {
    const answer = ask(library);
    if (answer !== undefined) return answer;
  }
  return undefined;
}

/**
 * What tells the library of a call. A decorator may have left the callee without a definition, and for one that a call
 * made, such as `cache(size=8)`, it is what was called.
 */
export function subjectOfCall(ctx: Context, { callee, calleeNode }: LibraryCall): Definition | undefined {
  if (callee.kind !== "function" || callee.definition) return subjectOf(callee);
  if (calleeNode.kind === "Call")
    return calleeNode.callee.kind === "Call"
      ? undefined
      : subjectOf(ctx.program.code.infer(silent(ctx), calleeNode.callee));
  const named = definitionOf(ctx, calleeNode);
  return named?.kind === "function" ? named : undefined;
}

export function askAboutCall<V>(
  ctx: Context,
  call: LibraryCall,
  result: Type,
  ask: (library: Library) => V | undefined,
): V | undefined {
  const { program } = ctx;
  const first = subjectOfCall(ctx, call);
  const second = subjectOf(result);
  const own = first ? librariesOf(program, first) : NO_LIBRARIES;
  const others = second ? librariesOf(program, second) : NO_LIBRARIES;
  return (
    firstAnswer(own, ask) ??
    (others.length > 0
      ? firstAnswer(
          others.filter((each) => !own.includes(each)),
          ask,
        )
      : undefined)
  );
}

/** Makes `result`, which the stubs give, as exact as a library can. */
export function refinedByLibraries(ctx: Context, call: LibraryCall, result: CallResult): CallResult {
  return askAboutCall(ctx, call, result.type, (library) => library.callResult?.(ctx, call, result)) ?? result;
}

/** The type that a call spells, where a library says that it spells one. */
export function typeMadeByCall(ctx: Context, call: ast.Call, attribute?: string): Type | undefined {
  const callee = definitionOf(ctx, call.callee);
  return callee && askLibraries(ctx.program, callee, (library) => library.typeMadeBy?.(ctx, call, callee, attribute));
}

export function namesWrittenIn(ctx: Context, node: NameHolder, cursor?: number): readonly WrittenName[] {
  const { program, owner } = ctx;
  const ask = (library: Library): readonly WrittenName[] | undefined => library.namesIn?.(ctx, node, cursor);
  if (node.kind === "Assign") return (owner.kind === "class" ? askLibraries(program, owner, ask) : undefined) ?? [];
  const subject = program.code.infer(ctx, node.kind === "Call" ? node.callee : node.value);
  return askLibraries(program, subject, ask) ?? [];
}

/** The partial stub that a library has for a module. */
const supplementOf = defineQuery<Program, Definition, Definition | undefined>(
  { name: "supplement", seed: undefined },
  (program, { name, module }) => {
    const text = firstAnswer(librariesOfModule(program, module), ({ supplements }) => supplements?.[name]);
    if (text === undefined) return undefined;
    const path = `supplement:${name}`;
    return program.moduleOf({
      name,
      path,
      origin: "bundled-stub",
      form: "stub",
      isPackage: false,
      isTyped: true,
      text,
    });
  },
);

function supplementAround(program: Program, { file, module }: Definition): Definition | undefined {
  return file.origin === "installed" && file.form === "source" ? supplementOf(program, module) : undefined;
}

/** The class of the same name in the supplement of a class's module. */
export function supplementaryClass(program: Program, cls: Definition): Definition | undefined {
  const supplement = cls.kind === "class" && cls.parent === cls.module ? supplementAround(program, cls) : undefined;
  return supplement && childrenOf(program, supplement, "class").find(({ name }) => name === cls.name);
}

/** What a supplement defines in place of a module's symbol. A class stays the real one, if there is one. */
export function supplementarySymbol(program: Program, module: Definition, name: string): Definition | undefined {
  const supplement = supplementAround(program, module);
  const kind = supplement && unitOf(program, supplement).scope.symbols.get(name)?.[0]?.source.kind;
  const replaces = kind === "function" || kind === "annotation-only";
  const adds = kind === "class" && !ownSymbol(program, module, name);
  return supplement && (replaces || adds) ? ownSymbol(program, supplement, name) : undefined;
}

export function managedMemberOf(program: Program, cls: Definition, name: string): Managed | undefined {
  // What every program asks most about has no such members.
  if (cls.file.origin === "stdlib") return undefined;
  const managed = firstAnswer(librariesOf(program, cls), (library) => library.managedMember?.(program, cls, name));
  const twin = managed ? undefined : supplementaryClass(program, cls);
  const member = twin && ownSymbol(program, twin, name) && ownMember(program, twin, name);
  if (!member) return managed;
  const type = substitute(memberTypeOf(program, member), new Map([[selfType(member.owner), selfType(cls)]]));
  // The library itself promised nothing about what may be assigned.
  return { type, accepts: UNKNOWN };
}
