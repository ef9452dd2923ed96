//! The variables that z/OS UNIX gives an exec before its first clause.

/// What an exec's text shows that it expects of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Presets {
    /// It uses `__ARGV.` or `__ENVIRONMENT.`.
    pub process_stems: bool,
    /// It names the environment SYSCALL, and so may use the predefined variables.
    pub syscall: bool,
    /// It calls SYSCALLS, as an exec from TSO/E must before it uses that environment.
    pub switches_syscall: bool,
}

impl Presets {
    pub const fn any(self) -> bool {
        self.process_stems || self.syscall
    }

    pub const fn pack(self) -> [bool; 3] {
        [self.process_stems, self.syscall, self.switches_syscall]
    }

    pub const fn unpack([process_stems, syscall, switches_syscall]: [bool; 3]) -> Self {
        Self { process_stems, syscall, switches_syscall }
    }
}
