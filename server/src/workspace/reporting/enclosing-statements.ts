import type { Module, Statement } from "../../syntax/ast.ts";

/** The statements around an offset, outermost first. */
export function enclosingStatements(module: Module, offset: number): Statement[] {
  const found: Statement[] = [];
  for (let blocks = [module.body]; ; ) {
    const block = blocks.findLast((statements) => statements[0] !== undefined && statements[0].start <= offset);
    const statement = block && lastStartingBy(block, offset);
    if (!statement || statement.end < offset) return found;
    found.push(statement);
    blocks = blocksOf(statement);
  }
}

function lastStartingBy(statements: readonly Statement[], offset: number): Statement | undefined {
  let [low, high] = [0, statements.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((statements[middle]?.start ?? 0) <= offset) low = middle;
    else high = middle - 1;
  }
  return statements[low];
}

function blocksOf(statement: Statement): (readonly Statement[])[] {
  switch (statement.kind) {
    case "FunctionDef":
      return [statement.body.statements];
    case "ClassDef":
    case "With":
      return [statement.body];
    case "If":
      return [...statement.branches.map((branch) => branch.body), statement.orElse];
    case "While":
    case "For":
      return [statement.body, statement.orElse];
    case "Try":
      return [
        statement.body,
        ...statement.handlers.map((handler) => handler.body),
        statement.orElse,
        statement.finalBody,
      ];
    case "Match":
      return statement.cases.map((matchCase) => matchCase.body);
    default:
      return [];
  }
}
