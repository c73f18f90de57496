/**
 * The plain syntax tree. It follows CPython's `ast` in shape, and has no parent links.
 *
 * Offsets count UTF-16 units from the start of the file. A node that survives an edit keeps its identity,
 * and only its offsets move, so a cached result may hold a node but never an offset.
 */

export interface Span {
  start: number;
  end: number;
}

/** A name that is not an expression. `text` is NFKC-normalised, and empty when it is not typed yet (`word.`). */
export interface Identifier extends Span {
  readonly kind: "Identifier";
  readonly text: string;
}

// Expressions

export interface Name extends Span {
  readonly kind: "Name";
  readonly id: string;
}

export interface NumberLiteral extends Span {
  readonly kind: "Number";
  readonly form: "int" | "float" | "complex";
  /** A bigint only for an integer that a number cannot hold exactly. */
  readonly value: number | bigint;
}

/** Adjacent plain strings, joined and unescaped. Bytes hold one character for each byte. */
export interface StringLiteral extends Span {
  readonly kind: "String";
  readonly value: string;
  readonly isBytes: boolean;
  readonly isRaw: boolean;
  readonly isConcatenated: boolean;
  /** The length of the prefix and the opening quotes. */
  readonly openingLength: number;
}

/** An f-string or a t-string, with the strings next to it. */
export interface InterpolatedString extends Span {
  readonly kind: "Interpolated";
  readonly isTemplate: boolean;
  /** Every `{expression}` in source order, those in format specifications too. */
  readonly values: readonly Expression[];
}

export interface Constant extends Span {
  readonly kind: "Constant";
  readonly value: "None" | "True" | "False" | "...";
}

export interface Attribute extends Span {
  readonly kind: "Attribute";
  readonly value: Expression;
  readonly name: Identifier;
}

/** `a[x, y]` and `a[*x]` have a Tuple without parentheses as their index. */
export interface Subscript extends Span {
  readonly kind: "Subscript";
  readonly value: Expression;
  readonly index: Expression;
}

export interface Slice extends Span {
  readonly kind: "Slice";
  readonly lower: Expression | undefined;
  readonly upper: Expression | undefined;
  readonly step: Expression | undefined;
}

export interface Argument extends Span {
  readonly kind: "Argument";
  readonly name: Identifier | undefined;
  readonly star: "" | "*" | "**";
  readonly value: Expression;
}

export interface Call extends Span {
  readonly kind: "Call";
  readonly callee: Expression;
  readonly args: readonly Argument[];
}

export type BinaryOperator = "+" | "-" | "*" | "/" | "//" | "%" | "**" | "@" | "<<" | ">>" | "&" | "|" | "^";

export interface Binary extends Span {
  readonly kind: "Binary";
  readonly left: Expression;
  readonly operator: BinaryOperator;
  readonly right: Expression;
}

export interface Unary extends Span {
  readonly kind: "Unary";
  readonly operator: "+" | "-" | "~" | "not";
  readonly operand: Expression;
}

export interface Logical extends Span {
  readonly kind: "Logical";
  readonly operator: "and" | "or";
  readonly operands: readonly Expression[];
}

export type ComparisonOperator = "==" | "!=" | "<" | "<=" | ">" | ">=" | "is" | "is not" | "in" | "not in";

export interface Comparison extends Span {
  readonly kind: "Comparison";
  readonly left: Expression;
  readonly links: readonly { readonly operator: ComparisonOperator; readonly right: Expression }[];
}

export interface Conditional extends Span {
  readonly kind: "Conditional";
  readonly test: Expression;
  readonly whenTrue: Expression;
  readonly whenFalse: Expression;
}

export interface Walrus extends Span {
  readonly kind: "Walrus";
  readonly target: Name;
  readonly value: Expression;
}

export interface Lambda extends Span {
  readonly kind: "Lambda";
  readonly parameters: readonly Parameter[];
  readonly body: Expression;
}

export interface Tuple extends Span {
  readonly kind: "Tuple";
  readonly elements: readonly Expression[];
  readonly isParenthesized: boolean;
}

export interface List extends Span {
  readonly kind: "List";
  readonly elements: readonly Expression[];
}

export interface SetDisplay extends Span {
  readonly kind: "Set";
  readonly elements: readonly Expression[];
}

export interface Dict extends Span {
  readonly kind: "Dict";
  /** `**value` has no key. */
  readonly entries: readonly { readonly key: Expression | undefined; readonly value: Expression }[];
}

export interface ComprehensionClause extends Span {
  readonly kind: "ComprehensionClause";
  readonly isAsync: boolean;
  readonly target: Expression;
  readonly iterable: Expression;
  readonly conditions: readonly Expression[];
}

export interface Comprehension extends Span {
  readonly kind: "Comprehension";
  readonly form: "list" | "set" | "dict" | "generator";
  /** Only a dict comprehension has a key, and not `{**each for ...}`. */
  readonly key: Expression | undefined;
  readonly element: Expression;
  readonly clauses: readonly ComprehensionClause[];
}

