//! The options of `rexx-aot import`.

use std::path::PathBuf;

use clap::Args;
use rexx_language::CodePage;

const EXAMPLES: &str = "\
Examples:
  rexx-aot import tools.xmi                     Unpack an XMIT file under its own name
  rexx-aot import members.txt MY.EXEC           Make a library of an IEBUPDTE deck
  rexx-aot import sales.bin PROD.SALES --recfm FB --lrecl 80 --binary
                                                Keep packed records as they are

The catalogue is the folder that REXX_DATASETS names, or else the current one.
Exit status: 0 on success, 2 for a wrong call, a damaged file or a name that is taken.";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Import {
    /// An XMIT file, an IEBUPDTE deck, or the records of a data set
    pub file: PathBuf,
    /// The full name of the data set [default: the one in an XMIT file, or else FILE's name without its
    /// extension]
    #[arg(value_name = "DSNAME")]
    pub name: Option<String>,
    /// The record format of a file that does not tell it, such as FB or VB
    #[arg(long, value_name = "R")]
    pub recfm: Option<String>,
    /// Its record length
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=32760))]
    pub lrecl: Option<u16>,
    /// Keep the bytes of the records, and convert no text
    #[arg(long)]
    pub binary: bool,
    /// The EBCDIC page of its text, such as 037, 273, 500 or 1140 [default: 1047]
    #[arg(long, value_name = "PAGE")]
    pub codepage: Option<CodePage>,
    /// Replace a sequential data set, or members, that exist
    #[arg(long)]
    pub replace: bool,
}
