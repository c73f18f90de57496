/** The program, contexts, limits, and how findings are worded and reported. */

export {
  type Context,
  contextFor,
  deferred,
  headerContext,
  inHeaderOf,
  type RunOptions,
  report,
  reportProblems,
  type Sink,
  silent,
  type Watcher,
  withTrials,
} from "../context.ts";
export { reportIfDeprecated } from "../deprecation.ts";
export { display, plural, quote, quoteNames, quotePair } from "../display.ts";
export { LIMITS } from "../limits.ts";
export { type AnalysisOptions, Program, type ProgramHost } from "../program.ts";
