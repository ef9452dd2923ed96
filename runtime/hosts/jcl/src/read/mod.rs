//! Converts JCL to jobs, in three stages: [`cards`] joins cards into statements; [`expand`] substitutes
//! symbols, expands procedures and applies overrides; and [`steps`], [`dd`] and [`condition`] give the
//! parameters their meaning.

mod cards;
mod condition;
mod dd;
mod expand;
mod library;
mod parameters;
mod steps;
mod symbols;

use std::path::PathBuf;

use crate::job::Job;
pub use cards::without_comments;
pub use library::{decode, find_member, is_job};

#[derive(Clone)]
pub struct JclFile {
    pub path: PathBuf,
    /// Decoded.
    pub text: Vec<u8>,
}

/// Some bytes of one of a deck's files.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Location {
    pub file: usize,
    pub start: u32,
    pub end: u32,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub location: Location,
    pub message: String,
    pub hint: Option<String>,
    /// A warning keeps no job from running.
    pub is_error: bool,
}

type Result<T> = std::result::Result<T, Diagnostic>;

impl Location {
    fn error(self, message: impl Into<String>) -> Diagnostic {
        Diagnostic { location: self, message: message.into(), hint: None, is_error: true }
    }

    fn warning(self, message: impl Into<String>) -> Diagnostic {
        Diagnostic { is_error: false, ..self.error(message) }
    }
}

impl Diagnostic {
    fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }
}

/// A procedure or an INCLUDE group that a job needs.
pub struct MemberRequest<'a> {
    /// The number of the job in its deck.
    pub job: usize,
    /// The data sets of its JCLLIB statement.
    pub libraries: &'a [String],
    pub name: &'a str,
}

/// Gives a member, or else why it cannot.
pub type MemberFinder<'a> = dyn Fn(&MemberRequest) -> std::result::Result<JclFile, String> + 'a;

/// All that one text holds.
#[derive(Default)]
pub struct Deck {
    /// The text itself first.
    pub files: Vec<JclFile>,
    /// For each of the other files, the number of the job that needs it and its name.
    pub members: Vec<(usize, String)>,
    /// None for a procedure or an INCLUDE group by itself.
    pub jobs: Vec<Job>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Deck {
    pub fn read(file: JclFile, find: &MemberFinder) -> Self {
        let mut deck = Self::default();
        let stem = file.path.file_stem().unwrap_or_default().as_encoded_bytes().to_vec();
        let statements = deck.add_file(file);
        let starts_job = |_: &cards::Statement, next: &cards::Statement| next.operation != "JOB";
        for statements in statements.chunk_by(starts_job) {
            let has = |operation| statements.iter().any(|it| it.operation == operation);
            let is_procedure = statements[0].operation == "PROC"
                && statements
                    .iter()
                    .skip_while(|it| it.operation != "PEND")
                    .all(|it| it.operation != "EXEC");
            if has("JOB") || has("EXEC") && !is_procedure {
                let job = expand::job(&mut deck, statements, &stem, find);
                deck.jobs.push(job);
            }
        }
        deck
    }

    fn add_file(&mut self, file: JclFile) -> Vec<cards::Statement> {
        let cards::Cards { statements, diagnostics, .. } =
            cards::read(&file.text, self.files.len());
        self.files.push(file);
        diagnostics.into_iter().for_each(|diagnostic| self.report(diagnostic));
        statements
    }

    /// A procedure that is called twice has its mistakes once.
    fn report(&mut self, diagnostic: Diagnostic) {
        const MOST: usize = 500;
        let is_room = self.diagnostics.len() < MOST || diagnostic.is_error && !self.has_errors();
        if is_room && !self.diagnostics.contains(&diagnostic) {
            self.diagnostics.push(diagnostic);
        }
    }

    fn accept<T>(&mut self, result: Result<T>) -> Option<T> {
        result.map_err(|diagnostic| self.report(diagnostic)).ok()
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.is_error)
    }

    /// A line for each error, with its file and line.
    pub fn error_lines(&self) -> Vec<String> {
        let describe = |Diagnostic { location, message, .. }: &Diagnostic| {
            let JclFile { path, text } = &self.files[location.file];
            let line =
                text.iter().take(location.start as usize).filter(|&&it| it == b'\n').count() + 1;
            format!("JCL error in {}, line {line}: {message}", path.display())
        };
        self.diagnostics.iter().filter(|it| it.is_error).map(describe).collect()
    }
}
