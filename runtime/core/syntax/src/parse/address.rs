//! ADDRESS and its redirections.

use rexx_language::ErrorCode;

use super::cursor::Parser;
use super::error::{Parsed, error};
use crate::ast::{Channel, ClauseKind, Expr, Redirection, Resource, VariableKind};
use crate::scan::Token;

const CHANNELS: [(&str, Channel); 3] =
    [("INPUT", Channel::Input), ("OUTPUT", Channel::Output), ("ERROR", Channel::Error)];

impl Parser<'_> {
    pub fn address(&mut self) -> Parsed<ClauseKind> {
        if self.is_done() {
            return Ok(ClauseKind::Address { environment: None, redirections: Vec::new() });
        }
        let name = self.constant_unless_value();
        // IBM does not reserve WITH here, so it is a keyword only where a redirection follows.
        let channels = CHANNELS.map(|(keyword, _)| keyword);
        let with = self.find(|index| {
            self.is_keyword(index, &["WITH"]) && self.is_keyword(index + 1, &channels)
        });
        let environment = match name {
            None => self.before(with, Self::expression)?,
            Some(name) if self.at == with => self.literal(name)?,
            Some(name) => {
                return Ok(ClauseKind::Command {
                    environment: Some(self.constant(name)?),
                    command: self.before(with, Self::expression)?,
                    redirections: self.redirections()?,
                });
            }
        };
        Ok(ClauseKind::Address {
            environment: Some(environment),
            redirections: self.redirections()?,
        })
    }

    fn redirections(&mut self) -> Parsed<Vec<Redirection>> {
        let mut redirections: Vec<Redirection> = Vec::new();
        self.take_keyword("WITH");
        while !self.is_done() {
            let Some(channel) = self.take_choice(&CHANNELS) else {
                return Err(self
                    .expected(ErrorCode::InvalidSubkeyword, 5, "INPUT, OUTPUT or ERROR")
                    .with_hint(
                        "A redirection looks like WITH INPUT STREAM name OUTPUT STEM lines.",
                    ));
            };
            if redirections.iter().any(|earlier| earlier.channel == channel) {
                let message = format!("{} is redirected twice", self.quoted(self.previous()));
                return Err(error(ErrorCode::InvalidSubkeyword, 5, self.previous().span, message)
                    .with_hint("Remove one of the two"));
            }
            let append = channel != Channel::Input
                && self.take_choice(&[("APPEND", true), ("REPLACE", false)]) == Some(true);
            redirections.push(Redirection { channel, append, resource: self.resource(channel)? });
        }
        Ok(redirections)
    }

    fn resource(&mut self, channel: Channel) -> Parsed<Resource> {
        if self.take_keyword("NORMAL") {
            Ok(Resource::Normal)
        } else if self.take_keyword("STREAM") {
            self.resource_name().map(Resource::Stream)
        } else if self.take_keyword("FIFO") {
            self.resource_name().map(Resource::Fifo)
        } else if self.take_keyword("LIFO") {
            self.resource_name().map(Resource::Lifo)
        } else if self.take_keyword("STEM") {
            let stem = self.take_variable()?;
            if stem.kind != VariableKind::Stem {
                let message = format!("{} is not a stem", self.quoted(self.previous()));
                return Err(error(ErrorCode::InvalidOption, 3, stem.span, message)
                    .with_hint("A stem has one period, as its last character"));
            }
            Ok(Resource::Stem(stem.name))
        } else {
            let subcode = match channel {
                Channel::Input => 6,
                Channel::Output => 7,
                Channel::Error => 14,
            };
            Err(self
                .expected(
                    ErrorCode::InvalidSubkeyword,
                    subcode,
                    "STEM, STREAM, FIFO, LIFO or NORMAL",
                )
                .with_hint("A file is named as in STREAM 'report.txt'"))
        }
    }

    fn resource_name(&mut self) -> Parsed<Expr> {
        match self.take_if(Token::is_symbol_or_string) {
            Some(name) => self.value(name),
            None => Err(self
                .expected(ErrorCode::InvalidOption, 1, "a string or a variable")
                .with_hint("The null string, '', names the default stream or queue")),
        }
    }
}
