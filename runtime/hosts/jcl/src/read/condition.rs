//! The relational expression of IF, by recursive descent. AND and OR have the same priority.

use std::cmp::Ordering;

use super::parameters::Text;
use super::steps::{Earlier, HIGHEST_CODE, comparison};
use super::{Diagnostic, Location, Result};
use crate::job::{Comparison, Condition};

const DEEPEST: usize = 64;

struct Parser<'a> {
    /// The last first. Signs are spelt as their words.
    tokens: Vec<(String, Location)>,
    statement: Location,
    earlier: Earlier<'a>,
}

pub fn parse(text: &Text, statement: Location, earlier: Earlier) -> Result<Condition> {
    let mut parser = Parser { tokens: tokens(text, statement), statement, earlier };
    parser.tokens.reverse();
    let condition = parser.expression(0)?;
    if parser.tokens.is_empty() { Ok(condition) } else { Err(parser.expected("AND, OR or THEN")) }
}

fn tokens(mut text: &[(char, u32)], statement: Location) -> Vec<(String, Location)> {
    let mut tokens = Vec::new();
    while let [(first, start), rest @ ..] = text {
        let is_not = matches!(first, '¬' | '^' | '!' | '\\' | '~');
        let is_letter = |it: &&(char, u32)| it.0.is_alphanumeric() || "@#$.".contains(it.0);
        let (word, length) = match (first, rest.first().map(|it| it.0)) {
            (_, Some('=')) if is_not => ("NE", 2),
            (_, Some('>')) if is_not => ("LE", 2),
            (_, Some('<')) if is_not => ("GE", 2),
            _ if is_not && *first != '!' => ("NOT", 1),
            ('>', Some('=')) => ("GE", 2),
            ('<', Some('=')) => ("LE", 2),
            ('>', _) => ("GT", 1),
            ('<', _) => ("LT", 1),
            ('=', _) => ("EQ", 1),
            ('&', _) => ("AND", 1),
            // European code pages have the exclamation mark where others have the bar.
            ('|' | '!' | '¦', _) => ("OR", 1),
            _ => ("", text.iter().take_while(is_letter).count().max(1)),
        };
        let written = String::from_iter(text[..length].iter().map(|it| it.0.to_ascii_uppercase()));
        let location =
            Location { start: *start, end: (text[length - 1].1 + 1).max(*start), ..statement };
        tokens.extend(
            (*first != ' ')
                .then(|| (if word.is_empty() { written } else { word.to_owned() }, location)),
        );
        text = &text[length..];
    }
    tokens
}

impl Parser<'_> {
    fn take<T>(&mut self, read: impl FnOnce(&str) -> Option<T>) -> Option<T> {
        let found = read(&self.tokens.last()?.0)?;
        self.tokens.pop();
        Some(found)
    }

    fn skip(&mut self, word: &str) -> bool {
        self.take(|it| (it == word).then_some(())).is_some()
    }

    fn expected(&self, what: &str) -> Diagnostic {
        match self.tokens.last() {
            Some((_, location)) => location.error(format!("The condition needs {what} here")),
            None => self.statement.error(format!("The condition ends where it needs {what}")),
        }
    }

    fn expression(&mut self, depth: usize) -> Result<Condition> {
        let (first, mut others) = (self.term(depth)?, Vec::new());
        while let Some(is_or) = self.take(|it| matches!(it, "AND" | "OR").then_some(it == "OR")) {
            others.push((is_or, self.term(depth)?));
        }
        Ok(if others.is_empty() { first } else { Condition::Chain(first.into(), others) })
    }

    fn comparison(&mut self) -> Option<Comparison> {
        self.take(|word| match word {
            "NG" => Some(Ordering::is_le as Comparison),
            "NL" => Some(Ordering::is_ge),
            _ => comparison(word),
        })
    }

    fn compared_with_number(&mut self) -> Result<(Comparison, u16)> {
        let holds = self.comparison().ok_or_else(|| self.expected("a comparison"))?;
        let number = self.take(|it| it.parse().ok().filter(|&it| it <= HIGHEST_CODE));
        Ok((holds, number.ok_or_else(|| self.expected("a number from 0 to 4095"))?))
    }

    /// Takes EQ or NE, and returns whether it is the first.
    fn equality(&mut self) -> Option<bool> {
        self.take(|it| matches!(it, "EQ" | "NE").then_some(it == "EQ"))
    }

    fn term(&mut self, depth: usize) -> Result<Condition> {
        let negated_unless =
            |is_so, it: Condition| if is_so { it } else { Condition::Not(it.into()) };
        let truth = |word: &str| matches!(word, "TRUE" | "FALSE").then_some(word == "TRUE");
        if depth > DEEPEST {
            return Err(self.statement.error("The condition is nested too deeply"));
        } else if self.skip("NOT") {
            return Ok(Condition::Not(self.term(depth + 1)?.into()));
        } else if self.skip("(") {
            let inner = self.expression(depth + 1)?;
            return if self.skip(")") {
                Ok(inner)
            } else {
                Err(self.expected("AND, OR or a closing parenthesis"))
            };
        } else if let Some(number) = self.take(|it| it.parse::<u16>().ok()) {
            // A symbol may have put a number here.
            return self
                .compared_with_number()
                .map(|(holds, other)| Condition::Constant(holds(number.cmp(&other))));
        } else if let Some(is_true) = self.take(truth) {
            return Ok(Condition::Constant(is_true));
        }
        let (word, location) = self.tokens.last().cloned().unwrap_or_default();
        let names = Vec::from_iter(word.split('.'));
        let (&keyword, names) = names.split_last().unwrap_or((&"", &[]));
        if !matches!(keyword, "RC" | "ABEND" | "ABENDCC" | "RUN") {
            return Err(
                self.expected("RC, ABEND, ABENDCC or RUN, perhaps after the name of a step,")
            );
        }
        self.tokens.pop();
        let steps =
            (!names.is_empty()).then(|| self.earlier.resolve(names, location)).transpose()?;
        let test =
            match (keyword, steps) {
                ("RC", steps) => {
                    return self
                        .compared_with_number()
                        .map(|(holds, number)| Condition::Code(steps, holds, number));
                }
                ("ABENDCC", steps) => {
                    let is_equal = self.equality().ok_or_else(|| self.expected("= or NE"))?;
                    let code = self
                        .take(abend_code)
                        .ok_or_else(|| self.expected("a code such as S0C4 or U0100"))?;
                    return Ok(negated_unless(is_equal, Condition::Abend(steps, Some(code))));
                }
                ("ABEND", steps) => Condition::Abend(steps, None),
                (_, steps) => Condition::Ran(steps.ok_or_else(|| {
                    location.error("RUN needs the name of a step, as in STEP1.RUN")
                })?),
            };
        match self.equality() {
            Some(is_equal) => Ok(negated_unless(
                self.take(truth).ok_or_else(|| self.expected("TRUE or FALSE"))? == is_equal,
                test,
            )),
            None => Ok(test),
        }
    }
}

fn abend_code(word: &str) -> Option<String> {
    match word.split_at_checked(1)? {
        ("S", digits) if digits.len() == 3 && digits.chars().all(|it| it.is_ascii_hexdigit()) => {
            Some(word.to_owned())
        }
        ("U", digits) => {
            digits.parse().ok().filter(|&it| it <= HIGHEST_CODE).map(|it: u16| format!("U{it:04}"))
        }
        _ => None,
    }
}
