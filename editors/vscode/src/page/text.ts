const context = document.createElement("canvas").getContext("2d");

/** The width in pixels of `text` in the font that `.code` has in the style sheet. */
export function widthOf(text: string): number {
  if (!context) return text.length * 8;
  const family = document.documentElement.style.getPropertyValue("--vscode-editor-font-family");
  context.font = `12px ${family || "monospace"}`;
  return Math.ceil(context.measureText(text).width);
}

export function number(value: number): string {
  return value.toLocaleString("en");
}

export function classes(names: Record<string, unknown>): string {
  return Object.keys(names)
    .filter((name) => names[name])
    .join(" ");
}

/** Every second part of the server's message is a symbol that stood in backticks. */
export function splitAtCode(message: string): string[] {
  return message.split(/`(`?[^`]+`?|`)`(?!`)/);
}
