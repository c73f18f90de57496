/** Functions in a class body that are never called on an instance, so that their first parameter is not `self`. */

import { definePairQuery, defineQuery } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import { forEachChild } from "../../syntax/walk.ts";
import type { Definition } from "../../types/definition.ts";
import { classDetailsOf } from "../classes/details.ts";
import { classNodeOf, functionNodeOf } from "../definitions.ts";
import type { Program } from "../program.ts";

/** The names that the body of a class calls or hands on while it runs. */
const namesCalledInBody = defineQuery<Program, Definition, ReadonlySet<string>>(
  { name: "called-in-class-body", seed: new Set() },
  (program, cls) => {
    const names = new Set<string>();
    const add = (node: ast.Node | undefined): unknown => node?.kind === "Name" && names.add(node.id);
    const visit = (node: ast.Node): void => {
      if (node.kind === "Call") add(node.callee);
      // What the body hands on, as a callback or to `staticmethod`, is a plain function too.
      if (node.kind === "Call" && !(node.callee.kind === "Name" && node.callee.id === "property"))
        for (const { value } of node.args) add(value);
      if (node.kind === "Tuple" || node.kind === "List") node.elements.forEach(add);
      if (node.kind !== "FunctionDef" && node.kind !== "ClassDef") forEachChild(node, visit);
      else for (const decorator of node.decorators) add(decorator) || visit(decorator);
    };
    classNodeOf(program, cls)?.body.forEach(visit);
    return names;
  },
);

const isNamedInClass = definePairQuery<Program, Definition, string, boolean>(
  { name: "named-in-class", seed: false },
  (program, cls, name) => {
    const node = cls.isInStub ? undefined : classNodeOf(program, cls);
    const text = node ? program.read(cls.file).text.slice(node.start, node.end) : "";
    return text.includes(`"${name}"`) || text.includes(`'${name}'`);
  },
);

/** Whether the class body or the metaclass takes the function for something else than a method. */
export function isPlainFunction(program: Program, cls: Definition, fn: Definition): boolean {
  const first = functionNodeOf(program, fn).parameters[0]?.name.text;
  if (first === "self" || fn.isInStub || fn.name.startsWith("__")) return false;
  if (namesCalledInBody(program, cls).has(fn.name)) return true;
  const { metaclass, isMetaclass } = classDetailsOf(program, cls);
  // A decorator makes some kind of class method of it.
  if (first === "cls" && !isMetaclass && functionNodeOf(program, fn).decorators.length > 0) return true;
  const makers = metaclass?.kind === "instance" ? classDetailsOf(program, metaclass.cls).mro : [];
  return makers.some((maker) => isNamedInClass(program, maker.cls, fn.name));
}
