import * as vscode from "vscode";
import {
  AbstractMessageReader,
  AbstractMessageWriter,
  BaseLanguageClient,
  type DataCallback,
  type Disposable,
  type LanguageClientOptions,
  type MessageTransports,
} from "vscode-languageclient";

import type { Host } from "./wasm/instance";
import type { Message, StartThread } from "./wasm/steps";
import { Supervisor } from "./wasm/supervisor";

/** The language client for the WebAssembly server, on the desktop and in a browser. */
export class WasmClient extends BaseLanguageClient {
  private constructor(
    private readonly host: Host,
    options: LanguageClientOptions,
  ) {
    super("grammar", "Grammar", options);
  }

  static async create(
    { extensionUri }: vscode.ExtensionContext,
    startThread: StartThread,
    options: LanguageClientOptions,
  ): Promise<WasmClient> {
    const bytes = await vscode.workspace.fs.readFile(vscode.Uri.joinPath(extensionUri, "dist", "server.wasm"));
    return new WasmClient({ module: await WebAssembly.compile(new Uint8Array(bytes)), startThread }, options);
  }

  protected createMessageTransports(): Promise<MessageTransports> {
    const reader = new Reader();
    const supervisor = new Supervisor(this.host, {
      send: (message) => reader.receive?.(message),
      log: (line) => this.outputChannel.appendLine(line),
      fail: () => reader.close(),
    });
    this.outputChannel.appendLine(
      `The server runs as WebAssembly, in ${typeof process === "undefined" ? "the browser" : "Node"}.`,
    );
    return Promise.resolve({ reader, writer: new Writer(supervisor) });
  }
}

class Reader extends AbstractMessageReader {
  receive: DataCallback | undefined;

  listen(receive: DataCallback): Disposable {
    this.receive = receive;
    return { dispose: () => (this.receive = undefined) };
  }

  close(): void {
    this.fireClose();
  }
}

class Writer extends AbstractMessageWriter {
  constructor(private readonly supervisor: Supervisor) {
    super();
  }

  write(message: Message): Promise<void> {
    this.supervisor.receive(message);
    return Promise.resolve();
  }

  end(): void {
    this.supervisor.end();
  }

  override dispose(): void {
    this.end();
    super.dispose();
  }
}
