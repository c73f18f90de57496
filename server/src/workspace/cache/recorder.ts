/** Stands in the doors between the analysis and the world, and notes in a ledger what passes through them. */
import type { Program, ProgramHost } from "../../evaluator/surface/context.ts";
import type { ModuleFile } from "../../modules/module-file.ts";
import { isTypeshedKey } from "../../modules/typeshed.ts";
import { type Basis, NOTHING, STALE } from "../../queries/basis-graph.ts";
import type { Tracer } from "../../queries/database.ts";
import { Ledger } from "../../queries/ledger.ts";
import { askByName } from "../../queries/query.ts";
import type { Module } from "../../syntax/ast.ts";
import type { ParsedFile } from "../../syntax/parsed-file.ts";
import { Definition } from "../../types/definition.ts";
import type { Project, Witness } from "../projects/project.ts";
import type { WordFilter } from "../projects/word-index.ts";
import { optionalRulesIn } from "../settings/levels.ts";
import { hashOfConfiguration } from "./configuration-hash.ts";
import { Fingerprints } from "./fingerprints.ts";
import { Hasher, hashOfText } from "./hash.ts";
import type { Journal } from "./journal.ts";
import { Kind, labelOf, questionIn } from "./labels.ts";
import { Outline } from "./outline.ts";
import { AnswerCodec } from "./stored-answers.ts";
import { addressOf, definitionAt, hasText, restoreResult, storeResult } from "./stored-values.ts";

/** A body's result from an earlier run, by its address, if it still holds. */
export type EarlierUnits = (address: string) => { readonly node: Basis; readonly json: string } | undefined;

/** The answer that an earlier run kept for a query about a file, if it is known to hold. */
export type EarlierAnswer = (
  path: string,
  question: string,
) => { readonly node: Basis; readonly json: string; readonly fingerprint: string } | undefined;

interface WatchedFile {
  /** Reading more of it than its tree rests on the whole text. */
  readonly parsed: ParsedFile;
  readonly text: Basis;
  outline: Outline | undefined;
}

type Functions = Record<string, (...args: unknown[]) => unknown>;

/** Stands among a question's arguments for the module that is its subject. */
const SUBJECT = "\0";

export class Recorder implements Witness {
  readonly ledger = new Ledger();
  readonly wordFilters = new Map<string, WordFilter>();
  earlierAnswer: EarlierAnswer | undefined;
  private readonly fingerprints = new Fingerprints();
  private readonly files = new WeakMap<Module, WatchedFile>();
  private readonly texts = new Map<string, Basis>();
  /** One node for a question that is asked often, so that the next run asks it once. */
  private readonly answers = new Map<string, Basis>();
  private layoutNode: Basis | undefined;
  private checking: { readonly setting: Basis; readonly units: Basis[]; readonly earlier?: EarlierUnits } | undefined;

  constructor(
    readonly journal: Journal,
    /** Lists of files that hold for as long as the layout does. */
    readonly lists: Map<string, readonly string[]> = new Map(),
  ) {}

  readSource<Content>(path: string, read: () => Content): Content {
    return this.journal.readingSource(path, read);
  }

  /** Runs the check of a file, and gives its result with the node that it rests on. */
  recordFile<Result>(project: Project, path: string, check: () => Result, earlier?: EarlierUnits): [Result, Basis] {
    const setting = this.settingOf(project, path);
    const units: Basis[] = [];
    this.checking = { setting, units, earlier };
    const [result, rest] = this.ledger.record(check);
    this.checking = undefined;
    return [result, this.ledger.add(path, Kind.File, [setting, this.textOf(path), rest, ...units])];
  }

