import { setFlagsFromString } from "node:v8";

/** A small young heap beats a larger one, whose fresh pages each cost a fault. */
export const RESOURCE_LIMITS = { stackSizeMb: 16, maxYoungGenerationSizeMb: 24 };

interface Tuning {
  /** Most checks end within seconds, with their time spread over many functions: those need quick compilers most. */
  readonly atStart: string;
  /** What repays a longer run. */
  readonly later: string;
}

/** The grammar runs too briefly to be worth a second compilation. */
const COMMON = "--no-allocation-site-pretenuring --no-wasm-dynamic-tiering --no-wasm-tier-up";

/** By the version of V8, since each has its own tiers and flags. These are Node 20's and Node 24's. */
const TUNINGS: Readonly<Record<string, Tuning>> = {
  "11.3": {
    atStart: `${COMMON} --interrupt-budget=200000 --no-turbo-inlining`,
    later: "--interrupt-budget=800000 --turbo-inlining",
  },
  "13.6": {
    atStart: `${COMMON} --invocation-count-for-maglev=1500 --invocation-count-for-turbofan=100000`,
    later: "--invocation-count-for-turbofan=20000",
  },
};

const LONG_RUN_MS = 3000;

const tuning = TUNINGS[process.versions.v8.split(".", 2).join(".")];

/** Call after the program is loaded: V8 rejects a code cache that was made under other flags, Node's own too. */
export function tuneEngine(): void {
  if (tuning) setFlagsFromString(tuning.atStart);
}

/** Call on a thread that stays idle. Flags hold for all threads. */
export function retuneForLongRun(): void {
  if (tuning) setTimeout(() => setFlagsFromString(tuning.later), LONG_RUN_MS).unref();
}
