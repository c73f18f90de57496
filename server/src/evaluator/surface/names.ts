/** What other layers may use of `names/`. */

export {
  bodyOf,
  booleanArgument,
  callOf,
  childrenOf,
  classNodeOf,
  classOfMethod,
  declarationOf,
  definitionFor,
  definitionOfStatement,
  enclosingClass,
  functionNodeOf,
  keywordArgument,
  nodeOf,
  positionalArguments,
  receiverNameOf,
  unitOf,
} from "../definitions.ts";
export { declaredTypeOf, evaluateDeclaredType } from "../names/declared-types.ts";
export {
  dottedName,
  exportListOf,
  hasOpaqueWildcard,
  importedModule,
  importTarget,
  isReexported,
  memberNamesOf,
  moduleMember,
  submoduleOf,
  wildcardSymbol,
} from "../names/imports.ts";
export { builtinSymbol, localScopeOf, lookupGlobal, lookupOuter, typeParameterNamed } from "../names/lookup.ts";
export { definitionOf, fullNameOf, looksLikeType, meaningOf, type Role, roleOf } from "../names/meaning.ts";
export { modulesMentioning } from "../names/project-search.ts";
export { typeOfDefinition } from "../names/symbol-types.ts";
export {
  declarationsOf,
  definitionIn,
  outerWritesOf,
  ownSymbol,
  symbolFor,
  withoutFallbacks,
} from "../names/symbols.ts";
