import type { LSPClient } from "@codemirror/lsp-client";

import type { FromPage, ToPage } from "../../vscode/src/messages";
import type { Status } from "../../vscode/src/protocol";
import type { Editor } from "./editor";
import { copy, element, messageOf, tell } from "./page";
import { URI } from "./server";

const CONTENT_MODIFIED = -32801;

/** The frame with the views of the VS Code extension. This does for it what the extension does there. */
export class Panel {
  private readonly frame = element("panel", HTMLIFrameElement);
  /** The parameters of each request in progress, by which the client knows it. */
  private readonly requests = new Map<number, object>();
  private status: Status | undefined;
  private revision = 0;
  private cursor = { line: 0, character: 0 };

  constructor(
    private readonly client: LSPClient,
    private readonly editor: Editor,
  ) {
    window.addEventListener("message", ({ source, origin, data }: MessageEvent<FromPage>) => {
      if (source === this.frame.contentWindow && origin === location.origin) void this.receive(data);
    });
    this.frame.src = "panel.html";
  }

  setStatus(status: Status): void {
    this.status = status;
    if (!status.unfinished) this.revision++;
    this.follow();
  }

  /** Follows the cursor, except while a rule is typed. */
  follow(): void {
    const { status, editor } = this;
    if (!status || status.version !== editor.version) return;
    if (!status.unfinished) this.cursor = editor.cursor;
    if (status.typingLine !== null && (status.typingLine !== editor.cursor.line || !editor.view.hasFocus)) {
      status.typingLine = null;
      this.client.notification("grammar/finished", { textDocument: { uri: URI } });
    }
    this.announce();
  }

  private announce(): void {
    const { revision, cursor, status } = this;
    const unfinishedLine = (status?.unfinished ? status.typingLine : null) ?? undefined;
    this.post({ type: "focus", focus: { uri: URI, revision, cursor, unfinishedLine } });
  }

  private async receive(message: FromPage): Promise<void> {
    switch (message.type) {
      case "ready":
        this.announce();
        break;
      case "request":
        await this.forward(message);
        break;
      case "cancel":
        this.client.cancelRequest(this.requests.get(message.id));
        this.requests.delete(message.id);
        break;
      case "fix":
        this.editor.apply(message);
        break;
      case "reveal":
        this.editor.select(this.editor.spanOf(message.range));
        break;
      case "copy":
        if (!(await copy(message.text))) tell("This browser does not let the page copy. Save it instead.");
        break;
      case "save":
        download(message.name, message.text);
    }
  }

  private async forward(request: FromPage & { type: "request" }): Promise<void> {
    const { id, method } = request;
    const params = { ...request.params, textDocument: { uri: URI } };
    this.requests.set(id, params);
    try {
      this.post({ type: "reply", id, result: await this.client.request(method, params) });
    } catch (error) {
      if (!this.requests.has(id)) return;
      if ((error as { code?: number }).code === CONTENT_MODIFIED) return this.forward(request);
      this.post({ type: "reply", id, error: messageOf(error) });
    }
    this.requests.delete(id);
  }

  private post(message: ToPage): void {
    this.frame.contentWindow?.postMessage(message, location.origin);
  }
}

function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  URL.revokeObjectURL(href);
}
