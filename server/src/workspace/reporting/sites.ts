/** The syntax and the types at a place of a checked file, for the few findings and comments that turn on them. */
import type { Program } from "../../evaluator/surface/context.ts";
import { definitionOfStatement, unitOf } from "../../evaluator/surface/names.ts";
import type { ModuleFile } from "../../modules/module-file.ts";
import { checkBody } from "../../rules/bodies.ts";
import type * as ast from "../../syntax/ast.ts";
import { pathTo } from "../../syntax/walk.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";

export interface Recorded {
  readonly type: Type;
  readonly expected: Type | undefined;
}

/** The nodes that hold all of a span, innermost first. */
export function nodesAround(module: ast.Module, { start, end }: ast.Span): ast.Node[] {
  return pathTo(module, start)
    .filter((node) => node.kind === "Module" || (node.start <= start && end <= node.end))
    .reverse();
}

export function isInBody(node: ast.FunctionDef | ast.ClassDef, at: ast.Span): boolean {
  const first = node.kind === "FunctionDef" ? node.body.statements[0] : node.body[0];
  return first !== undefined && first.start <= at.start;
}

export class FileSites {
  private readonly recorded = new Map<Definition, Map<ast.Node, Recorded>>();

  constructor(
    readonly program: Program,
    private readonly file: ModuleFile,
    readonly module: ast.Module,
  ) {}

  /** The module, class or function whose body holds a place. */
  ownerAt(at: ast.Span): Definition {
    const { program } = this;
    return nodesAround(this.module, at).reduceRight((owner, node) => {
      if ((node.kind !== "FunctionDef" && node.kind !== "ClassDef") || !isInBody(node, at)) return owner;
      return definitionOfStatement(owner, unitOf(program, owner), node) ?? owner;
    }, program.moduleOf(this.file));
  }

  /** This checks the node's body once more. */
  at(node: ast.Node): Recorded | undefined {
    const owner = this.ownerAt(node);
    const types = this.recorded.get(owner) ?? this.record(owner);
    this.recorded.set(owner, types);
    return types.get(node);
  }

  private record(owner: Definition): Map<ast.Node, Recorded> {
    const types = new Map<ast.Node, Recorded>();
    const recordType = (node: ast.Node, type: Type, expected: Type | undefined): void =>
      void types.set(node, { type, expected });
    try {
      checkBody(this.program, owner, { report() {}, unreachable() {}, recordType });
    } catch {
      // The first check has reported the fault.
    }
    return types;
  }
}
