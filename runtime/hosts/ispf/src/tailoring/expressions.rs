//! The operands of control statements: values, sums, conditions and functions.

use std::cmp::Ordering;

use rexx_editor::text::{columns, compare, integer, trimmed};
use rexx_host_common::upper;
use rexx_language::Quoted;

use super::{append_value, wrong};
use crate::Context;
use crate::failure::ServiceResult;
use crate::variables::split_name;

const FUNCTIONS: [&str; 9] =
    ["EVAL", "LEFT", "LENGTH", "RIGHT", "STR", "STRIP", "SUBSTR", "SYMDEF", "VSYM"];
const DEEPEST: usize = 32;
const LONGEST: i64 = 32_767;

/// Splits at each `separator` that is outside parentheses.
fn split_outside(text: &[u8], separator: u8) -> impl Iterator<Item = &[u8]> {
    let mut depth = 0_usize;
    text.split(move |&byte| {
        depth = (depth + usize::from(byte == b'(')).saturating_sub((byte == b')').into());
        byte == separator && depth == 0
    })
}

/// A statement is split before its variables are replaced, so a value is one token whatever it holds.
pub fn tokens(text: &[u8]) -> Vec<&[u8]> {
    split_outside(text, b' ')
        .filter(|token| !token.is_empty())
        .take_while(|it| !it.starts_with(b"/*"))
        .collect()
}

pub struct Evaluator<'a, 'b> {
    pub context: &'a mut Context<'b>,
    /// The sign of a variable.
    pub sign: u8,
}

fn whole(text: &[u8]) -> ServiceResult<i64> {
    let number = if text.trim_ascii().is_empty() { Some(0) } else { integer(text) };
    let number = number.filter(|&number| i32::try_from(number).is_ok());
    number.ok_or_else(|| wrong(format_args!("{} is not a whole number of 32 bits", Quoted(text))))
}

impl Evaluator<'_, '_> {
    pub fn value(&mut self, token: &[u8]) -> ServiceResult<Vec<u8>> {
        self.nested_value(token, 0)
    }

    pub fn number(&mut self, token: &[u8]) -> ServiceResult<i64> {
        whole(&self.value(token)?)
    }

    fn nested_value(&mut self, mut text: &[u8], depth: usize) -> ServiceResult<Vec<u8>> {
        let mut value = Vec::new();
        while let Some((&byte, rest)) = text.split_first() {
            let (name, after) = split_name(rest);
            let function = FUNCTIONS.iter().find(|it| it.as_bytes().eq_ignore_ascii_case(name));
            text = match (function, rest.get(name.len())) {
                _ if byte != self.sign || name.is_empty() => {
                    value.push(byte);
                    rest.strip_prefix(&[byte]).filter(|_| byte == self.sign).unwrap_or(rest)
                }
                (Some(function), Some(b'(')) => {
                    let call = split_outside(after, b')').next().unwrap_or(after);
                    if depth == DEEPEST || call.len() == after.len() {
                        return Err(wrong(format_args!(
                            "The parentheses of {function} are not valid"
                        )));
                    }
                    value.extend(self.call(function, &call[1..], depth + 1)?);
                    &after[call.len() + 1..]
                }
                _ => {
                    append_value(self.context, name, &mut value)?;
                    after
                }
            };
        }
        Ok(value)
    }

    fn call(&mut self, function: &str, text: &[u8], depth: usize) -> ServiceResult<Vec<u8>> {
        if function == "STR" {
            return self.nested_value(text, depth);
        }
        let arguments =
            split_outside(text, b',').map(|it| self.nested_value(it.trim_ascii(), depth));
        let arguments = arguments.collect::<ServiceResult<Vec<_>>>()?;
        let given = |index: usize| arguments.get(index).filter(|it| !it.is_empty());
        let size =
            |index: usize, usual: usize| match given(index).map(|it| arithmetic(it)).transpose()? {
                Some(size @ 0..=LONGEST) => Ok(size as usize),
                Some(size) => Err(wrong(format_args!("{function} cannot take the number {size}"))),
                None => Ok(usual),
            };
        let (string, pad) = (&arguments[0][..], |index| given(index).map_or(b' ', |it| it[0]));
        let fitted = |string: &[u8], length, pad| {
            string.iter().copied().chain(std::iter::repeat(pad)).take(length).collect::<Vec<_>>()
        };
        Ok(match function {
            "EVAL" => arithmetic(string)?.to_string().into_bytes(),
            "LENGTH" => string.len().to_string().into_bytes(),
            "SYMDEF" => rexx_tso::system_symbol(&upper(string)).into_bytes(),
            "VSYM" => with_symbols(&self.context.get(string)?.text()),
            "LEFT" => fitted(string, size(1, 0)?, pad(2)),
            "RIGHT" => {
                let kept = columns(string, string.len().saturating_sub(size(1, 0)?)..usize::MAX);
                [&fitted(b"", size(1, 0)? - kept.len(), pad(2)), kept].concat()
            }
            "SUBSTR" => {
                let rest = columns(string, size(1, 1)?.saturating_sub(1)..usize::MAX);
                fitted(rest, size(2, rest.len())?, pad(3))
            }
            _ => {
                let (side, is_kept) = (pad(1).to_ascii_uppercase(), |byte: &u8| *byte != pad(2));
                let start = if side == b'T' { Some(0) } else { string.iter().position(is_kept) };
                let end = if side == b'L' {
                    Some(string.len())
                } else {
                    string.iter().rposition(is_kept).map(|it| it + 1)
                };
                columns(string, start.unwrap_or(usize::MAX)..end.unwrap_or(0)).to_vec()
            }
        })
    }

