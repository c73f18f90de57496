/** Attributes that methods define by assigning to `self`. */

import { definePairQuery, defineQuery } from "../../queries/query.ts";
import type * as ast from "../../syntax/ast.ts";
import type { Definition } from "../../types/definition.ts";
import { type Annotated, NOT_ANNOTATED } from "../annotations/annotated.ts";
import { bodyTextOf, childrenOf, classOfMethod, declarationOf, receiverNameOf, unitOf } from "../definitions.ts";
import { functionFactsOf } from "../functions/facts.ts";
import { annotationOf } from "../names/declared-types.ts";
import type { Program } from "../program.ts";

/** What may stand between two tokens of one statement. */
const GAP = String.raw`(?:[\s\\]|#[^\r\n]*[\r\n])*`;

/** After a dot: a name, and something that can follow the target of an assignment. It may match too much, never too little. */
const POSSIBLE_TARGET = new RegExp(String.raw`${GAP}([\w\u0080-\uffff]+)${GAP}(?:=(?!=)|[:,)\]]|\bin\b)`, "y");

/** The names that a method's text may assign. Looking at the text spares parsing the bodies that cannot matter. */
const possibleAttributesOf = defineQuery<Program, Definition, ReadonlySet<string>>(
  { name: "possible-attributes", seed: new Set() },
  (program, method) => {
    const receiver = receiverNameOf(program, method);
    const names = new Set<string>();
    if (!receiver) return names;
    const text = bodyTextOf(program, method);
    // A name that is not ASCII may be spelt in several ways, and may end in an ASCII letter. What `__new__` gives has any name.
    const isPlainText = !/[^\0-\x7f]/.test(text) && !text.includes("__new__");
    for (let dot = text.indexOf("."); dot >= 0; dot = text.indexOf(".", dot + 1)) {
      const followsOtherName = isPlainText && /\w/.test(text.charAt(dot - 1)) && !text.endsWith(receiver, dot);
      POSSIBLE_TARGET.lastIndex = dot + 1;
      const name = followsOtherName ? undefined : POSSIBLE_TARGET.exec(text)?.[1];
      if (name) names.add(name.normalize("NFKC"));
    }
    return names;
  },
);

const possibleWritersOf = defineQuery<Program, Definition, ReadonlyMap<string, readonly Definition[]>>(
  { name: "attribute-writers", seed: new Map() },
  (program, cls) => {
    const writers = new Map<string, Definition[]>();
    for (const method of cls.isInStub ? [] : childrenOf(program, cls, "function")) {
      for (const name of possibleAttributesOf(program, method)) {
        const methods = writers.get(name);
        if (methods) methods.push(method);
        else writers.set(name, [method]);
      }
    }
    return writers;
  },
);

export function assignedAttributeNames(program: Program, cls: Definition): Iterable<string> {
  return possibleWritersOf(program, cls).keys();
}

function assignmentsIn(program: Program, fn: Definition, name: string): Definition[] {
  // `self.x += 1` needs an `x` to be there already.
  const own = (unitOf(program, fn).receiverAttributes.get(name) ?? []).filter(
    ({ isDead, source }) => !isDead && source.kind !== "augmented",
  );
  const inner = childrenOf(program, fn, "function").filter((child) => receiverNameOf(program, child) !== undefined);
  return [
    ...own.map(({ ordinal }) => fn.child("attribute", name, ordinal)),
    ...inner.flatMap((child) => assignmentsIn(program, child, name)),
  ];
}

const NO_ASSIGNMENTS: readonly Definition[] = [];

export function attributeAssignments(program: Program, cls: Definition, name: string): readonly Definition[] {
  return cls.isInStub ? NO_ASSIGNMENTS : assignmentsInMethods(program, cls, name);
}

const assignmentsInMethods = definePairQuery<Program, Definition, string, readonly Definition[]>(
  { name: "attribute-assignments", seed: [] },
  (program, cls, name) =>
    (possibleWritersOf(program, cls).get(name) ?? [])
      .filter((method) => method.name === "__new__" || functionFactsOf(program, method).binding !== "static")
      .flatMap((method) => assignmentsIn(program, method, name)),
);

/** Whether a class method assigns it to `cls`, and not to the instance that it has made. */
export function isOnClass(program: Program, attribute: Definition): boolean {
  const method = methodOf(attribute);
  if (functionFactsOf(program, method).binding === "function") return false;
  const { target } = declarationOf(program, attribute);
  return (
    target.kind === "Attribute" && target.value.kind === "Name" && target.value.id === receiverNameOf(program, method)
  );
}

function methodOf(attribute: Definition): Definition {
  let method = attribute.parent as Definition;
  while (!classOfMethod(method)) method = method.parent as Definition;
  return method;
}

export function attributeAnnotation(program: Program, assignments: readonly Definition[]): Annotated {
  const annotated = assignments.find((assignment) => declarationOf(program, assignment).annotation);
  return annotated ? annotationOf(program, annotated) : NOT_ANNOTATED;
}

/** The names in a class's own `__slots__`, or `undefined` if it has none or they are computed. */
export const slotNamesOf = defineQuery<Program, Definition, readonly string[] | undefined>(
  { name: "slots", seed: undefined },
  (program, cls) => {
    const declarations = cls.kind === "class" ? unitOf(program, cls).scope.symbols.get("__slots__") : undefined;
    const source = declarations?.length === 1 ? declarations[0]?.source : undefined;
    if (source?.kind !== "value") return undefined;
    const nodes = slotNodes(source.value);
    return nodes.every((node) => node?.kind === "String") ? nodes.map((node) => node.value) : undefined;
  },
);

/** Every name that some assignment to `__slots__` spells, whichever of them holds in the end. */
export const possibleSlotNamesOf = defineQuery<Program, Definition, readonly string[]>(
  { name: "possible-slots", seed: [] },
  (program, cls) =>
    (unitOf(program, cls).scope.symbols.get("__slots__") ?? [])
      .flatMap(({ source }) => (source.kind === "augmented" ? source.node : source))
      .flatMap((assignment) => ("value" in assignment ? assignment.value : []))
      .flatMap(slotNodes)
      .flatMap((node) => (node?.kind === "String" ? node.value : [])),
);

function slotNodes(value: ast.Expression): readonly (ast.Expression | undefined)[] {
  if (value.kind === "Binary" && value.operator === "+") return [...slotNodes(value.left), ...slotNodes(value.right)];
  if (value.kind === "Tuple" || value.kind === "List" || value.kind === "Set") return value.elements;
  return value.kind === "Dict" ? value.entries.map(({ key }) => key) : [value];
}
