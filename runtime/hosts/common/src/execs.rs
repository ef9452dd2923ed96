//! An exec as a command.

use rexx_language::{ErrorCode, Numeric, Quoted};
use rexx_machine::{ExecHandle, Flow, Invocation, Machine, Output};
use rexx_value::{Value, number};

/// An exec that ends with error n gives this plus n.
pub const FAILED: i32 = 20_000;

/// Its result is the return code. Its own commands go first to `environment`.
pub fn run(
    machine: &mut Machine,
    exec: &ExecHandle,
    environment: &[u8],
    argument: &[u8],
) -> Flow<i32> {
    let argument = [Some(Value::try_new(argument)?)];
    let arguments = if argument == [Some(Value::EMPTY)] { &[][..] } else { &argument };
    let result = match machine.invoke(exec, Invocation::Command, Some(environment), arguments)? {
        Ok(Some(result)) if !result.is_empty() => result,
        Ok(_) => return Ok(0),
        Err(code) => return Ok(FAILED + i32::from(code.number())),
    };
    let numeric = Numeric { digits: 10, ..*machine.numeric() };
    if let Some(rc) = number::whole(&numeric, &result).and_then(|rc| i32::try_from(rc).ok()) {
        return Ok(rc);
    }
    let code = ErrorCode::InvalidWholeNumber;
    let message = format!(
        "Error {}: {}: an exec that runs as a command gave the return code {}",
        code.number(),
        code.text(machine.dialect()),
        Quoted(&result.text())
    );
    machine.show(Output::Message, message.as_bytes())?;
    Ok(FAILED + i32::from(code.number()))
}

/// Whether a command's first word may be looked for as an exec. A path may not.
pub fn is_name(word: &[u8]) -> bool {
    !word.is_empty() && word.iter().all(|it| it.is_ascii_alphanumeric() || b"@#$_-+".contains(it))
}
