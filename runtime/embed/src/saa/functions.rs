//! The functions by which REXX itself loads packages and chooses queues.

use rexx_builtins::Call;
use rexx_host_common::Function;
use rexx_machine::{Answer, Flow, Machine};
use rexx_value::Value;

use super::host::Session;
use super::registry::{self, Kind};
use super::{ApiRet, queues};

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

fn rxfuncadd(session: &Session, _: &mut Machine, call: &Call) -> Flow<Value> {
    let entry = call.text(if call.optional(2).is_some() { 2 } else { 0 });
    let added = registry::add_function(&call.text(0), &call.text(1), &entry);
    let (rc, failure) = added.map_or_else(|failure| failure, |rc| (rc, String::new()));
    session.load_failure.replace(failure);
    code(rc)
}

fn rxfuncdrop(_: &Session, _: &mut Machine, call: &Call) -> Flow<Value> {
    code(registry::remove(Kind::Function, &call.text(0)))
}

fn rxfuncerrmsg(session: &Session, _: &mut Machine, _: &Call) -> Flow<Value> {
    Ok(session.load_failure.borrow().as_str().into())
}

fn rxfuncquery(_: &Session, _: &mut Machine, call: &Call) -> Flow<Value> {
    Ok(registry::find(Kind::Function, &call.text(0)).is_none().into())
}

fn rxqueue(session: &Session, _: &mut Machine, call: &Call) -> Flow<Value> {
    let name = call.optional(1).map(|name| name.text().to_ascii_uppercase());
    match (call.option(0, "CDGS")?, name) {
        (Some(b'G'), None) => Ok(queues::current_name(session)?),
        (Some(b'G'), Some(_)) => Err(call.error(4, "takes no name with option G").into()),
        (Some(b'C'), name) => match queues::create(name.as_deref(), usize::MAX) {
            Ok((created, _)) => Ok(Value::new(&created)),
            Err(_) => Err(call.invalid(26, 1, "a name for a new queue").into()),
        },
        (_, None) => Err(call.missing(1).into()),
        (Some(b'D'), Some(name)) => code(queues::delete(&name)),
        (_, Some(_)) if session.run.environment != 0 => {
            Err(call.error(1, "cannot replace the data stack of a TSO/E environment").into())
        }
        (_, Some(name)) => {
            let old = queues::current_name(session)?;
            queues::ensure(&name).map_err(|_| call.invalid(26, 1, "the name of a queue"))?;
            session.run.queue.replace(Some(name).filter(|name| name != queues::SESSION));
            Ok(old)
        }
    }
}
