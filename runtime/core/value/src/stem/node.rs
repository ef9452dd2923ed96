//! One node of a stem's trie, and the rule by which it cuts a tail.
//!
//! The invariant is that a tail has exactly one place, however its parts arrive: `a.i.j` and `a.k`
//! are one variable when `k` is `1.2`. So whatever is found by following the parts as they are
//! is the right variable, and compiled code needs the rule only when it finds nothing.

use rexx_language::Result;
use smallvec::{SmallVec, smallvec};

use super::{Stem, Table};
use crate::{Scratch, Shape, Value};

/// No node is deeper, so that recursion is bounded.
const DEEPEST: usize = 16;

type Parts = SmallVec<[Value; 4]>;

/// Where a node cuts a tail into the key of a branch and the rest. It follows how the program writes.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Cut {
    /// It has no branches, and keeps a dotted tail whole, as for `size.dsname`.
    #[default]
    Nowhere,
    /// At the first period, as for `g.0owner.dsname` and `a.i.j`.
    First,
    /// At the last, as for `info.dsname.0owner`.
    Last,
    /// It is a branch of a node that cuts at the last period, so no period comes here.
    Leaf,
    /// It was such a branch, and is empty. Compiled code may still hold it as a row, and finds nothing.
    Retired,
}

#[derive(Default)]
#[repr(C)]
pub(crate) struct Node {
    /// For the tails that end here.
    pub(crate) values: Table,
    /// Each entry is a stem without a default.
    pub(crate) branches: Table,
    /// The branches that it had before it was rebuilt.
    retired: Option<Box<Table>>,
    cut: Cut,
    has_dotted_keys: bool,
    /// It has changed from one cut to the other, or tried to, and will not go to `Last` again.
    is_settled: bool,
}

impl Node {
    /// Whether the first of `parts` is a key of this node as it is.
    #[inline(always)]
    pub fn fits(&self, parts: &[Value]) -> bool {
        match (self.cut, parts) {
            (Cut::Nowhere, _) => parts.len() == 1,
            (Cut::Retired, _) => false,
            (_, [key]) | (Cut::First, [key, ..]) | (Cut::Last, [_, key]) => !has_period(key),
            _ => false,
        }
    }

    /// The same tail in parts that fit.
    #[cold]
    fn recut(&self, parts: &[Value]) -> Result<Parts> {
        let (tail, rest) = match (self.cut, parts) {
            (Cut::First, [first, rest @ ..]) => (first.clone(), rest),
            _ => (Stem::derived_name(b"", parts)?, &[][..]),
        };
        let scratch = &mut Scratch::default();
        let text = tail.view(scratch);
        let period = match self.cut {
            Cut::First => Some(text.seek(0, b'.')).filter(|&period| period < text.len()),
            Cut::Last => text.seek_back(b'.'),
            Cut::Nowhere | Cut::Leaf | Cut::Retired => None,
        };
        let mut parts = match period {
            Some(period) => {
                smallvec![tail.substring(0..period), tail.substring(period + 1..text.len())]
            }
            None => Parts::from_elem(tail.clone(), 1),
        };
        parts.extend(rest.iter().cloned());
        Ok(parts)
    }

    pub fn find(&self, mut parts: &[Value]) -> Result<Option<&Value>> {
        let mut node = self;
        while node.fits(parts) {
            let [key, rest @ ..] = parts else { break };
            if rest.is_empty() {
                return Ok(node.values.get(key).as_ref());
            }
            let Some(branch) = Stem::of(node.branches.get(key)) else { return Ok(None) };
            (node, parts) = (&branch.root, rest);
        }
        if node.cut == Cut::Nowhere && !node.has_dotted_keys && parts.len() > 1 {
            return Ok(None);
        }
        node.find(&node.recut(parts)?)
    }

    /// A place for a key that [`Self::fits`] and has none.
    #[inline]
    pub fn insert(&mut self, key: &Value) -> Result<&mut Option<Value>> {
        self.has_dotted_keys = self.has_dotted_keys || has_period(key);
        self.values.insert(key)
    }

