/** The seam, and which libraries have a say. */

export type { Library } from "../library.ts";
export { askLibraries, librariesOf } from "../library-dispatch.ts";
