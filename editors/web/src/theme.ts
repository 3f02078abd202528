import { EditorView } from "@codemirror/view";

const SELECTED = "color-mix(in srgb, var(--accent) 28%, transparent)";

/** The colours are variables of the page, so they follow light and dark. */
export const theme = EditorView.theme({
  "&": { height: "100%", fontSize: "14px" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { lineHeight: "1.55" },
  ".cm-content": { padding: "8px 0" },
  ".cm-cursor": { borderLeftColor: "var(--text)" },
  ".cm-gutters": { border: "0", backgroundColor: "var(--paper)", color: "var(--muted)" },
  ".cm-selectionBackground, &.cm-focused > .cm-scroller > .cm-selectionLayer .cm-selectionBackground": {
    background: SELECTED,
  },
  ".cm-tooltip, .cm-panels": { backgroundColor: "var(--tint)", color: "var(--text)", borderColor: "var(--line)" },
  ".cm-tooltip": { borderRadius: "4px", fontSize: "13px", maxWidth: "min(44em, 94vw)" },
  ".cm-tooltip-hover": { maxHeight: "50vh", overflow: "auto" },
  ".cm-tooltip pre": { overflowX: "auto" },
  ".cm-textfield, .cm-button": { background: "var(--paper)", color: "inherit", borderColor: "var(--line)" },
  ".token-type": { color: "var(--accent)" },
  ".token-enumMember": { color: "var(--vscode-charts-green)" },
  ".token-string, .token-regexp, .token-number": { color: "var(--literal)" },
  ".token-keyword, .token-parameter": { color: "var(--keyword)" },
  ".token-comment": { color: "var(--muted)", fontStyle: "italic" },
});
