/** numpy, pandas, scipy and matplotlib, whose annotations say less than their functions take and give. */

import type { Library } from "../../evaluator/library.ts";
import { subjectOfCall } from "../../evaluator/library-dispatch.ts";
import { withConvertedArguments } from "./arguments.ts";
import { readLoosely } from "./attributes.ts";
import { addedDocstring } from "./numpy-docstrings.ts";
import { isTheirs, PACKAGES } from "./packages.ts";
import { everydayResult, readCell } from "./results.ts";

export const dataCode: Library = {
  packages: PACKAGES,
  supplements: {
    "scipy.sparse._base": "class _spbase:\n    shape: tuple[int, ...]\n",
  },
  callResult(ctx, call, result) {
    const { program } = ctx;
    const called = subjectOfCall(ctx, call);
    if (!called || !isTheirs(called)) return undefined;
    const converted = result.problems.length > 0 ? withConvertedArguments(program, called, call, result) : undefined;
    const type = everydayResult(program, called, call, (converted ?? result).type);
    return type ? { ...(converted ?? result), type } : converted;
  },
  itemRead: readCell,
  memberRead: readLoosely,
  docstring: addedDocstring,
};