    /// One value, or whole numbers joined by `+` and `-`.
    pub fn sum(&mut self, tokens: &[&[u8]]) -> ServiceResult<Vec<u8>> {
        let [first, rest @ ..] = tokens else { return Ok(Vec::new()) };
        if rest.is_empty() {
            return self.value(first);
        }
        let mut sum = self.number(first)?;
        for pair in rest.chunks(2) {
            match pair {
                [b"+", term] => sum += self.number(term)?,
                [b"-", term] => sum -= self.number(term)?,
                _ => return Err(wrong("Values can be joined only by + and -")),
            }
        }
        Ok(sum.to_string().into_bytes())
    }

    /// Comparisons joined by `|` and `&&`, which have one priority and are taken from the left.
    pub fn condition(&mut self, mut tokens: &[&[u8]]) -> ServiceResult<bool> {
        let (mut holds, mut is_or) = (false, true);
        loop {
            let [left, operator, right, rest @ ..] = tokens else {
                return Err(wrong("A comparison needs two values with an operator between them"));
            };
            let (left, right) = (self.value(left)?, self.value(right)?);
            let order = match integer(&left).zip(integer(&right)) {
                Some((left, right)) => left.cmp(&right),
                None => compare(self.context.machine.charset(), &left, &right),
            };
            let this = comparison(&self.value(operator)?)?(order);
            holds = if is_or { holds || this } else { holds && this };
            let Some((joint, rest)) = rest.split_first() else { return Ok(holds) };
            is_or = matches!(&upper(joint)[..], "|" | "!" | "OR");
            if !is_or
                && !joint.iter().all(|&it| it == b'&' || it == self.sign)
                && upper(joint) != "AND"
            {
                return Err(wrong(format_args!("{} cannot join comparisons", Quoted(joint))));
            }
            tokens = rest;
        }
    }
}

/// What is no system symbol stays as it is.
fn with_symbols(text: &[u8]) -> Vec<u8> {
    let mut parts = text.split(|&byte| byte == b'&');
    let mut result = parts.next().unwrap_or_default().to_vec();
    for part in parts {
        let (name, rest) = split_name(part);
        result.extend(match rexx_tso::system_symbol(&upper(name)).as_bytes() {
            [] => [b"&", part].concat(),
            value => [value, rest].concat(),
        });
    }
    result
}

fn comparison(operator: &[u8]) -> ServiceResult<fn(Ordering) -> bool> {
    // Whatever is not ASCII is the NOT sign, in some encoding.
    let plain = upper(operator).replace(|it: char| !it.is_ascii() || it == '\\', "^");
    Ok(match &plain[..] {
        "EQ" | "=" => Ordering::is_eq,
        "NE" | "^=" => Ordering::is_ne,
        "GT" | ">" => Ordering::is_gt,
        "LT" | "<" => Ordering::is_lt,
        "GE" | ">=" | "NL" | "^<" => Ordering::is_ge,
        "LE" | "<=" | "NG" | "^>" => Ordering::is_le,
        _ => return Err(wrong(format_args!("{} is not a comparison", Quoted(operator)))),
    })
}

/// The expression of EVAL: whole numbers with `+ - * / // **` and parentheses.
fn arithmetic(text: &[u8]) -> ServiceResult<i64> {
    let compact: Vec<_> = trimmed(text).iter().copied().filter(|&byte| byte != b' ').collect();
    let mut rest = &compact[..];
    let value = operation(&mut rest, 0, 0).filter(|_| rest.is_empty());
    value.map(i64::from).ok_or_else(|| wrong(format_args!("EVAL cannot work out {}", Quoted(text))))
}

type Operator = (&'static [u8], u8, fn(i32, i32) -> Option<i32>);

/// With their priorities. The longer spellings come first.
const OPERATORS: [Operator; 6] = [
    (b"**", 3, |base, power| base.checked_pow(power.try_into().ok()?)),
    (b"//", 2, i32::checked_rem),
    (b"*", 2, i32::checked_mul),
    (b"/", 2, i32::checked_div),
    (b"+", 1, i32::checked_add),
    (b"-", 1, i32::checked_sub),
];

fn operation(text: &mut &[u8], floor: u8, depth: usize) -> Option<i32> {
    let (&first, rest) = text.split_first().filter(|_| depth < DEEPEST)?;
    let digits = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
    let number = integer(&text[..digits]);
    *text = if digits > 0 { &text[digits..] } else { rest };
    let mut value = match first {
        b'(' => {
            let inner = operation(text, 0, depth + 1)?;
            *text = text.strip_prefix(b")")?;
            inner
        }
        b'+' => operation(text, u8::MAX, depth + 1)?,
        b'-' => operation(text, u8::MAX, depth + 1)?.checked_neg()?,
        _ => number?.try_into().ok()?,
    };
    while let Some((spelling, priority, apply)) =
        OPERATORS.iter().find(|it| text.starts_with(it.0)).filter(|it| it.1 > floor)
    {
        *text = &text[spelling.len()..];
        value = apply(value, operation(text, *priority, depth + 1)?)?;
    }
    Some(value)
}
