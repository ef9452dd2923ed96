//! Prelinks the runtime whose archive is in a folder, for `scripts/install-target`.

use std::path::Path;

use rexx_link::prelink::Variant;
use rexx_link::{ARCHIVE, Result};

fn main() -> Result<()> {
    let [_, linker, folder] = &Vec::from_iter(std::env::args())[..] else {
        return Err("usage: prelink LINKER FOLDER".into());
    };
    let folder = Path::new(folder);
    Variant::all().try_for_each(|variant| variant.link(linker, &folder.join(ARCHIVE), folder))
}
