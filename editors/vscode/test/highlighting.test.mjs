// The TextMate grammars, run by the tokenizer that VS Code uses.

import assert from "node:assert/strict";
import fs from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";

import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

await oniguruma.loadWASM(fs.readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async (scope) =>
    JSON.parse(fs.readFileSync(new URL(`../syntaxes/${scope.split(".")[1]}.tmLanguage.json`, import.meta.url), "utf8")),
});

/** The pieces of `text` whose innermost scope begins with `kind`. */
async function pieces(language, kind, text) {
  const grammar = await registry.loadGrammar(`source.${language}`);
  let stack = textmate.INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, stack);
    stack = ruleStack;
    return tokens
      .filter(({ scopes }) => scopes.at(-1).startsWith(kind))
      .map(({ startIndex, endIndex }) => line.slice(startIndex, endIndex));
  });
}

const CASES = [
  ["primes open no string", "grammar", "string", `E' -> '+' T E' | "(" T'' ")"`, [`'+'`, `"("`, `")"`]],
  ["a backslash can be a terminal", "grammar", "string", `a -> '\\' b 'c'`, [`'\\'`, `'c'`]],
  ["heads", "grammar", "entity", "1. E′ → a\n<a b> ::= c\nx = y\n  | z = w", ["E′", "<a b>", "x"]],
  ["comments", "grammar", "comment", "# a\nS -> '//' #b | # | c // d", ["# a", "// d"]],
  ["empty alternatives", "grammar", "constant", "S -> ε | %empty | steps | epsilon2", ["ε", "%empty"]],
  ["a pattern is no comment", "grammar", "string", "%token PATH /[a-z\\/]*/ // a", ["/[a-z\\/]*/"]],
  [
    "a set of Lezer opens no string or comment",
    "grammar",
    "string",
    `a { $['/*] "b" ![\\]"] }`,
    [`$['/*]`, `"b"`, `![\\]"]`],
  ],
  ["keywords of Lezer", "grammar", "keyword", "@top T { @digit }", ["@top", "@digit"]],
  ["a semicolon in quotes is no comment", "abnf", "comment", `a = ";" b ; c`, ["; c"]],
  ["repetitions", "abnf", "keyword.operator", "h16 = 1*4HEXDIG h16 %x30-39", ["1*4"]],
  ["braces in code", "yacc", "entity.name.type", `%%\na: '{' { f("}", '}'); /* } */ { x: ; } } ;\nb: ;`, ["a", "b"]],
  ["an unbalanced prologue", "yacc", "entity.name.type", `%{\nextern "C" {\n%}\n%%\na: ;`, ["a"]],
  ["an epilogue has no rules", "yacc", "entity.name.type", "%%\na\n  : b ;\n%%\nlabel: ;", ["a"]],
  ["references", "yacc", "variable.language", "%%\na: b { $$ = $<t>1 + @b; }", ["$$", "$<t>1", "@b"]],
];

for (const [name, language, kind, text, expected] of CASES) {
  test(`${language}: ${name}`, async () => assert.deepEqual(await pieces(language, kind, text), expected));
}
