//! The operands of a service.

use rexx_datasets::name;
use rexx_editor::text::integer;
use rexx_host_common::upper;
use rexx_language::Quoted;
use rexx_tso::operands::{self, Keywords, Operand};

use crate::failure::{ServiceResult, invalid};

pub struct Request<'a> {
    /// The operand that comes first and is no keyword, for the services that have one.
    subject: Option<Operand<'a>>,
    pub keywords: Keywords<'a>,
}

impl<'a> Request<'a> {
    /// `known` lists the keywords. If it starts with an asterisk, a subject comes before them.
    pub fn parse(text: &'a [u8], known: &'static str) -> ServiceResult<Self> {
        let operands = operands::split(text);
        let (subject, rest, known) = match (known.strip_prefix('*'), operands.split_first()) {
            (Some(known), Some((first, rest))) => (Some(*first), rest, known),
            (Some(_), None) => {
                return Err(invalid("The service needs a name as its first operand"));
            }
            (None, _) => (None, &operands[..], known),
        };
        Ok(Self { subject, keywords: Keywords::parse(rest, known)? })
    }

    /// The subject, which must have the form of a member's name.
    pub fn name(&self) -> ServiceResult<String> {
        Ok(name::member(self.subject.map_or(&[], |subject| subject.text))?)
    }

    /// The subject, as one name or a list of them.
    pub fn names(&self) -> Vec<String> {
        self.subject.iter().flat_map(Operand::each).map(upper).collect()
    }

    pub fn has(&self, keyword: &str) -> bool {
        self.keywords.has(keyword)
    }

    /// A keyword with nothing in its parentheses counts as left out.
    pub fn get(&self, keyword: &str) -> Option<&'a [u8]> {
        self.keywords.get(keyword).filter(|value| !value.is_empty())
    }

    pub fn required(&self, keyword: &str) -> ServiceResult<&'a [u8]> {
        self.get(keyword).ok_or_else(|| invalid(format_args!("The service needs {keyword}(...)")))
    }

    pub fn word(&self, keyword: &str) -> Option<String> {
        self.get(keyword).map(upper)
    }

    pub fn member(&self, keyword: &str) -> ServiceResult<Option<String>> {
        Ok(self.get(keyword).map(name::member).transpose()?)
    }

    pub fn required_member(&self, keyword: &str) -> ServiceResult<String> {
        Ok(name::member(self.required(keyword)?)?)
    }

    pub fn list(&self, keyword: &str) -> Vec<String> {
        list(self.get(keyword).unwrap_or_default())
    }

    pub fn number(&self, keyword: &str) -> ServiceResult<Option<i64>> {
        let wrong =
            |value| invalid(format_args!("{keyword} must be a number, not {}", Quoted(value)));
        self.get(keyword).map(|value| integer(value).ok_or_else(|| wrong(value))).transpose()
    }

    /// One of `choices`, of which the first is the default.
    pub fn choice(&self, keyword: &str, choices: &'static str) -> ServiceResult<&'static str> {
        let usual = choices.split(' ').next().unwrap_or_default();
        self.get(keyword).map_or(Ok(usual), |value| {
            operands::keyword(value, choices)
                .ok_or_else(|| invalid(format_args!("{keyword} must be one of {choices}")))
        })
    }

    pub fn wants_statistics(&self) -> ServiceResult<bool> {
        Ok(self.choice("STATS", "NO YES PRT")? != "NO")
    }
}

/// The words of a list, in upper case. TBQUERY gives lists in parentheses, which come back in more.
pub fn list(text: &[u8]) -> Vec<String> {
    let words = text.split(|byte| b" ,()\t".contains(byte));
    words.filter(|word| !word.is_empty()).map(upper).collect()
}
