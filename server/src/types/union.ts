import { classObject, guessed, NEVER, PENDING, simplifiedUnion, unionWithout, withFreshness } from "./constructors.ts";
import { isSameType } from "./equality.ts";
import { intern } from "./interning.ts";
import { type AnyType, Contains, type Instance, type LiteralType, type Type } from "./type.ts";

const LARGE_UNION = 100;

export function membersOf(type: Type): readonly Type[] {
  if (type.kind === "union") return type.members;
  return type.kind === "never" ? [] : [type];
}

/**
 * The union of `types`, in their order. It drops repeats and literals of a class that is present, and turns all of a
 * class's literals back into the class. It keeps `Any` beside other members: `int | Any` is not `Any`.
 */
export function union(types: readonly Type[]): Type {
  const first = types[0];
  if (first === undefined) return NEVER;
  let isUniform = true;
  for (let i = 1; isUniform && i < types.length; i++) isUniform = types[i] === first;
  if (isUniform) return first;
  // Most unions are of two types that were joined before.
  return types.length === 2 ? intern("|", NEVER, [first, types[1] as Type], () => simplify(types)) : simplify(types);
}

function simplify(types: readonly Type[]): Type {
  const members: Type[] = [];
  const seen = new Set<Type>();
  let hasLiteral = false;
  for (const type of types) {
    if (type.kind === "never") continue;
    for (const member of membersOf(type)) {
      if (seen.has(member)) continue;
      seen.add(member);
      if (member.kind === "literal" || member.kind === "literal-string") hasLiteral = true;
      add(members, member, seen);
    }
  }
  const simplified = hasLiteral ? absorbLiterals(members, seen) : members;
  if (simplified.length > 1) return simplifiedUnion(simplified);
  return simplified[0] ?? (types.includes(PENDING) ? PENDING : NEVER);
}

function add(members: Type[], member: Type, seen: ReadonlySet<Type>): void {
  if (member.kind === "literal") {
    const twin = withFreshness(member, !member.isFresh);
    if (!seen.has(twin)) members.push(member);
    else if (twin.isFresh) members[members.indexOf(twin)] = member;
  } else if (member.kind === "any") {
    const index = members.findIndex((known) => known.kind === "any");
    if (index < 0) members.push(member);
    else members[index] = mergeAny(members[index] as AnyType, member);
  } else if (member.depth === 0 || !members.some((known) => isSameType(known, member))) {
    members.push(member);
  }
}

function mergeAny(a: AnyType, b: AnyType): Type {
  if (a.guess && b.guess) return guessed(union([a.guess, b.guess]));
  if (a.guess || b.guess) return a.guess ? a : b;
  return a.isUnknown ? a : b;
}

function absorbLiterals(members: readonly Type[], seen: ReadonlySet<Type>): Type[] {
  const counts = new Map<Instance, number>();
  let anyString: Instance | undefined;
  let hasFloat = false;
  for (const member of members) {
    hasFloat ||= member.kind === "instance" && member.cls.fullName === "builtins.float";
    if (member.kind === "literal" && member.valueCount > 0) counts.set(member.base, (counts.get(member.base) ?? 0) + 1);
    if (member.kind === "literal-string") anyString = member.base;
  }
  const kept = new Set<Type>();
  for (const member of members) {
    // `float` admits any `int`, so a total that starts at 0 is a plain `float`.
    if (hasFloat && member.kind === "literal" && member.base.cls.fullName === "builtins.int") continue;
    if (member.kind !== "literal" && member.kind !== "literal-string") kept.add(member);
    else if (seen.has(member.base) || (member.kind === "literal" && isComplete(member, counts))) kept.add(member.base);
    else if (member.kind === "literal-string" || member.base !== anyString) kept.add(member);
  }
  return [...kept];
}

/** A class with one value keeps its literal, which says more to a reader. */
function isComplete(member: LiteralType, counts: ReadonlyMap<Instance, number>): boolean {
  return member.valueCount > 1 && counts.get(member.base) === member.valueCount;
}

/** Applies `map` to each member. A member that maps to `undefined` is dropped. */
export function mapUnion(type: Type, map: (member: Type) => Type | undefined): Type {
  if (type.kind === "never") return type;
  if (type.kind !== "union") return map(type) ?? NEVER;
  const mapped = type.members.map((member) => map(member) ?? NEVER);
  const changed = mapped.findIndex((member, i) => member !== type.members[i]);
  if (changed < 0) return type;
  const losesOne =
    mapped.length > LARGE_UNION &&
    mapped[changed] === NEVER &&
    mapped.findLastIndex((member, i) => member !== type.members[i]) === changed;
  return losesOne ? unionWithout(type, changed) : union(mapped);
}

export function filterUnion(type: Type, keep: (member: Type) => boolean): Type {
  return mapUnion(type, (member) => (keep(member) ? member : undefined));
}

export function someMember(type: Type, test: (member: Type) => boolean): boolean {
  return type.kind === "union" ? type.members.some(test) : type.kind !== "never" && test(type);
}

export function everyMember(type: Type, test: (member: Type) => boolean): boolean {
  return type.kind === "union" ? type.members.every(test) : type.kind === "never" || test(type);
}

export function isOrHasAny(type: Type): boolean {
  return (
    (type.contains & (Contains.Any | Contains.Unknown)) !== 0 && someMember(type, (member) => member.kind === "any")
  );
}

/** `type[T]`, which distributes over a union. */
export function classOf(type: Type): Type {
  return mapUnion(type, (member) =>
    classObject(member.kind === "literal" || member.kind === "literal-string" ? member.base : member),
  );
}

/**
 * Whether inference found some of what a value can be and lost track of the rest. The known members then come from
 * paths that we cannot tell apart, such as a parameter's default, so one that does not fit proves no mistake.
 */
export function hasUnknownMember(type: Type): boolean {
  return type.kind === "union" && type.members.some((member) => member.kind === "any" && member.isUnknown);
}
