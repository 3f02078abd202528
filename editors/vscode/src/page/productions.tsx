// The numbered productions that an LR table's `r2` refers to.

import { useLayoutEffect, useRef } from "preact/hooks";

import type { Parser } from "../protocol";
import { Link } from "./controls";
import { useRequest } from "./host";
import { number } from "./text";

/** Of a large grammar, so many are listed: those around the selected cell's. */
const PAGE = 200;

export function Productions({ parser, marked }: { parser: Parser; marked: number[] }) {
  const list = useRef<HTMLOListElement>(null);
  const start = useRef(0);
  if (marked[0] !== undefined) start.current = marked[0] - (marked[0] % PAGE);
  const { value } = useRequest("grammar/productions", { parser, productions: { start: start.current, count: PAGE } });
  useLayoutEffect(() => {
    const [box, item] = [list.current, list.current?.querySelector<HTMLElement>('[aria-current="true"]')];
    if (!box || !item) return;
    const isHidden =
      item.offsetTop < box.scrollTop || item.offsetTop + item.offsetHeight > box.scrollTop + box.clientHeight;
    if (isHidden) box.scrollTop = item.offsetTop - box.clientHeight / 2;
  }, [marked[0], value]);
  const rest = value ? value.count - value.productions.length : 0;
  return (
    <ol ref={list} class="productions code" aria-label="Productions">
      {value?.productions.map(({ index, text, range }) => (
        <li key={index} aria-current={marked.includes(index)}>
          <span class="muted">{index}</span> <Link range={range}>{text}</Link>
        </li>
      ))}
      {rest > 0 && <li class="muted">and {number(rest)} more; select a reduction to see its own</li>}
    </ol>
  );
}
