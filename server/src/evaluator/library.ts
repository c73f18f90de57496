/**
 * What a library means that its stubs cannot say. Each hook is asked only about a subject that rests on the library
 * (see `library-dispatch.ts`), and gives `undefined` to leave things as they are.
 */

import type * as ast from "../syntax/ast.ts";
import type { Definition } from "../types/definition.ts";
import type { Instance, Type } from "../types/type.ts";
import type { CallArgument, CallResult } from "./calls/model.ts";
import type { DataclassOptions } from "./classes/dataclass-model.ts";
import type { Context } from "./context.ts";
import type { Access, Managed, Member } from "./members/model.ts";
import type { Program } from "./program.ts";

export interface Library {
  /** The top-level packages that it knows. */
  readonly packages: readonly string[];
  /** Whether it also has a say in a module that names none of them, as a test runner has in a test file. */
  claims?(program: Program, module: Definition): boolean;

  /**
   * Partial stubs, by module, for installed source that says too little. What a class there lists replaces the real
   * class's members, bases and type parameters, and all else stays. A function or variable replaces the real one.
   */
  readonly supplements?: Readonly<Record<string, string>>;

  /** A call or a decorator. Subject: the callee, or else the result that the stubs give. */
  callResult?(ctx: Context, call: LibraryCall, result: CallResult): CallResult | undefined;
  /** What a decorator makes of a function, after `callResult`. Subject: as there. */
  decoratedType?(ctx: Context, call: LibraryCall, result: Type): Type | undefined;
  /**
   * The type that a call spells as an annotation or a base: itself, through a variable that holds it, or through an
   * `attribute` of that variable. Subject: the callee.
   */
  typeMadeBy?(ctx: Context, call: ast.Call, callee: Definition, attribute?: string): Type | undefined;
  /** Whether a decorator does what `classmethod` does. Subject: the decorator. */
  makesClassMethod?(decorator: Definition, args: readonly ast.Argument[], method: ast.FunctionDef): boolean | undefined;
  /** What holds once the statement `x.assertSomething(...)` has returned. Subject: the callee. */
  assertion?(call: ast.Call, callee: Definition): ast.Expression | undefined;
  /** `receiver[key]`, in place of its `__getitem__`. Subject: the receiver. */
  itemRead?(ctx: Context, receiver: Type, node: ast.Subscript): Type | undefined;

  /** Makes a class a dataclass, or gives it a dialect. Subject: the maker. */
  dataclassOptions?(program: Program, cls: Definition, maker: DataclassMaker): DataclassOptions | undefined;
  /** A member that the class has though its body does not say so. Subject: the class. */
  madeMember?(program: Program, cls: Definition, name: string): Type | undefined;
  /** A member that the library puts on the class, in place of any that its body writes. Subject: the class. */
  managedMember?(program: Program, cls: Definition, name: string): Managed | undefined;
  /** The names for which those two have an answer, for completion. Special methods need not be listed. */
  madeMemberNames?(program: Program, cls: Definition): Iterable<string>;
  /** `receiver.name`, where `access` is what the class itself gives, if anything. Subject: the receiver. */
  memberRead?(program: Program, receiver: Type, name: string, access: Access | undefined): Access | undefined;
  /** The type that `receiver.name = ...` takes in place of `accepted`. Subject: the receiver. */
  memberWrite?(program: Program, receiver: Type, member: Member, accepted: Type): Type | undefined;
  /** Whether the library may have given a value an attribute that its type lacks. Subject: the owner of `ctx`, or the receiver. */
  mayAddAttribute?(ctx: Context, receiver: Type, name: string): boolean | undefined;
  /** Whether these hooks tell all the attributes that a class's source sets by computed names. Subject: the class. */
  listsAttributes?(cls: Definition): boolean | undefined;
  /** What reading an object that a class holds gives, in place of its `__get__`. Subject: that object. */
  descriptorRead?(program: Program, read: DescriptorRead): Type | undefined;
  /** `name.attribute` in a class body, where a field is not yet its value. Subject: what is called to make `name`. */
  fieldAttribute?(program: Program, maker: Definition, attribute: string): Type | undefined;

  /** For want of an annotation, the type that callers must pass. Subject, here and below: the function or class. */
  declaredParameter?(program: Program, fn: Definition, index: number): Type | undefined;
  declaredReturn?(program: Program, fn: Definition): Type | undefined;
  declaredAttribute?(program: Program, cls: Definition, name: string): Type | undefined;
  /** What the library passes for a parameter that has neither an annotation nor a default. */
  passedArgument?(program: Program, fn: Definition, index: number): Type | undefined;
  inferredResult?(program: Program, fn: Definition, inferred: Type): Type | undefined;
  inferredAttribute?(program: Program, cls: Definition, name: string, inferred: Type): Type | undefined;

  /** Reports what else is wrong in a module, class or function. Subject: the owner of `ctx`. */
  checkBody?(ctx: Context): void;

  /** Whether its decorators never read annotations, so that `taipan annotate` may add some. */
  readonly ignoresAnnotations?: boolean;

  /** For editors: the docstring of a symbol that has none in its stub or source. Subject: the symbol. */
  docstring?(program: Program, symbol: Definition): string | undefined;
  /** For editors: the names that can stand at a place, and what one of them refers to. */
  completions?(program: Program, place: NamePlace): readonly OfferedName[];
  definition?(program: Program, place: NamePlace): Definition | undefined;
  /**
   * For editors: the names that the library reads out of a node's strings and keywords. With `cursor`, a keyword that
   * may be about to be typed there counts too. Subject: the callee, the receiver, or the class that the statement is in.
   */
  namesIn?(ctx: Context, node: NameHolder, cursor?: number): readonly WrittenName[] | undefined;
}

/** A call, or the application of a decorator. */
export interface LibraryCall {
  readonly calleeNode: ast.Expression;
  readonly callee: Type;
  readonly args: readonly CallArgument[];
  readonly expected?: Type | undefined;
}

/** A decorator, base or metaclass that may make a class a dataclass. */
export interface DataclassMaker {
  readonly args: readonly ast.Argument[];
  /** What its arguments say, read as those of `@dataclass`. */
  readonly options: DataclassOptions;
  /** Whether it is marked with `dataclass_transform`. */
  readonly isTransform: boolean;
}

export interface DescriptorRead {
  readonly held: Instance;
  /** None when it is read from the class. */
  readonly self: Type;
  readonly owner: Type;
  /** Whether a function in its place would be bound to `self`. */
  readonly bindsFunctions: boolean;
}

/** A place in the code where a name may mean something to a library. */
export interface NamePlace {
  readonly kind: "parameter";
  readonly owner: Definition;
  /** Among the parameters of `owner`; -1 for one that is not written yet. */
  readonly index: number;
}

export type NameHolder = ast.Call | ast.Assign | ast.Attribute;

/** A name that is all or part of a string or an identifier, as `farm` is of `"herd__farm__name"`. */
export interface WrittenName extends ast.Identifier {
  /** The symbol or module that it means. */
  readonly meaning: Definition | undefined;
  /** What could stand in its place. */
  options(): readonly OfferedName[];
}

export interface OfferedName {
  readonly name: string;
  readonly definition: Definition | undefined;
  type(): Type;
}
