/** Which variables a piece of code takes from the body around it, and which it hands back. */
import type * as ast from "../../../syntax/ast.ts";
import { refuse } from "../../actions/action.ts";
import type { Site } from "../../context/site.ts";
import { modulesWith, sitesNamed } from "../../names/occurrences.ts";
import { lookUpName } from "../../names/resolve.ts";
import { changes, localNames, type NameUse, usesIn } from "./name-uses.ts";
import { refuseIfAny, widenedUses } from "./narrowings.ts";
import { bodyOf, isWithin, mayRunAfter, ownerOf } from "./statements.ts";
import { From, type Trace, Tracer } from "./trace.ts";

/** One expression, or a run of statements. */
export interface Piece extends ast.Span {
  readonly first: Site;
  readonly nodes: readonly ast.Node[];
  /** Empty for an expression. */
  readonly statements: readonly ast.Statement[];
}

export interface Variable {
  readonly name: string;
  /** A read whose type is that of the value that crosses. */
  readonly witness: ast.Node | undefined;
}

export interface DataFlow {
  readonly inputs: readonly Variable[];
  readonly outputs: readonly Variable[];
  /** What the piece does with names. */
  readonly uses: readonly NameUse[];
  /** The same for the whole body. */
  readonly everyUse: readonly NameUse[];
  /** Whether the code after it can run. */
  readonly completes: boolean;
}

/** A closure holds the variable itself, and a parameter or result is only a copy of its value. */
function refuseIfShared(name: string, piece: Piece, everyUse: readonly NameUse[]): void {
  const uses = everyUse.filter((use) => use.name === name);
  const isInside = ({ node }: NameUse): boolean => isWithin(node, piece);
  const [closures, writes] = [uses.filter(({ isLater }) => isLater), uses.filter(changes)];
  const isShared = closures.some((closure) =>
    writes.some((write) => {
      if (write.isLater) return !uses.every(isInside);
      if (isInside(closure)) return mayRunAfter(write.node, piece.first, piece.end);
      return (
        isInside(write) && (closure.node.start < piece.start || mayRunAfter(piece.first.node, piece.first, piece.end))
      );
    }),
  );
  if (isShared) refuse(`A function or generator shares "${name}" with this code, and would miss a change to it.`);
}

/** Code that no trace sees may read a module's variable. */
export function isExported({ scope }: Site, name: string): boolean {
  return (
    /^__\w+__$/.test(name) ||
    /\bglobals\(\)/.test(scope.text) ||
    modulesWith(scope, name).some((module) => module !== scope.module) ||
    [...sitesNamed(scope, name)].some((site) => site.is("String"))
  );
}

function refuseUnlessBound(name: string, state: From): void {
  if (state & From.Unbound) refuse(`"${name}" may have no value yet, so it could not be passed.`);
}

function crossingsOf(name: string, piece: Piece, { atEntry, atExit, reads }: Trace, isWanted: boolean) {
  const all = [...reads].sort(([a], [b]) => a.node.start - b.node.start);
  const [inside, outside] = [true, false].map((side) => all.filter(([{ node }]) => isWithin(node, piece) === side));
  const entering = inside?.find(([, from]) => from & From.Entry)?.[0];
  const isOutput =
    isWanted ||
    outside?.some(([, from]) => from & From.Exit) === true ||
    (entering !== undefined && (atEntry & From.Exit) !== 0);
  const isInput = isOutput && atExit & From.Entry ? true : entering !== undefined && atEntry !== From.Unbound;
  if (isInput) refuseUnlessBound(name, atEntry);
  if (isOutput) refuseUnlessBound(name, atExit);
  if (outside?.some(([, from]) => from & From.Inside) || (isInput && atEntry & From.Inside))
    refuse(`Code that runs after an exception reads "${name}", and would miss what was assigned before that.`);
  if (isInput && entering?.isAnnotation) refuse(`"${name}" is a local name for a type, which cannot be passed.`);
  const [next, from = From.Nowhere] = outside?.find(([{ node }]) => node.start >= piece.end) ?? [];
  const isUnmixed = (from & ~(From.Exit | (atExit & From.Entry ? atEntry : 0))) === 0;
  const leaving = isUnmixed ? next?.node : undefined;
  return {
    // A value that only passes through is among those that leave.
    inputs: isInput ? [{ name, witness: entering?.node ?? leaving }] : [],
    outputs: isOutput ? [{ name, witness: leaving }] : [],
  };
}

export function dataFlowOf(piece: Piece): DataFlow {
  const { first, statements } = piece;
  const owner = ownerOf(first);
  const isModule = owner.is("Module");
  const everyUse = usesIn(bodyOf(owner.node)).filter(({ isGlobal }) => isModule || !isGlobal);
  const uses = usesIn(piece.nodes).filter(({ isGlobal }) => isModule || !isGlobal);
  // A function can read a module's variables as they are, unless it assigns them.
  const locals = localNames(isModule ? uses : everyUse, owner.is("FunctionDef") ? owner.node.parameters : []);
  if (isModule && locals.size > 0 && uses.some(({ name }) => name === "globals"))
    refuse('It calls "globals", which would not see the variables that it assigns.');
  const tracer = new Tracer(owner, statements);
  const completes = statements.length === 0 || tracer.completes;

  const widened = widenedUses(first, (use, source) => isWithin(use, piece) !== isWithin(source, piece));
  const isInner = (name: string): boolean => lookUpName(first, name)?.kind === "inner";
  const canCross = ({ node }: Site): boolean =>
    node.kind === "Name" &&
    (isWithin(node, piece) ? locals.has(node.id) || isInner(node.id) : locals.has(node.id) && statements.length > 0);
  // Handing back a name that the piece only tests keeps what the test has shown.
  const proven = widened.filter((use) => canCross(use) && use.node.start >= piece.end && completes);
  refuseIfAny(widened.filter((use) => !(isWithin(use.node, piece) ? canCross(use) : proven.includes(use))));

  const [inputs, outputs]: [Variable[], Variable[]] = [[], []];
  for (const name of new Set(uses.map((use) => use.name))) {
    const own = uses.filter((use) => use.name === name);
    if (isInner(name)) {
      if (own.some(({ isLater }) => isLater)) refuse(`A function or generator in it would miss a change to "${name}".`);
      inputs.push({ name, witness: own[0]?.node });
    } else if (locals.has(name)) {
      if (own.some(({ action }) => action === "delete")) refuse(`It deletes the variable "${name}".`);
      refuseIfShared(name, piece, everyUse);
      const trace = tracer.trace(name);
      if (statements.length === 0) {
        for (const [{ node }, from] of trace.reads) if (isWithin(node, piece)) refuseUnlessBound(name, from);
        inputs.push({ name, witness: own[0]?.node });
        continue;
      }
      if (trace.atEntry === From.Nowhere) refuse("It can never run.");
      const isProven = proven.some(({ node }) => node.kind === "Name" && node.id === name);
      const crossings = crossingsOf(
        name,
        piece,
        trace,
        completes && (isProven || (isModule && isExported(first, name))),
      );
      inputs.push(...crossings.inputs);
      outputs.push(...crossings.outputs);
    }
  }
  return { inputs, outputs, uses, everyUse, completes };
}
