/**
 * The short answers of queries as JSON, so that a later run need not infer all that a changed body uses. What is read
 * back counts only if it has the answer's fingerprint, so a type that this spells badly is merely inferred again.
 */
import type { Program } from "../../evaluator/surface/context.ts";
import type { ImportResolver, ModuleFile } from "../../modules/module-file.ts";
import {
  ANY,
  classObject,
  guessed,
  instance,
  literal,
  literalString,
  NEVER,
  NONE,
  repeated,
  simplifiedUnion,
  tuple,
  typeVariable,
  UNKNOWN,
} from "../../types/constructors.ts";
import { Definition } from "../../types/definition.ts";
import type { ClassObjectForm, Instance, Type, VariableFlavor } from "../../types/type.ts";
import { addressOf, definitionAt } from "./stored-values.ts";

/** A constant is its place in `CONSTANTS`, a definition is a text, and anything else is a tag with its parts. */
type Stored = number | string | readonly [string, ...unknown[]];

const CONSTANTS: readonly unknown[] = [undefined, false, true, UNKNOWN, ANY, NONE, NEVER];
const MOST_PARTS = 40;
const STANDARD = "@";

export class AnswerCodec {
  private partsLeft = 0;

  constructor(
    private readonly root: string,
    private readonly resolver: ImportResolver,
  ) {}

  /** Empty for an answer that is not kept. */
  write(value: unknown, home: ModuleFile): string {
    this.partsLeft = MOST_PARTS;
    const stored = this.stored(value, home);
    return this.partsLeft < 0 ? "" : JSON.stringify(stored);
  }

  read(json: string, home: ModuleFile, program: Program): unknown {
    const value = (stored: unknown): unknown => {
      if (typeof stored === "number") return CONSTANTS[stored];
      if (typeof stored === "string") return this.definitionNamed(stored, home, program);
      const [tag, first, ...rest] = stored as [string, ...unknown[]];
      const types = (parts: unknown[]): Type[] => parts.map(value) as Type[];
      switch (tag) {
        case "i":
          return instance(value(first) as Definition, types(rest));
        case "l": {
          const [written, isFresh, valueCount] = rest as [string | boolean | [string], boolean, number];
          return literal(
            value(first) as Instance,
            Array.isArray(written) ? BigInt(written[0]) : written,
            isFresh,
            valueCount,
          );
        }
        case "s":
          return literalString(value(first) as Instance, rest[0] as boolean);
        case "c":
          return classObject(value(first) as Type, rest[0] as ClassObjectForm);
        case "v":
          return typeVariable(value(first) as Definition, rest[0] as VariableFlavor, rest[1] as number);
        case "?":
          return guessed(value(first) as Type);
        case "*":
          return repeated(value(first) as Type);
        case "t":
          return tuple(types(first as unknown[]));
        case "u":
          return simplifiedUnion(types(first as unknown[]));
        default:
          return (first as unknown[]).map(value);
      }
    };
    return value(JSON.parse(json));
  }

  private stored(value: unknown, home: ModuleFile): Stored {
    const constant = CONSTANTS.indexOf(value);
    if (constant >= 0 || --this.partsLeft < 0) return constant;
    if (value instanceof Definition) return this.nameOf(value, home);
    const one = (part: unknown): Stored => this.stored(part, home);
    if (Array.isArray(value)) return ["[", value.map(one)];
    if (typeof value !== "object" || !("memos" in (value as object))) return this.giveUp();
    const type = value as Type;
    switch (type.kind) {
      case "instance":
        return ["i", one(type.cls), ...type.args.map(one)];
      case "literal":
        // The constructor counts the values of `bool` by itself.
        if (typeof type.value === "boolean") return ["l", one(type.base), type.value, type.isFresh, 0];
        return [
          "l",
          one(type.base),
          typeof type.value === "bigint" ? [`${type.value}`] : type.value,
          type.isFresh,
          type.valueCount,
        ];
      case "literal-string":
        return ["s", one(type.base), type.isFresh];
      case "class":
        return ["c", one(type.instance), type.form];
      case "variable":
        return ["v", one(type.definition), type.flavor, type.generation];
      case "any":
        return type.guess ? ["?", one(type.guess)] : this.giveUp();
      case "repeated":
        return ["*", one(type.item)];
      case "tuple":
        return ["t", type.elements.map(one)];
      case "union":
        return ["u", type.members.map(one)];
      default:
        return this.giveUp();
    }
  }

  private giveUp(): Stored {
    this.partsLeft = -1;
    return 0;
  }

  private nameOf(definition: Definition, home: ModuleFile): Stored {
    const { file } = definition;
    const address = addressOf(definition);
    if (address === undefined) return this.giveUp();
    if (file === home) return `|${address}`;
    if (file.origin === "stdlib") return `${STANDARD}${file.name}|${address}`;
    return `${file.path.startsWith(this.root) ? `.${file.path.slice(this.root.length)}` : file.path}|${address}`;
  }

  private definitionNamed(name: string, home: ModuleFile, program: Program): Definition {
    const [place = "", address = ""] = name.split("|");
    const { resolver } = this;
    const path = place.startsWith(".") ? this.root + place.slice(1) : place;
    const file = place.startsWith(STANDARD) ? resolver.standardModule(place.slice(1)) : path && resolver.moduleAt(path);
    return definitionAt(program, file || home, address);
  }
}
