/** The classes that `isinstance`, `issubclass` or a class pattern tests for. */

import { anyArgument, homogeneousTuple, instance, UNKNOWN } from "../../types/constructors.ts";
import { itemOf } from "../../types/tuples.ts";
import type { ClassObject, Type } from "../../types/type.ts";
import { membersOf } from "../../types/union.ts";
import { unfold } from "../annotations/aliases.ts";
import { tupleOf } from "../classes/hierarchy.ts";
import { typeParametersOf } from "../classes/type-parameters.ts";
import type { Program } from "../program.ts";

export interface ClassTest {
  /** The type of the class's instances, with Unknown for its type arguments. */
  readonly type: Type;
  /** False for a `type[C]`, which may be a subclass: failing the test then rules nothing out. */
  readonly isExact: boolean;
}

/** The classes in the second argument of `isinstance`. */
export function classesIn(program: Program, value: Type): ClassTest[] | undefined {
  const tests: ClassTest[] = [];
  return collectTests(program, value, true, tests) ? tests : undefined;
}

/** Adds the classes in `value` to `tests`. False if some part of it can be no class. */
function collectTests(program: Program, value: Type, isPresent: boolean, tests: ClassTest[]): boolean {
  const parts = membersOf(unfold(program, value));
  const isSure = isPresent && parts.length === 1;
  for (const part of parts) {
    const shape =
      part.kind === "instance" || part.kind === "tuple" || part.kind === "variable"
        ? tupleOf(program, part)
        : undefined;
    if (shape) {
      for (const element of shape.elements)
        if (!collectTests(program, itemOf(element), isSure && element.kind !== "repeated", tests)) return false;
    } else if (part.kind === "class") {
      tests.push(testForClass(program, part, isSure));
    } else if (part.kind === "form") {
      for (const member of membersOf(unfold(program, part.denoted)))
        tests.push({ type: erased(program, member), isExact: isSure });
    } else if (part.kind === "any" || part.kind === "instance") {
      tests.push({ type: UNKNOWN, isExact: false });
    } else return false;
  }
  return true;
}

function testForClass(program: Program, { form, instance: type }: ClassObject, isSure: boolean): ClassTest {
  return form === "declared" ? { type, isExact: false } : { type: erased(program, type), isExact: isSure };
}

/** A test at run time cannot see type arguments. */
export function erased(program: Program, type: Type): Type {
  if (type.kind === "tuple") return homogeneousTuple(UNKNOWN);
  if (type.kind !== "instance") return type;
  const args = typeParametersOf(program, type.cls).map((variable) => anyArgument(variable));
  return instance(type.cls, args);
}
