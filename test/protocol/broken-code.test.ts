/**
 * Damages real files, and sends every kind of request at random places. TAIPAN_FUZZ multiplies the rounds, and
 * TAIPAN_FUZZ_FOLDER names a folder of Python files to use instead of the few here.
 */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { startEditor } from "./editor.ts";

const rounds = 6 * Number(process.env.TAIPAN_FUZZ ?? 1);
const folder = process.env.TAIPAN_FUZZ_FOLDER;
const stubs = ["contextlib", "enum"].map(
  (name) => `node_modules/basedpyright/dist/typeshed-fallback/stdlib/${name}.pyi`,
);
const paths = folder
  ? readdirSync(folder, { recursive: true }).flatMap((name) => (/\.pyi?$/.test(name) ? join(folder, name) : []))
  : ["test/protocol/sample.py", ...stubs];

const SPLINTERS = [
  ..."([{}])'\".,:=@#*\\\n\t😀",
  '"""',
  "f'{",
  "def ",
  "class ",
  "import ",
  "from .",
  "lambda ",
  "# type: ",
  "\r",
];
const METHODS = [
  ...["hover", "completion", "signatureHelp", "definition", "declaration", "typeDefinition", "implementation"],
  ...["references", "documentHighlight", "prepareRename", "rename", "prepareCallHierarchy", "prepareTypeHierarchy"],
  ...["codeAction", "inlayHint", "selectionRange", "semanticTokens/range"],
];
const WHOLE_FILE_METHODS = ["documentSymbol", "foldingRange", "semanticTokens/full"];
const FOLLOW_UPS = {
  completion: ["completionItem/resolve"],
  prepareCallHierarchy: ["callHierarchy/incomingCalls", "callHierarchy/outgoingCalls"],
  prepareTypeHierarchy: ["typeHierarchy/supertypes", "typeHierarchy/subtypes"],
};
const RENAME_REFUSED = -32803;

function randomNumbers(seed: number): (below: number) => number {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: rounds * 200 });
  return (below) => numbers.pop() % below;
}

/** Cuts, pastes or types at a random place, which it returns. */
function damage(editor, name, random): number {
  const text = editor.text(name);
  const [start, source] = [random(text.length + 1), random(text.length + 1)];
  const removed = [0, 0, 1, random(40), random(400), random(text.length + 1)][random(6)];
  const inserted = ["", SPLINTERS[random(SPLINTERS.length)], text.slice(source, source + random(200))][random(3)];
  const [from, to] = [start, start + removed].map((offset) => editor.document(name).positionAt(offset));
  editor.change(name, [{ range: { start: from, end: to }, text: inserted }]);
  return start + inserted.length;
}

async function askEverything(editor, name, offset, random): Promise<void> {
  const [position, end] = [offset, offset + random(300)].map((at) => editor.document(name).positionAt(at));
  const params = { position, positions: [position], range: { start: position, end }, newName: "fresh", context: {} };
  for (const method of METHODS) {
    const answer = await editor
      .ask(method, name, "", params)
      .catch((error) => expect(error.code, error.message).toBe(RENAME_REFUSED));
    const items = FOLLOW_UPS[method] ? (answer?.items ?? answer ?? []) : [];
    for (const followUp of items.length > 0 ? FOLLOW_UPS[method] : []) {
      const item = items[random(items.length)];
      await editor.request(followUp, method === "completion" ? item : { item });
    }
  }
}

test.each(paths.map((path, seed) => [path, seed]))("%s", { timeout: 20_000 * rounds }, async (path, seed) => {
  const random = randomNumbers(seed);
  const editor = await startEditor({}, folder ? { initialize: (self) => ({ rootUri: self.uri(folder) }) } : {});
  const name = folder ? path : "main.py";
  for (let round = 0; round < rounds; round++) {
    if (round % 3 === 0) editor.open(name, readFileSync(path, "utf8"));
    const { length } = editor.text(name);
    for (const offset of [damage(editor, name, random), random(length + 1), random(length + 1)]) {
      await askEverything(editor, name, offset, random);
    }
    for (const method of WHOLE_FILE_METHODS) await editor.ask(method, name);
    expect(await editor.problems(name)).not.toContain("internal-error");
    expect(editor.messages("window/logMessage").map(({ message }) => message)).toEqual([]);
  }
});
