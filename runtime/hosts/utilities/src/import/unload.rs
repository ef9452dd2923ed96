//! A library as IEBCOPY unloads it: two header records, the directory, and then the blocks of each
//! member, with their disk addresses. A directory entry points to a member by track and record.

use std::collections::BTreeMap;

use rexx_datasets::Attributes;

use super::blocks;
use super::netdata::{Located, number, recfm};
use super::{Damage, File, Parsed};

const SIGNATURE: &[u8] = b"\xCA\x6D\x0F";
const IS_PDSE: u8 = 1;
/// Before each block: a flag, the extent, a bin, the cylinder, head and record, and the lengths of
/// the key and the data.
const COUNT: usize = 12;
const EXTENT: usize = 16;

/// A relative track and a record, as the directory has them.
type Address = usize;

struct DirectoryEntry<'a> {
    offset: usize,
    name: &'a [u8],
    address: Address,
    user_data: &'a [u8],
}

struct Geometry<'a> {
    tracks_in_cylinder: usize,
    extents: &'a [u8],
}

impl Geometry<'_> {
    /// The high 12 bits of the head extend the cylinder.
    fn track(&self, address: &[u8]) -> usize {
        let (cylinder, head) = (number(&address[..2]), number(&address[2..4]));
        match self.tracks_in_cylinder {
            tracks @ ..=16 => (head >> 4 << 16 | cylinder) * tracks + (head & 15),
            tracks => cylinder * tracks + head,
        }
    }

    fn address(&self, count: &[u8]) -> Option<Address> {
        let mut extents = self.extents.chunks_exact(EXTENT);
        let before: usize =
            extents.by_ref().take(count[1].into()).map(|it| number(&it[14..])).sum();
        let track =
            (before + self.track(&count[4..8])).checked_sub(self.track(&extents.next()?[6..10]))?;
        Some(track << 8 | usize::from(count[8]))
    }
}

/// `end` is the offset of the end of the file.
pub fn parse(
    records: &[Located],
    mut attributes: Attributes,
    end: usize,
) -> Result<Parsed, Damage> {
    let [first, second, rest @ ..] = records else {
        return Err(Damage(end, "a library lacks its header"));
    };
    // Some programs leave the descriptor words of the unloaded data set in.
    let skipped = if first.bytes.get(9..12) == Some(SIGNATURE) { 8 } else { 0 };
    let header = &first.bytes[skipped..];
    if header.len() < 28 || &header[1..4] != SIGNATURE || header[0] & 0x80 != 0 {
        return Err(Damage(first.offset, "a library's header is not valid"));
    }
    let is_valid = attributes.set("RECFM", &recfm(header[10]))
        && attributes.set("LRECL", &number(&header[8..10]).to_string())
        && attributes.set("BLKSIZE", &number(&header[6..8]).to_string())
        && attributes.set("DSORG", "PO")
        && (header[0] & IS_PDSE == 0 || attributes.set("DSNTYPE", "LIBRARY"));
    let extents = second.bytes.get(skipped + EXTENT..).filter(|_| is_valid);
    let extents = extents.ok_or(Damage(first.offset, "a library's header is not valid"))?;
    let geometry = Geometry { tracks_in_cylinder: number(&header[26..28]), extents };

    let (mut entries, mut has_directory) = (Vec::new(), false);
    let (mut members, mut current) = (BTreeMap::new(), None::<(Address, Vec<Vec<u8>>)>);
    for &Located { offset, ref bytes } in rest {
        let mut bytes = bytes.get(skipped..).unwrap_or_default();
        while !bytes.is_empty() {
            let damage = |reason| Damage(offset, reason);
            let (count, after) =
                bytes.split_at_checked(COUNT).ok_or(damage("a block is cut short"))?;
            let (key_length, length) = (usize::from(count[9]), number(&count[10..]));
            let block;
            (block, bytes) = after
                .split_at_checked(key_length + length)
                .ok_or(damage("a block is cut short"))?;
            let data = &block[key_length..];
            if !has_directory {
                has_directory = read_directory(data, offset, &mut entries)
                    .ok_or(damage("the directory is not valid"))?;
                // Only the mark of the directory's end follows in this record.
                bytes = if has_directory { &[] } else { bytes };
            } else if count[0] & 0x7F != 0 || current.is_none() && *count == [0; COUNT] {
                // A note list, the attributes of a PDSE's member, or the end of the directory.
            } else {
                let address =
                    geometry.address(count).ok_or(damage("a block lies outside the library"))?;
                let (_, records) = current.get_or_insert((address, Vec::new()));
                match data {
                    [] => members.extend(current.take()),
                    _ => blocks::deblock(data, &attributes, records).map_err(|it| damage(it.1))?,
                }
            }
        }
    }
    if !has_directory || current.is_some() {
        return Err(Damage(end, "a library is cut short"));
    }
    let file = |DirectoryEntry { offset, name, address, user_data }| {
        let records = members.get(&address).ok_or(Damage(offset, "a member has no data"))?.clone();
        Ok(File {
            member: Some(blocks::member_name(name, offset)?),
            records,
            user_data: user_data.to_vec(),
        })
    };
    Ok(Parsed {
        name: None,
        files: entries.into_iter().map(file).collect::<Result<_, _>>()?,
        attributes,
        is_library: true,
    })
}

/// Adds the entries of one block. Returns whether it is the last.
fn read_directory<'a>(
    block: &'a [u8],
    offset: usize,
    entries: &mut Vec<DirectoryEntry<'a>>,
) -> Option<bool> {
    let mut rest = block.get(2..number(block.get(..2)?))?;
    while !rest.is_empty() {
        let (name, after) = rest.split_at_checked(8)?;
        if name == [0xFF; 8] {
            return Some(true);
        }
        let (fixed, after) = after.split_at_checked(4)?;
        let user_data;
        (user_data, rest) = after.split_at_checked(2 * usize::from(fixed[3] & 0x1F))?;
        entries.push(DirectoryEntry { offset, name, address: number(&fixed[..3]), user_data });
    }
    Some(false)
}
