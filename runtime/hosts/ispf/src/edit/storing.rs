//! What the editor writes: to files, or in a rehearsal only to a list of differences.

use std::path::PathBuf;

use rexx_datasets::{Layout, Origin};
use rexx_editor::text::{columns, trimmed};
use rexx_editor::{Editor, Record, difference};
use rexx_host_common::site::{self, Moment};

use super::session::Link;
use crate::Context;
use crate::data::{Data, Document, Statistics, standard_date};
use crate::failure::{ServiceResult, WithRc};

/// Each file that would have changed, with its old and new texts. `None` is no file.
#[derive(Default)]
pub struct Rehearsal(Vec<(PathBuf, [Option<Vec<u8>>; 2])>);

impl Rehearsal {
    fn note(&mut self, document: &Document, new: Option<Vec<u8>>) -> ServiceResult<()> {
        let path = &document.file.path;
        let old = path.exists().then(|| document.old_text()).transpose()?;
        self.0.retain(|(known, _)| known != path);
        self.0.push((path.clone(), [old, new]));
        Ok(())
    }

    /// A unified diff of all that has been noted since the last one.
    pub fn take_differences(&mut self) -> Vec<u8> {
        let mut out = Vec::new();
        for (path, texts) in self.0.drain(..) {
            let [old, new] = texts.each_ref().map(|text| text.as_deref().unwrap_or_default());
            let path = rexx_datasets::paths::as_given(&path);
            let name = path.strip_prefix(".").unwrap_or(path).as_os_str().as_encoded_bytes();
            for (sign, text) in [b"--- ", b"+++ "].iter().zip(&texts).filter(|_| old != new) {
                // A tab ends a name that has blanks.
                let end: &[u8] =
                    if text.is_some() && name.contains(&b' ') { b"\t\n" } else { b"\n" };
                out.extend(
                    [&sign[..], if text.is_some() { name } else { b"/dev/null" }, end].concat(),
                );
            }
            out.extend(difference::unified(old, new));
        }
        out
    }
}

impl Context<'_> {
    /// Returns whether the file has really been written.
    fn store<'r, I: Iterator<Item = Record<'r>>>(
        &mut self,
        data: &Data,
        document: &Document,
        records: impl Fn() -> I,
    ) -> ServiceResult<bool> {
        self.machine.flush_streams()?;
        let is_temporary = self
            .tso
            .files()
            .catalogue
            .guests
            .iter()
            .any(|guest| guest.origin == Origin::Temporary && guest.path == data.first().path);
        let mut rehearsal = self.state.editing.rehearsal.borrow_mut();
        let rehearsal = rehearsal.as_mut().filter(|_| !is_temporary);
        document.write(&mut records(), rehearsal.is_some())?;
        let Some(rehearsal) = rehearsal else { return Ok(true) };
        rehearsal.note(document, Some(document.new_text(&mut records()))).map(|()| false)
    }

    fn remove(&mut self, data: &Data) -> ServiceResult<()> {
        let file = data.file(None)?;
        if let Some(rehearsal) = self.state.editing.rehearsal.borrow_mut().as_mut() {
            return rehearsal.note(&Document::open(&file, self.machine.charset())?, None);
        }
        let source = &data.parts[file.part];
        Ok(data
            .member
            .as_ref()
            .map_or_else(|| source.delete(), |member| source.delete_member(member))?)
    }
}

impl Link<'_, '_> {
    pub(super) fn save_session(&mut self, editor: &Editor) -> ServiceResult {
        let (session, path) = (self.session, &self.session.document.file.path);
        let is_new = !path.exists() && !session.is_saved.get();
        if self.context.store(&session.data, &session.document, || editor.records())? {
            self.keep_statistics(editor, is_new)?;
        }
        session.is_saved.set(true);
        for data in session.moved.take() {
            if data
                .file(None)
                .is_ok_and(|file| file.path.canonicalize().ok() != path.canonicalize().ok())
            {
                self.context.remove(&data)?;
            }
        }
        Ok(if is_new && session.data.member.is_some() { 4 } else { 0 })
    }

    /// A member gets a file of statistics only if a macro asks for them.
    fn keep_statistics(&mut self, editor: &Editor, is_new: bool) -> ServiceResult<()> {
        let (session, identity) = (self.session, &editor.identity);
        let path = &session.document.file.path;
        if session.data.member.is_none() || session.statistics.is_none() && !editor.wants_statistics
        {
            return Ok(());
        }
        if !editor.profile.is_on("STATS") {
            return Ok(Statistics::forget(path)?);
        }
        let (now, lines) = (Moment::now(), editor.line_count());
        let mut statistics =
            session.statistics.clone().unwrap_or_else(|| Statistics::new(now, now, lines));
        let rises = !identity.is_level_set && !is_new && session.statistics.is_some();
        let changed = editor.records().filter(|it| it.is_rewritten || it.origin.is_none()).count();
        for (key, value) in [
            ("VERSION", identity.version.to_string()),
            ("MODLEVEL", (identity.level + usize::from(rises)).min(99).to_string()),
            ("MODDATE", standard_date(now.date)),
            ("MODTIME", now.time(":")),
            ("CURSIZE", lines.to_string()),
            ("MODRECS", changed.to_string()),
            ("USER", site::user_id()),
        ] {
            statistics.set(key, &value)?;
        }
        Ok(statistics.store(path)?)
    }

    /// CREATE and REPLACE. A data set that is not there is made like the one being edited.
    pub(super) fn write_other(
        &mut self,
        name: &[u8],
        records: &[&[u8]],
        may_replace: bool,
    ) -> ServiceResult {
        let (context, session) = (&mut *self.context, self.session);
        let data = session.other_data(context, name).or_else(|_| {
            let name = context.tso.name(name)?;
            let new = context.tso.files().catalogue.place_for(&name.data_set)?;
            if !context.state.editing.is_rehearsal() {
                new.create(&session.document.file.attributes.of_records(), name.member.is_some())?;
            } else if let Some(member) = name.member {
                return Ok(Data::of(rexx_datasets::DataSet::at(new.path.join(member)), None));
            }
            ServiceResult::Ok(Data::of(new, name.member))
        });
        let data = data.with_rc(12)?;
        let (file, charset) = (data.place(None).with_rc(12)?, context.machine.charset());
        let is_taken = file.path.metadata().is_ok_and(|it| it.len() > 0 || data.member.is_some());
        if is_taken && !may_replace {
            return Ok(8);
        }
        let width = Layout::new(&file.attributes, charset).width();
        let records = || records.iter().map(|text| Record::new(trimmed(columns(text, 0..width))));
        context.store(&data, &Document::open_or_start(&file, charset)?, records).map(|_| 0)
    }
}
