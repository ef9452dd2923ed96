//! The message loop, and the open documents.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use rexx_syntax::ast::Span;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::analysis::{Analysis, View, is_same};
use crate::positions::{LineIndex, Position, Range, Unit};
use crate::{
    Workspace, actions, completion, diagnostics, hover, navigation, rename, signature, uri,
};

/// Why a request is not met.
pub struct Refusal(pub ErrorCode, pub String);

pub type Answer = Result<Value, Refusal>;

pub struct Server<'w> {
    pub workspace: &'w dyn Workspace,
    /// What the client can do.
    pub capabilities: Value,
    pub unit: Unit,
    /// By URI.
    documents: BTreeMap<String, Document>,
}

struct Document {
    path: PathBuf,
    text: String,
    version: Value,
    includer: Option<PathBuf>,
    analysis: OnceCell<Result<Analysis, String>>,
    is_published: bool,
}

/// A request about one document.
pub struct Context<'a> {
    pub server: &'a Server<'a>,
    pub uri: &'a str,
    pub shown: &'a str,
    pub analysis: &'a Analysis,
    pub view: View<'a>,
    pub parameters: &'a Value,
}

/// Serves on standard input and output until the client ends the session.
pub fn serve(workspace: &dyn Workspace) -> Result<(), String> {
    let (connection, threads) = Connection::stdio();
    let outcome = converse(&connection, workspace);
    drop(connection);
    // After a failure the reading thread may wait for ever.
    outcome?;
    threads.join().map_err(|error| format!("the connection to the editor failed: {error}"))
}

fn converse(connection: &Connection, workspace: &dyn Workspace) -> Result<(), String> {
    let failed =
        |error: lsp_server::ProtocolError| format!("the editor broke the protocol: {error}");
    let (id, mut parameters) = connection.initialize_start().map_err(failed)?;
    let capabilities = parameters.get_mut("capabilities").map(Value::take).unwrap_or_default();
    let offered = capabilities["general"]["positionEncodings"].as_array().into_iter().flatten();
    let unit =
        offered.filter_map(|name| Unit::ALL.into_iter().find(|unit| name == unit.name())).next();
    let mut server = Server {
        workspace,
        capabilities,
        unit: unit.unwrap_or(Unit::Utf16),
        documents: BTreeMap::new(),
    };
    connection.initialize_finish(id, server.description()).map_err(failed)?;

    // If the client has gone, the next read says so.
    let send = |message: Message| drop(connection.sender.send(message));
    let mut is_shut_down = false;
    for message in &connection.receiver {
        match message {
            Message::Notification(notification) if notification.method == "exit" => break,
            Message::Notification(notification) => {
                server.note(notification).into_iter().for_each(send)
            }
            Message::Request(request) => {
                let answer = match request.method.as_str() {
                    _ if is_shut_down => Err(Refusal(
                        ErrorCode::InvalidRequest,
                        "The server is shut down".to_owned(),
                    )),
                    "shutdown" => Ok(Value::Null),
                    _ => guarded(|| server.answer(&request)),
                };
                is_shut_down |= request.method == "shutdown";
                send(Message::Response(match answer {
                    Ok(result) => Response::new_ok(request.id, result),
                    Err(Refusal(code, message)) => {
                        Response::new_err(request.id, code as i32, message)
                    }
                }));
            }
            Message::Response(_) => {}
        }
        // While keystrokes are waiting, diagnostics would be out of date at once.
        while connection.receiver.is_empty()
            && !is_shut_down
            && let Some(diagnostics) = server.next_diagnostics()
        {
            send(diagnostics);
        }
    }
    if is_shut_down { Ok(()) } else { Err("the editor left without a shutdown request".to_owned()) }
}

/// A fault of ours fails one request, and not the session.
fn guarded(work: impl FnOnce() -> Answer) -> Answer {
    let fault = |_| Err(Refusal(ErrorCode::InternalError, "Internal error in rexx-aot".to_owned()));
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(fault)
}

