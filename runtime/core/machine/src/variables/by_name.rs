//! Dynamic name lookup: variables whose names are made at run time.

use rexx_abi::Slot;
use rexx_language::symbol::{self, SymbolKind};
use rexx_language::{Condition, ErrorCode, Quoted, Result, shift};
use rexx_value::{Scratch, Stem, Value, words};
use smallvec::SmallVec;

use super::{Variables, scope};
use crate::Machine;

/// A variable whose tail, if it has one, has been substituted.
pub(crate) enum Reference {
    Simple(Slot),
    Stem(Slot),
    Compound(Slot, Vec<Value>),
}

impl Reference {
    pub fn slot(&self) -> Slot {
        let (Self::Simple(slot) | Self::Stem(slot) | Self::Compound(slot, _)) = *self;
        slot
    }
}

impl Variables {
    /// The slot of a simple variable whose name has been met before, and so needs no checking.
    #[inline]
    pub fn known_simple(&self, name: &Value) -> Option<Slot> {
        let is_simple = name.as_bytes().is_some_and(|name| !name.contains(&b'.'));
        is_simple.then(|| self.slots.get(name).copied())?
    }

    /// What a symbol, in any case, refers to now.
    pub fn resolve(&mut self, symbol: &Value) -> Result<Reference> {
        let (written, symbol) = (symbol, symbol.to_upper()?);
        let text = symbol.text();
        match symbol::classify(&text) {
            Some(SymbolKind::Simple) => Ok(Reference::Simple(self.slot(&symbol))),
            Some(SymbolKind::Stem) => Ok(Reference::Stem(self.slot(&symbol))),
            Some(SymbolKind::Compound) => {
                let period = text.iter().position(|&byte| byte == b'.').unwrap_or_default();
                let tail = text[period + 1..]
                    .split(|&byte| byte == b'.')
                    .map(|part| self.substitute(part))
                    .collect();
                Ok(Reference::Compound(self.slot(&Value::new(&text[..=period])), tail))
            }
            Some(SymbolKind::Constant) => Err(ErrorCode::NameStartsWithNumber
                .with(2, format!("{} is a constant, not a variable", Quoted(&text)))),
            None => self.resolve_mixed(&shift::to_upper(&written.text())),
        }
    }

    /// The same for a symbol with double-byte characters.
    #[cold]
    fn resolve_mixed(&mut self, text: &[u8]) -> Result<Reference> {
        let mut parts = shift::split_at_periods(text);
        let stem = parts.next().unwrap_or_default().len();
        let name = Value::new(text.get(..=stem).unwrap_or(text));
        match shift::classify(text) {
            Some(SymbolKind::Simple) => Ok(Reference::Simple(self.slot(&name))),
            Some(SymbolKind::Stem) => Ok(Reference::Stem(self.slot(&name))),
            Some(SymbolKind::Compound) => {
                let tail = parts.map(|part| self.substitute(part)).collect();
                Ok(Reference::Compound(self.slot(&name), tail))
            }
            _ => Err(ErrorCode::SymbolExpected
                .with(2, format!("{} is not the name of a variable", Quoted(text)))),
        }
    }

    fn substitute(&mut self, part: &[u8]) -> Value {
        part.first().map_or(Value::EMPTY, |&first| self.substitute_value(first, Value::new(part)))
    }

    #[inline]
    fn substitute_value(&mut self, first: u8, part: Value) -> Value {
        if first.is_ascii_digit() {
            return part;
        }
        self.index_names();
        // A part that has never been a variable needs no slot.
        let value = self.slots.get(&part).copied().and_then(|slot| self.peek(slot)?.clone());
        value.unwrap_or(part)
    }

