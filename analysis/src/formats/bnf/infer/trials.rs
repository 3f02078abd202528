//! Choices that no single rule gives away. The text is read the other way too, and the reading
//! with fewer faults wins: syntax errors, and rules that are undefined, unreached, endless or cyclic.

use rustc_hash::FxHashMap;
use text_size::{TextRange, TextSize};

use super::borrowed::{
    arrow_actions, double_bars, grouping_brackets, spaced_ranges, tagged_tokens,
};
use super::braces::{self, Evidence};
use super::notes::{Answer, Doubt};
use super::reading::{Reading, Source};
use super::review::{bare_heads, bare_names, heads};
use super::tally::{Sign, Tally};
use crate::code::Code;
use crate::formats::bnf::lexer::{is_remark, window};
use crate::formats::bnf::marks::WEAK_OPERATORS;
use crate::formats::bnf::notation::Lexical;
use crate::formats::bnf::pins::{Pins, braces_word, second_operator_word};
use crate::formats::bnf::spelling::is_name_char;
use crate::formats::bnf::{latex, patterns};
use crate::syntax::{ElementKind, Form, Repeat, TokenKind};
use crate::text::{is_space, run_len};

/// Another reading.
pub struct Trial {
    /// The word of `%notation` that chooses it.
    word: &'static str,
    /// It must have fewer faults than the best reading so far has with these added. With 1, it wins ties.
    leeway: usize,
    /// What to say if it wins.
    doubt: Option<Doubt>,
}

/// `pinned` holds words as in `%notation`, which overrides them.
pub fn best_reading(source: &mut Source, pinned: &[String]) -> Reading {
    let in_file = source.survey(Lexical::default()).words();
    let mut best = source
        .read(Pins::new(pinned.iter().map(String::as_str).chain(in_file.iter().map(|it| &**it))));
    let mut doubts = Vec::new();
    for propose in [
        in_latex,
        semicolon_comments,
        dash_comments,
        arrow_actions,
        tagged_tokens,
        second_operator,
        slash_bars,
        double_bars,
        bare_terminals,
        leading_bars,
        spaced_names,
        commas,
        listed_classes,
        quoted_patterns,
        braces,
        grouping_brackets,
        spaced_ranges,
    ] {
        let Some(trial) = propose(&best) else { continue };
        let allowed = best.faults() + trial.leeway;
        if allowed > 0 {
            let mut pins = best.pins.clone();
            pins.add(trial.word);
            let other = source.read(pins);
            if other.faults() < allowed {
                best = other;
                doubts.extend(trial.doubt);
            }
        }
    }
    best.doubts.extend(doubts);
    best
}

impl Trial {
    /// `titles` are those of the fix that keeps this reading, and of the one that pins `opposite`.
    pub fn noted(
        word: &'static str,
        opposite: &str,
        range: TextRange,
        message: String,
        titles: [&str; 2],
    ) -> Self {
        let answers = vec![Answer::pin(titles[0], word), Answer::pin(titles[1], opposite)];
        Self { word, leeway: 0, doubt: Some(Doubt { range, message, answers }) }
    }

    pub fn likelier(self) -> Self {
        Self { leeway: 1, ..self }
    }
}

impl Reading {
    pub fn tally(&self) -> Tally {
        self.observations.tally(self.notation.weak_operator)
    }
}

/// `S \rightarrow a \mid b`
fn in_latex(reading: &Reading) -> Option<Trial> {
    let tree = &reading.tree;
    let is_mark = |at: usize| {
        latex::command(&tree.text[at..]).is_some_and(|it| latex::MARKS.contains(&it))
            && tree.token_at(TextSize::new(at as u32)).is_some_and(|(kind, range)| {
                kind != TokenKind::Comment && !tree.text[range].starts_with(['"', '\'', '`'])
            })
    };
    let is_latex = reading.pins.latex.is_none()
        && memchr::memchr_iter(b'\\', tree.text.as_bytes()).any(is_mark);
    is_latex.then_some(Trial { word: "latex", leeway: 1, doubt: None })
}

/// `<flag> ::= "on" ; the default`
fn semicolon_comments(reading: &Reading) -> Option<Trial> {
    let is_open =
        reading.pins.semicolon_comments.is_none() && reading.tally()[Sign::SemicolonRemark].any();
    is_open.then(|| comments(reading, ";", "semicolon-comments"))?
}

/// `flag ::= "on" -- the default`
fn dash_comments(reading: &Reading) -> Option<Trial> {
    let is_open = reading.pins.dash_comments.is_none() && reading.tally()[Sign::DashedRemark].any();
    is_open.then(|| comments(reading, "--", "dash-comments"))?
}

