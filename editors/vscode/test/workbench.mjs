// What a user does in VS Code. Every step waits for its effect, never for a fixed time.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

/** Generous, since only a failing test waits this long. */
export const TIMEOUT = Number(process.env.GRAMMAR_LSP_TEST_TIMEOUT ?? 120_000);
/** For one attempt at a step that is repeated. */
const ATTEMPT = { timeout: 10_000 };

/** Repeats `attempt` until it passes. The editor drops keys that come before it is ready for them. */
export async function eventually(attempt) {
  const deadline = Date.now() + TIMEOUT;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(250);
    }
  }
}

export function git(folder, ...words) {
  const settings = ["user.name=test", "user.email=", "commit.gpgSign=false"].flatMap((setting) => ["-c", setting]);
  execFileSync("git", [...settings, ...words], { cwd: folder });
}

export class Workbench {
  constructor(page, folder) {
    this.page = page;
    this.folder = folder;
    this.editor = page.locator(".editor-group-container").first();
    this.squiggles = this.editor.locator(".squiggly-warning, .squiggly-error");
    this.status = page.locator('.statusbar-item[id$="grammar.verdict"]');
    this.panel = page.frameLocator("iframe.webview.ready").frameLocator("#active-frame");
  }

  /** Types `text` in the quick input, and takes the entry called `title`. */
  async pick(text, title) {
    const input = this.page.locator(".quick-input-widget input");
    await eventually(async () => {
      if (!(await input.isVisible())) await this.page.keyboard.press("F1");
      await input.fill(text, ATTEMPT);
      await this.page.locator(".quick-input-list .monaco-list-row.focused", { hasText: title }).waitFor(ATTEMPT);
    });
    await this.page.keyboard.press("Enter");
  }

  async command(title) {
    await this.pick(`>${title}`, title);
  }

  async open(name) {
    await this.pick(name, name);
    await this.editor.locator(`.monaco-editor.focused[data-uri$="/${name}"]`).waitFor();
  }

  async closeAll() {
    await this.page.keyboard.press("Escape");
    await this.command("File: Save All Files");
    await this.page.locator(".tab.dirty").first().waitFor({ state: "detached" });
    await this.command("View: Close All Editors");
    await this.page.locator(".editor-group-container .tab").first().waitFor({ state: "detached" });
  }

  async goTo(line, column) {
    await this.pick(`:${line}:${column}`, `Go to line ${line}`);
    await this.cursorAt(line, column);
  }

  async cursorAt(line, column) {
    await this.page.locator(".statusbar-item", { hasText: new RegExp(`Ln ${line}, Col ${column}\\b`) }).waitFor();
  }

  /** Shows the hover at the cursor, which must come to hold `text`. */
  async hover(text) {
    const hover = this.page.locator(".monaco-hover:visible", { hasText: text });
    await eventually(async () => {
      await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("Control+k");
      await this.page.keyboard.press("Control+i");
      await hover.waitFor(ATTEMPT);
    });
    return hover.innerText();
  }

  async quickFix(title) {
    const row = this.page.locator(".action-widget .monaco-list-row", { hasText: title }).first();
    await eventually(async () => {
      await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("Control+Period");
      await row.waitFor(ATTEMPT);
      for (let presses = 0; !(await row.getAttribute("class", ATTEMPT)).includes("focused"); presses++) {
        assert(presses < 20, `the fix "${title}" cannot be chosen`);
        await this.page.keyboard.press("ArrowDown");
      }
    });
    await this.page.keyboard.press("Enter");
  }

  /** Waits until the lines in the editor match `pattern`. */
  async shows(pattern) {
    await eventually(async () => {
      // The editor reuses the elements of lines, so their order says nothing.
      const text = await this.editor.locator(".view-lines > .view-line").evaluateAll((lines) =>
        lines
          .sort((a, b) => a.offsetTop - b.offsetTop)
          .map((line) => line.textContent)
          .join("\n"),
      );
      assert.match(text.replaceAll("\u00a0", " "), pattern);
    });
  }

  async verdict(text) {
    await eventually(async () => assert.equal((await this.status.innerText()).trim(), text));
  }

  async showPanel(view) {
    await this.status.click();
    await this.view(view);
  }

  /** The rows of the Problems pane that are diagnostics. */
  async problems() {
    await this.command("View: Focus Problems");
    return this.page.locator(".markers-panel .monaco-list-row:has(.marker-icon)");
  }

  async clipboardHas(pattern) {
    await eventually(async () => assert.match(await this.page.evaluate("navigator.clipboard.readText()"), pattern));
  }

  /** Takes the name that a dialog suggests, which must be `name`, and returns what is saved. */
  async saveAs(name) {
    const input = this.page.locator(".quick-input-widget input");
    await eventually(async () => assert.equal(path.basename(await input.inputValue()), name));
    return eventually(async () => {
      if (await input.isVisible()) await input.press("Enter", ATTEMPT);
      const text = fs.readFileSync(path.join(this.folder, name), "utf8");
      assert(text);
      return text;
    });
  }

  async view(name) {
    await eventually(async () => {
      await this.panel.getByRole("tab", { name }).click(ATTEMPT);
      await this.panel.getByRole("tabpanel", { name }).waitFor(ATTEMPT);
    });
  }

  /** Replaces the workspace's settings, and waits for `effect`: the file may not be watched yet. */
  async configure(settings, effect) {
    await eventually(async () => {
      fs.writeFileSync(path.join(this.folder, ".vscode/settings.json"), JSON.stringify(settings));
      await effect.waitFor(ATTEMPT);
    });
  }
}
