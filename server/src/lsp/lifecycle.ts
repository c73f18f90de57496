import {
  ErrorCodes,
  Message,
  type MessageStrategy,
  type MessageWriter,
  type ResponseMessage,
} from "vscode-languageserver";

const REFUSALS = {
  new: { code: ErrorCodes.ServerNotInitialized, message: "The server has not been initialized." },
  running: { code: ErrorCodes.InvalidRequest, message: "The server is initialized already." },
  "shut-down": { code: ErrorCodes.InvalidRequest, message: "The server has been shut down." },
};

/** Before `initialize` and after `shutdown`, requests fail and notifications other than `exit` are dropped. */
export class Lifecycle implements MessageStrategy {
  /** Whoever handles `initialize` moves it on, since that may fail. */
  phase: keyof typeof REFUSALS = "new";

  constructor(private readonly writer: MessageWriter) {}

  handleMessage(message: Message, next: (message: Message) => void | Promise<void>): void | Promise<void> {
    const method = Message.isRequest(message) || Message.isNotification(message) ? message.method : undefined;
    if (method === undefined || method === "exit") return next(message);
    if (this.phase === (method === "initialize" ? "new" : "running")) {
      if (method === "shutdown") this.phase = "shut-down";
      return next(message);
    }
    if (!Message.isRequest(message)) return;
    const response: ResponseMessage = { jsonrpc: "2.0", id: message.id, error: REFUSALS[this.phase] };
    // A write fails only when the client has gone, which ends the process.
    this.writer.write(response).catch(() => {});
  }
}
