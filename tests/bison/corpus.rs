//! Other people's grammars. It stands alone, since the benchmark uses it too.

use std::path::{Path, PathBuf};

/// The Yacc files that `.ci/corpus` unpacked, in order.
pub fn files() -> Vec<PathBuf> {
    let mut files = Vec::new();
    let mut folders = vec![folder()];
    while let Some(folder) = folders.pop() {
        for entry in folder.read_dir().expect("the corpus is missing: run .ci/corpus") {
            let path = entry.expect("the corpus is readable").path();
            if path.is_dir() { folders.push(path) } else { files.push(path) }
        }
    }
    assert!(!files.is_empty(), "the corpus is empty: delete .cache/corpus and run .ci/corpus");
    files.sort();
    files
}

pub fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name(".cache").join("corpus")
}

/// A few of the files are in Latin-1, in their comments only.
pub fn read(path: &Path) -> String {
    let bytes = std::fs::read(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    String::from_utf8_lossy(&bytes).into_owned()
}
