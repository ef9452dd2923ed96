//! What an error number, a rule, a function, an instruction, a condition or a command means.
//!
//! The words are here, not in the runtime's tables, so that no compiled program carries them.

mod errors;
mod functions;
mod page;
pub mod reference;
mod topics;

use rexx_builtins::{BUILTINS, Builtin, BuiltinId, Origin};
use rexx_language::{Dialect, ErrorCode};

use crate::{Code, RULES, Rule, products};
pub(crate) use errors::meaning as error_meaning;
use functions::Description;
pub use page::Page;
use page::{Block, WIDTH, indented, wrapped};
pub use topics::{Kind, Topic};

/// Every page for some words: an error (`41`, `E41`, `41.1`, `IRX0041I`, `DMSREX476E`), a rule, a
/// function, or a [`Topic`], perhaps after the name of its kind, as in `stream open`.
pub fn topic(words: &str) -> Option<String> {
    let words = words.to_ascii_uppercase();
    let words: Vec<&str> = words.split_whitespace().collect();
    let mut pages = Vec::new();
    match words[..] {
        [word] if word.ends_with("()") => pages.extend(function(word.trim_end_matches("()"))),
        [word] => {
            pages.extend(function(word));
            pages.extend(
                Rule::find(word).map(rule_page).or_else(|| find_error(word).map(error_page)),
            );
            pages.extend(Topic::all().iter().filter(|it| it.is_called(word)).map(Topic::page));
            pages.extend(Kind::called(word).map(Kind::overview));
        }
        _ => pages.extend(Topic::for_words(&words).map(Topic::page)),
    }
    let pages: Vec<String> = pages.iter().map(Page::plain).collect();
    (!pages.is_empty()).then(|| pages.join(&format!("\n{}\n\n", "-".repeat(WIDTH))))
}

pub fn of_code(code: Code) -> Page {
    match code {
        Code::Error(error) => error_page(error),
        Code::Rule(rule) => rule_page(rule),
    }
}

/// The page of a built-in function, or of one that a host or a product has. `name` is in upper case.
pub fn function(name: &str) -> Option<Page> {
    let absent = || {
        let product = products::with_function(name.as_bytes())?;
        let text = format!("{name} is a function of {product}. The runtime does not supply it.");
        Some(Page { title: name.to_owned(), is_syntax: false, blocks: vec![Block::Text(text)] })
    };
    (BuiltinId::find(name.as_bytes()).map(|id| function_page(id.get())))
        .or_else(|| Topic::find(Kind::HostFunction, name).map(Topic::page))
        .or_else(absent)
}

/// The names of a function's parameters. The last is `...` if there may be more.
pub fn parameters(name: &str) -> Vec<&'static str> {
    let of_host = || Some(Topic::find(Kind::HostFunction, name)?.parameters());
    let builtin = BuiltinId::find(name.as_bytes());
    builtin
        .map(|id| Description::of(id.get()).parameters.clone())
        .or_else(of_host)
        .unwrap_or_default()
}

/// The page of the command that a text starts with, in an environment. Both are in upper case.
pub fn command(environment: &str, text: &str) -> Option<Page> {
    let text = match text.trim_start().strip_prefix('(') {
        Some(query) => query.split_once('=')?.1,
        None => text,
    };
    let text = text.trim_start();
    let (verb, rest) = text.split_at(text.find([' ', '(', '=']).unwrap_or(text.len()));
    if matches!(verb, "ISPEXEC" | "ISREDIT") && !rest.trim().is_empty() {
        return command(verb, rest);
    }
    Topic::find(Kind::of_environment(environment)?, verb).map(Topic::page)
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
    let list = |title: &str, names: Vec<&str>| {
        format!("\n{title}\n{}", indented(&wrapped(&names.join(" "), WIDTH - 2), "  "))
    };
    page += &list("Built-in functions", BUILTINS.iter().map(|builtin| builtin.name).collect());
    page.extend(Kind::ALL.map(|kind| list(kind.title(), kind.names())));
    page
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

fn error_page(code: ErrorCode) -> Page {
    Page {
        title: format!("Error {}: {}", code.number(), code.text(Dialect::default())),
        is_syntax: false,
        blocks: vec![Block::Text(error_meaning(code).to_owned()), Block::Text(other_names(code))],
    }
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

fn rule_page(rule: &Rule) -> Page {
    let Rule { code, name, title, source, .. } = rule;
    let when =
        rule.group().option().map_or("Always on".to_owned(), |option| format!("On with {option}"));
    let fix = if rule.has_fix { " It has a fix, which --fix applies." } else { "" };
    let blocks = vec![
        Block::Text(rule.explanation.to_owned()),
        Block::Code("Instead of".to_owned(), rule.wrong.to_owned()),
        Block::Code("write".to_owned(), rule.right.to_owned()),
        Block::Text(format!("Source: {source}.")),
        Block::Code(
            format!("{when}.{fix} To switch it off, give --allow {code}, or for one line write"),
            format!("/* rexx-aot: allow {code} */"),
        ),
    ];
    Page { title: format!("{code} {name}: {title}"), is_syntax: false, blocks }
}

fn function_page(builtin: &Builtin) -> Page {
    let description = Description::of(builtin);
    let mut blocks = vec![Block::Text(description.meaning.to_owned())];
    blocks.extend(description.example(builtin).map(|example| Block::Code(String::new(), example)));
    blocks.push(Block::Text(availability(builtin)));
    Page { title: description.usage(builtin), is_syntax: true, blocks }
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
