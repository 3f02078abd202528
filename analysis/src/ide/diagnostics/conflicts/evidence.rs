//! The words for an explanation: the readings, what kind of conflict it is, and the way into FOLLOW.

use itertools::Itertools;
use text_size::TextRange;

use super::form::Forms;
use super::{Diagnostic, Wording};
use crate::explain::{Conclusion, Explanation, Kind, Lookahead, Move, Reading};
use crate::grammar::{Production, Step, Terminal};
use crate::ide::diagnostics::diagnostic::{Example, MOST_RELATED};
use crate::ide::words;
use crate::parser_class::ParserClass;

/// How many readings a message shows.
pub const MOST_READINGS: usize = 3;

/// A cause with its explanation.
pub struct Evidence<'a> {
    pub wording: Wording<'a>,
    pub found: &'a Explanation,
}

impl Evidence<'_> {
    pub fn add_to(&self, diagnostic: &mut Diagnostic) {
        let verdict = self.verdict().filter(|_| !self.is_ambiguous());
        let notes = [self.table(), self.untaken(), self.unreached(), verdict, self.lookahead()];
        notes.into_iter().flatten().for_each(|note| diagnostic.insert_before_help(note));
        diagnostic.example = self.example();
        for (production, message) in self.forks().into_iter().chain(self.source_of_token()) {
            let range = self.wording.file.tree.without_action(self.wording.place(production));
            match diagnostic.related.iter_mut().find(|it| range.contains_range(it.range)) {
                _ if range.contains_range(diagnostic.range) => {}
                Some(linked) => linked.is_key = true,
                None => diagnostic.link_keys(vec![(range, message)]),
            }
        }
        diagnostic.link_keys(self.follow_chain());
    }

    /// The alternatives at which two trees part. A far-off cause of a conflict is often there.
    fn forks(&self) -> Vec<(Production, String)> {
        let grammar = self.wording.grammar;
        let ([a, b, ..], false) =
            (&self.found.readings[..], self.wording.cause.kind == Kind::LeftRecursion)
        else {
            return Vec::new();
        };
        let trees = [&a.form.tree.0, &b.form.tree.0];
        let fork = trees[0].iter().zip(trees[1]).position(|(a, b)| a != b);
        let branches = fork.into_iter().flat_map(|fork| trees.map(|tree| &tree[fork..]));
        let links = branches.enumerate().flat_map(|(index, branch)| {
            // `stmt → drop_stmt` says little without the alternative of `drop_stmt`.
            let chain = branch
                .iter()
                .map_while(expanded)
                .take_while_inclusive(|&it| grammar.body(it).len() == 1);
            let chain = chain.filter(|&it| !grammar.is_goal(it)).collect_vec();
            let one = match self.label(index) {
                "shift" => "the shift",
                "reduce" => "the reduction",
                _ => "one of them",
            };
            let ends =
                [chain.first().copied(), chain.last().copied()].into_iter().flatten().dedup();
            ends.map(move |it| (it, format!("where the trees part, {one} takes this")))
        });
        links.collect()
    }

    /// The alternative that puts the token after a reduction.
    fn source_of_token(&self) -> Option<(Production, String)> {
        let form = &self.found.readings.iter().find(|it| it.action == Move::Reduce)?.form;
        let around = expanded(&form.tree.0[self.forms().focus(form).start])?;
        let token = self.found.token.filter(|&it| it != Terminal::END)?;
        let message = format!("{} can come next because of this", self.wording.quoted(token));
        (!self.wording.grammar.is_goal(around)).then_some((around, message))
    }

    pub fn forms(&self) -> Forms<'_> {
        Forms { grammar: self.wording.grammar, token: self.found.token }
    }

    pub fn is_ambiguous(&self) -> bool {
        matches!(self.found.conclusion, Conclusion::Ambiguous { .. })
    }

    /// What each reading is called.
    pub fn label(&self, index: usize) -> &'static str {
        let has_shift = matches!(self.found.readings[0].action, Move::Shift(_));
        match (self.found.readings[index].action, index) {
            (Move::Shift(_), _) => "shift",
            _ if has_shift => "reduce",
            _ if self.found.readings.len() == 1 => "one way",
            (_, 0) => "either",
            _ => "or",
        }
    }

    /// Each reading on one line.
    pub fn lines(&self) -> Vec<String> {
        match &self.found.readings[..] {
            [a, b] if self.is_ambiguous() => self.forms().contrast([&a.form, &b.form]).into(),
            all => all.iter().take(MOST_READINGS).map(|it| self.forms().choice(&it.form)).collect(),
        }
    }

    fn table(&self) -> Option<String> {
        let (forms, readings) = (self.forms(), &self.found.readings);
        let first = readings.first()?;
        let input = |reading: &Reading| match &reading.input {
            Some(input) if forms.shows_all(&reading.form, input) => None,
            Some(input) => Some(forms.input(input, self.parting().unwrap_or(0))),
            None if reading.is_productive => Some("too long to show".to_owned()),
            None => Some("none, since a rule in this derives no sentence".to_owned()),
        };
        let lines =
            self.lines().into_iter().enumerate().map(|(index, line)| (self.label(index), line));
        let mut rows = Vec::new();
        let mut heading = None;
        if self.found.conclusion == Conclusion::SameTree {
            rows.push(("example", forms.input(first.input.as_ref()?, 0)));
        } else if self.is_ambiguous() {
            rows.push(("ambiguous", forms.plain(&first.form)));
            rows.extend(lines.chain(input(first).map(|input| ("input", input))));
        } else {
            heading = Some(self.heading());
            for (line, reading) in lines.zip(readings) {
                rows.extend([line].into_iter().chain(input(reading).map(|input| ("input", input))));
            }
        }
        let width =
            rows.iter().map(|(label, _)| label.len()).max()? + 2 * usize::from(heading.is_some());
        let rows = rows.into_iter().map(|(label, line)| format!("{label:>width$}: {line}"));
        Some(heading.into_iter().chain(rows).join("\n"))
    }

    fn heading(&self) -> String {
        let (wording, readings) = (&self.wording, &self.found.readings);
        let root = readings[0].form.root(wording.grammar);
        let within = match wording.grammar.is_start(root) && wording.grammar.goals().len() == 1 {
            true => String::new(),
            false => format!(" within {}", wording.quoted(root)),
        };
        let differ = readings.iter().all(|it| it.input.is_some())
            && readings.len() > 1
            && !self.found.agree();
        match differ {
            true => format!("for example{within}, where what comes before • decides:"),
            false => format!("for example{within}, where the parser must choose at •:"),
        }
    }

    fn untaken(&self) -> Option<String> {
        let wording = &self.wording;
        let (&production, token) = (self.found.untaken.first()?, wording.quoted(self.found.token?));
        let head = wording.head(production);
        Some(match wording.cause.class {
            ParserClass::Ll1 => format!(
                "no input has {token} after an empty {head}; only useless rules put it there"
            ),
            class => format!(
                "no input has {token} after {head} at this point, though the {class} table allows it"
            ),
        })
    }

    fn unreached(&self) -> Option<String> {
        (self.found.conclusion == Conclusion::Ambiguous { is_reached: false }).then(|| {
            "with the declared precedence, this input never gets to •; none was found that does"
                .to_owned()
        })
    }

    /// Which kind of conflict it is, unless the warning itself has said so.
    pub fn verdict(&self) -> Option<String> {
        let kind = match self.found.conclusion {
            Conclusion::Ambiguous { .. } => {
                return Some("ambiguous: one input has two parse trees".to_owned());
            }
            Conclusion::SameTree => {
                return Some(
                    "both choices can read this input, and they give the same tree".to_owned(),
                );
            }
            Conclusion::Artefact => return None,
            _ if self.wording.cause.kind == Kind::LeftRecursion => return None,
            Conclusion::Unambiguous => "the grammar is not ambiguous",
            // What some number of tokens settles is no ambiguity.
            Conclusion::Open if matches!(self.found.lookahead, Some(Lookahead::Tokens(2..))) => {
                return None;
            }
            Conclusion::Open => "no ambiguity was found within the search budget",
        };
        let nth = |shared: usize| match ["first", "second", "third", "fourth", "fifth"].get(shared)
        {
            Some(ordinal) => format!("the {ordinal} token"),
            None => format!("token {}", words::grouped(shared + 1)),
        };
        Some(match self.parting() {
            Some(shared) => {
                format!("these inputs first differ at {} after •; {kind}", nth(shared))
            }
            None => kind.to_owned(),
        })
    }

    /// How many tokens after the decision two of the inputs that are shown have in common, at most.
    fn parting(&self) -> Option<usize> {
        let shown = self.found.readings.iter().take(MOST_READINGS);
        let rests = shown.filter_map(|it| it.input.as_ref()).map(|it| &it.tokens[it.read..]);
        let shared = |(a, b): (&[Terminal], &[Terminal])| {
            (a != b).then(|| a.iter().zip(b).take_while(|(a, b)| a == b).count())
        };
        let shared: Option<Vec<usize>> = rests.tuple_combinations().map(shared).collect();
        shared?.into_iter().max().filter(|&most| most > 0 && self.found.agree())
    }

    fn example(&self) -> Option<Example> {
        let symbols = &self.wording.grammar.symbols;
        let inputs = self.found.readings.iter().filter_map(|reading| reading.input.as_ref());
        let root = inputs.clone().next()?.root;
        let inputs = inputs.filter(|input| input.root == root);
        let sentences =
            inputs.take(if self.is_ambiguous() { 1 } else { usize::MAX }).map(|input| {
                let tokens = input.tokens.iter().filter(|&&token| token != Terminal::END);
                tokens.map(|&token| symbols.name(token).to_owned()).collect()
            });
        Some(Example {
            ambiguous: self.is_ambiguous(),
            symbol: symbols.name(root).to_owned(),
            sentences: sentences.collect(),
            conflicts: self.wording.cause.count(),
            ambiguous_conflicts: self.found.proved,
        })
    }

    /// From the place that puts the token after some rule, inwards to the rule that can be empty.
    fn follow_chain(&self) -> Vec<(TextRange, String)> {
        let (wording, grammar) = (&self.wording, self.wording.grammar);
        let (Kind::FirstFollow, Some(token), [inner @ .., (source, position)]) =
            (wording.cause.kind, self.found.token, &self.found.follow[..])
        else {
            return Vec::new();
        };
        let (body, sets) = (grammar.body(*source), wording.facts.ll_sets());
        let next =
            (position + 1..body.len()).find(|&it| sets.first_of_symbol(body[it]).contains(token));
        let place = wording.range(grammar.body_origins(*source)[next.unwrap_or(*position)]);
        let (token, before) = (wording.quoted(token), wording.quoted(body[*position]));
        let origin = (place, format!("{token} can come after {before} here"));
        let passes_on = |&(production, position): &(Production, usize)| {
            let (last, head) =
                (wording.quoted(grammar.body(production)[position]), wording.head(production));
            let message = format!("{last} can be the end of {head}, so {token} can follow it too");
            (wording.range(grammar.body_origins(production)[position]), message)
        };
        let visible =
            inner.iter().rev().filter(|(it, _)| grammar.symbols.is_written(grammar.head(*it)));
        [origin].into_iter().chain(visible.map(passes_on)).take(MOST_RELATED / 2).collect()
    }
}

fn expanded(step: &Step) -> Option<Production> {
    if let Step::Expand(production) = *step { Some(production) } else { None }
}
