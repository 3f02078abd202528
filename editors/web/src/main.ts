import { EditorView, keymap, type ViewUpdate } from "@codemirror/view";
import type { PublishDiagnosticsParams } from "vscode-languageserver-protocol";

import type { Status } from "../../vscode/src/protocol";
import { Editor } from "./editor";
import { EXAMPLES, FIRST_EXAMPLE } from "./examples";
import { explain } from "./explain";
import { Fixes } from "./fixes";
import { formatNamed, FORMATS, type Grammar } from "./grammar";
import { highlighting } from "./highlighting";
import { fromFragment, toFragment } from "./link";
import { copy, dismiss, element, messageOf, onClick, tell } from "./page";
import { Panel } from "./panel";
import { showProblems } from "./problems";
import { connect } from "./server";
import { store, stored } from "./storage";

const PREVIOUS = "My previous text";

const examples = element("examples", HTMLSelectElement);
const formats = element("format", HTMLSelectElement);
const help = element("help", HTMLDialogElement);

const client = connect({
  "textDocument/publishDiagnostics": (_, params: PublishDiagnosticsParams) => {
    showProblems(editor, params);
    fixes.refreshSoon();
    return true;
  },
  "grammar/status": (_, status: Status) => {
    panel.setStatus(status);
    return true;
  },
});
const start = stored("current") ?? { text: FIRST_EXAMPLE, format: "grammar" };
const editor: Editor = new Editor(element("editor", HTMLElement), client, start, [
  highlighting,
  EditorView.updateListener.of(onUpdate),
  keymap.of([
    { key: "Mod-i", run: () => (void explain(editor), true) },
    { key: "Mod-.", run: () => (void fixes.focus(), true) },
  ]),
]);
const fixes = new Fixes(client, editor);
const panel = new Panel(client, editor);
/** The text came from a link, and has not been edited since. */
let linked: string | undefined;

function onUpdate({ docChanged, selectionSet, focusChanged }: ViewUpdate): void {
  if (docChanged) {
    fixes.clear();
    keep();
  } else if (selectionSet) {
    fixes.refreshSoon();
  }
  if (selectionSet || focusChanged) panel.follow();
}

function keep(): void {
  const { grammar } = editor;
  if (!store("current", grammar)) tell("This browser cannot keep the text. Copy it before you leave the page.");
  if (grammar.text !== linked) forgetLink();
}

/** Or else a reload would bring the link's text back. */
function forgetLink(): void {
  linked = undefined;
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
  if (!element("link", HTMLInputElement).hidden) dismiss();
}

/** Replaces the text. Returns whether the old one was the user's own, which is then set aside. */
function load(grammar: Grammar): boolean {
  const old = editor.grammar;
  const isOwn = ![grammar.text, "", ...Object.values(EXAMPLES)].includes(old.text);
  if (isOwn) store("previous", old);
  editor.open(grammar);
  keep();
  showChoices();
  return isOwn;
}

function showChoices(): void {
  if (stored("previous") && !examples.namedItem(PREVIOUS))
    examples.add(Object.assign(new Option(PREVIOUS), { id: PREVIOUS }));
  formats.value = editor.grammar.format;
}

async function openLink(): Promise<void> {
  if (location.hash.length <= 1) return;
  try {
    const grammar = await fromFragment(location.hash);
    linked = grammar.text;
    dismiss();
    if (load(grammar)) tell(`The link is open. What you had before is among the examples, as “${PREVIOUS}”.`);
  } catch (error) {
    tell(`${messageOf(error)} The editor shows what it had before.`);
  }
}

async function share(): Promise<void> {
  try {
    const { grammar } = editor;
    const link = new URL(await toFragment(grammar), location.href).href;
    tell((await copy(link)) ? "The link is copied. It holds the whole grammar." : "Copy this link.", link);
    element("link", HTMLInputElement).select();
  } catch (error) {
    tell(messageOf(error));
  }
}

for (const name of Object.keys(EXAMPLES)) examples.add(new Option(name));
for (const [format, name] of Object.entries(FORMATS)) formats.add(new Option(name, format));
showChoices();
formats.onchange = () => {
  forgetLink();
  load({ ...editor.grammar, format: formatNamed(formats.value) });
};
onClick("load", () => {
  const text = EXAMPLES[examples.value];
  const grammar = text === undefined ? stored("previous") : ({ text, format: "grammar" } as const);
  dismiss();
  if (grammar) load(grammar);
});
onClick("share", share);
onClick("explain", () => explain(editor));
onClick("close-explanation", () => element("explanation", HTMLDialogElement).close());
onClick("dismiss", dismiss);
onClick("show-help", () => help.showModal());
onClick("close-help", () => help.close());
window.onhashchange = openLink;
void openLink();
