//! Mathematical functions in binary floating point. A precision is a number of decimal places.

use std::f64::consts::{PI, TAU};

use rexx_builtins::Call;
use rexx_host_common::native::float;
use rexx_language::Result;
use rexx_machine::{Flow, Machine};
use rexx_value::Value;

use crate::RexxUtil;

/// `precision` is the index of that argument.
fn result(call: &Call, precision: usize, number: f64) -> Flow<Value> {
    let places = call.optional_count(precision)?.unwrap_or(9).min(16);
    let text =
        if number == 0.0 { "0".to_owned() } else { format!("{number:.places$}").to_lowercase() };
    Ok(text.as_str().into())
}

/// A whole turn in Degrees, Grades or Radians.
fn turn(call: &Call, index: usize) -> Result<f64> {
    Ok(match call.option(index, "DGR")? {
        Some(b'R') => TAU,
        Some(b'G') => 400.0,
        _ => 360.0,
    })
}

pub fn pi(_: &RexxUtil, _: &mut Machine, call: &Call) -> Flow<Value> {
    result(call, 0, PI)
}

pub fn power(_: &RexxUtil, _: &mut Machine, call: &Call) -> Flow<Value> {
    result(call, 2, libm::pow(float(call, 0)?, float(call, 1)?))
}

pub fn plain(_: &RexxUtil, _: &mut Machine, call: &Call) -> Flow<Value> {
    let function = match call.name {
        "SYSCOSH" => libm::cosh,
        "SYSEXP" => libm::exp,
        "SYSLOG" => libm::log,
        "SYSLOG10" => libm::log10,
        "SYSSINH" => libm::sinh,
        "SYSTANH" => libm::tanh,
        _ => libm::sqrt,
    };
    result(call, 1, function(float(call, 0)?))
}

/// Whole quarters of a turn are taken out first, so that the cosine of 90 degrees is just 0.
fn sine_and_cosine(angle: f64, turn: f64) -> (f64, f64) {
    if turn == TAU {
        return libm::sincos(angle);
    }
    let angle = libm::fmod(angle, turn);
    let quarters = libm::round(angle / (turn / 4.0));
    let (sine, cosine) = libm::sincos((angle - quarters * (turn / 4.0)) * PI / (turn / 2.0));
    match (quarters as i32).rem_euclid(4) {
        0 => (sine, cosine),
        1 => (cosine, -sine),
        2 => (-sine, -cosine),
        _ => (-cosine, sine),
    }
}

pub fn circular(_: &RexxUtil, _: &mut Machine, call: &Call) -> Flow<Value> {
    let (sine, cosine) = sine_and_cosine(float(call, 0)?, turn(call, 2)?);
    let number = match call.name {
        "SYSCOS" => cosine,
        "SYSCOTAN" => cosine / sine,
        "SYSTAN" => sine / cosine,
        _ => sine,
    };
    if number.is_infinite() {
        return Err(call.invalid(0, 0, "an angle at which it is finite").into());
    }
    result(call, 1, number)
}

pub fn inverse(_: &RexxUtil, _: &mut Machine, call: &Call) -> Flow<Value> {
    let number = float(call, 0)?;
    let (radians, precision) = match call.name {
        "SYSARCCOS" => (libm::acos(number), 1),
        "SYSARCSIN" => (libm::asin(number), 1),
        "SYSARCTAN" => (libm::atan(number), 1),
        _ => (libm::atan2(number, float(call, 1)?), 2),
    };
    result(call, precision, radians * (turn(call, precision + 1)? / TAU))
}