export interface Starred extends Span {
  readonly kind: "Starred";
  readonly value: Expression;
}

export interface Await extends Span {
  readonly kind: "Await";
  readonly value: Expression;
}

export interface Yield extends Span {
  readonly kind: "Yield";
  readonly value: Expression | undefined;
}

export interface YieldFrom extends Span {
  readonly kind: "YieldFrom";
  readonly value: Expression;
}

/** Text that is missing or does not parse; its syntax error is already reported. `parts` is what could be saved. */
export interface Invalid extends Span {
  readonly kind: "Invalid";
  readonly parts: readonly Expression[];
}

export type Expression =
  | Name
  | NumberLiteral
  | StringLiteral
  | InterpolatedString
  | Constant
  | Attribute
  | Subscript
  | Slice
  | Call
  | Binary
  | Unary
  | Logical
  | Comparison
  | Conditional
  | Walrus
  | Lambda
  | Tuple
  | List
  | SetDisplay
  | Dict
  | Comprehension
  | Starred
  | Await
  | Yield
  | YieldFrom
  | Invalid;

// Patterns

/** A literal, `None`, or a dotted name. */
export interface ValuePattern extends Span {
  readonly kind: "ValuePattern";
  readonly value: Expression;
}

/** `_`, `name`, or `pattern as name`. */
export interface CapturePattern extends Span {
  readonly kind: "CapturePattern";
  readonly pattern: Pattern | undefined;
  readonly target: Name | undefined;
}

export interface StarPattern extends Span {
  readonly kind: "StarPattern";
  readonly target: Name | undefined;
}

export interface SequencePattern extends Span {
  readonly kind: "SequencePattern";
  readonly patterns: readonly Pattern[];
}

export interface MappingPattern extends Span {
  readonly kind: "MappingPattern";
  readonly entries: readonly { readonly key: Expression; readonly pattern: Pattern }[];
  readonly rest: Name | undefined;
}

export interface ClassPattern extends Span {
  readonly kind: "ClassPattern";
  readonly cls: Expression;
  readonly args: readonly { readonly name: Identifier | undefined; readonly pattern: Pattern }[];
}

export interface OrPattern extends Span {
  readonly kind: "OrPattern";
  readonly patterns: readonly Pattern[];
}

export type Pattern =
  ValuePattern | CapturePattern | StarPattern | SequencePattern | MappingPattern | ClassPattern | OrPattern;

// Definitions

export type ParameterKind = "positional-only" | "standard" | "star" | "keyword-only" | "double-star";

/** A bare `/` or `*` is no parameter: it shows in its neighbours' `category`. */
export interface Parameter extends Span {
  readonly kind: "Parameter";
  readonly name: Identifier;
  readonly category: ParameterKind;
  /** From the annotation, or else from a type comment on the parameter or on the signature. */
  readonly annotation: Expression | undefined;
  readonly annotationIsComment: boolean;
  readonly defaultValue: Expression | undefined;
}

export interface TypeParameter extends Span {
  readonly kind: "TypeParameter";
  readonly name: Identifier;
  readonly star: "" | "*" | "**";
  /** A Tuple here lists constraints. */
  readonly bound: Expression | undefined;
  readonly defaultValue: Expression | undefined;
}

/** A new object exactly when the text of the body changed. */
export interface FunctionBody extends Span {
  /** May be built on first read. A bundled stub has none. */
  readonly statements: readonly Statement[];
  /** Only in a bundled stub: use `docstringOf`. */
  readonly docstring?: string | undefined;
}

/** The span starts at the first decorator. */
export interface FunctionDef extends Span {
  readonly kind: "FunctionDef";
  readonly name: Identifier;
  readonly isAsync: boolean;
  readonly decorators: readonly Expression[];
  readonly typeParameters: readonly TypeParameter[];
  readonly parameters: readonly Parameter[];
  readonly returns: Expression | undefined;
  readonly returnsIsComment: boolean;
  /** Replaced in place by an edit that leaves the header alone. */
  body: FunctionBody;
}

/** The span starts at the first decorator. */
export interface ClassDef extends Span {
  readonly kind: "ClassDef";
  readonly name: Identifier;
  readonly decorators: readonly Expression[];
  readonly typeParameters: readonly TypeParameter[];
  readonly args: readonly Argument[];
  /** May be built on first read. */
  readonly body: readonly Statement[];
  /** Only in a bundled stub: use `docstringOf`. */
  readonly docstring?: string | undefined;
}

export interface TypeAlias extends Span {
  readonly kind: "TypeAlias";
  readonly name: Identifier;
  readonly typeParameters: readonly TypeParameter[];
  readonly value: Expression;
}

// Statements

export interface ExpressionStatement extends Span {
  readonly kind: "ExpressionStatement";
  readonly value: Expression;
}

