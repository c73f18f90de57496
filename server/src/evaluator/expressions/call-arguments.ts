/** Turns the syntax of arguments into what `calls/` works with. */

import type * as ast from "../../syntax/ast.ts";
import { repeated, UNKNOWN } from "../../types/constructors.ts";
import { isFixedLength, isVariadic, itemOf } from "../../types/tuples.ts";
import type { Type } from "../../types/type.ts";
import { membersOf, someMember, union } from "../../types/union.ts";
import { positional } from "../calls/arguments.ts";
import type { CallArgument, CallResult } from "../calls/model.ts";
import { tupleOf } from "../classes/hierarchy.ts";
import { typedDictOf } from "../classes/typed-dicts.ts";
import type { Problem } from "../context.ts";
import { type Context, report, silent } from "../context.ts";
import { quote } from "../display.ts";
import { known } from "../known-types.ts";
import type { Program } from "../program.ts";
import { checkUse } from "../provenance/verdicts.ts";
import { isAssignable } from "../relations/assignable.ts";
import { infer } from "./infer.ts";
import { iterate, mappingItems } from "./iteration.ts";
import { misfitIn } from "./misfits.ts";
import { explainDisplay, writtenShapeOf } from "./typed-dict-displays.ts";
import { keysRemovedFrom, startsAsDisplay } from "./written-dicts.ts";

function waitsOf(node: ast.Expression): CallArgument["waits"] {
  switch (node.kind) {
    case "Lambda":
      return "lambda";
    case "List":
    case "Set":
    case "Dict":
      return "display";
    case "Tuple":
      return node.elements.some(waitsOf) ? "display" : undefined;
    case "Conditional":
      return waitsOf(node.whenTrue) ?? waitsOf(node.whenFalse);
    default:
      return undefined;
  }
}

const CONTEXT_FREE = new Set<ast.Expression["kind"]>(["Number", "Constant", "Comparison", "Unary", "Slice"]);

/** An argument that is an expression. It is inferred with the sink once: now, or in `finishArguments` if it waits. */
export class WrittenArgument implements CallArgument {
  readonly form: "positional" | "keyword";
  readonly name: string;
  readonly waits: CallArgument["waits"];
  readonly inferAs: CallArgument["inferAs"];
  private inferred: Type | undefined;

  constructor(
    private readonly ctx: Context,
    readonly at: ast.Expression,
    readonly nameAt?: ast.Identifier,
  ) {
    this.name = nameAt?.text ?? "";
    this.form = this.name === "" ? "positional" : "keyword";
    this.waits = waitsOf(at);
    this.inferAs = CONTEXT_FREE.has(at.kind) ? undefined : (expected) => infer(silent(this.ctx), at, expected);
    this.inferred = this.waits ? undefined : infer(ctx, at);
  }

  get type(): Type {
    this.inferred ??= infer(silent(this.ctx), this.at);
    return this.inferred;
  }

  explain(expected: Type): string | undefined {
    return explainDisplay(silent(this.ctx), this.at, expected);
  }
}

export function buildArguments(ctx: Context, args: readonly ast.Argument[]): CallArgument[] {
  const built: CallArgument[] = [];
  for (const { name, star, value } of args) {
    if (star === "") built.push(new WrittenArgument(ctx, value, name));
    else if (star === "*") built.push(...spreadArguments(ctx, value));
    else built.push(...keywordArguments(ctx, value));
  }
  return built;
}

function spreadArguments(ctx: Context, at: ast.Expression): CallArgument[] {
  const type = infer(ctx, at);
  const spread = (item: Type): CallArgument => ({ form: "*", name: "", type: item, at });
  if (type.kind === "param-spec-part") return [spread(type)];
  const elements = commonElements(ctx.program, type);
  if (!elements) {
    const item = iterate(ctx, type, at, false);
    // Each element of a tuple is meant for another parameter.
    const isRecord = (member: Type): boolean => member.kind === "tuple" && new Set(member.elements).size > 1;
    return [spread(someMember(type, isRecord) ? UNKNOWN : item)];
  }
  return elements.map((element) => (isVariadic(element) ? spread(itemOf(element, element)) : positional(element, at)));
}

/** The elements of a tuple, or of a union of tuples. Those that only the longer ones have are not checked. */
function commonElements(program: Program, type: Type): readonly Type[] | undefined {
  const shapes = membersOf(type).map((member) => tupleOf(program, member));
  if (shapes.length <= 1) return shapes[0]?.elements;
  if (!shapes.every((each) => each !== undefined && isFixedLength(each))) return undefined;
  const rows = shapes.map((each) => each?.elements ?? []);
  const shortest = rows.reduce((a, b) => (b.length < a.length ? b : a));
  const common = shortest.map((_, i) => union(rows.map((row) => row[i] ?? UNKNOWN)));
  return rows.every((row) => row.length === shortest.length) ? common : [...common, repeated(UNKNOWN)];
}

function keywordArguments(ctx: Context, at: ast.Expression): CallArgument[] {
  const { program } = ctx;
  const type = infer(ctx, at);
  const spread = (value: Type): CallArgument => ({ form: "**", name: "", type: value, at });
  if (type.kind === "param-spec-part") return [spread(type)];
  const shape =
    typedDictOf(program, type) ?? (program.host.options.inferContainers ? writtenShapeOf(ctx, at) : undefined);
  if (shape) {
    const removed = keysRemovedFrom(ctx, at);
    const named = [...shape.items]
      .filter(([name]) => !removed.includes(name))
      .map(
        ([name, item]): CallArgument => ({ form: "keyword", name, type: item.type, at, isOptional: !item.isRequired }),
      );
    return shape.extra && shape.extra.type.kind !== "never" ? [...named, spread(shape.extra.type)] : named;
  }
  const value = checkUse(ctx, [{ node: at, type }], (inner, [mapping]) => {
    const items = mappingItems(program, mapping);
    if (!items || !isAssignable(program, items.key, known(program, "str"))) {
      const message = `The argument after "**" must be a mapping with "str" keys, but got ${quote(program, mapping)}`;
      report(inner, "argument-type", at, message);
    }
    return items?.value ?? UNKNOWN;
  });
  return [spread(startsAsDisplay(ctx, at) ? UNKNOWN : value)];
}

/** Checks the insides of the arguments that waited, now that their parameters are known. */
export function finishArguments(
  ctx: Context,
  args: readonly CallArgument[],
  { expectedTypes }: Pick<CallResult, "expectedTypes">,
): void {
  if (!ctx.sink) return;
  for (const argument of args) {
    if (!(argument instanceof WrittenArgument) || !(argument.waits || ctx.sink.recordType)) continue;
    const expected = expectedTypes?.get(argument);
    if (argument.waits) infer(ctx, argument.at, expected);
    else if (expected) ctx.sink.recordType?.(argument.at, argument.type, expected);
  }
}

/** Moves a problem with a display to the part of it that is at fault. */
export function pinpoint(
  ctx: Context,
  problem: Problem,
  args: readonly CallArgument[],
  { expectedTypes }: CallResult,
): Problem {
  const argument = args.find(({ at, waits }) => at === problem.at && waits === "display");
  const expected = argument && problem.rule === "argument-type" ? expectedTypes?.get(argument) : undefined;
  if (!expected || !(argument instanceof WrittenArgument)) return problem;
  return { ...problem, at: misfitIn(silent(ctx), argument.at, expected) };
}
