//! Streams on files.

use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rexx_language::{ErrorCode, Result};
use rexx_system::{State, StreamResult, Streams};
use rexx_value::Value;
use tempfile::TempDir;

struct Scratch {
    streams: Streams,
    path: PathBuf,
    name: Vec<u8>,
    _folder: TempDir,
}

/// The value, with `!` after it for NOTREADY.
fn shown(outcome: Result<StreamResult<Value>>) -> String {
    let StreamResult { value, not_ready } = outcome.unwrap();
    format!("{}{}", String::from_utf8_lossy(&value.text()), if not_ready { "!" } else { "" })
}

impl Scratch {
    fn new(contents: Option<&str>) -> Self {
        let folder = TempDir::new().unwrap();
        let path = folder.path().canonicalize().unwrap().join("data");
        if let Some(contents) = contents {
            fs::write(&path, contents).unwrap();
        }
        Self {
            streams: Streams::default(),
            name: path.as_os_str().as_bytes().to_vec(),
            path,
            _folder: folder,
        }
    }

    fn line(&mut self, number: Option<u64>) -> String {
        shown(self.streams.line_in(&self.name, number, true))
    }

    fn write_line(&mut self, text: &str, number: Option<u64>) {
        assert_eq!(
            self.streams.line_out(&self.name, Some(text.as_bytes()), number),
            Ok(StreamResult { value: 0, not_ready: false })
        );
    }

    fn command(&mut self, command: &str) -> String {
        shown(self.streams.command(&self.name, command.as_bytes()))
    }

    fn contents(&mut self) -> String {
        self.streams.flush_all().unwrap();
        fs::read_to_string(&self.path).unwrap()
    }
}

#[test]
fn lines_end_with_lf_or_cr_lf_or_the_file() {
    let long = "x".repeat(200_000);
    let mut file = Scratch::new(Some(&format!("a\r\n\n{long}\nlast")));
    assert_eq!(file.streams.state(&file.name), State::Unknown);
    for (left, expected) in [(4, "a"), (3, ""), (2, &long), (1, "last"), (0, "!")] {
        assert_eq!(file.streams.lines(&file.name, true).unwrap().value, left);
        assert_eq!(file.streams.lines(&file.name, false).unwrap().value, left.min(1));
        assert_eq!(file.line(None), expected);
    }
    assert_eq!(file.streams.description(&file.name), "NOTREADY:EOF");
    assert_eq!([4, 1, 2, 6].map(|number| file.line(Some(number))), ["last", "a", "", "!"]);
}

#[test]
fn writing_appends_and_reading_sees_it() {
    let mut file = Scratch::new(Some("one\n"));
    file.write_line("two", None);
    assert_eq!([(); 3].map(|()| file.line(None)), ["one", "two", "!"]);
    file.write_line("three", None);
    assert_eq!((file.streams.state(&file.name), file.line(None)), (State::Ready, "three".into()));
    file.write_line("four", None);
    let alias = [b"/.", &file.name[..]].concat();
    assert_eq!(shown(file.streams.line_in(&alias, Some(4), true)), "four");
}

#[test]
fn a_line_written_in_the_middle_becomes_the_last() {
    let mut file = Scratch::new(Some("one\ntwo\nthree\n"));
    file.write_line("2", Some(2));
    file.write_line("3", None);
    assert_eq!(file.contents(), "one\n2\n3\n");
}

#[test]
fn what_a_command_does_to_a_file_is_seen() {
    let mut file = Scratch::new(Some("one\nold\n"));
    assert_eq!(file.line(None), "one");
    file.write_line("lost", None);
    file.streams.flush_all().unwrap();
    fs::write(&file.path, "one\nnew\n").unwrap();
    file.write_line("end", None);
    assert_eq!((file.line(None), file.contents()), ("new".into(), "one\nnew\nend\n".into()));
}

#[test]
fn a_missing_file_is_an_error_until_it_is_written() {
    let mut file = Scratch::new(None);
    assert_eq!(file.line(None), "!");
    assert_eq!(file.streams.description(&file.name), "ERROR:No such file or directory");
    assert_eq!(
        ["open read", "query exists", "query size"].map(|command| file.command(command)),
        ["ERROR:2!", "", ""]
    );
    file.write_line("now", None);
    assert_eq!(file.line(None), "now");
    assert_eq!(shown(file.streams.line_in(b"a\0b", None, true)), "!");
}

