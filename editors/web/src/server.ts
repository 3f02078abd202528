import { LSPClient, type LSPClientConfig, type Transport } from "@codemirror/lsp-client";
import DOMPurify from "dompurify";

import { browserThreads } from "../../vscode/src/wasm/browser";
import type { Message } from "../../vscode/src/wasm/steps";
import { Supervisor } from "../../vscode/src/wasm/supervisor";
import { messageOf, tell } from "./page";

/** It has no extension, so the server tells the format from the text. */
export const URI = "untitled:playground";

/** The server bounds its own work, and a slow phone may need long for it. */
const TIMEOUT_MS = 600_000;

const CAPABILITIES = {
  experimental: { grammarStatus: true },
  textDocument: {
    publishDiagnostics: { relatedInformation: true },
    codeAction: {
      codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix", "refactor", "source"] } },
      dataSupport: true,
      resolveSupport: { properties: ["edit"] },
    },
  },
};

/** The server escapes what the user wrote. This is the second line of defence, and the page's policy the third. */
function sanitizeHTML(html: string): string {
  const tags = "p br hr pre code span strong em ul ol li h1 h2 h3 h4 blockquote table thead tbody tr th td";
  return DOMPurify.sanitize(html, { ALLOWED_TAGS: tags.split(" "), ALLOWED_ATTR: [] });
}

/** The client can be used at once. Its messages wait until the module is loaded. */
export function connect(notificationHandlers: LSPClientConfig["notificationHandlers"]): LSPClient {
  const listeners = new Set<(message: string) => void>();
  const send = (message: Message) => listeners.forEach((listener) => listener(JSON.stringify(message)));
  const fail = (reason: string) => {
    const advice = location.protocol === "file:" ? "The folder must be served by a web server." : "Try to reload.";
    tell(`The checker could not run: ${reason}. ${advice}`);
  };
  const supervisor = load().then(
    (module) =>
      new Supervisor({ module, startThread: browserThreads("worker-browser.js") }, { send, log: console.error, fail }),
    (error: unknown) => fail(messageOf(error)),
  );
  const transport: Transport = {
    send: (message) => void supervisor.then((it) => it?.receive(JSON.parse(message) as Message)),
    subscribe: (listener) => listeners.add(listener),
    unsubscribe: (listener) => listeners.delete(listener),
  };
  const extensions = [{ clientCapabilities: CAPABILITIES }];
  return new LSPClient({ timeout: TIMEOUT_MS, sanitizeHTML, notificationHandlers, extensions }).connect(transport);
}

/** Not as a stream, which would need the web server to know the media type. */
async function load(): Promise<WebAssembly.Module> {
  const response = await fetch("server.wasm");
  if (!response.ok) throw new Error(`server.wasm was answered with status ${response.status}`);
  return WebAssembly.compile(await response.arrayBuffer());
}
