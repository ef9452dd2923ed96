//! FIND, SEEK and EXCLUDE, and the operands that they share with CHANGE.

use std::ops::{Range, RangeInclusive};
use std::rc::Rc;

use crate::failure::{missing, unexpected, wrong};
use crate::lines::Flag;
use crate::pattern::{Pattern, Substitute};
use crate::syntax::{
    Call, Kind, SELECTIONS, Selection, Token, Words, count, is_label, keyword, tokens, upper,
};
use crate::text::{columns, pad, trimmed};
use crate::{EditResult, Editor, Failure};

const DIRECTIONS: &[&str] = &["NEXT", "ALL", "FIRST", "LAST", "PREV"];
const EXTENTS: &[&str] = &["CHARS CHAR", "PREFIX PRE", "SUFFIX SUF", "WORD"];

pub(super) const NOT_FOUND: i32 = 4;

/// What the last search of each kind has left.
#[derive(Clone, Default)]
pub struct Searches {
    pub(super) last: Option<Search>,
    pub(super) substitute: Option<Rc<Substitute>>,
    /// The last search met the end of the data, so RFIND starts at the other end.
    is_at_end: bool,
    /// The last search was an EXCLUDE, so RFIND excludes too.
    excludes: bool,
    /// Strings and lines, but for CHANGE strings and errors.
    pub(super) find_counts: [usize; 2],
    pub(super) seek_counts: [usize; 2],
    pub(super) exclude_counts: [usize; 2],
    pub(super) change_counts: [usize; 2],
}

impl Searches {
    /// Takes back the strings and operands of `earlier`, and keeps the counts.
    pub(super) fn restore(&mut self, earlier: Self) {
        (self.last, self.substitute) = (earlier.last, earlier.substitute);
        (self.is_at_end, self.excludes) = (earlier.is_at_end, earlier.excludes);
    }
}

#[derive(Clone)]
pub(super) struct Search {
    pub pattern: Rc<Pattern>,
    pub direction: &'static str,
    /// Whether a letter or a digit must, or must not, come before and after a match.
    neighbours: Option<[bool; 2]>,
    pub selection: Selection,
    /// With one column, a match must start there.
    pub columns: Vec<usize>,
    labels: Vec<String>,
}

/// A search, as it applies to the data now.
pub(super) struct Scan<'a> {
    search: &'a Search,
    pub lines: RangeInclusive<usize>,
    /// The offsets at which a match may start, and that which it may not pass.
    starts: Range<usize>,
    end: usize,
    padding: usize,
}

impl Scan<'_> {
    /// Copies a line, with as many of the blanks that follow it as could match.
    #[inline]
    pub fn load(&self, data: &[u8], line: &mut Vec<u8>) {
        line.clear();
        line.extend_from_slice(trimmed(data));
        pad(line, self.padding);
    }

    #[inline]
    pub fn first_in(&self, line: &[u8], mut from: usize) -> Option<Range<usize>> {
        let is_word = |at: Option<usize>| {
            at.and_then(|at| line.get(at)).is_some_and(|it| it.is_ascii_alphanumeric() || *it > 127)
        };
        loop {
            let starts = from.max(self.starts.start)..self.starts.end;
            let found = self.search.pattern.find(columns(line, 0..self.end), starts)?;
            let around = || [is_word(found.start.checked_sub(1)), is_word(Some(found.end))];
            if self.search.neighbours.is_none_or(|wanted| wanted == around()) {
                return Some(found);
            }
            from = found.start + 1;
        }
    }

    /// The next match in a line that has been changed up to `from`.
    pub fn after_change(&self, line: &mut Vec<u8>, from: usize) -> Option<Range<usize>> {
        pad(line, self.padding);
        // What has only now moved into the one column was not there to be found.
        self.first_in(line, from).filter(|_| self.search.columns.len() != 1)
    }

    fn last_in(&self, line: &[u8], before: usize) -> Option<Range<usize>> {
        let next = |last: &Range<usize>| self.first_in(line, last.start + 1);
        std::iter::successors(self.first_in(line, 0), next)
            .take_while(|it| it.start < before)
            .last()
    }
}

