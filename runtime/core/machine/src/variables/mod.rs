//! Variables, by shallow binding.
//!
//! Each name has one slot for the whole run, and the slot holds the variable of the innermost
//! scope that has *bound* it. Binding a slot puts the outer value on a trail and closing the scope
//! puts it back. So a subroutine without PROCEDURE reaches its caller's variables at fixed
//! addresses, whoever the caller is, and an exposed variable is simply one that is not put away.
//!
//! Binding is lazy: compiled code binds a function's slots on entry, if it has not done so in this
//! scope yet, and everything that goes by name binds as it goes.

mod by_name;
mod private;
mod procedure;
mod scope;
mod sweep;

use rexx_abi::Slot;
use rexx_value::Value;

use crate::Map;
use crate::frame::{Registers, Slots};
pub(crate) use by_name::Reference;
use scope::{Link, Saved, Scope};
use sweep::Sweeper;

pub(crate) struct Variables {
    compiled: Slots,
    /// The slots of names that first appeared at run time.
    added: Vec<Option<Value>>,
    /// By slot: the depth of the scope whose variable it holds.
    depths: Vec<u32>,

    compiled_names: Vec<&'static [u8]>,
    /// By slot, and by name. Both are filled when a name is first needed.
    names: Vec<Value>,
    slots: Map<Value, Slot>,
    /// Lists for EXPOSE that hold no compound variable.
    exposed_lists: Vec<(Value, std::rc::Rc<[Slot]>)>,
    sweeper: Sweeper,

    scopes: Vec<Scope>,
    trail: Vec<Saved>,
    links: Vec<Link>,
    scopes_opened: u64,
    /// The innermost scope was opened for a compiled procedure that has just given up its frame.
    abandoned_scope: bool,
    registers: Registers,
}

impl Variables {
    pub fn new(compiled_names: Vec<&'static [u8]>, compiled: Slots, registers: Registers) -> Self {
        Self {
            depths: vec![0; compiled.len()],
            compiled,
            added: Vec::new(),
            compiled_names,
            names: Vec::new(),
            slots: Map::default(),
            exposed_lists: Vec::new(),
            sweeper: Sweeper::default(),
            scopes: Vec::new(),
            trail: Vec::new(),
            links: Vec::new(),
            scopes_opened: 0,
            abandoned_scope: false,
            registers,
        }
    }

    /// The slot itself, whichever scope it belongs to.
    #[inline]
    fn cell(&mut self, slot: Slot) -> &mut Option<Value> {
        let compiled = self.compiled.len();
        self.compiled.get_mut(slot).unwrap_or_else(|| &mut self.added[slot.index() - compiled])
    }

    /// The variable of the current scope.
    #[inline]
    pub fn get(&mut self, slot: Slot) -> &mut Option<Value> {
        self.bind(slot);
        self.cell(slot)
    }

    #[inline]
    pub fn assign(&mut self, slot: Slot, value: Value) {
        *self.get(slot) = Some(value);
    }

    pub fn slot_count(&self) -> u32 {
        self.depths.len() as u32
    }

    pub fn name(&mut self, slot: Slot) -> &Value {
        self.index_names();
        &self.names[slot.index()]
    }

    /// The slot of a simple variable or stem, whose name is in upper case.
    pub fn slot(&mut self, name: &Value) -> Slot {
        self.index_names();
        if let Some(&slot) = self.slots.get(name) {
            return slot;
        }
        let slot = self.sweeper.free.pop().unwrap_or_else(|| {
            self.names.push(Value::EMPTY);
            self.added.push(None);
            self.depths.push(0);
            Slot(self.names.len() as u32 - 1)
        });
        self.names[slot.index()] = name.clone();
        self.slots.insert(name.clone(), slot);
        self.sweeper.debt += 1;
        slot
    }

    #[inline]
    fn index_names(&mut self) {
        if self.names.is_empty() {
            self.names = self.compiled_names.iter().map(|name| Value::new(name)).collect();
            self.slots = self.names.iter().cloned().zip((0..).map(Slot)).collect();
        }
    }
}
