//! Telling the files of other Yaccs, whose actions and declarations follow other rules than Bison's.

use itertools::Itertools;

use super::Check;
use crate::code::Code;
use crate::formats::yacc::DIRECTIVES;
use crate::formats::yacc::directive::OUTPUT;
use crate::grammar::nearest_name;
use crate::syntax::{SyntaxTree, TokenKind};

/// Directives that Bison lacks and another Yacc has: those for Go, Rust, JavaScript, C#, Ruby and Perl.
const FOREIGN_DIRECTIVES: &str = "%error %grmtools %actiontype %avoid_insert %epp %lex %options \
    %ebnf %namespace %using %parsertype %tokentype %valuetype %partial %rule %inline %semantic";

/// Pieces of PHP, Perl, Ruby and Go, where `$` and `@` mean something else.
const FOREIGN_CODE: [&str; 6] = ["<?php", "$this->", "$_[", "my $", "= val[", "yylex.("];

pub fn is_foreign(tree: &SyntaxTree) -> bool {
    tree.tokens().any(|(kind, range)| match (kind, &tree.text[range]) {
        (TokenKind::Keyword, text) => FOREIGN_DIRECTIVES.split_whitespace().contains(text),
        (TokenKind::Code, text) => {
            FOREIGN_CODE.iter().any(|piece| text.contains(piece)) || text.lines().any(is_go)
        }
        _ => false,
    })
}

/// `package main`. Java's ends in a semicolon.
fn is_go(line: &str) -> bool {
    let code = line.split("//").next().unwrap_or(line).trim_start_matches("%{").trim();
    let is_name = |name: &str| name.chars().all(|c| c.is_alphanumeric() || c == '_');
    code.strip_prefix("package ").is_some_and(is_name)
}

/// The reader skips them with a note, which is right for another Yacc. To Bison they are errors.
pub fn unknown_directives(check: &mut Check) {
    let tree = check.tree;
    for item in &tree.items {
        for skipped in item.problems.iter().filter(|problem| problem.code == Code::Notation) {
            let range = item.range(skipped.span);
            let text = &tree.text[range];
            let known = DIRECTIVES.split_whitespace().chain(OUTPUT.split_whitespace());
            let message = format!("`{text}` is not a directive of Bison 3.8");
            check.error(range, message).suggest(range, nearest_name(text, known));
        }
    }
}
