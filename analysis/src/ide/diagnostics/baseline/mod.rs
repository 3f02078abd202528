//! Telling the conflicts that an edit brought in from those that an earlier text already had.

mod blame;
mod keys;
mod marks;
#[cfg(test)]
mod tests;

use std::cell::LazyCell;
use std::sync::Arc;

use itertools::Itertools;
use text_size::TextRange;

use self::blame::{Blame, Trials};
use self::keys::{Keys, hash, unmatched};
use self::marks::{Mark, Trouble, troubles};
use super::{Diagnostic, Related, Warnings, conflicts, faults};
use crate::code::Code;
use crate::grammar::{Grammar, RuleSet};
use crate::ide::file::GrammarFile;
use crate::ide::words;
use crate::parser_class::ParserClass;
use crate::stop::{Lazy, Stop, Stopped};

/// An earlier text. It is read only once a later one has a conflict, and little of it is kept.
pub struct Baseline {
    text: Arc<str>,
    /// What the earlier text has too is left out.
    hides_known: bool,
    /// `None` if the text has no rules, or is past the limits.
    known: [Lazy<Option<Known>>; ParserClass::ALL.len()],
    trials: Trials,
}

/// The conflicts of the baseline for one class.
struct Known {
    rules: RuleSet,
    grammar: Arc<Grammar>,
    marks: Vec<Mark>,
    /// The kinds of LR conflict that it has warnings for. It accepts all of another kind.
    warned_of: Vec<Code>,
}

/// What becomes of a diagnostic.
#[derive(Clone, Copy, PartialEq)]
enum Age {
    /// It is no conflict, or there is nothing to compare it with.
    Unknown,
    Old,
    /// It is old, and the baseline's `%expect` accepted it.
    Accepted,
    New,
}

impl Baseline {
    pub fn new(text: Arc<str>, hides_known: bool) -> Self {
        Self { text, hides_known, known: Default::default(), trials: Trials::default() }
    }

    /// `plain` are the diagnostics that `file` has without a baseline.
    pub fn compare(
        &self,
        file: &GrammarFile,
        plain: Vec<Diagnostic>,
        stop: &Stop,
    ) -> Result<Warnings, Stopped> {
        if *self.text == *file.text() {
            return Ok(Warnings::new(if self.hides_known { Vec::new() } else { plain }));
        }
        let old = LazyCell::new(|| file.edited(Arc::clone(&self.text)));
        let mut aged = plain.iter().map(|it| (Age::Unknown, it.clone())).collect_vec();
        for class in plain.iter().filter_map(class_of).unique() {
            let find = || Known::new(&old, class, stop);
            if let Some(known) = self.known[class as usize].get_or_compute(stop, find)? {
                self.judge(file, class, known, &mut aged, stop)?;
            }
        }
        if self.hides_known {
            judge_others(file, &old, &mut aged, stop)?;
        }
        let wrong_counts = annotate_wrong_counts(&mut aged);
        let is_shown = |age: Age, code: Code| match age {
            Age::Unknown | Age::New => true,
            Age::Old => !self.hides_known,
            Age::Accepted => !self.hides_known && !wrong_counts.contains(&code),
        };
        let shown = aged.into_iter().enumerate().filter(|(_, (age, it))| is_shown(*age, it.code));
        let shown = shown.map(|(index, (_, it))| (index, it)).sorted_by_key(|(_, it)| it.order());
        Ok(Warnings::compared(plain, shown))
    }

    /// Gives each conflict of `class` its age, and moves the new ones to their edits.
    fn judge(
        &self,
        file: &GrammarFile,
        class: ParserClass,
        known: &Known,
        aged: &mut [(Age, Diagnostic)],
        stop: &Stop,
    ) -> Result<(), Stopped> {
        let Some(explainer) = file.explainer() else { return Ok(()) };
        let keys = Keys::new(&known.rules, &explainer.facts.rules);
        let troubles = troubles(explainer, class, stop)?.unwrap_or_default();
        let fresh = known.fresh_marks(&keys, explainer.facts.grammar(class), &troubles);
        let start_blaming =
            || Blame::new(file, &explainer.facts, class, known, &keys, &self.trials);
        let mut blame = None;
        let index_of = Trouble::finder(&troubles);
        for (age, diagnostic) in aged.iter_mut().filter(|(_, it)| class_of(it) == Some(class)) {
            let Some(index) = index_of(file, diagnostic) else { continue };
            let (trouble, fresh) = (&troubles[index], &fresh[index]);
            *age = match fresh.is_empty() {
                false => Age::New,
                true if class == ParserClass::Ll1 => Age::Old,
                true if known.warned_of.contains(&diagnostic.code) => Age::Old,
                true => Age::Accepted,
            };
            if *age == Age::New {
                diagnostic.is_new = true;
                if fresh.len() < trouble.marks.len() {
                    diagnostic.insert_before_help(grown(file, fresh));
                }
                let blame = blame.get_or_insert_with(start_blaming);
                if let Some(edit) = blame.edit_behind(diagnostic.range, trouble, fresh, stop)? {
                    move_to(diagnostic, file.tree.without_action(file.visible(edit)));
                }
            }
        }
        Ok(())
    }
}

