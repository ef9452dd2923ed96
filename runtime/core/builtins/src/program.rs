//! Functions that report on the running program and its surroundings.

use std::hash::{BuildHasher, RandomState};

use rexx_language::symbol::SymbolKind;
use rexx_language::{Dialect, ErrorCode, Result, shift};
use rexx_system::environment;
use rexx_value::Value;

use crate::call::Call;
use crate::{Caller, Context, Question, host};

pub fn digits(call: &Call) -> Result<Value> {
    Ok(call.numeric.digits.into())
}

pub fn form(call: &Call) -> Result<Value> {
    Ok(call.numeric.form.name().into())
}

pub fn fuzz(call: &Call) -> Result<Value> {
    Ok(call.numeric.fuzz.into())
}

pub fn errortext(context: &mut Context, call: &Call) -> Result<Value> {
    let number = call.whole(0)?;
    if !(0..=99).contains(&number) {
        return Err(call.invalid(17, 0, "from 0 to 99"));
    }
    // The normal and the standard language of messages are both English.
    call.option(1, "NS")?;
    Ok(ErrorCode::from_number(number).map_or("", |code| code.text(context.dialect)).into())
}

/// As in TSO/E, there is no buffer of terminal input to count.
pub fn externals(_: &Call) -> Result<Value> {
    Ok(Value::ZERO)
}

pub fn address(caller: &mut dyn Caller, _: &Call) -> Result<Value> {
    let name = caller.environment();
    let length = name.text().iter().rposition(|&byte| byte != b' ').map_or(0, |last| last + 1);
    Ok(name.substring(0..length))
}

pub fn arg(caller: &mut dyn Caller, call: &Call) -> Result<Value> {
    let (index, test) = match (call.optional_offset(0)?, call.option(1, "EO")) {
        // Regina's option N asks for the argument, as no option does.
        (index, Err(_)) if caller.context().dialect == Dialect::Regina => {
            (index, call.option(1, "ENO").map(|_| None)?)
        }
        (index, test) => (index, test?),
    };
    let arguments = caller.arguments();
    let argument = index.map(|index| arguments.get(index).and_then(Option::as_ref));
    match (argument, test) {
        (None, None) => Ok(arguments.len().into()),
        (None, Some(_)) => Err(call.missing(0)),
        (Some(argument), None) => Ok(argument.cloned().unwrap_or_default()),
        (Some(argument), Some(test)) => Ok((argument.is_some() == (test == b'E')).into()),
    }
}

pub fn condition(caller: &mut dyn Caller, call: &Call) -> Result<Value> {
    let option = call.option(0, "CDEIS")?;
    let Some(trapped) = caller.trapped_condition() else {
        return Ok(Value::EMPTY);
    };
    Ok(match option {
        Some(b'C') => trapped.condition.name().into(),
        Some(b'D') => match trapped.error {
            Some((number, subcode)) if caller.context().dialect == Dialect::Regina => {
                let heading = format!("Error {number}.{subcode}: ");
                Value::try_new(&[heading.as_bytes(), &trapped.description.text()].concat())?
            }
            _ => trapped.description,
        },
        Some(b'S') => trapped.state.into(),
        Some(b'E') => match trapped.error {
            None if caller.context().dialect == Dialect::Regina => Value::ZERO,
            None => Value::EMPTY,
            Some((number, 0)) => u32::from(number).into(),
            Some((number, subcode)) => format!("{number}.{subcode}").as_str().into(),
        },
        _ => trapped.action.name().into(),
    })
}

pub fn linesize(caller: &mut dyn Caller, _: &Call) -> Result<Value> {
    Ok(caller.ask(Question::LineSize)?.unwrap_or_else(|| (host::line_width() - 1).into()))
}

pub fn queued(caller: &mut dyn Caller, _: &Call) -> Result<Value> {
    Ok(caller.data_stack().len().into())
}

