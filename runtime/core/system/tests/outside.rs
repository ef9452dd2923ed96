//! The shell, the search for execs and the data stack.

use std::fs;

use rexx_system::shell::{self, Finished};
use rexx_system::{DataStack, search};

#[test]
fn a_command_gives_its_status_or_its_signal() {
    let finished =
        shell::finish(shell::command(b"echo out; echo err >&2; exit 3").unwrap(), None, true, true);
    assert_eq!(
        finished.unwrap(),
        Finished { rc: 3, output: b"out\n".into(), error: b"err\n".into() }
    );
    assert_eq!(
        shell::finish(shell::command(b"kill -9 $$").unwrap(), None, false, false).unwrap().rc,
        -9
    );
    assert_eq!(shell::finish(shell::command(b"-x").unwrap(), None, true, true).unwrap().rc, 127);
    assert!(shell::command(b"echo \0").is_err());
}

#[test]
fn more_than_a_pipe_holds_goes_each_way() {
    let input = vec![b'x'; 1 << 20];
    let finished = shell::finish(
        shell::command(b"head -c 300000 /dev/zero >&2; cat").unwrap(),
        Some(&input),
        true,
        true,
    )
    .unwrap();
    assert_eq!((finished.output == input, finished.error.len()), (true, 300_000));
    assert_eq!(
        shell::finish(shell::command(b"exit 0").unwrap(), Some(&input), false, false).unwrap().rc,
        0
    );
}

#[test]
fn an_exec_is_found_by_folder_then_extension() {
    let root = tempfile::tempdir().unwrap();
    let folders = ["a", "b"].map(|folder| root.path().join(folder));
    for folder in ["a/three", "b"] {
        fs::create_dir_all(root.path().join(folder)).unwrap();
    }
    for file in ["a/one", "a/one.rexx", "a/TWO", "b/two.rexx", "b/THREE.EXEC", "a/.rexx"] {
        fs::write(root.path().join(file), "").unwrap();
    }
    for (name, file) in [
        ("ONE", Some("a/one.rexx")),
        ("two", Some("a/TWO")),
        ("THREE", Some("b/THREE.EXEC")),
        ("", None),
        ("\0", None),
    ] {
        assert_eq!(
            search::find_exec(name.as_bytes(), &folders),
            file.map(|file| root.path().join(file))
        );
    }
}

#[test]
fn push_goes_on_top_and_queue_beneath() {
    let mut stack = DataStack::default();
    stack.queue("b".into());
    stack.push("a".into());
    stack.queue("c".into());
    assert_eq!(stack.len(), 3);
    assert_eq!(
        [(); 4].map(|()| stack.pull()),
        [Some("a".into()), Some("b".into()), Some("c".into()), None]
    );
}
