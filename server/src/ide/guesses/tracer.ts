/**
 * Follows a value of unknown type back to where it comes from: through variables, attributes, results and callers.
 * Outside the body that was asked about it reads declared types and infers none, because one inferred result can take
 * a large part of a project to work out.
 */
import type { FlowValue, Narrowing } from "../../binder/flow-graph.ts";
import type { Declaration, Source } from "../../binder/model.ts";
import { type CallArgument, callSpecial, callType, positional } from "../../evaluator/surface/calls.ts";
import { defaultInstance, known } from "../../evaluator/surface/classes.ts";
import type { Context, Program } from "../../evaluator/surface/context.ts";
import {
  awaitedType,
  enteredType,
  infer,
  isSuperCall,
  iterate,
  unpackInto,
} from "../../evaluator/surface/expressions.ts";
import { inferDeclaration, targetTypeOf } from "../../evaluator/surface/flow.ts";
import { signatureOf } from "../../evaluator/surface/functions.ts";
import { accessMember, findMember, Trait } from "../../evaluator/surface/members.ts";
import { functionNodeOf, symbolFor, typeOfDefinition, unitOf } from "../../evaluator/surface/names.ts";
import type * as ast from "../../syntax/ast.ts";
import { lastName } from "../../syntax/last-name.ts";
import { tuple, UNKNOWN, withSignature } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { Contains, type Type } from "../../types/type.ts";
import { everyMember, filterUnion, isOrHasAny, mapUnion, someMember, union } from "../../types/union.ts";
import { widenFreshLiterals } from "../../types/widening.ts";
import { type FileScope, likely, type Site } from "../context/site.ts";
import { bindingsOf, definitionsOf, type Entity, originOf, overriddenBy, symbolOf } from "../names/entity.ts";
import { alternativesOf, classesOf, globalOf, lookUpName } from "../names/resolve.ts";
import { looksLikeProperty } from "../structure/outline.ts";
import { argumentFor, callersOf } from "./callers.ts";
import type { Resemblances } from "./resemblance.ts";

/** A guess must not keep the user waiting. It is limited by work and not by time, so that it always comes out the same. */
const MAX_STEPS = 150;
const MAX_DEPTH = 20;
const MAX_SOURCES = 3;
const MAX_SEARCH_STEPS = 10;
/** Looking through a module, or for the classes that a value resembles, counts as this many steps. */
const SEARCH_COST = 8;

/** Calls whose last argument is what they give for want of anything better, and so is like the rest. */
const WITH_DEFAULT = new Map([
  ["get", 2],
  ["pop", 2],
  ["setdefault", 2],
  ["getattr", 3],
]);

const CONTAINERS = { List: "list", Set: "set", list: "list", set: "set", dict: "dict", generator: "typing.Iterator" };
const NEEDS_INFERENCE = /^(?:value|augmented|iteration|with|unpacked|pattern)$/;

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

function testedClass({ test, isPositive }: Narrowing): ast.Expression | undefined {
  return isPositive && test.kind === "Call" && lastName(test.callee) === "isinstance" ? test.args[1]?.value : undefined;
}

/** The assignments and `isinstance` tests that a read goes back to. */
function reaching(value: FlowValue | undefined, seen = new Set<FlowValue>()): (Declaration | Narrowing)[] {
  if (!value || seen.has(value)) return [];
  seen.add(value);
  if (value.kind === "declaration") return [value];
  if (value.kind === "narrowing") return testedClass(value) ? [value] : reaching(value.previous, seen);
  return value.kind === "merge" ? value.edges.flatMap((edge) => reaching(edge.value, seen)) : [];
}

/** One guess. */
export class Tracer {
  private readonly program: Program;
  private readonly traced = new Map<Declaration, Type>();
  private steps = 0;
  private depth = 0;
  private isIdentifyingCallee = false;

  constructor(
    private readonly scope: FileScope,
    private readonly resemblances: Resemblances,
    /** Of the body that was asked about. */
    private readonly home: Context,
  ) {
    this.program = scope.program;
  }

  /** `type` with its Unknown replaced by whatever could be found. */
  expression(
    ctx: Context,
    node: ast.Expression,
    type = ctx.run === this.home.run ? likely(infer(ctx, node)) : UNKNOWN,
  ): Type {
    return this.improved(type, () => {
      const found = this.byKind(ctx, node);
      if (saysAnything(found) || saysAnything(type) || !/^(?:Name|Attribute|Call|Subscript)$/.test(node.kind))
        return found;
      this.steps += SEARCH_COST;
      const [best] = this.resemblances.of(ctx, node);
      return best?.isConvincing ? defaultInstance(this.program, best.cls) : UNKNOWN;
    });
  }

