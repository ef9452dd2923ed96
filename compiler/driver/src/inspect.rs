//! `list` and `explain`.

use std::io::{self, BufWriter, Write};

use rexx_check::{Surroundings, explain, listing};

use crate::check::{names_beside, with_exec};
use crate::cli::{Explain, List};
use crate::diagnostics::Tally;
use crate::failure::{Failure, Result};
use crate::load;
use crate::output::printed;
use crate::project::Project;
use crate::source::SourceFile;

pub fn list(List { file: path, reading, warnings }: &List) -> Result<()> {
    let project = Project::around(path)?;
    let reading = &project.reading(reading);
    load::require_libraries(reading)?;
    let file = SourceFile::read(path, reading).map_err(|reason| reason.into_failure(path))?;
    let execs = load::search_path(path, reading).iter().flat_map(|it| names_beside(it)).collect();
    let surroundings = Surroundings { execs: Some(&execs), inclusions: Some(&file.inclusions) };
    let (mut out, mut tally) = (BufWriter::new(io::stdout()), Tally::default());
    printed(with_exec(path, &file, reading, |exec| {
        let findings = rexx_check::check(exec, surroundings, &project.selection(warnings, &[]));
        tally.add(&findings);
        listing::write(&mut out, exec, &findings).and_then(|()| out.flush())
    }))?;
    tally.verdict(warnings.deny_warnings, "")
}

pub fn explain(Explain { words }: &Explain) -> Result<()> {
    let topic = words.join(" ");
    let page = if words.is_empty() { Some(explain::index()) } else { explain::topic(&topic) };
    let page = page.ok_or_else(|| {
        Failure::Call(format!(
            "{topic:?} is no error, rule, function, instruction, condition or command; rexx-aot \
             explain lists them"
        ))
    })?;
    printed(io::stdout().write_all(page.as_bytes()))
}
