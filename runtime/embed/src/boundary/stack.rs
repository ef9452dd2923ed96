//! A stack for each program, since the host's may be small and its end is unknown.

use rexx_system::pages::{self, STACK_MARGIN};

const LARGEST: usize = 128 << 20;

/// Pages that are given back when it is dropped.
pub struct Mapping {
    start: *mut u8,
    size: usize,
}

impl Mapping {
    pub fn new(size: usize) -> Option<Self> {
        Some(Self { start: pages::map(size)?, size })
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        // SAFETY: the pages are ours, and nothing uses them any more.
        unsafe { pages::unmap(self.start, self.size) };
    }
}

pub struct Stack {
    pages: Mapping,
    /// What Valgrind knows it by.
    id: usize,
}

impl Stack {
    pub fn new() -> Option<Self> {
        const REGISTER: usize = 0x1501;
        let (start, size) = pages::map_stack(LARGEST)?;
        let id = tell_valgrind([REGISTER, start.addr(), start.addr() + size, 0, 0, 0]);
        Some(Self { pages: Mapping { start, size }, id })
    }

    /// `work` is given the lowest address that it may reach.
    pub fn run<T>(&mut self, work: impl FnOnce(usize) -> T) -> T {
        let Mapping { start, size } = self.pages;
        // SAFETY: the mapping is aligned and ours alone, and nothing unwinds.
        unsafe { psm::on_stack(start, size, || work(start.addr() + STACK_MARGIN)) }
    }
}

impl Drop for Stack {
    fn drop(&mut self) {
        const DEREGISTER: usize = 0x1502;
        tell_valgrind([DEREGISTER, self.id, 0, 0, 0, 0]);
    }
}

/// Valgrind would otherwise warn of each change of stack.
#[cfg(target_arch = "x86_64")]
fn tell_valgrind(request: [usize; 6]) -> usize {
    let mut answer = 0;
    // SAFETY: on a real processor, these instructions change nothing but the flags.
    unsafe {
        std::arch::asm!(
            "rol rdi, 3", "rol rdi, 13", "rol rdi, 61", "rol rdi, 51", "xchg rbx, rbx",
            in("rax") request.as_ptr(), inout("rdx") answer, out("rdi") _, options(nostack),
        );
    }
    answer
}

#[cfg(not(target_arch = "x86_64"))]
fn tell_valgrind(_: [usize; 6]) -> usize {
    0
}
