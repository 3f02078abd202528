// Builds grammar-lsp.vsix for this platform. With --debug, the server in it is not optimized.

import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

/** Returns the program's path. Only Cargo knows it, since the target folder can be configured. */
function buildServer() {
  const profile = process.argv.includes("--debug") ? "dev" : "release";
  const messages = execFileSync(
    "cargo",
    ["build", "--locked", "--bin=grammar-lsp", `--profile=${profile}`, "--message-format=json-render-diagnostics"],
    { cwd: "../..", encoding: "utf8", maxBuffer: Infinity, stdio: ["ignore", "pipe", "inherit"] },
  );
  const artifacts = messages.split("\n").filter((line) => line.startsWith("{"));
  return artifacts.map((line) => JSON.parse(line).executable).findLast(Boolean);
}

async function bundle() {
  const common = { bundle: true, minify: true, outdir: "dist", target: "es2022" };
  await build({ ...common, entryPoints: ["src/extension.ts"], platform: "node", external: ["vscode"] });
  await build({ ...common, entryPoints: { page: "src/page/main.tsx", style: "src/page/style.css" } });
}

try {
  const server = buildServer();
  fs.rmSync("dist", { recursive: true, force: true });
  await bundle();
  fs.copyFileSync(server, path.join("dist", path.basename(server)));
  fs.copyFileSync("../../LICENSE", "LICENSE");
  await createVSIX({
    packagePath: "grammar-lsp.vsix",
    target: `${fs.existsSync("/etc/alpine-release") ? "alpine" : process.platform}-${process.arch}`,
    dependencies: false,
    allowMissingRepository: true,
  });
} catch (error) {
  const noCargo = error.code === "ENOENT" && error.path === "cargo";
  console.error(noCargo ? "The server is built with Rust, but `cargo` is not on PATH." : error.message);
  process.exit(1);
}
