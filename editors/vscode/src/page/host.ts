// The page's one link to the extension: requests, and the state that outlives a hidden panel.

import { createContext } from "preact";
import { useContext, useLayoutEffect, useRef, useState } from "preact/hooks";

import type { Focused, FromPage, ToPage } from "../messages";
import type { Change, Range, Requests } from "../protocol";

const vscode = acquireVsCodeApi<Record<string, unknown>>();
let nextId = 0;

export const FocusContext = createContext<Focused>({ uri: "", revision: 0, cursor: { line: 0, character: 0 } });

export function send(message: FromPage): void {
  vscode.postMessage(message);
}

/** Returns the function that ends the subscription. */
export function listen(listener: (message: ToPage) => void): () => void {
  const receive = (event: MessageEvent<ToPage>) => listener(event.data);
  window.addEventListener("message", receive);
  return () => window.removeEventListener("message", receive);
}

export function reveal(range: Range | undefined): void {
  if (range) send({ type: "reveal", range });
}

export function applyChange({ version, edits }: Change): void {
  send({ type: "fix", version, edits });
}

export function copy(text: string): void {
  send({ type: "copy", text });
}

/** `name` is a file name to suggest. */
export function save(name: string, text: string): void {
  send({ type: "save", name, text });
}

export interface Answer<Value> {
  /** The last answer, which stays up until the next one comes. */
  value?: Value;
  error?: string;
  pending: boolean;
}

/** Returns the function that withdraws the request. */
export function request<Method extends keyof Requests>(
  method: Method,
  params: Requests[Method]["params"],
  receive: (value: Requests[Method]["result"] | undefined, error: string | undefined) => void,
): () => void {
  const id = nextId++;
  const stop = listen((message) => {
    if (message.type !== "reply" || message.id !== id) return;
    receive(message.result as Requests[Method]["result"], message.error);
  });
  send({ type: "request", id, method, params });
  return () => {
    stop();
    send({ type: "cancel", id });
  };
}

/** Asks the server once, for a button. A new press or the end of the view withdraws the question. */
export function useAsk(): typeof request {
  const withdraw = useRef<() => void>();
  useLayoutEffect(() => () => withdraw.current?.(), []);
  return (method, params, receive) => {
    withdraw.current?.();
    return (withdraw.current = request(method, params, receive));
  };
}

/** Asks the server, and asks again whenever `params` or the grammar change. */
export function useRequest<Method extends keyof Requests>(
  method: Method,
  params: Requests[Method]["params"],
): Answer<Requests[Method]["result"]> {
  type Value = Requests[Method]["result"];
  const question = JSON.stringify([method, params, useContext(FocusContext).revision]);
  const [last, setLast] = useState<{ question?: string; value?: Value; error?: string }>({});
  useLayoutEffect(() => request(method, params, (value, error) => setLast({ question, value, error })), [question]);
  return { value: last.value, error: last.error, pending: last.question !== question };
}

/** Like `useState`, but the value survives a change of view and a reload of the page. */
export function useSaved<Value>(key: string, initial: Value): [Value, (value: Value) => void] {
  const [value, setValue] = useState(() => (vscode.getState()?.[key] ?? initial) as Value);
  const keep = (next: Value) => {
    vscode.setState({ ...vscode.getState(), [key]: next });
    setValue(next);
  };
  return [value, keep];
}
