//! The functions of a dialog, and what becomes of one when a service fails.

use rexx_editor::Failure;
use rexx_host_common::upper;
use rexx_machine::Flow;

use crate::failure::{ServiceResult, Stop, invalid};
use crate::request::list;
use crate::route::Route;
use crate::{Context, edit, select, services};

/// What SELECT or the editor has started, with all the execs that it calls.
#[derive(Default)]
struct Function {
    /// How many execs were running before it.
    depth: usize,
    handles_errors: bool,
    is_cancelled: bool,
}

#[derive(Default)]
pub struct Functions {
    main: Function,
    started: Vec<Function>,
}

impl Functions {
    /// Whether a function that ISPSTART or SELECT started is running.
    pub fn has_started_one(&self) -> bool {
        !self.started.is_empty()
    }

    fn current(&mut self) -> &mut Function {
        self.started.last_mut().unwrap_or(&mut self.main)
    }
}

impl Context<'_> {
    pub fn run(&mut self, route: Route, command: &[u8]) -> Flow<i32> {
        let outcome = match route {
            Route::Service => services::run(self, command),
            Route::Editor => edit::statement(self, command),
            Route::Start => select::start(self, command),
            Route::Query => Ok(0),
            Route::Job => edit::run_job(self, command),
        };
        outcome.or_else(|stop| match stop {
            Stop::Failed(failure) => self.fail(failure, command),
            Stop::Unwind(unwind) => Err(unwind),
        })
    }

    /// Gives the function's return code, or `None` if an error has ended it.
    pub fn run_function(
        &mut self,
        run: impl FnOnce(&mut Self) -> ServiceResult,
    ) -> ServiceResult<Option<i32>> {
        let function = Function { depth: self.machine.exec_depth(), ..Function::default() };
        self.state.functions.borrow_mut().started.push(function);
        let outcome = run(self);
        let function = self.state.functions.borrow_mut().started.pop().unwrap_or_default();
        outcome.map(|rc| Some(rc).filter(|_| !function.is_cancelled))
    }

    pub fn is_cancelled(&self) -> bool {
        self.state.functions.borrow_mut().current().is_cancelled
    }

    #[cold]
    fn fail(&mut self, failure: Failure, command: &[u8]) -> Flow<i32> {
        let Failure { rc, id, short, long, is_fatal, is_lack } = failure.clone();
        let facts = [("ZERRMSG", id), ("ZERRSM", short), ("ZERRLM", &long)];
        let constants =
            [("ZERRALRM", "YES"), ("ZERRHM", "*"), ("ZERRTYPE", "CRITICAL"), ("ZERRWIND", "")];
        for (name, value) in facts.into_iter().chain(constants) {
            self.machine.set_variable(name.as_bytes(), self.string(value))?;
        }
        self.state.last_failure.replace(Some(failure));
        let mut functions = self.state.functions.borrow_mut();
        let function = functions.current();
        let cancels = is_fatal && (!function.handles_errors || self.is_looping_on_panels());
        function.is_cancelled |= cancels;
        let depth = function.depth;
        drop(functions);
        if cancels || is_lack {
            self.tell(format!("{id} {short}: {long}").as_bytes())?;
        }
        if !cancels || self.machine.exec_depth() <= depth {
            return Ok(rc);
        }
        let (exec, line) = (upper(self.machine.exec_name()), self.machine.current_line());
        let place = format!("{exec} is ended at line {line} by return code {rc} from: ");
        self.tell(&[place.as_bytes(), &self.machine.charset().to_text(command)].concat())?;
        Err(self.machine.cancel_execs(depth, i64::from(rc).into()))
    }
}

/// All but ERRORS concern a screen.
pub fn control(context: &mut Context, text: &[u8]) -> ServiceResult {
    const OTHERS: [&str; 10] = [
        "DISPLAY", "NONDISPL", "NOCMD", "SPLIT", "SUBTASK", "REFLIST", "LE", "PASSTHRU", "EDIT",
        "TSOGUI",
    ];
    let words = list(text);
    match &Vec::from_iter(words.iter().map(String::as_str))[..] {
        ["ERRORS" | "ERROR", how @ ..] if matches!(how, [] | ["CANCEL" | "RETURN"]) => {
            context.state.functions.borrow_mut().current().handles_errors = how == ["RETURN"];
        }
        [first, ..] if OTHERS.contains(first) => {}
        _ => return Err(invalid(format_args!("CONTROL cannot do \"{}\"", words.join(" ")))),
    }
    Ok(0)
}