/// It takes mostly new words after each `mark`, in a file where a bare mark stands out.
fn comments(reading: &Reading, mark: &str, word: &'static str) -> Option<Trial> {
    let (tree, tally) = (&reading.tree, reading.tally());
    let heads = heads(tree);
    let marks = tree
        .tokens()
        .filter(|&(kind, range)| kind == TokenKind::Symbol && &tree.text[range] == mark);
    let (mut first, mut longest) = (None, 0);
    for (_, range) in marks {
        let line = window(&tree.text[range.start().into()..]);
        if is_remark(line) {
            let words = line[mark.len()..]
                .split(|c| !is_name_char(c) && c != '-')
                .filter(|it| !it.is_empty());
            let new = words.clone().filter(|it| !heads.contains(it)).count();
            if 2 * new <= words.count() {
                return None;
            }
            (first, longest) = (first.or(Some(range)), longest.max(new));
        }
    }
    let is_quoted = tally.quotes_terminals();
    let is_angled = tally[Sign::AngledHead].count == tally[Sign::Rule].count;
    let message = format!("`{mark}` is read as the start of a comment, not as a terminal");
    let titles = ["Keep it as a comment", "Read it as a terminal"];
    let trial = Trial::noted(word, &format!("no-{word}"), first?, message, titles);
    let doubt = trial.doubt.filter(|_| !is_quoted || longest == 1);
    (is_quoted || (is_angled && longest > 2)).then_some(Trial { word, leeway: 1, doubt })
}

/// `A := c` among rules with `->`
fn second_operator(reading: &Reading) -> Option<Trial> {
    let tree = &reading.tree;
    let mut broken = tree
        .notes
        .iter()
        .filter(|it| it.code == Code::Syntax && reading.pins.second_operator.is_none());
    let (operator, range) = broken.find_map(|note| {
        let line = &tree.text[note.range];
        let at = line.find([':', '=', '⇒'])?;
        let operator = WEAK_OPERATORS.into_iter().find(|it| line[at..].starts_with(it))?;
        Some((
            operator,
            TextRange::at(note.range.start() + TextSize::new(at as u32), TextSize::of(operator)),
        ))
    })?;
    let message = format!(
        "`{operator}` is read as starting a rule, though the other rules have another operator"
    );
    let titles = ["Keep reading it as a rule", "Read only the usual operator"];
    Some(Trial::noted(
        second_operator_word(Some(operator)),
        second_operator_word(None),
        range,
        message,
        titles,
    ))
}

/// `E -> E+T/T`
fn slash_bars(reading: &Reading) -> Option<Trial> {
    let tally = reading.tally();
    let range = tally[Sign::Separator].first;
    let is_open = reading.pins.slash_bars.is_none() && &reading.tree.text[range] == "/";
    let message = "`/` is read as parting alternatives, not as a terminal".to_owned();
    let titles = ["Keep it between alternatives", "Read `/` as a terminal"];
    // Where terminals are quoted, a bare slash is none.
    let is_quoted = tally[Sign::QuotedWord].any() || tally[Sign::QuotedPunctuation].any();
    let wins_ties = is_quoted
        && !tally[Sign::Bars].any()
        && tally[Sign::OtherPunctuation].count <= tally[Sign::Separator].count;
    (is_open && tally[Sign::Bars].count < tally[Sign::Separator].count).then(|| Trial {
        leeway: wins_ties.into(),
        ..Trial::noted("slash-bars", "no-slash-bars", range, message, titles)
    })
}

/// `<word> ::= word`
fn bare_terminals(reading: &Reading) -> Option<Trial> {
    let (tree, tally) = (&reading.tree, reading.tally());
    if reading.pins.bare_terminals.is_some()
        || tally[Sign::AngledHead].count != tally[Sign::Rule].count
    {
        return None;
    }
    let (name, range) = bare_heads(tree).next()?;
    let angled = tree.names_in_bodies().filter(|(it, _)| it.form == Form::Angled).count();
    let message = format!("`{name}` is read as a terminal, not as the rule `<{name}>`");
    let titles =
        ["Keep words without brackets as terminals", "Read them as the rules of their names"];
    (bare_heads(tree).count() <= angled.max(1))
        .then(|| Trial::noted("bare-terminals", "bare-names", range, message, titles))
}

/// Many rules open with a bar, and reading an empty alternative there makes cycles.
fn leading_bars(reading: &Reading) -> Option<Trial> {
    let votes = reading.tally()[Sign::LeadingBar];
    let is_open = reading.pins.leading_bars.is_none() && !reading.notation.leading_bars;
    let message = "no empty alternative is read before this first bar".to_owned();
    let titles = [
        "Read a first bar as only opening the list",
        "Read an empty alternative before a first bar",
    ];
    (is_open && votes.count > 2)
        .then(|| Trial::noted("leading-bars", "no-leading-bars", votes.first, message, titles))
}

/// `a = b, c ;` among rules without commas
fn commas(reading: &Reading) -> Option<Trial> {
    let (notation, text, votes) =
        (&reading.notation, &reading.tree.text, reading.tally()[Sign::Comma]);
    if !votes.any()
        || notation.commas
        || reading.pins.commas.is_some()
        || !notation.is_strict_ebnf()
    {
        return None;
    }
    let is_iso = notation.weak_operator == Some("=") && notation.terminator == Some(";");
    let has_quoted_comma = text.contains("\",\"") || text.contains("','");
    let message = "`,` is read as ISO's, between symbols, though many rules have none".to_owned();
    let titles = ["Keep commas between symbols", "Read commas as terminals"];
    (is_iso && (has_quoted_comma || votes.count > 2))
        .then(|| Trial::noted("commas", "no-commas", votes.first, message, titles).likelier())
}

