/** The errors that CPython finds after parsing: valid syntax in a place that does not allow it. */
import type {
  ClassDef,
  Comprehension,
  FunctionDef,
  Import,
  ImportFrom,
  Module,
  Node,
  Span,
  Statement,
  Walrus,
} from "../ast.ts";
import { docstringIn } from "../docstrings/docstring.ts";
import type { SyntaxProblem } from "../parsed-file.ts";
import { forEachChild, forEachHeaderChild } from "../walk.ts";
import { checkDeclarations } from "./scope-declarations.ts";

export function checkModulePlacement(text: string, module: Module): SyntaxProblem[] {
  const problems: SyntaxProblem[] = [];
  const checker = new ScopeChecker(new PlacedWords(text), problems, module);
  checker.allowFutureImports(module.body);
  checker.checkBody(module.body);
  return problems;
}

/** Nothing around a function bears on its body. */
export function checkFunctionPlacement(text: string, node: FunctionDef): SyntaxProblem[] {
  const problems: SyntaxProblem[] = [];
  new ScopeChecker(new PlacedWords(text), problems, node).checkBody(node.body.statements);
  return problems;
}

// biome-ignore format: a table
const FUTURE_FEATURES = [
  "absolute_import", "annotations", "barry_as_FLUFL", "division", "generator_stop", "generators", "nested_scopes",
  "print_function", "unicode_literals", "with_statement",
];

/** Tells, for nodes in source order, whether one has a word that can be out of place. Most have none, and are not walked. */
class PlacedWords {
  private readonly pattern = /yield|await|async|:=/g;
  private next = -1;

  constructor(private readonly text: string) {}

  occurIn({ start, end }: Span): boolean {
    if (this.next < start) {
      this.pattern.lastIndex = start;
      this.next = this.pattern.exec(this.text)?.index ?? this.text.length;
    }
    return this.next < end;
  }
}

/** What stands between an expression and its statement. */
interface Surroundings {
  readonly isInLambda?: boolean;
  /** A type parameter's bound or default, or the value of a type alias. */
  readonly isInTypeScope?: boolean;
  readonly isInIterable?: boolean;
  /** Outermost first. */
  readonly comprehensions?: readonly Comprehension[];
}

class ScopeChecker {
  private futureImportsEnd = 0;
  /** What `break` would leave first. */
  private exit: "none" | "loop" | "group-handler" = "none";
  private isInGroupHandler = false;
  private around: Surroundings = {};
  private tryDepth = 0;
  private hasYield = false;
  private hasDeclarations = false;
  private readonly returnedValues: Span[] = [];

  constructor(
    private readonly words: PlacedWords,
    private readonly problems: SyntaxProblem[],
    private readonly owner: Module | ClassDef | FunctionDef,
  ) {}

  allowFutureImports(body: readonly Statement[]): void {
    for (const statement of body.slice(docstringIn(body) ? 1 : 0)) {
      if (!isFutureImport(statement)) return;
      this.futureImportsEnd = statement.end;
    }
  }

  checkBody(body: readonly Statement[]): void {
    const { owner } = this;
    for (const statement of body) this.visit(statement);
    if (this.hasYield) {
      for (const value of this.returnedValues) this.report(value, "An async generator cannot return a value");
    }
    if (this.hasDeclarations) checkDeclarations(owner, body, (at, message) => this.report(at, message));
  }

  private report({ start, end }: Span, message: string): void {
    this.problems.push({ start, end, rule: "syntax-error", message });
  }