    pub fn set(&mut self, parts: &[Value], value: Value, depth: usize) -> Result<()> {
        let recut;
        let mut parts = parts;
        if !self.fits(parts) {
            self.adapt(parts, depth)?;
            if !self.fits(parts) {
                recut = self.recut(parts)?;
                parts = &recut;
            }
        }
        let (key, rest) = parts.split_first().expect("parts that fit have a key");
        if rest.is_empty() {
            match self.values.existing(key) {
                Some(place) => *place = Some(value),
                None => *self.insert(key)? = Some(value),
            }
            return Ok(());
        }
        let branch = &mut Stem::of_mut(self.branches.entry(key)?).root;
        if self.cut == Cut::Last {
            branch.cut = Cut::Leaf;
        }
        branch.set(rest, value, depth + 1)
    }

    /// Changes the cut to suit a tail that is being assigned to. It happens thrice at most.
    #[cold]
    fn adapt(&mut self, parts: &[Value], depth: usize) -> Result<()> {
        let wants_last = matches!(parts, [first, last] if has_period(first) && !has_period(last));
        match self.cut {
            _ if parts.len() < 2 || depth == DEEPEST => {}
            Cut::Nowhere => {
                let cut = if wants_last { Cut::Last } else { Cut::First };
                if self.has_dotted_keys { self.rebuild(cut, depth)? } else { self.cut = cut }
            }
            Cut::First if wants_last && !self.is_settled => {
                self.is_settled = true;
                // If every tail has at most one period, both cuts put it in the same place.
                let is_plain = |node: &Self| node.cut == Cut::Nowhere && !node.has_dotted_keys;
                if self.branches.values_mut().all(|branch| is_plain(&Stem::of_mut(branch).root)) {
                    self.cut = Cut::Last;
                    self.branches
                        .values_mut()
                        .for_each(|branch| Stem::of_mut(branch).root.cut = Cut::Leaf);
                }
            }
            Cut::Last => self.rebuild(Cut::First, depth)?,
            Cut::First | Cut::Leaf | Cut::Retired => {}
        }
        Ok(())
    }

    /// If memory runs out, the node stays as it was.
    fn rebuild(&mut self, cut: Cut, depth: usize) -> Result<()> {
        let mut new = Self { cut, is_settled: true, ..Self::default() };
        self.visit(&mut Vec::new(), &mut |parts, value| new.set(parts, value.clone(), depth))?;
        let Self { mut branches, cut, .. } = std::mem::replace(self, new);
        if cut == Cut::Last {
            for branch in branches.values_mut() {
                Stem::of_mut(branch).root = Self { cut: Cut::Retired, ..Self::default() };
            }
            self.retired = Some(branches.into());
        }
        Ok(())
    }

    pub fn remove(&mut self, parts: &[Value]) -> Result<()> {
        match parts {
            _ if !self.fits(parts) => return self.remove(&self.recut(parts)?),
            [key] => self.values.remove(key),
            [key, rest @ ..] if self.branches.get(key).is_some() => {
                let branch = &mut Stem::of_mut(self.branches.entry(key)?).root;
                branch.remove(rest)?;
                if branch.values.is_plainly_empty() && branch.branches.is_plainly_empty() {
                    self.branches.remove(key);
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Shows `visitor` each tail, after the parts in `path`, with what is stored for it.
    pub fn visit(
        &self,
        path: &mut Vec<Value>,
        visitor: &mut dyn FnMut(&[Value], &Value) -> Result<()>,
    ) -> Result<()> {
        for (key, place) in self.values.entries() {
            path.push(key);
            place.as_ref().map_or(Ok(()), |value| visitor(path, value))?;
            path.pop();
        }
        for (key, branch) in self.branches.entries() {
            path.push(key);
            Stem::of(branch).map_or(Ok(()), |branch| branch.root.visit(path, visitor))?;
            path.pop();
        }
        Ok(())
    }
}

#[inline(always)]
fn has_period(part: &Value) -> bool {
    const ONES: u64 = u64::MAX / 255;
    match (part.as_packed(), part.heap()) {
        (Some((bytes, _)), _) => {
            let difference = bytes ^ (ONES * u64::from(b'.'));
            difference.wrapping_sub(ONES) & !difference & (ONES << 7) != 0
        }
        (_, Some(object)) => object.view().has(|byte| byte == b'.'),
        _ => matches!(part.shape(), Shape::Decimal { .. }),
    }
}
