/** Changes one parameter of a function, in its overloads and overrides and at all its calls. */
import { functionFactsOf } from "../../evaluator/surface/functions.ts";
import type * as ast from "../../syntax/ast.ts";
import { isMangledName } from "../../syntax/name-kinds.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import { type Action, type ActionProvider, refuse } from "../actions/action.ts";
import type { FileScope, Site } from "../context/site.ts";
import { immediately, type Task } from "../task.ts";
import { applyEdits, type FileEdits, insertion, replacement, type TextEdit, textOf } from "../text-edit.ts";
import { type Call, callersOf } from "./analysis/callers.ts";
import { Effect, effectOf, firstObstacle } from "./analysis/effects.ts";
import { usesIn } from "./analysis/name-uses.ts";
import { isRefactorable, refuseIfReflective } from "./analysis/selection.ts";
import { describePlace, isWithin } from "./analysis/statements.ts";
import { isConstant } from "./extract-variable.ts";
import { type Item, rearranged } from "./writing/lists.ts";
import { editsOfDrafts } from "./writing/rewrite.ts";
import { parameterSpans, withMarkers } from "./writing/signatures.ts";

/** A parameter of the new signature. `index` is its place in the old one, where `self` and `cls` do not count. */
interface Slot {
  readonly index: number;
  readonly name: string;
  readonly category: ast.ParameterKind;
  /** The default that it loses, and that each call now has to pass. */
  readonly passed?: string;
}

export const changeSignature: ActionProvider = {
  kind: "refactor.rewrite",
  provide: ({ scope, range, workspace }) =>
    immediately(() => {
      const site = scope.siteAt(range.start).lineage.find((each) => each.is("Parameter"));
      const fn = site?.parent;
      if (!site || !fn?.is("FunctionDef") || range.end > site.node.end || !isRefactorable(scope)) return [];
      return changesOf(fn, site.node).map(
        ([title, slots]): Action => ({ title, isCostly: true, edits: () => change(workspace, fn, slots) }),
      );
    }),
};

/** Without `self` or `cls`. */
export function parametersOf({ node, definition, program }: Site<ast.FunctionDef>): readonly ast.Parameter[] {
  const hasReceiver = definition?.parent?.kind === "class" && functionFactsOf(program, definition).binding !== "static";
  return node.parameters.slice(hasReceiver ? 1 : 0);
}

function isPositional({ category }: { category: ast.ParameterKind }): boolean {
  return category === "standard" || category === "positional-only";
}

function changesOf(fn: Site<ast.FunctionDef>, parameter: ast.Parameter): [string, Slot[]][] {
  const all = parametersOf(fn);
  const index = all.indexOf(parameter);
  const slots = all.map(({ name, category }, i): Slot => ({ index: i, name: name.text, category }));
  const slot = slots[index];
  if (!slot || slot.category.endsWith("star")) return [];
  const name = `parameter "${slot.name}"`;
  const changes: [string, Slot[]][] = [];
  for (const [direction, place] of [
    ["left", index - 1],
    ["right", index + 1],
  ] as const) {
    const other = slots[place];
    const keepsDefaultsLast = !isPositional(slot) || !all[place]?.defaultValue === !parameter.defaultValue;
    if (other?.category === slot.category && keepsDefaultsLast)
      changes.push([`Move ${name} ${direction}`, slots.with(index, other).with(place, slot)]);
  }
  if (slot.category === "standard" && !all.some(({ category }) => category === "star")) {
    const later = slots.map(
      (each): Slot => (each.index >= index && isPositional(each) ? { ...each, category: "keyword-only" } : each),
    );
    changes.push([`Make ${name} keyword-only`, later]);
  }
  const { defaultValue } = parameter;
  if (defaultValue && isConstant(defaultValue) && (!isPositional(slot) || !all[index - 1]?.defaultValue)) {
    const passed = textOf(fn.scope.text, defaultValue);
    changes.push([`Make ${name} required, and pass its default`, slots.with(index, { ...slot, passed })]);
  }
  if (!isUsed(fn, slot.name)) changes.push([`Remove ${name}`, slots.toSpliced(index, 1)]);
  return changes;
}

function isUsed({ node }: Site<ast.FunctionDef>, name: string): boolean {
  return usesIn(node.body.statements).some((use) => use.name === name);
}

