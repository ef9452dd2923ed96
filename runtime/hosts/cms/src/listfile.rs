//! LISTFILE.

use rexx_datasets::{Error, Layout, Reader};
use rexx_host_common::site::Moment;
use rexx_host_common::{Outcome, Stop};
use rexx_language::Charset;
use rexx_machine::Machine;

use crate::Cms;
use crate::file_id::{File, FileId};
use crate::operands::{self, NOT_FOUND, disk_error};
use crate::system::Destination;

/// Each of these options shows all that those before it do.
const DETAILS: [&str; 7] = ["FNAME", "FTYPE", "FMODE", "FORMAT", "ALLOC", "DATE", "LABEL"];
const USUAL: usize = 3;
const HEADINGS: [&str; 7] = [
    "FILENAME",
    "FILETYPE",
    "FM",
    "FORMAT LRECL",
    "      RECS     BLOCKS",
    "    DATE     TIME",
    "LABEL",
];
const BLOCK: u64 = 4096;

pub fn listfile(cms: &Cms, machine: &mut Machine, text: &[u8]) -> Outcome {
    const KNOWN: &str = "Header NOHeader STACK FIFO LIFO FName FType FMode FOrmat ALloc Date Label";
    let (mut operands, options) = operands::split(text);
    let options = operands::options(&options, KNOWN)?;
    let has = |name: &str| options.iter().any(|option| option == name);
    let destination = Destination::among(&options);
    operands.resize(operands.len().max(2), "*".to_owned());
    let files = match cms.settled(machine, &FileId::parse(&operands, 'A')?) {
        Err(Stop::Refused(NOT_FOUND, _)) if destination != Destination::Terminal => {
            return Ok(NOT_FOUND);
        }
        found => found?,
    };
    let columns = DETAILS.iter().rposition(|name| has(name)).map_or(USUAL, |last| last + 1);
    let is_headed = columns > USUAL && destination == Destination::Terminal && !has("NOHEADER");
    let mut lines =
        Vec::from_iter((is_headed || has("HEADER")).then(|| HEADINGS[..columns].join(" ")));
    for file in &files {
        let FileId { name, kind, mode } = &file.id;
        let mut line = vec![format!("{name:8}"), format!("{kind:8}"), format!("{mode}1")];
        if columns > USUAL {
            line.extend(details(file, machine.charset()).map_err(disk_error)?);
        }
        lines.push(line[..columns].join(" ").trim_end().to_owned());
    }
    cms.emit(machine, destination, &lines)
}

fn details(File { id, data }: &File, charset: Charset) -> Result<[String; 4], Error> {
    let attributes = data.attributes()?;
    let mut reader = Reader::open(&data.path, Layout::new(&attributes, charset))?;
    let (mut records, mut longest) = (0_u64, 0);
    while reader.advance()? {
        (records, longest) = (records + 1, longest.max(reader.record().len()));
    }
    let changed = data
        .path
        .metadata()
        .and_then(|it| it.modified())
        .map_or_else(|_| Moment::now(), Moment::of);
    Ok([
        format!("{} {longest:10}", if attributes.is_fixed() { 'F' } else { 'V' }),
        format!("{records:10} {:10}", data.size()?.div_ceil(BLOCK)),
        format!("{} {}", changed.usa(), changed.time(":")),
        format!("DISK{}", id.mode),
    ])
}
