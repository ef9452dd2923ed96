//! The predefined variables, which give names to z/OS's numbers and to the fields of results.

use rexx_language::Result;
use rexx_machine::Machine;
use rexx_value::Value;

use crate::errors::{ERRORS, hexadecimal};

/// The fields of each kind of result, in the order of their indexes from 1.
const FIELDS: &[&str] = &[
    "ST_TYPE ST_MODE ST_INO ST_DEV ST_NLINK ST_UID ST_GID ST_SIZE ST_ATIME ST_MTIME ST_CTIME \
     ST_SETUID ST_SETGID ST_STICKY ST_MAJOR ST_MINOR ST_AAUDIT ST_UAUDIT ST_BLKSIZE ST_CRTIME \
     ST_AUDITID ST_BLOCKS ST_CCSID ST_EXTLINK ST_GENVALUE ST_RTIME ST_FID ST_FILEFMT ST_ACCESSACL \
     ST_DMODELACL ST_FMODELACL ST_SECLABEL",
    "STFS_BLOCKSIZE STFS_TOTAL STFS_INUSE STFS_AVAIL STFS_RDONLY STFS_NOSUID STFS_FSID STFS_FRSIZE \
     STFS_BFREE STFS_FILES STFS_FFREE STFS_FAVAIL STFS_NAMEMAX STFS_INVARSEC STFS_NOSEC",
    "MNTE_MODE MNTE_DEV MNTE_PARDEV MNTE_STATUS MNTE_FSTYPE MNTE_FSNAME MNTE_PATH MNTE_QJOBNAME \
     MNTE_QPID MNTE_TYPE MNTE_ROOTINO MNTE_DD MNTE_PARM MNTE_SYSNAME",
    "PW_NAME PW_UID PW_GID PW_DIR PW_SHELL",
    "GR_NAME GR_GID GR_MEMBERS",
    "TM_SEC TM_MIN TM_HOUR TM_MDAY TM_MON TM_YEAR TM_WDAY TM_YDAY TM_ISDST",
    "TMS_UTIME TMS_STIME TMS_CUTIME TMS_CSTIME",
    "U_SYSNAME U_NODENAME U_RELEASE U_VERSION U_MACHINE",
    "W_STAT3 W_STAT4 W_IFEXITED W_EXITSTATUS W_IFSIGNALED W_TERMSIG W_IFSTOPPED W_STOPSIG",
    "SE_ERRNO SE_REASON SE_ACTION SE_MODID",
    "L_TYPE L_WHENCE L_START L_LEN L_PID",
];

macro_rules! numbers {
    ($($name:ident $number:literal)*) => {
        $(#[allow(dead_code, reason = "programs use them all")] pub const $name: i64 = $number;)*
        const NUMBERS: &[(&str, i64)] = &[$((stringify!($name), $name)),*];
    };
}

numbers! {
    F_OK 8  R_OK 4  W_OK 2  X_OK 1
    O_WRONLY 1  O_RDONLY 2  O_RDWR 3  O_NONBLOCK 4  O_APPEND 8  O_TRUNC 16  O_NOCTTY 32  O_EXCL 64
    O_CREAT 128  O_SYNC 256  O_LARGEFILE 1024  O_NOLARGEFILE 2048
    SEEK_SET 0  SEEK_CUR 1  SEEK_END 2
    F_RDLCK 1  F_WRLCK 2  F_UNLCK 3
    S_ISDIR 1  S_ISCHR 2  S_ISREG 3  S_ISFIFO 4  S_ISSYM 5  S_ISBLK 6  S_ISSOCK 7
    MNT_MODE_RDWR 0  MNT_MODE_RDONLY 1  MNT_FILEACTIVE 0
    W_NOHANG 1  W_UNTRACED 2
}

macro_rules! signals {
    ($($name:ident $number:literal)*) => {
        /// Each with its name, Linux's number and z/OS's.
        pub const SIGNALS: &[(&str, i32, i64)] = &[$((stringify!($name), libc::$name, $number)),*];
    };
}

signals! {
    SIGHUP 1  SIGINT 2  SIGABRT 3  SIGILL 4  SIGURG 6  SIGSTOP 7  SIGFPE 8  SIGKILL 9  SIGBUS 10
    SIGSEGV 11  SIGSYS 12  SIGPIPE 13  SIGALRM 14  SIGTERM 15  SIGUSR1 16  SIGUSR2 17  SIGCONT 19
    SIGCHLD 20  SIGTTIN 21  SIGTTOU 22  SIGIO 23  SIGQUIT 24  SIGTSTP 25  SIGTRAP 26  SIGWINCH 28
    SIGXCPU 29  SIGXFSZ 30  SIGVTALRM 31  SIGPROF 32
}

const ESCAPES: [(&str, u8); 7] = [
    ("ESC_A", 0x07),
    ("ESC_B", 0x08),
    ("ESC_F", 0x0C),
    ("ESC_N", b'\n'),
    ("ESC_R", b'\r'),
    ("ESC_T", b'\t'),
    ("ESC_V", 0x0B),
];

/// Sets them all, in the running routine.
pub fn define(machine: &mut Machine) -> Result<()> {
    let fields = FIELDS.iter().flat_map(|names| names.split(' ').zip(1..));
    let signals = SIGNALS.iter().map(|&(name, _, number)| (name, number));
    let numbers = fields.chain(NUMBERS.iter().copied()).chain(signals);
    (numbers.map(|(name, number)| (name, Value::from(number))))
        .chain(ERRORS.iter().map(|&(name, _, number)| (name, hexadecimal(number.into()))))
        .chain(ESCAPES.map(|(name, byte)| (name, Value::new(&[byte]))))
        .try_for_each(|(name, value)| machine.set_variable(name.as_bytes(), value))
}
