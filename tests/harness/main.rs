//! Runs the REXX programs of this repository and checks what they print. See tests/README.md.

mod case;
mod mode;
mod process;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use libtest_mimic::{Arguments, Trial};

use case::Case;
use mode::{Mode, Runner};

fn main() -> ExitCode {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let runner = Arc::new(Runner::new());
    let mut trials = Vec::new();
    let mut add = |group: &str, case: &Case, mode: Mode| {
        let name = format!("{group}::{}::{}", case.name(), mode.name());
        let (runner, case) = (Arc::clone(&runner), case.clone());
        trials.push(Trial::test(name, move || case.check(&runner.run(&case, mode)?)));
    };

    for topic in entries(&root.join("tests/language")) {
        let group = format!("language::{}", topic.file_name().unwrap_or_default().display());
        for case in cases(&topic, &topic) {
            Mode::all_for(&case).for_each(|mode| add(&group, &case, mode));
        }
    }
    for case in cases(&root.join("examples"), &root.join("tests/examples")) {
        add("examples", &case, Mode::Optimised);
    }
    for benchmarks in ["bench", "bench-more", "bench-typical", "bench-styles", "bench-untuned"]
        .map(|folder| root.join("tests").join(folder))
    {
        for case in cases(&benchmarks, &benchmarks) {
            add("bench", &case, Mode::Optimised);
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let listing = folder.read_dir().unwrap_or_else(|e| panic!("{}: {e}", folder.display()));
    let mut paths: Vec<_> = listing.map(|entry| entry.expect("a readable entry").path()).collect();
    paths.sort();
    paths
}

/// The programs in one folder, each with the files of the same name in `expected`.
fn cases(programs: &Path, expected: &Path) -> Vec<Case> {
    let is_program = |path: &PathBuf| path.extension().is_some_and(|end| end == "rexx");
    entries(programs).into_iter().filter(is_program).map(|path| Case::new(path, expected)).collect()
}
