/** Code without annotations promises nothing. */

import { defineQuery } from "../../queries/query.ts";
import type { Definition } from "../../types/definition.ts";
import { childrenOf, functionNodeOf, unitOf } from "../definitions.ts";
import type { Program } from "../program.ts";

/** Whether a body is that of a function without annotations, or of a module or a class in a file of only such functions. */
export const isUnannotated: (program: Program, owner: Definition) => boolean = defineQuery<
  Program,
  Definition,
  boolean
>({ name: "unannotated", seed: false }, (program, owner) => {
  if (owner.isInStub) return false;
  if (owner.kind === "module") return annotationsIn(program, owner) === "none";
  if (owner.kind !== "function") return owner.kind === "class" && isUnannotated(program, owner.parent as Definition);
  const { parameters, returns } = functionNodeOf(program, owner);
  return returns === undefined && parameters.every(({ annotation }) => !annotation);
});

/** A body with no function in it may have no annotation just for lack of a place to put one. */
function annotationsIn(program: Program, owner: Definition): "some" | "none" | "no place" {
  const declarations = [...unitOf(program, owner).scope.symbols.values()].flat();
  const functions = childrenOf(program, owner, "function");
  if (declarations.some(({ annotation }) => annotation) || !functions.every((fn) => isUnannotated(program, fn)))
    return "some";
  const inner = childrenOf(program, owner, "class").map((cls) => annotationsIn(program, cls));
  if (inner.includes("some")) return "some";
  return functions.length > 0 || inner.includes("none") ? "none" : "no place";
}

/** Whether a class annotates nothing, and so does not claim to list its attributes. */
export const isUnannotatedClass = defineQuery<Program, Definition, boolean>(
  { name: "unannotated-class", seed: false },
  (program, cls) => {
    if (cls.kind !== "class" || cls.isInStub) return false;
    const annotations = annotationsIn(program, cls);
    return annotations === "no place" ? isUnannotated(program, cls) : annotations === "none";
  },
);
