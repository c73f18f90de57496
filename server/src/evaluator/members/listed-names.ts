/** A module's `__getattr__` most often serves a few old or lazy names, which it lists, and refuses all others. */

import { definePairQuery, defineQuery } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import { forEachChild } from "../../syntax/walk.ts";
import type { Definition } from "../../types/definition.ts";
import { bodyOf, bodyTextOf, functionNodeOf, unitOf } from "../definitions.ts";
import type { Program } from "../program.ts";

export const refusesName = definePairQuery<Program, Definition, string, boolean>(
  { name: "refuses-name", seed: false },
  (program, hook, name) => {
    if (hook.kind !== "function" || hook.isInStub || !servesOnlyListedNames(program, hook)) return false;
    const { text } = program.read(hook.file);
    return !text.includes(`"${name}"`) && !text.includes(`'${name}'`);
  },
);

/** Whether all that decides its course is how the name compares with strings that the module spells out. */
const servesOnlyListedNames = defineQuery<Program, Definition, boolean>(
  { name: "serves-listed-names", seed: false },
  (program, hook) => {
    const { parameters, decorators } = functionNodeOf(program, hook);
    if (decorators.length > 0 || !/\braise AttributeError\b/.test(bodyTextOf(program, hook))) return false;
    const isName = (node: ast.Node | undefined): boolean =>
      node?.kind === "Name" && node.id === parameters[0]?.name.text;
    const isList = (node: ast.Expression): boolean => spellsStrings(program, hook.module, node);
    const isLookUp = (node: ast.Node): boolean => {
      if (node.kind === "Comparison") return isName(node.left) && node.links.every(({ right }) => isList(right));
      if (node.kind === "Subscript") return isName(node.index) && isList(node.value);
      const method = node.kind === "Call" && isName(node.args[0]?.value) ? node.callee : undefined;
      return method?.kind === "Attribute" && method.name.text === "get" && isList(method.value);
    };
    let [lookUps, others] = [0, 0];
    const visit = (node: ast.Node): void => {
      if (isLookUp(node)) lookUps++;
      else if (isName(node)) others++;
      else if (node.kind === "IfBranch") visitBranch(node);
      else if (node.kind !== "Raise" && node.kind !== "Interpolated") forEachChild(node, visit);
    };
    // A branch that a listed name has led to may do anything with it.
    const visitBranch = ({ test, body }: ast.IfBranch): void => {
      const isForListed =
        test.kind === "Comparison" && isLookUp(test) && /^(?:==|in)$/.test(test.links[0]?.operator ?? "");
      for (const part of isForListed ? [test] : [test, ...body]) visit(part);
    };
    bodyOf(program, hook).statements.forEach(visit);
    return lookUps > 0 && others === 0 && !/\bimport_module\(f|\b__import__\(f/.test(bodyTextOf(program, hook));
  },
);

function spellsStrings(program: Program, module: Definition, node: ast.Expression | undefined): boolean {
  switch (node?.kind) {
    case "String":
      return true;
    case "Tuple":
    case "List":
    case "Set":
      return node.elements.length > 0 && node.elements.every(({ kind }) => kind === "String");
    case "Dict":
      return node.entries.length > 0 && node.entries.every(({ key }) => key?.kind === "String");
    case "Name": {
      const [only, other] = unitOf(program, module).scope.symbols.get(node.id) ?? [];
      const value = only?.source.kind === "value" && !other ? only.source.value : undefined;
      const isFilled = new RegExp(
        String.raw`\b${node.id}(?:\.(?:update|append|extend|add|setdefault)\(|\[.*\] *=[^=])`,
      );
      return (
        value?.kind !== "Name" &&
        spellsStrings(program, module, value) &&
        !isFilled.test(program.read(module.file).text)
      );
    }
    default:
      return false;
  }
}
