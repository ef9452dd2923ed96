//! The names of data sets, members and DDs. No valid one can lead out of a folder.

use std::fmt;

use crate::{Fault, Result};

const LONGEST: usize = 44;
const LONGEST_PART: usize = 8;

/// A full name in upper case, perhaps with a member.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    pub data_set: String,
    pub member: Option<String>,
}

impl Name {
    /// Reads `'A.B(M)'` as it is, and `B(M)` with the prefix before it.
    pub fn parse(text: &[u8], prefix: &str) -> Result<Self> {
        let text = upper(text);
        let (inner, prefix) = match text.strip_prefix('\'') {
            Some(rest) => (rest.strip_suffix('\'').unwrap_or(rest), ""),
            None => (&text[..], prefix),
        };
        let (given, member) = match inner.strip_suffix(')').and_then(|rest| rest.split_once('(')) {
            Some((given, member)) => (given, Some(member)),
            None => (inner, None),
        };
        let data_set =
            if prefix.is_empty() { given.to_owned() } else { format!("{prefix}.{given}") };
        if !is_data_set(&data_set) || !member.is_none_or(is_simple) {
            return Err(Fault::InvalidName.of(text));
        }
        Ok(Self { data_set, member: member.map(str::to_owned) })
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.member {
            Some(member) => write!(f, "{}({member})", self.data_set),
            None => f.write_str(&self.data_set),
        }
    }
}

pub fn member(text: &[u8]) -> Result<String> {
    simple(text, Fault::InvalidMember)
}

pub fn dd(text: &[u8]) -> Result<String> {
    simple(text, Fault::InvalidDd)
}

fn simple(text: &[u8], fault: Fault) -> Result<String> {
    let name = upper(text);
    if is_simple(&name) { Ok(name) } else { Err(fault.of(format_args!("\"{name}\""))) }
}

/// Without the blanks around it.
pub fn upper(text: &[u8]) -> String {
    String::from_utf8_lossy(text.trim_ascii()).to_ascii_uppercase()
}

pub fn is_data_set(name: &str) -> bool {
    name.len() <= LONGEST && name.split('.').all(is_qualifier)
}

/// Whether it can name a member, a DD or a step.
pub fn is_simple(name: &str) -> bool {
    is_qualifier(name) && !name.contains('-')
}

fn is_qualifier(part: &str) -> bool {
    let is_letter = |byte: u8| byte.is_ascii_uppercase() || matches!(byte, b'@' | b'#' | b'$');
    part.len() <= LONGEST_PART
        && part.bytes().next().is_some_and(is_letter)
        && part.bytes().all(|byte| is_letter(byte) || byte.is_ascii_digit() || byte == b'-')
}

/// The two parts of a generation's name, such as `A.B(+1)` or `'A.B(0)'`.
pub fn split_relative(text: &[u8]) -> Option<(&[u8], i32)> {
    let text = text.trim_ascii();
    let inner = text.strip_suffix(b"'").unwrap_or(text).strip_suffix(b")")?;
    let open = inner.iter().rposition(|&byte| byte == b'(')?;
    let number = std::str::from_utf8(&inner[open + 1..]).ok()?;
    let relative: i32 = number.parse().ok().filter(|it| (-999..=999).contains(it))?;
    (relative == 0 || number.starts_with(['+', '-'])).then_some((&inner[..open], relative))
}

/// What every name that fits a pattern starts with.
pub fn literal_start(pattern: &str) -> &str {
    pattern.split(['*', '%']).next().unwrap_or_default().trim_end_matches('.')
}

/// Whether a name fits a pattern in which `*` stands for any characters and `%` for one.
pub fn matches(pattern: &str, name: &str) -> bool {
    let (pattern, name) = (pattern.as_bytes(), name.as_bytes());
    let (mut p, mut n, mut retry) = (0, 0, None);
    while n < name.len() {
        match (pattern.get(p), retry) {
            (Some(b'*'), _) => (p, retry) = (p + 1, Some((p + 1, n + 1))),
            (Some(&byte), _) if byte == b'%' || byte == name[n] => (p, n) = (p + 1, n + 1),
            (_, Some((after, at))) => (p, n, retry) = (after, at, Some((after, at + 1))),
            _ => return false,
        }
    }
    pattern[p..].iter().all(|&byte| byte == b'*')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_valid_name_leaves_the_catalogue() {
        for name in ["'..'", "'../A'", "'/ETC'", "'A/B'", "'A(../B)'", "'.A'", "'A.'", "''", ""] {
            assert!(Name::parse(name.as_bytes(), "U").is_err(), "{name}");
        }
        assert!(Name::parse(b"A", "../U").is_err());
    }

    #[test]
    fn patterns() {
        assert!(matches("A*B%", "AXBYBZ") && matches("*", "") && matches("**A", "A"));
        assert!(!matches("A*B", "ABC") && !matches("%", "") && !matches("", "A"));
    }
}
