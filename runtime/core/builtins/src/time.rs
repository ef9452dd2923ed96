//! TIME.

use rexx_decimal::powers::eight_digits;
use rexx_language::{Dialect, Result};
use rexx_value::Value;

use crate::calendar::{
    self, DAY_SECONDS, MICROSECONDS, field, signed_field, without_leading_zeros,
};
use crate::call::Call;
use crate::{Caller, host};

const DAY: i64 = DAY_SECONDS * MICROSECONDS;

pub fn time(caller: &mut dyn Caller, call: &Call) -> Result<Value> {
    let is_regina = caller.context().dialect == Dialect::Regina;
    let output =
        call.option(0, if is_regina { "CEHJLMNORST" } else { "CEHLMNORST" })?.unwrap_or(b'N');
    let input = call.option(2, "CHLMNST")?;
    if call.optional(1).is_some() {
        if is_regina && matches!(output, b'E' | b'R') {
            let now = calendar::instant(caller);
            return Ok(elapsed(caller, now, output == b'R'));
        }
        if matches!(output, b'E' | b'J' | b'O' | b'R') {
            return Err(
                call.error(29, format_args!("cannot convert to format {}", char::from(output)))
            );
        }
        let input = input.unwrap_or(b'N');
        let time = match input {
            b'C' if is_regina => match without_leading_zeros(&call.text(1)) {
                [b'0', rest @ ..] => parse(input, &[b"12", rest].concat()),
                text => parse(input, text),
            },
            b'H' | b'M' | b'S' if is_regina => {
                call.count(1).ok().and_then(|count| parse(input, &Value::from(count).text()))
            }
            _ => parse(input, &call.text(1)),
        };
        let time = time.ok_or_else(|| {
            call.invalid(19, 1, format_args!("a time in format {}", char::from(input)))
        })?;
        if output == b'T' {
            return Ok(match input {
                b'T' => call.value(1).clone(),
                _ => calendar::ticks(calendar::today(caller)?, time / MICROSECONDS).into(),
            });
        }
        return Ok(write(output, time));
    }
    if input.is_some() {
        return Err(call.missing(1));
    }
    let now = calendar::instant(caller);
    let ticks = now.div_euclid(MICROSECONDS);
    let offset = || host::utc_offset(ticks) * MICROSECONDS;
    Ok(match output {
        b'E' | b'R' => elapsed(caller, now, output == b'R'),
        b'J' => Value::small_decimal(host::processor_time(), 6).unwrap_or(Value::ZERO),
        b'O' => offset().into(),
        b'T' => ticks.into(),
        _ => write(output, (now + offset()).rem_euclid(DAY)),
    })
}

fn elapsed(caller: &mut dyn Caller, now: i64, reset: bool) -> Value {
    let clock = caller.clock();
    let since = clock.clause_elapsed_since;
    if reset || since.is_none() {
        clock.elapsed_since = Some(now);
    }
    since.and_then(|since| Value::small_decimal((now - since).max(0), 6)).unwrap_or(Value::ZERO)
}

/// `time` is in microseconds since midnight.
pub fn write(format: u8, time: i64) -> Value {
    let seconds = time / MICROSECONDS;
    let (hour, minute, second) = (seconds / 3600, seconds / 60 % 60, seconds % 60);
    let [_, _, h0, h1, m0, m1, s0, s1] =
        eight_digits((hour * 10_000 + minute * 100 + second) as u64).to_le_bytes();
    let normal = [h0, h1, b':', m0, m1, b':', s0, s1];
    match format {
        b'H' => hour.into(),
        b'M' => (seconds / 60).into(),
        b'S' => seconds.into(),
        b'C' => {
            let half = if hour < 12 { "am" } else { "pm" };
            format!("{}:{minute:02}{half}", (hour + 11) % 12 + 1).as_str().into()
        }
        b'L' => {
            let fraction = eight_digits((time % MICROSECONDS) as u64).to_le_bytes();
            Value::new(&[&normal[..], b".", &fraction[2..]].concat())
        }
        _ => Value::new(&normal),
    }
}

/// Only the very text that [`write`] would give is a time.
fn parse(format: u8, text: &[u8]) -> Option<i64> {
    if format == b'T' {
        return Some(calendar::local(signed_field(text)?)?.1 * MICROSECONDS);
    }
    let mut fields = text.split(|byte| !byte.is_ascii_digit());
    let mut next = || fields.next().and_then(field).filter(|&n| n < MICROSECONDS).unwrap_or(0);
    let (first, minute, second, fraction) = (next(), next(), next(), next());
    let seconds = match format {
        b'M' => first * 60,
        b'S' => first,
        b'C' => (first % 12 + if text.ends_with(b"pm") { 12 } else { 0 }) * 3600 + minute * 60,
        _ => first * 3600 + minute * 60 + second,
    };
    let time = seconds * MICROSECONDS + fraction;
    (time < DAY && *write(format, time).text() == *text).then_some(time)
}
