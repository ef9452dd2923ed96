//! EXECIO: records between a DD and the stack or variables.

pub mod request;

use rexx_builtins::Caller;
use rexx_datasets::{Allocation, Allocations, Error, Fault, Fit, Mode, Open};
use rexx_host_common::{LineSupply, Outcome, Stop, refuse, site};
use rexx_machine::{Machine, Output};
use rexx_system::RecordIo;
use rexx_system::files::FileKey;
use rexx_value::Value;

use crate::Tso;
pub use request::Recent;
use request::{Execio, Store};

const TRUNCATED: i32 = 1;
const END_OF_FILE: i32 = 2;
const EMPTY_DATA_SET: i32 = 4;
const SEVERE: i32 = 20;

pub fn execio(tso: &Tso, machine: &mut Machine, text: &[u8]) -> Outcome {
    match Execio::parse(machine, text) {
        Ok(request) => tso.execio(machine, &request),
        Err(reason) => {
            tso.rexx_message(machine, &format!("IRX0601E EXECIO is not valid. {reason}"))?;
            Ok(SEVERE)
        }
    }
}

impl Tso {
    #[inline]
    pub(crate) fn execio(&self, machine: &mut Machine, request: &Execio) -> Outcome {
        let mut notice = None;
        let outcome = transfer(machine, &mut self.files(), request, &mut notice);
        if let Some(notice) = notice {
            self.rexx_message(machine, &notice)?;
        }
        match outcome {
            Err(Stop::Refused(rc, message)) => {
                Ok(self.rexx_message(machine, &message).map(|()| rc)?)
            }
            outcome => outcome,
        }
    }
}

/// `notice` gets what the user is to be told, even if all goes well.
#[inline]
fn transfer(
    machine: &mut Machine,
    files: &mut Allocations,
    request: &Execio,
    notice: &mut Option<String>,
) -> Outcome {
    let mut file = files.get_mut(&request.dd).map_err(failure)?;
    if !file.is_open() {
        // Another DD may have the same file.
        files.flush_appended();
        file = files.get_mut(&request.dd).map_err(failure)?;
    }
    file.take_turn(machine.streams(), request.mode);
    let outcome = match request.mode {
        Mode::Output => write(machine, files, request, notice),
        Mode::Input | Mode::Update => read(machine, file, request),
    };
    let closed =
        if request.finis { files.get_mut(&request.dd).and_then(Allocation::close) } else { Ok(()) };
    outcome.and_then(|rc| closed.map(|()| rc).map_err(failure))
}

impl RecordIo for Tso {
    fn flush(&self) -> bool {
        let files = self.files.get();
        files.is_none_or(|it| it.try_borrow_mut().map(|mut files| files.flush_appended()).is_ok())
    }

    fn make_way(&self, file: FileKey, writes: bool) {
        if let Some(Ok(mut files)) =
            self.files.get().filter(|_| writes).map(|it| it.try_borrow_mut())
        {
            files.publish(file);
        }
    }
}

#[cold]
fn failure(error: Error) -> Stop {
    const ENDING: &str = "IRX0670E EXECIO error while trying to GET or PUT a record.";
    let name = error.subject();
    match error.fault() {
        Fault::EmptyInConcatenation => Stop::new(EMPTY_DATA_SET, format_args!("IRX0566E {error}.")),
        Fault::NotAllocated => Stop::new(
            SEVERE,
            format_args!("IRX0555E The input or output file {name} is not allocated.\n{ENDING}"),
        ),
        _ => Stop::new(SEVERE, format_args!("IRX0565E {error}.\n{ENDING}")),
    }
}

#[inline(always)]
fn open<'a>(machine: &mut Machine, file: &'a mut Allocation, mode: Mode) -> Outcome<&'a mut Open> {
    if !file.mode().is_some_and(|current| current == mode || current == Mode::Update) {
        start(machine, file, mode)?;
    }
    file.open(mode, machine.charset()).map_err(failure)
}

