/** What other layers may use of `annotations/`. */

export { aliasParametersOf, aliasSyntaxOf, aliasValueOf, isCircular, unfold } from "../annotations/aliases.ts";
export { type Annotated, Qualifier } from "../annotations/annotated.ts";
export { evaluateAnnotation } from "../annotations/qualifiers.ts";
export { specialFormOf } from "../annotations/special-forms.ts";
export { isEllipsis, unpackedOperand, variableNamedBy } from "../annotations/type-arguments.ts";
export {
  evaluateType,
  indexElements,
  resolveTypeName,
  tryType,
  typeExpression,
  withUnquoted,
} from "../annotations/type-expression.ts";
export { typeDefinedBy, typeVariableValue, valueOfClass, valueOfTypeDefinition } from "../annotations/type-values.ts";
export {
  boundsOf,
  declaredTypeParameters,
  declaredVarianceOf,
  defaultOf,
  evaluateDefault,
  typeParameterNodes,
  typeVariableOf,
  upperBoundOf,
  variableSyntaxOf,
  variablesNamedIn,
} from "../annotations/type-variables.ts";
export { checkVariablesInScope, openVariables } from "../annotations/variable-scopes.ts";
export { optionalAdvice, reportIfWithdrawn } from "../annotations/withdrawn-spellings.ts";
