//! The global frame: the words below the machine, which compiled code shares.
//! `rexx_abi::FrameLayout` maps them.

#![allow(unsafe_code)]

use std::alloc::{self, Layout};
use std::ops::{Deref, DerefMut};
use std::ptr::NonNull;
use std::sync::atomic::{AtomicU8, AtomicU64, Ordering};

use rexx_abi::{FrameLayout, Image, Register, Slot};
use rexx_value::Value;

use crate::{Machine, NativeFunction};

/// The value words of the frame. There is one for each machine.
pub(crate) struct Slots {
    top: NonNull<u64>,
    count: usize,
}

/// The frame's other words. They are atomic because a signal handler sets the stack limit.
#[derive(Clone, Copy)]
pub(crate) struct Registers {
    top: NonNull<u64>,
    layout: FrameLayout,
}

#[inline]
fn word<T>(top: NonNull<u64>, index: usize) -> *mut T {
    top.as_ptr().wrapping_byte_offset(FrameLayout::offset(index)).cast()
}

impl Slots {
    #[inline]
    pub fn len(&self) -> usize {
        self.count
    }

    /// The last slot comes first.
    #[inline]
    pub fn all(&mut self) -> &mut [Option<Value>] {
        let end = word::<Option<Value>>(self.top, FrameLayout::variable(Slot(0))).wrapping_add(1);
        // SAFETY: as for `get_mut`, and the words lie side by side.
        unsafe { std::slice::from_raw_parts_mut(end.sub(self.count), self.count) }
    }

    #[inline]
    pub fn get_mut(&mut self, slot: Slot) -> Option<&mut Option<Value>> {
        // SAFETY: the word is in the frame and holds a value or zero. Compiled code does not run
        // while this borrow of the machine lasts.
        (slot.index() < self.count)
            .then(|| unsafe { &mut *word(self.top, FrameLayout::variable(slot)) })
    }
}

impl Registers {
    #[inline]
    fn at(&self, index: usize) -> &AtomicU64 {
        // SAFETY: both callers give the index of a plain word in the frame, which outlives `self`.
        unsafe { &*word(self.top, index) }
    }

    #[inline]
    pub fn get(&self, register: Register) -> u64 {
        self.at(FrameLayout::register(register)).load(Ordering::Relaxed)
    }

    #[inline]
    pub fn set(&self, register: Register, value: u64) {
        self.at(FrameLayout::register(register)).store(value, Ordering::Relaxed);
    }

    /// Notes that a function's variables are bound in the current scope.
    #[inline]
    pub fn mark_bound(&self, function: usize) {
        assert!(function < self.layout.functions);
        self.at(self.layout.binding_mark(function))
            .store(self.get(Register::Scope), Ordering::Relaxed);
    }

    /// Makes the next poll call the runtime.
    pub fn request_poll(&self) {
        self.set(Register::StackLimit, u64::MAX);
    }

    pub fn interrupt(&self, interrupt: Interrupt) {
        self.interrupts().fetch_or(interrupt as u8, Ordering::SeqCst);
        self.request_poll();
    }

    pub fn is_pending(&self, interrupt: Interrupt) -> bool {
        self.interrupts().load(Ordering::SeqCst) & interrupt as u8 != 0
    }

    /// The requests that have come since the last call, as bits of [`Interrupt`].
    pub fn take_interrupts(&self) -> u8 {
        self.interrupts().swap(0, Ordering::SeqCst)
    }

    fn interrupts(&self) -> &AtomicU8 {
        // SAFETY: the block has one word below the frame for this.
        unsafe { &*word(self.top, self.layout.words()) }
    }
}

/// Why a program is asked to stop at its next poll.
#[derive(Clone, Copy)]
pub enum Interrupt {
    Halt = 1,
    /// Memory has run out, and the allocator is living on its reserve.
    LowMemory = 2,
    /// A host has something to do between clauses.
    Host = 4,
}

/// Interrupts a machine from a signal handler or an allocator.
#[derive(Clone, Copy)]
pub struct InterruptHandle(Registers);

// SAFETY: it touches only atomic words.
unsafe impl Send for InterruptHandle {}
// SAFETY: as above.
unsafe impl Sync for InterruptHandle {}

