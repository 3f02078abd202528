//! Ends the server with its editor, even if some other process keeps standard input open.

/// Watches this process's parent, and the process that the client names, which may be further up.
#[cfg(unix)]
pub fn watch(client: Option<u32>) {
    use rustix::io::Errno;
    use rustix::process::{Pid, getppid, test_kill_process};

    let is_gone = |process: Pid| test_kill_process(process) == Err(Errno::SRCH);
    // From inside a container the client's process cannot be seen, though it is alive.
    let client =
        client.and_then(|id| Pid::from_raw(id.try_into().ok()?)).filter(|&id| !is_gone(id));
    let parent = getppid();
    std::thread::spawn(move || {
        while getppid() == parent && !client.is_some_and(is_gone) {
            std::thread::sleep(std::time::Duration::from_secs(2));
        }
        std::process::exit(1);
    });
}

/// Here only the end of standard input tells that the editor is gone.
#[cfg(not(unix))]
pub fn watch(_client: Option<u32>) {}
