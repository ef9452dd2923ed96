//! What an error number, a rule or a built-in function means.
//!
//! The words are here, not in the runtime's tables, so that no compiled program carries them.

mod errors;
mod functions;
pub mod reference;

use rexx_builtins::{BUILTINS, Builtin, BuiltinId, Origin};
use rexx_language::{Dialect, ErrorCode};

use crate::{Group, RULES, Rule};
pub(crate) use errors::meaning as error_meaning;
use functions::Description;

const WIDTH: usize = 80;

/// The page for an error (`41`, `E41`, `41.1`, `IRX0041I`, `DMSREX476E`), a rule or a function.
pub fn topic(word: &str) -> Option<String> {
    let word = word.trim().to_ascii_uppercase();
    let function = word.trim_end_matches("()");
    let builtin = BuiltinId::find(function.as_bytes());
    (builtin.map(|id| function_page(id.get())))
        .or_else(|| Rule::find(&word).map(rule_page))
        .or_else(|| find_error(&word).map(error_page))
        .or_else(|| {
            rexx_host_registry::has_function(function.as_bytes()).then(|| host_page(function))
        })
}

fn host_page(function: &str) -> String {
    let text = format!(
        "{function} is not built into the language, but the runtime supplies it. In the manual, \
         mainframe.md has the functions of TSO/E and CMS, language.md has Regina's, and \
         embedding.md has those for packages."
    );
    wrapped(&text, WIDTH)
}

/// Every topic.
pub fn index() -> String {
    let mut page = String::from("Errors\n");
    for code in ErrorCode::ALL {
        page += &format!("  {:<4}  {}\n", code.number(), code.text(Dialect::default()));
    }
    page += "\nRules\n";
    for rule in RULES {
        page += &format!("  {}  {:22}{}\n", rule.code, rule.name, rule.title);
    }
    let names: Vec<&str> = BUILTINS.iter().map(|builtin| builtin.name).collect();
    page + "\nBuilt-in functions\n" + &indented(&wrapped(&names.join(" "), WIDTH - 2), "  ")
}

/// How a function is called, as the hint of a warning.
pub(crate) fn usage_hint(builtin: &Builtin) -> String {
    format!("The call is {}", Description::of(builtin).usage(builtin))
}

/// What to write in SAA in place of a function that it lacks.
pub(crate) fn portable_way(builtin: &Builtin) -> &'static str {
    Description::of(builtin).portable_way.unwrap_or_default()
}

fn find_error(word: &str) -> Option<ErrorCode> {
    if let Some(message) = word.strip_prefix("DMSREX") {
        let number: u16 = message.trim_end_matches(['E', 'T']).parse().ok().filter(|&n| n > 0)?;
        return ErrorCode::ALL.iter().copied().find(|code| code.cms_message() == number);
    }
    let number = match word.strip_prefix("IRX") {
        Some(message) => message.trim_end_matches(['I', 'E']),
        None => word.strip_prefix('E').unwrap_or(word),
    };
    let (number, subcode) = number.split_once('.').unwrap_or((number, "0"));
    subcode.parse::<u16>().ok()?;
    ErrorCode::from_number(number.parse().ok()?)
}

fn error_page(code: ErrorCode) -> String {
    let title = format!("Error {}: {}", code.number(), code.text(Dialect::default()));
    format!(
        "{title}\n\n{}\n{}",
        wrapped(error_meaning(code), WIDTH),
        wrapped(&other_names(code), WIDTH)
    )
}

/// How each dialect reports an error.
fn other_names(code: ErrorCode) -> String {
    let mut names = format!("Under tso it is message IRX{:04}I", code.number());
    if code.cms_message() != 0 {
        names += &format!(", and under cms DMSREX{}E", code.cms_message());
    }
    if code.text(Dialect::Ansi) != code.text(Dialect::default()) {
        names += &format!(". Under ansi its text is: {}", code.text(Dialect::Ansi));
    }
    names + "."
}

fn rule_page(rule: &Rule) -> String {
    let when = match rule.group() {
        Group::Mistakes => "Always on",
        Group::Saa => "On with --saa",
    };
    let Rule { code, name, title, source, .. } = rule;
    let closing = format!(
        "{when}. To switch it off, give --allow {code}, or for one line write\n\
         /* rexx-aot: allow {code} */\n"
    );
    [
        format!("{code} {name}: {title}\n"),
        wrapped(rule.explanation, WIDTH),
        format!("Instead of\n{}", indented(rule.wrong, "    ")),
        format!("write\n{}", indented(rule.right, "    ")),
        wrapped(&format!("Source: {source}."), WIDTH),
        closing,
    ]
    .join("\n")
}

fn function_page(builtin: &Builtin) -> String {
    let description = Description::of(builtin);
    let mut parts = vec![description.usage(builtin) + "\n", wrapped(description.meaning, WIDTH)];
    parts.extend(description.example(builtin).map(|example| indented(&example, "    ")));
    parts.push(wrapped(&availability(builtin), WIDTH));
    parts.join("\n")
}

fn availability(builtin: &Builtin) -> String {
    let origin = match builtin.origin {
        Origin::Core => return "In SAA, TSO/E and ANSI.".to_owned(),
        Origin::Streams => return "In SAA Level 2 and ANSI, but not built into TSO/E.".to_owned(),
        Origin::Mainframe => "Only in TSO/E and VM",
        Origin::Ansi => "Only in ANSI",
        Origin::Extension => "A common extension",
    };
    format!("{origin}. The portable way: {}.", portable_way(builtin))
}

fn wrapped(text: &str, width: usize) -> String {
    let (mut page, mut column) = (String::new(), 0);
    for word in text.split_whitespace() {
        let length = word.chars().count();
        if column > 0 {
            let fits = column + 1 + length <= width;
            page.push(if fits { ' ' } else { '\n' });
            column = if fits { column + 1 } else { 0 };
        }
        page += word;
        column += length;
    }
    page + "\n"
}

fn indented(text: &str, margin: &str) -> String {
    text.lines().flat_map(|line| [margin, line, "\n"]).collect()
}
