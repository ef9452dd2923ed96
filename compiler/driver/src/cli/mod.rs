//! The commands and their options.

mod check;
mod edit;
mod import;

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::error::ErrorKind;
use clap::{Args, Parser, Subcommand, ValueEnum};
use rexx_codegen::Target;
use rexx_ir::optimise::{Switches, pass_names};
use rexx_language::{Charset, CodePage, Dialect};
use rexx_syntax::Encoding;

pub use check::{Check, Explain, Format, List, Lsp, Rules, Warnings};
pub use edit::Edit;
pub use import::Import;

const EXAMPLES: &str = "\
Examples:
  rexx-aot build report.rexx                 Make the executable ./report
  rexx-aot build -L lib -o bin/job job.rexx  Compile in the execs that it calls from lib
  rexx-aot build --static --no-source job    Make one file to hand to someone else
  rexx-aot build --suite -o tools lib        Make one executable of the commands in lib
  rexx-aot build --emit lib rules.rexx       Make librules.so, for a C program to call
  rexx-aot run --dialect regina tool.rex a   Run a program written for Regina
  rexx-aot run payroll.jcl                   Run a batch job; build makes one executable of it
  rexx-aot import tools.xmi                  Unpack a download into the catalogue
  rexx-aot check --saa lib                   Find mistakes and non-portable REXX in a folder
  rexx-aot check --saa --fix lib             Mend what can be mended without changing the meaning
  rexx-aot explain 41                        Say what error 41 means

Exit status: 0 on success, 1 for errors in the program, 2 for a wrong call or an unusable file.";

/// Compiles REXX programs to native executables
#[derive(Parser)]
#[command(name = "rexx-aot", version, after_help = EXAMPLES)]
pub enum Command {
    /// Make one executable from a program and the execs that it calls
    Build(Build),
    /// Build a program, unless it is in the cache, and run it
    Run(Run),
    /// Find mistakes in execs and jobs without running them
    Check(Check),
    /// Print an exec with its nesting and messages, and a cross-reference
    List(List),
    /// Say what an error, a rule, a function, an instruction or a command means
    Explain(Explain),
    /// Serve an editor by the Language Server Protocol, on standard input and output
    Lsp(Lsp),
    /// Apply an ISPF edit macro to files, or to the members of libraries
    Edit(Edit),
    /// Put a download into the catalogue: an XMIT file, an IEBUPDTE deck, or binary records
    Import(Import),
    /// Write rexxsaa.h and irx.h, for C code that uses a library or that execs call
    Headers(Headers),
}

#[derive(Args)]
pub struct Build {
    /// The exec that runs first, or a job; with --suite, a command or a folder of them
    pub main: PathBuf,
    /// Further execs to compile in
    #[arg(value_name = "EXEC")]
    pub execs: Vec<PathBuf>,
    /// Where to write [default: MAIN's name without its extension; libNAME.so for a library;
    /// standard output for text]. DIR/ puts the default name in that folder
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Make each exec that is named a command, chosen by a link's name or by the first argument
    #[arg(long)]
    pub suite: bool,
    /// Write the files that were read to FILE, as a rule for make
    #[arg(long, value_name = "FILE")]
    pub depfile: Option<PathBuf>,
    /// Fail if a routine is not found, rather than leave it to be found at run time
    #[arg(long)]
    pub deny_missing: bool,
    #[command(flatten)]
    pub product: Product,
    #[command(flatten)]
    pub options: Options,
    #[command(flatten)]
    pub warnings: Warnings,
}

/// What to make.
#[derive(Args)]
pub struct Product {
    /// What to write
    #[arg(long, value_name = "KIND", default_value = "exe")]
    pub emit: Emit,
    /// The processor to build for: x86_64, aarch64 or s390x, alone or in a Linux triple
    #[arg(long, value_name = "TRIPLE", default_value_t = Target::HOST)]
    pub target: Target,
    /// Add line tables and unwind information, for gdb and perf
    #[arg(short = 'g', conflicts_with = "no_source")]
    pub debug: bool,
    /// The SONAME of a library, by which its hosts will look for it
    #[arg(long, value_name = "NAME")]
    pub soname: Option<OsString>,
}

