//! Concatenation: of a list of terms, or one term at a time in the machine's join buffer.

use rexx_machine::Machine;
use rexx_value::{Value, concatenate};

use crate::words::{Count, Lent, List, Number, Returned, attempt};

#[unsafe(no_mangle)]
pub extern "C" fn rexx_join(
    machine: &mut Machine,
    blanks: Number,
    mut terms: List<Value>,
    count: Count,
) -> Returned {
    attempt(machine, |_| concatenate::join(terms.take(count), blanks.get()))
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_join_fields(
    machine: &mut Machine,
    blanks: Number,
    mut list: List<Value>,
    count: Count,
) -> Returned {
    let list = list.take(count);
    let (terms, fields) = list.split_at(list.len() / 2);
    attempt(machine, |_| concatenate::join_fields(terms, fields, blanks.get()))
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_join_into(
    machine: &mut Machine,
    target: &mut Option<Value>,
    blanks: Number,
    mut terms: List<Value>,
    count: Count,
) -> Returned {
    attempt(machine, |_| concatenate::join_into(target, terms.take(count), blanks.get()))
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_append(
    machine: &mut Machine,
    target: &mut Option<Value>,
    current: Lent,
    blanks: Number,
    mut terms: List<Value>,
    count: Count,
) -> Returned {
    #[inline(never)]
    extern "C" fn general(
        machine: &mut Machine,
        target: &mut Option<Value>,
        current: Lent,
        blanks: Number,
        mut terms: List<Value>,
        count: Count,
    ) -> Returned {
        let target = target.get_or_insert_with(|| Value::clone(&current));
        attempt(machine, |_| concatenate::append(target, terms.take(count), blanks.get()))
    }
    if let (Some(target), [term], 0) = (target.as_mut(), terms.take(count), blanks.get()) {
        if concatenate::append_short(target, term) {
            return Returned::of(());
        }
    }
    general(machine, target, current, blanks, terms, count)
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_put_term(machine: &mut Machine, end: u64, term: Lent) -> u64 {
    machine.join_buffer.put(end as usize, &term) as u64
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_put_field(machine: &mut Machine, end: u64, term: Lent, field: Lent) -> u64 {
    machine.join_buffer.put_field(end as usize, &term, &field) as u64
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_finish_join(machine: &mut Machine, end: u64) -> Returned {
    attempt(machine, |machine| machine.join_buffer.finish(end as usize))
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_assign_join(
    machine: &mut Machine,
    target: &mut Option<Value>,
    end: u64,
) -> Returned {
    attempt(machine, |machine| machine.join_buffer.assign(target, end as usize))
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_append_join(
    machine: &mut Machine,
    target: &mut Option<Value>,
    current: Lent,
    end: u64,
) -> Returned {
    let target = target.get_or_insert_with(|| Value::clone(&current));
    attempt(machine, |machine| machine.join_buffer.append(target, end as usize))
}
