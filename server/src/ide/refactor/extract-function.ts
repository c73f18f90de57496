import { classDetailsOf } from "../../evaluator/surface/classes.ts";
import { infer } from "../../evaluator/surface/expressions.ts";
import { functionFactsOf } from "../../evaluator/surface/functions.ts";
import { findMember } from "../../evaluator/surface/members.ts";
import type * as ast from "../../syntax/ast.ts";
import { lastName } from "../../syntax/last-name.ts";
import { isMangledName } from "../../syntax/name-kinds.ts";
import { endOfLine } from "../../syntax/tokens/characters.ts";
import { type ActionProvider, type ActionRequest, refuse } from "../actions/action.ts";
import { expectedTypeAt } from "../context/expected-type.ts";
import type { Site } from "../context/site.ts";
import { modulesWith } from "../names/occurrences.ts";
import { lookUpName } from "../names/resolve.ts";
import { immediately } from "../task.ts";
import { indentationAt, replacement, type TextEdit, textOf } from "../text-edit.ts";
import { type DataFlow, dataFlowOf, type Piece } from "./analysis/data-flow.ts";
import { changes } from "./analysis/name-uses.ts";
import {
  definesForCheckers,
  isRefactorable,
  refuseIfReflective,
  refuseIfSpellingCounts,
  selectedStatements,
  selectedValue,
} from "./analysis/selection.ts";
import {
  blockOf,
  isAnnotated,
  isStatement,
  namesakeOf,
  nodesIn,
  ownerOf,
  ownNodesIn,
  siblingOf,
} from "./analysis/statements.ts";
import { refuseIfListed } from "./analysis/takers.ts";
import { annotationToKeep } from "./extract-variable.ts";
import { Annotator } from "./writing/annotator.ts";
import { CrossingTypes } from "./writing/crossing-types.ts";
import {
  definitionAfter,
  definitionBefore,
  ignoresOn,
  indentStep,
  reindented,
  standingAlone,
  startsLine,
  substitution,
} from "./writing/layout.ts";
import { freshName } from "./writing/names.ts";
import { needsParentheses } from "./writing/precedence.ts";
import { actionOn, type Draft } from "./writing/rewrite.ts";
import { bracketed, functionText, parameterText } from "./writing/signatures.ts";

export const extractFunction: ActionProvider = {
  kind: "refactor.extract",
  provide: (request) =>
    immediately(() => {
      const piece = isRefactorable(request.scope) && selectedPiece(request);
      return piece ? [actionOn(request.scope, "Extract function", () => extract(piece))] : [];
    }),
};

function selectedPiece(request: ActionRequest): Piece | undefined {
  const { text, file } = request.scope;
  const selected = selectedStatements(request);
  if (!selected) {
    const value = selectedValue(request, false);
    return value && { first: value, nodes: [value.node], statements: [], start: value.node.start, end: value.node.end };
  }
  const { first, statements } = selected;
  const comment = file.parsed.comments.find(({ start }) => start >= request.range.start && startsLine(text, start));
  const start = Math.min(comment?.start ?? Infinity, first.node.start);
  return { first, nodes: statements, statements, start, end: endOfLine(text, statements.at(-1)?.end ?? start) };
}

function hasLooseJump(nodes: readonly ast.Node[]): boolean {
  const isLoop = (node: ast.Node): node is ast.For | ast.While => node.kind === "For" || node.kind === "While";
  return nodesIn(nodes, (node) => !isLoop(node) && node.kind !== "FunctionDef").some(
    (node) => node.kind === "Break" || node.kind === "Continue" || (isLoop(node) && hasLooseJump(node.orElse)),
  );
}

const SEES_ITS_CALLER = /^(?:_getframe|currentframe|stacklevel|f_back|extract_stack|__tracebackhide__)$/;

