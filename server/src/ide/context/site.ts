/** From a place in a file to the evaluator's context there. */

import { DEAD } from "../../binder/flow-graph.ts";
import type { Program } from "../../evaluator/surface/context.ts";
import { type Context, contextFor, deferred } from "../../evaluator/surface/context.ts";
import { infer } from "../../evaluator/surface/expressions.ts";
import { namesWrittenIn, type WrittenName } from "../../evaluator/surface/libraries.ts";
import { definitionOfStatement, fullNameOf, looksLikeType } from "../../evaluator/surface/names.ts";
import { checkBody } from "../../rules/bodies.ts";
import type * as ast from "../../syntax/ast.ts";
import { lastName } from "../../syntax/last-name.ts";
import { quotedExpression } from "../../syntax/quoted.ts";
import { pathTo } from "../../syntax/walk.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { mapUnion } from "../../types/union.ts";
import type { WorkspaceFile } from "../../workspace/workspace.ts";

function pathInto(value: ast.Expression, offset: number): ast.Node[] {
  const { start, end } = value;
  return pathTo(
    { kind: "Module", start: 0, end, body: [{ kind: "ExpressionStatement", value, start, end }] },
    offset,
  ).slice(2);
}

/** One request's view of a file. It holds syntax and contexts, so it must not outlive an edit. */
export class FileScope {
  readonly program: Program;
  readonly module: Definition;
  private readonly contexts = new Map<Definition, Context>();
  private readonly checked = new Map<Definition, Map<ast.Node, Type>>();

  constructor(
    readonly file: WorkspaceFile,
    /** Tells what an expression probably is where `type`, which a check would give it, is not all known. */
    readonly guess?: (ctx: Context, node: ast.Expression, type: Type) => Type,
    private readonly neighbours = new Map<Definition, FileScope>(),
  ) {
    this.program = file.project.program;
    this.module = this.program.moduleOf(file.module);
    neighbours.set(this.module, this);
  }

  /** The same request's view of another module. */
  scopeOf(module: Definition): FileScope {
    const { project } = this.file;
    return (
      this.neighbours.get(module) ??
      new FileScope(
        { project, module: module.file, parsed: project.load(module.file), notebook: undefined },
        this.guess,
        this.neighbours,
      )
    );
  }

  get text(): string {
    return this.file.parsed.text;
  }

  get root(): Site {
    return new Site(this, this.file.parsed.module, undefined);
  }

  /** The innermost node at an offset, inside quoted annotations too. */
  siteAt(offset: number): Site {
    let site = this.root.descend(pathTo(this.file.parsed.module, offset).slice(1));
    // In `f(x for x in y)`, the generator starts where the name ends.
    const call = site.is("Comprehension") ? site.parent?.parent : undefined;
    if (call?.is("Call") && call.node.callee.end === offset) site = call.descend(pathInto(call.node.callee, offset));
    for (let quoted = site.quoted; quoted && quoted.start <= offset && offset <= quoted.end; quoted = site.quoted) {
      site = site.descend(pathInto(quoted, offset));
    }
    const parts = site.parent?.is("Attribute") ? [] : site.parts;
    return parts.find(({ node }) => node.start <= offset && offset <= node.end) ?? site;
  }

  /** Shared, so that the flow of a body is worked out once. */
  contextOf(owner: Definition): Context {
    const ctx = this.contexts.get(owner) ?? contextFor(this.program, owner);
    this.contexts.set(owner, ctx);
    return ctx;
  }

  /** The types that a check of a whole body gives its nodes. */
  checkedTypes(owner: Definition): ReadonlyMap<ast.Node, Type> {
    const known = this.checked.get(owner);
    if (known) return known;
    const types = new Map<ast.Node, Type>();
    checkBody(this.program, owner, {
      report() {},
      unreachable() {},
      recordType: (node, type) => types.set(node, type),
    });
    this.checked.set(owner, types);
    return types;
  }
}

/** A node with the way down to it. */
export class Site<Node extends ast.Node = ast.Node> {
  private context: Context | undefined;

  constructor(
    readonly scope: FileScope,
    readonly node: Node,
    readonly parent: Site | undefined,
  ) {}

  child<Child extends ast.Node>(node: Child): Site<Child> {
    return new Site(this.scope, node, this);
  }

  descend(path: readonly ast.Node[]): Site {
    return path.reduce<Site>((site, node) => site.child(node), this);
  }

  is<Kind extends ast.Node["kind"]>(kind: Kind): this is Site<Extract<ast.Node, { kind: Kind }>> {
    return this.node.kind === kind;
  }

  /** This site and those around it, innermost first. */
  get lineage(): Site[] {
    const sites: Site[] = [];
    for (let site: Site | undefined = this; site; site = site.parent) sites.push(site);
    return sites;
  }

  get program(): Program {
    return this.scope.program;
  }

  get ctx(): Context {
    this.context ??= this.parent ? contextInside(this.parent, this.node) : this.scope.contextOf(this.scope.module);
    return this.context;
  }

  /** Whether it stands in code that the target's platform or version rules out. */
  get isRuledOut(): boolean {
    return this.lineage.some(({ node, ctx }) => ctx.unit.controls.get(node) === DEAD);
  }

  /** The definition that a `def`, `class` or `type` statement makes. */
  get definition(): Definition | undefined {
    const { node }: Site = this;
    const defines = node.kind === "FunctionDef" || node.kind === "ClassDef" || node.kind === "TypeAlias";
    return defines ? definitionOfStatement(this.ctx.owner, this.ctx.unit, node) : undefined;
  }

