//! The EBCDIC code pages, each as its differences from page 037. They agree with ICU 72.

use std::fmt;
use std::str::FromStr;

/// An EBCDIC code page.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct CodePage(u8);

type Differences = &'static [(u8, char)];

/// A page that is marked `true` has the euro sign in place of the currency sign.
const PAGES: [(u16, Differences, bool); 21] = [
    (37, &[], false),
    (273, PAGE_273, false),
    (277, PAGE_277, false),
    (278, PAGE_278, false),
    (280, PAGE_280, false),
    (284, PAGE_284, false),
    (285, PAGE_285, false),
    (297, PAGE_297, false),
    (500, PAGE_500, false),
    (871, PAGE_871, false),
    (1047, PAGE_1047, false),
    (1140, &[], true),
    (1141, PAGE_273, true),
    (1142, PAGE_277, true),
    (1143, PAGE_278, true),
    (1144, PAGE_280, true),
    (1145, PAGE_284, true),
    (1146, PAGE_285, true),
    (1147, PAGE_297, true),
    (1148, PAGE_500, true),
    (1149, PAGE_871, true),
];

impl CodePage {
    /// The page in which the language's own characters are defined.
    pub const US: Self = Self::numbered(37).unwrap();
    /// The page of z/OS UNIX.
    pub const OPEN_SYSTEMS: Self = Self::numbered(1047).unwrap();

    pub const ALL: [Self; PAGES.len()] = {
        let mut all = [Self(0); PAGES.len()];
        let mut index = 0;
        while index < all.len() {
            all[index] = Self(index as u8);
            index += 1;
        }
        all
    };

    pub const fn numbered(number: u16) -> Option<Self> {
        let mut index = 0;
        while index < PAGES.len() && PAGES[index].0 != number {
            index += 1;
        }
        if index < PAGES.len() { Some(Self(index as u8)) } else { None }
    }

    pub const fn number(self) -> u16 {
        PAGES[self.0 as usize].0
    }

    /// The character that each byte stands for.
    pub const fn characters(self) -> [char; 256] {
        let mut characters = ['\0'; 256];
        let mut code = 0;
        while code < characters.len() {
            characters[code] = PAGE_037[code] as char;
            code += 1;
        }
        let mut differences = PAGES[self.0 as usize].1;
        while let [(code, character), rest @ ..] = differences {
            characters[*code as usize] = *character;
            differences = rest;
        }
        while PAGES[self.0 as usize].2 && code > 0 {
            code -= 1;
            if characters[code] == '¤' {
                characters[code] = '€';
            }
        }
        characters
    }

    #[inline]
    pub(crate) fn mapping(self) -> &'static Mapping {
        &MAPPINGS[usize::from(self.0)]
    }
}

/// A page as a permutation of Latin-1.
#[derive(Clone, Copy)]
pub(crate) struct Mapping {
    pub latin1: [u8; 256],
    pub codes: [u8; 256],
    /// A character beyond Latin-1, and the byte that the page has no other use for.
    pub extra: Option<(char, u8)>,
}

static MAPPINGS: [Mapping; PAGES.len()] = {
    let mut mappings = [Mapping::of(CodePage::US); PAGES.len()];
    let mut index = 0;
    while index < mappings.len() {
        mappings[index] = Mapping::of(CodePage::ALL[index]);
        index += 1;
    }
    mappings
};

impl Mapping {
    const fn of(page: CodePage) -> Self {
        let mut characters = page.characters();
        if page.0 == CodePage::OPEN_SYSTEMS.0 {
            // z/OS UNIX ends its lines with 15, where other systems have 25.
            (characters[0x15], characters[0x25]) = (characters[0x25], characters[0x15]);
        }
        let mut mapping = Self { latin1: [0; 256], codes: [0; 256], extra: None };
        let mut code = 0;
        while code < characters.len() {
            let byte = match characters[code] {
                '€' => 0xA4,
                character => character as u8,
            };
            if byte as char != characters[code] {
                mapping.extra = Some((characters[code], byte));
            }
            (mapping.latin1[code], mapping.codes[byte as usize]) = (byte, code as u8);
            code += 1;
        }
        mapping
    }
}

impl FromStr for CodePage {
    type Err = UnknownCodePage;

    /// Takes a number, bare or as in `IBM-1047` or `cp037`.
    fn from_str(name: &str) -> Result<Self, UnknownCodePage> {
        let name = name.to_ascii_lowercase().replace(['-', '_', ' '], "");
        let digits = ["ebcdic", "ibm", "ccsid", "cp"]
            .iter()
            .fold(name.as_str(), |rest, prefix| rest.strip_prefix(prefix).unwrap_or(rest));
        digits.parse().ok().and_then(Self::numbered).ok_or(UnknownCodePage)
    }
}

impl fmt::Display for CodePage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:03}", self.number())
    }
}

