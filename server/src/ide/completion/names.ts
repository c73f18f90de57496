/** The names in scope, keywords, and keyword arguments. */
import type { Scope } from "../../binder/model.ts";
import { declaredTypeParameters } from "../../evaluator/surface/annotations.ts";
import { standardModule } from "../../evaluator/surface/classes.ts";
import type { Context } from "../../evaluator/surface/context.ts";
import { builtinSymbol, lookupGlobal, memberNamesOf, symbolFor, unitOf } from "../../evaluator/surface/names.ts";
import { KEYWORDS } from "../../syntax/tokens/token.ts";
import type { Definition } from "../../types/definition.ts";
import { calledSignatures, type OpenCall } from "../context/calls.ts";
import { parameterDocumentation } from "../docstrings/documentation.ts";
import { bindingsOf, type Entity, nameSpanOf, originOf } from "../names/entity.ts";
import { isDeprecated, kindOf } from "../names/kinds.ts";
import { globalOf } from "../names/resolve.ts";
import { typeText } from "../reading/describe.ts";
import { type Completion, detailsOf, Rank, rankByPrivacy } from "./item.ts";
import type { Wishes } from "./members.ts";

const KEYWORDS_AT = {
  statement: [...KEYWORDS, "match", "case"],
  expression: "False None True and as async await else for from if in is lambda not or yield".split(" "),
  type: ["None"],
};
/** Those that come before others with the same first letter. */
const COMMON_KEYWORDS = "return if for def class else with try None not import from".split(" ");
const MODULE_ATTRIBUTES = ["__name__", "__file__", "__doc__", "__package__"];

/** Innermost first, so that the first of a name is the one that counts. */
function* namesInScope(
  { program, owner, unit, scope, header }: Context,
  isRuledOut: boolean,
): Generator<[Entity, Rank], void> {
  for (let inner: Scope | undefined = scope; inner && inner !== unit.scope; inner = inner.parent) {
    for (const [name, declarations] of inner.symbols)
      yield [{ kind: "inner", name, parent: owner, file: owner.file, declarations }, Rank.Local];
  }
  for (const { definition } of header ? declaredTypeParameters(program, header) : []) yield [definition, Rank.Local];
  for (let body: Definition = owner; body.parent; body = body.parent) {
    const names = body === owner || body.kind === "function" ? unitOf(program, body).scope.symbols.keys() : [];
    for (const name of names) yield [symbolFor(body, name), body === owner ? Rank.Local : Rank.Enclosing];
    for (const { definition } of declaredTypeParameters(program, body)) yield [definition, Rank.Enclosing];
  }
  const { module } = owner;
  for (const name of new Set([...unitOf(program, module).scope.symbols.keys(), ...memberNamesOf(program, module)])) {
    const symbol = lookupGlobal(program, module, name) ?? (isRuledOut ? globalOf(program, module, name) : undefined);
    if (symbol) yield [symbol, owner === module ? Rank.Local : Rank.Enclosing];
  }
  const builtins = standardModule(program, "builtins");
  for (const name of builtins ? unitOf(program, builtins).scope.symbols.keys() : []) {
    const symbol = builtinSymbol(program, name);
    if (symbol) yield [symbol, Rank.Builtin];
  }
}

export function nameCompletions(
  ctx: Context,
  offset: number,
  { matches, suits }: Wishes,
  isRuledOut: boolean,
): Completion[] {
  const { program } = ctx;
  const found = new Map<string, Completion>(
    MODULE_ATTRIBUTES.map((label) => [label, { label, kind: "variable", rank: Rank.Special }]),
  );
  for (const [entity, nearness] of namesInScope(ctx, isRuledOut)) {
    const label = entity.name.slice(entity.name.lastIndexOf(".") + 1);
    if (label === "" || found.has(label) || !matches(label)) continue;
    const bindings = nearness === Rank.Local ? bindingsOf(program, entity) : [];
    const isBeingTyped =
      bindings.length === 1 && bindings.some(({ declaration }) => nameSpanOf(declaration).end === offset);
    if (isBeingTyped) continue;
    const origin = originOf(program, entity);
    const kind = kindOf(program, origin);
    const rank = rankByPrivacy(label, suits(origin, kind) ? Rank.Expected : nearness);
    const details: Completion["details"] = (format) => detailsOf(program, entity, format);
    found.set(label, { label, kind, rank, isDeprecated: isDeprecated(program, origin), details });
  }
  return [...found.values()];
}

export function keywordCompletions(position: keyof typeof KEYWORDS_AT): Completion[] {
  return KEYWORDS_AT[position].map((label) => {
    const place = COMMON_KEYWORDS.indexOf(label);
    return { label, kind: "keyword", rank: Rank.Keyword, weight: place < 0 ? 0 : 1 / (1 + place) };
  });
}

export function keywordArgumentCompletions({ call, index }: OpenCall): Completion[] {
  const { program, node } = call;
  const others = node.args.filter((_, at) => at !== index);
  const positionalCount = node.args.slice(0, index).filter(({ name, star }) => !name && !star).length;
  return calledSignatures(call).flatMap(({ parameters, definition }) =>
    parameters.flatMap(({ name, kind, type }, position): Completion[] => {
      const isOpen = kind === "keyword-only" || (kind === "standard" && position >= positionalCount);
      if (!isOpen || others.some((argument) => argument.name?.text === name)) return [];
      const details: Completion["details"] = (format) => ({
        declaration: `${name}: ${typeText(program, type)}`,
        documentation: definition && parameterDocumentation(program, definition, name, format),
      });
      return [{ label: `${name}=`, kind: "parameter", rank: rankByPrivacy(name, Rank.KeywordArgument), details }];
    }),
  );
}
