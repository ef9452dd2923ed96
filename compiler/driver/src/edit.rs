//! Applies an ISPF edit macro to files.

use std::os::unix::ffi::OsStringExt;

use rexx_host_registry::Job;

use crate::cache::Cache;
use crate::cli::Edit;
use crate::failure::Result;
use crate::project::Project;

/// No file gives an exec a name with a slash.
const MAIN: &[u8] = b"/EDIT";

/// Returns only if the macro could not be started.
pub fn edit(mut arguments: Edit) -> Result<()> {
    arguments.options.reading =
        Project::around(&arguments.exec)?.reading(&arguments.options.reading);
    let options = &arguments.options;
    let cache = Cache::open()?;
    let mut sources = cache.load(&arguments.exec, &options.reading)?;
    let (line_command, range) = arguments.range.clone().unzip();
    let job = Job {
        name: sources[0].name.clone(),
        parameters: arguments.parameters.join(" ".as_ref()).into_vec(),
        paths: arguments.files.clone(),
        shows_differences: arguments.diff,
        shows_lines: arguments.show,
        record_length: arguments.lrecl.map(usize::from),
        cursor: arguments.cursor,
        line_command: line_command.unwrap_or_default(),
        range,
        destination: arguments.after,
    };

    let text = format!("trace off; address '{}' arg(1); exit rc", Job::ENVIRONMENT);
    sources.insert(0, sources[0].companion(MAIN, &text, &options.reading));
    cache.run(sources, options, arguments.exec.as_os_str(), &job.to_words())
}
