//! Reading a text, stopping work, and showing a user's text safely.

use std::borrow::Cow;
use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::str::FromStr;
use std::sync::Arc;

use grammar_analysis::{
    Analysis, ParserClass, Settings, Stop, Stopped, TextRange, TextSize, markdown, printable,
};

use crate::{LIST, SUM, Value, read};

// Users may mix these with the ones from `text-size`.
const _: fn(TextRange) -> text_size::TextRange = |range| range;
const _: fn(TextSize) -> text_size::TextSize = |size| size;

traits!(Analysis: Clone);
members!(Analysis {
    LARGEST_TEXT: usize,
    text: fn(&Analysis) -> &str,
    has_syntax_errors: fn(&Analysis) -> bool,
    parsers: fn(&Analysis) -> Vec<ParserClass>,
    chosen_parsers: fn(&Analysis) -> Option<Vec<ParserClass>>,
});

#[test]
fn an_edit_leaves_the_earlier_version_as_it_was() {
    // Generic, so that the bound cannot be narrowed.
    fn versions<T: Into<Arc<str>>>(old: T, new: T) -> (Analysis, Analysis) {
        let read: fn(T, &Settings) -> Analysis = Analysis::new;
        let edited: fn(&Analysis, T) -> Analysis = Analysis::edited;
        let old = read(old, &Settings::default());
        let new = edited(&old, new);
        (old, new)
    }
    let broken = "%%\nsum: id { ;\n";
    let (old, new) = versions(SUM, broken);
    assert_eq!((old.text(), old.has_syntax_errors()), (SUM, false));
    assert_eq!((new.text(), new.has_syntax_errors()), (broken, true));
}

#[test]
fn too_large_a_text_is_not_read() {
    let text = LIST.to_owned() + &" ".repeat(Analysis::LARGEST_TEXT);
    assert_eq!(read(&text).start_symbol(), None);
}

traits!(Settings: Value + Default);
fields!(Settings {
    parsers: Vec<ParserClass>,
    notation: Vec<String>,
    start: Option<String>,
    yacc: bool,
});
members!(Settings {
    parse: fn(&str, &str, &str) -> Result<Settings, String>,
    for_file: fn(&Settings, &str) -> Settings,
});

#[test]
fn settings_win_over_inference() {
    let settings = Settings::parse("slr", "", "term").unwrap();
    let analysis = Analysis::new(SUM, &settings);
    assert_eq!(analysis.start_symbol(), Some("term"));
    assert_eq!(analysis.parsers(), [ParserClass::Slr]);
    assert_eq!(analysis.chosen_parsers(), Some(vec![ParserClass::Slr]));
    assert_eq!(read(SUM).chosen_parsers(), None);
    assert!(!settings.yacc && settings.for_file("sum.y").yacc);
    assert!(Settings::parse("", "no-such-word", "").is_err());
}

traits!(ParserClass: Value + Copy + Ord + Hash + Display + FromStr<Err = String>);
variants!(ParserClass { Ll1, Lr0, Slr, Lalr, Ielr, Lr1 });
members!(ParserClass { ALL: &[ParserClass], as_str: fn(ParserClass) -> &'static str });

#[test]
fn classes_have_names_and_an_order() {
    use ParserClass::{Lalr, Lr0, Lr1, Slr};
    assert!([Lr0, Slr, Lalr, Lr1].is_sorted());
    assert_eq!(Lalr.as_str(), "lalr");
    assert!(ParserClass::ALL.contains(&Lalr));
    for &class in ParserClass::ALL {
        assert_eq!(class.as_str().parse(), Ok(class));
        assert_eq!(class.to_string().parse(), Ok(class));
    }
}

traits!(Stop: Clone + Debug + Default);
members!(Stop { new: fn() -> Stop, raise: fn(&Stop), check: fn(&Stop) -> Result<(), Stopped> });
traits!(Stopped: Value + Copy + Error);

#[test]
fn clones_of_a_stop_share_its_flag() {
    let stop = Stop::new();
    assert_eq!(stop.check(), Ok(()));
    stop.clone().raise();
    assert_eq!(stop.check(), Err(Stopped));
}

const _: fn(&str) -> Cow<'_, str> = printable;
const _: fn(&str) -> String = markdown::text;
const _: fn(&str) -> String = markdown::code;

#[test]
fn a_users_text_stays_text() {
    assert_eq!(printable("sum"), "sum");
    assert!(!printable("\u{1b}[2J").contains('\u{1b}'));
    assert_eq!(markdown::text("*a*"), r"\*a\*");
    assert_eq!(markdown::code("a`b"), "``a`b``");
}