fn publication(uri: &str, version: &Value, diagnostics: Value) -> Message {
    let mut parameters = json!({ "uri": uri });
    parameters["diagnostics"] = diagnostics;
    if !version.is_null() {
        parameters["version"] = version.clone();
    }
    Notification { method: "textDocument/publishDiagnostics".to_owned(), params: parameters }.into()
}

impl Server<'_> {
    fn description(&self) -> Value {
        let can_prepare = self.capabilities["textDocument"]["rename"]["prepareSupport"] == true;
        json!({
            "serverInfo": { "name": "rexx-aot", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": self.unit.name(),
                "textDocumentSync": { "openClose": true, "change": 2, "save": true },
                "codeActionProvider": { "codeActionKinds": ["quickfix", "source.fixAll"] },
                "completionProvider": {},
                "definitionProvider": true,
                "documentHighlightProvider": true,
                "documentSymbolProvider": true,
                "hoverProvider": true,
                "referencesProvider": true,
                "renameProvider": if can_prepare { json!({ "prepareProvider": true }) } else { true.into() },
                "signatureHelpProvider": { "triggerCharacters": ["(", ","] },
            },
        })
    }

    fn answer(&self, request: &Request) -> Answer {
        let handler: fn(&Context) -> Answer = match request.method.strip_prefix("textDocument/") {
            Some("codeAction") => actions::list,
            Some("completion") => completion::list,
            Some("definition") => navigation::definition,
            Some("documentHighlight") => navigation::highlights,
            Some("documentSymbol") => navigation::outline,
            Some("hover") => hover::describe,
            Some("prepareRename") => rename::prepare,
            Some("references") => navigation::references,
            Some("rename") => rename::rename,
            Some("signatureHelp") => signature::help,
            _ => {
                return Err(Refusal(
                    ErrorCode::MethodNotFound,
                    format!("{} is not supported", request.method),
                ));
            }
        };
        let uri = String::deserialize(&request.params["textDocument"]["uri"])?;
        let context = self.context(&uri, &request.params).and_then(Result::ok);
        context.map_or(Ok(Value::Null), |context| handler(&context))
    }

    /// `None` if the document is not open.
    fn context<'a>(
        &'a self,
        uri: &'a str,
        parameters: &'a Value,
    ) -> Option<Result<Context<'a>, &'a str>> {
        let document = self.documents.get(uri)?;
        let analysis = document.analysis.get_or_init(|| {
            let whole =
                document.includer.as_ref().and_then(|it| self.analyse(it, &document.path).ok());
            whole
                .filter(|it| it.file > 0)
                .map_or_else(|| self.analyse(&document.path, &document.path), Ok)
        });
        Some(analysis.as_ref().map_err(String::as_str).map(|analysis| {
            let view = analysis.view(analysis.file, &document.text, self.unit);
            Context { server: self, uri, shown: &document.text, analysis, view, parameters }
        }))
    }

    pub fn analyse(&self, exec: &Path, document: &Path) -> Result<Analysis, String> {
        let buffers = |path: &Path| self.open(path).map(|(_, document)| document.text.as_str());
        Ok(Analysis::new(self.workspace.load(exec, &buffers)?, document))
    }

    fn open(&self, path: &Path) -> Option<(&String, &Document)> {
        let exact = self.documents.iter().find(|(_, document)| document.path == path);
        let is_it =
            |it: &Document| it.path.file_name() == path.file_name() && is_same(&it.path, path);
        exact.or_else(|| self.documents.iter().find(|(_, document)| is_it(document)))
    }

    /// The URI of a file, and its text.
    pub fn shown(&self, path: &Path) -> Option<(String, Cow<'_, str>)> {
        match self.open(path) {
            Some((uri, document)) => Some((uri.clone(), document.text.as_str().into())),
            None => {
                Some((uri::of_path(&path.canonicalize().ok()?), self.workspace.shown(path)?.into()))
            }
        }
    }

    /// A notification that is malformed is ignored, since it cannot be answered.
    fn note(&mut self, Notification { method, params }: Notification) -> Option<Message> {
        let item = &params["textDocument"];
        let uri = item["uri"].as_str().unwrap_or_default();
        match method.as_str() {
            "textDocument/didOpen" => {
                let (path, text) = (uri::to_path(uri), item["text"].as_str()?.to_owned());
                let (version, includer) = (item["version"].clone(), self.workspace.includer(&path));
                let (analysis, is_published) = (OnceCell::new(), false);
                self.documents.insert(
                    uri.to_owned(),
                    Document { path, text, version, includer, analysis, is_published },
                );
                self.forget_users_of(uri);
            }
            "textDocument/didChange" => {
                let document = self.documents.get_mut(uri)?;
                document.version = item["version"].clone();
                for change in params["contentChanges"].as_array()? {
                    document.change(change, self.unit);
                }
                self.forget_users_of(uri);
            }
            "textDocument/didClose" => {
                self.forget_users_of(uri);
                self.documents.remove(uri)?;
                return Some(publication(uri, &Value::Null, json!([])));
            }
            // The project file, or the execs that can be called, may have changed.
            "textDocument/didSave"
            | "workspace/didChangeWatchedFiles"
            | "workspace/didChangeConfiguration" => {
                self.documents.values_mut().for_each(Document::forget);
            }
            _ => {}
        }
        None
    }

    /// Forgets the analysis of a document, and of each that is part of one exec with it.
    fn forget_users_of(&mut self, uri: &str) {
        let Some(path) = self.documents.get(uri).map(|document| document.path.clone()) else {
            return;
        };
        for document in self.documents.values_mut() {
            let uses_it = |analysis: &Analysis| {
                analysis.exec.inclusions.files.iter().any(|(it, _)| is_same(it, &path))
            };
            if document.path == path
                || document.analysis.get().is_some_and(|it| it.as_ref().is_ok_and(uses_it))
            {
                document.forget();
            }
        }
    }

    fn next_diagnostics(&mut self) -> Option<Message> {
        let (uri, document) =
            self.documents.iter_mut().find(|(_, document)| !document.is_published)?;
        document.is_published = true;
        let (uri, version) = (uri.clone(), document.version.clone());
        let list = guarded(|| {
            Ok(match self.context(&uri, &Value::Null) {
                Some(Ok(context)) => diagnostics::list(&context),
                Some(Err(problem)) => json!([diagnostics::of_problem(problem)]),
                None => json!([]),
            })
        });
        let list =
            list.unwrap_or_else(|Refusal(_, message)| json!([diagnostics::of_problem(&message)]));
        Some(publication(&uri, &version, list))
    }
}