#[cold]
fn start(machine: &mut Machine, file: &mut Allocation, mode: Mode) -> Outcome<()> {
    if let Some(current) = file.mode() {
        let purpose = if current == Mode::Input { "input" } else { "output" };
        return Err(failure(Error::unusable(&file.dd, format!("is open for {purpose}"))));
    }
    machine.flush_streams()?;
    let opened = file.open(mode, machine.charset()).map_err(failure)?.mode();
    file.announce(machine.streams());
    file.take_turn(machine.streams(), mode);
    // A dummy that is opened for update is open for input.
    if opened == mode { Ok(()) } else { start(machine, file, mode) }
}

#[inline]
fn next_record(machine: &mut Machine, open: &mut Open) -> Outcome<Option<Value>> {
    let record = match open {
        Open::Input(input) => input.next_record().map_err(failure)?,
        Open::Update(updater) => updater.advance().map_err(failure)?.then(|| updater.record()),
        _ => {
            let line = machine.next_terminal_line()?;
            let line = line.filter(|line| *line.text() != *b"/*" || !site::is_foreground());
            return Ok(line.map(|line| if line.is_empty() { Value::character(b' ') } else { line }));
        }
    };
    Ok(record.map(Value::try_new).transpose()?)
}

#[inline]
fn read(machine: &mut Machine, file: &mut Allocation, request: &Execio) -> Outcome {
    let wanted = request.count.unwrap_or(usize::MAX);
    if wanted == 0 && !request.open {
        return Ok(0);
    }
    if request.line > 0 {
        seek(machine, file, request)?;
    }
    let open = open(machine, file, request.mode)?;
    let mut count = 0;
    while count < wanted {
        let Some(record) = next_record(machine, open)? else { break };
        count += 1;
        match &request.place {
            Store::Stem(lines) => machine.set_line(lines, count, record)?,
            Store::Fifo => machine.data_stack.queue(record),
            Store::Lifo => machine.data_stack.push(record),
            Store::Skip => {}
        }
    }
    file.records_read += count;
    if let Store::Stem(lines) = &request.place {
        machine.set_line(lines, 0, count.into())?;
    }
    Ok(if request.count.is_some_and(|wanted| count < wanted) { END_OF_FILE } else { 0 })
}

fn seek(machine: &mut Machine, file: &mut Allocation, request: &Execio) -> Outcome<()> {
    let is_terminal = matches!(open(machine, file, request.mode)?, Open::Terminal(_));
    if request.line <= file.records_read {
        if is_terminal {
            return Err(failure(Error::unusable(
                &file.dd,
                "is the terminal, which cannot go back",
            )));
        }
        file.close().map_err(failure)?;
        file.records_read = 0;
    }
    while file.records_read + 1 < request.line {
        let open = open(machine, file, request.mode)?;
        let Some(_) = next_record(machine, open)? else { break };
        file.records_read += 1;
    }
    Ok(())
}

#[inline]
fn write(
    machine: &mut Machine,
    files: &mut Allocations,
    request: &Execio,
    notice: &mut Option<String>,
) -> Outcome {
    let mut file = files.get_mut(&request.dd).map_err(failure)?;
    let stem = if let Store::Stem(lines) = &request.place { Some(lines) } else { None };
    let Some(mut source) = LineSupply::new(machine, stem, request.count)? else {
        return refuse(SEVERE, "IRX0601E EXECIO * would never end, because the stem has a value.");
    };
    if request.open {
        open(machine, file, Mode::Output)?;
    }
    let mut rc = 0;
    while let Some(record) = source.next(machine)? {
        let holds = match open(machine, file, Mode::Output)? {
            Open::Output(writer) => writer.holds(&record.text()),
            Open::Update(updater) => updater.holds(&record.text()),
            _ => true,
        };
        if !holds {
            *notice =
                files.adapt_dd(&request.dd, machine.charset()).map_err(failure)?.or(notice.take());
            file = files.get_mut(&request.dd).map_err(failure)?;
            file.announce(machine.streams());
        }
        let fit = match open(machine, file, Mode::Output)? {
            Open::Output(writer) => writer.write(&record.text()).map_err(failure)?,
            Open::Update(updater) => updater.rewrite(&record.text()).map_err(failure)?,
            _ => machine.show(Output::Say, &record.text()).map(|()| Fit::Whole)?,
        };
        if fit == Fit::Cut {
            rc = TRUNCATED;
        }
    }
    file.end_turn(machine.streams()).map_err(failure)?;
    Ok(rc)
}
