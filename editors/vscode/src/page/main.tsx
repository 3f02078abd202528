import { render } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";

import type { Focused } from "../messages";
import type { ConflictParams, Parser } from "../protocol";
import { AutomatonView } from "./automaton";
import { ConflictView } from "./conflict";
import { Choice } from "./controls";
import { FocusContext, listen, send, useSaved } from "./host";
import { Overview } from "./overview";
import { RailroadView } from "./railroad";
import { TableView } from "./table";
import { TrialView } from "./trial";

const VIEWS = {
  overview: "Overview",
  table: "Table",
  automaton: "Automaton",
  railroad: "Railroad",
  conflicts: "Conflicts",
  trial: "Try input",
};

function Page() {
  const [focus, setFocus] = useState<Focused | undefined | "loading">("loading");
  const [candidate, setCandidate] = useState<string>();
  const [view, setView] = useSaved<keyof typeof VIEWS>("view", "overview");
  const [parser, setParser] = useSaved<Parser>("parser", "lalr");
  const [conflict, setConflict] = useState<ConflictParams>({});
  const [state, setState] = useState<{ uri: string; parser: Parser; id?: number }>();

  useLayoutEffect(() => {
    const stop = listen((message) => {
      if (message.type === "focus") {
        setFocus(message.focus);
        setCandidate(message.candidate);
      }
      if (message.type === "conflict") {
        setConflict(message.wanted);
        setView("conflicts");
      }
    });
    send({ type: "ready" });
    return stop;
  }, []);

  if (focus === "loading") return null;
  if (candidate !== undefined) {
    return (
      <div class="notice">
        <p>The name of {candidate} does not say that it is a grammar.</p>
        <div class="fixes">
          <button class="preferred" onClick={() => send({ type: "treatAsGrammar" })}>
            Treat it as a grammar
          </button>
        </div>
      </div>
    );
  }
  if (!focus) return <p class="notice">Open a grammar to see its tables, automaton and diagrams here.</p>;
  const showTable = (chosen: Parser) => {
    setParser(chosen);
    setView("table");
  };
  const showState = (chosen: Parser, id?: number) => {
    setParser(chosen);
    setState({ uri: focus.uri, parser: chosen, id });
    setView("automaton");
  };
  const lrParser = parser === "ll1" ? "lalr" : parser;
  const stateId = state?.uri === focus.uri && state.parser === lrParser ? state.id : undefined;
  return (
    <FocusContext.Provider value={focus}>
      <Choice kind="tab" label="View" options={VIEWS} value={view} onChange={setView} />
      <main key={focus.uri} role="tabpanel" aria-label={VIEWS[view]}>
        {view === "overview" && <Overview onChoose={showTable} />}
        {view === "table" && <TableView parser={parser} onParser={setParser} />}
        {view === "automaton" && <AutomatonView parser={lrParser} state={stateId} onChange={showState} />}
        {view === "railroad" && <RailroadView />}
        {view === "conflicts" && <ConflictView wanted={conflict} onChange={setConflict} onState={showState} />}
        {view === "trial" && <TrialView />}
      </main>
      <footer class="muted" role="status">
        {focus.unfinishedLine !== undefined &&
          `Line ${focus.unfinishedLine + 1} counts once you finish it or leave it.`}
      </footer>
    </FocusContext.Provider>
  );
}

render(<Page />, document.body);