  private readonly visit = (node: Node): void => {
    switch (node.kind) {
      case "FunctionDef":
        forEachHeaderChild(node, (child) => this.visitHeaderPart(node, child));
        new ScopeChecker(this.words, this.problems, node).checkBody(node.body.statements);
        return;
      case "ClassDef":
        for (const child of [...node.decorators, ...node.typeParameters, ...node.args])
          this.visitHeaderPart(node, child);
        new ScopeChecker(this.words, this.problems, node).checkBody(node.body);
        return;
      case "For":
      case "While": {
        if (node.kind === "For" && node.isAsync) this.checkAsync(keywordOf(node, "async"), '"async for"');
        for (const child of node.kind === "For" ? [node.target, node.iterable] : [node.test]) this.visit(child);
        const { exit } = this;
        this.exit = "loop";
        for (const statement of node.body) this.visit(statement);
        this.exit = exit;
        for (const statement of node.orElse) this.visit(statement);
        return;
      }
      case "ExceptHandler": {
        const { exit, isInGroupHandler } = this;
        if (node.isGroup) this.exit = "group-handler";
        this.isInGroupHandler ||= node.isGroup;
        forEachChild(node, this.visit);
        this.exit = exit;
        this.isInGroupHandler = isInGroupHandler;
        return;
      }
      case "With":
        if (node.isAsync) this.checkAsync(keywordOf(node, "async"), '"async with"');
        break;
      case "Try":
        this.tryDepth++;
        forEachChild(node, this.visit);
        this.tryDepth--;
        return;
      case "If":
      case "IfBranch":
      case "Match":
      case "MatchCase":
        break;
      default:
        this.checkSimpleStatement(node);
        if (this.words.occurIn(node)) this.visitExpression(node);
        return;
    }
    forEachChild(node, this.visit);
  };

  /** The annotations and bases of a generic definition are evaluated in the scope of its type parameters. */
  private visitHeaderPart(definition: FunctionDef | ClassDef, part: Node): void {
    const isComment = definition.kind === "FunctionDef" && definition.returnsIsComment && part === definition.returns;
    if (isComment || !this.words.occurIn(part)) return;
    const around = { isInTypeScope: definition.typeParameters.length > 0 && part.start > definition.name.start };
    if (part.kind !== "Parameter") {
      this.visitWithin(around, part);
      return;
    }
    if (part.annotation && !part.annotationIsComment) this.visitWithin(around, part.annotation);
    if (part.defaultValue) this.visitExpression(part.defaultValue);
  }

  private checkLazyImport(node: Import | ImportFrom): void {
    const keyword = keywordOf(node, "lazy");
    if (this.owner.kind !== "Module")
      this.report(keyword, "A lazy import is allowed only at the top level of a module");
    else if (this.tryDepth > 0) this.report(keyword, 'A lazy import cannot stand in a "try" statement');
    else if (isFutureImport(node)) this.report(keyword, "A future import cannot be lazy");
  }

  private checkSimpleStatement(node: Node): void {
    if ((node.kind === "Import" || node.kind === "ImportFrom") && node.isLazy) this.checkLazyImport(node);
    switch (node.kind) {
      case "Return":
        if (this.owner.kind !== "FunctionDef") this.report(node, '"return" is allowed only inside a function');
        else if (this.isInGroupHandler) this.report(node, '"return" cannot leave an "except*" block');
        if (node.value && this.owner.kind === "FunctionDef" && this.owner.isAsync) this.returnedValues.push(node);
        break;
      case "Break":
      case "Continue": {
        const word = node.kind.toLowerCase();
        if (this.exit === "none") this.report(node, `"${word}" is allowed only inside a loop`);
        if (this.exit === "group-handler") this.report(node, `"${word}" cannot leave an "except*" block`);
        break;
      }
      case "Global":
      case "Nonlocal":
        this.hasDeclarations = true;
        break;
      case "ImportFrom":
        if (node.isWildcard && this.owner.kind !== "Module") {
          this.report(node, '"import *" is allowed only at the top level of a module');
        }
        if (!isFutureImport(node)) break;
        if (node.end > this.futureImportsEnd)
          this.report(node, 'An import from "__future__" must come first in the file');
        if (node.isWildcard) this.report(node, 'Name each feature to import from "__future__"');
        for (const { name } of node.names) {
          if (name.text !== "" && !FUTURE_FEATURES.includes(name.text)) {
            this.report(name, `"__future__" has no feature "${name.text}"`);
          }
        }
    }
  }

