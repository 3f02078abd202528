import { useState } from "preact/hooks";

import { Message } from "./controls";
import { applyChange, useAsk } from "./host";

/** Rewrites the whole grammar toward LL(1), and says what stood in the way. */
export function MakeLl1() {
  const [note, setNote] = useState<string>();
  const ask = useAsk();
  const rewrite = () => {
    setNote("Rewriting…");
    ask("grammar/makeLl1", {}, (change, error) => {
      if (change) applyChange(change);
      const rest = change?.holds ? undefined : "The grammar was rewritten, but conflicts remain.";
      setNote(change ? rest : `Nothing was changed: ${error ?? ""}.`);
    });
  };
  return (
    <div class="fixes">
      <button onClick={rewrite}>Make LL(1)</button>
      <span class="muted" role="status">
        {note && <Message text={note} />}
      </span>
    </div>
  );
}
