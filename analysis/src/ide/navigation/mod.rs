//! Everyday editing: moving between the mentions of a symbol, renaming it, and seeing the file's shape.

mod completion;
mod folding;
mod highlighting;
mod hints;
#[cfg(test)]
mod marked;
mod outline;
mod references;
mod rename;

pub use completion::{Completion, CompletionKind, Completions, completions};
pub use folding::{Fold, folds};
pub use highlighting::{Highlight, HighlightKind, highlights};
pub use hints::{Hint, hints};
pub use outline::{OutlineEntry, OutlineKind, outline};
pub use references::{Reference, references};
pub use rename::{prepare_rename, rename};

#[cfg(test)]
mod tests {
    use itertools::Itertools;
    use text_size::{TextRange, TextSize};

    use super::marked::analyse;

    #[test]
    fn any_place_in_any_text_gets_well_formed_answers() {
        let pieces = "s t s' <a b> < > -> ::= : ; | ( ) [ ] { } * ' \" 'é' 😀 ε // /* */ # %% %{ %} \
            %token %left %prec %parser $s [s] TE' 1. \n \n \r\n \r \u{feff} \u{a0}";
        let pieces = pieces.split(' ').collect_vec();
        let mut rng = fastrand::Rng::with_seed(3);
        for round in 0..1500 {
            let mut text = ["s -> t\n", "%%\ns: t ", ""][round % 3].to_owned();
            for _ in 0..rng.usize(..12) {
                text.extend([pieces[rng.usize(..pieces.len())], if rng.bool() { " " } else { "" }]);
            }
            let (analysis, _) = analyse(&text);
            let whole = TextRange::up_to(TextSize::of(&text));
            let highlights = analysis.highlights(whole);
            assert!(
                highlights.iter().tuple_windows().all(|(a, b)| a.range.end() <= b.range.start()),
                "{text:?}"
            );
            assert!(
                analysis.outline().iter().all(|it| !text[it.name].trim().is_empty()),
                "{text:?}"
            );
            assert!(analysis.folds().iter().all(|it| whole.contains_range(it.range)), "{text:?}");
            assert!(
                analysis.hints(whole).iter().all(|it| text.is_char_boundary(it.offset.into())),
                "{text:?}"
            );
            for offset in (0..=text.len()).filter(|&at| text.is_char_boundary(at)) {
                let offset = TextSize::new(offset as u32);
                if let Some(completions) = analysis.completions(offset) {
                    assert!(!text[completions.range].contains(['\r', '\n']), "{text:?}");
                }
                if let Ok(edits) = analysis.rename(offset, "fresh") {
                    assert!(
                        edits.iter().any(|it| it.range == analysis.prepare_rename(offset).unwrap()),
                        "{text:?}"
                    );
                }
            }
        }
    }
}
