//! Whether the other alternatives of a rule derive one of them. This is Earley's algorithm, with the
//! symbols of that alternative as its input.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::grammar::Nonterminal;
use crate::stop::Stopped;
use crate::transform::Draft;

/// A longer alternative is not looked at.
const LONGEST: usize = 16;
/// The search gives up after so many items.
const MOST_ITEMS: usize = 20_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Item {
    head: Nonterminal,
    index: usize,
    dot: usize,
    start: usize,
}

/// The rules that may take part in such a derivation, if there is one.
pub fn without_itself(
    draft: &Draft,
    head: Nonterminal,
    index: usize,
) -> Result<Option<Vec<Nonterminal>>, Stopped> {
    let input = draft.keys(&draft.bodies(head)[index].uses);
    if input.len() > LONGEST {
        return Ok(None);
    }
    let predict = |rule: Nonterminal, start| {
        let indices = (0..draft.bodies(rule).len()).filter(move |&it| (rule, it) != (head, index));
        indices.map(move |index| Item { head: rule, index, dot: 0, start })
    };
    let advance = |item: &Item| Item { dot: item.dot + 1, ..*item };
    // For each position, the items that wait there and the rule that each waits for.
    let mut waiting: Vec<Vec<(Nonterminal, Item)>> = Vec::new();
    let (mut open, mut complete, mut count) =
        (predict(head, 0).collect_vec(), FxHashSet::default(), 0);
    for at in 0..=input.len() {
        draft.stop.check()?;
        let (mut seen, mut predicted, mut scanned) =
            (FxHashSet::default(), FxHashSet::default(), Vec::new());
        waiting.push(Vec::new());
        while let Some(item) = open.pop() {
            count += 1;
            if count > MOST_ITEMS {
                return Ok(None);
            } else if !seen.insert(item) {
                continue;
            }
            let Some(next) = draft.bodies(item.head)[item.index].uses.get(item.dot).copied() else {
                if complete.insert((item.head, item.start, at)) {
                    open.extend(
                        waiting[item.start]
                            .iter()
                            .filter(|it| it.0 == item.head)
                            .map(|it| advance(&it.1)),
                    );
                }
                continue;
            };
            scanned.extend((input.get(at) == Some(&draft.key(&next))).then(|| advance(&item)));
            if let Some(rule) = next.symbol.nonterminal() {
                waiting[at].push((rule, item));
                open.extend(complete.contains(&(rule, at, at)).then(|| advance(&item)));
                open.extend(
                    predicted.insert(rule).then(|| predict(rule, at)).into_iter().flatten(),
                );
            }
        }
        open = scanned;
    }
    let is_derived = complete.contains(&(head, 0, input.len()));
    Ok(is_derived.then(|| complete.into_iter().map(|it| it.0).sorted().dedup().collect()))
}
