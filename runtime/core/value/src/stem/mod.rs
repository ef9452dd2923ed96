//! Stems.
//!
//! A tail is cut at its periods, and each part picks an entry of a table, so `a.i.j` is two array
//! lookups and builds no text. It is the derived tail that is cut, not the symbol, so `a.k` is the
//! same variable as `a.i.j` when `k` is `1.2`.

mod array;
mod recent;
mod table;

use rexx_language::Result;

use crate::heap::{Owned, Ref};
use crate::{Builder, Shape, Value, word};
pub(crate) use table::Table;

/// How many parts a tail is cut into at most. The last keeps any further periods.
pub const MAX_TAIL_PARTS: usize = 4;

/// A stem lives in a variable's slot as a heap object that nothing else refers to.
#[derive(Default)]
#[repr(C)]
pub struct Stem {
    pub(crate) default: Option<Value>,
    /// Not 0 once a compound variable may have held a counted reference. Until then, compiled code
    /// stores without loading the old value, and so does not wait for the memory of a large array.
    pub(crate) has_references: u64,
    pub(crate) root: Node,
}

#[derive(Default)]
#[repr(C)]
pub(crate) struct Node {
    pub(crate) values: Table,
    /// Each entry is a stem without a default.
    pub(crate) branches: Table,
}

impl Stem {
    /// The stem in `slot`, if it has been given one.
    #[inline]
    pub fn of(slot: &Option<Value>) -> Option<&Self> {
        slot.as_ref()?.heap().and_then(Ref::stem)
    }

    /// The stem in `slot`, which gets an empty one if need be.
    #[inline]
    pub fn of_mut(slot: &mut Option<Value>) -> &mut Self {
        let stem = slot.get_or_insert_with(|| Self::with_default(None));
        stem.stem_mut().expect("a stem's slot holds a stem")
    }

    /// What a slot holds after an assignment to the whole stem.
    pub fn with_default(default: Option<Value>) -> Value {
        Value::from_heap(Owned::stem(Self { default, has_references: 0, root: Node::default() }))
    }

    #[inline]
    pub fn default_value(&self) -> Option<&Value> {
        self.default.as_ref()
    }

