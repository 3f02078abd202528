// platform.ts for a browser, where no program can be run.

import * as vscode from "vscode";
// The import sets the language client up for a browser.
import "vscode-languageclient/browser";

import type * as platform from "./platform";
import { WasmClient } from "./wasm-client";
import { browserThreads } from "./wasm/browser";

export const randomUUID: typeof platform.randomUUID = () => crypto.randomUUID();

export const createClient: typeof platform.createClient = async (context, options) => {
  // A worker cannot be started from the address of an extension that is installed remotely, but from its text.
  const bytes = await vscode.workspace.fs.readFile(
    vscode.Uri.joinPath(context.extensionUri, "dist", "worker-browser.js"),
  );
  const script = URL.createObjectURL(new Blob([new Uint8Array(bytes)], { type: "text/javascript" }));
  return WasmClient.create(context, browserThreads(script), options);
};
