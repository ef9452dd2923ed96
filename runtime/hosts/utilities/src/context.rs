//! What a running utility can reach: the DDs, its parameter, and the listing that it is writing.

use std::fmt::Display;

use rexx_datasets::name::upper;
use rexx_datasets::{Allocations, Attributes, DataSet, Error, Part};
use rexx_language::Charset;

use crate::Result;
use crate::records::Output;

/// Serves the DDs that are allocated to the terminal. Lines are strings of the character set.
pub trait Terminal {
    fn read(&mut self) -> Option<Vec<u8>>;
    fn write(&mut self, line: &[u8]);
    /// Tells the user of something that has gone wrong, wherever the listing goes.
    fn warn(&mut self, message: &str);
}

pub struct Context<'a> {
    pub files: &'a mut Allocations,
    pub charset: Charset,
    pub parm: String,
    /// What goes before a name without quotes. Only TSO/E has one.
    pub prefix: String,
    /// The volume of a data set that names none.
    pub volume: String,
    pub(crate) terminal: &'a mut dyn Terminal,
    /// The usual name of a DD, and the caller's.
    renamed: Vec<(&'static str, String)>,
    listing: Vec<String>,
}

impl<'a> Context<'a> {
    pub fn new(
        files: &'a mut Allocations,
        charset: Charset,
        terminal: &'a mut dyn Terminal,
    ) -> Self {
        let (parm, prefix, volume, renamed, listing) = Default::default();
        Self { files, charset, parm, prefix, volume, terminal, renamed, listing }
    }

    pub(crate) fn rename_dds(&mut self, usual: &[&'static str], names: &[u8]) {
        let given = |name: &[u8]| upper(name).trim_matches('\0').to_owned();
        self.renamed = usual.iter().copied().zip(names.chunks(8).map(given)).collect();
        self.renamed.retain(|(_, name)| !name.is_empty());
    }

    /// The name by which the caller knows one of the utility's DDs.
    pub(crate) fn dd(&self, usual: &str) -> String {
        self.renamed.iter().find(|it| it.0 == usual).map_or(usual, |it| &it.1).to_owned()
    }

    pub(crate) fn has_dd(&self, dd: &str) -> bool {
        self.files.get(dd).is_ok()
    }

    /// The libraries of a DD, which has nothing else.
    pub(crate) fn libraries(&self, dd: &str) -> Result<Vec<DataSet>> {
        let library = |part: &Part| match part {
            Part::Data(data_set, _) if data_set.is_library() => Ok(data_set.clone()),
            _ => Err(Error::unusable(dd, "is not allocated to a library").into()),
        };
        self.files.get(dd)?.parts.iter().map(library).collect()
    }

    /// The records of a DD of control statements, as text. There are none without the DD.
    pub(crate) fn statements(&mut self, usual: &str) -> Result<Vec<Vec<u8>>> {
        let (dd, mut records) = (self.dd(usual), Vec::new());
        if self.has_dd(&dd) {
            let mut input = self.input(&dd)?;
            while let Some(record) = input.next()? {
                records.push(record.to_vec());
            }
        }
        Ok(records)
    }

    /// Adds a line to the listing.
    pub(crate) fn list(&mut self, line: impl Display) {
        self.listing.push(line.to_string());
    }

    /// Lists a control statement.
    pub(crate) fn echo(&mut self, record: &[u8]) {
        let text = self.charset.to_text(record.trim_ascii_end()).into_owned();
        self.list(String::from_utf8_lossy(&text));
    }

    /// A failure is listed, and also told, since the listing is often thrown away.
    pub(crate) fn complain(&mut self, message: impl Display) {
        let message = message.to_string();
        self.terminal.warn(&message);
        self.list(message);
    }

    pub(crate) fn take_listing(&mut self) -> Vec<String> {
        std::mem::take(&mut self.listing)
    }

    /// Without the DD, the listing is dropped.
    pub(crate) fn write_listing(&mut self, usual: &str) -> Result<()> {
        let (dd, lines) = (self.dd(usual), self.take_listing());
        if lines.is_empty() || !self.has_dd(&dd) {
            return Ok(());
        }
        self.print(&dd, &lines)
    }

    /// Writes lines to a DD. They get a printer's control character if its RECFM asks for one.
    pub(crate) fn print(&mut self, dd: &str, lines: &[String]) -> Result<()> {
        let mut output: Output = self.output(dd, &Attributes::default())?;
        let control = if output.attributes.recfm().ends_with('A') { " " } else { "" };
        for line in lines {
            let line = format!("{control}{line}");
            let record = self.charset.from_text(line.as_bytes());
            output.write_cut(self, &record)?;
        }
        output.close(self)
    }
}
