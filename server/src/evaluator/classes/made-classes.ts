/** Classes that a library makes at run time, such as the manager of one model. */

import { instance } from "../../types/constructors.ts";
import type { Definition } from "../../types/definition.ts";
import { intern } from "../../types/interning.ts";
import type { Instance, Type } from "../../types/type.ts";
import { Intersection } from "./intersections.ts";

export interface MadeClassSpec {
  /** A class of the library, which thereby has the say about this one. */
  readonly home: Definition;
  readonly name: string;
  readonly bases: readonly Type[];
  /** What the library calls this kind of class, and the types that it keeps with it. */
  readonly role: string;
  readonly notes?: ReadonlyMap<string, Type>;
}

const NO_NOTES: ReadonlyMap<string, Type> = new Map();

/** Nothing can name it in an annotation, so whatever fits all its bases fits it. */
export class MadeClass extends Intersection {
  readonly role: string;
  readonly notes: ReadonlyMap<string, Type>;

  constructor({ home, name, bases, role, notes = NO_NOTES }: MadeClassSpec) {
    super(home, name, bases, []);
    this.role = role;
    this.notes = notes;
  }
}

export function madeInstance(spec: MadeClassSpec): Instance {
  const { home, name, bases, role, notes = NO_NOTES } = spec;
  const tag = JSON.stringify([role, name, ...notes.keys()]);
  return instance(intern(tag, home, [...bases, ...notes.values()], () => new MadeClass(spec)));
}

export function madeClassOf(type: Type | undefined, role: string): MadeClass | undefined {
  return type?.kind === "instance" && type.cls instanceof MadeClass && type.cls.role === role ? type.cls : undefined;
}
