//! `rexx-aot edit`: one macro, applied to many files.
//!
//! The compiler builds the macro together with an exec that sends its own argument to
//! [`Job::ENVIRONMENT`]. That argument is the job, as words of the form `key=value`.

use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use rexx_builtins::Caller;
use rexx_datasets::{At, Attributes, DataSet, Error, Origin, name, paths};
use rexx_editor::{Marks, Profile, Row};
use rexx_host_common::{escape, unescape, upper, whole, words};
use rexx_value::Value;

use super::session::Session;
use super::storing::Rehearsal;
use super::{run_session, shown};
use crate::Context;
use crate::data::{Data, path_of};
use crate::failure::{ServiceResult, Stop, invalid};

const MACRO_FAILED: i32 = 1;
const UNUSABLE_FILE: i32 = 2;

#[derive(Default)]
pub struct Job {
    pub name: Vec<u8>,
    pub parameters: Vec<u8>,
    /// Files, folders, or folders with a pattern for members in parentheses.
    pub paths: Vec<PathBuf>,
    pub shows_differences: bool,
    pub shows_lines: bool,
    /// For files that have no attributes.
    pub record_length: Option<usize>,
    pub cursor: Option<[usize; 2]>,
    pub line_command: String,
    pub range: Option<[usize; 2]>,
    pub destination: Option<usize>,
}

impl Job {
    pub const ENVIRONMENT: &str = "REXX-AOT-EDIT";

    pub fn to_words(&self) -> Vec<String> {
        let numbers = |numbers: &[usize]| {
            Vec::from_iter(numbers.iter().map(usize::to_string)).join(" ").into_bytes()
        };
        let settings = [
            ("macro", self.name.clone()),
            ("parameters", self.parameters.clone()),
            ("shows", numbers(&[self.shows_differences.into(), self.shows_lines.into()])),
            ("length", numbers(self.record_length.as_slice())),
            ("cursor", numbers(self.cursor.as_slice().as_flattened())),
            ("command", self.line_command.clone().into_bytes()),
            ("range", numbers(self.range.as_slice().as_flattened())),
            ("destination", numbers(self.destination.as_slice())),
        ];
        let paths = self.paths.iter().map(|path| ("path", path.as_os_str().as_bytes().to_vec()));
        let word = |(key, value): (&str, Vec<u8>)| {
            format!(
                "{key}={}",
                String::from_utf8_lossy(&escape(&value, |it| !it.is_ascii_graphic()))
            )
        };
        settings.into_iter().chain(paths).map(word).collect()
    }

    fn parse(text: &[u8]) -> Option<Self> {
        let mut job = Self::default();
        for word in words(text) {
            let (key, value) = word.split_at(word.iter().position(|&byte| byte == b'=')?);
            let value = unescape(&value[1..])?;
            let numbers: Vec<_> = words(&value).filter_map(whole).collect();
            let (one, pair) = (numbers.first().copied(), <[usize; 2]>::try_from(numbers).ok());
            match key {
                b"macro" => job.name = value,
                b"parameters" => job.parameters = value,
                b"shows" => [job.shows_differences, job.shows_lines] = pair?.map(|it| it == 1),
                b"length" => job.record_length = one,
                b"cursor" => job.cursor = pair,
                b"command" => job.line_command = upper(&value),
                b"range" => job.range = pair,
                b"destination" => job.destination = one,
                b"path" => job.paths.push(paths::from_start(path_of(&value))),
                _ => return None,
            }
        }
        Some(job)
    }
}

/// Gives the status for the process.
pub fn run_job(context: &mut Context, text: &[u8]) -> ServiceResult {
    let job =
        Job::parse(text).ok_or_else(|| invalid("This environment is for rexx-aot edit alone"))?;
    context.state.pools.borrow_mut().enter(Some("ISR".to_owned()));
    let typed = [&job.name[..], b" ", &job.parameters].concat();
    context.state.pools.borrow_mut().share("ZEDITCMD", Some(Value::try_new(typed.trim_ascii())?));
    context.state.editing.rehearsal.replace(job.shows_differences.then(Rehearsal::default));
    let mut status = 0;
    for path in &job.paths {
        context.state.editing.subject.take();
        let files = files_at(context, path);
        let Some(files) = reported(context, files)? else {
            status = UNUSABLE_FILE;
            continue;
        };
        for file in files {
            status = status.max(apply(context, &job, &file)?);
        }
    }
    Ok(status)
}

/// Tells of a failure, after which the job goes on with the next file.
fn reported<T>(context: &mut Context, outcome: ServiceResult<T>) -> ServiceResult<Option<T>> {
    match outcome {
        Err(Stop::Failed(failure)) => Ok(context.tell(failure.long.as_bytes()).map(|()| None)?),
        outcome => outcome.map(Some),
    }
}