#[test]
fn commands() {
    let mut file = Scratch::new(Some("old\n"));
    assert_eq!(file.command("Open Both Replace"), "READY:");
    for line in ["one", "two", "three"] {
        file.write_line(line, None);
    }
    let path = file.path.display().to_string();
    for (command, result) in [
        ("query size", "14"),
        ("query exists", &path),
        ("query streamtype", "PERSISTENT"),
        ("query position write line", "4"),
        ("seek =2 read line", "2"),
        ("query position read char", "5"),
        ("seek +2 read", "7"),
        ("position <1 read line", "3"),
        ("query seek read", "9"),
        ("seek <0", "15"),
        ("seek 16", "NOTREADY:The position is outside the stream!"),
        ("flush", "READY"),
        ("close", "UNKNOWN"),
        ("open write append", "READY:"),
        ("query size", "14"),
    ] {
        assert_eq!(file.command(command), result, "{command}");
    }
    let shape = |text: String| text.replace(|character: char| character.is_ascii_digit(), "9");
    assert_eq!(shape(file.command("query timestamp")), "9999-99-99 99:99:99");
    assert_eq!(shape(file.command("query datetime")), "99-99-99 99:99:99");
    for wrong in ["", "open read replace", "seek x", "query colour"] {
        assert_eq!(
            file.streams.command(&file.name, wrong.as_bytes()).unwrap_err().code(),
            Some(ErrorCode::IncorrectCall)
        );
    }
}

#[test]
fn a_device_has_no_positions_and_reports_failure_at_once() {
    let mut streams = Streams::default();
    assert_eq!(
        streams.char_out(b"/dev/full", Some(b"abc"), None),
        Ok(StreamResult { value: 3, not_ready: true })
    );
    assert_eq!(
        streams.line_in(b"/dev/null", Some(1), true).unwrap_err().code(),
        Some(ErrorCode::IncorrectCall)
    );
}

#[test]
fn qualify_resolves_a_name_that_need_not_exist() {
    let file = Scratch::new(None);
    assert_eq!(file.streams.qualify(&[&file.name[..], b"/./x/.."].concat()), file.name);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn buffering_never_shows(steps in prop::collection::vec((0..5_u8, prop::option::weighted(0.3, 0..1000_usize), 0..6000_usize), 1..40)) {
        let Scratch { streams, name, path, .. } = &mut Scratch::new(Some(""));
        let (mut model, mut read, mut write) = (Vec::new(), 0, 0);
        for (step, (action, place, length)) in steps.into_iter().enumerate() {
            let offset = place.map(|place| place * model.len() / 999);
            let start = offset.map(|offset| offset as u64 + 1);
            match action {
                0 | 1 => {
                    let text: Vec<u8> = (0..length).map(|index| if index % 97 == 96 { b'\n' } else { b'A' + step as u8 }).collect();
                    streams.char_out(name, Some(&text), start).unwrap();
                    write = offset.unwrap_or(write);
                    model.splice(write..model.len().min(write + length), text);
                    write += length;
                }
                2 => {
                    read = offset.unwrap_or(read);
                    let expected = &model[read..model.len().min(read + length)];
                    let outcome = streams.char_in(name, start, length).unwrap();
                    prop_assert_eq!((&outcome.value.text()[..], outcome.not_ready), (expected, expected.len() < length));
                    read += expected.len();
                }
                3 => {
                    let expected = model[read..].split(|&byte| byte == b'\n').next().unwrap();
                    let outcome = streams.line_in(name, None, true).unwrap();
                    prop_assert_eq!(&outcome.value.text()[..], expected);
                    read = model.len().min(read + expected.len() + 1);
                }
                _ => {
                    prop_assert_eq!(streams.chars(name).unwrap().value as usize, model.len() - read);
                    prop_assert_eq!(streams.lines(name, true).unwrap().value as usize, model[read..].split_inclusive(|&byte| byte == b'\n').count());
                }
            }
        }
        streams.flush_all().unwrap();
        prop_assert_eq!(fs::read(path).unwrap(), model);
    }
}
