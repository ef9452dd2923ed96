//! The functions on strings and bits that Regina has from ARexx.

use std::hash::{BuildHasher, RandomState};

use rexx_builtins::{BuiltinId, Call};
use rexx_machine::{Flow, Machine};
use rexx_value::{Value, number};

use super::ReginaDialect;

fn through(machine: &mut Machine, call: &Call, steps: [BuiltinId; 2]) -> Flow<Value> {
    let step = |value, builtin| machine.call_builtin(builtin, &[Some(value)]);
    Ok(steps.into_iter().try_fold(call.value(0).clone(), step)?)
}

pub fn b2c(_: &ReginaDialect, machine: &mut Machine, call: &Call) -> Flow<Value> {
    through(machine, call, [BuiltinId::B2X, BuiltinId::X2C])
}

pub fn c2b(_: &ReginaDialect, machine: &mut Machine, call: &Call) -> Flow<Value> {
    through(machine, call, [BuiltinId::C2X, BuiltinId::X2B])
}

fn codes(machine: &Machine, call: &Call, index: usize) -> Vec<u8> {
    machine.charset().to_codes(&call.text(index)).into_owned()
}

/// The index of the byte and the mask of the bit. Bits count from 0, at the right.
fn bit(call: &Call) -> Flow<(usize, u8)> {
    let number = call.count(1)?;
    let index = call.value(0).len().checked_sub(number / 8 + 1);
    Ok((index.ok_or_else(|| call.invalid(0, 1, "a bit of the string"))?, 1 << (number % 8)))
}

fn change_bit(machine: &Machine, call: &Call, change: fn(u8, u8) -> u8) -> Flow<Value> {
    let (mut codes, (index, mask)) = (codes(machine, call, 0), bit(call)?);
    codes[index] = change(codes[index], mask);
    Ok(Value::try_new(&machine.charset().from_codes(&codes))?)
}

pub fn bitchg(_: &ReginaDialect, machine: &mut Machine, call: &Call) -> Flow<Value> {
    change_bit(machine, call, |byte, mask| byte ^ mask)
}

pub fn bitclr(_: &ReginaDialect, machine: &mut Machine, call: &Call) -> Flow<Value> {
    change_bit(machine, call, |byte, mask| byte & !mask)
}

pub fn bitset(_: &ReginaDialect, machine: &mut Machine, call: &Call) -> Flow<Value> {
    change_bit(machine, call, |byte, mask| byte | mask)
}

pub fn bittst(_: &ReginaDialect, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let (index, mask) = bit(call)?;
    Ok((machine.charset().code(call.text(0)[index]) & mask != 0).into())
}

/// The number of the lowest bit that differs, or -1. The shorter string is padded on the left.
pub fn bitcomp(_: &ReginaDialect, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let [left, right, pad] = [0, 1, 2].map(|index| codes(machine, call, index));
    let pad = pad.first().copied().unwrap_or(0);
    let at = |codes: &[u8], index: usize| codes.iter().rev().nth(index).copied().unwrap_or(pad);
    let differences =
        (0..left.len().max(right.len())).map(|it| (it, at(&left, it) ^ at(&right, it)));
    let mut lowest = differences.filter(|&(_, bits)| bits != 0);
    Ok(lowest
        .next()
        .map_or(-1, |(it, bits)| 8 * it as i64 + i64::from(bits.trailing_zeros()))
        .into())
}

pub fn compress(_: &ReginaDialect, _: &mut Machine, call: &Call) -> Flow<Value> {
    let unwanted = call.optional(1).map_or(b" ".to_vec(), |list| list.text().to_vec());
    let mut text = call.text(0).to_vec();
    text.retain(|byte| !unwanted.contains(byte));
    Ok(Value::try_new(&text)?)
}

pub fn hash(_: &ReginaDialect, machine: &mut Machine, call: &Call) -> Flow<Value> {
    Ok(u32::from(codes(machine, call, 0).into_iter().fold(0, u8::wrapping_add)).into())
}

/// Regina's manual says that only trailing blanks go, but Regina strips both ends.
pub fn trim(_: &ReginaDialect, machine: &mut Machine, call: &Call) -> Flow<Value> {
    Ok(machine.call_builtin(BuiltinId::STRIP, call.arguments)?)
}

/// A fraction from POSIX's generator `drand48`, so that a seed gives Regina's sequence.
pub fn randu(regina: &ReginaDialect, _: &mut Machine, call: &Call) -> Flow<Value> {
    const BITS: u32 = 48;
    let state = match call.optional(0) {
        Some(_) => u64::from(call.whole(0)? as u32) << 16 | 0x330E,
        None => regina.random_state.get().unwrap_or_else(|| RandomState::new().hash_one(())),
    };
    let state = state.wrapping_mul(0x5_DEEC_E66D).wrapping_add(11) & ((1 << BITS) - 1);
    regina.random_state.set(Some(state));
    let fraction = format!("{:.20}", state as f64 / (1_u64 << BITS) as f64);
    Ok(number::plus(&call.numeric, &fraction.as_str().into())?)
}