impl Product {
    /// What `run` makes.
    pub const EXECUTABLE: Self =
        Self { emit: Emit::Exe, target: Target::HOST, debug: false, soname: None };
}

#[derive(Args)]
#[command(override_usage = "rexx-aot run [OPTIONS] <MAIN> [ARG]...")]
pub struct Run {
    /// The exec or the job to run. Everything after an exec is its argument
    #[arg(value_name = "MAIN", required = true, trailing_var_arg = true)]
    words: Vec<OsString>,
    #[command(flatten)]
    pub options: Options,
}

#[derive(Args)]
pub struct Headers {
    /// The folder to write them in, which is made if need be
    #[arg(value_name = "DIR")]
    pub folder: PathBuf,
}

/// Tools for those who work on the optimiser. CONTRIBUTING.md describes them.
#[derive(Args, Debug, Default)]
pub struct Optimiser {
    /// Write the IR to standard error after this pass, or after `lower`
    #[arg(long, hide = true, value_name = "PASS", value_parser = PossibleValuesParser::new(pass_names().chain(["lower"])))]
    pub dump_after: Vec<String>,
    /// Leave this pass out
    #[arg(long, hide = true, value_name = "PASS", value_parser = PossibleValuesParser::new(pass_names()))]
    skip_pass: Vec<String>,
    /// Make the program report, by line, how often its guards failed
    #[arg(long, hide = true)]
    count_side_exits: bool,
}

impl Optimiser {
    pub fn switches(&self) -> Switches {
        Switches { skip: self.skip_pass.clone(), count_side_exits: self.count_side_exits }
    }
}

/// How to read source.
#[derive(Args, Clone)]
pub struct Reading {
    /// Where the program comes from: z/OS, z/VM, or Regina and its like [default: tso]
    #[arg(long = "dialect", value_name = "DIALECT", value_parser = dialects(), ignore_case = true)]
    pub named_dialect: Option<Dialect>,
    /// The one in force, once the project file has been read.
    #[arg(skip)]
    pub dialect: Dialect,
    /// The codes that the program sees for its characters [default: native]
    #[arg(long, value_name = "SET", ignore_case = true)]
    pub charset: Option<CharsetName>,
    /// The EBCDIC page, such as 037, 273, 500 or 1140; it implies --charset ebcdic [default: 1047]
    #[arg(long, value_name = "PAGE")]
    pub codepage: Option<CodePage>,
    /// The encoding of the source, where detection is not enough: utf-8, utf-16, latin-1,
    /// windows-1252, bytes (leave them as they are), or an EBCDIC page such as 037, 1047 or 273
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<Encoding>,
    /// A library of execs, searched after the program's own folder
    #[arg(short = 'L', long = "library", value_name = "DIR")]
    pub libraries: Vec<PathBuf>,
    /// Where /*%INCLUDE name */ looks, after the folder of the file that it is in; a job's procedures too
    #[arg(short = 'I', long = "include", value_name = "DIR")]
    pub includes: Vec<PathBuf>,
}

