// The command that generates a parser.

import * as vscode from "vscode";

import type { Server } from "./server";

const LANGUAGES = [
  { label: "Python", language: "python" },
  { label: "Rust", language: "rust" },
] as const;

/** Opens the parser in a new editor, so that no file is overwritten. */
export async function generateParser(server: Server, document: vscode.TextDocument | undefined): Promise<void> {
  if (!document) {
    void vscode.window.showInformationMessage("Open a grammar first.");
    return;
  }
  const chosen = await vscode.window.showQuickPick(LANGUAGES, { placeHolder: "The language of the parser" });
  if (!chosen) return;
  const { language } = chosen;
  const progress = { location: vscode.ProgressLocation.Window, title: "Generating a parser" };
  try {
    const { code } = await vscode.window.withProgress(progress, (_, token) =>
      server.request("grammar/generate", document, { language }, token),
    );
    const parser = await vscode.workspace.openTextDocument({ language, content: code });
    await vscode.window.showTextDocument(parser, vscode.ViewColumn.Beside);
  } catch (error) {
    // A notification makes a link of `[text](target)`, and the reason quotes the grammar.
    const reason = (error as Error).message.replaceAll("](", "] (");
    void vscode.window.showWarningMessage(`No parser was generated: ${reason}.`);
  }
}
