import type { Definition } from "../../types/definition.ts";
import { isInPackage } from "../common/definitions.ts";

export const PACKAGES = ["numpy", "pandas", "scipy", "matplotlib", "mpl_toolkits"];

export function isTheirs(definition: Definition): boolean {
  return PACKAGES.some((name) => isInPackage(definition, name));
}
