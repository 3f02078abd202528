//! Grammars that are made from a given one, or from nothing.

use std::collections::HashSet;

use itertools::Itertools;

use crate::subject::Subject;

pub fn with_operator(subject: &Subject) -> Subject {
    let mut text = subject.text.clone();
    text.insert_str(subject.expression_offset(), &subject.operator_rule("new_operator"));
    Subject::new(format!("{} with a new operator", subject.name), text)
}

/// The same productions, with no actions and no precedence.
pub fn plain_bnf(subject: &Subject) -> String {
    let spell = |name: &String| -> String {
        let spell_character = |it: char| match it {
            _ if is_word(it) => it.to_string(),
            _ => format!("x{:x}", u32::from(it)),
        };
        name.chars().map(spell_character).collect()
    };
    let mut text = format!("%start {}\n", spell(&subject.start));
    for (head, productions) in &subject.productions.iter().chunk_by(|(head, _)| head) {
        let mut bodies = productions.map(|(_, body)| match &body[..] {
            [] => "ε".to_owned(),
            _ => body.iter().map(spell).join(" "),
        });
        text += &format!("{} -> {}\n", spell(head), bodies.join("\n  | "));
    }
    text
}

/// Ten copies of the rules, with their actions, under a new start rule. They share their tokens.
pub fn ten_times(subject: &Subject) -> Subject {
    let mut sections = subject.text.split("\n%%");
    let (declarations, rules) = sections.next_tuple().expect("a Yacc file has a `%%` line");
    let heads: HashSet<_> = subject.productions.iter().map(|(head, _)| head.as_str()).collect();

    let mut text = declarations.lines().filter(|line| !line.starts_with("%start")).join("\n");
    if declarations.contains("\n%union") {
        // Bison refuses `$$` in a rule that has no type.
        let written = heads.iter().filter(|head| head.chars().all(is_word)).sorted();
        let mut copies = written.cartesian_product(1..10).map(|(head, copy)| renamed(head, copy));
        text += &format!("\n%type <copy> {}", copies.join(" "));
    }
    let mut starts =
        (0..10).map(|copy| format!("\"copy {copy}\" {}", renamed(&subject.start, copy)));
    text += &format!("\n%%\nten_times: {} ;\n", starts.join(" | "));
    for copy in 0..10 {
        // Quotes and `%` stay with their word, so that `'e'` and `%empty` are left alone.
        for (_, word) in &rules.chars().chunk_by(|&it| is_word(it) || "%'\"".contains(it)) {
            let word: String = word.collect();
            text += &if heads.contains(word.as_str()) { renamed(&word, copy) } else { word };
        }
        text.push('\n');
    }
    Subject::new(format!("{} ten times", subject.name), text)
}

fn renamed(name: &str, copy: usize) -> String {
    if copy == 0 { name.to_owned() } else { format!("{name}_copy{copy}") }
}

fn is_word(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

/// Each rule begins with the next, so that FIRST sets and closures are as deep as the grammar.
pub fn chain(length: usize) -> Subject {
    let mut rules = (1..length).map(|next| format!("r{}: r{next} 'a' ;\n", next - 1));
    let text = format!("%%\n{}r{}: 'b' ;\n", rules.join(""), length - 1);
    Subject::new(format!("a chain of {length} rules"), text)
}
