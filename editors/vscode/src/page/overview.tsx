// The verdict for each parser class, and the sets of each rule.

import { useState } from "preact/hooks";

import type { Parser, RuleSets, TerminalList } from "../protocol";
import { Answered, Link, PARSERS, Stepper } from "./controls";
import { SheetExport } from "./export";
import { useRequest } from "./host";
import { MakeLl1 } from "./make-ll1";
import { classes, number } from "./text";

const RULES_PER_PAGE = 25;
const TERMINALS_PER_SET = 12;

export function Overview({ onChoose }: { onChoose: (parser: Parser) => void }) {
  const chosen = useRequest("grammar/verdicts", {});
  if (chosen.error !== undefined) return <p class="notice sentence">{chosen.error}</p>;
  return (
    <div class="scroll">
      <h1>{chosen.value?.summary ?? "Analysing…"}</h1>
      {chosen.value?.incomplete && (
        <p class="warning">The file has errors. The panel shows the part of the grammar that could be read.</p>
      )}
      <div class="verdicts">
        {(Object.keys(PARSERS) as Parser[]).map((parser) => (
          <VerdictRow key={parser} parser={parser} onChoose={onChoose} />
        ))}
      </div>
      {chosen.value?.verdicts.some(({ parser, holds }) => parser === "ll1" && !holds) && <MakeLl1 />}
      <Sets />
    </div>
  );
}

/** Each row asks for itself, so that canonical LR(1) keeps no other waiting. */
function VerdictRow({ parser, onChoose }: { parser: Parser; onChoose: (parser: Parser) => void }) {
  const { value, pending } = useRequest("grammar/verdicts", { parsers: [parser] });
  const verdict = value?.verdicts[0];
  const holds = verdict?.holds;
  return (
    <button
      class={classes({ verdict: true, yes: holds, no: holds === false, pending })}
      title={`Show the ${PARSERS[parser]} table`}
      onClick={() => onChoose(parser)}
    >
      <span class="sign" aria-hidden="true">
        {holds ? "✓" : holds === false ? "✕" : "?"}
      </span>
      <b>{PARSERS[parser]}</b>
      <span title={verdict?.detail}>{verdict?.detail ?? (pending ? "analysing…" : "")}</span>
    </button>
  );
}

function Sets() {
  const [filter, setFilter] = useState("");
  const [page, setPage] = useState(0);
  const rules = { start: page * RULES_PER_PAGE, count: RULES_PER_PAGE };
  const answer = useRequest("grammar/sets", { filter, rules, longest: TERMINALS_PER_SET });
  const pages = Math.ceil((answer.value?.count ?? 0) / RULES_PER_PAGE);
  return (
    <>
      <div class="toolbar section">
        <h2>Sets</h2>
        <input
          type="search"
          placeholder="Filter rules"
          aria-label="Filter rules"
          value={filter}
          onInput={({ currentTarget }) => {
            setFilter(currentTarget.value);
            setPage(0);
          }}
        />
        {(pages > 1 || page > 0) && <Stepper noun="page" index={page} count={pages || 1} onChange={setPage} />}
        <SheetExport sheet={{ view: "sets" }} noun="sets" />
      </div>
      <Answered answer={answer}>
        {({ rules }) => (
          <table class="list sets">
            <thead>
              <tr>
                <th>Rule</th>
                <th>FIRST</th>
                <th>FOLLOW</th>
              </tr>
            </thead>
            <tbody>
              {rules.map((rule) => (
                <ShortRow key={rule.name} rule={rule} filter={filter} />
              ))}
            </tbody>
          </table>
        )}
      </Answered>
    </>
  );
}

interface RowProps {
  rule: RuleSets;
  filter: string;
}

function ShortRow(props: RowProps) {
  const [whole, setWhole] = useState(false);
  return whole ? <WholeRow {...props} /> : <Row rule={props.rule} onMore={() => setWhole(true)} />;
}

function WholeRow({ rule, filter }: RowProps) {
  const whole = useRequest("grammar/sets", { filter, rules: { start: rule.index, count: 1 } }).value?.rules[0];
  return <Row rule={whole?.name === rule.name ? whole : rule} />;
}

function Row({ rule, onMore }: { rule: RuleSets; onMore?: () => void }) {
  const terminals = ({ names, more }: TerminalList) => (
    <>
      {names.map((name) => (
        <span class="chip code">{name}</span>
      ))}
      {more > 0 && (
        <button class="link" onClick={onMore}>
          {number(more)} more
        </button>
      )}
    </>
  );
  return (
    <tr>
      <th scope="row">
        <Link range={rule.range}>{rule.name}</Link>
      </th>
      <td>
        {rule.nullable && (
          <span class="chip code empty" title="Nullable: the rule can be empty">
            ε
          </span>
        )}
        {terminals(rule.first)}
      </td>
      <td>{terminals(rule.follow)}</td>
    </tr>
  );
}
