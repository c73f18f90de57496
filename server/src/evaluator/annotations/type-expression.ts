/** Evaluates an expression as a type. */

import { defineQuery } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import { quotedExpression } from "../../syntax/quoted.ts";
import {
  ANY,
  callable,
  formType,
  gradualParameters,
  NEVER,
  NONE,
  paramSpecPart,
  selfType,
  UNKNOWN,
} from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { ParamSpecPart, Type, TypeVariable } from "../../types/type.ts";
import { union } from "../../types/union.ts";
import { classDetailsOf } from "../classes/details.ts";
import { defaultInstance, typeParametersOf } from "../classes/type-parameters.ts";
import { type Context, deferred, report, silent } from "../context.ts";
import { enclosingClass, unitOf } from "../definitions.ts";
import { reportIfDeprecated } from "../deprecation.ts";
import { hasReceiver } from "../functions/parameters.ts";
import { anyLiteralString, knownClass } from "../known-types.ts";
import { typeMadeByCall } from "../library-dispatch.ts";
import { definitionOf, roleOf } from "../names/meaning.ts";
import type { Program } from "../program.ts";
import { aliasParametersOf, aliasReference, unfold } from "./aliases.ts";
import { CLASS_ALIASES, type SpecialForm, specialFormOf } from "./special-forms.ts";
import { subscriptedType } from "./subscripted-forms.ts";
import { sentinelType } from "./type-values.ts";
import { defaultOf, typeVariableOf } from "./type-variables.ts";
import { variableAsType } from "./variables-as-types.ts";

/** The context for an annotation, which does not run in a stub, under the future import, or from Python 3.14. */
export function annotationContext(ctx: Context): Context {
  const { program, owner } = ctx;
  const isLazy =
    owner.isInStub || program.host.options.target.version >= 314 || hasFutureAnnotations(program, owner.module);
  return isLazy ? deferred(ctx) : ctx;
}

const hasFutureAnnotations = defineQuery<Program, Definition, boolean>(
  { name: "future-annotations", seed: false },
  (program, module) => unitOf(program, module).hasFutureAnnotations,
);

export function evaluateType(ctx: Context, node: ast.Expression): Type {
  return unfold(ctx.program, typeExpression(ctx, node));
}

/** As `evaluateType`, but a recursive alias stays folded: for types inside other types. */
export function typeExpression(ctx: Context, node: ast.Expression): Type {
  const type = evaluate(ctx, node);
  ctx.sink?.recordType?.(node, formType(type), undefined);
  ctx.sink?.watcher?.checkType(ctx, node, type);
  return type;
}

const NOT_TYPES: Partial<Record<ast.Expression["kind"], string>> = {
  Call: "A call",
  List: "A list",
  Tuple: "A tuple",
  Dict: "A dictionary",
  Set: "A set",
  Number: "A number",
  Constant: "A boolean",
  Interpolated: "An f-string",
  Lambda: "A lambda",
  Comprehension: "A comprehension",
  Conditional: "A conditional expression",
  Starred: "An unpacked type",
  Slice: "A slice",
};

const MEANT_BY_DISPLAY: Partial<Record<ast.Expression["kind"], string>> = {
  List: "list",
  Tuple: "tuple",
  Dict: "dict",
  Set: "set",
  Number: "Literal",
  Constant: "Literal",
};

function evaluate(ctx: Context, node: ast.Expression): Type {
  switch (node.kind) {
    case "Invalid":
      return UNKNOWN;
    case "Constant":
      if (node.value === "None") return NONE;
      if (node.value === "...") return invalidType(ctx, node, '"..." is not allowed here');
      break;
    case "String":
      return withUnquoted(ctx, node, typeExpression) ?? UNKNOWN;
    case "Name":
    case "Attribute":
      return namedType(ctx, node);
    case "Subscript":
      return subscriptedType(ctx, node);
    case "Binary":
      if (node.operator === "|") return unionType(ctx, node);
      break;
    case "Call": {
      const made = typeMadeByCall(ctx, node);
      if (made) return made;
    }
  }
  const meant = MEANT_BY_DISPLAY[node.kind];
  const hint = meant ? `; write "${meant}[...]"` : "";
  return invalidType(ctx, node, `${NOT_TYPES[node.kind] ?? "This expression"} is not allowed in a type${hint}`);
}

