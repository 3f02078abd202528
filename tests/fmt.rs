//! `fmt`.

use std::fs;

use crate::command::{run, run_with_input};

const UNTIDY: &str = "sum->sum + n\n| n // last\nn->0|1";
const TIDY: &str = "sum -> sum + n\n     | n // last\nn   -> 0 | 1\n";

fn stored(folder: &tempfile::TempDir, name: &str, bytes: impl AsRef<[u8]>) -> String {
    let path = folder.path().join(name);
    fs::write(&path, bytes).unwrap();
    path.display().to_string()
}

#[test]
fn standard_input_goes_to_standard_output() {
    for text in [UNTIDY, TIDY] {
        let outcome = run_with_input(&["fmt", "-"], text);
        assert_eq!((outcome.status, outcome.stdout.as_str()), (0, TIDY));
    }
}

#[test]
fn check_names_the_untidy_files_and_changes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let (untidy, tidy) = (stored(&folder, "a.grammar", UNTIDY), stored(&folder, "b.grammar", TIDY));
    let outcome = run(&["fmt", "--check", &untidy, &tidy]);
    assert_eq!((outcome.status, outcome.stdout), (1, format!("{untidy} is not formatted\n")));
    assert_eq!(fs::read_to_string(&untidy).unwrap(), UNTIDY);
    assert_eq!(run(&["fmt", "--check", &tidy]).status, 0);
}

#[test]
fn a_file_keeps_its_encoding_and_line_ends() {
    let windows = |text: &str| -> Vec<u8> {
        let text = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        text.encode_utf16().flat_map(u16::to_le_bytes).collect()
    };
    let folder = tempfile::tempdir().unwrap();
    let path = stored(&folder, "a.grammar", windows(UNTIDY));
    assert_eq!(run(&["fmt", &path]).status, 0);
    assert_eq!(fs::read(&path).unwrap(), windows(TIDY));
}

#[test]
fn a_refused_file_is_untouched_and_the_next_is_still_formatted() {
    let refused = [
        ("a.y", "%%\na:b;", 2, "Yacc"),
        ("a.grammar", "a->'b", 1, ":1:4: error[syntax]"),
        ("b.grammar", "a <- b", 2, "PEG"),
    ];
    for (name, text, status, reason) in refused {
        let folder = tempfile::tempdir().unwrap();
        let (path, next) = (stored(&folder, name, text), stored(&folder, "next.grammar", UNTIDY));
        let outcome = run(&["fmt", &path, &next]);
        assert_eq!(outcome.status, status, "{name}");
        assert!(outcome.stderr.contains(reason), "{}", outcome.stderr);
        assert_eq!(fs::read_to_string(&path).unwrap(), text);
        assert_eq!(fs::read_to_string(&next).unwrap(), TIDY);
    }
}
