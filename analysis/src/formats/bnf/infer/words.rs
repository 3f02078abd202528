//! The words of a file that may be several symbols, such as `aSb`.

use text_size::{TextRange, TextSize};

use crate::formats::bnf::frame::Shape;
use crate::formats::bnf::framer::Framer;
use crate::formats::bnf::juxtaposition::{Juxtaposition, is_long, is_short_head};
use crate::formats::bnf::lexer::{Kind, Lexeme};
use crate::formats::bnf::notation::Notation;
use crate::formats::bnf::spelling::name_text;

/// A word of more than one character in the body of a rule.
pub struct Word<'a> {
    pub text: &'a str,
    pub range: TextRange,
    pub looks_juxtaposed: bool,
}

/// Learns the heads and the letters of `text`, which is otherwise written in `notation`.
pub fn learn<'a>(text: &'a str, notation: &Notation) -> (Juxtaposition, Vec<Word<'a>>) {
    let (mut heads, mut declared, mut words) = (Vec::new(), Vec::new(), Vec::new());
    for (offset, frame) in Framer::new(notation.clone()).frames(text) {
        match frame.shape {
            Shape::Rule(header) => {
                heads.push(name_text(header.head.text));
                let body = frame.body(notation);
                for (index, word) in body.iter().enumerate() {
                    let is_prec = index > 0 && body[index - 1].text == "%prec";
                    if word.kind == Kind::Word
                        && is_long(word.text)
                        && !is_prec
                        && !word.text.starts_with('\\')
                    {
                        let range = word.span().0 + TextSize::new(offset as u32);
                        let looks_juxtaposed = looks_juxtaposed(header.head.text, &body, index);
                        words.push(Word { text: &text[range], range, looks_juxtaposed });
                    }
                }
            }
            Shape::Directive => {
                let names = frame.significant().filter(|lexeme| lexeme.kind == Kind::Word);
                declared.extend(names.map(|name| name_text(name.text)));
            }
            _ => {}
        }
    }
    let juxtaposition = Juxtaposition::new(heads, declared, words.iter().map(|word| word.text));
    words.retain(|word| !juxtaposition.stays_whole(word.text));
    (juxtaposition, words)
}

/// Whether the word at `index` is shaped like `aSb`, and not like `Expr`, `toString` or a keyword.
pub fn looks_juxtaposed(head: &str, body: &[Lexeme], index: usize) -> bool {
    let word = body[index].text;
    if body[index].kind != Kind::Word || !word.contains(char::is_uppercase) || is_short_head(word) {
        return false;
    }
    let runs = || word.split(|c: char| !c.is_lowercase()).map(|run| run.chars().count());
    let is_capitalized = runs().skip(1).eq([word.chars().count() - 1]) && word.len() > 2;
    let is_spaced = [index.wrapping_sub(1), index + 1]
        .into_iter()
        .any(|at| body.get(at).is_some_and(|it| it.kind.is_operand()));
    let is_plausible = if word.starts_with(char::is_uppercase) {
        is_short_head(head) && !is_spaced && !is_capitalized
    } else {
        is_short_head(head) || !is_spaced
    };
    let longest_run = if is_short_head(head) { 3 } else { 2 };
    is_plausible && runs().all(|run| run <= longest_run)
}
