//! Seeded small mistakes in real grammars.

use fastrand::Rng;

use super::{disagreements, generator};

/// The grammars that the generator builds quickly, and how many mistakes each gets.
const QUICK: [(&str, usize); 3] = [("json", 150), ("html", 150), ("css", 100)];

/// Words, strings and single signs, with the white space before each.
fn pieces(text: &str) -> Vec<&str> {
    let mut rest = text.trim_end();
    let next = || {
        let word = rest.trim_start();
        let len = match word.chars().next()? {
            quote @ ('"' | '\'') => word[1..].find([quote, '\n']).map_or(1, |len| len + 2),
            first => {
                let after = &word[first.len_utf8()..];
                let joins = first.is_alphanumeric() || matches!(first, '@' | '!' | '~');
                first.len_utf8()
                    + after.find(|c: char| !joins || !c.is_alphanumeric()).unwrap_or(after.len())
            }
        };
        let piece;
        (piece, rest) = rest.split_at(rest.len() - word.len() + len);
        Some(piece)
    };
    std::iter::from_fn(next).collect()
}

/// Most leave the syntax whole, so that the later stages get their share.
fn with_mistake(text: &str, rng: &mut Rng) -> String {
    let mut pieces: Vec<String> = pieces(text).into_iter().map(str::to_owned).collect();
    let starts = |it: &String, signs: &[char]| it.trim_start().starts_with(signs);
    let is_symbol =
        |it: &String| starts(it, &['"']) || it.trim_start().starts_with(char::is_alphabetic);
    let mut pick = |wanted: &dyn Fn(&String) -> bool| {
        let fitting: Vec<usize> = (0..pieces.len()).filter(|&at| wanted(&pieces[at])).collect();
        rng.choice(fitting).unwrap_or(0)
    };
    let [symbol, other, any] = [pick(&is_symbol), pick(&is_symbol), pick(&|_| true)];
    let [marker, operator] =
        [pick(&|it| starts(it, &['!', '~'])), pick(&|it| starts(it, &['?', '*', '+']))];
    let other = pieces[other].trim().to_owned();
    match rng.usize(..9) {
        0 => pieces[symbol].clear(),
        1 => pieces[symbol] = format!(" {other}"),
        2 | 3 => pieces[symbol] += ["?", "*", "+"][rng.usize(..3)],
        4 => pieces[symbol] += &format!(" | {other}"),
        5 => pieces[symbol] += &format!(" {other}"),
        6 => pieces[marker].clear(),
        7 => pieces[operator] = ["", "?", "*", "+"][rng.usize(..4)].to_owned(),
        _ => pieces[any].clear(),
    }
    pieces.concat()
}

#[test]
#[ignore = "needs Node and .ci/lezer"]
fn pass_or_fail_agrees_on_small_mistakes() {
    let mut rng = Rng::with_seed(14);
    let mut texts = Vec::new();
    for (name, count) in QUICK {
        let text = generator::package(name);
        texts.extend((0..count).map(|_| with_mistake(&text, &mut rng)));
    }
    let (differing, failing) = disagreements(&texts);
    println!(
        "{} mistakes, of which the generator fails {failing}; {} differ",
        texts.len(),
        differing.len()
    );
    assert!((texts.len() / 5..texts.len() * 4 / 5).contains(&failing), "{failing} fail");
    assert!(differing.is_empty(), "{}", differing.join("\n\n"));
}
