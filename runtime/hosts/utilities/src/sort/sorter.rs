//! A stable external merge sort of records with normalised keys of one length.
//!
//! Records gather in an arena, each after its key. When that is full, an index of it is sorted eight
//! bytes of key at a time, most significant first, and the records go to a work file as one run. The
//! runs are merged through a binary heap.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::ops::Range;
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

use rexx_datasets::At;

use crate::Result;
use crate::failure::invalid;

/// In a run, each entry follows its length.
const LENGTH: usize = size_of::<u32>();
const BUFFER: usize = 256 << 10;

#[derive(Clone, Copy)]
struct Pointer {
    /// The eight bytes of the key that are being compared.
    digit: u64,
    offset: u32,
    length: u32,
}

pub struct Sorter {
    key_length: usize,
    memory: usize,
    arena: Vec<u8>,
    index: Vec<Pointer>,
    work_path: PathBuf,
    work_file: Option<File>,
    runs: Vec<Range<u64>>,
}

/// Entries in the order of their keys. An entry is a key and then a record.
pub trait Run {
    fn advance(&mut self) -> Result<bool>;
    fn entry(&self) -> &[u8];
}

/// Eight bytes of a key from `start`, with zeros after its end.
#[inline]
fn digit(key: &[u8], start: usize) -> u64 {
    let rest = &key[start..];
    match rest.first_chunk() {
        Some(bytes) => u64::from_be_bytes(*bytes),
        None => rest
            .iter()
            .zip((0..8).rev())
            .fold(0, |sum, (&byte, place)| sum | u64::from(byte) << (8 * place)),
    }
}

impl Sorter {
    /// It uses about `memory` bytes. The work file, if one is needed, has `work_path` for a moment.
    pub fn new(key_length: usize, memory: usize, work_path: PathBuf) -> Self {
        let (arena, index, runs) = Default::default();
        Self {
            key_length,
            memory: memory.min(i32::MAX as usize),
            arena,
            index,
            work_path,
            work_file: None,
            runs,
        }
    }

    #[inline]
    pub fn push(&mut self, key: &[u8], record: &[u8]) -> Result<()> {
        let length = key.len() + record.len();
        if self.arena.capacity() - self.arena.len() < length
            || self.index.len() == self.index.capacity()
        {
            self.make_room(length)?;
        }
        self.index.push(Pointer {
            digit: digit(key, 0),
            offset: self.arena.len() as u32,
            length: length as u32,
        });
        self.arena.extend_from_slice(key);
        self.arena.extend_from_slice(record);
        Ok(())
    }

    /// Doubles the arena or the index while the memory allows, and otherwise empties them.
    #[cold]
    fn make_room(&mut self, length: usize) -> Result<()> {
        const POINTER: usize = size_of::<Pointer>();
        let spare =
            self.memory.saturating_sub(self.arena.capacity() + self.index.capacity() * POINTER);
        let has_grown = if self.index.len() == self.index.capacity() {
            let more = self.index.len().max(1024).min(spare / POINTER);
            more > 0 && self.index.try_reserve_exact(more).is_ok()
        } else {
            // The index needs its share of what is left.
            let share = spare / (length + POINTER) * length;
            let more = self.arena.capacity().max(BUFFER).min(share);
            more >= length
                && self
                    .arena
                    .try_reserve_exact(self.arena.capacity() - self.arena.len() + more)
                    .is_ok()
        };
        if !has_grown && !self.index.is_empty() {
            self.spill()?;
        }
        let fits = self.arena.len() + length <= u32::MAX as usize;
        if !fits
            || self.arena.try_reserve_exact(length).and(self.index.try_reserve_exact(1)).is_err()
        {
            return invalid("there is no memory for a record");
        }
        Ok(())
    }

    fn sort_index(&mut self) {
        let (arena, key_length) = (&self.arena, self.key_length);
        let mut pending = vec![(0..self.index.len(), 0)];
        while let Some((range, depth)) = pending.pop() {
            let (mut start, pointers) = (range.start, &mut self.index[range]);
            for pointer in pointers.iter_mut().filter(|_| depth > 0) {
                pointer.digit = digit(&arena[pointer.offset as usize..][..key_length], depth);
            }
            // The offset keeps equal keys in their order.
            pointers.sort_unstable_by_key(|it| u128::from(it.digit) << 64 | u128::from(it.offset));
            if depth + 8 < key_length {
                for equal in pointers.chunk_by(|one, other| one.digit == other.digit) {
                    pending
                        .extend((equal.len() > 1).then(|| (start..start + equal.len(), depth + 8)));
                    start += equal.len();
                }
            }
        }
    }

    /// Visits the entries in memory in order.
    fn visit(&mut self, mut visit: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
        const AHEAD: usize = 32;
        self.sort_index();
        let entry = |it: &Pointer| &self.arena[it.offset as usize..][..it.length as usize];
        for batch in self.index.chunks(AHEAD) {
            // These loads do not depend on each other, so their cache misses overlap.
            let ends =
                batch.iter().map(entry).map(|it| it[0] ^ it[it.len() / 2] ^ it[it.len() - 1]);
            std::hint::black_box(ends.fold(0, |all, byte| all ^ byte));
            batch.iter().try_for_each(|it| visit(entry(it)))?;
        }
        Ok(())
    }

