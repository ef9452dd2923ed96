//! RexxStart and RexxCallBack.

use std::ffi::{c_long, c_short};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use rexx_language::{ErrorCode, Quoted, Result};
use rexx_machine::{ExecHandle, Invocation, Machine};
use rexx_system::{path, search};
use rexx_value::Value;

use super::exits::{Exits, Named};
use super::registry::{self, Kind};
use super::strings::RxString;
use super::{ApiRet, BAD_TYPE, OK, host, macros};
use crate::boundary::guard::{attempt, guard};
use crate::boundary::text::{Array, CText};
use crate::callout::{Reach, reach_back};
use crate::run::{Run, Start};

const BAD_PARAMETERS: ApiRet = 1;
const NOT_IMPLEMENTED: ApiRet = 2;
const TOO_MANY_ARGUMENTS: ApiRet = 3;
const RESTRICTED: c_long = 256;

/// What RexxStart gives back as a tokenised program is this line, and then the source.
const IMAGE_HEADING: &[u8] = b"rexx-aot source image 1\n";

fn arguments_in(list: &Array<RxString>, count: c_long) -> Option<Vec<Option<&[u8]>>> {
    let strings = if count == 0 { &[] } else { list.get(count)? };
    Some(strings.iter().map(RxString::get).collect())
}

/// As `atoi` would read it, which is what Regina's hosts get.
fn leading_number(text: &[u8]) -> c_short {
    let (sign, digits) = match text.trim_ascii_start() {
        [b'-', digits @ ..] => (-1, digits),
        [b'+', digits @ ..] | digits => (1, digits),
    };
    let digits = digits.iter().take_while(|byte| byte.is_ascii_digit());
    digits.fold(0, |sum: c_short, digit| {
        sum.wrapping_mul(10).wrapping_add(sign * c_short::from(digit - b'0'))
    })
}

/// Says whether there was memory for the result.
fn deliver(text: Option<&[u8]>, rc: Option<&mut c_short>, result: Option<&mut RxString>) -> bool {
    if let Some(rc) = rc {
        *rc = text.map_or(0, leading_number);
    }
    match (text, result) {
        (Some(text), Some(result)) => return result.deliver(text),
        (None, Some(result)) => *result = RxString::default(),
        (_, None) => {}
    }
    true
}

/// The name that an exec in this file goes by.
pub fn exec_name(file: &Path) -> &[u8] {
    file.file_stem().unwrap_or_default().as_encoded_bytes()
}

/// As it is named, or with an extension, here or in a library.
pub fn find_file(name: &[u8]) -> Option<PathBuf> {
    let folders = [vec![PathBuf::new()], search::run_time_folders()].concat();
    let as_named = Some(path(name).to_owned()).filter(|file| file.is_file());
    as_named.or_else(|| search::find_exec(name, &folders))
}

fn find(
    machine: &mut Machine,
    name: &[u8],
    in_memory: Option<&[RxString; 2]>,
) -> Result<ExecHandle> {
    let unreadable = |what| ErrorCode::Unreadable.with(1, format!("{} {what}", Quoted(name)));
    let source = match in_memory.map(|[source, image]| (source.get(), image.get())) {
        Some((None, Some(image))) => Some(image.strip_prefix(IMAGE_HEADING).ok_or_else(|| {
            unreadable("was tokenised by another interpreter, or by a later version")
        })?),
        given => given.and_then(|(source, _)| source),
    };
    if let Some(source) = source {
        return machine.load_source(exec_name(path(name)), path(name), source);
    }
    let compiled = machine.find_compiled_exec(name).or_else(|| machine.find_compiled_file(name));
    match (compiled, in_memory) {
        (Some(exec), _) => Ok(exec),
        (None, Some(_)) => macros::load(machine, name, None)?
            .ok_or_else(|| unreadable("is neither compiled in nor in the macrospace")),
        (None, None) => {
            let file =
                find_file(name).ok_or_else(|| unreadable("is neither compiled in nor a file"))?;
            machine.load_exec(exec_name(&file), file.clone())
        }
    }
}

