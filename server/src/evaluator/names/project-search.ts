/** The way to facts that no import leads to, such as the subclasses of a class. */

import { definePairQuery, type QueryKey } from "../../queries/query.ts";
import type { Role } from "../../syntax/word-roles.ts";
import type { Definition } from "../../types/definition.ts";
import type { Program } from "../program.ts";

/** It has no place in the code, so all databases share it. */
const PROJECT: QueryKey = { id: -1, memos: undefined };

const search = definePairQuery<Program, QueryKey, string, readonly Definition[]>(
  { name: "modules-mentioning", seed: [] },
  (program, _, word) => program.searchProject(word).map((file) => program.moduleOf(file)),
);

/**
 * The modules of the project whose text may hold a word, in code, a string or a comment. The first call reads every
 * file of the project, so ask only when the answer matters, and for a role where one is meant.
 */
export function modulesMentioning(program: Program, word: string, role?: Role): readonly Definition[] {
  return search(program, PROJECT, (role ?? "") + word);
}
