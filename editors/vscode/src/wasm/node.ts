import { Worker } from "node:worker_threads";

import type { StartThread } from "./steps";

/** As much as a native worker has. */
const STACK_MB = 8;

export function nodeThreads(script: string): StartThread {
  return (onReport, onError) =>
    new Worker(script, { resourceLimits: { stackSizeMb: STACK_MB } })
      .on("message", onReport)
      .on("error", (error) => onError(error.message));
}