impl fmt::Debug for CodePage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct UnknownCodePage;

impl fmt::Display for UnknownCodePage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the code pages are")?;
        CodePage::ALL.iter().try_for_each(|page| write!(f, " {page}"))
    }
}

impl std::error::Error for UnknownCodePage {}

/// The Latin-1 value of each byte.
#[rustfmt::skip]
const PAGE_037: [u8; 256] = [
    0x00, 0x01, 0x02, 0x03, 0x9C, 0x09, 0x86, 0x7F, 0x97, 0x8D, 0x8E, 0x0B, 0x0C, 0x0D, 0x0E, 0x0F,
    0x10, 0x11, 0x12, 0x13, 0x9D, 0x85, 0x08, 0x87, 0x18, 0x19, 0x92, 0x8F, 0x1C, 0x1D, 0x1E, 0x1F,
    0x80, 0x81, 0x82, 0x83, 0x84, 0x0A, 0x17, 0x1B, 0x88, 0x89, 0x8A, 0x8B, 0x8C, 0x05, 0x06, 0x07,
    0x90, 0x91, 0x16, 0x93, 0x94, 0x95, 0x96, 0x04, 0x98, 0x99, 0x9A, 0x9B, 0x14, 0x15, 0x9E, 0x1A,
    0x20, 0xA0, 0xE2, 0xE4, 0xE0, 0xE1, 0xE3, 0xE5, 0xE7, 0xF1, 0xA2, 0x2E, 0x3C, 0x28, 0x2B, 0x7C,
    0x26, 0xE9, 0xEA, 0xEB, 0xE8, 0xED, 0xEE, 0xEF, 0xEC, 0xDF, 0x21, 0x24, 0x2A, 0x29, 0x3B, 0xAC,
    0x2D, 0x2F, 0xC2, 0xC4, 0xC0, 0xC1, 0xC3, 0xC5, 0xC7, 0xD1, 0xA6, 0x2C, 0x25, 0x5F, 0x3E, 0x3F,
    0xF8, 0xC9, 0xCA, 0xCB, 0xC8, 0xCD, 0xCE, 0xCF, 0xCC, 0x60, 0x3A, 0x23, 0x40, 0x27, 0x3D, 0x22,
    0xD8, 0x61, 0x62, 0x63, 0x64, 0x65, 0x66, 0x67, 0x68, 0x69, 0xAB, 0xBB, 0xF0, 0xFD, 0xFE, 0xB1,
    0xB0, 0x6A, 0x6B, 0x6C, 0x6D, 0x6E, 0x6F, 0x70, 0x71, 0x72, 0xAA, 0xBA, 0xE6, 0xB8, 0xC6, 0xA4,
    0xB5, 0x7E, 0x73, 0x74, 0x75, 0x76, 0x77, 0x78, 0x79, 0x7A, 0xA1, 0xBF, 0xD0, 0xDD, 0xDE, 0xAE,
    0x5E, 0xA3, 0xA5, 0xB7, 0xA9, 0xA7, 0xB6, 0xBC, 0xBD, 0xBE, 0x5B, 0x5D, 0xAF, 0xA8, 0xB4, 0xD7,
    0x7B, 0x41, 0x42, 0x43, 0x44, 0x45, 0x46, 0x47, 0x48, 0x49, 0xAD, 0xF4, 0xF6, 0xF2, 0xF3, 0xF5,
    0x7D, 0x4A, 0x4B, 0x4C, 0x4D, 0x4E, 0x4F, 0x50, 0x51, 0x52, 0xB9, 0xFB, 0xFC, 0xF9, 0xFA, 0xFF,
    0x5C, 0xF7, 0x53, 0x54, 0x55, 0x56, 0x57, 0x58, 0x59, 0x5A, 0xB2, 0xD4, 0xD6, 0xD2, 0xD3, 0xD5,
    0x30, 0x31, 0x32, 0x33, 0x34, 0x35, 0x36, 0x37, 0x38, 0x39, 0xB3, 0xDB, 0xDC, 0xD9, 0xDA, 0x9F,
];

#[rustfmt::skip]
const PAGE_273: &[(u8, char)] = &[
    (0x43, '{'), (0x4A, 'Ä'), (0x4F, '!'), (0x59, '~'), (0x5A, 'Ü'), (0x5F, '^'), (0x63, '['),
    (0x6A, 'ö'), (0x7C, '§'), (0xA1, 'ß'), (0xB0, '¢'), (0xB5, '@'), (0xBA, '¬'), (0xBB, '|'),
    (0xC0, 'ä'), (0xCC, '¦'), (0xD0, 'ü'), (0xDC, '}'), (0xE0, 'Ö'), (0xEC, '\\'), (0xFC, ']'),
];

