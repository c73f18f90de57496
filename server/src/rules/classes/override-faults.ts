/** Why one member cannot stand for another. Only what annotations state is compared. */

import { signaturesOf } from "../../evaluator/surface/calls.ts";
import { classDetailsOf, genericInstance } from "../../evaluator/surface/classes.ts";
import type { Program } from "../../evaluator/surface/context.ts";
import { quote, quotePair } from "../../evaluator/surface/context.ts";
import { decoratedTypeOf } from "../../evaluator/surface/functions.ts";
import {
  acceptedTypeOf,
  findMember,
  type Member,
  memberTypeOf,
  readMember,
  specializeMember,
  Trait,
} from "../../evaluator/surface/members.ts";
import {
  declarationsOf,
  definitionIn,
  functionNodeOf,
  symbolFor,
  typeOfDefinition,
} from "../../evaluator/surface/names.ts";
import { explain, isAssignable } from "../../evaluator/surface/relations.ts";
import { definePairQuery, defineQuery } from "../../queries/query.ts";
import { overloaded, UNKNOWN, withSignature } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { FunctionType, Instance, Parameter, Type } from "../../types/type.ts";

const methodsNamed = definePairQuery<Program, Definition, string, readonly Definition[]>(
  { name: "methods-named", seed: [] },
  (program, cls, name) => {
    const symbol = symbolFor(cls, name);
    return declarationsOf(program, symbol)
      .filter(({ source }) => source.kind === "function")
      .map((declaration) => definitionIn(program, symbol, declaration));
  },
);

/** The `def`s behind a member: overloads, accessors and the implementation. */
export function methodsOf(program: Program, { owner, name, traits }: Member): readonly Definition[] {
  return traits & Trait.Method && owner.kind === "class" ? methodsNamed(program, owner, name) : [];
}

const hasAnnotations = defineQuery<Program, Definition, boolean>(
  { name: "has-annotations", seed: false },
  (program, fn) => {
    const { parameters, returns } = functionNodeOf(program, fn);
    return returns !== undefined || parameters.some(({ annotation }) => annotation);
  },
);

function isAnnotatedMethod(program: Program, member: Member): boolean {
  return methodsOf(program, member).some((method) => hasAnnotations(program, method));
}

/** Two members of one name, as an instance of the class that has both sees them. */
interface Override {
  readonly program: Program;
  readonly self: Instance;
  /** What `Self` stands for. */
  readonly receiver: Type;
  readonly member: Member;
  readonly base: Member;
}

export function overrideFault(program: Program, cls: Definition, member: Member, base: Member): string | undefined {
  if (!(base.traits & Trait.Declared) || (member.traits | base.traits) & Trait.InitVar) return undefined;
  if (member.managed || base.managed) return undefined;
  // A nested class such as `Meta` or `Config` is replaced, not derived from.
  if (member.traits & base.traits & Trait.NestedClass) return undefined;
  // `__hash__ = None` is how a class opts out of hashing, and a subclass may opt in again.
  if (member.name === "__hash__" && !(member.traits & base.traits & Trait.Method)) return undefined;
  const self = genericInstance(program, cls);
  // Two bases that know nothing of each other cannot be expected to agree on `Self`.
  const override = { program, self, receiver: member.owner === cls ? self : UNKNOWN, member, base };
  if (member.traits & (Trait.Annotated | Trait.Final)) return variableFault(override);
  if (member.traits & Trait.NestedClass) return typeFault(override);
  if (!(member.traits & Trait.Method)) return assignedValueFault(override);
  if (!isAnnotatedMethod(program, member)) return undefined;
  return memberTypeOf(program, member).kind === "property" ? propertyFault(override) : methodFault(override);
}

/** What reading a member gives, without what is only inferred. */
function statedType({ program, self, receiver }: Override, member: Member): Type {
  const stored = memberTypeOf(program, member);
  if (stored.kind === "property" && signaturesOf(stored.getter)[0]?.returns.kind === "inferred-return") return UNKNOWN;
  const type =
    member.name === "__new__"
      ? specializeMember(program, member, self, self)
      : readMember(program, member, self, receiver).type;
  const signatures = signaturesOf(type).map((signature) =>
    signature.returns.kind === "inferred-return" ? withSignature(signature, { returns: UNKNOWN }) : signature,
  );
  return signatures.length > 0 ? overloaded(signatures) : type;
}