function refuseIfTiedToItsPlace({ first, nodes, statements }: Piece, owner: Site): void {
  if (owner.is("ClassDef")) refuse("It is part of the body of a class.");
  refuseIfReflective(first);
  if (statements.length === 0) refuseIfSpellingCounts(first);
  if (statements.some((node) => definesForCheckers(siblingOf(first, node))))
    refuse("It defines a type or a list of names, which checkers read where it stands.");
  if (hasLooseJump(nodes)) refuse('It has a "break" or "continue" for a loop that is not selected.');
  for (const node of ownNodesIn(nodes)) {
    const word =
      node.kind === "Argument"
        ? node.name?.text
        : node.kind.match(/^(?:Name|Attribute)$/) && lastName(node as ast.Expression);
    if (SEES_ITS_CALLER.test(word ?? "")) refuse(`It uses "${word}", which depends on the depth of calls.`);
    if (node.kind === "Global" || node.kind === "Nonlocal") refuse(`It has a "${node.kind.toLowerCase()}" statement.`);
    if (statements.length === 0 && /^(?:Walrus|Yield)/.test(node.kind))
      refuse('The expression has a ":=" or a "yield".');
    if (owner.is("Module") && /^(?:FunctionDef|ClassDef|TypeAlias|Import)/.test(node.kind))
      refuse("Its definitions and imports belong to the module.");
  }
}

/** Where the new function goes. A method is called through its `receiver`. */
interface Home {
  readonly anchor: Site<ast.Statement>;
  readonly receiver?: string;
  readonly isClassMethod?: boolean;
}

function methodHome(owner: Site, { inputs, everyUse }: DataFlow, first: Site): Home | undefined {
  const { program } = owner;
  const fn = owner.definition;
  if (!owner.is("FunctionDef") || !fn || fn.parent?.kind !== "class") return undefined;
  const [self] = owner.node.parameters;
  const { binding } = functionFactsOf(program, fn);
  const receiver = self?.name.text ?? "";
  const isPlain =
    binding !== "static" &&
    /^(?:standard|positional-only)$/.test(self?.category ?? "") &&
    lookUpName(first, receiver)?.parent === fn &&
    !(inputs.some(({ name }) => name === receiver) && lookUpName(first, receiver)?.kind === "inner") &&
    !everyUse.some((use) => use.name === receiver && changes(use));
  const takesMethods =
    !classDetailsOf(program, fn.parent).isProtocol &&
    findMember(program, fn.parent, "__getattribute__")?.owner.file.origin !== "project";
  return isPlain && takesMethods
    ? { anchor: namesakeOf(owner, "last"), receiver, isClassMethod: binding === "class" }
    : undefined;
}

function homeOf({ first, nodes }: Piece, owner: Site, flow: DataFlow): Home {
  const method = methodHome(owner, flow, first);
  const all = nodesIn(nodes);
  const callsSuper = all.some(
    (node) => node.kind === "Call" && lastName(node.callee) === "super" && node.args.length === 0,
  );
  const usesClass =
    first.lineage.some((site) => site.is("ClassDef")) &&
    all.some((node) => {
      const name = node.kind === "Name" ? node.id : node.kind === "Identifier" && node.text;
      return name && (isMangledName(name) || (name === "__class__" && node.kind === "Name"));
    });
  if (method && (callsSuper || usesClass || flow.inputs.some(({ name }) => name === method.receiver))) return method;
  if (callsSuper || (usesClass && ownerOf(owner).is("ClassDef")))
    refuse("It can work only inside its class, where it cannot become a method.");
  // Classes hide their names from functions, so a function that stands before them sees the same names.
  const outer = owner.is("Module")
    ? first.lineage.at(-2)
    : owner.lineage.find((site) => isStatement(site) && !ownerOf(site).is("ClassDef"));
  if (!outer || !isStatement(outer)) refuse("There is no place for the new function.");
  if (ownerOf(outer).is("Module")) refuseIfListed(outer.scope);
  return { anchor: namesakeOf(outer, "first") };
}

