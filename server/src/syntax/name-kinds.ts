/** What the underscores of a name say. */

/** `_x` or `__x`: not part of an interface. */
export function isPrivateName(name: string): boolean {
  return name.startsWith("_") && !name.endsWith("__");
}

/** `__x`: inside a class, Python puts the class's name in front of it. */
export function isMangledName(name: string): boolean {
  return name.startsWith("__") && !name.endsWith("__");
}

/** `__x__` */
export function isSpecialName(name: string): boolean {
  return name.startsWith("__") && name.endsWith("__");
}
