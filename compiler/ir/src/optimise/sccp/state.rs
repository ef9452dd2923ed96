//! The abstract state at one point of a function, with its join and widening.

use crate::ir::{Fact, KnownNumeric, Place};

/// The places that are followed, sorted.
pub(super) struct Places(Vec<Place>);

impl Places {
    pub fn new(sorted: Vec<Place>) -> Self {
        Self(sorted)
    }

    pub fn index(&self, place: Place) -> Option<usize> {
        self.0.binary_search(&place).ok()
    }

    pub fn iter(&self) -> impl Iterator<Item = Place> {
        self.0.iter().copied()
    }
}

#[derive(Clone)]
pub(super) struct State {
    /// In the order of [`Places`].
    pub contents: Vec<Fact>,
    /// Only on an edge, or at the top of a block.
    pub parameters: Vec<Fact>,
    pub numeric: KnownNumeric,
}

impl State {
    pub fn on_entry(places: &Places, numeric: KnownNumeric) -> Self {
        let content =
            |place: Place| if place.shared().is_some() { Fact::UNKNOWN } else { Fact::ABSENT };
        Self { contents: places.iter().map(content).collect(), parameters: Vec::new(), numeric }
    }

    /// Keeps only what `other` knows too, and says whether anything was lost.
    pub fn absorb(&mut self, other: &Self, widen: bool) -> bool {
        let numeric = self.numeric.join(other.numeric);
        let mut changed = std::mem::replace(&mut self.numeric, numeric) != numeric;
        let known = self.contents.iter_mut().chain(&mut self.parameters);
        for (known, other) in known
            .zip(other.contents.iter().chain(&other.parameters))
            .filter(|(known, other)| known != other)
        {
            let joined = if widen { known.widen(other) } else { known.join(other) };
            changed |= joined != *known;
            *known = joined;
        }
        changed
    }

    /// A number that was exact under the old DIGITS need not be under the new.
    pub fn set_digits(&mut self, digits: Option<u32>) {
        let grows = matches!((self.numeric.digits, digits), (Some(old), Some(new)) if old <= new);
        let old = self.numeric;
        self.numeric.digits = digits;
        for content in &mut self.contents {
            *content = content.clone().under(old);
            content.exact &= grows;
            *content = content.clone().under(self.numeric);
        }
    }
}
