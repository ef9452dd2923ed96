//! Arithmetic, comparison and changes of case.
//!
//! Each fast path of an operator is a function that ends by calling the next, so it saves no registers.

use rexx_builtins::BuiltinId;
use rexx_language::{Arithmetic, Space, Whitespace};
use rexx_machine::Machine;
use rexx_value::compare::{self, Test};
use rexx_value::number::fast_path;
use rexx_value::{Shape, Value, collate, number, word};

use crate::words::{Lent, Number, Returned, attempt};

/// Defines an entry that gives the first answer of its fast paths, or else that of `$general`.
macro_rules! fast_paths {
    ($(#[$attribute:meta])* $name:ident($machine:ident, $left:ident, $right:ident): $fast_path:expr, $($rest:tt)*) => {
        $(#[$attribute])*
        pub extern "C" fn $name($machine: &mut Machine, $left: Lent, $right: Lent) -> Returned {
            fast_paths!(#[inline(never)] next($machine, $left, $right): $($rest)*);
            $fast_path.map_or_else(|| next($machine, $left, $right), Returned::of)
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
    rexx_power Power power;
}

/// Records hold numbers such as `007` and `  42`.
#[inline(always)]
fn on_fields(
    operator: Arithmetic,
    machine: &Machine,
    left: &Value,
    right: &Value,
) -> Option<Value> {
    let [left, right] = fields(left, right)?;
    fast_path::apply(operator, machine.context.limits(), &left, &right)
}

#[inline(always)]
fn compare_fields(machine: &Machine, left: &Value, right: &Value) -> Option<std::cmp::Ordering> {
    let [left, right] = fields(left, right)?;
    fast_path::compare_alike(machine.context.limits(), &left, &right)
}

/// Both as immediates, if one is text. Neither needs to be dropped.
#[inline(always)]
fn fields(left: &Value, right: &Value) -> Option<[Lent; 2]> {
    let is_field = |value: &Value| matches!(value.shape(), Shape::Text);
    if !is_field(left) && !is_field(right) {
        return None;
    }
    #[inline(always)]
    fn plain(value: &Value) -> Option<Lent> {
        number::unpadded(value)
            .or_else(|| value.is_immediate().then(|| value.clone()))
            .map(Lent::new)
    }
    Some([plain(left)?, plain(right)?])
}

fn sign(order: std::cmp::Ordering) -> u64 {
    word::whole(order as i64)
}

macro_rules! comparisons {
    ($blanks:ident: $order:ident $word_difference:ident) => {
        fast_paths!(#[unsafe(no_mangle)] $order(machine, left, right):
            compare::long_words($blanks, &left, &right).or_else(#[inline(always)] || fast_path::compare_alike(machine.context.limits(), &left, &right)).map(sign),
            fast_path::compare(machine.context.limits(), &left, &right)
                .or_else(#[inline(always)] || compare::by_first_bytes($blanks, &left, &right))
                .map(sign),
            compare_fields(machine, &left, &right).or_else(#[inline(always)] || compare::as_text($blanks, &left, &right)).map(sign),
            compare::normal($blanks, machine.numeric(), &left, &right).map(sign));

        #[unsafe(no_mangle)]
        pub extern "C" fn $word_difference(value: Lent, constant: Lent) -> u64 {
            word::whole((!compare::is_word($blanks, &value, &constant)).into())
        }
    };
}

comparisons!(Space: rexx_order rexx_word_difference);
comparisons!(Whitespace: rexx_whitespace_order rexx_whitespace_word_difference);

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
pub extern "C" fn rexx_upper(machine: &mut Machine, value: Lent) -> Returned {
    attempt(machine, |_| value.to_upper())
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_lower(machine: &mut Machine, value: Lent) -> Returned {
    attempt(machine, |_| value.to_lower())
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_overlay_into(
    machine: &mut Machine,
    target: &mut Option<Value>,
    new: Lent,
    string: Lent,
    start: Lent,
) -> Returned {
    let same = target.as_mut().filter(|target| target.word() == string.word());
    if same.is_some_and(|target| rexx_builtins::fast_path::overlay_in_place(target, &new, &start)) {
        return Returned::of(());
    }
    let arguments = [new, string, start].map(|argument| Some(Value::clone(&argument)));
    attempt(machine, |machine| {
        machine
            .call_general_builtin(BuiltinId::OVERLAY, &arguments)
            .map(|result| *target = Some(result))
    })
}
