import { signaturesOf } from "../../evaluator/calls/callables.ts";
import { infer } from "../../evaluator/expressions/infer.ts";
import type { Library } from "../../evaluator/library.ts";
import type { Type } from "../../types/type.ts";
import { matchesText } from "../common/definitions.ts";
import { syntaxOf } from "../common/written-names.ts";
import { conditionAssertedBy } from "./assertions.ts";
import { mayBeMocked, mockWithSpec, readOnMock, USES_MOCKS } from "./mocks.ts";
import { checkPatch, namesInPatch } from "./patch.ts";

const PATCHERS = /^(?:unittest\.mock|mock\.mock|pytest_mock\.plugin)$/;

export const unittest: Library = {
  packages: ["unittest", "mock", "pytest_mock"],
  claims: (program, module) => module.file.origin === "project" && matchesText(program, module, USES_MOCKS),
  assertion: conditionAssertedBy,
  mayAddAttribute: (ctx, receiver, name) => mayBeMocked(ctx, receiver, name) || undefined,
  memberRead: readOnMock,
  callResult(ctx, call, result) {
    if (ctx.sink && isPatcher(call.callee)) checkPatch(ctx, syntaxOf(call));
    return mockWithSpec(ctx, call, result);
  },
  namesIn: (ctx, node) =>
    node.kind === "Call" && isPatcher(infer(ctx, node.callee)) ? namesInPatch(ctx, node) : undefined,
};

function isPatcher(callee: Type): boolean {
  const definition = callee.kind === "instance" ? callee.cls : signaturesOf(callee)[0]?.definition;
  return PATCHERS.test(definition?.module.name ?? "");
}