pub fn random(caller: &mut dyn Caller, call: &Call) -> Result<Value> {
    const WIDEST: i64 = 100_000;
    const LARGEST_SEED: usize = 999_999_999;
    let bound = |index, default| match call.optional_count(index)? {
        Some(_) => call
            .whole(index)
            .and_then(|n| if n < i64::MAX { Ok(n) } else { Err(call.not_whole(index)) }),
        None => Ok(default),
    };
    let alone = call.arguments.len() == 1;
    let (low, high) = if alone { (0, bound(0, 0)?) } else { (bound(0, 0)?, bound(1, 999)?) };
    if low > high {
        return Err(call.error(33, format_args!("has a minimum, {low}, above its maximum, {high}")));
    }
    if high - low > WIDEST {
        let subcode = if alone { 31 } else { 32 };
        return Err(
            call.error(subcode, format_args!("has a range, {low} to {high}, wider than {WIDEST}"))
        );
    }
    match call.optional_count(2)? {
        Some(seed @ ..=LARGEST_SEED) => *caller.random_state() = Some(seed as u64),
        Some(_) => return Err(call.invalid(12, 2, format_args!("at most {LARGEST_SEED}"))),
        None => {}
    }
    let state = caller.random_state().get_or_insert_with(|| RandomState::new().hash_one(()));
    let choice = (u128::from(split_mix(state)) * (high - low + 1) as u128) >> 64;
    Ok((low + choice as i64).into())
}

/// The SplitMix64 generator of Steele, Lea and Flood.
fn split_mix(state: &mut u64) -> u64 {
    *state = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let mixed = (*state ^ (*state >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    mixed ^ (mixed >> 31)
}

pub fn sourceline(caller: &mut dyn Caller, call: &Call) -> Result<Value> {
    let lines = caller.source_lines();
    match call.optional_offset(0)? {
        None => Ok(lines.into()),
        Some(offset) if offset < lines => Ok(caller.source_line(offset + 1)),
        // The source was left out of the program.
        Some(_) if lines == 0 => Ok(Value::EMPTY),
        Some(_) => Err(call.invalid(34, 0, format_args!("at most {lines}, the number of lines"))),
    }
}

pub fn symbol(caller: &mut dyn Caller, call: &Call) -> Result<Value> {
    let state = match caller.context().classify(&call.text(0)) {
        None => "BAD",
        Some(SymbolKind::Constant) => symbol_state(caller.reserved(&call.text(0)).is_some()),
        Some(_) => symbol_state(caller.variable(call.value(0), None)?.is_ok()),
    };
    Ok(state.into())
}

/// What SYMBOL says of a valid symbol.
#[inline]
pub const fn symbol_state(has_value: bool) -> &'static str {
    if has_value { "VAR" } else { "LIT" }
}

pub fn trace(caller: &mut dyn Caller, call: &Call) -> Result<Value> {
    caller.trace(call.optional(0))
}

pub fn userid(caller: &mut dyn Caller, _: &Call) -> Result<Value> {
    if let Some(name) = caller.ask(Question::UserId)? {
        return Ok(name);
    }
    match caller.context().dialect {
        Dialect::Ansi | Dialect::Regina => Value::try_new(&host::user_name()),
        Dialect::Tso | Dialect::Cms => Ok(host::user_id().as_str().into()),
    }
}

pub fn value(caller: &mut dyn Caller, call: &Call) -> Result<Value> {
    if call.optional(2).is_some() {
        return environment_variable(caller, call);
    }
    let (name, new) = (call.value(0), call.optional(1));
    if let Some(Some(old)) = caller.known_variable(name) {
        return Ok(match new {
            Some(new) => std::mem::replace(old, new.clone()),
            None => old.clone(),
        });
    }
    match caller.context().classify(&name.text()) {
        None => Err(call.invalid(26, 0, "a symbol")),
        Some(SymbolKind::Constant) if new.is_some() => {
            Err(call.invalid(26, 0, "the name of a variable"))
        }
        Some(SymbolKind::Constant) => caller
            .reserved(&name.text())
            .map_or_else(|| Value::try_new(&shift::to_upper(&name.text())), Ok),
        Some(_) => Ok(caller.variable(name, new)?.unwrap_or_else(|derived_name| derived_name)),
    }
}

fn environment_variable(caller: &mut dyn Caller, call: &Call) -> Result<Value> {
    const POOLS: [&str; 3] = ["ENVIRONMENT", "SYSTEM", "OS2ENVIRONMENT"];
    let (name, pool) = (call.text(0), call.text(2));
    if !POOLS.iter().any(|known| pool.eq_ignore_ascii_case(known.as_bytes())) {
        return Err(call.invalid(37, 2, "the pool ENVIRONMENT"));
    }
    let old = match caller.ask(Question::Variable(&name))? {
        Some(old) => old,
        None => Value::try_new(&environment::get(&name).unwrap_or_default())?,
    };
    if let Some(new) = call.optional(1).map(Value::text) {
        if caller.ask(Question::SetVariable(&name, &new))?.is_none() {
            environment::set(&name, &new)?;
        }
    }
    Ok(old)
}
