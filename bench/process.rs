//! Running and measuring whole processes. A run that fails is never taken for a fast one.

use std::path::Path;
use std::process::{Command, Output};
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::client::Client;

/// The status of `timeout` when the time is up.
const TIMED_OUT: i32 = 124;

pub fn timed<T>(work: impl FnOnce() -> T) -> (Duration, T) {
    let start = Instant::now();
    let result = work();
    (start.elapsed(), result)
}

fn output(command: &mut Command) -> Output {
    command.output().unwrap_or_else(|error| panic!("{:?}: {error}", command.get_program()))
}

/// The wall time and the standard output of `grammar-lsp ARGUMENTS… FILE`.
pub fn ours(arguments: &[&str], file: &Path) -> (Duration, String) {
    let (time, output) = timed(|| output(Client::command().args(arguments).arg(file)));
    let stdout = String::from_utf8_lossy(&output.stdout).into_owned();
    let ran = matches!(output.status.code(), Some(0 | 1));
    let gave_up = ["error[syntax]", "error[limit]"].iter().any(|code| stdout.contains(code));
    assert!(ran && !gave_up, "{arguments:?}: {stdout}{}", String::from_utf8_lossy(&output.stderr));
    (time, stdout)
}

pub fn json(arguments: &[&str], file: &Path) -> (Duration, Value) {
    let (time, stdout) = ours(&[arguments, &["--format", "json"]].concat(), file);
    (time, serde_json::from_str(&stdout).expect("the output is JSON"))
}

/// In KiB. It takes a run of its own, so that no time includes starting `time`.
pub fn our_peak(arguments: &[&str], file: &Path) -> u64 {
    peak(Client::command().args(arguments).arg(file))
}

pub fn bisons_peak(file: &Path) -> u64 {
    peak(Command::new("bison").args(BASELINE).arg(file))
}

fn peak(command: &Command) -> u64 {
    let mut gnu_time = Command::new("time");
    gnu_time.args(["-f", "\n%M"]).arg(command.get_program()).args(command.get_args());
    let stderr = output(&mut gnu_time).stderr;
    let last_line = String::from_utf8_lossy(&stderr).lines().last().map(str::parse);
    last_line.and_then(Result::ok).expect("GNU time prints the peak")
}

/// Builds the automaton and reports its conflicts, and writes no parser.
const BASELINE: [&str; 1] = ["-fsyntax-only"];

pub fn bison(file: &Path) -> Duration {
    let mut command = Command::new("bison");
    let (time, output) = timed(|| output(command.args(BASELINE).arg(file).env("LC_ALL", "C")));
    bisons_messages(&output);
    time
}

/// Bison's time, if it finished within `seconds`, and what it printed.
pub fn bison_within(seconds: u32, arguments: &[&str], file: &Path) -> (Option<Duration>, String) {
    let mut command = Command::new("timeout");
    command.arg(seconds.to_string()).arg("bison").args(BASELINE).args(arguments).arg(file);
    let (time, output) = timed(|| output(command.env("LC_ALL", "C")));
    ((output.status.code() != Some(TIMED_OUT)).then_some(time), bisons_messages(&output))
}

/// Its only allowed error is a wrong `%expect`, which it finds after all its work.
fn bisons_messages(output: &Output) -> String {
    let stderr = String::from_utf8_lossy(&output.stderr).into_owned();
    let ran = matches!(output.status.code(), Some(0 | TIMED_OUT));
    assert!(ran || stderr.contains("reduce conflicts: "), "bison failed: {stderr}");
    stderr
}
