//! What a check finds.

use std::fmt;

use rexx_language::{Dialect, ErrorCode};
use rexx_syntax::ast::{Program, Span};

use crate::Rule;
use crate::fix::{Edit, Fix};

#[derive(Clone, Debug, PartialEq)]
pub struct Finding {
    pub code: Code,
    pub severity: Severity,
    pub span: Span,
    /// What is wrong, in one sentence.
    pub message: String,
    /// How to mend it.
    pub hint: Option<String>,
    /// Another place that explains it.
    pub related: Option<(Span, String)>,
    pub fix: Option<Fix>,
    /// A likely correction. It changes the meaning, so only a person may choose it.
    pub suggestion: Option<Fix>,
    /// The name that it is about, where a rule reports each name once.
    pub subject: Option<String>,
}

impl Finding {
    pub(crate) fn new(code: Code, severity: Severity, span: Span, message: String) -> Self {
        let (hint, related, fix, suggestion, subject) = (None, None, None, None, None);
        Self { code, severity, span, message, hint, related, fix, suggestion, subject }
    }

    /// Moves it into another text. A related place or a fix that `place` refuses is dropped.
    pub(crate) fn moved(mut self, span: Span, place: impl Fn(Span) -> Option<Span>) -> Self {
        self.related = self.related.and_then(|(span, note)| Some((place(span)?, note)));
        let moved = |Fix { title, edits }| {
            let moved = |edit: Edit| Some(Edit { span: place(edit.span)?, ..edit });
            Some(Fix { title, edits: edits.into_iter().map(moved).collect::<Option<_>>()? })
        };
        (self.fix, self.suggestion) = (self.fix.and_then(moved), self.suggestion.and_then(moved));
        Self { span, ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Code {
    /// An error of the language, written as `E35`.
    Error(ErrorCode),
    Rule(&'static Rule),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

impl Code {
    pub fn title(self, dialect: Dialect) -> &'static str {
        match self {
            Self::Error(code) => code.text(dialect),
            Self::Rule(rule) => rule.title,
        }
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Error(code) => write!(f, "E{}", code.number()),
            Self::Rule(rule) => f.write_str(rule.code),
        }
    }
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
        }
    }
}

/// The syntax errors that a run could meet.
pub fn syntax_errors(program: &Program) -> Vec<Finding> {
    let errors = program.reachable_errors().into_iter().cloned();
    errors
        .map(|error| {
            let mut place = (error.span, error.message);
            let mut related = error.related;
            // The place to mend is the block that lacks its END, not the end of the program.
            if let (ErrorCode::IncompleteBlock, Some(block)) = (error.code, &mut related) {
                std::mem::swap(&mut place, block);
            }
            let (code, (span, message)) = (Code::Error(error.code), place);
            Finding {
                hint: error.hint,
                related,
                ..Finding::new(code, Severity::Error, span, message)
            }
        })
        .collect()
}

/// A finding as its rule makes it.
pub(crate) struct Warning {
    span: Span,
    message: String,
    hint: String,
    related: Option<(Span, String)>,
    fix: Option<Fix>,
    suggestion: Option<Fix>,
    subject: Option<String>,
}

impl Warning {
    pub fn new(span: Span, message: impl Into<String>, hint: impl Into<String>) -> Self {
        let (message, hint) = (message.into(), hint.into());
        Self { span, message, hint, related: None, fix: None, suggestion: None, subject: None }
    }

    pub fn related(self, span: Span, note: impl Into<String>) -> Self {
        Self { related: Some((span, note.into())), ..self }
    }

    /// `edits` is `None` where no change is sure to keep the meaning.
    pub fn fix(self, title: impl Into<String>, edits: Option<Vec<Edit>>) -> Self {
        Self { fix: edits.map(|edits| Fix { title: title.into(), edits }), ..self }
    }

    /// Takes the name that it starts with, spelled `written`, for a slip of the name `meant`.
    pub fn suggest(self, written: &[u8], meant: Option<&[u8]>) -> Self {
        let Some(meant) = meant.map(crate::shown) else { return self };
        let has_small_letter = written.iter().any(u8::is_ascii_lowercase);
        let text = if has_small_letter { meant.to_ascii_lowercase() } else { meant.clone() };
        let span = Span { end: self.span.start + written.len() as u32, ..self.span };
        let fix = Fix { title: format!("Write {text}"), edits: vec![Edit::replace(span, text)] };
        Self { hint: format!("Is {meant} meant?"), suggestion: Some(fix), ..self }
    }

    pub fn about(self, name: &[u8]) -> Self {
        Self { subject: Some(crate::shown(&name.to_ascii_uppercase())), ..self }
    }

    pub fn under(self, rule: &'static Rule) -> Finding {
        let Self { span, message, hint, related, fix, suggestion, subject } = self;
        let (code, severity) = (Code::Rule(rule), Severity::Warning);
        Finding {
            code,
            severity,
            span,
            message,
            hint: Some(hint),
            related,
            fix,
            suggestion,
            subject,
        }
    }
}
