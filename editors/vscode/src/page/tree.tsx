// Parse trees, drawn with their tokens in one row at the bottom, where they read as the sentence.

import type { ComponentChildren } from "preact";

import type { Tree } from "../protocol";
import { Canvas, SMALLEST_FIT } from "./canvas";
import { number, widthOf } from "./text";

const LEVEL = 40;
const NODE_HEIGHT = 20;
const PADDING = 6;
const GAP = 6;
const MARGIN = 12;
/** The buttons under a tree need this width. */
const NARROWEST = 150;
const MOST_NODES = 3000;

interface Node {
  label: string;
  depth: number;
  terminal: boolean;
  /** A token's text, where that is not its name. */
  lexeme?: string;
  parent?: Node;
  children: Node[];
  width: number;
  /** The width of the column that it shares with its descendants, and the left edge of that. */
  span: number;
  left: number;
  x: number;
}

interface Props {
  caption?: ComponentChildren;
  tree: Tree;
  /** The text of each token. */
  lexemes?: string[];
  /** A line to go under the drawing. */
  children?: string;
}

export function TreeFigure({ caption, tree, lexemes = [], children }: Props) {
  if (tree.length > MOST_NODES)
    return <p class="muted">This tree of {number(tree.length)} nodes is too large to draw.</p>;
  const nodes = arrange(tree, lexemes);
  const deepest = Math.max(...nodes.map(({ depth }) => depth));
  const y = (node: Node) =>
    MARGIN + NODE_HEIGHT / 2 + LEVEL * (node.children.length > 0 || node.label === "ε" ? node.depth : deepest);
  const width = (nodes[0]?.span ?? 0) + 2 * MARGIN;
  const height = deepest * LEVEL + NODE_HEIGHT * (nodes.some((node) => node.lexeme) ? 2 : 1) + 2 * MARGIN;
  const branch = (node: Node, parent: Node) =>
    `M${parent.x} ${y(parent) + NODE_HEIGHT / 2}L${node.x} ${y(parent) + LEVEL - NODE_HEIGHT / 2}V${y(node)}`;
  return (
    // Two trees go side by side while both stay legible.
    <figure style={{ flexBasis: `${Math.max(width * SMALLEST_FIT, NARROWEST)}px` }}>
      {caption && <figcaption>{caption}</figcaption>}
      <Canvas label="Parse tree" file="tree" width={width} height={height}>
        <g class="tree">
          <path d={nodes.map((node) => (node.parent ? branch(node, node.parent) : "")).join("")} />
          {nodes.map((node) => (
            <g class={kindOf(node)} transform={`translate(${node.x} ${y(node)})`}>
              <rect
                x={-node.width / 2}
                y={-NODE_HEIGHT / 2}
                width={node.width}
                height={NODE_HEIGHT}
                rx={node.terminal ? 10 : 3}
              />
              <text>{node.label}</text>
              {node.lexeme && (
                <text class="lexeme" y={NODE_HEIGHT}>
                  {node.lexeme}
                </text>
              )}
            </g>
          ))}
        </g>
      </Canvas>
      {children && <p class="code">{children}</p>}
    </figure>
  );
}

function kindOf({ label, terminal }: Node): string {
  if (terminal) return "terminal";
  return label === "ε" ? "empty" : "nonterminal";
}

/** Gives each subtree a column of its own. Nothing recurses, as a tree can be very deep. */
function arrange(tree: Tree, lexemes: string[]): Node[] {
  const ancestors: Node[] = [];
  let tokens = 0;
  const nodes = tree.map((plain) => {
    const text = plain.terminal ? lexemes[tokens++] : undefined;
    const lexeme = text === plain.label || text === plain.label.slice(1, -1) ? undefined : text;
    const width = Math.max(widthOf(plain.label) + 2 * PADDING, NODE_HEIGHT);
    const span = Math.max(width, widthOf(lexeme ?? "")) + GAP;
    const node: Node = {
      ...plain,
      lexeme,
      parent: ancestors[plain.depth - 1],
      children: [],
      width,
      span,
      left: MARGIN,
      x: 0,
    };
    node.parent?.children.push(node);
    return (ancestors[plain.depth] = node);
  });
  const bottomUp = [...nodes].reverse();
  const spanOfChildren = (node: Node) => node.children.reduce((sum, child) => sum + child.span, 0);

  for (const node of bottomUp) node.span = Math.max(node.span, spanOfChildren(node));
  for (const node of nodes) {
    let left = node.left + (node.span - spanOfChildren(node)) / 2;
    for (const child of node.children) {
      child.left = left;
      left += child.span;
    }
  }
  for (const node of bottomUp) {
    const [first, last] = [node.children[0], node.children.at(-1)];
    const middle = first && last ? (first.x + last.x) / 2 : node.left + node.span / 2;
    const half = (node.width + GAP) / 2;
    node.x = Math.min(Math.max(middle, node.left + half), node.left + node.span - half);
  }
  return nodes;
}
