//! An environment's data stack: IRXSTK, and the calls of a routine that replaces it.

use std::cell::{Cell, RefCell};
use std::ffi::c_int;
use std::fmt;
use std::rc::Rc;

use rexx_host_common::whole;
use rexx_language::ErrorCode;
use rexx_system::{DataStack, Keeper, StackReply, StackRequest};
use rexx_value::Value;

use super::blocks::{Module, Name, Piece, length};
use super::environment::{Environment, Handle};
use super::settings::Flag;
use super::{ERROR, OK, serve};
use crate::boundary::memory::unsupplied;
use crate::boundary::text::{Bytes, CText, Lent};
use crate::callout::call_blind;
use crate::run::Run;
use crate::saa::lasting;

const EMPTY: c_int = 4;
const NO_MARK: c_int = 8;

type Routine = extern "C" fn(Bytes, &mut Bytes, &mut i32, &mut i32, Handle) -> c_int;

/// The requests that have no operand, by their functions.
const PLAIN: [(&str, StackRequest); 8] = [
    ("PULL", StackRequest::Pull),
    ("QUEUED", StackRequest::Len),
    ("QBUF", StackRequest::Buffers),
    ("QELEM", StackRequest::LinesInNewestBuffer),
    ("MAKEBUF", StackRequest::MakeBuffer),
    ("QSTACK", StackRequest::Stacks),
    ("NEWSTACK", StackRequest::NewStack),
    ("DELSTACK", StackRequest::DeleteStack),
];

#[derive(Default)]
pub struct Stack {
    current: RefCell<DataStack>,
    /// Those that MARKTERM has put out of sight.
    marked: RefCell<Vec<DataStack>>,
    /// What the last pull has lent to its caller.
    line: Cell<Option<Lent>>,
}

impl Environment {
    fn own_stack(&self, request: StackRequest) -> StackReply {
        if self.has(Flag::NoStack) {
            return StackReply::default();
        }
        unsupplied(|| self.stack.current.borrow_mut().serve(lasting(request)))
    }

    fn ask_stack_routine(
        &self,
        routine: Routine,
        request: StackRequest,
    ) -> Result<StackReply, c_int> {
        let is_pull = matches!(request, StackRequest::Pull);
        let (function, operand) = match request {
            StackRequest::Push(line) => ("PUSH", line),
            StackRequest::Queue(line) => ("QUEUE", line),
            StackRequest::DropBuffers(first) => ("DROPBUF", first.into()),
            plain => {
                let is_it =
                    |it: &(_, _)| std::mem::discriminant(&it.1) == std::mem::discriminant(&plain);
                (PLAIN.into_iter().find(is_it).ok_or(ERROR)?.0, Value::EMPTY)
            }
        };
        let (mut function, mut operand) = (Name::new(function).lend(), Lent::new(&operand.text()));
        let (mut element, mut result) = (Piece::lend(&mut operand), 0);
        let Piece { bytes, length } = &mut element;
        match call_blind(|| routine(function.bytes(), bytes, length, &mut result, self.handle())) {
            OK => Ok(StackReply {
                line: is_pull.then(|| Value::new(element.text())),
                count: result.try_into().unwrap_or(0),
            }),
            EMPTY => Ok(StackReply::default()),
            rc => Err(rc),
        }
    }
}

pub struct Keeping(pub Rc<Environment>, pub Rc<Run>);

impl fmt::Debug for Keeping {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the stack of an environment")
    }
}

impl Keeper for Keeping {
    fn serve(&self, request: StackRequest) -> StackReply {
        let Self(environment, run) = self;
        let Some(routine) = environment.routine(Module::Stack) else {
            return environment.own_stack(request);
        };
        environment.ask_stack_routine(routine, request).unwrap_or_else(|rc| {
            run.fail_in_stack(
                ErrorCode::SystemService.with(1, format!("The stack routine gave {rc}")),
            )
        })
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn IRXSTK(
    function: CText,
    element: Option<&mut Bytes>,
    size: Option<&mut i32>,
    result: Option<&mut i32>,
    handle: Handle,
) -> c_int {
    serve(handle, |environment| {
        let (stack, function) = (&environment.stack, Name::given(function)?);
        let count = |request| environment.own_stack(request).count;
        let given = || Some(Piece { bytes: **element.as_ref()?, length: **size.as_ref()? });
        let reply = match function.text() {
            b"PUSH" => environment.own_stack(StackRequest::Push(Value::new(given()?.text()))),
            b"QUEUE" => environment.own_stack(StackRequest::Queue(Value::new(given()?.text()))),
            b"PULLEXTR" => match environment.read_line() {
                Ok(line) => StackReply { line: Some(line.unwrap_or_default()), count: 0 },
                Err(_) => return Some(ERROR),
            },
            b"DROPBUF" => {
                let (number, newest) = (given().unwrap_or_default(), count(StackRequest::Buffers));
                let number = number.text().trim_ascii();
                // The result is the command's return code.
                match if number.is_empty() { Some(newest) } else { whole(number) } {
                    Some(first) if first <= newest => {
                        environment.own_stack(StackRequest::DropBuffers(first))
                    }
                    first => StackReply { line: None, count: 1 + usize::from(first.is_some()) },
                }
            }
            b"QELEM" if count(StackRequest::Buffers) == 0 => StackReply::default(),
            b"MARKTERM" => {
                stack.marked.borrow_mut().push(stack.current.take());
                return Some(OK);
            }
            b"DROPTERM" => {
                let hidden = stack.marked.borrow_mut().pop();
                return Some(hidden.map(|it| stack.current.replace(it)).map_or(NO_MARK, |_| OK));
            }
            name => match PLAIN.into_iter().find(|it| it.0.as_bytes() == name) {
                Some((_, request)) => environment.own_stack(request),
                None => return Some(ERROR),
            },
        };
        result.into_iter().for_each(|result| *result = length(reply.count));
        let Some(line) = reply.line else {
            return Some(if function.is(b"PULL") { EMPTY } else { OK });
        };
        let mut line = Lent::new(&line.text());
        Piece { bytes: *element?, length: *size? } = Piece::lend(&mut line);
        stack.line.set(Some(line));
        Some(OK)
    })
}
