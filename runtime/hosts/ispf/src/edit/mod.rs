//! EDIT, VIEW and BROWSE, and the macros that run in their sessions.

mod job;
mod session;
mod storing;

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use rexx_datasets::{DataSet, name};
use rexx_editor::{Clipboards, Editor, Failure, Profile, Row, Step};
use rexx_host_common::{execs, first_word, upper};

pub use job::{Job, run_job};
use session::{Link, Session};

use crate::data::Data;
use crate::failure::{ServiceResult, WithRc, failure, invalid};
use crate::request::Request;
use crate::{Context, screen};

const SAVED: i32 = 0;
const NOT_SAVED: i32 = 4;
const EDIT_PANEL: &str = "ISREDDE2";

#[derive(Default)]
pub struct Editing {
    /// The innermost last.
    sessions: RefCell<Vec<Rc<Session>>>,
    profiles: RefCell<BTreeMap<String, Profile>>,
    clipboards: RefCell<Clipboards>,
    /// While there is one, the editor writes to it and not to files.
    rehearsal: RefCell<Option<storing::Rehearsal>>,
    /// What each message starts with, when a macro is applied to many files.
    subject: RefCell<String>,
}

impl Editing {
    pub fn is_rehearsal(&self) -> bool {
        self.rehearsal.borrow().is_some()
    }

    pub fn subject(&self) -> String {
        self.subject.borrow().clone()
    }
}

/// A command of the environment ISREDIT.
pub fn statement(context: &mut Context, text: &[u8]) -> ServiceResult {
    let Some(session) = context.state.editing.sessions.borrow().last().cloned() else {
        // This is how an exec finds out whether it is running as a macro.
        let is_probe = first_word(text).0.eq_ignore_ascii_case(b"MACRO");
        let failure = Failure::lack(
            "ISRE009",
            "No edit session",
            "ISREDIT works only in a macro of EDIT or VIEW",
        );
        return Err(Failure { is_lack: !is_probe, ..failure.tolerated() }.into());
    };
    let scans = session.editor.borrow().scans();
    let text = if scans { context.substitute(text)? } else { text.into() };
    match Link::with(context, &session, |editor, link| editor.execute(&text, link))? {
        Step::Done(rc) => Ok(rc),
        Step::Macro(name, parameters) => run_macro(context, &session, &name, parameters),
        Step::Open(service, name) => {
            let data = session.other_data(context, name.trim_ascii())?;
            open(context, service, data, None, &Request::parse(b"", "")?)
        }
    }
}

/// Gives the macro's return code, and fails if an error has ended it.
fn run_macro(
    context: &mut Context,
    session: &Session,
    name: &str,
    parameters: Vec<u8>,
) -> ServiceResult {
    let is_name = execs::is_name(name.as_bytes())
        || context.machine.find_compiled_exec(name.as_bytes()).is_some();
    let exec = if is_name { context.machine.find_exec(name.as_bytes())? } else { None };
    let exec = exec.ok_or_else(|| {
        Failure::lack(
            "ISRE010",
            "Command not found",
            format_args!("There is no edit command or macro {name}"),
        )
    })?;
    session.editor.borrow_mut().enter_macro(parameters)?;
    let ended = context.run_function(|context| {
        Ok(context.tso.run_by_name(context.machine, (name.as_bytes(), &exec), b"TSO", b"")?)
    });
    session.editor.borrow_mut().leave_macro();
    let long = format!("An error has ended the macro {name}");
    ended?
        .filter(|&rc| rc <= execs::FAILED)
        .ok_or_else(|| failure(20, "ISRE011", "Macro failed", long))
}

/// Runs a session's first macro. If that succeeds and leaves the session open, END follows.
fn run_session(
    context: &mut Context,
    session: &Rc<Session>,
    name: &str,
    parameters: Vec<u8>,
) -> ServiceResult {
    context.state.editing.sessions.borrow_mut().push(Rc::clone(session));
    let mut outcome = run_macro(context, session, name, parameters);
    context.state.editing.sessions.borrow_mut().pop();
    session.note_macro_ended();
    if let Ok(..12) = outcome {
        outcome = Link::with(context, session, |editor, link| editor.end(link)).and(outcome);
    }
    session.close(context);
    outcome
}

/// The lines that a screen would show.
fn shown(editor: &Editor) -> Vec<Vec<u8>> {
    let line = |row| match row {
        Row::Data(text) => text.to_vec(),
        Row::Note(_, flag, text) => [flag.as_bytes(), b" ", text].concat(),
    };
    editor.rows().map(line).collect()
}

