/** An assignment under an ignore comment is one that its author knows to break the target's type. It widens nothing. */

import type { Declaration } from "../../binder/model.ts";
import { defineQuery } from "../../queries/query.ts";
import type { Definition } from "../../types/definition.ts";
import { unitOf } from "../definitions.ts";
import type { Program } from "../program.ts";

/** From the end of a value. A comment that names only other faults says nothing of the assignment. */
const IGNORE =
  /[ \t]*#[ \t]*(?:type|pyright|taipan):[ \t]*ignore(?![\w-])(?![ \t]*\[(?![^\]]*(?:assign|Assign|AttributeAccess)))/y;

/** In the rest of a line. Checkers have no common name for the fault of an unpacking, or of a class that takes a name. */
const ANY_IGNORE = /[^#\r\n]*#[ \t]*(?:type|pyright|taipan):[ \t]*ignore(?![\w-])/y;

function keyOf({ target, name, ordinal }: Declaration): string {
  return `${target.kind} ${name} ${ordinal}`;
}

const silencedIn = defineQuery<Program, Definition, ReadonlySet<string>>(
  { name: "silenced-assignments", seed: new Set() },
  (program, owner) => {
    const { text } = program.read(owner.file);
    const silenced = new Set<string>();
    const { declarations, scope } = unitOf(program, owner);
    const lineEnd = text.indexOf("\n", scope.node.end);
    if (!text.slice(scope.node.start, lineEnd < 0 ? undefined : lineEnd).includes("ignore")) return silenced;
    for (const declaration of declarations.values()) {
      const { source, annotation, target } = declaration;
      const whole = source.kind === "unpacked" ? source.whole : source;
      const isValue = whole.kind === "value";
      if (annotation || !(isValue || source.kind === "class")) continue;
      const pattern = source.kind === "value" ? IGNORE : ANY_IGNORE;
      pattern.lastIndex = isValue ? whole.value.end : target.end;
      if (pattern.test(text)) silenced.add(keyOf(declaration));
    }
    return silenced;
  },
);

export function isSilenced(program: Program, owner: Definition, declaration: Declaration): boolean {
  return !owner.isInStub && silencedIn(program, owner).has(keyOf(declaration));
}
