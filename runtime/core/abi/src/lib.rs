//! The contract between compiled code and the runtime.
//!
//! Every compiled function has one signature:
//!
//! ```text
//! fn(machine, header: CallHeader, first, second, third, fourth) -> value, ABSENT or RAISED
//! ```
//!
//! The arguments are borrowed, and `ABSENT` when omitted; the result is owned. `RAISED` means that
//! the machine holds an error, a SIGNAL or an EXIT. It is the *caller* that deals with it, by
//! [`RuntimeFn::Recover`], so a call that goes well costs no more than a call in C.

mod frame;
mod image;
mod runtime_fn;

pub use frame::{FrameLayout, Register, Slot};
pub use image::{
    EntryPoint, ExecImage, FunctionImage, Image, LabelImage, Origin, PrivateScope, Site,
};
pub use runtime_fn::{Effect, Output, Parameter, RuntimeFn, Signature};

/// How many arguments travel in registers. A routine that reads more gets an activation.
pub const REGISTER_ARGUMENTS: usize = 4;

/// The runtime function that `main` hands over to, with `argc`, `argv`, the address and length of
/// the encoded [`Image`], and the address of the table of functions.
pub const START_SYMBOL: &str = "rexx_start";
/// The same for a program that cannot reach TSO/E or CMS, so that the linker leaves them out.
pub const START_WITHOUT_HOSTS_SYMBOL: &str = "rexx_start_without_hosts";
/// The same for a program that loads function packages, and so needs the C API too.
pub const START_WITH_PACKAGES_SYMBOL: &str = "rexx_start_with_packages";
/// The same for one whose execs use no package, but call others that may.
pub const START_WITH_PACKAGES_ON_DEMAND_SYMBOL: &str = "rexx_start_with_packages_on_demand";

/// The functions that come with the C API.
pub const PACKAGE_FUNCTIONS: [&str; 5] =
    ["RXFUNCADD", "RXFUNCDROP", "RXFUNCERRMSG", "RXFUNCQUERY", "RXQUEUE"];

/// Three words by which the C API finds the program: the last three arguments of the start.
pub const PROGRAM_SYMBOL: &str = "rexx_program";

/// `RuntimeFn::Peek` keeps alive this many of the names that it has made for unset variables.
pub const LENT_NAMES: usize = 8;

/// With its name, the symbol of a built-in function. It takes the machine and a list, and may raise.
/// With `_1` to `_4` after that, it takes so many arguments in registers.
pub const BUILTIN_PREFIX: &str = "rexx_builtin_";

/// In the runtime's archive, this is followed by a digest of the source that it was built from.
/// Nothing else here has a version, so code is linked only with an archive of its own edition.
pub const EDITION_PREFIX: &str = "rexx-aot runtime ";

/// Bit 0: called as a function. Bits 1 to 31: the number of arguments. The rest: which entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct CallHeader(pub u64);

impl CallHeader {
    pub const AS_FUNCTION: u64 = 1;
    pub const COUNT_MASK: u64 = 0xFFFF_FFFE;
    pub const ENTRY_SHIFT: u32 = 32;

    #[inline]
    pub const fn new(as_function: bool, arguments: usize, entry: u32) -> Self {
        Self(as_function as u64 | (arguments as u64) << 1 | (entry as u64) << Self::ENTRY_SHIFT)
    }
}
