import type {
  BinaryOperator,
  Comparison,
  ComparisonOperator,
  Comprehension,
  ComprehensionClause,
  Expression,
  Name,
  Slice,
} from "../ast.ts";
import { Allow, type Line } from "../tokens/logical-line.ts";
import type { Token } from "../tokens/token.ts";
import { checkUnpacked, parseCallArguments, parseDisplay } from "./brackets.ts";
import type { GrammarNode } from "./grammar.ts";
import { lowerAtom } from "./literals.ts";
import { parseParameters } from "./parameters.ts";
import type { Shape } from "./shape.ts";
import { checkSingleTarget, checkTarget } from "./targets.ts";

/** Builds our nodes from the grammar's tree for a shape and from the real tokens, and rejects what Python rejects. */
export class Lowering {
  constructor(
    private readonly line: Line,
    private readonly shape: Shape,
  ) {}

  /** Lowers a node in a place where a star may stand before it, unseen by the grammar. */
  element(node: GrammarNode, allow: number): Expression {
    if (isBareTuple(node) || !this.hasStar(node)) return this.expression(node, allow);
    const value = this.expression(node, Allow.Plain);
    const span = { start: this.token(node.first - 1).start, end: this.end(node) };
    if (!(allow & Allow.Star)) this.line.log.error(span, 'Unpacking with "*" is not allowed here');
    if (value.start === this.start(node)) checkUnpacked(this.line.log, value, "*");
    return { kind: "Starred", start: span.start, end: span.end, value };
  }

  private expression(node: GrammarNode, allow: number = Allow.Plain): Expression {
    const { line } = this;
    if (node.type === "identifier") return lowerAtom(line, this.indexOf(node.first));
    const start = this.start(node);
    const end = this.end(node);
    switch (node.type) {
      case "attribute": {
        const value = this.expression(child(node, 0));
        const index = this.indexOf(node.last);
        return { kind: "Attribute", start, end, value, name: line.identifier(index, index + 1) };
      }
      case "call": {
        const callee = this.expression(child(node, 0));
        return { kind: "Call", start, end, callee, args: parseCallArguments(line, this.indexOf(node.last - 1)) };
      }
      case "subscript":
        return { kind: "Subscript", start, end, value: this.expression(child(node, 0)), index: this.index(node) };
      case "binary_operator": {
        const left = this.expression(child(node, 0));
        const operator = this.token(child(node, 0).last + 1).kind as BinaryOperator;
        return { kind: "Binary", start, end, left, operator, right: this.expression(child(node, 1)) };
      }
      case "comparison_operator":
        return this.comparison(node);
      case "boolean_operator":
        return this.logical(node);
      case "not_operator":
        return { kind: "Unary", start, end, operator: "not", operand: this.operand(child(node, 0)) };
      case "unary_operator": {
        const operator = this.token(node.first).kind as "+" | "-" | "~" | "await";
        if (operator === "await") return this.await(node);
        return { kind: "Unary", start, end, operator, operand: this.expression(child(node, 0)) };
      }
      case "conditional_expression": {
        const whenTrue = this.operand(child(node, 0));
        const test = this.operand(child(node, 1));
        return { kind: "Conditional", start, end, test, whenTrue, whenFalse: this.expression(child(node, 2)) };
      }
      case "lambda":
        return this.token(node.first).kind === "name" ? this.walrus(node, allow) : this.lambda(node);
      case "expression_list":
      case "pattern_list":
        return this.bareTuple(node, allow);
      case "tuple":
      case "list":
      case "dictionary":
      case "tuple_pattern":
      case "list_pattern":
        return parseDisplay(line, this.indexOf(node.first));
      case "list_comprehension":
        return this.comprehension(node, "list");
      case "set_comprehension":
        return this.comprehension(node, "set");
      case "dictionary_comprehension":
        return this.comprehension(node, "dict");
      case "generator_expression":
        return this.comprehension(node, "generator");
      case "yield":
        return this.yield(node, allow);
      default:
        return this.foreign(node);
    }
  }

  /** Something that the grammar takes for an expression, and Python does not. */
  private foreign(node: GrammarNode): Expression {
    const span = { start: this.start(node), end: this.end(node) };
    let message = "This is not a valid expression";
    if (node.type === "as_pattern") message = '"as" is allowed only in "import", "with", "except" and "case"';
    if (node.type.includes("splat")) message = `Unpacking with "${this.token(node.first).kind}" is not allowed here`;
    this.line.log.error(span, message);
    const first = node.children[0];
    return { kind: "Invalid", start: span.start, end: span.end, parts: first ? [this.expression(first)] : [] };
  }

