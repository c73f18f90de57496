/**
 * Whether a value's type was inferred without annotations, and so lists possibilities rather than promises. Types do
 * not carry this. It is traced back from the expression, and only once a use of the value has failed.
 */

import type { Declaration } from "../../binder/model.ts";
import { defineQuery } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import { lastName } from "../../syntax/last-name.ts";
import { NONE } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { Contains, type FunctionType, type Type } from "../../types/type.ts";
import { isOrHasAny, membersOf, someMember } from "../../types/union.ts";
import { signaturesOf } from "../calls/callables.ts";
import { type Context, contextFor, flowContext } from "../context.ts";
import { childrenOf, declarationOf, unitOf } from "../definitions.ts";
import { contentsBehind, startsEmpty } from "../flow/filled-containers.ts";
import { isFillingMethod } from "../flow/fills.ts";
import { hasReceiver } from "../functions/parameters.ts";
import { returnTypeOf } from "../functions/returns.ts";
import { signatureOf } from "../functions/signature.ts";
import { isUnannotated } from "../functions/unannotated.ts";
import { accessMember } from "../members/access.ts";
import { attributeAssignments } from "../members/instance-attributes.ts";
import { memberTypeOf } from "../members/lookup.ts";
import { type Member, Trait } from "../members/model.ts";
import { declaredTypeOf } from "../names/declared-types.ts";
import { importTarget, moduleMember } from "../names/imports.ts";
import { localScopeOf, lookupOuter } from "../names/lookup.ts";
import { typeOfDefinition } from "../names/symbol-types.ts";
import { declarationsOf, definitionIn, outerWritesOf, ownSymbol, symbolFor } from "../names/symbols.ts";
import type { Program } from "../program.ts";
import { assignmentAt, assignmentsReaching, expressionsBehind, operandsOf } from "./sources.ts";

export function isInferred(ctx: Context, node: ast.Expression): boolean {
  return isUnannotated(ctx.program, ctx.owner) || new Trace().expression(flowContext(ctx, ctx.scope), node);
}

/** A walk back through one annotated body. Other bodies are asked through queries. */
class Trace {
  private readonly seen = new Set<Declaration>();

  expression(ctx: Context, node: ast.Expression): boolean {
    const assignment = assignmentAt(ctx, node);
    if (assignment) return this.declaration(ctx, assignment);
    if (node.kind === "Name") return this.name(ctx, node);
    if (node.kind === "Attribute") return this.attribute(ctx, node);
    if (node.kind === "Call") return this.call(ctx, node);
    return operandsOf(ctx, node).some((operand) => this.expression(operand.ctx, operand.node));
  }

  declaration(ctx: Context, declaration: Declaration): boolean {
    if (this.seen.has(declaration)) return false;
    this.seen.add(declaration);
    const { program, owner } = ctx;
    const { source, scope } = declaration;
    if (source.kind === "parameter")
      return (
        scope.kind === "function" && !source.node.annotation && !(source.index === 0 && hasReceiver(program, owner))
      );
    if (source.kind === "import-from") return isVariableInferred(program, importTarget(program, owner, declaration));
    return [...expressionsBehind(ctx, declaration), ...contentsBehind(ctx, declaration)].some(
      (behind) => isUnannotated(program, behind.ctx.owner) || this.expression(behind.ctx, behind.node),
    );
  }

  private name(ctx: Context, node: ast.Name): boolean {
    const { program, owner, unit } = ctx;
    const scope = localScopeOf(ctx, node.id);
    const own = scope === unit.scope ? symbolFor(owner, node.id) : undefined;
    const symbol = scope ? own : lookupOuter(ctx, node.id);
    if (symbol?.kind === "symbol" && declaredTypeOf(program, symbol).type) return false;
    const { declarations, isFromOutside } = assignmentsReaching(ctx, node);
    if (declarations.some((declaration) => this.declaration(ctx, declaration))) return true;
    const isShared = own ? declarations.length === 0 || outerWritesOf(program, owner).has(node.id) : isFromOutside;
    return isShared && isVariableInferred(program, symbol);
  }

  private attribute(ctx: Context, node: ast.Attribute): boolean {
    const { program } = ctx;
    const name = node.name.text;
    // What starts empty takes anything, also from code that its type was not read from.
    if (isFillingMethod(name) && startsEmpty(ctx, node.value)) return true;
    return membersOf(program.code.infer(ctx, node.value)).some((receiver) => {
      if (receiver.kind === "module") return isModuleAttributeInferred(program, receiver.module, name);
      const member = accessMember(program, receiver, name)?.member;
      if (!member) return this.expression(ctx, node.value);
      const stored = memberTypeOf(program, member);
      const [getter] = stored.kind === "property" ? signaturesOf(stored.getter) : [];
      if (getter) return this.result(ctx, getter, [node.value]);
      if (isMemberInferred(program, member) || isIncompleteInStub(program, member)) return true;
      // Methods and generic attributes are as sure as the object that they are taken from.
      return (stored.contains & Contains.Variable) !== 0 && this.expression(ctx, node.value);
    });
  }

  private call(ctx: Context, node: ast.Call): boolean {
    const { program } = ctx;
    const callee = program.code.infer(ctx, node.callee);
    const { signature } = program.code.evaluateCall(ctx, node, undefined);
    if ((!signature || callee.kind === "union") && this.expression(ctx, node.callee)) return true;
    if (!signature) return false;
    const inputs = signature.typeParameters.length > 0 ? node.args.map(({ value }) => value) : [];
    if (callee.kind === "class") return inputs.some((input) => this.expression(ctx, input));
    return this.result(ctx, signature, node.callee.kind === "Attribute" ? [node.callee.value, ...inputs] : inputs);
  }

