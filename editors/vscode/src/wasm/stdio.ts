// The WebAssembly server on standard input and output, for the tests and the benchmark.

import * as fs from "node:fs";
import * as path from "node:path";

import { StreamMessageReader, StreamMessageWriter } from "vscode-jsonrpc/node";

import { nodeThreads } from "./node";
import type { Message } from "./steps";
import { Supervisor } from "./supervisor";

const writer = new StreamMessageWriter(process.stdout);
const supervisor = new Supervisor(
  {
    module: new WebAssembly.Module(fs.readFileSync(path.join(__dirname, "server.wasm"))),
    startThread: nodeThreads(path.join(__dirname, "worker-node.js")),
    allowsFaults: "GRAMMAR_LSP_FAULTS" in process.env,
  },
  { send: (message) => void writer.write(message), log: console.error, fail: () => process.exit(2) },
);
new StreamMessageReader(process.stdin).listen((message: Message) => {
  if (message.method === "exit") process.exit(0);
  supervisor.receive(message);
});
process.stdin.on("end", () => process.exit(1));
