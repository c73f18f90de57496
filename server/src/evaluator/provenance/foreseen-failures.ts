/** Failures that the code around them reckons with: it catches them, or runs only on another version or platform. */

import { isSameReference } from "../../binder/references.ts";
import { staticTruth } from "../../binder/static-conditions.ts";
import { type RuleName, rules } from "../../diagnostics/catalog.ts";
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import { defineQuery } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import { lastName } from "../../syntax/last-name.ts";
import { forEachChild } from "../../syntax/walk.ts";
import type { Definition } from "../../types/definition.ts";
import { type Context, contextFor } from "../context.ts";
import { declarationOf, unitOf } from "../definitions.ts";
import { isUnannotated } from "../functions/unannotated.ts";
import { importedModule } from "../names/imports.ts";
import { definitionOf } from "../names/meaning.ts";
import type { Program } from "../program.ts";
import { mayHaveGlobal, mayHaveModuleAttribute } from "./given-globals.ts";
import { contextAlong } from "./sources.ts";
import { asPossibleFailure } from "./verdicts.ts";

/** What Python raises where a rule is broken. */
const RAISED: Partial<Record<RuleName, readonly string[]>> = {
  "undefined-name": ["NameError"],
  "unbound-name": ["NameError", "UnboundLocalError"],
  "unknown-import-name": ["ImportError"],
  "unknown-attribute": ["AttributeError"],
  "invalid-self": ["TypeError"],
  "optional-access": ["AttributeError", "TypeError"],
  "read-only": ["AttributeError"],
  "argument-type": ["TypeError"],
  "call-arguments": ["TypeError"],
  "no-matching-overload": ["TypeError"],
  "unsupported-operator": ["TypeError"],
  "not-callable": ["TypeError"],
  "not-iterable": ["TypeError"],
  "abstract-class": ["TypeError"],
  unhashable: ["TypeError"],
  "invalid-index": ["TypeError", "IndexError"],
  "invalid-unpacking": ["ValueError"],
};

/**
 * A finding of a body, as a possible failure if it is foreseen, or nothing if its code does not run on the target. An
 * annotated function is held to its types wherever it runs.
 */
export function unlessForeseen(program: Program, owner: Definition, diagnostic: Diagnostic): Diagnostic | undefined {
  const { rule, at, data } = diagnostic;
  if (owner.isInStub || rules[data?.insteadOf ?? rule].severity !== "error") return diagnostic;
  const path = pathDown(unitOf(program, owner).scope.node, at);
  const ctx = contextAlong(program, owner, path);
  if (isForOtherTarget(ctx, path, false)) return undefined;
  const raised = RAISED[rule];
  if (!raised || (owner.kind === "function" && !isUnannotated(program, owner))) return diagnostic;
  const lacking = lackingGlobal(ctx, diagnostic, path);
  const isForeseen =
    someStep(path, (node, child) => catches(node, child, raised)) ||
    (rule === "unknown-attribute" && isFallbackForOtherClass(path)) ||
    (lacking !== undefined && (isForOtherTarget(ctx, path, true) || mayBeGiven(ctx, lacking)));
  return isForeseen ? asPossibleFailure(diagnostic) : diagnostic;
}

function someStep(path: readonly ast.Node[], test: (node: ast.Node, child: ast.Node) => boolean): boolean {
  return path.slice(1).some((child, i) => test(path[i] as ast.Node, child));
}

/** With `isUnsureEnough`, any test of the interpreter counts, and not only one that is known to fail. */
function isForOtherTarget(ctx: Context, path: readonly ast.Node[], isUnsureEnough: boolean): boolean {
  const { program, owner, unit } = ctx;
  const rulesOut = ({ test, holds }: Condition): boolean =>
    flagTruth(ctx, test) === !holds || (isUnsureEnough && probesEnvironment(ctx, test));
  if (someStep(path, (node, child) => conditionsFor(node, child).some(rulesOut))) return true;
  if (!owner.parent) return false;
  const around = contextFor(program, owner.parent);
  return isForOtherTarget(around, pathDown(around.scope.node, unit.scope.node), isUnsureEnough);
}