    /// [`Self::get`] on the stem in `slot`, if it has one.
    #[inline(always)]
    pub fn element<'a>(slot: &'a Option<Value>, parts: &[Value]) -> Result<Option<&'a Value>> {
        match Self::of(slot) {
            Some(stem) => stem.get(parts),
            None => Ok(None),
        }
    }

    /// The value of the compound variable whose tail is `parts` joined by periods.
    #[inline(always)]
    pub fn get(&self, parts: &[Value]) -> Result<Option<&Value>> {
        // A tail that is found as it is has been cut in the same way.
        let mut stored = self.find(parts);
        if stored.is_none() && needs_cutting(parts) {
            let (path, length) = cut(parts)?;
            stored = self.find(&path[..length]);
        }
        Ok(stored.or(self.default.as_ref()).filter(|value| value.word() != word::DROPPED))
    }

    /// The same for a tail of one part, unless that has to be cut.
    #[inline(always)]
    pub fn get_fast(&self, key: &Value) -> Option<&Value> {
        let default = || self.default.as_ref().filter(|_| !has_period(key));
        let stored = self.root.values.get(key).as_ref();
        stored.or_else(default).filter(|value| value.word() != word::DROPPED)
    }

    #[inline(always)]
    fn find(&self, path: &[Value]) -> Option<&Value> {
        let (last, branches) = path.split_last()?;
        let mut leaf = self;
        for part in branches {
            leaf = Self::of(leaf.root.branches.get(part))?;
        }
        leaf.root.values.get(last).as_ref()
    }

    #[inline(always)]
    pub fn set(&mut self, parts: &[Value], value: Value) -> Result<()> {
        self.has_references |= u64::from(!value.is_immediate());
        if let [key] = parts {
            if let Some(place) = self.root.values.existing(key) {
                *place = Some(value);
                return Ok(());
            }
        }
        self.insert(parts, value)
    }

    #[inline(never)]
    fn insert(&mut self, parts: &[Value], value: Value) -> Result<()> {
        with_path(parts, |branches, last| {
            let mut stem = self;
            for part in branches {
                stem = Self::of_mut(stem.root.branches.entry(part)?);
            }
            *stem.root.values.entry(last)? = Some(value);
            Ok(())
        })
    }

    pub fn unset(&mut self, parts: &[Value]) -> Result<()> {
        if self.default.is_some() {
            return self.set(parts, Value::DROPPED);
        }
        with_path(parts, |branches, last| self.remove(branches, last))
    }

    fn remove(&mut self, branches: &[Value], last: &Value) -> Result<()> {
        match branches {
            [] => self.root.values.remove(last),
            [part, rest @ ..] if self.root.branches.get(part).is_some() => {
                let branch = Self::of_mut(self.root.branches.entry(part)?);
                branch.remove(rest, last)?;
                if branch.root.values.is_plainly_empty() && branch.root.branches.is_plainly_empty()
                {
                    self.root.branches.remove(part);
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Adds the name and value of the stem, if it has one, and of each variable that has its own.
    pub fn list(&self, name: &Value, found: &mut Vec<(Value, Value)>) -> Result<()> {
        found.extend(self.default.clone().map(|value| (name.clone(), value)));
        for (key, place) in self.root.values.entries() {
            if let Some(value) = place.as_ref().filter(|value| value.word() != word::DROPPED) {
                found.push((Self::derived_name(&name.text(), &[key])?, value.clone()));
            }
        }
        for (key, branch) in self.root.branches.entries() {
            let name = Self::derived_name(&name.text(), &[key, Value::EMPTY])?;
            Self::of(branch).map_or(Ok(()), |branch| branch.list(&name, found))?;
        }
        Ok(())
    }

    /// The name of a compound variable: its stem's name, which ends with a period, and its tail.
    pub fn derived_name(stem: &[u8], parts: &[Value]) -> Result<Value> {
        let mut name = Builder::with_capacity(stem.len() + 2 * parts.len())?;
        name.push(stem)?;
        for (index, part) in parts.iter().enumerate() {
            if index > 0 {
                name.push_byte(b'.')?;
            }
            name.push_value(part)?;
        }
        Ok(name.finish())
    }
}

/// Gives `visit` the tail as it is stored: the parts that pick branches, and the last.
#[inline]
fn with_path<T>(parts: &[Value], visit: impl FnOnce(&[Value], &Value) -> Result<T>) -> Result<T> {
    let recut;
    let mut path = parts;
    if needs_cutting(parts) {
        recut = cut(parts)?;
        path = &recut.0[..recut.1];
    }
    visit(&path[..path.len() - 1], &path[path.len() - 1])
}

#[inline(always)]
fn needs_cutting(parts: &[Value]) -> bool {
    !(1..=MAX_TAIL_PARTS).contains(&parts.len())
        || parts.iter().any(|part| part.as_small_whole().is_none() && has_period(part))
}

#[inline(always)]
fn has_period(part: &Value) -> bool {
    match (part.shape(), part.as_packed()) {
        (Shape::Whole(_), _) => false,
        (Shape::Decimal { .. }, _) => true,
        (_, Some((bytes, _))) => {
            const ONES: u64 = u64::MAX / 255;
            let difference = bytes ^ (ONES * u64::from(b'.'));
            difference.wrapping_sub(ONES) & !difference & (ONES << 7) != 0
        }
        _ => part.heap().is_some_and(|object| object.view().has(|byte| byte == b'.')),
    }
}

#[inline(never)]
fn cut(parts: &[Value]) -> Result<([Value; MAX_TAIL_PARTS], usize)> {
    let tail = Stem::derived_name(b"", parts)?;
    let mut path = [Value::EMPTY; MAX_TAIL_PARTS];
    let mut count = 0;
    for part in tail.text().splitn(MAX_TAIL_PARTS, |&byte| byte == b'.') {
        path[count] = Value::try_new(part)?;
        count += 1;
    }
    Ok((path, count))
}
