//! A library's directory as z/OS keeps it: blocks of 256 bytes, each with some members' entries.
//!
//! A block starts with a halfword that counts the bytes in use. An entry has a name of 8 bytes, a
//! track address of 3, and a byte that counts the halfwords of ISPF's statistics, which follow.
//! The last entry's name is all `FF`.

use std::path::Path;

use rexx_language::Charset;

use crate::{DataSet, Result, STATISTICS_FORMAT, statistics_of};

pub(crate) const BLOCK: usize = 256;
const LAST_ENTRY: [u8; 12] = *b"\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\0\0\0\0";

/// As code points, with the members in the order of the character set.
pub(crate) fn blocks(library: &DataSet, charset: Charset) -> Result<Vec<u8>> {
    let mut entries = Vec::new();
    for (member, address) in library.members()?.iter().zip(1_u32..) {
        let statistics = statistics(&member.path, charset)?;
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

fn name_field(name: &str, charset: Charset) -> Vec<u8> {
    format!("{name:8}").bytes().take(8).map(|byte| charset.code(byte)).collect()
}

/// The 30 bytes of ISPF's statistics, or none if the member has none stored.
fn statistics(member: &Path, charset: Charset) -> Result<Vec<u8>> {
    let Some(text) = STATISTICS_FORMAT.load(&statistics_of(member))? else { return Ok(Vec::new()) };
    let text = String::from_utf8_lossy(&text);
    let value = |key| text.lines().find_map(|it| it.strip_prefix(key)).unwrap_or_default().trim();
    let numbers = |key| -> [u32; 3] {
        let mut parts = value(key).split(['/', ':']);
        std::array::from_fn(|_| parts.next().and_then(|it| it.parse().ok()).unwrap_or(0))
    };
    let count = |key| u16::try_from(numbers(key)[0]).unwrap_or(u16::MAX).to_be_bytes();
    let [hours, minutes, seconds] = numbers("MODTIME").map(two_digits);
    let fields: [&[u8]; 9] = [
        &[numbers("VERSION")[0] as u8, numbers("MODLEVEL")[0] as u8, 0, seconds],
        &packed_date(numbers("CREATED")),
        &packed_date(numbers("MODDATE")),
        &[hours, minutes],
        &count("CURSIZE"),
        &count("INITSIZE"),
        &count("MODRECS"),
        &name_field(value("USER"), charset),
        &[charset.code(b' '); 2],
    ];
    Ok(fields.concat())
}

fn two_digits(number: u32) -> u8 {
    (number / 10 % 10 * 16 + number % 10) as u8
}

/// `0cyydddF`, where `c` counts centuries from 1900.
fn packed_date([year, month, day]: [u32; 3]) -> [u8; 4] {
    let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    let months = [31, 28 + u32::from(is_leap), 31, 30, 31, 30, 31, 31, 30, 31, 30];
    let earlier: u32 = months.iter().take(month.saturating_sub(1) as usize).sum();
    let (day, century) = (earlier.saturating_add(day), year.saturating_sub(1900) / 100);
    [two_digits(century), two_digits(year), two_digits(day / 10), two_digits(day % 10 * 10) | 0x0F]
}
