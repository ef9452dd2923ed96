//! Changes a data set so that it can hold a record that would otherwise not read back.
//!
//! Text is the default, and cannot hold a line end. A data set that is new turns binary then: its
//! open DDs are closed, each of its files is rewritten, and the DDs go on where they were.

use std::path::Path;

use rexx_language::Charset;

use crate::{
    Allocation, Allocations, Attributes, DataSet, Error, Fit, Layout, Mode, Open, Origin, Part,
    Reader, Result, Writer,
};

impl Allocations {
    /// For data that a [`Layout`] does not hold. `given` are the attributes that it is written with.
    /// Gives a notice for the user, if the data set has turned binary.
    pub fn adapt(
        &mut self,
        data_set: &DataSet,
        given: &Attributes,
        charset: Charset,
    ) -> Result<Option<String>> {
        if data_set.origin == Origin::Path {
            return Ok(None);
        }
        let old = data_set.attributes()?;
        if given.is_binary() {
            return data_set.set_attributes(&old.without_blocks()).map(|()| None);
        }
        if given.get("FILEDATA").is_some() || !data_set.is_new() && data_set.size()? > 0 {
            return Ok(None);
        }
        let writes_it = |it: &&mut Allocation| {
            it.data_sets().any(|it| it.path == data_set.path)
                && matches!(it.open, Some(Open::Output(_) | Open::Update(_)))
        };
        let mut suspended = Vec::new();
        for allocation in self.list.iter_mut().filter(writes_it) {
            let mode = allocation.open.as_ref().map_or(Mode::Output, Open::mode);
            allocation.close()?;
            suspended.push((allocation, mode));
        }
        let converted = convert(data_set, given, charset);
        for (allocation, mode) in suspended {
            allocation.resume(mode, charset)?;
        }
        converted?;
        let name = &data_set.name;
        Ok(Some(format!(
            "{name} is now FILEDATA(BINARY), because text cannot hold one of its records"
        )))
    }

    /// [`Self::adapt`], for the data set that a DD writes to.
    pub fn adapt_dd(&mut self, dd: &str, charset: Charset) -> Result<Option<String>> {
        let allocation = self.get(dd)?;
        let [Part::Data(data_set, _)] = &allocation.parts[..] else { return Ok(None) };
        let (data_set, given) = (data_set.clone(), allocation.attributes_of(data_set)?);
        self.adapt(&data_set, &given, charset)
    }
}

fn convert(data_set: &DataSet, given: &Attributes, charset: Charset) -> Result<()> {
    let old = data_set.attributes()?;
    let new = given.of_records().over(old.clone()).as_binary();
    let (from, to) = (Layout::new(&old, charset), Layout::new(&new, charset));
    let files = match data_set.is_library() {
        true => data_set.members()?.into_iter().map(|member| member.path).collect(),
        false => vec![data_set.path.clone()],
    };
    // No file changes unless all of them can.
    files.iter().try_for_each(|path| copy(path, from, Writer::replace(path, to)?).map(drop))?;
    files.iter().try_for_each(|path| copy(path, from, Writer::replace(path, to)?)?.close())?;
    data_set.set_attributes(&new)
}

fn copy(path: &Path, layout: Layout, mut writer: Writer) -> Result<Writer> {
    let mut reader = Reader::open(path, layout)?;
    while reader.advance()? {
        if writer.write(reader.record())? == Fit::Cut {
            let predicate = "cannot turn binary, because it has a record longer than its LRECL";
            return Err(Error::unusable_file(path, predicate));
        }
    }
    writer.flush().map(|()| writer)
}
