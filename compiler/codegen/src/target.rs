//! Target triples: the processors that there is code for.

use std::fmt;
use std::str::FromStr;

/// Each stands for 64-bit Linux with the GNU C library.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    X86_64,
    Aarch64,
    S390x,
}

impl Target {
    pub const HOST: Self = if cfg!(target_arch = "aarch64") {
        Self::Aarch64
    } else if cfg!(target_arch = "s390x") {
        Self::S390x
    } else {
        Self::X86_64
    };

    pub const fn processor(self) -> &'static str {
        match self {
            Self::X86_64 => "x86_64",
            Self::Aarch64 => "aarch64",
            Self::S390x => "s390x",
        }
    }
}

/// Its triple, as Rust spells it.
impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}-unknown-linux-gnu", self.processor())
    }
}

impl FromStr for Target {
    type Err = &'static str;

    /// Takes a processor, alone or in a triple with or without a vendor.
    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let (processor, system) = name.split_once('-').unwrap_or((name, "linux"));
        let system = ["unknown-", "pc-", "ibm-"]
            .iter()
            .find_map(|vendor| system.strip_prefix(vendor))
            .unwrap_or(system);
        [Self::X86_64, Self::Aarch64, Self::S390x]
            .into_iter()
            .find(|it| it.processor() == processor && matches!(system, "linux" | "linux-gnu"))
            .ok_or("the targets are x86_64, aarch64 and s390x, as in s390x-unknown-linux-gnu")
    }
}
