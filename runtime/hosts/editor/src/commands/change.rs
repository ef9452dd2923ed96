//! CHANGE and RCHANGE.

use std::ops::Range;
use std::rc::Rc;

use super::search::{NOT_FOUND, Scan, Search, is_repeat};
use crate::failure::{missing, out_of_range};
use crate::lines::Flag;
use crate::pattern::Substitute;
use crate::shifting::splice;
use crate::syntax::Call;
use crate::{EditResult, Editor};

/// A new string did not fit.
const INCOMPLETE: i32 = 8;

pub fn change(editor: &mut Editor, call: &mut Call) -> EditResult {
    let (search, new) = editor.read_search(call.text, 2)?;
    if !is_repeat(&new) {
        editor.searches.substitute = Some(Rc::new(Substitute::new(&new, editor.charset)?));
    }
    editor.change(&search)
}

pub fn rchange(editor: &mut Editor, _: &mut Call) -> EditResult {
    editor.change(&editor.repeated_search()?)
}

impl Editor {
    fn change(&mut self, search: &Search) -> EditResult {
        let substitute = self.searches.substitute.clone();
        let substitute = substitute.ok_or_else(|| missing("an earlier CHANGE to repeat"))?;
        substitute.check_against(&search.pattern)?;
        if let ([left, right], Some(length)) = (&search.columns[..], search.pattern.length()) {
            if length > right + 1 - left {
                return Err(out_of_range("The string is longer than its range of columns"));
            }
        }
        let scan = self.scan(search)?;
        self.searches.change_counts = [0, 0];
        let mut line = Vec::new();
        if search.direction == "ALL" {
            for number in scan.lines.clone() {
                if search.selection.has(&self.lines[number]) {
                    scan.load(self.data(number), &mut line);
                    let first = scan.first_in(&line, 0);
                    self.change_line(number, &mut line, &substitute, first, Some(&scan));
                }
            }
        } else if let Some((number, found)) = self.find_one(&scan, true) {
            scan.load(self.data(number), &mut line);
            self.change_line(number, &mut line, &substitute, Some(found), None);
        }
        Ok(match self.searches.change_counts {
            [0, 0] => NOT_FOUND,
            [_, 0] => 0,
            _ => INCOMPLETE,
        })
    }

    /// Changes the match `found`, and those after it if there is a scan for the `rest`.
    fn change_line(
        &mut self,
        number: usize,
        line: &mut Vec<u8>,
        substitute: &Substitute,
        mut found: Option<Range<usize>>,
        rest: Option<&Scan>,
    ) {
        let (mut new, mut is_changed) = (Vec::new(), false);
        // Blanks that a change leaves behind must not be changed in their turn, for ever.
        let mut unsearched = line.len();
        while let Some(old) = found {
            substitute.write(&line[old.clone()], self.profile.has_caps(), &mut new);
            let bound = self.bounds().end;
            let end = if old.end <= bound { bound } else { self.limit() };
            let fits = splice(line, old.clone(), &new, end);
            let after = if fits { old.start + new.len() } else { old.end };
            if self.searches.change_counts == [0, 0] {
                self.move_cursor(number, after + 1);
                self.cursor.changed_from = Some(old.start);
                self.bring_into_view(number);
            }
            self.searches.change_counts[usize::from(!fits)] += 1;
            self.flag(number, if fits { Flag::MarkedChanged } else { Flag::MarkedInError }, true);
            self.flag(number, Flag::Excluded, false);
            is_changed |= fits;
            unsearched = unsearched.saturating_sub(old.len());
            found = rest.filter(|_| unsearched > 0).and_then(|scan| scan.after_change(line, after));
        }
        if is_changed {
            self.replace(number, line, Flag::Changed);
        }
    }
}
