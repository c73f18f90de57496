/** Whether two pieces of code can run in either order. Operators and properties are taken to change nothing. */
import { fullNameOf } from "../../../evaluator/surface/names.ts";
import type * as ast from "../../../syntax/ast.ts";
import type { Type } from "../../../types/type.ts";
import { everyMember } from "../../../types/union.ts";
import { type FileScope, type Site, typeAt } from "../../context/site.ts";
import { bindingsOf, type Entity, originOf } from "../../names/entity.ts";
import { kindOf } from "../../names/kinds.ts";
import { entitiesAt } from "../../names/resolve.ts";
import { changes, usesIn } from "./name-uses.ts";
import { childrenOf } from "./statements.ts";

export enum Effect {
  /** Its result depends on local variables at most. */
  None,
  /** It reads something that a call could change. */
  Reads,
  Acts,
}

const READING_BUILTIN =
  /^builtins\.(?:len|isinstance|issubclass|type|id|abs|repr|str|int|float|bool|callable|hasattr|getattr|range|ord|chr|super)$/;

export function isImmutable(type: Type): boolean {
  return everyMember(
    type,
    (member) =>
      member.kind === "none" ||
      member.kind === "literal" ||
      member.kind === "literal-string" ||
      (member.kind === "instance" && /^builtins\.(?:int|float|complex|bool|str|bytes)$/.test(member.cls.fullName)),
  );
}

/** Whether only a body's own statements, or a constructor, ever bind it. */
function isSetOnce(site: Site, entity: Entity): boolean {
  return bindingsOf(site.program, entity).every(({ owner }) => owner === entity.parent || owner.name === "__init__");
}

function isAssignedIn(scope: FileScope, attribute: string): boolean {
  const { text } = scope;
  for (let at = text.indexOf(`.${attribute}`); at >= 0; at = text.indexOf(`.${attribute}`, at + 1)) {
    const { parent, node } = scope.siteAt(at + 1);
    const isNamed = node.kind === "Identifier" && node.text === attribute && parent?.is("Attribute");
    if (isNamed && parent.ctx.unit.declarations.has(parent.node) && parent.ctx.owner.name !== "__init__") return true;
  }
  return false;
}

/** Whether an attribute of one object stays the same object. */
function isSteady(site: Site<ast.Attribute>): boolean {
  const { node, parent, program, scope, ctx } = site;
  const isCallee = parent?.is("Call") && parent.node.callee === node;
  if (isAssignedIn(scope, node.name.text) || (!isCallee && ctx.owner.name === "__init__")) return false;
  const entities = entitiesAt(site.child(node.name)).map((entity) => originOf(program, entity));
  const isFixed = (entity: Entity): boolean => {
    const kind = kindOf(program, entity);
    const isOurs = kind === "field" && entity.file.origin === "project" && ctx.owner.parent === entity.parent;
    return (
      (isOurs || /^(?:module|class|enum|enum-member|function|method|constant)$/.test(kind)) && isSetOnce(site, entity)
    );
  };
  return isCallee === true || (entities.length > 0 && entities.every(isFixed));
}

function ownEffect(site: Site): Effect {
  const { node, ctx } = site;
  const reading = (isSafe: boolean): Effect => (isSafe ? Effect.None : Effect.Reads);
  const onValues = (operands: readonly ast.Node[]): Effect =>
    reading(operands.every((operand) => isImmutable(typeAt(site, operand as ast.Expression))));
  switch (node.kind) {
    case "Name":
      // What a module or class binds, any function may read.
      if (ctx.unit.declarations.has(node))
        return ctx.unit.scope.symbols.has(node.id) && ctx.owner.kind === "function" ? Effect.None : Effect.Acts;
      return reading(entitiesAt(site).every((entity) => isSetOnce(site, entity)));
    case "Attribute":
    case "Subscript":
      if (ctx.unit.declarations.has(node)) return Effect.Acts;
      return site.is("Attribute") ? reading(isSteady(site)) : onValues([node.value]);
    case "Comparison":
      return node.links.every(({ operator }) => operator.startsWith("is")) ? Effect.None : onValues(childrenOf(node));
    case "Binary":
    case "Unary":
    case "Logical":
    case "Interpolated":
      return onValues(childrenOf(node));
    case "Conditional":
    case "IfBranch":
      return onValues([node.test]);
    case "Call": {
      const name = fullNameOf(ctx, node.callee) ?? "";
      if (name === "builtins.super" || name === "typing.cast") return Effect.None;
      return READING_BUILTIN.test(name) ? onValues(node.args.map(({ value }) => value)) : Effect.Acts;
    }
    case "Argument":
      return node.star === "" ? Effect.None : Effect.Acts;
    case "Dict":
      return reading(node.entries.every(({ key }) => key));
    case "FunctionDef":
      return node.decorators.length > 0 ? Effect.Acts : Effect.None;
    case "Assign":
      return node.targets.some(({ kind }) => kind === "Tuple" || kind === "List") ? Effect.Acts : Effect.None;
    default:
      return /^(?:Number|String|Constant|Identifier|Tuple|List|Set|Slice|Lambda|Parameter|Pass|If|AnnotatedAssign|ExpressionStatement)$/.test(
        node.kind,
      )
        ? Effect.None
        : Effect.Acts;
  }
}

export function effectOf(site: Site): Effect {
  const { node } = site;
  let effect = ownEffect(site);
  const isDeferred = node.kind === "Lambda" || node.kind === "FunctionDef";
  for (const child of isDeferred ? node.parameters : childrenOf(node)) {
    if (effect !== Effect.Acts) effect = Math.max(effect, effectOf(site.child(child)));
  }
  return effect;
}

function rebindsNameOf(writer: ast.Node, user: ast.Node): boolean {
  const written = new Set(usesIn([writer]).flatMap((use) => (changes(use) ? use.name : [])));
  return written.size > 0 && usesIn([user]).some(({ name }) => written.has(name));
}

/** The first of some code that `moved` cannot change places with. */
export function firstObstacle(moved: Site, passed: readonly Site[]): Site | undefined {
  const effect = effectOf(moved);
  return passed.find(
    (other) =>
      rebindsNameOf(other.node, moved.node) ||
      rebindsNameOf(moved.node, other.node) ||
      (effect !== Effect.None && effect + effectOf(other) > Effect.Reads + Effect.Reads),
  );
}
