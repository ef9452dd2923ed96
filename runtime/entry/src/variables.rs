//! Variables, stems and scopes.

use rexx_machine::Machine;
use rexx_value::{Stem, Value, word};

use crate::words::{Count, Function, Lent, List, Locals, MaybeLent, Number, Returned, attempt};

#[unsafe(no_mangle)]
pub extern "C" fn rexx_retain(value: MaybeLent) {
    std::mem::forget(Option::clone(&value));
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_release(value: Option<Value>) {
    drop(value);
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_assign(place: &mut Option<Value>, value: Option<Value>) {
    *place = value;
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_defined(machine: &mut Machine, value: MaybeLent, slot: Number) -> Returned {
    attempt(machine, |machine| {
        value.as_ref().map_or_else(|| machine.no_value(slot.slot()), Ok).map(Value::word)
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_or_name(machine: &mut Machine, value: MaybeLent, slot: Number) -> u64 {
    value.as_ref().unwrap_or_else(|| machine.name_of(slot.slot())).word()
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_new_stem(default: Value) -> Value {
    Stem::with_default(Some(default))
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_stem_default(stem: MaybeLent) -> u64 {
    Stem::of(&stem).and_then(Stem::default_value).map_or(word::ABSENT, Value::word)
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_element(
    machine: &mut Machine,
    stem: MaybeLent,
    slot: Number,
    mut tail: List<Value>,
    count: Count,
) -> Returned {
    #[inline(never)]
    extern "C" fn general(
        machine: &mut Machine,
        stem: MaybeLent,
        slot: Number,
        mut tail: List<Value>,
        count: Count,
    ) -> Returned {
        attempt(machine, |machine| machine.element(&stem, slot.slot(), tail.take(count)))
    }
    match (Stem::of(&stem), tail.take(count)) {
        (Some(stem), [key]) => stem.get_fast(key).cloned(),
        _ => None,
    }
    .map_or_else(|| general(machine, stem, slot, tail, count), Returned::of)
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_symbol(
    machine: &mut Machine,
    content: MaybeLent,
    mut tail: List<Value>,
    count: Count,
) -> Returned {
    let value = match tail.take(count) {
        [] => Ok(content.as_ref()),
        tail => Stem::element(&content, tail),
    };
    let state = value.map(|value| Value::from(rexx_builtins::symbol_state(value.is_some())).word());
    attempt(machine, |_| state)
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_set_element(
    machine: &mut Machine,
    stem: &mut Option<Value>,
    value: Value,
    mut tail: List<Value>,
    count: Count,
) -> Returned {
    attempt(machine, |_| Stem::of_mut(stem).set(tail.take(count), value))
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_drop_element(
    machine: &mut Machine,
    stem: &mut Option<Value>,
    mut tail: List<Value>,
    count: Count,
) -> Returned {
    attempt(machine, |_| Stem::of_mut(stem).unset(tail.take(count)))
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_upper_element(
    machine: &mut Machine,
    stem: &mut Option<Value>,
    slot: Number,
    mut tail: List<Value>,
    count: Count,
) -> Returned {
    let tail = tail.take(count);
    attempt(machine, |machine| match Stem::element(stem, tail)?.cloned() {
        Some(value) => Stem::of_mut(stem).set(tail, value.to_upper()?),
        None => machine.no_element(slot.slot(), tail).map(drop),
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_upper_variable(
    machine: &mut Machine,
    variable: &mut Option<Value>,
    slot: Number,
) -> Returned {
    attempt(machine, |machine| match variable {
        Some(value) => value.to_upper().map(|upper| *value = upper),
        None => machine.no_value(slot.slot()).map(drop),
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_drop_list(machine: &mut Machine, list: Lent) -> Returned {
    attempt(machine, |machine| machine.drop_list(&list))
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_open_scope(machine: &mut Machine) {
    machine.open_scope();
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_expose(machine: &mut Machine, mut slots: List<Number>, count: Count) {
    slots.take(count).iter().for_each(|slot| machine.expose(slot.slot()));
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_expose_compound(machine: &mut Machine, symbol: Lent) -> Returned {
    attempt(machine, |machine| machine.expose_symbol(&symbol))
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_expose_list(machine: &mut Machine, symbol: Lent) -> Returned {
    attempt(machine, |machine| machine.expose_list(&symbol))
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_expose_list_in(machine: &mut Machine, holder: Number) -> Returned {
    attempt(machine, |machine| machine.expose_list_in(holder.slot()))
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_bind(machine: &mut Machine, function: usize) {
    machine.bind_function(function);
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_abandon(machine: &mut Machine, function: Function, mut locals: Locals) {
    machine.abandon(function.index(), locals.take(machine, function));
}
