//! `import`: puts a download into the catalogue.

use std::fs;
use std::io::{self, Write};

use rexx_datasets::{Attributes, Catalogue, Fault};
use rexx_utilities::Failure as UtilityFailure;
use rexx_utilities::import::{Download, Hints, Stored};

use crate::cli::Import;
use crate::diagnostics::counted;
use crate::failure::{Failure, Result};
use crate::output::printed;

pub fn import(arguments: &Import) -> Result<()> {
    let (file, shown) = (&arguments.file, arguments.file.display());
    let hints = Hints {
        attributes: attributes(arguments)?,
        is_binary: arguments.binary,
        code_page: arguments.codepage,
    };
    let bytes =
        fs::read(file).map_err(|error| Failure::cannot(format_args!("read {shown}"), &error))?;
    let refused = |failure: UtilityFailure| {
        let exists =
            matches!(&failure, UtilityFailure::Data(it) if matches!(it.fault(), Fault::Exists));
        let advice = if exists { "; give another name, or --replace" } else { "" };
        Failure::Call(format!("cannot import {shown}: {failure}{advice}"))
    };
    let download = Download::read(&bytes, &hints).map_err(refused)?;

    let mut catalogue = Catalogue::from_environment();
    let stem = file.file_stem().map(|stem| stem.to_string_lossy());
    let given = arguments
        .name
        .as_deref()
        .or(download.original_name())
        .or(stem.as_deref())
        .unwrap_or_default();
    let name = catalogue.resolve(given.as_bytes(), "").map_err(|error| {
        let advice =
            if arguments.name.is_none() { "; give a name after that of the file" } else { "" };
        Failure::Call(format!(
            "cannot import {shown}: {}{advice}",
            error.to_string().escape_debug()
        ))
    })?;
    let folder = catalogue.folder().to_owned();
    fs::create_dir_all(&folder)
        .map_err(|error| Failure::cannot("make the catalogue's folder", &error))?;
    let Stored { attributes, records, members, binary_members } =
        download.store(&mut catalogue, &name, arguments.replace).map_err(refused)?;

    let mut facts = Vec::from_iter(members.map(|count| counted(count, "member")));
    facts.push(counted(records, "record"));
    facts.extend(
        ["RECFM", "LRECL"].iter().filter_map(|key| Some(format!("{key} {}", attributes.get(key)?))),
    );
    facts.push(if attributes.is_binary() { "binary" } else { "text" }.to_owned());
    let mut lines = [&download.message[..], &[format!("{name}: {}", facts.join(", "))]].concat();
    if !binary_members.is_empty() {
        lines.push(format!("Kept in binary: {}", binary_members.join(" ")));
    }
    printed(writeln!(io::stdout(), "{}", lines.join("\n")))
}

fn attributes(Import { recfm, lrecl, .. }: &Import) -> Result<Attributes> {
    let mut attributes = Attributes::default();
    if let Some(recfm) = recfm.as_deref().or(lrecl.map(|_| "FB"))
        && !attributes.set("RECFM", recfm)
    {
        return Err(Failure::Call(format!("{recfm} is not a record format, such as FB or VB")));
    }
    let has_length = lrecl.is_some_and(|lrecl| attributes.set("LRECL", &lrecl.to_string()));
    if attributes.is_fixed() && !has_length {
        return Err(Failure::Call("fixed records need --lrecl".to_owned()));
    }
    Ok(attributes)
}
