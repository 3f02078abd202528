//! `fix`.

use std::fs;

use expect_test::expect;

use crate::command::{project_path, run, run_with_input};

const RECURSIVE: &str = "E -> E + T | T\nT -> a b | a c\n";

fn textbook(name: &str) -> String {
    format!("tests/cases/textbook/{name}.grammar")
}

#[test]
fn textbook_grammars_become_ll1_as_a_person_would_write_them() {
    let names = [
        "json",
        "direct-left-recursion",
        "first-first",
        "first-follow",
        "left-recursive-expression",
        "right-recursive-expression",
        "mixed-associativity",
        "needs-two-tokens",
    ];
    let mut results = Vec::new();
    for name in names {
        let fixed = run(&["fix", &textbook(name)]);
        assert_eq!((fixed.status, fixed.stderr.as_str()), (0, ""), "{name}");
        let check = run_with_input(&["check", "--parser", "ll1", "-"], &fixed.stdout);
        assert_eq!(check.status, 0, "{name}: {}", check.stdout);
        results.push(fixed.stdout);
    }
    expect![[r#"
        J -> i | s | [ J' | { NS }
        J' -> ] | IS ]
        IS -> J IS'
        IS' -> , IS | ε
        NS -> N NS'
        NS' -> , NS | ε
        N -> s : J

        E -> T E'
        E' -> + T E' | ε
        T -> i

        S -> a S'
        S' -> b | c

        S -> d S'
        S' -> a d | ε

        E -> T E'
        E' -> + T E' | ε
        T -> F T'
        T' -> * F T' | ε
        F -> ( E ) | id

        goal -> expr
        expr -> term expr'
        expr' -> + expr | - expr | ε
        term -> factor term'
        term' -> * term | / term | ε
        factor -> num | id

        E -> T E'
        E' -> + E | ε
        T -> F T'
        T' -> * F T' | ε
        F -> i

        S -> a x S'
        S' -> y | z
    "#]]
    .assert_eq(&results.join("\n"));
}

#[test]
fn every_other_result_stays_small_and_says_what_remains() {
    let files = fs::read_dir(project_path("tests/cases/textbook"))
        .unwrap()
        .map(|file| file.unwrap().path());
    for path in
        files.filter(|path| path.extension().is_some_and(|extension| extension == "grammar"))
    {
        let fixed = run(&["fix", path.to_str().unwrap()]);
        let words = |text: &str| text.split_whitespace().count();
        assert!(
            words(&fixed.stdout) <= 3 * words(&fs::read_to_string(&path).unwrap()),
            "{}",
            fixed.stdout
        );
        assert_eq!(fixed.status, i32::from(fixed.stderr.contains("remains:")), "{path:?}");
    }
    for name in ["dangling-else", "no-ll-grammar"] {
        assert_eq!(run(&["fix", &textbook(name)]).status, 1, "{name}");
    }
}

#[test]
fn only_makes_one_kind_of_rewrite() {
    let only = |kind| run_with_input(&["fix", "--only", kind, "-"], RECURSIVE);
    assert_eq!(only("left-recursion").stdout, "E -> T E'\nE' -> + T E' | ε\nT -> a b | a c\n");
    assert_eq!(only("left-factor").stdout, "E -> E + T | T\nT -> a T'\nT' -> b | c\n");
    assert_eq!(
        [only("left-recursion").status, only("left-factor").status, only("other").status],
        [1, 1, 2]
    );
}

#[test]
fn conflicts_count_whatever_parser_the_file_names_unless_they_are_allowed() {
    let dangling = "S -> i S R | x\nR -> else S | ε";
    let named = run_with_input(&["fix", "-"], format!("%parser lalr\n{dangling}"));
    assert_eq!((named.status, named.stderr.as_str()), (1, "-: remains: first-follow: in `R`\n"));
    assert_eq!(
        run_with_input(&["fix", "-"], format!("{dangling} // allow: first-follow")).status,
        0
    );
}

#[test]
fn diff_shows_the_changes_and_nothing_if_there_are_none() {
    expect![[r#"
        --- -
        +++ -
        @@ -1,2 +1,4 @@
        -E -> E + T | T
        -T -> a b | a c
        +E -> T E'
        +E' -> + T E' | ε
        +T -> a T'
        +T' -> b | c
    "#]]
    .assert_eq(&run_with_input(&["fix", "--diff", "-"], RECURSIVE).stdout);
    assert_eq!(run_with_input(&["fix", "--diff", "-"], "S -> a\n").stdout, "");
}

#[test]
fn write_keeps_the_encoding() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let cases = [
        (utf16("\u{feff}E -> E a | b\r\n"), utf16("\u{feff}E -> b E'\r\nE' -> a E' | ε\r\n")),
        (b"E -> E \xe9 | b\n".to_vec(), b"E -> b E'\nE' -> \xe9 E' | %empty\n".to_vec()),
    ];
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("e.grammar");
    for (before, after) in cases {
        fs::write(&path, before).unwrap();
        let outcome = run(&["fix", "--write", path.to_str().unwrap()]);
        assert_eq!((outcome.status, outcome.stdout.as_str()), (0, ""), "{}", outcome.stderr);
        assert_eq!(fs::read(&path).unwrap(), after);
    }
}

#[test]
fn a_file_that_cannot_be_rewritten_stays_as_it_is() {
    let huge = format!("S -> {} S x | y\nN -> n | ε\n", ["N"; 2_000].join(" "));
    let cases = [
        ("E -> E a | b\nT -> 'x\n", "error[syntax]"),
        ("%token N\n%%\ne: e N { add(); } | N ;\n", "`e` has actions"),
        (&huge, "error[limit]"),
    ];
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("e.grammar");
    for (text, reason) in cases {
        fs::write(&path, text).unwrap();
        let outcome = run(&["fix", "--write", path.to_str().unwrap()]);
        assert!(outcome.status == 1 && outcome.stderr.contains(reason), "{}", outcome.stderr);
        assert_eq!(fs::read_to_string(&path).unwrap(), text);
    }
    assert_eq!(run(&["fix", "no-such.grammar"]).status, 2);
}

#[test]
fn to_an_lr_class_repairs_what_it_can_and_lists_the_rest() {
    let text = "%%\ns: t ':' 'a' | 'w' ':' 'b' | 'i' s { f(); } | 'i' s 'e' s { g(); } | p ;\nt: 'w' ;\np: 'x' p 'x' | 'x' ;\n";
    let outcome = run_with_input(&["fix", "-", "--to", "lalr"], text);
    assert_eq!(outcome.status, 1);
    assert!(
        outcome.stdout.contains("'w' ':' 'a'") && !outcome.stdout.contains("%prec"),
        "{}",
        outcome.stdout
    );
    assert!(
        outcome.stderr.contains("applied: Inline `t`")
            && outcome.stderr.contains("remains: shift-reduce")
    );

    let settled = run_with_input(&["fix", "-", "--to", "lalr", "--prefer", "shift"], text);
    assert_eq!(settled.status, 0, "{}", settled.stderr);
    assert!(
        settled.stdout.contains("%prec") && settled.stderr.contains("which loses"),
        "{}",
        settled.stderr
    );
    assert_eq!(run_with_input(&["fix", "-", "--prefer", "shift"], text).status, 2);
    assert_eq!(run_with_input(&["fix", "-", "--to", "ll1"], text).status, 2);
}

#[test]
fn a_diff_is_in_the_bytes_of_its_file() {
    let hunk = |mark: &[u8], name: &[u8]| {
        let old = [mark, name, b" -> ", name, b" a | b\r\n"].concat();
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.grammar");
        fs::write(&path, &old).unwrap();
        let fix = |flag| {
            let mut command = std::process::Command::new(crate::command::BINARY);
            command.args(["fix", "a.grammar", flag]).current_dir(&folder).output().unwrap().stdout
        };
        let diff = fix("--diff");
        fix("--write");
        let new = fs::read(&path).unwrap();
        let added = new.split_inclusive(|&byte| byte == b'\n').flat_map(|it| [b"+", it]);
        let head = [&b"--- a.grammar\n+++ a.grammar\n@@ -1 +1,2 @@\n-"[..], &old];
        assert_eq!(diff, head.into_iter().chain(added).collect::<Vec<_>>().concat());
    };
    hunk("\u{feff}".as_bytes(), "é".as_bytes());
    hunk(b"", b"gr\xf6\xdfe");
}
