import { Console } from "node:console";
import {
  type Connection,
  createConnection,
  type InitializeParams,
  type InitializeResult,
  StreamMessageWriter,
} from "vscode-languageserver/node";
import { version } from "../../../package.json";
import { initializeParser } from "../syntax/parse.ts";
import { watchWorkspace } from "../workspace/files/watch.ts";
import { Changes } from "./changes.ts";
import { describeClient } from "./client.ts";
import { Configuration } from "./configuration.ts";
import { codeActions } from "./features/code-actions.ts";
import { completion } from "./features/completion.ts";
import { decorations } from "./features/decorations.ts";
import { environment } from "./features/environment.ts";
import type { Feature } from "./features/feature.ts";
import { hierarchies } from "./features/hierarchies.ts";
import { indentation } from "./features/indentation.ts";
import { navigation } from "./features/navigation.ts";
import { pulledDiagnostics } from "./features/pulled-diagnostics.ts";
import { reading } from "./features/reading.ts";
import { renaming } from "./features/renaming.ts";
import { structure } from "./features/structure.ts";
import { sync } from "./features/sync.ts";
import { Lifecycle } from "./lifecycle.ts";
import { RecoveringReader } from "./reader.ts";
import { Session } from "./session.ts";

const FEATURES: readonly Feature[] = [
  sync,
  pulledDiagnostics,
  environment,
  structure,
  indentation,
  reading,
  decorations,
  navigation,
  hierarchies,
  completion,
  renaming,
  codeActions,
];

function initialize(connection: Connection, params: InitializeParams, assetsDir: string): InitializeResult {
  const session = new Session(connection, describeClient(params.capabilities, params.clientInfo?.name), assetsDir);
  const changes = new Changes(session);
  const configuration = new Configuration(session, changes, params);
  const watching = new AbortController();

  process.on("uncaughtException", (error) => session.logFault(error));
  connection.onInitialized(() => {
    configuration.listen();
    void watchWorkspace(session.workspace, () => changes.surroundingsChanged(), watching.signal);
  });
  connection.onShutdown(() => {
    watching.abort();
    changes.stop();
  });

  const capabilities = Object.assign({}, ...FEATURES.map((feature) => feature(session, changes)));
  const workspace = { ...capabilities.workspace, workspaceFolders: { supported: true, changeNotifications: true } };
  return {
    serverInfo: { name: "Taipan", version },
    capabilities: { ...capabilities, workspace, positionEncoding: session.client.encoding },
  };
}

/** Speaks LSP on standard input and output. The process ends when the client says so, or goes away. */
export async function startServer(assetsDir: string): Promise<void> {
  // Standard output belongs to the protocol, whatever a library prints.
  globalThis.console = new Console(process.stderr);
  // Nobody is left to answer, or to read a log.
  process.stdout.on("error", () => process.exit(1));
  await initializeParser(assetsDir);
  const reader = new RecoveringReader(process.stdin);
  const writer = new StreamMessageWriter(process.stdout);
  const lifecycle = new Lifecycle(writer);
  const connection = createConnection(reader, writer, { messageStrategy: lifecycle });
  reader.onError((error) => connection.console.warn(`A malformed message was skipped: ${error.message}`));
  connection.onInitialize((params) => {
    const result = initialize(connection, params, assetsDir);
    lifecycle.phase = "running";
    return result;
  });
  connection.listen();
}
