// The LL(1) and LR tables.

import { useLayoutEffect, useState } from "preact/hooks";

import type { CellAddress, Parser, TableOutline, TableRow } from "../protocol";
import { Answered, Choice, Link, PARSERS, Stepper } from "./controls";
import { SheetExport } from "./export";
import { describe, Grid } from "./grid";
import { request, useRequest } from "./host";
import { MakeLl1 } from "./make-ll1";
import { Productions } from "./productions";
import { number } from "./text";

export function TableView({ parser, onParser }: { parser: Parser; onParser: (parser: Parser) => void }) {
  return (
    <>
      <div class="toolbar">
        <Choice kind="radio" label="Parser" options={PARSERS} value={parser} onChange={onParser} />
        <SheetExport key={parser} sheet={{ view: "table", parser }} noun="table" region=".grid" />
      </div>
      <Table key={parser} parser={parser} />
    </>
  );
}

function Table({ parser }: { parser: Parser }) {
  const answer = useRequest("grammar/tableOutline", { parser });
  const [chosen, select] = useState<CellAddress>();
  return (
    <Answered answer={answer}>
      {(outline) => {
        const wanted = chosen ?? outline.conflicts[0] ?? { row: 0, column: 0 };
        // An edit can take the selected cell away.
        const selected = {
          row: Math.min(wanted.row, outline.rowCount - 1),
          column: Math.min(wanted.column, outline.columns.length - 1),
        };
        return <Cells parser={parser} outline={outline} selected={selected} select={select} />;
      }}
    </Answered>
  );
}

export interface TableProps {
  parser: Parser;
  outline: TableOutline;
  selected: CellAddress;
  select: (cell: CellAddress) => void;
}

function Cells(props: TableProps) {
  const { parser, outline, selected } = props;
  const window = { rows: { start: selected.row, count: 1 }, columns: { start: selected.column, count: 1 } };
  const row = useRequest("grammar/tableCells", { parser, ...window }).value?.[0];
  const reductions = row?.cells[0]?.entries.flatMap((entry) => (entry.action === "reduce" ? [entry.production] : []));
  return (
    <>
      <Finder {...props} />
      <div class="beside">
        <Grid {...props} />
        {parser !== "ll1" && <Productions parser={parser} marked={reductions ?? []} />}
      </div>
      <CellDetail {...props} row={row} />
      {parser === "ll1" && outline.conflicts.length > 0 && <MakeLl1 />}
    </>
  );
}

function Finder({ parser, outline: { rowCount, columns, conflicts }, selected, select }: TableProps) {
  const [text, setText] = useState("");
  useLayoutEffect(() => {
    if (!text) return undefined;
    return request("grammar/tableFind", { parser, text, from: selected }, (found) => select(found ?? selected));
  }, [text]);
  const hint = parser === "ll1" ? "Go to a rule or terminal" : "Go to a state or symbol";
  return (
    <div class="toolbar">
      <span class="muted">
        {number(rowCount)} × {number(columns.length)}
        {conflicts.length === 0 && ", no conflicts"}
      </span>
      <input
        type="search"
        placeholder={hint}
        aria-label={hint}
        onInput={(event) => setText(event.currentTarget.value.trim())}
      />
      {conflicts.length > 0 && (
        <Stepper
          noun="conflict row"
          index={conflicts.findIndex(({ row }) => row === selected.row)}
          count={conflicts.length}
          onChange={(index) => select(conflicts[index] ?? selected)}
        />
      )}
    </div>
  );
}

/** The selected cell in words. */
function CellDetail({ parser, outline, selected, row }: TableProps & { row: TableRow | undefined }) {
  const cell = row?.cells[0];
  return (
    <div class="detail" aria-live="polite">
      <div>
        {parser === "ll1" ? "Rule " : "State "}
        <span class="chip code">{row?.name}</span>
        on <span class="chip code">{outline.columns[selected.column]?.name}</span>
        {cell && cell.entries.length > 1 && !cell.allowed && <b class="conflict">conflict</b>}
        {row && !cell && <span class="muted">no entry</span>}
      </div>
      {cell?.entries.map((entry) => (
        <div>
          {describe(entry)} <Link range={entry.range}>{entry.rule}</Link>
        </div>
      ))}
    </div>
  );
}
