import type { CodeEvaluator } from "../code-evaluator.ts";
import { inferDeclaration } from "../flow/declaration-types.ts";
import { flowType } from "../flow/flow-types.ts";
import { inferResult } from "../flow/results.ts";
import { evaluateCall } from "./calls.ts";
import { weighDecorator } from "./failed-calls.ts";
import { infer } from "./infer.ts";
import { checkNameIsBound } from "./names.ts";

export const codeEvaluator: CodeEvaluator = {
  infer,
  evaluateCall,
  weighDecorator,
  checkNameIsBound,
  inferDeclaration,
  flowType,
  inferResult,
};
