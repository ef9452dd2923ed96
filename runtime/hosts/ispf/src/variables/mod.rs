//! Dialog variables. The function pool is the running routine's own REXX variables.

mod pools;
mod system;

use std::borrow::Cow;

use rexx_host_common::upper;
use rexx_language::Quoted;
use rexx_machine::Variable;
use rexx_value::Value;

pub use pools::Pools;

use crate::Context;
use crate::failure::{ServiceResult, failure};
use crate::request::Request;

const NOT_FOUND: i32 = 8;

/// The name that `text` starts with, and what follows it and the period that may end it.
pub fn split_name(text: &[u8]) -> (&[u8], &[u8]) {
    let is_part = |byte: &&u8| byte.is_ascii_alphanumeric() || b"@#$".contains(byte);
    let length = text.iter().take_while(is_part).count();
    if length == 0 || text[0].is_ascii_digit() {
        return (b"", text);
    }
    let (name, rest) = text.split_at(length);
    (name, rest.strip_prefix(b".").unwrap_or(rest))
}

impl Context<'_> {
    fn variable(&mut self, name: &[u8]) -> ServiceResult<Variable> {
        self.machine.variable(name).map_err(|_| {
            let long = format!("{} is not the name of a variable", Quoted(name));
            failure(20, "ISPV002", "Invalid variable name", long)
        })
    }

    /// From the first of the pools that has it.
    pub fn find(&mut self, name: &[u8]) -> ServiceResult<Option<Value>> {
        let variable = self.variable(name)?;
        match self.machine.fetch(&variable)? {
            Ok(value) => Ok(Some(value)),
            Err(_) => self.pooled(&upper(name), "ASIS"),
        }
    }

    pub fn get(&mut self, name: &[u8]) -> ServiceResult<Value> {
        Ok(self.find(name)?.unwrap_or_default())
    }

    pub fn set(&mut self, name: &[u8], value: Value) -> ServiceResult<()> {
        let variable = self.variable(name)?;
        Ok(self.machine.store(&variable, value)?)
    }

    /// Text of ours, as a string of the program's character set.
    pub fn string(&self, text: &str) -> Value {
        Value::new(&self.machine.charset().from_text(text.as_bytes()))
    }

    pub fn set_all<T: AsRef<str>>(&mut self, facts: &[(&str, T)]) -> ServiceResult<()> {
        facts
            .iter()
            .try_for_each(|(name, text)| self.set(name.as_bytes(), self.string(text.as_ref())))
    }

    /// Sets each variable that the request has named with one of these keywords.
    pub fn answer<T: AsRef<str>>(
        &mut self,
        request: &Request,
        facts: &[(&str, T)],
    ) -> ServiceResult<()> {
        for (keyword, text) in facts {
            if let Some(name) = request.get(keyword) {
                self.set(name, self.string(text.as_ref()))?;
            }
        }
        Ok(())
    }

    /// Replaces each `&name` by its value, and `&&` by one ampersand.
    pub fn substitute<'t>(&mut self, mut text: &'t [u8]) -> ServiceResult<Cow<'t, [u8]>> {
        let mut result = Vec::new();
        if !text.contains(&b'&') {
            return Ok(text.into());
        }
        while let Some(at) = text.iter().position(|&byte| byte == b'&') {
            result.extend_from_slice(&text[..at]);
            let name;
            (name, text) = split_name(&text[at + 1..]);
            if name.is_empty() {
                result.push(b'&');
                text = text.strip_prefix(b"&").unwrap_or(text);
            } else {
                result.extend_from_slice(&self.get(name)?.text());
            }
        }
        result.extend_from_slice(text);
        Ok(result.into())
    }

    /// System variables count as shared, except the settings, which lie under the profile.
    fn pooled(&mut self, name: &str, pool: &str) -> ServiceResult<Option<Value>> {
        if pool != "PROFILE" {
            let shared = self.state.pools.borrow().shared(name);
            if shared.is_some() {
                return Ok(shared);
            }
            if let Some(text) = system::variable(self, name)? {
                return Ok(Some(self.string(&text)));
            }
        }
        if pool == "SHARED" {
            return Ok(None);
        }
        Ok(self.profile_variable(name)?.or_else(|| system::setting(name).map(Value::from)))
    }
}

fn pool(request: &Request) -> &'static str {
    request.keywords.last_of(&["SHARED", "PROFILE", "BOTH", "SYMDEF"]).unwrap_or("ASIS")
}

/// Runs `one` for each name. It returns whether it found that variable.
fn each(request: &Request, mut one: impl FnMut(&str) -> ServiceResult<bool>) -> ServiceResult {
    request.names().iter().try_fold(0, |rc, name| Ok(if one(name)? { rc } else { NOT_FOUND }))
}

pub fn vget(context: &mut Context, request: &Request) -> ServiceResult {
    let (pool, mut symbols) = (pool(request), request.list("SYMNAMES").into_iter());
    each(request, |name| {
        let value = if pool == "SYMDEF" {
            let text = rexx_tso::system_symbol(&symbols.next().unwrap_or_else(|| name.to_owned()));
            Some(context.string(&text)).filter(|value| !value.is_empty())
        } else {
            context.pooled(name, pool)?
        };
        if pool == "PROFILE" {
            context.state.pools.borrow_mut().share(name, None);
        }
        context.set(name.as_bytes(), value.clone().unwrap_or_default())?;
        Ok(value.is_some())
    })
}

pub fn vput(context: &mut Context, request: &Request) -> ServiceResult {
    each(request, |name| {
        let Some(value) = context.find(name.as_bytes())? else { return Ok(false) };
        let is_shared = context.state.pools.borrow().shared(name).is_some();
        let is_for_profile = match pool(request) {
            "ASIS" => !is_shared && context.profile_variable(name)?.is_some(),
            pool => pool == "PROFILE",
        };
        if is_for_profile {
            context.set_profile_variable(name, Some(value.clone()))?;
        }
        context.state.pools.borrow_mut().share(name, Some(value).filter(|_| !is_for_profile));
        Ok(true)
    })
}

pub fn verase(context: &mut Context, request: &Request) -> ServiceResult {
    let pool = pool(request);
    each(request, |name| {
        let was_shared = pool != "PROFILE" && context.state.pools.borrow_mut().share(name, None);
        let goes_on = pool != "SHARED" && (pool != "ASIS" || !was_shared);
        let was_in_profile = goes_on && context.profile_variable(name)?.is_some();
        if was_in_profile {
            context.set_profile_variable(name, None)?;
        }
        Ok(was_shared || was_in_profile)
    })
}
