/** Matches a call's arguments to parameters, without looking at their types. */

import type { DiagnosticData } from "../../diagnostics/diagnostic.ts";
import type { Span } from "../../syntax/ast.ts";
import { repeated } from "../../types/constructors.ts";
import { isVariadic, normalizedTuple } from "../../types/tuples.ts";
import type { FunctionType, Parameter, Type } from "../../types/type.ts";
import type { Problem } from "../context.ts";
import { plural, quoteNames } from "../display.ts";
import type { Program } from "../program.ts";
import { describeCallee } from "./messages.ts";
import type { CallArgument } from "./model.ts";
import type { ParameterShape } from "./parameter-shape.ts";
import { expandParameters, shapeOfParameters } from "./parameter-shape.ts";

export function positional(type: Type, at?: Span): CallArgument {
  return { form: "positional", name: "", type, at };
}

export interface Pairing {
  readonly argument: CallArgument;
  readonly parameter: Parameter;
}

export interface ArgumentMatch {
  readonly pairs: readonly Pairing[];
  /** The arguments that fall to `*args: P.args, **kwargs: P.kwargs`. */
  readonly forwarded: readonly CallArgument[];
  readonly problems: readonly Problem[];
}

export function matchArguments(program: Program, callee: FunctionType, args: readonly CallArgument[]): ArgumentMatch {
  return new Matcher(callee, shapeOfParameters(expandParameters(program, callee.parameters)), args);
}

class Matcher implements ArgumentMatch {
  readonly pairs: Pairing[] = [];
  readonly forwarded: CallArgument[] = [];
  readonly problems: Problem[] = [];
  private readonly filled: Parameter[] = [];
  private readonly packed: CallArgument[] = [];

  constructor(
    private readonly callee: FunctionType,
    private readonly shape: ParameterShape,
    private readonly args: readonly CallArgument[],
  ) {
    let hasMapping = false;
    for (const argument of args) {
      if (argument.form === "positional") this.takePositional(argument);
      else if (argument.form === "*") this.takeSequence(argument);
      else hasMapping ||= argument.form === "**";
    }
    if (shape.star?.mode === "packed") this.pairs.push({ argument: this.packedArgument(), parameter: shape.star });
    for (const argument of args) if (argument.form === "keyword") this.takeKeyword(argument);
    if (hasMapping) for (const argument of args) if (argument.form === "**") this.takeMapping(argument);
    if (this.problems.length === 0) this.checkMissing();
  }

  private fill(parameter: Parameter, argument: CallArgument): void {
    this.filled.push(parameter);
    this.pairs.push({ argument, parameter });
  }

  private overflow(argument: CallArgument): void {
    const { star, paramSpec } = this.shape;
    if (paramSpec) this.forwarded.push(argument);
    else if (star?.mode === "packed") this.packed.push(argument);
    else if (star) this.pairs.push({ argument, parameter: star });
  }

  private takePositional(argument: CallArgument): void {
    const slots = this.shape.positional;
    const slot = this.forwarded.length === 0 ? slots[this.filled.length] : undefined;
    if (slot) this.fill(slot, argument);
    else if (this.shape.star) this.overflow(argument);
    else if (this.problems.length === 0) {
      this.complain(argument.at, (callee) => {
        const count = this.args.filter(({ form }) => form === "positional").length;
        const limit = slots.some(({ hasDefault }) => hasDefault) ? "at most " : "";
        return `Too many positional arguments for ${callee}: it takes ${limit}${slots.length}, but got ${count}`;
      });
    }
  }

  /** `*values` may hold any number of values, so it fills what the other arguments leave. */
  private takeSequence(argument: CallArgument): void {
    const { positional: slots, star, paramSpec } = this.shape;
    const { args } = this;
    const later = star ? 0 : args.slice(args.indexOf(argument)).filter(({ form }) => form === "positional").length;
    const isForwarding = paramSpec !== undefined && argument.type.kind === "param-spec-part";
    const open = isForwarding ? [] : slots.slice(this.filled.length, Math.max(slots.length - later, 0));
    for (const slot of open) {
      if (slot.kind === "standard" && args.some(({ name }) => name === slot.name)) break;
      this.fill(slot, argument);
    }
    this.overflow(argument);
  }

  private packedArgument(): CallArgument {
    const elements = this.packed.map(({ form, type }) => (form === "*" && !isVariadic(type) ? repeated(type) : type));
    return positional(normalizedTuple(elements), this.packed[0]?.at);
  }

  private takeKeyword(argument: CallArgument): void {
    const { positional: slots, keywords, doubleStar, paramSpec } = this.shape;
    const { name } = argument;
    const at = argument.nameAt ?? argument.at;
    const parameter = keywords.get(name);
    const isTaken = parameter !== undefined && this.filled.includes(parameter);
    // Beside `*args: P.args`, a parameter can be reached only by position.
    const mustForward = paramSpec && (!parameter || isTaken || this.forwarded.some(({ form }) => form === "*"));
    if (mustForward) {
      this.forwarded.push(argument);
    } else if (isTaken) {
      if (!argument.isOptional)
        this.complain(at, (callee) => `Parameter "${name}" of ${callee} is given more than once`);
    } else if (parameter) {
      this.fill(parameter, argument);
    } else if (doubleStar) {
      this.pairs.push({ argument, parameter: doubleStar });
    } else if (slots.some((slot) => slot.name === name)) {
      this.complain(at, (callee) => `Parameter "${name}" of ${callee} is positional-only`);
    } else if (!argument.isOptional || this.callee.parameters.at(-1)?.mode !== "packed") {
      this.complain(at, (callee) => `No parameter named "${name}" in ${callee}`, { unknownName: name });
    }
  }

  private takeMapping(argument: CallArgument): void {
    const { keywords, doubleStar, paramSpec } = this.shape;
    if (paramSpec) this.forwarded.push(argument);
    else if (doubleStar) this.pairs.push({ argument, parameter: doubleStar });
    if (paramSpec && argument.type.kind === "param-spec-part") return;
    for (const parameter of keywords.values()) if (!this.filled.includes(parameter)) this.fill(parameter, argument);
  }

  private checkMissing(): void {
    const { required } = this.shape;
    if (required.every((parameter) => this.filled.includes(parameter))) return;
    this.complain(undefined, (callee) => {
      const names = required.filter((parameter) => !this.filled.includes(parameter)).map(({ name }) => name);
      if (names.includes("")) return `Missing ${plural(names.length, "positional argument")} for ${callee}`;
      return `Missing ${names.length > 1 ? "arguments" : "argument"} ${quoteNames(names)} for ${callee}`;
    });
  }

  private complain(at: Span | undefined, describe: (callee: string) => string, data?: DiagnosticData): void {
    this.problems.push({ rule: "call-arguments", at, data, message: () => describe(describeCallee(this.callee)) });
  }
}
