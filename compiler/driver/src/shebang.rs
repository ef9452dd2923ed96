//! What a `#!` line that names Regina says about a program.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use rexx_language::Dialect;

use crate::cli::Options;
use crate::failure::tell;

/// Takes Regina's option `-a` from the line, or else says that the dialect may be wrong.
pub fn heed(main: &Path, options: &mut Options) {
    // A pipe can be read only once.
    let Some(file) = main.is_file().then(|| File::open(main).ok()).flatten() else { return };
    let mut opening = Vec::new();
    let _ = file.take(256).read_to_end(&mut opening);
    let opening = String::from_utf8_lossy(&opening);
    let Some(line) = opening.lines().next().and_then(|line| line.strip_prefix("#!")) else {
        return;
    };
    let is_regina = |word: &&str| matches!(word.rsplit('/').next(), Some("regina" | "rexx"));
    let mut words = line.split_ascii_whitespace().skip_while(|word| !is_regina(word));
    let Some(interpreter) = words.next() else { return };
    if options.reading.dialect == Dialect::Regina {
        options.separate_arguments |= words.any(|word| matches!(word, "-a" | "--args"));
    } else if options.reading.named_dialect.is_none() {
        let main = main.display();
        tell(format_args!(
            "hint: {main} starts with #!{interpreter}, so it may need --dialect regina"
        ));
    }
}
