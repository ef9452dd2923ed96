//! Output, settings, commands and INTERPRET.

use rexx_language::{Condition, Connection, Reserved, TrapAction};
use rexx_machine::Machine;
use rexx_value::Value;

use crate::words::{Lent, MaybeLent, Number, Returned, attempt};

#[unsafe(no_mangle)]
pub extern "C" fn rexx_say(machine: &mut Machine, line: Lent) -> Returned {
    attempt(machine, |machine| machine.say(&line))
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_say_to_host(machine: &mut Machine, line: Lent) -> Returned {
    attempt(machine, |machine| machine.show(rexx_machine::Output::Say, &line.text()))
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_push(machine: &mut Machine, line: Value) -> Returned {
    attempt(machine, |machine| machine.data_stack.make_room().map(|stack| stack.push(line)))
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_queue(machine: &mut Machine, line: Value) -> Returned {
    attempt(machine, |machine| machine.data_stack.make_room().map(|stack| stack.queue(line)))
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_set_digits(machine: &mut Machine, digits: MaybeLent) -> Returned {
    attempt(machine, |machine| machine.set_digits(digits.as_ref()))
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_set_fuzz(machine: &mut Machine, fuzz: MaybeLent) -> Returned {
    attempt(machine, |machine| machine.set_fuzz(fuzz.as_ref()))
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_set_form(machine: &mut Machine, form: MaybeLent) -> Returned {
    attempt(machine, |machine| machine.set_form(form.as_ref()))
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_set_trace(machine: &mut Machine, request: Lent) -> Returned {
    attempt(machine, |machine| machine.set_trace(&request))
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_set_options(machine: &mut Machine, words: Lent) -> Returned {
    attempt(machine, |machine| machine.set_options(&words))
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_set_trap(
    machine: &mut Machine,
    condition: Number,
    by_call: Number,
    label: MaybeLent,
) {
    let action = if by_call.is_true() { TrapAction::Call } else { TrapAction::Signal };
    machine.set_trap(Condition::ALL[condition.get() as usize], action, label.as_ref());
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_set_address(machine: &mut Machine, name: MaybeLent) -> Returned {
    attempt(machine, |machine| machine.set_address(name.as_ref()))
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_new_instant(machine: &mut Machine) {
    machine.new_instant();
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_connect(machine: &mut Machine, connection: Number, name: Lent) {
    machine.connect(Connection::unpack(connection.get()), &name);
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_command(
    machine: &mut Machine,
    site: usize,
    environment: MaybeLent,
    command: Lent,
) -> Returned {
    machine.set_site(site);
    attempt(machine, |machine| machine.command(environment.as_ref(), &command))
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_interpret(machine: &mut Machine, site: usize, text: Lent) -> Returned {
    machine.set_site(site);
    attempt(machine, |machine| machine.interpret(&text))
}

#[unsafe(no_mangle)]
pub extern "C" fn rexx_set_reserved(machine: &mut Machine, symbol: Number, value: MaybeLent) {
    machine.set_reserved(Reserved::ALL[symbol.get() as usize], (*value).clone());
}
