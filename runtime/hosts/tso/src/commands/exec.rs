//! EXEC, which runs an exec that is named as a data set.

use rexx_datasets::{DataSet, Error, Name};
use rexx_host_common::{Outcome, execs, refuse, upper};
use rexx_machine::{ExecHandle, ExecPath, Library, Machine};

use crate::Tso;
use crate::messages::{FAILED, failed};
use crate::operands::{self, Keywords, Operand};
use crate::settings::Frame;

pub fn exec(tso: &Tso, machine: &mut Machine, text: &[u8]) -> Outcome {
    let text = tso.with_name(machine, text)?;
    let operands = operands::split(&text);
    let (argument, rest) = operands::string_first(&operands[1..]);
    let keywords = Keywords::parse(rest, "EXEC CLIST LIST NOLIST PROMPT NOPROMPT")?;
    if keywords.has("CLIST") {
        return refuse(FAILED, "A CLIST cannot be run, only an exec");
    }
    let (name, found) = tso.locate(&operands[0], &["EXEC", "CLIST"]).map_err(failed)?;
    let simple = name.member.as_deref().unwrap_or(&name.data_set).as_bytes();
    let file = found.and_then(|data_set| match &name.member {
        None if !data_set.is_library() => Ok(data_set.path),
        member => data_set.member(member.as_deref().unwrap_or(DEFAULT_MEMBER)),
    });
    let exec = match file {
        Ok(path) => {
            let library = Library::DataSet { dd: None, name: Some(name.data_set.clone()) };
            let loaded = machine.load_exec(simple, ExecPath { path, library })?;
            // A job has had the exec compiled, if the file is still the same.
            let is_same =
                |it: &ExecHandle| tso.outer_execs.get() > 0 && it.source() == loaded.source();
            machine.find_compiled_exec(simple).filter(is_same).unwrap_or(loaded)
        }
        Err(error) => machine.find_compiled_exec(simple).ok_or_else(|| failed(error))?,
    };
    let prompts = keywords.last_of(&["PROMPT", "NOPROMPT"]) == Some("PROMPT");
    tso.frames.prepare(Frame { prompts, ..Frame::default() });
    Ok(execs::run(machine, &exec, b"TSO", &argument)?)
}

pub const DEFAULT_MEMBER: &str = "TEMPNAME";

impl Tso {
    /// A name without quotes may leave out its last part, if that is one of `endings`.
    pub(crate) fn locate(
        &self,
        operand: &Operand,
        endings: &[&str],
    ) -> Result<(Name, Result<DataSet, Error>), Error> {
        let (stem, member) = (upper(operand.word), upper(&operand.text[operand.word.len()..]));
        let joint = if stem.is_empty() { "" } else { "." };
        let mut spellings: Vec<_> =
            endings.iter().map(|end| format!("{stem}{joint}{end}{member}")).collect();
        if stem.starts_with('\'') || endings.iter().any(|end| stem.ends_with(&format!(".{end}"))) {
            spellings.clear();
        }
        spellings.push(upper(operand.text));
        let attempt = |spelling: &String| {
            let name = self.name(spelling.as_bytes())?;
            let found = self.files().catalogue.find(&name.data_set);
            Ok((name, found))
        };
        let success = spellings.iter().map(attempt).find(|it| matches!(it, Ok((_, Ok(_)))));
        success.unwrap_or_else(|| attempt(&spellings[0]))
    }
}
