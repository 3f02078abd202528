//! What an action's title admits, and whether it is preferred or disabled.
//!
//! On a small grammar each action is tried, and its result analysed. On a large one the title
//! promises nothing about conflicts, and only refusals that a look at the rule shows are foreseen.

use itertools::Itertools;

use super::edits::Change;
use super::edits::semantics::check_rule;
use super::offers::{Aim, Offer, Plan};
use super::{Action, ActionId};
use crate::code::Code;
use crate::facts::Facts;
use crate::ide::words::count;
use crate::ide::{Analysis, Diagnostic, Stage};
use crate::parser_class::ParserClass;
use crate::stop::{Stop, Stopped};
use crate::transform::{Refusal, Rewrite, levels};

/// Up to so many alternatives and elements, in so many bytes, actions are tried before they are listed.
const SMALL: (usize, usize) = (1_000, 100_000);
/// The same for Make LL(1), which searches.
const TINY: usize = 150;

pub fn is_small(analysis: &Analysis) -> bool {
    analysis.source.nodes.len() <= SMALL.0 && analysis.text().len() <= SMALL.1
}

/// `None` if it turns out to do nothing.
pub fn action(
    analysis: &Analysis,
    offer: Offer,
    id: ActionId,
    stop: &Stop,
) -> Result<Option<Action>, Stopped> {
    let is_search = offer.plan == Plan::Rewrite(Rewrite::MakeLl1);
    let is_tried = is_small(analysis) && (!is_search || analysis.source.nodes.len() <= TINY);
    let outcome = match offer.aim {
        Aim::Decision => Ok(Outlook { remarks: Vec::new(), solves: is_sure(&offer) }),
        _ if is_tried => match analysis.carry_out(&offer.plan, stop) {
            Ok(change) if change.edits.is_empty() => return Ok(None),
            Ok(change) => Ok(Outlook::of(analysis, &offer, &change, stop)?),
            Err(refusal) => Err(refusal),
        },
        _ => foresee(analysis, &offer).map(|loses| Outlook {
            remarks: loses.then(|| LOSES_PRECEDENCE.to_owned()).into_iter().collect(),
            solves: is_sure(&offer) && !loses,
        }),
    };
    let (Outlook { remarks, solves }, disabled) = match outcome {
        Ok(outlook) => (outlook, None),
        Err(Refusal::Stopped) => return Err(Stopped),
        Err(refusal) => (Outlook::default(), Some(refusal.to_string())),
    };
    let Offer { title, kind, answers, .. } = offer;
    let title =
        if remarks.is_empty() { title } else { format!("{title} ({})", remarks.join("; ")) };
    let preferred = solves && answers.is_some();
    Ok(Some(Action { title, kind, answers: answers.cloned(), preferred, disabled, id }))
}

const LOSES_PRECEDENCE: &str = "precedence declarations may no longer apply";

/// Whether it removes its diagnostic by its nature.
fn is_sure(offer: &Offer) -> bool {
    use Rewrite::*;
    match offer.plan {
        Plan::Rewrite(rewrite) => {
            matches!(rewrite, EliminateLeftRecursion(_) | RemoveCycle(_) | RemoveDuplicates(_))
        }
        Plan::Declare(_) => false,
        Plan::Edit(_) => offer.answers.is_some_and(|one| {
            one.code == Code::MisspelledSymbol
                && one.fixes.iter().any(|fix| fix.title == offer.title)
        }),
    }
}

/// The refusal that a look at the rule shows, or else whether precedence may be lost.
pub fn foresee(analysis: &Analysis, offer: &Offer) -> Result<bool, Refusal> {
    let (Plan::Rewrite(rewrite), Some(facts)) = (&offer.plan, analysis.facts()) else {
        return Ok(false);
    };
    let rules = &facts.rules;
    let heads = match (*rewrite, offer.head) {
        (Rewrite::RemoveUseless, _) => Vec::new(),
        (Rewrite::Inline(head, Some(node)), _) => vec![head, analysis.source.nodes[node].owner],
        (_, Some(head)) => vec![head],
        (_, None) => rules.symbols.written().collect(),
    };
    if let Rewrite::PrecedenceLevels(head) = *rewrite {
        levels::plan(rules, head)?;
    }
    let follows = matches!(rewrite, Rewrite::PrecedenceLevels(_));
    let mut checks =
        heads.into_iter().map(|head| check_rule(analysis, rules, head, |_| true, follows));
    checks.fold_ok(false, |any, loses| any || loses)
}

#[derive(Default)]
struct Outlook {
    remarks: Vec<String>,
    solves: bool,
}

/// The warnings of one kind of parser.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Family {
    Ll,
    Lr,
}

impl Family {
    pub fn of(code: Code) -> Option<Self> {
        match code {
            Code::LeftRecursion | Code::FirstFirst | Code::FirstFollow => Some(Self::Ll),
            Code::ShiftReduce | Code::ReduceReduce => Some(Self::Lr),
            _ => None,
        }
    }

    fn is_shown(self, analysis: &Analysis) -> bool {
        analysis.parsers().iter().any(|&class| (class == ParserClass::Ll1) == (self == Self::Ll))
    }
}

impl Outlook {
    fn of(before: &Analysis, offer: &Offer, change: &Change, stop: &Stop) -> Result<Self, Stopped> {
        let name = |analysis: &Analysis, head| {
            Some(analysis.facts()?.ll_grammar().symbols.name(head).to_owned())
        };
        let mut concerned = change.rules.clone();
        let recursions = before.facts().map(Facts::left_recursion).unwrap_or_default();
        let recursion = recursions
            .iter()
            .find(|one| offer.head.is_some_and(|head| one.members.contains(&head)));
        let members = recursion.into_iter().flat_map(|recursion| recursion.members.iter().copied());
        concerned
            .extend(offer.head.into_iter().chain(members).filter_map(|head| name(before, head)));
        // How many warnings of a family there are in the rules concerned, and elsewhere.
        let tally = |analysis: &Analysis, family| {
            let is_here = |one: &Diagnostic| {
                let rule = analysis.rule_at(one.range).and_then(|head| name(analysis, head));
                offer.head.is_none() || rule.is_some_and(|rule| concerned.contains(&rule))
            };
            let all = analysis.diagnostics(Stage::Conflicts, stop)?.iter();
            let (here, elsewhere): (Vec<_>, Vec<_>) = all
                .filter(|one| Family::of(one.code) == Some(family))
                .partition(|one| is_here(one));
            Ok((here.len(), elsewhere.len()))
        };
        let aimed = match offer.aim {
            Aim::TopDown => Some(Family::Ll),
            Aim::Unambiguous => Some(Family::Lr),
            Aim::Shape | Aim::Decision => None,
        };
        let mut this = Self { remarks: Vec::new(), solves: is_sure(offer) };
        for (family, label) in [(Family::Ll, "LL(1) conflict"), (Family::Lr, "LR conflict")] {
            let (old, new) = (tally(before, family)?, tally(&change.after, family)?);
            let added = (new.0 + new.1).saturating_sub(old.0 + old.1);
            if aimed == Some(family) {
                let left = new.0 + new.1.saturating_sub(old.1);
                this.solves |= left == 0 && family.is_shown(before);
                let verb = if left == 1 { "remains" } else { "remain" };
                this.remarks
                    .extend((left > 0).then(|| format!("{} {verb}", count(left, "conflict"))));
            } else if added > 0 {
                this.remarks.push(format!("adds {}", count(added, label)));
            }
        }
        if change.loses_precedence {
            this.remarks.push(LOSES_PRECEDENCE.to_owned());
            this.solves = false;
        }
        Ok(this)
    }
}
