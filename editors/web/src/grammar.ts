/** The keys are language identifiers of the server. */
export const FORMATS = { grammar: "Any format", abnf: "ABNF", yacc: "Yacc", lezer: "Lezer" };

export type Format = keyof typeof FORMATS;

/** What is kept, shared and loaded. */
export interface Grammar {
  text: string;
  format: Format;
}

export function formatNamed(name: unknown): Format {
  return typeof name === "string" && Object.hasOwn(FORMATS, name) ? (name as Format) : "grammar";
}
