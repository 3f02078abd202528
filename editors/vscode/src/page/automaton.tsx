// The LR automaton as a graph: all of a small one, or the states around one state of a large one.

import { Graph, layout } from "@dagrejs/dagre";
import { useMemo } from "preact/hooks";

import type { Automaton, Item, Parser, State } from "../protocol";
import { Canvas } from "./canvas";
import { Answered, Choice, PARSERS, pressable, Stepper } from "./controls";
import { reveal, useRequest } from "./host";
import { classes, number, widthOf } from "./text";

const LINE = 17;
const HEADER = 22;
const PADDING = 8;

const LR_PARSERS = Object.fromEntries(Object.entries(PARSERS).filter(([parser]) => parser !== "ll1"));

interface Point {
  x: number;
  y: number;
}

/** Dagre fills in the centre. */
interface Box extends Point {
  width: number;
  height: number;
}

interface Props {
  parser: Parser;
  /** Without it, the view is about the first conflict. */
  state: number | undefined;
  onChange: (parser: Parser, state?: number) => void;
}

export function AutomatonView(props: Props) {
  const { parser, onChange } = props;
  return (
    <>
      <div class="toolbar">
        <Choice kind="radio" label="Parser" options={LR_PARSERS} value={parser} onChange={onChange} />
      </div>
      <Explorer key={parser} {...props} />
    </>
  );
}

function Explorer({ parser, state, onChange }: Props) {
  const setState = (next: number | undefined) => onChange(parser, next);
  const answer = useRequest("grammar/automaton", { parser, state });
  return (
    <Answered answer={answer}>
      {(automaton) => {
        const { states, stateCount, conflicts, center } = automaton;
        return (
          <>
            <div class="toolbar">
              <span class="muted">
                {states.length < stateCount && `Around state ${center}: ${states.length} of `}
                {number(stateCount)} states
              </span>
              <input
                type="search"
                inputMode="numeric"
                placeholder="Go to a state"
                aria-label="Go to a state"
                onInput={({ currentTarget: { value } }) =>
                  setState(/^\d{1,9}$/.test(value) ? Number(value) : undefined)
                }
              />
              {conflicts.length > 0 && (
                <Stepper
                  noun="conflict state"
                  index={conflicts.indexOf(center)}
                  count={conflicts.length}
                  onChange={(index) => setState(conflicts[index])}
                />
              )}
            </div>
            <Drawing automaton={automaton} onState={setState} />
          </>
        );
      }}
    </Answered>
  );
}

function Drawing({ automaton, onState }: { automaton: Automaton; onState: (state: number) => void }) {
  const { states, transitions, center } = automaton;
  const sizes = states.map((state) => ({ id: state.id, ...sizeOf(state) }));
  const { boxes, edges, width, height } = useMemo(
    () => arrange(sizes, transitions),
    [JSON.stringify([sizes, transitions])],
  );
  return (
    <Canvas label="LR automaton" width={width} height={height} center={boxes.get(center)} subject={center}>
      <marker id="arrow" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="7" markerHeight="7" orient="auto">
        <path d="M0 0L8 4L0 8z" />
      </marker>
      {edges.map(({ from, to, symbol, points, x, y }) => (
        <g class={classes({ edge: true, near: from === center || to === center })}>
          <path d={curve(points)} marker-end="url(#arrow)" />
          <text x={x} y={y}>
            {symbol}
          </text>
        </g>
      ))}
      {states.map((state) => {
        const box = boxes.get(state.id);
        return (
          box && <StateBox key={state.id} state={state} box={box} current={state.id === center} onState={onState} />
        );
      })}
    </Canvas>
  );
}

function StateBox(props: { state: State; box: Box; current: boolean; onState: (state: number) => void }) {
  const { state, box, current, onState } = props;
  const baseline = (line: number) => HEADER + (line + 1) * LINE - 2;
  return (
    <g
      class={classes({ state: true, current, conflict: state.conflict })}
      transform={`translate(${box.x - box.width / 2} ${box.y - box.height / 2})`}
    >
      <rect class="frame" width={box.width} height={box.height} rx={5} />
      <g class="title" aria-label={`State ${state.id}`} {...pressable(() => onState(state.id))}>
        <rect width={box.width} height={HEADER} rx={5} />
        <text x={PADDING} y={15}>
          {titleOf(state)}
        </text>
      </g>
      {state.items.map((item, line) => (
        <text
          class={classes({ item: true, closure: !item.kernel, conflict: item.conflict })}
          x={PADDING}
          y={baseline(line)}
          {...pressable(() => reveal(item.range))}
          tabindex={current ? 0 : -1}
        >
          {item.text}
          <tspan class="lookaheads">{lookaheadsOf(item)}</tspan>
        </text>
      ))}
      {notesOf(state).map((note, line) => (
        <text class="note" x={PADDING} y={baseline(state.items.length + line)}>
          {note}
        </text>
      ))}
    </g>
  );
}

function titleOf({ id, conflict }: State): string {
  return conflict ? `${id} conflict` : `${id}`;
}

function lookaheadsOf({ lookaheads }: Item): string {
  if (!lookaheads) return "";
  return `  [${lookaheads.names.join(" ")}${lookaheads.more > 0 ? ` and ${number(lookaheads.more)} more` : ""}]`;
}

function notesOf({ moreItems, moreTransitions }: State): string[] {
  const counts = Object.entries({ item: moreItems, transition: moreTransitions }).filter(([, count]) => count > 0);
  const words = counts.map(([noun, count]) => `${number(count)} ${noun}${count > 1 ? "s" : ""}`);
  return words.length > 0 ? [`+ ${words.join(", ")}`] : [];
}

function sizeOf(state: State) {
  const lines = [...state.items.map((item) => item.text + lookaheadsOf(item)), ...notesOf(state)];
  return {
    width: Math.max(...[titleOf(state), ...lines].map(widthOf)) + 2 * PADDING,
    height: HEADER + lines.length * LINE + PADDING,
  };
}

function arrange(sizes: { id: number; width: number; height: number }[], transitions: Automaton["transitions"]) {
  const graph = new Graph();
  const whole = { rankdir: "LR", nodesep: 18, edgesep: 12, ranksep: 36, marginx: 12, marginy: 12, width: 0, height: 0 };
  const boxes = new Map<number, Box>(sizes.map(({ id, ...size }) => [id, { ...size, x: 0, y: 0 }]));
  const edges = transitions.map((transition) => {
    const label = { width: widthOf(transition.symbol), height: 12, labelpos: "c", x: 0, y: 0 };
    return { ...transition, ...label, points: [] as Point[] };
  });
  graph.setGraph(whole);
  for (const [id, box] of boxes) graph.setNode(`${id}`, box);
  for (const edge of edges) graph.setEdge(`${edge.from}`, `${edge.to}`, edge);
  layout(graph);
  return { boxes, edges, width: whole.width, height: whole.height };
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
