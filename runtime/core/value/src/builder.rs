//! A string builder, which writes straight into the memory that the string will live in.

use rexx_language::{Error, Result};

use crate::heap::Buffer;
use crate::{Room, Value};

/// Grows as needed. Every step reports error 5 when memory is short.
pub struct Builder(pub(crate) Buffer);

impl Builder {
    #[inline]
    pub fn with_capacity(capacity: usize) -> Result<Self> {
        Buffer::new(capacity, |_| {}).map(Self).ok_or_else(Error::out_of_memory)
    }

    #[inline]
    pub fn write(&mut self, extra: usize, fill: impl FnOnce(&mut Room)) -> Result<()> {
        self.0.write(extra, fill).ok_or_else(Error::out_of_memory)
    }

    #[inline]
    pub fn push(&mut self, bytes: &[u8]) -> Result<()> {
        self.write(bytes.len(), |room| room.put(bytes))
    }

    #[inline]
    pub fn push_byte(&mut self, byte: u8) -> Result<()> {
        self.write(1, |room| room.put_packed(byte.into(), 1))
    }

    #[inline(always)]
    pub fn push_value(&mut self, value: &Value) -> Result<()> {
        match value.to_packed() {
            Some((bytes, length)) => self.write(length, |room| room.put_packed(bytes, length)),
            None => self.push(&value.text()),
        }
    }

    /// Adds `count` copies of `byte`.
    #[inline]
    pub fn pad(&mut self, byte: u8, count: usize) -> Result<()> {
        self.write(count, |room| room.repeat(byte, count))
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// What has been written so far.
    #[inline]
    pub fn bytes_mut(&mut self) -> &mut [u8] {
        self.0.bytes_mut()
    }

    #[inline(always)]
    pub fn finish(self) -> Value {
        Value::immediate(self.0.view()).unwrap_or_else(|| Value::from_heap(self.0.freeze()))
    }
}

impl Value {
    /// The string that `fill` writes, which has at most `length` bytes.
    #[inline(always)]
    pub fn compose(length: usize, fill: impl FnOnce(&mut Room)) -> Result<Self> {
        Buffer::new(length, fill)
            .map(|buffer| Builder(buffer).finish())
            .ok_or_else(Error::out_of_memory)
    }
}
