// Copy and Save, for tables and for drawings.

import { useEffect, useRef, useState } from "preact/hooks";

import type { Sheet, SheetFormat } from "../protocol";
import { Message } from "./controls";
import { copy, save, useAsk, useSaved } from "./host";
import { standalone } from "./svg";

const FORMATS: Record<SheetFormat, { name: string; extension: string }> = {
  markdown: { name: "Markdown", extension: "md" },
  csv: { name: "CSV", extension: "csv" },
  latex: { name: "LaTeX", extension: "tex" },
};
const COPIED_MS = 1500;

interface SheetProps {
  sheet: Sheet;
  /** What it is, such as `table`. */
  noun: string;
  /** Where copying by keyboard copies the sheet too, as a CSS selector. */
  region?: string;
}

/** The server writes the sheet, as it does for the command line. */
export function SheetExport({ sheet, noun, region }: SheetProps) {
  const [format, setFormat] = useSaved<SheetFormat>("format", "markdown");
  const [failure, setFailure] = useState<string>();
  const ask = useAsk();
  const produce = (use: (text: string) => void) =>
    ask("grammar/export", { ...sheet, format }, (value, error) => {
      setFailure(error);
      if (value) use(value.text);
    });
  const words = ["parser" in sheet ? sheet.parser : undefined, ...noun.split(" ")].filter(Boolean);
  return (
    <>
      <span class="buttons" role="group" aria-label={`Export the ${noun}`}>
        <select
          aria-label={`Format of the ${noun}`}
          value={format}
          onChange={(event) => setFormat(event.currentTarget.value as SheetFormat)}
        >
          {Object.entries(FORMATS).map(([key, { name }]) => (
            <option value={key}>{name}</option>
          ))}
        </select>
        <CopyAndSave
          noun={noun}
          file={`${words.join("-")}.${FORMATS[format].extension}`}
          produce={produce}
          region={region}
        />
      </span>
      {failure !== undefined && (
        <p class="failure sentence" role="alert">
          <Message text={failure} />
        </p>
      )}
    </>
  );
}

export function DrawingExport({ file, drawing }: { file: string; drawing: () => SVGSVGElement | null }) {
  const produce = (use: (text: string) => void) => {
    const svg = drawing();
    if (svg) use(standalone(svg));
  };
  return (
    <span class="buttons" role="group" aria-label="Export the drawing">
      <span class="muted">SVG</span>
      <CopyAndSave noun="drawing" file={`${file}.svg`} produce={produce} />
    </span>
  );
}

interface ButtonsProps {
  noun: string;
  file: string;
  produce: (use: (text: string) => void) => void;
  region?: string;
}

function CopyAndSave({ noun, file, produce, region }: ButtonsProps) {
  const [isCopied, setCopied] = useState(false);
  const button = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    if (!isCopied) return undefined;
    const timer = setTimeout(() => setCopied(false), COPIED_MS);
    return () => clearTimeout(timer);
  }, [isCopied]);
  useEffect(() => {
    const onKeyDown = (event: KeyboardEvent) => {
      const isCopy = event.key === "c" && (event.ctrlKey || event.metaKey);
      if (!isCopy || !region || !document.activeElement?.matches(region)) return;
      event.preventDefault();
      event.stopPropagation();
      button.current?.click();
    };
    document.addEventListener("keydown", onKeyDown);
    return () => document.removeEventListener("keydown", onKeyDown);
  }, [region]);
  const onCopy = (text: string) => {
    copy(text);
    setCopied(true);
  };
  return (
    <>
      <button ref={button} class="copy" title={`Copy the ${noun}`} aria-live="polite" onClick={() => produce(onCopy)}>
        {isCopied ? "Copied" : "Copy"}
      </button>
      <button title={`Save the ${noun} in a file`} onClick={() => produce((text) => save(file, text))}>
        Save
      </button>
    </>
  );
}