/** An override may rename positional parameters: real code often does, and seldom passes them by name. */
function byPosition(signature: FunctionType): FunctionType {
  const parameters = signature.parameters.map(
    (each): Parameter => (each.kind === "standard" ? { ...each, kind: "positional-only" } : each),
  );
  return withSignature(signature, { parameters });
}

function typeFault(override: Override, given: Type = statedType(override, override.member)): string | undefined {
  const { program, base } = override;
  const inherited = statedType(override, base);
  const signatures = signaturesOf(inherited);
  const wanted = signatures.length > 0 ? overloaded(signatures.map(byPosition)) : inherited;
  if (isAssignable(program, given, wanted)) return undefined;
  const reason = explain(program, given, wanted);
  if (reason && signatures.length > 0) return reason.trimStart();
  const [came, expected] = quotePair(program, given, inherited);
  return `It has type ${came}, but must have type ${expected}${reason}`;
}

function methodFault(override: Override): string | undefined {
  const { program, member, base } = override;
  const bindingOf = (each: Member): string | undefined => signaturesOf(memberTypeOf(program, each))[0]?.binding;
  const inherited = bindingOf(base);
  if (bindingOf(member) === "function" && (inherited === "class" || inherited === "static")) {
    return `It must be a ${inherited} method, since it can be called on the class`;
  }
  const fault = typeFault(override);
  if (!fault || memberTypeOf(program, member).kind !== "overloaded") return fault;
  // Overloads may split up what the base takes in one signature. The implementation shows that they cover it.
  const implementation = decoratedTypeOf(program, methodsOf(program, member).at(-1) as Definition);
  return typeFault(override, statedType(override, { ...member, type: implementation })) && fault;
}

function isWritable(program: Program, member: Member): boolean {
  const stored = memberTypeOf(program, member);
  if (stored.kind === "property") return stored.setter !== undefined;
  const isDescriptor = stored.kind === "instance" && findMember(program, stored.cls, "__get__") !== undefined;
  return (member.traits & (Trait.Annotated | Trait.ReadOnly | Trait.Final)) === Trait.Annotated && !isDescriptor;
}

function propertyFault(override: Override): string | undefined {
  const { program, self, member, base } = override;
  const fault = typeFault(override);
  if (fault || !isWritable(program, base)) return fault;
  if (!isWritable(program, member)) return "It must have a setter, since it can be assigned there";
  const [taken, passed] = [member, base].map((each) =>
    acceptedTypeOf(program, { kind: "member", member: each, nominal: self, self, isOnClass: false }),
  ) as [Type, Type];
  // A setter may narrow along with its getter, as a variable may.
  if (isAssignable(program, passed, taken) || isAssignable(program, taken, passed)) return undefined;
  return `Its setter takes ${quote(program, taken)}, but must take ${quote(program, passed)}`;
}

function variableFault(override: Override): string | undefined {
  const { program, member, base } = override;
  if (!(base.traits & Trait.Annotated)) return typeFault(override);
  if (base.traits & Trait.ReadOnly && classDetailsOf(program, base.owner).isNamedTuple) {
    // Annotating the fields of an untyped `namedtuple` is the way to give them types.
    return base.type === UNKNOWN ? undefined : "It is a field of a named tuple there";
  }
  if (member.traits & Trait.Final) {
    return isWritable(program, base) ? "It must not be Final, since it can be assigned there" : typeFault(override);
  }
  // The stubs of libraries do not always mark class variables.
  const { origin, form } = base.owner.file;
  const mayBeUnmarked =
    origin === "stdlib" || (origin !== "project" && form === "stub" && !(base.traits & Trait.ClassVar));
  if ((member.traits ^ base.traits) & Trait.ClassVar && !mayBeUnmarked) {
    return base.traits & Trait.ClassVar
      ? "It must be a class variable, as it is there"
      : "It must be an instance variable, as it is there";
  }
  return typeFault(override);
}

/** `name = value` in a class body takes the type that a base declares. */
function assignedValueFault(override: Override): string | undefined {
  const { program, self, member, base } = override;
  if (!(member.traits & Trait.InBody)) return undefined;
  if (base.traits & Trait.Method && !isAnnotatedMethod(program, base)) return undefined;
  const value = typeOfDefinition(program, symbolFor(member.owner, member.name));
  const isEllipsisValue = value.kind === "instance" && value.cls.fullName === "types.EllipsisType";
  if (isEllipsisValue || isAssignable(program, value, specializeMember(program, base, self, self))) return undefined;
  return typeFault(override, statedType(override, { ...member, type: value }));
}