function isLast(site: Site, node: ast.Node): boolean {
  const { parent } = site;
  if (!parent || (!site.is("IfBranch") && blockOf(site).at(-1) !== node)) return false;
  return parent.is("FunctionDef") || (/^If/.test(parent.node.kind) && isLast(parent, parent.node));
}

/** How the call hands on what the statements did to the flow of control. */
function endingOf(
  { first, nodes, statements }: Piece,
  { completes }: DataFlow,
  owner: Site,
): "goes-on" | "returns" | "leaves" {
  const returns = ownNodesIn(nodes).filter((node) => node.kind === "Return");
  const last = statements.at(-1);
  if (!last || !owner.is("FunctionDef") || (completes && returns.length === 0)) return "goes-on";
  const isTail = isLast(first, last);
  if (completes && !isTail) refuse('It has a "return" on some paths, and goes on on others.');
  if (returns.some(({ value }) => value)) return "returns";
  if (returns.length === 0 && first.ctx.unit.yields.length === 0) return "returns";
  return isTail ? "goes-on" : "leaves";
}

function nameIn({ anchor: { scope }, receiver }: Home): string {
  // A method could override one of a base class, or be overridden.
  return freshName(
    "_extracted",
    (name) =>
      new RegExp(`\\b${name}\\b`).test(scope.text) || (receiver !== undefined && modulesWith(scope, name).length > 0),
  );
}

/** The `global` and `nonlocal` statements that the new function needs. */
function outerDeclarations({ uses, everyUse }: DataFlow, owner: Site): string[] {
  const isNeeded = (name: string, kind: string): boolean =>
    uses.some((use) => use.name === name && (changes(use) || (kind === "Global" && !ownerOf(owner).is("Module"))));
  return ["Global", "Nonlocal"].flatMap((kind) => {
    const names = everyUse.filter(({ action, name, isLater }) => action === kind && !isLater && isNeeded(name, kind));
    return names.length > 0 ? `${kind.toLowerCase()} ${[...new Set(names.map(({ name }) => name))].join(", ")}` : [];
  });
}

/** What differs between extracting an expression and extracting statements. */
interface Form {
  body(indentation: string): string[];
  returns(): string | undefined;
  /** `call` writes the call, after some text and at an indentation. */
  replace(call: (lead: string, indentation: string) => string): TextEdit;
}

function expressionForm(
  value: Site<ast.Expression>,
  types: CrossingTypes,
  annotator: Annotator,
  isAsync: boolean,
): Form {
  const { node, ctx, scope } = value;
  return {
    body: (indentation) => [`return ${standingAlone(value, indentation)}${ignoresOn(value, node)}`],
    returns: () => annotationToKeep(value, annotator) ?? types.ofResult(infer(ctx, node, expectedTypeAt(value))),
    replace(call) {
      const isInString = value.lineage.some((site) => site !== value && site.is("Interpolated"));
      const written = call("", indentationAt(scope.text, node.start));
      const code = isInString
        ? written
            .replace(/,\n\s*\)$/, ")")
            .replace(/\(\n\s*/, "(")
            .replace(/\n\s*/g, " ")
        : written;
      const isGrouped = isAsync && needsParentheses({ ...node, kind: "Await", value: node }, value);
      return substitution(value, isGrouped ? `(${code})` : code);
    },
  };
}

