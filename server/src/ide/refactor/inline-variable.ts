import type * as ast from "../../syntax/ast.ts";
import { endOfLine } from "../../syntax/tokens/characters.ts";
import { type ActionProvider, refuse } from "../actions/action.ts";
import { type Site, typeAt } from "../context/site.ts";
import { keyOf } from "../names/entity.ts";
import { lookUpName } from "../names/resolve.ts";
import { immediately } from "../task.ts";
import { indentationAt, insertion, replacement, type TextEdit } from "../text-edit.ts";
import { isExported } from "./analysis/data-flow.ts";
import { Effect, effectOf, firstObstacle, isImmutable } from "./analysis/effects.ts";
import { changes, localNames, type NameUse, usesIn } from "./analysis/name-uses.ts";
import { refuseIfAny, siteOfNode, widenedUses } from "./analysis/narrowings.ts";
import { Runs, type Way, wayInto } from "./analysis/order.ts";
import { isRefactorable, isValue, refuseIfReflective, refuseIfSpellingCounts } from "./analysis/selection.ts";
import {
  blockOf,
  bodyOf,
  describePlace,
  isWithin,
  mayRunAfter,
  nodesIn,
  ownerOf,
  ownNodesIn,
  siblingOf,
} from "./analysis/statements.ts";
import { From, Tracer } from "./analysis/trace.ts";
import { isConstant } from "./extract-variable.ts";
import {
  breaksOutsideBrackets,
  closingGaps,
  endsLine,
  ignoresOn,
  reindented,
  removals,
  restOfLine,
  spaced,
  startsLine,
} from "./writing/layout.ts";
import { needsParentheses } from "./writing/precedence.ts";
import { actionOn, type Draft } from "./writing/rewrite.ts";

interface Assignment {
  readonly name: string;
  readonly statement: Site<ast.Statement>;
  readonly value: Site<ast.Expression>;
}

export const inlineVariable: ActionProvider = {
  kind: "refactor.inline",
  provide: ({ scope, range, isAutomatic }) =>
    immediately(() => {
      const site = scope.siteAt(range.start);
      if (!site.is("Name") || range.end > site.node.end || !isRefactorable(scope)) return [];
      const assignment = assignmentTo(site) ?? (isAutomatic ? undefined : assignmentSeenBy(site));
      if (!assignment || assignment.statement.ctx.owner.kind === "class") return [];
      const action = actionOn(scope, `Inline variable "${assignment.name}"`, () => inline(assignment));
      return [{ ...action, isCostly: assignment.statement.ctx.owner.kind === "module" }];
    }),
};

function assignmentTo({ node, parent }: Site): Assignment | undefined {
  const isSole = parent?.is("Assign") && parent.node.targets.length === 1 && parent.node.targets[0] === node;
  const statement = isSole || (parent?.is("AnnotatedAssign") && parent.node.target === node) ? parent : undefined;
  const value = statement?.node.value;
  return statement && value && node.kind === "Name"
    ? { name: node.id, statement, value: statement.child(value) }
    : undefined;
}

function assignmentSeenBy({ ctx, node, scope }: Site<ast.Name>): Assignment | undefined {
  let value = ctx.unit.uses.get(node);
  if (value?.kind === "narrowing" || value?.kind === "merge") value = value.origin;
  return value?.kind === "declaration" ? assignmentTo(siteOfNode(scope, value.target)) : undefined;
}

