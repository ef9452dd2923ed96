//! An AST interpreter, with a cache of parsed strings. It runs INTERPRET strings, execs that are
//! found at run time, and routines while they are traced.
//!
//! It works on the same values and slots as compiled code, and leaves every rule to the machine.

mod clauses;
mod debug;
mod expressions;
mod loops;
mod parse;
mod tracing;

use std::cell::OnceCell;
use std::rc::Rc;

use rexx_abi::Slot;
use rexx_builtins::BuiltinId;
use rexx_language::{Dialect, ErrorCode};
use rexx_syntax::ast::{ClauseKind, LiteralId, NameId, Program, Span};
use rexx_value::Value;

use crate::exec::Target;
use crate::{Flow, Machine, Map, Transfer};
use loops::ActiveLoop;
use tracing::Detail;

/// A parsed program whose names and literals are ready to use.
pub struct Script {
    program: Program,
    slots: Rc<[Slot]>,
    literals: Box<[Literal]>,
    /// The string, if this is what INTERPRET was given and not a whole exec.
    interpreted: Option<Value>,
    /// OPTIONS ETMODE was on when it was parsed.
    etmode: bool,
    /// Only tracing needs them.
    comments: OnceCell<Vec<Span>>,
}

struct Literal {
    value: Value,
    /// What it means as the unquoted name of a routine.
    routine: OnceCell<Routine>,
}

enum Routine {
    Label(Target),
    Builtin(BuiltinId),
    Other,
}

impl Script {
    pub(crate) fn program(&self) -> &Program {
        &self.program
    }

    #[inline]
    fn slot(&self, name: NameId) -> Slot {
        self.slots[name.0 as usize]
    }

    #[inline]
    fn literal(&self, id: LiteralId) -> &Value {
        &self.literals[id.0 as usize].value
    }
}

/// Parsed INTERPRET strings, by their text.
#[derive(Default)]
pub(crate) struct ScriptCache {
    scripts: Map<Value, Rc<Script>>,
    bytes: usize,
}

impl ScriptCache {
    const MOST_SCRIPTS: usize = 256;
    const MOST_BYTES: usize = 1 << 20;

    fn insert(&mut self, key: Value, script: Rc<Script>) {
        if self.scripts.len() >= Self::MOST_SCRIPTS || self.bytes >= Self::MOST_BYTES {
            self.scripts.clear();
            self.bytes = 0;
        }
        self.bytes += key.len();
        self.scripts.insert(key, script);
    }
}

/// One run of a script, from one place until it returns, signals or ends.
struct Interpreter<'a> {
    machine: &'a mut Machine,
    script: &'a Script,
    loops: Vec<ActiveLoop>,
    /// The innermost block around the place where the run started. It is not active.
    floor: Option<usize>,
    /// How much of the clause that is running is shown.
    detail: Detail,
}

/// What comes after a clause.
enum Step {
    To(usize),
    Return(Option<Value>),
}

impl Machine {
    pub(crate) fn prepare(&mut self, source: &[u8], interpreted: Option<Value>) -> Rc<Script> {
        let program = match interpreted {
            Some(_) if self.settings.etmode => rexx_syntax::parse_in_etmode,
            _ => rexx_syntax::parse_in,
        }(self.charset(), source, self.dialect());
        let slots =
            program.names.iter().map(|name| self.variables.slot(&Value::new(name))).collect();
        self.variables.claim(&slots);
        let literals = program
            .literals
            .iter()
            .map(|text| Literal { value: Value::new(text), routine: OnceCell::new() })
            .collect();
        let etmode = self.settings.etmode;
        Rc::new(Script { program, slots, literals, interpreted, etmode, comments: OnceCell::new() })
    }

    /// The INTERPRET instruction.
    pub fn interpret(&mut self, text: &Value) -> Flow<()> {
        self.check_stack()?;
        let known = self.exec.scripts.borrow().scripts.get(text).cloned();
        let script = match known {
            Some(script) if script.etmode == self.settings.etmode => script,
            _ => {
                self.variables.make_room()?;
                require_room_to_parse(text.len())?;
                let script = self.prepare(&text.text(), Some(text.clone()));
                check_interpretable(&script.program, self.dialect())?;
                self.exec.scripts.borrow_mut().insert(text.clone(), Rc::clone(&script));
                script
            }
        };
        self.activation.just_called = false;
        match Interpreter::new(self, &script, 0).run(0)? {
            Step::Return(result) => Err(Transfer::Return(result).into()),
            Step::To(_) => Ok(()),
        }
    }

