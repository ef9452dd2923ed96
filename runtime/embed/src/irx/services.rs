//! The small services.

use std::ffi::c_int;

use rexx_builtins::calendar::{MONTHS, WEEKDAYS};
use rexx_language::ErrorCode;
use rexx_system::sharing;

use super::blocks::{CommandEntry, Name, length};
use super::environment::{Environment, Handle};
use super::settings::Flag;
use super::{ABEND, BAD_PARAMETERS, ERROR, NO_ENVIRONMENT, OK, serve};
use crate::boundary::guard::guard;
use crate::boundary::text::{Bytes, CText};
use crate::callout::reach_back;
use crate::directives::{Directive, Taker, with_takers};
use crate::variables::{self, Action, Private, Reply, flag};

/// IRXSHVB.
#[repr(C)]
pub struct VariableBlock<'a> {
    next: Option<&'a mut VariableBlock<'a>>,
    name_room: i32,
    code: u8,
    flags: u8,
    value_room: i32,
    name: Bytes,
    name_length: i32,
    value: Bytes,
    value_length: i32,
}

impl VariableBlock<'_> {
    fn request(&self) -> variables::PoolRequest<'_> {
        use variables::PoolRequest::{Direct, Next, Refused, Symbolic};
        let action = match self.code {
            b'N' => return Next,
            b'S' | b's' if self.value_length < 0 => return Refused(flag::NO_MEMORY),
            b'S' | b's' => Action::Set(self.value.get(self.value_length).unwrap_or_default()),
            b'F' | b'f' | b'P' => Action::Fetch,
            b'D' | b'd' => Action::Drop,
            _ => return Refused(flag::BAD_FUNCTION),
        };
        let name = self.name.get(self.name_length).unwrap_or_default();
        let mut stem = name.iter().take_while(|&&byte| byte != b'.');
        match self.code {
            b'P' => match name.first() {
                Some(b'A') => Some(Private::Argument(1)),
                Some(b'S') => Some(Private::Source),
                Some(b'V') => Some(Private::Version),
                _ => Private::parameter(name),
            }
            .map_or(Refused(flag::BAD_NAME), variables::PoolRequest::Private),
            b'a'.. => Symbolic(name, action),
            _ if stem.any(u8::is_ascii_lowercase) => Refused(flag::BAD_NAME),
            _ => Direct(name, action),
        }
    }

    fn take(&mut self, Reply { flags, name, value }: Reply) {
        self.flags = flags;
        let value = value.or((self.code == b'P' && flags == 0).then(Default::default));
        for (text, buffer, room, used) in [
            (name, self.name, self.name_room, &mut self.name_length),
            (value, self.value, self.value_room, &mut self.value_length),
        ] {
            let Some(text) = text else { continue };
            *used = length(text.len());
            if buffer.fill(room, &text.text()) < text.len() {
                self.flags |= flag::TRUNCATED;
            }
        }
    }
}

