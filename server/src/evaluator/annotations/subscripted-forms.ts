/** Types written with brackets: generic classes and aliases, and special forms such as `Callable[...]`. */
import type * as ast from "../../syntax/ast.ts";
import { callable, formType, guardType, instance, NONE, repeated, tuple, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { isVariadic, normalizedTuple } from "../../types/tuples.ts";
import type { Type } from "../../types/type.ts";
import { classOf, someMember, union } from "../../types/union.ts";
import { classDetailsOf } from "../classes/details.ts";
import { defaultInstance, typeParametersOf } from "../classes/type-parameters.ts";
import { type Context, report } from "../context.ts";
import { knownClass } from "../known-types.ts";
import { findMember } from "../members/lookup.ts";
import { roleOf } from "../names/meaning.ts";
import type { Program } from "../program.ts";
import { aliasReference, unfold } from "./aliases.ts";
import { literalTypeOf } from "./literals.ts";
import { CLASS_ALIASES, type SpecialForm, specialFormOf } from "./special-forms.ts";
import { bindTypeArguments, isEllipsis, parametersArgument, tupleElements } from "./type-arguments.ts";
import { indexElements, invalidType, resolveTypeName, typeExpression } from "./type-expression.ts";
import { variableAsType } from "./variables-as-types.ts";

export function subscriptedType(ctx: Context, node: ast.Subscript): Type {
  const { program } = ctx;
  if (node.value.kind !== "Name" && node.value.kind !== "Attribute") {
    return typeExpression(ctx, node.value).kind === "any"
      ? UNKNOWN
      : invalidType(ctx, node, "This type takes no more type arguments");
  }
  const generic = resolveTypeName(ctx, node.value);
  const role = generic ? roleOf(program, generic) : "value";
  if (!generic || role === "value") {
    variableAsType(ctx, node.value, generic);
    return UNKNOWN;
  }
  if (role === "class") return classWithArguments(ctx, node, generic);
  if (role === "alias") return aliasReference(ctx, generic, node);
  const form = specialFormOf(generic);
  if (form === "class-alias")
    return classWithArguments(ctx, node, knownClass(program, CLASS_ALIASES[generic.name] as string));
  return form
    ? specialFormWithArguments(ctx, node, form)
    : invalidType(ctx, node, `"${generic.name}" takes no type arguments`);
}

function classWithArguments(ctx: Context, node: ast.Subscript, cls: Definition): Type {
  const { program } = ctx;
  if (cls.fullName === "builtins.tuple") return tupleType(ctx, node);
  if (cls.fullName === "builtins.type") {
    const argument = unfold(program, onlyArgument(ctx, node, "type"));
    return someMember(argument, (member) => member.kind === "function")
      ? invalidType(ctx, node.index, '"type" takes a class, not a callable type')
      : classOf(argument);
  }
  const variables = typeParametersOf(program, cls);
  if (variables.length > 0) return instance(cls, bindTypeArguments(ctx, node, cls.name, variables));
  if (ctx.sink && !mayTakeArguments(program, cls)) {
    report(ctx, "invalid-type-arguments", node.index, `"${cls.name}" is not generic, and takes no type arguments`);
  }
  return defaultInstance(program, cls);
}

/** A class with a `__class_getitem__` of its own design can take anything. One that comes with being generic cannot. */
function mayTakeArguments(program: Program, cls: Definition): boolean {
  const hook = findMember(program, cls, "__class_getitem__")?.owner;
  const isStandard = hook?.file.origin === "stdlib" && typeParametersOf(program, hook).length > 0;
  return classDetailsOf(program, cls).hasUnknownBase || (hook !== undefined && !isStandard);
}

function onlyArgument(ctx: Context, node: ast.Subscript, name: string): Type {
  const [argument, ...extra] = indexElements(node);
  if (argument && extra.length === 0) return typeExpression(ctx, argument);
  report(ctx, "invalid-type-arguments", node.index, `"${name}" takes exactly one type argument`);
  return UNKNOWN;
}

function tupleType(ctx: Context, node: ast.Subscript): Type {
  const nodes = indexElements(node);
  const [first, second] = nodes;
  if (first && second && nodes.length === 2 && isEllipsis(second) && !isEllipsis(first)) {
    return tuple([repeated(typeExpression(ctx, first))]);
  }
  const elements = nodes.flatMap((element) =>
    isEllipsis(element)
      ? invalidType(ctx, element, '"..." is allowed only as the second of two arguments to "tuple"')
      : tupleElements(ctx, element),
  );
  if (elements.filter(isVariadic).length > 1)
    invalidType(ctx, node.index, "A tuple can have only one part of unknown length");
  return normalizedTuple(nodes.some(isEllipsis) ? [repeated(UNKNOWN)] : elements);
}

/** The type in `Annotated[type, metadata...]`. */
export function annotatedArgument(ctx: Context, node: ast.Subscript): ast.Expression {
  const [type, ...metadata] = indexElements(node);
  if (metadata.length === 0) invalidType(ctx, node, '"Annotated" needs a type and at least one more argument');
  if (ctx.sink) for (const value of metadata) ctx.program.code.infer(ctx, value);
  return type ?? node.index;
}

function specialFormWithArguments(ctx: Context, node: ast.Subscript, form: SpecialForm): Type {
  const nodes = indexElements(node);
  switch (form) {
    case "Union":
      if (nodes.length === 0) return invalidType(ctx, node, '"Union" needs type arguments');
      return union(nodes.map((member) => typeExpression(ctx, member)));
    case "Optional": {
      const argument = onlyArgument(ctx, node, form);
      return nodes.length === 1 ? union([argument, NONE]) : UNKNOWN;
    }
    case "Literal":
      if (node.index.kind === "Tuple" && node.index.isParenthesized)
        return invalidType(ctx, node.index, 'A tuple is not allowed in "Literal"');
      return union(nodes.map((value) => literalTypeOf(ctx, value)));
    case "Annotated":
      return typeExpression(ctx, annotatedArgument(ctx, node));
    case "TypeGuard":
    case "TypeIs":
      return guardType(form, onlyArgument(ctx, node, form));
    case "TypeForm":
      return formType(onlyArgument(ctx, node, form));
    case "Callable": {
      const [parameters, returns] = nodes;
      if (!parameters || !returns || nodes.length > 2) {
        return invalidType(ctx, node.index, '"Callable" takes a list of parameter types and a return type');
      }
      return callable(parametersArgument(ctx, parameters), typeExpression(ctx, returns));
    }
    case "Any":
    case "Never":
    case "NoReturn":
    case "LiteralString":
    case "Self":
      return invalidType(ctx, node, `"${form}" takes no type arguments`);
    default:
      return invalidType(ctx, node, `"${form}" is not allowed here`);
  }
}
