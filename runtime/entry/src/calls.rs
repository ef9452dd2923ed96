//! Calls, and the other ways for control to leave a function.

use rexx_abi::EntryPoint;

use rexx_language::ErrorCode;
use rexx_machine::{Machine, Target, Transfer};
use rexx_value::Value;

use crate::words::{
    Count, Function, Lent, List, Locals, MaybeLent, Number, Returned, attempt, raise,
};

type Arguments = List<Option<Value>>;

#[inline]
fn target(function: Number, entry: Number) -> Target {
    Target::Native(EntryPoint { function: function.get(), entry: entry.get() })
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_activate(
    machine: &mut Machine,
    function: Number,
    entry: Number,
    as_function: Number,
    mut arguments: Arguments,
    count: Count,
) -> Returned {
    attempt(machine, |machine| {
        machine.activate(&target(function, entry), as_function.is_true(), arguments.take(count))
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_recover(
    machine: &mut Machine,
    as_function: Number,
    mut arguments: Arguments,
    count: Count,
) -> Returned {
    attempt(machine, |machine| machine.recover(as_function.is_true(), arguments.take(count)))
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_call_exec(
    machine: &mut Machine,
    site: usize,
    exec: Number,
    as_function: Number,
    mut arguments: Arguments,
    count: Count,
) -> Returned {
    machine.set_site(site);
    attempt(machine, |machine| {
        machine.call_compiled_exec(
            exec.get() as usize,
            as_function.is_true(),
            arguments.take(count),
        )
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_call_external(
    machine: &mut Machine,
    site: usize,
    name: Lent,
    as_function: Number,
    mut arguments: Arguments,
    count: Count,
) -> Returned {
    machine.set_site(site);
    attempt(machine, |machine| {
        machine.call_external(&name, as_function.is_true(), arguments.take(count))
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_call_named(
    machine: &mut Machine,
    site: usize,
    name: Lent,
    mut arguments: Arguments,
    count: Count,
) -> Returned {
    machine.set_site(site);
    attempt(machine, |machine| machine.call_value(&name, arguments.take(count)))
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_poll(
    machine: &mut Machine,
    site: usize,
    function: Function,
    mut locals: Locals,
) -> Returned {
    machine.set_site(site);
    attempt(machine, |machine| {
        machine.poll_function(function.index(), locals.take(machine, function))
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_carry(machine: &mut Machine, state: MaybeLent) {
    machine.carried.push(Option::clone(&state));
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_carried(machine: &mut Machine) -> Option<Value> {
    machine.carried.pop().flatten()
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_jump(machine: &mut Machine, function: Number, entry: Number) -> Returned {
    raise(machine, Transfer::Jump(target(function, entry)))
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_hand_over(
    machine: &mut Machine,
    clause: Number,
    floor: MaybeLent,
) -> Returned {
    let floor = floor.as_ref().and_then(Value::as_small_whole).map(|floor| floor as u32);
    raise(machine, Transfer::Jump(Target::HandOver { clause: clause.get(), floor }))
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_signal_value(machine: &mut Machine, label: Lent) -> Returned {
    let unwind = machine.signal(&label);
    raise(machine, unwind)
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_exit(machine: &mut Machine, result: Option<Value>) -> Returned {
    raise(machine, Transfer::Exit(result))
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_fail(
    machine: &mut Machine,
    number: Number,
    subcode: Number,
    detail: Lent,
) -> Returned {
    let code = ErrorCode::from_number(number.get().into()).unwrap_or(ErrorCode::InternalFailure);
    raise(machine, code.with(subcode.get() as u8, String::from_utf8_lossy(&detail.text())))
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_count_side_exit(machine: &mut Machine, site: usize) {
    machine.count_side_exit(site);
}
