/** The names in `__all__`. */

import { signaturesOf } from "../../evaluator/surface/calls.ts";
import { type Context, report } from "../../evaluator/surface/context.ts";
import { moduleFallbackType } from "../../evaluator/surface/members.ts";
import { exportListOf, importedModule, moduleMember, ownSymbol } from "../../evaluator/surface/names.ts";
import type * as ast from "../../syntax/ast.ts";
import { typeOf } from "../checked.ts";

/** The ways in which a module binds names that no statement of it shows. */
const BINDS_DYNAMICALLY = /\b(?:globals|locals|vars|exec|setattr|_convert_)\(|\bsys\.modules\b|\bglobal_enum\b/;

export function checkExports(ctx: Context): void {
  const { program, owner, unit } = ctx;
  for (const { action, value } of unit.exportEdits) {
    if (action === "set" && value.kind === "String" && value.value.length > 1) {
      report(ctx, "invalid-export", value, '"__all__" must be a list or tuple of names, but is one string');
      continue;
    }
    for (const entry of action === "remove" ? [] : entriesIn(value)) {
      if (entry.kind !== "String") {
        const type = typeOf(ctx, entry);
        if (type.kind === "class" || signaturesOf(type).length > 0)
          report(ctx, "invalid-export", entry, '"__all__" takes the name of this, in quotes');
      } else if (isMissing(ctx, entry.value) && !BINDS_DYNAMICALLY.test(program.read(owner.file).text)) {
        const message = `"__all__" lists "${entry.value}", which the module does not define`;
        report(ctx, "invalid-export", entry, message, { unknownName: entry.value });
      }
    }
  }
}

function entriesIn(node: ast.Expression): readonly ast.Expression[] {
  if (node.kind === "Binary") return [...entriesIn(node.left), ...entriesIn(node.right)];
  return node.kind === "List" || node.kind === "Tuple" ? node.elements : [node];
}

function isMissing({ program, owner, unit }: Context, name: string): boolean {
  // A name that another version or platform defines is listed for that one.
  if (unit.scope.symbols.has(name) || ownSymbol(program, owner, name) || moduleMember(program, owner, name))
    return false;
  if (moduleFallbackType(program, owner, name) || exportListOf(program, owner)?.has(name) === false) return false;
  return unit.wildcardImports.every(({ level, path }) => {
    const source = importedModule(program, owner, level, path);
    return source && exportListOf(program, source) !== undefined;
  });
}
