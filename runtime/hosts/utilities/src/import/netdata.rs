//! NETDATA, the format that TRANSMIT writes: segments that make up records. Control records describe
//! each file with text units, and the file's own records follow.

use rexx_datasets::Attributes;
use rexx_language::{Charset, CodePage};

use super::{Damage, Parsed, unload};

const FIRST: u8 = 0x80;
const LAST: u8 = 0x40;
const CONTROL: u8 = 0x20;
const EBCDIC: Charset = Charset::Ebcdic(CodePage::US);

/// The keys of text units.
const NAME: u16 = 0x0002;
const IS_MESSAGE: u16 = 0x0028;
const BLKSIZE: u16 = 0x0030;
const DSORG: u16 = 0x003C;
const LRECL: u16 = 0x0042;
const RECFM: u16 = 0x0049;
const UTILITY: u16 = 0x1028;
const LIBRARY_TYPE: u16 = 0x8012;

/// A key and its values.
type TextUnit<'a> = (u16, Vec<&'a [u8]>);

/// A record, and the offset of its first segment.
pub struct Located {
    pub offset: usize,
    pub bytes: Vec<u8>,
}

/// What the INMR02 records say of one file.
#[derive(Default)]
struct Description {
    name: Option<String>,
    attributes: Attributes,
    is_message: bool,
    is_unloaded: bool,
    is_described: bool,
}

pub fn is_netdata(bytes: &[u8]) -> bool {
    bytes.get(2..8).is_some_and(|name| *EBCDIC.from_codes(name) == *b"INMR01")
}

pub fn number(bytes: &[u8]) -> usize {
    bytes.iter().fold(0, |sum: usize, &byte| sum.wrapping_shl(8) | usize::from(byte))
}

/// The letters for the byte that a DCB has.
pub fn recfm(flags: u8) -> String {
    let kind = ["U", "V", "F", "U"][usize::from(flags >> 6)];
    let letters = [(0x10, 'B'), (0x08, 'S'), (0x04, 'A'), (0x02, 'M')];
    kind.chars().chain(letters.into_iter().filter(|it| flags & it.0 != 0).map(|it| it.1)).collect()
}

/// The next record from `*at`, and whether it is a control record.
fn next_record(bytes: &[u8], at: &mut usize) -> Result<(Located, bool), Damage> {
    let mut record = Located { offset: *at, bytes: Vec::new() };
    loop {
        let segment = bytes.get(*at).and_then(|&length| bytes[*at..].get(..length.into()));
        let Some([_, flags, data @ ..]) = segment else {
            return Err(Damage(
                *at,
                if segment.is_none() {
                    "the file ends too soon"
                } else {
                    "a segment has an invalid length"
                },
            ));
        };
        if (flags & FIRST != 0) != (*at == record.offset) {
            return Err(Damage(*at, "a segment is out of order"));
        }
        record.bytes.extend_from_slice(data);
        *at += 2 + data.len();
        if flags & LAST != 0 {
            return Ok((record, flags & CONTROL != 0));
        }
    }
}

fn text_units(mut bytes: &[u8]) -> Option<Vec<TextUnit<'_>>> {
    let halfword = |bytes: &mut &[u8]| {
        let (word, rest) = bytes.split_first_chunk()?;
        *bytes = rest;
        Some(u16::from_be_bytes(*word))
    };
    let mut units = Vec::new();
    while !bytes.is_empty() {
        let (key, mut values) = (halfword(&mut bytes)?, Vec::new());
        for _ in 0..halfword(&mut bytes)? {
            let length = halfword(&mut bytes)?;
            let value;
            (value, bytes) = bytes.split_at_checked(length.into())?;
            values.push(value);
        }
        units.push((key, values));
    }
    Some(units)
}

