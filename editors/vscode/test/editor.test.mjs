// The installed extension in real VS Code. The tests share one window, and each has its own file.

import assert from "node:assert/strict";
import { after, before } from "node:test";

import { launch } from "./code-server.mjs";
import { scenariosIn } from "./scenario.mjs";
import { eventually } from "./workbench.mjs";

const SUM = "sum -> sum + term | term\nterm -> id\n";
const FILES = {
  "fix.grammar": SUM,
  "settings.grammar": SUM,
  "rename.bnf": '// a list\n<list> ::= "list" <list> | "end"\n',
  "format.grammar": "start->a   rest\nrest -> b|c\n",
  "calc.y": "%token NUM\n%%\nexp: exp '+' exp { $$ = $1 + $3; }\n   | NUM\n   ;\n",
  "live.grammar": "S -> a B\nB -> b\n",
  "trees.grammar": "%parser lalr\nE -> E + E | id\n",
  "repairs.y": "%%\ncmd: 'w' ':' '1'\n| tag ':' '2' { run($1); }\n| 'i' cmd\n| 'i' cmd 'e' cmd\n;\ntag: 'w' ;\n",
  "try.grammar": SUM,
  "lezer.grammar": '@top Sum { term }\nterm {\n  Number\n}\n@skip { " " }\n@tokens { Number { @digit+ } }\n',
  "markup.grammar": "S -> '<script>' T | '<img src=x>'\nT -> x\n",
};

let workbench, page, panel, close;

before(async () => {
  ({ workbench, close } = await launch(FILES));
  ({ page, panel } = workbench);
});
after(() => close?.());

const scenario = scenariosIn(() => workbench);
const squiggle = () => workbench.squiggles.first().waitFor();
const noSquiggle = () => workbench.squiggles.first().waitFor({ state: "detached" });
const status = (text) => workbench.status.filter({ hasText: text });

/** The status bar shows the cursor only while the text has the keyboard. */
async function revealed(line, column) {
  await workbench.editor.locator(".tab.active").click();
  await workbench.cursorAt(line, column);
}

scenario("a squiggle has a hover and a quick fix that removes it", "fix.grammar", async () => {
  await squiggle();
  await workbench.verdict("LALR(1), not LL(1)");
  await workbench.goTo(1, 9);
  assert.match(await workbench.hover("FOLLOW"), /FIRST.*id/s);
  await workbench.quickFix("Eliminate left recursion");
  await workbench.shows(/sum'\s+-> \+ term sum'/);
  await noSquiggle();
  await workbench.verdict("LL(1) and LALR(1)");
});

scenario("a Lezer grammar that an edit breaks gets a warning and a fix", "lezer.grammar", async () => {
  await workbench.verdict("LR(1)");
  await workbench.goTo(3, 9);
  await page.keyboard.type(' | Plus { term "+" term }');
  await squiggle();
  await workbench.verdict("not LR(1)");
  await workbench.goTo(3, 20);
  await workbench.quickFix("Add the left-associative precedence marker");
  await workbench.shows(/@precedence { plus @left }.*term !plus "\+" term/s);
  await noSquiggle();
  await workbench.verdict("LR(1) by precedence");
});

scenario("settings apply at once", "settings.grammar", async () => {
  await squiggle();
  await workbench.configure({ "grammar.parser": "slr" }, status("SLR(1)"));
  await noSquiggle();
  await workbench.configure({ "grammar.inlayHints": true }, workbench.editor.getByText("FIRST").first());
  await workbench.configure({}, status("not LL(1)"));
  await squiggle();
});

scenario("a server that cannot start gets a message, and the next one runs", "settings.grammar", async () => {
  const message = page.locator(".notification-toast", { hasText: /could not start: .*no-such-server was not found/ });
  await workbench.configure({ "grammar.server.path": "./no-such-server" }, message);
  await workbench.verdict("No grammar server");
  await noSquiggle();
  await workbench.configure({}, status("not LL(1)"));
  await squiggle();
  await workbench.command("Notifications: Clear All Notifications");
});

scenario("a Yacc file is judged by LALR(1)", "calc.y", async () => {
  await squiggle();
  await workbench.verdict("not LALR(1)");
  await workbench.goTo(3, 7);
  assert.match(await workbench.hover("shift-reduce"), /\+/);
});

