/** Django and REST framework, with their stubs or without. */

import { signaturesOf } from "../../evaluator/calls/callables.ts";
import type { CallResult } from "../../evaluator/calls/model.ts";
import { MadeClass } from "../../evaluator/classes/made-classes.ts";
import type { Context } from "../../evaluator/context.ts";
import { isInstanceOf } from "../../evaluator/known-types.ts";
import type { Library, LibraryCall } from "../../evaluator/library.ts";
import type { Access } from "../../evaluator/members/model.ts";
import type { Program } from "../../evaluator/program.ts";
import { classObject, guessed, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { syntaxOf } from "../common/written-names.ts";
import { ANNOTATED } from "./annotations.ts";
import { CALLED_MODULE, passedArgument } from "./callbacks.ts";
import { classMadeBy, managerMadeBy } from "./calls.ts";
import { isDjangos, isModel } from "./classes.ts";
import { checkMentions, checkOptions, fieldNamesIn } from "./field-names.ts";
import { isFieldType } from "./fields.ts";
import { asMeant, correctedMember, isAttached, readInSource, readLastValue } from "./idioms.ts";
import { forwardedMember, forwardedNames, withBoundResult } from "./managers.ts";
import { modelMember, modelMemberNames, readManager, readOnModel } from "./members.ts";
import { mentionsInCall } from "./mentions.ts";
import { NAMED_ROW, querySetAfter, readColumn } from "./rows.ts";
import { isSettingName, misspeltSetting, settingMember, settingNames } from "./settings.ts";
import { SUPPLEMENTS } from "./supplements.ts";
import { isSetOnRequests, readOnUser, viewAttribute, webMember } from "./web.ts";

const SETTINGS = "django.conf.LazySettings";

export const django: Library = {
  packages: ["django", "rest_framework"],
  claims: (_, { file }) => file.origin === "project" && CALLED_MODULE.test(file.name),
  supplements: SUPPLEMENTS,
  callResult,
  typeMadeBy: classMadeBy,
  itemRead: (ctx, receiver, node) => readColumn(ctx, receiver, node) ?? readLastValue(ctx, receiver, node),
  managedMember(program, cls, name) {
    const added = addedTo(cls)?.get(name);
    if (added) return { type: added, accepts: UNKNOWN };
    if (cls.fullName === SETTINGS) return isSettingName(name) ? settingMember(program, name) : undefined;
    return (
      modelMember(program, cls, name) ??
      forwardedMember(program, cls, name) ??
      webMember(program, cls, name) ??
      correctedMember(program, cls, name)
    );
  },
  madeMemberNames: (program, cls) => [
    ...(addedTo(cls)?.keys() ?? []),
    ...(cls.fullName === SETTINGS ? settingNames(program) : []),
    ...modelMemberNames(program, cls),
    ...forwardedNames(program, cls),
  ],
  memberRead,
  mayAddAttribute: ({ program }, receiver, name) => isAttached(program, receiver, name) || undefined,
  listsAttributes: ({ module }) => /^django\.db\.models\.(?:base|manager|query)$/.test(module.name),
  inferredAttribute: (program, cls, _, inferred) => viewAttribute(program, cls, inferred),
  passedArgument,
  checkBody: checkOptions,
  namesIn: fieldNamesIn,
};

/** The attributes that a query gave to a row. */
function addedTo(cls: Definition): ReadonlyMap<string, Type> | undefined {
  return cls instanceof MadeClass && (cls.role === ANNOTATED || cls.role === NAMED_ROW) ? cls.notes : undefined;
}

function memberRead(program: Program, receiver: Type, name: string, access: Access | undefined): Access | undefined {
  if (receiver.kind === "module") return access ? undefined : readInSource(program, receiver.module, name);
  if (isInstanceOf(receiver, SETTINGS)) return access?.member ? undefined : misspeltSetting(program, name);
  return (
    (receiver.kind === "class" ? readManager(program, receiver, name, access) : undefined) ??
    readOnModel(program, receiver, name, access) ??
    (access ? withBoundResult(program, receiver, access) : readOnUser(program, receiver, name)) ??
    (!access && isSetOnRequests(program, receiver, name) ? { type: UNKNOWN } : undefined)
  );
}

function callResult(ctx: Context, call: LibraryCall, result: CallResult): CallResult | undefined {
  const { program, owner } = ctx;
  const { callee, expected } = call;
  const node = syntaxOf(call);
  if (ctx.sink) checkMentions(ctx, mentionsInCall(ctx, node, callee));
  // In `name: str = CharField()`, the annotation is that of the value.
  if (expected && isModel(program, owner) && isFieldType(program, result.type)) return { ...result, type: expected };
  const fn = signaturesOf(callee)[0]?.definition;
  if (!fn || !isDjangos(fn)) return undefined;
  const made = classMadeBy(ctx, node, fn);
  const type = made
    ? classOfMade(made)
    : (managerMadeBy(ctx, node, fn) ??
      querySetAfter(ctx, fn.name, node, result.type) ??
      asMeant(program, fn, result.type, expected));
  return type && { ...result, type };
}

function classOfMade(made: Type): Type {
  if (made.kind !== "any") return classObject(made, "exact");
  return made.guess ? guessed(classOfMade(made.guess)) : made;
}
