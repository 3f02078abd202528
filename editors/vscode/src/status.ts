import * as vscode from "vscode";

import type { Baselines } from "./baseline";
import { type Focus, isGrammar } from "./focus";
import type { Verdicts } from "./protocol";
import type { Server } from "./server";

/** Shows the verdict on the grammar in focus, and how many of its conflicts are new. */
export class StatusBar implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("grammar.verdict", vscode.StatusBarAlignment.Right, 101);
  private readonly news = vscode.window.createStatusBarItem("grammar.new", vscode.StatusBarAlignment.Right, 102);
  private readonly subscription: vscode.Disposable;
  private request: vscode.CancellationTokenSource | undefined;
  private revision: number | undefined;
  private document: vscode.TextDocument | undefined;
  private answer: Verdicts | "awaited" | undefined;

  constructor(
    private readonly server: Server,
    private readonly focus: Focus,
    private readonly baselines: Baselines,
  ) {
    this.news.name = "New Grammar Conflicts";
    this.news.command = "grammar.showNewConflict";
    this.item.name = "Grammar Verdict";
    this.subscription = focus.onDidChange(() => this.update());
  }

  dispose(): void {
    this.request?.cancel();
    this.subscription.dispose();
    this.item.dispose();
    this.news.dispose();
  }

  private async update(): Promise<void> {
    const { document, revision } = this.focus;
    if (!document || revision === this.revision) {
      this.draw();
      return;
    }
    // The last verdict stays up during an edit, but must not pass for that of another file.
    if (document !== this.document || !this.server.running) this.answer = "awaited";
    this.revision = revision;
    this.document = document;
    this.request?.cancel();
    this.draw();
    if (!this.server.running) return;

    const { token } = (this.request = new vscode.CancellationTokenSource());
    const answer = await this.server.request("grammar/verdicts", document, {}, token).catch(() => undefined);
    if (token.isCancellationRequested) return;
    this.answer = answer;
    this.draw();
  }

  private draw(): void {
    const { answer, focus, server } = this;
    const active = vscode.window.activeTextEditor?.document;
    const document = active && !isGrammar(active) ? undefined : focus.document;
    const count = typeof answer === "object" ? (answer.newConflicts ?? 0) : 0;
    if (document && count > 0) {
      this.news.text = `$(warning) ${count} new conflict${count > 1 ? "s" : ""}`;
      this.news.tooltip = `New since ${this.baselines.since(document)}. Click to go there.`;
      this.news.show();
    } else {
      this.news.hide();
    }

    if (!document) {
      this.item.hide();
    } else if (server.failure) {
      this.set("$(error) No grammar server", `${server.failure} Click to try again.`, "grammar.restartServer");
    } else if (answer === "awaited") {
      this.set("$(loading~spin) Grammar", "Analysing");
    } else if (answer) {
      this.setVerdict(answer, focus.unfinishedLine);
    } else {
      this.set("$(type-hierarchy-sub) Grammar", "Show the grammar panel");
    }
  }

  private setVerdict({ summary, verdicts, incomplete }: Verdicts, unfinishedLine: number | undefined): void {
    const lines = verdicts.map(({ name, detail }) => `${name}: ${detail}`);
    const holds = verdicts.length > 0 && verdicts.every((verdict) => verdict.holds) && !incomplete;
    let icon = holds ? "check" : "type-hierarchy-sub";
    if (unfinishedLine !== undefined) {
      icon = "edit";
      lines.push(`Line ${unfinishedLine + 1} counts once you finish it or leave it`);
    }
    this.set(`$(${icon}) ${summary}`, [...lines, "Click to show the grammar panel"].join("\n"));
  }

  private set(text: string, tooltip: string, command = "grammar.showPanel"): void {
    Object.assign(this.item, { text, tooltip, command });
    this.item.show();
  }
}