#[unsafe(no_mangle)]
extern "C" fn RexxStart(
    count: c_long,
    arguments: Array<RxString>,
    name: CText,
    mut in_memory: Option<&mut [RxString; 2]>,
    environment: CText,
    call_type: c_long,
    exits: Array<Named>,
    rc: Option<&mut c_short>,
    result: Option<&mut RxString>,
) -> ApiRet {
    let failure = |code: ErrorCode| ApiRet::from(code.number()).wrapping_neg();
    let started = attempt(|| {
        let (Some(arguments), Some(name)) = (arguments_in(&arguments, count), name.get()) else {
            return BAD_TYPE;
        };
        let how = match call_type & !RESTRICTED {
            0 if count > 1 => return TOO_MANY_ARGUMENTS,
            0 => Invocation::Command,
            1 => Invocation::Subroutine,
            2 => Invocation::Function,
            _ => return BAD_TYPE,
        };
        if call_type & RESTRICTED != 0 {
            return NOT_IMPLEMENTED;
        }
        if let Some([source, image]) = in_memory.as_deref_mut() {
            if let (Some(source), None) = (source.get(), image.get()) {
                *image = RxString::allocate(&[IMAGE_HEADING, source].concat());
            }
        }
        if in_memory.is_some() && arguments == [Some(&b"//T"[..])] && how == Invocation::Command {
            return OK;
        }
        let extension = path(name).extension().map(|it| it.as_encoded_bytes());
        let handled = extension.filter(|name| registry::find(Kind::Subcom, name).is_some());
        let (environment, exits) = (environment.get().or(handled), Exits::listed(exits));
        let supplier = exits.supplier();
        let work = |machine: &mut Machine, run: &Rc<Run>| {
            host::join(machine, run, exits);
            let exec = find(machine, name, in_memory.as_deref());
            let exec = exec.map_err(|error| machine.report_missing(name, &error))?;
            Start { exec, how, environment, arguments: &arguments }.run(machine)
        };
        // SAFETY: it has captured only what the host passed.
        let outcome = unsafe { Run::default().with_machine(supplier, work) };
        let outcome = outcome.and_then(|outcome| outcome);
        match (deliver(outcome.as_ref().ok().and_then(Option::as_deref), rc, result), outcome) {
            (_, Err(code)) => failure(code),
            (false, _) => failure(ErrorCode::StorageExhausted),
            (true, _) => OK,
        }
    });
    started.unwrap_or_else(failure)
}

#[unsafe(no_mangle)]
extern "C" fn RexxCallBack(
    name: CText,
    count: c_long,
    arguments: Array<RxString>,
    rc: Option<&mut c_short>,
    result: Option<&mut RxString>,
) -> ApiRet {
    const NOT_STARTED: ApiRet = 2;
    const NO_SUCH_LABEL: ApiRet = 8;
    let called = reach_back(|callout, machine| {
        if callout.reach < Reach::Routines || callout.unwinding.borrow().is_some() {
            return NOT_STARTED;
        }
        let called = attempt(|| {
            let (name, arguments) = (name.get()?, arguments_in(&arguments, count)?);
            let arguments: Vec<_> = arguments.into_iter().map(|it| it.map(Value::new)).collect();
            Some(machine.call_label(&Value::new(&name.to_ascii_uppercase()), &arguments))
        });
        callout.walk.take();
        let unwind = match called {
            Ok(None) => return BAD_PARAMETERS,
            Ok(Some(None)) => return NO_SUCH_LABEL,
            Ok(Some(Some(Ok(value)))) => {
                let text = || value.as_ref().map(Value::text);
                let delivered = guard(false, || deliver(text().as_deref(), rc, result));
                return if delivered { OK } else { BAD_PARAMETERS };
            }
            Ok(Some(Some(Err(unwind)))) => unwind,
            Err(code) => {
                callout.lost.set(Some(code));
                return BAD_PARAMETERS;
            }
        };
        callout.unwinding.replace(Some(unwind));
        BAD_PARAMETERS
    });
    called.unwrap_or(NOT_STARTED)
}
