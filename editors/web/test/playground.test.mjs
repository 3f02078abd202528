// The built playground in Chromium, served from a subfolder by a server that knows few media types.

import assert from "node:assert/strict";
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { after, before, test } from "node:test";
import { deflateSync } from "node:zlib";

import { launchChromium } from "../../vscode/test/chromium.mjs";
import { eventually, TIMEOUT } from "../../vscode/test/workbench.mjs";

const DIST = new URL("../dist/", import.meta.url);
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };
const SUM = "sum -> sum + term | term\nterm -> id\n";

let browser, server, home;

before(async () => {
  server = http.createServer(({ url }, response) => {
    const name = url.replace("/course/", "") || "index.html";
    if (!fs.readdirSync(DIST).includes(name)) return response.writeHead(404).end();
    response.writeHead(200, { "content-type": TYPES[path.extname(name)] ?? "application/octet-stream" });
    response.end(fs.readFileSync(new URL(name, DIST)));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  home = `http://127.0.0.1:${server.address().port}/course/`;
  browser = await launchChromium();
});
after(async () => {
  await browser?.close();
  server.close();
});

/** A new visitor. Their test fails if the page logs an error, such as a breach of its policy, or asks for more than its files. */
async function visit(context, address = home, options = {}) {
  const permissions = ["clipboard-read", "clipboard-write"];
  const page = await browser.newPage({ viewport: { width: 1280, height: 760 }, permissions, ...options });
  const faults = [];
  page.setDefaultTimeout(TIMEOUT);
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.context().on("request", (request) => {
    const name = request.url().replace(home, "");
    if (request.method() !== "GET" || !/^[\w.-]*$/.test(name)) faults.push(request.url());
  });
  context.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(address);
  const lines = page.locator(".cm-line");
  const text = async () => (await lines.allTextContents()).join("\n");
  return {
    page,
    panel: page.frameLocator("#panel"),
    button: (name) => page.getByRole("button", { name }).first(),
    says: (words) => page.getByRole("alert").filter({ hasText: words }).waitFor(),
    shows: (pattern) => eventually(async () => assert.match(await text(), pattern)),
    text,
    async paste(grammar) {
      await page.getByRole("textbox", { name: "Grammar" }).focus();
      await page.evaluate(`navigator.clipboard.writeText(${JSON.stringify(grammar)})`);
      await page.keyboard.press("Control+a");
      await page.keyboard.press("Control+v");
      await eventually(async () => assert.equal(await text(), grammar));
    },
  };
}

function linkTo(text) {
  return `${home}#grammar=${deflateSync(text).toString("base64url")}`;
}

test("paste, warning, hover, fix, table, share, and reopen from the link", async (context) => {
  const { page, panel, button, paste, shows, text } = await visit(context);
  await paste(SUM);
  await button(/^Line 1 .*sum.*left.recursi/).waitFor();
  await page.locator(".cm-lintRange-warning").first().waitFor();
  await page.locator(".token-type", { hasText: "term" }).last().hover();
  assert.match(await page.locator(".cm-lsp-hover-tooltip").innerText(), /FIRST.*id/s);

  await button(/^Line 1 sum/).click();
  await button("Eliminate left recursion").click();
  await shows(/sum'\s+-> \+ term sum'/);
  await page.getByText("No problems.").waitFor();

  await panel
    .getByRole("button", { name: /LL\(1\)/ })
    .first()
    .click();
  await panel.getByRole("rowheader", { name: "sum'" }).waitFor();

  await button("Share").click();
  const link = await page.getByRole("textbox", { name: "Link" }).inputValue();
  assert.equal(await page.evaluate("navigator.clipboard.readText()"), link);
  const other = await visit(context, link);
  await other.shows(/sum'/);
  assert.equal(await other.text(), await text());
  await other.page.getByText("No problems.").waitFor();
});

test("the text survives a reload, an example and a link", async (context) => {
  const { page, button, paste, shows, says } = await visit(context);
  await paste("mine -> é | 😀\n");
  await page.reload();
  await shows(/^mine -> é \| 😀\n$/);
  await page.getByLabel("Example").selectOption("Dangling else");
  await button("Load").click();
  await button(/^Line 5 .*else/).waitFor();
  await page.getByRole("textbox", { name: "Grammar" }).press("Control+z");
  await shows(/^mine/);

  await page.goto(linkTo("theirs -> x\n"));
  await says("My previous text");
  await page.getByRole("textbox", { name: "Grammar" }).press("Control+End");
  await page.keyboard.type("  | y");
  await page.reload();
  await shows(/^theirs -> x\n {2}\| y$/);
  await page.getByLabel("Example").selectOption("My previous text");
  await button("Load").click();
  await shows(/^mine/);
});

test("a damaged or huge link gets a message, and the text stays", async (context) => {
  const { page, paste, shows, says } = await visit(context);
  await paste(SUM);
  for (const [link, words] of [
    [linkTo(SUM).slice(0, -3), "damaged"],
    [linkTo("a".repeat(3_000_000)), "more than the playground opens"],
    [`${home}#grammar=%%%`, "damaged"],
    [`${home}#grammar=${"A".repeat(300_000)}`, "more than the playground opens"],
  ]) {
    await page.goto(link);
    await says(words);
    await shows(/^sum -> sum/);
  }
});

test("a terminal called <script> stays text", async (context) => {
  const grammar = "S -> '<script>' S | '<script>' '<img src=x>' | '[a](b)'\n";
  const { page, panel, button } = await visit(context, linkTo(grammar));
  await button(/^Line 1 .*<script>/).click();
  // The example comes a little after the warning.
  await eventually(async () => {
    await page.keyboard.press("Escape");
    await button("Explain").click();
    assert.match(await page.getByRole("dialog").innerText(), /<script>.*<img src=x>/s);
  });
  assert.equal(await page.locator(":is(#work, #explained) :is(script, img[src], a)").count(), 0);
  await page.keyboard.press("Escape");
  for (const name of ["Overview", "Table", "Automaton", "Railroad", "Conflicts"]) {
    await panel.getByRole("tab", { name }).click();
    await panel.getByRole("tabpanel", { name }).getByText("<script>").first().waitFor();
    assert.equal(await panel.locator("body :is(script, img)").count(), 0);
  }
});

test("a fix is made by keyboard alone, and Tab leaves the editor", async (context) => {
  const { page, shows } = await visit(context, linkTo(SUM));
  await shows(/^sum/);
  await page.getByText(/1 problem/).waitFor();
  const focused = (selector) => page.locator(`${selector}:focus`).count();
  for (let presses = 0; !(await focused(".cm-content")); presses++) {
    assert(presses < 10);
    await page.keyboard.press("Tab");
  }
  await page.keyboard.press("F8");
  await page.keyboard.press("Control+Period");
  await page.locator("#fixes :focus", { hasText: "Eliminate left recursion" }).waitFor();
  await page.keyboard.press("Enter");
  await shows(/sum'/);
  await page.keyboard.press("Tab");
  assert.equal(await focused("button"), 1);
});

test("it fits a phone, follows the dark theme, and every example is read", async (context) => {
  const options = { viewport: { width: 360, height: 740 }, colorScheme: "dark" };
  const { page, panel, button } = await visit(context, home, options);
  for (const [name, symbol] of [
    ["Dangling else", "stmt"],
    ["LR(1), not LALR(1)", "B"],
    ["A calculator to repair", "statement"],
    ["JSON in EBNF", "member"],
    ["Precedence in Yacc", "expr"],
    ["Expressions", "F"],
  ]) {
    await page.getByLabel("Example").selectOption(name);
    await button("Load").click();
    await panel.locator(".sets").getByText(symbol, { exact: true }).first().waitFor();
    assert.equal(await page.locator(".cm-lintRange-error").count(), 0);
  }
  for (const frame of page.frames()) {
    assert(await frame.evaluate("document.documentElement.scrollWidth <= 360"));
    assert.equal(await frame.evaluate("getComputedStyle(document.body).backgroundColor"), "rgb(27, 30, 35)");
  }
});
