/** Edits a project at random in one long-lived workspace, and compares its answers with those of a fresh one. */
import { attempt } from "../../server/src/queries/interruption.ts";
import { open } from "../workspace/fixture.ts";
import { ask, type Question } from "./questions.ts";
import { Random } from "./random.ts";
import { TEXT_EDITS } from "./text-edits.ts";

export type Texts = Record<string, string>;

export interface Difference {
  question: Question;
  /** The lines of each answer that the other lacks. */
  onlyIncremental: string[];
  onlyFresh: string[];
}

export class EditSession {
  /** What the user sees of each file: its buffer, or else the disk. */
  readonly texts: Texts;
  readonly log: string[] = [];
  private readonly random: Random;
  private readonly live: ReturnType<typeof open>;
  private readonly undos: (() => void)[] = [];
  private current: string;

  constructor(project: Texts, seed: number) {
    this.texts = { ...project };
    this.random = new Random(seed);
    this.live = open(project, { version: 313 });
    this.current = this.somePath();
  }

  /** Makes one change, and returns where the two workspaces then differ. */
  step(): Difference[] {
    this.change();
    const { random } = this;
    // Other files and half-finished checks leave results of every age in the caches.
    const subject = random.pick(["diagnostics", "bodyTypes", "hover"] as const);
    if (random.oneIn(3)) ask(this.live.workspace, this.question(subject, random.pick([this.current, this.somePath()])));
    if (random.oneIn(3)) this.live.workspace.diagnose(this.somePath()).next();
    if (random.oneIn(3)) {
      const question = this.question(subject, this.current);
      attempt(
        () => random.oneIn(4),
        () => ask(this.live.workspace, question),
      );
    }

    const asked = random.oneIn(2) ? this.current : this.somePath();
    const questions = [
      { about: "diagnostics", path: asked, offset: 0 } as const,
      ...(["bodyTypes", "hover", "hover", "hover"] as const).map((about) => this.question(about, asked)),
    ];
    const answers = new Map(random.shuffled(questions).map((each) => [each, ask(this.live.workspace, each)]));
    // `taipan check` must agree too, but only on diagnostics: it makes no guesses from docstrings.
    const isIncremental = !random.oneIn(3);
    const fresh = open(this.texts, { version: 313, isIncremental }).workspace;
    const compared = isIncremental ? questions : questions.filter(({ about }) => about === "diagnostics");
    return random.shuffled(compared).flatMap((each) => compare(each, answers.get(each), ask(fresh, each)));
  }

  private change(): void {
    const { random } = this;
    if (random.oneIn(4)) this.current = this.somePath();
    const path = this.current;
    const text = this.texts[path];
    // Undoing often keeps the project close to code that means something.
    if (this.undos.length > 0 && random.oneIn(3)) {
      this.log.push("undo");
      this.undos.pop()();
    } else if (random.oneIn(8)) {
      this.changeFiles(path, text);
    } else {
      const name = random.pick(Object.keys(TEXT_EDITS));
      this.log.push(`${name} in ${path}`);
      this.edit(path, TEXT_EDITS[name](random, text));
      this.undos.push(() => this.edit(path, text));
    }
    if (!(this.current in this.texts)) this.current = this.somePath();
  }

  private changeFiles(path: string, text: string): void {
    const stem = path.replace(/\.pyi?$/, "");
    const other = this.random.pick([`${stem}.pyi`, `${stem}/__init__.py`, `${stem}2.py`, this.somePath()]);
    const otherText = this.texts[other];
    const action = Object.keys(this.texts).length > 1 ? this.random.pick(["copy", "rename", "delete"]) : "copy";
    this.log.push(`${action} ${path} (${other})`);
    if (action !== "copy") this.save(path, undefined);
    if (action !== "delete") this.save(other, text);
    this.undos.push(() => {
      this.save(other, otherText);
      this.save(path, text);
    });
  }

  private edit(path: string, text: string): void {
    this.texts[path] = text;
    if (this.random.oneIn(6)) this.save(path, text);
    else this.live.workspace.setBuffer(path, text);
  }

  /** Writes or deletes a file, and closes its buffer. Some editors tell the server, and some leave it to notice. */
  private save(path: string, text: string | undefined): void {
    const { fileSystem, workspace } = this.live;
    if (text === undefined) {
      delete this.texts[path];
      fileSystem.delete(path);
    } else {
      this.texts[path] = text;
      fileSystem.write(path, text);
    }
    workspace.closeBuffer(path);
    if (this.random.oneIn(2)) workspace.filesChanged([path]);
    else workspace.refresh();
  }

  private somePath(): string {
    return this.random.pick(Object.keys(this.texts));
  }

  /** At the start of a word that looks like code, since real files are mostly prose. */
  private question(about: Question["about"], path: string): Question {
    const word = this.random.pick([...this.texts[path].matchAll(/\b\w+(?=[.(),:[]| =)/g)]);
    return { about, path, offset: word?.index ?? 0 };
  }
}

function compare(question: Question, incremental: string[], fresh: string[]): Difference[] {
  if (incremental.join("\n") === fresh.join("\n")) return [];
  const without = (lines: string[], others: string[]) => lines.filter((line) => !others.includes(line));
  return [{ question, onlyIncremental: without(incremental, fresh), onlyFresh: without(fresh, incremental) }];
}

/** Runs one session until a step goes wrong. `failure` then says how. */
export function runSession(project: Texts, seed: number, steps: number) {
  const session = new EditSession(project, seed);
  for (let done = 1; done <= steps; done++) {
    try {
      const differences = session.step();
      if (differences.length > 0) return { session, done, failure: JSON.stringify(differences, undefined, 1) };
    } catch (error) {
      return { session, done, failure: error.stack };
    }
  }
  return { session, done: steps, failure: undefined };
}
