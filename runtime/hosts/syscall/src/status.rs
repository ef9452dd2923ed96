//! The status of files and of file systems. Fields come in the order of [`crate::predefined`].

use std::fs::{File, Metadata};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::MetadataExt;
use std::time::SystemTime;

use rexx_host_common::mounts::{self, Mount};
use rexx_host_common::site;
use rexx_value::Value;
use rustix::fs::{FileType, StatVfs, StatVfsMountFlags, major, minor};
use rustix::io::Errno;

use crate::errors::{Returned, hexadecimal};
use crate::parameters::{Parameters, whole};
use crate::predefined::*;

/// Those that only z/OS has say that nothing is set.
pub fn fields(file: &Metadata) -> Vec<Value> {
    let kind = match FileType::from_raw_mode(file.mode()) {
        FileType::Directory => S_ISDIR,
        FileType::CharacterDevice => S_ISCHR,
        FileType::Fifo => S_ISFIFO,
        FileType::Symlink => S_ISSYM,
        FileType::BlockDevice => S_ISBLK,
        FileType::Socket => S_ISSOCK,
        FileType::RegularFile | FileType::Unknown => S_ISREG,
    };
    let birth = file.created().ok().and_then(|it| it.duration_since(SystemTime::UNIX_EPOCH).ok());
    let nulls = |count| Value::new(&[0; 16][..count]);
    let mode = format!("{:03o}", file.mode() & 0o777).as_str().into();
    [kind.into(), mode, hexadecimal(file.ino()), hexadecimal(file.dev())]
        .into_iter()
        .chain([file.nlink(), file.uid().into(), file.gid().into(), file.len()].map(whole))
        .chain([file.atime(), file.mtime(), file.ctime()].map(whole))
        .chain([0o4000, 0o2000, 0o1000].map(|bit| Value::from(file.mode() & bit != 0)))
        .chain([major(file.rdev()), minor(file.rdev()), 0, 0].map(whole))
        .chain([
            whole(file.blksize()),
            birth.map_or(whole(file.ctime()), |it| whole(it.as_secs())),
            nulls(16),
        ])
        .chain([whole(file.blocks()), nulls(4), Value::ZERO, nulls(4), whole(file.atime())])
        .chain([Value::new(&file.ino().to_be_bytes())])
        .chain([0; 4].map(whole))
        .chain([Value::EMPTY])
        .collect()
}

pub fn stat(call: &mut Parameters) -> Returned {
    call.give_all(1, fields(&call.path(0).metadata()?))
}

pub fn lstat(call: &mut Parameters) -> Returned {
    call.give_all(1, fields(&call.path(0).symlink_metadata()?))
}

pub fn fstat(call: &mut Parameters) -> Returned {
    call.give_all(1, fields(&File::from(call.descriptor(0)?.try_clone_to_owned()?).metadata()?))
}

fn give_file_system(call: &mut Parameters, facts: StatVfs, device: u64) -> Returned {
    let has = |flag| u64::from(facts.f_flag.contains(flag));
    let used = facts.f_blocks.saturating_sub(facts.f_bfree);
    let fields = [
        &[facts.f_frsize, facts.f_blocks, used, facts.f_bavail][..],
        &[has(StatVfsMountFlags::RDONLY), has(StatVfsMountFlags::NOSUID), device],
        &[facts.f_frsize, facts.f_bfree, facts.f_files, facts.f_ffree, facts.f_favail],
        &[facts.f_namemax, 0, 0],
    ];
    call.give_all(1, fields.concat().into_iter().map(whole))
}

/// The file system is named as `getmntent` names it.
pub fn statfs(call: &mut Parameters) -> Returned {
    let name = call.text(0);
    let mount =
        mounts::all().into_iter().find(|it| it.name == name.trim_ascii()).ok_or(Errno::INVAL)?;
    give_file_system(call, rustix::fs::statvfs(&mount.folder)?, mount.device)
}

pub fn statvfs(call: &mut Parameters) -> Returned {
    give_file_system(call, rustix::fs::statvfs(call.path(0))?, call.path(0).metadata()?.dev())
}

pub fn fstatvfs(call: &mut Parameters) -> Returned {
    let descriptor = call.descriptor(0)?;
    give_file_system(call, rustix::fs::fstatvfs(descriptor)?, rustix::fs::fstat(descriptor)?.st_dev)
}

/// The results are `stem.field.n`. A second parameter, in decimal, picks one device.
pub fn getmntent(call: &mut Parameters) -> Returned {
    let (stem, device, all) = (call.stem(0)?, call.optional::<u64>(1)?, mounts::all());
    let chosen: Vec<&Mount> = match device {
        Some(device) => vec![all.iter().find(|it| it.device == device).ok_or(Errno::INVAL)?],
        None => all.iter().collect(),
    };
    for (number, mount) in (1..).zip(&chosen) {
        let parent = all.iter().find(|it| it.id == mount.parent_id).map_or(0, |it| it.device);
        let fields = [
            if mount.is_read_only { MNT_MODE_RDONLY } else { MNT_MODE_RDWR }.into(),
            hexadecimal(mount.device),
            hexadecimal(parent),
            MNT_FILEACTIVE.into(),
            call.string(&mount.kind)?,
            call.string(&mount.name)?,
            call.string(mount.folder.as_os_str().as_bytes())?,
            Value::EMPTY,
            Value::ZERO,
            Value::ZERO,
            Value::ZERO,
            Value::EMPTY,
            call.string(&mount.options)?,
            site::system_name().as_str().into(),
        ];
        for (field, value) in (1..).zip(fields) {
            call.set_nested(&stem, [field, number], value)?;
        }
    }
    call.machine.set_line(&stem, 0, chosen.len().into())?;
    Ok(chosen.len().into())
}
