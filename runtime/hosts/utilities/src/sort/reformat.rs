//! What INREC, OUTREC and OUTFIL do to a record: BUILD, OVERLAY, FINDREP, or IFTHEN clauses of them.

use super::build::Pieces;
use super::condition::{Condition, Defaults};
use super::fields::{LONGEST_RECORD, Reading, Scope};
use super::stream::{DESCRIPTOR, Shape};
use crate::Result;
use crate::control::Item;
use crate::failure::{invalid, unsupported};

#[derive(Default)]
pub struct Reformat {
    clauses: Vec<Clause>,
    /// IFOUTLEN.
    length: Option<usize>,
    record: Vec<u8>,
    spare: Vec<u8>,
}

struct Clause {
    when: When,
    action: Option<Action>,
    /// HIT=NEXT.
    goes_on: bool,
}

enum When {
    Always,
    Holds(Condition),
    /// One of the conditions since the last such clause has held.
    AnyHeld,
    NoneHeld,
}

enum Action {
    Build(Pieces),
    Overlay(Pieces),
    Replace(Replacements),
}

/// FINDREP.
struct Replacements {
    pairs: Vec<(Vec<u8>, Vec<u8>)>,
    columns: std::ops::Range<usize>,
    most: usize,
    may_cut: bool,
}

impl Action {
    fn parse(operand: &Item, scope: &Scope) -> Result<Option<Self>> {
        Ok(Some(match operand.keyword() {
            ("BUILD" | "FIELDS" | "OUTREC", Some(list)) => {
                Self::Build(Pieces::parse(list, scope, false)?)
            }
            ("OVERLAY", Some(list)) => Self::Overlay(Pieces::parse(list, scope, true)?),
            ("FINDREP", Some(list)) => Self::Replace(Replacements::parse(list, scope)?),
            _ => return Ok(None),
        }))
    }
}

impl Clause {
    fn parse(list: &Item, scope: &Scope) -> Result<Self> {
        let (mut when, mut action, mut goes_on) = (None, None, false);
        for operand in list.each() {
            match (operand.keyword(), operand.keyword().1.and_then(Item::word)) {
                (("WHEN", _), Some("INIT")) => when = Some(When::Always),
                (("WHEN", _), Some("ANY")) => when = Some(When::AnyHeld),
                (("WHEN", _), Some("NONE")) => when = Some(When::NoneHeld),
                (("WHEN", Some(test @ Item::List(_))), _) => {
                    when = Some(When::Holds(Condition::parse(test, scope, Defaults::default())?));
                }
                (("HIT", _), Some("NEXT")) => goes_on = true,
                _ => match Action::parse(operand, scope)? {
                    Some(_) if action.is_some() => {
                        return invalid(
                            "an IFTHEN can have only one of BUILD, OVERLAY and FINDREP",
                        );
                    }
                    found @ Some(_) => action = found,
                    None => return unsupported(format_args!("IFTHEN {}", named(operand))),
                },
            }
        }
        when.map_or_else(|| invalid("IFTHEN needs WHEN"), |when| Ok(Self { when, action, goes_on }))
    }
}

/// An operand, without a long list.
pub fn named(operand: &Item) -> String {
    match operand.keyword() {
        (key, Some(Item::List(_))) => key.to_owned(),
        _ => operand.to_string(),
    }
}

impl Reformat {
    /// Returns whether the operand is one that reformats.
    pub fn add(&mut self, operand: &Item, scope: &Scope) -> Result<bool> {
        match operand.keyword() {
            ("IFTHEN", Some(list)) => self.clauses.push(Clause::parse(list, scope)?),
            ("IFOUTLEN", Some(length)) => match length.number() {
                Some(length @ 1..=LONGEST_RECORD) => self.length = Some(length),
                _ => return invalid(format_args!("{operand} is not valid")),
            },
            _ => match Action::parse(operand, scope)? {
                Some(_) if !self.clauses.is_empty() => {
                    return invalid(format_args!(
                        "{} cannot go with another way of reformatting",
                        named(operand)
                    ));
                }
                action @ Some(_) => {
                    self.clauses.push(Clause { when: When::Always, action, goes_on: true })
                }
                None => return Ok(false),
            },
        }
        Ok(true)
    }

    pub fn is_empty(&self) -> bool {
        self.clauses.is_empty()
    }

    /// The shape of the records that it makes of those of the shape `old`.
    pub fn shape(&self, old: Shape) -> Result<Shape> {
        let (mut longest, mut current) = (Some(0), old.longest());
        for Clause { when, action, .. } in &self.clauses {
            let length = match action {
                Some(Action::Build(pieces)) if old.is_variable() && !pieces.keeps_descriptor() => {
                    return invalid("the items for variable records must start with 1,4");
                }
                Some(Action::Build(pieces)) => match pieces.rest() {
                    Some(_) if matches!(old, Shape::Fixed(_)) => {
                        return invalid("a position for fixed records has no length");
                    }
                    Some(start) => current.map(|it| pieces.end + it.saturating_sub(start)),
                    None => Some(pieces.end),
                },
                Some(Action::Overlay(pieces)) => current.map(|it| it.max(pieces.end)),
                _ => current,
            };
            match when {
                When::Always => current = length,
                _ => longest = longest.zip(length).map(|(one, other)| one.max(other)),
            }
        }
        let takes_all = self.clauses.iter().any(|it| matches!(it.when, When::NoneHeld));
        let longest = if takes_all {
            longest
        } else {
            longest.zip(current).map(|(one, other)| one.max(other))
        };
        Ok(match (old, self.length.or(longest)) {
            (Shape::Variable(_), length) => Shape::Variable(length),
            (_, Some(length)) => Shape::Fixed(length),
            (_, None) => Shape::Lines,
        })
    }

