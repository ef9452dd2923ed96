//! The commands for the data stack. Most give their answer as the return code.

use rexx_machine::Machine;

use crate::{Outcome, whole};

fn count(number: usize) -> Outcome {
    Ok(i32::try_from(number).unwrap_or(i32::MAX))
}

pub fn makebuf<H>(_: &H, machine: &mut Machine, _: &[u8]) -> Outcome {
    count(machine.data_stack.make_room_for_level()?.make_buffer())
}

pub fn dropbuf<H>(_: &H, machine: &mut Machine, operand: &[u8]) -> Outcome {
    let newest = machine.data_stack.buffers();
    let first = if operand.is_empty() { Some(newest) } else { whole(operand.trim_ascii()) };
    Ok(match first {
        None => 1,
        Some(first) if first > newest => 2,
        Some(first) => {
            machine.data_stack.drop_buffers(first);
            0
        }
    })
}

pub fn desbuf<H>(host: &H, machine: &mut Machine, _: &[u8]) -> Outcome {
    dropbuf(host, machine, b"0")
}

pub fn qbuf<H>(_: &H, machine: &mut Machine, _: &[u8]) -> Outcome {
    count(machine.data_stack.buffers())
}

pub fn qelem<H>(_: &H, machine: &mut Machine, _: &[u8]) -> Outcome {
    let stack = &machine.data_stack;
    count(if stack.buffers() == 0 { 0 } else { stack.lines_in_newest_buffer() })
}

pub fn sentries<H>(_: &H, machine: &mut Machine, _: &[u8]) -> Outcome {
    count(machine.data_stack.len())
}

pub fn newstack<H>(_: &H, machine: &mut Machine, _: &[u8]) -> Outcome {
    machine.data_stack.make_room_for_level()?.new_stack();
    Ok(0)
}

pub fn delstack<H>(_: &H, machine: &mut Machine, _: &[u8]) -> Outcome {
    machine.data_stack.delete_stack();
    Ok(0)
}

pub fn qstack<H>(_: &H, machine: &mut Machine, _: &[u8]) -> Outcome {
    count(machine.data_stack.stacks())
}