  /** `inputs` are what the function's type variables are solved from. */
  private result(ctx: Context, signature: FunctionType, inputs: readonly ast.Expression[]): boolean {
    const { program } = ctx;
    const { definition } = signature;
    const { returns } = definition?.kind === "function" ? signatureOf(program, definition) : signature;
    if (returns.kind === "inferred-return") return isResultInferred(program, returns.definition);
    return (returns.contains & Contains.Variable) !== 0 && inputs.some((input) => this.expression(ctx, input));
  }
}

const isResultInferred = defineQuery<Program, Definition, boolean>(
  { name: "result-is-inferred", seed: false },
  (program, fn) => {
    // No annotation says what an `Any` in the result stands for.
    if (isUnannotated(program, fn) || isOrHasAny(returnTypeOf(program, signatureOf(program, fn)))) return true;
    const { returns, yields } = unitOf(program, fn);
    return [...returns, ...yields].some(({ value }) => value && isInferred(contextFor(program, fn), value));
  },
);

/** For one assignment to a variable, an attribute or an outer name. */
const isAssignmentInferred = defineQuery<Program, Definition, boolean>(
  { name: "assignment-is-inferred", seed: false },
  (program, assignment) => {
    const owner = assignment.parent as Definition;
    if (assignment.kind === "function" || assignment.kind === "class") return false;
    if (isUnannotated(program, owner)) return true;
    return new Trace().declaration(contextFor(program, owner), declarationOf(program, assignment));
  },
);

function assignmentsTo(program: Program, symbol: Definition): Definition[] {
  return declarationsOf(program, symbol).map((declaration) => definitionIn(program, symbol, declaration));
}

function isModuleAttributeInferred(program: Program, module: Definition, name: string): boolean {
  const symbol = moduleMember(program, module, name);
  if (symbol) return isVariableInferred(program, symbol);
  return childrenOf(program, module, "function").some((fn) => fn.name === "__getattr__" && isUnannotated(program, fn));
}

/** `Incomplete` is how a stub says that it has no annotation yet. A `| None` beside it only repeats a first value. */
function isIncompleteInStub(program: Program, { owner, name }: Member): boolean {
  const symbol = owner.isInStub && owner.kind === "class" ? ownSymbol(program, owner, name) : undefined;
  return (symbol ? declarationsOf(program, symbol) : []).some(
    ({ annotation }) => annotation?.kind === "Binary" && lastName(annotation.left) === "Incomplete",
  );
}

function isVariableInferred(program: Program, symbol: Definition | undefined): boolean {
  return symbol?.kind === "symbol" && !symbol.isInStub && isSymbolInferred(program, symbol);
}

const isSymbolInferred = defineQuery<Program, Definition, boolean>(
  { name: "symbol-is-inferred", seed: false },
  (program, symbol) => {
    if (declaredTypeOf(program, symbol).type) return false;
    const writes = outerWritesOf(program, symbol.parent as Definition).get(symbol.name) ?? [];
    return [...assignmentsTo(program, symbol), ...writes].some((each) => isAssignmentInferred(program, each));
  },
);

export function isMemberInferred(program: Program, { owner, name, traits, type }: Member): boolean {
  if (type || traits & Trait.Declared || owner.kind !== "class" || owner.isInStub) return false;
  return isAttributeInferred(program, symbolFor(owner, name));
}

const isAttributeInferred = defineQuery<Program, Definition, boolean>(
  { name: "attribute-is-inferred", seed: false },
  (program, symbol) => {
    const cls = symbol.parent as Definition;
    const inBody = ownSymbol(program, cls, symbol.name) ? assignmentsTo(program, symbol) : [];
    const inMethods = attributeAssignments(program, cls, symbol.name);
    const all = [...inBody, ...inMethods];
    const typeOf = (assignment: Definition): Type => typeOfDefinition(program, assignment);
    // A class-level None that no method replaces is there for others to fill in.
    if (inMethods.length === 0 && inBody.every((each) => typeOf(each) === NONE)) return true;
    const declared = all.filter((each) => !isAssignmentInferred(program, each));
    const isOpen = declared.length < all.length || all.some((each) => typeOf(each).kind === "any");
    return isOpen && !declared.some((each) => isOptional(typeOf(each)));
  },
);

function isOptional(type: Type): boolean {
  return type !== NONE && someMember(type, (member) => member === NONE);
}

/** Whether a global may be what an import that we cannot follow binds: `try: import lib`, `except: lib = None`. */
export function mayBeUnresolvedImport(ctx: Context, node: ast.Expression): boolean {
  const { program, owner, unit } = ctx;
  if (node.kind !== "Name") return false;
  const scope = localScopeOf(ctx, node.id);
  const symbol = scope === unit.scope ? symbolFor(owner, node.id) : lookupOuter(ctx, node.id);
  return symbol !== undefined && hasUnresolvedImport(program, symbol);
}

const hasUnresolvedImport: (program: Program, symbol: Definition) => boolean = defineQuery<
  Program,
  Definition,
  boolean
>(
  { name: "has-unresolved-import", seed: false },
  (program, symbol) =>
    symbol.kind === "symbol" &&
    declarationsOf(program, symbol).some((declaration) => {
      if (declaration.source.kind !== "import" && declaration.source.kind !== "import-from") return false;
      const target = importTarget(program, symbol.parent as Definition, declaration);
      return !target || hasUnresolvedImport(program, target);
    }),
);
