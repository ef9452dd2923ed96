//! Joins jobs to a machine.
//!
//! In the executable of a job, and in the process of a step, the main program is replaced by one that
//! only gives this host a command. So signals, the closing of files and the exit status work as they do
//! for any program.

use std::cell::{Cell, RefCell};
use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use rexx_datasets::{Attributes, Part, Status};
use rexx_host_common::Outcome;
use rexx_machine::{Answer, Flow, Host, Machine, NOT_FOUND, Output, Reply};
use rexx_system::{environment, search};
use rexx_tso::Tso;
use rexx_value::Value;
use rustix::process::{Signal, set_parent_process_death_signal};

use crate::Bundle;
use crate::read::{Deck, JclFile, MemberRequest};
use crate::run::{self, FAILED, Runner, log};
use crate::step::{self, Assignment, Monitor, Report};

const MAIN: &[u8] = b"trace off; signal on halt; address '/JOB' ''; exit rc; halt: exit 255";
/// The environments that only TSO/E has, and not IRXJCL.
const OF_TSO: [&[u8]; 4] = [b"TSO", b"CONSOLE", b"ISPEXEC", b"ISREDIT"];

static IS_EXECUTABLE: AtomicBool = AtomicBool::new(false);
/// That of the first exec, by which a suite too can be started again.
static PROGRAM_NAME: OnceLock<Vec<u8>> = OnceLock::new();
/// How many jobs are waiting for this process.
static DEPTH: AtomicUsize = AtomicUsize::new(0);

enum Duty {
    Job(Bundle),
    Step(PathBuf),
}

struct Batch {
    tso: Rc<Tso>,
    duty: RefCell<Option<Duty>>,
    /// Whether the step is IRXJCL, which runs without TSO/E.
    is_mvs: Cell<bool>,
}

/// Says that the process is one of our executables, which can be started again for a step.
pub fn serve_jobs() {
    IS_EXECUTABLE.store(true, Ordering::Relaxed);
}

pub fn install(machine: &mut Machine, tso: &Rc<Tso>) {
    if !IS_EXECUTABLE.load(Ordering::Relaxed)
        || PROGRAM_NAME.set(machine.exec_name().to_vec()).is_err()
    {
        return;
    }
    tso.internal_reader.get_or_init(|| submit);
    let duty = match environment::get(step::VARIABLE.as_bytes()).filter(|path| !path.is_empty()) {
        Some(path) => Some(Duty::Step(rexx_system::path(&path).to_owned())),
        None => machine
            .find_compiled_exec(Bundle::EXEC)
            .and_then(|it| Bundle::decode(it.source()))
            .map(Duty::Job),
    };
    if let Some(Ok(main)) =
        duty.is_some().then(|| machine.load_source(Bundle::EXEC, Path::new(""), MAIN))
    {
        machine.replace_main_exec(main);
        machine.add_host(Rc::new(Batch {
            tso: tso.clone(),
            duty: RefCell::new(duty),
            is_mvs: Cell::new(false),
        }));
    }
}

fn with_runner<T>(
    tso: &Tso,
    machine: &Machine,
    bundle: Option<&Bundle>,
    work: impl FnOnce(Runner) -> T,
) -> T {
    let catalogue = tso.files().catalogue.clone();
    work(Runner {
        catalogue: &catalogue,
        charset: machine.charset(),
        program_name: PROGRAM_NAME.get().map_or(&[], Vec::as_slice),
        depth: DEPTH.load(Ordering::Relaxed),
        is_cancelled: &|| machine.is_halting(),
        bundle,
    })
}

fn submit(tso: &Tso, machine: &mut Machine, text: &[u8]) -> Result<Vec<String>, String> {
    with_runner(tso, machine, None, |runner| {
        let deck = runner.read_submitted(text)?;
        runner.run_deck(&deck);
        let id = format!("JOB{:05}", std::process::id() % 100_000);
        Ok(deck
            .jobs
            .iter()
            .map(|job| format!("IKJ56250I JOB {}({id}) SUBMITTED", job.name))
            .collect())
    })
}