export interface Assign extends Span {
  readonly kind: "Assign";
  readonly targets: readonly Expression[];
  readonly value: Expression;
  /** `# type: int, str` is a Tuple. */
  readonly typeComment: Expression | undefined;
}

export interface AnnotatedAssign extends Span {
  readonly kind: "AnnotatedAssign";
  readonly target: Expression;
  readonly annotation: Expression;
  readonly value: Expression | undefined;
}

export interface AugmentedAssign extends Span {
  readonly kind: "AugmentedAssign";
  readonly target: Expression;
  readonly operator: BinaryOperator;
  readonly value: Expression;
}

export interface Return extends Span {
  readonly kind: "Return";
  readonly value: Expression | undefined;
}

export interface Raise extends Span {
  readonly kind: "Raise";
  readonly exception: Expression | undefined;
  readonly cause: Expression | undefined;
}

export interface Assert extends Span {
  readonly kind: "Assert";
  readonly test: Expression;
  readonly message: Expression | undefined;
}

export interface Delete extends Span {
  readonly kind: "Delete";
  readonly targets: readonly Expression[];
}

export interface KeywordStatement extends Span {
  readonly kind: "Pass" | "Break" | "Continue";
}

export interface ScopeStatement extends Span {
  readonly kind: "Global" | "Nonlocal";
  readonly names: readonly Identifier[];
}

export interface IfBranch extends Span {
  readonly kind: "IfBranch";
  readonly test: Expression;
  readonly body: readonly Statement[];
}

/** The `if` and each `elif` are flat, so a long chain costs no depth. */
export interface If extends Span {
  readonly kind: "If";
  readonly branches: readonly IfBranch[];
  readonly orElse: readonly Statement[];
}

export interface While extends Span {
  readonly kind: "While";
  readonly test: Expression;
  readonly body: readonly Statement[];
  readonly orElse: readonly Statement[];
}

export interface For extends Span {
  readonly kind: "For";
  readonly isAsync: boolean;
  readonly target: Expression;
  readonly iterable: Expression;
  readonly typeComment: Expression | undefined;
  readonly body: readonly Statement[];
  readonly orElse: readonly Statement[];
}

export interface WithItem extends Span {
  readonly kind: "WithItem";
  readonly manager: Expression;
  readonly target: Expression | undefined;
}

export interface With extends Span {
  readonly kind: "With";
  readonly isAsync: boolean;
  readonly items: readonly WithItem[];
  readonly typeComment: Expression | undefined;
  readonly body: readonly Statement[];
}

export interface ExceptHandler extends Span {
  readonly kind: "ExceptHandler";
  readonly isGroup: boolean;
  readonly type: Expression | undefined;
  readonly target: Name | undefined;
  readonly body: readonly Statement[];
}

export interface Try extends Span {
  readonly kind: "Try";
  readonly body: readonly Statement[];
  readonly handlers: readonly ExceptHandler[];
  readonly orElse: readonly Statement[];
  readonly finalBody: readonly Statement[];
}

export interface MatchCase extends Span {
  readonly kind: "MatchCase";
  readonly pattern: Pattern;
  readonly guard: Expression | undefined;
  readonly body: readonly Statement[];
}

export interface Match extends Span {
  readonly kind: "Match";
  readonly subject: Expression;
  readonly cases: readonly MatchCase[];
}

export interface ImportedModule extends Span {
  readonly kind: "ImportedModule";
  readonly path: readonly Identifier[];
  readonly alias: Identifier | undefined;
}

export interface Import extends Span {
  readonly kind: "Import";
  readonly modules: readonly ImportedModule[];
  readonly isLazy?: true;
}

export interface ImportedName extends Span {
  readonly kind: "ImportedName";
  readonly name: Identifier;
  readonly alias: Identifier | undefined;
}

export interface ImportFrom extends Span {
  readonly kind: "ImportFrom";
  /** The number of leading dots. */
  readonly level: number;
  readonly path: readonly Identifier[];
  readonly names: readonly ImportedName[];
  readonly isWildcard: boolean;
  readonly isLazy?: true;
}

export type Statement =
  | FunctionDef
  | ClassDef
  | TypeAlias
  | ExpressionStatement
  | Assign
  | AnnotatedAssign
  | AugmentedAssign
  | Return
  | Raise
  | Assert
  | Delete
  | KeywordStatement
  | ScopeStatement
  | If
  | While
  | For
  | With
  | Try
  | Match
  | Import
  | ImportFrom;

export interface Module extends Span {
  readonly kind: "Module";
  readonly body: readonly Statement[];
  /** Only in a bundled stub: use `docstringOf`. */
  readonly docstring?: string | undefined;
}

export type Node =
  | Module
  | Statement
  | Expression
  | Pattern
  | Identifier
  | Argument
  | Parameter
  | TypeParameter
  | ComprehensionClause
  | IfBranch
  | WithItem
  | ExceptHandler
  | MatchCase
  | ImportedModule
  | ImportedName;
