/** Spells types and classes for new code, and gathers the imports that they need. */
import type * as ast from "../../../syntax/ast.ts";
import type { Definition } from "../../../types/definition.ts";
import { freeVariables } from "../../../types/transform.ts";
import type { Type } from "../../../types/type.ts";
import { someMember } from "../../../types/union.ts";
import type { NeededImport } from "../../annotate/change.ts";
import { annotationFor } from "../../annotate/quoting.ts";
import { type Names, type Reference, referenceTo } from "../../annotate/references.ts";
import { type Site as AnnotationSite, sitesIn } from "../../annotate/site.ts";
import { spellAnnotation } from "../../annotate/spelling.ts";
import type { FileScope, Site } from "../../context/site.ts";
import { lookUpName } from "../../names/resolve.ts";
import { usesIn } from "../analysis/name-uses.ts";

export class Annotator {
  readonly imports: NeededImport[] = [];
  private readonly names: Names = new Map();
  private readonly place: AnnotationSite;

  /** For code that will stand next to a statement, or at the end of a module. */
  constructor(
    private readonly beside: Site,
    purpose: "signature" | "variable",
  ) {
    this.place = { ...placeBeside(beside.scope, beside.node), isForSignature: purpose === "signature" };
  }

  /** `undefined` if the type says nothing, or cannot be said here without losing something. */
  spell(type: Type | undefined): string | undefined {
    if (!type) return undefined;
    let owner: Definition | undefined = this.place.ctx.owner;
    while (owner && owner.kind !== "class") owner = owner.parent;
    const hasStraySelf = !owner && freeVariables([type]).some(({ flavor }) => flavor === "self");
    const losesKeywords = someMember(type, (member) => member.kind === "function" && member.binding !== "callable");
    return hasStraySelf || losesKeywords ? undefined : spellAnnotation(this.place, type, this.names, this.imports);
  }

  /** An annotation of the same file in its author's words, if those mean the same here. */
  copy(annotation: Site<ast.Expression>): string | undefined {
    const isSame = usesIn([annotation.node]).every(
      ({ name }) => lookUpName(annotation, name) === lookUpName(this.beside, name),
    );
    return isSame ? annotationFor(this.place, annotation.node) : undefined;
  }

  reference(definition: Definition): Reference | undefined {
    return referenceTo(this.place, definition, this.names);
  }
}

function placeBeside(scope: FileScope, node: ast.Node): AnnotationSite {
  const { program, module, file } = scope;
  const found = sitesIn(program, module, file.parsed, node).find(({ statement }) => statement === node);
  if (found) return { ...found, ctx: { ...found.ctx, header: undefined } };
  const block = file.parsed.module.body;
  return {
    parsed: file.parsed,
    ctx: { ...scope.contextOf(module), isDeferred: true },
    statement: { kind: "Pass", start: node.end, end: node.end },
    steps: [{ owner: module, block, index: block.length }],
  };
}
