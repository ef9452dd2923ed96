//! Moving text along a line. Offsets count from 0, and `end` is the right bound.

use std::ops::Range;

use crate::text::{columns, pad, trimmed};

/// Replaces part of a line as CHANGE does: what follows a gap of blanks keeps its column, as far as
/// the gaps allow. Returns false, and changes nothing, if data would be pushed beyond `end`.
pub fn splice(line: &mut Vec<u8>, old: Range<usize>, new: &[u8], end: usize) -> bool {
    pad(line, old.end);
    if old.len() == new.len() {
        line[old].copy_from_slice(new);
        return true;
    }
    let within = trimmed(columns(line, 0..end)).len().max(old.end);
    let mut result = [&line[..old.start], new].concat();
    let (mut to_add, mut to_remove) =
        (old.len().saturating_sub(new.len()), new.len().saturating_sub(old.len()));
    let mut copied = old.end;
    for gap in gaps(&line[..within], old.end) {
        if to_add + to_remove == 0 {
            break;
        }
        let removed = to_remove.min(gap.len() - 1);
        result.extend_from_slice(&line[copied..gap.end - removed]);
        result.resize(result.len() + to_add, b' ');
        (copied, to_add, to_remove) = (gap.end, 0, to_remove - removed);
    }
    result.extend_from_slice(&line[copied..within]);
    if trimmed(&result).len() > end {
        return false;
    }
    if line.len() > end {
        result.resize(end, b' ');
        result.extend_from_slice(&line[end..]);
    }
    *line = result;
    true
}

/// The runs of two or more blanks from `start` on, except those between quotes.
fn gaps(line: &[u8], start: usize) -> impl Iterator<Item = Range<usize>> {
    let mut at = 0;
    std::iter::from_fn(move || {
        while let Some(&byte) = line.get(at) {
            let from = at.max(start);
            at += 1;
            match byte {
                b'\'' | b'"' => {
                    at += line[at..].iter().position(|&it| it == byte).map_or(0, |it| it + 1);
                }
                b' ' => {
                    at += blanks(&line[at..]);
                    if at >= from + 2 {
                        return Some(from..at);
                    }
                }
                _ => {}
            }
        }
        None
    })
}

fn blanks(text: &[u8]) -> usize {
    text.iter().take_while(|&&byte| byte == b' ').count()
}

/// Moves everything within the bounds, and loses what passes them.
pub fn shift_columns(line: &mut Vec<u8>, bounds: Range<usize>, is_left: bool, count: usize) {
    let inside = columns(line, bounds.clone());
    let mut moved = match is_left {
        true => columns(inside, count..usize::MAX).to_vec(),
        false => [&vec![b' '; count], inside].concat(),
    };
    moved.truncate(bounds.len());
    pad(&mut moved, inside.len());
    let replaced = bounds.start.min(line.len())..bounds.end.min(line.len());
    line.splice(replaced, moved);
}

/// Moves a statement, but neither its label nor, if it can help it, its comment. Returns whether it
/// could go the whole way.
pub fn shift_data(line: &mut Vec<u8>, bounds: Range<usize>, is_left: bool, count: usize) -> bool {
    let inside = trimmed(columns(line, bounds.clone()));
    let label = inside.iter().take_while(|&&byte| byte != b' ').count();
    if label == inside.len() {
        return true;
    }
    let indent = blanks(&inside[label..]);
    let body = bounds.start + label + indent;
    if is_left {
        // One blank stays after a label.
        let possible = count.min(indent - label.min(1));
        splice(line, body - possible..body, b"", bounds.end);
        return possible == count;
    }
    (0..count).all(|_| splice(line, body..body, b" ", bounds.end))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn changed(line: &str, old: Range<usize>, new: &str, end: usize) -> Option<String> {
        let mut line = line.as_bytes().to_vec();
        splice(&mut line, old, new.as_bytes(), end).then(|| String::from_utf8(line).unwrap())
    }

    #[test]
    fn columns_after_a_gap_stay() {
        assert_eq!(changed("abc d   e", 0..3, "x", 80).unwrap(), "x d     e");
        assert_eq!(changed("a d   e  f", 0..1, "xyz", 80).unwrap(), "xyz d e  f");
        assert_eq!(changed("a d   e  f", 0..1, "vwxyz", 80).unwrap(), "vwxyz d e f");
        assert_eq!(changed("a 'b  c'  d", 0..1, "xy", 80).unwrap(), "xy 'b  c' d");
    }

    #[test]
    fn nothing_passes_the_bound() {
        assert_eq!(changed("a b 99", 0..1, "xy", 4).unwrap(), "xy b99");
        assert_eq!(changed("ab c99", 0..2, "x", 4).unwrap(), "x c 99");
        assert_eq!(changed("a b 99", 0..1, "xyz", 4), None);
    }
}
