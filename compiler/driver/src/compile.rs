//! From parsed execs to the bytes that the user asked for.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use rexx_abi::{PACKAGE_FUNCTIONS, Site};
use rexx_codegen::{Run, SourceMap};
use rexx_ir::{Linkage, Module};
use rexx_language::Dialect;
use rexx_syntax::ast::ClauseKind;

use crate::application::Application;
use crate::cli::{Emit, Options, Product};
use crate::failure::{Failure, Result, tell};
use crate::progress::Progress;
use crate::{include, link, reach};

pub fn product(application: Application, options: &Options, product: &Product) -> Result<Vec<u8>> {
    let &Product { emit, target, .. } = product;
    let is_linked = matches!(emit, Emit::Exe | Emit::Lib);
    // A missing runtime is better found before the work than after it.
    if is_linked && crate::runtime::prelinked(product, options.is_static).next().is_none() {
        crate::runtime::archive(target)?;
    }
    let source_map = product.debug.then(|| source_map(&application)).transpose()?;
    let progress = Progress::start();
    progress.stage("Optimising");
    let module = module(application, options, emit);
    progress.stage("Generating code");
    let generated = match emit {
        Emit::Ir => Ok(module.to_string().into_bytes()),
        Emit::Clif => rexx_codegen::clif(&module, target).map(String::into_bytes),
        Emit::Asm => rexx_codegen::assembly(&module, target).map(String::into_bytes),
        Emit::Obj | Emit::Exe | Emit::Lib => {
            rexx_codegen::object(&module, target, source_map.as_ref())
        }
    };
    let generated = generated.map_err(|error| Failure::Internal(error.to_string()))?;
    if !is_linked {
        return Ok(generated);
    }
    progress.stage("Linking");
    link::link(&generated, module.linkage, product, options)
}

fn source_map(Application { execs, paths, inclusions, .. }: &Application) -> Result<SourceMap> {
    let folder = std::env::current_dir()
        .map_err(|error| Failure::cannot("find the working folder", &error))?;
    let runs = execs.iter().zip(paths).zip(inclusions).map(|((exec, path), inclusions)| {
        let whole_file = Run { line: 1, path: path.clone(), line_in_file: 1 };
        std::iter::once(whole_file).chain(include::runs(inclusions, &exec.source)).collect()
    });
    Ok(SourceMap { folder, runs: runs.collect() })
}

/// Forgets where the sources are, so that the product is the same wherever it is built.
pub fn forget_folders(application: &mut Application) {
    for exec in &mut application.execs {
        let name = Path::new(OsStr::from_bytes(&exec.path)).file_name().unwrap_or_default();
        exec.path = name.as_bytes().to_vec();
    }
}

fn module(
    Application { mut execs, inclusions, commands, job, .. }: Application,
    options: &Options,
    emit: Emit,
) -> Module {
    let (dialect, charset) = (options.reading.dialect, options.reading.charset());
    let extras: Vec<_> = (execs.iter().zip(&inclusions))
        .map(|(exec, inclusions)| {
            let notices = include::notices(&exec.source, dialect);
            (include::origins(inclusions, &exec.source), charset.to_text(&notices).into_owned())
        })
        .collect();
    let calls_unseen_execs = job.is_some() || calls_unseen_execs(&execs, dialect);
    let needs_hosts = job.is_some() || reach::needs_hosts(&execs, dialect);
    let linkage = match emit {
        Emit::Lib => Linkage::Library,
        _ if execs.iter().any(may_use_packages) => Linkage::WithPackages,
        // Text that is first seen at run time may load RexxUtil, as most of Regina's scripts do.
        _ if dialect == Dialect::Regina && needs_hosts => Linkage::WithPackages,
        _ if reach::names_queues(&execs, dialect) => Linkage::WithPackages,
        _ => Linkage::Executable,
    };
    if options.no_source {
        execs.iter_mut().for_each(remove_source);
    }
    let mut module = rexx_ir::compile(
        &execs,
        &rexx_ir::Options {
            dialect,
            optimise: options.optimise(),
            linkage,
            switches: options.optimiser.switches(),
        },
        |pass, module| {
            if options.optimiser.dump_after.iter().any(|name| name == pass) {
                tell(format_args!("; after {pass}\n{module}"));
            }
        },
    );
    for (exec, extra) in module.execs.iter_mut().zip(extras) {
        (exec.origins, exec.notices) = extra;
    }
    if let Some(bundle) = job {
        module.execs[0].source = bundle;
    }
    // An exec that is found at run time may use packages too, though the compiled code does not.
    if linkage == Linkage::Executable && calls_unseen_execs {
        module.linkage = Linkage::WithPackagesOnDemand;
    }
    (module.needs_hosts, module.commands) = (needs_hosts, commands);
    module.separate_arguments = options.separate_arguments;
    module.encoding = options.reading.encoding.map(|encoding| encoding.to_string());
    if options.no_source {
        remove_outline(&mut module);
    }
    module
}

/// A mention in a string counts, since that may be given to INTERPRET.
fn may_use_packages(exec: &rexx_ir::Exec) -> bool {
    exec.program.literals.iter().map(|literal| literal.to_ascii_uppercase()).any(|literal| {
        PACKAGE_FUNCTIONS
            .iter()
            .any(|name| memchr::memmem::find(&literal, name.as_bytes()).is_some())
    })
}

/// Whether the program names an exec that is not compiled in.
fn calls_unseen_execs(execs: &[rexx_ir::Exec], dialect: Dialect) -> bool {
    let has_exec = |name: &[u8]| execs.iter().any(|exec| exec.name.eq_ignore_ascii_case(name));
    execs.iter().any(|exec| {
        let exec = || rexx_check::Exec {
            text: &exec.source,
            program: &exec.program,
            dialect,
            has_exec: &has_exec,
        };
        let commands = rexx_check::command_names(exec()).into_iter().filter(|it| it.is_exec);
        let routines = rexx_check::external_routines(exec());
        commands.map(|it| it.name).chain(routines).any(|name| !has_exec(&name))
    })
}

fn remove_source(exec: &mut rexx_ir::Exec) {
    exec.source.clear();
    for clause in &mut exec.program.clauses {
        if let ClauseKind::Invalid(error) = &mut clause.kind {
            // Its own message quotes the clause.
            error.message = "The clause is not valid REXX".to_owned();
        }
    }
}

/// Removes the lengths of clauses, and the labels that serve only to name functions.
fn remove_outline(module: &mut Module) {
    for site in module.execs.iter_mut().flat_map(|exec| &mut exec.sites) {
        *site = Site { line: site.line, ..Site::default() };
    }
    for (index, function) in module.functions.iter_mut().enumerate() {
        function.name = index.to_string();
    }
}
