use super::*;
use crate::{Analysis, Settings};

fn analysis(grammar: &str) -> Analysis {
    Analysis::new(grammar, &Settings::default())
}

fn trial(grammar: &str, input: &str, parser: Option<ParserClass>) -> Trial {
    analysis(grammar).try_input(input, parser, None, &Stop::new()).unwrap()
}

fn samples(grammar: &str, offset: Option<u32>) -> Samples {
    analysis(grammar).samples(offset.map(TextSize::new), &Stop::new()).unwrap().unwrap()
}

#[test]
fn every_parser_shows_ebnf_without_its_helpers() {
    let grammar = "list ::= \"[\" (item (\",\" item)*)? \"]\"\nitem ::= \"x\"?";
    for parser in [None, Some(ParserClass::Ll1), Some(ParserClass::Lalr)] {
        let parse = &trial(grammar, "[x,]", parser).parses[0];
        let start = ["list", r#""[" item "," item "]""#];
        let end = r#""[" "x" "," "]""#;
        assert_eq!(parse.leftmost, [start[0], start[1], r#""[" "x" "," item "]""#, end]);
        assert_eq!(parse.rightmost, [start[0], start[1], r#""[" item "," "]""#, end]);
    }
}

#[test]
fn two_trees_that_look_alike_are_shown_once() {
    let trial = trial("S ::= \"a\"* \"a\"*", "a a", None);
    assert_eq!((trial.ambiguous, trial.parses.len(), trial.notes.len()), (true, 1, 1));
}

#[test]
fn a_character_may_be_in_several_classes() {
    for parser in [None, Some(ParserClass::Ll1), Some(ParserClass::Lalr)] {
        let outcome = |input| trial("%notation ebnf\nn ::= [1-9] [0-9]*", input, parser).outcome;
        assert_eq!(["120", "012"].map(outcome), [TrialOutcome::Accepted, TrialOutcome::Rejected]);
    }
}

#[test]
fn a_yacc_rule_may_name_the_end_of_input() {
    for parser in [None, Some(ParserClass::Ll1), Some(ParserClass::Lalr)] {
        let grammar = "%token END 0\n%%\ns: 'a' { act(); } END;";
        assert_eq!(trial(grammar, "a", parser).parses[0].leftmost, ["s", "'a' $"]);
        assert_eq!(trial(grammar, "a a", parser).outcome, TrialOutcome::Rejected);
    }
}

#[test]
fn a_table_that_would_loop_says_so_at_once() {
    let cases = [
        ("E -> E + a | a", ParserClass::Ll1, "`E` is left-recursive"),
        ("%start S\nA -> A | a\nS -> A", ParserClass::Lalr, "reduce to `A` for ever"),
    ];
    for (grammar, class, note) in cases {
        let trial = trial(grammar, "a", Some(class));
        assert_eq!(trial.outcome, TrialOutcome::Undecided);
        assert!(trial.steps.len() < 5 && trial.notes[0].contains(note), "{trial:?}");
    }
}

#[test]
fn a_table_says_when_it_loses_a_sentence() {
    let trial = trial("%nonassoc <\nE -> E < E | a", "a < a < a", Some(ParserClass::Lalr));
    assert_eq!(trial.errors[0].message, "unexpected `<`; expected the end of the input");
    assert!(trial.notes[0].starts_with("the grammar derives this input"));
}

#[test]
fn what_cannot_be_tried_is_undecided() {
    let cases = [
        ("", "a".to_owned(), "the file has no rules"),
        (
            "%token A /(/\nS -> A",
            "a".to_owned(),
            "the pattern of `A` cannot be used: unclosed group",
        ),
        ("S -> a", "a".repeat(INPUT_SIZE + 1), "the input is over the limit of 1 MB"),
    ];
    for (grammar, input, note) in cases {
        let trial = trial(grammar, &input, None);
        assert_eq!(
            (trial.outcome, &*trial.notes[trial.notes.len() - 1]),
            (TrialOutcome::Undecided, note)
        );
    }
}

#[test]
fn a_long_run_is_cut_short() {
    let trial = trial("S -> a S | ε", &"a ".repeat(30_000), Some(ParserClass::Lalr));
    assert_eq!(trial.outcome, TrialOutcome::Accepted);
    assert_eq!((trial.steps.len(), trial.parses[0].leftmost.len()), (2_000, 1_000));
    assert_eq!(trial.notes.len(), 2);
}

#[test]
fn recovery_gives_up_on_an_input_full_of_errors() {
    let trial = trial("S -> a S | ε", &"a ? ".repeat(1_000), Some(ParserClass::Ll1));
    assert_eq!((trial.outcome, trial.errors.len()), (TrialOutcome::Rejected, 100));
    assert_eq!(trial.notes, ["the parser stopped after 100 errors"]);
}

#[test]
fn samples_are_accepted_as_their_rule() {
    let grammar = "%token NUM\n%%\nline: '\\n' | sum '\\n' | error '\\n';\nsum: NUM | sum '+' NUM;";
    assert_eq!(samples(grammar, None).sentences[..3], ["'\\n'", "NUM '\\n'", "NUM + NUM '\\n'"]);
    for offset in [None, Some(grammar.len() as u32 - 1)] {
        let Samples { rule, sentences } = samples(grammar, offset);
        assert_eq!((&*rule, sentences.len()), (if offset.is_some() { "sum" } else { "line" }, 5));
        for sentence in sentences {
            let trial = analysis(grammar).try_input(&sentence, None, Some(&rule), &Stop::new());
            assert_eq!(trial.unwrap().outcome, TrialOutcome::Accepted, "{sentence}");
        }
    }
}

const LET: &str = "stmt -> LET IDENT '=' value SEMI\nvalue -> NUMBER | STRING | IDENT | nil\n";

fn terminals(trial: &Trial) -> String {
    trial.tokens.iter().flat_map(|token| &token.terminals).join(" ")
}

#[test]
fn the_usual_tokens_are_guessed_from_their_names() {
    let guessed = trial(LET, "let letter = 1.5;", None);
    assert_eq!(guessed.outcome, TrialOutcome::Accepted);
    assert_eq!(terminals(&guessed), "LET IDENT '=' NUMBER SEMI");
    assert!(
        guessed.notes[0].contains("`let` as `LET`, `letter` as `IDENT`"),
        "{:?}",
        guessed.notes
    );
    assert_eq!(terminals(&trial(LET, "Let x='a b';", None)), "LET IDENT '=' STRING SEMI");
    assert_eq!(trial(LET, "let x = ;", None).errors[0].token, 3);
    assert_eq!(trial(LET, "LET IDENT = nil SEMI", None).notes, [""; 0]);

    let typed = "decl -> INT ID | ID '=' NUM";
    assert_eq!(terminals(&trial(typed, "int x", Some(ParserClass::Lalr))), "INT ID");
    assert_eq!(terminals(&trial("e -> INT", "12", None)), "INT");
}

#[test]
fn what_the_grammar_spells_out_is_not_guessed() {
    for (grammar, input) in [("s -> 'true'", "TRUE"), ("%token ID /[a-z]+/\ns -> ID", "X")] {
        assert_eq!(trial(grammar, input, None).outcome, TrialOutcome::Rejected, "{grammar}");
    }
}

#[test]
fn the_token_lines_say_what_was_guessed() {
    for grammar in
        [LET, "%token IDENT /[a-z]+/\n%token LET SLASH\nstmt -> LET IDENT '=' SLASH? 'nil' ';'"]
    {
        let guessed = trial(grammar, "let x = nil;", None);
        let declared = crate::TextEdit::apply(grammar, &guessed.declaring);
        assert!(declared.starts_with("%token LET /(?i)let/\n"), "{declared}");
        let again = trial(&declared, "let x = nil;", None);
        assert_eq!((&again.parses, &again.notes), (&guessed.parses, &vec![]), "{declared}");
        let faults = analysis(&declared);
        assert_eq!(faults.diagnostics(crate::Stage::Syntax, &Stop::new()).unwrap(), []);
    }
    let yacc = trial("%token ID\n%%\ns: ID;", "x", None);
    assert_eq!((yacc.outcome, yacc.declarations.len()), (TrialOutcome::Accepted, 0));
}
