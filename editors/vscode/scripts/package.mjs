// Builds grammar-lsp.vsix with a native server for this platform, or with --universal
// grammar-lsp-universal.vsix with the server as WebAssembly. With --debug, the server is hardly
// optimized: the native one is then the one that `cargo test` builds.

import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";

import { cargoBuild, isDebug, runScript } from "./cargo.mjs";
import { buildWasm, OUTPUT } from "./wasm.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

/** `buildServer` returns the files of the server. */
const KINDS = {
  native: {
    packagePath: "grammar-lsp.vsix",
    target: `${fs.existsSync("/etc/alpine-release") ? "alpine" : process.platform}-${process.arch}`,
    buildServer() {
      const messages = cargoBuild(["--bin=grammar-lsp", `--profile=${isDebug ? "test" : "release"}`]);
      return [messages.findLast(({ executable }) => executable).executable];
    },
  },
  universal: {
    packagePath: "grammar-lsp-universal.vsix",
    async buildServer() {
      await buildWasm();
      return ["server.wasm", "worker-node.js", "worker-browser.js"].map((name) => path.join(OUTPUT, name));
    },
  },
};

async function bundle() {
  const common = { absWorkingDir: process.cwd(), bundle: true, minify: true, outdir: "dist", target: "es2022" };
  const extension = { ...common, format: "cjs", external: ["vscode"] };
  const resolveExtensions = [".web.ts", ".ts", ".js"];
  await build({ ...extension, entryPoints: ["src/extension.ts"], platform: "node" });
  await build({ ...extension, entryPoints: { "extension-web": "src/extension.ts" }, resolveExtensions });
  await build({ ...common, entryPoints: { page: "src/page/main.tsx", style: "src/page/style.css" } });
}

/** VS Code shows no picture from a path, so the page carries its own. */
function pageWithPictures() {
  const embed = (_, file) => `(data:image/png;base64,${fs.readFileSync(file, "base64")})`;
  return fs.readFileSync("README.md", "utf8").replaceAll(/\(([\w./-]+\.png)\)/g, embed);
}

await runScript(async () => {
  const { buildServer, ...options } = KINDS[process.argv.includes("--universal") ? "universal" : "native"];
  const server = await buildServer();
  fs.rmSync("dist", { recursive: true, force: true });
  await bundle();
  for (const file of server) fs.copyFileSync(file, path.join("dist", path.basename(file)));
  fs.copyFileSync("../../LICENSE", "LICENSE");
  fs.writeFileSync("dist/README.md", pageWithPictures());
  await createVSIX({
    ...options,
    readmePath: "dist/README.md",
    rewriteRelativeLinks: false,
    dependencies: false,
    allowMissingRepository: true,
  });
});
