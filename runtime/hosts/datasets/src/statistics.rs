//! ISPF's statistics of a member, between their stored form and the 30 bytes of a directory entry.

use std::path::Path;

use rexx_language::Charset;

use crate::{Result, STATISTICS_FORMAT, statistics_of};

const LENGTH: usize = 30;

pub(crate) fn name_field(name: &str, charset: Charset) -> Vec<u8> {
    format!("{name:8}").bytes().take(8).map(|byte| charset.code(byte)).collect()
}

/// No bytes if the member has none stored.
pub(crate) fn encode(member: &Path, charset: Charset) -> Result<Vec<u8>> {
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

/// Stores the user data of a directory entry as a member's statistics, if that is what they are.
pub fn store_statistics(member: &Path, user_data: &[u8], charset: Charset) -> Result<()> {
    let save = |text: String| STATISTICS_FORMAT.save(&statistics_of(member), text.as_bytes());
    decode(user_data, charset).map_or(Ok(()), save)
}

fn decode(bytes: &[u8], charset: Charset) -> Option<String> {
    /// With this flag, three counts of 4 bytes each follow the user's name.
    const EXTENDED: u8 = 0x20;
    let counts = match bytes.len() {
        40 if bytes[2] & EXTENDED != 0 => bytes[28..].chunks(4),
        LENGTH | 40 => bytes[14..20].chunks(2),
        _ => return None,
    };
    let counts = counts.map(|it| it.iter().fold(0, |sum, &byte| sum << 8 | u32::from(byte)));
    let [current, initial, changed] = Vec::from_iter(counts)[..] else { return None };
    let below = |limit, at: usize| unpacked(bytes[at]).filter(|&it| it < limit);
    let (hours, minutes, seconds) = (below(24, 12)?, below(60, 13)?, below(60, 3)?);
    let (created, modified) = (unpacked_date(&bytes[4..8])?, unpacked_date(&bytes[8..12])?);
    let user = charset.from_codes(&bytes[20..28]);
    let user =
        String::from_iter(user.iter().filter(|it| it.is_ascii_graphic()).map(|&it| char::from(it)));
    let (version, level) = (bytes[0].min(99), bytes[1].min(99));
    Some(format!(
        "VERSION {version:02}\nMODLEVEL {level:02}\nCREATED {created}\nMODDATE {modified}\n\
         MODTIME {hours:02}:{minutes:02}:{seconds:02}\nCURSIZE {current}\nINITSIZE {initial}\n\
         MODRECS {changed}\nUSER {user}\n"
    ))
}

fn two_digits(number: u32) -> u8 {
    (number / 10 % 10 * 16 + number % 10) as u8
}

fn unpacked(byte: u8) -> Option<u32> {
    (byte >> 4 < 10 && byte & 15 < 10).then(|| u32::from((byte >> 4) * 10 + (byte & 15)))
}

fn month_lengths(year: u32) -> [u32; 12] {
    let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    [31, 28 + u32::from(is_leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
}

/// `0cyydddF`, where `c` counts centuries from 1900.
fn packed_date([year, month, day]: [u32; 3]) -> [u8; 4] {
    let earlier: u32 = month_lengths(year).iter().take(month.saturating_sub(1) as usize).sum();
    let (day, century) = (earlier.saturating_add(day), year.saturating_sub(1900) / 100);
    [two_digits(century), two_digits(year), two_digits(day / 10), two_digits(day % 10 * 10) | 0x0F]
}

fn unpacked_date(bytes: &[u8]) -> Option<String> {
    let year = 1900 + unpacked(bytes[0]).filter(|&it| it < 10)? * 100 + unpacked(bytes[1])?;
    let mut day = unpacked(bytes[2])? * 10 + unpacked(bytes[3] >> 4)?;
    for (length, month) in month_lengths(year).into_iter().zip(1..) {
        if (1..=length).contains(&day) {
            return Some(format!("{year}/{month:02}/{day:02}"));
        }
        day = day.checked_sub(length)?;
    }
    None
}
