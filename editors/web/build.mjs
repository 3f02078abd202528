// Builds the playground into dist. With --serve, it is then served on this machine.

import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

import { build, context } from "esbuild";

import { runScript } from "../vscode/scripts/cargo.mjs";
import { buildWasm, OUTPUT } from "../vscode/scripts/wasm.mjs";

process.chdir(fileURLToPath(new URL(".", import.meta.url)));

const ENTRIES = {
  playground: "src/main.ts",
  bridge: "src/bridge.ts",
  page: "../vscode/src/page/main.tsx",
  style: "../vscode/src/page/style.css",
};

/** Whoever hosts the folder passes on the libraries in it, so their licences go along. */
function licences(inputs) {
  const folders = new Set(inputs.flatMap((file) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  const texts = [...folders].sort().map((folder) => {
    const files = fs.readdirSync(folder).filter((name) => /^licen[cs]e/i.test(name));
    const name = folder.split("node_modules/").at(-1);
    return [`== ${name}`, ...files.map((file) => fs.readFileSync(path.join(folder, file), "utf8"))].join("\n\n");
  });
  return [fs.readFileSync("../../LICENSE", "utf8"), ...texts].join("\n");
}

await runScript(async () => {
  await buildWasm();
  fs.rmSync("dist", { recursive: true, force: true });
  fs.cpSync("static", "dist", { recursive: true });
  fs.copyFileSync("../vscode/images/icon.svg", "dist/icon.svg");
  for (const name of ["server.wasm", "worker-browser.js"]) fs.copyFileSync(path.join(OUTPUT, name), `dist/${name}`);
  const loader = { ".grammar": "text", ".ebnf": "text", ".y": "text" };
  const options = { bundle: true, minify: true, metafile: true, outdir: "dist", target: "es2022", loader };
  const { metafile } = await build({ ...options, absWorkingDir: process.cwd(), entryPoints: ENTRIES });
  fs.writeFileSync("dist/licences.txt", licences(Object.keys(metafile.inputs)));
  console.log(`The playground is in ${path.resolve("dist")}`);
  if (process.argv.includes("--serve")) {
    const { port } = await (await context({})).serve({ servedir: path.resolve("dist"), host: "127.0.0.1" });
    console.log(`Open http://127.0.0.1:${port}/`);
  }
});
