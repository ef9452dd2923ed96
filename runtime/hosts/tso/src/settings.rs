//! The settings of the session, and those that each exec has for itself.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::Instant;

use rexx_host_common::site;
use rexx_machine::{Invocation, Machine};

/// The switches of PROFILE, in the order of its listing, and how each starts.
const SWITCHES: [(&str, bool); 7] = [
    ("PROMPT", true),
    ("INTERCOM", true),
    ("PAUSE", false),
    ("MSGID", true),
    ("MODE", false),
    ("WTPMSG", true),
    ("RECOVER", false),
];

pub struct Profile {
    pub prefix: String,
    pub switches: [(&'static str, bool); 7],
    pub primary_language: Language,
    pub secondary_language: Language,
    pub high_storage: bool,
}

impl Default for Profile {
    fn default() -> Self {
        let prefix = site::setting("PREFIX").unwrap_or_else(site::user_id);
        Self {
            prefix: prefix.to_ascii_uppercase(),
            switches: SWITCHES,
            primary_language: Language::default(),
            secondary_language: Language::default(),
            high_storage: true,
        }
    }
}

impl Profile {
    pub fn has(&self, switch: &str) -> bool {
        self.switches.contains(&(switch, true))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Language(pub &'static str);

impl Default for Language {
    fn default() -> Self {
        Self("ENU")
    }
}

impl Language {
    pub const CODES: [&str; 11] =
        ["CHS", "CHT", "DAN", "DEU", "ENP", "ENU", "ESP", "FRA", "JPN", "KOR", "PTB"];

    pub fn named(code: &str) -> Option<Self> {
        Self::CODES.into_iter().find(|known| *known == code).map(Self)
    }

    pub fn is_upper_case(self) -> bool {
        self.0 == "ENP"
    }
}

/// An external routine starts with a copy of its caller's.
#[derive(Clone, Default)]
pub struct Frame {
    /// MSG('OFF').
    pub quiet: bool,
    pub prompts: bool,
    pub traps_messages: bool,
    pub implicit_name: Option<Rc<[u8]>>,
    pub last_command: Option<Rc<[u8]>>,
}

/// One frame for each exec that is running.
pub struct Frames {
    active: RefCell<Vec<Frame>>,
    /// For the exec that a command is about to run.
    prepared: Cell<Option<Frame>>,
    pub started: Instant,
}

impl Default for Frames {
    fn default() -> Self {
        Self { active: RefCell::default(), prepared: Cell::default(), started: Instant::now() }
    }
}

impl Frames {
    pub fn current(&self) -> Frame {
        self.active.borrow().last().cloned().unwrap_or_default()
    }

    pub fn change(&self, change: impl FnOnce(&mut Frame)) {
        self.active.borrow_mut().last_mut().map(change);
    }

    pub fn prepare(&self, frame: Frame) {
        self.prepared.set(Some(frame));
    }

    pub fn enter(&self, machine: &Machine) {
        let (caller, prepared) = (self.current(), self.prepared.take().unwrap_or_default());
        self.active.borrow_mut().push(match machine.invocation() {
            // The main exec too has been started by its name.
            _ if machine.exec_depth() == 1 => {
                Frame { implicit_name: Some(machine.exec_name().into()), ..Frame::default() }
            }
            Invocation::Command => Frame { traps_messages: caller.traps_messages, ..prepared },
            _ => caller,
        });
    }

    pub fn leave(&self, machine: &Machine) {
        self.active.borrow_mut().truncate(machine.exec_depth());
    }
}
