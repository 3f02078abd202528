// A day's work in real VS Code with its default settings: typing, breaking things, and taking results away.

import assert from "node:assert/strict";
import { after, before } from "node:test";

import { launch } from "./code-server.mjs";
import { scenariosIn } from "./scenario.mjs";
import { eventually, git } from "./workbench.mjs";

const TWELVE = `program -> stmt_list
stmt_list -> stmt_list stmt | stmt
stmt -> assign | loop | output
assign -> LET IDENT "=" expr ";"
loop -> WHILE cond block
output -> PRINT expr_list ";"
block -> "{" stmt_list "}"
cond -> expr "<" expr
expr_list -> expr_list "," expr | expr
expr -> expr "+" term | term
term -> term "/" factor | factor
factor -> NUMBER | IDENT | "(" expr ")"
`;
const STATEMENTS = `%expect 1
%token IF ELSE DROP SHOW ALL ID
%%
stmt: IF stmt | IF stmt ELSE stmt
    | DROP name
    ;
name: ID | ID '.' ID ;
`;
const SHOW = "    | SHOW name '.' ALL\n";
const FILES = {
  "typed.grammar": "",
  "half.grammar": "s -> t b\nt -> b",
  "enter.grammar": "expr -> n\nexpr_list -> ",
  "forgot.grammar": 'stmt -> "while" cond "do" stmt | "skip"\n',
  "opened.y": STATEMENTS,
  "committed.y": STATEMENTS.replace("    ;", `${SHOW}    ;`),
  "else.grammar": "%parser lalr\ns -> if e then s | if e then s else s | other\n",
  "minus.grammar": "E -> E - n | n\n",
  "twice.grammar": "S -> a b | a c\n",
  "sum.grammar": "E -> E / T | T\nT -> id\n",
  "palette.grammar": "E -> E + n | n\n",
  "button.grammar": "E -> E + n | n\n",
  "let.grammar": TWELVE,
  "large.grammar": TWELVE,
};

let workbench, page, panel, close;

before(async () => {
  ({ workbench, close } = await launch(FILES, { "committed.y": STATEMENTS }));
  ({ page, panel } = workbench);
});
after(() => close?.());

const scenario = scenariosIn(() => workbench);
const news = () => page.locator('.statusbar-item[id$="grammar.new"]');
const button = (name) => panel.getByRole("button", { name, exact: true });
const pane = (command) => workbench.command(`View: ${command}`);

scenario("while twelve rules are typed, no problem comes and goes", "typed.grammar", async () => {
  await workbench.verdict("Grammar");
  // Every text that the count of problems and the verdict take on.
  const log = await page.evaluateHandle(`(() => {
    const log = { problems: [], verdict: [] };
    const note = (list, id) => {
      const text = document.querySelector('.statusbar-item[id$="' + id + '"]').innerText.replace(/\\s+/g, " ").trim();
      if (list.at(-1) !== text) list.push(text);
    };
    const observer = new MutationObserver(() => (note(log.problems, "status.problems"), note(log.verdict, "grammar.verdict")));
    observer.observe(document.querySelector(".statusbar"), { subtree: true, childList: true, characterData: true });
    return log;
  })()`);
  await page.keyboard.type(TWELVE, { delay: 60 });
  await workbench.verdict("LALR(1), not LL(1)");
  await workbench.shows(new RegExp(`^${TWELVE.replace(/[|+(){}]/g, "\\$&")}$`));
  await eventually(async () => assert.equal((await log.jsonValue()).problems.at(-1), "0 4"));
  const { problems, verdict } = await log.jsonValue();
  const warnings = problems.map((counts) => Number(/^0 (\d)/.exec(counts)?.[1]));
  assert.deepEqual(warnings, warnings.toSorted(), problems.join(", "));
  assert(problems.length <= 7 && verdict.length <= 4, [...problems, ...verdict].join(", "));
});

scenario("a half-typed rule flips no verdict until it is left", "half.grammar", async () => {
  await workbench.showPanel("Overview");
  await workbench.editor.locator(".view-lines").click();
  await workbench.goTo(2, 7);
  await page.keyboard.type(" |");
  await panel.getByText("Line 2 counts once you finish it").waitFor();
  await workbench.verdict("LL(1) and LALR(1)");
  assert.equal(await panel.getByRole("heading").first().innerText(), "LL(1) and LALR(1)");
  assert.equal(await workbench.squiggles.count(), 0);
  await page.keyboard.press("ArrowUp");
  await workbench.verdict("LL(2) and LALR(2), not LL(1), not LALR(1)");
  await panel.getByRole("heading", { name: "not LL(1), not LALR(1)" }).waitFor();
});

