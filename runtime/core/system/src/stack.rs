//! The data stack, which execs and commands share.

use std::collections::VecDeque;
use std::mem;

use rexx_language::{Error, Result};
use rexx_value::Value;

/// Lines with the top at the front.
type Buffer = VecDeque<Value>;

/// Stands in for the stack, when an application keeps the lines.
pub trait Keeper: std::fmt::Debug {
    fn serve(&self, request: StackRequest) -> StackReply;
}

/// A call of the method of the same name.
#[derive(Clone)]
pub enum StackRequest {
    Push(Value),
    Queue(Value),
    Pull,
    Len,
    Buffers,
    LinesInNewestBuffer,
    MakeBuffer,
    DropBuffers(usize),
    Stacks,
    NewStack,
    DeleteStack,
}

#[derive(Default)]
pub struct StackReply {
    pub line: Option<Value>,
    pub count: usize,
}

/// Returns the keeper's reply, if there is a keeper.
macro_rules! leave_to_keeper {
    ($stack:ident, $request:expr $(, $field:ident)?) => {
        if let Some(keeper) = &$stack.keeper {
            let _reply = ask(&**keeper, $request);
            return $(_reply.$field)?;
        }
    };
}

#[cold]
#[inline(never)]
fn ask(keeper: &dyn Keeper, request: StackRequest) -> StackReply {
    keeper.serve(request)
}

#[derive(Debug, Default)]
pub struct DataStack {
    keeper: Option<Box<dyn Keeper>>,
    current: Stack,
    /// The stacks that NEWSTACK has put out of sight, the oldest first.
    hidden: Vec<Stack>,
}

#[derive(Debug, Default)]
struct Stack {
    newest: Buffer,
    /// The buffers beneath it, from buffer 0, and how many lines they hold.
    older: Vec<Buffer>,
    older_lines: usize,
}

impl DataStack {
    pub fn kept_by(keeper: Box<dyn Keeper>) -> Self {
        Self { keeper: Some(keeper), ..Self::default() }
    }

    pub fn serve(&mut self, request: StackRequest) -> StackReply {
        let mut reply = StackReply::default();
        match request {
            StackRequest::Push(line) => self.push(line),
            StackRequest::Queue(line) => self.queue(line),
            StackRequest::Pull => reply.line = self.pull(),
            StackRequest::Len => reply.count = self.len(),
            StackRequest::Buffers => reply.count = self.buffers(),
            StackRequest::LinesInNewestBuffer => reply.count = self.lines_in_newest_buffer(),
            StackRequest::MakeBuffer => reply.count = self.make_buffer(),
            StackRequest::DropBuffers(first) => self.drop_buffers(first),
            StackRequest::Stacks => reply.count = self.stacks(),
            StackRequest::NewStack => self.new_stack(),
            StackRequest::DeleteStack => self.delete_stack(),
        }
        reply
    }

    /// Adds a line that is to be pulled first.
    #[inline]
    pub fn push(&mut self, line: Value) {
        leave_to_keeper!(self, StackRequest::Push(line));
        self.current.newest.push_front(line);
    }

    /// Adds a line that is to be pulled last of those in the newest buffer.
    #[inline]
    pub fn queue(&mut self, line: Value) {
        leave_to_keeper!(self, StackRequest::Queue(line));
        self.current.newest.push_back(line);
    }

    #[inline]
    pub fn pull(&mut self) -> Option<Value> {
        self.current.newest.pop_front().or_else(|| self.pull_from_older())
    }

    /// Fails if there is no memory for one more line.
    #[inline]
    pub fn make_room(&mut self) -> Result<&mut Self> {
        self.current.newest.try_reserve(1).map_err(|_| Error::out_of_memory())?;
        Ok(self)
    }

    /// Fails if there is no memory for one more buffer or stack.
    pub fn make_room_for_level(&mut self) -> Result<&mut Self> {
        let room = self.current.older.try_reserve(1).and(self.hidden.try_reserve(1));
        room.map(|()| self).map_err(|_| Error::out_of_memory())
    }

    /// Reading past the end of a buffer removes the buffer.
    fn pull_from_older(&mut self) -> Option<Value> {
        // A stack that has a keeper holds no lines itself, so it always gets here.
        leave_to_keeper!(self, StackRequest::Pull, line);
        while self.current.newest.is_empty() && self.buffers() > 0 {
            self.drop_buffers(self.buffers());
        }
        self.current.newest.pop_front()
    }

    /// The lines in every buffer of the current stack.
    pub fn len(&self) -> usize {
        leave_to_keeper!(self, StackRequest::Len, count);
        self.current.newest.len() + self.current.older_lines
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The number of the newest buffer.
    pub fn buffers(&self) -> usize {
        leave_to_keeper!(self, StackRequest::Buffers, count);
        self.current.older.len()
    }

    pub fn lines_in_newest_buffer(&self) -> usize {
        leave_to_keeper!(self, StackRequest::LinesInNewestBuffer, count);
        self.current.newest.len()
    }

    /// Gives the new buffer's number.
    pub fn make_buffer(&mut self) -> usize {
        leave_to_keeper!(self, StackRequest::MakeBuffer, count);
        let stack = &mut self.current;
        stack.older_lines += stack.newest.len();
        stack.older.push(mem::take(&mut stack.newest));
        stack.older.len()
    }

    /// Removes buffer `first` and all later ones. Buffer 0 is only emptied.
    pub fn drop_buffers(&mut self, first: usize) {
        leave_to_keeper!(self, StackRequest::DropBuffers(first));
        let stack = &mut self.current;
        while stack.older.len() >= first {
            let Some(older) = stack.older.pop() else { return stack.newest.clear() };
            stack.older_lines -= older.len();
            stack.newest = older;
        }
    }

    /// How many stacks there are, the original included.
    pub fn stacks(&self) -> usize {
        leave_to_keeper!(self, StackRequest::Stacks, count);
        self.hidden.len() + 1
    }

    pub fn new_stack(&mut self) {
        leave_to_keeper!(self, StackRequest::NewStack);
        self.hidden.push(mem::take(&mut self.current));
    }

    /// The original stack is only emptied.
    pub fn delete_stack(&mut self) {
        leave_to_keeper!(self, StackRequest::DeleteStack);
        self.current = self.hidden.pop().unwrap_or_default();
    }
}
