//! `lsp`: gives the language server its files and settings.

use std::path::{Path, PathBuf};

use memchr::memmem;
use rexx_check::fix::Original;
use rexx_lsp::{Buffers, Loaded, Workspace};
use rexx_syntax::Encoding;

use crate::check::files_under;
use crate::cli::{Lsp, Reading, Warnings};
use crate::failure::{Failure, Result};
use crate::project::{Project, resolved};
use crate::source::{self, SourceFile};
use crate::{include, load};

/// No more files than this are searched for the callers or the includers of one.
const MOST_NEIGHBOURS: usize = 10_000;

/// `/*%` in ASCII and in EBCDIC.
const DIRECTIVE: [&[u8]; 2] = [b"/*%", b"\x61\x5C\x6C"];

struct Files(Lsp);

pub fn serve(arguments: Lsp) -> Result<()> {
    rexx_lsp::serve(&Files(arguments)).map_err(Failure::Program)
}

impl Files {
    fn reading(&self, path: &Path) -> Reading {
        Project::around(path).unwrap_or_default().reading(&self.0.reading)
    }
}

impl Workspace for Files {
    fn load(&self, path: &Path, buffers: Buffers) -> std::result::Result<Loaded, String> {
        let mut problems = Vec::new();
        let project =
            Project::around(path).map_err(|it| problems.push(it.message())).unwrap_or_default();
        let reading = &project.reading(&self.0.reading);
        problems.extend(load::require_libraries(reading).err().map(Failure::message));
        // The editor has decoded its text. A national page still says which characters are operators.
        let page = reading.encoding.filter(|it| matches!(it, Encoding::Ebcdic(_)));
        let read = |path: &Path| match buffers(path) {
            Some(text) => {
                source::decoded(path, text.as_bytes(), page.or(Some(Encoding::Utf8)), reading)
            }
            None => source::text(path, reading),
        };
        let own = read(path).map_err(|why| why.into_failure(path).message())?;
        let (text, inclusions) =
            include::expand(path, own.clone(), reading, &read).unwrap_or_else(|why| {
                problems.push(why.into_failure(path).message());
                (own, Default::default())
            });
        let (saa, allow) = (self.0.saa, self.0.allow.clone());
        let warnings =
            Warnings { saa, lint: project.lint != Some(false), allow, deny_warnings: false };
        Ok(Loaded {
            program: source::parse(&text, reading),
            text,
            inclusions,
            dialect: reading.dialect,
            selection: project.selection(&warnings, &[]),
            folders: load::search_path(path, reading),
            problems,
        })
    }

    fn includer(&self, path: &Path) -> Option<PathBuf> {
        let wanted = resolved(path);
        let includes_it = |other: &PathBuf| {
            let bytes = source::contents(other, None).ok()?;
            DIRECTIVE.iter().find_map(|mark| memmem::find(&bytes, mark))?;
            let file = SourceFile::of_bytes(other, &bytes, &self.reading(other)).ok()?;
            let is_included = file.inclusions.paths().skip(1).any(|it| resolved(it) == wanted);
            is_included.then(|| (file.inclusions.files.len(), other.clone()))
        };
        // One that is itself included has fewer files than the exec around it.
        let includers = self.neighbours(path).into_iter().filter_map(|other| includes_it(&other));
        includers.min_by_key(|(files, _)| std::cmp::Reverse(*files)).map(|(_, includer)| includer)
    }

    fn shown(&self, path: &Path) -> Option<String> {
        let reading = self.reading(path);
        let bytes = source::contents(path, reading.encoding).ok()?;
        let original = Original::new(bytes, reading.encoding, reading.charset())?;
        Some(String::from_utf8_lossy(original.shown()).trim_start_matches('\u{FEFF}').to_owned())
    }

    /// Those of its project, or without one of its folder, and those of the libraries.
    fn neighbours(&self, path: &Path) -> Vec<PathBuf> {
        let project = Project::around(path).unwrap_or_default();
        let folders = load::search_path(path, &project.reading(&self.0.reading));
        let entries =
            folders.iter().filter_map(|folder| folder.read_dir().ok()).flatten().flatten();
        let near = entries.map(|entry| entry.path()).filter(|path| path.is_file());
        let far = project.root().into_iter().flat_map(files_under).flatten();
        let all = near.chain(far).take(MOST_NEIGHBOURS).filter(|path| !project.excludes(path));
        let mut all = Vec::from_iter(all.map(|path| resolved(&path)));
        all.sort();
        all.dedup();
        all
    }
}
