//! Rewriting the rules of an LR conflict so that it goes, and the language stays.

use itertools::Itertools;

use crate::explain::{Cells, Kind};
use crate::grammar::{Nonterminal, Symbol};
use crate::ide::actions::change::target;
use crate::ide::actions::offer::{Offer, Rank, Rewrite, Rule};
use crate::ide::diagnostics::{Diagnostic, Judge};
use crate::ide::file::GrammarFile;
use crate::lr::Scope;
use crate::parser_class::Family;
use crate::stop::{Stop, Stopped};
use crate::transform::repair::{Problem, Repair, Step, repairs};
use crate::transform::{Draft, Kind as RuleKind};

/// What the search for one warning may cost. PostgreSQL's grammar gets 10 trials for it.
const BUDGET: usize = 240_000;
const MOST_TRIALS: usize = 80;
/// How many of the repairs that it finds are written out.
const MOST_REPAIRS: usize = 3;

/// Building a table takes time for the elements of the grammar, and for its states.
pub fn cost_of_a_trial(file: &GrammarFile) -> usize {
    let judge = file
        .facts()
        .zip(file.built_parser())
        .and_then(|(facts, class)| Judge::known(file, facts, class)?);
    1 + file.source.nodes.len() + judge.map_or(0, |it| 2 * it.table.states.len())
}

pub fn trials(cost: usize) -> usize {
    MOST_TRIALS.min(BUDGET / cost)
}

pub fn offers(rule: &Rule, warning: &Diagnostic, stop: &Stop) -> Result<Vec<Offer>, Stopped> {
    let Rule { file, facts, rules, .. } = *rule;
    let Some(cause) = warning.cause.as_deref() else { return Ok(Vec::new()) };
    let Some(table) = facts.table(cause.class, Scope::Conflicts, stop)? else {
        return Ok(Vec::new());
    };
    let target = target(file, rules, &Rewrite::new([], |_| Ok(())));
    let actions = std::cell::LazyCell::new(|| file.format.actions(&file.tree, &file.source));
    let code = |action: Nonterminal| {
        actions.as_ref()?.moved_out(file.source.range(rules.rules[action].first()?.origin)?)
    };
    let problem = Problem {
        facts,
        class: cause.class,
        table,
        conflicts: cause.cells.iter().filter_map(Cells::lr).collect(),
        target: &target,
        may_use_precedence: cause.kind == Kind::Operators,
        code: &code,
    };
    let cost = cost_of_a_trial(file).max(table.states.len());
    let found = repairs(&problem, trials(cost), stop)?.into_iter().take(MOST_REPAIRS);
    let offer = |Repair { steps, uses_precedence }| {
        let mut title = title(Draft::new(rules, &target, stop), &steps);
        title.push_str(if uses_precedence {
            ", so that the precedence declarations apply"
        } else {
            ""
        });
        let apply = move |draft: &mut Draft| steps.iter().try_for_each(|step| step.apply(draft));
        let rewrite = Rewrite { keeps_precedence: true, ..Rewrite::new([], apply) };
        let rank = if uses_precedence { Rank::ChoosesReading } else { Rank::KeepsLanguage };
        Offer { removes: Some(Family::Lr), rank, ..rule.offer(title, rewrite) }
    };
    Ok(found.map(offer).collect())
}

fn title(mut draft: Draft, steps: &[Step]) -> String {
    let phrases = steps.iter().map(|step| {
        let phrase = phrase(&draft, step);
        // It has applied before.
        _ = step.apply(&mut draft);
        match *step {
            Step::Unjoin(head) if is_left_recursive(&draft, head) => {
                phrase + ", grouping to the left"
            }
            Step::Unjoin(_) => phrase + ", grouping to the right",
            _ => phrase,
        }
    });
    let title = phrases.dedup().join(", then ");
    title[..1].to_uppercase() + &title[1..]
}

fn is_left_recursive(draft: &Draft, head: Nonterminal) -> bool {
    draft.bodies(head).iter().any(|it| it.first() == Some(head))
}

fn phrase(draft: &Draft, step: &Step) -> String {
    let name = |head| draft.name(head);
    let body = |head, index: usize| {
        let word = |symbol: Symbol| match symbol.nonterminal().map(|it| (it, draft.kind(it))) {
            None | Some((_, RuleKind::Written)) => draft.base.symbols.spelling(symbol),
            Some((_, RuleKind::Group { .. })) => "…",
            Some((new, RuleKind::New(_))) => draft.base.symbols.spelling(draft.owner(new)),
        };
        let words = draft.bodies(head)[index].symbols().into_iter().map(word).join(" ");
        if words.is_empty() { "the empty alternative".to_owned() } else { format!("`{words}`") }
    };
    match *step {
        Step::Inline { head, .. } => format!("inline {}", name(head)),
        Step::Unfold { head, index } => {
            format!("write out {} of {} where it is used", body(head, index), name(head))
        }
        Step::Turn(head) if is_left_recursive(draft, head) => {
            format!("make {} right-recursive", name(head))
        }
        Step::Turn(head) => format!("make {} left-recursive", name(head)),
        Step::MoveSeparator(head) => format!("move the separator of {}", name(head)),
        Step::Flatten { outer, inner } => format!("flatten {} into {}", name(inner), name(outer)),
        Step::Unjoin(head) => format!("let {} add one item at a time", name(head)),
        Step::Delete { head, index } => {
            format!("delete {} from {}, which derives it anyway", body(head, index), name(head))
        }
        Step::Merge { gone, kept } => {
            format!("merge {} into {}, which is the same", name(gone), name(kept))
        }
        Step::ShareAction(_) => "give the equal mid-rule actions one rule".to_owned(),
    }
}

#[test]
fn example() {
    crate::ide::actions::tests::example(
        "%%\ncmd: 'w' ':' '1' | tag ':' '2' { f($1, $3); } ;\ntag: ‸'w' ;\n",
        "Inline `tag`",
        "%%\ncmd: 'w' ':' '1' | 'w' ':' '2' { f($1, $3); } ;\n",
    );
}
