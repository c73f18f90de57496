/** The edits that write an inlay hint into the code. There are none where that could change what the code does. */
import type * as ast from "../../syntax/ast.ts";
import type { FunctionType, Type } from "../../types/type.ts";
import { editsOf, planAnnotations, type Subject } from "../annotate/annotate.ts";
import type { NeededImport } from "../annotate/change.ts";
import { readerOfVariables } from "../annotate/readers.ts";
import { sitesIn } from "../annotate/site.ts";
import { spellAnnotation } from "../annotate/spelling.ts";
import { parameterFor } from "../context/calls.ts";
import type { Site } from "../context/site.ts";
import { insertion, type TextEdit } from "../text-edit.ts";

function subjectOf({ program, scope: { file } }: Site): Subject {
  return { program, file: file.module, parsed: file.parsed };
}

/** In a class body an annotation can make a field, so only other variables get one. */
export function variableEdits(target: Site<ast.Name | ast.Attribute>, type: Type): TextEdit[] {
  const { node, parent, ctx, program, scope } = target;
  const isLone = parent?.is("Assign") && parent.node.targets.length === 1 && parent.node.start === node.start;
  if (!isLone || ctx.owner.kind === "class" || (node.kind === "Name" && ctx.unit.outerNames.has(node.id))) return [];
  const site = sitesIn(program, scope.module, scope.file.parsed, node).find(
    ({ statement }) => statement === parent.node,
  );
  const imports: NeededImport[] = [];
  const annotation = site && !readerOfVariables(site.ctx, {}) && spellAnnotation(site, type, new Map(), imports);
  if (!annotation) return [];
  const edits = [insertion(node.end, `: ${annotation}`)];
  return editsOf(subjectOf(target), [{ edits, imports }]);
}

export function returnEdits(site: Site<ast.FunctionDef>): TextEdit[] {
  const subject = subjectOf(site);
  const { changes } = planAnnotations(subject, { returns: true }, site.node.name);
  return editsOf(
    subject,
    changes.filter(({ source }) => source === "inferred-return"),
  );
}

/** No positional argument may follow a keyword, so the later ones get their names too. */
export function keywordEdits({ args }: ast.Call, signature: FunctionType, first: number): TextEdit[] {
  const edits: TextEdit[] = [];
  for (const [index, { name, star, start, value }] of args.entries()) {
    if (index < first || name || star === "**") continue;
    const parameter = signature.parameters[parameterFor(signature, args, index)];
    const needsBrackets = value.kind === "Walrus" || (value.kind === "Comprehension" && value.form === "generator");
    if (star === "*" || parameter?.kind !== "standard" || needsBrackets) return [];
    edits.push(insertion(start, `${parameter.name}=`));
  }
  return edits;
}
