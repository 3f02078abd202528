// Each tab keeps its own text through a reload, and a new tab starts with the one edited last.

import { formatNamed, type Grammar } from "./grammar";

/** `previous` is the user's own text that an example or a link has replaced. */
type Slot = "current" | "previous";

const STORES = ["sessionStorage", "localStorage"] as const;

export function stored(slot: Slot): Grammar | undefined {
  for (const name of STORES) {
    try {
      const { text, format } = JSON.parse(window[name].getItem(keyOf(slot)) ?? "{}") as Record<string, unknown>;
      if (typeof text === "string") return { text, format: formatNamed(format) };
    } catch {
      // The browser forbids storage, or something else has used the key.
    }
  }
  return undefined;
}

/** Returns whether that worked. */
export function store(slot: Slot, grammar: Grammar): boolean {
  try {
    for (const name of STORES) window[name].setItem(keyOf(slot), JSON.stringify(grammar));
    return true;
  } catch {
    return false;
  }
}

function keyOf(slot: Slot): string {
  return `grammar-playground.${slot}`;
}
