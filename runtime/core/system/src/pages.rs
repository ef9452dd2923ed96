//! Address space straight from the kernel, for stacks and reserves.

#![allow(unsafe_code)]

use std::fs;
use std::path::Path;

use rustix::mm::{MapFlags, ProtFlags, mmap_anonymous};
use rustix::process::{Resource, getrlimit};

const SMALLEST_STACK: usize = 4 << 20;
/// What may be used between two checks of the stack, as by the parser on the deepest expression.
pub const STACK_MARGIN: usize = 2 << 20;

/// It is set aside so that a program which has used up the rest can still be told so.
pub const RESERVE: usize = 8 << 20;
/// A larger request is not served from the reserve, since its caller can report a failure.
pub const LARGEST_SMALL: usize = 1 << 20;

/// Fresh pages that get memory only when they are used.
pub fn map(size: usize) -> Option<*mut u8> {
    let flags = MapFlags::PRIVATE | MapFlags::NORESERVE | MapFlags::STACK;
    let access = ProtFlags::READ | ProtFlags::WRITE;
    // SAFETY: a new anonymous mapping disturbs nothing.
    unsafe { mmap_anonymous(std::ptr::null_mut(), size, access, flags) }.ok().map(<*mut _>::cast)
}

/// # Safety
/// They are pages from [`map`], which nothing uses any more.
pub unsafe fn unmap(start: *mut u8, size: usize) {
    // SAFETY: by the contract. It cannot fail for a whole mapping.
    let _ = unsafe { rustix::mm::munmap(start.cast(), size) };
}

/// The start and size of a new stack. Under a limit on address space, it takes a quarter of that.
pub fn map_stack(most: usize) -> Option<(*mut u8, usize)> {
    let limit = getrlimit(Resource::As).current.unwrap_or(u64::MAX);
    let wanted = (limit as usize / 4).clamp(SMALLEST_STACK, most) / SMALLEST_STACK * SMALLEST_STACK;
    [wanted, SMALLEST_STACK].into_iter().find_map(|size| Some((map(size)?, size)))
}

/// How much stack the process's cgroup can afford. Past its limit, the kernel kills the process.
/// The variables of the active routines need memory too, so the stack gets only a small part.
pub fn affordable_stack() -> Option<u64> {
    Some(memory_limit()? / 8)
}

/// That of the process's cgroup, if it has one.
pub fn memory_limit() -> Option<u64> {
    let groups = fs::read_to_string("/proc/self/cgroup").ok()?;
    cgroup_limit(&groups, Path::new("/sys/fs/cgroup"))
}

/// The lowest memory limit of the groups and their ancestors, in version 1 or 2 of cgroups.
fn cgroup_limit(groups: &str, root: &Path) -> Option<u64> {
    let limit_of = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (root, file) = match controllers {
            "" => (root.to_owned(), "memory.max"),
            _ if controllers.split(',').any(|name| name == "memory") => {
                (root.join("memory"), "memory.limit_in_bytes")
            }
            _ => return None,
        };
        // In a container the root may be the group itself, and the folders below it absent.
        let folders = Path::new(group.trim_start_matches('/')).ancestors();
        let limits = folders.filter_map(|it| fs::read_to_string(root.join(it).join(file)).ok());
        limits.filter_map(|limit| limit.trim().parse::<u64>().ok()).min()
    };
    groups.lines().filter_map(limit_of).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lowest_limit_above_a_cgroup_counts() {
        let root = tempfile::tempdir().unwrap();
        for (file, limit) in [
            ("jobs/memory.max", "5000\n"),
            ("jobs/night/memory.max", "max\n"),
            ("jobs/day/memory.max", "3000\n"),
            ("memory/memory.limit_in_bytes", "7000\n"),
        ] {
            let path = root.path().join(file);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, limit).unwrap();
        }
        for (groups, limit) in [
            ("0::/jobs/night\n", Some(5000)),
            ("0::/jobs/day\n", Some(3000)),
            ("0::/\n", None),
            ("5:cpu:/jobs\n4:blkio,memory:/docker/1f\n0::/\n", Some(7000)),
        ] {
            assert_eq!(cgroup_limit(groups, root.path()), limit, "{groups}");
        }
    }
}
