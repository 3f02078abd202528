// What hovering shows, for the keyboard and for touch.

import { forEachDiagnostic } from "@codemirror/lint";
import { LSPPlugin } from "@codemirror/lsp-client";
import type { MarkupContent } from "vscode-languageserver-protocol";

import type { Editor } from "./editor";
import { element, messageOf, tell, withCode } from "./page";

export async function explain({ view, cursor }: Editor): Promise<void> {
  const plugin = LSPPlugin.get(view);
  if (!plugin) return;
  const params = { textDocument: { uri: plugin.uri }, position: cursor };
  const explained = element("explained", HTMLElement);
  try {
    const hover = await plugin.client.request<object, { contents: MarkupContent } | null>("textDocument/hover", params);
    // The client has sanitized it.
    explained.innerHTML = hover ? plugin.docToHTML(hover.contents) : "";
  } catch (error) {
    tell(messageOf(error));
    return;
  }
  const { head } = view.state.selection.main;
  forEachDiagnostic(view.state, ({ message }, from, to) => {
    if (from <= head && head <= to) explained.prepend(withCode("p", message));
  });
  if (!explained.hasChildNodes()) explained.append(withCode("p", "Put the cursor on a symbol or a warning first."));
  element("explanation", HTMLDialogElement).showModal();
}