#[rustfmt::skip]
const PAGE_277: &[(u8, char)] = &[
    (0x47, '}'), (0x4A, '#'), (0x4F, '!'), (0x5A, '¤'), (0x5B, 'Å'), (0x5F, '^'), (0x67, '$'),
    (0x6A, 'ø'), (0x70, '¦'), (0x7B, 'Æ'), (0x7C, 'Ø'), (0x80, '@'), (0x9C, '{'), (0x9E, '['),
    (0x9F, ']'), (0xA1, 'ü'), (0xB0, '¢'), (0xBA, '¬'), (0xBB, '|'), (0xC0, 'æ'), (0xD0, 'å'),
    (0xDC, '~'),
];

#[rustfmt::skip]
const PAGE_278: &[(u8, char)] = &[
    (0x43, '{'), (0x47, '}'), (0x4A, '§'), (0x4F, '!'), (0x51, '`'), (0x5A, '¤'), (0x5B, 'Å'),
    (0x5F, '^'), (0x63, '#'), (0x67, '$'), (0x6A, 'ö'), (0x71, '\\'), (0x79, 'é'), (0x7B, 'Ä'),
    (0x7C, 'Ö'), (0x9F, ']'), (0xA1, 'ü'), (0xB0, '¢'), (0xB5, '['), (0xBA, '¬'), (0xBB, '|'),
    (0xC0, 'ä'), (0xCC, '¦'), (0xD0, 'å'), (0xDC, '~'), (0xE0, 'É'), (0xEC, '@'),
];

#[rustfmt::skip]
const PAGE_280: &[(u8, char)] = &[
    (0x44, '{'), (0x48, '\\'), (0x4A, '°'), (0x4F, '!'), (0x51, ']'), (0x54, '}'), (0x58, '~'),
    (0x5A, 'é'), (0x5F, '^'), (0x6A, 'ò'), (0x79, 'ù'), (0x7B, '£'), (0x7C, '§'), (0x90, '['),
    (0xA1, 'ì'), (0xB0, '¢'), (0xB1, '#'), (0xB5, '@'), (0xBA, '¬'), (0xBB, '|'), (0xC0, 'à'),
    (0xCD, '¦'), (0xD0, 'è'), (0xDD, '`'), (0xE0, 'ç'),
];

#[rustfmt::skip]
const PAGE_284: &[(u8, char)] = &[
    (0x49, '¦'), (0x4A, '['), (0x5A, ']'), (0x69, '#'), (0x6A, 'ñ'), (0x7B, 'Ñ'), (0xA1, '¨'),
    (0xB0, '¢'), (0xBA, '^'), (0xBB, '!'), (0xBD, '~'),
];

#[rustfmt::skip]
const PAGE_285: &[(u8, char)] = &[
    (0x4A, '$'), (0x5B, '£'), (0xA1, '¯'), (0xB0, '¢'), (0xB1, '['), (0xBA, '^'), (0xBC, '~'),
];

#[rustfmt::skip]
const PAGE_297: &[(u8, char)] = &[
    (0x44, '@'), (0x48, '\\'), (0x4A, '°'), (0x4F, '!'), (0x51, '{'), (0x54, '}'), (0x5A, '§'),
    (0x5F, '^'), (0x6A, 'ù'), (0x79, 'µ'), (0x7B, '£'), (0x7C, 'à'), (0x90, '['), (0xA0, '`'),
    (0xA1, '¨'), (0xB0, '¢'), (0xB1, '#'), (0xB5, ']'), (0xBA, '¬'), (0xBB, '|'), (0xBD, '~'),
    (0xC0, 'é'), (0xD0, 'è'), (0xDD, '¦'), (0xE0, 'ç'),
];

#[rustfmt::skip]
const PAGE_500: &[(u8, char)] = &[
    (0x4A, '['), (0x4F, '!'), (0x5A, ']'), (0x5F, '^'), (0xB0, '¢'), (0xBA, '¬'), (0xBB, '|'),
];

#[rustfmt::skip]
const PAGE_871: &[(u8, char)] = &[
    (0x4A, 'Þ'), (0x4F, '!'), (0x5A, 'Æ'), (0x5F, 'Ö'), (0x79, 'ð'), (0x7C, 'Ð'), (0x8C, '`'),
    (0x8E, '{'), (0x9C, '}'), (0x9E, ']'), (0xA1, 'ö'), (0xAC, '@'), (0xAE, '['), (0xB0, '¢'),
    (0xBA, '¬'), (0xBB, '|'), (0xBE, '\\'), (0xC0, 'þ'), (0xCC, '~'), (0xD0, 'æ'), (0xE0, '´'),
    (0xEC, '^'),
];

#[rustfmt::skip]
const PAGE_1047: &[(u8, char)] = &[
    (0x5F, '^'), (0xAD, '['), (0xB0, '¬'), (0xBA, 'Ý'), (0xBB, '¨'), (0xBD, ']'),
];
