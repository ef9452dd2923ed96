//! The buffers of the data stack, and a command's output.

use rexx_builtins::Call;
use rexx_language::symbol::{self, SymbolKind};
use rexx_language::{Connection, ResourceKind};
use rexx_machine::{Flow, Machine};
use rexx_value::Value;

use crate::Regina;

pub fn makebuf(_: &Regina, machine: &mut Machine, _: &Call) -> Flow<Value> {
    Ok(machine.data_stack.make_room_for_level()?.make_buffer().into())
}

pub fn desbuf(_: &Regina, machine: &mut Machine, _: &Call) -> Flow<Value> {
    machine.data_stack.drop_buffers(0);
    Ok(Value::ZERO)
}

/// A negative number counts from the newest buffer. Gives how many are left.
pub fn dropbuf(_: &Regina, machine: &mut Machine, call: &Call) -> Flow<Value> {
    const NO_SUCH_BUFFER: i64 = -2;
    let newest = machine.data_stack.buffers() as i64;
    let first = match call.optional(0).map_or(Ok(-1), |_| call.whole(0))? {
        back @ ..0 => (newest + 1 + back).max(0),
        number if number > newest => return Ok(NO_SUCH_BUFFER.into()),
        number => number,
    };
    machine.data_stack.drop_buffers(first as usize);
    Ok(machine.data_stack.buffers().into())
}

/// The output goes to a stem, or else is pushed. Gives the return code.
pub fn popen(_: &Regina, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let stem = call.value(1).to_upper()?;
    let resource = match symbol::classify(&stem.text()) {
        Some(SymbolKind::Stem) => ResourceKind::Stem,
        _ if stem.is_empty() => ResourceKind::Lifo,
        _ => return Err(call.invalid(26, 1, "the name of a stem").into()),
    };
    machine.connect(Connection { channel: 1, append: false, resource }, &stem);
    Ok(machine.send(b"SYSTEM", call.value(0))?.rc)
}
