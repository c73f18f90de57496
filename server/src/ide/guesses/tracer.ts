/** Follows a value of unknown type back to where it comes from: through variables, attributes, results and callers. */
import type { FlowValue } from "../../binder/flow-graph.ts";
import type { Declaration, Source } from "../../binder/model.ts";
import { type CallArgument, callSpecial, callType, positional } from "../../evaluator/surface/calls.ts";
import { defaultInstance, known } from "../../evaluator/surface/classes.ts";
import type { Context, Program } from "../../evaluator/surface/context.ts";
import { awaitedType, enteredType, infer, iterate, unpackInto } from "../../evaluator/surface/expressions.ts";
import { inferDeclaration } from "../../evaluator/surface/flow.ts";
import { signatureOf } from "../../evaluator/surface/functions.ts";
import { accessMember } from "../../evaluator/surface/members.ts";
import { functionNodeOf, symbolFor, unitOf } from "../../evaluator/surface/names.ts";
import type * as ast from "../../syntax/ast.ts";
import { lastName } from "../../syntax/last-name.ts";
import { moduleType, tuple, UNKNOWN, withSignature } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { Contains, type Type } from "../../types/type.ts";
import { everyMember, filterUnion, isOrHasAny, someMember, union } from "../../types/union.ts";
import { widenFreshLiterals } from "../../types/widening.ts";
import { type FileScope, likely } from "../context/site.ts";
import { bindingsOf, definitionsOf, type Entity, originOf, overriddenBy, symbolOf } from "../names/entity.ts";
import { alternativesOf, classesOf, globalOf, lookUpName } from "../names/resolve.ts";
import { argumentFor, callersOf } from "./callers.ts";
import type { Resemblances } from "./resemblance.ts";

/** A guess must not keep the user waiting. It is limited by work and not by time, so that it always comes out the same. */
const MAX_STEPS = 60;
const MAX_DEPTH = 14;
const MAX_SOURCES = 3;
const MAX_CALLS_LOOKED_AT = 12;

/** Calls whose last argument is what they give for want of anything better, and so is like the rest. */
const WITH_DEFAULT = new Map([
  ["get", 2],
  ["pop", 2],
  ["setdefault", 2],
  ["getattr", 3],
]);

/** Whether a type leaves open what a value is. A lone None is a placeholder, and Never is code that a check skips. */
export function isVague(type: Type): boolean {
  return isOrHasAny(type) || !saysAnything(type);
}

function saysAnything(type: Type): boolean {
  return !everyMember(type, ({ kind }) => kind === "any" || kind === "none");
}

function hasUnknownItems(type: Type): boolean {
  return (type.kind === "instance" || type.kind === "tuple") && (type.contains & Contains.Unknown) !== 0;
}

function reaching(value: FlowValue | undefined, seen = new Set<FlowValue>()): Declaration[] {
  if (!value || seen.has(value)) return [];
  seen.add(value);
  if (value.kind === "declaration") return [value];
  if (value.kind === "narrowing") return reaching(value.previous, seen);
  return value.kind === "merge" ? value.edges.flatMap((edge) => reaching(edge.value, seen)) : [];
}

/** One guess. */
export class Tracer {
  private readonly program: Program;
  private readonly traced = new Map<Declaration, Type>();
  private steps = 0;
  private depth = 0;

  constructor(
    private readonly scope: FileScope,
    private readonly resemblances: Resemblances,
  ) {
    this.program = scope.program;
  }

  /** `type` with its Unknown replaced by whatever could be found. */
  expression(ctx: Context, node: ast.Expression, type = likely(infer(ctx, node))): Type {
    return this.improved(type, () => {
      const found = this.byKind(ctx, node);
      if (saysAnything(found) || saysAnything(type)) return found;
      const [best] = this.resemblances.of(ctx, node);
      return best?.isConvincing ? defaultInstance(this.program, best.cls) : UNKNOWN;
    });
  }

  declaration(owner: Definition, declaration: Declaration): Type {
    const earlier = this.traced.get(declaration);
    if (earlier) return earlier;
    this.traced.set(declaration, UNKNOWN);
    const ctx = { ...this.scope.contextOf(owner), scope: declaration.scope };
    const type = this.improved(likely(inferDeclaration(ctx, declaration)), () => this.source(ctx, declaration.source));
    this.traced.set(declaration, type);
    return type;
  }