/// Takes out the tokens that are the command's `wanted` strings. Where there are too few, a lone
/// label, a number or a keyword is taken for one.
fn take_strings<'a>(tokens: Vec<Token<'a>>, wanted: usize) -> EditResult<(Vec<Token<'a>>, Words)> {
    let is_plain_label = |token: &&Token| token.kind == Kind::Plain && is_label(token.text);
    let has_range = tokens.iter().filter(is_plain_label).count() == 2;
    let doubt = |token: &Token| match upper(token.text) {
        _ if token.kind != Kind::Plain => 0,
        _ if is_label(token.text) => 1 + 5 * usize::from(has_range),
        word if word.bytes().all(|byte| byte.is_ascii_digit()) => 2,
        word => {
            let mut kinds = [SELECTIONS, EXTENTS, DIRECTIONS].into_iter();
            kinds.position(|kind| keyword(&word, kind).is_some()).map_or(0, |kind| 3 + kind)
        }
    };
    let doubts: Vec<_> = tokens.iter().map(doubt).collect();
    let mut chosen: Vec<_> = (0..tokens.len()).collect();
    chosen.sort_by_key(|&at| doubts[at]);
    if let Some(&extra) = chosen.get(wanted).filter(|&&at| doubts[at] == 0) {
        return Err(unexpected(tokens[extra].text));
    }
    chosen.truncate(wanted);
    let (strings, others): (Vec<_>, Vec<_>) = (0..tokens.len()).partition(|at| chosen.contains(at));
    let words = Words(others.into_iter().map(|at| upper(tokens[at].text)).collect());
    Ok((strings.into_iter().map(|at| tokens[at]).collect(), words))
}

pub(super) fn is_repeat(token: &Token) -> bool {
    token.kind == Kind::Plain && token.text == b"*"
}

impl Editor {
    /// Reads a search with `wanted` strings, and gives the last of them too.
    pub(super) fn read_search<'a>(
        &mut self,
        text: &'a [u8],
        wanted: usize,
    ) -> EditResult<(Search, Token<'a>)> {
        let (strings, mut words) = take_strings(tokens(text)?, wanted)?;
        if strings.len() < wanted {
            return Err(missing(if wanted == 1 { "a string" } else { "two strings" }));
        }
        let pattern = match is_repeat(&strings[0]) {
            true => self.last_search()?.pattern,
            false => Rc::new(Pattern::new(&strings[0], self.charset)?),
        };
        let direction = words.take(DIRECTIONS).unwrap_or("NEXT");
        let neighbours = match words.take(EXTENTS) {
            Some("PREFIX") => Some([false, true]),
            Some("SUFFIX") => Some([true, false]),
            Some("WORD") => Some([false, false]),
            _ => None,
        };
        let selection = words.take_selection();
        let (labels, columns): (Vec<_>, Vec<_>) =
            words.0.into_iter().partition(|word| is_label(word.as_bytes()));
        let mut columns = columns.iter().map(|word| count(word)).collect::<EditResult<Vec<_>>>()?;
        columns.sort_unstable();
        if columns.len() > 2 || columns.contains(&0) {
            return Err(wrong("A search takes one or two columns, which count from 1"));
        }
        let search = Search { pattern, direction, neighbours, selection, columns, labels };
        (self.searches.last, self.searches.excludes) = (Some(search.clone()), false);
        Ok((search, strings[wanted - 1]))
    }

    fn last_search(&self) -> EditResult<Search> {
        self.searches.last.clone().ok_or_else(|| missing("an earlier search to repeat"))
    }

    /// The last search, going on in its direction.
    pub(super) fn repeated_search(&self) -> EditResult<Search> {
        let search = self.last_search()?;
        let direction = match (matches!(search.direction, "LAST" | "PREV"), self.searches.is_at_end)
        {
            (false, false) => "NEXT",
            (false, true) => "FIRST",
            (true, false) => "PREV",
            (true, true) => "LAST",
        };
        Ok(Search { direction, ..search })
    }

    pub(super) fn scan<'a>(&self, search: &'a Search) -> EditResult<Scan<'a>> {
        let (starts, end) = match search.columns[..] {
            [only] => (only - 1..only, self.limit()),
            [left, right] => (left - 1..right, right.min(self.limit())),
            _ => (self.bounds(), self.bounds().end),
        };
        let reach = starts.end.saturating_add(search.pattern.length().unwrap_or(0));
        let padding =
            if search.pattern.may_end_in_blank() { self.data_width().min(reach) } else { 0 };
        Ok(Scan { search, lines: self.range_of_labels(&search.labels)?, starts, end, padding })
    }

    /// The one match that a search without ALL finds. For CHANGE it may be at the cursor.
    pub(super) fn find_one(
        &mut self,
        scan: &Scan,
        may_stay: bool,
    ) -> Option<(usize, Range<usize>)> {
        let (cursor, direction) = (self.cursor, scan.search.direction);
        let (first, last) = (*scan.lines.start(), *scan.lines.end());
        let at = cursor.column.saturating_sub(1);
        let (from, before) = match cursor.changed_from {
            Some(start) => (at, start),
            None if may_stay => (at, cursor.column),
            None => (cursor.column, at),
        };
        let mut line = Vec::new();
        let look = |number: usize| {
            scan.search.selection.has(&self.lines[number]).then_some(())?;
            scan.load(self.data(number), &mut line);
            let found = match (direction, number == cursor.line) {
                ("NEXT", true) => scan.first_in(&line, from),
                ("PREV", true) => scan.last_in(&line, before),
                ("PREV" | "LAST", _) => scan.last_in(&line, usize::MAX),
                _ => scan.first_in(&line, 0),
            };
            Some((number, found?))
        };
        let found = match direction {
            "NEXT" => (first.max(cursor.line)..=last).find_map(look),
            "PREV" => (first..=last.min(cursor.line)).rev().find_map(look),
            "LAST" => (first..=last).rev().find_map(look),
            _ => (first..=last).find_map(look),
        };
        self.searches.is_at_end = found.is_none();
        found
    }

    /// Counts the strings and the lines that it finds, and gives those lines the status `excluded`.
    fn look_for(&mut self, search: &Search, excluded: Option<bool>) -> EditResult<[usize; 2]> {
        let scan = self.scan(search)?;
        let (mut counts, mut line) = ([0, 0], Vec::new());
        let mut note = |editor: &mut Self, number: usize, start: usize, strings: usize| {
            if counts[0] == 0 {
                editor.move_cursor(number, start + 1);
                editor.bring_into_view(number);
            }
            counts = [counts[0] + strings, counts[1] + 1];
            excluded.into_iter().for_each(|on| editor.flag(number, Flag::Excluded, on));
        };
        if search.direction != "ALL" {
            if let Some((number, found)) = self.find_one(&scan, false) {
                note(self, number, found.start, 1);
            }
            return Ok(counts);
        }
        self.searches.is_at_end = false;
        for number in scan.lines.clone() {
            if !search.selection.has(&self.lines[number]) {
                continue;
            }
            scan.load(self.data(number), &mut line);
            let next = |last: &Range<usize>| scan.first_in(&line, last.end);
            let mut matches = std::iter::successors(scan.first_in(&line, 0), next);
            if let Some(first) = matches.next() {
                note(self, number, first.start, 1 + matches.count());
            }
        }
        Ok(counts)
    }

    fn find_and_show(&mut self, search: &Search) -> EditResult {
        self.searches.find_counts = self.look_for(search, Some(false))?;
        Ok(rc_of(self.searches.find_counts))
    }

    fn find_and_exclude(&mut self, search: Search) -> EditResult {
        let search = Search { selection: Selection::Shown, ..search };
        self.searches.excludes = true;
        self.searches.exclude_counts = self.look_for(&search, Some(true))?;
        Ok(rc_of(self.searches.exclude_counts))
    }
}

