//! After an exact fix, the parser that Bison builds computes what it did before.

use std::collections::BTreeMap;
use std::process::Command;

use fastrand::Rng;
use itertools::Itertools;

use crate::command::run_with_input;

/// It parses every input of up to six letters, and prints what the actions did for those that it accepts.
const PROGRAM: &str = r#"%%
static char input[8], trace[4096];
static int at, used;
static unsigned note(unsigned id, unsigned value) {
  used += sprintf(trace + used, " %u:%u", id, value);
  return value * 31 + id;
}
int yylex(void) {
  yylloc.first_line = yylloc.last_line = at;
  yylval.n = input[at] * 7 + at;
  return input[at] ? input[at++] : 0;
}
void yyerror(const char *message) { (void)message; }
static void try_all(int length) {
  input[length] = 0;
  trace[at = used = 0] = 0;
  if (yyparse() == 0) printf("%s=%s\n", input, trace);
  for (char letter = 'a'; letter <= 'f' && length < 6; letter++) {
    input[length] = letter;
    try_all(length + 1);
  }
}
int main(void) { try_all(0); }
"#;

const PROLOGUE: &str = "%{
#include <stdio.h>
int yylex(void);
void yyerror(const char *);
static unsigned note(unsigned, unsigned);
%}
%locations
%union { unsigned n; }
%token <n> 'a' 'b' 'c' 'd' 'e' 'f'
%type <n> s t u
%%
top: s { note(0, $1); } ;
";

/// Each has a conflict. `{}` stands for an action or for none, and `{m}` for one mid-rule action.
const GRAMMARS: [&[(&str, &[&str])]; 6] = [
    &[
        ("s", &["t 'c' 'd' {}", "'a' 'b' 'c' 'e' {}", "u {}"]),
        ("t", &["'a' 'b' {}", "'f' {}"]),
        ("u", &["'e' {}"]),
    ],
    &[
        ("s", &["'d' t 'a' 'b' {}", "'d' 'a' 'c' u {}"]),
        ("t", &["%empty {}", "'e' 'f' {}"]),
        ("u", &["'e' {}"]),
    ],
    &[("s", &["u 'b' 'c' {}", "'a' 'b' 'd' {}"]), ("u", &["t {}", "'f' t {}"]), ("t", &["'a' {}"])],
    &[
        ("s", &["t {m} 'b' {}", "t {m} 'b' u {}"]),
        ("t", &["'a' {}", "t 'a' {}"]),
        ("u", &["'e' {}"]),
    ],
    &[("s", &["t 'b' 'c' {}", "u 'b' 'd' {}"]), ("t", &["'a'", "t 'e'"]), ("u", &["'a'", "u 'e'"])],
    &[
        ("s", &["'f' u {}", "'f' 'a' 'b' 'd' {}"]),
        ("u", &["t {m} 'e' {}", "t 'b' 'c' {}"]),
        ("t", &["'a' {}"]),
    ],
];

fn alternative(written: &str, id: usize, random: &mut Rng) -> String {
    let Some(body) = written.strip_suffix("{}") else { return written.to_owned() };
    let symbols = body.split_whitespace().filter(|&it| it != "%empty").collect_vec();
    let reference = |(index, symbol): (usize, &&str)| match (*symbol, random.u8(..4)) {
        ("{m}", _) => format!("$<n>{}", index + 1),
        (name @ ("t" | "u"), 0) if !written.starts_with(name) => format!("${name}"),
        (_, 1) => format!("@{}.last_line", index + 1),
        _ => format!("${}", index + 1),
    };
    let references = symbols.iter().enumerate().map(reference).collect_vec();
    let sum = references.iter().fold("1".to_owned(), |sum, it| format!("({sum}) * 3 + {it}"));
    let action = match random.u8(..6) {
        _ if symbols.is_empty() => "{ $$ = 5; }".to_owned(),
        0 | 1 => String::new(),
        2 => format!("{{ $$ = ${}; }}", symbols.len()),
        3 => format!("{{ note({id}, {sum}); }}"),
        4 => format!("{{ $$ += note({id}, {sum}); }}"),
        _ => format!("{{ $$ = note({id}, {sum}); }}"),
    };
    body.replace("{m}", "{ $<n>$ = note(99, $1); }") + &action
}

/// What the actions did, by sentence.
fn outputs(text: &str) -> BTreeMap<String, String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("g.y"), text).unwrap();
    let mut shell = Command::new("sh");
    let output = shell
        .args(["-c", "bison -o g.c g.y && cc -o g g.c && ./g"])
        .current_dir(&folder)
        .output()
        .unwrap();
    assert!(output.status.success(), "{}{text}", String::from_utf8_lossy(&output.stderr));
    let lines = String::from_utf8(output.stdout).unwrap();
    lines
        .lines()
        .map(|line| line.split_once('=').unwrap())
        .map(|(a, b)| (a.to_owned(), b.to_owned()))
        .collect()
}

#[test]
#[ignore = "needs bison and a C compiler"]
fn exact_fixes_keep_what_the_actions_compute() {
    let (mut fixed, mut sentences) = (0, 0);
    for (seed, grammar) in (0..150).zip(GRAMMARS.iter().cycle()) {
        let (random, mut ids) = (&mut Rng::with_seed(seed), 1..);
        let mut rule = |(head, all): &(&str, &[&str])| {
            let all =
                all.iter().map(|it| alternative(it, ids.next().unwrap(), random)).join("\n  | ");
            format!("{head}: {all} ;\n")
        };
        let text = PROLOGUE.to_owned() + &grammar.iter().map(&mut rule).join("") + PROGRAM;
        let after = run_with_input(&["fix", "-", "--to", "lalr"], &text).stdout;
        if after != text {
            let (old, new) = (outputs(&text), outputs(&after));
            for (sentence, trace) in &old {
                assert_eq!(new.get(sentence), Some(trace), "{sentence} in\n{text}\nand\n{after}");
            }
            fixed += 1;
            sentences += old.len();
        }
    }
    println!("{fixed} grammars were fixed, and {sentences} sentences compared");
    assert!(fixed >= 40);
}