/// How to compile.
#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub optimiser: Optimiser,
    /// Build despite syntax errors; each raises SYNTAX when it is reached
    #[arg(long)]
    pub lenient: bool,
    /// Give the program each word of its command line as an argument, as Regina's -a does
    #[arg(short = 'a', long)]
    pub separate_arguments: bool,
    /// Keep source text and comments out of the output
    #[arg(long)]
    pub no_source: bool,
    /// Link the C library in, so that the executable needs no other file
    #[arg(long = "static")]
    pub is_static: bool,
    /// -O0 turns optimisation off; the results are the same
    #[arg(short = 'O', value_name = "LEVEL", default_value_t = 1, value_parser = clap::value_parser!(u8).range(..=3))]
    level: u8,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Emit {
    /// An executable
    Exe,
    /// A shared library with the execs, the SAA C API and the services of TSO/E
    Lib,
    /// The object file, without the runtime
    Obj,
    /// The compiler's intermediate form
    Ir,
    /// Cranelift's intermediate form
    Clif,
    /// Assembly language
    Asm,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum CharsetName {
    /// Strings are bytes, and UTF-8 passes through
    Native,
    /// As on the mainframe; text is converted on its way in and out
    Ebcdic,
}

impl Command {
    fn reading(&self) -> Option<&Reading> {
        match self {
            Self::Build(Build { options, .. })
            | Self::Run(Run { options, .. })
            | Self::Edit(Edit { options, .. }) => Some(&options.reading),
            Self::Check(Check { reading, .. })
            | Self::List(List { reading, .. })
            | Self::Lsp(Lsp { reading, .. }) => Some(reading),
            _ => None,
        }
    }
}

impl Build {
    fn conflict(&self) -> Option<&'static str> {
        match self.product.emit {
            Emit::Lib if self.options.is_static => {
                Some("a library shares its host's C library, so --emit lib cannot go with --static")
            }
            Emit::Lib if self.suite => Some("a suite is an executable, so it cannot be --emit lib"),
            Emit::Lib => None,
            _ => self.product.soname.as_ref().map(|_| "--soname needs --emit lib"),
        }
    }
}

impl Run {
    pub fn main_and_words(&self) -> (&OsString, &[OsString]) {
        self.words.split_first().expect("MAIN is required")
    }
}

impl Reading {
    pub fn charset(&self) -> Charset {
        let usual = (self.charset == Some(CharsetName::Ebcdic)).then_some(CodePage::OPEN_SYSTEMS);
        self.codepage.or(usual).map_or(Charset::Native, Charset::Ebcdic)
    }
}

impl Options {
    pub fn optimise(&self) -> bool {
        self.level > 0
    }
}

fn dialects() -> impl TypedValueParser<Value = Dialect> {
    PossibleValuesParser::new(Dialect::ALL.map(|dialect| dialect.rules().name)).map(|name| {
        let named = Dialect::ALL
            .into_iter()
            .find(|dialect| name.eq_ignore_ascii_case(dialect.rules().name));
        named.expect("only the names of dialects get here")
    })
}

/// Reads the command line. For a wrong call, `--help` or `--version`, it ends the process.
pub fn parse() -> Command {
    let mut arguments: Vec<OsString> = std::env::args_os().collect();
    // Linux passes all that follows the interpreter in a #! line as one argument.
    if let Some(line) = arguments.get(1).and_then(|first| first.to_str()) {
        let words: Vec<OsString> = line.split_ascii_whitespace().map(OsString::from).collect();
        if words.first().is_some_and(|word| word == "run") {
            arguments.splice(1..2, words);
        }
    }
    if let Some(exec) = arguments.get(1).map(Path::new).filter(|first| is_exec(first)) {
        let exec = exec.display();
        let message = format!("{exec} is not a command; to run it, use \"rexx-aot run {exec}\"\n");
        clap::Error::raw(ErrorKind::InvalidSubcommand, message).exit();
    }
    let command = Command::parse_from(arguments);
    if let Some(Reading { charset: Some(CharsetName::Native), codepage: Some(_), .. }) =
        command.reading()
    {
        let message = "--codepage names an EBCDIC page, so it cannot go with --charset native\n";
        clap::Error::raw(ErrorKind::ArgumentConflict, message).exit();
    }
    if let Command::Build(build) = &command
        && let Some(message) = build.conflict()
    {
        clap::Error::raw(ErrorKind::ArgumentConflict, format!("{message}\n")).exit();
    }
    command
}

/// Whether a word that stands where a command should is more likely an exec.
fn is_exec(word: &Path) -> bool {
    let is_ours =
        |word: &str| Command::has_subcommand(word) || word == "help" || word.starts_with('-');
    !word.to_str().is_some_and(is_ours) && (word.is_file() || rexx_check::has_rexx_extension(word))
}
