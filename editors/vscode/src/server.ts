import * as vscode from "vscode";
import {
  type BaseLanguageClient,
  type LanguageClientOptions,
  LSPErrorCodes,
  ResponseError,
  State,
} from "vscode-languageclient";

import { linkCode, withLinks } from "./conflicts";
import { createClient } from "./platform";
import type { Notifications, Requests, Status } from "./protocol";

/** Files, on disk or in a virtual workspace. Other schemes, such as the old side of a diff, are not served. */
const SCHEMES = new Set(["file", "untitled", "tmp", "vscode-remote", "vscode-vfs"]);
for (const { uri } of vscode.workspace.workspaceFolders ?? []) SCHEMES.add(uri.scheme);

export const DOCUMENTS = ["grammar", "abnf", "yacc"].flatMap((language) =>
  [...SCHEMES].map((scheme) => ({ language, scheme })),
);

/** The language server, and the connection to it. */
export class Server {
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly opened = new vscode.EventEmitter<vscode.TextDocument>();
  private readonly status = new vscode.EventEmitter<Status>();
  private readonly output = vscode.window.createOutputChannel("Grammar");
  private client: BaseLanguageClient | undefined;
  private restarts: Promise<void> | undefined;

  /** Fires when the server starts, stops or fails. */
  readonly onDidChange = this.changed.event;
  /** Fires once the server has been given a document, and so again after a restart. */
  readonly onDidOpen = this.opened.event;
  readonly onStatus = this.status.event;
  /** Why the server is not running. It is undefined while it runs or starts. */
  failure: string | undefined;

  constructor(private readonly context: vscode.ExtensionContext) {
    context.subscriptions.push(this.changed, this.opened, this.status, this.output);
  }

  get running(): boolean {
    return this.client?.isRunning() ?? false;
  }

  /** Starts it, unless that has been tried. */
  async need(): Promise<void> {
    await (this.restarts ?? this.restart());
  }

  /** Restarts take turns, so that two quick changes of the setting leave one process. */
  restart(): Promise<void> {
    return (this.restarts = (this.restarts ?? Promise.resolve()).then(async () => {
      await this.stop();
      await this.start();
    }));
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    // A server that does not answer is killed, which is all that is wanted here.
    await client?.dispose().catch(() => undefined);
  }

  /** Sends one of the custom requests about `document`, and sends it again if a change overtakes it. */
  async request<Method extends keyof Requests>(
    method: Method,
    document: vscode.TextDocument,
    params: Requests[Method]["params"],
    token: vscode.CancellationToken,
  ): Promise<Requests[Method]["result"]> {
    if (!this.client?.isRunning()) throw new Error(this.failure ?? "The grammar server is starting.");
    const textDocument = this.client.code2ProtocolConverter.asTextDocumentIdentifier(document);
    try {
      return await this.client.sendRequest(method, { ...params, textDocument }, token);
    } catch (error) {
      const overtaken = error instanceof ResponseError && error.code === LSPErrorCodes.ContentModified;
      if (!overtaken || token.isCancellationRequested) throw error;
      return this.request(method, document, params, token);
    }
  }

  notify<Method extends keyof Notifications>(
    method: Method,
    document: vscode.TextDocument,
    params: Notifications[Method],
  ): void {
    if (!this.client?.isRunning()) return;
    const textDocument = this.client.code2ProtocolConverter.asTextDocumentIdentifier(document);
    // The client logs a failure, and a restarted server is told everything again.
    this.client.sendNotification(method, { ...params, textDocument }).catch(() => undefined);
  }

  private async start(): Promise<void> {
    this.failure = undefined;
    try {
      this.client = this.adopt(await createClient(this.context, this.options()));
      await this.client.start();
    } catch (error) {
      this.failure = `The grammar server could not start: ${(error as Error).message}`;
      this.output.appendLine(this.failure);
      void offerSettings(this.failure);
    }
    this.changed.fire();
  }

  private options(): LanguageClientOptions {
    return {
      documentSelector: DOCUMENTS,
      outputChannel: this.output,
      initializationOptions: () => vscode.workspace.getConfiguration().get("grammar"),
      // eslint-disable-next-line @typescript-eslint/no-deprecated -- pushed settings stay in order with requests
      synchronize: { configurationSection: "grammar" },
      middleware: {
        didOpen: async (document, next) => {
          await next(document);
          this.opened.fire(document);
        },
        handleDiagnostics: (uri, diagnostics, next) => {
          diagnostics.forEach(linkCode);
          next(uri, diagnostics);
        },
        provideHover: async (document, position, token, next) => {
          const hover = await next(document, position, token);
          return withLinks(document.uri, position, hover ?? new vscode.Hover([]));
        },
      },
    };
  }

  private adopt(client: BaseLanguageClient): BaseLanguageClient {
    client.registerFeature({
      fillClientCapabilities: (capabilities) => (capabilities.experimental = { grammarStatus: true }),
      initialize: () => undefined,
      getState: () => ({ kind: "static" }),
      clear: () => undefined,
    });
    client.onNotification("grammar/status", (status: Status) => this.status.fire(status));
    client.onDidChangeState(({ newState }) => {
      if (client !== this.client) return;
      this.failure = newState === State.Stopped ? "The grammar server has stopped." : undefined;
      this.changed.fire();
    });
    return client;
  }
}

async function offerSettings(message: string): Promise<void> {
  if (await vscode.window.showErrorMessage(message, "Open Settings")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "grammar.server.path");
  }
}
