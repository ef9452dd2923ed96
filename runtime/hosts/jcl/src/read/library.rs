//! Files of JCL: how one is told, how it is decoded, and where a member is looked for.

use std::fs;
use std::path::PathBuf;

use rexx_datasets::{Catalogue, DataSet, Origin};
use rexx_language::{Charset, CodePage};
use rexx_syntax::{DecodeError, Encoding};

use super::{JclFile, MemberRequest};

/// The library that is searched after all others.
const SYSTEM_LIBRARY: &str = "SYS1.PROCLIB";

/// Whether the first line starts with `//`, in any of the encodings of source.
pub fn is_job(opening: &[u8]) -> bool {
    let is_numbered = |start: &[u8]| {
        start.len() == 10 && start[..8].iter().all(u8::is_ascii_digit) && start.ends_with(b"//")
    };
    let marks: [&[u8]; 6] =
        [b"//", b"\xEF\xBB\xBF//", b"\xFF\xFE/\0/\0", b"\xFE\xFF\0/\0/", b"/\0/\0", b"\0/\0/"];
    marks.iter().any(|mark| opening.starts_with(mark))
        || opening.get(..10).is_some_and(is_numbered)
        || opening.starts_with(b"\x61\x61") && matches!(Encoding::of(opening), Encoding::Ebcdic(_))
}

/// As for an exec, to UTF-8.
pub fn decode(
    bytes: &[u8],
    encoding: Option<Encoding>,
    charset: Charset,
) -> Result<Vec<u8>, DecodeError> {
    let page = |detected: CodePage| if let Charset::Ebcdic(own) = charset { own } else { detected };
    let encoding = encoding.unwrap_or_else(|| match Encoding::of(bytes) {
        Encoding::Ebcdic(detected) => Encoding::Ebcdic(page(detected)),
        other => other,
    });
    Ok(rexx_syntax::decode(bytes, Some(encoding))?.text)
}

/// Looks in the libraries of JCLLIB, then in `folders`, and then in the system's library. `accepts`
/// judges the files of `folders`, which hold other things too.
pub fn find_member(
    request: &MemberRequest,
    (catalogue, folders): (&Catalogue, &[PathBuf]),
    accepts: impl Fn(&std::path::Path) -> bool,
    decode: impl Fn(&[u8]) -> Result<Vec<u8>, DecodeError>,
) -> Result<JclFile, String> {
    let in_library = |name: &str| catalogue.find(name).and_then(|it| it.member(request.name)).ok();
    let in_folder = |folder: &PathBuf| {
        let folder = if folder.as_os_str().is_empty() { ".".into() } else { folder.clone() };
        let spellings = [request.name.to_owned(), request.name.to_ascii_lowercase()];
        let endings = ["", ".prc", ".proc", ".inc", ".jcl", ".PRC", ".PROC", ".INC", ".JCL"];
        let files = endings.iter().flat_map(|end| {
            spellings.iter().map(|it| folder.join(format!("{it}{end}"))).collect::<Vec<_>>()
        });
        let other = DataSet { name: String::new(), path: folder.clone(), origin: Origin::Path }
            .member(request.name)
            .ok();
        files.chain(other).find(|path| {
            path.is_file() && accepts(path) && fs::read(path).is_ok_and(|it| is_job(&it))
        })
    };
    let found = (request.libraries.iter().find_map(|name| in_library(name)))
        .or_else(|| folders.iter().find_map(in_folder))
        .or_else(|| in_library(SYSTEM_LIBRARY));
    let Some(path) = found else {
        let is_missing = |name: &&String| catalogue.find(name).is_err();
        return Err(match request.libraries.iter().find(is_missing) {
            Some(library) => format!("is not found; the library {library} does not exist"),
            None => "is not found".to_owned(),
        });
    };
    let bytes = fs::read(&path)
        .map_err(|error| format!("cannot be read: {}", rexx_system::reason(&error)))?;
    let text = decode(&bytes).map_err(|error| format!("cannot be read: {error}"))?;
    Ok(JclFile { path: rexx_datasets::paths::as_given(&path).to_owned(), text })
}