scenario("an untitled document is served, and comments toggle", undefined, async () => {
  await page.keyboard.press("Control+Alt+n");
  await workbench.editor.locator('.monaco-editor.focused[data-uri^="untitled:"]').waitFor();
  await page.keyboard.insertText("S -> a b | a c");
  await workbench.command("Change Language Mode");
  await page.getByPlaceholder("Select Language Mode").waitFor();
  for (const [word, id] of Object.entries({ bison: "(yacc)", bnf: "(grammar)" })) {
    await page.getByPlaceholder("Select Language Mode").fill(word);
    await page.locator(".quick-input-list .monaco-list-row", { hasText: id }).waitFor();
  }
  await workbench.pick("ebnf", "(grammar)");
  await squiggle();
  await workbench.command("Toggle Line Comment");
  await workbench.shows(/^\/\/ S -> a b/);
  await workbench.command("View: Revert and Close Editor");
  await page.locator(".tab.dirty").waitFor({ state: "detached" });
});

scenario("rename leaves terminals and comments alone", "rename.bnf", async () => {
  await workbench.verdict("LL(1) and LALR(1)");
  await workbench.goTo(2, 3);
  await page.keyboard.press("F2");
  await page.locator(".rename-box input:focus").fill("items");
  await page.keyboard.press("Enter");
  await workbench.shows(/^\/\/ a list\n<items> ::= "list" <items> \| "end"/);
});

scenario("formatting aligns the operators", "format.grammar", async () => {
  await workbench.verdict("LL(1) and LALR(1)");
  await page.keyboard.press("Control+Shift+i");
  await workbench.shows(/^start -> a rest\nrest {2}-> b \| c/);
});

scenario("the panel follows an edit, and leads back to the text", "live.grammar", async () => {
  await workbench.showPanel("Overview");
  await panel.getByRole("heading", { name: "LL(1) and LALR(1)" }).waitFor();
  await workbench.editor.locator(".view-lines").click();
  await workbench.goTo(2, 7);
  await page.keyboard.insertText(" | b c");
  await panel.getByRole("heading", { name: "LL(2) and LALR(1), not LL(1)" }).waitFor();

  await panel.getByRole("button", { name: /^LL\(1\)/ }).click();
  await panel.getByRole("gridcell", { name: "a B" }).click();
  await revealed(1, 6);
  await panel.getByRole("grid").press("ArrowDown");
  await panel.getByRole("grid").press("ArrowRight");
  await panel.locator('.conflict[aria-selected="true"]', { hasText: "b c" }).press("Enter");
  await revealed(2, 6);
});

scenario("a warning leads to the two trees of its conflict", "trees.grammar", async () => {
  await squiggle();
  await workbench.goTo(2, 8);
  await workbench.quickFix("Show the trees");
  await eventually(async () => assert.equal(await panel.locator(".tree").count(), 2));
  await panel
    .getByText(/ambiguous/i)
    .first()
    .waitFor();

  await workbench.view("Overview");
  await revealed(2, 8);
  await workbench.hover("Show the trees");
  await page.locator(".monaco-hover:visible").getByText("Show the trees").click();
  await panel.getByRole("tabpanel", { name: "Conflicts" }).waitFor();
});

scenario("the panel lists the conflicts, and a button repairs one", "repairs.y", async () => {
  await workbench.showPanel("Conflicts");
  await eventually(async () => assert.equal(await panel.locator(".conflict-list > li").count(), 2));
  await panel.getByRole("button", { name: "Inline tag" }).click();
  await workbench.shows(/'w' ':' '2' \{ run\(\$1\); \}/);
  // The old list stays until the new one is there.
  await eventually(async () => assert.equal(await panel.locator(".conflict-list > li").count(), 1));
  await panel.getByRole("button", { name: /^Prefer the shift: bind 'e'/ }).click();
  await workbench.verdict("LALR(1) by precedence");
});

scenario("a sentence is tried", "try.grammar", async () => {
  await workbench.showPanel("Try input");
  await panel.getByRole("textbox").fill("id + id");
  await panel.locator(".accepted").waitFor();
  await eventually(async () =>
    assert.deepEqual(await panel.locator(".tree .terminal").allTextContents(), ["id", "+", "id"]),
  );
  await panel.getByRole("textbox").fill("id + +");
  await panel.locator(".rejected").first().waitFor();
  await panel.locator("mark", { hasText: "+" }).waitFor();
});

scenario("a terminal called <script> is text in every view", "markup.grammar", async () => {
  await workbench.showPanel("Overview");
  for (const view of ["Overview", "Table", "Automaton", "Railroad", "Try input"]) {
    await workbench.view(view);
    await panel.getByText("<script>").first().waitFor();
    assert.equal(await panel.locator("main :is(script, img)").count(), 0, view);
  }
  const policy = await panel.locator('meta[http-equiv="Content-Security-Policy"]').getAttribute("content");
  assert.match(policy, /^default-src 'none'/);
});
