//! Seeded random grammars, with markers, templates, inlining, skip scopes and tokens that overlap.

use fastrand::Rng;
use grammar_analysis::{Analysis, Code, Settings, Stage, Stop, TextEdit};

use super::{disagreements, generators_answers, has_crashed};

const LEAVES: [&str; 14] = [
    "\"a\"",
    "\"b\"",
    "\"+\"",
    "\"++\"",
    "\"(\"",
    "\")\"",
    "\";\"",
    "Number",
    "Name",
    "kw<\"if\">",
    "A",
    "b",
    "C",
    "d",
];

fn element(rng: &mut Rng, depth: usize) -> String {
    let atom = match rng.usize(..if depth < 2 { 16 } else { 12 }) {
        12 | 13 => format!("({})", choice(rng, depth + 1)),
        14 => format!("list<{}>", element(rng, depth + 1)),
        15 => format!("Inner {{ {} }}", choice(rng, depth + 1)),
        // Letters overlap names, which most grammars should not be stopped by.
        0 => LEAVES[rng.usize(..LEAVES.len())].to_owned(),
        _ => LEAVES[rng.usize(2..LEAVES.len())].to_owned(),
    };
    let marker = ["!high ", "!low ", "!stop ", "~fork "].get(rng.usize(..14)).unwrap_or(&"");
    format!("{marker}{atom}{}", ["?", "*", "+"].get(rng.usize(..20)).unwrap_or(&""))
}

fn choice(rng: &mut Rng, depth: usize) -> String {
    let sequence = |rng: &mut Rng| {
        (0..rng.usize(1..4)).map(|_| element(rng, depth)).collect::<Vec<_>>().join(" ")
    };
    (0..rng.usize(1..3)).map(|_| sequence(rng)).collect::<Vec<_>>().join(" | ")
}

/// Each rule has an alternative of one token, so that all derive something.
pub fn grammar(rng: &mut Rng) -> String {
    let mut text = format!("@top T {{ {} }}\n", choice(rng, 1));
    for (name, token) in [("A", "Number"), ("b", "\"[\""), ("C", "\"]\"")] {
        let props = if name == "b" && rng.usize(..4) == 0 { "[@inline]" } else { "" };
        let rule = format!("{name}{props} {{ {token} | {} }}", choice(rng, 1));
        text +=
            &if rng.usize(..10) == 0 { format!("@skip {{}} {{ {rule} }}\n") } else { rule + "\n" };
    }
    text + ["d { \"=\" }", "d { \"=\" !high Number }", "d[@export] { \"=\" ~fork }"][rng.usize(..3)]
        + "\nlist<x> { x (\",\" x)* }\nkw<word> { @specialize[@name={word}]<Name, word> }\n\
           @precedence { high @left, stop @cut, low @right }\n@skip { space | comment | Hash }\n\
           comment { \"<\" \"%\"* \">\" }\n\
           @tokens { space { \" \"+ } Hash { \"#\" } Number { @digit+ } Name { @asciiLetter+ } \"+\" \"(\" \")\" }\n"
}

#[test]
#[ignore = "needs Node and .ci/lezer"]
fn pass_or_fail_agrees_on_random_grammars() {
    let mut rng = Rng::with_seed(1);
    let texts: Vec<String> = (0..600).map(|_| grammar(&mut rng)).collect();
    let (differing, failing) = disagreements(&texts);
    assert!((100..500).contains(&failing), "{failing} fail");
    assert!(differing.is_empty(), "{}", differing.join("\n\n"));
}

#[test]
#[ignore = "needs Node and .ci/lezer"]
fn the_generator_builds_what_the_fixes_give() {
    let (mut rng, stop, mut fixed) = (Rng::with_seed(2), Stop::new(), Vec::new());
    while fixed.len() < 100 {
        let analysis = Analysis::new(grammar(&mut rng), &Settings::default());
        let all = analysis.diagnostics(Stage::Conflicts, &stop).unwrap();
        let mut faults =
            all.iter().filter(|it| !matches!(it.code, Code::UnreachableRule | Code::EmptiedRule));
        let (Some(only), None) = (faults.next(), faults.next()) else { continue };
        for action in analysis.actions(only.range, &stop).unwrap() {
            fixed.push(TextEdit::apply(
                analysis.text(),
                &analysis.resolve_action(&action.id, &stop).unwrap(),
            ));
        }
    }
    for (text, answer) in fixed.iter().zip(generators_answers(&fixed)) {
        assert!(answer["error"].is_null() || has_crashed(&answer), "{answer}\n{text}");
    }
}
