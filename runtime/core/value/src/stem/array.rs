//! A boxed slice of optional values, in a layout that compiled code can index.

#![allow(unsafe_code)]

use std::alloc::{self, Layout};
use std::ops::{Deref, DerefMut};
use std::ptr::{self, NonNull};
use std::slice;

use crate::Value;
use crate::heap::prefer_huge_pages;

#[repr(C)]
pub(crate) struct Array {
    start: NonNull<Option<Value>>,
    length: usize,
}

impl Default for Array {
    fn default() -> Self {
        Self { start: NonNull::dangling(), length: 0 }
    }
}

impl Array {
    /// Adds empty elements. Their memory is not touched until they are used.
    pub fn grow(&mut self, length: usize) -> Option<()> {
        assert!(length > self.length);
        let layout = Layout::array::<Option<Value>>(length).ok()?;
        // SAFETY: the size is not zero, and a zero word is `None`.
        let start = NonNull::new(unsafe { alloc::alloc_zeroed(layout) })?;
        prefer_huge_pages(start, layout.size());
        let mut longer = Self { start: start.cast(), length };
        longer[..self.length].swap_with_slice(self);
        std::mem::replace(self, longer).free();
        Some(())
    }

    /// Frees the memory without looking at the elements.
    fn free(self) {
        let this = std::mem::ManuallyDrop::new(self);
        // SAFETY: the memory came from the global allocator with the layout of this vector.
        drop(unsafe { Vec::from_raw_parts(this.start.as_ptr(), 0, this.length) });
    }
}

impl Deref for Array {
    type Target = [Option<Value>];

    #[inline]
    fn deref(&self) -> &Self::Target {
        // SAFETY: `start` points to `length` valid elements.
        unsafe { slice::from_raw_parts(self.start.as_ptr(), self.length) }
    }
}

impl DerefMut for Array {
    #[inline]
    fn deref_mut(&mut self) -> &mut Self::Target {
        // SAFETY: `start` points to `length` valid elements, which only `self` refers to.
        unsafe { slice::from_raw_parts_mut(self.start.as_ptr(), self.length) }
    }
}

impl Drop for Array {
    fn drop(&mut self) {
        // SAFETY: the elements and their memory are ours, with the layout of a boxed slice.
        drop(unsafe { Box::from_raw(ptr::from_mut::<[Option<Value>]>(self)) });
    }
}
