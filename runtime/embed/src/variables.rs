//! The requests for variables that RexxVariablePool and IRXEXCOM have in common.

use rexx_host_common::whole;
use rexx_language::{Error, ErrorCode};
use rexx_machine::Machine;
use rexx_value::Value;

use crate::callout::{Callout, Reach};

/// Both interfaces have the same bits for how a request went.
pub mod flag {
    pub const NEW: u8 = 0x01;
    pub const LAST: u8 = 0x02;
    pub const TRUNCATED: u8 = 0x04;
    pub const BAD_NAME: u8 = 0x08;
    pub const NO_MEMORY: u8 = 0x10;
    pub const BAD_FUNCTION: u8 = 0x80;
}

#[derive(Clone, Copy)]
pub enum Action<'a> {
    Set(&'a [u8]),
    Fetch,
    Drop,
}

#[derive(Clone, Copy)]
pub enum PoolRequest<'a> {
    /// The tail of the name is taken as it is.
    Direct(&'a [u8], Action<'a>),
    /// The name is a symbol, as in the program.
    Symbolic(&'a [u8], Action<'a>),
    Next,
    Private(Private),
    SetResult(&'a [u8]),
    Refused(u8),
}

#[derive(Clone, Copy)]
pub enum Private {
    ArgumentCount,
    /// From 1.
    Argument(usize),
    Source,
    Version,
}

impl Private {
    /// `PARM` and `PARM.n`, which must be spelled out.
    pub fn parameter(name: &[u8]) -> Option<Self> {
        match name.strip_prefix(b"PARM")? {
            [] => Some(Self::ArgumentCount),
            [b'.', number @ ..] => whole(number).filter(|&it| it > 0).map(Self::Argument),
            _ => None,
        }
    }
}

#[derive(Default)]
pub struct Reply {
    pub flags: u8,
    pub name: Option<Value>,
    pub value: Option<Value>,
}

impl From<u8> for Reply {
    fn from(flags: u8) -> Self {
        Self { flags, ..Self::default() }
    }
}

pub fn serve(callout: &Callout, machine: &mut Machine, request: PoolRequest) -> Reply {
    try_to_serve(callout, machine, request).unwrap_or_else(|error| match error.code() {
        Some(ErrorCode::StorageExhausted) => flag::NO_MEMORY.into(),
        _ => flag::BAD_NAME.into(),
    })
}

fn try_to_serve(
    callout: &Callout,
    machine: &mut Machine,
    request: PoolRequest,
) -> Result<Reply, Error> {
    // Any other request starts the walk again.
    let walk = callout.walk.take();
    let (variable, action) = match request {
        PoolRequest::Direct(name, action) => (machine.variable_exactly(name)?, action),
        PoolRequest::Symbolic(name, action) => (machine.variable(name)?, action),
        PoolRequest::Next => {
            let mut walk =
                walk.map_or_else(|| machine.visible_variables().map(Vec::into_iter), Ok)?;
            let Some((name, value)) = walk.next() else { return Ok(flag::LAST.into()) };
            callout.walk.replace(Some(walk));
            return Ok(Reply { flags: 0, name: Some(name), value: Some(value) });
        }
        PoolRequest::Private(private) => {
            let arguments = callout.run.arguments.borrow();
            let value = match private {
                Private::ArgumentCount => Some(arguments.len().into()),
                Private::Argument(number) => arguments.get(number - 1).cloned().flatten(),
                Private::Source => Some(machine.source_string()),
                Private::Version => Some(machine.version_string()),
            };
            return Ok(Reply { value, ..Reply::default() });
        }
        PoolRequest::SetResult(result) if callout.reach == Reach::Result => {
            callout.result.set(Some(Value::try_new(result)?));
            return Ok(Reply::default());
        }
        PoolRequest::SetResult(_) => return Ok(flag::BAD_FUNCTION.into()),
        PoolRequest::Refused(flags) => return Ok(flags.into()),
    };
    let old = machine.fetch(&variable)?;
    let mut reply = Reply::from(if old.is_ok() { 0 } else { flag::NEW });
    match action {
        Action::Fetch => reply.value = Some(old.unwrap_or_else(|name| name)),
        Action::Set(value) => machine.store(&variable, Value::try_new(value)?)?,
        Action::Drop => machine.unset(&variable)?,
    }
    if !matches!(action, Action::Fetch) && callout.reach == Reach::Variables {
        machine.note_tampering();
    }
    Ok(reply)
}
