//! The functions by which REXX itself loads packages and chooses queues.

use rexx_builtins::Call;
use rexx_host_common::Function;
use rexx_host_registry::rexxutil::{self, Registration};
use rexx_language::{Dialect, ErrorCode, Quoted, Result};
use rexx_machine::{Answer, Flow, Machine};
use rexx_value::Value;

use super::host::Session;
use super::registry::{self, Kind};
use super::{ApiRet, OK, queues};

const TABLE: &[Function<Session>] = {
    let [add, drop, message, query, queue] = rexx_abi::PACKAGE_FUNCTIONS;
    &[
        Function::new(add, 2..=3, rxfuncadd),
        Function::new(drop, 1..=1, rxfuncdrop),
        Function::new(message, 0..=0, rxfuncerrmsg),
        Function::new(query, 1..=1, rxfuncquery),
        Function::new(queue, 1..=2, rxqueue),
    ]
};

pub fn answer(
    session: &Session,
    machine: &mut Machine,
    call: &rexx_machine::Call,
) -> Flow<Answer<Option<Value>>> {
    Function::answer(TABLE, (session, machine.dialect()), machine, call)
}

fn code(code: ApiRet) -> Flow<Value> {
    Ok((code as usize).into())
}

/// Outside Regina's dialect, a RexxUtil that can be loaded wins over the one that is built in.
fn rxfuncadd(session: &Session, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let (name, module) = (call.text(0), call.text(1));
    let entry = call.text(if call.optional(2).is_some() { 2 } else { 0 });
    let built_in = || match rexxutil::register(&name, &entry) {
        Registration::Added => Ok(OK),
        Registration::Duplicate => Ok(registry::DEFINED),
        Registration::Absent(why) => Err((registry::NO_ENTRY, why)),
    };
    let load = || registry::add_function(&name, &module, &entry);
    let added = match rexxutil::is_module(&module) {
        false => load(),
        true if machine.dialect() == Dialect::Regina => built_in(),
        true => load().or_else(|_| built_in()),
    };
    let (rc, failure) = added.map_or_else(|failure| failure, |rc| (rc, String::new()));
    session.load_failure.replace(failure);
    code(rc)
}

fn rxfuncdrop(_: &Session, _: &mut Machine, call: &Call) -> Flow<Value> {
    let name = call.text(0);
    code(if rexxutil::deregister(&name) { OK } else { registry::remove(Kind::Function, &name) })
}

fn rxfuncerrmsg(session: &Session, _: &mut Machine, _: &Call) -> Flow<Value> {
    Ok(session.load_failure.borrow().as_str().into())
}

fn rxfuncquery(_: &Session, _: &mut Machine, call: &Call) -> Flow<Value> {
    let name = call.text(0);
    Ok((registry::find(Kind::Function, &name).is_none() && !rexxutil::is_registered(&name)).into())
}

fn rxqueue(session: &Session, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let name = call.optional(1).map(|name| name.text().to_ascii_uppercase());
    let is_regina = machine.dialect() == Dialect::Regina;
    if is_regina && name.as_ref().is_some_and(|name| name.contains(&b'@')) {
        return Err(call.invalid(26, 1, "a queue of this process, not of a server").into());
    }
    match (call.option(0, if is_regina { "CDGST" } else { "CDGS" })?, name) {
        (Some(b'G'), None) => Ok(queues::current_name(session)?),
        (Some(b'G'), Some(_)) => Err(call.error(4, "takes no name with option G").into()),
        (Some(b'C'), name) => match queues::create(name.as_deref(), usize::MAX) {
            Ok((created, _)) => Ok(Value::new(&created)),
            Err(_) => Err(call.invalid(26, 1, "a name for a new queue").into()),
        },
        (_, None) => Err(call.missing(1).into()),
        // A timeout is only for the queue of a server.
        (Some(b'T'), Some(_)) => call.count(1).map(|_| Value::ZERO).map_err(Into::into),
        (Some(b'D'), Some(name)) => {
            if is_regina {
                session.run.queue.borrow_mut().take_if(|current| *current == name);
            }
            code(queues::delete(&name))
        }
        (_, Some(_)) if session.run.environment != 0 => {
            Err(call.error(1, "cannot replace the data stack of a TSO/E environment").into())
        }
        (_, Some(name)) if name.is_empty() => {
            Err(call.invalid(26, 1, "the name of a queue").into())
        }
        (_, Some(name)) => Ok(switch_queue(session, &name)?),
    }
}

/// Makes a queue the data stack, and gives the name of the one that was.
pub fn switch_queue(session: &Session, name: &[u8]) -> Result<Value> {
    let (name, old) = (name.to_ascii_uppercase(), queues::current_name(session)?);
    queues::ensure(&name).map_err(|_| {
        ErrorCode::IncorrectCall
            .with(26, format!("{} cannot be the name of a queue", Quoted(&name)))
    })?;
    session.run.queue.replace(Some(name).filter(|name| name != queues::SESSION));
    Ok(old)
}
