//! SYSCALLS and ENVIRONMENT, and the stems that tell an exec of its process.

use rexx_builtins::Call;
use rexx_host_common::{Function, native, upper};
use rexx_language::Result;
use rexx_machine::{Flow, Machine};
use rexx_system::environment;
use rexx_value::Value;

use crate::{Switch, Syscall, predefined};

pub const TABLE: &[Function<Syscall>] =
    &[Function::new("ENVIRONMENT", 1..=3, environment), Function::new("SYSCALLS", 1..=1, syscalls)];

fn syscalls(host: &Syscall, machine: &mut Machine, call: &Call) -> Flow<Value> {
    match &upper(&call.text(0))[..] {
        "ON" => {
            host.switch.set(Switch::On);
            predefined::define(machine)?;
        }
        "OFF" => host.switch.set(Switch::Off),
        // A signal ends a wait here without being asked to.
        "SIGON" | "SIGOFF" => {}
        _ => return Err(call.invalid(28, 0, "ON, OFF, SIGON or SIGOFF").into()),
    }
    Ok(Value::ZERO)
}

/// Gives the variable's value, and then sets it, or with option D deletes it.
fn environment(_: &Syscall, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let name = native::text(machine, call.value(0));
    let old = environment::get(&name).unwrap_or_default();
    match (call.option(2, "D")?, call.optional(1)) {
        (Some(_), _) => environment::remove(&name),
        (None, Some(new)) => environment::set(&name, &native::text(machine, new))?,
        (None, None) => {}
    }
    Ok(native::string(machine, &old)?)
}

pub fn set_process_stems(machine: &mut Machine) -> Result<()> {
    let words = Vec::from_iter(machine.command_line.iter().map(|word| word.to_vec()));
    let settings = environment::all().into_iter().map(|pair| <[_; 2]>::from(pair).join(&b'='));
    for (name, texts) in [(&b"__ARGV."[..], words), (b"__ENVIRONMENT.", settings.collect())] {
        let values =
            texts.iter().map(|it| native::string(machine, it)).collect::<Result<Vec<_>>>()?;
        let stem = machine.lines(name)?;
        machine.set_lines(&stem, values)?;
    }
    Ok(())
}
