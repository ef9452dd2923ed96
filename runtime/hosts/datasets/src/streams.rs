//! Keeps the records of open DDs in order with the streams, and with each other, on one file.

use rexx_system::Streams;
use rexx_system::files::FileKey;

use crate::open::existing_file;
use crate::{Allocation, Allocations, Mode, Open, Part, Result};

impl Allocation {
    /// Tells the streams of the files that it has just opened.
    pub fn announce(&mut self, streams: &mut Streams) {
        let paths = self.parts.iter().filter_map(|part| match part {
            Part::Data(data_set, member) => existing_file(data_set, member).ok(),
            _ => None,
        });
        self.uses.clear();
        self.uses = paths.filter_map(|path| streams.open_for_records(&path)).collect();
    }

    /// Call it before reading or writing.
    #[inline]
    pub fn take_turn(&self, streams: &mut Streams, mode: Mode) {
        streams.make_way_for_records(&self.uses, mode == Mode::Output);
    }

    /// Call it after writing.
    #[inline]
    pub fn end_turn(&mut self, streams: &Streams) -> Result<()> {
        if streams.are_records_contended() { self.flush_if_shared() } else { Ok(()) }
    }

    #[cold]
    fn flush_if_shared(&mut self) -> Result<()> {
        match &mut self.open {
            Some(Open::Output(writer)) if self.uses.iter().any(|it| it.is_shared()) => {
                writer.flush()
            }
            _ => Ok(()),
        }
    }
}

impl Allocations {
    pub fn flush_appended(&mut self) {
        for allocation in &mut self.list {
            if let Some(Open::Output(writer)) = &mut allocation.open {
                writer.flush_appended();
            }
        }
    }

    /// Closes the DDs that are rewriting or updating a file, and leaves its old contents. A new
    /// generation will not enter the catalogue.
    pub fn abandon_replacements(&mut self) {
        for allocation in &mut self.list {
            allocation.delete_when_freed |= allocation.staged.is_some();
            allocation.open.take_if(|open| !matches!(open, Open::Output(it) if it.appends()));
        }
    }

    /// Puts the new contents of a file in place before a stream adds to it, which would be lost.
    pub fn publish(&mut self, file: FileKey) {
        for Allocation { open, uses, .. } in &mut self.list {
            match open {
                Some(Open::Output(writer)) if uses.iter().any(|it| it.key() == file) => {
                    if let Some(new) = writer.publish() {
                        uses.iter().for_each(|it| it.move_to(new));
                    }
                }
                _ => {}
            }
        }
    }
}
