/** Mocks that stand in for a class, and functions that a mock may have replaced. */

import type { CallResult } from "../../evaluator/calls/model.ts";
import { classBehind } from "../../evaluator/classes/hierarchy.ts";
import { madeClassOf, madeInstance } from "../../evaluator/classes/made-classes.ts";
import type { Context } from "../../evaluator/context.ts";
import { calleeName } from "../../evaluator/expressions/special-calls.ts";
import { known, knownClass } from "../../evaluator/known-types.ts";
import type { LibraryCall } from "../../evaluator/library.ts";
import { accessMember } from "../../evaluator/members/access.ts";
import { findMember } from "../../evaluator/members/lookup.ts";
import type { Access } from "../../evaluator/members/model.ts";
import type { Program } from "../../evaluator/program.ts";
import { UNKNOWN } from "../../types/constructors.ts";
import { printType } from "../../types/print.ts";
import type { Type } from "../../types/type.ts";
import { defineProjectSearch, matchesText } from "../common/definitions.ts";
import { syntaxOf } from "../common/written-names.ts";

export const USES_MOCKS = /\bmock(?:er)?\b/;

const WITH_SPEC = "mock-with-spec";
const SPEC = "spec";

function isMockAttribute(program: Program, name: string): boolean {
  const owner = findMember(program, knownClass(program, "unittest.mock.AsyncMock"), name)?.owner;
  return owner?.module.name === "unittest.mock" && !name.startsWith("_");
}

/** A patch takes effect elsewhere and leaves no trace in a type, so in a test any function may be a mock. */
export function mayBeMocked({ program, owner }: Context, receiver: Type, name: string): boolean {
  const isCallable = receiver.kind === "function" || receiver.kind === "overloaded" || receiver.kind === "class";
  return isCallable && isMockAttribute(program, name) && matchesText(program, owner.module, USES_MOCKS);
}

/** `Mock(spec=Mailer)` and `create_autospec(Mailer)` have only the attributes of that class. */
export function mockWithSpec({ program }: Context, call: LibraryCall, result: CallResult): CallResult | undefined {
  const isAutospec = calleeName(call.callee) === "unittest.mock.create_autospec";
  const isMock = call.callee.kind === "class" && /^unittest\.mock\.\w*Mock$/.test(calleeName(call.callee) ?? "");
  const spec = call.args.find(
    ({ form, name }) => form === "positional" || name === "spec" || name === "spec_set",
  )?.type;
  const cls =
    (isAutospec || isMock) && spec?.kind === "class" && spec.form !== "declared"
      ? classBehind(program, spec)
      : undefined;
  const base = isAutospec ? known(program, "unittest.mock.MagicMock") : result.type;
  // Other keywords set attributes.
  const isPlain = syntaxOf(call).args.every(
    ({ name, star }) => star === "" && (!name || /^(?:spec|spec_set|instance|name)$/.test(name.text)),
  );
  if (!cls || !isPlain || base.kind !== "instance") return undefined;
  const name = `${base.cls.name}[${printType(cls)}]`;
  return {
    ...result,
    type: madeInstance({ home: base.cls, name, bases: [base], role: WITH_SPEC, notes: new Map([[SPEC, cls]]) }),
  };
}

const isAssignedSomewhere = defineProjectSearch(
  "mock-attribute-set",
  (name) => new RegExp(`\\.${name}\\s*=(?!=)|(?:configure_mock|attach_mock|setattr)\\([^)]*\\b${name}\\b`),
);

export function readOnMock(
  program: Program,
  receiver: Type,
  name: string,
  access: Access | undefined,
): Access | undefined {
  const spec = madeClassOf(receiver, WITH_SPEC)?.notes.get(SPEC);
  if (
    !spec ||
    access?.member ||
    name.startsWith("_") ||
    accessMember(program, spec, name) ||
    isAssignedSomewhere(program, name)
  )
    return undefined;
  const message = `The mock's spec "${printType(spec)}" has no attribute "${name}"`;
  return { type: UNKNOWN, fault: { rule: "unknown-attribute", message } };
}
