//! The command line of the compiler.

mod application;
mod cache;
mod check;
mod cli;
mod compile;
mod depfile;
mod diagnostics;
mod edit;
mod failure;
mod headers;
mod import;
mod include;
mod inspect;
mod job;
mod language_server;
mod link;
mod load;
mod output;
mod progress;
mod project;
mod reach;
mod runtime;
mod shebang;
mod source;
mod timestamp;

use std::path::Path;
use std::process::ExitCode;
use std::{panic, thread};

use application::{Application, ExecFile};
use cache::Cache;
use cli::{Build, Command, Emit, Run};
use failure::{Failure, Result};
use output::Destination;
use project::Project;
use rustix::process::{Resource, getrlimit};

/// The passes recurse over expressions. Only the pages that they touch cost anything.
const STACK_SIZE: usize = 256 << 20;

fn main() -> ExitCode {
    let command = cli::parse();
    panic::set_hook(Box::new(|panic| {
        let place = panic.location().map(|place| format!(" at {}:{}", place.file(), place.line()));
        let cause = panic.payload_as_str().unwrap_or("a panic");
        Failure::Internal(format!("{cause}{}", place.unwrap_or_default())).report();
    }));
    // Under a limit on the address space, most of that must be left for the heap.
    let limit = getrlimit(Resource::As).current.and_then(|it| usize::try_from(it / 8).ok());
    let worker = thread::Builder::new()
        .stack_size(limit.map_or(STACK_SIZE, |it| it.min(STACK_SIZE)))
        .spawn(move || match command {
            Command::Build(arguments) => build(arguments),
            Command::Run(arguments) => run(arguments),
            Command::Check(arguments) => check::check(&arguments),
            Command::List(arguments) => inspect::list(&arguments),
            Command::Explain(arguments) => inspect::explain(&arguments),
            Command::Lsp(arguments) => language_server::serve(arguments),
            Command::Edit(arguments) => edit::edit(arguments),
            Command::Import(arguments) => import::import(&arguments),
            Command::Headers(arguments) => headers::write(&arguments),
        });
    match worker.map(thread::JoinHandle::join) {
        Ok(Ok(Ok(()))) => ExitCode::SUCCESS,
        Ok(Ok(Err(failure))) => failure.report(),
        Ok(Err(_already_reported)) => ExitCode::from(failure::INTERNAL_STATUS),
        Err(error) => Failure::cannot("start a thread", &error).report(),
    }
}

fn build(mut arguments: Build) -> Result<()> {
    let project = Project::around(&arguments.main)?;
    arguments.options.reading = project.reading(&arguments.options.reading);
    shebang::heed(&arguments.main, &mut arguments.options);
    let arguments = &arguments;
    let Build { main, execs, product, options, warnings, .. } = arguments;
    let (mut members, mut missing) = (Vec::new(), Vec::new());
    let (sources, commands) = match arguments.suite {
        _ if job::is_job(main)? => {
            if arguments.suite || product.emit == Emit::Lib {
                return Err(Failure::Call(
                    "a job is an executable of its own, and no suite or library".to_owned(),
                ));
            }
            let job =
                job::load((main, execs), options, warnings.deny_warnings, &ExecFile::callees)?;
            (members, missing) = (job.members, job.missing);
            (job.sources, 0)
        }
        true => load::suite(main, execs, &options.reading)?,
        false => (load::sources(main, execs, &options.reading, ExecFile::callees)?, 0),
    };
    let mut application = Application { commands, ..Application::parse(sources, &options.reading) };
    application
        .settings
        .extend(project.file.iter().chain(&project.baseline).cloned().chain(members));
    diagnostics::review(&application, options, Some((warnings, &project)))?;
    let destination = Destination::choose(arguments, &application)?;
    diagnostics::missing_routines(
        &application,
        missing,
        options.reading.dialect,
        arguments.deny_missing,
    )?;
    output::make_folder(arguments)?;
    // It comes first, so that make never finds a new product beside an old list.
    if let Some(path) = &arguments.depfile {
        depfile::write(path, &destination, &application)?;
    }
    compile::forget_folders(&mut application);
    destination.write(&compile::product(application, options, product)?, product.emit)
}

/// Returns only if the program could not be started.
fn run(mut arguments: Run) -> Result<()> {
    let project = Project::around(Path::new(arguments.main_and_words().0))?;
    arguments.options.reading = project.reading(&arguments.options.reading);
    shebang::heed(Path::new(&arguments.main_and_words().0.clone()), &mut arguments.options);
    let (main, words) = arguments.main_and_words();
    let cache = Cache::open()?;
    let sources = match job::is_job(Path::new(main))? {
        true if !words.is_empty() => {
            return Err(Failure::Call("a job takes no arguments".to_owned()));
        }
        true => {
            job::load((Path::new(main), &[]), &arguments.options, false, &|it, reading| {
                cache.callees(it, reading)
            })?
            .sources
        }
        false => cache.load(Path::new(main), &arguments.options.reading)?,
    };
    cache.run(sources, &arguments.options, main, words)
}
