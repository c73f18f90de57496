/** The types that docstrings give to parameters, results and attributes. */

import { bodyTextOf, classNodeOf, classOfMethod, functionNodeOf } from "../../evaluator/definitions.ts";
import { generatorTypesOf } from "../../evaluator/expressions/generators.ts";
import { isGenerator } from "../../evaluator/functions/facts.ts";
import { isNone } from "../../evaluator/functions/parameters.ts";
import { known } from "../../evaluator/known-types.ts";
import { meaningOf } from "../../evaluator/names/meaning.ts";
import { ownSymbol } from "../../evaluator/names/symbols.ts";
import type { Program } from "../../evaluator/program.ts";
import { defineQuery } from "../../queries/query.ts";
import { docstringOf } from "../../syntax/docstrings/docstring.ts";
import { lastName } from "../../syntax/last-name.ts";
import { ANY, NONE, tuple, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { union } from "../../types/union.ts";
import { typeOfText } from "./phrase-types.ts";
import { type DocumentedTexts, readSections } from "./sections.ts";

/** The docstring as it is written. Reading the text spares parsing the body of a library's function. */
function docstringIn(body: string): string | undefined {
  const [opening, quotes] = /^\s*(?:#.*[\r\n]\s*)*[rRuU]?("""|'''|"|')/.exec(body) ?? [];
  if (!opening || !quotes) return undefined;
  const end = body.indexOf(quotes, opening.length);
  return end < 0 ? undefined : body.slice(opening.length, end);
}

/** What a stub's module, class or function describes. A stub may leave out types that the source's docstring gives. */
function definitionInSource(program: Program, definition: Definition): Definition | undefined {
  const { file, parent, kind, name } = definition;
  if (!parent) {
    const source = file.origin === "stdlib" ? undefined : program.resolverFor(file).sourceOf(file);
    return source && program.moduleOf(source);
  }
  const holder = definitionInSource(program, parent);
  const symbol = holder && ownSymbol(program, holder, name);
  const twin = symbol && meaningOf(program, symbol);
  return twin?.kind === kind && !twin.isInStub ? twin : undefined;
}

/** Its value changes only with the types that a docstring gives, so other edits to a body go no further. */
const textsOf: (program: Program, owner: Definition) => DocumentedTexts | undefined = defineQuery<
  Program,
  Definition,
  DocumentedTexts | undefined
>({ name: "docstring", seed: undefined }, (program, owner) => {
  const twin = owner.isInStub ? definitionInSource(program, owner) : undefined;
  if (owner.file.form !== "source") return twin && textsOf(program, twin);
  const cls = classNodeOf(program, owner);
  const docstring = owner.kind === "function" ? docstringIn(bodyTextOf(program, owner)) : cls && docstringOf(cls);
  return docstring === undefined ? undefined : readSections(docstring);
});

/** For `*args` and `**kwargs`, the type of each value. */
export function documentedParameter(program: Program, fn: Definition, index: number): Type | undefined {
  const written = functionNodeOf(program, fn).parameters[index];
  const name = written?.name.text ?? "";
  const cls = fn.name === "__init__" || fn.name === "__new__" ? classOfMethod(fn) : undefined;
  const text = textsOf(program, fn)?.parameters.get(name) ?? (cls && textsOf(program, cls)?.parameters.get(name));
  const type = text === undefined ? undefined : typeOfText(program, fn.parent as Definition, text);
  if (!written || !type || type === NONE) return undefined;
  // Half of all authors describe `*args` as a whole, and half each value.
  const isWhole = type.kind === "tuple" || (type.kind === "instance" && type.args.length > 0);
  if (written.category.endsWith("star") && isWhole) return undefined;
  return isNone(written.defaultValue) ? union([type, NONE]) : type;
}

function typeOfValues(program: Program, fn: Definition, texts: readonly string[]): Type | undefined {
  const types = texts.map((text) => typeOfText(program, fn.parent as Definition, text));
  if (types.length <= 1 || types.every((type) => !type)) return types[0];
  const all = tuple(types.map((type) => type ?? UNKNOWN));
  // NumPy's style also lists the values that only some calls return.
  const always = texts.filter((text, i) => i === 0 || !/\b(?:optional|present|only|if)\b/.test(text));
  return always.length < texts.length ? union([typeOfValues(program, fn, always) ?? UNKNOWN, all]) : all;
}

/** What the function's return annotation would be. */
export function documentedReturn(program: Program, fn: Definition): Type | undefined {
  if (fn.name === "__init__") return undefined;
  const texts = textsOf(program, fn);
  const { isAsync, decorators } = functionNodeOf(program, fn);
  const isProperty = decorators.some((node) => /property$/.test(lastName(node) ?? ""));
  const returned =
    (texts && typeOfValues(program, fn, texts.returns)) ??
    (isProperty
      ? (typeOfValues(program, fn, texts?.own ? [texts.own] : []) ??
        documentedAttribute(program, fn.parent as Definition, fn.name))
      : undefined);
  const yielded = texts && typeOfValues(program, fn, texts.yields);
  if (!returned && !yielded) return undefined;
  if (!isGenerator(program, fn)) return returned ?? known(program, "typing.Iterator", yielded as Type);

  // A generator's "Returns" may describe the generator, or each of its items: only the first can be told.
  const item = yielded ?? (returned && generatorTypesOf(program, returned, isAsync)?.yields);
  if (!item) return undefined;
  return isAsync
    ? known(program, "typing.AsyncGenerator", item, ANY)
    : known(program, "typing.Generator", item, ANY, ANY);
}

export function documentedAttribute(program: Program, cls: Definition, name: string): Type | undefined {
  const text = cls.kind === "class" ? textsOf(program, cls)?.attributes.get(name) : undefined;
  const type = text === undefined ? undefined : typeOfText(program, cls, text);
  return type === NONE ? undefined : type;
}
