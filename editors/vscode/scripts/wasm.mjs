// Builds the server as WebAssembly into target/web, where the universal package and the playground take it from.
// `node target/web/stdio.js` then serves LSP. With --debug, the project's own crates are not optimized.

import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

import { build } from "esbuild";

import { cargoBuild, isDebug, REPOSITORY, runScript } from "./cargo.mjs";

const TARGET = "wasm32-unknown-unknown";
const SOURCES = fileURLToPath(new URL("../src/wasm", import.meta.url));

export const OUTPUT = path.join(REPOSITORY, "target/web");

/** The usual Rust if it has the target. Or else Debian's, which can build its standard library for any. */
function toolchain() {
  const print = (rustc, ...words) => execFileSync(rustc, words, { cwd: REPOSITORY, encoding: "utf8" }).trim();
  if (fs.existsSync(print("rustc", "--print=target-libdir", `--target=${TARGET}`))) return { flags: [] };
  if (!fs.existsSync("/usr/lib/rustlib/src/rust/library")) {
    throw new Error(`Rust cannot build WebAssembly yet. Run \`rustup target add ${TARGET}\`.`);
  }
  const env = { RUSTC: "/usr/bin/rustc", RUSTC_BOOTSTRAP: "1", CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: "wasm-ld" };
  return { cargo: "/usr/bin/cargo", env, flags: ["-Zbuild-std=std,panic_abort"] };
}

function buildModule() {
  const { flags, ...options } = toolchain();
  const unoptimized = isDebug ? ["grammar-analysis", "grammar-lsp", "grammar-wasm"] : [];
  flags.push(...unoptimized.map((name) => `--config=profile.wasm.package.${name}.opt-level=0`));
  const files = cargoBuild(["--package=grammar-wasm", "--profile=wasm", `--target=${TARGET}`, ...flags], options);
  return files.findLast(({ filenames }) => filenames?.[0].endsWith(".wasm")).filenames[0];
}

export async function buildWasm() {
  const module = buildModule();
  const tool = cargoBuild(["--manifest-path=wasm/bindings/Cargo.toml", "--target-dir=target/bindings"]);
  const [glue, result] = ["server.js", "server.wasm"].map((name) => path.join(OUTPUT, name));
  // Several builds in a row share the module, which takes a while to bind.
  const stamp = path.join(OUTPUT, "bound");
  const { size, mtimeMs } = fs.statSync(module);
  if (!fs.existsSync(stamp) || fs.readFileSync(stamp, "utf8") !== `${size} ${mtimeMs}`) {
    execFileSync(tool.findLast(({ executable }) => executable).executable, [module, OUTPUT], { stdio: "inherit" });
    fs.renameSync(path.join(OUTPUT, "server_bg.wasm"), result);
    fs.writeFileSync(stamp, `${size} ${mtimeMs}`);
  }
  const common = { absWorkingDir: SOURCES, bundle: true, minify: true, target: "es2022", outdir: OUTPUT };
  const alias = { "grammar-wasm": glue };
  await build({ ...common, alias, entryPoints: ["worker-node.ts", "stdio.ts"], platform: "node" });
  await build({ ...common, alias, entryPoints: ["worker-browser.ts"] });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await runScript(buildWasm);
