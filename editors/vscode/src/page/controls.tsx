import type { ComponentChildren } from "preact";

import type { Parser, Range } from "../protocol";
import { type Answer, reveal } from "./host";
import { number, splitAtCode } from "./text";

export const PARSERS: Record<Parser, string> = {
  ll1: "LL(1)",
  lr0: "LR(0)",
  slr: "SLR(1)",
  lalr: "LALR(1)",
  ielr: "IELR(1)",
  lr1: "LR(1)",
};

interface ChoiceProps<Key> {
  kind: "tab" | "radio";
  label: string;
  options: Partial<Record<Key & string, string>>;
  value: Key;
  onChange: (value: Key) => void;
}

/** Tabs or a row of radio buttons: one stop for Tab, and the arrows choose. */
export function Choice<Key extends string>({ kind, label, options, value, onChange }: ChoiceProps<Key>) {
  const keys = Object.keys(options) as Key[];
  const onKeyDown = (event: KeyboardEvent) => {
    const at = keys.indexOf(value);
    const target = { ArrowLeft: at - 1 + keys.length, ArrowRight: at + 1, Home: 0, End: keys.length - 1 }[event.key];
    if (target === undefined) return;
    event.preventDefault();
    const button = (event.currentTarget as HTMLElement).children[target % keys.length] as HTMLElement;
    button.focus();
    button.click();
  };
  return (
    <div class={`${kind}s`} role={kind === "tab" ? "tablist" : "radiogroup"} aria-label={label} onKeyDown={onKeyDown}>
      {keys.map((key) => (
        <button
          key={key}
          role={kind}
          {...{ [kind === "tab" ? "aria-selected" : "aria-checked"]: key === value }}
          tabIndex={key === value ? 0 : -1}
          onClick={() => onChange(key)}
        >
          {options[key]}
        </button>
      ))}
    </div>
  );
}

interface StepperProps {
  noun: string;
  /** Negative before the first step. */
  index: number;
  count: number;
  onChange: (index: number) => void;
}

/** Steps through `count` things, round and round. */
export function Stepper({ noun, index, count, onChange }: StepperProps) {
  return (
    <span class="stepper">
      <button aria-label={`Previous ${noun}`} onClick={() => onChange(index > 0 ? index - 1 : count - 1)}>
        ‹
      </button>
      <span aria-live="polite">
        {index < 0 ? `Go to a ${noun}` : `${noun} ${number(index + 1)} of ${number(count)}`}
      </span>
      <button aria-label={`Next ${noun}`} onClick={() => onChange((index + 1) % count)}>
        ›
      </button>
    </span>
  );
}

/** Leads to a place in the grammar. */
export function Link({ range, children }: { range: Range; children: ComponentChildren }) {
  return (
    <button class="link code" onClick={() => reveal(range)}>
      {children}
    </button>
  );
}

/** A message of the server, whose symbols are in backticks. */
export function Message({ text }: { text: string }) {
  return <>{splitAtCode(text).map((part, index) => (index % 2 ? <code class="code">{part}</code> : part))}</>;
}

/** Draws an answer, or says why there is none. */
export function Answered<Value>(props: { answer: Answer<Value>; children: (value: Value) => ComponentChildren }) {
  const { value, error, pending } = props.answer;
  return (
    <>
      {pending && <div class="progress" role="progressbar" aria-label="Analysing" />}
      {error !== undefined && <p class="notice sentence">{error}</p>}
      {value !== undefined && props.children(value)}
    </>
  );
}

/** Makes a part of a drawing work as a button does. */
export function pressable(action: () => void) {
  return {
    role: "button" as const,
    tabindex: 0,
    onClick: action,
    onKeyDown: (event: KeyboardEvent) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      action();
    },
  };
}
