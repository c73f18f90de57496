/** Finds out which results of earlier runs still hold, asking again only what rests on a change. */
import { type Basis, type BasisGraph, NOTHING, STALE } from "../../queries/basis-graph.ts";
import type { Project } from "../projects/project.ts";
import { filterOfText, mayHold, type WordFilter } from "../projects/word-index.ts";
import type { Workspace } from "../workspace.ts";
import type { Changes } from "./journal.ts";
import { fingerprintIn, isQuestion, Kind, questionIn } from "./labels.ts";
import type { EarlierAnswer, EarlierUnits, Recorder } from "./recorder.ts";

enum Verdict {
  Open,
  Holds,
  Fails,
  /** It cannot be told without asking a question. */
  Doubtful,
}

export class Review {
  private readonly graph: BasisGraph;
  /** For the nodes of earlier runs. Those of this run all hold. */
  private readonly verdicts: Uint8Array;

  /** The recorder's graph must hold the earlier nodes, and no others. */
  constructor(
    private readonly recorder: Recorder,
    private readonly workspace: Workspace,
    changes: Changes,
  ) {
    const { graph } = recorder.ledger;
    this.graph = graph;
    this.verdicts = new Uint8Array(graph.size);
    this.verdicts[NOTHING] = Verdict.Holds;
    this.verdicts[STALE] = Verdict.Fails;
    const searches: Basis[] = [];
    for (let node = 0; node < graph.size; node++) {
      const kind = graph.initialOf(node);
      const isStale =
        kind === Kind.Text
          ? !recorder.journal.hasSource(graph.subjectOf(node))
          : kind === Kind.Layout && changes.layout;
      if (isStale) graph.redirect(node, STALE);
      else if (kind === Kind.Search) searches.push(node);
    }
    this.doubtSearches(changes.layout ? [] : searches, changes.sources);
    if (graph.size > STALE + 1) recorder.earlierAnswer = this.answerFinder();
  }

  /** Whether a node that the check of `path` rests on still holds. */
  holds(path: string, node: Basis): boolean {
    return this.verify(node, () => this.workspace.projectOf(path));
  }

  /** The results for the bodies of a file whose own result does not hold. */
  unitsOf(path: string, file: Basis): EarlierUnits {
    const units = new Map<string, { node: Basis; json: string }>();
    for (const node of this.graph.partsOf(file)) {
      if (this.graph.initialOf(node) !== Kind.Unit) continue;
      const [address = "", json = ""] = this.graph.labelOf(node).slice(1).split("\t");
      units.set(address, { node, json });
    }
    return (address) => {
      const unit = units.get(address);
      return unit && this.holds(path, unit.node) ? unit : undefined;
    };
  }

  private answerFinder(): EarlierAnswer {
    const { graph } = this;
    const bySubject = graph.bySubject(Kind.Query);
    const tables = new Map<string, Map<string, Basis>>();
    const tableOf = (path: string): Map<string, Basis> => {
      const table = new Map<string, Basis>();
      for (const node of bySubject.get(path) ?? []) {
        const text = questionIn(graph.labelOf(node));
        const tab = text.indexOf("\t");
        if (tab > 0) table.set(text.slice(tab + 1), node);
      }
      tables.set(path, table);
      return table;
    };
    return (path, question) => {
      const node = (tables.get(path) ?? tableOf(path)).get(question);
      const label = node !== undefined && this.surelyHolds(node) ? graph.labelOf(node) : "";
      if (node === undefined || label === "") return undefined;
      return { node, json: label.slice(1, label.indexOf("\t")), fingerprint: fingerprintIn(label) };
    };
  }

  /** It asks nothing, so it can be called while a query runs. */
  private surelyHolds(node: Basis): boolean {
    const { graph, verdicts } = this;
    if (node >= verdicts.length) return true;
    if (verdicts[node] === Verdict.Open) {
      let holds = true;
      for (let i = 0, count = graph.countOf(node); holds && i < count; i++)
        holds = this.surelyHolds(graph.partOf(node, i));
      verdicts[node] = holds ? Verdict.Holds : Verdict.Doubtful;
    }
    return verdicts[node] === Verdict.Holds;
  }

  /** A search for a word is asked again only if a changed file has gained or lost the word. */
  private doubtSearches(searches: readonly Basis[], changed: readonly string[]): void {
    const { wordFilters } = this.recorder;
    const pairs: [WordFilter, WordFilter][] = [];
    for (const path of changed) {
      const before = wordFilters.get(path);
      wordFilters.delete(path);
      if (!before || searches.length === 0) continue;
      const now = filterOfText(this.workspace.peek(path));
      wordFilters.set(path, now);
      pairs.push([before, now]);
    }
    for (const node of pairs.length > 0 ? searches : []) {
      const [, word] = JSON.parse(questionIn(this.graph.labelOf(node))) as [string, string];
      const isIn = mayHold(word);
      if (pairs.some(([before, now]) => isIn(before) !== isIn(now))) this.graph.rebase(node, STALE);
    }
  }

  private verify(node: Basis, project: () => Project): boolean {
    const { graph, verdicts } = this;
    if (node >= verdicts.length) return true;
    if (verdicts[node] === Verdict.Open || verdicts[node] === Verdict.Doubtful) {
      let holds = true;
      for (let i = 0, count = graph.countOf(node); holds && i < count; i++) {
        const part = graph.partOf(node, i);
        holds = verdicts[part] === Verdict.Holds || this.verify(part, project);
      }
      holds ||= isQuestion(graph.initialOf(node)) && this.hasSameAnswer(node, project());
      verdicts[node] = holds ? Verdict.Holds : Verdict.Fails;
    }
    return verdicts[node] === Verdict.Holds;
  }

  private hasSameAnswer(node: Basis, project: Project): boolean {
    const { graph } = this;
    const [subject, label] = [graph.subjectOf(node), graph.labelOf(node)];
    let answer = STALE;
    try {
      answer = this.recorder.askAgain(project, subject, label);
    } catch {
      // The question is about something that is gone. A real fault comes up again in the check.
    }
    const isSame = graph.labelOf(answer) === label && graph.subjectOf(answer) === subject;
    graph.redirect(node, isSame ? answer : STALE);
    return isSame;
  }
}
