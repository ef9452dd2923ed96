//! The records that a utility reads from a DD and writes to one.

use rexx_datasets::{
    AllocationRequest, Attributes, Concatenation, Error, Fit, Layout, Mode, Open, Part, Status,
    Writer, existing_file,
};

use crate::failure::invalid;
use crate::{Context, Result};

pub struct Input {
    /// Those of the first data set.
    pub attributes: Attributes,
    supply: Supply,
}

enum Supply {
    Files(Concatenation),
    /// All the lines that were typed, and how many have been taken.
    Typed(Vec<Vec<u8>>, usize),
}

impl Input {
    #[inline]
    pub fn next(&mut self) -> Result<Option<&[u8]>> {
        match &mut self.supply {
            Supply::Files(files) => Ok(files.next_record()?),
            Supply::Typed(lines, taken) => {
                *taken += 1;
                Ok(lines.get(*taken - 1).map(Vec::as_slice))
            }
        }
    }
}

/// Dropping it leaves the old contents.
pub struct Output {
    pub attributes: Attributes,
    pub count: u64,
    dd: String,
    /// `None` for the terminal.
    writer: Option<Writer>,
    /// Fixed records lose their padding in a file that has no RECFM to restore it.
    trims: bool,
    width: usize,
}

impl Context<'_> {
    pub(crate) fn input(&mut self, dd: &str) -> Result<Input> {
        self.files.flush_appended();
        let allocation = self.files.get(dd)?;
        let mut attributes = match &allocation.parts[0] {
            Part::Data(data_set, member) => match existing_file(data_set, member) {
                Ok(file) => allocation.attributes_in(data_set, &file)?,
                Err(_) => allocation.attributes_of(data_set)?,
            },
            _ => allocation.attributes.clone(),
        };
        if let [Part::Terminal] = allocation.parts[..] {
            let lines = std::iter::from_fn(|| self.terminal.read());
            let lines = lines.take_while(|line| line.trim_ascii_end() != b"/*").collect();
            return Ok(Input { attributes, supply: Supply::Typed(lines, 0) });
        }
        // The longest records of a concatenation set its length.
        for other in allocation.data_sets().skip(1) {
            let lrecl = allocation.attributes_of(other)?.number("LRECL");
            if let Some((_, longer)) =
                attributes.number("LRECL").zip(lrecl).filter(|it| it.0 < it.1)
            {
                let _ = attributes.set("LRECL", &longer.to_string());
            }
        }
        Ok(Input { attributes, supply: Supply::Files(allocation.readers(self.charset)?) })
    }

    /// Data that is being written afresh takes from `model` the attributes that it lacks.
    pub(crate) fn output(&mut self, dd: &str, model: &Attributes) -> Result<Output> {
        let allocation = self.files.get_mut(dd)?;
        if allocation.is_open() {
            return Err(Error::unusable(dd, "is open").into());
        }
        let mut attributes = allocation.attributes.clone();
        if let [Part::Data(data_set, member)] = &allocation.parts[..] {
            let is_empty = !data_set.path.exists() || data_set.size()? == 0;
            attributes = allocation.attributes_of(data_set)?;
            let is_rewritten = member.is_none() && allocation.status != Status::Mod;
            if is_empty || is_rewritten && attributes.get("RECFM").is_none() && model.is_binary() {
                attributes = inherit(attributes, model);
                match member {
                    Some(_) if is_empty => data_set.set_attributes(&attributes)?,
                    _ => {
                        allocation.attributes =
                            attributes.of_records().over(allocation.attributes.clone())
                    }
                }
            }
        }
        let writer = match allocation.detach(Mode::Output, self.charset)? {
            Open::Output(writer) => Some(writer),
            _ => None,
        };
        let trims =
            model.is_fixed() && attributes.get("RECFM").is_none() && !attributes.is_binary();
        let width = Layout::new(&attributes, self.charset).width();
        Ok(Output { attributes, count: 0, dd: dd.to_owned(), writer, trims, width })
    }

    /// Does `work` with a DD of its own, which is freed afterwards.
    pub(crate) fn with_dd<T>(
        &mut self,
        request: AllocationRequest,
        work: impl FnOnce(&mut Self, &str) -> Result<T>,
    ) -> Result<T> {
        let dd = self.files.allocate(request)?.dd.clone();
        let result = work(self, &dd);
        let freed = self.files.free(&dd);
        result.and_then(|result| Ok(freed.map(|()| result)?))
    }

    /// The same for a member of the library of another DD.
    pub(crate) fn with_member<T>(
        &mut self,
        (library_dd, member): (&str, &str),
        work: impl FnOnce(&mut Self, &str) -> Result<T>,
    ) -> Result<T> {
        // No user's DD can have such a name.
        let dd = format!("{library_dd}({member})");
        let libraries = self.libraries(library_dd)?;
        let library =
            libraries.iter().find(|it| it.member(member).is_ok()).unwrap_or(&libraries[0]);
        let part = Part::Data(library.clone(), Some(member.to_owned()));
        let attributes = self.files.get(library_dd)?.attributes.clone();
        self.files.bind(dd.clone(), vec![part], Status::Old, attributes);
        let result = work(self, &dd);
        let freed = self.files.free(&dd);
        result.and_then(|result| Ok(freed.map(|()| result)?))
    }
}

