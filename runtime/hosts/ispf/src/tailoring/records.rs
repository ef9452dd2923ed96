//! Tailors a data record: its variables, tabs and choices.

use rexx_editor::text::pad;

use super::append_value;
use super::skeleton::Signs;
use crate::Context;
use crate::failure::ServiceResult;
use crate::variables::split_name;

#[derive(Clone, Copy)]
pub struct TabStop {
    pub column: usize,
    /// A tab that is in this very column stays there.
    pub is_alternate: bool,
}

/// The two sides of `<a|b>`, whose first has a variable, that variable's name, and what follows.
fn choice(text: &[u8], signs: Signs) -> Option<[&[u8]; 4]> {
    let cut = |text, sign| {
        let mut parts = <[u8]>::splitn(text, 2, move |&byte| byte == sign);
        parts.next().zip(parts.next())
    };
    let (inner, rest) = cut(text, signs.choice[2])?;
    let (first, second) = cut(inner, signs.choice[1])?;
    let (name, _) = split_name(cut(first, signs.variable)?.1);
    Some([first, second, name, rest]).filter(|_| !name.is_empty())
}

/// A sign that is doubled stands for itself, and so does one that can mean nothing else.
pub fn tailor(
    context: &mut Context,
    mut text: &[u8],
    signs: Signs,
    tabs: &[TabStop],
    out: &mut Vec<u8>,
) -> ServiceResult<()> {
    while let Some((&byte, rest)) = text.split_first() {
        text = rest;
        let is_sign = byte == signs.variable || byte == signs.tab || signs.choice.contains(&byte);
        if is_sign && rest.first() == Some(&byte) {
            out.push(byte);
            text = &rest[1..];
        } else if byte == signs.variable && !split_name(rest).0.is_empty() {
            let name;
            (name, text) = split_name(rest);
            append_value(context, name, out)?;
        } else if byte == signs.tab && !tabs.is_empty() {
            let is_next =
                |stop: &&TabStop| stop.column + usize::from(stop.is_alternate) > out.len() + 1;
            let length = tabs.iter().find(is_next).map_or(out.len() + 1, |stop| stop.column - 1);
            pad(out, length);
        } else if let Some([first, second, name, rest]) =
            (byte == signs.choice[0]).then(|| choice(rest, signs)).flatten()
        {
            let is_null = context.get(name)?.text().trim_ascii().is_empty();
            tailor(context, if is_null { second } else { first }, signs, tabs, out)?;
            text = rest;
        } else {
            out.push(byte);
        }
    }
    Ok(())
}
