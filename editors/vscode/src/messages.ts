// What the extension and the panel's page say to each other.

import type { Fix, Position, Range, Requests } from "./protocol";

export interface Focused {
  uri: string;
  /** Answers from an earlier revision are out of date. */
  revision: number;
  cursor: Position;
}

export interface ConflictWanted {
  position: Position;
  code?: string;
}

export type ToPage =
  | { type: "focus"; focus?: Focused }
  | { type: "conflict"; wanted: ConflictWanted }
  | { type: "reply"; id: number; result?: unknown; error?: string };

export type FromPage =
  | { type: "ready" }
  | { type: "request"; id: number; method: keyof Requests; params: Requests[keyof Requests]["params"] }
  | { type: "cancel"; id: number }
  | { type: "fix"; version: number; edits: Fix["edits"] }
  | { type: "reveal"; range: Range };
