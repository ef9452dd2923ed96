//! Reads SORT's control statements into a plan.

use std::collections::BTreeSet;

use super::condition::{Condition, Defaults};
use super::fields::{Cursor, Field, Scope};
use super::keys::Key;
use super::numbers::Format;
use super::outfil::Outfil;
use super::reformat::{Reformat, named};
use crate::Result;
use crate::control::{self, Item, Statement};
use crate::failure::{invalid, unsupported};

const OPERATIONS: [&str; 15] = [
    "SORT", "MERGE", "OPTION", "INCLUDE", "OMIT", "SUM", "INREC", "OUTREC", "OUTFIL", "RECORD",
    "END", "JOINKEYS", "ALTSEQ", "MODS", "DEBUG",
];

/// Options that tune z/OS, or that ask for what is always done. They change no result.
const WITHOUT_EFFECT: &str = "EQUALS NOEQUALS DYNALLOC FILSZ SIZE AVGRLEN HIPRMAX DSPSIZE MOSIZE DSA RESALL RESINV
    ARESALL ARESINV LIST NOLIST LISTX NOLISTX MSGPRT MSG CKPT CHKPT NOBLKSET CHECK NOCHECK VERIFY NOVERIFY
    WRKREL NOWRKREL WRKSEC NOWRKSEC OUTREL NOOUTREL NOOUTSEC SDB SOLRF RESET NORESET CINV NOCINV DYNSPC
    DYNAPCT NOSZERO NOVLSHRT NOVLSCMP NOVLLONG ABEND NOABEND SMF CMP WORK FILES";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operation {
    Sort,
    Merge,
    Copy,
}

#[derive(Default)]
pub struct Plan {
    pub operation: Option<Operation>,
    pub keys: Vec<Key>,
    pub filter: Option<Condition>,
    pub inrec: Reformat,
    /// No fields, for SUM FIELDS=NONE.
    pub sum: Option<Vec<Field>>,
    pub outrec: Reformat,
    pub outfils: Vec<Outfil>,
    pub options: Options,
}

#[derive(Default)]
pub struct Options {
    pub skip: usize,
    pub stop_after: Option<usize>,
    pub memory: Option<usize>,
    /// NZDPRINT: a positive zoned sum has the sign C.
    pub signs_sums: bool,
    /// VLSHRT and VLSCMP.
    pub allows_short: bool,
    pub pads_short: bool,
    /// What RECORD says of a file without a RECFM.
    pub is_variable: bool,
    pub input_dd: Option<String>,
    pub output_dd: Option<String>,
    /// The return codes for an overflow of a sum, and for an empty SORTOUT.
    pub overflow_rc: i32,
    pub empty_rc: i32,
}

impl Plan {
    /// A statement in `overriding`, from DFSPARM, takes the place of one of its kind in `cards`.
    pub fn parse(cards: &[Vec<u8>], overriding: &[Vec<u8>], scope: &Scope) -> Result<Self> {
        let is_end = |card: &&Vec<u8>| card.trim_ascii().eq_ignore_ascii_case(b"END");
        let cards = &cards[..cards.iter().take_while(|it| !is_end(it)).count()];
        let (mut statements, later) = (
            control::statements(cards, &OPERATIONS)?,
            control::statements(overriding, &OPERATIONS)?,
        );
        let may_repeat = |it: &Statement| matches!(&it.operation[..], "OPTION" | "OUTFIL");
        let kind =
            |it: &Statement| it.operation.replace("OMIT", "INCLUDE").replace("MERGE", "SORT");
        statements
            .retain(|it| may_repeat(it) || !later.iter().any(|other| kind(other) == kind(it)));
        let (mut plan, mut seen) = (Self::default(), BTreeSet::new());
        for statement in statements.iter().take_while(|it| it.operation != "END").chain(&later) {
            plan.add(statement, scope)?;
            if !may_repeat(statement) && !seen.insert(kind(statement)) {
                return invalid(format_args!(
                    "{} repeats or contradicts an earlier statement",
                    statement.operation
                ));
            }
        }
        let overlap =
            |one: &Field, other: &Field| one.start < other.end() && other.start < one.end();
        match (plan.operation, &plan.sum) {
            (None, _) => invalid("there is no SORT or MERGE statement, and no OPTION COPY"),
            (Some(Operation::Copy), Some(_)) => invalid("SUM needs the keys of a sort or a merge"),
            (_, Some(sums))
                if sums.iter().any(|sum| plan.keys.iter().any(|key| overlap(sum, &key.field))) =>
            {
                invalid("a field of SUM overlaps a key")
            }
            _ => Ok(plan),
        }
    }

