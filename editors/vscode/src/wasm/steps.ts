// What a worker is asked to do, and what it reports after each step.

/** A message of JSON-RPC. */
export interface Message {
  jsonrpc: string;
  id?: number | string | null;
  method?: string;
  params?: unknown;
  result?: unknown;
  error?: { code: number; message: string };
}

/** The lanes of the server, the most urgent first. */
export const LANES = ["quick", "conflicts", "slow", "examples"] as const;

export interface Job {
  id: number;
  lane: (typeof LANES)[number];
  /** The number of the client's message that led to it. It is the same in every worker. */
  origin: number;
}

export type Step =
  | { type: "start"; module: WebAssembly.Module; allowsFaults: boolean }
  | { type: "receive"; message: string; origin: number }
  | { type: "work"; job: number; panic?: string }
  | { type: "wake" };

export type Report = { messages: Message[]; jobs: Job[]; wakeIn: number | null } | { panic: string };

/** A worker of a browser or of Node. Its reports come as JSON. */
export interface Thread {
  postMessage(step: Step): void;
  terminate(): unknown;
}

export type StartThread = (onReport: (report: string) => void, onError: (reason: string) => void) => Thread;
