import type { FunctionBody, Statement } from "../ast.ts";

/** The body of a function in a dependency, which is parsed when its statements are first read. */
export class LazyBody implements FunctionBody {
  #statements: readonly Statement[] | undefined;
  readonly #parse: () => readonly Statement[];

  constructor(
    public start: number,
    public end: number,
    /** The end of the last line, with any comment on it. */
    readonly lineEnd: number,
    parse: () => readonly Statement[],
  ) {
    this.#parse = parse;
  }

  get statements(): readonly Statement[] {
    this.#statements ??= this.#parse();
    return this.#statements;
  }
}
