//! The directives that say how the table is built and judged.

use rustc_hash::FxHashMap;

use super::Check;
use crate::code::Code;
use crate::edit::TextEdit;
use crate::formats::yacc::directive::Keyword;
use crate::formats::yacc::options::{self, KEEP_UNREACHABLE, LR_TYPE, LR_TYPES, bare};
use crate::formats::yacc::words::Word;
use crate::grammar::nearest_name;
use crate::syntax::TokenKind;

pub fn check(check: &mut Check) {
    let is_general = options::generator(check.tree).is_general;
    let mut defined = FxHashMap::default();
    for (keyword, rest) in check.directives() {
        let kind = Keyword::of(keyword.text);
        let is_about_table =
            matches!(kind, Some(Keyword::Expect(_) | Keyword::DefaultPrecedence(_)));
        if is_about_table && keyword.text.contains('_') {
            let new = keyword.text.replace('_', "-");
            let objection =
                check.warn(keyword.range, format!("this is an old spelling of `{new}`"));
            objection.fix(format!("Change to `{new}`"), TextEdit::replace(keyword.range, new));
        }
        match (kind, &rest[..]) {
            (Some(Keyword::Expect(Code::ReduceReduce)), _) if !is_general => {
                only_for_glr(check, keyword)
            }
            (Some(Keyword::Define), &[name, ref value @ ..])
                if [LR_TYPE, KEEP_UNREACHABLE].contains(&name.text) =>
            {
                let value = value.first().copied().filter(|it| it.kind != TokenKind::Terminator);
                let text = value.map_or("", |value| bare(value.text));
                let message = format!("`{}` is defined twice", name.text);
                match defined.insert(name.text, (text, name.range)) {
                    None => definition(check, name, value),
                    Some((old, at)) if old == text => {
                        _ = check.warn(name.range, message).related(at, "also here")
                    }
                    Some((_, at)) => _ = check.error(name.range, message).related(at, "also here"),
                }
            }
            _ => {}
        }
    }
}

pub fn only_for_glr(check: &mut Check, keyword: Word) {
    check.warn(keyword.range, format!("`{}` is ignored without `%glr-parser`", keyword.text));
}

fn definition(check: &mut Check, name: Word, value: Option<Word>) {
    let known = match name.text {
        LR_TYPE => LR_TYPES.map(|(name, _)| name).to_vec(),
        _ => vec!["true", "false"],
    };
    let Word { range, text, .. } = match value {
        None if name.text == KEEP_UNREACHABLE => return,
        _ => value.unwrap_or(name),
    };
    let plain = bare(text);
    if !known.contains(&plain) {
        let message = format!("`{}` must be one of `{}`", name.text, known.join("`, `"));
        check.error(range, message).suggest(range, nearest_name(plain, known));
    } else if plain != text {
        let objection = check.warn(range, format!("`{plain}` takes no quotes or braces here"));
        objection.fix(format!("Change to `{plain}`"), TextEdit::replace(range, plain));
    }
}
