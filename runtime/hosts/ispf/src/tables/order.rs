//! The order of a table's rows, which are known here by their ids.
//!
//! A row must be found by its position, and a position by its row, while rows come and go anywhere.
//! So the ids are kept in short runs, and a change moves one run's ids and the later runs' starts.

const LONGEST_RUN: usize = 1024;

#[derive(Default)]
struct Run {
    ids: Vec<u32>,
    /// Where it is in `sequence`.
    place: usize,
}

#[derive(Default)]
pub struct Order {
    runs: Vec<Run>,
    /// The runs that are in use, in order, and how many rows come before each.
    sequence: Vec<usize>,
    starts: Vec<usize>,
    /// For each id, its run.
    homes: Vec<u32>,
    count: usize,
}

impl Order {
    pub fn count(&self) -> usize {
        self.count
    }

    pub fn iter(&self) -> impl Iterator<Item = u32> {
        self.sequence.iter().flat_map(|&run| self.runs[run].ids.iter().copied())
    }

    /// The place of the run that has this position, from 0, and the offset in it.
    fn locate(&self, position: usize) -> (usize, usize) {
        let place = self.starts.partition_point(|&start| start <= position) - 1;
        (place, position - self.starts[place])
    }

    pub fn at(&self, position: usize) -> u32 {
        let (place, offset) = self.locate(position);
        self.runs[self.sequence[place]].ids[offset]
    }

    pub fn position(&self, id: u32) -> Option<usize> {
        let run = &self.runs[*self.homes.get(id as usize)? as usize];
        // Ids mostly ascend, and by ones, since rows are mostly added at the end.
        let guess = id.wrapping_sub(*run.ids.first()?) as usize;
        let offset = (run.ids.get(guess) == Some(&id))
            .then_some(guess)
            .or_else(|| run.ids.binary_search(&id).ok())
            .or_else(|| run.ids.iter().position(|&it| it == id))?;
        Some(self.starts[run.place] + offset)
    }

    pub fn insert(&mut self, position: usize, id: u32) {
        if self.sequence.is_empty() {
            self.add_run(0, 0, Vec::new());
        }
        let (place, offset) = self.locate(position);
        let run = self.sequence[place];
        self.runs[run].ids.insert(offset, id);
        self.homes.resize(self.homes.len().max(id as usize + 1), 0);
        self.homes[id as usize] = run as u32;
        self.starts[place + 1..].iter_mut().for_each(|start| *start += 1);
        self.count += 1;
        if self.runs[run].ids.len() > LONGEST_RUN {
            let later = self.runs[run].ids.split_off(LONGEST_RUN / 2);
            self.add_run(place + 1, self.starts[place] + LONGEST_RUN / 2, later);
        }
    }

    pub fn remove(&mut self, position: usize) -> u32 {
        let (place, offset) = self.locate(position);
        let ids = &mut self.runs[self.sequence[place]].ids;
        let id = ids.remove(offset);
        self.starts[place + 1..].iter_mut().for_each(|start| *start -= 1);
        self.count -= 1;
        if ids.is_empty() {
            *ids = Vec::new();
            self.sequence.remove(place);
            self.starts.remove(place);
            self.note_places(place);
        }
        id
    }

    fn add_run(&mut self, place: usize, start: usize, ids: Vec<u32>) {
        ids.iter().for_each(|&id| self.homes[id as usize] = self.runs.len() as u32);
        self.sequence.insert(place, self.runs.len());
        self.starts.insert(place, start);
        self.runs.push(Run { ids, place });
        self.note_places(place);
    }

    fn note_places(&mut self, from: usize) {
        (from..self.sequence.len()).for_each(|place| self.runs[self.sequence[place]].place = place);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_behaves_like_a_plain_list() {
        let (mut order, mut model) = (Order::default(), Vec::new());
        let mut random = 1_usize;
        for id in 0..20_000 {
            random = (random * 1103 + 12345) % 65_537;
            // It grows to several runs, and shrinks to none.
            if model.is_empty() || random % 8 < if id < 8000 { 7 } else { 1 } {
                let position = random / 8 % (model.len() + 1);
                order.insert(position, id);
                model.insert(position, id);
                assert_eq!((order.at(position), order.position(id)), (id, Some(position)));
            } else {
                let position = random / 8 % model.len();
                let removed = order.remove(position);
                assert_eq!((removed, order.position(removed)), (model.remove(position), None));
            }
            if id % 500 == 0 {
                assert!(order.iter().eq(model.iter().copied()));
                assert!(model.iter().enumerate().all(|(at, &id)| order.position(id) == Some(at)));
            }
        }
    }
}
