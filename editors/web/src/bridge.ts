// Runs in the panel's frame, and gives its views what a webview of VS Code has.

const KEY = "grammar-playground.panel";

let state: unknown;
try {
  state = JSON.parse(sessionStorage.getItem(KEY) ?? "{}");
} catch {
  // Without storage, the panel starts afresh after a reload.
}

Object.assign(window, {
  acquireVsCodeApi: () => ({
    postMessage: (message: unknown) => parent.postMessage(message, location.origin),
    getState: () => state,
    setState(next: unknown) {
      state = next;
      try {
        sessionStorage.setItem(KEY, JSON.stringify(next));
      } catch {
        // As above.
      }
    },
  }),
});

// Any site that opens the playground can post to this frame. Only the playground is heard.
window.addEventListener("message", (event) => {
  if (event.source !== parent || event.origin !== location.origin) event.stopImmediatePropagation();
});
