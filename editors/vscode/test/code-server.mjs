// Runs code-server with the packaged extension and a workspace of its own, and opens it in Chromium.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import readline from "node:readline";
import { fileURLToPath } from "node:url";

import { launchChromium } from "./chromium.mjs";
import { git, TIMEOUT, Workbench } from "./workbench.mjs";

const PACKAGE = process.env.GRAMMAR_LSP_PACKAGE ?? "grammar-lsp.vsix";

/** The editor is as it comes on a desktop, but nothing asks the network and no welcome page opens. */
const SETTINGS = {
  "chat.commandCenter.enabled": false,
  "extensions.autoCheckUpdates": false,
  "extensions.autoUpdate": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "json.schemaDownload.enable": false,
  "remote.autoForwardPorts": false,
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "workbench.enableExperiments": false,
  "workbench.settings.enableNaturalLanguageSearch": false,
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
};

function write(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
}

async function addressOf(server) {
  for await (const line of readline.createInterface(server.stdout)) {
    const address = /HTTP server listening on (\S+)/.exec(line)?.[1];
    if (address) return address;
  }
  assert.fail("code-server ended before it listened");
}

/**
 * Opens a workspace of `files`, a map from names to texts. With `committed`, it is a Git repository
 * whose HEAD has those. The caller must call `close`.
 */
export async function launch(files, committed, { vsix = PACKAGE, settings } = {}) {
  assert(process.env.CODE_SERVER, "CODE_SERVER must name the folder of code-server, as it does in .ci/vscode");
  const state = fs.mkdtempSync(path.join(os.tmpdir(), "grammar-lsp-"));
  const workspace = path.join(state, "grammars");
  write(state, {
    "config.yaml": "auth: none\n",
    "user/User/settings.json": JSON.stringify({ ...SETTINGS, ...settings }),
  });
  if (committed) {
    write(workspace, committed);
    git(workspace, "init", "--quiet", "--initial-branch=main");
    git(workspace, "add", ".");
    git(workspace, "commit", "--quiet", "--message=Start");
  }
  write(workspace, { ".vscode/settings.json": "{}", ...files });

  const homes = { XDG_CACHE_HOME: state, XDG_CONFIG_HOME: state, XDG_DATA_HOME: state };
  const options = { cwd: state, env: { ...process.env, ...homes, EXTENSIONS_GALLERY: "{}" } };
  const command = [
    path.resolve(process.env.CODE_SERVER, "out/node/entry.js"),
    `--config=${state}/config.yaml`,
    `--user-data-dir=${state}/user`,
    `--extensions-dir=${state}/extensions`,
    "--disable-telemetry",
    "--disable-update-check",
  ];
  execFileSync(
    process.execPath,
    [...command, "--install-extension", fileURLToPath(new URL(`../${vsix}`, import.meta.url))],
    options,
  );
  const server = spawn(
    process.execPath,
    [...command, "--bind-addr=127.0.0.1:0", "--disable-workspace-trust", "--disable-proxy"],
    { ...options, detached: true, stdio: ["ignore", "pipe", "ignore"] },
  );
  process.once("exit", () => {
    if (server.exitCode === null) process.kill(-server.pid, "SIGKILL");
    fs.rmSync(state, { recursive: true, force: true, maxRetries: 5 });
  });

  const address = await addressOf(server);
  server.stdout.resume().unref();
  server.unref();
  const browser = await launchChromium();
  const page = await browser.newPage({
    viewport: { width: 1400, height: 800 },
    permissions: ["clipboard-read", "clipboard-write"],
  });
  page.setDefaultTimeout(TIMEOUT);
  await page.goto(`${address}?folder=${encodeURIComponent(workspace)}`);
  await page.locator(".explorer-folders-view .monaco-list-row").first().waitFor();
  return { workbench: new Workbench(page, workspace), close: () => browser.close() };
}
