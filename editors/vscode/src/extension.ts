import * as vscode from "vscode";

import { offerForUntitled, treatAsGrammar } from "./adoption";
import { Baselines } from "./baseline";
import { ConflictLinks } from "./conflicts";
import { makeLl1 } from "./edits";
import { Focus } from "./focus";
import { generateParser } from "./generate";
import type { ConflictWanted } from "./messages";
import { Panel } from "./panel";
import { DOCUMENTS, Server } from "./server";
import { StatusBar } from "./status";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = (running = new Server(context));
  const focus = new Focus(server);
  const panel = new Panel(context.extensionUri, server, focus);
  const baselines = new Baselines(server);
  context.subscriptions.push(
    focus,
    panel,
    baselines,
    new StatusBar(server, focus, baselines),
    offerForUntitled(),
    // Plain text activates the extension too, but only a grammar starts the server.
    focus.onDidChange(() => focus.document && server.need()),
    vscode.window.registerWebviewPanelSerializer(Panel.viewType, panel),
    vscode.languages.registerCodeActionsProvider(DOCUMENTS, new ConflictLinks(), ConflictLinks.metadata),
    vscode.commands.registerCommand("grammar.showPanel", () => panel.show()),
    vscode.commands.registerCommand("grammar.showConflict", (wanted?: ConflictWanted) => panel.showConflict(wanted)),
    vscode.commands.registerCommand("grammar.showNewConflict", () => panel.showNewConflict()),
    vscode.commands.registerCommand("grammar.makeLl1", () => makeLl1(server, focus.document)),
    vscode.commands.registerCommand("grammar.generateParser", () => generateParser(server, focus.document)),
    vscode.commands.registerCommand("grammar.treatAsGrammar", () =>
      treatAsGrammar(vscode.window.activeTextEditor?.document),
    ),
    vscode.commands.registerCommand("grammar.restartServer", () => server.restart()),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("grammar.server.path")) await server.restart();
    }),
  );
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
