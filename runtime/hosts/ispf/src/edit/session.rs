//! One file that is being edited, and the editor's link to the dialog.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rexx_datasets::{Access, DataSet, Fault, Lock, name};
use rexx_editor::{Clipboards, Dialog, Editor, Failure, Identity, Profile, Provenance};
use rexx_value::Value;

use crate::Context;
use crate::data::{Data, Document, File, Statistics};
use crate::failure::{ServiceResult, Stop, WithRc, failure};

const IN_USE: i32 = 14;

pub struct Session {
    pub editor: RefCell<Editor>,
    pub(super) data: Data,
    pub(super) document: Document,
    /// Those that were stored when the session began.
    pub(super) statistics: Option<Statistics>,
    pub(super) is_saved: Cell<bool>,
    /// What MOVE has taken lines from. It goes only once they have been saved here.
    pub(super) moved: RefCell<Vec<Data>>,
    given_id: Option<String>,
    made_id: RefCell<Option<String>>,
    was_ended_by_macro: Cell<bool>,
    _lock: Option<Lock>,
}

impl Session {
    pub fn open(
        context: &mut Context,
        data: Data,
        id: Option<String>,
        is_view: bool,
        profile: Profile,
    ) -> ServiceResult<Rc<Self>> {
        context.machine.flush_streams()?;
        let (charset, target) = (context.machine.charset(), data.place(None)?);
        let source = data.member.as_ref().map_or(Ok(None), |member| data.find(member))?;
        let mut document = Document::open_or_start(source.as_ref().unwrap_or(&target), charset)?;
        let records = document.records()?;
        let statistics =
            data.member.as_ref().map_or(Ok(None), |_| Statistics::stored(&document.file.path))?;
        let source = document.file.path.exists().then(|| Provenance {
            data_set: data.parts[document.file.part].name.clone(),
            volume: rexx_tso::volume(&document.file.attributes),
            place: document.file.part + 1,
        });
        document.file = target;
        let lock = (!is_view).then(|| lock(context, &document.file)).transpose()?;
        let (format, attributes) = (document.format(&records), &document.file.attributes);
        let [version, level] = statistics.as_ref().map_or([1, 0], Statistics::version_and_level);
        let identity = Identity {
            data_set: data.first().name.clone(),
            member: data.member.clone().unwrap_or_default(),
            volume: rexx_tso::volume(attributes),
            source,
            recfm: attributes.recfm().to_owned(),
            block_size: attributes.blksize(),
            version,
            level,
            is_level_set: false,
            is_view,
        };
        Ok(Rc::new(Self {
            editor: RefCell::new(Editor::new(records, format, identity, profile, charset)),
            data,
            document,
            statistics,
            is_saved: Cell::new(false),
            moved: RefCell::default(),
            given_id: id,
            made_id: RefCell::default(),
            was_ended_by_macro: Cell::new(false),
            _lock: lock,
        }))
    }

    pub fn is_saved(&self) -> bool {
        self.is_saved.get()
    }

    /// Takes note of whether the macro, which has just returned, gave END or CANCEL itself.
    pub fn note_macro_ended(&self) {
        self.was_ended_by_macro.set(self.editor.borrow().ending.is_some());
    }

    pub fn was_ended_by_macro(&self) -> bool {
        self.was_ended_by_macro.get()
    }

    pub fn close(&self, context: &mut Context) {
        if let Some(id) = self.made_id.take() {
            // The macro may have freed it already.
            let _ = context.free_id(&id);
        }
    }

    /// A simple name is a member of the same library, if there is one.
    pub fn other_data(&self, context: &Context, text: &[u8]) -> ServiceResult<Data> {
        let bare = text.strip_prefix(b"(").and_then(|it| it.strip_suffix(b")")).unwrap_or(text);
        match name::member(bare) {
            Ok(member) if self.data.is_library() => {
                Ok(Data { member: Some(member), ..self.data.clone() })
            }
            Ok(member) if self.data.first().origin == rexx_datasets::Origin::Path => {
                let folder = std::path::absolute(&self.document.file.path)
                    .unwrap_or_default()
                    .with_file_name("");
                Ok(Data::of(DataSet::at(folder), Some(member)))
            }
            _ => context.named(text),
        }
    }

