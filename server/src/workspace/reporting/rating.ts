/** The severity of one finding. Other checkers divide findings more finely than our rules do, by where they stand. */

import type { RuleName } from "../../diagnostics/catalog.ts";
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import { upperBoundOf } from "../../evaluator/surface/annotations.ts";
import { signaturesOf } from "../../evaluator/surface/calls.ts";
import type { Program } from "../../evaluator/surface/context.ts";
import { importedModule } from "../../evaluator/surface/names.ts";
import { isAssignable } from "../../evaluator/surface/relations.ts";
import type * as ast from "../../syntax/ast.ts";
import { forEachChild } from "../../syntax/walk.ts";
import { NEVER } from "../../types/constructors.ts";
import type { Type } from "../../types/type.ts";
import { filterUnion, someMember } from "../../types/union.ts";
import { FACETS, type Facet, type Level, levelOf, lowest, type Reporting } from "../settings/levels.ts";
import { type FileSites, isInBody, nodesAround } from "./sites.ts";

/** A finding's node, with those around it. */
interface Site {
  readonly sites: FileSites;
  readonly node: ast.Node;
  readonly parent: ast.Node | undefined;
  readonly around: readonly ast.Node[];
}

const HAS_FACET: Readonly<Record<Facet, (site: Site) => boolean>> = {
  "list-item": ({ parent }) => parent?.kind === "List",
  "dict-item": ({ parent }) => parent?.kind === "Dict",
  default: ({ parent }) => parent?.kind === "Parameter",
  attribute: ({ parent }) => parent?.kind === "Assign" && parent.targets.some(({ kind }) => kind === "Attribute"),
  method: (site) => HAS_FACET.attribute(site) && isDefinedFunction(site.sites.at(site.node)?.expected),
  subscript: ({ node, parent }) => parent?.kind === "Subscript" && parent.value === node,
  iteration: ({ node, parent }) =>
    parent?.kind === "For" || parent?.kind === "ComprehensionClause"
      ? parent.iterable === node
      : parent?.kind === "Starred" || parent?.kind === "YieldFrom",
  context: ({ parent }) => parent?.kind === "WithItem",
  "operator-module": ({ sites, around }) => {
    const callee = around.find((node) => node.kind === "Call")?.callee;
    return signaturesOf((callee && sites.at(callee)?.type) ?? NEVER)[0]?.definition?.module.name === "_operator";
  },
  call: (site) => site.node.kind === "Call" || (site.parent?.kind === "Call" && site.parent.callee === site.node),
  "f-string": ({ around }) => around.some(({ kind }) => kind === "Interpolated"),
  operand: ({ node }) => ["Binary", "Unary", "Comparison", "AugmentedAssign"].includes(node.kind),
  function: (site) => someMember(receiverOf(site) ?? NEVER, (member) => isFunction(site.sites.program, member)),
  union: (site) => receiverOf(site)?.kind === "union",
  variable: ({ around }) => around.find(isStatementOfClass)?.kind !== "FunctionDef",
  "partly-annotated": ({ around }) => isAnnotated(around.find((node) => node.kind === "FunctionDef")),
  "empty-body": ({ around }) =>
    around.find((node) => node.kind === "FunctionDef")?.body.statements.every(isFiller) === true,
  resolved: ({ sites, node }) => (sites.at(node)?.type.kind ?? "any") !== "any",
  "typed-library": (site) => {
    const { sites, around, node } = site;
    const statement = around.find((each) => each.kind === "ImportFrom");
    if (statement)
      return importedModule(sites.program, sites.ownerAt(node), statement.level, statement.path)?.file.isTyped === true;
    const receiver = receiverOf(site);
    return receiver?.kind === "module" && receiver.module.file.isTyped;
  },
};

function receiverOf({ sites, node, parent }: Site): Type | undefined {
  const attribute = node.kind === "Identifier" ? parent : node;
  return attribute?.kind === "Attribute" ? sites.at(attribute.value)?.type : undefined;
}