/** `x.old()` where `hasattr(x, "new")` has failed is meant for another class, or another version of it. */
function isFallbackForOtherClass(path: readonly ast.Node[]): boolean {
  const read = path.at(-2);
  const hasFailed = ({ test, holds }: Condition): boolean => {
    if (test.kind === "Unary" && test.operator === "not") return hasFailed({ test: test.operand, holds: !holds });
    const probed = test.kind === "Call" && lastName(test.callee) === "hasattr" ? test.args[0]?.value : undefined;
    const isReceiver = probed !== undefined && read?.kind === "Attribute" && isSameReference(probed, read.value);
    return !holds && isReceiver && lastName(probed) !== "self";
  };
  return someStep(path, (node, child) => conditionsFor(node, child).some(hasFailed));
}

function pathDown(node: ast.Node, at: ast.Span): ast.Node[] {
  if (node === at) return [node];
  let inner: ast.Node | undefined;
  forEachChild(node, (child) => {
    if (child.start <= at.start && at.end <= child.end) inner = child;
  });
  return inner ? [node, ...pathDown(inner, at)] : [node];
}

/** A name that is missing from a module, or from every scope. */
interface LackingGlobal {
  readonly name: string;
  readonly module: Definition | undefined;
}

function lackingGlobal(ctx: Context, { rule, data }: Diagnostic, path: readonly ast.Node[]): LackingGlobal | undefined {
  const name = data?.unknownName;
  if (name === undefined) return undefined;
  if (rule === "undefined-name") return { name, module: undefined };
  const whole = path.findLast(({ kind }) => kind === "Attribute" || kind === "ImportFrom");
  let module: Definition | undefined;
  if (whole?.kind === "Attribute") module = definitionOf(ctx, whole.value);
  if (whole?.kind === "ImportFrom") module = importedModule(ctx.program, ctx.owner, whole.level, whole.path);
  return module?.kind === "module" ? { name, module } : undefined;
}

function mayBeGiven(ctx: Context, { name, module }: LackingGlobal): boolean {
  return module ? mayHaveModuleAttribute(ctx, module, name) : mayHaveGlobal(ctx, name);
}

/** A `try` that names the exception, or a `with` whose manager is given it, as one that suppresses or expects it is. */
function catches(node: ast.Node, child: ast.Node, raised: readonly string[]): boolean {
  const names = (caught: ast.Expression | undefined): boolean =>
    caught?.kind === "Tuple" ? caught.elements.some(names) : caught?.kind === "Name" && raised.includes(caught.id);
  const isGivenIt = (call: ast.Node): boolean => call.kind === "Call" && call.args.some(({ value }) => names(value));
  if (node.kind === "With") return child.kind !== "WithItem" && node.items.some(({ manager }) => isGivenIt(manager));
  // `raises(TypeError, lambda: ...)`
  if (node.kind === "Call") return child.kind === "Argument" && child.value.kind === "Lambda" && isGivenIt(node);
  return (
    node.kind === "Try" && node.body.some((each) => each === child) && node.handlers.some(({ type }) => names(type))
  );
}

interface Condition {
  readonly test: ast.Expression;
  readonly holds: boolean;
}

/** What must be so for a part of `node` to run. */
function conditionsFor(node: ast.Node, child: ast.Node): Condition[] {
  const before = <Item extends ast.Node>(items: readonly Item[]): Item[] =>
    items.filter(({ end }) => end <= child.start);
  switch (node.kind) {
    case "If":
      return [...before(node.branches).map(({ test }) => ({ test, holds: false })), ...exitsBefore(node, child)];
    case "IfBranch":
      return child === node.test ? [] : [{ test: node.test, holds: true }, ...exitsBefore(node, child)];
    case "Conditional":
      return child === node.test ? [] : [{ test: node.test, holds: child === node.whenTrue }];
    case "Logical":
      return before(node.operands).map((test) => ({ test, holds: node.operator === "and" }));
    default:
      return exitsBefore(node, child);
  }
}

