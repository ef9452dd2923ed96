//! SORT.

use std::cmp::Ordering;
use std::mem::take;
use std::ops::Range;

use crate::failure::wrong;
use crate::lines::Flag;
use crate::syntax::{Call, count, is_label};
use crate::text::{columns, compare, pad, padded};
use crate::{EditResult, Editor};

struct Field {
    columns: Range<usize>,
    is_descending: bool,
}

/// A field is one or two columns. Its A or D comes before them, unless the last field's comes after.
fn fields(words: &[String], bounds: Range<usize>) -> EditResult<Vec<Field>> {
    let is_order = |word: &String| word == "A" || word == "D";
    let order_follows = words.last().is_some_and(is_order) && !is_order(&words[0]);
    let mut fields = Vec::new();
    let mut words = words.iter().peekable();
    while words.peek().is_some() {
        let mut order = words.next_if(|word| is_order(word) && !order_follows);
        let mut column = || words.next_if(|word| !is_order(word)).map(|it| count(it)).transpose();
        let start = column()?.unwrap_or(bounds.start + 1);
        let end = column()?.unwrap_or(bounds.end);
        if order_follows {
            order = words.next_if(|word| is_order(word));
        }
        if start == 0 || end == 0 {
            return Err(wrong("Columns count from 1"));
        }
        let columns = start.min(end) - 1..start.max(end);
        fields.push(Field { columns, is_descending: order.is_some_and(|word| word == "D") });
    }
    if fields.is_empty() {
        fields.push(Field { columns: bounds, is_descending: false });
    }
    Ok(fields)
}

/// Only what is within the bounds moves. Gives 4 if it was in order, and 8 if there were no lines.
pub fn sort(editor: &mut Editor, call: &mut Call) -> EditResult {
    let mut words = call.words()?;
    let selection = words.take_selection();
    let (labels, words): (Vec<_>, Vec<_>) =
        words.0.into_iter().partition(|word| is_label(word.as_bytes()));
    let (fields, bounds) = (fields(&words, editor.bounds())?, editor.bounds());
    let lines = editor.range_of_labels(&labels)?;
    let places: Vec<_> = lines.filter(|&number| selection.has(&editor.lines[number])).collect();
    let mut sorted = places.clone();
    sorted.sort_by(|&one, &other| {
        let by = |field: &Field| {
            let key = |number| columns(editor.data(number), field.columns.clone());
            let order = compare(editor.charset, key(one), key(other));
            if field.is_descending { order.reverse() } else { order }
        };
        fields.iter().map(by).find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    });
    if sorted == places {
        return Ok(if places.is_empty() { 8 } else { 4 });
    }
    let mut new_numbers = Vec::from_iter(0..=editor.line_count());
    sorted.iter().zip(&places).for_each(|(&old, &new)| new_numbers[old] = new);
    editor.labels.follow(|line| new_numbers.get(line).copied());
    if bounds == (0..editor.limit()) && !editor.numbering.is_on() {
        let moved: Vec<_> = sorted.iter().map(|&number| take(&mut editor.lines[number])).collect();
        places.into_iter().zip(moved).for_each(|(number, line)| editor.lines[number] = line);
        editor.is_changed = true;
        return Ok(0);
    }
    let inside = |&number: &usize| columns(editor.data(number), bounds.clone()).to_vec();
    let moved: Vec<_> = sorted.iter().map(inside).collect();
    let marks = [Flag::Excluded, Flag::MarkedChanged, Flag::MarkedInError];
    let marked: Vec<_> =
        sorted.iter().map(|&it| marks.map(|mark| editor.lines[it].flags.has(mark))).collect();
    for ((number, mut text), marked) in places.into_iter().zip(moved).zip(marked) {
        marks.into_iter().zip(marked).for_each(|(mark, on)| editor.flag(number, mark, on));
        let mut data = padded(editor.data(number), bounds.start);
        let old = bounds.start..bounds.end.min(data.len());
        pad(&mut text, old.len());
        data.splice(old, text);
        editor.replace(number, &data, Flag::Typed);
    }
    Ok(0)
}
