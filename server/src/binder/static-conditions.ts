import type * as ast from "../syntax/ast.ts";
import type { Target } from "./target.ts";

/** The truth of a condition that the target alone decides, such as a version test or `TYPE_CHECKING`. */
export function staticTruth(test: ast.Expression, target: Target): boolean | undefined {
  switch (test.kind) {
    case "Constant":
      return test.value === "True" || test.value === "...";
    case "Number":
      return Number(test.value) !== 0;
    case "Name":
    case "Attribute":
      return testsTypeChecking(test) || truthOf(constantValue(test, target));
    case "Call":
      return platformPrefixTruth(test, target);
    case "Comparison":
      return comparisonTruth(test, target);
    default:
      return undefined;
  }
}

export function testsTypeChecking(test: ast.Expression): boolean {
  if (test.kind === "Unary") return testsTypeChecking(test.operand);
  if (test.kind === "Attribute") return test.name.text === "TYPE_CHECKING" && test.value.kind === "Name";
  return test.kind === "Name" && test.id === "TYPE_CHECKING";
}

function constantValue(node: ast.Expression, { constants }: Target): string | boolean | undefined {
  if (node.kind !== "Name" && node.kind !== "Attribute") return undefined;
  const name = node.kind === "Name" ? node.id : node.name.text;
  return constants && Object.hasOwn(constants, name) ? constants[name] : undefined;
}

function truthOf(value: string | boolean | undefined): boolean | undefined {
  return value === undefined ? undefined : Boolean(value);
}

function isModuleAttribute(node: ast.Expression, module: string, name: string): boolean {
  if (node.kind !== "Attribute" || node.name.text !== name || node.value.kind !== "Name") return false;
  return node.value.id === module || node.value.id === `_${module}`;
}

/** The value of `sys.platform`, `os.name` or a constant. */
function fixedString(node: ast.Expression, target: Target): string | undefined {
  const constant = constantValue(node, target);
  if (typeof constant === "string") return constant;
  if (target.platform === "all") return undefined;
  if (isModuleAttribute(node, "sys", "platform")) return target.platform;
  if (isModuleAttribute(node, "os", "name")) return target.platform === "win32" ? "nt" : "posix";
  return undefined;
}

function stringsOf(node: ast.Expression): string[] | undefined {
  const elements = node.kind === "Tuple" || node.kind === "List" || node.kind === "Set" ? node.elements : [node];
  return elements.every((element) => element.kind === "String") ? elements.map((element) => element.value) : undefined;
}

function platformPrefixTruth({ callee, args }: ast.Call, target: Target): boolean | undefined {
  if (callee.kind !== "Attribute" || callee.name.text !== "startswith" || !args[0]) return undefined;
  const platform = fixedString(callee.value, target);
  return platform === undefined ? undefined : stringsOf(args[0].value)?.some((prefix) => platform.startsWith(prefix));
}

function comparisonTruth({ left, links }: ast.Comparison, target: Target): boolean | undefined {
  const link = links[0];
  if (!link || links.length > 1) return undefined;
  const { operator, right } = link;

  const platform = fixedString(left, target);
  if (platform !== undefined) {
    const isMembership = operator === "in" || operator === "not in";
    if (isMembership === (right.kind === "String")) return undefined;
    const matches = stringsOf(right)?.includes(platform);
    if (matches === undefined) return undefined;
    if (operator === "==" || operator === "in") return matches;
    return operator === "!=" || operator === "not in" ? !matches : undefined;
  }

  const order = compareVersion(left, right, target) ?? negate(compareVersion(right, left, target));
  if (order === undefined) return undefined;
  const outcomes: Partial<Record<ast.ComparisonOperator, boolean>> = {
    "==": order === 0,
    "!=": order !== 0,
    "<": order < 0,
    "<=": order <= 0,
    ">": order > 0,
    ">=": order >= 0,
  };
  return outcomes[operator];
}

function negate(order: number | undefined): number | undefined {
  return order === undefined ? undefined : -order;
}

/** The sign of `version - literal`, when `version` is `sys.version_info` or a part of it. */
function compareVersion(version: ast.Expression, literal: ast.Expression, target: Target): number | undefined {
  const parts = versionParts(version, target);
  if (parts === undefined) return undefined;
  if (typeof parts === "number") return literal.kind === "Number" ? parts - Number(literal.value) : undefined;
  if (literal.kind !== "Tuple") return undefined;
  for (const [i, element] of literal.elements.entries()) {
    if (i >= parts.length) return -1;
    const part = parts[i];
    if (element.kind !== "Number") return undefined;
    if (part === undefined) return element.value === 0 && i === literal.elements.length - 1 ? 1 : undefined;
    if (part !== element.value) return part - Number(element.value);
  }
  return parts.length - literal.elements.length;
}

/** The target has no micro version, so the parts after the minor one are unknown. */
function versionParts(node: ast.Expression, target: Target): number | (number | undefined)[] | undefined {
  if (node.kind !== "Attribute" && node.kind !== "Subscript") return undefined;
  const parts = [Math.floor(target.version / 100), target.version % 100, undefined, undefined, undefined];
  if (isModuleAttribute(node, "sys", "version_info")) return parts;
  if (!isModuleAttribute(node.value, "sys", "version_info")) return undefined;
  if (node.kind === "Attribute") return parts[["major", "minor"].indexOf(node.name.text)];
  const { index } = node;
  if (index.kind === "Number") return parts[Number(index.value)];
  if (index.kind !== "Slice" || index.step || index.upper?.kind !== "Number") return undefined;
  if (index.lower && index.lower.kind !== "Number") return undefined;
  return parts.slice(Number(index.lower?.value ?? 0), Number(index.upper.value));
}
