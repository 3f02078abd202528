// Diagnostics, as marks in the editor and as a list below it.

import { type Diagnostic, forEachDiagnostic, setDiagnostics } from "@codemirror/lint";
import type { PublishDiagnosticsParams } from "vscode-languageserver-protocol";

import type { Editor } from "./editor";
import { element, withCode } from "./page";

const SEVERITIES = ["error", "warning", "info", "hint"] as const;

export function showProblems(editor: Editor, { version, diagnostics }: PublishDiagnosticsParams): void {
  if (version !== editor.version) return;
  const problems = diagnostics.map(({ range, severity = 1, message }): Diagnostic => {
    const text = typeof message === "string" ? message : message.value;
    return {
      ...editor.spanOf(range),
      severity: SEVERITIES[severity - 1] ?? "error",
      message: text,
      renderMessage: () => withCode("span", text),
    };
  });
  editor.view.dispatch(setDiagnostics(editor.view.state, problems));
  element("problems", HTMLElement).replaceChildren(...problems.map((problem) => row(editor, problem)));
  const count = problems.filter(({ severity }) => severity === "error" || severity === "warning").length;
  element("summary", HTMLElement).textContent =
    count === 0 ? "No problems." : `${count} ${count === 1 ? "problem" : "problems"}. Choose one to see its fixes.`;
}

function row(editor: Editor, problem: Diagnostic): HTMLElement {
  const button = Object.assign(document.createElement("button"), { className: problem.severity });
  const line = `Line ${editor.positionAt(problem.from).line + 1} `;
  button.append(withCode("small", line), withCode("span", problem.message));
  // The mark has moved with the edits since.
  button.onclick = () =>
    forEachDiagnostic(editor.view.state, (mark, from, to) => mark === problem && editor.select({ from, to }));
  const item = document.createElement("li");
  item.append(button);
  return item;
}
