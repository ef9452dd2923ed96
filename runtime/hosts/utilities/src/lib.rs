//! The utilities of z/OS, on the data sets and DDs of [`rexx_datasets`].
//!
//! [`Utility::find`] looks a program up in the one table, and [`Utility::run`] runs it in a
//! [`Context`]. [`import`] puts downloads into the catalogue. Nothing here knows of REXX or of JCL.

mod clock;
mod context;
mod control;
mod failure;
pub mod idcams;
mod iebcopy;
mod iebgener;
mod iebupdte;
pub mod import;
pub mod operands;
mod records;
pub mod sort;

pub use context::{Context, Terminal};
pub use control::without_sequence_number;
pub use failure::{Failure, Result};

pub struct Utility {
    names: &'static [&'static str],
    /// The DD for its messages.
    listing: &'static str,
    /// The return code when it cannot go on.
    severe: i32,
    /// The DDs that a caller can rename, in the order of its list of names.
    renamable: &'static [&'static str],
    main: fn(&mut Context) -> Result<i32>,
    /// Reads the control statements and the symbols, and touches no data.
    check: fn(&Cards, &Cards) -> Result<()>,
}

type Cards = [Vec<u8>];

const USUAL_DDS: &[&str] =
    &["", "", "", "", "SYSIN", "SYSPRINT", "", "SYSUT1", "SYSUT2", "SYSUT3", "SYSUT4"];

const USUAL: Utility = Utility {
    names: &["IEFBR14"],
    listing: "SYSPRINT",
    severe: 12,
    renamable: USUAL_DDS,
    main: |_| Ok(0),
    check: |_, _| Ok(()),
};

const UTILITIES: &[Utility] = &[
    USUAL,
    Utility { names: &["IDCAMS"], severe: 16, main: idcams::run, check: idcams::check, ..USUAL },
    Utility { names: &["IEBCOPY"], severe: 8, main: iebcopy::run, check: iebcopy::check, ..USUAL },
    Utility {
        names: &["IEBGENER", "ICEGENER"],
        main: iebgener::run,
        check: iebgener::check,
        ..USUAL
    },
    Utility { names: &["IEBUPDTE"], main: iebupdte::run, check: iebupdte::check, ..USUAL },
    Utility {
        names: &["SORT", "ICEMAN", "DFSORT", "SYNCSORT", "IERRCO00", "IGHRCO00"],
        listing: "SYSOUT",
        severe: 16,
        renamable: &[],
        main: sort::run,
        check: sort::check,
    },
];

impl Utility {
    /// `name` is in upper case.
    pub fn find(name: &str) -> Option<&'static Self> {
        UTILITIES.iter().find(|utility| utility.names.contains(&name))
    }

    /// Gives the return code. `dd_names` is the caller's list of other names for the DDs, with
    /// 8 bytes for each, or else empty.
    pub fn run(&self, context: &mut Context, dd_names: &[u8]) -> i32 {
        context.rename_dds(self.renamable, dd_names);
        let rc = (self.main)(context).unwrap_or_else(|failure| {
            context.complain(format_args!("{}: {failure}", self.names[0]));
            self.severe
        });
        match context.write_listing(self.listing) {
            Ok(()) => rc,
            Err(failure) => {
                context.complain(format_args!("{}: {failure}", self.names[0]));
                rc.max(self.severe)
            }
        }
    }

    /// What would be refused in these records of SYSIN, and of SORT's SYMNAMES.
    pub fn check(&self, statements: &[Vec<u8>], symbols: &[Vec<u8>]) -> Result<()> {
        (self.check)(statements, symbols)
    }
}
