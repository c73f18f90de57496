import type { Project } from "../projects/project.ts";
import { hashOfText } from "./hash.ts";

const hashes = new WeakMap<Project, string>();

/** How the environment was found makes no difference, so an editor's choice can equal a command line's. */
export function hashOfConfiguration(project: Project): string {
  let hash = hashes.get(project);
  if (hash === undefined) {
    const { environmentSearch, versionSource, environment, ...rest } = project.configuration;
    const facts = [rest, environment && { ...environment, reason: "" }];
    hash = hashOfText(JSON.stringify(facts, spellCollections));
    hashes.set(project, hash);
  }
  return hash;
}

function spellCollections(_: string, value: unknown): unknown {
  if (value instanceof Map || value instanceof Set) return [...value];
  return value instanceof RegExp ? String(value) : value;
}
