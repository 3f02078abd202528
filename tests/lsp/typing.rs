//! What is shown while a grammar is typed, key by key.

use itertools::Itertools;

use super::*;
use crate::client::document;

/// Types at the end of a document. After each key it pauses, which is the hardest case.
struct Typist {
    client: Client,
    text: String,
    version: i32,
    /// Every list of diagnostics that was published, with the line that was being typed.
    seen: Vec<(u64, Vec<Value>)>,
}

impl Typist {
    fn new(text: &str) -> Self {
        let capabilities = json!({
            "textDocument": { "publishDiagnostics": { "relatedInformation": true } },
            "experimental": { "grammarStatus": true },
        });
        let mut typist = Self {
            client: opened_by(capabilities, text),
            text: text.into(),
            version: 1,
            seen: Vec::new(),
        };
        typist.pause();
        typist
    }

    fn cursor(&self) -> (u32, u32) {
        let column = self.text.rsplit('\n').next().unwrap().chars().count();
        (self.text.matches('\n').count() as u32, column as u32)
    }

    fn press(&mut self, key: char) {
        self.version += 1;
        self.client.edit(URI, self.version, self.cursor(), self.cursor(), &key.to_string());
        self.text.push(key);
    }

    fn pause(&mut self) {
        self.client.request("grammar/settled", document(URI));
        let line = self.cursor().0.into();
        let is_wanted = |it: &Value| it["method"] == "textDocument/publishDiagnostics";
        let published = self.client.backlog.iter().filter(|it| is_wanted(it));
        self.seen.extend(published.map(|it| (line, list(&it["params"]["diagnostics"]).to_vec())));
        self.client.backlog.retain(|it| !is_wanted(it));
    }

    fn type_slowly(&mut self, keys: &str) {
        for key in keys.chars() {
            self.press(key);
            self.pause();
        }
    }

    fn finish(&mut self) {
        self.client.notify("grammar/finished", document(URI));
        self.pause();
    }

    /// The line and the code of each diagnostic on show.
    fn shown(&self) -> Vec<(u64, String)> {
        places(&self.seen.last().unwrap().1)
    }

    fn verdict(&mut self) -> Value {
        self.client.request("grammar/verdicts", document(URI))["summary"].take()
    }
}

fn places(diagnostics: &[Value]) -> Vec<(u64, String)> {
    let place = |it: &Value| {
        (it["range"]["start"]["line"].as_u64().unwrap(), it["code"].as_str().unwrap().to_owned())
    };
    diagnostics.iter().map(place).collect()
}

const TWELVE_IN_EBNF: &str = r#"program = { statement } ;
statement = assignment | loop | output ;
assignment = "let" IDENT "=" expr ";" ;
loop = "while" condition block ;
output = "print" [ expr_list ] ";" ;
block = "{" { statement } "}" ;
condition = expr ( "<" | "==" ) expr ;
expr_list = expr { "," expr } ;
expr = term { ( "+" | "-" ) term } ;
term = factor { ( "*" | "/" ) factor } ;
factor = NUMBER | call | "(" expr ")" ;
call = IDENT [ "(" expr_list ")" ] ;
"#;

const TWELVE_IN_BNF: &str = "program -> stmt_list
stmt_list -> stmt_list stmt | stmt
stmt -> assign | loop | output
assign -> LET ID '=' expr ';'
loop -> WHILE cond block
output -> PRINT expr_list ';'
block -> '{' stmt_list '}'
cond -> expr '<' expr
expr_list -> expr | expr_list ',' expr
expr -> expr '+' term | term
term -> term '*' factor | factor
factor -> NUM | ID | '(' expr ')'
";

#[test]
fn while_twelve_rules_are_typed_no_diagnostic_comes_and_goes_on_a_finished_line() {
    for text in [TWELVE_IN_EBNF, TWELVE_IN_BNF] {
        let mut typist = Typist::new("");
        typist.type_slowly(text);
        typist.finish();
        let last = typist.shown();
        assert_eq!(last, places(&opened(text).settled(URI)));
        let mut known = Vec::new();
        for (typed, published) in &typist.seen {
            let finished = places(published).into_iter().filter(|it| it.0 < *typed).collect_vec();
            assert!(known.iter().all(|it| finished.contains(it)), "line {typed}: {finished:?}");
            assert!(finished.iter().all(|it| last.contains(it)), "line {typed}: {finished:?}");
            known = finished;
        }
    }
}

#[test]
fn a_half_typed_rule_changes_no_other_line_and_no_verdict() {
    for keys in ["t", "t ->", "t -> b |", "t -> ( b |"] {
        let mut typist = Typist::new("s -> t b\nt -> a\n");
        for key in keys.chars() {
            typist.press(key);
        }
        typist.pause();
        assert_eq!(typist.verdict(), "LL(1) and LALR(1)", "{keys}");
        assert!(typist.shown().iter().all(|(line, code)| *line == 2 && code == "syntax"), "{keys}");
        let status = typist.client.backlog.back().unwrap()["params"].clone();
        assert_eq!((&status["unfinished"], &status["typingLine"]), (&json!(true), &json!(2)));
    }
}

#[test]
fn a_trailing_bar_counts_once_the_line_is_left_or_saved() {
    let leave: [fn(&mut Typist); 3] = [
        Typist::finish,
        |it| it.type_slowly("\n"),
        |it| {
            it.client.notify("textDocument/didSave", document(URI));
            it.pause();
        },
    ];
    for leave in leave {
        let mut typist = Typist::new("%parser ll1\ns -> t b\nt -> b");
        typist.type_slowly(" |");
        assert_eq!((typist.shown(), typist.verdict()), (vec![], json!("LL(1)")));
        leave(&mut typist);
        assert_eq!(typist.shown(), [(2, "first-follow".to_owned())]);
        assert_eq!(typist.verdict(), "LL(2), not LL(1)");
    }
}

#[test]
fn findings_come_by_themselves_after_a_pause() {
    let mut typist = Typist::new("%parser ll1\ns -> 'a' | ");
    "s block".chars().for_each(|key| typist.press(key));
    let mut next = || places(&typist.client.published(URI, typist.version));
    let expected = [(1, "left-recursion".to_owned()), (1, "missing-rule".to_owned())];
    while next() != expected {}
}
