//! The parameters of a statement, and their subparameters.

use super::{Diagnostic, Location, Result};

/// Characters, each with the offset in its file that it comes from.
pub type Text = Vec<(char, u32)>;

#[derive(Clone, Debug)]
pub struct Parameter {
    /// In upper case. It is empty for a positional parameter.
    pub key: String,
    /// As it is written.
    pub value: String,
    pub location: Location,
}

/// The British and German code pages show `£` and `§` for the national characters `$` and `@`.
pub fn upper(word: &str) -> String {
    word.to_ascii_uppercase().replace('£', "$").replace('§', "@")
}

/// The parameters end at a blank, which only a symbol can have put there.
pub fn split(text: &Text, statement: Location) -> Result<Vec<Parameter>> {
    let locate = |part: &[(char, u32)]| match part.first().zip(part.last()) {
        Some((first, last)) => {
            Location { start: first.1, end: (last.1 + 1).max(first.1), ..statement }
        }
        None => statement,
    };
    let (mut parameters, mut start, mut quoted, mut depth) = (Vec::new(), 0, false, 0_usize);
    for at in 0..=text.len() {
        match text.get(at).map(|it| it.0) {
            Some('\'') => quoted = !quoted,
            Some(_) if quoted => {}
            Some('(') => depth += 1,
            Some(')') if depth == 0 => {
                return Err(locate(&text[at..=at]).error("This parenthesis closes nothing"));
            }
            Some(')') => depth -= 1,
            Some(',') if depth > 0 => {}
            None | Some(' ') if quoted || depth > 0 => {
                let message =
                    if quoted { "A string is not closed" } else { "A parenthesis is not closed" };
                return Err(locate(&text[start..at])
                    .error(message)
                    .hint("A blank ends the parameters; what follows it is a comment"));
            }
            end @ (None | Some(',' | ' ')) => {
                let whole = String::from_iter(text[start..at].iter().map(|it| it.0));
                let is_key = |key: &str| {
                    !key.is_empty()
                        && key.chars().all(|it| it.is_ascii_alphanumeric() || "@#$._".contains(it))
                };
                let (key, value) =
                    whole.split_once('=').filter(|it| is_key(it.0)).unwrap_or(("", &whole));
                if at > 0 {
                    let location = locate(&text[start..at]);
                    parameters.push(Parameter {
                        key: key.to_ascii_uppercase(),
                        value: value.to_owned(),
                        location,
                    });
                }
                start = at + 1;
                if end != Some(',') {
                    break;
                } else if at == 0 {
                    parameters.push(Parameter {
                        key: String::new(),
                        value: String::new(),
                        location: statement,
                    });
                }
            }
            Some(_) => {}
        }
    }
    Ok(parameters)
}

impl Parameter {
    /// What is between the parentheses, if they enclose all of it.
    pub fn inside(&self) -> Option<Vec<Self>> {
        let inner = self.value.strip_prefix('(')?.strip_suffix(')')?;
        let text = Text::from_iter(inner.chars().map(|it| (it, 0)));
        let mut list = split(&text, self.location).ok()?;
        list.iter_mut().for_each(|it| it.location = self.location);
        Some(list)
    }

    /// Its subparameters. The parentheses around a single one may be left out.
    pub fn list(&self) -> Vec<Self> {
        let text = Text::from_iter(self.value.chars().map(|it| (it, 0)));
        let alone = || {
            split(&text, self.location)
                .unwrap_or_default()
                .into_iter()
                .map(|it| Self { location: self.location, ..it })
        };
        self.inside().unwrap_or_else(|| alone().collect())
    }

    /// What it stands for if it is in apostrophes, and otherwise itself.
    pub fn unquoted(&self) -> String {
        match self.value.strip_prefix('\'').and_then(|it| it.strip_suffix('\'')) {
            Some(inner) => inner.replace("''", "'"),
            None => self.value.clone(),
        }
    }

    pub fn word(&self) -> String {
        upper(self.unquoted().trim())
    }

    pub fn words(&self) -> Vec<String> {
        self.list().iter().map(Self::word).collect()
    }

    /// `expected` says what the value should be.
    pub fn invalid(&self, expected: &str) -> Diagnostic {
        let name = if self.key.is_empty() { "parameter" } else { &self.key };
        let error = self.location.error(format!(
            "{} is not a valid {name}",
            if self.value.is_empty() { "Nothing" } else { &self.value }
        ));
        let symbol = self.value.trim_start_matches("&&").split_once('&').map(|it| it.1);
        match symbol
            .map(|it| it.split(|c: char| !c.is_ascii_alphanumeric()).next().unwrap_or_default())
        {
            Some(symbol) if !symbol.is_empty() => {
                error.hint(format!("The symbol &{symbol} has no value; SET gives it one"))
            }
            _ => error.hint(expected),
        }
    }
}

/// `known` has the keywords between blanks.
pub fn is_among(known: &str, key: &str) -> bool {
    known.split_whitespace().any(|it| it == key)
}

pub fn find<'a>(parameters: &'a [Parameter], key: &str) -> Option<&'a Parameter> {
    parameters.iter().rfind(|parameter| parameter.key == key)
}

/// The error for a keyword that a statement does not have, or has twice.
pub fn check_keywords(parameters: &[Parameter], known: &str, operation: &str) -> Result<()> {
    for (index, Parameter { key, location, .. }) in
        parameters.iter().enumerate().filter(|it| !it.1.key.is_empty())
    {
        if !is_among(known, key) {
            return Err(location.error(format!("{key} is not a parameter of {operation}")));
        } else if find(&parameters[..index], key).is_some() {
            return Err(location.error(format!("{key} is given twice")));
        }
    }
    Ok(())
}
