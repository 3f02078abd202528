// The railroad diagram of the rule under the cursor.

import { h, type VNode } from "preact";
import { useContext, useMemo } from "preact/hooks";

import type { Railroad } from "../protocol";
import { Canvas } from "./canvas";
import { Answered, Link, pressable } from "./controls";
import { FocusContext, reveal, useRequest } from "./host";

export function RailroadView() {
  const answer = useRequest("grammar/railroad", { position: useContext(FocusContext).cursor });
  return <Answered answer={answer}>{(railroad) => <Diagram railroad={railroad} />}</Answered>;
}

function Diagram({ railroad }: { railroad: Railroad }) {
  const { name, range, svg, links } = railroad;
  const root = useMemo(() => new DOMParser().parseFromString(svg, "image/svg+xml").documentElement, [svg]);
  const [, , width = 0, height = 0] = (root.getAttribute("viewBox") ?? "").split(" ").map(Number);

  /** Copies a part of the server's drawing, and turns each nonterminal into a link to its rule. */
  const copy = (element: Element): VNode => {
    const attributes = Object.fromEntries(Array.from(element.attributes, ({ name, value }) => [name, value]));
    const link = element.getAttribute("data-link");
    const behaviour = link === null ? {} : pressable(() => reveal(links[Number(link)]?.range));
    const content = element.childElementCount > 0 ? Array.from(element.children, copy) : element.textContent;
    return h(element.tagName, { ...attributes, ...behaviour }, content) as VNode;
  };
  return (
    <>
      <div class="toolbar">
        <h2>
          <Link range={range}>{name}</Link>
        </h2>
        <span class="muted">follows the cursor</span>
      </div>
      <Canvas key={name} file="railroad" label={`Railroad diagram of ${name}`} width={width} height={height}>
        <g class="railroad">{Array.from(root.children, copy)}</g>
      </Canvas>
    </>
  );
}
