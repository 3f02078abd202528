// What the extension and the panel's page say to each other.

import type { Change, Position, Range, Requests } from "./protocol";

export interface Focused {
  uri: string;
  /** Answers from an earlier revision are out of date. */
  revision: number;
  cursor: Position;
  /** The line of a half-typed rule, which the views leave out. */
  unfinishedLine?: number;
}

export interface ConflictWanted {
  position: Position;
  code?: string;
}

export type ToPage =
  /** `candidate` names a document in view that is not taken for a grammar, but may be one. */
  | { type: "focus"; focus?: Focused; candidate?: string }
  | { type: "conflict"; wanted: ConflictWanted }
  | { type: "reply"; id: number; result?: unknown; error?: string };

export type FromPage =
  | { type: "ready" }
  | { type: "request"; id: number; method: keyof Requests; params: Requests[keyof Requests]["params"] }
  | { type: "cancel"; id: number }
  | ({ type: "fix" } & Change)
  | { type: "copy"; text: string }
  | { type: "save"; name: string; text: string }
  | { type: "treatAsGrammar" }
  | { type: "reveal"; range: Range };