/// `left brace = "{" ;` in a file with too few commas to be ISO's for sure
fn spaced_names(reading: &Reading) -> Option<Trial> {
    let (notation, tally) = (&reading.notation, reading.tally());
    let votes = tally[Sign::SpacedHead];
    let is_open =
        reading.pins.spaced_names.is_none() && !notation.spaced_names && notation.ebnf.is_some();
    if !is_open || votes.count < 2 || notation.terminator.is_none() {
        return None;
    }
    // Two rules side by side would become one name.
    let (tree, heads) = (&reading.tree, heads(&reading.tree));
    let is_in_row = |(_, range): (&str, TextRange)| {
        let rest = tree.text[range.end().into()..].trim_start_matches(is_space);
        heads.contains(&rest[..run_len(rest, is_name_char)])
    };
    let message = "words with only spaces between them are read as one name".to_owned();
    let titles = ["Keep names of several words", "Read each word as a name"];
    // The other reading skips these rules, so it is spared their faults. Each counts as a bad line.
    let leeway = 2 * votes.count as usize;
    (!bare_heads(tree).any(is_in_row)).then(|| Trial {
        leeway,
        ..Trial::noted("spaced-names", "no-spaced-names", votes.first, message, titles)
    })
}

/// `bits ::= [01]+`. It takes a file in which no such brackets hold a name that is known elsewhere.
fn listed_classes(reading: &Reading) -> Option<Trial> {
    let (tree, tally) = (&reading.tree, reading.tally());
    let pins = &reading.pins;
    if pins.listed_classes.is_some() || pins.style.is_some() || reading.notation.ebnf.is_none() {
        return None;
    }
    let options = tree.elements().filter_map(|(element, range)| {
        let text = Some(&tree.text[range]).filter(|it| it.starts_with('['))?;
        let is_option = matches!(element.kind, ElementKind::Group(Repeat::Optional, _));
        let is_list = is_option && patterns::listed_class_len(text) == Some(text.len());
        is_list.then(|| (range, &text[1..text.len() - 1]))
    });
    let options: Vec<_> = options.collect();
    let &(range, _) = options.first()?;
    let mut uses: FxHashMap<&str, isize> = heads(tree).into_iter().map(|it| (it, 1)).collect();
    bare_names(tree).for_each(|(name, _)| *uses.entry(name).or_default() += 1);
    options.iter().for_each(|(_, inner)| *uses.entry(inner).or_default() -= 1);
    let is_telling = |&(range, inner): &(TextRange, &str)| {
        !inner.contains(char::is_alphabetic)
            || tree.text[range.end().into()..].starts_with(['+', '*', '?'])
            || (tally[Sign::Class].any() && tally[Sign::Postfix].any())
    };
    let message =
        format!("`{}` is read as a class of characters, not as an option", &tree.text[range]);
    let titles = ["Keep such brackets as classes", "Read them as options"];
    (options.iter().all(|(_, inner)| uses[inner] <= 0) && options.iter().any(is_telling)).then(
        || Trial::noted("listed-classes", "no-listed-classes", range, message, titles).likelier(),
    )
}

/// `digit = "0..9"` or `name = "[a-z]+"`
fn quoted_patterns(reading: &Reading) -> Option<Trial> {
    let tree = &reading.tree;
    if reading.pins.quoted_patterns.is_some() || !reading.tally()[Sign::QuotedWord].any() {
        return None;
    }
    let (_, range) = tree.names_in_bodies().find(|&(name, range)| {
        let text = &tree.text[range];
        name.form == Form::Literal
            && text.starts_with(['"', '\'', '`'])
            && (patterns::quoted_range(text).is_some() || patterns::quoted_pattern(text).is_some())
    })?;
    let message = "this is read as a pattern, not as the very text in its quotes".to_owned();
    let titles = ["Keep such quotes as patterns", "Read all quotes as plain text"];
    Some(Trial::noted("quoted-patterns", "no-quoted-patterns", range, message, titles).likelier())
}

/// `{ x }` in a file that means something else by it than any number.
fn braces(reading: &Reading) -> Option<Trial> {
    let is_open = reading.pins.braces.is_none() && reading.notation.ebnf.is_some();
    let Evidence { range, meaning, reason } =
        is_open.then(|| braces::other_meaning(&reading.tree))??;
    let what = match meaning {
        Repeat::Once => "a plain group",
        Repeat::Optional => "an option",
        _ => "at least one",
    };
    let message = format!("these braces are read as {what}, not as any number, since {reason}");
    let titles = ["Keep reading braces so", "Read braces as any number"];
    Some(
        Trial::noted(braces_word(Some(meaning)), braces_word(None), range, message, titles)
            .likelier(),
    )
}
