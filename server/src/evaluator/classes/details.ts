/** A class's place in the hierarchy: its bases, method resolution order and metaclass. */

import { defineQuery } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import { UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { substitute } from "../../types/substitution.ts";
import type { Instance, TupleType, Type } from "../../types/type.ts";
import { specialFormOf } from "../annotations/special-forms.ts";
import { evaluateType } from "../annotations/type-expression.ts";
import { type Context, headerContext } from "../context.ts";
import { callOf, classNodeOf, keywordArgument, positionalArguments } from "../definitions.ts";
import { known } from "../known-types.ts";
import { supplementaryClass, typeMadeByCall } from "../library-dispatch.ts";
import { LIMITS } from "../limits.ts";
import { definitionOf, fullNameOf } from "../names/meaning.ts";
import type { Program } from "../program.ts";
import { namesInCall } from "./enums.ts";
import { derivesFrom, isSubclass, nominalOf } from "./hierarchy.ts";
import { Intersection } from "./intersections.ts";
import { ancestorsOf, linearize, longMroOf } from "./linearization.ts";
import {
  InlineNamedTuple,
  inlineNamedTupleOf,
  isNamedTupleCall,
  isNamedTupleFactory,
  namedTupleBase,
} from "./named-tuples.ts";
import { PartialTypedDict } from "./partial-typed-dicts.ts";
import { genericInstance, substitutionFor } from "./type-parameters.ts";

export interface ClassDetails {
  readonly bases: readonly Instance[];
  /** The class itself first. The arguments are in terms of its own type parameters. */
  readonly mro: readonly Instance[];
  /**
   * The only base of a class that has very many ancestors. Its `mro` is then worked out when it is read, so a question
   * that is asked of every class should build on the answer for this base instead.
   */
  readonly link: Instance | undefined;
  /** The tuple that it derives from, if that says more than `tuple[T, ...]`. */
  readonly tupleBase: TupleType | undefined;
  /** Unknown if a metaclass is given that we cannot see. */
  readonly metaclass: Type | undefined;
  readonly hasUnknownBase: boolean;
  readonly hasMroConflict: boolean;
  /** It derives from itself. */
  readonly isCyclic: boolean;
  readonly isProtocol: boolean;
  readonly isTypedDict: boolean;
  /** It defines named-tuple fields itself, rather than inheriting them. */
  readonly isNamedTuple: boolean;
  readonly isEnum: boolean;
  readonly isMetaclass: boolean;
  readonly isNewType: boolean;
}

export type BaseMarker = "Generic" | "Protocol" | "TypedDict" | "NamedTuple" | "NewType";

/** One entry of a class's bases: a type, or a marker that says what kind of class it is. */
export function evaluateBase(ctx: Context, node: ast.Expression): Type | BaseMarker {
  if (node.kind === "Call") {
    if (ctx.header && isNamedTupleCall(ctx, node)) return inlineNamedTupleOf(ctx.header);
    return isTypedDictCall(ctx, node) ? "TypedDict" : (typeMadeByCall(ctx, node) ?? UNKNOWN);
  }
  const definition = definitionOf(ctx, node.kind === "Subscript" ? node.value : node);
  const form = specialFormOf(definition);
  if (form === "Generic" || form === "Protocol" || form === "TypedDict") return form;
  return definition?.fullName === "typing.NamedTuple" ? "NamedTuple" : evaluateType(ctx, node);
}

export function isTypedDictCall(ctx: Context, node: ast.Expression): node is ast.Call {
  return node.kind === "Call" && specialFormOf(definitionOf(ctx, node.callee)) === "TypedDict";
}

type WrittenBase = Type | BaseMarker;

function writtenBases(program: Program, cls: Definition): WrittenBase[] {
  if (cls instanceof Intersection) return cls.parts.filter((part) => part.kind !== "variable");
  if (cls instanceof PartialTypedDict) return ["TypedDict"];
  if (cls instanceof InlineNamedTuple) return ["NamedTuple"];
  const twin = supplementaryClass(program, cls);
  const restated = twin ? writtenBases(program, twin) : [];
  if (restated.some((base) => base !== "Generic")) return restated;
  const node = classNodeOf(program, cls);
  if (node?.args.length === 0) return [];
  const ctx = headerContext(program, cls);
  if (!node) return basesOfCall(ctx, callOf(program, cls));
  return node.args
    .filter(({ name, star }) => !name && star !== "**")
    .map(({ star, value }) => (star ? UNKNOWN : evaluateBase(ctx, value)));
}

/** The bases of a class that a call makes. */
function basesOfCall(ctx: Context, call: ast.Call | undefined): WrittenBase[] {
  if (!call) return [UNKNOWN];
  const factory = fullNameOf(ctx, call.callee);
  if (isNamedTupleFactory(factory)) return ["NamedTuple"];
  if (factory === "typing.NewType") {
    const base = positionalArguments(call.args)[1] ?? keywordArgument(call.args, "tp");
    return ["NewType", base ? evaluateType(ctx, base) : UNKNOWN];
  }
  const base = evaluateBase(ctx, call.callee);
  // An enum whose names are computed may have any member.
  return base === "TypedDict" || namesInCall(ctx, call) ? [base] : [base, UNKNOWN];
}

/** The types that a written base stands for. */
function expandBase(program: Program, cls: Definition, base: WrittenBase): Type[] {
  if (base === "TypedDict") return [known(program, "_typeshed._type_checker_internals.TypedDictFallback")];
  if (base === "NamedTuple") {
    return [known(program, "_typeshed._type_checker_internals.NamedTupleFallback"), namedTupleBase(program, cls)];
  }
  if (typeof base === "string") return [];
  return [base.kind === "class" ? known(program, "type") : base];
}

type ResolvedBases = Pick<ClassDetails, "bases" | "tupleBase" | "hasUnknownBase" | "isCyclic">;

/** Leaves out the bases that are repeated, cyclic or no class. */
function resolveBases(program: Program, cls: Definition, types: readonly Type[]): ResolvedBases {
  const bases: Instance[] = [];
  let tupleBase: TupleType | undefined;
  let hasUnknownBase = false;
  let isCyclic = false;
  for (const type of types) {
    const base = type.kind === "instance" || type.kind === "tuple" ? nominalOf(program, type) : undefined;
    const details = base && detailsQuery(program, base.cls);
    if (!base || !details || details.isCyclic) {
      hasUnknownBase = true;
      isCyclic ||= base !== undefined;
    } else if (!bases.some((other) => other.cls === base.cls)) {
      bases.push(base);
      hasUnknownBase ||= details.hasUnknownBase;
      if (type.kind === "tuple") tupleBase = type;
      tupleBase ??= details.tupleBase && (substitute(details.tupleBase, substitutionFor(program, base)) as TupleType);
    }
  }
  if (bases.length === 0 && cls.fullName !== "builtins.object") bases.push(known(program, "object"));
  return { bases, tupleBase, hasUnknownBase, isCyclic };
}

function computeDetails(program: Program, cls: Definition): ClassDetails {
  const self = genericInstance(program, cls);
  const written = writtenBases(program, cls);
  const types = written.flatMap((base) => expandBase(program, cls, base));
  const { bases, tupleBase, hasUnknownBase, isCyclic } = resolveBases(program, cls, types);
  const inherited = bases.map((base) => classDetailsOf(program, base.cls));
  const isProtocol = written.includes("Protocol");
  const isNamedTuple = written.includes("NamedTuple");
  const [first] = inherited;
  const isFarDown = first && bases.length === 1 && (first.link || first.mro.length >= LIMITS.listedAncestors);
  const link = isFarDown ? bases[0] : undefined;
  const { order, hasMroConflict } = linearize(program, link ? [] : bases);
  const mro = [self, ...(isNamedTuple ? withTupleBase(program, order, tupleBase) : order)];
  const metaclass =
    chooseMetaclass(program, cls, inherited) ?? (isProtocol ? known(program, "abc.ABCMeta") : undefined);
  const details: ClassDetails = {
    bases,
    mro,
    link,
    tupleBase,
    metaclass,
    hasUnknownBase,
    hasMroConflict,
    isCyclic,
    isProtocol,
    isTypedDict: written.includes("TypedDict") || inherited.some((base) => base.isTypedDict),
    isNamedTuple,
    isEnum: metaclass?.kind === "instance" && derivesFrom(program, metaclass.cls, "enum.EnumMeta"),
    isMetaclass: cls.fullName === "builtins.type" || inherited.some((base) => base.isMetaclass),
    isNewType: written.includes("NewType"),
  };
  // Not enumerable, since it is no part of this result: its reader depends on its own query.
  return link
    ? Object.defineProperty(details, "mro", { enumerable: false, get: () => longMroOf(program, cls) })
    : details;
}

/** The stub for named tuples derives from `tuple[Any, ...]`; the fields say more. */
function withTupleBase(program: Program, order: readonly Instance[], tupleBase: TupleType | undefined): Instance[] {
  const exact = tupleBase && nominalOf(program, tupleBase);
  const ancestors = exact ? ancestorsOf(program, exact) : [];
  return order.map((base) => ancestors.find((ancestor) => ancestor.cls === base.cls) ?? base);
}

function writtenMetaclass(program: Program, cls: Definition): Type | undefined {
  const node = keywordArgument(classNodeOf(program, cls)?.args ?? [], "metaclass");
  const type = node && evaluateType(headerContext(program, cls), node);
  // `type` itself reads as `type[Any]`, and is what a class has anyway.
  if (!type || type.kind === "class") return undefined;
  return type.kind === "instance" ? type : UNKNOWN;
}

function chooseMetaclass(program: Program, cls: Definition, inherited: readonly ClassDetails[]): Type | undefined {
  let chosen = writtenMetaclass(program, cls);
  for (const { metaclass } of inherited) {
    if (metaclass && (!chosen || outranks(program, metaclass, chosen))) chosen = metaclass;
  }
  return chosen;
}

function outranks(program: Program, metaclass: Type, other: Type): boolean {
  if (metaclass.kind !== "instance" || other.kind !== "instance") return metaclass.kind !== "instance";
  // The stubs give `ABCMeta` to classes that lack it, such as `str`, so it yields to any other.
  return other.cls.fullName === "abc.ABCMeta" || isSubclass(program, metaclass.cls, other.cls);
}

const detailsQuery = defineQuery<Program, Definition, ClassDetails | undefined>(
  { name: "class-details", seed: undefined },
  computeDetails,
);

export function classDetailsOf(program: Program, cls: Definition): ClassDetails {
  return (
    detailsQuery(program, cls) ?? {
      bases: [],
      mro: [genericInstance(program, cls)],
      link: undefined,
      tupleBase: undefined,
      metaclass: undefined,
      hasUnknownBase: true,
      hasMroConflict: false,
      isCyclic: false,
      isProtocol: false,
      isTypedDict: false,
      isNamedTuple: false,
      isEnum: false,
      isMetaclass: false,
      isNewType: false,
    }
  );
}
