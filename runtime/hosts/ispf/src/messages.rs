//! Messages: their definitions in ISPMLIB, and SETMSG, GETMSG and LOG.

use rexx_editor::text::trimmed;
use rexx_host_common::{first_word, upper};
use rexx_tso::operands::unquoted;
use rexx_value::Value;

use crate::Context;
use crate::data::without_sequence_number;
use crate::failure::{ServiceResult, failure};
use crate::request::Request;

/// ISPF's messages whose texts are variables, in the form of a library's member.
const GENERAL: &str = "\
ISRZ000 '&ZEDSMSG' .ALARM=NO .HELP=ISR2MACR
'&ZEDLMSG'
ISRZ001 '&ZEDSMSG' .ALARM=YES .HELP=ISR2MACR
'&ZEDLMSG'
ISRZ002 '&ZERRSM' .ALARM=&ZERRALRM .HELP=&ZERRHM
'&ZERRLM'
ISRZ003 '&ZERRSM' .ALARM=&ZERRALRM .HELP=&ZERRHM .TYPE=&ZERRTP .WINDOW=&ZERRWN
'&ZERRLM'
ISPZ000 '&ZMSG000S' .ALARM=NO
'&ZMSG000L'
ISPZ001 '&ZMSG000S' .ALARM=YES
'&ZMSG000L'";

/// The operands of GETMSG, and each one's keyword in a definition.
const PARTS: [(&str, &str); 7] = [
    ("SHORTMSG", ""),
    ("LONGMSG", ""),
    ("ALARM", ".ALARM"),
    ("HELP", ".HELP"),
    ("TYPE", ".TYPE"),
    ("WINDOW", ".WINDOW"),
    ("CCSID", ".CCSID"),
];
const ALARM: usize = 2;
const TYPE: usize = 4;

type Message = [Vec<u8>; PARTS.len()];

/// The string in quotes that `text` starts with, if any, and the rest.
fn split_string(text: &[u8]) -> (Vec<u8>, &[u8]) {
    let mut is_inside = false;
    let end = text.iter().position(|&byte| {
        is_inside ^= byte == b'\'';
        !is_inside && byte != b'\''
    });
    let (string, rest) = text.split_at(end.unwrap_or(text.len()));
    (unquoted(string), rest.trim_ascii())
}

/// A line with the id, the short text and keywords, and then the long text, continued by `+`.
fn definition<'a>(id: &str, lines: impl Iterator<Item = &'a [u8]>) -> Option<Message> {
    let mut lines = lines.map(|line| trimmed(without_sequence_number(line)));
    let is_its =
        |line: &&[u8]| line.starts_with(id.as_bytes()) && first_word(line).0.len() == id.len();
    let mut message = Message::default();
    let (short, keywords) = split_string(first_word(lines.find(is_its)?).1);
    message[0] = short;
    let mut keywords = upper(keywords);
    for line in lines.map(<[u8]>::trim_ascii).filter(|line| !line.starts_with(b"/*")) {
        if line.starts_with(b".") {
            keywords = format!("{keywords} {}", upper(line));
            continue;
        }
        let (text, rest) = split_string(line);
        message[1].extend(text);
        if !rest.starts_with(b"+") {
            break;
        }
    }
    let spaced = keywords.replace('=', " ");
    let words: Vec<_> = spaced.split_whitespace().collect();
    for pair in words.windows(2).filter(|pair| pair[0].starts_with('.')) {
        if let Some(index) = PARTS.iter().position(|(_, keyword)| keyword.starts_with(pair[0])) {
            message[index] = pair[1].into();
        }
    }
    Some(message)
}

impl Context<'_> {
    /// A message's member is its id up to the second digit of its number.
    fn defined_message(&mut self, id: &str) -> ServiceResult<Option<Message>> {
        let end = id.trim_end_matches(|it: char| !it.is_ascii_digit()).len();
        let member = id
            .get(..end.saturating_sub(1))
            .and_then(|it| rexx_datasets::name::member(it.as_bytes()).ok());
        let file = member.and_then(|member| self.library("ISPMLIB").ok()?.file(Some(&member)).ok());
        let lines = file.map(|file| self.read(&file)).transpose()?.unwrap_or_default();
        let general = || definition(id, GENERAL.lines().map(str::as_bytes));
        Ok(definition(id, lines.iter().map(Vec::as_slice)).or_else(general))
    }

    fn message(&mut self, request: &Request) -> ServiceResult<(String, Message)> {
        let id = upper(request.required("MSG")?);
        let mut message = Message::default();
        if let Some(defined) = self.defined_message(&id)? {
            for (part, text) in message.iter_mut().zip(defined) {
                *part = trimmed(&self.substitute(&text)?).to_vec();
            }
        } else if let Some(last) =
            self.state.last_failure.borrow().as_ref().filter(|it| it.id == id)
        {
            let long = self.string(&last.long).text().to_vec();
            message[..3].clone_from_slice(&[last.short.into(), long, "YES".into()]);
        } else {
            let long = format!("The message {id} is in no library of ISPMLIB");
            return Err(failure(12, "ISPG037", "Message not found", long));
        }
        if message[ALARM].is_empty() {
            message[ALARM] =
                if matches!(message[TYPE][..], [] | [b'N', ..]) { "NO" } else { "YES" }.into();
        }
        Ok((id, message))
    }

    fn message_line(&mut self, request: &Request) -> ServiceResult<Vec<u8>> {
        let (id, [short, long, ..]) = self.message(request)?;
        let joint: &[u8] = if short.is_empty() || long.is_empty() { b"" } else { b": " };
        Ok([id.as_bytes(), b" ", &short, joint, &long].concat())
    }
}

/// There is no next panel to wait for, so the message is shown at once.
pub fn setmsg(context: &mut Context, request: &Request) -> ServiceResult {
    show(context, request)?;
    Ok(if context.state.has_message.replace(true) && request.has("COND") { 4 } else { 0 })
}

fn show(context: &mut Context, request: &Request) -> ServiceResult {
    let line = context.message_line(request)?;
    context.tell(&context.machine.charset().to_text(trimmed(&line)))?;
    Ok(0)
}

pub fn log(context: &mut Context, request: &Request) -> ServiceResult {
    let Ok(log) = context.allocated("ISPLOG") else { return show(context, request) };
    let (line, mut file) = (context.message_line(request)?, log.place(None)?);
    file.appends = true;
    context.write(&file, &[line]).map(|_| 0)
}

pub fn getmsg(context: &mut Context, request: &Request) -> ServiceResult {
    let (_, message) = context.message(request)?;
    for ((keyword, _), text) in PARTS.iter().zip(message) {
        if let Some(variable) = request.get(keyword) {
            context.set(variable, Value::try_new(&text)?)?;
        }
    }
    Ok(0)
}
