// The server's custom requests, which docs/vscode.md describes. Each also takes `textDocument`.

export interface Requests {
  "grammar/verdicts": { params: { parsers?: Parser[] }; result: Verdicts };
  "grammar/sets": { params: { filter: string; rules: Window; longest?: number }; result: Sets };
  "grammar/tableOutline": { params: { parser: Parser }; result: TableOutline };
  "grammar/tableCells": { params: { parser: Parser; rows: Window; columns: Window }; result: TableRow[] };
  "grammar/tableFind": { params: { parser: Parser; text: string; from: CellAddress }; result: CellAddress | null };
  "grammar/automaton": { params: { parser: Parser; state?: number }; result: Automaton };
  "grammar/railroad": { params: { position: Position }; result: Railroad };
  "grammar/conflict": { params: ConflictParams; result: Conflict };
  "grammar/conflicts": { params: { conflicts: Window }; result: { count: number; conflicts: ConflictEntry[] } };
  "grammar/fixes": { params: { index: number }; result: { version: number; fixes: Fix[] } };
  "grammar/try": { params: { input: string; parser?: Parser; rule?: string; rewrite?: boolean }; result: Trial };
  "grammar/samples": { params: { position?: Position }; result: { rule: string; sentences: string[] } | null };
  "grammar/productions": {
    params: { parser: Parser; productions: Window };
    result: { count: number; productions: { index: number; text: string; range: Range }[] };
  };
  "grammar/export": { params: Sheet & { format: SheetFormat }; result: { text: string } };
  "grammar/generate": { params: { language: "python" | "rust" }; result: { code: string; notes: string[] } };
  "grammar/makeLl1": { params: Record<string, never>; result: Change & { holds: boolean } };
}

/** The client's notifications. Each also takes `textDocument`. */
export interface Notifications {
  "grammar/baseline": { text: string | null };
  "grammar/finished": Record<string, never>;
}

/** The server's notification `grammar/status`. */
export interface Status {
  uri: string;
  version: number;
  unfinished: boolean;
  typingLine: number | null;
}

export type SheetFormat = "markdown" | "csv" | "latex";

export type Sheet =
  | { view: "sets" | "conflicts" }
  | { view: "table" | "items"; parser: Parser }
  | ({ view: "trace" } & Requests["grammar/try"]["params"]);

/** Edits, and the version of the document that they are for. */
export interface Change {
  version: number;
  edits: Fix["edits"];
}

export type Parser = "ll1" | "lr0" | "slr" | "lalr" | "ielr" | "lr1";

export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

export interface Window {
  start: number;
  count: number;
}

export interface Verdicts {
  summary: string;
  incomplete: boolean;
  /** Only for the chosen parsers. */
  newConflicts?: number;
  verdicts: { parser: Parser; name: string; holds: boolean | null; detail: string }[];
}

export interface TerminalList {
  names: string[];
  more: number;
}

export interface Sets {
  count: number;
  rules: RuleSets[];
}

export interface RuleSets {
  index: number;
  name: string;
  range: Range;
  nullable: boolean;
  first: TerminalList;
  follow: TerminalList;
}

export interface CellAddress {
  row: number;
  column: number;
}

export interface TableOutline {
  rowCount: number;
  rowNameWidth: number;
  columns: { name: string; terminal: boolean; width: number }[];
  conflicts: CellAddress[];
}

export interface TableRow {
  index: number;
  name: string;
  cells: Cell[];
}

export interface Cell {
  column: number;
  entries: Entry[];
  /** It has several entries, and markers allow that. */
  allowed?: boolean;
}

export type Entry = { text: string; rule: string; range: Range } & (
  | { action: "predict" | "reduce"; production: number }
  | { action: "shift" | "goto"; state: number }
  | { action: "accept" }
);

export interface Automaton {
  stateCount: number;
  center: number;
  conflicts: number[];
  states: State[];
  transitions: Transition[];
}

export interface Transition {
  from: number;
  to: number;
  symbol: string;
}

export interface State {
  id: number;
  conflict: boolean;
  items: Item[];
  moreItems: number;
  moreTransitions: number;
}

export interface Item {
  text: string;
  kernel: boolean;
  conflict: boolean;
  lookaheads: TerminalList | null;
  range: Range;
}

export interface Railroad {
  name: string;
  range: Range;
  svg: string;
  links: { range: Range }[];
}

export interface ConflictParams {
  index?: number;
  position?: Position;
  code?: string;
}

export interface Conflict {
  index: number;
  count: number;
  code: string;
  headline: string;
  range: Range;
  new: boolean;
  notes: string[];
  related: { range: Range; message: string }[];
  parser: Parser;
  state: number | null;
  verdict: string | null;
  readings: { label: string; form: string; tree: Tree }[];
}

/** A tree's nodes in preorder. */
export type Tree = { label: string; depth: number; terminal: boolean }[];

export interface Trial {
  /** The LL(1) form that the steps are of. `parses` are still of the grammar as written. */
  rewritten?: { rules: string[]; tree: Tree | null };
  outcome: "accepted" | "rejected" | "undecided";
  ambiguous: boolean;
  tokens: { text: string }[];
  errors: { message: string; token: number }[];
  parses: { tree: Tree; leftmost: string[]; rightmost: string[] }[];
  steps: { stack: string; input: string; action: string; conflict: boolean }[];
  notes: string[];
  declarations?: string[];
  declaring?: Change;
}

export interface ConflictEntry {
  new: boolean;
  index: number;
  code: string;
  headline: string;
  range: Range;
}

export interface Fix {
  title: string;
  preferred: boolean;
  edits: { range: Range; text: string }[];
}