function isFunction(program: Program, type: Type): boolean {
  return signaturesOf(type.kind === "variable" ? upperBoundOf(program, type) : type).length > 0;
}

function isDefinedFunction(type: Type | undefined): boolean {
  return type?.kind === "overloaded" || (type?.kind === "function" && type.definition !== undefined);
}

function isStatementOfClass({ kind }: ast.Node): boolean {
  return kind === "FunctionDef" || kind === "Assign" || kind === "AnnotatedAssign";
}

function isFiller(statement: ast.Statement): boolean {
  if (statement.kind !== "ExpressionStatement") return statement.kind === "Pass";
  return statement.value.kind === "String" || statement.value.kind === "Constant";
}

function isAnnotated(node: ast.FunctionDef | undefined): boolean {
  return node?.returns !== undefined || node?.parameters.some(({ annotation }) => annotation) === true;
}

/** These are found without checking a body. */
const BEFORE_TYPES: ReadonlySet<RuleName> = new Set([
  "syntax-error",
  "limit-exceeded",
  "internal-error",
  "invalid-type-comment",
  "invalid-ignore",
  "unused-ignore",
  "unresolved-import",
  "unknown-import-name",
  "missing-parameter-type",
  "missing-return-type",
  "reveal-type",
]);

const MISFITS: ReadonlySet<RuleName> = new Set([
  "argument-type",
  "assignment-type",
  "invalid-index",
  "no-matching-overload",
  "return-type",
  "unsupported-operator",
  "yield-type",
]);

export function rate(reporting: Reporting, sites: FileSites | undefined, { rule, at, data }: Diagnostic): Level {
  const subject = data?.insteadOf ?? rule;
  const facets = FACETS.filter((facet) => reporting.rules?.[`${subject}:${facet}`]);
  const isPlain = facets.length === 0 && reporting.checkUnannotated !== false && reporting.strictOptional !== false;
  const around = isPlain || !sites ? [] : nodesAround(sites.module, at);
  const site = sites && around[0] && { sites, node: around[0], parent: around[1], around };
  if (site && reporting.checkUnannotated === false && !BEFORE_TYPES.has(rule)) {
    const holder = around.find((node): node is ast.FunctionDef => node.kind === "FunctionDef" && isInBody(node, at));
    if (holder && !isAnnotated(holder)) return "off";
  }
  if (site && reporting.strictOptional === false) {
    if (subject === "optional-access" || (MISFITS.has(subject) && isAboutNone(site))) return "off";
  }
  const whole = levelOf(reporting, subject);
  const differs = facets.some((facet) => levelOf(reporting, `${subject}:${facet}`) !== whole);
  const facet = site && differs ? facets.find((each) => HAS_FACET[each](site)) : undefined;
  const level = facet ? levelOf(reporting, `${subject}:${facet}`) : whole;
  // A possible failure is never graver than the rule that it stands in for.
  return subject === rule ? level : lowest([level, levelOf(reporting, rule)]);
}

/** Whether a misfit would fit if `None` did. */
function isAboutNone({ sites, node }: Site): boolean {
  if (node.kind === "Return") return node.value === undefined;
  const own = sites.at(node);
  if (own?.expected && hasNone(own.type)) {
    const rest = filterUnion(own.type, (member) => member.kind !== "none");
    return isAssignable(sites.program, rest, own.expected);
  }
  let found = own !== undefined && hasNone(own.type);
  forEachChild(node, (child) => {
    const part = sites.at(child.kind === "Argument" ? child.value : child);
    found ||= part !== undefined && hasNone(part.type);
  });
  return found;
}

function hasNone(type: Type): boolean {
  if (type.kind === "instance") return type.args.some(hasNone);
  if (type.kind === "tuple") return type.elements.some(hasNone);
  return type.kind === "none" || (type.kind === "union" && someMember(type, hasNone));
}
