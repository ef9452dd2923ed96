//! Format descriptors: LEFT, RIGHT and SUBSTR with constant arguments, as a field of the
//! concatenation that uses them.

use crate::{Alias, Room, Scratch, Value, View};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    /// Not 0.
    pub width: u8,
    pub pad: u8,
    /// How many bytes of the term are passed over. `None` aligns it on the right.
    pub skipped: Option<u16>,
}

impl Field {
    /// As a whole number other than 0, which compiled code can pass.
    pub fn encode(self) -> Value {
        let start = self.skipped.map_or(0, |skipped| i64::from(skipped) + 1);
        (i64::from(self.width) | i64::from(self.pad) << 8 | start << 16).into()
    }

    #[inline(always)]
    pub(crate) fn decode(code: &Value) -> Option<Self> {
        let code = code.word() >> 1;
        let skipped = (code >> 16).checked_sub(1).map(|skipped| skipped as u16);
        (code != 0).then_some(Self { width: code as u8, pad: (code >> 8) as u8, skipped })
    }

    /// The field by itself.
    #[inline(always)]
    pub fn apply(self, term: &Value) -> Value {
        let digits = term.digits(self.skipped.map(usize::from), self.width.into());
        digits.unwrap_or_else(|| self.apply_to_text(term.alias()))
    }

    #[inline(never)]
    fn apply_to_text(self, term: Alias) -> Value {
        let (scratch, width) = (&mut Scratch::default(), usize::from(self.width));
        let text = term.view(scratch);
        let start = self.skipped.map_or(text.len().saturating_sub(width), usize::from);
        if start + width <= text.len() {
            return Value::from_view(text.part(start..start + width));
        }
        Value::compose(width, |room| self.write_text(room, text)).unwrap_or_else(|_| {
            std::alloc::handle_alloc_error(std::alloc::Layout::new::<[u8; 256]>())
        })
    }

    #[inline(always)]
    pub(crate) fn write(self, room: &mut Room, term: &Value) {
        self.write_text(room, term.view(&mut Scratch::default()));
    }

    #[inline(always)]
    fn write_text(self, room: &mut Room, text: View) {
        let width = usize::from(self.width);
        match self.skipped {
            Some(skipped) => room.put_field(text.from(skipped.into()), width, self.pad),
            None => {
                room.repeat(self.pad, width.saturating_sub(text.len()));
                room.put_view(text.from(text.len().saturating_sub(width)));
            }
        }
    }
}