function statementsForm(
  piece: Piece,
  flow: DataFlow,
  types: CrossingTypes,
  annotator: Annotator,
  yields: boolean,
): Form {
  const { first, statements } = piece;
  const { text } = first.scope;
  const owner = ownerOf(first);
  const ending = endingOf(piece, flow, owner);
  const outputs = flow.outputs.map(({ name }) => name);
  const from = indentationAt(text, first.node.start);
  const declarations = (names: readonly string[], side: "inside" | "outside"): string[] =>
    names.flatMap((name) => (types.declared(name, side) ? parameterText(name, types.declared(name, side)) : []));
  const written = new Set(flow.uses.flatMap((use) => (changes(use) && !use.isLater ? use.name : [])));
  for (const { name } of flow.inputs) written.delete(name);
  return {
    body: (indentation) => [
      ...outerDeclarations(flow, owner),
      ...declarations([...written], "outside"),
      reindented(text, piece, statements, from, indentation),
      ...(outputs.length > 0 ? [`return ${outputs.join(", ")}`] : []),
    ],
    returns() {
      if (yields) return undefined;
      if (ending !== "returns") return types.ofOutputs(flow);
      const declared = owner.is("FunctionDef") && first.ctx.unit.yields.length === 0 ? owner.node.returns : undefined;
      if (declared && /\bType(?:Guard|Is)\b/.test(textOf(text, declared))) return "bool";
      return declared && annotator.copy(owner.child(declared));
    },
    replace(call) {
      const declared = declarations(outputs, "inside");
      const [targets, above] = outputs.length === 1 && declared.length === 1 ? [declared, []] : [outputs, declared];
      const lead = ending === "returns" ? "return " : targets.join(", ") + (targets.length > 0 ? " = " : "");
      const line = ending === "returns" && yields ? `${call(`${lead}(`, from)})` : call(lead, from);
      return replacement(piece, [...above, line, ...(ending === "leaves" ? ["return"] : [])].join(`\n${from}`));
    },
  };
}

function extract(piece: Piece): Draft {
  const { first, nodes } = piece;
  const owner = ownerOf(first);
  refuseIfTiedToItsPlace(piece, owner);
  const flow = dataFlowOf(piece);
  const home = homeOf(piece, owner, flow);
  const own = ownNodesIn(nodes);
  const yields = own.some(({ kind }) => kind.startsWith("Yield"));
  const isAsync = own.some(
    (node) => node.kind === "Await" || (node.kind !== "FunctionDef" && "isAsync" in node && node.isAsync),
  );
  if (yields && owner.is("FunctionDef") && owner.node.isAsync)
    refuse('An async generator cannot hand its "yield" to another function.');
  const unseen = flow.uses.find(
    ({ name, isAnnotation }) =>
      !isAnnotation &&
      lookUpName(first, name)?.kind === "type-parameter" &&
      lookUpName(home.anchor, name) !== lookUpName(first, name),
  );
  if (unseen) refuse(`It uses the type parameter "${unseen.name}".`);

  const annotator = new Annotator(home.anchor, "signature");
  const types = new CrossingTypes(piece, annotator);
  const form =
    piece.statements.length > 0
      ? statementsForm(piece, flow, types, annotator, yields)
      : expressionForm(first as Site<ast.Expression>, types, annotator, isAsync);
  const inputs = flow.inputs.filter(({ name }) => name !== home.receiver);
  const isTyped =
    first.program.looksFor("missing-return-type") ||
    (owner.is("Module") ? owner.node.body : [owner.node]).some(isAnnotated);
  const fn = {
    name: nameIn(home),
    isAsync,
    decorators: home.isClassMethod ? ["classmethod"] : [],
    parameters: [
      ...(home.receiver ? [home.receiver] : []),
      ...inputs.map((input) => parameterText(input.name, isTyped ? types.ofInput(input) : undefined)),
    ],
    returns: isTyped ? form.returns() : undefined,
    body: form.body,
  };
  const step = indentStep(first.scope.text);
  const callee = `${isAsync ? "await " : ""}${yields ? "yield from " : ""}${home.receiver ? `${home.receiver}.` : ""}${fn.name}`;
  const call = form.replace((lead, indentation) =>
    bracketed(
      lead + callee,
      inputs.map(({ name }) => name),
      "",
      indentation,
      step,
    ),
  );
  const definition = (home.receiver ? definitionAfter : definitionBefore)(home.anchor, (indentation) =>
    functionText(fn, indentation, step),
  );
  // The comments above a module's first selected statement may be selected too.
  const isOverlapping = definition.start > call.start && definition.start < call.end;
  return {
    edits: [isOverlapping ? { ...definition, start: call.start, end: call.start } : definition, call],
    imports: annotator.imports,
  };
}
