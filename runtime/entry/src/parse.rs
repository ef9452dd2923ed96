//! The sources of PARSE, and the steps of its templates.

use rexx_language::{Space, Whitespace};
use rexx_machine::Machine;
use rexx_value::Value;
use rexx_value::template::{self, Cursor};

use crate::words::{Count, Lent, List, Number, Returned, attempt};

#[unsafe(no_mangle)]
pub extern "C" fn rexx_parse_begin(machine: &mut Machine, source: Lent) {
    machine.cursor.restart(&source);
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_parse_find(machine: &mut Machine, pattern: Lent) {
    machine.cursor.find(&pattern);
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_parse_find_caseless(machine: &mut Machine, pattern: Lent) {
    machine.cursor.find_caseless(&pattern);
}

#[inline(always)]
fn positional(
    machine: &mut Machine,
    value: Lent,
    step: impl FnOnce(&mut Cursor, usize),
) -> Returned {
    #[inline(never)]
    fn general(
        machine: &mut Machine,
        value: Lent,
        step: impl FnOnce(&mut Cursor, usize),
    ) -> Returned {
        attempt(machine, |machine| {
            template::position(machine.numeric(), &value)
                .map(|position| step(&mut machine.cursor, position))
        })
    }
    let Some(position) = machine.context.limits().count(&value) else {
        return general(machine, value, step);
    };
    step(&mut machine.cursor, position);
    Returned::of(())
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_parse_absolute(machine: &mut Machine, column: Lent) -> Returned {
    positional(machine, column, Cursor::absolute)
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_parse_forward(machine: &mut Machine, distance: Lent) -> Returned {
    positional(machine, distance, Cursor::forward)
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_parse_backward(machine: &mut Machine, distance: Lent) -> Returned {
    positional(machine, distance, Cursor::backward)
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_parse_end(machine: &mut Machine) {
    machine.cursor.end();
}

macro_rules! word_steps {
    ($blanks:ident: $skip:ident $word:ident $word_into:ident $term:ident) => {
        #[unsafe(no_mangle)]
        pub extern "C" fn $skip(machine: &mut Machine) {
            machine.cursor.skip_word($blanks);
        }

        #[unsafe(no_mangle)]
        pub extern "C" fn $word(machine: &mut Machine) -> Value {
            machine.cursor.word($blanks)
        }

        #[unsafe(no_mangle)]
        pub extern "C" fn $word_into(machine: &mut Machine, target: &mut Option<Value>) {
            machine.cursor.word_into($blanks, target);
        }

        #[unsafe(no_mangle)]
        pub extern "C" fn $term(
            machine: &mut Machine,
            index: Number,
            mut terms: List<Value>,
            count: Count,
        ) -> Returned {
            attempt(machine, |_| template::term($blanks, terms.take(count), index.get() as usize))
        }
    };
}

word_steps!(Space: rexx_parse_skip_word rexx_parse_word rexx_parse_word_into rexx_parse_term);
word_steps!(Whitespace: rexx_whitespace_skip_word rexx_whitespace_word rexx_whitespace_word_into rexx_whitespace_term);

#[unsafe(no_mangle)]
pub extern "C" fn rexx_parse_rest(machine: &mut Machine) -> Value {
    machine.cursor.rest()
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_pull(machine: &mut Machine) -> Returned {
    attempt(machine, Machine::pull)
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_read_terminal(machine: &mut Machine) -> Returned {
    attempt(machine, Machine::read_terminal)
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_numeric_string(machine: &mut Machine) -> Value {
    machine.numeric_string()
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_source_string(machine: &mut Machine) -> Value {
    machine.source_string()
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_version_string(machine: &mut Machine) -> Value {
    machine.version_string()
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_parse_rest_into(machine: &mut Machine, target: &mut Option<Value>) {
    machine.cursor.rest_into(target);
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_parse_find_into(
    machine: &mut Machine,
    target: &mut Option<Value>,
    pattern: Lent,
) {
    machine.cursor.find(&pattern);
    machine.cursor.rest_into(target);
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_parse_absolute_into(
    machine: &mut Machine,
    target: &mut Option<Value>,
    column: Lent,
) -> Returned {
    positional(
        machine,
        column,
        #[inline(always)]
        |cursor, column| {
            cursor.absolute(column);
            cursor.rest_into(target);
        },
    )
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_parse_forward_into(
    machine: &mut Machine,
    target: &mut Option<Value>,
    distance: Lent,
) -> Returned {
    positional(
        machine,
        distance,
        #[inline(always)]
        |cursor, distance| {
            cursor.forward(distance);
            cursor.rest_into(target);
        },
    )
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_parse_end_into(machine: &mut Machine, target: &mut Option<Value>) {
    machine.cursor.end();
    machine.cursor.finish_into(target);
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_parse_last_into(machine: &mut Machine, target: &mut Option<Value>) {
    machine.cursor.finish_into(target);
}
