/** What is known of a dataclass, whoever makes it one. */

import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import type { Context } from "../context.ts";
import type { Program } from "../program.ts";

/** The arguments of `@dataclass_transform(...)`. */
export interface TransformOptions {
  readonly eq: boolean;
  readonly order: boolean;
  readonly kwOnly: boolean;
  readonly frozen: boolean;
  readonly fieldSpecifiers: readonly Definition[];
}

export interface DataclassOptions extends TransformOptions {
  readonly init: boolean;
  readonly slots: boolean;
  readonly matchArgs: boolean;
  readonly unsafeHash: boolean;
  /** The decorator, base class or metaclass that makes it a dataclass. */
  readonly maker: Definition;
  /** Set by a library whose rules say more than `dataclass_transform` can. */
  readonly dialect: DataclassDialect | undefined;
}

export interface DataclassField {
  readonly name: string;
  /** The name and type of its parameter in `__init__`. */
  readonly parameterName: string;
  readonly parameterType: Type;
  /** The keywords that set it instead of its name, or that we cannot tell them. */
  readonly aliases?: readonly string[] | "computed" | undefined;
  readonly hasDefault: boolean;
  readonly isInInit: boolean;
  readonly isKeywordOnly: boolean;
  /** It cannot be assigned, though the class is not frozen. */
  readonly isFrozen?: boolean | undefined;
  readonly hasConverter: boolean;
  readonly form: "field" | "InitVar" | "ClassVar";
}

/** How a library's classes differ from the standard dataclass. */
export interface DataclassDialect {
  /** The fields of the class body in `ctx`. `standard` gives those that its annotations alone would make. */
  fields(ctx: Context, options: DataclassOptions, standard: () => DataclassField[]): DataclassField[];
  /** A generated special member. `standard` gives the one that a dataclass with these options has. */
  member(
    program: Program,
    cls: Definition,
    name: string,
    options: DataclassOptions,
    standard: StandardMember,
  ): Type | undefined;
  /** Whether a field that a subclass declares again goes to the end, rather than keep its place. */
  readonly movesRedeclaredFields: boolean;
}

export type StandardMember = (name: string, options: DataclassOptions) => Type | undefined;