export function invalidType(ctx: Context, node: ast.Span, message: string): Type {
  report(ctx, "invalid-type-form", node, message);
  return UNKNOWN;
}

export function withUnquoted<V>(
  ctx: Context,
  node: ast.StringLiteral,
  use: (ctx: Context, quoted: ast.Expression) => V,
): V | undefined {
  const quoted = node.isBytes ? undefined : quotedExpression(node);
  if (quoted && quoted.kind !== "Invalid") return use(deferred(ctx), quoted);
  invalidType(
    ctx,
    node,
    node.isBytes ? "A bytes literal is not allowed in a type" : "This string does not hold a valid type",
  );
  return undefined;
}

export function indexElements({ index }: ast.Subscript): readonly ast.Expression[] {
  return index.kind === "Tuple" ? index.elements : [index];
}

function unionType(ctx: Context, node: ast.Binary): Type {
  const operands: ast.Expression[] = [];
  let rest: ast.Expression = node;
  for (; rest.kind === "Binary" && rest.operator === "|"; rest = rest.left) operands.push(rest.right);
  operands.push(rest);
  operands.reverse();
  if (ctx.sink && !ctx.isDeferred && !ctx.owner.isInStub) checkUnionRuns(ctx, node, operands);
  return union(operands.map((operand) => typeExpression(ctx, operand)));
}

function checkUnionRuns(ctx: Context, node: ast.Binary, operands: readonly ast.Expression[]): void {
  if (ctx.program.host.options.target.version < 310) {
    invalidType(ctx, node, 'A union with "|" needs Python 3.10; write "Union[...]", or quote the annotation');
    return;
  }
  // Only the objects of `typing` know how to join with a string.
  const isPlain = (operand: ast.Expression): boolean =>
    operand.kind === "String" || operand.kind === "Constant" || definitionOf(ctx, operand)?.kind === "class";
  const quoted = operands.find((operand) => operand.kind === "String");
  if (quoted && operands.every(isPlain)) {
    invalidType(ctx, quoted, 'A quoted type cannot be joined with "|" at run time; quote the whole annotation');
  }
}

/** Resolves the name of a type, and reports what is wrong with using it here, apart from its not being a type. */
export function resolveTypeName(ctx: Context, node: ast.Expression): Definition | undefined {
  const definition = definitionOf(ctx, node);
  if (definition && ctx.sink && roleOf(ctx.program, definition) !== "value") {
    let root = node;
    while (root.kind === "Attribute") root = root.value;
    if (root.kind === "Name") ctx.program.code.checkNameIsBound(ctx, root);
    reportIfDeprecated(ctx, node.kind === "Attribute" ? node.name : node, definition);
  }
  return definition;
}

function namedType(ctx: Context, node: ast.Name | ast.Attribute): Type {
  const { program } = ctx;
  const part = paramSpecPartOf(ctx, node);
  if (part) {
    const place = part.part === "args" ? "*args" : "**kwargs";
    const written = `${part.variable.definition.name}.${part.part}`;
    return invalidType(ctx, node, `"${written}" is allowed only as the annotation of ${place}`);
  }
  const definition = resolveTypeName(ctx, node);
  if (!definition) return variableAsType(ctx, node, undefined);
  switch (roleOf(program, definition)) {
    case "class":
      return bareClass(ctx, node, definition);
    case "alias":
      checkNoArgumentsAreMissing(ctx, node, definition.name, aliasParametersOf(program, definition));
      return aliasReference(ctx, definition, undefined);
    case "sentinel":
      return sentinelType(program, definition);
    case "special-form":
      return bareSpecialForm(ctx, node, definition, specialFormOf(definition) as SpecialForm);
    case "type-variable":
      return bareVariable(ctx, node, typeVariableOf(program, definition));
    default:
      return variableAsType(ctx, node, definition);
  }
}

