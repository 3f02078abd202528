import * as vscode from "vscode";

import { candidate, treatAsGrammar } from "./adoption";
import { nextNewConflict, wantedFor } from "./conflicts";
import { apply, rangeOf } from "./edits";
import type { Focus } from "./focus";
import type { ConflictWanted, FromPage, ToPage } from "./messages";
import { randomUUID } from "./platform";
import type { Position } from "./protocol";
import type { Server } from "./server";

/** The webview beside the editor. It passes the page's requests to the server. */
export class Panel implements vscode.Disposable, vscode.WebviewPanelSerializer {
  static readonly viewType = "grammar.panel";

  private readonly assets: vscode.Uri;
  private readonly requests = new Map<number, vscode.CancellationTokenSource>();
  private readonly subscription: vscode.Disposable;
  private panel: vscode.WebviewPanel | undefined;
  /** A page misses what is sent while it loads, and loads anew whenever it comes into view. */
  private listening = false;
  private wanted: ConflictWanted | undefined;

  constructor(
    extension: vscode.Uri,
    private readonly server: Server,
    private readonly focus: Focus,
  ) {
    this.assets = vscode.Uri.joinPath(extension, "dist");
    this.subscription = focus.onDidChange(() => this.update());
  }

  show(preserveFocus = false): void {
    if (this.panel) {
      this.panel.reveal(undefined, preserveFocus);
    } else {
      const viewColumn = vscode.ViewColumn.Beside;
      this.adopt(vscode.window.createWebviewPanel(Panel.viewType, "Grammar", { viewColumn, preserveFocus }));
    }
  }

  /** Shows the trees of a conflict, by default of the one nearest to the cursor. */
  showConflict(wanted?: ConflictWanted): void {
    this.wanted = wanted ?? { position: plain(this.focus.cursor) };
    this.show(true);
    this.update();
  }

  /** Goes to the next new conflict, in the text and in the panel. */
  async showNewConflict(): Promise<void> {
    const { document, cursor } = this.focus;
    const next = document && nextNewConflict(document.uri, cursor);
    if (!next) return;
    await this.focus.reveal(next.range);
    this.showConflict(wantedFor(next));
  }

  deserializeWebviewPanel(panel: vscode.WebviewPanel): Promise<void> {
    if (this.panel) panel.dispose();
    else this.adopt(panel);
    return Promise.resolve();
  }

  dispose(): void {
    this.subscription.dispose();
  }

  private adopt(panel: vscode.WebviewPanel): void {
    this.panel = panel;
    panel.webview.options = { enableScripts: true, localResourceRoots: [this.assets] };
    panel.webview.onDidReceiveMessage((message: FromPage) => this.receive(message));
    panel.onDidChangeViewState(() => {
      if (!panel.visible) this.forgetPage();
    });
    panel.onDidDispose(() => {
      this.panel = undefined;
      this.forgetPage();
    });
    panel.webview.html = html(panel.webview, this.assets);
  }

  private forgetPage(): void {
    this.listening = false;
    for (const id of this.requests.keys()) this.cancel(id);
  }

  private cancel(id: number): void {
    this.requests.get(id)?.cancel();
    this.requests.delete(id);
  }

  private update(): void {
    if (!this.panel || !this.listening) return;
    const { document, revision, cursor, unfinishedLine } = this.focus;
    this.panel.title = document ? `Grammar: ${nameOf(document)}` : "Grammar";
    const focus = document && { uri: document.uri.toString(), revision, cursor: plain(cursor), unfinishedLine };
    const other = candidate();
    const isOffered = other && !vscode.window.visibleTextEditors.some((editor) => editor.document === document);
    this.post({ type: "focus", focus, candidate: isOffered ? nameOf(other) : undefined });
    if (this.wanted) this.post({ type: "conflict", wanted: this.wanted });
    this.wanted = undefined;
  }

  private async receive(message: FromPage): Promise<void> {
    switch (message.type) {
      case "ready":
        this.forgetPage();
        this.listening = true;
        this.update();
        break;
      case "request":
        await this.forward(message);
        break;
      case "cancel":
        this.cancel(message.id);
        break;
      case "fix":
        await apply(this.focus.document, message);
        break;
      case "copy":
        await vscode.env.clipboard.writeText(message.text);
        break;
      case "save":
        await this.save(message);
        break;
      case "treatAsGrammar":
        await treatAsGrammar(candidate());
        break;
      case "reveal":
        await this.focus.reveal(rangeOf(message.range));
    }
  }

  /** Suggests a file beside the grammar, such as `sum-lalr-table.csv`. */
  private async save({ name, text }: FromPage & { type: "save" }): Promise<void> {
    const grammar = this.focus.document?.isUntitled ? undefined : this.focus.document?.uri;
    const folder = vscode.workspace.workspaceFolders?.[0]?.uri;
    const defaultUri = grammar
      ? grammar.with({ path: `${grammar.path.replace(/\.[^./]*$/, "")}-${name}` })
      : folder && vscode.Uri.joinPath(folder, name);
    const target = await vscode.window.showSaveDialog({ defaultUri });
    if (!target) return;
    try {
      await vscode.workspace.fs.writeFile(target, new TextEncoder().encode(text));
    } catch (error) {
      void vscode.window.showErrorMessage(`The file was not saved: ${(error as Error).message}`);
    }
  }

  private async forward({ id, method, params }: FromPage & { type: "request" }): Promise<void> {
    const { document } = this.focus;
    if (!document) return;
    const source = new vscode.CancellationTokenSource();
    this.requests.set(id, source);
    const reply = await this.server.request(method, document, params, source.token).then(
      (result) => ({ result }),
      (error: unknown) => ({ error: (error as Error).message }),
    );
    if (this.requests.get(id) !== source) return;
    this.requests.delete(id);
    this.post({ type: "reply", id, ...reply });
  }

  private post(message: ToPage): void {
    void this.panel?.webview.postMessage(message);
  }
}

function nameOf({ uri }: vscode.TextDocument): string {
  return uri.path.slice(uri.path.lastIndexOf("/") + 1);
}

function plain({ line, character }: vscode.Position): Position {
  return { line, character };
}

function html(webview: vscode.Webview, assets: vscode.Uri): string {
  const nonce = randomUUID();
  const address = (file: string) => webview.asWebviewUri(vscode.Uri.joinPath(assets, file)).toString();
  const policy = `default-src 'none'; base-uri 'none'; form-action 'none'; script-src 'nonce-${nonce}'; style-src 'nonce-${nonce}'`;
  return `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <title>Grammar</title>
    <link rel="stylesheet" nonce="${nonce}" href="${address("style.css")}">
  </head>
  <body><script nonce="${nonce}" src="${address("page.js")}"></script></body>
</html>`;
}
