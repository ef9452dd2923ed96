//! One connection of ADDRESS ... WITH, packed into a small number.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Connection {
    /// 0 for input, 1 for output, 2 for errors.
    pub channel: u8,
    pub append: bool,
    pub resource: ResourceKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ResourceKind {
    Normal,
    Stem,
    Stream,
    Fifo,
    Lifo,
}

impl Connection {
    pub const fn pack(self) -> u32 {
        self.channel as u32 | (self.append as u32) << 2 | (self.resource as u32) << 3
    }

    pub const fn unpack(bits: u32) -> Self {
        use ResourceKind::{Fifo, Lifo, Normal, Stem, Stream};
        Self {
            channel: bits as u8 & 3,
            append: bits & 4 != 0,
            resource: [Normal, Stem, Stream, Fifo, Lifo][bits as usize >> 3],
        }
    }
}
