/** The annotations of an extracted function, chosen so that a checker knows on both sides what it knew before. */
import { evaluateType } from "../../../evaluator/surface/annotations.ts";
import { infer } from "../../../evaluator/surface/expressions.ts";
import { flowType } from "../../../evaluator/surface/flow.ts";
import { isAssignable } from "../../../evaluator/surface/relations.ts";
import type * as ast from "../../../syntax/ast.ts";
import { tuple, UNKNOWN } from "../../../types/constructors.ts";
import { isSameType } from "../../../types/equality.ts";
import { Contains, type Type } from "../../../types/type.ts";
import { union } from "../../../types/union.ts";
import { widenFreshLiterals } from "../../../types/widening.ts";
import type { Site } from "../../context/site.ts";
import { textOf } from "../../text-edit.ts";
import type { DataFlow, Piece, Variable } from "../analysis/data-flow.ts";
import { siteOfNode } from "../analysis/narrowings.ts";
import { isWithin } from "../analysis/statements.ts";
import type { Annotator } from "./annotator.ts";

export class CrossingTypes {
  constructor(
    private readonly piece: Piece,
    private readonly annotator: Annotator,
  ) {}

  ofInput({ name, witness }: Variable): string | undefined {
    const { ctx, program } = this.piece.first;
    const type = this.typeOf(witness);
    const written = this.declarations(name).filter(({ target }) => isWithin(target, this.piece));
    if (written.some(({ annotation }) => annotation)) return undefined;
    const declared = this.annotationOf(name);
    if (declared && (!type || isSameType(evaluateType(declared.ctx, declared.node), type))) {
      const copied = this.annotator.copy(declared);
      if (copied) return copied;
    }
    const holdsAll =
      type && written.every((each) => isAssignable(program, flowType(ctx, each), widenFreshLiterals(type)));
    return holdsAll ? this.annotator.spell(type) : undefined;
  }

  ofOutputs({ inputs, outputs }: DataFlow): string | undefined {
    const types = outputs.flatMap(({ name, witness }) => this.typeOf(witness) ?? this.soleTypeOf(name, inputs) ?? []);
    const [only] = types;
    if (outputs.length === 0) return "None";
    if (types.length < outputs.length) return undefined;
    return this.ofResult(only && types.length === 1 ? only : tuple(types.map(widenFreshLiterals)));
  }

  /** A type variable that no parameter spells could not be solved, and inference keeps more of a partly known type. */
  ofResult(type: Type): string | undefined {
    return type.contains & (Contains.Variable | Contains.Unknown) ? undefined : this.annotator.spell(type);
  }

  /** The annotation of a variable, if it stands on that side. It is a local variable's, so it is never evaluated. */
  declared(name: string, side: "inside" | "outside"): string | undefined {
    const site = this.annotationOf(name);
    const text = site && textOf(site.scope.text, site.node);
    const isThere = site && isWithin(site.node, this.piece) === (side === "inside");
    return isThere && !/\b(?:Final|TypeAlias)\b|[\r\n]/.test(text ?? "") ? text : undefined;
  }

  /** The type of every value that a variable has in the piece. Of a union, a test may have left less. */
  private soleTypeOf(name: string, inputs: readonly Variable[]): Type | undefined {
    const written = this.declarations(name).filter(({ target }) => isWithin(target, this.piece));
    const types = [
      ...inputs.flatMap((input) => (input.name === name ? (this.typeOf(input.witness) ?? UNKNOWN) : [])),
      ...written.map((each) => flowType(this.piece.first.ctx, each)),
    ];
    const type = union(types.map(widenFreshLiterals));
    return type.kind === "union" || type.kind === "never" ? undefined : type;
  }

  private declarations(name: string) {
    return this.piece.first.ctx.unit.scope.symbols.get(name) ?? [];
  }

  private annotationOf(name: string): Site<ast.Expression> | undefined {
    const found = this.declarations(name).find(({ annotation }) => annotation);
    const isStarred = found?.source.kind === "parameter" && found.source.node.category.endsWith("star");
    const node = isStarred ? undefined : found?.annotation;
    const site = node && siteOfNode(this.piece.first.scope, node);
    return site?.node === node ? (site as Site<ast.Expression> | undefined) : undefined;
  }

  private typeOf(witness: ast.Node | undefined): Type | undefined {
    return witness?.kind === "Name" ? infer(siteOfNode(this.piece.first.scope, witness).ctx, witness) : undefined;
  }
}