  /** Lowers a node in a place that takes nothing looser than `or`. */
  private operand(node: GrammarNode): Expression {
    const value = this.expression(node);
    if (node.type === "lambda" || node.type === "conditional_expression") {
      this.line.log.error(value, "This expression needs parentheses here");
    }
    return value;
  }

  private bareTuple(node: GrammarNode, allow: number): Expression {
    const start = this.token(this.hasStar(node) ? node.first - 1 : node.first).start;
    const end = this.end(node);
    if (!(allow & Allow.Tuple)) this.line.log.error({ start, end }, "A tuple needs parentheses here");
    const inner = (allow & (Allow.Star | Allow.Walrus)) | (allow & Allow.StarInTuple ? Allow.Star : 0);
    const elements = node.children.map((element) => this.element(element, inner));
    return { kind: "Tuple", start, end, elements, isParenthesized: false };
  }

  private index(node: GrammarNode): Expression {
    const first = child(node, 1);
    if (node.children.length === 2 && this.token(node.last - 1).kind !== "," && !this.hasStar(first)) {
      return this.indexElement(first);
    }
    const elements = node.children.slice(1).map((element) => this.indexElement(element));
    const start = this.token(child(node, 0).last + 2).start;
    return { kind: "Tuple", start, end: this.token(node.last - 1).end, elements, isParenthesized: false };
  }

  private indexElement(node: GrammarNode): Expression {
    if (node.type === "slice") return this.slice(node);
    if (!this.hasStar(node)) {
      const value = this.expression(node, Allow.Walrus);
      if (node.type === "lambda" && value.kind === "Walrus")
        this.line.log.since(310, value, 'A bare ":=" in a subscript');
      return value;
    }
    const start = this.token(node.first - 1).start;
    const starred: Expression = { kind: "Starred", start, end: this.end(node), value: this.expression(node) };
    this.line.log.since(311, starred, 'Unpacking with "*" in a subscript', ": use Unpack[...] in a type");
    return starred;
  }

  private slice(node: GrammarNode): Slice {
    if (this.hasStar(node)) this.line.log.error(this.token(node.first - 1), 'Unpacking with "*" is not allowed here');
    const bounds: (Expression | undefined)[] = [undefined, undefined, undefined];
    let colonCount = 0;
    let next = node.first;
    for (const bound of node.children) {
      colonCount += bound.first - next;
      bounds[colonCount] = this.expression(bound);
      next = bound.last + 1;
    }
    return {
      kind: "Slice",
      start: this.start(node),
      end: this.end(node),
      lower: bounds[0],
      upper: bounds[1],
      step: bounds[2],
    };
  }

  private comparison(node: GrammarNode): Comparison {
    const left = this.expression(child(node, 0));
    const links = node.children.slice(1).map((right, index) => {
      const at = child(node, index).last + 1;
      const token = this.token(at);
      let operator = token.kind as ComparisonOperator;
      if (right.first === at + 2) operator = token.kind === "is" ? "is not" : "not in";
      if (token.kind === "<>") {
        this.line.log.error(token, '"<>" is Python 2 syntax: write "!="');
        operator = "!=";
      }
      return { operator, right: this.expression(right) };
    });
    return { kind: "Comparison", start: this.start(node), end: this.end(node), left, links };
  }

  private logical(node: GrammarNode): Expression {
    const operatorOf = (pair: GrammarNode): string => this.token(child(pair, 0).last + 1).kind;
    const operator = operatorOf(node) as "and" | "or";
    const reversed: GrammarNode[] = [];
    let left = node;
    for (; left.type === "boolean_operator" && operatorOf(left) === operator; left = child(left, 0)) {
      reversed.push(child(left, 1));
    }
    reversed.push(left);
    const operands = reversed.reverse().map((operand) => this.operand(operand));
    return { kind: "Logical", start: this.start(node), end: this.end(node), operator, operands };
  }

  /** `await` binds more tightly than `**`, though the unary operator that stands for it does not. */
  private await(node: GrammarNode): Expression {
    const start = this.start(node);
    const operand = child(node, 0);
    const isPower = operand.type === "binary_operator";
    const awaited = isPower ? child(operand, 0) : operand;
    const value = this.expression(awaited);
    if (awaited.type === "unary_operator")
      this.line.log.error(value, 'Put the expression after "await" in parentheses');
    const left: Expression = { kind: "Await", start, end: this.end(awaited), value };
    if (!isPower) return left;
    return {
      kind: "Binary",
      start,
      end: this.end(node),
      left,
      operator: "**",
      right: this.expression(child(operand, 1)),
    };
  }

