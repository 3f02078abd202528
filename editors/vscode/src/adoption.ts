// Offering to treat a document as a grammar, when its name does not say that it is one.

import * as vscode from "vscode";

import { isGrammar } from "./focus";

/** The start of a rule. `name = …` needs a bar or a quote and a terminator, since much else has that form. */
const RULE = /^\s*(\d+[.)]\s*)?(<[^<>\n]+>|[\p{L}_][\p{L}\p{N}_'-]*)\s*(::=|-+>|→|[:=](?=.*(\||" *\w).*[;.]\s*$))/u;
const YACC = /^%%/m;

/** A document in view that the user may mean when they ask for the panel. */
export function candidate(): vscode.TextDocument | undefined {
  const documents = vscode.window.visibleTextEditors.map(({ document }) => document);
  return documents.find(
    (it) => !isGrammar(it) && (it.isUntitled || (it.uri.scheme === "file" && it.languageId === "plaintext")),
  );
}

export async function treatAsGrammar(document: vscode.TextDocument | undefined): Promise<void> {
  if (!document || document.isClosed) return;
  await vscode.languages.setTextDocumentLanguage(document, YACC.test(document.getText()) ? "yacc" : "grammar");
}

/** Asks once for each untitled document that comes to hold rules. */
export function offerForUntitled(): vscode.Disposable {
  const asked = new WeakSet<vscode.TextDocument>();
  const offer = async (document: vscode.TextDocument) => {
    if (!document.isUntitled || isGrammar(document) || asked.has(document) || !looksLikeGrammar(document)) return;
    asked.add(document);
    if (await vscode.window.showInformationMessage("This looks like a grammar.", "Treat as a Grammar")) {
      await treatAsGrammar(document);
    }
  };
  // The paste may have come before the extension was ready.
  for (const { document } of vscode.window.visibleTextEditors) void offer(document);
  return vscode.workspace.onDidChangeTextDocument(({ document }) => offer(document));
}

/** By the starts of its first lines, since this runs at every key. */
function looksLikeGrammar(document: vscode.TextDocument): boolean {
  const length = Math.min(document.lineCount, 200);
  const lines = Array.from({ length }, (_, line) => document.lineAt(line).text.slice(0, 200));
  const rules = lines.filter((line) => RULE.test(line)).length;
  const unindented = lines.filter((line) => /^\S/.test(line)).length;
  const isYacc = lines.some((line) => YACC.test(line)) && lines.some((line) => /^\w+\s*:/.test(line));
  return isYacc || (rules >= 2 && 2 * rules >= unindented);
}