  private readonly visitExpression = (node: Node): void => {
    switch (node.kind) {
      case "Lambda":
        for (const parameter of node.parameters) this.visitExpression(parameter);
        this.visitWithin({ isInLambda: true, isInIterable: this.around.isInIterable }, node.body);
        return;
      case "TypeParameter":
      case "TypeAlias":
        forEachChild(node, (child) => this.visitWithin({ isInTypeScope: true }, child));
        return;
      case "Comprehension":
        this.visitComprehension(node);
        return;
      case "Await":
        this.checkAsync(keywordOf(node, "await"), '"await"');
        break;
      case "Yield":
      case "YieldFrom":
        this.checkYield(keywordOf(node, "yield"), node.kind === "YieldFrom");
        break;
      case "Walrus":
        this.checkWalrus(node);
    }
    forEachChild(node, this.visitExpression);
  };

  private visitWithin(around: Surroundings, node: Node): void {
    const outer = this.around;
    this.around = around;
    this.visitExpression(node);
    this.around = outer;
  }

  private visitComprehension(node: Comprehension): void {
    const outer = this.around;
    const inner = { ...outer, comprehensions: [...(outer.comprehensions ?? []), node] };
    for (const [index, clause] of node.clauses.entries()) {
      if (clause.isAsync && node.form !== "generator") this.checkAsync(keywordOf(clause, "async"), '"async for"');
      // The first iterable is evaluated outside the comprehension.
      this.visitWithin({ ...(index === 0 ? outer : inner), isInIterable: true }, clause.iterable);
      for (const part of [clause.target, ...clause.conditions]) this.visitWithin(inner, part);
    }
    if (node.key) this.visitWithin(inner, node.key);
    this.visitWithin(inner, node.element);
  }

  private checkAsync(at: Span, what: string): void {
    const { owner } = this;
    const { comprehensions, isInLambda, isInTypeScope } = this.around;
    // A generator expression that awaits is an async generator, wherever it stands.
    if (comprehensions?.some((comprehension) => comprehension.form === "generator")) return;
    const isInOwner = !isInLambda && !isInTypeScope;
    if (isInOwner && owner.kind === "FunctionDef" && owner.isAsync) return;
    const message = `${what} is allowed only inside an "async def" function`;
    this.problems.push({ ...at, rule: "syntax-error", message, validInNotebook: isInOwner && owner.kind === "Module" });
  }

  private checkYield(at: Span, isYieldFrom: boolean): void {
    const { owner } = this;
    const { comprehensions, isInLambda, isInTypeScope } = this.around;
    if (comprehensions) this.report(at, '"yield" is not allowed inside a comprehension');
    else if (isInTypeScope) this.report(at, '"yield" is not allowed in a type');
    else if (isInLambda) return;
    else if (owner.kind !== "FunctionDef") this.report(at, '"yield" is allowed only inside a function');
    else if (isYieldFrom && owner.isAsync) this.report(at, '"yield from" is not allowed in an async function');
    else this.hasYield = true;
  }

  private checkWalrus({ target }: Walrus): void {
    const { comprehensions, isInLambda, isInTypeScope, isInIterable } = this.around;
    if (isInIterable) {
      this.report(target, '":=" is not allowed in the iterable of a comprehension');
    } else if (isInTypeScope) {
      this.report(target, '":=" is not allowed in a type');
    } else if (comprehensions?.some(({ clauses }) => clauses.some((clause) => binds(clause.target, target.id)))) {
      this.report(target, `":=" cannot assign to "${target.id}", which is a variable of the comprehension`);
    } else if (comprehensions && !isInLambda && this.owner.kind === "ClassDef") {
      this.report(target, '":=" is not allowed in a comprehension in a class body');
    }
  }
}

function keywordOf({ start }: Span, keyword: string): Span {
  return { start, end: start + keyword.length };
}

function isFutureImport(node: Statement): boolean {
  return (
    node.kind === "ImportFrom" && node.level === 0 && node.path.length === 1 && node.path[0]?.text === "__future__"
  );
}

function binds(target: Node, name: string): boolean {
  if (target.kind === "Tuple" || target.kind === "List") return target.elements.some((element) => binds(element, name));
  return target.kind === "Starred" ? binds(target.value, name) : target.kind === "Name" && target.id === name;
}
