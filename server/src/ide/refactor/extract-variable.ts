import { infer } from "../../evaluator/surface/expressions.ts";
import { isAssignable } from "../../evaluator/surface/relations.ts";
import type * as ast from "../../syntax/ast.ts";
import { Contains } from "../../types/type.ts";
import { type ActionProvider, refuse } from "../actions/action.ts";
import { expectedTypeAt } from "../context/expected-type.ts";
import type { Site } from "../context/site.ts";
import { lookUpName } from "../names/resolve.ts";
import { immediately } from "../task.ts";
import { indentationAt, insertion, replacement, textOf } from "../text-edit.ts";
import { Effect, effectOf, firstObstacle } from "./analysis/effects.ts";
import { usesIn } from "./analysis/name-uses.ts";
import { refuseIfAny, widenedUses } from "./analysis/narrowings.ts";
import { Runs, wayInto } from "./analysis/order.ts";
import { isRefactorable, refuseIfReflective, refuseIfSpellingCounts, selectedValue } from "./analysis/selection.ts";
import { bodyOf, isWithin, nodesIn, ownerOf, statementOf } from "./analysis/statements.ts";
import { refuseIfListed } from "./analysis/takers.ts";
import { Annotator } from "./writing/annotator.ts";
import { ignoresOn, standingAlone, startsLine, substitution } from "./writing/layout.ts";
import { freshName, nameFor } from "./writing/names.ts";
import { actionOn, type Draft } from "./writing/rewrite.ts";

export const extractVariable: ActionProvider = {
  kind: "refactor.extract",
  provide: (request) =>
    immediately(() => {
      const value = isRefactorable(request.scope) && selectedValue(request, !request.isAutomatic);
      const statement = value && statementOf(value);
      return statement ? [actionOn(request.scope, "Extract variable", () => extract(value, statement))] : [];
    }),
};

const TIMING_FAULTS: Partial<Record<Runs, string>> = {
  [Runs.Maybe]: "It runs only on a condition, and would then always run.",
  [Runs.Guarded]: 'It runs under a "try" or "with", and would then run before that.',
  [Runs.Repeatedly]: "It runs in each round of a loop, and would then run once.",
  [Runs.Later]: "It is part of a definition or a generator, and would then run at another time.",
};

/** A value that is the same whenever and however often it is made. */
export function isConstant(node: ast.Expression): boolean {
  return nodesIn([node]).every(
    (each) =>
      /^(?:Number|String|Constant|Tuple)$/.test(each.kind) || (each.kind === "Unary" && each.operand.kind === "Number"),
  );
}

function refuseIfOrderChanges(value: Site<ast.Expression>, statement: ast.Statement): void {
  if (isConstant(value.node)) return;
  const { runs, before } = wayInto(statement, value);
  const fault = TIMING_FAULTS[runs];
  if (fault) refuse(fault);
  const obstacle = firstObstacle(value, before);
  if (!obstacle) return;
  const verb = effectOf(value) === Effect.Acts ? "may affect" : "may be affected by";
  refuse(`It would run before "${textOf(value.scope.text, obstacle.node).split(/[\r\n]/)[0]}", which it ${verb}.`);
}

/** A display or lambda takes its type from where it stands. If it needs that, the new place has to state it. */
export function annotationToKeep(value: Site<ast.Expression>, annotator: Annotator): string | undefined {
  const { ctx, node, program } = value;
  const expected = expectedTypeAt(value);
  if (!expected || isAssignable(program, infer(ctx, node), expected)) return undefined;
  const fitted = infer(ctx, node, expected);
  if (!isAssignable(program, fitted, expected) && !(expected.contains & Contains.Variable)) return undefined;
  const annotation = annotator.spell(fitted);
  if (annotation || expected.contains & Contains.Variable) return annotation;
  return refuse("Its type depends on where it stands, and cannot be written as an annotation.");
}

function extract(value: Site<ast.Expression>, statement: Site<ast.Statement>): Draft {
  const { node, parent, scope } = value;
  const { text } = scope;
  const owner = ownerOf(statement);
  if (owner.is("ClassDef")) refuse("The variable would become a member of the class.");
  if (statement.is("FunctionDef") || statement.is("ClassDef")) refuse("It is part of the header of a definition.");
  refuseIfSpellingCounts(value);
  if ((node.kind === "Call" || node.kind === "Await") && infer(value.ctx, node).kind === "none")
    refuse('The call gives only "None".');
  refuseIfReflective(statement);
  if (owner.is("Module")) refuseIfListed(scope);
  refuseIfOrderChanges(value, statement.node);
  // Within the expression all stays as it was, but a longer reference that starts with it is spelt anew.
  refuseIfAny(
    widenedUses(statement, (use, source) =>
      isWithin(use, node) ? false : isWithin(node, use) || isWithin(source, node) || isWithin(node, source),
    ),
  );

  const used = new Set([
    ...usesIn(bodyOf(owner.node)).map(({ name }) => name),
    ...nodesIn([statement.node]).flatMap(namesOf),
  ]);
  const isTaken = (name: string): boolean => used.has(name) || lookUpName(statement, name) !== undefined;
  const wanted = (parent?.is("Argument") && parent.node.name?.text) || nameFor(node);
  const name = freshName(isTaken(wanted) ? "value" : wanted, isTaken);
  const annotator = new Annotator(statement, "variable");
  const annotation = annotationToKeep(value, annotator);
  const indentation = indentationAt(text, statement.node.start);
  const assignment = `${name}${annotation ? `: ${annotation}` : ""} = ${standingAlone(value, indentation)}`;
  if (parent?.is("ExpressionStatement")) return { edits: [replacement(parent.node, assignment)] };
  const ending = startsLine(text, statement.node.start) ? `${ignoresOn(value, node)}\n${indentation}` : "; ";
  const edits = [insertion(statement.node.start, assignment + ending), substitution(value, name)];
  return { edits, imports: annotator.imports };
}

/** The variables of a lambda or comprehension could hide the new one. */
function namesOf(node: ast.Node): string[] {
  if (node.kind === "Parameter") return [node.name.text];
  return node.kind === "Name" ? [node.id] : [];
}
