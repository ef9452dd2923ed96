//! A console session. Its commands go to the program that `REXX_CONSOLE` names.

use std::collections::VecDeque;
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::process::Command;

use rexx_datasets::paths;
use rexx_host_common::site::{self, Moment};
use rexx_host_common::{Outcome, Stop, first_word, refuse, upper, whole};
use rexx_machine::{Machine, NOT_FOUND, Output};
use rexx_system::shell;

use crate::Tso;
use crate::messages::{FAILED, list};
use crate::operands::{self, Keywords, invalid_value};
use crate::programs::cannot_run;

const NO_AUTHORITY: i32 = 36;

/// A command and response token, or a mask for one, as code points.
pub type Token = [u8; 8];

#[derive(Default)]
pub struct Console {
    pub is_active: bool,
    cart: Token,
    pub solicited: Table,
    pub unsolicited: Table,
    /// The oldest first.
    pub messages: VecDeque<Message>,
}

/// What becomes of one kind of message.
#[derive(Clone, Copy)]
pub struct Table {
    pub is_displayed: bool,
    pub size: usize,
}

impl Default for Table {
    fn default() -> Self {
        Self { is_displayed: true, size: 1000 }
    }
}

pub struct Message {
    pub is_solicited: bool,
    pub cart: Token,
    pub time: Moment,
    pub text: Vec<u8>,
}

pub fn token(machine: &Machine, string: &[u8]) -> Token {
    std::array::from_fn(|at| machine.charset().code(string.get(at).copied().unwrap_or(b' ')))
}

/// Characters, perhaps in quotes, or `'digits'X`.
fn token_in(machine: &Machine, operand: &[u8]) -> Token {
    let text = upper(operand);
    let digits = text.strip_prefix('\'').and_then(|rest| rest.strip_suffix("'X"));
    let pair = |it: &[u8]| u8::from_str_radix(std::str::from_utf8(it).ok()?, 16).ok();
    match digits.and_then(|it| it.as_bytes().chunks(2).map(pair).collect::<Option<Vec<_>>>()) {
        Some(codes) => token(machine, &machine.charset().from_codes(&codes)),
        None if text.starts_with('\'') => token(machine, &operands::unquoted(operand)),
        None => token(machine, text.as_bytes()),
    }
}

pub fn console(tso: &Tso, machine: &mut Machine, text: &[u8]) -> Outcome {
    let keywords = Keywords::parse(&operands::split(text), "ACTIVATE DEACTIVATE SYSCMD CART NAME")?;
    if keywords.has("DEACTIVATE") {
        let mut console = tso.console.borrow_mut();
        (console.is_active, console.cart, console.messages) = Default::default();
        return Ok(0);
    }
    if site::setting("CONSOLE").is_none_or(|handler| handler.is_empty()) {
        let message = "There is no console: REXX_CONSOLE must name a program for its commands";
        return Err(Stop::Absent(NO_AUTHORITY, message.to_owned()));
    }
    tso.console.borrow_mut().is_active = true;
    if let Some(cart) = keywords.get("CART") {
        tso.console.borrow_mut().cart = token_in(machine, cart);
    }
    keywords.get("SYSCMD").map_or(Ok(0), |it| tso.send_to_handler(machine, &operands::unquoted(it)))
}

pub fn consprof(tso: &Tso, machine: &mut Machine, text: &[u8]) -> Outcome {
    let keywords =
        Keywords::parse(&operands::split(text), "SOLDISPLAY SOLNUM UNSOLDISPLAY UNSOLNUM")?;
    for (key, value) in keywords.iter() {
        let console = &mut *tso.console.borrow_mut();
        let table =
            if key.starts_with("SOL") { &mut console.solicited } else { &mut console.unsolicited };
        match (key.ends_with("NUM"), whole(value.trim_ascii()), operands::keyword(value, "YES NO"))
        {
            (true, Some(size), _) => table.size = size,
            (false, _, Some(choice)) => table.is_displayed = choice == "YES",
            _ => return Err(invalid_value(key, value)),
        }
    }
    if text.is_empty() {
        let console = tso.console.borrow();
        let settings =
            [("SOL", console.solicited), ("UNSOL", console.unsolicited)].map(|(kind, it)| {
                format!("{kind}DISPLAY({}) {kind}NUM({})", yes_or_no(it.is_displayed), it.size)
            });
        list(machine, tso.as_profiled(&format!("IKJ55351I {}", settings.join(" "))))?;
    }
    Ok(0)
}

pub fn yes_or_no(truth: bool) -> &'static str {
    if truth { "YES" } else { "NO" }
}

impl Tso {
    pub(crate) fn console_command(&self, machine: &mut Machine, command: &[u8]) -> Outcome {
        if !self.console.borrow().is_active {
            return refuse(NOT_FOUND, "No console session is active; CONSOLE ACTIVATE starts one");
        }
        match first_word(command) {
            (verb, []) if upper(verb) == "CART" => refuse(FAILED, "IKJ56701I MISSING CART"),
            (verb, cart) if upper(verb) == "CART" => {
                self.console.borrow_mut().cart = token_in(machine, cart);
                Ok(0)
            }
            _ => self.send_to_handler(machine, command),
        }
    }

    /// Its output is the response, and each line of its errors is an unsolicited message.
    fn send_to_handler(&self, machine: &mut Machine, command: &[u8]) -> Outcome {
        let (handler, charset) = (site::setting("CONSOLE").unwrap_or_default(), machine.charset());
        // A bare name is looked for along PATH.
        let path =
            if handler.contains('/') { paths::from_start(&handler) } else { (&handler).into() };
        let mut program = Command::new(path);
        program.arg(OsStr::from_bytes(&charset.to_text(command)));
        machine.flush_streams()?;
        let finished = shell::finish(program, Some(b""), true, true)
            .map_err(|error| cannot_run(Path::new(&handler), &rexx_system::reason(&error)))?;
        let others =
            finished.error.split_inclusive(|&byte| byte == b'\n').map(|line| (false, line));
        for (is_solicited, text) in [(true, &finished.output[..])].into_iter().chain(others) {
            let mut console = self.console.borrow_mut();
            let table = if is_solicited { console.solicited } else { console.unsolicited };
            let text = charset.from_text(text).into_owned();
            let held = console.messages.iter().filter(|it| it.is_solicited == is_solicited).count();
            // A full table loses nothing: what does not fit is displayed.
            if table.is_displayed || held >= table.size || text.is_empty() {
                machine.show_lines(Output::Command, &text)?;
            } else {
                let cart = if is_solicited { console.cart } else { Token::default() };
                console.messages.push_back(Message {
                    is_solicited,
                    cart,
                    time: Moment::now(),
                    text,
                });
            }
        }
        Ok(finished.rc)
    }
}
