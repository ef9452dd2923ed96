//! Builds syntax errors, and words those that the scanner finds.

use rexx_language::ErrorCode;

use crate::ast::{Span, SyntaxError};
use crate::scan::{Fault, Token, first_character};

pub(super) type Parsed<T> = Result<T, Box<SyntaxError>>;

#[cold]
pub(super) fn error(
    code: ErrorCode,
    subcode: u8,
    span: Span,
    message: impl Into<String>,
) -> Box<SyntaxError> {
    Box::new(SyntaxError {
        code,
        subcode,
        message: message.into(),
        span,
        hint: None,
        related: None,
    })
}

impl SyntaxError {
    pub(super) fn with_hint(mut self: Box<Self>, hint: impl Into<String>) -> Box<Self> {
        self.hint = Some(hint.into());
        self
    }

    pub(super) fn with_related(
        mut self: Box<Self>,
        span: Span,
        note: impl Into<String>,
    ) -> Box<Self> {
        self.related = Some((span, note.into()));
        self
    }
}

#[cold]
pub(super) fn scanning_error(fault: Fault, token: Token, source: &[u8]) -> Box<SyntaxError> {
    let text = token.text(source);
    match fault {
        Fault::OpenComment => {
            let opener = Span { start: token.span.start, end: token.span.start + 2 };
            let hint = if memchr::memmem::find(&text[2..], b"/*").is_some() {
                "Comments nest: each \"/*\" inside this one, even in quotes, needs its own \"*/\""
            } else {
                "End the comment with \"*/\""
            };
            error(ErrorCode::UnmatchedDelimiter, 1, opener, "This comment is never closed")
                .with_hint(hint)
        }
        Fault::OpenString => {
            let quote = char::from(text[0]);
            let subcode = if quote == '\'' { 2 } else { 3 };
            error(
                ErrorCode::UnmatchedDelimiter,
                subcode,
                token.span,
                "This string has no closing quote",
            )
            .with_hint(format!(
                "End it with {quote}, and write {quote}{quote} for a quote inside it"
            ))
        }
        Fault::Shift => error(
            ErrorCode::InvalidCharacterString,
            1,
            token.span,
            "The double-byte characters here are malformed",
        )
        .with_hint(
            "Shifts come in pairs on one line, with an even number of bytes between them; in a \
             symbol they can have no blank between them, and cannot touch",
        ),
        Fault::Character => {
            let character = first_character(text);
            let code: String = text.iter().map(|byte| format!("{byte:02X}")).collect();
            let shown = match character {
                Some(character) if !character.is_control() => {
                    format!("\"{character}\" ('{code}'X)")
                }
                _ => format!("'{code}'X"),
            };
            let message = format!("The character {shown} can stand only in a string or a comment");
            error(ErrorCode::InvalidCharacter, 1, token.span, message)
                .with_hint(character_hint(character))
        }
    }
}

fn character_hint(character: Option<char>) -> &'static str {
    match character {
        Some('‘' | '’' | '“' | '”' | '„' | '`' | '´') => {
            "Strings take plain quotes: ' or \""
        }
        Some('–' | '—' | '−') => "The minus sign is a plain hyphen: -",
        Some('\u{A0}' | '\u{2000}'..='\u{200B}' | '\u{202F}' | '\u{3000}' | '\u{FEFF}') => {
            "This is a special kind of space; replace it with a plain blank"
        }
        Some('\u{FFFD}') => {
            "A conversion has lost the character that stood here; if it was the NOT sign, write \\"
        }
        Some('[' | ']') => {
            "An array is a stem, as in list.i; if the file is from a national EBCDIC page, name that with --encoding"
        }
        Some('{' | '}') => "Group instructions with DO and END",
        _ => {
            "Put it in quotes or, if the file is from another code page, name that with --encoding"
        }
    }
}
