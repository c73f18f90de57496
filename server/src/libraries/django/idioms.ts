/** Everyday Django code that its stubs would reject. */

import { derivesFrom, nominalOf } from "../../evaluator/classes/hierarchy.ts";
import { isInstanceOf, known } from "../../evaluator/known-types.ts";
import type { Program } from "../../evaluator/program.ts";
import { isGivenFromOutside } from "../../evaluator/provenance/mentions.ts";
import { isAssignable } from "../../evaluator/relations/assignable.ts";
import { guessed } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { mapUnion, someMember } from "../../types/union.ts";
import { slipFor } from "../common/written-names.ts";
import { FIELD, isModel, MODEL, REQUEST } from "./classes.ts";
import { fieldsOf } from "./fields.ts";

const LAZY_TEXT = "django.utils.functional._StrPromise";

/** The result of one of Django's functions, where the stubs give a class that code cannot use as it is. */
export function asMeant(program: Program, fn: Definition, result: Type, expected: Type | undefined): Type | undefined {
  // These stand for some one model or field, which the caller knows.
  const isSomeModel = someMember(result, (each) => each.kind === "class" && isInstanceOf(each.instance, MODEL));
  if (isSomeModel || fn.fullName === "django.db.models.options.Options.get_field") return guessed(result);
  if (!someMember(result, (each) => isInstanceOf(each, LAZY_TEXT))) return undefined;
  const text = mapUnion(result, (each) => (isInstanceOf(each, LAZY_TEXT) ? known(program, "str") : each));
  return !expected || isAssignable(program, text, expected) ? text : undefined;
}

/** Whether the project hangs an attribute of its own on requests, fields or rows. A near miss of a field is a typo. */
export function isAttached(program: Program, receiver: Type, name: string): boolean {
  const cls = receiver.kind === "class" ? undefined : nominalOf(program, receiver)?.cls;
  if (!cls) return false;
  const takesIt = isModel(program, cls)
    ? slipFor(name, fieldsOf(program, cls).keys()) === undefined
    : [REQUEST, FIELD].some((base) => derivesFrom(program, cls, base));
  return takesIt && isGivenFromOutside(program, receiver, name);
}
