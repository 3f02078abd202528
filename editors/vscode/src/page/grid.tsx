// A table of any size, of which only the cells in view are asked for and drawn.

import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";

import type { Cell, CellAddress, Entry, TableRow, Window } from "../protocol";
import { reveal, useRequest } from "./host";
import type { TableProps } from "./table";
import { classes, widthOf } from "./text";

const ROW_HEIGHT = 24;
const CELL_PADDING = 18;
/** Windows grow to multiples of this, so that a small scroll needs no request. */
const BLOCK = 8;

export function Grid({ parser, outline, selected, select }: TableProps) {
  const { columns, rowCount } = outline;
  const element = useRef<HTMLDivElement>(null);
  const [view, setView] = useState({ left: 0, top: 0, width: 0, height: 0 });

  // The left edge of each column, and the right edge of the last.
  const edges = useMemo(() => {
    const character = widthOf("0".repeat(100)) / 100;
    const pixels = (characters: number) => Math.ceil(characters * character) + CELL_PADDING;
    // The names stay in view, so they must leave room for the cells.
    let edge = Math.min(pixels(outline.rowNameWidth), Math.max(pixels(5), window.innerWidth / 4));
    return [edge, ...columns.map(({ width }) => (edge += pixels(width)))];
  }, [outline, window.innerWidth]);
  const edge = (column: number) => edges[column] ?? 0;
  const columnAt = (x: number) => edges.filter((left) => left <= x).length - 1;

  const rowWindow = blocks(view.top / ROW_HEIGHT, (view.top + view.height) / ROW_HEIGHT, rowCount);
  const columnWindow = blocks(columnAt(view.left), columnAt(view.left + view.width) + 1, columns.length);
  const rows = useRequest("grammar/tableCells", { parser, rows: rowWindow, columns: columnWindow }).value ?? [];
  const shown = Array.from({ length: columnWindow.count }, (_, index) => columnWindow.start + index);

  const measure = () => {
    if (!element.current) return;
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = element.current;
    setView({ left: scrollLeft, top: scrollTop, width: clientWidth, height: clientHeight });
  };
  useLayoutEffect(() => {
    const observer = new ResizeObserver(measure);
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, []);

  useLayoutEffect(() => {
    const grid = element.current;
    if (!grid) return;
    const top = selected.row * ROW_HEIGHT;
    grid.scrollTop = scrollFor(grid.scrollTop, grid.clientHeight - ROW_HEIGHT, top, ROW_HEIGHT);
    const [left, right] = [edge(selected.column), edge(selected.column + 1)];
    grid.scrollLeft = scrollFor(grid.scrollLeft, grid.clientWidth - edge(0), left - edge(0), right - left);
  }, [selected.row, selected.column]);

  const open = ({ row, column }: CellAddress) => {
    select({ row, column });
    reveal(
      cellOf(
        rows.find(({ index }) => index === row),
        column,
      )?.entries[0]?.range,
    );
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key === "Enter") open(selected);
    const step = stepFor(event.key, Math.floor(view.height / ROW_HEIGHT) - 1);
    if (!step) return;
    event.preventDefault();
    select({
      row: clamp(selected.row + step.row, 0, rowCount - 1),
      column: clamp(selected.column + step.column, 0, columns.length - 1),
    });
  };
  const place = (column: number) => ({
    "aria-colindex": column + 2,
    style: { left: `${edge(column)}px`, width: `${edge(column + 1) - edge(column)}px` },
  });
  const nameWidth = { width: `${edge(0)}px` };

  return (
    <div
      ref={element}
      class="grid code"
      role="grid"
      tabIndex={0}
      aria-label="Parse table"
      aria-rowcount={rowCount + 1}
      aria-colcount={columns.length + 1}
      aria-activedescendant="selected-cell"
      onScroll={measure}
      onKeyDown={onKeyDown}
    >
      <div style={{ width: `${edge(columns.length)}px`, height: `${(rowCount + 1) * ROW_HEIGHT}px` }}>
        <div role="row" class="headings" aria-rowindex={1}>
          <div role="columnheader" class="name" style={nameWidth} />
          {shown.map((column) => (
            <div
              key={column}
              role="columnheader"
              class={columns[column]?.terminal ? "terminal" : "nonterminal"}
              title={columns[column]?.name}
              {...place(column)}
            >
              {columns[column]?.name}
            </div>
          ))}
        </div>
        {rows.map((row) => (
          <div
            key={row.index}
            role="row"
            aria-rowindex={row.index + 2}
            style={{ top: `${(row.index + 1) * ROW_HEIGHT}px` }}
          >
            <div role="rowheader" class="name" style={nameWidth} title={row.name}>
              {row.name}
            </div>
            {shown.map((column) => {
              const cell = cellOf(row, column);
              const isSelected = row.index === selected.row && column === selected.column;
              return (
                <div
                  key={column}
                  role="gridcell"
                  id={isSelected ? "selected-cell" : undefined}
                  aria-selected={isSelected}
                  class={classes({
                    filled: cell,
                    conflict: cell && cell.entries.length > 1 && !cell.allowed,
                    goto: !columns[column]?.terminal,
                  })}
                  title={cell?.entries.map((entry) => `${describe(entry)} ${entry.rule}`).join("\n")}
                  onClick={() => open({ row: row.index, column })}
                  {...place(column)}
                >
                  {parser === "ll1"
                    ? cell?.entries.map(({ text }) => <span class="entry">{text}</span>)
                    : cell?.entries.map(({ text }) => text).join(" / ")}
                </div>
              );
            })}
          </div>
        ))}
      </div>
    </div>
  );
}

/** The words that lead up to an entry's rule. */
export function describe(entry: Entry): string {
  switch (entry.action) {
    case "predict":
      return "Expand";
    case "reduce":
      return "Reduce by";
    case "shift":
      return `Shift to state ${entry.state}:`;
    case "goto":
      return `Go to state ${entry.state}:`;
    case "accept":
      return "Accept:";
  }
}

function cellOf(row: TableRow | undefined, column: number): Cell | undefined {
  return row?.cells.find((cell) => cell.column === column);
}

function stepFor(key: string, page: number): CellAddress | undefined {
  const row = { ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page }[key] ?? 0;
  const column = { ArrowLeft: -1, ArrowRight: 1, Home: -Infinity, End: Infinity }[key] ?? 0;
  return row || column ? { row, column } : undefined;
}

/** Brings a cell into `room`: by the least move if it is near, and else to the middle. */
function scrollFor(scroll: number, room: number, start: number, size: number): number {
  const least = clamp(scroll, start + size - room, start);
  return Math.abs(least - scroll) <= size ? least : start - Math.max(0, room - size) / 2;
}

function blocks(from: number, to: number, total: number): Window {
  const start = clamp(Math.floor(from / BLOCK) * BLOCK, 0, total);
  return { start, count: clamp(Math.ceil(to / BLOCK) * BLOCK, start, total) - start };
}

function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}
