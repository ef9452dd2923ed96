//! Counts and finds the lines of a file, without moving its position.

use std::fs::File;
use std::io;
use std::ops::ControlFlow;
use std::os::unix::fs::FileExt;

/// A place where a line is known to start.
#[derive(Clone, Copy, Default)]
pub(super) struct LineStart {
    lines_before: u64,
    offset: u64,
}

/// Shows `visit` the file from `offset` on, a piece at a time, each with its own offset.
fn scan(
    file: &File,
    mut offset: u64,
    mut visit: impl FnMut(u64, &[u8]) -> ControlFlow<()>,
) -> io::Result<()> {
    let mut buffer = [0; 8 << 10];
    loop {
        let length = file.read_at(&mut buffer, offset)?;
        if length == 0 || visit(offset, &buffer[..length]).is_break() {
            return Ok(());
        }
        offset += length as u64;
    }
}

fn line_ends(piece: &[u8]) -> u64 {
    memchr::memchr_iter(b'\n', piece).count() as u64
}

/// The number of lines from `offset` on, counting a last one that has no line end.
pub(super) fn count_from(file: &File, offset: u64) -> io::Result<u64> {
    let (mut count, mut unfinished) = (0, false);
    scan(file, offset, |_, piece| {
        count += line_ends(piece);
        unfinished = !piece.ends_with(b"\n");
        ControlFlow::Continue(())
    })?;
    Ok(count + u64::from(unfinished))
}

/// The number, from 1, of the line that holds `offset`.
pub(super) fn number_at(file: &File, offset: u64) -> io::Result<u64> {
    let mut number = 1;
    scan(file, 0, |start, piece| {
        let wanted = (offset - start).min(piece.len() as u64) as usize;
        number += line_ends(&piece[..wanted]);
        if wanted < piece.len() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })?;
    Ok(number)
}

/// The offset of line `number`, from 1, which may be the one after the last. The search starts
/// from `known` if it can, and leaves there the last start that it passed.
pub(super) fn find(file: &File, number: u64, known: &mut LineStart) -> io::Result<Option<u64>> {
    let Some(wanted) = number.checked_sub(1) else {
        return Ok(None);
    };
    if known.lines_before > wanted {
        *known = LineStart::default();
    }
    let mut end = known.offset;
    scan(file, known.offset, |start, piece| {
        end = start + piece.len() as u64;
        for line_end in memchr::memchr_iter(b'\n', piece) {
            if known.lines_before == wanted {
                break;
            }
            *known = LineStart {
                lines_before: known.lines_before + 1,
                offset: start + line_end as u64 + 1,
            };
        }
        if known.lines_before == wanted {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    })?;
    Ok(match wanted - known.lines_before {
        0 => Some(known.offset),
        1 if end > known.offset => Some(end),
        _ => None,
    })
}
