//! How a program is spelled, which its clauses do not record.

use rexx_language::Dialect;

use crate::ast::Span;
use crate::etmode;
use crate::scan::{Scanner, Token, comment_length, line_length};

/// The tokens and comments of a text, each in order.
#[derive(Debug, Default)]
pub struct Spelling {
    pub tokens: Vec<Token>,
    /// With their delimiters. A nested comment is part of the one around it.
    pub comments: Vec<Span>,
}

impl Spelling {
    pub fn of(text: &[u8], dialect: Dialect) -> Self {
        let text = &*etmode::masked(text, dialect, false);
        let mut spelling = Self::default();
        let (mut scanner, mut statement) = (Scanner::new(text, dialect), Vec::new());
        let mut at = 0;
        while scanner.next_statement(&mut statement) {
            for &token in &statement {
                spelling.add_comments(&text[..token.span.start as usize], at);
                spelling.tokens.push(token);
                at = token.span.end as usize;
            }
        }
        spelling.add_comments(text, at);
        spelling
    }

    /// `text` has no token from `at` on.
    fn add_comments(&mut self, text: &[u8], mut at: usize) {
        while at < text.len() {
            let length = match &text[at..] {
                rest @ [b'/', b'*', ..] => comment_length(rest).unwrap_or(rest.len()),
                rest @ [b'-', b'-', ..] => line_length(rest),
                _ => {
                    at += 1;
                    continue;
                }
            };
            self.comments.push(Span { start: at as u32, end: (at + length) as u32 });
            at += length;
        }
    }
}
