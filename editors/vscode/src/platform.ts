// What the extension needs from Node. The web extension is bundled with platform.web.ts instead.

import { execFile, type ExecFileException } from "node:child_process";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";

import * as vscode from "vscode";
import { type BaseLanguageClient, LanguageClient, type LanguageClientOptions } from "vscode-languageclient/node";

import { WasmClient } from "./wasm-client";
import { nodeThreads } from "./wasm/node";

export { randomUUID } from "node:crypto";

const VERSION_TIMEOUT_MS = 30_000;

/** For the server that the setting names, or else for the one in the package. It fails with a message for the user. */
export async function createClient(
  context: vscode.ExtensionContext,
  options: LanguageClientOptions,
): Promise<BaseLanguageClient> {
  const bundled = (name: string) => context.asAbsolutePath(path.join("dist", name));
  const configured = vscode.workspace.getConfiguration("grammar").get("server.path", "").trim();
  if (!configured && fs.existsSync(bundled("server.wasm"))) {
    return WasmClient.create(context, nodeThreads(bundled("worker-node.js")), options);
  }
  const command = configured
    ? resolve(configured)
    : bundled(process.platform === "win32" ? "grammar-lsp.exe" : "grammar-lsp");
  // Not the workspace: Windows would look there for a program that is given by name.
  const cwd = context.extensionPath;
  try {
    await checkVersion(command, cwd);
  } catch (error) {
    const advice = configured
      ? "Correct grammar.server.path, or clear it to use the bundled server."
      : "Install the universal package, or set grammar.server.path.";
    throw new Error(`${command} ${describe(error)}. ${advice}`, { cause: error });
  }
  return new LanguageClient("grammar", "Grammar", { command, args: ["--stdio"], options: { cwd } }, options);
}

/** Expands `~`, and reads a relative path from the workspace if that is trusted. */
function resolve(setting: string): string {
  if (/^~[/\\]/.test(setting)) return path.join(os.homedir(), setting.slice(2));
  const folder = vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders?.[0] : undefined;
  return folder && path.basename(setting) !== setting ? path.resolve(folder.uri.fsPath, setting) : setting;
}

/** Fails with one cause, where the language client would retry and show several messages. */
async function checkVersion(command: string, cwd: string): Promise<void> {
  const { stdout } = await promisify(execFile)(command, ["--version"], { cwd, timeout: VERSION_TIMEOUT_MS });
  if (!stdout.startsWith("grammar-lsp")) throw new Error("it is some other program");
}

function describe(error: unknown): string {
  const { code, message, stderr } = error as ExecFileException;
  if (code === "ENOENT") return "was not found";
  if (code === "EACCES") return "is not executable";
  if (typeof code === "number") return `ended with status ${code}${stderr ? ` (${stderr.trim()})` : ""}`;
  return `failed (${message.trim()})`;
}
