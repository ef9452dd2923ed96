//! The words of Regina's OPTIONS instruction that change what a program does.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ReginaOptions {
    /// OPEN, CLOSE and EOF work on the logical files of ARexx.
    pub arexx_semantics: bool,
    /// LINES says only whether any are left, unless it is asked to count.
    pub fast_lines: bool,
    /// An error in an external routine is error 40 in its caller.
    pub halt_on_failed_call: bool,
    /// A line that is written into the middle of a file becomes its last.
    pub lineout_truncates: bool,
    /// Messages and trace go to standard output.
    pub stdout_for_stderr: bool,
}

impl Default for ReginaOptions {
    fn default() -> Self {
        Self {
            arexx_semantics: false,
            fast_lines: true,
            halt_on_failed_call: false,
            lineout_truncates: true,
            stdout_for_stderr: false,
        }
    }
}

impl ReginaOptions {
    /// `NO` before a word turns its option off. Unknown words are ignored.
    pub fn apply(&mut self, words: &[u8]) {
        for word in words.to_ascii_uppercase().split(u8::is_ascii_whitespace) {
            let (on, name) = word.strip_prefix(b"NO").map_or((true, word), |name| (false, name));
            match name {
                b"AREXX_SEMANTICS" => self.arexx_semantics = on,
                b"FAST_LINES_BIF_DEFAULT" => self.fast_lines = on,
                b"HALT_ON_EXT_CALL_FAIL" => self.halt_on_failed_call = on,
                b"LINEOUTTRUNC" => self.lineout_truncates = on,
                b"STDOUT_FOR_STDERR" => self.stdout_for_stderr = on,
                _ => {}
            }
        }
    }
}
