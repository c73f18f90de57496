/** The labels of the cache's graph: a letter for the kind, what to ask as JSON, and a fingerprint of the answer. */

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
  Query = "Q",
  /** The result of checking one body. */
  Unit = "U",
  /** The result of checking a file. Its units are among its parts. */
  File = "F",
}

export function labelOf(kind: Kind, question: string, fingerprint: string): string {
  return `${kind}${question} ${fingerprint}`;
}

export function kindOf(label: string): Kind | "" {
  return label.charAt(0) as Kind | "";
}

export function questionIn(label: string): unknown {
  return JSON.parse(label.slice(1, label.lastIndexOf(" ")));
}

/** Whether the label tells how to find out if it still holds, should its parts not. */
export function isQuestion(label: string): boolean {
  const kind = kindOf(label);
  return kind !== "" && kind !== Kind.Text && kind !== Kind.Layout && kind !== Kind.Unit && kind !== Kind.File;
}