impl Document {
    fn forget(&mut self) {
        (self.analysis, self.is_published) = (OnceCell::new(), false);
    }

    fn change(&mut self, change: &Value, unit: Unit) {
        let Some(text) = change["text"].as_str() else { return };
        let bytes = Range::deserialize(&change["range"]).map_or(0..self.text.len(), |range| {
            let lines = LineIndex::new(&self.text, unit);
            lines.offset(range.start.min(range.end))..lines.offset(range.start.max(range.end))
        });
        self.text.replace_range(bytes, text);
    }
}

impl Context<'_> {
    /// The offset in the whole exec of the request's position.
    pub fn offset(&self) -> Result<u32, Refusal> {
        let in_file = self.view.offset(Position::deserialize(&self.parameters["position"])?);
        let exec = &self.analysis.exec;
        Ok(exec.inclusions.in_whole(self.analysis.file, in_file).min(exec.text.len()) as u32)
    }

    /// Where a span of the whole exec is in the document, if it is there.
    pub fn range(&self, span: Span) -> Option<Range> {
        let (file, span) = self.analysis.exec.inclusions.locate(span);
        (file == self.analysis.file).then(|| self.view.range(span))
    }

    /// Whether the client has a capability of `textDocument`, given as a JSON pointer.
    pub fn capability(&self, pointer: &str) -> &Value {
        self.server.capabilities["textDocument"].pointer(pointer).unwrap_or(&Value::Null)
    }
}

impl From<serde_json::Error> for Refusal {
    fn from(error: serde_json::Error) -> Self {
        Self(ErrorCode::InvalidParams, error.to_string())
    }
}
