/** An outline of a docstring, in the style that the file already uses. */
import type * as ast from "../../syntax/ast.ts";
import { docstringIn } from "../../syntax/docstrings/docstring.ts";
import { lastName } from "../../syntax/last-name.ts";
import type { ActionProvider } from "../actions/action.ts";
import type { Site } from "../context/site.ts";
import { immediately } from "../task.ts";
import { textOf } from "../text-edit.ts";
import { isRefactorable } from "./analysis/selection.ts";
import { bodyOf, ownNodesIn } from "./analysis/statements.ts";
import { parametersOf } from "./change-signature.ts";
import { indentStep, linesFirstIn } from "./writing/layout.ts";
import { actionOn, type Draft } from "./writing/rewrite.ts";

export const writeDocstring: ActionProvider = {
  kind: "refactor.rewrite",
  provide: ({ scope, range }) =>
    immediately(() => {
      const site = definitionHeadedAt(scope.siteAt(range.start), range);
      const isWanted = site && !docstringIn(bodyOf(site.node)) && isRefactorable(scope);
      return isWanted ? [actionOn(scope, "Write a docstring outline", () => outline(site))] : [];
    }),
};

/** The `def` or `class` whose keyword or name a range is on. */
export function definitionHeadedAt(site: Site, range: ast.Span): Site<ast.FunctionDef | ast.ClassDef> | undefined {
  const found = site.lineage.slice(0, 2).find((each) => each.is("FunctionDef") || each.is("ClassDef"));
  const isOnHead = found && range.start >= (found.node.decorators.at(-1)?.end ?? 0) && range.end <= found.node.name.end;
  return isOnHead ? found : undefined;
}

type Section = "parameters" | "returns" | "yields" | "raises";

/** The lines of a section. Each name is that of a parameter or an exception, or the type of a result. */
type Style = (section: Section, names: readonly string[], step: string) => string[];

const TITLES = { parameters: "Parameters", returns: "Returns", yields: "Yields", raises: "Raises" };
const BLANK = "TODO";

const isResult = (section: Section): boolean => section === "returns" || section === "yields";

const google: Style = (section, names, step) => [
  "",
  `${section === "parameters" ? "Args" : TITLES[section]}:`,
  ...names.map((name) => `${step}${isResult(section) ? "" : `${name}: `}${BLANK}`),
];

const numpy: Style = (section, names, step) => [
  "",
  TITLES[section],
  "-".repeat(TITLES[section].length),
  ...names.flatMap((name) => (name === "" ? [BLANK] : [name, step + BLANK])),
];

const fields =
  (mark: string, tags: Record<Section, string>): Style =>
  (section, names) =>
    names.map((name) => `${mark}${tags[section]}${isResult(section) ? "" : ` ${name.replace(/^\*+/, "")}`}: ${BLANK}`);

/** Each with what marks its use. The first is the default. */
const STYLES: readonly (readonly [RegExp, Style])[] = [
  [/^[ \t]+(?:Args|Returns|Raises):[ \t]*$/gm, google],
  [/^[ \t]+(?:Parameters|Returns|Raises)\s+-{3}/gm, numpy],
  [
    /^[ \t]+:(?:param|returns?|raises?)\b/gm,
    fields(":", { parameters: "param", returns: "return", yields: "yields", raises: "raises" }),
  ],
  [
    /^[ \t]+@(?:param|return|raise)\b.*:/gm,
    fields("@", { parameters: "param", returns: "return", yields: "yield", raises: "raise" }),
  ],
];

function styleOf(text: string): Style {
  const counts = STYLES.map(([mark]) => text.match(mark)?.length ?? 0);
  return STYLES[counts.indexOf(Math.max(...counts))]?.[1] ?? google;
}

function sectionsOf(fn: Site<ast.FunctionDef>): [Section, string[]][] {
  const { text } = fn.scope;
  const nodes = ownNodesIn(fn.node.body.statements);
  const isNone = (node: ast.Expression | undefined): boolean => node?.kind === "Constant" && node.value === "None";
  const { returns } = fn.node;
  const yields = nodes.some(({ kind }) => kind.startsWith("Yield"));
  const givesValue = returns
    ? !isNone(returns)
    : nodes.some((node) => node.kind === "Return" && node.value && !isNone(node.value));
  const type =
    returns && !yields
      ? textOf(text, returns)
          .replace(/["'\\]/g, "")
          .replace(/\s+/g, " ")
      : "";
  const raised = nodes.flatMap((node) => {
    const exception = node.kind === "Raise" ? node.exception : undefined;
    const name = exception && lastName(exception.kind === "Call" ? exception.callee : exception);
    return name && /^_*[A-Z]/.test(name) ? name : [];
  });
  return [
    ["parameters", parametersOf(fn).map(({ start, name }) => text.slice(start, name.end))],
    [yields ? "yields" : "returns", yields || givesValue ? [type] : []],
    ["raises", [...new Set(raised)]],
  ];
}

function outline(site: Site<ast.FunctionDef | ast.ClassDef>): Draft {
  const { text } = site.scope;
  const style = styleOf(text);
  const sections = site.is("FunctionDef") ? sectionsOf(site) : [];
  const lines = sections.flatMap(([section, names]) =>
    names.length > 0 ? style(section, names, indentStep(text)) : [],
  );
  const all =
    lines.length === 0 ? [`"""${BLANK}"""`] : [`"""${BLANK}`, "", ...lines.slice(lines[0] === "" ? 1 : 0), '"""'];
  const write = (indentation: string): string => all.map((line) => line && indentation + line).join("\n");
  return { edits: [linesFirstIn(site, bodyOf(site.node)[0] as ast.Statement, write)] };
}
