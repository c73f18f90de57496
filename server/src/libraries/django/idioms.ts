/** Everyday Django code that its stubs would reject. */

import { positional } from "../../evaluator/calls/arguments.ts";
import { callSpecial } from "../../evaluator/calls/call.ts";
import { derivesFrom, nominalOf } from "../../evaluator/classes/hierarchy.ts";
import { type Context, contextFor, silent } from "../../evaluator/context.ts";
import { infer } from "../../evaluator/expressions/infer.ts";
import { isInstanceOf, known } from "../../evaluator/known-types.ts";
import { findInherited } from "../../evaluator/members/lookup.ts";
import type { Access, Managed } from "../../evaluator/members/model.ts";
import { moduleMember } from "../../evaluator/names/imports.ts";
import { definitionOf } from "../../evaluator/names/meaning.ts";
import { typeOfDefinition } from "../../evaluator/names/symbol-types.ts";
import type { Program } from "../../evaluator/program.ts";
import { isGivenFromOutside } from "../../evaluator/provenance/mentions.ts";
import { isAssignable } from "../../evaluator/relations/assignable.ts";
import type * as ast from "../../syntax/ast.ts";
import { ANY, callable, gradualParameters, guessed, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { filterUnion, mapUnion, someMember } from "../../types/union.ts";
import { instanceNamed, lineageOf, valueAssignedTo } from "../common/definitions.ts";
import { slipFor } from "../common/written-names.ts";
import { BASE_USER, FIELD, isModel, MODEL } from "./classes.ts";
import { fieldsOf, ownFieldsOf } from "./fields.ts";
import { userType } from "./values.ts";
import { isSetOnRequests } from "./web.ts";

const LAZY_TEXT = "django.utils.functional._StrPromise";

/** The result of one of Django's functions, where the stubs give a class that code cannot use as it is. */
export function asMeant(program: Program, fn: Definition, result: Type, expected: Type | undefined): Type | undefined {
  // These stand for some one model or field, which the caller knows.
  const isSomeModel = someMember(result, (each) => each.kind === "class" && isInstanceOf(each.instance, MODEL));
  if (isSomeModel || fn.fullName === "django.db.models.options.Options.get_field") return guessed(result);
  const meant = mapUnion(result, (each) => {
    if (isInstanceOf(each, LAZY_TEXT)) return known(program, "str");
    return isInstanceOf(each, BASE_USER) && fn.parent?.kind === "module" ? userType(program) : each;
  });
  return meant !== result && (!expected || isAssignable(program, meant, expected)) ? meant : undefined;
}

const RESPONSE_EXTRAS = ["url", "data", "context_data", "streaming_content", "template_name", "rendered_content"];

/** By class, the attributes that the stubs leave out, or give a type that their everyday uses do not fit. */
const OPEN_ATTRIBUTES: ReadonlyMap<string, readonly string[]> = new Map([
  [MODEL, ["_prefetched_objects_cache"]],
  ["django.forms.formsets.BaseFormSet", ["deletion_widget", "ordering_widget"]],
  ["django.views.generic.detail.SingleObjectMixin", ["model"]],
  ["django.views.generic.edit.FormMixin", ["form_class"]],
  ["django.views.generic.edit.BaseCreateView", ["object"]],
  ["django.test.client._MonkeyPatchedWSGIResponse", RESPONSE_EXTRAS],
  ["django.test.client._MonkeyPatchedASGIResponse", RESPONSE_EXTRAS],
  ["rest_framework.request.Request", ["data"]],
]);

export function correctedMember(program: Program, cls: Definition, name: string): Managed | undefined {
  if (!cls.isInStub) return isRemovedFromClass(program, cls, name) ? { type: UNKNOWN } : undefined;
  if (OPEN_ATTRIBUTES.get(cls.fullName)?.includes(name)) return { type: ANY };
  const method = (returns: Type): Managed => ({
    type: callable(gradualParameters(), returns, { name, binding: "bound" }),
  });
  switch (`${cls.fullName}.${name}`) {
    case "django.forms.forms.BaseForm.fields":
      return { type: known(program, "dict", known(program, "str"), ANY) };
    case "django.forms.forms.BaseForm.clean":
      return method(ANY);
    // An override names its own form, though its class rarely says which in its bases.
    case "django.views.generic.edit.FormMixin.form_valid":
    case "django.views.generic.edit.FormMixin.form_invalid":
    case "django.views.generic.edit.ModelFormMixin.form_valid":
      return method(instanceNamed(program, "django.http.HttpResponse"));
    default:
      return undefined;
  }
}

/** By the base of a class, that of the fields which its metaclass takes out of its body. */
const DECLARED_FIELDS = [
  ["rest_framework.serializers.BaseSerializer", "rest_framework.fields.Field"],
  ["django.forms.forms.BaseForm", "django.forms.fields.Field"],
] as const;

/** Whether an assignment overrides nothing: a serializer's field called `label`, or `username = None` in a model. */
function isRemovedFromClass(program: Program, cls: Definition, name: string): boolean {
  const value = cls.kind === "class" ? valueAssignedTo(program, cls, name) : undefined;
  if (value?.kind === "Constant" && value.value === "None")
    return lineageOf(program, cls).some((base) => isModel(program, base) && ownFieldsOf(program, base).has(name));
  const [, field] = (value?.kind === "Call" && DECLARED_FIELDS.find(([base]) => derivesFrom(program, cls, base))) || [];
  const maker = field && value?.kind === "Call" && definitionOf(contextFor(program, cls), value.callee);
  return Boolean(
    maker && maker.kind === "class" && derivesFrom(program, maker, field) && findInherited(program, cls, name),
  );
}

/** `request.FILES["name"]` is an empty list only for a key that was set to one. */
export function readLastValue(ctx: Context, receiver: Type, { index }: ast.Subscript): Type | undefined {
  const { program } = ctx;
  if (receiver.kind !== "instance" || !derivesFrom(program, receiver.cls, "django.utils.datastructures.MultiValueDict"))
    return undefined;
  const result = callSpecial(program, receiver, "__getitem__", [positional(infer(silent(ctx), index))]);
  if (result?.problems.length !== 0 || result.type.kind !== "union") return undefined;
  return filterUnion(result.type, (each) => !isInstanceOf(each, "builtins.list"));
}

/** Whether the project hangs an attribute of its own on requests, fields or rows. A near miss of a field is a typo. */
export function isAttached(program: Program, receiver: Type, name: string): boolean {
  const cls = receiver.kind === "class" ? undefined : nominalOf(program, receiver)?.cls;
  if (!cls) return false;
  if (isSetOnRequests(program, receiver, name)) return true;
  const takesIt = isModel(program, cls)
    ? slipFor(name, fieldsOf(program, cls).keys()) === undefined
    : derivesFrom(program, cls, FIELD);
  return takesIt && isGivenFromOutside(program, receiver, name);
}

/** What a module imports and its stub does not, such as `timezone.timedelta`. */
export function readInSource(program: Program, { file }: Definition, name: string): Access | undefined {
  const source = program.resolverFor(file).sourceOf(file);
  const symbol = source && moduleMember(program, program.moduleOf(source), name);
  return symbol && { type: guessed(typeOfDefinition(program, symbol)) };
}
