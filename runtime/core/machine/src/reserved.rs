//! The values of the reserved symbols, such as `.RS`, which all procedures and execs share.

use rexx_language::Reserved;
use rexx_value::Value;

use crate::Machine;

pub(crate) type ReservedValues = [Option<Value>; Reserved::ALL.len()];

impl Machine {
    #[inline]
    pub fn set_reserved(&mut self, symbol: Reserved, value: Option<Value>) {
        if self.dialect().rules().reserved_symbols {
            self.reserved[symbol as usize] = value;
        }
    }

    /// `None` if the dialect has no such symbol, or it has no value yet.
    pub fn reserved_value(&self, name: &[u8]) -> Option<Value> {
        let symbol = self.dialect().rules().reserved_symbols.then(|| Reserved::named(name))??;
        match symbol {
            Reserved::Line => Some(self.line().into()),
            Reserved::File => Some(Value::new(&self.charset().from_text(&self.exec.full_path()))),
            _ => symbol.constant().map(Value::from).or(self.reserved[symbol as usize].clone()),
        }
    }
}