  private improved(type: Type, trace: () => Type): Type {
    const mayImprove = isVague(type) || someMember(type, hasUnknownItems);
    if (!mayImprove || this.depth >= MAX_DEPTH || ++this.steps > MAX_STEPS) return type;
    this.depth++;
    const found = widenFreshLiterals(likely(trace()));
    this.depth--;
    if (!saysAnything(found)) return type;
    const kept = filterUnion(type, (member) => !hasUnknownItems(member));
    return filterUnion(union([found, kept]), ({ kind }) => kind !== "any");
  }

  /** Together, the first few of these that say anything. */
  private some<Item>(items: Iterable<Item>, trace: (item: Item) => Type): Type {
    const types: Type[] = [];
    for (const item of items) {
      if (this.steps > MAX_STEPS) break;
      const type = trace(item);
      if (saysAnything(type)) types.push(type);
      if (types.length === MAX_SOURCES) break;
    }
    return types.length > 0 ? union(types) : UNKNOWN;
  }

  private anyOf(ctx: Context, nodes: readonly (ast.Expression | undefined)[]): Type {
    return this.some(nodes, (node) => (node ? this.expression(ctx, node) : UNKNOWN));
  }

  private byKind(ctx: Context, node: ast.Expression): Type {
    const { program } = this;
    const assigned = this.some(reaching(ctx.unit.uses.get(node)), (each) => this.declaration(ctx.owner, each));
    if (saysAnything(assigned)) return assigned;
    switch (node.kind) {
      case "Name":
        return this.symbol(lookUpName({ ctx, node }, node.id));
      case "Attribute":
        return this.some(this.alternatives(ctx, node.value), (receiver) => this.member(receiver, node.name.text));
      case "Call":
        return this.call(ctx, node);
      case "Subscript":
        return this.some(this.alternatives(ctx, node.value), (container) => {
          const index = positional(infer(ctx, node.index));
          return callSpecial(program, container, "__getitem__", [index])?.type ?? UNKNOWN;
        });
      case "Logical":
        return this.anyOf(ctx, node.operator === "or" ? node.operands : node.operands.slice(-1));
      case "Conditional":
        return this.anyOf(ctx, [node.whenTrue, node.whenFalse]);
      case "Binary":
        return this.expression(ctx, node.left);
      case "Walrus":
        return this.expression(ctx, node.value);
      case "Await":
        return awaitedType(program, this.expression(ctx, node.value)) ?? UNKNOWN;
      case "Tuple":
        return tuple(node.elements.map((element) => this.expression(ctx, element)));
      case "List":
        return known(program, "list", this.anyOf(ctx, node.elements));
      case "Comprehension": {
        const inner = { ...ctx, scope: ctx.unit.innerScopes.get(node) ?? ctx.scope };
        return node.form === "list" ? known(program, "list", this.expression(inner, node.element)) : UNKNOWN;
      }
      default:
        return UNKNOWN;
    }
  }

  private alternatives(ctx: Context, node: ast.Expression): Type[] {
    return alternativesOf(this.program, this.expression(ctx, node)).filter(saysAnything);
  }

  private symbol(symbol: Entity | undefined): Type {
    const origin = symbol && originOf(this.program, symbol);
    if (origin?.kind === "module") return moduleType(origin);
    const bindings = origin ? bindingsOf(this.program, origin) : [];
    return this.some(bindings, ({ owner, declaration }) => this.declaration(owner, declaration));
  }

  private member(receiver: Type, name: string): Type {
    const { program } = this;
    const access = accessMember(program, receiver, name);
    return this.improved(likely(access?.type ?? UNKNOWN), () => {
      if (receiver.kind === "module") return this.symbol(globalOf(program, receiver.module, name));
      if (access?.accessor) return this.result(access.accessor);
      return this.some(classesOf(program, receiver), (cls) => this.symbol(symbolFor(cls, name)));
    });
  }

