import * as vscode from "vscode";

import type { ConflictWanted } from "./messages";

const CONFLICT_CODES = ["left-recursion", "first-first", "first-follow", "shift-reduce", "reduce-reduce"];
const COMMAND = "grammar.showConflict";

/** Leads from a conflict's warning to its trees in the panel, by a quick fix. */
export class ConflictLinks implements vscode.CodeActionProvider {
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
}

/** The server's hover, below a link to the trees of each conflict there. */
export function withLinks(uri: vscode.Uri, position: vscode.Position, hover: vscode.Hover): vscode.Hover {
  const here = vscode.languages.getDiagnostics(uri).filter(({ range }) => range.contains(position));
  const links = commandsFor(here).map(({ title, arguments: [wanted] }) => `[${title}](${addressOf(wanted)})`);
  if (links.length === 0) return hover;
  const top = new vscode.MarkdownString(links.join(" · "));
  top.isTrusted = { enabledCommands: [COMMAND] };
  return new vscode.Hover([top, ...hover.contents], hover.range);
}

/** Makes the code of a conflict a link too: VS Code shows it above all else in a hover, and among the problems. */
export function linkCode(diagnostic: vscode.Diagnostic): void {
  const value = codeOf(diagnostic);
  if (value) diagnostic.code = { value, target: vscode.Uri.parse(addressOf(wantedFor(diagnostic))) };
}

function addressOf(wanted: ConflictWanted): string {
  return `command:${COMMAND}?${encodeURIComponent(JSON.stringify([wanted]))}`;
}

/** The first new conflict after `cursor`, or else the first of all. */
export function nextNewConflict(uri: vscode.Uri, cursor: vscode.Position): vscode.Diagnostic | undefined {
  const all = vscode.languages.getDiagnostics(uri).filter((it) => codeOf(it) && it.message.startsWith("new: "));
  return all.find(({ range }) => range.start.isAfter(cursor)) ?? all[0];
}

export function wantedFor(diagnostic: vscode.Diagnostic): ConflictWanted {
  const { line, character } = diagnostic.range.start;
  return { position: { line, character }, code: codeOf(diagnostic) };
}

function codeOf({ code }: vscode.Diagnostic): string | undefined {
  return CONFLICT_CODES.find((known) => known === (typeof code === "object" ? code.value : code));
}

/** One command for each kind of conflict among `diagnostics`. */
function commandsFor(diagnostics: readonly vscode.Diagnostic[]): (vscode.Command & { arguments: [ConflictWanted] })[] {
  return CONFLICT_CODES.flatMap((code) => {
    const first = diagnostics.find((diagnostic) => codeOf(diagnostic) === code);
    if (!first) return [];
    return [{ title: `Show the trees of this ${code} conflict`, command: COMMAND, arguments: [wantedFor(first)] }];
  });
}
