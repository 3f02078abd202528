// Changing a grammar from outside its editor.

import * as vscode from "vscode";

import type { Change, Range } from "./protocol";
import type { Server } from "./server";

export function rangeOf({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

export async function apply(document: vscode.TextDocument | undefined, { version, edits }: Change): Promise<boolean> {
  if (document?.version !== version) {
    void vscode.window.showInformationMessage("The grammar has changed since this fix was found.");
    return false;
  }
  const edit = new vscode.WorkspaceEdit();
  for (const { range, text } of edits) edit.replace(document.uri, rangeOf(range), text);
  return vscode.workspace.applyEdit(edit);
}

export async function makeLl1(server: Server, document: vscode.TextDocument | undefined): Promise<void> {
  const tell = (message: string) => void vscode.window.showInformationMessage(message);
  if (!document) {
    tell("Open a grammar first.");
    return;
  }
  const progress = { location: vscode.ProgressLocation.Window, title: "Making the grammar LL(1)" };
  try {
    const change = await vscode.window.withProgress(progress, (_, token) =>
      server.request("grammar/makeLl1", document, {}, token),
    );
    if ((await apply(document, change)) && !change.holds) tell("The grammar was rewritten, but conflicts remain.");
  } catch (error) {
    tell(`Nothing was changed: ${(error as Error).message}.`);
  }
}