    fn add(&mut self, Statement { operation, operands }: &Statement, scope: &Scope) -> Result<()> {
        let value =
            |key| operands.iter().map(Item::keyword).find(|it| it.0 == key).and_then(|it| it.1);
        let defaults = match value("FORMAT").map(Item::to_string).as_deref() {
            None => Defaults::default(),
            Some("SS") => Defaults { format: None, is_substring: true },
            Some(name) => match Format::named(name) {
                None => return unsupported(format_args!("the format {name}")),
                format => Defaults { format, is_substring: false },
            },
        };
        let operation = &operation[..];
        let required =
            |key| value(key).map_or_else(|| invalid(format_args!("{operation} needs {key}=")), Ok);
        match operation {
            "SORT" | "MERGE" => self.add_keys(operation, required("FIELDS")?, scope, defaults)?,
            "INCLUDE" | "OMIT" => {
                let condition = Condition::parse(required("COND")?, scope, defaults)?;
                self.filter = Some(if operation == "OMIT" {
                    Condition::Not(condition.into())
                } else {
                    condition
                });
            }
            "SUM" => self.sum = Some(sum_fields(required("FIELDS")?, scope, defaults)?),
            "OUTFIL" => {
                self.outfils.push(Outfil::parse(operands, scope)?);
                return Ok(());
            }
            "INREC" | "OUTREC" if operands.is_empty() => drop(required("BUILD")?),
            "OPTION" | "INREC" | "OUTREC" | "RECORD" => {}
            _ => return unsupported(operation),
        }
        for operand in operands {
            let is_taken = match (operation, operand.keyword()) {
                ("SORT" | "MERGE" | "SUM", ("FIELDS" | "FORMAT", _)) => true,
                ("INCLUDE" | "OMIT", ("COND" | "FORMAT", _)) | ("RECORD", ("LENGTH", _)) => true,
                ("INREC", _) => self.inrec.add(operand, scope)?,
                ("OUTREC", _) => self.outrec.add(operand, scope)?,
                ("RECORD", ("TYPE", Some(kind))) => {
                    self.options.is_variable = kind.to_string().starts_with('V');
                    true
                }
                ("OPTION", ("COPY", None)) => {
                    self.operation = Some(Operation::Copy);
                    true
                }
                ("SORT" | "MERGE" | "OPTION", _) => self.options.add(operand),
                _ => false,
            };
            if !is_taken {
                return unsupported(format_args!("{operation} {}", named(operand)));
            }
        }
        Ok(())
    }

    fn add_keys(
        &mut self,
        operation: &str,
        list: &Item,
        scope: &Scope,
        defaults: Defaults,
    ) -> Result<()> {
        if matches!(list.each(), [only] if only.word() == Some("COPY")) {
            self.operation = Some(Operation::Copy);
            return Ok(());
        }
        self.operation.get_or_insert(if operation == "SORT" {
            Operation::Sort
        } else {
            Operation::Merge
        });
        let mut cursor = Cursor { scope, rest: list.each() };
        while !cursor.rest.is_empty() {
            let mut field = cursor.required_field()?;
            field.format = field.format.or(defaults.format);
            let Some(order) = cursor.take(|it| it.word().filter(|it| matches!(*it, "A" | "D")))
            else {
                return cursor.expected("a format, and then A or D");
            };
            if !matches!(field.format, Some(Format::Character | Format::Binary | Format::Fixed)) {
                field.numeric_format()?;
            }
            self.keys.push(Key { field, is_descending: order == "D" });
        }
        Ok(())
    }
}

fn sum_fields(list: &Item, scope: &Scope, defaults: Defaults) -> Result<Vec<Field>> {
    let (mut cursor, mut fields) = (Cursor { scope, rest: list.each() }, Vec::new());
    if matches!(cursor.rest, [only] if only.word() == Some("NONE")) {
        return Ok(fields);
    }
    while !cursor.rest.is_empty() {
        let mut field = cursor.required_field()?;
        field.format = field.format.or(defaults.format);
        if !matches!(
            field.numeric_format()?,
            Format::Zoned | Format::Packed | Format::Binary | Format::Fixed
        ) {
            return invalid("a field of SUM must be ZD, PD, BI or FI");
        }
        fields.push(field);
    }
    Ok(fields)
}

impl Options {
    /// Returns whether it is an option that is supported.
    pub fn add(&mut self, operand: &Item) -> bool {
        let (key, value) = operand.keyword();
        let (number, word) = (value.and_then(Item::number), value.and_then(Item::word));
        let rc = word
            .and_then(|it| it.strip_prefix("RC")?.parse().ok())
            .filter(|rc| matches!(rc, 0 | 4 | 16));
        match (key, number, rc) {
            ("SKIPREC", Some(count), _) => self.skip = count,
            ("STOPAFT", Some(_), _) => self.stop_after = number,
            ("MAINSIZE", ..) => self.memory = word.and_then(size),
            ("ZDPRINT" | "NZDPRINT", ..) => {
                self.signs_sums = key == "NZDPRINT" || word == Some("NO")
            }
            ("VLSHRT", ..) => self.allows_short = true,
            ("VLSCMP", ..) => self.pads_short = true,
            ("SORTIN", ..) => self.input_dd = word.map(str::to_owned),
            ("SORTOUT", ..) => self.output_dd = word.map(str::to_owned),
            ("OVFLO", _, Some(rc)) => self.overflow_rc = rc,
            ("NULLOUT", _, Some(rc)) => self.empty_rc = rc,
            ("PAD" | "TRUNC" | "NULLOFL", _, Some(0)) => {}
            _ => return WITHOUT_EFFECT.split_whitespace().any(|it| it == key),
        }
        true
    }
}

/// `n`, `nK` or `nM`.
fn size(text: &str) -> Option<usize> {
    let digits = text.trim_end_matches(['K', 'M']);
    let shift = ["", "K", "M"].iter().position(|unit| *unit == &text[digits.len()..])? * 10;
    digits.parse::<usize>().ok()?.checked_mul(1 << shift)
}
