/** What the tests on one path say about the tests on another, judged by their syntax alone. */

import { type Fact, originOf, UNSET } from "../../binder/flow-graph.ts";
import type { Unit } from "../../binder/model.ts";
import { storedExpression } from "../../binder/tested-references.ts";
import type * as ast from "../../syntax/ast.ts";
import { LIMITS } from "../limits.ts";

export function latestFacts(newest: Fact | undefined): Fact[] {
  const facts: Fact[] = [];
  for (let fact = newest; fact && facts.length < LIMITS.pathFacts; fact = fact.previous) facts.push(fact);
  return facts;
}

/** Whether no run can have passed the tests of both lists. */
export function contradict(unit: Unit, first: readonly Fact[], second: readonly Fact[]): boolean {
  const refutes = (known: readonly Fact[], claims: readonly Fact[]): boolean =>
    claims.some((claim) => !known.includes(claim) && outcomeOf(unit, claim.test, known) === !claim.isPositive);
  return refutes(first, second) || refutes(second, first);
}

/** How a test must come out, if the facts decide that. */
function outcomeOf(unit: Unit, test: Fact["test"], facts: readonly Fact[]): boolean | undefined {
  for (const fact of facts) {
    const outcome = impliedBy(unit, fact, test);
    if (outcome !== undefined) return outcome;
  }
  switch (test.kind) {
    case "Unary":
      return test.operator === "not" ? negate(outcomeOf(unit, test.operand, facts)) : undefined;
    case "Logical":
      return outcomeOfAll(unit, test.operands, test.operator === "or", facts);
    case "Name": {
      const stored = storedExpression(unit, test);
      return stored && outcomeOf(unit, stored, facts);
    }
    case "Comparison": {
      const [link, more] = test.links;
      if (!link || more || !link.operator.endsWith("in") || !("elements" in link.right)) return undefined;
      const equalities = link.right.elements.map(
        (right): ast.Comparison => ({ ...test, links: [{ operator: "==", right }] }),
      );
      const isAmong = outcomeOfAll(unit, equalities, true, facts);
      return link.operator === "in" ? isAmong : negate(isAmong);
    }
    default:
      return undefined;
  }
}

/** For tests of which one is enough to give the outcome `decisive`. */
function outcomeOfAll(
  unit: Unit,
  tests: readonly ast.Expression[],
  decisive: boolean,
  facts: readonly Fact[],
): boolean | undefined {
  const outcomes = tests.map((test) => outcomeOf(unit, test, facts));
  if (outcomes.includes(decisive)) return decisive;
  return outcomes.includes(undefined) ? undefined : !decisive;
}

function negate(outcome: boolean | undefined): boolean | undefined {
  return outcome === undefined ? undefined : !outcome;
}

const OPPOSITES: Readonly<Record<ast.ComparisonOperator, ast.ComparisonOperator>> = {
  "==": "!=",
  "!=": "==",
  is: "is not",
  "is not": "is",
  in: "not in",
  "not in": "in",
  "<": ">=",
  ">=": "<",
  ">": "<=",
  "<=": ">",
};

function impliedBy(unit: Unit, { test: known, isPositive }: Fact, test: Fact["test"]): boolean | undefined {
  if (isSameValue(unit, known, test)) return isPositive;
  if (known.kind !== "Comparison" || test.kind !== "Comparison") return undefined;
  const [given, asked] = [known.links[0], test.links[0]];
  if (!given || !asked || known.links.length > 1 || test.links.length > 1 || !isSameValue(unit, known.left, test.left))
    return undefined;
  const holds = isPositive ? given.operator : OPPOSITES[given.operator];
  const agrees = asked.operator === holds;
  if (!agrees && asked.operator !== OPPOSITES[holds]) return undefined;
  if (isSameValue(unit, given.right, asked.right)) return agrees;
  // What equals one constant equals no other.
  const areConstants = given.right.kind === asked.right.kind && ["String", "Number"].includes(given.right.kind);
  return holds === "==" && areConstants ? !agrees : undefined;
}

/** Whether two expressions are spelt alike, and nothing that they read was assigned in between. */
function isSameValue(unit: Unit, a: Fact["test"], b: Fact["test"]): boolean {
  if (a === b) return true;
  if (a.kind === "Walrus") return isSameValue(unit, a.target, b);
  if (b.kind === "Walrus") return isSameValue(unit, a, b.target);
  if (a.kind !== b.kind) return false;
  const [first, second] = [partsOf(a), partsOf(b)];
  if (!first || !second || first.length !== second.length) return false;
  const isSamePart = (part: Part, i: number): boolean => {
    const other = second[i];
    return typeof part === "object" && typeof other === "object" ? isSameValue(unit, part, other) : part === other;
  };
  return first.every(isSamePart) && originOf(unit.uses.get(a) ?? UNSET) === originOf(unit.uses.get(b) ?? UNSET);
}

type Part = ast.Expression | string | number | bigint | undefined;

function partsOf(node: Fact["test"]): readonly Part[] | undefined {
  switch (node.kind) {
    case "Name":
      return [node.id];
    case "Number":
    case "String":
    case "Constant":
      return [node.value];
    case "Attribute":
      return [node.name.text, node.value];
    case "Subscript":
      return [node.index, node.value];
    case "Unary":
      return [node.operator, node.operand];
    case "Binary":
      return [node.operator, node.left, node.right];
    case "Logical":
      return [node.operator, ...node.operands];
    case "Comparison":
      return [node.left, ...node.links.flatMap(({ operator, right }) => [operator, right])];
    case "Call":
      return [node.callee, ...node.args.flatMap(({ name, value }) => [name?.text, value])];
    case "Tuple":
    case "List":
    case "Set":
      return node.elements;
    default:
      return undefined;
  }
}
