//! Variables, stems and scopes.

use std::ptr::NonNull;

use rexx_builtins::BuiltinId;
use rexx_machine::Machine;
use rexx_value::{Stem, Value, concatenate, word};

use crate::words::{
    Count, DeadWord, Function, Lent, List, Locals, MaybeLent, Number, Returned, StemWord, attempt,
};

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
    attempt(machine, |machine| machine.element(&stem, slot.slot(), tail.take(count)))
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_peek(
    machine: &mut Machine,
    stem: MaybeLent,
    slot: Number,
    mut tail: List<Value>,
    count: Count,
) -> Returned {
    let tail = tail.take(count);
    attempt(machine, |machine| match Stem::element(&stem, tail)? {
        Some(value) => Ok(value.word()),
        None => machine.lend_name(slot.slot(), tail).map(Value::word),
    })
}

#[inline(always)]
fn address(place: Option<NonNull<Option<Value>>>) -> u64 {
    place.map_or(0, |place| place.as_ptr().expose_provenance() as u64)
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_find_branch(mut stem: StemWord, key: Lent) -> u64 {
    address(stem.get().find_branch(&key))
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_find_value(mut stem: StemWord, key: Lent) -> u64 {
    address(stem.get().find_value(&key))
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_make_place(mut stem: StemWord, key: Lent) -> u64 {
    address(stem.get().make_place(&key))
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
pub extern "C" fn rexx_expose_element(
    machine: &mut Machine,
    stem: Number,
    mut tail: List<Value>,
    count: Count,
) -> Returned {
    attempt(machine, |machine| machine.expose_element(stem.slot(), tail.take(count)))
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
pub extern "C" fn rexx_bind(machine: &mut Machine, function: Function) {
    machine.bind_function(function.index());
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_abandon(machine: &mut Machine, function: Function, mut locals: Locals) {
    machine.abandon(function.index(), locals.take(machine, function));
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_reveal_caller(machine: &mut Machine) {
    machine.reveal_caller();
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_holds(machine: &mut Machine, slot: Number, value: Lent) -> u64 {
    word::whole(machine.holds(slot.slot(), &value).into())
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_free(object: DeadWord) {
    object.free();
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_value_in_stem(
    machine: &mut Machine,
    slot: Number,
    stem: Lent,
    tail: Lent,
    new: MaybeLent,
) -> Returned {
    attempt(machine, |machine| match machine.tail_of_symbol(&tail) {
        Some(parts) => machine.exchange_element(slot.slot(), &parts, new.as_ref()),
        None => by_name(machine, BuiltinId::VALUE, [stem, tail], &new),
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_symbol_in_stem(
    machine: &mut Machine,
    slot: Number,
    stem: Lent,
    tail: Lent,
) -> Returned {
    attempt(machine, |machine| match machine.tail_of_symbol(&tail) {
        Some(parts) => machine
            .has_element(slot.slot(), &parts)
            .map(|it| rexx_builtins::symbol_state(it).into()),
        None => by_name(machine, BuiltinId::SYMBOL, [stem, tail], &None),
    })
}

#[cold]
fn by_name(
    machine: &mut Machine,
    builtin: BuiltinId,
    name: [Lent; 2],
    new: &Option<Value>,
) -> rexx_language::Result<Value> {
    let arguments =
        [Some(concatenate::join(&name.map(|part| Value::clone(&part)), 0)?), new.clone()];
    machine.call_general_builtin(builtin, &arguments[..1 + usize::from(new.is_some())])
}