/** The earlier statements of the form `if test: return`. */
function exitsBefore(node: ast.Node, child: ast.Node): Condition[] {
  const exits: Condition[] = [];
  forEachChild(node, (sibling) => {
    const [branch] = sibling.kind === "If" && sibling.end <= child.start ? sibling.branches : [];
    const last = branch?.body.at(-1)?.kind;
    if (branch && (last === "Return" || last === "Raise")) exits.push({ test: branch.test, holds: false });
  });
  return exits;
}

/** The truth of a test on the target, through flags such as `PY3 = sys.version_info[0] >= 3`. */
function flagTruth(ctx: Context, test: ast.Expression): boolean | undefined {
  if (test.kind === "Unary" && test.operator === "not") {
    const truth = flagTruth(ctx, test.operand);
    return truth === undefined ? undefined : !truth;
  }
  if (test.kind === "Logical") {
    const truths = test.operands.map((operand) => flagTruth(ctx, operand));
    const deciding = test.operator === "or";
    if (truths.includes(deciding)) return deciding;
    return truths.includes(undefined) ? undefined : !deciding;
  }
  if (test.kind === "Comparison" || test.kind === "Call")
    return staticTruth(test, ctx.program.host.options.target) ?? versionTruth(ctx, test);
  const flag = definitionOf(ctx, test);
  return flag?.kind === "variable" && flag.parent?.kind === "module" ? truthOfFlag(ctx.program, flag) : undefined;
}

/** `library.VERSION.startswith("1.")`, by the version that is installed. */
function versionTruth(ctx: Context, test: ast.Expression): boolean | undefined {
  if (test.kind !== "Call" || test.callee.kind !== "Attribute" || test.callee.name.text !== "startswith")
    return undefined;
  const prefix = test.args[0]?.value;
  const constant = definitionOf(ctx, test.callee.value);
  if (prefix?.kind !== "String" || constant?.kind !== "variable" || !/^_*version_*$/i.test(constant.name))
    return undefined;
  const { source } = declarationOf(ctx.program, constant);
  const version = source.kind === "value" && source.value.kind === "String" ? source.value.value : undefined;
  return version?.startsWith(prefix.value);
}

const truthOfFlag = defineQuery<Program, Definition, boolean | undefined>(
  { name: "flag-truth", seed: undefined },
  (program, flag) => {
    const { source } = declarationOf(program, flag);
    const all = unitOf(program, flag.module).scope.symbols.get(flag.name) ?? [];
    if (source.kind !== "value" || all.filter(({ isDead }) => !isDead).length > 1) return undefined;
    // A constant is such a flag only if a test of the target has chosen it.
    if (source.value.kind === "Constant") return all.length > 1 ? source.value.value === "True" : undefined;
    return flagTruth(contextFor(program, flag.module), source.value);
  },
);

const ENVIRONMENT = /^(?:sys\.(?:version|hexversion|platform|implementation)|os\.name|platform\.)/;

/** Whether a test asks what the interpreter is, or what a module has. */
function probesEnvironment(ctx: Context, node: ast.Node): boolean {
  if (node.kind === "Attribute" && node.value.kind === "Name" && ENVIRONMENT.test(`${node.value.id}.${node.name.text}`))
    return true;
  if (node.kind === "Call" && node.callee.kind === "Name" && node.callee.id === "hasattr" && node.args[0])
    return definitionOf(ctx, node.args[0].value)?.kind === "module";
  let probes = false;
  forEachChild(node, (child) => {
    probes ||= probesEnvironment(ctx, child);
  });
  return probes;
}
