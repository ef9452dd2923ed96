//! TIME.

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
        if matches!(output, b'E' | b'J' | b'O' | b'R') {
            return Err(
                call.error(29, format_args!("cannot convert to format {}", char::from(output)))
            );
        }
        let input = input.unwrap_or(b'N');
        let time = match input {
            b'C' if is_regina => parse(input, without_leading_zeros(&call.text(1))),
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
    let text = match format {
        b'H' => return hour.into(),
        b'M' => return (seconds / 60).into(),
        b'S' => return seconds.into(),
        b'C' => {
            format!("{}:{minute:02}{}", (hour + 11) % 12 + 1, if hour < 12 { "am" } else { "pm" })
        }
        b'L' => format!("{hour:02}:{minute:02}:{second:02}.{:06}", time % MICROSECONDS),
        _ => format!("{hour:02}:{minute:02}:{second:02}"),
    };
    text.as_str().into()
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
