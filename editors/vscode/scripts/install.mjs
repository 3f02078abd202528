// Builds the extension and installs it. An argument names the editor's command, such as `codium`.
// This runs in a fresh clone, so it imports nothing from npm.

import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

const EDITORS = [
  "code",
  "code-insiders",
  "codium",
  "code-server",
  "/Applications/Visual Studio Code.app/Contents/Resources/app/bin/code",
];

const root = fileURLToPath(new URL("..", import.meta.url));
const windows = process.platform === "win32";

/** Ends this script if the command fails. On Windows, npm and the editors are batch files. */
function run(...words) {
  const options = { cwd: root, stdio: "inherit" };
  const { status, error } = windows
    ? spawnSync(words.map((word) => `"${word}"`).join(" "), { ...options, shell: true })
    : spawnSync(words[0], words.slice(1), options);
  if (error) console.error(error.message);
  if (status !== 0) process.exit(status ?? 1);
}

function find(command) {
  const folders = path.basename(command) === command ? (process.env.PATH ?? "").split(path.delimiter) : [""];
  return folders
    .map((folder) => path.resolve(process.env.INIT_CWD ?? "", folder, command))
    .flatMap((file) => (windows && !path.extname(file) ? [`${file}.cmd`, `${file}.exe`] : [file]))
    .find((file) => fs.statSync(file, { throwIfNoEntry: false })?.isFile());
}

run(find("npm") ?? "npm", "ci", "--include=dev", "--no-audit", "--no-fund");
run(process.execPath, "scripts/package.mjs");

const vsix = path.join(root, "grammar-lsp.vsix");
const wanted = process.argv[2];
const editor = (wanted ? [wanted] : EDITORS).map(find).find(Boolean);
if (!editor) {
  console.error(`Built ${vsix}, but found no \`${wanted ?? "code"}\` command to install it with.`);
  console.error('In VS Code, run "Extensions: Install from VSIX..." and choose that file.');
  process.exit(1);
}
run(editor, "--install-extension", vsix, "--force");
