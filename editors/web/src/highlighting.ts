// Colours from the server's semantic tokens, so that they show how the text was really read.

import { LSPPlugin } from "@codemirror/lsp-client";
import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, ViewPlugin } from "@codemirror/view";
import type { SemanticTokens } from "vscode-languageserver-protocol";

const NUMBERS_PER_TOKEN = 5;
const DELAY_MS = 30;

const replace = StateEffect.define<DecorationSet>();

const tokens = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, { effects, changes }) => effects.find((it) => it.is(replace))?.value ?? old.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

async function refresh(view: EditorView): Promise<void> {
  const plugin = LSPPlugin.get(view);
  if (!plugin) return;
  const { doc } = view.state;
  const range = { start: plugin.toPosition(view.viewport.from), end: plugin.toPosition(view.viewport.to) };
  const params = { textDocument: { uri: plugin.uri }, range };
  const answer = await plugin.client.request<object, SemanticTokens | null>(
    "textDocument/semanticTokens/range",
    params,
  );
  if (view.state.doc !== doc) return;
  const types = plugin.client.serverCapabilities?.semanticTokensProvider?.legend.tokenTypes ?? [];
  const data = answer?.data ?? [];
  const marks = [];
  for (let index = 0, line = 0, character = 0; index < data.length; index += NUMBERS_PER_TOKEN) {
    const [down = 0, right = 0, length = 0, type = 0] = data.slice(index, index + NUMBERS_PER_TOKEN);
    [line, character] = [line + down, down > 0 ? right : character + right];
    const from = plugin.fromPosition({ line, character });
    if (length > 0) marks.push(Decoration.mark({ class: `token-${types[type] ?? ""}` }).range(from, from + length));
  }
  view.dispatch({ effects: replace.of(Decoration.set(marks, true)) });
}

const refresher = ViewPlugin.define((view) => {
  const later = () => setTimeout(() => void refresh(view).catch(console.error), DELAY_MS);
  let timer = later();
  return {
    update({ docChanged, viewportChanged, transactions }) {
      if (!docChanged && !viewportChanged && !transactions.some((it) => it.reconfigured)) return;
      clearTimeout(timer);
      timer = later();
    },
  };
});

export const highlighting = [tokens, refresher];
