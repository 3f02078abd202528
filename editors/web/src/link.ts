// A grammar in the fragment of a URL: `#grammar=…&format=…`, compressed and in Base64 for URLs.

import { formatNamed, type Grammar } from "./grammar";

const LONGEST_FRAGMENT = 200_000;
const LARGEST_TEXT = 2_000_000;

const DAMAGED = "This link is damaged, perhaps cut short. Ask for it again.";
const HUGE = "This link holds more than the playground opens. Ask for the grammar as a file, and paste it.";

export async function toFragment({ text, format }: Grammar): Promise<string> {
  const plain = new Blob([text]);
  // This kind of compression has a checksum, so damage cannot pass for another grammar.
  const packed = await new Response(plain.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const digits = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  const grammar = digits.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  const fragment = `#grammar=${grammar}${format === "grammar" ? "" : `&format=${format}`}`;
  if (plain.size > LARGEST_TEXT || fragment.length > LONGEST_FRAGMENT) {
    throw new Error("This grammar is too large for a link. Share it as a file.");
  }
  return fragment;
}

/** It fails with a message for the user. */
export async function fromFragment(fragment: string): Promise<Grammar> {
  if (fragment.length > LONGEST_FRAGMENT) throw new Error(HUGE);
  const fields = new URLSearchParams(fragment.slice(1));
  const text = await unpack(fields.get("grammar") ?? "").catch(() => Promise.reject(new Error(DAMAGED)));
  if (text === undefined) throw new Error(HUGE);
  return { text, format: formatNamed(fields.get("format")) };
}

/** Gives up once the text is too large, since a short link can unpack to a very long one. */
async function unpack(digits: string): Promise<string | undefined> {
  const bytes = Uint8Array.from(atob(digits.replaceAll("-", "+").replaceAll("_", "/")), (it) => it.charCodeAt(0));
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  const decoder = new TextDecoder("utf-8", { fatal: true });
  let [text, size] = ["", 0];
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    size += part.value.length;
    if (size > LARGEST_TEXT) return undefined;
    text += decoder.decode(part.value, { stream: true });
  }
  return text + decoder.decode();
}
