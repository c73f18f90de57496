/** What goes into a call, and what comes out. */

import type { Span } from "../../syntax/ast.ts";
import type { Substitution } from "../../types/substitution.ts";
import type { FunctionType, Type } from "../../types/type.ts";
import type { Problem } from "../context.ts";

/** Unpacked tuples and TypedDicts are already spelt out; `*` and `**` stand for any number of values of `type`. */
export interface CallArgument {
  readonly form: "positional" | "keyword" | "*" | "**";
  readonly name: string;
  /** Its type with no context. */
  readonly type: Type;
  readonly at: Span | undefined;
  /** The keyword, where it is written. */
  readonly nameAt?: Span | undefined;
  /** Infers it again for an expected type, for an expression whose type can depend on one. */
  readonly inferAs?: ((expected: Type) => Type) | undefined;
  /** Lambdas and displays take their type from the parameter, so they wait until other arguments have solved it. */
  readonly waits?: "display" | "lambda" | undefined;
  /** Says why the expression is not of an expected type, where its own type would not show that. */
  readonly explain?: ((expected: Type) => string | undefined) | undefined;
  /** From a TypedDict key that need not be there. */
  readonly isOptional?: boolean | undefined;
}

export interface CallResult {
  readonly type: Type;
  readonly problems: readonly Problem[];
  /** The signature that was chosen, and the values of its variables. */
  readonly signature?: FunctionType | undefined;
  readonly solution?: Substitution | undefined;
  readonly expectedTypes?: ParameterTypes | undefined;
}

/** The type of the parameter that each argument went to. */
interface ParameterTypes extends Iterable<[CallArgument, Type]> {
  get(argument: CallArgument): Type | undefined;
}