impl InterruptHandle {
    /// # Safety
    /// The machine must still exist.
    pub unsafe fn raise(&self, interrupt: Interrupt) {
        self.0.interrupt(interrupt);
    }

    /// # Safety
    /// The machine must still exist.
    pub unsafe fn is_pending(&self, interrupt: Interrupt) -> bool {
        self.0.is_pending(interrupt)
    }
}

/// Owns a machine together with the frame below it.
pub struct MachineBox {
    machine: NonNull<Machine>,
    layout: FrameLayout,
}

/// The block's layout, and the offset of the machine in it.
fn block(layout: FrameLayout) -> (Layout, usize) {
    let below = (8 * (layout.words() + 1)).next_multiple_of(align_of::<Machine>());
    let block = Layout::from_size_align(below + size_of::<Machine>(), align_of::<Machine>());
    (block.expect("the image fitted in memory"), below)
}

impl MachineBox {
    /// # Safety
    /// `functions` must be the code that was compiled with `image`. Compiled code finds the frame
    /// by the machine's address, so no code may hold mutable references to this machine and to
    /// another, with which it could swap them.
    pub unsafe fn new(image: Image<'static>, functions: &'static [NativeFunction]) -> Self {
        let layout = image.layout();
        let (block, below) = block(layout);
        // SAFETY: the block is not empty. It is zeroed, so every variable starts without a value,
        // and each write below is to a part of it that nothing refers to yet.
        unsafe {
            let start = NonNull::new(alloc::alloc_zeroed(block))
                .unwrap_or_else(|| alloc::handle_alloc_error(block));
            let top = start.add(below).cast::<u64>();
            for (index, text) in image.constants.iter().enumerate() {
                let constant = rexx_value::number::constant(text);
                word::<Value>(top, layout.constant(index)).write(constant);
            }
            let slots = Slots { top, count: layout.variables };
            top.cast().write(Machine::new(image, functions, slots, Registers { top, layout }));
            Self { machine: top.cast(), layout }
        }
    }
}

/// What `Register::PrivateFrame` points to. It is used only in calls that its function has made.
pub(crate) struct PrivateFrame(NonNull<u64>);

impl Machine {
    #[inline]
    pub(crate) fn private_frame(&self) -> Option<PrivateFrame> {
        let address = self.registers.get(Register::PrivateFrame) as usize;
        NonNull::new(std::ptr::with_exposed_provenance_mut(address)).map(PrivateFrame)
    }

    /// Gives `work` the index of the frame's function, and its locals.
    pub(crate) fn with_private_frame<T>(
        &mut self,
        frame: &PrivateFrame,
        work: fn(&mut Self, usize, &mut [Option<Value>]) -> T,
    ) -> T {
        // SAFETY: compiled code has laid these words out, and is waiting for a call to return.
        let (function, locals) = unsafe {
            let function = frame.0.read() as usize;
            (
                function,
                std::slice::from_raw_parts_mut(
                    frame.0.add(1).cast().as_ptr(),
                    self.local_count(function),
                ),
            )
        };
        work(self, function, locals)
    }

    pub fn interrupt_handle(&self) -> InterruptHandle {
        InterruptHandle(self.registers)
    }
}

impl Deref for MachineBox {
    type Target = Machine;

    fn deref(&self) -> &Machine {
        // SAFETY: `self` owns the machine.
        unsafe { self.machine.as_ref() }
    }
}

impl DerefMut for MachineBox {
    fn deref_mut(&mut self) -> &mut Machine {
        // SAFETY: `self` owns the machine.
        unsafe { self.machine.as_mut() }
    }
}

impl Drop for MachineBox {
    fn drop(&mut self) {
        let (layout, top) = (self.layout, self.machine.cast());
        let (block, below) = block(layout);
        let variables = (0..layout.variables).map(|slot| FrameLayout::variable(Slot(slot as u32)));
        // SAFETY: these words hold values or zero, and nothing uses the block after this.
        unsafe {
            for index in variables.chain((0..layout.constants).map(|index| layout.constant(index)))
            {
                word::<Option<Value>>(top, index).drop_in_place();
            }
            self.machine.drop_in_place();
            alloc::dealloc(top.cast::<u8>().as_ptr().sub(below), block);
        }
    }
}
