// Lays out an automaton from top to bottom, which suits its wide states and a narrow panel.

import { Graph, layout } from "@dagrejs/dagre";

import type { Transition } from "../protocol";
import { widthOf } from "./text";

/** How many neighbours of a hub share a row. */
const ROW = 2;
/** How far a transition from a state to itself rises above that state. */
const LOOP = 20;

interface Point {
  x: number;
  y: number;
}

/** Its point is its centre. */
export interface Box extends Point {
  width: number;
  height: number;
}

/** `hub` is the state that all transitions touch, in a view of a part. */
export function arrange(
  sizes: { id: number; width: number; height: number }[],
  transitions: Transition[],
  hub: number | undefined,
) {
  // Dagre writes the positions into the objects that it is given.
  const graph = new Graph({ multigraph: true });
  const whole = {
    nodesep: 16,
    edgesep: 8,
    ranksep: hub === undefined ? 44 : 28,
    marginx: 12,
    marginy: 12,
    width: 0,
    height: 0,
  };
  graph.setGraph(whole);
  const boxes = new Map<number, Box>(sizes.map(({ id, ...size }) => [id, { ...size, x: 0, y: 0 }]));
  for (const [id, box] of boxes) graph.setNode(`${id}`, box);

  const links = transitions.filter(({ from, to }) => from !== to);
  const edges = links.map(({ from, to, symbol }, index) => {
    // States are numbered breadth first, so ranking them by number keeps the graph shallow.
    const upward = hub === undefined && to < from;
    const earlier = links.slice(0, index).filter((other) => (other.to === hub) === (to === hub));
    const minlen = hub === undefined ? 1 : 1 + Math.floor(earlier.length / ROW);
    const line = { width: widthOf(symbol), height: 12, labelpos: "c", minlen, x: 0, y: 0, points: [] as Point[] };
    graph.setEdge(`${upward ? to : from}`, `${upward ? from : to}`, line, `${index}`);
    return { from, to, symbol, upward, line };
  });
  layout(graph);

  // Dagre's own loops miss their states.
  const loops = transitions.flatMap((transition) => {
    const box = transition.from === transition.to && boxes.get(transition.from);
    if (!box) return [];
    const [x, y] = [box.x - box.width / 2, box.y - box.height / 2];
    const path = `M${x + LOOP} ${y}c0 ${-LOOP} ${-0.75 * LOOP} ${-LOOP} ${-0.75 * LOOP} 0`;
    return [{ ...transition, path, x: x + LOOP + 3 + widthOf(transition.symbol) / 2, y: y - LOOP / 2 }];
  });
  const lines = edges.map(({ upward, line: { x, y, points }, ...transition }) => {
    return { ...transition, x, y, path: curve(upward ? points.reverse() : points) };
  });
  return { boxes, edges: [...lines, ...loops], width: whole.width, height: whole.height };
}

/** A smooth path from the first point to the last, which bends at the others. */
function curve(points: Point[]): string {
  const segments = points.map(({ x, y }, index) => {
    const next = points[index + 1];
    if (index === 0) return `M${x} ${y}`;
    return next ? `Q${x} ${y} ${(x + next.x) / 2} ${(y + next.y) / 2}` : `L${x} ${y}`;
  });
  return segments.join("");
}
