//! A DD that is open.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use rexx_language::Charset;

use crate::{
    Allocation, DataSet, Error, Fault, Layout, Origin, Part, Reader, Result, Status, Updater,
    Writer, directory,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Input,
    Output,
    Update,
}

pub enum Open {
    Input(Concatenation),
    Output(Writer),
    Update(Box<Updater>),
    /// The host does the reading and writing.
    Terminal(Mode),
}

/// The records of several files in turn.
pub struct Concatenation(VecDeque<Reader>);

impl Concatenation {
    #[inline]
    pub fn next_record(&mut self) -> Result<Option<&[u8]>> {
        while let Some(reader) = self.0.front_mut() {
            if reader.advance()? {
                break;
            }
            self.0.pop_front();
        }
        Ok(self.0.front().map(Reader::record))
    }
}

impl Open {
    #[inline]
    pub fn mode(&self) -> Mode {
        match self {
            Self::Input(_) => Mode::Input,
            Self::Output(_) => Mode::Output,
            Self::Update(_) => Mode::Update,
            Self::Terminal(mode) => *mode,
        }
    }
}

impl Allocation {
    /// Opens it in `mode`, unless it is open in any.
    #[inline]
    pub fn open(&mut self, mode: Mode, charset: Charset) -> Result<&mut Open> {
        match self.open {
            Some(ref mut open) => Ok(open),
            None => {
                self.records_read = 0;
                let open = self.start(mode, charset)?;
                Ok(self.open.insert(open))
            }
        }
    }

    #[inline]
    pub fn mode(&self) -> Option<Mode> {
        self.open.as_ref().map(Open::mode)
    }

    pub fn is_open(&self) -> bool {
        self.open.is_some()
    }

    pub fn close(&mut self) -> Result<()> {
        self.uses.clear();
        match self.open.take() {
            Some(Open::Output(writer)) => writer.close().and_then(|()| self.remember_attributes()),
            Some(Open::Update(updater)) => updater.close(),
            _ => Ok(()),
        }
    }

    /// Opens it for a caller that keeps what is open, until it gives that to [`Self::restore`].
    pub fn detach(&mut self, mode: Mode, charset: Charset) -> Result<Open> {
        self.open.take().map_or_else(|| self.start(mode, charset), Ok)
    }

    pub fn restore(&mut self, open: Open) {
        self.open = Some(open);
    }

    /// A reader for each of its files. A dummy ends a concatenation.
    pub fn readers(&self, charset: Charset) -> Result<Concatenation> {
        let mut readers = VecDeque::new();
        for part in self.parts.iter().take_while(|part| !matches!(part, Part::Dummy)) {
            let Part::Data(data_set, member) = part else {
                return Err(Error::unusable(&self.dd, "joins the terminal to other data"));
            };
            if member.is_none() && self.reads_directory() && data_set.is_library() {
                let blocks = directory::blocks(data_set, charset)?;
                let layout = Layout::binary(directory::BLOCK, charset);
                readers.push_back(Reader::with_contents(&data_set.path, blocks, layout)?);
                continue;
            }
            let path = existing_file(data_set, member)?;
            let layout = Layout::new(&self.attributes_in(data_set, &path)?, charset);
            readers.push_back(Reader::open(&path, layout)?);
        }
        Ok(Concatenation(readers))
    }