pub(crate) fn inherit(own: Attributes, model: &Attributes) -> Attributes {
    let mut model = model.of_records();
    let is_same_kind = own.get("RECFM").is_none() || own.is_fixed() == model.is_fixed();
    if !is_same_kind {
        // The descriptor word counts in the LRECL of variable records.
        let lrecl = model
            .number("LRECL")
            .map(|it| if own.is_fixed() { it.saturating_sub(4) } else { it + 4 });
        let _ = lrecl.is_some_and(|lrecl| model.set("LRECL", &lrecl.to_string()));
    }
    if !is_same_kind || own.number("LRECL").is_some() {
        model.remove("BLKSIZE");
    }
    if !model.is_binary() {
        model.remove("FILEDATA");
    }
    let mut own = own;
    if own.get("LRECL") == Some("0") {
        own.remove("LRECL");
    }
    own.over(model)
}

impl Output {
    /// It is an error if the record loses more than blanks.
    #[inline]
    pub fn write(&mut self, context: &mut Context, record: &[u8]) -> Result<()> {
        if record.len() > self.width && record[self.width..].iter().any(|&byte| byte != b' ') {
            let Self { dd, width, count, .. } = self;
            let (number, length) = (*count + 1, record.trim_ascii_end().len());
            return invalid(format_args!(
                "record {number} has {length} bytes, but a record of {dd} holds {width}"
            ));
        }
        self.write_cut(context, record).map(drop)
    }

    #[inline]
    pub fn write_cut(&mut self, context: &mut Context, mut record: &[u8]) -> Result<Fit> {
        self.count += 1;
        if self.trims {
            record =
                &record[..record.iter().rposition(|&byte| byte != b' ').map_or(0, |at| at + 1)];
        }
        if self.writer.as_ref().is_some_and(|writer| !writer.holds(record)) {
            self.adapt(context)?;
        }
        match &mut self.writer {
            Some(writer) => Ok(writer.write(record)?),
            None => {
                context.terminal.write(record);
                Ok(Fit::Whole)
            }
        }
    }

    /// Lets the data set turn binary, if it may.
    #[cold]
    fn adapt(&mut self, context: &mut Context) -> Result<()> {
        self.give_back(context)?;
        let notice = context.files.adapt_dd(&self.dd, context.charset);
        if let Open::Output(writer) =
            context.files.get_mut(&self.dd)?.detach(Mode::Output, context.charset)?
        {
            self.writer = Some(writer);
        }
        notice?.inspect(|notice| context.terminal.warn(notice));
        Ok(())
    }

    fn give_back(&mut self, context: &mut Context) -> Result<()> {
        if let Some(writer) = self.writer.take() {
            context.files.get_mut(&self.dd)?.restore(Open::Output(writer));
        }
        Ok(())
    }

    pub fn close(mut self, context: &mut Context) -> Result<()> {
        self.give_back(context)?;
        Ok(context.files.get_mut(&self.dd)?.close()?)
    }
}
