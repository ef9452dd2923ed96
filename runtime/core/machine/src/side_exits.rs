//! Counters of the side exits that compiled code takes, under `--count-side-exits`.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io::Write;

use crate::Machine;

/// By exec and line.
#[derive(Default)]
pub(crate) struct SideExits(BTreeMap<(Vec<u8>, u32), u64>);

impl Machine {
    pub fn count_side_exit(&mut self, site: usize) {
        let place = (self.exec.name.to_vec(), self.exec.site(site).line);
        *self.side_exits.0.entry(place).or_default() += 1;
    }
}

impl SideExits {
    /// Writes the counts to standard error, the highest first.
    pub fn report(&self) {
        let mut counts = Vec::from_iter(&self.0);
        counts.sort_by_key(|&(_, count)| Reverse(count));
        for ((exec, line), count) in counts {
            let exec = String::from_utf8_lossy(exec);
            // A report that cannot be written must not change how the program ends.
            let _ = writeln!(std::io::stderr(), "{count:>12} side exits at {exec} line {line}");
        }
    }
}
