//! Programs that run out of memory, stack or disk, or are interrupted.

use std::io::{BufRead, BufReader};
use std::process::Stdio;
use std::thread;
use std::time::Duration;

use crate::common::{Folder, Ran, built, in_shell};
use rustix::process::{Pid, Signal, kill_process};

fn in_little_memory(folder: &Folder, argument: &str) -> Ran {
    in_shell(folder, &format!("ulimit -v 60000; exec ./main {argument}"))
}

#[test]
fn running_out_of_room_can_be_trapped() {
    let folder = built(
        "signal on syntax; signal value translate(arg(1))
         recursion: call recursion
         strings:   text = 'interpret text'; interpret text
         doubling:  text = 'x'; do forever; text = text || text; end
         repeating: text = copies('x', 999999999)
         division:  numeric digits 999999999; third = 1 / 3
         stem:      do i = 1; list.i = copies('x', 100) i; end
         queue:     do i = 1; queue i; end
         names:     do i = 1; call value 'NAME'i, i; end
         growing:   text = ''; do forever; text = text || 'abcdefghij'; end
         clauses:   interpret copies('nop;', 1000000)
         buffers:   do forever; 'makebuf'; end
         stacks:    do forever; 'newstack'; end
         syntax:    say rc; exit",
    );
    for part in ["recursion", "strings"] {
        assert_eq!(in_little_memory(&folder, part).success(), "11\n", "{part}");
    }
    let parts = "doubling repeating division stem queue names growing clauses buffers stacks";
    for part in parts.split(' ') {
        assert_eq!(in_little_memory(&folder, part).success(), "5\n", "{part}");
    }
}

#[test]
fn new_strings_and_names_do_not_fill_memory() {
    let folder = built(
        "call work; say result; exit
         work: procedure
           do i = 1 to 500000; interpret 'last = name'i; state = symbol('other'i); end
           return last state",
    );
    assert_eq!(in_little_memory(&folder, "").success(), "NAME500000 LIT\n");
}

#[test]
fn a_full_disk_is_noticed() {
    let ran = in_shell(&built("say 'lost'"), "./main > /dev/full");
    ran.expect(208, &["No space left on device"]);
}

/// Interrupts the program every so often, once it has written a line, until it ends.
fn interrupted(source: &str) -> Option<i32> {
    let folder = built(&format!("say 'ready'; call stream '<stdout>', 'C', 'FLUSH'; {source}"));
    let mut command = folder.command(folder.path("main"));
    command.stdin(Stdio::piped());
    let mut program = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    BufReader::new(program.stdout.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
    for _ in 0..600 {
        thread::sleep(Duration::from_millis(100));
        if let Some(status) = program.try_wait().unwrap() {
            return status.code();
        }
        kill_process(Pid::from_child(&program), Signal::INT).unwrap();
    }
    program.kill().unwrap();
    program.wait().unwrap().code()
}

#[test]
fn an_interrupt_reaches_a_tight_loop() {
    assert_eq!(interrupted("signal on halt; do forever; end; halt: exit 7"), Some(7));
}

#[test]
fn an_interrupted_wait_is_not_taken_for_an_answer() {
    let reads = ["pull x", "parse external x", "x = linein()", "x = charin()", "x = ask()"];
    for wait in reads.into_iter().chain(["call sleep 60"]) {
        let source = format!("signal on halt; {wait}; exit 1; halt: exit 7; ask: return linein()");
        assert_eq!(interrupted(&source), Some(7), "{wait}");
    }
}

#[test]
fn a_second_interrupt_ends_a_clause_that_is_too_long() {
    let source = "signal on halt; numeric digits 99999999; x = 7 ** 99999999; halt: exit 7";
    assert_eq!(interrupted(source), Some(252));
}

#[test]
fn a_halt_that_ends_an_external_routine_reaches_its_caller() {
    for (trap, expected) in [("signal", "halted in line 2\n"), ("call", "halted in line 2\nend\n")]
    {
        let main = format!(
            "{trap} on halt\ncall stops\nsay 'end'; exit\nhalt: say 'halted in line' sigl; return"
        );
        let folder = Folder::with(&[("main.rexx", &main), ("stops.rexx", "'HI'; say 'goes on'")]);
        folder.compiler("build main.rexx").success();
        assert_eq!(folder.execute("main").success(), expected);
    }
}
