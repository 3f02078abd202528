// All conflicts, each with its fixes as buttons.

import type { ConflictEntry } from "../protocol";
import { Message, Stepper } from "./controls";
import { SheetExport } from "./export";
import { applyChange, useRequest } from "./host";

/** Finding fixes takes a search, so a long list is shown a page at a time. */
const PAGE = 10;

interface Props {
  /** The conflict whose trees are shown. */
  current: number;
  onChoose: (index: number) => void;
}

export function ConflictList({ current, onChoose }: Props) {
  const page = Math.floor(current / PAGE);
  const { value } = useRequest("grammar/conflicts", { conflicts: { start: page * PAGE, count: PAGE } });
  if (!value) return null;
  const pages = Math.ceil(value.count / PAGE);
  return (
    <section class="stack">
      <div class="toolbar">
        <h2>Fixes</h2>
        {pages > 1 && <Stepper noun="page" index={page} count={pages} onChange={(next) => onChoose(next * PAGE)} />}
        <SheetExport sheet={{ view: "conflicts" }} noun="conflicts" />
      </div>
      <ol class="conflict-list">
        {value.conflicts.map((entry) => (
          <Row key={entry.index} entry={entry} isCurrent={entry.index === current} onChoose={onChoose} />
        ))}
      </ol>
    </section>
  );
}

function Row({ entry, isCurrent, onChoose }: { entry: ConflictEntry; isCurrent: boolean } & Pick<Props, "onChoose">) {
  const { value, pending } = useRequest("grammar/fixes", { index: entry.index });
  return (
    <li aria-current={isCurrent}>
      <button class="link" onClick={() => onChoose(entry.index)}>
        {entry.new && <span class="new">New</span>}
        Line {entry.range.start.line + 1}: <Message text={entry.headline} />
      </button>
      <div class="fixes">
        {!value && pending && <span>Looking for fixes…</span>}
        {value?.fixes.length === 0 && <span>No fix was found.</span>}
        {value?.fixes.map(({ title, preferred, edits }) => (
          <button
            class={preferred ? "preferred" : undefined}
            disabled={pending}
            onClick={() => applyChange({ version: value.version, edits })}
          >
            <Message text={title} />
          </button>
        ))}
      </div>
    </li>
  );
}
