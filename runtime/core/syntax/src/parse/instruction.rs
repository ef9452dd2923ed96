//! The instructions that are one clause each.

use rexx_language::{Condition, ErrorCode, Form, TrapAction};

use super::cursor::Parser;
use super::error::{Parsed, error};
use super::expression::Infix;
use crate::ast::{
    ClauseKind, Expr, Fold, FormSetting, Listed, LiteralId, ParseSource, VariableKind,
};
use crate::scan::{Token, TokenKind};

impl Parser<'_> {
    /// Whether the clause that starts here is an assignment.
    pub fn starts_assignment(&self) -> bool {
        self.kind_ahead(0) == Some(TokenKind::Symbol)
            && (self.kind_ahead(1) == Some(TokenKind::Operator(b'='))
                || self.compound_operator().is_some())
    }

    /// The operator of `name += ...`, and its length without the `=`.
    fn compound_operator(&self) -> Option<(Infix, usize)> {
        if !self.dialect.rules().compound_assignment {
            return None;
        }
        let is_equals = |distance| self.kind_ahead(distance) == Some(TokenKind::Operator(b'='));
        let length = (1..=2).find(|length| is_equals(1 + length))?;
        self.operator_ahead(1, length).filter(|&(operator, spelled)| {
            spelled == length && !matches!(operator, Infix::Comparison(_)) && !is_equals(2 + length)
        })
    }

    pub fn assignment(&mut self) -> Parsed<ClauseKind> {
        let name = self.tokens[self.at];
        let target = self.variable(name)?;
        let value = if let Some((operator, length)) = self.compound_operator() {
            self.at += 2 + length;
            let current = self.value(name)?;
            self.compound_value(current, operator)?
        } else {
            self.at += 2;
            self.expression_or_null()?
        };
        Ok(ClauseKind::Assign { target, value })
    }

    /// A keyword instruction or a command, whose first token is `keyword` if that is a symbol.
    pub fn instruction(&mut self, keyword: &[u8]) -> Parsed<ClauseKind> {
        self.at += 1;
        let kind = match keyword {
            b"ADDRESS" => self.address()?,
            b"ARG" => self.parse_from(ParseSource::Arg, Some(Fold::Upper), false)?,
            b"CALL" => self.call()?,
            b"DROP" => ClauseKind::Drop(self.variable_list()?),
            b"EXIT" => ClauseKind::Exit(self.optional_expression()?),
            b"INTERPRET" => ClauseKind::Interpret(self.expression_or_null()?),
            b"ITERATE" => ClauseKind::Iterate { name: self.loop_name()?, target: None },
            b"LEAVE" => ClauseKind::Leave { name: self.loop_name()?, target: None },
            b"NOP" => ClauseKind::Nop,
            b"NUMERIC" => self.numeric()?,
            b"PARSE" => self.parse_instruction()?,
            b"PROCEDURE" => self.procedure()?,
            b"PULL" => self.parse_from(ParseSource::Pull, Some(Fold::Upper), false)?,
            b"PUSH" => ClauseKind::Push(self.expression_or_null()?),
            b"QUEUE" => ClauseKind::Queue(self.expression_or_null()?),
            b"RETURN" => ClauseKind::Return(self.optional_expression()?),
            b"SAY" => ClauseKind::Say(self.expression_or_null()?),
            b"SIGNAL" => self.signal()?,
            b"TRACE" => ClauseKind::Trace(self.trace_setting()?),
            b"UPPER" => self.upper()?,
            _ => {
                self.at -= 1;
                ClauseKind::Command {
                    environment: None,
                    command: self.expression()?,
                    redirections: Vec::new(),
                }
            }
        };
        self.expect_end()?;
        Ok(kind)
    }

    /// Takes the symbol or string that stands for itself after ADDRESS, SIGNAL or TRACE. With
    /// `None`, an expression is next: VALUE came first, or a character that cannot start a name.
    pub fn constant_unless_value(&mut self) -> Option<Token> {
        if self.kind_ahead(1).is_some() && self.take_keyword("VALUE") {
            return None;
        }
        self.take_if(Token::is_symbol_or_string)
    }

    /// The name after END, LEAVE or ITERATE, which ends the clause.
    pub fn loop_name(&mut self) -> Parsed<Option<LiteralId>> {
        let name = self.take(TokenKind::Symbol);
        if name.is_none() && !self.is_done() {
            return Err(self
                .expected(ErrorCode::SymbolExpected, 1, "the name of a control variable")
                .with_hint("Name the loop's control variable, or nothing"));
        }
        self.expect_end()?;
        name.map(|name| self.constant(name)).transpose()
    }

    fn call(&mut self) -> Parsed<ClauseKind> {
        if let Some(trap) = self.trap(TrapAction::Call)? {
            return Ok(trap);
        }
        if let Some(open) = self.take(TokenKind::Open) {
            let (name, _) = self.parenthesized(open)?;
            return Ok(ClauseKind::CallValue { name, arguments: self.call_arguments()? });
        }
        self.take_constant(2, "the name of a routine")?;
        let name = self.previous();
        let arguments = self.call_arguments()?;
        Ok(ClauseKind::Call(self.call_of(name, arguments)?))
    }

    fn signal(&mut self) -> Parsed<ClauseKind> {
        if let Some(trap) = self.trap(TrapAction::Signal)? {
            return Ok(trap);
        }
        if self.is_done() {
            return Err(self
                .expected(ErrorCode::StringOrSymbolExpected, 4, "a label")
                .with_hint("Write SIGNAL label, SIGNAL VALUE expression or SIGNAL ON condition"));
        }
        Ok(match self.constant_unless_value() {
            Some(label) => ClauseKind::Signal { label: self.constant(label)?, span: label.span },
            None => ClauseKind::SignalValue(self.expression()?),
        })
    }

    fn trap(&mut self, action: TrapAction) -> Parsed<Option<ClauseKind>> {
        let Some(on) = self.take_choice(&[("ON", true), ("OFF", false)]) else {
            return Ok(None);
        };
        let allowed = Condition::ALL
            .into_iter()
            .filter(|condition| action == TrapAction::Signal || condition.is_callable());
        let Some(condition) = allowed.clone().find(|condition| self.take_keyword(condition.name()))
        else {
            let subcode = if action == TrapAction::Call { 1 } else { 3 } + u8::from(!on);
            let names: Vec<_> = allowed.map(Condition::name).collect();
            return Err(self
                .expected(ErrorCode::InvalidSubkeyword, subcode, "a condition")
                .with_hint(format!("{} can trap {}", action.name(), names.join(", "))));
        };
        let label = if !on {
            None
        } else if self.take_keyword("NAME") {
            Some(self.take_constant(3, "a label")?)
        } else {
            Some(self.constant(self.previous())?)
        };
        Ok(Some(ClauseKind::Trap { condition, action, label }))
    }

    fn numeric(&mut self) -> Parsed<ClauseKind> {
        if self.take_keyword("DIGITS") {
            Ok(ClauseKind::NumericDigits(self.optional_expression()?))
        } else if self.take_keyword("FUZZ") {
            Ok(ClauseKind::NumericFuzz(self.optional_expression()?))
        } else if self.take_keyword("FORM") {
            Ok(ClauseKind::NumericForm(self.form_setting()?))
        } else {
            Err(self
                .expected(ErrorCode::InvalidSubkeyword, 15, "DIGITS, FORM or FUZZ")
                .with_hint("To set the precision, write NUMERIC DIGITS 20"))
        }
    }

    fn form_setting(&mut self) -> Parsed<FormSetting> {
        let forms = [Form::Scientific, Form::Engineering].map(|form| (form.name(), form));
        match self.peek() {
            None => Ok(FormSetting::Fixed(Form::default())),
            Some(token) if !token.is_symbol_or_string() || self.take_keyword("VALUE") => {
                Ok(FormSetting::Value(self.expression()?))
            }
            Some(_) => self.take_choice(&forms).map(FormSetting::Fixed).ok_or_else(|| {
                self.expected(ErrorCode::InvalidSubkeyword, 11, "SCIENTIFIC or ENGINEERING")
                    .with_hint("To compute the setting, write NUMERIC FORM VALUE expression")
            }),
        }
    }

    fn procedure(&mut self) -> Parsed<ClauseKind> {
        if self.is_done() {
            Ok(ClauseKind::Procedure { expose: Vec::new() })
        } else if self.take_keyword("EXPOSE") {
            Ok(ClauseKind::Procedure { expose: self.variable_list()? })
        } else {
            Err(self
                .expected(ErrorCode::InvalidSubkeyword, 17, "EXPOSE or the end of the clause")
                .with_hint("A routine gets its arguments from PARSE ARG, in a clause of its own"))
        }
    }

    fn variable_list(&mut self) -> Parsed<Vec<Listed>> {
        let mut list = Vec::new();
        while list.is_empty() || !self.is_done() {
            let indirect = self.take(TokenKind::Open).is_some();
            list.push(Listed { variable: self.take_variable()?, indirect });
            if indirect && self.take(TokenKind::Close).is_none() {
                return Err(self
                    .expected(ErrorCode::InvalidVariableReference, 1, "\")\"")
                    .with_hint("Parentheses hold one variable, whose value lists further names"));
            }
        }
        Ok(list)
    }

    fn trace_setting(&mut self) -> Parsed<Expr> {
        match self.constant_unless_value() {
            Some(setting) => self.literal(setting),
            None => self.expression_or_null(),
        }
    }

    fn upper(&mut self) -> Parsed<ClauseKind> {
        let mut variables = Vec::new();
        while variables.is_empty() || !self.is_done() {
            let variable = self.take_variable()?;
            if variable.kind == VariableKind::Stem {
                return Err(error(
                    ErrorCode::InvalidStem,
                    0,
                    variable.span,
                    "UPPER cannot change a whole stem",
                )
                .with_hint("Name its compound variables one by one"));
            }
            variables.push(variable);
        }
        Ok(ClauseKind::Upper(variables))
    }
}
