/** What a member of a class is, and what reading or writing it gives. */

import type { RuleName } from "../../diagnostics/catalog.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";

export enum Trait {
  None = 0,
  /** The class body gives it a value, or a class method does. */
  ClassValue = 1,
  /** The class body names it, with a value or without. */
  InBody = 2,
  Annotated = 4,
  /** Defined by `def`, whatever its decorators make of it. */
  Method = 8,
  NestedClass = 16,
  ClassVar = 32,
  Final = 64,
  /** A field of a frozen dataclass or of a named tuple. */
  ReadOnly = 128,
  EnumMember = 256,
  InitVar = 512,
  /** A library puts it on the class. */
  Managed = 1024,
  /** Its type is stated, not inferred from what is assigned. */
  Declared = Annotated | Method | NestedClass | Managed,
}

export interface Member {
  readonly owner: Definition;
  readonly name: string;
  readonly traits: Trait;
  /** The type, when it needs no inference. */
  readonly type: Type | undefined;
  /** The subclass of `owner` whose body gives it a value without declaring it again. */
  readonly valueIn?: Definition | undefined;
  readonly managed?: Managed | undefined;
}

/** A member as a library leaves it, such as a field of a model. */
export interface Managed {
  readonly type: Type;
  /** What reading it from the class gives, and what may be assigned to it, where those are not `type`. */
  readonly onClass?: Type | undefined;
  readonly accepts?: Type | undefined;
  /** The symbol that it is made from, if it is not written in the class. */
  readonly source?: Definition | undefined;
  /** Its name is written out in a string, so that a rename can reach it. */
  readonly isNamedInString?: boolean | undefined;
}

export interface Access {
  readonly type: Type;
  /** The member that was found, unless `__getattr__` or a module answered. */
  readonly member?: Member | undefined;
  /** The getter or `__get__` that runs. */
  readonly accessor?: Definition | undefined;
  /** Set when the attribute is there but cannot be read this way. */
  readonly fault?: { readonly rule: RuleName; readonly message: string } | undefined;
}

/** How a target constrains what is assigned to it, and what reading it gives afterwards. */
export interface TargetType {
  /** The type that a value must have. */
  readonly expected: Type | undefined;
  /** The type that reading gives, when an assignment can only narrow it. */
  readonly declared: Type | undefined;
}
