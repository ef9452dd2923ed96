//! The options of `check`, `list`, `explain` and `lsp`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use rexx_check::Rule;

use super::Reading;

#[derive(Args)]
pub struct Check {
    /// Execs, folders to search for them, or - for standard input
    #[arg(value_name = "PATH", required = true)]
    pub paths: Vec<PathBuf>,
    /// Instead of mistakes, list the commands, services and functions that the execs use and the
    /// runtime lacks
    #[arg(long, conflicts_with_all = ["select", "fix", "diff", "statistics", "baseline", "write_baseline"])]
    pub host: bool,
    /// Check the jobs in a folder even if it has execs too
    #[arg(long)]
    pub jobs: bool,
    /// Apply only these rules, by code, name or the start of a code: L001,missing-label,S
    #[arg(long, value_name = "RULES", value_delimiter = ',', value_parser = rules)]
    pub select: Vec<Rules>,
    /// Apply the fixes that keep a program's meaning, and report what is left
    #[arg(long)]
    pub fix: bool,
    /// Show those fixes as a diff, and change no file
    #[arg(long, conflicts_with_all = ["statistics", "write_baseline", "format"])]
    pub diff: bool,
    /// Count the findings of each rule, instead of listing them
    #[arg(long)]
    pub statistics: bool,
    /// Report only the findings that FILE does not record
    #[arg(long, value_name = "FILE")]
    pub baseline: Option<PathBuf>,
    /// Record the findings in FILE, instead of reporting them
    #[arg(long, value_name = "FILE", conflicts_with_all = ["baseline", "statistics"])]
    pub write_baseline: Option<PathBuf>,
    /// The file that standard input stands for, which decides its project and its neighbours
    #[arg(long, value_name = "PATH")]
    pub stdin_filename: Option<PathBuf>,
    /// How to write the findings
    #[arg(long, default_value = "text")]
    pub format: Format,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub warnings: Warnings,
}

#[derive(Args)]
pub struct List {
    /// The exec to list
    pub file: PathBuf,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub warnings: Warnings,
}

#[derive(Args)]
pub struct Explain {
    /// Such as 41, IRX0041I, W003, substr, parse, novalue, execio or "stream open" [default: list
    /// them all]
    #[arg(value_name = "TOPIC")]
    pub words: Vec<String>,
}

#[derive(Args)]
pub struct Lsp {
    #[command(flatten)]
    pub reading: Reading,
    /// Also warn of all that is not SAA
    #[arg(long)]
    pub saa: bool,
    /// Switch rules off, by code, name or the start of a code
    #[arg(long, value_name = "RULES", value_delimiter = ',', value_parser = rules)]
    pub allow: Vec<Rules>,
    /// Some editors give this to every server.
    #[arg(long, hide = true)]
    stdio: bool,
}

#[derive(Args)]
pub struct Warnings {
    /// Also warn of all that is not SAA, the REXX that IBM's systems have in common
    #[arg(long)]
    pub saa: bool,
    /// Also warn of likely slips, such as a variable that is never set
    #[arg(long)]
    pub lint: bool,
    /// Switch rules off, by code, name or the start of a code: W003,duplicate-label,S
    #[arg(long, value_name = "RULES", value_delimiter = ',', value_parser = rules)]
    pub allow: Vec<Rules>,
    /// Fail if there is a warning
    #[arg(long)]
    pub deny_warnings: bool,
}

/// The rules that one word stands for.
#[derive(Clone)]
pub struct Rules(pub Vec<&'static Rule>);

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// Each finding with its source line and a hint
    Text,
    /// FILE:LINE:COLUMN: SEVERITY[CODE]: message
    Short,
    /// An array of objects
    Json,
    /// SARIF 2.1.0, for code-scanning services
    Sarif,
}

fn rules(word: &str) -> Result<Rules, String> {
    Rule::matching(word).map(Rules)
}
