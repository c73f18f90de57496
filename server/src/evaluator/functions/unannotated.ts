/** Code without annotations promises nothing. */

import { defineQuery } from "../../queries/query.ts";
import type { Definition } from "../../types/definition.ts";
import { childrenOf, functionNodeOf, unitOf } from "../definitions.ts";
import type { Program } from "../program.ts";

/** Whether it is a function with no annotation and no type comment. */
export const isUnannotated = defineQuery<Program, Definition, boolean>(
  { name: "unannotated", seed: false },
  (program, fn) => {
    if (fn.kind !== "function" || fn.isInStub) return false;
    const { parameters, returns } = functionNodeOf(program, fn);
    return returns === undefined && parameters.every(({ annotation }) => !annotation);
  },
);

/** Whether a class has methods, and annotates neither them nor a variable. It then does not list its attributes. */
export const isUnannotatedClass = defineQuery<Program, Definition, boolean>(
  { name: "unannotated-class", seed: false },
  (program, cls) => {
    if (cls.kind !== "class" || cls.isInStub) return false;
    const methods = childrenOf(program, cls, "function");
    const declarations = [...unitOf(program, cls).scope.symbols.values()].flat();
    return (
      methods.length > 0 &&
      methods.every((method) => isUnannotated(program, method)) &&
      declarations.every(({ annotation }) => !annotation)
    );
  },
);
