import { TextDocument, type TextDocumentContentChangeEvent } from "vscode-languageserver-textdocument";

import type { Message } from "./steps";

interface Open {
  document: TextDocument;
  /** The first text, with which conflicts are compared unless there is a baseline. */
  opened: string;
  baseline?: unknown;
  /** The message that started its present check. */
  origin: number;
}

interface Params {
  textDocument: { uri: string; languageId: string; version: number; text: string };
  contentChanges: TextDocumentContentChangeEvent[];
  text?: unknown;
}

/** What the client has said, as far as a new worker must be told it. */
export class History {
  private readonly setUp = new Map<string, Message>();
  private readonly documents = new Map<string, Open>();

  /** Returns whether the message starts or ends a check. It throws for a malformed one. */
  record(message: Message, origin: number): boolean {
    switch (message.method) {
      case "initialize":
      case "initialized":
        if (!this.setUp.has(message.method)) this.setUp.set(message.method, message);
        return false;
      case "workspace/didChangeConfiguration":
        this.setUp.set(message.method, message);
        for (const open of this.documents.values()) open.origin = origin;
        return true;
      case "textDocument/didOpen": {
        const { uri, languageId, version, text } = (message.params as Params).textDocument;
        this.documents.set(uri, {
          document: TextDocument.create(uri, languageId, version, text),
          opened: text,
          origin,
        });
        return true;
      }
      case "textDocument/didChange":
      case "grammar/baseline": {
        const { textDocument, contentChanges, text } = message.params as Params;
        const open = this.documents.get(textDocument.uri);
        if (!open) return false;
        if (message.method === "grammar/baseline") open.baseline = text;
        else TextDocument.update(open.document, contentChanges, textDocument.version);
        open.origin = origin;
        return true;
      }
      case "textDocument/didClose":
        return this.documents.delete((message.params as Params).textDocument.uri);
      default:
        return false;
    }
  }

  versionOf(uri: string): number | undefined {
    return this.documents.get(uri)?.document.version;
  }

  /** Whether this message started the present check of a document. */
  isChecking(origin: number): boolean {
    return [...this.documents.values()].some((open) => open.origin === origin);
  }

  /** Says it all again, in short. */
  replay(tell: (message: Message, origin: number) => void): void {
    for (const message of this.setUp.values()) tell(message, 0);
    for (const { document, opened, baseline, origin } of this.documents.values()) {
      const notify = (method: string, params: object) => tell({ jsonrpc: "2.0", method, params }, origin);
      const { uri, languageId, version } = document;
      const [textDocument, text] = [{ uri, version }, document.getText()];
      notify("textDocument/didOpen", { textDocument: { ...textDocument, languageId, text: opened } });
      if (text !== opened) notify("textDocument/didChange", { textDocument, contentChanges: [{ text }] });
      if (typeof baseline === "string") notify("grammar/baseline", { textDocument, text: baseline });
    }
  }
}