    #[cold]
    fn start(&self, mode: Mode, charset: Charset) -> Result<Open> {
        let layout =
            |data_set, file: &Path| Ok(Layout::new(&self.attributes_in(data_set, file)?, charset));
        if self.read_only && mode != Mode::Input {
            return Err(Error::unusable(&self.dd, "is allocated for input only"));
        }
        Ok(match (&self.parts[..], mode) {
            ([Part::Terminal], Mode::Input | Mode::Output) => Open::Terminal(mode),
            ([Part::Dummy, ..], Mode::Output) => {
                let layout = Layout::new(&self.attributes, charset);
                Open::Output(Writer::replace(Path::new("/dev/null"), layout)?)
            }
            ([Part::Dummy, ..], _) => Open::Input(Concatenation(VecDeque::new())),
            (parts, Mode::Input) => {
                let readers = self.readers(charset)?;
                for part in parts.iter().take(readers.0.len()).filter(|_| parts.len() > 1) {
                    let Part::Data(data_set, member) = part else { continue };
                    let facts =
                        existing_file(data_set, member).ok().and_then(|it| it.metadata().ok());
                    if facts.is_some_and(|it| it.is_file() && it.len() == 0) {
                        return Err(Fault::EmptyInConcatenation.of(&data_set.name));
                    }
                }
                Open::Input(readers)
            }
            ([Part::Data(data_set, member)], Mode::Update) => {
                let attributes = self.attributes_of(data_set)?;
                if attributes.is_spanned() {
                    let predicate = "has spanned records, which cannot be updated";
                    return Err(Error::unusable(&data_set.name, predicate));
                }
                let path = existing_file(data_set, member)?;
                Open::Update(Box::new(Updater::open(&path, layout(data_set, &path)?)?))
            }
            ([Part::Data(data_set, Some(member))], _) => {
                if self.status == Status::Mod && data_set.member(member).is_ok() {
                    let subject = format!("{}({member})", data_set.name);
                    return Err(Error::unusable(subject, "is a member, which MOD cannot extend"));
                }
                let path = data_set.place_for_member(member)?;
                Open::Output(Writer::replace(&path, layout(data_set, &path)?)?)
            }
            ([Part::Data(data_set, None)], _) => {
                let open =
                    if self.status == Status::Mod { Writer::append } else { Writer::replace };
                Open::Output(open(
                    &existing_file(data_set, &None)?,
                    layout(data_set, &data_set.path)?,
                )?)
            }
            ([_], _) => return Err(Error::unusable(&self.dd, "cannot be updated")),
            _ => return Err(Error::unusable(&self.dd, "is a concatenation, which is only read")),
        })
    }

    /// Whether a library is allocated as something that its members are not.
    fn reads_directory(&self) -> bool {
        let given = &self.attributes;
        given.get("DSORG") == Some("PS")
            || given.get("RECFM") == Some("U")
            || ["LRECL", "BLKSIZE"].iter().any(|key| given.number(key) == Some(directory::BLOCK))
    }

    /// Opens it again at the place where it was closed.
    pub(crate) fn resume(&mut self, mode: Mode, charset: Charset) -> Result<()> {
        let mut open = match &self.parts[..] {
            [Part::Data(data_set, member)] if mode == Mode::Output => {
                let layout = Layout::new(&self.attributes_of(data_set)?, charset);
                Open::Output(Writer::append(&existing_file(data_set, member)?, layout)?)
            }
            _ => self.start(mode, charset)?,
        };
        if let Open::Update(updater) = &mut open {
            (0..self.records_read).try_for_each(|_| updater.advance().map(drop))?;
        }
        self.open = Some(open);
        Ok(())
    }

    /// A data set that has been rewritten has the attributes that it was written with.
    fn remember_attributes(&self) -> Result<()> {
        let given = self.attributes.of_records();
        match &self.parts[..] {
            [Part::Data(data_set, None)]
                if data_set.origin != Origin::Path && !given.is_empty() =>
            {
                let old = data_set.attributes()?;
                let new = given.over(old.clone());
                if new == old { Ok(()) } else { data_set.set_attributes(&new) }
            }
            _ => Ok(()),
        }
    }
}

/// The file of a data set, or of one of its members.
pub fn existing_file(data_set: &DataSet, member: &Option<String>) -> Result<PathBuf> {
    match member {
        Some(member) => data_set.member(member),
        None if data_set.is_library() => Err(Fault::IsLibrary.of(&data_set.name)),
        None => Ok(data_set.path.clone()),
    }
}
