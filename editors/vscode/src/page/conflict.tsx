// One conflict at a time, with its trees side by side, above the list of all.

import type { ConflictParams, Parser } from "../protocol";
import { ConflictList } from "./conflict-list";
import { Answered, Message, PARSERS, Stepper } from "./controls";
import { reveal, useRequest } from "./host";
import { MakeLl1 } from "./make-ll1";
import { TreeFigure } from "./tree";

interface Props {
  wanted: ConflictParams;
  onChange: (wanted: ConflictParams) => void;
  onState: (parser: Parser, state: number) => void;
}

export function ConflictView({ wanted, onChange, onState }: Props) {
  return (
    <Answered answer={useRequest("grammar/conflict", wanted)}>
      {({ index, count, code, headline, range, parser, state, verdict, readings, related, notes, new: isNew }) => (
        <div class="scroll stack">
          <div class="toolbar">
            <h2>
              {isNew && <span class="new">New</span>}
              {PARSERS[parser]} {code}
            </h2>
            <button class="link" onClick={() => reveal(range)}>
              Line {range.start.line + 1}
            </button>
            {state !== null && (
              <button class="link" onClick={() => onState(parser, state)}>
                State {state}
              </button>
            )}
            {count > 1 && (
              <Stepper noun="conflict" index={index} count={count} onChange={(index) => onChange({ index })} />
            )}
          </div>
          <p>
            <Message text={headline} />
          </p>
          <p class="warning sentence">
            <Message text={verdict ?? "no example was found"} />
          </p>
          <div class="trees">
            {readings.map(({ label, form, tree }) => (
              <TreeFigure caption={<Message text={label} />} tree={tree}>
                {form}
              </TreeFigure>
            ))}
          </div>
          {notes
            .filter((note) => note !== verdict)
            .map((note) =>
              note.includes("\n") ? (
                <details>
                  <summary>The example as text</summary>
                  <pre class="code">{note}</pre>
                </details>
              ) : (
                <p class="sentence">
                  <Message text={note} />
                </p>
              ),
            )}
          {related.map((place) => (
            <p>
              <button class="link" onClick={() => reveal(place.range)}>
                Line {place.range.start.line + 1}
              </button>
              : <Message text={place.message} />
            </p>
          ))}
          {parser === "ll1" && <MakeLl1 />}
          <ConflictList current={index} onChoose={(index) => onChange({ index })} />
        </div>
      )}
    </Answered>
  );
}
