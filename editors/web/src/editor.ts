import { autocompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { nextDiagnostic, previousDiagnostic } from "@codemirror/lint";
import {
  findReferencesKeymap,
  formatKeymap,
  hoverTooltips,
  jumpToDefinitionKeymap,
  type LSPClient,
  renameKeymap,
  serverCompletionSource,
} from "@codemirror/lsp-client";
import { searchKeymap } from "@codemirror/search";
import { Compartment, type Extension } from "@codemirror/state";
import { drawSelection, EditorView, keymap, lineNumbers, placeholder, type ViewUpdate } from "@codemirror/view";

import type { Change, Position, Range } from "../../vscode/src/protocol";
import type { Format, Grammar } from "./grammar";
import { tell } from "./page";
import { URI } from "./server";
import { theme } from "./theme";

const KEYS = [
  ...[defaultKeymap, historyKeymap, searchKeymap].flat(),
  ...[formatKeymap, renameKeymap, jumpToDefinitionKeymap, findReferencesKeymap].flat(),
  { key: "F8", run: nextDiagnostic, shift: previousDiagnostic },
];

/** CodeMirror with one document, in the terms of the protocol. The server has each edit at once. */
export class Editor {
  private readonly connection = new Compartment();
  private format: Format;
  readonly view: EditorView;

  constructor(
    host: HTMLElement,
    private readonly client: LSPClient,
    { text, format }: Grammar,
    extension: Extension,
  ) {
    this.format = format;
    this.view = new EditorView({
      // In a shadow root its styles are constructed sheets, so the page's policy need not allow inline ones.
      parent: host.attachShadow({ mode: "open" }),
      doc: text,
      extensions: [
        EditorView.updateListener.of((update) => this.sync(update)),
        extension,
        this.connection.of(client.plugin(URI, format)),
        [lineNumbers(), history(), drawSelection(), hoverTooltips(), EditorView.lineWrapping, theme],
        // Enter must end the line, and not take a completion that nobody asked for.
        autocompletion({ override: [serverCompletionSource], activateOnTyping: false, icons: false }),
        placeholder("S -> a S b | ε"),
        keymap.of(KEYS),
        EditorView.contentAttributes.of({ "aria-label": "Grammar" }),
      ],
    });
  }

  get grammar(): Grammar {
    return { text: this.view.state.doc.toString(), format: this.format };
  }

  get version(): number | undefined {
    return this.client.workspace.getFile(URI)?.version;
  }

  get cursor(): Position {
    return this.positionAt(this.view.state.selection.main.head);
  }

  /** To the server it is another document, and to the user an edit that can be undone. */
  open({ text, format }: Grammar): void {
    const { view } = this;
    const isSame = text === this.grammar.text;
    this.format = format;
    view.dispatch({ effects: this.connection.reconfigure([]) });
    if (!isSame) {
      const changes = { from: 0, to: view.state.doc.length, insert: text };
      view.dispatch({
        changes,
        selection: { anchor: 0 },
        annotations: isolateHistory.of("full"),
        scrollIntoView: true,
      });
    }
    view.dispatch({ effects: this.connection.reconfigure(this.client.plugin(URI, format)) });
  }

  apply({ version, edits }: Change): void {
    if (version !== this.version) {
      tell("The grammar has changed since this fix was found.");
      return;
    }
    const changes = edits.map(({ range, text }) => ({ ...this.spanOf(range), insert: text }));
    this.view.dispatch({ changes, annotations: isolateHistory.of("full") });
  }

  select({ from, to }: { from: number; to: number }): void {
    this.view.dispatch({ selection: { anchor: to, head: from }, scrollIntoView: true });
  }

  private sync({ docChanged, changes, startState, state }: ViewUpdate): void {
    if (!docChanged) return;
    this.client.sync();
    // The conflicts of a grammar that is pasted over another are not "new" ones.
    if (changes.touchesRange(0) && changes.touchesRange(startState.doc.length) && state.doc.lines > 1) {
      this.client.notification("grammar/baseline", { textDocument: { uri: URI }, text: state.doc.toString() });
    }
  }

  positionAt(offset: number): Position {
    const { number, from } = this.view.state.doc.lineAt(offset);
    return { line: number - 1, character: offset - from };
  }

  offsetAt({ line, character }: Position): number {
    const { doc } = this.view.state;
    if (line >= doc.lines) return doc.length;
    return Math.min(doc.line(line + 1).from + character, doc.line(line + 1).to);
  }

  rangeOf({ from, to }: { from: number; to: number }): Range {
    return { start: this.positionAt(from), end: this.positionAt(to) };
  }

  spanOf({ start, end }: Range): { from: number; to: number } {
    return { from: this.offsetAt(start), to: this.offsetAt(end) };
  }
}
