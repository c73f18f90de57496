import { defineConfig } from "vitest/config";

/** Suites that need more than Node. Each is a folder of test/, run with `--mode`. */
const separateSuites = ["editors", "frameworks", "package", "samples", "tools"];

export default defineConfig(({ mode }) => {
  const isSeparate = separateSuites.includes(mode);
  return {
    test: {
      include: [isSeparate ? `test/${mode}/*.test.ts` : "test/**/*.test.ts"],
      exclude: isSeparate ? [] : separateSuites.map((suite) => `test/${suite}/**`),
      globalSetup: "test/support/build.ts",
      pool: "forks",
      execArgv: ["--stack-size=3900"],
      fileParallelism: !isSeparate,
      testTimeout: isSeparate ? 300_000 : 60_000,
      hookTimeout: isSeparate ? 600_000 : 60_000,
    },
  };
});
