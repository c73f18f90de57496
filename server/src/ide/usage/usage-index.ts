/** What a project's code uses, and which of its classes have a member. Only the editor's requests build it. */
import { nodeFileSystem } from "../../modules/file-system.ts";
import type { Span } from "../../syntax/ast.ts";
import { endOfLine } from "../../syntax/tokens/characters.ts";
import { isNotebookPath } from "../../workspace/notebooks/notebook.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import { startOfLine } from "../text-edit.ts";
import {
  type ClassSketch,
  detached,
  forEachUse,
  type ImportedName,
  importsIn,
  sketchClasses,
  type Use,
} from "./scan.ts";
import { type Counts, mostCounted, Tally, UseCounts } from "./tally.ts";

/** A larger file is generated. */
const MAX_FILE_SIZE = 1_000_000;

interface Entry {
  readonly stamp: unknown;
  readonly uses: readonly Use[];
  readonly classes: readonly ClassSketch[];
  readonly imports: readonly ImportedName[];
}

export interface Inheritance {
  /** Its own, and those of its ancestors in the project. */
  readonly members: ReadonlySet<string>;
  /** The names of the ancestors that the project does not define. */
  readonly foreignBases: ReadonlySet<string>;
  /** How many of the project's classes it is made of. */
  readonly size: number;
}

/** The whole lines in which two texts differ, in each of them. */
function changedLines(before: string, after: string): [string, string] {
  const limit = Math.min(before.length, after.length);
  let [prefix, suffix] = [0, 0];
  while (prefix < limit && before.charCodeAt(prefix) === after.charCodeAt(prefix)) prefix++;
  while (
    suffix < limit - prefix &&
    before.charCodeAt(before.length - 1 - suffix) === after.charCodeAt(after.length - 1 - suffix)
  )
    suffix++;
  const linesOf = (text: string): string =>
    text.slice(startOfLine(text, prefix), endOfLine(text, text.length - suffix));
  return [linesOf(before), linesOf(after)];
}

export class UsageIndex {
  /** The file that requests are about. It follows each edit, and its uses are not among those of `elsewhere`. */
  here = { path: "", text: "", uses: new UseCounts() };
  readonly elsewhere = new UseCounts();
  /** The module that each `import ... as name` stands for. */
  readonly aliases = new Map<string, string>();
  private readonly imports = new Tally();
  private readonly byMember = new Map<string, Set<ClassSketch>>();
  private readonly byName = new Map<string, Set<ClassSketch>>();
  private readonly entries = new Map<string, Entry>();
  private readonly sharedUses = new Map<string, Use>();
  private readonly inheritances = new Map<ClassSketch, Inheritance>();
  private popular: readonly string[] | undefined;

  /** Without a root, only the files that requests are about are read. */
  constructor(
    private readonly workspace: Workspace,
    private readonly root: string | undefined,
  ) {}

  /** Turns to a file. The word that is being asked about is blanked out, so that it is no evidence for itself. */
  focus(path: string, whole: string, { start, end }: Span): void {
    const { path: previous } = this.here;
    if (path !== previous) {
      this.count(this.entries.get(path)?.uses ?? [], -1);
      this.count(this.entries.get(previous)?.uses ?? [], 1);
      this.here = { path, text: "", uses: new UseCounts() };
      this.read(path);
    }
    const text = whole.slice(0, start) + " ".repeat(end - start) + whole.slice(end);
    const [removed, added] = changedLines(this.here.text, text);
    forEachUse(removed, (use) => this.here.uses.add(use, -1));
    forEachUse(added, (use) => this.here.uses.add(use, 1));
    this.here.text = text;
  }

  /** Reads the files that are new or have changed, and yields the length of each. It may be paused across changes. */
  *update(): Generator<number, void> {
    const gone = new Set(this.entries.keys());
    for (const paths of [
      this.here.path === "" ? [] : [this.here.path],
      this.root === undefined ? [] : this.workspace.files(this.root),
    ]) {
      for (const path of paths) {
        gone.delete(path);
        yield isNotebookPath(path) ? 0 : this.read(path);
      }
    }
    for (const path of gone) this.replace(path, undefined);
  }

  classesWith(member: string): ReadonlySet<ClassSketch> {
    return this.byMember.get(member) ?? new Set();
  }

