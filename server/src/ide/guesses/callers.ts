/** The calls of a function in its project, and what they pass. */
import { classDetailsOf } from "../../evaluator/surface/classes.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Definition } from "../../types/definition.ts";
import type { FunctionType, Type } from "../../types/type.ts";
import { isOrHasAny } from "../../types/union.ts";
import { widenFreshLiterals } from "../../types/widening.ts";
import { calledSignatures, callNamedBy, parameterFor } from "../context/calls.ts";
import { type FileScope, type Site, typeAt } from "../context/site.ts";
import { overriddenBy, symbolOf } from "../names/entity.ts";
import { modulesWith } from "../names/occurrences.ts";
import { nameAt } from "../names/resolve.ts";

export interface Caller {
  readonly call: Site<ast.Call>;
  /** As the call sees it: without `self` when that is bound. Absent when the callee is unknown, and only its name fits. */
  readonly signature: FunctionType | undefined;
}

/** Where a word is followed by a bracket, and is not being defined. The text is searched, so few bodies are parsed. */
function* callsNamed(scope: FileScope, name: string): Generator<Site<ast.Call>, void> {
  const { text } = scope;
  for (let at = text.indexOf(`${name}(`); at >= 0; at = text.indexOf(`${name}(`, at + 1)) {
    if (/(?:\w|\b(?:def|class) )$/.test(text.slice(Math.max(0, at - 7), at))) continue;
    const site = scope.siteAt(at);
    const call = nameAt(site) === name ? callNamedBy(site) : undefined;
    if (call) yield call;
  }
}

/** A function's own module, then those that share most of their path with it. */
function modulesToSearch(scope: FileScope, fn: Definition, name: string): Definition[] {
  const home = fn.module;
  const parts = home.name.split(".");
  const shared = ({ name: other }: Definition): number =>
    other.split(".").filter((part, index) => part === parts[index]).length;
  const others = fn.parent?.kind === "function" ? [] : modulesWith(scope, name);
  return [home, ...others.filter((module) => module !== home).sort((a, b) => shared(b) - shared(a))];
}

/**
 * Every call by name that may reach a function, nearest first; for a method, also the calls of what it overrides. It
 * yields nothing before each module and for each call of something else, so that the caller can pause or give up there.
 */
export function* callersOf(scope: FileScope, fn: Definition, typeOf = typeAt): Generator<Caller | undefined, void> {
  const { program } = scope;
  const cls = fn.parent?.kind === "class" ? fn.parent : undefined;
  const isConstructor = cls !== undefined && (fn.name === "__init__" || fn.name === "__new__");
  const targets = new Set([symbolOf(fn), ...(isConstructor ? [] : overriddenBy(program, symbolOf(fn)))]);
  const isInSubclass = ({ ctx }: Site): boolean => {
    const owner = ctx.owner.parent;
    return owner?.kind === "class" && classDetailsOf(program, owner).mro.some((base) => base.cls === cls);
  };
  for (const module of modulesToSearch(scope, fn, isConstructor ? cls.name : fn.name)) {
    yield;
    for (const name of isConstructor ? [cls.name, "cls", fn.name] : [fn.name]) {
      for (const call of callsNamed(scope.scopeOf(module), name)) {
        if (isConstructor && name !== cls.name && !isInSubclass(call)) continue;
        const { callee } = call.node;
        const signature = calledSignatures(call, typeOf(call, callee)).find(
          ({ definition }) => definition && targets.has(symbolOf(definition)),
        );
        const mayBeMeant =
          !signature && cls && !isConstructor && callee.kind === "Attribute" && isOrHasAny(typeOf(call, callee.value));
        yield signature || mayBeMeant ? { call, signature } : undefined;
      }
    }
  }
}

/** The argument that a call gives to a parameter. After a `*`, positions are not known. */
export function argumentFor({ args }: ast.Call, signature: FunctionType, name: string): ast.Expression | undefined {
  const firstStar = args.findIndex(({ star }) => star === "*");
  return args.find(
    (argument, index) =>
      argument.star === "" &&
      (argument.name !== undefined || firstStar < 0 || index < firstStar) &&
      signature.parameters[parameterFor(signature, args, index)]?.name === name,
  )?.value;
}

export interface PassedArguments {
  /** By parameter, the type of each argument. A call that leaves the parameter to its default adds nothing. */
  readonly types: ReadonlyMap<string, readonly Type[]>;
  /** False if a call may pass more: its callee is unknown, or it unpacks with `*` or `**`. */
  readonly isComplete: boolean;
}

/** What all of a function's calls by name pass. A function that is handed around as a value has other callers too. */
export function argumentTypes(scope: FileScope, fn: Definition): PassedArguments {
  const types = new Map<string, Type[]>();
  let isComplete = true;
  for (const caller of callersOf(scope, fn)) {
    if (!caller) continue;
    const { call, signature } = caller;
    if (!signature || call.node.args.some(({ star }) => star !== "")) isComplete = false;
    for (const { name } of signature?.parameters ?? []) {
      const value = signature && argumentFor(call.node, signature, name);
      if (value) types.set(name, [...(types.get(name) ?? []), widenFreshLiterals(typeAt(call, value))]);
    }
  }
  return { types, isComplete };
}
