//! Queues. SESSION is a thread's data stack, and those with other names belong to the process.

use std::cell::RefCell;
use std::collections::{BTreeMap, VecDeque};
use std::ffi::{c_ulong, c_ushort};
use std::fmt;
use std::rc::Rc;
use std::sync::{Condvar, Mutex, PoisonError};
use std::time::{Duration, SystemTime};

use rexx_builtins::calendar;
use rexx_language::{ErrorCode, Quoted, Result};
use rexx_system::{DataStack, Keeper, StackReply, StackRequest};
use rexx_value::Value;

use super::exits::{self, Bits, Exit, FlagAndString};
use super::host::Session;
use super::strings::RxString;
use super::{ApiRet, OK};
use crate::boundary::guard::guard;
use crate::boundary::lock;
use crate::boundary::memory::unsupplied;
use crate::boundary::text::{Bytes, CText, Lent};
use crate::callout::call_blind;

pub const SESSION: &[u8] = b"SESSION";

const NAME_DOES_NOT_FIT: ApiRet = 1;
const BAD_NAME: ApiRet = 5;
const BAD_ORDER: ApiRet = 6;
const BAD_WAIT_FLAG: ApiRet = 7;
const EMPTY: ApiRet = 8;
const NO_SUCH_QUEUE: ApiRet = 9;
const NO_MEMORY: ApiRet = 12;

/// Each line with the time when it was added.
type Queue = VecDeque<(Vec<u8>, Duration)>;

static NAMED: Mutex<BTreeMap<Vec<u8>, Queue>> = Mutex::new(BTreeMap::new());
static CHANGED: Condvar = Condvar::new();

thread_local! {
    static STACK: RefCell<DataStack> = RefCell::default();
}

pub fn forget_named() {
    lock(&NAMED).clear();
}

pub fn set_session(stack: DataStack) {
    STACK.set(stack);
}

/// Says whether it held anything.
pub fn clear_session() -> bool {
    STACK.try_with(|stack| !stack.take().is_empty()).unwrap_or_default()
}

/// Gives the queue's name, and whether it had to be made up because `wanted` is taken. The name and
/// a NUL must fit in `room`.
pub fn create(wanted: Option<&[u8]>, room: usize) -> Result<(Vec<u8>, bool), ApiRet> {
    if wanted.is_some_and(|name| name.is_empty() || name == SESSION) {
        return Err(BAD_NAME);
    }
    unsupplied(|| {
        let mut named = lock(&NAMED);
        let made_up = (1..).map(|number| format!("S{}Q{number}", std::process::id()).into_bytes());
        let mut names = wanted.map(<[u8]>::to_vec).into_iter().chain(made_up);
        let name = names.find(|name| !named.contains_key(name)).filter(|name| name.len() < room);
        let name = name.ok_or(NAME_DOES_NOT_FIT)?;
        named.insert(name.clone(), Queue::new());
        let is_duplicate = wanted.is_some_and(|wanted| wanted != name);
        Ok((name, is_duplicate))
    })
}

pub fn ensure(name: &[u8]) -> Result<(), ApiRet> {
    let exists = name == SESSION || lock(&NAMED).contains_key(name);
    if exists { Ok(()) } else { create(Some(name), usize::MAX).map(drop) }
}

pub fn delete(name: &[u8]) -> ApiRet {
    let deleted = lock(&NAMED).remove(name);
    CHANGED.notify_all();
    deleted.map_or(if name == SESSION { BAD_NAME } else { NO_SUCH_QUEUE }, |_| OK)
}

/// A request that outlasts the program which makes it.
pub fn lasting(request: StackRequest) -> StackRequest {
    match request {
        StackRequest::Push(line) => StackRequest::Push(Value::new(&line.text())),
        StackRequest::Queue(line) => StackRequest::Queue(Value::new(&line.text())),
        other => other,
    }
}

/// `None` if there is no such queue. Only SESSION has buffers, and is stacked by NEWSTACK.
fn serve(name: &[u8], request: StackRequest) -> Option<StackReply> {
    use StackRequest::{Len, Pull, Push, Queue};
    unsupplied(|| {
        if name == SESSION || !matches!(request, Push(_) | Queue(_) | Pull | Len) {
            return STACK.try_with(|stack| stack.borrow_mut().serve(lasting(request))).ok();
        }
        let (mut named, mut reply) = (lock(&NAMED), StackReply::default());
        let queue = named.get_mut(name)?;
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        match request {
            Push(line) => queue.push_front((line.text().to_vec(), now)),
            Queue(line) => queue.push_back((line.text().to_vec(), now)),
            Pull => reply.line = queue.pop_front().map(|(line, _)| Value::new(&line)),
            _ => reply.count = queue.len(),
        }
        CHANGED.notify_all();
        Some(reply)
    })
}

pub fn current_name(session: &Session) -> Result<Value> {
    let said = call_blind(|| session.ask_for_string(exits::RXMSQNAM))?.flatten();
    Ok(said.unwrap_or_else(|| Value::new(session.run.queue.borrow().as_deref().unwrap_or(SESSION))))
}

/// A program's data stack: the queue exit, or else the queue that it has chosen.
pub struct Current(pub Rc<Session>);

impl fmt::Debug for Current {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the current queue")
    }
}

