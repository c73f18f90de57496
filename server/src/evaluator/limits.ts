/** Every cap on the evaluator's work. Past one, a type widens; nothing fails. */
export const LIMITS = {
  /** Past this many ancestors, a class with one base does not list them. No result depends on it. */
  listedAncestors: 32,
  /** Rounds of a cycle before its types are cut to `cycleTypeDepth`. */
  exactCycleRounds: 3,
  cycleTypeDepth: 3,
  /** Rounds of a cycle before what still changes becomes Unknown. */
  cycleRounds: 7,
  /** Rounds after which a cycle stops, whatever its state. */
  totalCycleRounds: 16,
  /** How deeply an inferred type may nest. */
  typeDepth: 24,
  /** How many types an inferred type or an alias may spell. */
  typeSize: 10_000,
  /** Members of an inferred union, literals aside. */
  inferredUnionSize: 64,
  /** Elements of a tuple display that keep a type each. */
  tupleLength: 256,
  /** Argument lists tried when unions are expanded for overloads. */
  overloadExpansions: 256,
  /** Lambdas inside each other whose results are inferred. Each is tried for every overload of the call around it. */
  lambdaDepth: 6,
  /** How deeply a type may nest for its attributes to be known. It ends descriptors that make ever larger ones. */
  receiverDepth: 48,
  /** Relations, and implicit calls such as `__call__` and `__get__`, running inside each other. */
  relationDepth: 100,
  /** Times that one class is matched to one protocol inside itself, with arguments that are no smaller. */
  protocolNesting: 2,
  /** Times that two generic aliases or classes are compared inside themselves with larger arguments. */
  growingRelations: 3,
  /** The latest tests that are held against the paths by which a value came. */
  pathFacts: 16,
  /** Assignments, tests and merges that are followed back from one read to rule such paths out. */
  pathSteps: 64,
  /** Combinations of values that are tried to see whether the cases of a `match` together take them all. */
  patternCombinations: 4096,
  /** Choices among the possibilities of several operands, past which their use is taken to work. */
  possibilityChoices: 256,
  /** Subclasses that define one attribute each in their own way, past which it is Unknown in their base. */
  subclassMembers: 8,
  /** Imported modules that are searched for an attribute before it is called a typo. */
  modulesInReach: 150,
  /** Members of an enum that may be left for narrowing to spell them out. */
  spelledEnumMembers: 100,
  /** Reads of its own variables in an installed function whose result is inferred. A long one calls on half its library. */
  libraryReads: 120,
  /** The same, in a function whose result is inferred anew for the arguments of a call. */
  readsPerCall: 24,
  /** Such calls inside each other. */
  callDepth: 2,
  /** Times that one body is checked for the constraints of its type variables. */
  constraintCombinations: 16,
} as const;