fn files_at(context: &mut Context, path: &Path) -> ServiceResult<Vec<PathBuf>> {
    let text = path.as_os_str().as_bytes();
    let open = text
        .iter()
        .rposition(|&byte| byte == b'(')
        .filter(|_| text.ends_with(b")") && !path.exists());
    let (path, pattern) = match open {
        Some(open) => (path_of(&text[..open]), Some(upper(&text[open + 1..text.len() - 1]))),
        None => (path.to_owned(), None),
    };
    let kind = path.metadata().at(&path)?;
    if pattern.is_none() && kind.is_file() {
        return Ok(vec![path]);
    }
    let mut members = DataSet::at(path.clone()).members()?;
    if let Some(pattern) = pattern {
        members.retain(|member| name::matches(&pattern, &member.name));
        if members.is_empty() {
            return Err(Error::unusable_file(&path, format!("has no member {pattern}")).into());
        }
    } else {
        let entries = path.read_dir().at(&path)?.flatten();
        let files = entries
            .filter(|it| !it.file_name().as_bytes().starts_with(b".") && it.path().is_file());
        if let count @ 1.. = files.count().saturating_sub(members.len()) {
            let path = paths::as_given(&path).display();
            context.tell(
                format!("{path}: files that are not members, and are left alone: {count}")
                    .as_bytes(),
            )?;
        }
    }
    Ok(members.into_iter().map(|member| member.path).collect())
}

/// A file is a sequential data set if it is in the catalogue, and otherwise a member of its folder
/// if it can be. The macro can reach either by the name that it is told.
fn data_of(context: &Context, path: &Path) -> ServiceResult<Data> {
    let folder = path.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let real_folder = folder.canonicalize().at(folder)?;
    let catalogue = &mut context.tso.files().catalogue;
    let library = DataSet::at(folder.to_owned());
    let member =
        name::member(path.file_stem().unwrap_or_default().as_bytes()).ok().filter(|name| {
            catalogue.folder().canonicalize().ok().as_ref() != Some(&real_folder)
                && library.member(name).is_ok_and(|found| found.file_name() == path.file_name())
        });
    let (mut data_set, real) = match member {
        Some(_) => (library, real_folder),
        None => {
            (DataSet::at(path.to_owned()), real_folder.join(path.file_name().unwrap_or_default()))
        }
    };
    data_set.name = upper(real.file_name().unwrap_or_default().as_bytes());
    catalogue.guests.retain(|guest| guest.origin != Origin::Path);
    if name::is_data_set(&data_set.name) {
        catalogue.guests.push(data_set.clone());
    } else {
        data_set.name = real.display().to_string();
    }
    let mut data = Data::of(data_set, member);
    data.attributes = DataSet::at(path.to_owned()).attributes()?;
    Ok(data)
}

fn open(context: &mut Context, job: &Job, path: &Path) -> ServiceResult<std::rc::Rc<Session>> {
    let mut data = data_of(context, path)?;
    let is_plain = data.attributes.get("RECFM").is_none();
    if let Some(length) = job.record_length.filter(|_| is_plain) {
        let mut given = Attributes::default();
        if !(given.set("RECFM", "FB") && given.set("LRECL", &length.to_string())) {
            return Err(invalid(format_args!("No record is {length} bytes long")));
        }
        data.attributes = given.over(data.attributes);
    }
    let kind = upper(path.extension().unwrap_or_default().as_bytes());
    let session = Session::open(context, data, None, false, Profile::new(kind))?;
    let mut editor = session.editor.borrow_mut();
    if is_plain {
        // A record length from the command line says nothing about case.
        editor.profile.set_caps(false);
    }
    let named = job.cursor.map(|[line, _]| line).into_iter().chain(job.range.map(|[_, last]| last));
    if let Some(line) = named.chain(job.destination).find(|&line| line > editor.line_count()) {
        return Err(invalid(format_args!("There is no line {line}")));
    }
    job.cursor.into_iter().for_each(|[line, column]| editor.move_cursor(line, column));
    let range = job.range.map(|[first, last]| (job.line_command.clone(), first..=last));
    editor.marks = Marks { range, destination: job.destination };
    drop(editor);
    Ok(session)
}

fn apply(context: &mut Context, job: &Job, path: &Path) -> ServiceResult {
    let editing = &context.state.editing;
    editing.subject.replace(format!("{}: ", paths::as_given(path).display()));
    context.state.has_message.set(false);
    let session = open(context, job, path);
    let Some(session) = reported(context, session)? else { return Ok(UNUSABLE_FILE) };
    let (name, charset) = (String::from_utf8_lossy(&job.name), context.machine.charset());
    let ran =
        run_session(context, &session, &name, charset.from_text(&job.parameters).into_owned());
    let rc = reported(context, ran)?;
    let editor = session.editor.borrow();
    if let Some(rc @ 12..) = rc {
        context.tell(format!("The macro {name} gave return code {rc}").as_bytes())?;
    }
    let has_failed = rc.is_none_or(|rc| rc >= 12);
    if has_failed && editor.is_changed() {
        context.tell(b"The changes are not saved")?;
    }
    if job.shows_lines {
        context.print(&shown(&editor))?;
    }
    for row in editor.rows().filter(|_| !job.shows_lines) {
        if let Row::Note(line, flag, text) = row {
            context.tell(
                &[format!("after line {line}: {flag} ").as_bytes(), &charset.to_text(text)]
                    .concat(),
            )?;
        }
    }
    let differences = editing.rehearsal.borrow_mut().as_mut().map(Rehearsal::take_differences);
    for line in differences.unwrap_or_default().split_inclusive(|&byte| byte == b'\n') {
        context.machine.streams().say(&line[..line.len() - 1])?;
    }
    Ok(if has_failed { MACRO_FAILED } else { 0 })
}
