// The LR automaton as a graph: all of a small one, or the states around one state of a large one.

import { useMemo } from "preact/hooks";

import type { Automaton, Item, Parser, State, Transition } from "../protocol";
import { Canvas } from "./canvas";
import { Answered, Choice, PARSERS, pressable, Stepper } from "./controls";
import { SheetExport } from "./export";
import { arrange, type Box } from "./graph";
import { reveal, useRequest } from "./host";
import { classes, number, widthOf } from "./text";

const LINE = 17;
const HEADER = 22;
const PADDING = 8;
const MOST_ARROWS = 24;
const MOVES_PER_LINE = 3;

const LR_PARSERS = Object.fromEntries(Object.entries(PARSERS).filter(([parser]) => parser !== "ll1"));

type Noted = State & { notes: string[] };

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
        <SheetExport key={parser} sheet={{ view: "items", parser }} noun="item sets" />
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
  const { center } = automaton;
  const hub = automaton.states.length < automaton.stateCount ? center : undefined;
  const arrows = untangled(automaton.transitions);
  const written = automaton.transitions.filter((transition) => !arrows.includes(transition));
  const states = automaton.states.map((state) => ({ ...state, notes: notesOf(state, written) }));
  const sizes = states.map((state) => ({ id: state.id, ...sizeOf(state) }));
  const { boxes, edges, width, height } = useMemo(
    () => arrange(sizes, arrows, hub),
    [JSON.stringify([sizes, arrows, hub])],
  );
  return (
    <Canvas
      label="LR automaton"
      file="automaton"
      width={width}
      height={height}
      center={boxes.get(center)}
      subject={center}
    >
      <marker id="arrow" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="7" markerHeight="7" orient="auto">
        <path d="M0 0L8 4L0 8z" />
      </marker>
      {edges.map(({ from, to, symbol, path, x, y }) => (
        <g class={classes({ edge: true, near: from === center || to === center })}>
          <path d={path} marker-end="url(#arrow)" />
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

function StateBox(props: { state: Noted; box: Box; current: boolean; onState: (state: number) => void }) {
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
      {state.notes.map((note, line) => (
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

/** Too many arrows hide each other. Then only the first into each state is drawn, and the rest are written out. */
function untangled(transitions: Transition[]): Transition[] {
  if (transitions.length <= MOST_ARROWS) return transitions;
  return transitions.filter((transition) => transitions.find(({ to }) => to === transition.to) === transition);
}

function notesOf({ id, moreItems, moreTransitions }: State, written: Transition[]): string[] {
  const counts = Object.entries({ item: moreItems, transition: moreTransitions }).filter(([, count]) => count > 0);
  const omitted = counts.map(([noun, count]) => `${number(count)} ${noun}${count > 1 ? "s" : ""}`);
  const notes = omitted.length > 0 ? [`+ ${omitted.join(", ")}`] : [];
  const moves = written.filter(({ from }) => from === id).map(({ symbol, to }) => `${symbol} to ${to}`);
  while (moves.length > 0) notes.push(`on ${moves.splice(0, MOVES_PER_LINE).join(", ")}`);
  return notes;
}

function sizeOf(state: Noted) {
  const lines = [...state.items.map((item) => item.text + lookaheadsOf(item)), ...state.notes];
  return {
    width: Math.max(...[titleOf(state), ...lines].map(widthOf)) + 2 * PADDING,
    height: HEADER + lines.length * LINE + PADDING,
  };
}
