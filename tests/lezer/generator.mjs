// Asks Lezer's generator about grammars. Run it in the folder where that is installed.
//
// Each line of the input is `{"text": …, "inputs": […]}`. Each line of the output has the generator's error, its
// warnings, the time that it took, and for each input the nodes of its tree with their depths, or null.

import { createRequire } from "node:module";
import path from "node:path";
import process from "node:process";
import { createInterface } from "node:readline";

const require = createRequire(path.resolve("package.json"));
const { buildParser, buildParserFile } = require("@lezer/generator");
const { NodeProp } = require("@lezer/common");

function nodes(parser, input) {
  const found = [];
  let depth = 0;
  try {
    parser.parse(input).iterate({
      enter: (node) => void found.push([node.name, depth++]),
      leave: () => void depth--,
    });
  } catch (error) {
    if (error instanceof SyntaxError) return null;
    throw error;
  }
  return found;
}

function answer({ text, inputs = [] }) {
  const warnings = [];
  const options = {
    warn: (warning) => warnings.push(warning),
    externalProp: () => new NodeProp({ deserialize: String }),
    externalPropSource: () => () => null,
  };
  const start = process.hrtime.bigint();
  const elapsed = () => Number(process.hrtime.bigint() - start) / 1e6;
  try {
    buildParserFile(text, options);
  } catch (error) {
    return { error: error.message, warnings, ms: elapsed(), trees: [] };
  }
  const ms = elapsed();
  const parser = inputs.length && buildParser(text, { ...options, warn() {} }).configure({ strict: true });
  return { error: null, warnings, ms, trees: inputs.map((input) => nodes(parser, input)) };
}

for await (const line of createInterface({ input: process.stdin })) {
  process.stdout.write(`${JSON.stringify(answer(JSON.parse(line)))}\n`);
}
