//! Names for lines. Each belongs to a level of macros, and goes when that level ends.

use std::ops::RangeInclusive;

pub struct Label {
    /// With its period, in upper case.
    pub name: String,
    pub level: usize,
    pub line: usize,
}

impl Label {
    fn is_reserved(&self) -> bool {
        self.name.starts_with(".Z")
    }
}

#[derive(Default)]
pub struct Labels(Vec<Label>);

impl Labels {
    pub fn line_of(&self, name: &str) -> Option<usize> {
        self.nearest(|label| label.name == name).map(|label| label.line)
    }

    pub fn on(&self, line: usize) -> Option<&Label> {
        self.nearest(|label| label.line == line && !label.is_reserved())
    }

    fn nearest(&self, is_wanted: impl Fn(&Label) -> bool) -> Option<&Label> {
        self.0.iter().filter(|label| is_wanted(label)).max_by_key(|label| label.level)
    }

    /// Without a name, it only clears the line. Returns whether a label was lost.
    pub fn set(&mut self, name: Option<String>, level: usize, line: usize) -> bool {
        let count = self.0.len();
        let clashes = |old: &Label| {
            old.line == line && !old.is_reserved() || Some(&old.name) == name.as_ref()
        };
        self.0.retain(|old| old.level != level || !clashes(old));
        let is_lost = self.0.len() < count;
        self.0.extend(name.map(|name| Label { name, level, line }));
        is_lost
    }

    /// Sets one of the editor's own labels, which may share a line with others.
    pub fn mark(&mut self, name: &str, level: usize, line: usize) {
        self.0.retain(|old| old.level != level || old.name != name);
        self.0.push(Label { name: name.to_owned(), level, line });
    }

    pub fn clear(&mut self, lines: &RangeInclusive<usize>) {
        self.0.retain(|label| label.is_reserved() || !lines.contains(&label.line));
    }

    pub fn keep_levels_to(&mut self, level: usize) {
        self.0.retain(|label| label.level <= level);
    }

    /// `new_number` gives each line's number after a change, if it is still there.
    pub fn follow(&mut self, new_number: impl Fn(usize) -> Option<usize>) {
        self.0.retain_mut(|label| new_number(label.line).map(|line| label.line = line).is_some());
    }
}
