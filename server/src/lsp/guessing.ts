/** Gives requests their guesser, and keeps the index of uses behind it up to date. Nothing is read until one asks. */
import { Guesser } from "../ide/guesses/guesser.ts";
import type { Task } from "../ide/task.ts";
import { wordAt } from "../ide/text-edit.ts";
import { UsageIndex } from "../ide/usage/usage-index.ts";
import type { Project } from "../workspace/projects/project.ts";
import type { Session, Subject } from "./session.ts";

/** How many characters are read before the first answer. The rest of a large project is read in the background. */
const READ_AT_ONCE = 1_500_000;
const LIFETIME_MS = 5000;
/** In a large project, rest this many times as long as an update took. */
const REST_FACTOR = 5;

interface Upkeep {
  readonly index: UsageIndex;
  /** The first reading, until enough of it is done. */
  first: Generator<number, void> | undefined;
  read: number;
  isFreshUntil: number;
}

const upkeeps = new WeakMap<Project, Upkeep>();

function upkeepOf({ workspace }: Session, { project }: Subject["file"]): Upkeep {
  const { root } = project.configuration;
  // The folder of a lone file may be a home folder, which is no project.
  const isInWorkspace = workspace.folders.some((folder) => root.startsWith(folder) || folder.startsWith(root));
  let upkeep = upkeeps.get(project);
  if (!upkeep) {
    const index = new UsageIndex(workspace, isInWorkspace ? root : undefined);
    upkeep = { index, first: index.update(), read: 0, isFreshUntil: Infinity };
    upkeeps.set(project, upkeep);
  }
  return upkeep;
}

function finishInBackground(session: Session, upkeep: Upkeep, update: Task<void>): void {
  const started = performance.now();
  upkeep.isFreshUntil = Infinity;
  void session.scheduler
    .run(update, "background", () => false)
    .catch((error) => session.logFault(error))
    .then(() => {
      upkeep.isFreshUntil = performance.now() + Math.max(LIFETIME_MS, REST_FACTOR * (performance.now() - started));
    });
}

export function* guesserFor(session: Session, { scope, file, offset }: Subject): Task<Guesser> {
  const upkeep = upkeepOf(session, file);
  const { index } = upkeep;
  while (upkeep.first) {
    const step = upkeep.first.next();
    upkeep.read += step.value ?? READ_AT_ONCE;
    if (upkeep.read >= READ_AT_ONCE) {
      finishInBackground(session, upkeep, upkeep.first);
      upkeep.first = undefined;
    }
    yield;
  }
  if (performance.now() >= upkeep.isFreshUntil) finishInBackground(session, upkeep, index.update());
  index.focus(file.module.path, scope.text, wordAt(scope.text, offset));
  return new Guesser(scope, index);
}
