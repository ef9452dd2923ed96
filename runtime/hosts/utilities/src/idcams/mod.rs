//! IDCAMS: the commands that work without VSAM, under the control of IF and SET.

mod copy;
mod entries;
pub mod listing;
mod script;

use rexx_datasets::name::upper;
use rexx_datasets::{Error, Fault, Name};

use crate::failure::{invalid, unsupported};
use crate::operands::{self, Operand};
use crate::{Context, Failure, Result};
use script::{Code, Statement};

const FAILED: i32 = 12;
/// It ends the run.
const SEVERE: i32 = 16;

struct Command {
    /// The full name first.
    names: &'static [&'static str],
    /// Whether a name, or a list of them, comes before the keywords.
    has_names: bool,
    keywords: &'static str,
    /// Those of the keywords that need VSAM, or something else that Linux lacks.
    absent: &'static [&'static str],
    run: fn(&mut Context, &Parameters) -> Result<i32>,
}

const COMMANDS: [Command; 6] =
    [entries::ALTER, entries::DEFINE, entries::DELETE, listing::LISTCAT, copy::PRINT, copy::REPRO];

/// The operands of one command.
struct Parameters<'a> {
    names: Vec<&'a [u8]>,
    keywords: Vec<(&'static str, &'a [u8])>,
}

impl<'a> Parameters<'a> {
    /// A list may stand apart from its keyword.
    fn add(&mut self, operands: &[Operand<'a>], known: &'static str, verb: &str) -> Result<()> {
        for operand in operands {
            let list = operand.list.unwrap_or_default();
            match (self.keywords.last_mut(), operands::keyword(operand.word, known)) {
                (Some((_, earlier @ [])), _) if operand.word.is_empty() => *earlier = list,
                (_, Some(keyword)) => self.keywords.push((keyword, list)),
                _ => return unsupported(format_args!("{verb} {}", upper(operand.word))),
            }
        }
        Ok(())
    }

    fn get(&self, keyword: &str) -> Option<&'a [u8]> {
        self.keywords.iter().rfind(|it| it.0 == keyword).map(|it| it.1.trim_ascii())
    }

    fn has(&self, keyword: &str) -> bool {
        self.get(keyword).is_some()
    }

    fn number(&self, keyword: &str) -> Result<Option<usize>> {
        let parse = |text| {
            upper(text).parse().or_else(|_| invalid(format_args!("{keyword} needs a number")))
        };
        self.get(keyword).map(parse).transpose()
    }
}

fn parse_command(text: &[u8]) -> Result<(&'static Command, Parameters<'_>)> {
    let text = text.trim_ascii_start();
    let (verb, rest) =
        text.split_at(text.iter().take_while(|it| it.is_ascii_alphanumeric()).count());
    let verb = upper(if verb.is_empty() { text } else { verb });
    let Some(command) = COMMANDS.iter().find(|it| it.names.contains(&&verb[..])) else {
        return unsupported(verb);
    };
    let (operands, verb) = (operands::split(rest), command.names[0]);
    let mut parameters = Parameters { names: Vec::new(), keywords: Vec::new() };
    match operands.first().filter(|_| command.has_names) {
        Some(first) => parameters.names = first.each(),
        None if command.has_names => return invalid(format_args!("{verb} needs a name")),
        None => {}
    }
    parameters.add(&operands[usize::from(command.has_names)..], command.keywords, verb)?;
    match parameters.keywords.iter().find(|it| command.absent.contains(&it.0)) {
        Some((keyword, _)) => unsupported(format_args!("{verb} {keyword}")),
        None => Ok((command, parameters)),
    }
}

pub(crate) fn check(cards: &[Vec<u8>], _: &[Vec<u8>]) -> Result<()> {
    let mut pending = script::parse(cards)?;
    pending.reverse();
    while let Some(statement) = pending.pop() {
        match statement {
            Statement::Command(text) => drop(parse_command(&text)?),
            Statement::If { then, otherwise, .. } => {
                pending.extend(otherwise.into_iter().chain(then))
            }
            Statement::Set(..) => {}
        }
    }
    Ok(())
}

/// Runs one command as TSO/E does. Gives its return code and what it lists.
pub fn command(context: &mut Context, text: &[u8]) -> Result<(i32, Vec<String>)> {
    let (command, parameters) = parse_command(text)?;
    let rc = (command.run)(context, &parameters)?;
    Ok((rc, context.take_listing()))
}

#[derive(Default)]
struct Codes {
    last: i32,
    highest: i32,
}

pub(crate) fn run(context: &mut Context) -> Result<i32> {
    context.files.get(&context.dd("SYSIN"))?;
    let (statements, mut codes) = (script::parse(&context.statements("SYSIN")?)?, Codes::default());
    context.list("IDCAMS  SYSTEM SERVICES");
    run_all(context, &statements, &mut codes);
    let highest = codes.highest;
    context.list(format_args!(
        "IDC0002I IDCAMS PROCESSING COMPLETE. MAXIMUM CONDITION CODE WAS {highest}"
    ));
    Ok(highest)
}

fn run_all(context: &mut Context, statements: &[Statement], codes: &mut Codes) {
    for statement in statements {
        match statement {
            _ if codes.highest >= SEVERE => return,
            Statement::Command(text) => {
                context.echo(text);
                let ran =
                    parse_command(text).and_then(|(it, parameters)| (it.run)(context, &parameters));
                let rc = ran.unwrap_or_else(|failure| {
                    context.complain(format_args!("IDCAMS: {failure}"));
                    FAILED
                });
                context.list(format_args!(
                    "IDC0001I FUNCTION COMPLETED, HIGHEST CONDITION CODE WAS {rc}"
                ));
                (codes.last, codes.highest) = (rc, codes.highest.max(rc));
            }
            &Statement::Set(Code::Highest, rc) => codes.highest = rc.min(SEVERE),
            &Statement::Set(Code::Last, rc) => {
                (codes.last, codes.highest) = (rc.min(SEVERE), codes.highest.max(rc.min(SEVERE)));
            }
            Statement::If { code, holds, number, then, otherwise } => {
                let rc = if *code == Code::Last { codes.last } else { codes.highest };
                run_all(context, if holds(rc.cmp(number)) { then } else { otherwise }, codes);
            }
        }
    }
}

impl Context<'_> {
    fn name(&self, text: &[u8]) -> std::result::Result<Name, Error> {
        self.files.catalogue.resolve(text, &self.prefix)
    }
}

fn is_missing(failure: &Failure) -> bool {
    matches!(failure, Failure::Data(it) if matches!(it.fault(), Fault::NotFound | Fault::MemberNotFound | Fault::NoGroup))
}
