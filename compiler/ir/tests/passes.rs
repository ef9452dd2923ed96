//! Each `passes/PASS/NAME.rexx` is taken as far as that pass, and its IR compared with `NAME.snap`.
//!
//! A comment line `/* has: TEXT */` or `/* lacks: TEXT */` says what the case is about, so that a
//! snapshot cannot be accepted once it has lost its point. `lacks` must also be untrue before the pass.

use std::fs;
use std::path::Path;

use rexx_ir::{Exec, ir, lower, optimise};
use rexx_language::Dialect;

/// The IR before the pass first runs, and after it.
fn around(pass: &str, source: &str) -> (String, String) {
    let program = rexx_syntax::parse(source.as_bytes(), Dialect::Tso);
    let exec = Exec { name: b"CASE".into(), path: Vec::new(), source: source.into(), program };
    let mut module = lower::lower(&[exec], Dialect::Tso, Default::default());
    let mut stages = vec![("lower".to_owned(), module.to_string())];
    optimise::run(&mut module, &Default::default(), |name, module| {
        stages.push((name.to_owned(), module.to_string()))
    });
    ir::verify(&module).unwrap();
    let index = stages.iter().position(|(name, _)| name == pass).expect("the folder names a pass");
    let before = if index == 0 { String::new() } else { stages[index - 1].1.clone() };
    (before, stages.swap_remove(index).1)
}

fn claims<'a>(source: &'a str, kind: &'a str) -> impl Iterator<Item = &'a str> {
    source.lines().filter_map(move |line| {
        line.strip_prefix("/* ")?.strip_prefix(kind)?.strip_prefix(": ")?.strip_suffix(" */")
    })
}

fn check(pass: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/passes").join(pass);
    for entry in fs::read_dir(&folder).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_none_or(|extension| extension != "rexx") {
            continue;
        }
        let (name, source) =
            (path.file_stem().unwrap().to_str(), fs::read_to_string(&path).unwrap());
        let (before, after) = around(pass, &source);
        for text in claims(&source, "has") {
            assert!(after.contains(text), "{name:?} should have {text:?}:\n{after}");
        }
        for text in claims(&source, "lacks") {
            assert!(before.contains(text), "{name:?} never had {text:?}:\n{before}");
            assert!(!after.contains(text), "{name:?} should have lost {text:?}:\n{after}");
        }
        insta::with_settings!({
            snapshot_path => &folder,
            prepend_module_to_snapshot => false,
            omit_expression => true,
        }, { insta::assert_snapshot!(name, after) });
    }
}

macro_rules! passes {
    ($($pass:ident)*) => {$(
        #[test]
        fn $pass() {
            check(stringify!($pass));
        }
    )*};
}

mod pass {
    use super::check;

    passes!(lower speculate simplify_cfg sccp dead_code mem2reg if_convert combine licm gvn);
}
