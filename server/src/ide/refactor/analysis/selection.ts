/** What the user has selected, and whether it can be taken out of its place. */
import { fullNameOf, meaningOf, ownSymbol, roleOf } from "../../../evaluator/surface/names.ts";
import type * as ast from "../../../syntax/ast.ts";
import { docstringIn } from "../../../syntax/docstrings/docstring.ts";
import { type ActionRequest, refuse } from "../../actions/action.ts";
import { firstSyntaxError } from "../../annotate/annotate.ts";
import { type FileScope, isTypePosition, type Site } from "../../context/site.ts";
import { textOf } from "../../text-edit.ts";
import { endsLine, startsLine } from "../writing/layout.ts";
import { blockOf, bodyOf, isStatement, isWithin, nodesIn, ownerOf, statementOf } from "./statements.ts";

/** The project's own Python source, which parses. */
export function isRefactorable({ program, file }: FileScope): boolean {
  const { module, notebook, parsed } = file;
  return module.origin === "project" && module.form === "source" && !notebook && !firstSyntaxError({ program, parsed });
}

/** Without the space and the comments at its ends. */
function trimmed({ text, file }: FileScope, range: ast.Span): ast.Span {
  let { start, end } = range;
  const commentAt = (offset: number) => file.parsed.comments.find((each) => each.start <= offset && offset < each.end);
  while (start < end && /[\s#]/.test(text.charAt(start))) start = commentAt(start)?.end ?? start + 1;
  while (start < end && (/\s/.test(text.charAt(end - 1)) || commentAt(end - 1)))
    end = commentAt(end - 1)?.start ?? end - 1;
  return { start, end };
}

function isTarget({ node, parent }: Site): boolean {
  const outer = parent?.node;
  if (!parent || !outer) return false;
  if (outer.kind === "Tuple" || outer.kind === "List" || outer.kind === "Starred") return isTarget(parent);
  return "targets" in outer ? outer.targets.some((each) => each === node) : "target" in outer && outer.target === node;
}

const VALUE =
  /^(?:Name|Number|String|Interpolated|Constant|Attribute|Subscript|Call|Binary|Unary|Logical|Comparison|Conditional|Lambda|Tuple|List|Set|Dict|Comprehension|Await)$/;

/** An expression that a name could stand in for. */
export function isValue(site: Site): site is Site<ast.Expression> {
  const { node } = site;
  if (!VALUE.test(node.kind) || isTarget(site)) return false;
  if (node.kind === "Tuple" && node.elements.some(({ kind }) => kind === "Slice")) return false;
  const statement = statementOf(site);
  if (!statement || (node.kind === "String" && statement.is("ExpressionStatement") && statement.node.value === node))
    return false;
  return !site.lineage.some((each) => each.node.kind.endsWith("Pattern") || isTypePosition(each));
}

/** With `mayGrow`, a bare cursor selects the smallest expression around it that is more than a name. */
export function selectedValue({ scope, range }: ActionRequest, mayGrow: boolean): Site<ast.Expression> | undefined {
  const isWorthIt = (site: Site): site is Site<ast.Expression> =>
    !site.is("Name") && !(site.parent?.is("Call") && site.parent.node.callee === site.node) && isValue(site);
  const { text } = scope;
  const isCursor = /^\w*$/.test(textOf(text, range));
  if (isCursor && mayGrow) return scope.siteAt(range.start).lineage.find(isWorthIt);
  for (let span = trimmed(scope, range); span.start < span.end; ) {
    const { start, end } = span;
    // Where a lone generator starts, the name of its callee ends and is found instead.
    const inside = text[start] === "(" ? start + 1 : start;
    const site = scope.siteAt(inside).lineage.find(({ node }) => node.start === start && node.end === end);
    if (site) return isWorthIt(site) ? site : undefined;
    if (text[start] !== "(" || text[end - 1] !== ")") break;
    span = trimmed(scope, { start: start + 1, end: end - 1 });
  }
  return undefined;
}

export interface SelectedStatements {
  readonly first: Site<ast.Statement>;
  readonly statements: readonly ast.Statement[];
}

/** Whole lines of one block. */
export function selectedStatements({ scope, range }: ActionRequest): SelectedStatements | undefined {
  const span = trimmed(scope, range);
  if (span.start >= span.end || !startsLine(scope.text, span.start) || !endsLine(scope.text, span.end))
    return undefined;
  const first = scope.siteAt(span.start).lineage.find(isStatement);
  const statements = first?.node.start === span.start ? blockOf(first).filter((each) => isWithin(each, span)) : [];
  if (!first || statements.at(-1)?.end !== span.end) return undefined;
  const takesDocstring = bodyOf(ownerOf(first).node)[0] === first.node && docstringIn(statements);
  return takesDocstring ? undefined : { first, statements };
}

/** Code can reach variables by their names as text. */
export function refuseIfReflective(site: Site): void {
  for (const node of nodesIn(bodyOf(ownerOf(site).node), ({ kind }) => kind !== "FunctionDef")) {
    if (node.kind !== "Call" || node.callee.kind !== "Name") continue;
    const { id } = node.callee;
    if (/^(?:locals|vars|dir)$/.test(id) ? node.args.length === 0 : /^(?:eval|exec)$/.test(id) && node.args.length < 2)
      refuse(`The code around it calls "${id}", which sees its variables by name.`);
  }
}

const STATIC_TEST = /\b(?:TYPE_CHECKING|sys\.(?:version_info|platform)|os\.name)\b/;
const STATIC_CALL = /^(?:typing\.(?!cast$|assert_never$)|enum\.\w*(?:Enum|Flag)$|collections\.namedtuple$)/;

/** Whether a statement makes a type, or a list such as `__all__`, that checkers read without running it. */
export function definesForCheckers({ node, program, ctx, scope }: Site<ast.Statement>): boolean {
  if (/^__(?:all|slots|match_args)__\b/.test(textOf(scope.text, node))) return true;
  const target = node.kind === "Assign" ? node.targets[0] : node.kind === "AnnotatedAssign" && node.target;
  const symbol = target && target.kind === "Name" ? ownSymbol(program, ctx.owner, target.id) : undefined;
  const meaning = symbol && meaningOf(program, symbol);
  return meaning !== undefined && roleOf(program, meaning) !== "value";
}

/** Some places are read as they are spelt, by Python or by checkers. */
export function refuseIfSpellingCounts(site: Site): void {
  const { text } = site.scope;
  for (const each of site.lineage) {
    const { node, parent } = each;
    if (isStatement(each)) {
      if (definesForCheckers(each)) refuse("Checkers read this definition as it is written.");
      return;
    }
    if (
      parent?.is("Interpolated") &&
      (parent.node.isTemplate || /^[\s)]*=/.test(text.slice(node.end, parent.node.end)))
    )
      refuse("The string around it holds the text of the expression.");
    const isTest = parent !== undefined && "test" in parent.node && parent.node.test === node;
    const isStaticArgument = parent?.is("Call") && STATIC_CALL.test(fullNameOf(parent.ctx, parent.node.callee) ?? "");
    if (isStaticArgument || (isTest && STATIC_TEST.test(textOf(text, node))))
      refuse("Checkers read this expression as it is written.");
  }
}