function bareClass(ctx: Context, node: ast.Expression, cls: Definition): Type {
  if (ctx.sink) checkNoArgumentsAreMissing(ctx, node, cls.name, typeParametersOf(ctx.program, cls));
  return defaultInstance(ctx.program, cls);
}

function checkNoArgumentsAreMissing(
  ctx: Context,
  at: ast.Span,
  name: string,
  variables: readonly TypeVariable[],
): void {
  const { program } = ctx;
  if (!ctx.sink || !program.looksFor("missing-type-arguments")) return;
  const missing = variables.filter((variable) => !defaultOf(program, variable));
  if (missing.length > 0) reportMissingArguments(ctx, at, name);
}

function reportMissingArguments(ctx: Context, at: ast.Span, name: string): void {
  report(ctx, "missing-type-arguments", at, `"${name}" is generic, but is given no type arguments`);
}

function bareVariable(ctx: Context, node: ast.Expression, variable: TypeVariable): Type {
  const { name } = variable.definition;
  switch (variable.flavor) {
    case "tuple":
      return invalidType(ctx, node, `TypeVarTuple "${name}" must be unpacked: write "*${name}"`);
    case "parameters":
      return invalidType(ctx, node, `ParamSpec "${name}" is allowed only where a list of parameters is`);
    default:
      return variable;
  }
}

export function paramSpecPartOf(ctx: Context, node: ast.Expression): ParamSpecPart | undefined {
  if (node.kind !== "Attribute" || (node.name.text !== "args" && node.name.text !== "kwargs")) return undefined;
  const definition = definitionOf(ctx, node.value);
  if (!definition || roleOf(ctx.program, definition) !== "type-variable") return undefined;
  const variable = typeVariableOf(ctx.program, definition);
  return variable.flavor === "parameters" ? paramSpecPart(variable, node.name.text) : undefined;
}

function bareSpecialForm(ctx: Context, node: ast.Expression, definition: Definition, form: SpecialForm): Type {
  const { program } = ctx;
  switch (form) {
    case "Any":
      return ANY;
    case "Never":
    case "NoReturn":
      return NEVER;
    case "LiteralString":
      return anyLiteralString(program);
    case "Self":
      return selfTypeIn(ctx, node);
    case "Callable":
      if (program.looksFor("missing-type-arguments")) reportMissingArguments(ctx, node, form);
      return callable(gradualParameters(UNKNOWN), UNKNOWN);
    case "TypeForm":
      return formType(ANY);
    case "class-alias":
      return bareClass(ctx, node, knownClass(program, CLASS_ALIASES[definition.name] as string));
    case "Annotated":
    case "Literal":
    case "Optional":
    case "Union":
    case "TypeGuard":
    case "TypeIs":
      return invalidType(ctx, node, `"${form}" needs type arguments`);
    default:
      return invalidType(ctx, node, `"${form}" is not allowed here`);
  }
}

function selfTypeIn(ctx: Context, node: ast.Expression): Type {
  const cls = enclosingClass(ctx.owner);
  if (!cls) return invalidType(ctx, node, '"Self" is allowed only inside a class');
  const place = ctx.sink && placeWithoutSelf(ctx, cls);
  if (place) invalidType(ctx, node, `"Self" is not allowed in ${place}`);
  return selfType(cls);
}

function placeWithoutSelf({ program, header, owner }: Context, cls: Definition): string | undefined {
  if (header?.kind === "class" && owner === cls) return "the header of a class";
  let method: Definition | undefined = header?.kind === "function" ? header : owner;
  while (method && method.parent !== cls) method = method.parent;
  if (method?.kind === "function" && !hasReceiver(program, method)) return "a static method";
  return classDetailsOf(program, cls).isMetaclass ? "a metaclass" : undefined;
}

/** Evaluates `node` as a type if it is a valid one, and reports nothing. */
export function tryType(ctx: Context, node: ast.Expression): Type | undefined {
  let isValid = true;
  const sink = {
    report: ({ rule }: { rule: string }): void => {
      isValid &&= rule === "deprecated" || rule === "missing-type-arguments";
    },
    unreachable: (): void => {},
  };
  const type = evaluateType({ ...silent(ctx), sink }, node);
  return isValid ? type : undefined;
}
