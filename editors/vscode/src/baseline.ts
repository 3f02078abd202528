import * as vscode from "vscode";

import { isGrammar } from "./focus";
import type { Server } from "./server";

// As much of the Git extension's API as is used here.
interface GitExtension {
  enabled: boolean;
  getAPI(version: 1): Git;
}

interface Git {
  repositories: Repository[];
  onDidOpenRepository: vscode.Event<Repository>;
  getRepository(uri: vscode.Uri): Repository | null;
}

interface Repository {
  state: { HEAD?: { commit?: string }; onDidChange: vscode.Event<void> };
  show(ref: string, path: string): Promise<string>;
}

/** Gives the server each grammar as it is in Git's HEAD. Without that, it compares with the text as opened. */
export class Baselines implements vscode.Disposable {
  private readonly subscriptions: vscode.Disposable[];
  /** The commit that each document was last looked up in, and whether it was there. */
  private readonly known = new WeakMap<vscode.TextDocument, { commit?: string; isCommitted: boolean }>();
  private git: Git | undefined;

  constructor(private readonly server: Server) {
    this.subscriptions = [
      server.onDidOpen(async (document) => {
        this.known.delete(document);
        await this.connect();
        await this.update(document);
      }),
    ];
  }

  /** What the new conflicts of a document are new since. */
  since(document: vscode.TextDocument): string {
    return this.known.get(document)?.isCommitted ? "the last commit" : "the file was opened";
  }

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private async connect(): Promise<void> {
    const extension = await vscode.extensions.getExtension<GitExtension>("vscode.git")?.activate();
    if (this.git || !extension?.enabled) return;
    this.git = extension.getAPI(1);
    const updateAll = () => Promise.all(vscode.workspace.textDocuments.filter(isGrammar).map((it) => this.update(it)));
    const watch = (repository: Repository) => {
      this.subscriptions.push(repository.state.onDidChange(updateAll));
      void updateAll();
    };
    this.subscriptions.push(this.git.onDidOpenRepository(watch));
    this.git.repositories.forEach(watch);
  }

  private async update(document: vscode.TextDocument): Promise<void> {
    const repository = this.git?.getRepository(document.uri);
    const commit = repository?.state.HEAD?.commit;
    const last = this.known.get(document);
    if (commit === last?.commit) return;
    const entry = { commit, isCommitted: last?.isCommitted ?? false };
    this.known.set(document, entry);
    // It fails for a file that the commit does not have.
    const text = commit && (await repository.show(commit, document.uri.fsPath).catch(() => undefined));
    if (this.known.get(document) !== entry || (!text && !entry.isCommitted)) return;
    entry.isCommitted = Boolean(text);
    this.server.notify("grammar/baseline", document, { text: text ?? null });
  }
}
