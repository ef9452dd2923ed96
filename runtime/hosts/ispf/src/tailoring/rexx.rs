//! `)REXX`, which runs REXX on some of the dialog's variables.

use rexx_datasets::Replacement;
use rexx_editor::text::integer;
use rexx_host_common::{upper, whole, words};
use rexx_machine::Invocation;
use rexx_value::Value;

use super::skeleton::Statement;
use super::wrong;
use crate::Context;
use crate::failure::ServiceResult;
use crate::variables::split_name;

/// The code can set them to fail, with a message.
const STATUS: [&str; 2] = ["ZFTXRC", "ZFTXMSG"];
const RETURNED: &str = "SKELETON_VARIABLES";

/// The code becomes a subroutine of an exec that takes the variables as its arguments, and returns
/// their lengths and then their values.
fn source(names: &[&str], code: &[u8]) -> Vec<u8> {
    let each = |form: &dyn Fn(usize, &str) -> String| {
        String::from_iter(names.iter().enumerate().map(|(index, name)| form(index + 1, name)))
    };
    let (take, lengths) =
        (each(&|at, it| format!("{it} = arg({at}); ")), each(&|_, it| format!("length({it}) ")));
    let values = each(&|_, name| format!(" || {name}"));
    [
        format!(
            "{take}call skeleton_rexx; return '{RETURNED}' {lengths}':'{values}; skeleton_rexx:\n"
        )
        .as_bytes(),
        code,
        b"\nreturn",
    ]
    .concat()
}

/// `operands` are the variables, and perhaps `REXX=member` in place of the `lines`.
pub fn run(context: &mut Context, operands: &[String], lines: &[Statement]) -> ServiceResult<()> {
    let (members, mut names): (Vec<_>, Vec<_>) =
        operands.iter().map(String::as_str).partition(|word| word.starts_with("REXX="));
    if let Some(name) = names.iter().find(|name| split_name(name.as_bytes()).0.len() != name.len())
    {
        return Err(wrong(format_args!("{name} is not the name of a variable")));
    }
    context.set_all(&[(STATUS[0], "0"), (STATUS[1], "")])?;
    names.extend(STATUS);
    let code = match members.first().map(|word| word["REXX=".len()..].trim_start_matches('%')) {
        Some(name) => {
            let exec = context.machine.find_exec(name.as_bytes())?;
            exec.ok_or_else(|| wrong(format_args!("There is no exec {name}")))?.source().to_vec()
        }
        None => Vec::from_iter(lines.iter().map(|line| &line.text[..])).join(&b'\n'),
    };
    let (dd, file) = context.new_temporary()?;
    Replacement::whole(&file.path, &context.machine.charset().to_text(&source(&names, &code)))?;
    let exec = context.machine.load_exec(b"SKELETON", file.path);
    context.tso.files().free(&dd)?;
    let arguments = names.iter().map(|name| context.get(name.as_bytes()).map(Some));
    let arguments = arguments.collect::<ServiceResult<Vec<_>>>()?;
    let result =
        context.machine.invoke(&exec?, Invocation::Subroutine, Some(b"TSO"), &arguments)?;
    let ended_early = || wrong("The REXX has ended with an error");
    let result = result.map_err(|_| ended_early())?.unwrap_or_default().text().to_vec();
    // After EXIT, the variables keep the values that they had.
    let Some(result) = result.strip_prefix(RETURNED.as_bytes()) else { return Ok(()) };
    let (lengths, values) =
        result.split_at(result.iter().position(|&it| it == b':').ok_or_else(ended_early)?);
    let mut values = &values[1..];
    for (name, length) in names.iter().zip(words(lengths)) {
        let value;
        (value, values) =
            whole(length).and_then(|it| values.split_at_checked(it)).ok_or_else(ended_early)?;
        context.set(name.as_bytes(), Value::try_new(value)?)?;
    }
    let [rc, message] = STATUS.map(|name| context.get(name.as_bytes()));
    match integer(&rc?.text()) {
        Some(0 | 8) => Ok(()),
        _ => {
            Err(wrong(format_args!("The REXX has set ZFTXRC to fail {}", upper(&message?.text()))))
        }
    }
}
