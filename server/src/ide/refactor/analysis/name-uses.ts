/** What code does with the names of the scope that it stands in. It goes by syntax, so every platform's code counts. */
import type * as ast from "../../../syntax/ast.ts";
import { lastName } from "../../../syntax/last-name.ts";
import { quotedExpression } from "../../../syntax/quoted.ts";
import { forEachChild } from "../../../syntax/walk.ts";

export interface NameUse {
  readonly name: string;
  readonly node: ast.Name | ast.Identifier;
  /** A `:=` may be skipped. A bare annotation binds nothing, but makes the name local. */
  readonly action: "read" | "write" | "may-write" | "delete" | "annotate" | "Global" | "Nonlocal";
  /** In a function, lambda or generator, which runs at some other time. */
  readonly isLater?: boolean;
  /** A function in between declares it `global`. */
  readonly isGlobal?: boolean;
  readonly isAnnotation?: boolean;
}

/** These are done with a generator when they return. */
const CONSUMER = /^(?:any|all|sum|min|max|next|list|tuple|set|frozenset|dict|sorted|join|extend|update)$/;

export function changes({ action }: NameUse): boolean {
  return action === "write" || action === "may-write" || action === "delete";
}

/** In the order of evaluation. The names that a nested scope binds for itself are left out. */
export function usesIn(nodes: readonly (ast.Node | undefined)[]): NameUse[] {
  return collect((collector) => collector.all(nodes));
}

/** The same for what is assigned to. */
export function usesInTarget(target: ast.Expression): NameUse[] {
  return collect((collector) => collector.target(target, "write"));
}

/** The names that a body binds for itself. */
export function localNames(uses: readonly NameUse[], parameters: readonly ast.Parameter[] = []): Set<string> {
  const own = uses.filter(({ isLater }) => !isLater);
  const names = new Set(parameters.map(({ name }) => name.text));
  for (const use of own) if (changes(use) || use.action === "annotate") names.add(use.name);
  for (const { name, action } of own) if (action === "Global" || action === "Nonlocal") names.delete(name);
  return names;
}

function collect(fill: (collector: Collector) => void): NameUse[] {
  const collector = new Collector();
  fill(collector);
  return collector.uses;
}

class Collector {
  readonly uses: NameUse[] = [];

  all(nodes: readonly (ast.Node | undefined)[]): void {
    for (const node of nodes) if (node) this.visit(node);
  }

  target(node: ast.Expression | undefined, action: NameUse["action"]): void {
    if (node?.kind === "Name") this.add(node, action);
    else if (node?.kind === "Starred") this.target(node.value, action);
    else if (node?.kind === "Tuple" || node?.kind === "List")
      for (const each of node.elements) this.target(each, action);
    else this.all([node]);
  }

  private add(node: ast.Name | ast.Identifier | undefined, action: NameUse["action"]): void {
    if (node) this.uses.push({ name: node.kind === "Name" ? node.id : node.text, node, action });
  }

  private adopt(uses: readonly NameUse[], own: ReadonlySet<string>, marks: Partial<NameUse> = {}): void {
    for (const use of uses) if (use.isGlobal || !own.has(use.name)) this.uses.push({ ...use, ...marks });
  }

  private annotation(node: ast.Node | undefined): void {
    if (node?.kind === "Name") this.uses.push({ name: node.id, node, action: "read", isAnnotation: true });
    else if (node?.kind === "String") this.annotation(quotedExpression(node));
    else if (node?.kind === "Call" || node?.kind === "Lambda") this.visit(node);
    else if (node?.kind === "Subscript" && lastName(node.value) === "Literal")
      this.adopt(usesIn([node]), new Set(), { isAnnotation: true });
    else if (node) forEachChild(node, (child) => this.annotation(child));
  }

