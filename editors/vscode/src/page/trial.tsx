// Try input: a sentence, its trees and derivations, and a table's run on it.

import { useContext } from "preact/hooks";

import type { Sheet, Trial } from "../protocol";
import { Answered, Choice, Message, PARSERS } from "./controls";
import { SheetExport } from "./export";
import { applyChange, FocusContext, useRequest, useSaved } from "./host";
import { classes } from "./text";
import { TreeFigure } from "./tree";

const METHODS = { general: "General", ...PARSERS, rewritten: "LL(1) form" };
/** How many tokens are shown on each side of an error. */
const CONTEXT = 6;

interface Attempt {
  input: string;
  /** The rule that the input is a sentence of, if it is not the start rule. */
  rule?: string;
}

export function TrialView() {
  const { uri, cursor } = useContext(FocusContext);
  const [attempt, setAttempt] = useSaved<Attempt>(`attempt ${uri}`, { input: "" });
  const [method, setMethod] = useSaved<keyof typeof METHODS>("method", "general");
  const rewrite = method === "rewritten";
  const question = { ...attempt, parser: method === "general" || rewrite ? undefined : method, rewrite };
  const answer = useRequest("grammar/try", question);
  const ofStart = useRequest("grammar/samples", {}).value;
  const atCursor = useRequest("grammar/samples", { position: cursor }).value;

  const offer = (samples: typeof ofStart, rule?: string) =>
    samples?.sentences[0] !== undefined && (
      <div class="samples">
        <span class="muted">Samples of {samples.rule} </span>
        {samples.sentences.map((input) => (
          <button class="chip code" onClick={() => setAttempt({ input, rule })}>
            {input || "ε"}
          </button>
        ))}
      </div>
    );
  return (
    <div class="scroll stack">
      <div class="toolbar">
        <Choice kind="radio" label="Parser" options={METHODS} value={method} onChange={setMethod} />
        {attempt.rule !== undefined && (
          <button class="chip" title="Use the start rule again" onClick={() => setAttempt({ input: attempt.input })}>
            as {attempt.rule} ✕
          </button>
        )}
      </div>
      <textarea
        class="code"
        rows={2}
        spellcheck={false}
        aria-label="Input"
        placeholder="A sentence, as text or as tokens with spaces between them"
        value={attempt.input}
        onInput={(event) => setAttempt({ ...attempt, input: event.currentTarget.value })}
      />
      {offer(ofStart)}
      {ofStart && atCursor?.rule !== ofStart.rule && offer(atCursor, atCursor?.rule)}
      <Answered answer={answer}>
        {/* Before anything is typed, a rejection would only scold. */}
        {(trial) =>
          (trial.outcome !== "rejected" || trial.tokens.length > 0) && (
            <Result trial={trial} sheet={{ view: "trace", ...question }} />
          )
        }
      </Answered>
    </div>
  );
}

function Result({ trial, sheet }: { trial: Trial; sheet: Sheet }) {
  const { outcome, ambiguous, tokens, errors, parses, steps, notes, declarations, declaring, rewritten } = trial;
  const lexemes = tokens.map(({ text }) => text);
  const headline = { accepted: "✓ Accepted", rejected: "✕ Rejected", undecided: "Not decided" }[outcome];
  const ordinal = (index: number) =>
    parses.length > 1 ? `${["First", "Second"][index] ?? "Another"} tree` : undefined;
  return (
    <>
      <div class="toolbar">
        <p class={`outcome ${outcome}`} role="status">
          {headline}
          {ambiguous && ", in more than one way: the grammar is ambiguous"}
        </p>
        {steps.length + parses.length > 0 && (
          <SheetExport sheet={sheet} noun={steps.length > 0 ? "steps" : "derivations"} />
        )}
      </div>
      {errors.map(({ message, token }) => (
        <div>
          <p class="code">
            {token > CONTEXT && "… "}
            {lexemes.slice(Math.max(0, token - CONTEXT), token).join(" ")} <mark>{lexemes[token] ?? "$"}</mark>{" "}
            {lexemes.slice(token + 1, token + 1 + CONTEXT).join(" ")}
            {lexemes.length > token + 1 + CONTEXT && " …"}
          </p>
          <p>
            <Message text={message} />
          </p>
        </div>
      ))}
      {notes.map((note) => (
        <p class="muted sentence">
          <Message text={note} />
        </p>
      ))}
      {declaring && (
        <div class="fixes">
          <button title={declarations?.join("\n")} onClick={() => applyChange(declaring)}>
            Write the %token lines
          </button>
        </div>
      )}
      {parses.length > 0 && (
        <div class="trees">
          {rewritten?.tree && <TreeFigure caption="LL(1) form" tree={rewritten.tree} lexemes={lexemes} />}
          {parses.map(({ tree }, index) => (
            <TreeFigure caption={rewritten ? "As written" : ordinal(index)} tree={tree} lexemes={lexemes} />
          ))}
        </div>
      )}
      {rewritten && (
        <details open>
          <summary>Rules of the LL(1) form</summary>
          {rewritten.rules.map((rule) => (
            <div class="code">{rule}</div>
          ))}
        </details>
      )}
      {steps.length > 0 && <Steps steps={steps} />}
      {parses.some((parse) => parse.leftmost.length > 0) && (
        <Derivations title="Leftmost derivation" each={parses.map((parse) => parse.leftmost)} />
      )}
      {parses.some((parse) => parse.rightmost.length > 0) && (
        <Derivations title="Rightmost derivation" each={parses.map((parse) => parse.rightmost)} />
      )}
    </>
  );
}

function Steps({ steps }: Pick<Trial, "steps">) {
  return (
    <details open>
      <summary>Steps</summary>
      <table class="list steps">
        <thead>
          <tr>
            <th>Stack</th>
            <th>Input</th>
            <th>Action</th>
          </tr>
        </thead>
        <tbody class="code">
          {steps.map(({ stack, input, action, conflict }) => (
            <tr>
              <td>{stack}</td>
              <td>{input}</td>
              <td class={classes({ conflict })}>{conflict ? `${action} (conflict)` : action}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </details>
  );
}

function Derivations({ title, each }: { title: string; each: string[][] }) {
  return (
    <details>
      <summary>{title}</summary>
      <div class="trees">
        {each.map((forms) => (
          <ol class="derivation code">
            {forms.map((form) => (
              <li>{form}</li>
            ))}
          </ol>
        ))}
      </div>
    </details>
  );
}