  /** Asks the question of a label anew, and gives what the answer rests on. Its own label is equal if the answer is. */
  askAgain(project: Project, subject: string, label: string): Basis {
    const kind = label.charAt(0);
    if (kind === Kind.Setting) return this.settingOf(project, subject);
    const question = questionIn(label);
    const file = (): ModuleFile => project.resolver.moduleAt(subject);
    const [, basis] = this.ledger.record(() => {
      const program = project.checking;
      if (kind === Kind.Outline) program.host.load(file());
      else if (kind === Kind.Body) this.outlineOf(file(), project.load(file())).readBody(Number(question));
      else if (kind === Kind.Query) {
        const [, name = "", address = "", ...argument] = question.split("\t");
        askByName(
          name,
          program,
          definitionAt(program, file(), address),
          argument.length > 0 ? argument.join("\t") : undefined,
        );
      } else {
        const [name, ...args] = JSON.parse(question) as [string, ...unknown[]];
        const functions = (kind === Kind.Resolver ? program.host.resolver : program.host) as unknown as Functions;
        functions[name]?.(...args.map((arg) => (arg === SUBJECT ? file() : (arg ?? undefined))));
      }
    });
    return basis;
  }

  watch(project: Project, host: ProgramHost): ProgramHost {
    const salt = new Hasher().text(hashOfConfiguration(project));
    const load = (file: ModuleFile): ParsedFile => {
      const parsed = host.load(file);
      if (isTypeshedKey(file.path) || !hasText(file)) return parsed;
      const watched = this.watched(file.path, parsed);
      // A library changes all at once, and seldom.
      this.ledger.note(file.origin === "project" ? this.outlineOf(file, parsed).basis : watched.text);
      return watched.parsed;
    };
    const resolver = this.questioned(host.resolver, (name, args, answer) => {
      // These follow from the version of Python alone.
      const isStandard = (args[0] as ModuleFile).origin === "stdlib" && (name === "resolve" || name === "submodule");
      if (!isStandard && name !== "standardModule")
        this.noteAnswer(Kind.Resolver, salt, name, args, answer, this.layout);
    });
    const questionedHost = this.questioned(host, (name, args, answer) => {
      if (name === "filesMentioning") this.noteAnswer(Kind.Search, salt, name, args, answer, this.layout);
      else this.noteAnswer(Kind.Host, salt, name, args, answer, STALE);
    });
    return {
      ...questionedHost,
      resolver,
      load,
      textOf: (file, body) => {
        load(file);
        return host.textOf(file, body);
      },
      logFault: host.logFault,
      archive: {
        ledger: this.ledger,
        ...this.sealing(salt, new AnswerCodec(project.configuration.root, host.resolver)),
        recall: (program, owner, check) => this.recall(program, owner, host.load(owner.file), check),
      },
    };
  }

  private get layout(): Basis {
    this.layoutNode ??= this.ledger.add("", Kind.Layout, [NOTHING]);
    return this.layoutNode;
  }

  private textOf(path: string): Basis {
    const text = this.texts.get(path) ?? this.ledger.add(path, Kind.Text, [NOTHING], true);
    this.texts.set(path, text);
    return text;
  }

  private settingOf(project: Project, path: string): Basis {
    const file = project.resolver.moduleAt(path);
    // The file's comments can turn rules on, and name another environment.
    const facts = [
      file,
      optionalRulesIn(project.reportingFor(file)),
      project.baselineEntries(path),
      project.problems(),
    ];
    const fingerprint = hashOfText(hashOfConfiguration(project) + JSON.stringify(facts));
    return this.ledger.add(path, labelOf(Kind.Setting, "", fingerprint), [this.layout, this.textOf(path)]);
  }

  private watched(path: string, parsed: ParsedFile): WatchedFile {
    let watched = this.files.get(parsed.module);
    if (!watched) {
      const text = this.textOf(path);
      const get = (target: ParsedFile, name: keyof ParsedFile): unknown => {
        if (name !== "module") this.ledger.note(text);
        return target[name];
      };
      watched = { parsed: new Proxy(parsed, { get }), text, outline: undefined };
      this.files.set(parsed.module, watched);
    }
    return watched;
  }

  private outlineOf({ path }: ModuleFile, parsed: ParsedFile): Outline {
    const watched = this.watched(path, parsed);
    watched.outline ??= new Outline(this.ledger, path, watched.text, parsed);
    return watched.outline;
  }

