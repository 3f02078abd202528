import { parentPort } from "node:worker_threads";

import type { Step } from "./steps";
import { take } from "./worker";

parentPort?.on("message", (step: Step) => parentPort?.postMessage(take(step)));
