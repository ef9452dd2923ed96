//! RexxVariablePool.

use rexx_value::Value;

use super::strings::RxString;
use super::{ApiRet, BAD_TYPE, queues};
use crate::boundary::guard::guard;
use crate::callout::reach_back;
use crate::variables::{self, Action, PoolRequest, Private, Reply, flag};

const NOT_AVAILABLE: ApiRet = 0x90;

/// SHVBLOCK.
#[repr(C)]
struct Block<'a> {
    next: Option<&'a mut Block<'a>>,
    name: RxString,
    value: RxString,
    name_room: usize,
    value_room: usize,
    code: u8,
    flags: u8,
}

const PRIVATE: u8 = 7;

impl Block<'_> {
    fn request(&self) -> PoolRequest<'_> {
        let (name, value) = (|| self.name.get().unwrap_or_default(), || self.value.get());
        let action = || match self.code % 3 {
            // Regina takes a null value to drop the variable.
            0 => value().map_or(Action::Drop, Action::Set),
            1 => Action::Fetch,
            _ => Action::Drop,
        };
        match self.code {
            0..=2 => PoolRequest::Direct(name(), action()),
            3..=5 => PoolRequest::Symbolic(name(), action()),
            6 => PoolRequest::Next,
            PRIVATE => match name() {
                b"SOURCE" => Some(Private::Source),
                b"VERSION" => Some(Private::Version),
                other => Private::parameter(other),
            }
            .map_or(PoolRequest::Refused(flag::BAD_NAME), PoolRequest::Private),
            8 => PoolRequest::SetResult(value().unwrap_or_default()),
            _ => PoolRequest::Refused(flag::BAD_FUNCTION),
        }
    }

    fn take(&mut self, Reply { flags, name, value }: Reply) {
        self.flags = flags
            | name.map_or(0, |name| deliver(&mut self.name, &mut self.name_room, &name))
            | value.as_ref().map_or(0, |it| deliver(&mut self.value, &mut self.value_room, it));
        if self.code == PRIVATE && value.is_none() {
            self.value.length = 0;
        }
    }
}

/// Allocates, unless the host has given a buffer. As in Regina, one with no room for a NUL is short.
fn deliver(string: &mut RxString, room: &mut usize, value: &Value) -> u8 {
    let text = value.text();
    let flags = if string.bytes.is_null() {
        *string = RxString::allocate(&text);
        if string.bytes.is_null() { flag::NO_MEMORY } else { 0 }
    } else {
        string.length = string.bytes.fill_terminated(*room, &text);
        if text.len() < *room { 0 } else { flag::TRUNCATED }
    };
    *room = string.length;
    flags
}

#[unsafe(no_mangle)]
extern "C" fn RexxVariablePool(first: Option<&mut Block>) -> ApiRet {
    let Some(first) = first else { return BAD_TYPE };
    let served = reach_back(|callout, machine| {
        guard(flag::NO_MEMORY, || {
            let (mut next, mut all) = (Some(first), 0);
            while let Some(block) = next {
                let reply = if block.code == PRIVATE && block.name.get() == Some(b"QUENAME") {
                    let queue = callout.run.queue.borrow();
                    let name = Value::new(queue.as_deref().unwrap_or(queues::SESSION));
                    Reply { value: Some(name), ..Reply::default() }
                } else {
                    variables::serve(callout, machine, block.request())
                };
                block.take(reply);
                // The two high bits together would say that the pool is not available.
                all |= block.flags & !flag::BAD_FUNCTION;
                next = block.next.as_deref_mut();
            }
            all
        })
    });
    served.map_or(NOT_AVAILABLE, ApiRet::from)
}
