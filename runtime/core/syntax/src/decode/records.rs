//! Undoes what editors and file transfers add around the lines of a program.

use rexx_language::CodePage;

const RECORD: usize = 80;
const NUMBER: usize = 8;

/// Converts EBCDIC lines, or bare 80-byte records, to lines of UTF-8.
pub(super) fn from_ebcdic(bytes: &[u8], page: CodePage) -> Vec<u8> {
    const NEW_LINE: u8 = 0x15;
    const LINE_FEED: u8 = 0x25;
    let bytes = bytes.strip_suffix(b"\x1A").unwrap_or(bytes);
    let mut characters = page.characters();
    let line_ends = bytes.iter().filter(|&&byte| matches!(byte, NEW_LINE | LINE_FEED));
    // A few such bytes in a file of records are data in its literals.
    let bare = bytes.len() % RECORD == 0 && line_ends.count() * 2 * RECORD < bytes.len();
    if bare {
        characters[usize::from(LINE_FEED)] = characters[usize::from(NEW_LINE)];
    } else {
        characters[usize::from(NEW_LINE)] = '\n';
    }
    let convert = |bytes: &[u8]| -> String {
        bytes.iter().map(|&byte| characters[usize::from(byte)]).collect()
    };
    if !bare {
        return convert(bytes).into_bytes();
    }
    let mut text = String::with_capacity(bytes.len());
    for record in bytes.chunks(RECORD) {
        text.push_str(convert(record).trim_end_matches(' '));
        text.push('\n');
    }
    text.into_bytes()
}

/// Drops the end-of-file marks and padding that follow the text.
pub(super) fn without_end_marks(text: &[u8]) -> &[u8] {
    let tail = text.iter().rev().take_while(|byte| matches!(byte, 0x1A | 0 | b'\r' | b'\n' | b' '));
    let tail = text.len() - tail.count();
    match text[tail..].iter().position(|byte| matches!(byte, 0x1A | 0)) {
        Some(mark) if tail > 0 || text[0] == 0x1A => &text[..tail + mark],
        _ => text,
    }
}

/// Ends lines with LF, empties a `#!` line and removes sequence numbers.
pub(super) fn clean(text: &[u8]) -> Vec<u8> {
    let line_end = if text.contains(&b'\n') { b'\n' } else { b'\r' };
    let mut lines: Vec<&[u8]> = text.split(|&byte| byte == line_end).collect();
    for line in &mut lines {
        while let [rest @ .., b'\r'] = line {
            *line = rest;
        }
    }
    let mut program = &mut lines[..];
    if text.starts_with(b"#!") {
        program[0] = b"";
        program = &mut program[1..];
    }
    remove_sequence_numbers(program);
    lines.join(&b'\n')
}

/// TSO/E judges by the first record alone, but it knows that it has records. A text file must
/// show more: numbers on most lines, or a first line that is only the opening comment.
fn remove_sequence_numbers(lines: &mut [&[u8]]) {
    let Some(&first) = lines.first() else { return };
    let filled = lines.iter().filter(|line| !line.is_empty()).count();
    let mostly = |numbered: fn(&[u8]) -> bool| {
        numbered(first) && lines.iter().filter(|line| numbered(line)).count() * 2 > filled
    };
    let (text, number) = split_at_number(first);
    let numbered_comment = is_number(number) && text.trim_ascii().ends_with(b"*/");
    let joined_to_text = filled == 1 && !text.ends_with(b" ");
    if numbered_comment || (mostly(|line| is_number(split_at_number(line).1)) && !joined_to_text) {
        for line in lines {
            // A longer line was never a record, so it has no number.
            if split_at_number(line).1.len() <= NUMBER {
                *line = split_at_number(line).0.trim_ascii_end();
            }
        }
    } else if mostly(starts_with_number) {
        for line in lines.iter_mut().filter(|line| starts_with_number(line)) {
            *line = &line[NUMBER..];
        }
    }
}

fn is_number(field: &[u8]) -> bool {
    field.len() == NUMBER && field.iter().all(u8::is_ascii_digit)
}

fn starts_with_number(line: &[u8]) -> bool {
    line.get(..NUMBER).is_some_and(is_number)
}

/// Splits a line after column 72.
fn split_at_number(line: &[u8]) -> (&[u8], &[u8]) {
    const COLUMNS: usize = RECORD - NUMBER;
    let split = match std::str::from_utf8(line) {
        Ok(text) => text.char_indices().nth(COLUMNS).map_or(line.len(), |(at, _)| at),
        Err(_) => line.len().min(COLUMNS),
    };
    line.split_at(split)
}
