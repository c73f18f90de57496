/** For each refactoring, the places of a file where a user might ask for it. */

import { blocksOf } from "../../server/src/ide/annotate/site.ts";
import { addMatchCases } from "../../server/src/ide/refactor/add-match-cases.ts";
import { bodyOf, nodesIn } from "../../server/src/ide/refactor/analysis/statements.ts";
import { changeSignature } from "../../server/src/ide/refactor/change-signature.ts";
import { createMissing } from "../../server/src/ide/refactor/create-missing.ts";
import { extractFunction } from "../../server/src/ide/refactor/extract-function.ts";
import { extractVariable } from "../../server/src/ide/refactor/extract-variable.ts";
import { implementMembers } from "../../server/src/ide/refactor/implement-members.ts";
import { inlineVariable } from "../../server/src/ide/refactor/inline-variable.ts";
import { moveDefinition } from "../../server/src/ide/refactor/move-definition.ts";
import { removeUnusedImports } from "../../server/src/ide/refactor/remove-unused-imports.ts";
import { sortImports } from "../../server/src/ide/refactor/sort-imports.ts";
import { writeDocstring } from "../../server/src/ide/refactor/write-docstring.ts";
import { indentationAt, lineBefore } from "../../server/src/ide/text-edit.ts";
import type { ParsedFile } from "../../server/src/syntax/parsed-file.ts";
import type { Random } from "../properties/random.ts";

/** A range. Where working code has nothing to mend, `text` is the file with something planted at that range. */
export interface Place {
  start: number;
  end: number;
  text?: string;
}

const at = (start: number): Place => ({ start, end: start });
const ofKind = ({ module }: ParsedFile, kinds: RegExp) => nodesIn([module]).filter(({ kind }) => kinds.test(kind));
const expressions = (file: ParsedFile): Place[] =>
  ofKind(
    file,
    /^(?:Call|Attribute|Subscript|Binary|Logical|Comparison|Conditional|Comprehension|List|Dict|Tuple|Lambda|Await|String|Interpolated)$/,
  ).map(({ start, end }) => ({ start, end }));

function planted({ text }: ParsedFile, offset: number, code: string): Place {
  return {
    ...at(offset + code.indexOf("‸")),
    text: text.slice(0, offset) + code.replace("‸", "") + text.slice(offset),
  };
}

function runsOfStatements(file: ParsedFile, random: Random): Place[] {
  const blocks = nodesIn([file.module]).flatMap((node) =>
    node.kind === "If" ? [node.orElse] : [bodyOf(node), ...blocksOf(node)],
  );
  return blocks.flatMap((block) =>
    block.map(({ start }, i) => ({ start, end: block[Math.min(block.length - 1, i + random.below(4))].end })),
  );
}

const imports = ({ module }: ParsedFile) =>
  module.body.filter(
    (node) => node.kind === "Import" || (node.kind === "ImportFrom" && node.path[0]?.text !== "__future__"),
  );

const ABSTRACT = [
  "Mapping[str, int]",
  "MutableSequence[bytes]",
  "Set[int]",
  "AsyncIterator[str]",
  "Coroutine[int, str, bytes]",
  "Collection",
];

/** `isUndone` marks those whose planted code changes what the package does. Only their diagnostics are compared. */
export const REFACTORINGS = [
  { name: "extract variable", provider: extractVariable, places: expressions },
  { name: "extract expression", provider: extractFunction, places: expressions },
  { name: "extract statements", provider: extractFunction, places: runsOfStatements },
  {
    name: "inline variable",
    provider: inlineVariable,
    places: (file) => ofKind(file, /^(?:Annotated)?Assign$/).map(({ start }) => at(start)),
  },
  {
    name: "change signature",
    provider: changeSignature,
    places: (file) => ofKind(file, /^Parameter$/).map(({ name }) => at(name.start)),
  },
  {
    name: "move",
    provider: moveDefinition,
    places: ({ module }) =>
      module.body.flatMap((node) => (/Def$|Assign$/.test(node.kind) ? at((node.name ?? node).start) : [])),
  },
  {
    name: "sort imports",
    provider: sortImports,
    places: (file) =>
      imports(file)
        .slice(0, 1)
        .map(({ start }) => planted(file, start, "‸import zlib, abc as _abc\n")),
  },
  {
    name: "remove imports",
    provider: removeUnusedImports,
    places: (file) =>
      imports(file)
        .slice(0, 1)
        .map(({ start }) => planted(file, start, "‸import bisect\n")),
  },
  {
    name: "docstring",
    provider: writeDocstring,
    places: (file) => ofKind(file, /^(?:Function|Class)Def$/).map(({ name }) => at(name.start)),
  },
  {
    name: "match cases",
    provider: addMatchCases,
    places: (file) =>
      ofKind(file, /^FunctionDef$/).flatMap(({ parameters, body }) => {
        const { start } = body.statements.at(-1);
        const indentation = indentationAt(file.text, start);
        const subjects =
          lineBefore(file.text, start) === indentation ? parameters.filter(({ annotation }) => annotation) : [];
        return subjects.map(({ name }) =>
          planted(file, start, `‸match ${name.text}:\n${indentation}    case None: pass\n${indentation}`),
        );
      }),
  },
  {
    name: "implement",
    provider: implementMembers,
    isUndone: true,
    places: (file, random) => [
      planted(
        file,
        file.text.length,
        `\nimport collections.abc\nclass Probe(collections.abc.${random.pick(ABSTRACT)}): ...\n‸Probe()\n`,
      ),
    ],
  },
  {
    name: "create",
    provider: createMissing,
    isUndone: true,
    places: (file) =>
      ofKind(file, /^Call$/).flatMap(({ callee, args }) =>
        [
          ...(/^(?:Name|Attribute)$/.test(callee.kind) ? [callee.end] : []),
          ...args.flatMap(({ name }) => name?.end ?? []),
        ].map((offset) => planted(file, offset, "‸_anew")),
      ),
  },
];
