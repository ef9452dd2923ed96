//! What belongs to a whole process: its standard streams and its environment. Each case runs this
//! program again, on one thread, as the child that it examines.

use std::fs::{self, File};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use rexx_language::ErrorCode;
use rexx_system::{Streams, environment, search, shell, signals};

const ROLE: &str = "REXX_TEST_ROLE";

fn main() {
    match std::env::var(ROLE) {
        Ok(role) => play(&role, &mut Streams::default()),
        Err(_) => examine(),
    }
}

fn play(role: &str, streams: &mut Streams) {
    match role {
        "share" => {
            let first = streams.next_terminal_line().unwrap().unwrap_or_default();
            streams.say(&first.text()).unwrap();
            streams.write_error(b"message\n");
            streams.line_out(b"<STDOUT>", Some(b"named"), None).unwrap();
            streams.flush_all().unwrap();
            shell::finish(
                shell::command(b"read line; echo shell $line").unwrap(),
                None,
                false,
                false,
            )
            .unwrap();
            for _ in 0..2 {
                let line = streams.next_terminal_line().unwrap().unwrap_or_default();
                streams.say(&line.text()).unwrap();
            }
        }
        "full" => {
            streams.say(b"lost").unwrap();
            assert_eq!(streams.flush_all().unwrap_err().code(), Some(ErrorCode::SystemService));
        }
        "flood" => {
            streams.line_out(b"log", Some(b"kept"), None).unwrap();
            while streams.say(b"more").is_ok() {}
            assert!(streams.has_closed_pipe());
            streams.flush_all().unwrap();
            signals::die_of_closed_pipe();
        }
        "environment" => {
            environment::set(b"GREETING", b"caf\xE9").unwrap();
            assert_eq!(environment::get(b"GREETING").unwrap(), b"caf\xE9");
            assert_eq!(
                shell::finish(shell::command(b"echo $GREETING").unwrap(), None, true, false)
                    .unwrap()
                    .output,
                b"caf\xE9\n"
            );
            for name in [&b""[..], b"A=B", b"A\0"] {
                assert!(environment::set(name, b"").is_err() && environment::get(name).is_none());
            }
            assert_eq!(
                search::run_time_folders(),
                ["a", "b", "c", "d"].map(std::path::PathBuf::from)
            );
        }
        _ => panic!("no role {role}"),
    }
}

fn examine() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    let child = |role| {
        let mut command = Command::new(std::env::current_exe().unwrap());
        command.current_dir(folder.path()).env_clear().env(ROLE, role);
        command
    };

    // Output keeps its order, and a command takes its turn at standard input.
    fs::write(path("input"), "one\ntwo\nthree\n").unwrap();
    let output = File::create(path("output")).unwrap();
    let mut share = child("share");
    share
        .stdin(File::open(path("input")).unwrap())
        .stdout(output.try_clone().unwrap())
        .stderr(output);
    assert!(share.status().unwrap().success());
    assert_eq!(
        fs::read_to_string(path("output")).unwrap(),
        "one\nmessage\nnamed\nshell two\nthree\n\n"
    );

    let full = File::options().write(true).open("/dev/full").unwrap();
    assert!(child("full").stdout(full).status().unwrap().success());

    // A closed pipe ends it quietly, with its files written.
    let mut flood = child("flood").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(flood.stdout.take());
    let ended = flood.wait_with_output().unwrap();
    assert_eq!((ended.status.signal(), ended.stderr), (Some(libc::SIGPIPE), Vec::new()));
    assert_eq!(fs::read_to_string(path("log")).unwrap(), "kept\n");

    let libraries = [("REXX_PATH", "d"), ("DD_SYSPROC", "c"), ("SYSEXEC", "a::b")];
    assert!(child("environment").envs(libraries).status().unwrap().success());
}
