import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const REPOSITORY = fileURLToPath(new URL("../../..", import.meta.url));

export const isDebug = process.argv.includes("--debug");

/** Returns Cargo's messages. Only they tell where the results are, since the target folder can be configured. */
export function cargoBuild(flags, { cargo = "cargo", env } = {}) {
  const output = execFileSync(cargo, ["build", "--locked", "--message-format=json-render-diagnostics", ...flags], {
    cwd: REPOSITORY,
    env: { ...process.env, ...env },
    encoding: "utf8",
    maxBuffer: Infinity,
    stdio: ["ignore", "pipe", "inherit"],
  });
  const lines = output.split("\n").filter((line) => line.startsWith("{"));
  return lines.map((line) => JSON.parse(line));
}

/** A failure ends the script with one line. */
export async function runScript(main) {
  try {
    await main();
  } catch (error) {
    const noRust = error.code === "ENOENT" && ["cargo", "rustc"].includes(error.path);
    console.error(noRust ? `The server is built with Rust, but \`${error.path}\` is not on PATH.` : error.message);
    process.exit(1);
  }
}
