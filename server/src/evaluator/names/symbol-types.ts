/** The types of symbols and definitions, as seen from outside the body that holds them. */

import { originOf, UNSET } from "../../binder/flow-graph.ts";
import type { Declaration, Unit } from "../../binder/model.ts";
import { definePairQuery } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import { guessed, moduleType, NONE, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { filterUnion, union } from "../../types/union.ts";
import { isMaybeUnset, withoutUnset } from "../../types/unset.ts";
import { Qualifier } from "../annotations/annotated.ts";
import { specialFormOf } from "../annotations/special-forms.ts";
import { typeVariableValue, valueOfClass, valueOfSpecialForm } from "../annotations/type-values.ts";
import { contextFor } from "../context.ts";
import { declarationOf, unitOf } from "../definitions.ts";
import { functionValueOf } from "../functions/decorators.ts";
import { boundedType, defineInference, TYPE_CYCLES, withoutPending } from "../inference.ts";
import type { Program } from "../program.ts";
import { declaredTypeOf } from "./declared-types.ts";
import { meaningOf } from "./meaning.ts";
import { isSilenced } from "./silenced.ts";
import { declarationsOf, definitionIn, outerWritesOf, symbolFor, withoutFallbacks } from "./symbols.ts";

/** The type of whatever a look-up can find: a symbol, a module, a type parameter or a single definition. */
export function typeOfDefinition(program: Program, definition: Definition): Type {
  const special = specialFormOf(definition) && valueOfSpecialForm(program, definition);
  if (special) return special;
  switch (definition.kind) {
    case "symbol":
      return symbolType(program, definition);
    case "module":
      return moduleType(definition);
    case "class":
    case "synthetic":
      return valueOfClass(program, definition);
    case "function":
      return functionValueOf(program, definition);
    case "type-parameter":
      return typeVariableValue(program, definition);
    default:
      return assignedType(program, definition);
  }
}

const assignedType = defineInference("assigned-type", (program, variable) =>
  program.code.inferDeclaration(contextFor(program, variable.parent as Definition), declarationOf(program, variable)),
);

const symbolType = defineInference("symbol-type", (program, symbol) => {
  const meaning =
    symbol.file.origin === "stdlib" && symbol.fullName.startsWith("typing.") ? meaningOf(program, symbol) : undefined;
  if (meaning && specialFormOf(meaning)) return typeOfDefinition(program, meaning);
  const declared = declaredTypeOf(program, symbol);
  if (declared.type && !(declared.qualifiers & Qualifier.TypeAlias)) return declared.type;
  const owner = symbol.parent as Definition;
  const writes = outerWritesOf(program, owner).get(symbol.name) ?? [];
  const types = unsilencedTypes(program, writes, assignedInOwnBody(program, symbol));
  return types.length > 0
    ? unlessReplaced(boundedType(withoutUnset(union(types))), declarationsOf(program, symbol))
    : UNKNOWN;
});

/** What a name holds beside an import that we cannot see only stands in for that import. */
export function unlessReplaced(type: Type, declarations: readonly Declaration[]): Type {
  if (type.kind !== "union" || !type.members.includes(UNKNOWN)) return type;
  const isImported = declarations.some(({ source }) => source.kind === "import-from" || source.kind === "import");
  return isImported ? guessed(filterUnion(type, (member) => member !== UNKNOWN)) : type;
}

/** The types of assignments, after `earlier` ones. One that is silenced counts only if it replaces a mere None. */
export function unsilencedTypes(program: Program, assignments: readonly Definition[], earlier: Type[] = []): Type[] {
  const types = [...earlier];
  for (const each of assignments) {
    const isLeftOut =
      types.some((type) => type !== NONE) &&
      isSilenced(program, each.parent as Definition, declarationOf(program, each));
    if (!isLeftOut) types.push(typeOfDefinition(program, each));
  }
  return types;
}

/** A module or class has run to its end when others see it. A function may be anywhere. */
function assignedInOwnBody(program: Program, symbol: Definition): Type[] {
  const owner = symbol.parent as Definition;
  const all = declarationsOf(program, symbol).filter(({ source }) => source.kind !== "annotation-only");
  const declarations = withoutFallbacks(all);
  const unit = unitOf(program, owner);
  const last = declarations.at(-1);
  const endsWithDefinition = last?.source.kind === "function" || last?.source.kind === "class";
  const isImported = declarations.every(({ source }) => source.kind === "import" || source.kind === "import-from");
  if (last && (!unit.hasFlow || endsWithDefinition || isImported))
    return [typeOfDefinition(program, definitionIn(program, symbol, last))];

  const reference = unit.scope.references.get(symbol.name);
  const atEnd = (reference && unit.end.values[reference.index]) ?? UNSET;
  if (declarations.length > 1 && declarations.length === all.length && owner.kind !== "function" && atEnd !== UNSET) {
    const type = withoutUnset(program.code.flowType(contextFor(program, owner), atEnd));
    if (type.kind !== "never") return [type];
  }
  return declarations.map((declaration) => typeOfDefinition(program, definitionIn(program, symbol, declaration)));
}

const capturedFlowType = definePairQuery<Program, Definition, string, Type | undefined>(
  {
    name: "captured-type",
    seed: TYPE_CYCLES.seed,
    widen: (previous, next, round) => next && TYPE_CYCLES.widen(previous ?? next, next, round),
  },
  (program, inner, name) => {
    const owner = inner.parent as Definition;
    const unit = unitOf(program, owner);
    const place = declarationOf(program, inner);
    const reference = unit.scope.references.get(name);
    const value = reference && unit.captures.get(place.target)?.values[reference.index];
    if (!value || originOf(value) === UNSET) return undefined;
    const later = inner.kind === "function" ? assignmentsAfter(unit, place, name) : [];
    if (inner.kind === "function" && outerWritesOf(program, owner).has(name)) return undefined;
    const symbol = symbolFor(owner, name);
    if (later.length > 0 && declaredTypeOf(program, symbol).type) return undefined;
    const type = program.code.flowType(contextFor(program, owner), value);
    if (isMaybeUnset(type) && withoutUnset(type).kind === "never") return undefined;
    const assigned = later.map((declaration) => typeOfDefinition(program, definitionIn(program, symbol, declaration)));
    return boundedType(withoutUnset(union([type, ...assigned])));
  },
);

/** The assignments to a name that may run after `place` has: not those in another branch of the same test. */
function assignmentsAfter(unit: Unit, place: Declaration, name: string): Declaration[] {
  const outcomes = new Map<ast.Node, boolean>();
  for (let fact = place.facts; fact && !place.isInLoop; fact = fact.previous) outcomes.set(fact.test, fact.isPositive);
  const isInOtherBranch = ({ facts }: Declaration): boolean => {
    for (let fact = facts; fact; fact = fact.previous) if (outcomes.get(fact.test) === !fact.isPositive) return true;
    return false;
  };
  return (unit.scope.symbols.get(name) ?? []).filter(
    (each) => each.target.start >= place.target.start && !each.isDead && !isInOtherBranch(each),
  );
}

/**
 * The type of an outer symbol inside `user`. A class body sees it as it is at the `class` statement, and so does a
 * nested function, along with whatever is assigned afterwards.
 */
export function outerSymbolType(program: Program, user: Definition, symbol: Definition): Type {
  const inner = capturingBody(user, symbol);
  const captured = inner && capturedFlowType(program, inner, symbol.name);
  if (!inner || !captured) return typeOfDefinition(program, symbol);
  return capturedFlowType.isSettled(inner, symbol.name) ? withoutPending(captured) : captured;
}

/** The class or function around `user` that stands directly in the symbol's body, if the flow there holds for `user`. */
function capturingBody(user: Definition, symbol: Definition): Definition | undefined {
  if (user.isInStub) return undefined;
  let runsInline = true;
  for (let inner = user; inner.parent; inner = inner.parent) {
    runsInline &&= inner.kind === "class";
    if (inner.parent !== symbol.parent) continue;
    const canCapture = inner.kind === "class" ? runsInline : inner.parent.kind === "function";
    return canCapture ? inner : undefined;
  }
  return undefined;
}
