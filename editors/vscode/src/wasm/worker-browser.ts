import type { Step } from "./steps";
import { take } from "./worker";

self.onmessage = ({ data }: MessageEvent<Step>) => self.postMessage(take(data));
