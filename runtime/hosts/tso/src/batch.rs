//! The terminal of a batch job: the DDs SYSTSIN and SYSTSPRT that the environment gives.
//!
//! They become standard input and output before the program starts. So SAY, PULL, EXECIO and child
//! processes share one position in each, and a program that is linked without the hosts heeds them.

use std::fs::{File, OpenOptions};
use std::io::{self, BufWriter, Seek, Write};
use std::path::Path;

use rexx_datasets::{Allocation, At, Error, Layout, Part, Reader, Result, Status};
use rexx_language::Charset;
use rustix::fs::{MemfdFlags, memfd_create};
use rustix::stdio::{dup2_stdin, dup2_stdout};

pub fn use_batch_terminal(charset: Charset) -> Result<()> {
    if let Some(input) = Allocation::inherited("SYSTSIN").filter(is_redirected) {
        let file = lines_of(&input, charset)?;
        dup2_stdin(file).map_err(io::Error::from).at(Path::new(&input.dd))?;
        becomes(&input, "/dev/stdin")?;
    }
    if let Some(output) = Allocation::inherited("SYSTSPRT").filter(is_redirected) {
        let path = match &output.parts[..] {
            [Part::Data(file, _)] if !file.attributes()?.is_binary() => &file.path,
            _ => return Err(Error::unusable(&output.dd, "must be one text file")),
        };
        let appends = output.status == Status::Mod || path.starts_with("/dev");
        let file = OpenOptions::new()
            .write(true)
            .create(true)
            .append(appends)
            .truncate(!appends)
            .open(path);
        dup2_stdout(file.at(path)?).map_err(io::Error::from).at(path)?;
        becomes(&output, "/dev/stdout")?;
    }
    Ok(())
}

fn is_redirected(allocation: &Allocation) -> bool {
    allocation.data_sets().next().is_some()
}

fn becomes(allocation: &Allocation, terminal: &str) -> Result<()> {
    rexx_system::environment::set(format!("DD_{}", allocation.dd).as_bytes(), terminal.as_bytes())
        .map_err(|_| Error::unusable(&allocation.dd, "cannot become the terminal"))
}

/// A pipe or a device serves as it is. The records of files are gathered in memory.
fn lines_of(input: &Allocation, charset: Charset) -> Result<File> {
    match &input.parts[..] {
        [Part::Data(file, _)] if !file.path.is_file() && !file.is_library() => {
            return File::open(&file.path).at(&file.path);
        }
        parts if parts.len() > input.data_sets().count() => {
            return Err(Error::unusable(&input.dd, "joins the terminal to other data"));
        }
        _ => {}
    }
    let name = Path::new(&input.dd);
    let mut lines =
        File::from(memfd_create(name, MemfdFlags::CLOEXEC).map_err(io::Error::from).at(name)?);
    let mut out = BufWriter::new(&lines);
    for data_set in input.data_sets() {
        let mut reader =
            Reader::open(&data_set.path, Layout::new(&data_set.attributes()?, charset))?;
        while reader.advance()? {
            // The reader gives an empty line as one blank.
            let record = if reader.record() == b" " { b"" } else { reader.record() };
            out.write_all(&charset.to_text(record)).and_then(|()| out.write_all(b"\n")).at(name)?;
        }
    }
    out.flush().at(name)?;
    drop(out);
    lines.rewind().at(name).map(|()| lines)
}
