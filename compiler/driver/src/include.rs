//! `/*%INCLUDE name */` and `/*%COPYRIGHT text */`, and the way back from the whole text of an
//! exec to the files that it came from.

use std::ffi::OsStr;
use std::iter;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use rexx_abi::Origin;
use rexx_check::{Inclusions, Piece};
use rexx_codegen::Run;
use rexx_language::Dialect;
use rexx_syntax::ast::Span;
use rexx_system::search;

use crate::cli::Reading;
use crate::load::is_same_file;
use crate::source::Unusable;

/// Files that include one another many times over could otherwise fill the memory.
const LARGEST_TEXT: usize = 64 << 20;

/// Gives the decoded text of a file.
pub type Reader<'a> = &'a dyn Fn(&Path) -> Result<Vec<u8>, Unusable>;

/// Each comment that starts with `%` and `keyword`: where it is, and the rest of its text.
pub fn directives<'a>(text: &'a [u8], dialect: Dialect, keyword: &str) -> Vec<(Span, &'a [u8])> {
    // To Regina they are comments, so none may change the program.
    let is_ignored = dialect == Dialect::Regina && keyword != "COPYRIGHT";
    if is_ignored || memchr::memmem::find(text, b"/*%").is_none() {
        return Vec::new();
    }
    let is_list = |next: &u8| *next == b'(' && keyword.starts_with("SYS");
    let operand = |comment: Span| {
        let inside = comment.of(text).strip_prefix(b"/*%")?.strip_suffix(b"*/")?;
        let (word, rest) = inside.split_at_checked(keyword.len())?;
        (word.eq_ignore_ascii_case(keyword.as_bytes())
            && rest.first().is_none_or(|next| next.is_ascii_whitespace() || is_list(next)))
        .then(|| (comment, rest.trim_ascii()))
    };
    rexx_syntax::Spelling::of(text, dialect).comments.into_iter().filter_map(operand).collect()
}

/// The texts of the COPYRIGHT directives, each on a line of its own.
pub fn notices(text: &[u8], dialect: Dialect) -> Vec<u8> {
    let notices = directives(text, dialect, "COPYRIGHT").into_iter();
    notices.flat_map(|(_, notice)| [b"\n", notice, b"\n"].concat()).collect()
}

pub fn is_used(text: &[u8], dialect: Dialect) -> bool {
    !directives(text, dialect, "INCLUDE").is_empty()
}

/// The text with the files that it includes in their places.
pub fn expand(
    path: &Path,
    text: Vec<u8>,
    reading: &Reading,
    reader: Reader,
) -> Result<(Vec<u8>, Inclusions), Unusable> {
    if !is_used(&text, reading.dialect) {
        return Ok((text, Inclusions::default()));
    }
    let mut expander = Expander {
        reading,
        reader,
        whole: Vec::new(),
        found: Inclusions::default(),
        open: Vec::new(),
    };
    expander.add(path, text)?;
    Ok((expander.whole, expander.found))
}

struct Expander<'a> {
    reading: &'a Reading,
    reader: Reader<'a>,
    whole: Vec<u8>,
    found: Inclusions,
    /// The files that are in the middle of being included.
    open: Vec<PathBuf>,
}

