//! Calls functions through the table, as a program does.

mod program;

use program::Program;
use rexx_builtins::{BUILTINS, BuiltinId, Implementation, Returns};
use rexx_language::{Cause, ErrorCode, Result};
use rexx_value::Value;

fn call(program: &mut Program, name: &str, arguments: &[&str]) -> Result<Value> {
    let builtin = BuiltinId::find(name.as_bytes()).unwrap().get();
    let arguments: Vec<_> =
        arguments.iter().map(|&text| (text != "_").then(|| text.into())).collect();
    builtin.check_arguments(arguments.iter().map(Option::is_some))?;
    let result = match builtin.implementation {
        Implementation::Pure(function) => function(&mut program.context, &arguments),
        Implementation::Stateful(function, _) => function(program, &arguments),
    }?;
    assert_eq!(result, Value::new(&result.text()), "{name} must give the canonical form");
    match builtin.returns {
        Returns::Boolean => assert!(result.as_bool().is_some()),
        Returns::Count => assert!(result.as_small_whole() >= Some(0)),
        Returns::Number => assert!(rexx_value::number::is_number(rexx_language::Space, &result)),
        Returns::Anything => {}
    }
    Ok(result)
}

/// Runs lines in the form that `cases.txt` explains.
fn check(cases: &str) {
    let mut program = Program::new();
    for line in cases.lines().map(str::trim).filter(|line| !line.starts_with('#')) {
        if let Some(digits) = line.strip_prefix("digits ") {
            program.context.set_digits(digits.parse().unwrap());
            continue;
        }
        let (written, expected) = line.split_once(" => ").unwrap();
        let parts: Vec<_> = written.split('|').collect();
        let outcome =
            match call(&mut program, parts[0], &parts[1..]).as_ref().map_err(|error| error.cause())
            {
                Ok(result) => format!("[{}]", result.text().escape_ascii()),
                Err(Cause::Numbered { code: ErrorCode::IncorrectCall, subcode, .. }) => {
                    subcode.to_string()
                }
                Err(Cause::Trapped { condition, .. }) => condition.name().into(),
                Err(cause) => format!("{cause:?}"),
            };
        assert_eq!(outcome, expected, "{written}");
    }
}

#[test]
fn cases() {
    check(include_str!("cases.txt"));
}

#[test]
fn table_is_sorted() {
    assert!(BUILTINS.is_sorted_by(|a, b| a.name < b.name));
}

#[test]
fn odd_arguments_give_a_result_or_an_error() {
    const ODD: [&str; 12] =
        ["_", "", " ", "0", "1", "-1", "9", "1E15", "-1E-30", "0.5", "t", "some words  here "];
    let mut program = Program::new();
    program.context.set_digits(30);
    let pure =
        BUILTINS.iter().filter(|builtin| matches!(builtin.implementation, Implementation::Pure(_)));
    for builtin in pure {
        for count in 1..=builtin.most.min(4) as u32 {
            for choice in 0..ODD.len().pow(count) {
                let arguments: Vec<_> = (0..count)
                    .map(|place| ODD[choice / ODD.len().pow(place) % ODD.len()])
                    .collect();
                if let Err(error) = call(&mut program, builtin.name, &arguments) {
                    assert!(matches!(
                        error.code(),
                        Some(ErrorCode::IncorrectCall | ErrorCode::StorageExhausted)
                    ));
                }
            }
        }
    }
}

#[test]
fn words_of_many_long_strings_in_any_order() {
    let mut program = Program::new();
    let Implementation::Pure(word) = BuiltinId::find(b"WORD").unwrap().get().implementation else {
        panic!("WORD is pure");
    };
    let list = |list: usize| (1..=50).map(|n| format!(" {list}w{n} ")).collect::<String>();
    let lists: Vec<Value> = (0..12).map(|n| list(n).as_str().into()).collect();
    for step in 0..3000_usize {
        let (list, n) = (step * step / 7 % 12, step * 37 % 53 + 1);
        let found = word(&mut program.context, &[Some(lists[list].clone()), Some(n.into())]);
        let expected = if n <= 50 { format!("{list}w{n}") } else { String::new() };
        assert_eq!(found, Ok(expected.as_str().into()));
    }
}

#[test]
fn a_seed_repeats_a_sequence_that_covers_the_range() {
    let mut program = Program::new();
    let mut throws = || -> Vec<_> {
        call(&mut program, "RANDOM", &["1", "6", "42"]).unwrap();
        (0..100)
            .map(|_| call(&mut program, "RANDOM", &["1", "6"]).unwrap().as_small_whole().unwrap())
            .collect()
    };
    let mut first = throws();
    assert_eq!(first, throws());
    first.sort();
    first.dedup();
    assert_eq!(first, [1, 2, 3, 4, 5, 6]);
}

#[test]
fn streams() {
    let folder = tempfile::tempdir().unwrap();
    let cases = "STREAM|@ => [UNKNOWN]
        LINEOUT|@|one => [0]
        CHAROUT|@|two => [0]
        LINEOUT|@ => [0]
        LINES|@|count => [2]
        CHARS|@ => [7]
        CHARIN|@|2|2 => [ne]
        LINEIN|@|2 => [two]
        LINES|@ => [0]
        LINEIN|@ => NOTREADY
        STREAM|@|s => [NOTREADY]
        STREAM|@|c|query size => [7]
        STREAM|@|c => 5
        STREAM|@|d|close => 4
        LINEIN|@|_|2 => 39
        CHARIN|@|0 => 14";
    check(&cases.replace('@', folder.path().join("file").to_str().unwrap()));
}
