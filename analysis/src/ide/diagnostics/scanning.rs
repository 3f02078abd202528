//! `overlapping-tokens`, `inconsistent-skip`, and the other faults of tokens that depend on where they are used.

use itertools::Itertools;
use text_size::TextRange;

use super::Diagnostic;
use crate::code::Code;
use crate::facts::Facts;
use crate::grammar::{Grammar, Lexicon, Role, SkipSet, Step, Symbol, Terminal, TerminalText};
use crate::ide::file::GrammarFile;
use crate::ide::report::past_limit;
use crate::ide::words::{self, quoted};
use crate::lr::{Automaton, Item, Scope, SkipClash, State};
use crate::parser_class::ParserClass;
use crate::scanning::{Dfa, Fault, MOST_GROUPS, Scanning};
use crate::sets::Shortest;
use crate::stop::{Stop, Stopped};
use crate::text::quoted_units;

/// How many tokens at the end of an input are shown.
const LONGEST_INPUT: usize = 16;
/// A rule whose shortest tree is larger than this is shown by its name.
const LARGEST_TREE: u32 = 500;
/// How many faults are told.
const MOST_FAULTS: usize = 200;

pub fn diagnostics(
    file: &GrammarFile,
    facts: &Facts,
    stop: &Stop,
) -> Result<Vec<Diagnostic>, Stopped> {
    let Some(compiled) = &facts.rules.compiled else { return Ok(Vec::new()) };
    let Some(automaton) = facts.automaton(stop)? else { return Ok(Vec::new()) };
    let words = |automaton| {
        let (grammar, lexicon) = (&*compiled.grammar, &compiled.lexicon);
        Wording { file, facts, grammar, lexicon, automaton, shortest: Shortest::new(grammar) }
    };
    let clashes = automaton.contexts.as_ref().map_or(&[][..], |contexts| &contexts.clashes);
    if !clashes.is_empty() {
        let words = words(automaton);
        let distinct = clashes.iter().unique_by(|clash| words.clash_place(clash));
        return Ok(distinct.take(MOST_FAULTS).map(|clash| words.clash(clash)).collect());
    }
    let table = facts.table(ParserClass::Lr1, Scope::Everything, stop)?;
    let Some((table, scanning)) = table.zip(facts.scanning(stop)?) else {
        let why = table.map_or_else(
            || past_limit(ParserClass::Lr1),
            |_| "the scanner is past its limit".to_owned(),
        );
        let headline = format!("the tokens were not checked, because {why}");
        return Ok(vec![
            Diagnostic::new(Code::Limit, file.head_range(facts.rules.start), headline).late(),
        ]);
    };
    if scanning.faults.is_empty() {
        return Ok(Vec::new());
    }
    let words = words(&table.automaton);
    Ok(scanning
        .faults
        .iter()
        .take(MOST_FAULTS)
        .map(|fault| words.fault(scanning, fault).late())
        .collect())
}

struct Wording<'a> {
    file: &'a GrammarFile,
    facts: &'a Facts,
    grammar: &'a Grammar,
    lexicon: &'a Lexicon,
    automaton: &'a Automaton,
    shortest: Shortest,
}

