//! Execs in storage: EXECLOAD, EXECDROP, EXECSTAT and EXECMAP.

use rexx_datasets::name::matches;
use rexx_host_common::{Outcome, refuse};
use rexx_machine::{ExecHandle, Machine};

use crate::Cms;
use crate::file_id::FileId;
use crate::operands::{self, BAD_OPERAND, NOT_FOUND};
use crate::system::Destination;

const ALREADY_LOADED: i32 = 1;
const NOT_LOADED: i32 = 4;
/// The type of the execs that commands and calls find.
const EXEC: &str = "EXEC";

/// The oldest first. A later one hides an earlier one of its name.
#[derive(Default)]
pub struct Residents(Vec<Resident>);

struct Resident {
    name: String,
    kind: String,
    exec: ExecHandle,
    attribute: &'static str,
    runs: usize,
}

impl Resident {
    fn fits(&self, pattern: &FileId, options: &[String]) -> bool {
        let mut wanted = options.iter().filter(|it| ["USER", "SYSTEM"].contains(&it.as_str()));
        matches(&pattern.name, &self.name)
            && matches(&pattern.kind, &self.kind)
            && (wanted.clone().next().is_none() || wanted.any(|it| it == self.attribute))
    }
}

impl Residents {
    fn newest(&mut self, name: &[u8]) -> Option<&mut Resident> {
        self.0
            .iter_mut()
            .rfind(|it| it.kind == EXEC && it.name.as_bytes().eq_ignore_ascii_case(name))
    }

    pub fn find(&mut self, name: &[u8]) -> Option<ExecHandle> {
        self.newest(name).map(|resident| resident.exec.clone())
    }

    pub fn count_run(&mut self, name: &[u8]) {
        if let Some(resident) = self.newest(name) {
            resident.runs += 1;
        }
    }

    fn has(&self, pattern: &FileId) -> bool {
        self.0.iter().any(|resident| resident.fits(pattern, &[]))
    }
}

/// A name and a type, of which those that are left out are `*`.
fn pattern(mut operands: Vec<String>, least: usize) -> Outcome<FileId> {
    if !(least..=2).contains(&operands.len()) {
        return refuse(BAD_OPERAND, "The operands must be an exec's name and its type");
    }
    operands.resize(2, "*".to_owned());
    FileId::parse(&operands, '*')
}

/// An exec that is compiled in counts as a file on every disk.
fn compiled(machine: &Machine, id: &FileId) -> Option<ExecHandle> {
    machine.find_compiled_exec(id.name.as_bytes()).filter(|_| id.kind == EXEC)
}

pub fn execload(cms: &Cms, machine: &mut Machine, text: &[u8]) -> Outcome {
    let (operands, options) = operands::split(text);
    let options = operands::options(&options, "User SYstem Push")?;
    let has = |name: &str| options.iter().any(|option| option == name);
    let (file, new_names) = operands.split_at(operands.len().min(3));
    let file = FileId::parse(file, '*')?;
    let mut new_names = new_names.to_vec();
    new_names.resize(new_names.len().max(2), "=".to_owned());
    let id = pattern(new_names, 2)?.after(&file);
    if !file.is_exact() || !id.is_exact() {
        return refuse(BAD_OPERAND, "EXECLOAD needs one file, and one name and type for it");
    }
    if !has("PUSH") && cms.residents.borrow().has(&id) {
        let message = format!("{} {} is already in storage", id.name, id.kind);
        return refuse(ALREADY_LOADED, message);
    }
    let exec = match (compiled(machine, &file), cms.settled(machine, &file)) {
        (_, Ok(mut found)) => machine.load_exec(id.name.as_bytes(), found.remove(0).data.path)?,
        (Some(exec), Err(_)) => exec,
        (None, Err(refusal)) => return Err(refusal),
    };
    let attribute = if has("SYSTEM") { "SYSTEM" } else { "USER" };
    let resident = Resident { name: id.name, kind: id.kind, exec, attribute, runs: 0 };
    cms.residents.borrow_mut().0.push(resident);
    machine.forget_execs();
    Ok(0)
}

/// Of several execs with one name and type, it drops only the newest, unless it is given `*`.
pub fn execdrop(cms: &Cms, machine: &mut Machine, text: &[u8]) -> Outcome {
    let (operands, options) = operands::split(text);
    let (pattern, options) = (pattern(operands, 1)?, operands::options(&options, "User SYstem")?);
    let Residents(list) = &mut *cms.residents.borrow_mut();
    let Some(newest) = list.iter().rposition(|it| it.fits(&pattern, &options)) else {
        return none_in_storage(&pattern);
    };
    let dropped = list.remove(newest);
    list.retain(|it| {
        !it.fits(&pattern, &options) || pattern.name == it.name && it.kind == dropped.kind
    });
    machine.forget_execs();
    Ok(0)
}

/// Execs ask in order to find out, so no answer has a message.
pub fn execstat(cms: &Cms, machine: &mut Machine, text: &[u8]) -> Outcome {
    let id = pattern(operands::split(text).0, 1)?;
    let as_exec = FileId { kind: id.kind.replace('*', EXEC), ..id.clone() };
    Ok(if cms.residents.borrow().has(&id) {
        0
    } else if id.find().is_some() || compiled(machine, &as_exec).is_some() {
        NOT_LOADED
    } else {
        NOT_FOUND
    })
}

pub fn execmap(cms: &Cms, machine: &mut Machine, text: &[u8]) -> Outcome {
    const HEADING: &str = "Name     Type          Usage    Records      Bytes Attribute";
    let (operands, options) = operands::split(text);
    let options = operands::options(&options, "User SYstem STACK FIFO LIFO")?;
    let (pattern, destination) = (pattern(operands, 0)?, Destination::among(&options));
    let describe = |Resident { name, kind, exec, attribute, runs }: &Resident| {
        let records = exec.source().split_inclusive(|&byte| byte == b'\n').count();
        format!("{name:8} {kind:8} {runs:10} {records:10} {:10} {attribute}", exec.source().len())
    };
    let mut lines = Vec::from_iter(
        cms.residents.borrow().0.iter().filter(|it| it.fits(&pattern, &options)).map(describe),
    );
    if lines.is_empty() {
        return none_in_storage(&pattern);
    }
    if destination == Destination::Terminal {
        lines.insert(0, HEADING.to_owned());
    }
    cms.emit(machine, destination, &lines)
}

fn none_in_storage(pattern: &FileId) -> Outcome {
    refuse(NOT_FOUND, format_args!("No exec {} {} is in storage", pattern.name, pattern.kind))
}
