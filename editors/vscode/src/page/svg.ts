// A drawing as a file of its own: dark on white, with its styles in its attributes.

const SHAPE = ["fill", "fill-opacity", "stroke", "stroke-width", "opacity"];
const TEXT = ["font-size", "font-style", "font-weight", "text-anchor", "dominant-baseline", "paint-order"];
/** These mean something only on the page. */
const DROPPED = ["class", "role", "tabindex", "aria-label", "data-link"];
/** Those that XML has no way to write. */
const FORBIDDEN = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

export function standalone(drawing: SVGSVGElement): string {
  const svg = drawing.cloneNode(true) as SVGSVGElement;
  const paper = document.body.appendChild(document.createElement("div"));
  paper.className = "paper";
  paper.append(svg);
  const elements = Array.from(svg.querySelectorAll("*"));
  const styles = elements.map((element) => {
    const style = getComputedStyle(element);
    const names = element.matches("text, tspan") ? [...SHAPE, ...TEXT] : element.matches("path, rect") ? SHAPE : [];
    return names.map((name) => [name, style.getPropertyValue(name)] as const);
  });
  const font = getComputedStyle(svg).fontFamily;
  paper.remove();

  elements.forEach((element, index) => styles[index]?.forEach(([name, value]) => element.setAttribute(name, value)));
  for (const element of [svg, ...elements]) DROPPED.forEach((name) => element.removeAttribute(name));
  const { width, height } = drawing.viewBox.baseVal;
  const background = document.createElementNS("http://www.w3.org/2000/svg", "rect");
  for (const element of [svg, background]) {
    element.setAttribute("width", `${width}`);
    element.setAttribute("height", `${height}`);
  }
  background.setAttribute("fill", "white");
  svg.prepend(background);
  svg.setAttribute("font-family", font);
  return `${new XMLSerializer().serializeToString(svg).replace(FORBIDDEN, "\ufffd")}\n`;
}
