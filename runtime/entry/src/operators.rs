//! Arithmetic, comparison and concatenation.
//!
//! Each tier of an operator is a function that ends by calling the next, so it saves no registers.

use rexx_language::Arithmetic;
use rexx_machine::Machine;
use rexx_value::compare::{self, Test};
use rexx_value::number::fast_path;
use rexx_value::{Shape, Value, collate, concatenate, number, word};

use crate::words::{Count, Lent, List, Number, Returned, attempt};

/// Defines an entry that gives the first answer of its fast_paths, or else that of `$general`.
macro_rules! fast_paths {
    ($(#[$attribute:meta])* $name:ident($machine:ident, $left:ident, $right:ident): $tier:expr, $($rest:tt)*) => {
        $(#[$attribute])*
        pub extern "C" fn $name($machine: &mut Machine, $left: Lent, $right: Lent) -> Returned {
            fast_paths!(#[inline(never)] next($machine, $left, $right): $($rest)*);
            $tier.map_or_else(|| next($machine, $left, $right), Returned::of)
        }
    };
    ($(#[$attribute:meta])* $name:ident($machine:ident, $left:ident, $right:ident): $general:expr) => {
        $(#[$attribute])*
        pub extern "C" fn $name($machine: &mut Machine, $left: Lent, $right: Lent) -> Returned {
            attempt($machine, |$machine| $general)
        }
    };
}

macro_rules! arithmetic {
    ($($entry:ident $operator:ident $($fast_path:ident$(($sign:literal))?)*;)*) => {$(
        fast_paths!(#[unsafe(no_mangle)] $entry(machine, left, right):
            $(fast_path::$fast_path(machine.context.limits(), &left, &right $(, $sign)?),)*
            on_fields(Arithmetic::$operator, machine, &left, &right),
            number::apply(Arithmetic::$operator, machine.numeric(), &left, &right));
    )*};
}

arithmetic! {
    rexx_add Add add_alike(1) add(1) add_zero(1);
    rexx_subtract Subtract add_alike(-1) add(-1) add_zero(-1);
    rexx_multiply Multiply multiply;
    rexx_divide Divide divide;
    rexx_integer_divide IntegerDivide integer_divide;
    rexx_remainder Remainder remainder;
    rexx_power Power;
}

/// Records hold numbers such as `007` and `  42`.
#[inline(always)]
fn on_fields(
    operator: Arithmetic,
    machine: &Machine,
    left: &Value,
    right: &Value,
) -> Option<Value> {
    let is_field = |value: &Value| matches!(value.shape(), Shape::Text);
    if !is_field(left) && !is_field(right) {
        return None;
    }
    // Neither is a reference, so neither needs to be dropped.
    let plain = |value: &Value| {
        number::unpadded(value)
            .or_else(|| value.is_immediate().then(|| value.clone()))
            .map(Lent::new)
    };
    fast_path::apply(operator, machine.context.limits(), &*plain(left)?, &*plain(right)?)
}

fn sign(order: std::cmp::Ordering) -> u64 {
    word::whole(order as i64)
}

fast_paths!(#[unsafe(no_mangle)] rexx_order(machine, left, right):
    fast_path::compare_alike(machine.context.limits(), &left, &right).map(sign),
    fast_path::compare(machine.context.limits(), &left, &right)
        .or_else(#[inline(always)] || compare::by_first_bytes(&left, &right))
        .map(sign),
    compare::normal(machine.numeric(), &left, &right).map(sign));

/// The word of a short string that may be a number.
#[unsafe(no_mangle)]
pub extern "C" fn rexx_recognise(text: u64) -> u64 {
    word::recognise_packed(
        text >> word::PAYLOAD_SHIFT,
        (text >> word::LENGTH_SHIFT) as usize & word::MAX_SHORT,
    )
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_strict_order(left: Lent, right: Lent) -> u64 {
    word::whole(compare::strict(&left, &right) as i64)
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_difference(left: Lent, right: Lent) -> u64 {
    sign(compare::difference(&left, &right))
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_collate(machine: &mut Machine, left: Lent, right: Lent) -> Returned {
    attempt(machine, |machine| {
        collate::normal(machine.charset(), machine.numeric(), &left, &right)
            .map(|order| word::whole(order as i64))
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_strict_collate(machine: &mut Machine, left: Lent, right: Lent) -> u64 {
    word::whole(collate::strict(machine.charset(), &left, &right) as i64)
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_not_logical(machine: &mut Machine, value: Lent, test: Number) -> Returned {
    attempt(machine, |_| compare::truth(&value, Test::ALL[test.get() as usize - 1]).map(drop))
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_repetitions(
    machine: &mut Machine,
    count: Lent,
    after_for: Number,
) -> Returned {
    attempt(machine, |machine| machine.repetitions(&count, after_for.is_true()).map(word::whole))
}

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
pub extern "C" fn rexx_append(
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

#[unsafe(no_mangle)]
pub extern "C" fn rexx_upper(machine: &mut Machine, value: Lent) -> Returned {
    attempt(machine, |_| value.to_upper())
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_lower(machine: &mut Machine, value: Lent) -> Returned {
    attempt(machine, |_| value.to_lower())
}