fn open(
    context: &mut Context,
    service: &str,
    mut data: Data,
    id: Option<String>,
    request: &Request,
) -> ServiceResult {
    let pattern = request.word("MEMBER").filter(|_| data.is_library());
    if pattern
        .as_deref()
        .map_or(data.is_library() && data.member.is_none(), crate::data::is_pattern)
    {
        let pattern = pattern.as_deref().unwrap_or("*");
        crate::libraries::members::selected(context, &data, pattern).with_rc(16)?;
        return Err(screen::refuse(context, service, "ISRML000, a list of members"));
    }
    data.member = pattern.map(|it| name::member(it.as_bytes())).transpose()?.or(data.member);
    let profile = request.word("PROFILE");
    let profile = profile
        .unwrap_or_else(|| data.first().name.rsplit('.').next().unwrap_or_default().to_owned());
    let profile = context
        .state
        .editing
        .profiles
        .borrow()
        .get(&profile)
        .cloned()
        .unwrap_or(Profile::new(profile));
    let Some(name) =
        request.word("MACRO").or(profile.initial_macro.clone()).filter(|_| service != "BROWSE")
    else {
        return match service {
            "EDIT" => Err(screen::refuse(
                context,
                "EDIT without a macro",
                &request.word("PANEL").unwrap_or(EDIT_PANEL.into()),
            )),
            _ => show(context, &data, service),
        };
    };
    let parameters =
        request.get("PARM").map(|variable| context.get(variable)).transpose()?.unwrap_or_default();
    let session = Session::open(context, data, id, service == "VIEW", profile)?;
    let rc =
        run_session(context, &session, name.trim_start_matches('%'), parameters.text().to_vec())?;
    let editor = session.editor.borrow();
    let mut profiles = context.state.editing.profiles.borrow_mut();
    profiles.insert(editor.profile.name.clone(), editor.profile.clone());
    drop(profiles);
    if service == "VIEW" {
        return if session.was_ended_by_macro() {
            Ok(0)
        } else {
            context.page(&shown(&editor)).map(|()| 0)
        };
    }
    if editor.ending.is_none() && editor.is_changed() {
        let long = format!("The macro {name} gave return code {rc}, so its changes are not saved");
        return Err(failure(20, "ISRE011", "Macro failed", long));
    }
    Ok(if session.is_saved() { SAVED } else { NOT_SAVED })
}

fn show(context: &mut Context, data: &Data, service: &str) -> ServiceResult {
    if let Some(member) = &data.member {
        data.file(Some(member)).with_rc(if service == "VIEW" { 10 } else { 14 })?;
    }
    let records = context.read_all(data, None)?;
    if records.is_empty() && service == "BROWSE" {
        return Err(failure(
            12,
            "ISRB002",
            "Empty data set or member",
            format_args!("{} has no records", data.first().name),
        ));
    }
    context.page(&records).map(|()| 0)
}

fn run_service(context: &mut Context, service: &str, request: &Request) -> ServiceResult {
    let (data, id) = match (request.get("DATASET"), request.get("FILE")) {
        (Some(name), _) => (context.named(name)?, None),
        (_, Some(variable)) => {
            let path =
                context.machine.charset().to_text(&context.get(variable)?.text()).into_owned();
            (Data::of(DataSet::at(crate::data::path_of(path.trim_ascii())), None), None)
        }
        _ if request.has("DATAID") => {
            (context.identified(request, "DATAID")?, request.word("DATAID"))
        }
        _ => return Err(invalid(format_args!("{service} needs DATASET, DATAID or FILE"))),
    };
    open(context, service, data, id, request)
}

pub fn edit(context: &mut Context, request: &Request) -> ServiceResult {
    run_service(context, "EDIT", request)
}

pub fn view(context: &mut Context, request: &Request) -> ServiceResult {
    run_service(context, "VIEW", request)
}

pub fn browse(context: &mut Context, request: &Request) -> ServiceResult {
    run_service(context, "BROWSE", request)
}

/// A file is saved whole or not at all, so there is never an edit to recover.
pub fn edrec(_: &mut Context, request: &Request) -> ServiceResult {
    match &request.name()?[..] {
        "INIT" | "QUERY" => Ok(0),
        other => {
            Err(invalid(format_args!("EDREC {} has no edit to recover", upper(other.as_bytes()))))
        }
    }
}