scenario("Enter starts a line though a completion is offered, and brackets close", "enter.grammar", async () => {
  await workbench.status.filter({ hasText: "LL(1)" }).waitFor();
  await workbench.goTo(2, 14);
  await page.keyboard.type("expr", { delay: 60 });
  await page.locator(".suggest-widget.visible .monaco-list-row.focused").waitFor();
  await page.keyboard.type("\ncall -> n (", { delay: 60 });
  await workbench.shows(/^expr_list -> expr\ncall -> n \(\)$/m);
});

scenario("a forgotten rule is noted, and created", "forgot.grammar", async () => {
  await workbench.editor.locator(".squiggly-info").waitFor();
  await workbench.goTo(1, 18);
  await workbench.quickFix("Create the rule");
  await workbench.shows(/^cond -> "cond"$/m);
});

scenario("a new conflict sits on its edit, and a wrong count shows only that", "opened.y", async () => {
  await workbench.verdict("not LALR(1)");
  await workbench.goTo(6, 1);
  await page.keyboard.insertText(SHOW);
  await news().filter({ hasText: "1 new conflict" }).waitFor();
  const rows = await workbench.problems();
  await rows.filter({ hasText: /new: .*Ln 6, Col 7/s }).waitFor();
  assert.deepEqual([await rows.count(), await rows.filter({ hasText: "is expected" }).count()], [2, 1]);
  await pane("Toggle Panel Visibility");
});

scenario("in a repository, a conflict is new until it is committed", "committed.y", async () => {
  await news().filter({ hasText: "1 new conflict" }).click();
  await panel.getByRole("heading", { name: /^New/ }).waitFor();
  await panel.getByText("could end here").first().waitFor();
  git(workbench.folder, "commit", "--quiet", "--message=More", "committed.y");
  await eventually(async () => {
    await workbench.command("Git: Refresh");
    await news().waitFor({ state: "hidden", timeout: 5_000 });
  });
});

scenario("a message is one line, and the hover has the link above the evidence", "else.grammar", async () => {
  await workbench.squiggles.first().waitFor();
  await workbench.goTo(2, 7);
  assert.match(await workbench.hover("help:"), /Show the trees.*ambiguous: if e then if.*help:/s);
  await page.locator(".monaco-hover:visible .code-link").click();
  await panel.getByRole("heading", { name: "LALR(1) shift-reduce" }).waitFor();
  const rows = await workbench.problems();
  await rows.first().waitFor();
  assert.equal(await rows.locator(".marker-message-line").count(), 1);
  await pane("Toggle Panel Visibility");
});

