//! The rules. Each has a file here, and a fixture of the same name under `tests/fixtures`.

mod lints;
mod mistakes;
mod saa;

use std::fmt;

use crate::finding::Warning;
use crate::unit::Unit;
pub use lints::unknown_rule::RULE as UNKNOWN_RULE;
pub(crate) use mistakes::needs_source::RULE as NEEDS_SOURCE;

pub struct Rule {
    /// Stable: a code is never given to another rule.
    pub code: &'static str,
    pub name: &'static str,
    pub title: &'static str,
    pub explanation: &'static str,
    /// Where it is laid down.
    pub source: &'static str,
    /// A program that breaks the rule.
    pub wrong: &'static str,
    /// That program, mended.
    pub right: &'static str,
    /// Whether `--fix` can mend it.
    pub has_fix: bool,
    pub(crate) reach: Reach,
    pub(crate) check: fn(&Unit, &mut Vec<Warning>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Group {
    /// Always on. Its codes start with W.
    Mistakes,
    /// On with `--saa`. Its codes start with S.
    Saa,
    /// On with `--lint`. Its codes start with L.
    Lints,
}

impl Group {
    /// The option that switches it on.
    pub fn option(self) -> Option<&'static str> {
        match self {
            Self::Mistakes => None,
            Self::Saa => Some("--saa"),
            Self::Lints => Some("--lint"),
        }
    }
}

/// The text that a rule looks at.
#[derive(Clone, Copy)]
pub(crate) enum Reach {
    File,
    /// The constant string of an INTERPRET.
    Interpreted,
    Both,
}

/// In the order of their codes.
pub static RULES: &[&Rule] = &[
    &mistakes::argument_count::RULE,
    &mistakes::invalid_argument::RULE,
    &mistakes::missing_label::RULE,
    &mistakes::duplicate_label::RULE,
    &mistakes::leave_outside_loop::RULE,
    &mistakes::procedure_not_called::RULE,
    &mistakes::missing_result::RULE,
    &mistakes::not_a_number::RULE,
    &mistakes::hidden_variable::RULE,
    &mistakes::interpret_error::RULE,
    &mistakes::ebcdic_literal::RULE,
    &NEEDS_SOURCE,
    &saa::mainframe_function::RULE,
    &saa::host_function::RULE,
    &saa::later_function::RULE,
    &saa::function_option::RULE,
    &saa::date_time_conversion::RULE,
    &saa::empty_assignment::RULE,
    &saa::opening_comment::RULE,
    &saa::upper_instruction::RULE,
    &saa::parse_source::RULE,
    &saa::parse_case::RULE,
    &saa::call_variable::RULE,
    &saa::address_with::RULE,
    &saa::lostdigits::RULE,
    &saa::trace_setting::RULE,
    &saa::national_character::RULE,
    &saa::slash_not::RULE,
    &saa::operator_character::RULE,
    &saa::multiline_string::RULE,
    &saa::line_comment::RULE,
    &saa::compound_assignment::RULE,
    &saa::host_command::RULE,
    &saa::host_environment::RULE,
    &saa::long_token::RULE,
    &saa::many_arguments::RULE,
    &saa::cms_resource::RULE,
    &lints::unset_variable::RULE,
    &lints::unknown_routine::RULE,
    &lints::function_as_command::RULE,
    &lints::unused_label::RULE,
    &lints::unused_variable::RULE,
    &lints::dead_code::RULE,
    &lints::signal_into_block::RULE,
    &lints::constant_failure::RULE,
    &lints::object_rexx::RULE,
    &lints::ebcdic_order::RULE,
    &UNKNOWN_RULE,
];

impl Rule {
    /// By its code or its name, in any case.
    pub fn find(word: &str) -> Option<&'static Self> {
        let is_named = |rule: &&Self| {
            word.eq_ignore_ascii_case(rule.code) || word.eq_ignore_ascii_case(rule.name)
        };
        RULES.iter().copied().chain(crate::jobs::JOB_RULES).find(is_named)
    }

    /// The rule of this code or name, or all those whose codes start in this way, as `S` or `L00`.
    pub fn matching(word: &str) -> Result<Vec<&'static Self>, String> {
        let start = word.trim().to_ascii_uppercase();
        let is_meant = |rule: &&Self| {
            !start.is_empty() && rule.code.starts_with(&start)
                || rule.name.eq_ignore_ascii_case(&start)
        };
        let rules: Vec<_> = RULES.iter().copied().filter(is_meant).collect();
        match Self::nearest(start.as_bytes()) {
            _ if !rules.is_empty() => Ok(rules),
            Some(rule) => Err(format!("no rule has this code or name; is {} meant?", rule.name)),
            None => Err("no rule has this code or name; rexx-aot explain lists them".to_owned()),
        }
    }

    /// The rule whose name a word seems to misspell.
    pub(crate) fn nearest(word: &[u8]) -> Option<&'static Self> {
        let names = RULES.iter().map(|rule| rule.name.as_bytes());
        Self::find(str::from_utf8(crate::nearest::among(&word.to_ascii_lowercase(), names)?).ok()?)
    }

    pub fn group(&self) -> Group {
        match self.code.as_bytes()[0] {
            b'S' => Group::Saa,
            b'L' => Group::Lints,
            _ => Group::Mistakes,
        }
    }
}

impl PartialEq for Rule {
    fn eq(&self, other: &Self) -> bool {
        self.code == other.code
    }
}

impl fmt::Debug for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.code)
    }
}