function definitionEdit(fn: Site<ast.FunctionDef>, home: Site<ast.FunctionDef>, slots: readonly Slot[]): TextEdit {
  const { text } = fn.scope;
  const old = parametersOf(fn);
  const shape = (site: Site<ast.FunctionDef>): string =>
    parametersOf(site)
      .map(({ name, category, defaultValue }) => [name.text, category, !defaultValue])
      .join();
  if (shape(fn) !== shape(home)) refuse(`The definition at ${describePlace(fn)} has other parameters.`);
  if (fn.node.returnsIsComment || old.some(({ annotationIsComment }) => annotationIsComment))
    refuse(`The definition at ${describePlace(fn)} has type comments. Convert them to annotations first.`);
  for (const [i, { name, defaultValue }] of old.entries()) {
    const slot = slots.find(({ index }) => index === i);
    if (!slot && isUsed(fn, name.text)) refuse(`The definition at ${describePlace(fn)} uses "${name.text}".`);
    if (!slot && fn.node.body.statements[0]) refuseIfReflective(fn.child(fn.node.body.statements[0]));
    if (slot?.passed && defaultValue && textOf(text, defaultValue) !== slot.passed && !fn.ctx.owner.isInStub)
      refuse(`The definition at ${describePlace(fn)} has another default.`);
  }

  const receiver = fn.node.parameters.slice(0, fn.node.parameters.length - old.length);
  const parameters = [
    ...receiver.map((node) => ({ node, category: node.category, passed: undefined })),
    ...slots.map((slot) => ({ ...slot, node: old[slot.index] as ast.Parameter })),
  ];
  const items = parameters.map(({ node, category, passed }) => {
    const end = passed ? text.indexOf("=", (node.annotation ?? node.name).end) : node.end;
    return { category, item: { text: text.slice(node.start, end).trimEnd(), origin: node } };
  });
  return rearranged(
    text,
    parameterSpans(text, fn.node),
    withMarkers<Item>(items, (marker) => ({ text: marker })),
  );
}

/** An argument that a call has or will have, with the parameter that takes it. */
interface Passed {
  readonly argument: ast.Argument | undefined;
  readonly slot: Slot | undefined;
  readonly isKeyword: boolean;
}

/** For each argument, the index of the parameter that takes it. `undefined` if the call does not fit. */
function bind(args: readonly ast.Argument[], parameters: readonly ast.Parameter[]): number[] | undefined {
  const find = (category: ast.ParameterKind): number => parameters.findIndex((each) => each.category === category);
  const indexes = args.map(({ name }, position) => {
    if (!name) return parameters[position] && isPositional(parameters[position]) ? position : find("star");
    const named = parameters.findIndex(
      (each) => each.name.text === name.text && /standard|keyword/.test(each.category),
    );
    return named >= 0 ? named : find("double-star");
  });
  const isSatisfied = parameters.every(({ category, defaultValue }, i) => {
    const count = indexes.filter((index) => index === i).length;
    return category.endsWith("star") || count === 1 || (count === 0 && defaultValue);
  });
  return isSatisfied && !indexes.includes(-1) ? indexes : undefined;
}

/** The arguments in their new order. Those from `limit` on go by keyword, in the order that they had. */
function arrange(given: readonly Passed[], slots: readonly Slot[], limit: number): Passed[] | undefined {
  const positional: Passed[] = [];
  for (const slot of slots.slice(0, limit)) {
    const passed = given.filter((each) => each.slot === slot && !each.isKeyword);
    if (passed.length === 0 || !(isPositional(slot) || slot.category === "star")) break;
    positional.push(...passed);
  }
  const rest = given.filter((each) => !positional.includes(each));
  const takesKeyword = ({ slot, isKeyword }: Passed): boolean =>
    isKeyword || (/standard|keyword/.test(slot?.category ?? "") && !isMangledName(slot?.name ?? ""));
  return rest.every(takesKeyword) ? [...positional, ...rest.map((each) => ({ ...each, isKeyword: true }))] : undefined;
}

function keepsOrder(call: Site<ast.Call>, arranged: readonly Passed[]): boolean {
  const args = arranged.flatMap(({ argument }) => (argument ? call.child(argument) : []));
  return args.every(
    (site, i) =>
      !firstObstacle(
        site,
        args.slice(i + 1).filter(({ node }) => node.start < site.node.start),
      ),
  );
}