    fn spill(&mut self) -> Result<()> {
        let path = self.work_path.clone();
        let file = self.work_file.take().map_or_else(|| nameless_file(&path).at(&path), Ok)?;
        let mut out = BufWriter::with_capacity(BUFFER, &file);
        self.visit(|entry| {
            let length = (entry.len() as u32).to_ne_bytes();
            Ok(out.write_all(&length).and_then(|()| out.write_all(entry)).at(&path)?)
        })?;
        out.flush().at(&path)?;
        drop(out);
        let start = self.runs.last().map_or(0, |run| run.end);
        self.runs.push(start..start + (self.arena.len() + LENGTH * self.index.len()) as u64);
        self.work_file = Some(file);
        self.arena.clear();
        self.index.clear();
        Ok(())
    }

    /// Gives each key and its record, in order.
    pub fn finish(mut self, mut take: impl FnMut(&[u8], &[u8]) -> Result<()>) -> Result<()> {
        let key_length = self.key_length;
        if self.runs.is_empty() {
            return self.visit(|entry| take(&entry[..key_length], &entry[key_length..]));
        }
        self.spill()?;
        let Self { memory, work_path, work_file, runs, arena, index, .. } = self;
        drop((arena, index));
        let size = (memory / runs.len()).clamp(1 << 10, BUFFER);
        let open = |(file, unread)| StoredRun {
            file,
            path: &work_path,
            unread,
            buffer: vec![0; size],
            entry: 0..0,
            filled: 0,
        };
        merge(work_file.iter().cycle().zip(runs).map(open).collect(), key_length, take)
    }
}

fn nameless_file(path: &Path) -> io::Result<File> {
    let file = File::options().read(true).write(true).create_new(true).open(path)?;
    std::fs::remove_file(path).map(|()| file)
}

struct StoredRun<'a> {
    file: &'a File,
    path: &'a Path,
    unread: Range<u64>,
    buffer: Vec<u8>,
    entry: Range<usize>,
    filled: usize,
}

impl Run for StoredRun<'_> {
    #[inline]
    fn advance(&mut self) -> Result<bool> {
        loop {
            let (start, rest) = (self.entry.end, &self.buffer[self.entry.end..self.filled]);
            let needed =
                LENGTH + rest.first_chunk().map_or(0, |&it| u32::from_ne_bytes(it) as usize);
            if rest.len() >= needed {
                self.entry = start + LENGTH..start + needed;
                return Ok(true);
            } else if self.unread.is_empty() {
                return Ok(false);
            }
            self.buffer.copy_within(start..self.filled, 0);
            (self.entry, self.filled) = (0..0, self.filled - start);
            self.buffer.resize(self.buffer.len().max(needed), 0);
            let more =
                ((self.buffer.len() - self.filled) as u64).min(self.unread.end - self.unread.start);
            let room = &mut self.buffer[self.filled..][..more as usize];
            self.file.read_exact_at(room, self.unread.start).at(self.path)?;
            self.filled += more as usize;
            self.unread.start += more;
        }
    }

    #[inline]
    fn entry(&self) -> &[u8] {
        &self.buffer[self.entry.clone()]
    }
}

/// Of equal keys, that of the earlier run comes first.
pub fn merge<R: Run>(
    mut runs: Vec<R>,
    key_length: usize,
    mut take: impl FnMut(&[u8], &[u8]) -> Result<()>,
) -> Result<()> {
    // Each node has the first digit of a run's key, and the run's number.
    let node = |runs: &[R], number: usize| (digit(&runs[number].entry()[..key_length], 0), number);
    let precedes = |runs: &[R], one: (u64, usize), other: (u64, usize)| {
        let key = |number: usize| (&runs[number].entry()[..key_length], number);
        if one.0 == other.0 { key(one.1) < key(other.1) } else { one.0 < other.0 }
    };
    let sift_down = |runs: &[R], heap: &mut [(u64, usize)], mut at: usize| {
        while let Some(&left) = heap.get(2 * at + 1) {
            let child = 2 * at
                + 1
                + usize::from(
                    heap.get(2 * at + 2).is_some_and(|&right| precedes(runs, right, left)),
                );
            if precedes(runs, heap[at], heap[child]) {
                break;
            }
            heap.swap(at, child);
            at = child;
        }
    };
    let mut heap = Vec::new();
    for number in 0..runs.len() {
        if runs[number].advance()? {
            heap.push(node(&runs, number));
        }
    }
    (0..heap.len()).rev().for_each(|at| sift_down(&runs, &mut heap, at));
    while let Some(&(_, number)) = heap.first() {
        let (key, record) = runs[number].entry().split_at(key_length);
        take(key, record)?;
        if runs[number].advance()? {
            heap[0] = node(&runs, number);
        } else {
            heap.swap_remove(0);
        }
        sift_down(&runs, &mut heap, 0);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;

    proptest! {
        #![proptest_config(Config { cases: 64, rng_seed: RngSeed::Fixed(1), ..Config::default() })]

        #[test]
        fn any_amount_of_memory_gives_the_standard_librarys_stable_sort(
            entries in vec((vec(0..2_u8, 19), vec(any::<u8>(), 0..1500)), 0..100),
            key_length in 1..20_usize,
            memory in prop_oneof![0..30_000_usize, Just(1 << 20)],
        ) {
            let folder = tempfile::tempdir().unwrap();
            let mut sorter = Sorter::new(key_length, memory, folder.path().join("work"));
            let mut expected = Vec::new();
            for (mut key, record) in entries {
                // Long common prefixes reach the later digits.
                key[..key_length * 2 / 3].fill(7);
                sorter.push(&key[..key_length], &record).unwrap();
                expected.push((key[..key_length].to_vec(), record));
            }
            expected.sort_by(|one, other| one.0.cmp(&other.0));
            let mut sorted = Vec::new();
            sorter.finish(|key, record| {
                sorted.push((key.to_vec(), record.to_vec()));
                Ok(())
            }).unwrap();
            prop_assert!(sorted == expected);
        }
    }
}
