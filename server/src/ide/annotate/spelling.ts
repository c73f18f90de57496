/** Writes a type as an annotation that the target version runs. */
import { defaultInstance, knownClass, standardModule } from "../../evaluator/surface/classes.ts";
import { resolveReturn } from "../../evaluator/surface/functions.ts";
import { meaningOf, moduleMember } from "../../evaluator/surface/names.ts";
import type { Definition } from "../../types/definition.ts";
import { areSameTypes } from "../../types/equality.ts";
import { printLiteralValue } from "../../types/print.ts";
import type { FunctionType, LiteralType, TupleType, Type } from "../../types/type.ts";
import { isOrHasAny, membersOf } from "../../types/union.ts";
import { isSentinel, widenFreshLiterals } from "../../types/widening.ts";
import type { NeededImport } from "./change.ts";
import { isLazy, isSubscriptable, quoted } from "./quoting.ts";
import { type Names, referenceTo } from "./references.ts";
import type { Site } from "./site.ts";

/** A longer annotation is an accident of inference, not something that a person would write. */
const LONGEST_ANNOTATION = 120;

/** `undefined` if the type says nothing, or has no spelling here. The imports that it needs are added to `imports`. */
export function spellAnnotation(site: Site, type: Type, names: Names, imports: NeededImport[]): string | undefined {
  if (isOrHasAny(type) && (type.kind !== "any" || type.isUnknown)) return undefined;
  const speller = new Speller(site, names);
  const text = speller.spell(widenFreshLiterals(type));
  if (!speller.isComplete || text.length > LONGEST_ANNOTATION) return undefined;
  imports.push(...speller.imports);
  return speller.runs || isLazy(site) ? text : quoted(text);
}

function isUnknown(type: Type): boolean {
  if (type.kind === "any") return type.isUnknown;
  return (
    type.kind === "tuple" &&
    type.elements.length === 1 &&
    type.elements[0]?.kind === "repeated" &&
    isUnknown(type.elements[0].item)
  );
}

class Speller {
  readonly imports: NeededImport[] = [];
  runs = true;
  isComplete = true;

  constructor(
    private readonly site: Site,
    private readonly names: Names,
  ) {}

  spell(type: Type): string {
    const { program } = this.site.ctx;
    switch (type.kind) {
      case "none":
        return "None";
      case "any":
        return this.name(this.fromTyping("Any"));
      case "instance":
        return this.generic(type.cls, type.args);
      case "alias":
        return this.generic(type.definition, type.args);
      case "literal":
      case "union":
        return isOrHasAny(type) ? this.name(this.fromTyping("Any")) : this.union(membersOf(type));
      case "literal-string":
        return this.spell(type.base);
      case "tuple":
        return this.tuple(type);
      case "class":
        return this.generic(knownClass(program, "type"), type.instance.kind === "any" ? [] : [type.instance]);
      case "function":
        return this.callable(type);
      case "inferred-return":
        return this.spell(widenFreshLiterals(resolveReturn(program, type)));
      case "variable":
        // Before Python 3.11 there is no `Self`, and its class is the nearest that can be said.
        if (type.flavor === "self") return this.name(this.fromTyping("Self") ?? type.definition);
        return this.name(type.flavor === "type" ? type.definition : undefined);
      default:
        return this.name(undefined);
    }
  }

  private fromTyping(name: string): Definition | undefined {
    const { program } = this.site.ctx;
    const module = standardModule(program, "typing");
    const symbol = module && moduleMember(program, module, name);
    return symbol && meaningOf(program, symbol);
  }

  private name(definition: Definition | undefined): string {
    const reference =
      definition?.kind === "synthetic" ? undefined : definition && referenceTo(this.site, definition, this.names);
    this.isComplete &&= reference !== undefined;
    this.runs &&= reference?.runs ?? false;
    if (reference?.needs) this.imports.push(reference.needs);
    return reference?.text ?? "";
  }

  private subscript(definition: Definition | undefined, args: readonly string[]): string {
    this.runs &&= definition !== undefined && isSubscriptable(definition);
    return `${this.name(definition)}[${args.join(", ")}]`;
  }

  private generic(definition: Definition, args: readonly Type[]): string {
    const defaults = definition.kind === "class" ? defaultInstance(this.site.ctx.program, definition) : undefined;
    const saysNothing = args.every(isUnknown) || (defaults?.kind === "instance" && areSameTypes(defaults.args, args));
    return saysNothing
      ? this.name(definition)
      : this.subscript(
          definition,
          args.map((arg) => this.spell(arg)),
        );
  }

  private tuple(type: TupleType): string {
    const cls = knownClass(this.site.ctx.program, "tuple");
    const [first] = type.elements;
    if (isUnknown(type)) return this.name(cls);
    if (first?.kind === "repeated" && type.elements.length === 1)
      return this.subscript(cls, [this.spell(first.item), "..."]);
    return this.subscript(cls, first ? type.elements.map((element) => this.spell(element)) : ["()"]);
  }

  private callable({ parameters, returns, typeParameters }: FunctionType): string {
    const form = this.fromTyping("Callable");
    const isPlain = parameters.every(
      ({ kind, hasDefault }) => !hasDefault && (kind === "standard" || kind === "positional-only"),
    );
    if (typeParameters.length > 0 || (!isPlain && isUnknown(returns))) return this.name(form);
    const taken = isPlain ? `[${parameters.map(({ type }) => this.spell(type)).join(", ")}]` : "...";
    return this.subscript(form, [taken, this.spell(returns)]);
  }

  private literalValue(type: LiteralType): string {
    if (type.base.cls.module.name === "builtins")
      return printLiteralValue(type).replace(/^(b?)'([^"'\\]*)'$/, '$1"$2"');
    return isSentinel(type) ? this.name(undefined) : `${this.name(type.base.cls)}.${type.value}`;
  }

  private union(members: readonly Type[]): string {
    const literals = members.filter((member) => member.kind === "literal");
    const others = members.filter((member) => member.kind !== "literal" && member.kind !== "none");
    const texts = [...new Set(others.map((member) => this.spell(member)))];
    if (literals.length > 0)
      texts.unshift(
        this.subscript(
          this.fromTyping("Literal"),
          literals.map((member) => this.literalValue(member)),
        ),
      );
    const hasNone = members.some((member) => member.kind === "none");
    if (this.site.ctx.program.host.options.target.version >= 310 || isLazy(this.site)) {
      // An alias may be a string at run time, which cannot be joined.
      this.runs &&= others.every((member) => member.kind !== "alias");
      return [...texts, ...(hasNone ? ["None"] : [])].join(" | ");
    }
    const joined = texts.length > 1 ? this.subscript(this.fromTyping("Union"), texts) : (texts[0] as string);
    return hasNone ? this.subscript(this.fromTyping("Optional"), [joined]) : joined;
  }
}