/// With no environment, it serves a program that RexxStart has run too.
#[unsafe(no_mangle)]
pub extern "C" fn IRXEXCOM(first: Option<&mut VariableBlock>, handle: Handle) -> c_int {
    const OUT_OF_REACH: c_int = -1;
    const NO_MEMORY: c_int = -2;
    let Some(first) = first else { return BAD_PARAMETERS };
    guard(ABEND, || {
        let served = reach_back(|callout, machine| {
            if handle != Handle::NULL && handle.0 != callout.run.environment {
                return None;
            }
            let (mut next, mut all) = (Some(first), 0);
            while let Some(block) = next {
                let reply = variables::serve(callout, machine, block.request());
                // For a value of a length that cannot be, the same bit is SHVBADV.
                if reply.flags == flag::NO_MEMORY && block.value_length >= 0 {
                    return Some(NO_MEMORY);
                }
                block.take(reply);
                all |= block.flags;
                next = block.next.as_deref_mut();
            }
            Some(c_int::from(all & !(flag::NEW | flag::LAST)))
        });
        let failure = || Environment::find(handle).map_or(NO_ENVIRONMENT, |_| OUT_OF_REACH);
        served.flatten().unwrap_or_else(failure)
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn IRXSUBCM(
    function: CText,
    entry: Option<&mut CommandEntry>,
    name: CText,
    handle: Handle,
) -> c_int {
    const NOT_FOUND: c_int = 8;
    let is_name = |name: &Name| {
        !name.is_null()
            && name.text().iter().all(|it| it.is_ascii_alphanumeric() || b"@#$".contains(it))
    };
    serve(handle, |environment| {
        let (function, name) =
            (Name::given(function)?, Name::given(name).filter(|it| !it.is_null()));
        let name = name.or(entry.as_ref().map(|entry| entry.name))?.folded();
        environment.change_commands(|table| {
            match (function.text(), table.iter().rposition(|entry| entry.name.0 == name.0)) {
                (b"ADD", _) if is_name(&name) => {
                    table.push(CommandEntry { name, ..entry?.folded() })
                }
                (b"DELETE", Some(index)) => drop(table.remove(index)),
                (b"UPDATE", Some(index)) => table[index] = CommandEntry { name, ..entry?.folded() },
                (b"QUERY", Some(index)) => *entry? = table[index],
                (b"DELETE" | b"UPDATE" | b"QUERY", None) => return Some(NOT_FOUND),
                _ => return Some(ERROR),
            }
            Some(OK)
        })
    })
}

/// Visits an environment and its programs, on any thread. It says whether there is one.
pub fn post(handle: Handle, mut visit: impl FnMut(&Taker)) -> bool {
    with_takers(|takers| takers.filter(|it| it.environment == handle.0).map(&mut visit).count() > 0)
}

/// The frame of the two services that need nothing of an environment but its directives.
fn signal(handle: Handle, visit: impl FnMut(&Taker)) -> c_int {
    let current = || guard(None, || Some(Environment::find(handle)?.handle()));
    let handle = Some(handle).filter(|&handle| handle != Handle::NULL).or_else(current);
    if handle.is_some_and(|handle| post(handle, visit)) { OK } else { NO_ENVIRONMENT }
}

#[unsafe(no_mangle)]
pub extern "C" fn IRXIC(command: CText, handle: Handle) -> c_int {
    let Some(command) = Name::given(command) else { return BAD_PARAMETERS };
    let request = match command.text() {
        b"HI" => Directive::Halt,
        b"HT" => Directive::Mute,
        b"TS" => Directive::StartTrace,
        b"TE" => Directive::EndTrace,
        b"RT" => return signal(handle, |taker| _ = taker.directives.take(Directive::Mute)),
        _ => return signal(handle, |_| {}).max(ERROR),
    };
    signal(handle, |taker| taker.post(request))
}

#[unsafe(no_mangle)]
pub extern "C" fn IRXHLT(function: CText, handle: Handle) -> c_int {
    const HALTING: c_int = 4;
    const HALTS: [Directive; 2] = [Directive::Halt, Directive::Attention];
    let Some(function) = Name::given(function) else { return BAD_PARAMETERS };
    let mut rc = OK;
    let found = signal(handle, |taker| match function.text() {
        b"TESTHLT" if HALTS.into_iter().any(|halt| taker.directives.has(halt)) => rc = HALTING,
        b"TESTHLT" => {}
        b"CLEARHLT" => _ = HALTS.map(|halt| taker.directives.take(halt)),
        _ => rc = ERROR,
    });
    found.max(rc)
}

#[unsafe(no_mangle)]
pub extern "C" fn IRXSAY(function: CText, text: Bytes, length: i32, handle: Handle) -> c_int {
    const NOT_TYPING: c_int = 8;
    serve(handle, |environment| {
        let line = if length == 0 { &[] } else { text.get(length)? };
        Some(match Name::given(function)?.text() {
            b"WRITE" if environment.directives.has(Directive::Mute) => NOT_TYPING,
            b"WRITE" if environment.say(line).is_ok() && sharing::flush().is_ok() => OK,
            b"WRITEERR" => {
                environment.message(line);
                OK
            }
            _ => ERROR,
        })
    })
}

/// `room` becomes the length of the text, if that fits.
fn deliver(text: Option<&str>, buffer: Bytes, room: &mut i32) -> c_int {
    let Some(text) = text.filter(|it| length(it.len()) <= *room && !buffer.is_null()) else {
        return ERROR;
    };
    *room = length(buffer.fill(*room, text.as_bytes()));
    OK
}

#[unsafe(no_mangle)]
pub extern "C" fn IRXTXT(
    function: CText,
    unit: i32,
    buffer: Bytes,
    room: Option<&mut i32>,
    handle: Handle,
) -> c_int {
    const THURSDAY: usize = 3;
    serve(handle, |_| {
        let text = match (Name::given(function)?.text(), unit as usize) {
            (b"DAY", day @ 1..=7) => Some(WEEKDAYS[(THURSDAY + day - 1) % 7]),
            (b"MTHLONG", month @ 1..=12) => Some(MONTHS[month - 1]),
            (b"MTHSHORT", month @ 1..=12) => Some(&MONTHS[month - 1][..3]),
            // The manual has SYNTAXMSG, which is too long for the field.
            (b"SYNTXMSG" | b"SYNTAXMS", 1..=99) => Some(
                ErrorCode::from_number(unit.into()).map_or("", |it| it.text(crate::run::dialect())),
            ),
            _ => None,
        };
        Some(deliver(text, buffer, room?))
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn IRXLIN(function: CText, size: Option<&mut i32>, handle: Handle) -> c_int {
    serve(handle, |environment| {
        if Name::given(function)?.text() != b"LINESIZE" {
            return Some(ERROR);
        }
        *size? = length(environment.line_size());
        Some(OK)
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn IRXUID(
    function: CText,
    buffer: Bytes,
    room: Option<&mut i32>,
    handle: Handle,
) -> c_int {
    serve(handle, |environment| {
        let function = Name::given(function)?;
        let is_known =
            function.is(b"USERID") || function.is(b"TSOID") && environment.has(Flag::Tso);
        Some(deliver(is_known.then(rexx_builtins::host::user_id).as_deref(), buffer, room?))
    })
}

/// The system's own routine always has the identifier shown.
#[unsafe(no_mangle)]
pub extern "C" fn IRXMSGID(handle: Handle) -> c_int {
    serve(handle, |_| Some(OK))
}
