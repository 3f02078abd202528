import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";

import { DrawingExport } from "./export";

/** A drawing shrinks to fit, but no further than this by itself: its text must stay legible. */
export const SMALLEST_FIT = 0.7;
const ZOOM_STEP = 1.25;
const SCROLL_BAR = 12;

interface Props {
  label: string;
  /** For the name of its file. */
  file: string;
  width: number;
  height: number;
  /** The point that is scrolled to when `subject` changes. */
  center?: { x: number; y: number };
  subject?: unknown;
  children: ComponentChildren;
}

/** An SVG drawing that scrolls, drags and zooms, and can be taken away. */
export function Canvas({ label, file, width, height, center, subject, children }: Props) {
  const element = useRef<HTMLDivElement>(null);
  const [room, setRoom] = useState(0);
  const [zoom, setZoom] = useState<number>();
  const scale = zoom ?? Math.max(SMALLEST_FIT, Math.min(1, room / width));

  useLayoutEffect(() => {
    // The outer width, which a scroll bar that comes and goes does not change.
    const observer = new ResizeObserver(() => setRoom((element.current?.offsetWidth ?? 0) - SCROLL_BAR));
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, []);

  useLayoutEffect(() => {
    const box = element.current;
    if (box && center) box.scrollTo(center.x * scale - box.clientWidth / 2, center.y * scale - box.clientHeight / 2);
  }, [subject, scale]);

  const zoomBy = (factor: number) => setZoom(Math.min(3, Math.max(Math.min(0.1, scale), scale * factor)));
  const fit = () => {
    const box = element.current;
    if (!box) return;
    // A box that grows with its drawing has room up to its limit.
    const tallest = parseFloat(getComputedStyle(box).maxHeight) || box.offsetHeight;
    setZoom(Math.min(1, room / width, (tallest - SCROLL_BAR) / height));
  };
  return (
    <div class="canvas">
      <div
        ref={element}
        class="viewport"
        role="group"
        aria-label={label}
        tabIndex={0}
        onPointerMove={(event) => {
          if (event.buttons === 1 && event.target instanceof SVGElement) {
            event.currentTarget.scrollBy(-event.movementX, -event.movementY);
          }
        }}
        onKeyDown={({ key, ctrlKey, metaKey }) => {
          const factor = { "+": ZOOM_STEP, "=": ZOOM_STEP, "-": 1 / ZOOM_STEP }[key];
          if (factor && !ctrlKey && !metaKey) zoomBy(factor);
        }}
      >
        <svg class="code" viewBox={`0 0 ${width} ${height}`} width={width * scale} height={height * scale}>
          {children}
        </svg>
      </div>
      <div class="toolbar">
        <span class="buttons">
          <button aria-label="Zoom out" onClick={() => zoomBy(1 / ZOOM_STEP)}>
            −
          </button>
          <button onClick={fit}>Fit</button>
          <button aria-label="Zoom in" onClick={() => zoomBy(ZOOM_STEP)}>
            +
          </button>
        </span>
        <DrawingExport file={file} drawing={() => element.current?.querySelector("svg") ?? null} />
      </div>
    </div>
  );
}
