import * as vscode from "vscode";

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

  readonly onDidChange = this.changed.event;
  document: vscode.TextDocument | undefined;
  cursor = new vscode.Position(0, 0);
  /** Grows whenever the server may answer differently. A move of the cursor leaves it alone. */
  revision = 0;

  constructor(server: Server) {
    this.subscriptions = [
      this.changed,
      server.onDidChange(() => this.revise()),
      vscode.window.onDidChangeActiveTextEditor(() => this.follow()),
      vscode.window.onDidChangeTextEditorSelection(() => this.follow()),
      // A change of language closes the document and opens it again.
      vscode.workspace.onDidOpenTextDocument(() => this.follow()),
      vscode.workspace.onDidCloseTextDocument(() => this.follow()),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (document === this.document) this.revise();
      }),
      vscode.workspace.onDidChangeConfiguration((change) => {
        if (change.affectsConfiguration("grammar")) this.revise();
      }),
    ];
    this.follow();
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
    if (document !== this.document) this.revision++;
    this.document = document;
    this.cursor = editor?.selection.active ?? this.cursor;
    this.announce();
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
