use itertools::Itertools;

use crate::{Analysis, Diagnostic, Settings, Stage, Stop, TextEdit};

fn diagnostics(analysis: &Analysis) -> Vec<Diagnostic> {
    analysis.diagnostics(Stage::Conflicts, &Stop::new()).unwrap().to_vec()
}

fn compared(old: &str, new: &str) -> Analysis {
    Analysis::new(new, &Settings::default()).with_baseline(old)
}

/// Each new conflict, with the text that it sits on.
fn new_in(old: &str, new: &str) -> Vec<String> {
    let found = diagnostics(&compared(old, new)).into_iter().filter(|it| it.is_new);
    found.map(|it| format!("{}: {}", it.code, &new[it.range])).collect()
}

const STATEMENTS: &str = "%parser lalr
stmt -> if e then stmt | if e then stmt else stmt | drop name | list names
names -> name | names , name
name -> id | id . id
";

#[test]
fn a_new_conflict_sits_on_the_edit_though_other_rules_compete() {
    let new = STATEMENTS.replace("drop name", "drop name | show name . all");
    assert_eq!(new_in(STATEMENTS, &new), ["shift-reduce: show name . all"]);
    let found = diagnostics(&compared(STATEMENTS, &new));
    assert_eq!(found.iter().map(|it| it.is_new).collect_vec(), [false, true]);
    assert_eq!(&new[found[1].related[0].range], "id");
}

#[test]
fn of_many_edits_the_one_at_fault_is_found() {
    let new = STATEMENTS
        .replace("drop name", "drop table name | begin | show name . all | end")
        .replace("-> name |", "-> name alias |")
        + "alias -> as id | ε\n";
    assert_eq!(new_in(STATEMENTS, &new), ["shift-reduce: show name . all"]);
}

#[test]
fn a_lost_precedence_is_not_blamed_on_an_innocent_edit() {
    let old = "%parser lalr\n%left +\ne -> e + e | n\n";
    assert_eq!(new_in(old, "%parser lalr\ne -> e + e | n | m\n"), ["shift-reduce: e + e"]);
}

#[test]
fn moves_renames_and_small_changes_are_not_new() {
    let old = "s -> if e then s | if e then s else s | list\nlist -> list x | x\n";
    for new in [
        "%start s\n// Moved.\nlist -> x | list x\ns -> list | if e then s else s | if e then s\n",
        "stmt -> if e then stmt | if e then stmt else stmt | xs\nxs -> xs x | x\n",
        "s -> if ( e ) s | if ( e ) s else s | list\nlist -> list x | list y | x\n",
    ] {
        assert_eq!(new_in(old, new), [""; 0], "{new}");
        assert_eq!(diagnostics(&compared(old, new)).len(), 3);
    }
}

#[test]
fn ll_conflicts_and_left_recursion_go_to_their_edits_too() {
    let old = "%parser ll1\ns -> a t | b u\nt -> x | ε\nu -> y | z\n";
    assert_eq!(new_in(old, &old.replace("b u", "b u | c t x")), ["first-follow: c t x"]);
    assert_eq!(new_in(old, &old.replace("| z", "| z | y y")), ["first-first: y y"]);
    assert_eq!(new_in(old, &old.replace("| z", "| z | u z")), ["left-recursion: u z"]);
}

#[test]
fn a_wrong_count_shows_only_what_is_new_and_that_can_be_fixed_there() {
    let old = format!("%expect 1\n{STATEMENTS}");
    let new = old.replace("drop name", "drop name | show name . all");
    let analysis = compared(&old, &new);
    let found = diagnostics(&analysis);
    let marked = found.iter().map(|it| &new[it.range]).collect_vec();
    assert_eq!(marked, ["%expect 1", "show name . all"]);
    assert_eq!(found[0].related[0].range, found[1].range);

    let best = &analysis.actions(found[1].range, &Stop::new()).unwrap()[0];
    let edits = analysis.resolve_action(&best.id, &Stop::new()).unwrap();
    assert_eq!(diagnostics(&analysis.edited(TextEdit::apply(&new, &edits))), []);
}

#[test]
fn accepting_a_moved_warning_silences_it() {
    let new = STATEMENTS.replace("drop name", "drop name | show name . all");
    let analysis = compared(STATEMENTS, &new);
    let actions = analysis.actions(diagnostics(&analysis)[1].range, &Stop::new()).unwrap();
    let accept = actions.iter().find(|it| it.title.starts_with("Accept this")).unwrap();
    let edits = analysis.resolve_action(&accept.id, &Stop::new()).unwrap();
    assert_eq!(new_in(STATEMENTS, &TextEdit::apply(&new, &edits)), [""; 0]);
}

#[test]
fn nothing_is_new_in_a_file_that_began_without_rules() {
    assert_eq!(new_in("", STATEMENTS), [""; 0]);
}

/// Against the verdicts: what takes a grammar out of a class is new, and sits on one of the edits.
#[test]
fn on_random_grammars_a_first_conflict_is_new_and_a_shuffle_is_not() {
    let mut rng = fastrand::Rng::with_seed(15);
    let mut blamed = 0;
    for round in 0..600 {
        let mut alternative = |head: char| {
            let body = (0..rng.usize(1..4)).map(|_| char::from(b"SABabcde"[rng.usize(..8)]));
            format!("{head} -> {}\n", { body }.join(" "))
        };
        let top = format!("%parser {}\n%start S\n", ["ll1", "lalr"][round % 2]);
        let mut rules = "SSAB".chars().map(&mut alternative).collect_vec();
        rules.extend(["S -> s A B\n", "A -> x\n", "B -> y\n"].map(String::from));
        let old = format!("{top}{}", rules.concat());
        let new = "SAB".chars().map(&mut alternative).fold(old.clone(), |all, it| all + &it);
        rng.shuffle(&mut rules);
        assert_eq!(new_in(&old, &format!("{top}{}", rules.concat())), [""; 0], "{old}");

        if diagnostics(&compared(&old, &old)).is_empty() {
            for found in diagnostics(&compared(&old, &new)).iter().filter(|it| it.is_conflict()) {
                assert!(found.is_new && usize::from(found.range.start()) > old.len(), "{new}");
                blamed += 1;
            }
        }
    }
    assert!(blamed > 50, "{blamed}");
}