/** The reads that see this assignment. Each must see no other. */
function readsOf({ name, statement }: Assignment, everyUse: readonly NameUse[]): Site[] {
  const { scope } = statement;
  const owner = ownerOf(statement);
  const uses = everyUse.filter((use) => use.name === name && (owner.is("Module") || !use.isGlobal));
  if (!localNames(everyUse).has(name) || uses.some((use) => use.isLater && changes(use)))
    refuse(`Another function may assign "${name}".`);
  const reads = [...new Tracer(owner, [statement.node]).trace(name).reads].filter(([, from]) => from & From.Exit);
  const mixed = reads.find(([{ action }, from]) => from !== From.Exit || action !== "read")?.[0];
  if (mixed)
    refuse(`At ${describePlace(statement, mixed.node.start)}, "${name}" is deleted or may have another value.`);
  const seen = new Set(reads.map(([{ node }]) => node));
  const later = uses.filter(({ isLater }) => isLater);
  if (later.some(({ node }) => !seen.has(node)) || (later.length > 0 && uses.filter(changes).length > 1))
    refuse(`A function reads "${name}" at a time when it may have another value.`);
  if (seen.size === 0) refuse(`Nothing here reads "${name}".`);
  return [...seen].map((node) => siteOfNode(scope, node)).sort((a, b) => a.node.start - b.node.start);
}

function wayTo({ statement, name }: Assignment, read: Site): Way {
  const block = blockOf(statement);
  const following = block.slice(block.indexOf(statement.node) + 1);
  const index = following.findIndex((each) => isWithin(read.node, each));
  const holder = following[index];
  if (!holder) refuse(`At ${describePlace(read)}, "${name}" is read outside the block that assigns it.`);
  const { runs, before } = wayInto(holder, read);
  const between = following.slice(0, index);
  const mayLeave = ownNodesIn(between).some(({ kind }) => /^(?:Return|Raise|Break|Continue)$/.test(kind));
  return {
    runs: Math.max(runs, mayLeave ? Runs.Maybe : Runs.Once),
    before: [...between.map((each) => siblingOf(statement, each)), ...before],
  };
}

function isReference(node: ast.Expression): boolean {
  return node.kind === "Name" || (node.kind === "Attribute" && isReference(node.value));
}

/** Whether evaluating it twice gives what cannot be told from one object. */
function canRepeat(value: Site<ast.Expression>): boolean {
  const { node } = value;
  if (isConstant(node) || node.kind === "Name") return true;
  if (effectOf(value) === Effect.Acts) return false;
  const isPart = node.kind === "Attribute" || (node.kind === "Subscript" && node.index.kind !== "Slice");
  return (isPart && canRepeat(value.child(node.value))) || isImmutable(typeAt(value, node));
}

function refuseIfOrderChanges(assignment: Assignment, reads: readonly Site[], everyUse: readonly NameUse[]): void {
  const { value, statement } = assignment;
  if (isConstant(value.node)) return;
  const ways = reads.map((read) => wayTo(assignment, read));
  const effect = effectOf(value);
  if ((ways.length > 1 || ways.some(({ runs }) => runs >= Runs.Repeatedly)) && !canRepeat(value))
    refuse("Its value would be made anew for each use.");
  const isGuarded = statement.lineage.some((site) => site.is("Try") || site.is("With"));
  const mayRaise = nodesIn([value.node]).some(
    ({ kind }) =>
      /^(?:Call|Subscript|Binary|Await|Yield|Comprehension)/.test(kind) ||
      (isGuarded && /^(?:Attribute|Name)$/.test(kind)),
  );
  const surest = effect === Effect.Acts ? Runs.Once : Runs.InAssertion;
  if (mayRaise && (ways[0]?.runs ?? Runs.Once) > surest)
    refuse('Its value would be worked out only on a condition, in a loop, or under a "try" or "with".');
  const names = new Set(usesIn([value.node]).map(({ name }) => name));
  for (const [i, { runs, before }] of ways.entries()) {
    const isRebound = (use: NameUse): boolean =>
      changes(use) && names.has(use.name) && mayRunAfter(use.node, statement, statement.node.end);
    if (runs === Runs.Later && (effect !== Effect.None || everyUse.some(isRebound)))
      refuse(`The use at ${describePlace(reads[i] as Site)} runs later, when the value may be another.`);
    const obstacle = firstObstacle(value, before);
    if (obstacle)
      refuse(`Its value would be worked out after the code at ${describePlace(obstacle)}, and the order may matter.`);
  }
}

