/** What other layers may use of `classes/`. */

export { abstractNamesOf } from "../classes/abstract.ts";
export type { DataclassOptions } from "../classes/dataclass-model.ts";
export { dataclassFieldsOf, dataclassOptionsOf } from "../classes/dataclasses.ts";
export { type BaseMarker, classDetailsOf, evaluateBase } from "../classes/details.ts";
export { enumMemberNamed, hasCustomConstructor, memberValue, valuesOf } from "../classes/enums.ts";
export { classFactsOf, findDecorator, resolveDecorators } from "../classes/facts.ts";
export { annotatedFieldsOf } from "../classes/fields.ts";
export {
  asAncestor,
  classBehind,
  derivesFrom,
  isFinalClass,
  isSubclass,
  metaclassOf,
  nominalOf,
  tupleOf,
} from "../classes/hierarchy.ts";
export { conflictingLayouts, ownSlotsOf } from "../classes/layout.ts";
export { ancestorsOf } from "../classes/linearization.ts";
export { isValidFieldName, writtenFields } from "../classes/named-tuples.ts";
export { defaultInstance, genericInstance, substitutionFor, typeParametersOf } from "../classes/type-parameters.ts";
export {
  ITEM_QUALIFIERS,
  isLikeDict,
  itemFor,
  ownShapeOf,
  shapeOf,
  type TypedDictItem,
  type TypedDictShape,
  typedDictOf,
} from "../classes/typed-dicts.ts";
export { inferredUse, Use, useIn, varianceOf } from "../classes/variance.ts";
export {
  intValueOf,
  isInstanceOf,
  isObject,
  known,
  knownClass,
  standardModule,
  stringValueOf,
  strLiteral,
} from "../known-types.ts";
