import * as vscode from "vscode";

import type { Status } from "./protocol";
import { DOCUMENTS, type Server } from "./server";

/** Changes this close together are reported as one, after the language client has sent them. */
const BATCH_MS = 50;

export function isGrammar(document: vscode.TextDocument): boolean {
  return !document.isClosed && vscode.languages.match(DOCUMENTS, document) > 0;
}

/** The grammar that the user worked on last. It stays in focus while they use the panel. */
export class Focus implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly subscriptions: { dispose(): unknown }[];
  private timer: NodeJS.Timeout | undefined;
  /** The last word of the server on each document that it serves. */
  private readonly statuses = new Map<string, Status>();

  readonly onDidChange = this.changed.event;
  document: vscode.TextDocument | undefined;
  cursor = new vscode.Position(0, 0);
  /** Grows whenever the server has something new to show. While a rule is typed, it and the cursor stay. */
  revision = 0;

  constructor(private readonly server: Server) {
    this.subscriptions = [
      this.changed,
      server.onDidChange(() => this.revise()),
      server.onStatus((status) => {
        this.statuses.set(status.uri, status);
        if (status.uri === this.document?.uri.toString() && !status.unfinished) this.revision++;
        this.follow();
      }),
      vscode.window.onDidChangeVisibleTextEditors(() => this.follow()),
      vscode.window.onDidChangeActiveTextEditor(() => this.follow()),
      vscode.window.onDidChangeTextEditorSelection(() => this.follow()),
      // A change of language closes the document and opens it again.
      vscode.workspace.onDidOpenTextDocument(() => this.follow()),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => {
        this.statuses.delete(uri.toString());
        this.follow();
      }),
    ];
    this.follow();
  }

  /** The line of a rule that is half typed. */
  get unfinishedLine(): number | undefined {
    const status = this.document && this.statuses.get(this.document.uri.toString());
    return (status?.unfinished ? status.typingLine : null) ?? undefined;
  }

  /** Selects `range` in the grammar. The keyboard stays where it is. */
  async reveal(range: vscode.Range): Promise<void> {
    if (!this.document) return;
    const viewColumn = this.editor()?.viewColumn ?? vscode.ViewColumn.One;
    const selection = new vscode.Selection(range.end, range.start);
    const editor = await vscode.window.showTextDocument(this.document, { viewColumn, preserveFocus: true });
    editor.selection = selection;
    editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  }

  dispose(): void {
    clearTimeout(this.timer);
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private editor(): vscode.TextEditor | undefined {
    return vscode.window.visibleTextEditors.find(({ document }) => document === this.document);
  }

  private follow(): void {
    const { activeTextEditor, visibleTextEditors } = vscode.window;
    const kept = this.document && isGrammar(this.document) ? this.document : undefined;
    const editor = [activeTextEditor, this.editor(), ...visibleTextEditors].find(
      (editor) => editor && isGrammar(editor.document),
    );
    const document = editor?.document ?? kept;
    const status = document && this.statuses.get(document.uri.toString());
    const isTyping = document === this.document && status && (status.unfinished || status.version !== document.version);
    if (document !== this.document) this.revision++;
    this.document = document;
    if (!isTyping) this.cursor = editor?.selection.active ?? this.cursor;
    this.reportLeftLines();
    this.announce();
  }

  /** The server cannot see that the cursor has left a line, which is then meant as it stands. */
  private reportLeftLines(): void {
    const editor = vscode.window.activeTextEditor;
    for (const status of this.statuses.values()) {
      if (status.typingLine === null) continue;
      const document = vscode.workspace.textDocuments.find(({ uri }) => uri.toString() === status.uri);
      if (document?.version !== status.version) continue;
      if (editor?.document === document && editor.selection.active.line === status.typingLine) continue;
      status.typingLine = null;
      this.server.notify("grammar/finished", document, {});
    }
  }

  private revise(): void {
    this.revision++;
    this.announce();
  }

  private announce(): void {
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.changed.fire();
    }, BATCH_MS);
  }
}