    /// Runs a routine of the current exec from a label, or from the start.
    pub(crate) fn run_script(&mut self, start: usize) -> Flow<Option<Value>> {
        let exec = Rc::clone(&self.exec);
        let script = exec.script(|source| self.prepare(source, None));
        Interpreter::new(self, script, start).run_routine(start)
    }

    /// Goes on with a routine that compiled code has begun.
    pub(crate) fn take_over(&mut self, clause: usize, floor: Option<usize>) -> Flow<Option<Value>> {
        let exec = Rc::clone(&self.exec);
        let script = exec.script(|source| self.prepare(source, None));
        let mut interpreter = Interpreter { floor, ..Interpreter::new(self, script, clause) };
        interpreter.take_loops(clause);
        interpreter.run_routine(clause)
    }
}

/// The parser has no way to fail for lack of memory, so a long text is refused beforehand.
fn require_room_to_parse(length: usize) -> rexx_language::Result<()> {
    const BYTES_FOR_EACH: usize = 64;
    let (needed, mut room) = (length.saturating_mul(BYTES_FOR_EACH), Vec::<u8>::new());
    if needed > rexx_system::pages::LARGEST_SMALL {
        room.try_reserve_exact(needed).map_err(|_| rexx_language::Error::out_of_memory())?;
        // Otherwise a request that is never used could be optimised away.
        std::hint::black_box(room);
    }
    Ok(())
}

/// An INTERPRET string must be whole, and can have no labels.
fn check_interpretable(program: &Program, dialect: Dialect) -> rexx_language::Result<()> {
    let checks_all = dialect.rules().interpret_checks_first;
    program.clauses.iter().try_for_each(|clause| match &clause.kind {
        ClauseKind::Label(_) => {
            Err(ErrorCode::UnexpectedLabel
                .with(1, "The string of an INTERPRET cannot hold a label"))
        }
        ClauseKind::Invalid(error) if checks_all || error.code == ErrorCode::IncompleteBlock => {
            Err(error.code.with(error.subcode, &error.message))
        }
        _ => Ok(()),
    })
}

impl<'a> Interpreter<'a> {
    #[inline]
    fn new(machine: &'a mut Machine, script: &'a Script, start: usize) -> Self {
        let floor = script.program.clauses.get(start).and_then(|clause| clause.block);
        Self { machine, script, loops: Vec::new(), floor, detail: Detail::Nothing }
    }

    fn run_routine(&mut self, start: usize) -> Flow<Option<Value>> {
        match self.run(start)? {
            Step::Return(result) => Ok(result),
            Step::To(_) => Err(Transfer::Exit(None).into()),
        }
    }

    fn run(&mut self, mut index: usize) -> Flow<Step> {
        let (script, mut previous) = (self.script, None);
        let can_resume = script.interpreted.is_none() && self.machine.exec.is_compiled();
        while let Some(clause) = script.program.clauses.get(index) {
            let step = if self.machine.is_tracing() {
                self.run_traced(index, previous)
            } else {
                self.run_clause(index, &clause.kind)
            };
            previous = Some(index);
            match step {
                Ok(Step::To(next)) => {
                    if can_resume {
                        self.resume_compiled_code(next)?;
                    }
                    index = next;
                }
                Ok(returned) => return Ok(returned),
                Err(unwind) => {
                    if let (Some(text), Transfer::Raise(_) | Transfer::Fatal(_)) =
                        (&script.interpreted, &*unwind.0)
                    {
                        let (line, _) = self.machine.exec.origin(self.machine.line());
                        self.machine.traceback.add(
                            line,
                            &text.text()[clause.span.start as usize..clause.span.end as usize],
                        );
                    }
                    return Err(unwind);
                }
            }
        }
        Ok(Step::To(index))
    }

    #[inline(always)]
    fn run_clause(&mut self, index: usize, clause: &ClauseKind) -> Flow<Step> {
        self.enter(index);
        let step = self.execute(index, clause)?;
        if matches!(step, Step::To(_)) && !matches!(clause, ClauseKind::Label(_)) {
            self.machine.activation.just_called = false;
            self.machine.poll()?;
        }
        Ok(step)
    }

    /// Hands the routine back if it is no longer traced, and there is code for this place.
    fn resume_compiled_code(&mut self, clause: usize) -> Flow<()> {
        if self.machine.must_interpret() || self.floor.is_some() {
            return Ok(());
        }
        let Some(entry) = self.machine.exec.resumption(clause) else { return Ok(()) };
        self.carry_loops();
        Err(Transfer::Jump(Target::Native(entry)).into())
    }

    /// The clauses of an INTERPRET string all count as the INTERPRET clause.
    #[inline]
    fn enter(&mut self, clause: usize) {
        if self.script.interpreted.is_none() {
            self.machine.set_site(clause);
        }
        self.machine.new_instant();
    }
}
