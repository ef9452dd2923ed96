//! The template interpreter: PARSE, ARG and PULL.

use rexx_builtins::dbcs::MixedCursor;
use rexx_builtins::{BuiltinId, Caller};
use rexx_language::{BlankSet, Result, Space, Whitespace};
use rexx_syntax::ast::{Fold, Parse, ParseSource, Pattern, Template, Variable};
use rexx_value::Value;
use rexx_value::template::{self, Cursor};

use super::Interpreter;
use crate::Flow;

impl Interpreter<'_> {
    pub(super) fn parse(&mut self, parse: &Parse) -> Flow<()> {
        for (index, template) in parse.templates.iter().enumerate() {
            let source = match &parse.source {
                ParseSource::Arg => {
                    self.machine.arguments().get(index).cloned().flatten().unwrap_or_default()
                }
                _ if index > 0 => Value::EMPTY,
                ParseSource::Value(expr) => self.result_of(expr)?,
                ParseSource::Var(variable) => self.read(variable)?,
                ParseSource::Pull => self.machine.pull()?,
                ParseSource::External => self.machine.read_terminal()?,
                ParseSource::LineIn => {
                    let linein = BuiltinId::LINEIN.in_dialect(self.machine.dialect());
                    self.machine.call_builtin(linein, &[])?
                }
                ParseSource::Numeric => self.machine.numeric_string(),
                ParseSource::Source => self.machine.source_string(),
                ParseSource::Version => self.machine.version_string(),
            };
            let source = match parse.fold {
                None => source,
                Some(Fold::Upper) => self.machine.upper_case(&source)?,
                Some(Fold::Lower) => self.machine.lower_case(&source)?,
            };
            if self.machine.settings.exmode {
                let cursor = MixedCursor::new(self.machine.charset(), &source)?;
                self.apply_by_characters(template, cursor, parse.caseless)?;
            } else {
                self.apply(template, Cursor::new(source), parse.caseless)?;
            }
        }
        Ok(())
    }

    fn apply(&mut self, template: &Template, mut cursor: Cursor, caseless: bool) -> Flow<()> {
        for section in template {
            match &section.pattern {
                Pattern::Text(text) if caseless => cursor.find_caseless(&self.evaluate(text)?),
                Pattern::Text(text) => cursor.find(&self.evaluate(text)?),
                Pattern::Absolute(column) => cursor.absolute(self.position(column)?),
                Pattern::Forward(distance) => cursor.forward(self.position(distance)?),
                Pattern::Backward(distance) => cursor.backward(self.position(distance)?),
                Pattern::End => cursor.end(),
            }
            for (index, target) in section.targets.iter().enumerate() {
                let is_last = index + 1 == section.targets.len();
                let value = match self.machine.numeric().blanks {
                    _ if is_last => cursor.rest(),
                    BlankSet::Space => cursor.word(Space),
                    BlankSet::Whitespace => cursor.word(Whitespace),
                };
                self.deliver(target.as_ref(), value)?;
            }
        }
        Ok(())
    }

    #[cold]
    fn apply_by_characters(
        &mut self,
        template: &Template,
        mut cursor: MixedCursor,
        caseless: bool,
    ) -> Flow<()> {
        for section in template {
            match &section.pattern {
                Pattern::Text(text) => cursor.find(&self.evaluate(text)?, caseless)?,
                Pattern::Absolute(column) => cursor.absolute(self.position(column)?),
                Pattern::Forward(distance) => cursor.forward(self.position(distance)?),
                Pattern::Backward(distance) => cursor.backward(self.position(distance)?),
                Pattern::End => cursor.end(),
            }
            for (target, later) in section.targets.iter().zip((0..section.targets.len()).rev()) {
                self.deliver(
                    target.as_ref(),
                    if later == 0 { cursor.rest() } else { cursor.word() }?,
                )?;
            }
        }
        Ok(())
    }

    #[inline]
    fn deliver(&mut self, target: Option<&Variable>, value: Value) -> Result<()> {
        self.show_delivered(if target.is_some() { ">>>" } else { ">.>" }, &value);
        target.map_or(Ok(()), |variable| self.assign(variable, value))
    }

    fn position(&mut self, expr: &rexx_syntax::ast::Expr) -> Flow<usize> {
        let value = self.evaluate(expr)?;
        Ok(template::position(self.machine.numeric(), &value)?)
    }
}