impl Current {
    fn ask_exit(&self, request: &StackRequest) -> Result<Option<StackReply>> {
        let exits = &self.0.exits;
        Ok(match request {
            StackRequest::Push(line) | StackRequest::Queue(line) => {
                let is_lifo = Bits::only(0, matches!(request, StackRequest::Push(_)));
                let mut line = Lent::new(&line.text());
                let mut block = FlagAndString(is_lifo, RxString::lend(&mut line));
                exits.call(exits::RXMSQPSH, &mut block)?.then(StackReply::default)
            }
            StackRequest::Pull => {
                self.0.ask_for_string(exits::RXMSQPLL)?.map(|line| StackReply { line, count: 0 })
            }
            StackRequest::Len => {
                let mut count = 0;
                exits.call(exits::RXMSQSIZ, &mut count)?.then_some(StackReply { line: None, count })
            }
            _ => None,
        })
    }

    fn try_to_serve(&self, request: StackRequest) -> Result<StackReply> {
        if self.0.exits.has(Exit::Queue) {
            if let Some(reply) = call_blind(|| self.ask_exit(&request))? {
                return Ok(reply);
            }
        }
        let name = self.0.run.queue.borrow();
        let name = name.as_deref().unwrap_or(SESSION);
        serve(name, request).ok_or_else(|| {
            ErrorCode::SystemService.with(1, format!("The queue {} has been deleted", Quoted(name)))
        })
    }
}

impl Keeper for Current {
    fn serve(&self, request: StackRequest) -> StackReply {
        self.try_to_serve(request).unwrap_or_else(|error| self.0.run.fail_in_stack(error))
    }
}

/// REXXDATETIME.
#[derive(Default)]
#[repr(C)]
struct DateTime {
    /// Hours, minutes, seconds, hundredths, day, month, year, and the weekday from Sunday.
    fields: [c_ushort; 8],
    microseconds: c_ulong,
    day_of_year: c_ulong,
    valid: c_ushort,
}

impl DateTime {
    fn local(time: Duration) -> Option<Self> {
        let (date, seconds) = calendar::local(time.as_secs().try_into().ok()?)?;
        let (hundredths, weekday) = (i64::from(time.subsec_millis() / 10), (date.base() + 1) % 7);
        let [hour, minute, second] = [seconds / 3600, seconds / 60 % 60, seconds % 60];
        let fields = [hour, minute, second, hundredths, date.day, date.month, date.year, weekday];
        Some(Self {
            fields: fields.map(|field| field as c_ushort),
            microseconds: time.subsec_micros().into(),
            day_of_year: date.day_of_year() as c_ulong,
            valid: 1,
        })
    }
}

fn with_name(name: CText, work: impl FnOnce(&[u8]) -> Result<(), ApiRet>) -> ApiRet {
    let Some(name) = name.get() else { return BAD_NAME };
    guard(NO_MEMORY, || work(&name.to_ascii_uppercase()).err().unwrap_or(OK))
}

#[unsafe(no_mangle)]
extern "C" fn RexxCreateQueue(
    buffer: Bytes,
    room: usize,
    wanted: CText,
    duplicate: Option<&mut c_ulong>,
) -> ApiRet {
    guard(NO_MEMORY, || {
        let room = if buffer.is_null() { 0 } else { room };
        let created = create(wanted.get().map(<[u8]>::to_ascii_uppercase).as_deref(), room);
        if let (Ok((_, is_duplicate)), Some(duplicate)) = (&created, duplicate) {
            *duplicate = (*is_duplicate).into();
        }
        created.map(|(name, _)| buffer.fill_terminated(room, &name)).err().unwrap_or(OK)
    })
}

#[unsafe(no_mangle)]
extern "C" fn RexxDeleteQueue(name: CText) -> ApiRet {
    with_name(name, |name| Err(delete(name)))
}

#[unsafe(no_mangle)]
extern "C" fn RexxQueryQueue(name: CText, count: Option<&mut usize>) -> ApiRet {
    with_name(name, |name| {
        let length = serve(name, StackRequest::Len).ok_or(NO_SUCH_QUEUE)?.count;
        count.into_iter().for_each(|count| *count = length);
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn RexxAddQueue(name: CText, line: Option<&RxString>, order: c_ulong) -> ApiRet {
    with_name(name, |name| {
        let add = [StackRequest::Queue, StackRequest::Push].into_iter().nth(order as usize);
        let line = Value::try_new(line.and_then(RxString::get).unwrap_or_default());
        let request = add.ok_or(BAD_ORDER)?(line.map_err(|_| NO_MEMORY)?);
        serve(name, request).map(drop).ok_or(NO_SUCH_QUEUE)
    })
}

/// Nothing but this thread could fill SESSION, so that is never waited for.
fn pull(name: &[u8], wait: bool) -> Result<(Vec<u8>, Option<Duration>), ApiRet> {
    if name == SESSION {
        let line = serve(name, StackRequest::Pull).and_then(|reply| reply.line).ok_or(EMPTY)?;
        return Ok((line.text().to_vec(), None));
    }
    let mut named = lock(&NAMED);
    loop {
        match named.get_mut(name).ok_or(NO_SUCH_QUEUE)?.pop_front() {
            Some((line, added)) => return Ok((line, Some(added))),
            None if wait => named = CHANGED.wait(named).unwrap_or_else(PoisonError::into_inner),
            None => return Err(EMPTY),
        }
    }
}

#[unsafe(no_mangle)]
extern "C" fn RexxPullQueue(
    name: CText,
    line: Option<&mut RxString>,
    time: Option<&mut DateTime>,
    wait: c_ulong,
) -> ApiRet {
    with_name(name, |name| {
        let (text, added) = if wait > 1 { Err(BAD_WAIT_FLAG) } else { pull(name, wait == 1) }?;
        if let Some(time) = time {
            *time = added.and_then(DateTime::local).unwrap_or_default();
        }
        line.is_none_or(|line| line.deliver(&text)).then_some(()).ok_or(NO_MEMORY)
    })
}