impl Expander<'_> {
    fn add(&mut self, path: &Path, text: Vec<u8>) -> Result<(), Unusable> {
        let known = self.found.files.iter().position(|(known, _)| known == path);
        let file = known.unwrap_or_else(|| {
            self.found.files.push((path.to_owned(), text.clone()));
            self.found.files.len() - 1
        });
        self.open.push(path.to_owned());
        let mut done = 0;
        for (comment, name) in directives(&text, self.reading.dialect, "INCLUDE") {
            let (start, end) = (comment.start as usize, comment.end as usize);
            let blanks = text[end..].iter().take_while(|&&byte| byte == b' ').count();
            let end = if text.get(end + blanks) == Some(&b'\n') { end + blanks + 1 } else { end };
            self.copy(file, &text, done..end);
            done = end;
            let (included, text) = self.read(path, name).map_err(|problem| {
                let line = line_number(&text, start);
                Unusable::Directive(format!("{}:{line}: {problem}", path.display()))
            })?;
            self.add(&included, text)?;
        }
        self.copy(file, &text, done..text.len());
        self.open.pop();
        Ok(())
    }

    fn copy(&mut self, file: usize, text: &[u8], range: std::ops::Range<usize>) {
        if !range.is_empty() {
            self.found.pieces.push(Piece { start: self.whole.len(), file, offset: range.start });
            self.whole.extend(&text[range]);
            self.whole.extend((!self.whole.ends_with(b"\n")).then_some(b'\n'));
        }
    }

    fn read(&self, from: &Path, name: &[u8]) -> Result<(PathBuf, Vec<u8>), String> {
        let quoted = rexx_language::Quoted(name);
        if self.whole.len() > LARGEST_TEXT {
            return Err(format!("the included text is larger than {} MiB", LARGEST_TEXT >> 20));
        }
        let own = from.parent().unwrap_or(from).to_owned();
        let folders: Vec<_> = iter::once(own).chain(self.reading.includes.clone()).collect();
        let path = find(&self.reading.charset().to_text(name), &folders)
            .ok_or_else(|| format!("cannot find {quoted} to include; name its folder with -I"))?;
        if self.open.iter().any(|open| is_same_file(open, &path)) {
            return Err(format!("{} would include itself", path.display()));
        }
        let text = (self.reader)(&path).map_err(|why| why.into_failure(&path).message())?;
        Ok((path, text))
    }
}

/// `name` is a file or a member, perhaps in quotes, or `LIBRARY(MEMBER)`.
fn find(name: &[u8], folders: &[PathBuf]) -> Option<PathBuf> {
    let name = match name {
        [b'\'', inside @ .., b'\''] | [b'"', inside @ .., b'"'] | inside => inside,
    };
    let in_folder = |name: &[u8], folder: &PathBuf| {
        let exact = Some(folder.join(OsStr::from_bytes(name))).filter(|path| path.is_file());
        exact.or_else(|| search::find_exec(name, std::slice::from_ref(folder)))
    };
    let mut parts = name.strip_suffix(b")").unwrap_or_default().splitn(2, |&byte| byte == b'(');
    let (Some(library), Some(member)) = (parts.next(), parts.next()) else {
        return folders.iter().find_map(|folder| in_folder(name, folder));
    };
    let spellings = [library.to_vec(), library.to_ascii_lowercase(), library.to_ascii_uppercase()];
    let libraries = folders
        .iter()
        .flat_map(|folder| spellings.iter().map(|library| folder.join(OsStr::from_bytes(library))));
    libraries.chain(folders.iter().cloned()).find_map(|folder| in_folder(member, &folder))
}

pub fn line_number(text: &[u8], offset: usize) -> u32 {
    memchr::memchr_iter(b'\n', &text[..offset]).count() as u32 + 1
}

/// For the messages of the running program. They name files without their folders.
pub fn origins(inclusions: &Inclusions, whole: &[u8]) -> Vec<Origin> {
    let origin = |(Run { line, path, line_in_file }, piece): (Run, &Piece)| {
        let name = path.file_name().filter(|_| piece.file > 0).unwrap_or_default();
        Origin { line, file: name.to_string_lossy().into_owned(), line_in_file }
    };
    runs(inclusions, whole).into_iter().zip(&inclusions.pieces).map(origin).collect()
}

/// The line of the whole text at which each piece starts, and its place in its file.
pub fn runs(inclusions: &Inclusions, whole: &[u8]) -> Vec<Run> {
    let (mut line, mut counted) = (1, 0);
    let run = |piece: &Piece| {
        line += line_number(&whole[counted..], piece.start - counted) - 1;
        counted = piece.start;
        let (path, text) = &inclusions.files[piece.file];
        Run { line, path: path.clone(), line_in_file: line_number(text, piece.offset) }
    };
    inclusions.pieces.iter().map(run).collect()
}
