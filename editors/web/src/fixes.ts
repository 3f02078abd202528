import type { LSPClient } from "@codemirror/lsp-client";
import type { CodeAction } from "vscode-languageserver-protocol";

import type { Editor } from "./editor";
import { element, messageOf, tell, withCode } from "./page";
import { URI } from "./server";

const DELAY_MS = 120;

/** The code actions for the place of the cursor, as buttons. */
export class Fixes {
  private readonly list = element("fixes", HTMLElement);
  private timer: number | undefined;
  private asked: object | undefined;

  constructor(
    private readonly client: LSPClient,
    private readonly editor: Editor,
  ) {
    this.list.onkeydown = ({ key }) => {
      if (key === "Escape") editor.view.focus();
    };
  }

  /** The text has changed, so the fixes on show no longer fit. */
  clear(): void {
    this.withdraw();
    this.list.replaceChildren();
  }

  refreshSoon(): void {
    this.withdraw();
    this.timer = setTimeout(() => void this.refresh(), DELAY_MS);
  }

  async focus(): Promise<void> {
    await this.refresh();
    this.list.querySelector("button")?.focus();
  }

  private withdraw(): void {
    clearTimeout(this.timer);
    if (this.asked) this.client.cancelRequest(this.asked);
    this.asked = undefined;
  }

  private async refresh(): Promise<void> {
    this.withdraw();
    const { editor, list } = this;
    const range = editor.rangeOf(editor.view.state.selection.main);
    const params = (this.asked = { textDocument: { uri: URI }, range, context: { diagnostics: [] } });
    const actions = await this.client
      .request<object, CodeAction[] | null>("textDocument/codeAction", params)
      .catch(() => null);
    if (this.asked !== params) return;
    const focused = list.querySelector(":focus")?.textContent;
    const buttons = (actions ?? []).map((action) => this.button(action));
    list.replaceChildren(...buttons);
    buttons.find(({ textContent }) => textContent === focused)?.focus();
  }

  private button(action: CodeAction): HTMLElement {
    const { version = 0 } = this.editor;
    const button = withCode("button", action.title);
    button.classList.toggle("preferred", action.isPreferred === true);
    button.onclick = async () => {
      try {
        const { edit } = await this.client.request<CodeAction, CodeAction>("codeAction/resolve", action);
        const edits = (edit?.changes?.[URI] ?? []).map(({ range, newText }) => ({ range, text: newText }));
        this.editor.view.focus();
        this.editor.apply({ version, edits });
      } catch (error) {
        tell(`Nothing was changed: ${messageOf(error)}.`);
      }
    };
    return button;
  }
}