impl Wording<'_> {
    fn quoted(&self, symbol: impl Into<Symbol>) -> String {
        match symbol.into() {
            Symbol::Terminal(Terminal::END) => "the end of input".to_owned(),
            symbol => quoted(&self.grammar.symbols, symbol),
        }
    }

    fn skip(&self, set: SkipSet) -> String {
        format!("`{}`", self.lexicon.skip_sets[set].spelling)
    }

    /// `after this input: a b`, with a shortest one that leads to the state.
    fn after(&self, state: State) -> String {
        let tokens = self.automaton.way_to(state).into_iter().flat_map(|symbol| {
            let Some(steps) = self.shortest.derivation(self.grammar, symbol, LARGEST_TREE) else {
                return vec![symbol];
            };
            steps
                .filter(|step| matches!(step, Step::Leaf(_)))
                .map(|step| step.symbol(self.grammar))
                .collect()
        });
        let tokens = tokens.collect_vec();
        let (cut, shown) = tokens.split_at(tokens.len().saturating_sub(LONGEST_INPUT));
        match (shown, cut) {
            ([], _) => "at the start of the input".to_owned(),
            (_, []) => format!("after this input: {}", self.grammar.symbols.spell(shown)),
            _ => format!("after this input: … {}", self.grammar.symbols.spell(shown)),
        }
    }

    /// The element after the dot, or else the last one, or else the alternative.
    fn item_place(&self, item: Item) -> Option<TextRange> {
        let (production, dot) =
            (self.automaton.items.production(item), self.automaton.items.dot(item));
        let origins = self.grammar.body_origins(production);
        let origin =
            origins.get(dot).or(origins.last()).copied().unwrap_or(self.grammar.origin(production));
        self.file.source.range(origin)
    }

    fn head(&self, item: Item) -> String {
        self.quoted(
            self.grammar.symbols.owner(self.grammar.head(self.automaton.items.production(item))),
        )
    }

    /// Of two items, the one that goes on shows better where the text is at fault.
    fn clash_place(&self, clash: &SkipClash) -> TextRange {
        let items = clash.sides.map(|(item, _)| item);
        let (first, is_one) = (self.automaton.items.production(items[0]), items[0] == items[1]);
        let whole = self.file.source.range(self.grammar.origin(first)).filter(|_| is_one);
        let item = items.into_iter().min_by_key(|&item| self.automaton.items.next(item).is_none());
        whole.or_else(|| self.item_place(item?)).unwrap_or(self.file.head_range(self.grammar.start))
    }

    fn clash(&self, clash: &SkipClash) -> Diagnostic {
        let items = &self.automaton.items;
        let mut sides = clash.sides;
        sides.sort_by_key(|&(item, _)| items.next(item).is_none());
        let [(a, first), (b, second)] = sides;
        let doing = |item| {
            format!(
                "if {} {}",
                self.head(item),
                if items.next(item).is_some() { "goes on" } else { "ends" }
            )
        };
        let (first, second) = (self.skip(first), self.skip(second));
        let (choice, help) = if a == b {
            let choice =
                format!("{} can be followed under {first} or under {second}", self.head(a));
            (choice, "use this rule under one skip set only, or give each scope a rule of its own")
        } else {
            let help = match items.next(b) {
                None => {
                    "end the rule with a token that must be there, or move it to the scope that uses it"
                }
                Some(_) => "let the rules differ in their first token, or put them in one scope",
            };
            (format!("{first} {}, but {second} {}", doing(a), doing(b)), help)
        };
        let place = self.clash_place(clash);
        let other = self.item_place(b).filter(|&it| it != place && a != b);
        Diagnostic::new(
            Code::InconsistentSkip,
            place,
            format!("the parser cannot tell what to skip here: {choice}"),
        )
        .with_related(other.map(|range| (range, format!("{second} holds {}", doing(b)))))
        .with_notes([format!("it happens {}", self.after(clash.state))])
        .with_help(Some(help))
        .late()
    }

    fn mention(&self, token: Terminal, role: Role) -> Option<TextRange> {
        self.file.source.occurrences_of(token.into()).find(|it| it.role == role).map(|it| it.range)
    }

    /// Where a token, or a keyword that specializes it, is wanted: in the state if it is read there, or else anywhere.
    fn use_of(&self, token: Terminal, state: Option<State>) -> TextRange {
        let (grammar, items) = (self.grammar, &self.automaton.items);
        let is_it = |item: &Item| {
            items
                .next(*item)
                .and_then(Symbol::terminal)
                .is_some_and(|it| it == token || self.lexicon.base(it) == token)
        };
        let here = state.into_iter().flat_map(|state| self.automaton.all_items(grammar, state));
        let read = here
            .chain((0..items.len()).map(Item::new))
            .filter(is_it)
            .find_map(|it| self.item_place(it));
        (read.or_else(|| self.mention(token, Role::Body)))
            .unwrap_or(self.file.head_range(self.facts.rules.start))
    }

    fn fault(&self, scanning: &Scanning, fault: &Fault) -> Diagnostic {
        let invalid =
            |range, headline: String| Diagnostic::new(Code::InvalidToken, range, headline);
        let pair = |[a, b]: [Terminal; 2], state, headline: String| {
            invalid(self.use_of(a, Some(state)), headline)
                .with_related((b != Terminal::END).then(|| {
                    (self.use_of(b, Some(state)), format!("{} is wanted here", self.quoted(b)))
                }))
                .with_notes([format!("both are expected {}", self.after(state))])
        };
        match *fault {
            Fault::Overlap { tokens, state } => self.overlap(scanning, tokens, state),
            Fault::Skipped { token, state } => {
                let skip = self.skip(scanning.expected(state).skip);
                invalid(
                    self.use_of(token, Some(state)),
                    format!("{} is read here, but {skip} would skip it", self.quoted(token)),
                )
                .with_notes([format!("it is expected {}", self.after(state))])
                .with_help(Some(
                    "put this rule in a `@skip { … } { … }` scope that does not skip the token",
                ))
            }
            Fault::NotAlone { tokens: tokens @ [local, other], state } => {
                let (local, other) = (self.quoted(local), self.quoted(other));
                pair(tokens, state, format!("the local token {local} cannot be expected together with {other}"))
                    .with_help(Some("use local tokens in a `@skip {}` scope, and define the token that ends them in their block"))
            }
            Fault::Avoided { tokens: tokens @ [own, other], state } => {
                let (own, other) = (self.quoted(own), self.quoted(other));
                pair(
                    tokens,
                    state,
                    format!(
                        "the external token {own} is declared to conflict with {other}, and both can come here"
                    ),
                )
            }
            Fault::CyclicPrecedence(ref tokens) => {
                let listed = |&token: &Terminal| {
                    self.mention(token, Role::Mention).unwrap_or_else(|| self.use_of(token, None))
                };
                let names = words::list(tokens.iter().map(|&it| self.quoted(it)), "and", 5);
                invalid(
                    listed(&tokens[0]),
                    format!("the precedence of {names} goes round in a circle"),
                )
                .with_related(
                    tokens[1..].iter().map(|it| (listed(it), "this is in the circle too")),
                )
                .with_notes([
                    "where one listed token begins another, the longer also counts as coming first",
                ])
            }
            Fault::TooManyGroups(count) => {
                let headline = format!(
                    "overlapping tokens need {count} groups, and a parser can have {MOST_GROUPS}"
                );
                invalid(self.file.head_range(self.facts.rules.start), headline)
                    .with_help(Some("give some of the tokens that overlap a `@precedence`, or make keywords with `@specialize`"))
            }
        }
    }

    fn overlap(
        &self,
        scanning: &Scanning,
        mut tokens: [Terminal; 2],
        state: Option<State>,
    ) -> Diagnostic {
        // The mark goes on the literal, or else on the token that was used later.
        let is_literal = |it: Terminal| {
            matches!(self.grammar.symbols.terminals[it].text, TerminalText::Literal(_))
        };
        tokens.sort_by_key(|&it| std::cmp::Reverse((is_literal(it), it)));
        let [a, b] = tokens;
        let dfa = &scanning.dfas[self.lexicon.tokens[a].scanner.unwrap_or(0)];
        let (first, second) = (self.quoted(a), self.quoted(b));
        let fault = match self.shared_text(dfa, tokens) {
            Some(evidence) => format!("{first} and {second} overlap: {evidence}"),
            None => format!("`@conflict` says that {first} and {second} overlap"),
        };
        let (place, other) = (self.use_of(a, state), self.use_of(b, state));
        let defined = tokens.into_iter().filter_map(|it| {
            Some((
                self.mention(it, Role::Declaration)?,
                format!("{} is defined here", self.quoted(it)),
            ))
        });
        let note = state
            .map_or("local tokens need a precedence wherever they overlap".to_owned(), |state| {
                format!("both are expected {}", self.after(state))
            });
        let diagnostic = Diagnostic::new(Code::OverlappingTokens, place, fault)
            .with_label("overlaps another token")
            .with_related((other != place).then(|| (other, format!("{second} can come here too"))))
            .with_related(defined)
            .with_notes([note])
            .with_help(None::<&str>);
        Diagnostic { overlap: Some(tokens), ..diagnostic }
    }

    fn shared_text(&self, dfa: &Dfa, [a, b]: [Terminal; 2]) -> Option<String> {
        if let Some(text) = dfa.shared_text([a, b]) {
            return Some(format!("both match {}", quoted_units(&text)));
        }
        [[a, b], [b, a]].into_iter().find_map(|pair| {
            let [start, whole] = dfa.longer_text(pair)?.map(|text| quoted_units(&text));
            let [short, long] = pair.map(|token| self.quoted(token));
            Some(format!("{long} matches {whole}, and {short} its start, {start}"))
        })
    }
}
