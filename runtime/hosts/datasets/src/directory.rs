//! A library's directory as z/OS keeps it: blocks of 256 bytes, each with some members' entries.
//!
//! A block starts with a halfword that counts the bytes in use. An entry has a name of 8 bytes, a
//! track address of 3, and a byte that counts the halfwords of ISPF's statistics, which follow.
//! The last entry's name is all `FF`.

use rexx_language::Charset;

use crate::statistics::{self, name_field};
use crate::{DataSet, Result};

pub(crate) const BLOCK: usize = 256;
const LAST_ENTRY: [u8; 12] = *b"\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\0\0\0\0";

/// As code points, with the members in the order of the character set.
pub(crate) fn blocks(library: &DataSet, charset: Charset) -> Result<Vec<u8>> {
    let mut entries = Vec::new();
    for (member, address) in library.members()?.iter().zip(1_u32..) {
        let statistics = statistics::encode(&member.path, charset)?;
        let length = [(statistics.len() / 2) as u8];
        let name = name_field(&member.name, charset);
        entries.push([&name, &address.to_be_bytes()[1..], &length, &statistics].concat());
    }
    entries.sort();
    entries.push(LAST_ENTRY.into());

    let (mut blocks, mut entries) = (Vec::new(), entries.iter().peekable());
    while entries.peek().is_some() {
        let mut block = vec![0, 0];
        while let Some(entry) = entries.next_if(|it| block.len() + it.len() <= BLOCK) {
            block.extend(entry);
        }
        let used = (block.len() as u16).to_be_bytes();
        block[..2].copy_from_slice(&used);
        block.resize(BLOCK, 0);
        blocks.extend(block);
    }
    Ok(blocks)
}
