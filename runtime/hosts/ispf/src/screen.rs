//! All that would reach a screen. Drawing panels on a terminal would change this module alone.

use std::io::{IsTerminal, stdout};

use rexx_editor::Failure;
use rexx_editor::text::trimmed;
use rexx_host_common::upper;
use rexx_machine::Output;
use rexx_system::shell;
use rexx_tso::operands;

use crate::Context;
use crate::failure::{ServiceResult, Stop, failure, invalid};
use crate::request::Request;

/// ISPF in batch gives up after this many panels, since the dialog is surely in a loop.
pub const MOST_PANELS: usize = 100;

const PAGER: &[u8] = b"eval \"${PAGER:-$(command -v less || echo more)}\"";
const SHELL_FOUND_NOTHING: i32 = 127;

/// A service that is there to show a panel.
pub fn display(context: &mut Context, service: &str, text: &[u8], usual: &str) -> ServiceResult {
    let operands = operands::split(text);
    let named = operands.iter().find(|operand| operand.word.eq_ignore_ascii_case(b"PANEL"));
    let panel = named.and_then(|operand| operand.list).map_or_else(|| usual.to_owned(), upper);
    Err(refuse(context, service, if panel.is_empty() { "that was shown last" } else { &panel }))
}

pub fn refuse(context: &mut Context, service: &str, panel: &str) -> Stop {
    let count = &context.state.panels_refused;
    count.set(count.get() + 1);
    let long =
        format!("{service} cannot show the panel {panel}, because there is no screen in batch");
    Failure::lack("ISPP100", "Panel not displayed", long).into()
}

impl Context<'_> {
    pub fn is_looping_on_panels(&self) -> bool {
        self.state.panels_refused.get() > MOST_PANELS
    }

    /// A line for the log, in UTF-8.
    pub fn tell(&mut self, text: &[u8]) -> rexx_language::Result<()> {
        let line = [self.state.editing.subject().as_bytes(), text].concat();
        self.machine.show(Output::Message, &self.machine.charset().from_text(&line))
    }

    pub fn print<T: AsRef<[u8]>>(&mut self, lines: &[T]) -> ServiceResult<()> {
        Ok(lines
            .iter()
            .try_for_each(|line| self.machine.show(Output::Say, trimmed(line.as_ref())))?)
    }

    /// Shows data, in the pager if there is a terminal.
    pub fn page<T: AsRef<[u8]>>(&mut self, lines: &[T]) -> ServiceResult<()> {
        self.state.has_message.set(false);
        if !stdout().is_terminal() || self.machine.is_taken(Output::Say) {
            return self.print(lines);
        }
        let mut text = Vec::new();
        for line in lines {
            text.extend_from_slice(&self.machine.charset().to_text(trimmed(line.as_ref())));
            text.push(b'\n');
        }
        self.machine.flush_streams()?;
        let finished = shell::finish(shell::command(PAGER)?, Some(&text), false, false);
        match finished.map_err(shell::failure)?.rc {
            SHELL_FOUND_NOTHING => self.print(lines),
            _ => Ok(()),
        }
    }
}

pub fn addpop(context: &mut Context, _: &Request) -> ServiceResult {
    context.state.pop_ups.set(context.state.pop_ups.get() + 1);
    Ok(0)
}

pub fn rempop(context: &mut Context, request: &Request) -> ServiceResult {
    let Some(left) = context.state.pop_ups.get().checked_sub(1) else {
        return Err(failure(16, "ISPP101", "No pop-up window", "REMPOP needs an earlier ADDPOP"));
    };
    context.state.pop_ups.set(if request.has("ALL") { 0 } else { left });
    Ok(0)
}

/// The list data set is standard output.
pub fn list(context: &mut Context, request: &Request) -> ServiceResult {
    let text = context.get(request.required("BUFNAME")?)?.text().to_vec();
    let length = request.number("LINELEN")?.and_then(|length| usize::try_from(length).ok());
    let length =
        length.filter(|&it| it > 0).ok_or_else(|| invalid("LIST needs a positive LINELEN"))?;
    let spacing = usize::from(request.has("DOUBLE")) + 2 * usize::from(request.has("TRIPLE"));
    for line in text.chunks(length) {
        context.print(&[&line[usize::from(request.has("CC"))..]])?;
        context.print(&[b""; 2][..spacing.min(2)])?;
    }
    Ok(0)
}
