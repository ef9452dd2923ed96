//! `explain`, and the pages that are generated from its tables.

use std::path::Path;
use std::{env, fs};

use rexx_builtins::BUILTINS;
use rexx_check::RULES;
use rexx_check::explain::{Kind, Topic, reference, topic};
use rexx_host_registry::Meaning;
use rexx_language::{Condition, ErrorCode};

#[test]
fn the_reference_pages_are_fresh() {
    let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs");
    for (name, page) in reference::pages() {
        if env::var_os("UPDATE_DOCS").is_some() {
            fs::write(docs.join(name), &page).unwrap();
        }
        let is_fresh = fs::read_to_string(docs.join(name)).is_ok_and(|kept| kept == page);
        assert!(is_fresh, "docs/{name} is stale: run this test with UPDATE_DOCS=1");
    }
}

#[test]
fn every_error_rule_and_function_has_a_page() {
    for number in ErrorCode::ALL.iter().map(|code| code.number()) {
        assert!(topic(&number.to_string()).unwrap().starts_with(&format!("Error {number}: ")));
    }
    for word in RULES.iter().map(|rule| rule.code).chain(BUILTINS.iter().map(|row| row.name)) {
        assert!(topic(&word.to_lowercase()).unwrap().starts_with(word));
    }
}

#[test]
fn a_function_of_a_host_points_to_the_manual() {
    assert!(topic("outtrap()").unwrap().contains("mainframe.md"));
}

#[test]
fn an_error_is_known_by_each_of_its_names() {
    for name in ["e41", "041", "41.1", "IRX0041I", "dmsrex476e"] {
        assert_eq!(topic(name), topic("41"), "{name}");
    }
    for name in ["", "0", "297", "41.x", "E", "DMSREX0E", "W999", "é"] {
        assert_eq!(topic(name), None, "{name}");
    }
}

#[test]
fn pages_read_well() {
    let pages = [
        "34",
        "missing-label",
        "index",
        "max",
        "date",
        "numeric",
        "novalue",
        "stream flush",
        "tbskip",
    ]
    .map(|word| topic(word).unwrap());
    insta::assert_snapshot!(pages.join("----\n"));
}

#[test]
fn every_condition_and_every_command_of_tso_and_cms_has_a_page() {
    for condition in Condition::ALL {
        assert!(
            topic(&format!("signal on {}", condition.name())).unwrap().contains(condition.name())
        );
    }
    for (kind, host) in [(Kind::Tso, rexx_tso::VOCABULARY), (Kind::Cms, rexx_cms::VOCABULARY)] {
        for name in (host.commands)() {
            assert!(Topic::find(kind, name).is_some(), "{name}");
        }
    }
}

#[test]
fn each_page_is_about_something_that_the_runtime_knows() {
    for Topic { kind, names, .. } in Topic::all() {
        for name in names.iter().map(|name| name.to_ascii_uppercase()) {
            let is_known = |environment: &[u8], command: String| {
                let meaning = rexx_host_registry::meaning(environment, command.as_bytes());
                matches!(meaning, Some(Meaning::BuiltIn | Meaning::Panel(_)))
            };
            let is_known = match kind {
                Kind::HostFunction => rexx_host_registry::has_function(name.as_bytes()),
                Kind::Ispexec => is_known(b"ISPEXEC", name.clone()) || name == "SELECT",
                Kind::Isredit => {
                    is_known(b"ISREDIT", name.clone())
                        || is_known(b"ISREDIT", format!("(A) = {name}"))
                        || name == "BUILTIN"
                }
                _ => continue,
            };
            assert!(is_known, "{kind:?} {name}");
        }
    }
}

#[test]
fn a_word_with_several_meanings_shows_each() {
    let page = topic("address").unwrap();
    assert!(page.starts_with("ADDRESS()") && page.contains("An instruction."), "{page}");
    let page = topic("execio").unwrap();
    assert!(page.contains("command of TSO/E") && page.contains("command of CMS"), "{page}");
    assert_eq!(topic("cms listf"), topic("listfile"));
    assert_eq!(topic("parse var"), topic("parse"));
    assert!(topic("query exists").unwrap().contains("STREAM"));
}