  declaration(owner: Definition, declaration: Declaration): Type {
    const earlier = this.traced.get(declaration);
    if (earlier) return earlier;
    this.traced.set(declaration, UNKNOWN);
    const { source, scope, annotation } = declaration;
    const ctx = { ...(owner === this.home.owner ? this.home : this.scope.contextOf(owner)), scope };
    const declared = annotation && targetTypeOf(ctx, declaration).declared;
    const stated = declared ?? (NEEDS_INFERENCE.test(source.kind) ? UNKNOWN : inferDeclaration(ctx, declaration));
    const type = this.improved(likely(stated), () => this.source(ctx, source));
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
      const type = trace(item);
      if (saysAnything(type)) types.push(type);
      if (types.length === MAX_SOURCES || this.steps > MAX_STEPS) break;
    }
    return types.length > 0 ? union(types) : UNKNOWN;
  }

  private anyOf(ctx: Context, nodes: readonly (ast.Expression | undefined)[]): Type {
    return this.some(nodes, (node) => (node ? this.expression(ctx, node) : UNKNOWN));
  }

  private byKind(ctx: Context, node: ast.Expression): Type {
    const { program } = this;
    const assigned = this.some(reaching(ctx.unit.uses.get(node)), (value) =>
      value.kind === "declaration" ? this.declaration(ctx.owner, value) : this.instanceOf(ctx, testedClass(value)),
    );
    if (saysAnything(assigned)) return assigned;
    switch (node.kind) {
      case "Name":
        return this.symbol(lookUpName({ ctx, node }, node.id));
      case "Attribute":
        if (isSuperCall(ctx, node.value)) return infer(ctx, node);
        return this.some(this.alternatives(ctx, node.value), (receiver) => this.member(receiver, node.name.text));
      case "Call":
        return this.call(ctx, node);
      case "Subscript":
        return this.some(this.alternatives(ctx, node.value), (container) => this.item(ctx, container, node.index));
      case "Logical":
        return this.anyOf(ctx, node.operator === "or" ? node.operands : node.operands.slice(-1));
      case "Conditional":
        return this.anyOf(ctx, [node.whenTrue, node.whenFalse]);
      case "Binary":
        return this.expression(ctx, node.left);
      case "Unary":
        return node.operator === "not" ? known(program, "bool") : this.expression(ctx, node.operand);
      case "Walrus":
        return this.expression(ctx, node.value);
      case "Await":
        return awaitedType(program, this.expression(ctx, node.value)) ?? UNKNOWN;
      default:
        return this.spelledOut(ctx, node);
    }
  }

  private spelledOut(ctx: Context, node: ast.Expression): Type {
    const { program } = this;
    switch (node.kind) {
      case "Tuple":
        return tuple(node.elements.map((element) => this.expression(ctx, element)));
      case "List":
      case "Set":
        return known(program, CONTAINERS[node.kind], this.anyOf(ctx, node.elements));
      case "Dict":
        return known(
          program,
          "dict",
          ...(["key", "value"] as const).map((part) =>
            this.anyOf(
              ctx,
              node.entries.map((entry) => entry[part]),
            ),
          ),
        );
      case "Comprehension": {
        const inner = { ...ctx, scope: ctx.unit.innerScopes.get(node) ?? ctx.scope };
        const parts = node.key ? [node.key, node.element] : [node.element];
        return known(program, CONTAINERS[node.form], ...parts.map((part) => this.expression(inner, part)));
      }
      case "Interpolated":
        return known(program, "str");
      case "Comparison":
        return known(program, "bool");
      default:
        return /^(?:String|Number|Constant)$/.test(node.kind) ? infer(ctx, node) : UNKNOWN;
    }
  }

  private alternatives(ctx: Context, node: ast.Expression): Type[] {
    return alternativesOf(this.program, this.expression(ctx, node)).filter(saysAnything);
  }

  private instanceOf(ctx: Context, classes: ast.Expression | undefined): Type {
    const tested = this.anyOf(ctx, classes?.kind === "Tuple" ? classes.elements : [classes]);
    return mapUnion(tested, (member) => (member.kind === "class" ? member.instance : UNKNOWN));
  }

  private symbol(symbol: Entity | undefined): Type {
    const { program } = this;
    const origin = symbol && originOf(program, symbol);
    if (!origin) return UNKNOWN;
    if (origin.kind !== "inner" && (origin.kind === "module" || origin.isInStub))
      return typeOfDefinition(program, origin);
    return this.some(bindingsOf(program, origin), ({ owner, declaration }) => this.declaration(owner, declaration));
  }

  private member(receiver: Type, name: string): Type {
    const { program } = this;
    if (receiver.kind === "module") return this.symbol(globalOf(program, receiver.module, name));
    const classes = classesOf(program, receiver);
    const member = classes[0] && findMember(program, classes[0], name);
    const [fn] = member ? definitionsOf(program, symbolFor(member.owner, name), "function") : [];
    const getter = fn && functionNodeOf(program, fn);
    if (getter && looksLikeProperty(getter) && !getter.returns) return this.result(fn);
    const isStated = !member || member.type || member.traits & Trait.Declared;
    return this.improved(likely((isStated && accessMember(program, receiver, name)?.type) || UNKNOWN), () =>
      this.some(classes, (cls) => (cls.isInStub ? UNKNOWN : this.symbol(symbolFor(cls, name)))),
    );
  }

  private item(ctx: Context, container: Type, index: ast.Expression): Type {
    if (index.kind === "Slice") return container;
    if (container.kind === "tuple" && index.kind === "Number") {
      const element = container.elements[Number(index.value)];
      if (element && element.kind !== "repeated") return element;
    }
    const method = this.member(container, "__getitem__");
    if (method.kind === "function" && method.returns.kind === "inferred-return") return this.result(method.definition);
    const key = index.kind === "String" ? infer(ctx, index) : known(this.program, "int");
    return callSpecial(this.program, container, "__getitem__", [positional(key)])?.type ?? UNKNOWN;
  }

  private call(ctx: Context, { callee, args }: ast.Call): Type {
    const result = this.some(this.alternatives(ctx, callee), (called) => {
      if (called.kind === "class" && !classesOf(this.program, called)[0]?.isInStub) return called.instance;
      if (called.kind === "function" && called.returns.kind === "inferred-return")
        return this.result(called.definition);
      if (called.kind === "instance") return UNKNOWN;
      const isGeneric = called.kind !== "function" || called.typeParameters.length > 0;
      const built = args.map(({ name, star, value }): CallArgument => {
        const type = isGeneric ? this.expression(ctx, value) : UNKNOWN;
        return { form: star || (name ? "keyword" : "positional"), name: name?.text ?? "", type, at: undefined };
      });
      return callType(this.program, called, built).type;
    });
    const hasDefault = WITH_DEFAULT.get(lastName(callee) ?? "") === args.length;
    return hasDefault && !saysAnything(result) ? this.anyOf(ctx, [args.at(-1)?.value]) : result;
  }

  private result(fn: Definition | undefined): Type {
    if (fn?.kind !== "function" || fn.file.form !== "source") return UNKNOWN;
    const { program } = this;
    const ctx = this.scope.contextOf(fn);
    const { returns, yields } = unitOf(program, fn);
    const { isAsync } = functionNodeOf(program, fn);
    const given = this.anyOf(
      ctx,
      (yields.length > 0 ? yields : returns).map(({ kind, value }) => (kind === "YieldFrom" ? undefined : value)),
    );
    if (yields.length > 0) return known(program, isAsync ? "typing.AsyncGenerator" : "typing.Generator", given);
    return isAsync ? known(program, "typing.Coroutine", UNKNOWN, UNKNOWN, given) : given;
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
    if (saysAnything(declared) || this.isIdentifyingCallee) return declared;
    // A plain object is a marker for "not given".
    return this.some(this.valuesFor(fn, node), ([ctx, value]) =>
      filterUnion(this.expression(ctx, value), (member) => member !== known(program, "object")),
    );
  }

  private *valuesFor(
    fn: Definition,
    { name, defaultValue }: ast.Parameter,
  ): Generator<[Context, ast.Expression], void> {
    const { program, scope } = this;
    if (defaultValue && fn.parent) yield [scope.contextOf(fn.parent), defaultValue];
    const own = signatureOf(program, fn);
    let searchSteps = 0;
    for (const caller of callersOf(scope, fn, (site, node) => this.callee(site, node))) {
      if (!caller) this.steps += SEARCH_COST;
      if (++searchSteps > MAX_SEARCH_STEPS || this.steps > MAX_STEPS) return;
      if (!caller) continue;
      const { call, signature = withSignature(own, { parameters: own.parameters.slice(1) }) } = caller;
      const value = argumentFor(call.node, signature, name.text);
      if (value) yield [call.ctx, value];
    }
  }

  /** Whether a call is one of the function's is not worth a search for further callers. */
  private callee({ ctx }: Site, node: ast.Expression): Type {
    this.isIdentifyingCallee = true;
    const type = this.expression(ctx, node);
    this.isIdentifyingCallee = false;
    return type;
  }
}