  private walrus(node: GrammarNode, allow: number): Expression {
    const { log } = this.line;
    const target = lowerAtom(this.line, this.indexOf(node.first)) as Name;
    const span = { start: target.start, end: this.end(node) };
    checkSingleTarget(log, target, "assign to");
    if (!(allow & Allow.Walrus)) log.error(span, 'An assignment with ":=" needs parentheses here');
    return { kind: "Walrus", start: span.start, end: span.end, target, value: this.expression(child(node, 0)) };
  }

  private lambda(node: GrammarNode): Expression {
    const body = child(node, node.children.length - 1);
    const colon = this.indexOf(body.first - 1);
    if (this.line.kind(colon) !== ":") this.line.expected('":"', colon);
    this.line.depth += LAMBDA_COST;
    const parameters = parseParameters(this.line, this.indexOf(node.first + 1), colon);
    this.line.depth -= LAMBDA_COST;
    return { kind: "Lambda", start: this.start(node), end: this.end(node), parameters, body: this.expression(body) };
  }

  private yield(node: GrammarNode, allow: number): Expression {
    const start = this.start(node);
    const end = this.end(node);
    if (!(allow & Allow.Yield)) this.line.log.error({ start, end }, '"yield" needs parentheses here');
    const value = node.children[0];
    if (value && this.token(node.first + 1).kind === "from") {
      return { kind: "YieldFrom", start, end, value: this.expression(value) };
    }
    return { kind: "Yield", start, end, value: value && this.element(value, Allow.Values) };
  }

  private entry(node: GrammarNode): { key: Expression | undefined; value: Expression } {
    if (node.type !== "pair") return { key: undefined, value: this.element(node, Allow.Walrus | Allow.Star) };
    const colon = this.indexOf(child(node, 0).last + 1);
    if (this.line.kind(colon) !== ":") this.line.expected('":"', colon);
    return { key: this.element(child(node, 0), Allow.Plain), value: this.expression(child(node, 1)) };
  }

  private comprehension(node: GrammarNode, written: Comprehension["form"]): Comprehension {
    const { log } = this.line;
    const { key, value } = this.entry(child(node, 0));
    const first = this.token(node.first + 1);
    if (first.kind === "**" && key) log.error(first, 'Unpacking with "**" is not allowed here');
    else if (first.kind === "**" || value.kind === "Starred") log.since(315, first, "Unpacking in a comprehension");
    const form = first.kind === "**" ? "dict" : written;
    const clauses: ComprehensionClause[] = [];
    for (const part of node.children.slice(1)) {
      const clause = clauses.at(-1);
      if (clause && part.type === "if_clause") {
        (clause.conditions as Expression[]).push(this.operand(child(part, 0)));
        clause.end = this.end(part);
      } else {
        clauses.push(this.clause(part, form));
      }
    }
    return { kind: "Comprehension", start: this.start(node), end: this.end(node), form, key, element: value, clauses };
  }

  private clause(node: GrammarNode, form: Comprehension["form"]): ComprehensionClause {
    const { log } = this.line;
    const target = checkTarget(log, this.element(child(node, 0), Allow.Values));
    const iterable = this.operand(child(node, 1));
    const span = { start: this.start(node), end: this.end(node) };
    if (child(node, 1).last < node.last) {
      const generatorAdvice = "A generator needs parentheses of its own unless it is the only argument";
      log.error(span, form === "generator" ? generatorAdvice : 'A tuple after "in" needs parentheses here');
    }
    const isAsync = this.token(node.first).kind === "async";
    return { kind: "ComprehensionClause", start: span.start, end: span.end, isAsync, target, iterable, conditions: [] };
  }

  private token(word: number): Token {
    return this.line.at(this.indexOf(word));
  }

  private indexOf(word: number): number {
    return this.shape.indexes[word] as number;
  }

  private start(node: GrammarNode): number {
    return this.token(node.first).start;
  }

  private end(node: GrammarNode): number {
    return this.token(node.last).end;
  }

  private hasStar(node: GrammarNode): boolean {
    return node.first > 0 && this.token(node.first - 1).kind === "*";
  }
}

/** A lambda's defaults are parsed again by themselves, so lambdas may nest there only a few deep. */
const LAMBDA_COST = 20;

function child(node: GrammarNode, index: number): GrammarNode {
  return node.children[index] as GrammarNode;
}

function isBareTuple(node: GrammarNode): boolean {
  return node.type === "expression_list" || node.type === "pattern_list";
}
