import { execFile, type ExecFileException } from "node:child_process";
import * as os from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";

import * as vscode from "vscode";
import { LanguageClient, LSPErrorCodes, ResponseError, State } from "vscode-languageclient/node";

import { linkCode, withLinks } from "./conflicts";
import type { Notifications, Requests, Status } from "./protocol";

/** The documents that are served. Other schemes, such as the old side of a diff, are not. */
export const DOCUMENTS = ["grammar", "abnf", "yacc"].flatMap((language) =>
  ["file", "untitled"].map((scheme) => ({ language, scheme })),
);

const VERSION_TIMEOUT_MS = 30_000;

/** The language server's process, and the connection to it. */
export class Server {
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly opened = new vscode.EventEmitter<vscode.TextDocument>();
  private readonly status = new vscode.EventEmitter<Status>();
  private readonly output = vscode.window.createOutputChannel("Grammar");
  private client: LanguageClient | undefined;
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
    const configured = vscode.workspace.getConfiguration("grammar").get("server.path", "").trim();
    const bundled = path.join("dist", process.platform === "win32" ? "grammar-lsp.exe" : "grammar-lsp");
    const command = configured ? resolve(configured) : this.context.asAbsolutePath(bundled);
    // Not the workspace: Windows would look there for a program that is given by name.
    const cwd = this.context.extensionPath;
    this.failure = undefined;
    try {
      await checkVersion(command, cwd);
      this.client = this.connect(command, cwd);
      await this.client.start();
    } catch (error) {
      const advice = configured
        ? "Correct grammar.server.path, or clear it to use the bundled server."
        : "Build the extension on this machine, or set grammar.server.path.";
      this.failure = `The grammar server could not start: ${command} ${describe(error)}. ${advice}`;
      this.output.appendLine(this.failure);
      void offerSettings(this.failure);
    }
    this.changed.fire();
  }

  private connect(command: string, cwd: string): LanguageClient {
    const client = new LanguageClient(
      "grammar",
      "Grammar",
      { command, args: ["--stdio"], options: { cwd } },
      {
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
      },
    );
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

/** Expands `~`, and reads a relative path from the workspace if that is trusted. */
function resolve(setting: string): string {
  if (/^~[/\\]/.test(setting)) return path.join(os.homedir(), setting.slice(2));
  const folder = vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders?.[0] : undefined;
  return folder && path.basename(setting) !== setting ? path.resolve(folder.uri.fsPath, setting) : setting;
}

/** Fails with one cause, where the language client would retry and show several messages. */
async function checkVersion(command: string, cwd: string): Promise<void> {
  const { stdout } = await promisify(execFile)(command, ["--version"], { cwd, timeout: VERSION_TIMEOUT_MS });
  if (!stdout.startsWith("grammar-lsp")) throw new Error("it is some other program");
}

function describe(error: unknown): string {
  const { code, message, stderr } = error as ExecFileException;
  if (code === "ENOENT") return "was not found";
  if (code === "EACCES") return "is not executable";
  if (typeof code === "number") return `ended with status ${code}${stderr ? ` (${stderr.trim()})` : ""}`;
  return `failed (${message.trim()})`;
}

async function offerSettings(message: string): Promise<void> {
  if (await vscode.window.showErrorMessage(message, "Open Settings")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "grammar.server.path");
  }
}
