import * as vscode from "vscode";

import type { ConflictWanted } from "./messages";

const CONFLICT_CODES = ["left-recursion", "first-first", "first-follow", "shift-reduce", "reduce-reduce"];
const COMMAND = "grammar.showConflict";

/** Leads from a conflict's warning to its trees in the panel: by a link in the hover, and by a quick fix. */
export class ConflictLinks implements vscode.CodeActionProvider, vscode.HoverProvider {
  static readonly metadata = { providedCodeActionKinds: [vscode.CodeActionKind.QuickFix] };

  provideCodeActions(
    _document: vscode.TextDocument,
    _range: vscode.Range,
    { diagnostics }: vscode.CodeActionContext,
  ): vscode.CodeAction[] {
    return commandsFor(diagnostics).map((command) => {
      const action = new vscode.CodeAction(command.title, vscode.CodeActionKind.QuickFix);
      action.command = command;
      return action;
    });
  }

  provideHover(document: vscode.TextDocument, position: vscode.Position): vscode.Hover {
    const here = vscode.languages.getDiagnostics(document.uri).filter(({ range }) => range.contains(position));
    const links = commandsFor(here).map((command) => {
      const query = encodeURIComponent(JSON.stringify(command.arguments));
      const link = new vscode.MarkdownString(`[${command.title}](command:${COMMAND}?${query})`);
      link.isTrusted = { enabledCommands: [COMMAND] };
      return link;
    });
    return new vscode.Hover(links);
  }
}

/** One command for each kind of conflict among `diagnostics`. */
function commandsFor(diagnostics: readonly vscode.Diagnostic[]): vscode.Command[] {
  return CONFLICT_CODES.flatMap((code) => {
    const start = diagnostics.find((diagnostic) => diagnostic.code === code)?.range.start;
    if (!start) return [];
    const wanted: ConflictWanted = { position: { line: start.line, character: start.character }, code };
    return [{ title: `Show the trees of this ${code} conflict`, command: COMMAND, arguments: [wanted] }];
  });
}