  /** The same object, with each call of its functions told to `onAnswer`. */
  private questioned<Target extends object>(
    target: Target,
    onAnswer: (name: string, args: unknown[], answer: unknown) => void,
  ): Target {
    const get = (_: Target, name: string): unknown => {
      const member = (target as Functions)[name];
      if (typeof member !== "function") return member;
      return (...args: unknown[]): unknown => {
        const answer = member.apply(target, args);
        onAnswer(name, args, answer);
        return answer;
      };
    };
    return new Proxy(target, { get });
  }

  private noteAnswer(kind: Kind, salt: Hasher, name: string, args: unknown[], answer: unknown, basis: Basis): void {
    const hasher = salt.copy();
    if (!this.fingerprints.add(hasher, [args, answer])) {
      this.ledger.note(STALE);
      return;
    }
    const subject = args.find((arg): arg is ModuleFile => typeof arg === "object" && hasText(arg as ModuleFile));
    const question = JSON.stringify([name, ...args.map((arg) => (subject && arg === subject ? SUBJECT : arg))]);
    const [path, label] = [subject?.path ?? "", labelOf(kind, question, hasher.digest())];
    const node = this.answers.get(path + label) ?? this.ledger.add(path, label, [basis]);
    this.answers.set(path + label, node);
    this.ledger.note(node);
  }

  /** The fingerprint of a query's answer. */
  private fingerprintOf(
    salt: Hasher,
    key: Definition,
    argument: string | undefined,
    value: unknown,
  ): string | undefined {
    const hasher = salt.copy().text(argument ?? "");
    return this.fingerprints.add(hasher, value) && this.fingerprints.add(hasher, key) ? hasher.digest() : undefined;
  }

  private sealing(salt: Hasher, codec: AnswerCodec): Pick<Tracer, "seal" | "unseal"> {
    const seal: Tracer["seal"] = (query, key, argument, value, basis) => {
      if (!isOwnDefinition(key) || !isName(argument)) return basis;
      const question = questionFor(query, key, argument);
      const fingerprint = question && this.fingerprintOf(salt, key, argument, value);
      if (!fingerprint) return basis;
      const label = labelOf(Kind.Query, `${codec.write(value, key.file)}\t${question}`, fingerprint);
      return this.ledger.add(key.file.path, label, [basis]);
    };
    const unseal: Tracer["unseal"] = (program, query, key, argument) => {
      if (!this.earlierAnswer || !isOwnDefinition(key) || !isName(argument)) return undefined;
      const earlier = this.earlierAnswer(key.file.path, questionFor(query, key, argument) ?? "");
      if (!earlier) return undefined;
      const value = codec.read(earlier.json, key.file, program as Program);
      const isFaithful = this.fingerprintOf(salt, key, argument, value) === earlier.fingerprint;
      return isFaithful ? { value, basis: earlier.node } : undefined;
    };
    return { seal, unseal };
  }

  private recall<Result>(program: Program, owner: Definition, parsed: ParsedFile, check: () => Result): Result {
    const { checking, ledger } = this;
    const address = addressOf(owner);
    if (!checking || address === undefined) return check();
    const outline = this.outlineOf(owner.file, parsed);
    const earlier = checking.earlier?.(address);
    if (earlier) {
      checking.units.push(earlier.node);
      return restoreResult(earlier.json, owner.file, outline, program) as Result;
    }
    const [result, basis] = ledger.record(check);
    const json = storeResult(result, owner.file, outline);
    const parts = [checking.setting, outline.basis, basis];
    checking.units.push(json ? ledger.add(owner.file.path, `${Kind.Unit}${address}\t${json}`, parts) : basis);
    return result;
  }
}

function isOwnDefinition(key: object): key is Definition {
  return key instanceof Definition && key.file.origin === "project";
}

function isName(argument: unknown): argument is string | undefined {
  return argument === undefined || typeof argument === "string";
}

function questionFor(query: string, key: Definition, argument: string | undefined): string | undefined {
  const address = addressOf(key);
  if (address === undefined) return undefined;
  return argument === undefined ? `${query}\t${address}` : `${query}\t${address}\t${argument}`;
}