fn rc_of([strings, _]: [usize; 2]) -> i32 {
    if strings == 0 { NOT_FOUND } else { 0 }
}

/// FIND and SEEK give 12 where other commands give 20.
fn syntax_error(failure: Failure) -> Failure {
    Failure { rc: 12, ..failure }
}

pub fn find(editor: &mut Editor, call: &mut Call) -> EditResult {
    if call.text.is_empty() {
        return rfind(editor, call);
    }
    let (search, _) = editor.read_search(call.text, 1).map_err(syntax_error)?;
    editor.find_and_show(&search).map_err(syntax_error)
}

pub fn rfind(editor: &mut Editor, _: &mut Call) -> EditResult {
    let search = editor.repeated_search()?;
    if editor.searches.excludes {
        editor.find_and_exclude(search)
    } else {
        editor.find_and_show(&search)
    }
}

pub fn seek(editor: &mut Editor, call: &mut Call) -> EditResult {
    let (search, _) = editor.read_search(call.text, 1).map_err(syntax_error)?;
    editor.searches.seek_counts = editor.look_for(&search, None).map_err(syntax_error)?;
    Ok(rc_of(editor.searches.seek_counts))
}

pub fn exclude(editor: &mut Editor, call: &mut Call) -> EditResult {
    let tokens = tokens(call.text)?;
    let mut words = Words(tokens.iter().map(|token| upper(token.text)).collect());
    let is_all = words.take(&["ALL"]).is_some();
    let is_range = words.0.len() == 2 && words.0.iter().all(|word| is_label(word.as_bytes()));
    let has_no_string = is_all && words.0.is_empty() || is_range;
    if has_no_string && tokens.iter().all(|token| token.kind == Kind::Plain) {
        let lines = editor.range_of_labels(&words.0)?;
        editor.searches.exclude_counts = [lines.clone().count(); 2];
        lines.for_each(|number| editor.flag(number, Flag::Excluded, true));
        return Ok(rc_of(editor.searches.exclude_counts));
    }
    let (search, _) = editor.read_search(call.text, 1)?;
    editor.find_and_exclude(search)
}
