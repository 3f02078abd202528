// What only the universal package does. GRAMMAR_LSP_PACKAGE runs the rest of the suite on it.

import assert from "node:assert/strict";
import fs from "node:fs";
import { after, before, test } from "node:test";

import { launch } from "./code-server.mjs";
import { scenariosIn } from "./scenario.mjs";

const vsix = "grammar-lsp-universal.vsix";

let workbench, close;

before(async () => {
  const settings = { "remote.extensionKind": { "grammar-lsp.grammar-lsp": ["web"] } };
  const files = { "sum.grammar": "sum -> sum + term | term\nterm -> id\n" };
  ({ workbench, close } = await launch(files, undefined, { vsix, settings }));
});
after(() => close?.());

const scenario = scenariosIn(() => workbench);

scenario("it runs in the browser's extension host", "sum.grammar", async () => {
  await workbench.squiggles.first().waitFor();
  await workbench.verdict("LALR(1), not LL(1)");
  await workbench.goTo(1, 9);
  assert.match(await workbench.hover("FOLLOW"), /FIRST.*id/s);
  await workbench.quickFix("Eliminate left recursion");
  await workbench.verdict("LL(1) and LALR(1)");
  await workbench.showPanel("Table");
  await workbench.panel.getByRole("columnheader", { name: "sum'" }).waitFor();

  await workbench.command("Output: Show Output Channels");
  await workbench.page.getByPlaceholder("Select Output Channel").fill("Grammar");
  await workbench.page.keyboard.press("Enter");
  await workbench.page.getByText(/runs.as.WebAssembly,.in.the.browser/).waitFor();
});

scenario("its page shows its pictures", undefined, async () => {
  await workbench.command("View: Show Extensions");
  await workbench.page.locator(".extension-list-item", { hasText: "Grammar LSP" }).first().click();
  const picture = workbench.panel.getByRole("img", { name: /quick fixes/ });
  assert((await picture.evaluate((image) => image.decode().then(() => image.naturalWidth))) > 300);
});

test("it is under 3 MB, and holds no native program", () => {
  const archive = fs.readFileSync(new URL(`../${vsix}`, import.meta.url));
  // A zip file has the names of its entries in plain text.
  assert(archive.includes("extension/dist/server.wasm"));
  assert(!archive.includes("extension/dist/grammar-lsp"));
  assert(archive.length < 3_000_000, `it has ${archive.length} bytes`);
});