    /// Data to read. A simple name that no member has may be that of a data set.
    fn other_source(&self, context: &Context, text: &[u8]) -> ServiceResult<Data> {
        let data = self.other_data(context, text)?;
        if data.file(None).is_ok() {
            return Ok(data);
        }
        Ok(context.named(text).unwrap_or(data))
    }
}

fn lock(context: &Context, file: &File) -> ServiceResult<Lock> {
    let is_it = |open: &Rc<Session>| open._lock.is_some() && open.document.file.path == file.path;
    if context.state.editing.sessions.borrow().iter().any(is_it) {
        let long = format!(
            "{} is being edited already",
            rexx_datasets::paths::as_given(&file.path).display()
        );
        return Err(failure(IN_USE, "ISRD004", "Data set in use", long));
    }
    DataSet::at(file.path.clone()).lock(Access::Exclusive).or_else(|error| match error.fault() {
        Fault::InUse => Err(error).with_rc(IN_USE),
        _ => Err(error.into()),
    })
}

pub struct Link<'a, 'b> {
    pub(super) context: &'a mut Context<'b>,
    pub(super) session: &'a Session,
    /// Why the exec must stop, which the editor cannot be told.
    unwind: Option<rexx_machine::Unwind>,
}

impl<'a, 'b> Link<'a, 'b> {
    pub fn with<T>(
        context: &'a mut Context<'b>,
        session: &'a Session,
        act: impl FnOnce(&mut Editor, &mut Self) -> rexx_editor::EditResult<T>,
    ) -> ServiceResult<T> {
        let mut link = Self { context, session, unwind: None };
        let outcome = act(&mut session.editor.borrow_mut(), &mut link);
        link.unwind.map_or_else(|| Ok(outcome?), |unwind| Err(unwind.into()))
    }

    fn attempt<T>(
        &mut self,
        act: impl FnOnce(&mut Self) -> ServiceResult<T>,
    ) -> rexx_editor::EditResult<T> {
        act(self).map_err(|stop| match stop {
            Stop::Failed(failure) => failure,
            Stop::Unwind(unwind) => {
                self.unwind = Some(unwind);
                Failure::new(20, "ISRE011", "Macro failed", "")
            }
        })
    }
}

impl Dialog for Link<'_, '_> {
    fn get(&mut self, name: &[u8]) -> rexx_editor::EditResult<Vec<u8>> {
        self.attempt(|link| Ok(link.context.get(name)?.text().to_vec()))
    }

    fn has(&mut self, name: &[u8]) -> rexx_editor::EditResult<bool> {
        self.attempt(|link| Ok(link.context.find(name)?.is_some()))
    }

    fn set(&mut self, name: &[u8], value: &[u8]) -> rexx_editor::EditResult<()> {
        self.attempt(|link| link.context.set(name, Value::try_new(value)?))
    }

    fn save(&mut self, editor: &Editor) -> rexx_editor::EditResult {
        self.attempt(|link| link.save_session(editor))
    }

    fn read(&mut self, name: Option<&[u8]>) -> rexx_editor::EditResult<Vec<Vec<u8>>> {
        self.attempt(|Link { context, session, .. }| {
            let data =
                name.map_or(Ok(session.data.clone()), |name| session.other_source(context, name));
            context.read_all(&data.with_rc(12)?, None).with_rc(12)
        })
    }

    fn write(
        &mut self,
        name: &[u8],
        records: &[&[u8]],
        may_replace: bool,
    ) -> rexx_editor::EditResult {
        self.attempt(|link| link.write_other(name, records, may_replace))
    }

    fn erase(&mut self, name: &[u8]) -> rexx_editor::EditResult<()> {
        self.attempt(|Link { context, session, .. }| {
            session.moved.borrow_mut().push(session.other_source(context, name)?);
            Ok(())
        })
    }

    fn data_id(&mut self) -> rexx_editor::EditResult<(String, i32)> {
        self.attempt(|Link { context, session, .. }| {
            let made = &mut *session.made_id.borrow_mut();
            if let Some(id) = session.given_id.as_ref().or(made.as_ref()) {
                return Ok((id.clone(), if made.is_some() { 8 } else { 0 }));
            }
            let given = vec![("DATASET", format!("'{}'", session.data.first().name))];
            let id =
                context.identify(Data { member: None, ..session.data.clone() }, "SHRW", given)?;
            Ok((made.insert(id).clone(), 4))
        })
    }

    fn clipboards(&self) -> &RefCell<Clipboards> {
        &self.context.state.editing.clipboards
    }
}
