import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { test } from "node:test";

/** Returns a function that declares a test, which starts with `file` open and leaves a screenshot if it fails. */
export function scenariosIn(getWorkbench) {
  return (name, file, steps) =>
    test(name, async (context) => {
      const workbench = getWorkbench();
      try {
        if (file) await workbench.open(file);
        await steps();
      } catch (error) {
        const screenshot = path.join(fs.mkdtempSync(path.join(os.tmpdir(), "grammar-lsp-failure-")), "window.png");
        await workbench.page.screenshot({ path: screenshot });
        context.diagnostic(`screenshot: ${screenshot}`);
        throw error;
      } finally {
        await workbench.closeAll();
      }
    });
}
