import { guessed, NONE, UNKNOWN } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import type { Type } from "../../types/type.ts";
import { union } from "../../types/union.ts";
import { positional } from "../calls/arguments.ts";
import { callType } from "../calls/call.ts";
import { known, strLiteral } from "../known-types.ts";
import { hasOpaqueWildcard, moduleMember } from "../names/imports.ts";
import { typeOfDefinition } from "../names/symbol-types.ts";
import { ownSymbol } from "../names/symbols.ts";
import type { Program } from "../program.ts";
import { accessMember } from "./access.ts";
import { refusesName } from "./listed-names.ts";
import { findMember } from "./lookup.ts";

export function moduleAttribute(program: Program, module: Definition, name: string): Type | undefined {
  const member = moduleMember(program, module, name);
  return member ? typeOfDefinition(program, member) : moduleFallbackType(program, module, name);
}

/** An attribute that no statement of the module binds. */
export function moduleFallbackType(program: Program, module: Definition, name: string): Type | undefined {
  const implicit = implicitGlobalType(program, name) ?? attributeOfEveryModule(program, name);
  if (implicit) return implicit;
  const hook = ownSymbol(program, module, "__getattr__");
  const callee = hook && typeOfDefinition(program, hook);
  const isRefused = callee?.kind === "function" && callee.definition && refusesName(program, callee.definition, name);
  if (callee && !isRefused) {
    const { type } = callType(program, callee, [positional(strLiteral(program, name))]);
    return type.kind === "never" ? undefined : type;
  }
  return hasOpaqueWildcard(program, module) ? UNKNOWN : newerExtension(program, module, name);
}

/** The installed `typing_extensions` may be newer than the bundled stub. Its code does not say what a new form means. */
function newerExtension(program: Program, { file }: Definition, name: string): Type | undefined {
  const source = file.name === "typing_extensions" ? program.resolverFor(file).sourceOf(file) : undefined;
  const symbol = source && ownSymbol(program, program.moduleOf(source), name);
  return symbol && guessed(typeOfDefinition(program, symbol));
}

/** The stub of `ModuleType` has a `__getattr__`, which would let any name through. */
function attributeOfEveryModule(program: Program, name: string): Type | undefined {
  const anyModule = known(program, "types.ModuleType");
  if (name === "__getattr__" || !findMember(program, anyModule.cls, name)) return undefined;
  return accessMember(program, anyModule, name)?.type;
}

/** The names that the interpreter puts into every module. */
export function implicitGlobalType(program: Program, name: string): Type | undefined {
  switch (name) {
    case "__name__":
    case "__file__":
    case "__cached__":
    case "__package__":
      return known(program, "str");
    case "__doc__":
      return union([known(program, "str"), NONE]);
    case "__path__":
      return known(program, "list", known(program, "str"));
    case "__debug__":
      return known(program, "bool");
    case "__annotations__":
      return known(program, "dict", known(program, "str"), UNKNOWN);
    case "__spec__":
    case "__loader__":
    case "__builtins__":
      return UNKNOWN;
    default:
      return undefined;
  }
}
