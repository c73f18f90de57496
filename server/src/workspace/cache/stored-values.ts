/** Definitions and the results of checks as JSON. */
import type { Program } from "../../evaluator/surface/context.ts";
import type { ModuleFile } from "../../modules/module-file.ts";
import type { Span } from "../../syntax/ast.ts";
import { Definition, type DefinitionKind } from "../../types/definition.ts";
import type { Outline } from "./outline.ts";

/** The kind, name and ordinal of each definition on the way down from a module. */
export type Address = readonly (string | number)[];

/** Whether a module's path leads to its text. */
export function hasText({ form, text }: ModuleFile): boolean {
  return (form === "source" || form === "stub") && text === undefined;
}

/** Absent for a definition that its module's text does not lead to. */
export function addressOf(definition: Definition): (string | number)[] | undefined {
  const { kind, name, ordinal, parent } = definition;
  if (kind === "synthetic" || definition.constructor !== Definition) return undefined;
  if (!parent) return hasText(definition.file) ? [] : undefined;
  const address = addressOf(parent);
  address?.push(kind, name, ordinal);
  return address;
}

export function definitionAt(program: Program, file: ModuleFile, address: Address): Definition {
  let definition = program.moduleOf(file);
  for (let i = 0; i < address.length; i += 3) {
    definition = definition.child(address[i] as DefinitionKind, address[i + 1] as string, address[i + 2] as number);
  }
  return definition;
}

class Unstorable extends Error {}

/** Of a node, only the span is stored. Gives nothing for a result that is more than plain data. */
export function storeResult(result: unknown, home: ModuleFile, outline: Outline): string | undefined {
  const stored = (value: unknown): unknown => {
    if (typeof value === "function" || typeof value === "bigint" || typeof value === "symbol") throw new Unstorable();
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return value.map((item) => stored(item) ?? { $undefined: true });
    if (value instanceof Set) return { $set: stored([...value]) };
    if (value instanceof Map) return { $map: stored([...value]) };
    if (value instanceof Definition) {
      const $address = addressOf(value);
      if (!$address) throw new Unstorable();
      return { $address, path: value.file === home ? undefined : value.file.path };
    }
    if ("memos" in value || Object.getPrototypeOf(value) !== Object.prototype) throw new Unstorable();
    const $span = "start" in value && "end" in value ? outline.anchored(value as Span) : undefined;
    const fields = $span && "kind" in value ? [] : Object.entries(value);
    return { ...Object.fromEntries(fields.map(([name, field]) => [name, stored(field)])), $span };
  };
  try {
    return JSON.stringify(stored(result));
  } catch (error) {
    if (error instanceof Unstorable) return undefined;
    throw error;
  }
}

export function restoreResult(json: string, home: ModuleFile, outline: Outline, program: Program): unknown {
  return JSON.parse(json, (_, value) => {
    if (typeof value !== "object" || value === null) return value;
    const { $undefined, $set, $map, $address, $span, ...fields } = value;
    if ($address)
      return definitionAt(program, value.path ? program.host.resolver.moduleAt(value.path) : home, $address);
    if ($span) return { ...fields, ...outline.spanAt($span) };
    if ($set) return new Set($set);
    if ($map) return new Map($map);
    return $undefined ? undefined : value;
  });
}
