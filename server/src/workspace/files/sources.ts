/** The text and syntax of each file. An open buffer stands above the disk. */
import type { Diagnostic } from "../../diagnostics/diagnostic.ts";
import type { Disk } from "../../modules/disk.ts";
import { describeFailure } from "../../modules/file-system.ts";
import { decodeText } from "../../modules/text-encoding.ts";
import { SyntaxDocument } from "../../syntax/editing/document.ts";
import { MAX_FILE_LENGTH } from "../../syntax/limits.ts";
import { parseFile } from "../../syntax/parse.ts";
import type { ParsedFile } from "../../syntax/parsed-file.ts";
import { isNotebookPath, type Notebook, readNotebook } from "../notebooks/notebook.ts";
import { decodeSource } from "./decode.ts";

export interface Content {
  readonly text: string;
  readonly notebook?: Notebook;
  /** Why the file cannot be checked. Its text is then as much as could be read. */
  readonly failure?: Diagnostic;
}

export interface Source extends Content {
  readonly parsed: ParsedFile;
}

const MEGABYTE = 1_000_000;
/** Most of a notebook is its outputs. */
const NOTEBOOK_LIMIT = 200 * MEGABYTE;

/** What importers see of a file that cannot be read: any name, so that one fault gives one diagnostic. */
const UNREADABLE_MODULE = "import typing as _typing\ndef __getattr__(name: str) -> _typing.Any: ...\n";

export class Sources {
  private readonly loaded = new Map<string, Source>();
  private readonly buffers = new Map<string, SyntaxDocument | undefined>();
  private readonly toBeChecked = new Set<string>();
  /** For each source that was parsed as a dependency, the same with its problems and comments, once asked for. */
  private readonly completed = new WeakMap<Source, Source | undefined>();

  constructor(
    private readonly disk: Disk,
    private readonly logFault: (error: unknown) => void,
    private readonly readBytes: Disk["bytes"] = (path, limit) => disk.bytes(path, limit),
  ) {}

  /** Makes sure that these files are parsed only once, even when an import reaches them first. */
  willCheck(paths: Iterable<string>): void {
    for (const path of paths) this.toBeChecked.add(path);
  }

  openPaths(): string[] {
    return [...this.buffers.keys()];
  }

  isOpen(path: string): boolean {
    return this.buffers.has(path);
  }

  /** The same object until the file is said to have changed. */
  get(path: string): Source {
    let source = this.loaded.get(path);
    if (!source) {
      const mode = this.toBeChecked.has(path) ? "checked" : "dependency";
      source = this.parse(this.read(path), mode);
      if (mode === "dependency") this.completed.set(source, undefined);
      this.loaded.set(path, source);
    }
    return source;
  }

  /** A source with its problems and comments. Its tree is the one that `get` gives. */
  getChecked(path: string): Source {
    this.toBeChecked.add(path);
    const source = this.get(path);
    if (source.failure || !this.completed.has(source)) return source;
    let complete = this.completed.get(source);
    if (!complete) {
      const again = this.parse(source, "checked");
      complete = { ...again, parsed: { ...again.parsed, module: source.parsed.module } };
      this.completed.set(source, complete);
    }
    return complete;
  }

  /** Tells whether the file's syntax changed. */
  setBuffer(path: string, content: Content): boolean {
    if (this.buffers.has(path) && this.loaded.get(path)?.text === content.text && !content.notebook) return false;
    let document = this.buffers.get(path);
    const source = this.guarded(content, () => {
      if (document) document.update(content.text);
      else document = new SyntaxDocument(content.text);
      return document.parsed;
    });
    if (source.failure) document?.dispose();
    this.buffers.set(path, source.failure ? undefined : document);
    this.loaded.set(path, source);
    return true;
  }

  /** Tells whether the file's syntax changed. */
  closeBuffer(path: string): boolean {
    this.buffers.get(path)?.dispose();
    return this.buffers.delete(path) && this.reload(path);
  }

  /** Call when the file may have changed on disk. Tells whether its text may differ from what was read. */
  reload(path: string): boolean {
    const before = this.loaded.get(path);
    if (this.buffers.has(path)) return false;
    if (!before) return true;
    const now = this.disk.paths.isAbsolute(path) && !before.notebook ? this.read(path) : undefined;
    if (now?.text === before.text && now.failure?.message === before.failure?.message) return false;
    this.loaded.delete(path);
    return true;
  }

  /** Frees the syntax of all files but the open ones. From now on, an import parses no more of a file than it needs. */
  shed(): void {
    this.toBeChecked.clear();
    for (const path of this.loaded.keys()) if (!this.buffers.has(path)) this.loaded.delete(path);
  }

  dispose(): void {
    for (const document of this.buffers.values()) document?.dispose();
    this.buffers.clear();
    this.loaded.clear();
  }

  /** A file's text, without parsing it or keeping it. */
  peek(path: string): Content {
    return this.loaded.get(path) ?? this.read(path);
  }

  private parse(content: Content, mode: "checked" | "dependency"): Source {
    return this.guarded(content, () => parseFile(content.text, mode));
  }

  private guarded(content: Content, parse: () => ParsedFile): Source {
    let { failure } = content;
    try {
      if (!failure) return { ...content, parsed: parse() };
    } catch (error) {
      this.logFault(error);
      failure = failed("internal-error", `Taipan failed to parse this file: ${error}`).failure;
    }
    return { text: content.text, failure, parsed: parseFile(UNREADABLE_MODULE, "dependency") };
  }

  private read(path: string): Content {
    const unlisted = this.disk.listingFailures.get(path);
    if (unlisted) return failed("unreadable-file", `This folder cannot be read: ${describeFailure(unlisted)}.`);
    const limit = isNotebookPath(path) ? NOTEBOOK_LIMIT : MAX_FILE_LENGTH;
    let bytes: Uint8Array | number;
    try {
      bytes = this.readBytes(path, limit);
    } catch (error) {
      return failed("unreadable-file", `This file cannot be read: ${describeFailure(error)}.`);
    }
    if (typeof bytes === "number") return tooLarge(bytes, limit);
    if (isNotebookPath(path)) return notebookContent(bytes);
    const decoded = decodeSource(bytes);
    if ("failure" in decoded) return failed("unreadable-file", decoded.failure, decoded.text, decoded.offset);
    return { text: decoded.text };
  }
}

function notebookContent(bytes: Uint8Array): Content {
  const notebook = readNotebook(decodeText(bytes));
  return typeof notebook === "string" ? failed("unreadable-file", notebook) : { text: notebook.text, notebook };
}

function tooLarge(size: number, limit: number): Content {
  const sizes = `${(size / MEGABYTE).toFixed(1)} MB, and Taipan checks up to ${limit / MEGABYTE} MB`;
  return failed("limit-exceeded", `This file is not checked: it has ${sizes}. Exclude it in the settings.`);
}

function failed(rule: Diagnostic["rule"], message: string, text = "", offset = 0): Content {
  return { text, failure: { rule, message, at: { start: offset, end: Math.min(offset + 1, text.length) } } };
}