  private call(ctx: Context, { callee, args }: ast.Call): Type {
    const result = this.some(this.alternatives(ctx, callee), (called) => {
      const isGeneric = called.kind !== "function" || called.typeParameters.length > 0;
      const built = args.map(({ name, star, value }): CallArgument => {
        const type = isGeneric ? this.expression(ctx, value) : UNKNOWN;
        return { form: star || (name ? "keyword" : "positional"), name: name?.text ?? "", type, at: undefined };
      });
      const { type, signature } = callType(this.program, called, built);
      return this.improved(likely(type), () =>
        called.kind === "class" ? UNKNOWN : this.result(signature?.definition),
      );
    });
    const hasDefault = WITH_DEFAULT.get(lastName(callee) ?? "") === args.length;
    return hasDefault && !saysAnything(result) ? this.anyOf(ctx, [args.at(-1)?.value]) : result;
  }

  private result(fn: Definition | undefined): Type {
    if (fn?.kind !== "function" || fn.file.form !== "source") return UNKNOWN;
    const { program } = this;
    const ctx = this.scope.contextOf(fn);
    const { returns, yields } = unitOf(program, fn);
    if (functionNodeOf(program, fn).isAsync) return UNKNOWN;
    if (yields.length === 0)
      return this.anyOf(
        ctx,
        returns.map(({ value }) => value),
      );
    const items = yields.map(({ kind, value }) => (kind === "Yield" ? value : undefined));
    return known(program, "typing.Generator", this.anyOf(ctx, items));
  }

  private source(ctx: Context, source: Source): Type {
    switch (source.kind) {
      case "value":
        return this.expression(ctx, source.value);
      case "augmented":
        return this.anyOf(ctx, [source.node.target, source.node.value]);
      case "iteration": {
        const iterable = this.expression({ ...ctx, scope: source.scope }, source.iterable);
        return iterate(ctx, iterable, source.iterable, source.isAsync);
      }
      case "with":
        return enteredType(ctx, this.expression(ctx, source.manager), source.manager, source.isAsync);
      case "unpacked": {
        let part: Type = UNKNOWN;
        unpackInto(ctx, source.target, this.source(ctx, source.whole), (_, target, type) => {
          if (target === source.target.elements[source.index]) part = type;
        });
        return part;
      }
      case "parameter":
        return ctx.scope.kind === "function" ? this.parameter(ctx.owner, source.node, source.index) : UNKNOWN;
      default:
        return UNKNOWN;
    }
  }

  /** What the overridden method declares; or else the default, and what callers pass. */
  private parameter(fn: Definition, node: ast.Parameter, index: number): Type {
    if (node.category.endsWith("star")) return UNKNOWN;
    const { program } = this;
    const name = node.name.text;
    const overridden = overriddenBy(program, symbolOf(fn)).flatMap((each) => definitionsOf(program, each, "function"));
    const declared = this.some(overridden, (method) => {
      const { parameters } = signatureOf(program, method);
      const byPosition = fn.name === "__init__" || node.category === "keyword-only" ? undefined : parameters[index];
      return likely((parameters.find((each) => each.name === name) ?? byPosition)?.type ?? UNKNOWN);
    });
    if (saysAnything(declared)) return declared;
    return this.some(this.valuesFor(fn, node), ([ctx, value]) => {
      const type = this.expression(ctx, value);
      // A plain object is a marker for "not given".
      return filterUnion(type, (member) => member !== known(program, "object"));
    });
  }

  private *valuesFor(
    fn: Definition,
    { name, defaultValue }: ast.Parameter,
  ): Generator<[Context, ast.Expression], void> {
    const { program, scope } = this;
    if (defaultValue && fn.parent) yield [scope.contextOf(fn.parent), defaultValue];
    const own = signatureOf(program, fn);
    let lookedAt = 0;
    for (const caller of callersOf(scope, fn)) {
      if (++lookedAt > MAX_CALLS_LOOKED_AT || ++this.steps > MAX_STEPS) return;
      if (!caller) continue;
      const { call, signature = withSignature(own, { parameters: own.parameters.slice(1) }) } = caller;
      const value = argumentFor(call.node, signature, name.text);
      if (value) yield [call.ctx, value];
    }
  }
}
