import * as vscode from "vscode";

import { ConflictLinks } from "./conflicts";
import { Focus } from "./focus";
import type { ConflictWanted } from "./messages";
import { Panel } from "./panel";
import { DOCUMENTS, Server } from "./server";
import { StatusBar } from "./status";

let running: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const server = (running = new Server(context));
  const focus = new Focus(server);
  const panel = new Panel(context.extensionUri, server, focus);
  const conflicts = new ConflictLinks();
  context.subscriptions.push(
    focus,
    panel,
    new StatusBar(server, focus),
    vscode.window.registerWebviewPanelSerializer(Panel.viewType, panel),
    vscode.languages.registerCodeActionsProvider(DOCUMENTS, conflicts, ConflictLinks.metadata),
    vscode.languages.registerHoverProvider(DOCUMENTS, conflicts),
    vscode.commands.registerCommand("grammar.showPanel", () => panel.show()),
    vscode.commands.registerCommand("grammar.showConflict", (wanted?: ConflictWanted) => panel.showConflict(wanted)),
    vscode.commands.registerCommand("grammar.restartServer", () => server.restart()),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("grammar.server.path")) await server.restart();
    }),
  );
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
