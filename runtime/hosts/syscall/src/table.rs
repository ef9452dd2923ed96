//! The table of commands, each with the least and most parameters that it takes.

use std::ops::RangeInclusive;
use std::os::unix::fs as unix;

use rexx_system::accounts::Database::{Groups, Users};
use rustix::{fs, process};

use crate::accounts::set_both;
use crate::errors::Returned;
use crate::files::owner;
use crate::kernel::Identity::{Group, RealAndEffectiveGroup, RealAndEffectiveUser, User};
use crate::kernel::assume;
use crate::parameters::{Parameters, done, whole};
use crate::{accounts, descriptors, files, processes, status, system};

pub struct Service {
    name: &'static str,
    pub parameters: RangeInclusive<usize>,
    pub run: fn(&mut Parameters) -> Returned,
}

macro_rules! services {
    ($($name:ident $parameters:expr => $run:expr;)*) => {
        const SERVICES: &[Service] =
            &[$(Service { name: stringify!($name), parameters: $parameters, run: $run }),*];
    };
}

services! {
    access          2..=2 => files::access;
    chdir           1..=1 => files::chdir;
    chmod           2..=5 => |call| done(fs::chmod(call.path(0), files::full_mode(call)?));
    chown           3..=3 => |call| done(unix::chown(call.path(0), owner(call, 1)?, owner(call, 2)?));
    close           1..=1 => descriptors::close;
    closedir        1..=1 => descriptors::close;
    creat           2..=2 => descriptors::creat;
    dup             1..=1 => descriptors::dup;
    dup2            2..=2 => descriptors::dup2;
    f_closfd        2..=2 => descriptors::close_range;
    f_dupfd         2..=2 => descriptors::dup;
    f_dupfd2        2..=2 => descriptors::dup2;
    f_getfd         1..=1 => descriptors::get_close_on_exec;
    f_getfl         1..=1 => descriptors::get_flags;
    f_getlk         2..=2 => descriptors::lock::<{ libc::F_GETLK }>;
    f_setfd         2..=2 => descriptors::set_close_on_exec;
    f_setfl         2..=2 => descriptors::set_flags;
    f_setlk         2..=2 => descriptors::lock::<{ libc::F_SETLK }>;
    f_setlkw        2..=2 => descriptors::lock::<{ libc::F_SETLKW }>;
    fchmod          2..=5 => |call| done(fs::fchmod(call.descriptor(0)?, files::full_mode(call)?));
    fchown          3..=3 => |call| done(unix::fchown(call.descriptor(0)?, owner(call, 1)?, owner(call, 2)?));
    fstat           2..=2 => status::fstat;
    fstatvfs        2..=2 => status::fstatvfs;
    fsync           1..=1 => |call| done(fs::fsync(call.descriptor(0)?));
    ftrunc          2..=2 => |call| done(fs::ftruncate(call.descriptor(0)?, call.number(1)?));
    getcwd          1..=1 => files::getcwd;
    getegid         0..=0 => |_| Ok(whole(process::getegid().as_raw()));
    geteuid         0..=0 => |_| Ok(whole(process::geteuid().as_raw()));
    getgid          0..=0 => |_| Ok(whole(process::getgid().as_raw()));
    getgrent        1..=1 => |call| accounts::next(call, Groups);
    getgrgid        2..=2 => |call| accounts::by_number(call, Groups);
    getgrnam        2..=2 => |call| accounts::by_name(call, Groups);
    getgroups       1..=1 => accounts::getgroups;
    getgroupsbyname 2..=2 => accounts::getgroupsbyname;
    getlogin        1..=1 => accounts::getlogin;
    getmntent       1..=2 => status::getmntent;
    getpgrp         0..=0 => |_| Ok(whole(process::getpgrp().as_raw_nonzero().get()));
    getpid          0..=0 => |_| Ok(whole(std::process::id()));
    getppid         0..=0 => |_| Ok(whole(std::os::unix::process::parent_id()));
    getpwent        1..=1 => |call| accounts::next(call, Users);
    getpwnam        2..=2 => |call| accounts::by_name(call, Users);
    getpwuid        2..=2 => |call| accounts::by_number(call, Users);
    getuid          0..=0 => |_| Ok(whole(process::getuid().as_raw()));
    gmtime          2..=2 => system::gmtime;
    isatty          1..=1 => |call| Ok(rustix::termios::isatty(call.descriptor(0)?).into());
    kill            2..=2 => processes::kill;
    lchown          3..=3 => |call| done(unix::lchown(call.path(0), owner(call, 1)?, owner(call, 2)?));
    link            2..=2 => |call| done(fs::link(call.path(0), call.path(1)));
    lseek           3..=3 => descriptors::lseek;
    lstat           2..=2 => status::lstat;
    mkdir           2..=2 => |call| done(fs::mkdir(call.path(0), call.mode(1)?));
    mkfifo          2..=2 => files::mkfifo;
    open            2..=3 => descriptors::open;
    opendir         1..=1 => descriptors::opendir;
    pipe            1..=1 => descriptors::pipe;
    rddir           3..=3 => descriptors::rddir;
    read            3..=3 => descriptors::read;
    readdir         2..=3 => files::readdir;
    readfile        2..=2 => files::readfile;
    readlink        2..=2 => files::readlink;
    realpath        2..=2 => files::realpath;
    rename          2..=2 => |call| done(fs::rename(call.path(0), call.path(1)));
    rmdir           1..=1 => |call| done(fs::rmdir(call.path(0)));
    setegid         1..=1 => |call| done(assume(RealAndEffectiveGroup(u32::MAX, call.number(0)?)));
    seteuid         1..=1 => |call| done(assume(RealAndEffectiveUser(u32::MAX, call.number(0)?)));
    setgid          1..=1 => |call| done(assume(Group(call.number(0)?)));
    setgrent        0..=0 => |call| accounts::rewind(call, Groups);
    setpwent        0..=0 => |call| accounts::rewind(call, Users);
    setregid        2..=2 => |call| set_both(call, RealAndEffectiveGroup);
    setreuid        2..=2 => |call| set_both(call, RealAndEffectiveUser);
    setuid          1..=1 => |call| done(assume(User(call.number(0)?)));
    sleep           1..=1 => system::sleep;
    spawn           5..=5 => processes::spawn;
    spawnp          5..=5 => processes::spawnp;
    stat            2..=2 => status::stat;
    statfs          2..=2 => status::statfs;
    statvfs         2..=2 => status::statvfs;
    strerror        3..=3 => system::strerror;
    symlink         2..=2 => |call| done(fs::symlink(call.path(0), call.path(1)));
    time            0..=0 => system::time;
    times           1..=1 => system::times;
    trunc           2..=2 => files::trunc;
    ttyname         2..=2 => descriptors::ttyname;
    umask           1..=1 => files::umask;
    uname           1..=1 => system::uname;
    unlink          1..=1 => files::unlink;
    utime           1..=3 => files::utime;
    wait            1..=1 => processes::wait;
    waitpid         2..=3 => processes::waitpid;
    write           2..=3 => descriptors::write;
    writefile       3..=4 => files::writefile;
}

/// z/OS's other commands, apart from those of a file server, whose names start with `v_`.
const UNSUPPORTED: &str = "acldelete acldeleteentry aclfree aclget aclgetentry aclinit aclset \
    aclupdateentry alarm catclose catgets catopen cert chattr chaudit extlink f_control_cvt \
    f_settag fchattr fchaudit fork forkexecm fpathconf getment getpsent getrlimit ioctl lchattr \
    mknod mount pathconf pause pfsctl pt3270 quiesce rdlink rewinddir setgroups setpgid setrlimit \
    setsid shutdown sigaction sigpending sigprocmask sigsuspend sysconf unmount unquiesce";

pub fn find(verb: &[u8]) -> Option<&'static Service> {
    SERVICES.iter().find(|service| verb.eq_ignore_ascii_case(service.name.as_bytes()))
}

pub fn lacks_counterpart(verb: &[u8]) -> bool {
    matches!(verb, [b'v' | b'V', b'_', ..])
        || UNSUPPORTED.split(' ').any(|name| verb.eq_ignore_ascii_case(name.as_bytes()))
}

pub fn names() -> impl Iterator<Item = &'static str> {
    SERVICES.iter().map(|service| service.name)
}