  /** Case and underscores do not count, so `http_server` finds `HTTPServer`. */
  classesNamed(name: string): ReadonlySet<ClassSketch> {
    return this.byName.get(plainName(name)) ?? new Set();
  }

  /** Bases are found by name alone. */
  inheritanceOf(sketch: ClassSketch): Inheritance {
    const known = this.inheritances.get(sketch);
    if (known) return known;
    const [lineage, foreignBases] = [new Set([sketch]), new Set<string>()];
    for (const heir of lineage) {
      for (const name of heir.bases) {
        const namesakes = [...this.classesNamed(name)].filter((other) => other !== heir && other.name === name);
        const base = namesakes.find(({ path }) => path === heir.path) ?? namesakes[0];
        if (base) lineage.add(base);
        else foreignBases.add(name);
      }
    }
    const inheritance = {
      members: new Set([...lineage].flatMap(({ members }) => [...members])),
      foreignBases,
      size: lineage.size,
    };
    this.inheritances.set(sketch, inheritance);
    return inheritance;
  }

  /** In how many places a name is imported from each module, or stands for it. */
  sourcesOf(name: string): Counts {
    return this.imports.under(name);
  }

  /** How often each name, or part of a module's name, is imported. */
  get importedWords(): Counts {
    return this.imports.under("*");
  }

  /** The attributes that the other files use, the commonest first. */
  get popularAttributes(): readonly string[] {
    this.popular ??= mostCounted(this.elsewhere.attributes);
    return this.popular;
  }

  private read(path: string): number {
    const buffer = this.workspace.openPaths().includes(path) ? this.workspace.textOf(path) : undefined;
    const status = buffer === undefined ? nodeFileSystem.status(path) : undefined;
    const stamp = buffer ?? status?.stamp;
    if (this.entries.has(path) && this.entries.get(path)?.stamp === stamp) return 0;
    const isTooLarge = (buffer?.length ?? status?.size ?? 0) > MAX_FILE_SIZE;
    const text = isTooLarge ? "" : (buffer ?? this.workspace.textOf(path));
    const uses: Use[] = [];
    forEachUse(text, (use) => uses.push(this.shared(use)));
    this.replace(path, { stamp, uses, classes: sketchClasses(path, text), imports: importsIn(text) });
    return text.length;
  }

  private shared(use: Use): Use {
    const key = [use.lead, use.receiver, use.name, use.isCalled].join(" ");
    let known = this.sharedUses.get(key);
    if (!known) {
      known = { ...use, receiver: detached(use.receiver), name: detached(use.name) };
      this.sharedUses.set(key, known);
    }
    return known;
  }

  private replace(path: string, entry: Entry | undefined): void {
    const old = this.entries.get(path);
    if (old) this.enter(path, old, -1);
    if (entry) this.enter(path, entry, 1);
    if (entry) this.entries.set(path, entry);
    else this.entries.delete(path);
    if (path !== this.here.path) this.popular = undefined;
    if (old?.classes.length || entry?.classes.length) this.inheritances.clear();
  }

  private enter(path: string, { uses, classes, imports }: Entry, amount: 1 | -1): void {
    if (path !== this.here.path) this.count(uses, amount);
    for (const { name, module, isAlias } of imports) {
      this.imports.add(name, module, amount);
      for (const word of new Set([name, ...module.split(".")])) this.imports.add("*", word, amount);
      if (isAlias && amount > 0) this.aliases.set(name, module);
      else if (isAlias && this.imports.under(name).size === 0) this.aliases.delete(name);
    }
    const file = (table: Map<string, Set<ClassSketch>>, key: string, sketch: ClassSketch): void => {
      if (amount < 0) table.get(key)?.delete(sketch);
      else table.set(key, (table.get(key) ?? new Set<ClassSketch>()).add(sketch));
    };
    for (const sketch of classes) {
      file(this.byName, plainName(sketch.name), sketch);
      for (const member of sketch.members) file(this.byMember, member, sketch);
    }
  }

  private count(uses: readonly Use[], amount: 1 | -1): void {
    for (const use of uses) this.elsewhere.add(use, amount);
  }
}

export function plainName(name: string): string {
  return name.replaceAll("_", "").toLowerCase();
}
