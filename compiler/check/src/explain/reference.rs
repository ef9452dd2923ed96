//! The reference pages of docs/, made from the tables that `explain` reads.

use rexx_builtins::BUILTINS;
use rexx_language::{Dialect, ErrorCode};

use super::functions::Description;
use super::page::{escaped, wrapped};
use super::{availability, error_meaning, other_names};
use crate::{RULES, Rule};

const NOTICE: &str =
    "<!-- Generated. To renew it: UPDATE_DOCS=1 cargo test -p rexx-check --test explain -->";

/// The name and the text of each page.
pub fn pages() -> [(&'static str, String); 3] {
    [("errors.md", errors()), ("functions.md", functions()), ("rules.md", rules())]
}

fn page(title: &str, lead: &str, sections: impl Iterator<Item = String>) -> String {
    let head = format!("{NOTICE}\n\n# {title}\n\n{}", wrapped(lead, 100));
    sections.fold(head, |page, section| page + "\n" + &section)
}

/// One line, since a wrapped one could start with a character that makes a list or a heading.
fn paragraph(text: &str) -> String {
    escaped(text) + "\n"
}

fn code(text: &str) -> String {
    format!("```rexx\n{text}\n```\n")
}

fn errors() -> String {
    let lead = "An error raises the SYNTAX condition, with its number in RC. Untrapped, error *n* \
        ends the program with status 256 − *n*. `rexx-aot check` writes its code as E*n*, and \
        `rexx-aot explain 41` shows one entry.";
    let sections = ErrorCode::ALL.iter().map(|&error| {
        let title = format!("## {}: {}", error.number(), error.text(Dialect::default()));
        [&title, error_meaning(error), &other_names(error)].map(paragraph).join("\n")
    });
    page("Errors", lead, sections)
}

fn functions() -> String {
    let lead = "Arguments in brackets may be left out. A position counts from 1, a pad is one \
        character and by default a blank, and only the first letter of an option counts, in either \
        case. A bad argument is error 40. `rexx-aot explain substr` shows one entry.";
    let sections = BUILTINS.iter().map(|builtin| {
        let description = Description::of(builtin);
        let mut parts = vec![
            format!("## {}\n", builtin.name),
            format!("`{}`\n", description.usage(builtin)),
            paragraph(description.meaning),
        ];
        parts.extend(description.example(builtin).as_deref().map(code));
        parts.push(paragraph(&availability(builtin)));
        parts.join("\n")
    });
    page("Built-in functions", lead, sections)
}

fn rules() -> String {
    let lead = "The warnings of `rexx-aot check`, `list` and `build`. [Checking](checking.md) says \
        how to switch one off, and what no rule can see. `rexx-aot explain W003` shows one entry.";
    let mut table = String::from("| Code | Name | Finds | On | Fix |\n|---|---|---|---|---|\n");
    for rule in RULES {
        let when =
            rule.group().option().map_or("always".to_owned(), |option| format!("`{option}`"));
        let fix = if rule.has_fix { "yes" } else { "" };
        let Rule { code, name, .. } = rule;
        let (anchor, title) = (format!("{}-{name}", code.to_lowercase()), escaped(rule.title));
        table += &format!("| [{code}](#{anchor}) | {name} | {title} | {when} | {fix} |\n");
    }
    let sections = RULES.iter().map(|rule| {
        [
            format!("## {} {}\n", rule.code, rule.name),
            paragraph(rule.explanation),
            paragraph("Instead of"),
            code(rule.wrong),
            paragraph("write"),
            code(rule.right),
            paragraph(&format!("Source: {}.", rule.source)),
        ]
        .join("\n")
    });
    page("Rules", lead, std::iter::once(table).chain(sections))
}
