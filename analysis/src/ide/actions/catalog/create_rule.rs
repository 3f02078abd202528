//! Giving a name its rule, for the author to fill in. Until then it matches the name itself.

use text_size::TextRange;

use crate::grammar::{Role, Terminal};
use crate::ide::actions::offer::{Offer, Plan};
use crate::ide::file::GrammarFile;
use crate::ide::print::directives::append_lines;
use crate::ide::print::{Edited, errors};
use crate::text::{last_line, line_breaks};

pub fn offer(file: &GrammarFile, name: Terminal) -> Option<Offer> {
    let (text, symbols) = (file.text(), &file.facts()?.rules.symbols);
    let first = file.source.occurrences_of(name.into()).find(|it| it.role == Role::Body)?;
    // It goes below the rule that first uses it, and is written like that.
    let item = file.tree.item_at(first.range.start())?;
    let model = item.rule()?;
    let (head, operator) = (item.range(model.head.span), item.range(model.operator));
    let above = &text[TextRange::new(item.offset, head.start())];
    let indent = Some(last_line(above)).filter(|it| it.chars().all(char::is_whitespace));
    let gap = if head.end() == operator.start() { "" } else { " " };
    let operator = file.format.style().first_operator.unwrap_or(&text[operator]);
    let end = model.terminator.map(|it| format!(" {}", &text[item.range(it)]));
    let line = format!(
        "{}{}{gap}{operator} \"{}\"{}",
        indent.unwrap_or_default(),
        &text[first.range],
        symbols.name(name),
        end.unwrap_or_default()
    );
    let is_spaced = line_breaks(&above[..above.len() - above.trim_start().len()]) > 0;
    let lines = if is_spaced { vec![String::new(), line] } else { vec![line] };
    let edited = Edited::new(file, vec![append_lines(file, item.full_range(), &lines)]);
    let has_rule = edited.file.facts()?.rules.symbols.written().count() > symbols.written().count();
    let title = format!("Create the rule `{}`", &text[first.range]);
    (has_rule && errors(&edited.file) <= errors(file))
        .then(|| Offer::new(title, Plan::Edit(edited.edits)))
}

#[test]
fn example() {
    use crate::ide::actions::tests::example;
    example(
        "stmt = \"do\" ‸block ;\nother = stmt ;",
        "Create the rule `block`",
        "stmt = \"do\" block ;\nblock = \"block\" ;\nother = stmt ;",
    );
    example("<s> ::= a ‸<t>", "Create the rule `<t>`", "<s> ::= a <t>\n<t> ::= \"t\"\n");
    example(
        "%%\n\ns: 'a' ‸t\n ;\n%%\n",
        "Create the rule `t`",
        "%%\n\ns: 'a' t\n ;\n\nt: \"t\" ;\n%%\n",
    );
}

#[test]
fn a_name_after_prec_must_stay_a_terminal() {
    let titles = crate::ide::actions::tests::titles("%token b\ns -> ‸A | b %prec A");
    assert!(titles.iter().any(|it| it.starts_with("Declare")), "{titles:?}");
    assert!(!titles.iter().any(|it| it.starts_with("Create")), "{titles:?}");
}
