/** The `taipan` command. Each subcommand is loaded only when it runs. */
import { workerData } from "node:worker_threads";
import packageFile from "../../../package.json" with { type: "json" };
import { ExitStatus, logFault, parseFlags, UsageError } from "./command.ts";
import { HELP } from "./help.ts";
import { printable } from "./printable.ts";

const assetsDir = __dirname;

/** A command that gives no status goes on running. */
async function run([command, ...args]: string[]): Promise<ExitStatus | undefined> {
  const wantsHelp = args.includes("--help") || args.includes("-h");
  if (command === "help" || command === "--help" || command === "-h" || wantsHelp) {
    process.stdout.write(HELP);
    return ExitStatus.clean;
  }
  switch (command) {
    case "check":
      return (await import("./check.ts")).runCheck(args, assetsDir);
    case "annotate":
      return (await import("./annotate.ts")).runAnnotate(args, assetsDir);
    case "coverage":
      return (await import("./coverage.ts")).runCoverage(args, assetsDir);
    case "init":
      return (await import("./init.ts")).runInit(args, assetsDir);
    case "env":
      return (await import("./env.ts")).runEnv(args, assetsDir);
    case "explain":
      return (await import("./explain.ts")).runExplain(args);
    case "server":
      parseFlags(args, { stdio: { type: "boolean" }, clientProcessId: { type: "string" } }, 0);
      await (await import("../lsp/server.ts")).startServer(assetsDir);
      return undefined;
    case "--version":
    case "-V":
      process.stdout.write(`taipan ${packageFile.version}\n`);
      return ExitStatus.clean;
    case undefined:
      process.stderr.write(HELP);
      return ExitStatus.badUsage;
    default:
      throw new UsageError(
        `Unknown command "${command}". The commands are check, init, annotate, coverage, env, explain and server.`,
      );
  }
}

function failureStatus(error: unknown): ExitStatus {
  // The launcher words this.
  if ((error as NodeJS.ErrnoException).code === "ERR_WORKER_OUT_OF_MEMORY") throw error;
  if (!(error instanceof UsageError)) {
    logFault(error);
    return ExitStatus.fault;
  }
  for (const line of error.lines) process.stderr.write(`taipan: ${printable(line)}\n`);
  return ExitStatus.badUsage;
}

async function main(): Promise<void> {
  if (workerData?.checkJob) return (await import("./check-threads.ts")).serveJob(workerData.checkJob);
  // A reader such as `head` may leave early.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
  });
  const status = await run(process.argv.slice(2)).catch(failureStatus);
  if (status !== undefined) process.stdout.write("", () => process.exit(status));
}

void main();
