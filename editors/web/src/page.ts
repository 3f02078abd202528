// The fixed parts of index.html.

import { splitAtCode } from "../../vscode/src/page/text";

export function element<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`index.html lacks #${id}`);
  return found;
}

export function onClick(id: string, act: () => unknown): void {
  element(id, HTMLButtonElement).onclick = act;
}

/** Shows a message above the editor, until the next one or `dismiss`. */
export function tell(message: string, link?: string): void {
  element("notice", HTMLElement).hidden = false;
  element("message", HTMLElement).textContent = message;
  Object.assign(element("link", HTMLInputElement), { value: link ?? "", hidden: link === undefined });
}

export function dismiss(): void {
  element("notice", HTMLElement).hidden = true;
}

/** The server's errors are plain objects with a message. */
export function messageOf(error: unknown): string {
  return (error as { message?: string }).message ?? String(error);
}

/** Returns whether that worked. A page that is served without HTTPS has no clipboard. */
export async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}

/** An element with a message of the server, in which symbols stand in backquotes. */
export function withCode(tag: keyof HTMLElementTagNameMap, message: string): HTMLElement {
  const code = (textContent: string) => Object.assign(document.createElement("code"), { textContent });
  const parent = document.createElement(tag);
  parent.append(...splitAtCode(message).map((part, index) => (index % 2 === 0 ? part : code(part))));
  return parent;
}
