import * as vscode from "vscode";

const CONFLICT_CODES: unknown[] = ["first-first", "first-follow", "shift-reduce", "reduce-reduce"];

export function codeOf({ code }: vscode.Diagnostic): string {
  return String(typeof code === "object" ? code.value : code);
}

/** Offers to show the trees of a conflict among the quick fixes of its warning. */
export class ConflictActions implements vscode.CodeActionProvider {
  static readonly metadata = { providedCodeActionKinds: [vscode.CodeActionKind.QuickFix] };

  provideCodeActions(
    _document: vscode.TextDocument,
    _range: vscode.Range,
    { diagnostics }: vscode.CodeActionContext,
  ): vscode.CodeAction[] {
    const conflicts = diagnostics.filter((warning) => CONFLICT_CODES.includes(codeOf(warning)));
    return conflicts
      .filter((warning, index) => conflicts.findIndex((other) => codeOf(other) === codeOf(warning)) === index)
      .map((warning) => {
        const title = `Show the trees of this ${codeOf(warning)} conflict`;
        const action = new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix);
        action.command = { title, command: "grammar.showConflict", arguments: [warning] };
        return action;
      });
  }
}
