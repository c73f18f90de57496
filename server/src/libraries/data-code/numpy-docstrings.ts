/** numpy gives its compiled functions their docstrings as it is imported, by calls in one module. */

import type { Program } from "../../evaluator/program.ts";
import { defineQuery, type QueryKey } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import { lastName } from "../../syntax/last-name.ts";
import type { Definition } from "../../types/definition.ts";
import { isInPackage, itemsOf, moduleNamed, PROJECT, textOf } from "../common/definitions.ts";

/** A name such as `zeros` or `ndarray.shape`, and its docstring. */
function documentedBy({ callee, args }: ast.Call, source: string): [string, string | undefined] | undefined {
  const [first, second, third] = args.map(({ value }) => value);
  // Some are f-strings, or are filled in by `replace`.
  const text = (node: ast.Expression | undefined): string | undefined => {
    if (node?.kind === "Interpolated") return source.slice(node.start, node.end).replace(/^\w+"""|"""$/g, "");
    return node?.kind === "Call" && node.callee.kind === "Attribute" ? text(node.callee.value) : textOf(node);
  };
  if (lastName(callee) === "_array_method_doc") return [`ndarray.${textOf(first)}`, text(third)];
  if (lastName(callee) !== "add_newdoc") return undefined;
  const [member, docstring] = third?.kind === "Tuple" ? itemsOf(third) : [undefined, third];
  return [[second, member].flatMap((node) => textOf(node) ?? []).join("."), text(docstring)];
}

const addedDocstrings = defineQuery<Program, QueryKey, ReadonlyMap<string, string | undefined>>(
  { name: "numpy-docstrings", seed: new Map() },
  (program) => {
    const { file } =
      moduleNamed(program, "numpy._core._add_newdocs") ?? moduleNamed(program, "numpy.core._add_newdocs") ?? {};
    const source = file && (program.resolverFor(file).sourceOf(file) ?? file);
    if (source?.form !== "source") return new Map();
    const { module, text } = program.read(source);
    const entries = module.body.map((statement) =>
      statement.kind === "ExpressionStatement" && statement.value.kind === "Call"
        ? documentedBy(statement.value, text)
        : undefined,
    );
    return new Map(entries.filter((entry) => entry !== undefined));
  },
);

/** Hover shows the signature itself. */
const SIGNATURES = /^(?:\s*[\w.]+\((?:.|\n(?!\s*\n))*?\n\s*--\n)?(?:\s*[\w.]+\((?:.|\n(?!\s*\n))*\)\n\s*?(?=\n))?/;

export function addedDocstring(program: Program, symbol: Definition): string | undefined {
  const { parent, name, module } = symbol;
  if (!isInPackage(symbol, "numpy") || !/^numpy(?:$|\._?core\b)/.test(module.name)) return undefined;
  // The stubs put some members of an array into private bases.
  const owner = parent?.kind === "class" ? `${parent.name.startsWith("_") ? "ndarray" : parent.name}.` : "";
  return addedDocstrings(program, PROJECT)
    .get(owner + name)
    ?.replace(SIGNATURES, "")
    .replace(/^\s*\n/, "\n");
}
