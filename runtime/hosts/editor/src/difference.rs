//! Where two lists of lines differ.

use std::ops::Range;

use imara_diff::{Algorithm, Diff, InternedInput};

/// Lines of the old list, from 0, and those of the new one that take their place.
pub struct Change {
    pub old: Range<usize>,
    pub new: Range<usize>,
}

pub fn changes(old: &[&[u8]], new: &[&[u8]]) -> Vec<Change> {
    let mut input = InternedInput::default();
    input.update_before(old.iter().copied());
    input.update_after(new.iter().copied());
    let mut difference = Diff::compute(Algorithm::Myers, &input);
    difference.postprocess_no_heuristic(&input);
    let widen = |range: Range<u32>| range.start as usize..range.end as usize;
    difference.hunks().map(|it| Change { old: widen(it.before), new: widen(it.after) }).collect()
}

/// The hunks of a unified diff of two texts.
pub fn unified(old: &[u8], new: &[u8]) -> Vec<u8> {
    const CONTEXT: usize = 3;
    let [old, new] = [old, new].map(|text| Vec::from_iter(text.split_inclusive(|&it| it == b'\n')));
    let mut out = Vec::new();
    for hunk in changes(&old, &new).chunk_by(|a, b| b.old.start - a.old.end <= 2 * CONTEXT) {
        let (first, last) = (&hunk[0], &hunk[hunk.len() - 1]);
        let (before, after) =
            (first.old.start.min(CONTEXT), (old.len() - last.old.end).min(CONTEXT));
        let extent = |start: usize, end: usize| match end + after - (start - before) {
            0 => format!("{start},0"),
            1 => (start - before + 1).to_string(),
            count => format!("{},{count}", start - before + 1),
        };
        let (from, to) =
            (extent(first.old.start, last.old.end), extent(first.new.start, last.new.end));
        out.extend(format!("@@ -{from} +{to} @@\n").bytes());
        let mut next = first.old.start - before;
        for change in hunk {
            add_lines(&mut out, b' ', &old[next..change.old.start]);
            add_lines(&mut out, b'-', &old[change.old.clone()]);
            add_lines(&mut out, b'+', &new[change.new.clone()]);
            next = change.old.end;
        }
        add_lines(&mut out, b' ', &old[next..next + after]);
    }
    out
}

fn add_lines(out: &mut Vec<u8>, sign: u8, lines: &[&[u8]]) {
    for line in lines {
        out.push(sign);
        out.extend_from_slice(line);
        if !line.ends_with(b"\n") {
            out.extend_from_slice(b"\n\\ No newline at end of file\n");
        }
    }
}