scenario("every view is copied or saved", "sum.grammar", async () => {
  const group = (name) => panel.getByRole("group", { name: `Export the ${name}` }).first();
  const copy = async (name, format, pattern) => {
    if (format) await group(name).getByRole("combobox").selectOption(format);
    await group(name).getByRole("button", { name: /^Cop/ }).click();
    await workbench.clipboardHas(pattern);
  };
  await workbench.showPanel("Overview");
  await copy("sets", "CSV", /^nonterminal,nullable,FIRST,FOLLOW\nE,no,id,/);

  await workbench.view("Table");
  await panel.getByRole("radio", { name: "LL(1)", exact: true }).click();
  await eventually(async () =>
    assert.deepEqual(await panel.locator(".conflict .entry").allInnerTexts(), ["E / T", "T"]),
  );
  await panel.getByRole("radio", { name: "SLR(1)" }).click();
  await panel.getByRole("list", { name: "Productions" }).getByText("2 E → T").waitFor();
  await copy("table", "LaTeX", /\\begin\{tabular\}.* r2 /s);
  await group("table").getByRole("combobox").selectOption("Markdown");
  await panel.getByRole("grid").press("Control+c");
  await workbench.clipboardHas(/^## SLR\(1\) table\n\n\| state \|/);
  await group("table").getByRole("button", { name: "Save" }).click();
  assert.match(await workbench.saveAs("sum-slr-table.md"), /^## SLR\(1\) table/);

  await workbench.view("Automaton");
  await copy("item sets", "Markdown", /E → E • \/ T/);
  await group("drawing").getByRole("button", { name: "Save" }).click();
  assert.match(await workbench.saveAs("sum-automaton.svg"), /^<svg [^>]*xmlns=.*fill="rgb.*E → E • \/ T/s);
  await workbench.view("Railroad");
  await copy("drawing", undefined, /^<svg (?!.*•).*>\s*T</s);
  await workbench.view("Conflicts");
  await copy("conflicts", "CSV", /^line,kind,conflict\n1,left-recursion/);
  await workbench.view("Try input");
  await panel.getByRole("radio", { name: "SLR(1)" }).click();
  await panel.getByRole("textbox").fill("id / id");
  await panel.locator(".accepted").waitFor();
  await copy("steps", "CSV", /^stack,input,action\n0,id \/ id \$,shift/);
  await panel.getByRole("radio", { name: "General" }).click();
});

scenario("a grammar that is pasted into an untitled file can be taken as one", undefined, async () => {
  for (const accept of [
    () => page.getByRole("button", { name: "Treat as a Grammar" }).click(),
    async () => {
      await workbench.command("Grammar: Show Panel");
      await button("Treat it as a grammar").click();
    },
  ]) {
    await page.keyboard.press("Control+Alt+n");
    await workbench.editor.locator('.monaco-editor.focused[data-uri^="untitled:"]').waitFor();
    await page.keyboard.insertText("E -> E + T | T\nT -> id\n");
    await accept();
    await workbench.verdict("LALR(1), not LL(1)");
    await workbench.editor.locator(".view-lines").click();
    await pane("Revert and Close Editor");
    await page.locator(".tab.dirty").waitFor({ state: "detached" });
  }
  await workbench.command("Notifications: Clear All Notifications");
});

scenario("Make LL(1) is in the palette", "palette.grammar", async () => {
  await workbench.verdict("LALR(1), not LL(1)");
  await workbench.command("Grammar: Make LL(1)");
  await workbench.verdict("LL(1) and LALR(1)");
});

scenario("Make LL(1) is in the panel", "button.grammar", async () => {
  await workbench.showPanel("Overview");
  await button("Make LL(1)").click();
  await workbench.verdict("LL(1) and LALR(1)");
});

scenario("Try input shows the tree of the LL(1) form beside the written one", "minus.grammar", async () => {
  await workbench.showPanel("Try input");
  await panel.getByRole("textbox").fill("n - n - n");
  await panel.getByRole("radio", { name: "LL(1) form" }).click();
  await panel.getByText("As written").waitFor();
  await panel.getByText("E' → - n E' | ε").waitFor();
  assert.equal(await panel.locator(".trees figure").count(), 2);
  await panel.getByRole("radio", { name: "General" }).click();
});

scenario("the verdict says LL(2), and a parser is generated", "twice.grammar", async () => {
  await workbench.verdict("LL(2) and LALR(1), not LL(1)");
  await workbench.command("Grammar: Generate a Parser");
  await page.getByRole("option", { name: "Python" }).click();
  await page.getByText("generated by grammar-lsp").waitFor();
  await workbench.command("View: Revert and Close Editor");
});

scenario("Try input guesses tokens, and writes them down", "let.grammar", async () => {
  await workbench.showPanel("Try input");
  await panel.getByRole("textbox").fill("let x = 1;");
  await panel.locator(".accepted").waitFor();
  await panel.getByText("x as IDENT").waitFor();
  await button("Write the %token lines").click();
  await workbench.shows(/^%token LET \/\(\?i\)let\/$/m);
  await panel.getByText("x as IDENT").waitFor({ state: "detached" });
  await panel.locator(".accepted").waitFor();
});

scenario("at 360 px nothing covers the content, and Fit shows the whole automaton", "large.grammar", async () => {
  await workbench.showPanel("Automaton");
  await pane("Toggle Primary Side Bar Visibility");
  await page.setViewportSize({ width: 770, height: 800 });
  const box = (selector) => panel.locator(selector).first().boundingBox();
  await eventually(async () => assert(Math.abs((await box("main")).width - 360) < 10));
  await eventually(async () => {
    await button("Fit").click();
    const [room, drawing, buttons] = [
      await box(".viewport"),
      await box(".viewport svg"),
      await box(".canvas .toolbar"),
    ];
    assert(drawing.width <= room.width && drawing.height <= room.height);
    assert(room.height > 400 && buttons.y >= room.y + room.height);
  });
  await workbench.view("Table");
  await panel.getByRole("radio", { name: "LL(1)", exact: true }).click();
  await panel.getByRole("rowheader", { name: "program" }).waitFor();
  assert((await box('[role="rowheader"]')).width < 120);
  assert(await panel.locator("main").evaluate((main) => main.scrollWidth <= main.clientWidth));
});
