/** The methods of a test case that raise unless a condition holds. */

import { positionalArguments } from "../../evaluator/definitions.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Definition } from "../../types/definition.ts";

/**
 * Only those that rule a possibility out. After `assertIsNone(job.result)`, a test runs the job and looks again, and no
 * assignment shows that the attribute has changed.
 */
export function conditionAssertedBy(call: ast.Call, method: Definition): ast.Expression | undefined {
  const [subject, second] = positionalArguments(call.args);
  if (!subject || method.parent?.fullName !== "unittest.case.TestCase") return undefined;
  const { start, end } = call;
  const isInstance: ast.Call = {
    kind: "Call",
    callee: { kind: "Name", id: "isinstance", start, end },
    args: call.args.slice(0, 2),
    start,
    end,
  };
  switch (method.name) {
    case "assertTrue":
      return subject;
    case "assertIsNotNone": {
      const right: ast.Constant = { kind: "Constant", value: "None", start, end };
      return { kind: "Comparison", left: subject, links: [{ operator: "is not", right }], start, end };
    }
    case "assertIsInstance":
      return second && isInstance;
    case "assertNotIsInstance":
      return second && { kind: "Unary", operator: "not", operand: isInstance, start, end };
    default:
      return undefined;
  }
}