/** `undefined` if the call can stay as it is. */
function newArguments(
  { site, passesSelf, doubt }: Call,
  old: readonly ast.Parameter[],
  slots: readonly Slot[],
): Passed[] | undefined {
  const args = site.node.args.slice(passesSelf ? 1 : 0);
  const place = describePlace(site);
  if (site.node.args.some(({ star }) => star !== "")) refuse(`The call at ${place} unpacks its arguments.`);
  const indexes = bind(args, old);
  if (!indexes && doubt) return undefined;
  if (!indexes) refuse(`The call at ${place} does not fit the signature.`);
  const all = args.map((argument, i) => ({
    argument,
    slot: slots.find(({ index }) => index === indexes[i]),
    isKeyword: argument.name !== undefined,
  }));
  const lacking = slots.filter(({ passed, index }) => passed && !indexes.includes(index));
  const given = [
    ...all.filter(({ slot }) => slot),
    ...lacking.map((slot) => ({ argument: undefined, slot, isKeyword: slot.category !== "positional-only" })),
  ];
  const firstMoved = slots.findIndex(({ index }, i) => index !== i);
  const arranged = [slots.length, firstMoved]
    .map((limit) => arrange(given, slots, limit))
    .find((each) => each && keepsOrder(site, each));
  const isSame =
    arranged?.length === args.length &&
    arranged.every(
      ({ argument, isKeyword }, i) => argument === args[i] && isKeyword === (argument?.name !== undefined),
    );
  if (isSame) return undefined;
  if (doubt) refuse(`The call at ${place} may be one of this function, but ${doubt}.`);
  if (!arranged)
    refuse(`The arguments at ${place} would be worked out in another order, or cannot be passed by keyword.`);
  if (all.some(({ slot, argument }) => !slot && effectOf(site.child(argument)) === Effect.Acts))
    refuse(`Working out the argument at ${place} may have an effect.`);
  return arranged;
}

/** Adds to a file's edits. It takes over those inside its arguments, so calls must come from the inside out. */
function rewriteCall({ site, passesSelf }: Call, arranged: readonly Passed[], edits: TextEdit[]): TextEdit[] {
  const { node, scope } = site;
  const current = (span: ast.Span): string => {
    const inner = edits
      .filter((edit) => isWithin(edit, span))
      .map((edit) => ({ ...edit, start: edit.start - span.start, end: edit.end - span.start }));
    return (
      applyEdits(
        textOf(scope.text, span),
        inner.sort((a, b) => a.start - b.start),
      ) ?? ""
    );
  };
  const self = node.args
    .slice(0, passesSelf ? 1 : 0)
    .map((argument) => ({ text: current(argument), origin: argument }));
  const items = arranged.map(({ argument, slot, isKeyword }): Item => {
    const code = argument ? current(argument) : (slot?.passed ?? "");
    const value = argument?.value.kind === "Walrus" && isKeyword && !argument.name ? `(${code})` : code;
    return { text: isKeyword && !argument?.name ? `${slot?.name}=${value}` : value, origin: argument };
  });
  const joined = items.map(({ text }) => text).join(", ");
  const [first] = node.args;
  let edit = first ? rearranged(scope.text, node.args, [...self, ...items]) : insertion(node.end - 1, joined);
  // A lone generator shares its call's parentheses.
  if (first?.end === node.end) edit = replacement(first, `(${joined})`);
  return [...edits.filter((each) => !isWithin(each, edit)), edit];
}

function* change(workspace: Workspace, home: Site<ast.FunctionDef>, slots: readonly Slot[]): Task<FileEdits> {
  const { definitions, calls } = yield* callersOf(workspace, home);
  const files = new Map<string, { scope: FileScope; edits: TextEdit[] }>();
  const fileOf = ({ scope }: Site) => {
    const file = files.get(scope.file.module.path) ?? { scope, edits: [] };
    files.set(scope.file.module.path, file);
    return file;
  };
  for (const definition of definitions) fileOf(definition).edits.push(definitionEdit(definition, home, slots));
  const distinct = new Map(calls.map((call) => [call.site.node, call]));
  for (const call of [...distinct.values()].sort((a, b) => a.site.node.end - b.site.node.end)) {
    const arranged = newArguments(call, parametersOf(home), slots);
    if (arranged) fileOf(call.site).edits = rewriteCall(call, arranged, fileOf(call.site).edits);
    yield;
  }
  return editsOfDrafts([...files.values()].map(({ scope, edits }) => [scope, { edits }]));
}
