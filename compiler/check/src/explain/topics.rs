//! Instructions, conditions, commands and the hosts' functions, read from the files in `topics`.
//!
//! A blank line ends an entry. Its first line has its names, its last line says what it does, and
//! the lines between give its forms. In a name, small letters may be left off.

use std::sync::LazyLock;

use super::page::{Block, Page};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Instruction,
    Condition,
    SpecialVariable,
    HostFunction,
    Stream,
    Tso,
    Cms,
    Ispexec,
    Isredit,
}

pub struct Topic {
    pub kind: Kind,
    /// The usual one first.
    pub names: Vec<&'static str>,
    forms: Vec<&'static str>,
    meaning: &'static str,
}

static TOPICS: LazyLock<Vec<Topic>> = LazyLock::new(|| {
    let topics = |kind: Kind| kind.text().split("\n\n").map(move |entry| Topic::read(kind, entry));
    Kind::ALL.into_iter().flat_map(topics).collect()
});

impl Kind {
    pub const ALL: [Self; 9] = [
        Self::Instruction,
        Self::Condition,
        Self::SpecialVariable,
        Self::HostFunction,
        Self::Stream,
        Self::Tso,
        Self::Cms,
        Self::Ispexec,
        Self::Isredit,
    ];

    fn text(self) -> &'static str {
        match self {
            Self::Instruction => include_str!("topics/instructions.txt"),
            Self::Condition => include_str!("topics/conditions.txt"),
            Self::SpecialVariable => include_str!("topics/variables.txt"),
            Self::HostFunction => include_str!("topics/host_functions.txt"),
            Self::Stream => include_str!("topics/stream.txt"),
            Self::Tso => include_str!("topics/tso.txt"),
            Self::Cms => include_str!("topics/cms.txt"),
            Self::Ispexec => include_str!("topics/ispexec.txt"),
            Self::Isredit => include_str!("topics/isredit.txt"),
        }
    }

    /// The heading of its list, the word that asks for it, and the last line of each of its pages.
    fn words(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Self::Instruction => ("Instructions", "INSTRUCTIONS", "An instruction."),
            Self::Condition => (
                "Conditions",
                "CONDITIONS",
                "A condition. CONDITION() describes the one that was trapped.",
            ),
            Self::SpecialVariable => ("Special variables", "VARIABLES", "A special variable."),
            Self::HostFunction => (
                "Functions of the hosts",
                "FUNCTIONS",
                "Not built into the language, but the runtime supplies it. In the manual, mainframe.md \
                 has the functions of TSO/E, cms.md those of CMS, regina.md Regina's, unix.md \
                 those of z/OS UNIX, and embedding.md those for packages.",
            ),
            Self::Stream => {
                ("Commands of STREAM", "STREAM", "A command of STREAM(name, 'C', command).")
            }
            Self::Tso => (
                "Commands of TSO/E",
                "TSO",
                "A command of TSO/E. In the manual, mainframe.md says how it works on Linux.",
            ),
            Self::Cms => (
                "Commands of CMS",
                "CMS",
                "A command of CMS. In the manual, cms.md says how it works on Linux.",
            ),
            Self::Ispexec => (
                "Services of ISPEXEC",
                "ISPEXEC",
                "A service of ISPF. In the manual, ispf.md says how it works on Linux.",
            ),
            Self::Isredit => (
                "Commands of ISREDIT",
                "ISREDIT",
                "A command of ISPF's editor. In the manual, ispf.md says how it works on Linux.",
            ),
        }
    }

    pub(super) fn title(self) -> &'static str {
        self.words().0
    }

    pub(super) fn called(word: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| kind.words().1 == word)
    }

    /// The commands of an environment.
    pub fn of_environment(name: &str) -> Option<Self> {
        Some(match name {
            "TSO" | "MVS" => Self::Tso,
            "CMS" | "COMMAND" | "" => Self::Cms,
            "ISPEXEC" => Self::Ispexec,
            "ISREDIT" => Self::Isredit,
            _ => return None,
        })
    }

    pub fn topics(self) -> impl Iterator<Item = &'static Topic> {
        TOPICS.iter().filter(move |topic| topic.kind == self)
    }

    pub(super) fn names(self) -> Vec<&'static str> {
        self.topics().map(|topic| topic.names[0]).collect()
    }

    pub(super) fn overview(self) -> Page {
        let (title, word, _) = self.words();
        let advice = format!("To see one: rexx-aot explain {} NAME", word.to_lowercase());
        let blocks = vec![Block::Text(self.names().join(" ")), Block::Text(advice)];
        Page { title: title.to_owned(), is_syntax: false, blocks }
    }
}

impl Topic {
    pub fn all() -> &'static [Self] {
        &TOPICS
    }

    /// `name` is in upper case.
    pub fn find(kind: Kind, name: &str) -> Option<&'static Self> {
        kind.topics().find(|topic| topic.has_name(name))
    }

    /// By its kind and its name, as in `STREAM OPEN`, or by its first words, as in `PARSE VAR`.
    pub(super) fn for_words(words: &[&str]) -> impl Iterator<Item = &'static Self> {
        let found = match words {
            ["SIGNAL" | "CALL", "ON" | "OFF", name] => Self::find(Kind::Condition, name),
            [kind, name, ..] if let Some(kind) = Kind::called(kind) => Self::find(kind, name),
            [name, next, ..] => TOPICS.iter().find(|topic| {
                let has_next = |form: &&str| form.split([' ', '[', ']', '|']).any(|it| it == *next);
                topic.has_name(name) && topic.forms.iter().any(has_next)
            }),
            _ => None,
        };
        found.into_iter()
    }

    fn read(kind: Kind, entry: &'static str) -> Self {
        let mut forms: Vec<&str> = entry.lines().collect();
        let (names, meaning) = (forms.remove(0), forms.pop().unwrap_or_default());
        Self { kind, names: names.split(' ').collect(), forms, meaning }
    }

    fn has_name(&self, word: &str) -> bool {
        self.names.iter().any(|name| crate::products::abbreviates(word.as_bytes(), name.as_bytes()))
    }

    /// Without its kind, a single letter says too little. A function has its page in another way.
    pub(super) fn is_called(&self, word: &str) -> bool {
        word.len() > 1 && self.kind != Kind::HostFunction && self.has_name(word)
    }

    /// Those of a function.
    pub(super) fn parameters(&self) -> Vec<&'static str> {
        let list = self.forms[0].split_once('(').unwrap_or_default().1;
        list.split([' ', ',', '[', ']', ')']).filter(|name| !name.is_empty()).collect()
    }

    pub fn page(&self) -> Page {
        let blocks = [self.meaning, self.kind.words().2].map(|text| Block::Text(text.to_owned()));
        Page { title: self.forms.join("\n"), is_syntax: true, blocks: blocks.into() }
    }
}