impl Batch {
    fn run_job(&self, machine: &Machine, bundle: &Bundle) -> u8 {
        let find = |MemberRequest { job, name, .. }: &MemberRequest| {
            let text = bundle.members.get(&(*job, name.to_string())).ok_or("was not built in")?;
            Ok(JclFile { path: name.into(), text: text.clone() })
        };
        match run::checked(Deck::read(
            JclFile { path: bundle.name.clone().into(), text: bundle.text.clone() },
            &find,
        )) {
            Ok(deck) => {
                with_runner(&self.tso, machine, Some(bundle), |runner| runner.run_deck(&deck))
            }
            Err(errors) => {
                log(errors);
                FAILED
            }
        }
    }

    /// Gives the status for the process. The step's own code goes into its report.
    fn run_step(&self, machine: &mut Machine, path: &Path) -> Outcome {
        // No program that the step starts is to take the assignment for its own.
        environment::set(step::VARIABLE.as_bytes(), b"")?;
        let _ = set_parent_process_death_signal(Some(Signal::KILL));
        let Some(Assignment { program, parm, files, hidden, depth }) =
            fs::read(path).ok().and_then(|it| postcard::from_bytes(&it).ok())
        else {
            log(format_args!("{} is set, but names no step of a job", step::VARIABLE));
            return Ok(FAILED.into());
        };
        DEPTH.store(depth + 1, Ordering::Relaxed);
        self.tso.files().take_over(files);
        for dd in ["SYSTSIN", "SYSTSPRT"].into_iter().filter(|_| step::runs_execs(&program)) {
            self.tso.files().bind(
                dd.to_owned(),
                vec![Part::Terminal],
                Status::Shared,
                Attributes::default(),
            );
        }
        self.tso.outer_execs.set(1);
        let libraries = step::folders(&self.tso.files(), &step::EXEC_LIBRARIES);
        machine.hide_compiled_execs(&|name| match &hidden {
            Some(names) => names.iter().any(|it| it.as_bytes() == name),
            None => search::find_exec(name, &libraries).is_some(),
        });
        self.is_mvs.set(program == "IRXJCL");
        let parm = machine.charset().from_text(&parm).into_owned();
        let rc = match Monitor::named(&program) {
            Some(monitor) => monitor.run(machine, &parm)?,
            None => self.tso.call_program(machine, &program, &[], parm)?.unwrap_or(NOT_FOUND),
        };
        let generation_table = self.tso.files().catalogue.generation_table.borrow().clone();
        let report = postcard::to_allocvec(&Report { rc, generation_table }).unwrap_or_default();
        Ok(fs::write(step::report_path(path), report).map_or(FAILED.into(), |()| 0))
    }
}

impl Host for Batch {
    fn hides_environment(&self, environment: &[u8]) -> bool {
        self.is_mvs.get() && OF_TSO.contains(&environment)
    }

    fn command(&self, machine: &mut Machine, environment: &[u8], _: &Value) -> Flow<Answer<Reply>> {
        if self.hides_environment(environment) {
            let message = [
                b"IRXJCL has no environment ",
                environment,
                b"; PGM=IKJEFT01 runs an exec under TSO/E",
            ];
            machine.show(Output::CommandMessage, &message.concat())?;
            return Ok(Some(NOT_FOUND.into()));
        }
        let duty = self.duty.borrow_mut().take_if(|_| environment == Bundle::EXEC);
        Ok(Some(Reply::from(match duty {
            None => return Ok(None),
            Some(Duty::Job(bundle)) => self.run_job(machine, &bundle).into(),
            Some(Duty::Step(path)) => {
                self.run_step(machine, &path).or_else(|stop| self.tso.conclude(machine, stop))?
            }
        })))
    }

    /// Under IRXJCL, the first environment and the address space are both MVS.
    fn source_string(&self, machine: &Machine) -> Answer<Value> {
        self.is_mvs.replace(false).then_some(())?;
        let usual = machine.source_string();
        self.is_mvs.set(true);
        let text = usual.text();
        let mut words = Vec::from_iter(text.split(|&byte| byte == b' '));
        words.get_mut(6..8).into_iter().flatten().for_each(|word| *word = b"MVS");
        Some(Value::new(&words.join(&b' ')))
    }
}
