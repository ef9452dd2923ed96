//! How a command fails, and z/OS's numbers for Linux's errors.

use std::io;

use rexx_language::Error;
use rexx_value::Value;
use rustix::io::Errno;

pub enum Fault {
    /// The call has failed, so RETVAL is -1.
    Failed(ZosError),
    WrongCount,
    /// The parameter of this index is not valid.
    Parameter(usize),
    Rexx(Error),
}

/// By default, RETVAL.
pub type Returned<T = Value> = Result<T, Fault>;

macro_rules! errors {
    ($($name:ident $number:literal)*) => {
        /// Each with its name, Linux's number and z/OS's.
        pub const ERRORS: &[(&str, i32, u32)] = &[$((stringify!($name), libc::$name, $number)),*];
    };
}

errors! {
    EDOM 1  ERANGE 2  EACCES 111  EAGAIN 112  EBADF 113  EBUSY 114
    ECHILD 115  EDEADLK 116  EEXIST 117  EFAULT 118  EFBIG 119  EINTR 120
    EINVAL 121  EIO 122  EISDIR 123  EMFILE 124  EMLINK 125  ENAMETOOLONG 126
    ENFILE 127  ENODEV 128  ENOENT 129  ENOEXEC 130  ENOLCK 131  ENOMEM 132
    ENOSPC 133  ENOSYS 134  ENOTDIR 135  ENOTEMPTY 136  ENOTTY 137  ENXIO 138
    EPERM 139  EPIPE 140  EROFS 141  ESPIPE 142  ESRCH 143  EXDEV 144
    E2BIG 145  ELOOP 146  EILSEQ 147  ENODATA 148  EOVERFLOW 149  ENOTSUP 247
    ETXTBSY 1101  ETIMEDOUT 1127  EDQUOT 1133  ESTALE 1134
}

/// An error, the commands that it has this reason in (or else all), and the reason's code and name.
const REASONS: &[(i32, &str, u16, &str)] = &[
    (libc::EBADF, "", 0x37, "JRFileDesNotInUse"),
    (libc::EEXIST, "MKDIR", 0x38, "JRMkDirExist"),
    (libc::EEXIST, "OPEN", 0x63, "JRFileExistsExclFlagSet"),
    (libc::EEXIST, "MKFIFO", 0x75, "JRSpFileExists"),
    (libc::EINVAL, "LSEEK", 0x58, "JRLskOffsetIsInvalid"),
    (libc::EISDIR, "CREAT OPEN WRITEFILE", 0x64, "JRDirWriteRequest"),
    (libc::EISDIR, "RENAME", 0x7D, "JRNewIsDir"),
    (libc::ENAMETOOLONG, "", 0x3E, "JRCompNameTooLong"),
    (libc::ENOENT, "CHDIR", 0x50, "JRChdNoEnt"),
    (libc::ENOENT, "CREAT MKDIR MKFIFO WRITEFILE", 0x3D, "JRDirNotFound"),
    (libc::ENOENT, "OPEN READFILE", 0x62, "JRNoFileNoCreatFlag"),
    (libc::ENOENT, "OPENDIR READDIR", 0x72, "JROpenDirNotFound"),
    (libc::ENOENT, "RENAME", 0x7E, "JROldNoExist"),
    (libc::ENOENT, "UNLINK", 0x5D, "JRUnlNoEnt"),
    (libc::ENOENT, "", 0x6C, "JRFileNotThere"),
    (libc::EINVAL, "STATFS", 0x2E, "JRFilesysNotThere"),
    (libc::ENOTDIR, "CHDIR", 0x4F, "JRChdNotDir"),
    (libc::ENOTDIR, "OPENDIR READDIR", 0x71, "JRTargetNotDir"),
    (libc::ENOTDIR, "RMDIR", 0x78, "JRPathNotDir"),
    (libc::ENOTDIR, "", 0x3C, "JRCompNotDir"),
    (libc::EPERM, "UNLINK", 0x5E, "JRUnlDir"),
    (libc::EROFS, "", 0x79, "JRReadOnlyFS"),
    (libc::ESPIPE, "LSEEK", 0x57, "JRLskOnPipe"),
    (libc::EXDEV, "RENAME", 0x7B, "JRDiffFileSets"),
];

#[derive(Clone, Copy)]
pub struct ZosError {
    /// Linux's number.
    native: i32,
    reason: u16,
}

impl ZosError {
    pub const NONE: Self = Self { native: 0, reason: 0 };
    pub const UNSUPPORTED: Self = Self { native: libc::ENOSYS, reason: 0 };

    pub fn in_command(self, verb: &[u8]) -> Self {
        let is_in = |commands: &str| {
            commands.is_empty()
                || commands.split(' ').any(|it| verb.eq_ignore_ascii_case(it.as_bytes()))
        };
        let known = REASONS.iter().find(|row| row.0 == self.native && is_in(row.1));
        Self { reason: known.map_or(0, |row| row.2), ..self }
    }

    /// One that z/OS lacks counts as EIO.
    pub fn errno(self) -> Value {
        let of = |native| ERRORS.iter().find(|row| row.1 == native).map(|row| row.2);
        let number = if self.native == 0 { None } else { of(self.native).or(of(libc::EIO)) };
        hexadecimal(number.unwrap_or(0).into())
    }

    /// Its first four digits name a module of z/OS, so here they are zeros.
    pub fn errnojr(self) -> Value {
        if self.native == 0 { Value::ZERO } else { format!("{:08X}", self.reason).as_str().into() }
    }
}

pub fn hexadecimal(number: u64) -> Value {
    format!("{number:X}").as_str().into()
}

pub fn error_text(errno: u32) -> Option<String> {
    let &(name, native, _) = ERRORS.iter().find(|row| row.2 == errno)?;
    Some(format!("{name}: {}", rexx_system::reason(&io::Error::from_raw_os_error(native))))
}

pub fn reason_name(errnojr: u32) -> Option<&'static str> {
    REASONS.iter().find(|row| row.2 == errnojr as u16).map(|row| row.3)
}

impl From<ZosError> for Fault {
    fn from(error: ZosError) -> Self {
        Self::Failed(error)
    }
}

impl From<Errno> for Fault {
    fn from(error: Errno) -> Self {
        Self::Failed(ZosError { native: error.raw_os_error(), reason: 0 })
    }
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::OutOfMemory => Error::out_of_memory().into(),
            _ => Errno::from_io_error(&error).unwrap_or(Errno::INVAL).into(),
        }
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Rexx(error)
    }
}