impl Known {
    fn new(file: &GrammarFile, class: ParserClass, stop: &Stop) -> Result<Option<Self>, Stopped> {
        let Some(explainer) = file.explainer() else { return Ok(None) };
        let Some(troubles) = troubles(explainer, class, stop)? else { return Ok(None) };
        let facts = &explainer.facts;
        let (grammar, warnings) = match class {
            ParserClass::Ll1 => (facts.ll_grammar(), Vec::new()),
            _ => (facts.lr_grammar(), conflicts::bottom_up(file, explainer, stop)?),
        };
        Ok(Some(Self {
            rules: facts.rules.clone(),
            grammar: Arc::clone(grammar),
            marks: troubles.into_iter().flat_map(|it| it.marks).collect(),
            warned_of: warnings.iter().filter(|it| it.is_conflict()).map(|it| it.code).collect(),
        }))
    }

    /// For each of the troubles of `grammar`, its marks that the baseline lacks.
    fn fresh_marks(&self, keys: &Keys, grammar: &Grammar, troubles: &[Trouble]) -> Vec<Vec<Mark>> {
        let old = self.marks.iter().map(|mark| keys.of_mark(&self.grammar, mark));
        let new = troubles.iter().flat_map(|it| &it.marks).map(|mark| keys.of_mark(grammar, mark));
        let mut is_fresh = unmatched(old, new).into_iter();
        let fresh = |trouble: &Trouble| {
            trouble.marks.iter().copied().filter(|_| is_fresh.next() == Some(true)).collect()
        };
        troubles.iter().map(fresh).collect()
    }
}

fn class_of(diagnostic: &Diagnostic) -> Option<ParserClass> {
    let recursion = (diagnostic.code == Code::LeftRecursion).then_some(ParserClass::Ll1);
    diagnostic.cause.as_ref().map(|cause| cause.class).or(recursion)
}

/// Says what is new about a warning that the baseline has too.
fn grown(file: &GrammarFile, fresh: &[Mark]) -> String {
    let tokens = fresh.iter().filter_map(|mark| mark.token).unique();
    let tokens = tokens.filter_map(|it| Some(words::quoted(&file.facts()?.rules.symbols, it)));
    match words::list(tokens.collect_vec(), "and", 3) {
        none if none.is_empty() => "a part of this was there before".to_owned(),
        tokens => format!("a part of this was there before; the new conflicts are on {tokens}"),
    }
}

fn move_to(diagnostic: &mut Diagnostic, edit: TextRange) {
    let home = std::mem::replace(&mut diagnostic.range, edit);
    let label = std::mem::replace(&mut diagnostic.label, "brings the conflict in".to_owned());
    diagnostic.related.retain(|related| !edit.contains_range(related.range));
    diagnostic.related.insert(0, Related::key(home, format!("this {label}")));
}

/// Finds the old ones among the diagnostics that are no conflicts, by their words.
fn judge_others(
    file: &GrammarFile,
    old: &GrammarFile,
    aged: &mut [(Age, Diagnostic)],
    stop: &Stop,
) -> Result<(), Stopped> {
    let key = |file: &GrammarFile, it: &Diagnostic| {
        let rule = file.rule_at(it.range).zip(file.facts());
        let rule = rule.map(|(head, facts)| facts.rules.symbols.name(head));
        [hash((it.code, &it.headline, rule)), hash((it.code, &it.headline))]
    };
    let known = faults(old).into_iter().chain(conflicts(old, stop)?);
    let known = known.filter(|it| !it.is_conflict()).map(|it| key(old, &it));
    let others = aged.iter_mut().filter(|(_, it)| !it.is_conflict()).collect_vec();
    let is_new = unmatched(known, others.iter().map(|(_, it)| key(file, it)));
    for ((age, _), _) in others.into_iter().zip(is_new).filter(|(_, is_new)| !is_new) {
        *age = Age::Old;
    }
    Ok(())
}

/// Links each `%expect` whose count is wrong to the new conflicts. Returns the codes of those counts.
fn annotate_wrong_counts(aged: &mut [(Age, Diagnostic)]) -> Vec<Code> {
    let is_count = |it: &Diagnostic| it.code.family().is_some() && !it.is_conflict();
    let mut codes = Vec::new();
    for index in aged.iter().positions(|(_, it)| is_count(it)).collect_vec() {
        let code = aged[index].1.code;
        let of_age =
            |wanted| aged.iter().filter(move |(age, it)| *age == wanted && it.code == code);
        let new = of_age(Age::New).map(|(_, it)| (it.range, "a new conflict comes from this"));
        let new = new.unique().collect_vec();
        let accepted = of_age(Age::Accepted).count();
        let count = &mut aged[index].1;
        count.link(new);
        if accepted > 0 {
            let hidden = words::count(accepted, "warning");
            count.insert_before_help(format!("not shown: {hidden} that the count accepted before"));
        }
        codes.push(code);
    }
    codes
}
