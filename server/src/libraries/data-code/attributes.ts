/** Attributes of values that are declared as a base class, or as optional, and are known to their users to be more. */

import { isSubclass } from "../../evaluator/classes/hierarchy.ts";
import { childrenOf } from "../../evaluator/definitions.ts";
import { isObject } from "../../evaluator/known-types.ts";
import { accessMember } from "../../evaluator/members/access.ts";
import { findMember } from "../../evaluator/members/lookup.ts";
import type { Access } from "../../evaluator/members/model.ts";
import { ownSymbol } from "../../evaluator/names/symbols.ts";
import type { Program } from "../../evaluator/program.ts";
import { isBoundInSourceOf } from "../../evaluator/provenance/mentions.ts";
import { guessed, NONE, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { filterUnion } from "../../types/union.ts";
import { definitionNamed, instanceOf, isInPackage, lineageOf } from "../common/definitions.ts";
import { isTheirs } from "./packages.ts";

const inModule = (module: string, names: string): string[] => names.split(" ").map((name) => `${module}.${name}`);

/** What a value that is declared as one of these classes often is. The subclasses in a class's own module count too. */
const KINDS: Readonly<Record<string, readonly string[]>> = {
  Index: inModule(
    "pandas",
    "DatetimeIndex MultiIndex CategoricalIndex PeriodIndex TimedeltaIndex IntervalIndex RangeIndex",
  ),
  ExtensionArray: [
    "pandas.Categorical",
    ...inModule("pandas.arrays", "IntegerArray DatetimeArray ArrowExtensionArray IntervalArray SparseArray"),
  ],
  StylerRenderer: ["pandas.io.formats.style.Styler"],
  Axes: ["mpl_toolkits.mplot3d.Axes3D", "matplotlib.projections.polar.PolarAxes"],
  SubFigure: ["matplotlib.figure.Figure"],
  TransferFunction: ["scipy.signal.lti", "scipy.signal.dlti"],
};

/** In matplotlib these are None only for an artist or a canvas that is in no figure. */
const OWNERS = new Set(["axes", "figure", "manager"]);

function readOnKinds(program: Program, cls: Definition, name: string): Access | undefined {
  const listed = Object.hasOwn(KINDS, cls.name) ? (KINDS[cls.name] ?? []) : [];
  const kinds = [
    ...listed.flatMap((dotted) => definitionNamed(program, dotted) ?? []),
    ...childrenOf(program, cls.module, "class").filter((other) => other !== cls && isSubclass(program, other, cls)),
  ];
  const kind = kinds.find((other) => other.kind === "class" && findMember(program, other, name));
  const access = kind && accessMember(program, instanceOf(program, kind), name);
  return access && { ...access, type: guessed(access.type) };
}

/** Separate stubs leave out much of what the library has. */
function readInSource(program: Program, cls: Definition, name: string): Access | undefined {
  const source = program.resolverFor(cls.file).sourceOf(cls.file);
  const real = source && childrenOf(program, program.moduleOf(source), "class").find((each) => each.name === cls.name);
  // Its bases are imported as stubs again.
  const hasIt =
    real &&
    lineageOf(program, real).some((base) =>
      base.isInStub ? isBoundInSourceOf(program, base.module, name) : ownSymbol(program, base, name),
    );
  return hasIt ? { type: UNKNOWN } : undefined;
}

export function readLoosely(
  program: Program,
  receiver: Type,
  name: string,
  access: Access | undefined,
): Access | undefined {
  // A package that imports its parts on demand declares them all as `object`.
  if (receiver.kind === "module") return access && isObject(access.type) ? { type: UNKNOWN } : undefined;
  if (receiver.kind !== "instance" || !isTheirs(receiver.cls) || name.startsWith("__")) return undefined;
  if (!access) return readOnKinds(program, receiver.cls, name) ?? readInSource(program, receiver.cls, name);
  const { type } = access;
  // Placeholders: one that matplotlib replaces by a method, and a stub's `name = ...`.
  if (type.kind === "instance" && /^(?:_axis_method_wrapper|EllipsisType)$/.test(type.cls.name))
    return { ...access, type: UNKNOWN };
  if (type.kind !== "union") return undefined;
  if (isInPackage(receiver.cls, "matplotlib") && OWNERS.has(name))
    return { ...access, type: filterUnion(type, (each) => each !== NONE) };
  // A column's `dtype` and `values` are numpy's or pandas's own, by its data.
  return isInPackage(receiver.cls, "pandas") && /^(?:dtype|values)$/.test(name)
    ? { ...access, type: guessed(type) }
    : undefined;
}
