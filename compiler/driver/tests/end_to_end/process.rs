//! Signals, pipes and descriptors: however a program starts or ends, it keeps what it wrote.

use std::io::{BufRead, BufReader, Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Stdio};
use std::time::Duration;
use std::{fs, thread};

use crate::common::{COMPILER, Folder, Ran, built, in_shell, names_in};
use rustix::process::{Pid, Signal, kill_process};

const READY: &str = "say 'ready'; call stream '<stdout>', 'C', 'FLUSH'";

/// Starts the program through `env`, and waits for the line of [`READY`].
fn start(folder: &Folder, signals: &str) -> Child {
    let mut command = folder.command("env");
    command.args([signals, "./main"]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut program = command.stderr(Stdio::null()).spawn().unwrap();
    let mut output = BufReader::with_capacity(1, program.stdout.as_mut().unwrap());
    output.read_line(&mut String::new()).unwrap();
    program
}

/// Gives the program time to start waiting, and then to act on the signal.
fn send(program: &Child, signal: Signal) {
    thread::sleep(Duration::from_millis(100));
    kill_process(Pid::from_child(program), signal).unwrap();
    thread::sleep(Duration::from_millis(100));
}

fn answer(mut program: Child, input: &str) -> String {
    // The program may have ended.
    let _ = program.stdin.take().unwrap().write_all(input.as_bytes());
    String::from_utf8(program.wait_with_output().unwrap().stdout).unwrap()
}

#[test]
fn a_hangup_is_halt_unless_it_is_ignored() {
    let folder =
        built(&format!("signal on halt; {READY}; pull line; say line; exit; halt: say 'halted'"));
    for (signals, expected) in
        [("--default-signal=HUP", "halted\n"), ("--ignore-signal=HUP", "ON\n")]
    {
        let program = start(&folder, signals);
        send(&program, Signal::HUP);
        assert_eq!(answer(program, "on\n"), expected);
    }
}

#[test]
fn a_read_goes_on_under_call_on_halt() {
    for read in [
        "parse pull x",
        "x = linein()",
        "x = charin(, , 5)",
        "x = copies(linein(), lines())",
        "x = copies('whole', sign(chars()))",
        "'execio 1 diskr systsin (stem l.'; x = l.1",
    ] {
        let source =
            format!("call on halt; {READY}; {read}; say x halts; exit; halt: halts = 1; return");
        let folder = built(&source);
        let program = start(&folder, "--default-signal=TERM");
        send(&program, Signal::TERM);
        assert_eq!(answer(program, "whole\nmore\n"), "whole 1\n", "{read}");
    }
}

#[test]
fn a_forced_halt_keeps_lines_and_appended_records() {
    for clause in ["numeric digits 99999999; x = 7 ** 99999999", "say copies('x', 9999999)"] {
        let folder = built(&format!(
            "\"ALLOC F(O) DA('A.LOG') MOD\"; {READY}
             call lineout 'log', 'line'; queue 'record'; 'EXECIO 1 DISKW O'; {clause}"
        ));
        let mut program = start(&folder, "--default-signal=TERM");
        while program.try_wait().unwrap().is_none() {
            send(&program, Signal::TERM);
        }
        assert_eq!(program.wait().unwrap().code(), Some(252));
        assert_eq!(folder.read("log") + &folder.read("A.LOG"), "line\nrecord\n", "{clause}");
    }
}

#[test]
fn a_closed_pipe_ends_every_exec_quietly_and_closes_the_data_sets() {
    for write in ["say 'more'", "call lineout , 'more'", "queue 'more'; 'EXECIO 1 DISKW SYSTSPRT'"]
    {
        let main = "signal on syntax; 'ALLOC F(T) NEW'; \"ALLOC F(O) DA('A.LOG') MOD\"
                    queue 'record'; 'EXECIO 1 DISKW O'
                    address cms 'EXECIO 1 DISKW B LOG A (STRING cms'
                    \"ALLOC F(R) DA('A.OLD') OLD\"; queue 'half'; 'EXECIO 1 DISKW R'
                    '%FLOOD'; syntax: call lineout 'went.on', 1";
        let flood = format!("signal on syntax; do forever; {write}; end; syntax: exit");
        let folder =
            Folder::with(&[("main.rexx", main), ("flood.rexx", &flood), ("A.OLD", "old\n")]);
        folder.compiler("build main.rexx").success();
        fs::create_dir(folder.path("tmp")).unwrap();
        let mut command = folder.command(folder.path("main"));
        command.env("TMPDIR", folder.path("tmp")).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut program = command.spawn().unwrap();
        program.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
        let ended = program.wait_with_output().unwrap();
        assert_eq!((ended.status.signal(), ended.stderr), (Some(Signal::PIPE.as_raw()), vec![]));
        assert_eq!(folder.read("A.LOG") + &folder.read("b.log"), "record\ncms\n");
        assert_eq!(folder.read("A.OLD"), "old\n");
        assert!(names_in(&folder.path("tmp")).is_empty() && !folder.path("went.on").exists());
    }
}

#[test]
fn a_data_file_never_takes_the_place_of_a_closed_standard_stream() {
    let folder = built(
        "call lineout 'data', 'kept'; call linein 'main.rexx'; parse pull line
         call lineout 'data', '['line']'; call lineout 'stderr', 'message'; say 'output'",
    );
    for (closed, status) in [("<&-", 0), (">&-", 208), ("2>&-", 0), ("<&- >&- 2>&-", 208)] {
        in_shell(&folder, &format!("rm -f data; ./main {closed}")).expect(status, &[]);
        assert_eq!(folder.read("data"), "kept\n[]\n", "{closed}");
    }
}

#[test]
fn say_keeps_its_order_with_streams_and_execio_on_its_own_file() {
    let folder = built(
        "do n = 0 to 4 by 4
           say n + 1; call lineout 'log', n + 2; say n + 3; queue n + 4; 'EXECIO 1 DISKW O'
         end",
    );
    for run in [
        "DD_O=log ./main > log; cat log",
        "DD_O=log ./main >> log; cat log",
        "ln -s /dev/fd/1 log; DD_O=/dev/fd/1 ./main",
    ] {
        let line = format!("rm -f log; {run}");
        assert_eq!(in_shell(&folder, &line).success(), "1\n2\n3\n4\n5\n6\n7\n8\n", "{line}");
    }
}

#[test]
fn building_and_commands_work_while_sigchld_is_ignored() {
    let folder = Folder::with(&[("main.rexx", "address system 'exit 3'; say rc")]);
    let words = ["--ignore-signal=CHLD", COMPILER, "run", "main.rexx"];
    assert_eq!(Ran::from(folder.command("env").args(words)).success(), "3\n");
}

#[test]
fn a_command_that_the_shell_cannot_be_given_fails() {
    let folder = built(
        "address system; call on failure
         'echo' copies('x', 9999999); 'echo' '00'x; exit
         failure: say rc; return",
    );
    let ran = folder.execute("main");
    ran.expect(0, &["Argument list too long", "'00'X"]);
    assert_eq!(ran.stdout, "-3\n-3\n");
}

#[test]
fn a_damaged_executable_in_the_cache_is_built_again() {
    let folder = Folder::with(&[("main.rexx", "say 'ran'")]);
    for damage in ["true", "truncate -s 4096", "truncate -s -1", "chmod a-x", "echo 'exit 9' | tee"]
    {
        assert_eq!(folder.compiler("run main.rexx").success(), "ran\n");
        in_shell(&folder, &format!("{damage} \"$XDG_CACHE_HOME\"/rexx-aot/*")).success();
    }
    assert_eq!(folder.compiler("run main.rexx").success(), "ran\n");
}
