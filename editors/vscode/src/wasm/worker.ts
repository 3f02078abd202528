// The inside of a worker.

import { initSync, Session } from "grammar-wasm";

import type { Step } from "./steps";

let session: Session | undefined;

/** Returns the report, as JSON. */
export function take(step: Step): string {
  try {
    if (step.type === "start") {
      initSync({ module: step.module });
      session = new Session(step.allowsFaults);
    }
    if (!session) throw new Error("the module did not start");
    if (step.type === "receive") return session.receive(step.message, step.origin);
    return step.type === "work" ? session.work(step.job, step.panic) : session.wake();
  } catch (error) {
    return JSON.stringify({ panic: error instanceof Error ? error.message : String(error) });
  }
}
