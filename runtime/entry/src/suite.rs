//! A suite is a multi-call executable: the name that it is run by, or else its first argument,
//! chooses the main exec.

use std::io::Write;

use rexx_abi::ExecImage;

/// The index of the command. `words` starts with the program's name, and loses the command's if
/// that follows it. If there is no such command, the process ends with a list of them.
pub fn choose(commands: &[ExecImage], words: &mut Vec<&[u8]>) -> usize {
    let find = |name: &[u8]| commands.iter().position(|it| it.name.eq_ignore_ascii_case(name));
    let program = words.first().and_then(|path| path.rsplit(|&byte| byte == b'/').next());
    let program = program.unwrap_or_default();
    if let Some(index) = find(program) {
        return index;
    }
    let asked = (words.len() > 1).then(|| words.remove(1));
    asked.and_then(find).unwrap_or_else(|| {
        let mut text = match asked {
            Some(name) => [program, b": there is no command \"", name, b"\"\n"].concat(),
            None => Vec::new(),
        };
        text.extend([b"Usage: ", program, b" COMMAND [ARG]...\nThe commands are:\n"].concat());
        for command in commands {
            text.extend([b"  ", &command.name.to_ascii_lowercase()[..], b"\n"].concat());
        }
        // If standard error fails, there is nowhere left to say so.
        let _ = std::io::stderr().write_all(&text);
        std::process::exit(2)
    })
}
