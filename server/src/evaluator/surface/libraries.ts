/** The seam, and which libraries have a say. */

export type { Library, OfferedName, WrittenName } from "../library.ts";
export { askLibraries, librariesOf, namesWrittenIn } from "../library-dispatch.ts";