impl Description {
    /// A library has two such records. The first is that of the data set itself.
    fn add(&mut self, record: &Located) -> Result<(), Damage> {
        let damage = |reason| Damage(record.offset, reason);
        let units = record
            .bytes
            .get(10..)
            .and_then(text_units)
            .ok_or(damage("a control record is not valid"))?;
        let text =
            |bytes: &[u8]| String::from_utf8_lossy(&EBCDIC.from_codes(bytes)).trim().to_owned();
        let is_first = !std::mem::replace(&mut self.is_described, true);
        for (key, values) in units {
            let first = values.first().copied().unwrap_or_default();
            let is_valid = match key {
                NAME if self.name.is_none() => {
                    self.name = Some(Vec::from_iter(values.iter().map(|it| text(it))).join("."));
                    true
                }
                IS_MESSAGE => {
                    self.is_message = true;
                    true
                }
                UTILITY if text(first) == "AMSCIPHR" => {
                    return Err(damage("the data is enciphered"));
                }
                UTILITY => {
                    self.is_unloaded |= text(first) == "IEBCOPY";
                    true
                }
                _ if !is_first => true,
                DSORG if number(first) == 0x0008 => {
                    return Err(damage("the data set is VSAM, which is not supported"));
                }
                LRECL if number(first) == 0x8000 => self.attributes.set("LRECL", "X"),
                LRECL => self.attributes.set("LRECL", &number(first).to_string()),
                BLKSIZE => self.attributes.set("BLKSIZE", &number(first).to_string()),
                RECFM => self.attributes.set("RECFM", &recfm(first.first().copied().unwrap_or(0))),
                LIBRARY_TYPE if number(first) & 0xC0 != 0 => {
                    self.attributes.set("DSNTYPE", "LIBRARY")
                }
                _ => true,
            };
            if !is_valid {
                return Err(damage("a record length is not valid"));
            }
        }
        Ok(())
    }
}

/// The data set, and the records of any message that came with it.
pub fn parse(bytes: &[u8]) -> Result<(Parsed, Vec<Vec<u8>>), Damage> {
    let (mut descriptions, mut files, mut at) =
        (Vec::<Description>::new(), Vec::<Vec<Located>>::new(), 0);
    loop {
        let (record, is_control) = next_record(bytes, &mut at)?;
        let damage = |reason| Damage(record.offset, reason);
        if !is_control {
            let offset = record.offset;
            files
                .last_mut()
                .ok_or(Damage(offset, "data comes before its description"))?
                .push(record);
            continue;
        }
        match &*EBCDIC.from_codes(record.bytes.get(..6).unwrap_or_default()) {
            b"INMR02" => {
                let file = number(record.bytes.get(6..10).unwrap_or_default());
                if file == descriptions.len() + 1 {
                    descriptions.push(Description::default());
                }
                let description = descriptions.get_mut(file.wrapping_sub(1));
                description.ok_or(damage("a file's number is out of order"))?.add(&record)?;
            }
            b"INMR03" => files.push(Vec::new()),
            b"INMR06" => break,
            b"INMR01" | b"INMR04" | b"INMR07" => {}
            _ => return Err(damage("a control record is not valid")),
        }
    }
    if descriptions.len() != files.len() {
        return Err(Damage(at, "a file lacks its description or its data"));
    }
    let mut all = Vec::new();
    for (description, records) in descriptions.into_iter().zip(files) {
        let Description { name, attributes, is_message, is_unloaded, .. } = description;
        let parsed = match is_unloaded {
            true => unload::parse(&records, attributes, at)?,
            false => Parsed::sequential(deblocked(records, &attributes)?, attributes),
        };
        all.push((is_message, Parsed { name, ..parsed }));
    }
    // A message that comes alone is the data.
    let Some((_, parsed)) = all.pop() else { return Err(Damage(at, "there is no data set in it")) };
    if all.iter().any(|(is_message, _)| !is_message) {
        return Err(Damage(at, "it has more than one data set, which is not supported"));
    }
    Ok((parsed, all.into_iter().flat_map(|it| it.1.files).flat_map(|it| it.records).collect()))
}

/// Some programs send fixed records a block at a time.
fn deblocked(records: Vec<Located>, attributes: &Attributes) -> Result<Vec<Vec<u8>>, Damage> {
    let (lrecl, mut all) = (attributes.lrecl(), Vec::new());
    for Located { offset, bytes } in records {
        match bytes.len() {
            _ if !attributes.is_fixed() => all.push(bytes),
            length if length <= lrecl => all.push(bytes),
            length if length % lrecl == 0 => all.extend(bytes.chunks(lrecl).map(<[u8]>::to_vec)),
            _ => return Err(Damage(offset, "a record does not have the LRECL")),
        }
    }
    Ok(all)
}
