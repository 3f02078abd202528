//! Starting and ending.

use std::io::Write;
#[cfg(unix)]
use std::process::Command;
use std::process::Stdio;

use super::*;
use crate::client::at;

#[test]
fn exit_ends_the_server_while_stdin_is_open() {
    for params in [Value::Null, json!({}), json!([])] {
        let mut client = opened(CLEAN);
        assert_eq!(client.request("shutdown", params), Value::Null);
        let refusal = client.try_request("textDocument/hover", at(URI, 0, 0)).unwrap_err();
        assert_eq!(refusal["code"], -32600);
        client.notify("exit", Value::Null);
        assert_eq!(client.exit_status(), Some(0));
    }
}

#[test]
fn exit_without_shutdown_is_a_failure() {
    let mut client = opened(CLEAN);
    client.notify("exit", Value::Null);
    assert_eq!(client.exit_status(), Some(1));
}

#[test]
fn the_end_of_input_ends_the_server_even_inside_a_frame() {
    for last in ["", "Content-Le", "Content-Length: 99999999999999\r\n\r\n{"] {
        let mut client = opened(DANGLING_ELSE);
        client.send_bytes(last.as_bytes());
        client.close_input();
        assert_eq!(client.exit_status(), Some(1));
    }
}

#[test]
fn the_end_of_input_ends_the_server_even_if_its_output_is_not_read() {
    let mut server =
        Client::command().stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let more_errors_than_a_pipe_holds = "Content-Length: 0\r\n\r\n".repeat(20_000);
    server.stdin.take().unwrap().write_all(more_errors_than_a_pipe_holds.as_bytes()).unwrap();
    assert_eq!(server.wait().unwrap().code(), Some(1));
}

#[test]
fn a_request_before_initialize_is_refused() {
    let mut client = Client::spawn(Client::command().arg("--stdio"));
    let refusal = client.try_request("textDocument/hover", at(URI, 0, 0)).unwrap_err();
    assert_eq!(refusal["code"], -32002);
    client.initialize(json!({ "capabilities": {}, "rootUri": "not a URL" }));
    assert_serves(&mut client);
}

#[test]
fn a_client_need_not_wait_for_the_handshake() {
    let mut client = Client::spawn(&mut Client::command());
    client.send_request("initialize", json!({ "capabilities": {} }));
    client.notify("initialized", Value::Null);
    assert_serves(&mut client);
}

#[cfg(unix)]
#[test]
fn the_server_ends_with_the_process_that_the_client_names() {
    let editor = Client::start();
    let mut client =
        Client::start_with(json!({ "capabilities": {}, "processId": editor.process_id() }));
    assert_serves(&mut client);
    drop(editor);
    assert_eq!(client.exit_status(), Some(1));
}

#[cfg(unix)]
#[test]
fn the_server_ends_with_its_parent() {
    // The shell runs the server as its child, and `kill` is how the test ends the shell.
    let mut shell = Command::new("sh");
    let mut client = Client::spawn(shell.args(["-c", r#""$0"; true"#, crate::command::BINARY]));
    client.initialize(json!({ "capabilities": {} }));
    assert_serves(&mut client);
    let kill = format!("kill -9 {}", client.process_id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    // This returns once the server, which shares the pipe, has closed it too.
    assert_eq!(client.exit_status(), None);
}

#[cfg(target_os = "linux")]
#[test]
fn an_idle_server_uses_no_processor_time() {
    let mut client = opened(DANGLING_ELSE);
    client.settled(URI);
    let ticks = || -> u64 {
        let stat = std::fs::read_to_string(format!("/proc/{}/stat", client.process_id())).unwrap();
        let fields = stat.rsplit_once(") ").unwrap().1.split(' ');
        fields.skip(11).take(2).map(|ticks| ticks.parse::<u64>().unwrap()).sum()
    };
    let before = ticks();
    std::thread::sleep(std::time::Duration::from_secs(1));
    // User and system time are each rounded to a tick.
    assert!(ticks() - before <= 2);
}
