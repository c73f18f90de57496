/** The labels of the cache's graph: a letter for the kind, what to ask, and a fingerprint of the answer. */
import { DIGEST_LENGTH } from "./hash.ts";

export enum Kind {
  /** A file's whole text. */
  Text = "T",
  /** All that the journal knows apart from the code: folders, settings files and variables. */
  Layout = "L",
  /** A file's text without the bodies of its outermost functions. */
  Outline = "O",
  Body = "B",
  /** How a file is checked: its project's configuration, its module and its baseline. */
  Setting = "S",
  Resolver = "R",
  /** The files that hold a word. */
  Search = "W",
  /** Any other function of the host. */
  Host = "H",
  /** Before the question stands the answer, if it is kept, and a tab. */
  Query = "Q",
  /** The result of checking one body. */
  Unit = "U",
  /** The result of checking a file. Its units are among its parts. */
  File = "F",
}

export function labelOf(kind: Kind, question: string, fingerprint: string): string {
  return `${kind}${question}${fingerprint}`;
}

export function questionIn(label: string): string {
  return label.slice(1, -DIGEST_LENGTH);
}

export function fingerprintIn(label: string): string {
  return label.slice(-DIGEST_LENGTH);
}

/** Whether a node of this kind tells how to find out if it still holds, should its parts not. */
export function isQuestion(kind: string): boolean {
  return kind !== "" && kind !== Kind.Text && kind !== Kind.Layout && !isResult(kind);
}

export function isResult(kind: string): boolean {
  return kind === Kind.Unit || kind === Kind.File;
}