  private visit(node: ast.Node): void {
    switch (node.kind) {
      case "Name":
        this.add(node, "read");
        break;
      case "Assign":
        this.visit(node.value);
        for (const target of node.targets) this.target(target, "write");
        this.annotation(node.typeComment);
        break;
      case "AnnotatedAssign":
        this.all([node.value]);
        this.annotation(node.annotation);
        this.target(node.target, node.value ? "write" : "annotate");
        break;
      case "AugmentedAssign":
        this.all([node.target, node.value]);
        if (node.target.kind === "Name") this.add(node.target, "write");
        break;
      case "Walrus":
        this.visit(node.value);
        this.add(node.target, "may-write");
        break;
      case "Delete":
        for (const target of node.targets) this.target(target, "delete");
        break;
      case "For":
        this.visit(node.iterable);
        this.target(node.target, "write");
        this.annotation(node.typeComment);
        this.all([...node.body, ...node.orElse]);
        break;
      case "WithItem":
        this.visit(node.manager);
        this.target(node.target, "write");
        break;
      case "ExceptHandler":
        this.all([node.type]);
        this.add(node.target, "write");
        this.all(node.body);
        break;
      case "CapturePattern":
      case "StarPattern":
      case "MappingPattern": {
        const target = node.kind === "MappingPattern" ? node.rest : node.target;
        forEachChild(node, (child) => (child === target ? this.add(target, "write") : this.visit(child)));
        break;
      }
      case "ImportedModule":
        this.add(node.alias ?? node.path[0], "write");
        break;
      case "ImportedName":
        this.add(node.alias ?? node.name, "write");
        break;
      case "Global":
      case "Nonlocal":
        for (const name of node.names) this.add(name, node.kind);
        break;
      case "Lambda":
        this.all(node.parameters.map(({ defaultValue }) => defaultValue));
        this.callable(node.parameters, [node.body]);
        break;
      case "Call": {
        const [only, second] = node.args;
        this.visit(node.callee);
        if (only?.value.kind !== "Comprehension" || second || !CONSUMER.test(lastName(node.callee) ?? ""))
          this.all(node.args);
        else this.comprehension({ ...only.value, form: "list" });
        break;
      }
      case "Comprehension":
        this.comprehension(node);
        break;
      case "FunctionDef":
      case "ClassDef":
      case "TypeAlias":
        this.adopt(
          collect((inner) => inner.definition(node)),
          new Set(node.typeParameters.map(({ name }) => name.text)),
        );
        this.add(node.name, "write");
        break;
      default:
        forEachChild(node, (child) => this.visit(child));
    }
  }

  private comprehension({ form, clauses, key, element }: ast.Comprehension): void {
    this.all([clauses[0]?.iterable]);
    const own = localNames(clauses.flatMap(({ target }) => usesInTarget(target)));
    const parts = clauses.flatMap((clause, i) => [
      i > 0 ? clause.iterable : undefined,
      clause.target,
      ...clause.conditions,
    ]);
    for (const use of usesIn([...parts, key, element])) {
      // A `:=` binds outside the comprehension.
      if (!own.has(use.name)) this.uses.push(form === "generator" && !changes(use) ? { ...use, isLater: true } : use);
    }
  }

  private callable(parameters: readonly ast.Parameter[], body: readonly ast.Node[]): void {
    const uses = usesIn(body);
    const globals = new Set(uses.flatMap(({ name, action, isLater }) => (action === "Global" && !isLater ? name : [])));
    const marked = uses.map((use) => (globals.has(use.name) ? { ...use, isGlobal: true } : use));
    this.adopt(marked, localNames(uses, parameters), { isLater: true });
  }

  private definition(node: ast.FunctionDef | ast.ClassDef | ast.TypeAlias): void {
    for (const { bound, defaultValue } of node.typeParameters)
      for (const each of [bound, defaultValue]) this.annotation(each);
    if (node.kind === "TypeAlias") {
      this.annotation(node.value);
    } else if (node.kind === "FunctionDef") {
      this.all([...node.decorators, ...node.parameters.map(({ defaultValue }) => defaultValue)]);
      for (const each of [...node.parameters.map(({ annotation }) => annotation), node.returns]) this.annotation(each);
      this.callable(node.parameters, node.body.statements);
    } else {
      this.all([...node.decorators, ...node.args]);
      // A class's own names hide nothing from its methods, nor from its body until they are bound.
      const bound = new Set<string>();
      for (const use of usesIn(node.body)) {
        if (use.isLater || (use.action === "read" && !bound.has(use.name))) this.uses.push(use);
        else if (use.action === "write") bound.add(use.name);
      }
    }
  }
}
