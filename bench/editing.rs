//! The running server: edits, hover, memory and code actions.

use std::thread::sleep;
use std::time::Duration;

use serde_json::json;

use crate::commands::list;
use crate::process::{self, timed};
use crate::session::{Session, lazy_client};
use crate::subject::Subject;
use crate::table::{self, Times, megabytes, ratio, time};
use crate::{client, derived};

const ROUNDS: usize = 21;

pub fn edits(subjects: &[Subject]) {
    let columns = ["Grammar", "Edit", "Time", "Bison", "Speed-up"];
    table::heading("From an edit to its diagnostics", &columns);
    for subject in subjects {
        let mut session = Session::open(subject);
        let [mut bisons, mut rule, mut comment, mut action] = Default::default();
        let mut has_action = false;
        for _ in 0..ROUNDS {
            Times::push(&mut bisons, process::bison(&subject.path));
            measure(&mut session, &mut rule, |it| {
                it.toggle_operator();
                it.await_conflict();
            });
            session.toggle_operator();
            session.settle();
            measure(&mut session, &mut comment, |it| {
                it.edit_comment();
                it.await_diagnostics();
            });
            measure(&mut session, &mut action, |it| {
                has_action = it.edit_action().map(|()| it.await_diagnostics()).is_some();
            });
        }
        let action = has_action.then_some(("in an action", action));
        let kinds = [("a new operator", rule), ("in a comment", comment)].into_iter().chain(action);
        for (edit, times) in kinds {
            let (ours, bisons) = (times.median(), bisons.median());
            table::row(
                &subject.name,
                &[edit.into(), time(ours), time(bisons), ratio(bisons, ours)],
            );
        }
    }
}

/// The two servers take turns, and each comes to rest before the other is timed.
pub fn wasm(subjects: &[Subject]) {
    /// The spare worker is still busy when the version is settled.
    const REST: Duration = Duration::from_millis(200);
    let columns = ["Grammar", "Edit", "WebAssembly", "Native", "Ratio"];
    table::heading("From an edit to its diagnostics, in WebAssembly", &columns);
    for subject in subjects {
        let mut sessions = [Session::open_in_wasm(subject), Session::open(subject)];
        let [mut rule, mut comment]: [[Times; 2]; 2] = Default::default();
        for _ in 0..ROUNDS {
            for (index, session) in sessions.iter_mut().enumerate() {
                measure(session, &mut rule[index], |it| {
                    it.toggle_operator();
                    it.await_conflict();
                });
                session.toggle_operator();
                session.settle();
                sleep(REST);
                measure(session, &mut comment[index], |it| {
                    it.edit_comment();
                    it.await_diagnostics();
                });
                sleep(REST);
            }
        }
        for (edit, times) in [("a new operator", rule), ("in a comment", comment)] {
            let [wasm, native] = times.map(|it| it.median());
            table::row(
                &subject.name,
                &[edit.into(), time(wasm), time(native), ratio(wasm, native)],
            );
        }
    }
}

/// The version is settled once the fixes of its conflict have been found and tried.
pub fn fixes(subjects: &[Subject]) {
    table::heading(
        "From a new conflict to its fixes",
        &["Grammar", "Time", "Bison", "Runs of Bison"],
    );
    for subject in subjects {
        let mut session = Session::open(subject);
        let [mut bisons, mut ours]: [Times; 2] = Default::default();
        for _ in 0..ROUNDS / 3 {
            bisons.push(process::bison(&subject.path));
            measure(&mut session, &mut ours, |it| {
                it.toggle_operator();
                it.settle();
            });
            session.toggle_operator();
            session.settle();
        }
        let (ours, bisons) = (ours.median(), bisons.median());
        table::row(&subject.name, &[time(ours), time(bisons), ratio(ours, bisons)]);
    }
}

fn measure(session: &mut Session, times: &mut Times, edit: impl FnOnce(&mut Session)) {
    times.push(timed(|| edit(session)).0);
    session.settle();
}

pub fn hover(subjects: &[Subject]) {
    const EDITS: usize = 300;
    const HOVERS_PER_EDIT: usize = 3;
    let columns = ["Grammar", "Median", "99th percentile", "Worst"];
    table::heading("Hover while analysis runs", &columns);
    for subject in subjects {
        let (mut session, mut times) = (Session::open(subject), Times::default());
        for _ in 0..EDITS {
            session.toggle_operator();
            for _ in 0..HOVERS_PER_EDIT {
                times.push(timed(|| session.hover()).0);
            }
            session.forget_messages();
        }
        table::row(&subject.name, &[50, 99, 100].map(|percent| time(times.percentile(percent))));
    }
}

pub fn memory(subjects: &[Subject]) {
    const EDITS_PER_ROUND: usize = 10;
    let columns = ["Grammar", "Once open", "1,000 edits", "5,000", "10,000", "Peak"];
    table::heading("The server's resident memory", &columns);
    for subject in subjects {
        let mut session = Session::open(subject);
        let mut sizes = vec![session.memory("VmRSS:")];
        for more_edits in [1_000, 4_000, 5_000] {
            for _ in 0..more_edits / EDITS_PER_ROUND {
                session.toggle_operator();
                session.await_conflict();
                session.toggle_operator();
                for _ in 2..EDITS_PER_ROUND {
                    session.edit_comment();
                    session.await_diagnostics();
                }
                session.settle();
            }
            sizes.push(session.memory("VmRSS:"));
        }
        sizes.push(session.memory("VmHWM:"));
        table::row(&subject.name, &sizes.into_iter().map(megabytes).collect::<Vec<_>>());
    }
}

pub fn actions(subjects: &[Subject]) {
    const URI: &str = "file:///benchmark/plain.grammar";
    let columns = ["Grammar", "Rules", "Actions", "Median", "99th percentile", "Worst"];
    table::heading("Listing code actions on each rule of plain BNF", &columns);
    for subject in subjects {
        let text = format!("%parser ll1\n{}", derived::plain_bnf(subject));
        let mut client = lazy_client();
        client.open(URI, &text);
        client.settled(URI);
        let (mut times, mut rules, mut offered) = (Times::default(), 0, 0);
        for (line, rule) in (0..).zip(text.lines()) {
            let Some((head, _)) = rule.split_once("-> ") else { continue };
            let cursor = (line, (head.len() + "-> ".len()) as u32);
            let mut params = client::document(URI);
            params["range"] = client::range(cursor, cursor);
            params["context"] = json!({ "diagnostics": [] });
            let (elapsed, actions) = timed(|| client.request("textDocument/codeAction", params));
            times.push(elapsed);
            rules += 1;
            offered += if actions.is_null() { 0 } else { list(&actions).len() };
        }
        let counts = [rules, offered].map(|count| count.to_string());
        let times = [50, 99, 100].map(|percent| time(times.percentile(percent)));
        table::row(&subject.name, &[&counts[..], &times].concat());
    }
}
