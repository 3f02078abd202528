import * as vscode from "vscode";

import { type Focus, isGrammar } from "./focus";
import type { Server } from "./server";

/** Shows the verdict on the grammar in focus, and opens the panel. */
export class StatusBar implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("grammar.verdict", vscode.StatusBarAlignment.Right, 101);
  private readonly subscription: vscode.Disposable;
  private request: vscode.CancellationTokenSource | undefined;
  private revision: number | undefined;
  private document: vscode.TextDocument | undefined;

  constructor(
    private readonly server: Server,
    private readonly focus: Focus,
  ) {
    this.item.name = "Grammar Verdict";
    this.subscription = focus.onDidChange(() => this.update());
  }

  dispose(): void {
    this.request?.cancel();
    this.subscription.dispose();
    this.item.dispose();
  }

  private async update(): Promise<void> {
    const { document, revision } = this.focus;
    const active = vscode.window.activeTextEditor?.document;
    if (!document || (active && !isGrammar(active))) {
      this.item.hide();
      return;
    }
    this.item.show();
    if (revision === this.revision) return;
    this.revision = revision;
    this.request?.cancel();

    if (this.server.failure) {
      this.set("$(error) No grammar server", `${this.server.failure} Click to try again.`, "grammar.restartServer");
      return;
    }
    // The last verdict stays up during an edit, but must not pass for that of another file.
    if (document !== this.document || !this.server.running) this.set("$(loading~spin) Grammar", "Analysing");
    this.document = document;

    const { token } = (this.request = new vscode.CancellationTokenSource());
    const answer = await this.server.request("grammar/verdicts", document, {}, token).catch(() => undefined);
    if (token.isCancellationRequested) return;
    if (!answer) {
      this.set("$(type-hierarchy-sub) Grammar", "Show the grammar panel");
      return;
    }
    const holds = answer.verdicts.length > 0 && answer.verdicts.every((verdict) => verdict.holds);
    const lines = answer.verdicts.map(({ name, detail }) => `${name}: ${detail}`);
    const icon = holds && !answer.incomplete ? "$(check)" : "$(type-hierarchy-sub)";
    this.set(`${icon} ${answer.summary}`, [...lines, "Click to show the grammar panel"].join("\n"));
  }

  private set(text: string, tooltip: string, command = "grammar.showPanel"): void {
    Object.assign(this.item, { text, tooltip, command });
  }
}