    /// The value, or else the derived name.
    pub fn fetch(&mut self, reference: &Reference) -> Result<Result<Value, Value>> {
        let (slot, value) = match reference {
            Reference::Simple(slot) => (*slot, self.get(*slot).clone()),
            Reference::Stem(slot) => {
                (*slot, Stem::of(self.get(*slot)).and_then(Stem::default_value).cloned())
            }
            Reference::Compound(slot, tail) => (*slot, scope::element(self.get(*slot), tail)?),
        };
        Ok(match (value, reference) {
            (Some(value), _) => Ok(value),
            (None, Reference::Compound(_, tail)) => {
                Err(Stem::derived_name(&self.name(slot).text(), tail)?)
            }
            (None, _) => Err(self.name(slot).clone()),
        })
    }

    pub fn store(&mut self, reference: &Reference, value: Value) -> Result<()> {
        match reference {
            Reference::Simple(slot) => self.assign(*slot, value),
            Reference::Stem(slot) => self.assign(*slot, Stem::with_default(Some(value))),
            Reference::Compound(slot, tail) => Stem::of_mut(self.get(*slot)).set(tail, value)?,
        }
        Ok(())
    }

    pub fn unset(&mut self, reference: &Reference) -> Result<()> {
        match reference {
            Reference::Simple(slot) | Reference::Stem(slot) => *self.get(*slot) = None,
            Reference::Compound(slot, tail) => Stem::of_mut(self.get(*slot)).unset(tail)?,
        }
        Ok(())
    }
}

impl Machine {
    /// A variable as a term, which may raise NOVALUE.
    pub(crate) fn read(&mut self, reference: &Reference) -> Result<Value> {
        self.variables
            .fetch(reference)?
            .or_else(|name| self.raise(Condition::NoValue, &name).map(|()| name))
    }

    /// The parts of a tail that is given as text, with its variables substituted. `None` if it is
    /// empty, or might not be part of a symbol.
    #[inline]
    pub fn tail_of_symbol(&mut self, tail: &Value) -> Option<SmallVec<[Value; 2]>> {
        if tail.as_small_whole().is_some_and(|number| number >= 0) {
            return Some(SmallVec::from_elem(tail.clone(), 1));
        }
        let tail = tail.to_upper().ok()?;
        let scratch = &mut Scratch::default();
        let text = tail.view(scratch);
        let is_plain = |byte: u8| {
            (byte.wrapping_sub(b'A') < 26) | (byte.wrapping_sub(b'0') < 10) | (byte == b'_')
        };
        if text.has(|byte| !is_plain(byte) & (byte != b'.')) {
            return None;
        }
        let mut parts = SmallVec::new();
        match text.has(|byte| byte == b'.') {
            true => parts.extend(
                text.split(|&byte| byte == b'.').map(|part| self.variables.substitute(part)),
            ),
            false => parts.push(self.variables.substitute_value(*text.first()?, tail.clone())),
        }
        Some(parts)
    }

    pub fn has_element(&mut self, stem: Slot, tail: &[Value]) -> Result<bool> {
        Ok(Stem::element(self.variables.get(stem), tail)?.is_some())
    }

    /// Gives the value of a compound variable, or else its name, and then assigns `new`, if any.
    pub fn exchange_element(
        &mut self,
        stem: Slot,
        tail: &[Value],
        new: Option<&Value>,
    ) -> Result<Value> {
        let old = match scope::element(self.variables.get(stem), tail)? {
            Some(old) => old,
            None => Stem::derived_name(&self.variables.name(stem).text(), tail)?,
        };
        new.map_or(Ok(()), |new| Stem::of_mut(self.variables.get(stem)).set(tail, new.clone()))?;
        Ok(old)
    }

    /// `DROP (list)`, given the list's value.
    pub fn drop_list(&mut self, list: &Value) -> Result<()> {
        words::ranges(self.numeric().blanks, &list.text()).try_for_each(|word| {
            self.variables.make_room()?;
            let reference = self.variables.resolve(&list.substring(word))?;
            self.variables.unset(&reference)
        })
    }
}
