//! The way back from the whole text of an exec to the files that it was put together from.

use std::path::PathBuf;

use rexx_syntax::ast::Span;

use crate::Finding;

/// It is empty if the text is only that of the exec's own file.
#[derive(Clone, Default)]
pub struct Inclusions {
    /// The exec's own first, with their decoded texts.
    pub files: Vec<(PathBuf, Vec<u8>)>,
    /// In the order of the whole text. Each starts a line of it.
    pub pieces: Vec<Piece>,
}

#[derive(Clone, Copy)]
pub struct Piece {
    /// In the whole text.
    pub start: usize,
    pub file: usize,
    /// In that file.
    pub offset: usize,
}

impl Inclusions {
    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.files.iter().map(|(path, _)| path)
    }

    /// The file in which a span of the whole text starts, and the span there.
    pub fn locate(&self, span: Span) -> (usize, Span) {
        let after = self.pieces.partition_point(|piece| piece.start <= span.start as usize);
        let Some(&Piece { start, file, offset }) = self.pieces[..after].last() else {
            return (0, span);
        };
        let place = |at: u32| (at as usize - start + offset).min(self.files[file].1.len()) as u32;
        (file, Span { start: place(span.start), end: place(span.end) })
    }

    /// Where an offset of a file first stands in the whole text.
    pub fn in_whole(&self, file: usize, at: usize) -> usize {
        let before = self.pieces.iter().filter(|piece| piece.file == file && piece.offset <= at);
        let piece = before.min_by_key(|piece| at - piece.offset);
        piece.map_or(at, |piece| piece.start + at - piece.offset)
    }

    /// The findings of each file, at their places in it. A file that is included twice has each once.
    pub fn split(&self, findings: Vec<Finding>) -> Vec<Vec<Finding>> {
        if self.pieces.is_empty() {
            return vec![findings];
        }
        let mut by_file = vec![Vec::new(); self.files.len()];
        let mut seen = crate::Set::default();
        for finding in findings {
            let (file, span) = self.locate(finding.span);
            let place = |span| Some(self.locate(span)).filter(|it| it.0 == file).map(|it| it.1);
            if seen.insert((file, span, finding.message.clone())) {
                by_file[file].push(finding.moved(span, place));
            }
        }
        by_file.iter_mut().for_each(|findings| findings.sort_by_key(|finding| finding.span.start));
        by_file
    }
}