    /// `shapes` are those before and after.
    #[inline]
    pub fn apply<'a>(
        &'a mut self,
        record: &'a [u8],
        shapes: [Shape; 2],
        reading: Reading,
    ) -> Result<&'a [u8]> {
        if self.is_empty() { Ok(record) } else { self.rewrite(record, shapes, reading) }
    }

    fn rewrite(
        &mut self,
        old: &[u8],
        [before, after]: [Shape; 2],
        reading: Reading,
    ) -> Result<&[u8]> {
        let (Self { clauses, record, spare, length }, blank) = (self, reading.charset.code(b' '));
        // Clauses may use the columns after the end of a record.
        let is_conditional = clauses.len() > 1 || !matches!(clauses[0].when, When::Always);
        let reading =
            if is_conditional { Reading { filler: Some(blank), ..reading } } else { reading };
        record.clear();
        record.extend_from_slice(old);
        let (mut any_held, mut recently_held) = (false, false);
        for Clause { when, action, goes_on } in clauses {
            let applies = match when {
                When::Always => true,
                When::Holds(condition) => condition.holds(record, reading, false)?,
                When::AnyHeld => std::mem::take(&mut recently_held),
                When::NoneHeld => !any_held,
            };
            if !applies {
                continue;
            }
            match action {
                Some(Action::Build(pieces)) => {
                    pieces.build(record, spare, reading)?;
                    std::mem::swap(record, spare);
                }
                Some(Action::Overlay(pieces)) => pieces.overlay(record, spare, reading)?,
                Some(Action::Replace(replacements)) => {
                    replacements.apply(record, spare, before, blank)?
                }
                None => {}
            }
            if matches!(when, When::Holds(_)) {
                (any_held, recently_held) = (true, true);
            }
            if matches!(when, When::Holds(_) | When::AnyHeld) && !*goes_on {
                break;
            }
        }
        match after {
            Shape::Fixed(length) => record.resize(length, blank),
            _ => record.truncate(length.unwrap_or(usize::MAX)),
        }
        after.describe(record);
        Ok(record)
    }
}

impl Replacements {
    fn parse(list: &Item, scope: &Scope) -> Result<Self> {
        let mut all =
            Self { pairs: Vec::new(), columns: 0..usize::MAX, most: usize::MAX, may_cut: false };
        let (mut sought, mut replacement) = (Vec::new(), None);
        for operand in list.each() {
            let (key, value) = operand.keyword();
            let strings = || {
                value
                    .map_or(&[][..], Item::each)
                    .iter()
                    .map(|it| scope.bytes(it))
                    .collect::<Result<Vec<_>>>()
            };
            match (key, value.and_then(Item::number), value.and_then(Item::word)) {
                ("IN", ..) => sought = strings()?,
                ("OUT", ..) => replacement = strings()?.pop(),
                ("INOUT", ..) => all.pairs.extend(strings()?.chunks(2).map(|it| {
                    (it.get(1).map_or(Vec::new(), |_| it[0].clone()), it[it.len() - 1].clone())
                })),
                ("STARTPOS", Some(position @ 1..), _) => all.columns.start = position - 1,
                ("ENDPOS", Some(position), _) => all.columns.end = position,
                ("DO", Some(most), _) => all.most = most,
                ("OVERRUN", _, Some(choice @ ("TRUNC" | "ERROR"))) => {
                    all.may_cut = choice == "TRUNC"
                }
                _ => return unsupported(format_args!("FINDREP {operand}")),
            }
        }
        all.pairs.extend(
            replacement.iter().flat_map(|new| sought.iter().map(|old| (old.clone(), new.clone()))),
        );
        match all.pairs.is_empty() || all.pairs.iter().any(|it| it.0.is_empty()) {
            true => invalid("FINDREP needs pairs of strings, in IN and OUT or in INOUT"),
            false => Ok(all),
        }
    }

    fn apply(
        &self,
        record: &mut Vec<u8>,
        new: &mut Vec<u8>,
        shape: Shape,
        blank: u8,
    ) -> Result<()> {
        let first = self.columns.start.max(if shape.is_variable() { DESCRIPTOR } else { 0 });
        let (mut at, end, mut left) =
            (first.min(record.len()), self.columns.end.min(record.len()), self.most);
        new.clear();
        new.extend_from_slice(&record[..at]);
        while at < end && left > 0 && new.len() <= LONGEST_RECORD {
            match self.pairs.iter().find(|it| record[at..end].starts_with(&it.0)) {
                Some((old, replacement)) => {
                    new.extend_from_slice(replacement);
                    (at, left) = (at + old.len(), left - 1);
                }
                None => {
                    new.push(record[at]);
                    at += 1;
                }
            }
        }
        new.extend_from_slice(&record[at..]);
        let room = shape.longest().unwrap_or(LONGEST_RECORD).max(record.len());
        if !self.may_cut && new.iter().skip(room).any(|&code| code != blank) {
            return invalid(
                "FINDREP pushes data past the end of a record; OVERRUN=TRUNC allows that",
            );
        }
        new.truncate(room);
        std::mem::swap(record, new);
        Ok(())
    }
}