function refuseIfMisread({ name, value }: Assignment, read: Site): void {
  if (!isValue(read) || !read.is("Name"))
    refuse(`At ${describePlace(read)}, "${name}" is used where its value cannot stand.`);
  refuseIfSpellingCounts(read);
  const meaning = (site: Site, word: string): string | undefined => {
    const entity = lookUpName(site, word);
    return entity && keyOf(entity);
  };
  for (const use of usesIn([value.node])) {
    const isScoped = use.name === "super" && read.ctx.scope !== value.ctx.scope;
    if (isScoped || changes(use) || meaning(read, use.name) !== meaning(value, use.name))
      refuse(`At ${describePlace(read)}, "${use.name}" would mean something else.`);
  }
}

function editFor(value: Site<ast.Expression>, read: Site): TextEdit {
  const { text } = value.scope;
  const { node } = value;
  const code = reindented(text, node, [node], indentationAt(text, node.start), indentationAt(text, read.node.start));
  if (read.lineage.some((site) => site.is("Interpolated")) && /["'\\#{\r\n]/.test(code))
    refuse(`Its value cannot be written inside the string at ${describePlace(read)}.`);
  const isEnclosed = read.parent?.is("Argument") === true;
  const isGrouped = needsParentheses(node, read) || (!isEnclosed && breaksOutsideBrackets(text, node));
  return spaced(text, read.node, isGrouped ? `(${code})` : code);
}

/** A comment beside the assignment stays in its place, but an ignore comment goes where the value does. */
function removalOf({ statement }: Assignment, reads: readonly Site[]): TextEdit[] {
  const { node, scope } = statement;
  const { text } = scope;
  const ignores = ignoresOn(statement, node);
  const comment = endsLine(text, node.end) ? restOfLine(text, node.end).search("#") : -1;
  const isTypeComment = node.kind === "Assign" && node.typeComment !== undefined;
  if (comment >= 0 && !ignores && !isTypeComment && startsLine(text, node.start) && blockOf(statement).length > 1)
    return [replacement({ start: node.start, end: node.end + comment }, "")];
  const lineEnds = new Set(ignores ? reads.map((read) => endOfLine(text, read.node.end)) : []);
  const isInString = (offset: number): boolean =>
    scope
      .siteAt(offset)
      .lineage.some(({ node: each }) => /^(?:String|Interpolated)$/.test(each.kind) && offset < each.end);
  if ([...lineEnds].some(isInString)) refuse("Its ignore comment could not go with it.");
  return [...closingGaps(text, removals([statement])), ...[...lineEnds].map((end) => insertion(end, ignores))];
}

function inline(assignment: Assignment): Draft {
  const { statement, value, name } = assignment;
  const everyUse = usesIn(bodyOf(ownerOf(statement).node));
  refuseIfReflective(statement);
  refuseIfSpellingCounts(value);
  const reads = readsOf(assignment, everyUse);
  if (statement.ctx.owner.kind === "module" && isExported(statement, name)) refuse(`Other modules may use "${name}".`);
  for (const read of reads) refuseIfMisread(assignment, read);
  refuseIfOrderChanges(assignment, reads, everyUse);
  const owner = ownerOf(statement).node;
  const isRead = (node: ast.Node): boolean => reads.some((read) => read.node.start === node.start);
  if (!isReference(value.node)) refuseIfAny(widenedUses(statement, (use, source) => isRead(use) && isRead(source)));
  const staysLocal = localNames(
    everyUse.filter(({ node }) => !isWithin(node, statement.node)),
    owner.kind === "FunctionDef" ? owner.parameters : [],
  ).has(name);
  if (!staysLocal && everyUse.some((use) => use.name === name && use.action === "read" && !isRead(use.node)))
    refuse(`Other code reads "${name}", and would no longer find it.`);
  return { edits: [...removalOf(assignment, reads), ...reads.map((read) => editFor(value, read))] };
}