  /** The names that libraries read out of the calls and the statement around this site. */
  namesAround(cursor?: number): WrittenName[] {
    const { lineage } = this;
    const statement = lineage.findIndex(({ node }) => /Assign$|Statement$|Def$/.test(node.kind));
    return lineage.slice(0, statement + 1 || undefined).flatMap(({ node, ctx }, depth) => {
      const holdsNames = node.kind === "Call" || node.kind === "Assign" || (node.kind === "Attribute" && depth === 1);
      return holdsNames ? namesWrittenIn(ctx, node, cursor) : [];
    });
  }

  /** The names in a string, keyword or attribute that a library knows the meaning of. */
  get parts(): Site<WrittenName>[] {
    const { node, parent }: Site = this;
    const isKeyOrMember = node.kind === "Identifier" && (parent?.is("Argument") || parent?.is("Attribute"));
    if (node.kind !== "String" && !isKeyOrMember) return [];
    const inside = this.namesAround().filter(
      ({ start, end, meaning }) => meaning && node.start <= start && end <= node.end,
    );
    return [...new Map(inside.map((name) => [name.start, name])).values()].map((name) => this.child(name));
  }

  /** The expression in a string that stands for a type. */
  get quoted(): ast.Expression | undefined {
    const { node }: Site = this;
    return node.kind === "String" && isTypePosition(this) ? quotedExpression(node) : undefined;
  }
}

function isInBody(parent: ast.FunctionDef | ast.ClassDef, child: ast.Node): boolean {
  if (parent.kind === "ClassDef") return child.start >= (parent.body[0]?.start ?? Infinity);
  return child.start >= parent.body.start && child !== parent.returns;
}

function isAnnotation(parent: ast.Node, child: ast.Node): boolean {
  switch (parent.kind) {
    case "Parameter":
    case "AnnotatedAssign":
      return child === parent.annotation;
    case "FunctionDef":
      return child === parent.returns;
    case "Assign":
    case "For":
    case "With":
      return child === parent.typeComment;
    case "TypeAlias":
      return child === parent.value;
    default:
      return parent.kind === "TypeParameter" && child !== parent.name;
  }
}

function contextInside(parent: Site, child: ast.Node): Context {
  const { node, ctx } = parent;
  const isLazy = node.kind === "String" || isAnnotation(node, child);
  const inner = unquotedContextInside(parent, ctx, child);
  return isLazy ? deferred(inner) : inner;
}

function unquotedContextInside(parent: Site, ctx: Context, child: ast.Node): Context {
  const { node } = parent;
  if (node.kind === "FunctionDef" || node.kind === "ClassDef" || node.kind === "TypeAlias") {
    const header = parent.definition;
    if (header && node.kind !== "TypeAlias" && isInBody(node, child)) return parent.scope.contextOf(header);
    return child === node.name ? ctx : { ...ctx, header };
  }
  if (node.kind === "Lambda" || node.kind === "Comprehension") {
    return { ...ctx, scope: ctx.unit.innerScopes.get(node) ?? ctx.scope };
  }
  // A lambda's defaults and a comprehension's first iterable are evaluated outside it.
  const owner = parent.parent;
  const isDefault = owner?.node.kind === "Lambda" && node.kind === "Parameter" && child === node.defaultValue;
  const isFirstIterable = owner?.node.kind === "Comprehension" && child === owner.node.clauses[0]?.iterable;
  return owner && (isDefault || isFirstIterable) ? owner.ctx : ctx;
}

/** For each function that takes types, the position of the first. Of these, only `cast` takes a value after it. */
const FIRST_TYPE_ARGUMENT = new Map([
  ["typing.cast", 0],
  ["typing.assert_type", 1],
  ["typing.TypeVar", 1],
  ["typing.NewType", 1],
  ["typing.TypeAliasType", 1],
]);

function isTypeArgument({ ctx, node }: Site<ast.Call>, argument: ast.Node): boolean {
  const first = FIRST_TYPE_ARGUMENT.get(fullNameOf(ctx, node.callee) ?? "");
  const index = (node.args as readonly ast.Node[]).indexOf(argument);
  return first !== undefined && (first === 0 ? index === 0 : index >= first);
}

export function isTypePosition({ node, parent }: Site): boolean {
  if (!parent) return false;
  const outer = parent.node;
  switch (outer.kind) {
    case "Tuple": {
      const subscript = parent.parent?.node;
      const isMetadata =
        subscript?.kind === "Subscript" && node !== outer.elements[0] && lastName(subscript.value) === "Annotated";
      return !isMetadata && isTypePosition(parent);
    }
    case "List":
    case "Binary":
    case "Starred":
    case "String":
      return isTypePosition(parent);
    case "Subscript":
      if (node === outer.index && fullNameOf(parent.ctx, outer.value) === "typing.Literal") return false;
      return isTypePosition(parent) || (node === outer.index && looksLikeType(parent.ctx, outer));
    case "Argument":
      return parent.parent?.is("Call") === true && isTypeArgument(parent.parent, outer);
    case "AnnotatedAssign":
      return node === outer.annotation || (node === outer.value && lastName(outer.annotation) === "TypeAlias");
    default:
      return isAnnotation(outer, node);
  }
}

/** Editors show what a value probably is, where a check would only say Unknown. */
export function likely(type: Type): Type {
  return mapUnion(type, (member) => (member.kind === "any" && member.guess) || member);
}

/** The type of an expression that stands directly in a site's node, or is that node. */
export function typeAt(site: Site, node: ast.Expression): Type {
  const { ctx } = node === site.node ? site : site.child(node);
  // Only a check of the whole body knows what a lambda's parameters are.
  const checked = ctx.scope.lambda && site.scope.checkedTypes(ctx.owner).get(node);
  const type = likely(checked ?? infer(ctx, node));
  return site.scope.guess?.(ctx, node, type) ?? type;
}
