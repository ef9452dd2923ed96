//! What an exec may do to its variables and labels through strings: by a command, an external
//! function, INTERPRET or VALUE.
//!
//! The answers are generous, so that a lint stays silent when in doubt. A word of a string that can
//! reach one of these may be the name of anything. Some words, such as DISPLAY or LISTDSI, stand for
//! services that choose the names themselves.

use rexx_language::symbol;
use rexx_sema::Callee;
use rexx_syntax::ast::{Clause, ClauseKind, Expr, ExprKind};

use crate::constant::{self, UNKNOWN};
use crate::unit::Unit;
use crate::{Set, hosts, products};

/// The longest name that a panel, a table or a skeleton can have for a variable.
const DIALOG_NAME: usize = 8;

/// They set or read variables of any name.
const FREE_HANDED: &str = "APILOAD CSL DSNREXX GETMSG HWTCALLS HWTHTTP HWTJSON BCPII IPCS ISFCALLS \
    NETVIEW OPENVM PARSECMD REXXVARS SDSF STEMPULL VARFETCH VARLOAD VARSET";

/// ISPF's services that set the variables of a panel, a table or a skeleton.
const DIALOG_SETTERS: &str =
    "DISPLAY FTINCL LMDDISP LMMDISP TBBOTTOM TBDISPL TBGET TBSCAN TBSKIP TBVCLEAR";

/// Further ones that only read them.
const DIALOG_READERS: &str =
    "BROWSE EDIT GETMSG LOG SETMSG TBADD TBDELETE TBEXIST TBMOD TBPUT TBSARG VIEW";

/// Facilities, and how the names start that they set or read.
const PREFIXES: &[(&str, &str)] = &[
    ("BPXWDYN", "S99"),
    ("BPXWUNIX", "RETVAL ERRNO"),
    ("ISPEXEC", "Z"),
    ("ISREDIT", "Z"),
    ("LISTDSI", "SYS"),
    ("SOCKET", "ERRNO"),
    ("SYSCALL", "E RETVAL SIG"),
    ("SYSCALLS", "E RETVAL SIG"),
];

#[derive(Default)]
pub struct Indirect {
    /// The words of every string. A period divides words.
    quoted: Words,
    /// Those of the strings that can reach a host.
    offered: Words,
    /// Symbols without a value that stand in a command, or are given to an external function.
    unquoted: Words,
    sets: Unnamed,
    reads: Unnamed,
    /// It computes the name of a label.
    calls_any: bool,
}

#[derive(Default)]
struct Words {
    whole: Set<Vec<u8>>,
    /// Those that go on in a computed part.
    starts: Set<Vec<u8>>,
}

/// The variables that may be used without being named.
#[derive(Default)]
struct Unnamed {
    all: bool,
    dialog: bool,
    /// The constants of z/OS UNIX, such as `O_RDONLY`.
    underscored: bool,
    prefixes: Vec<&'static str>,
}

impl Indirect {
    pub fn new(unit: &Unit) -> Self {
        let mut facts = Self::default();
        let mut carries = false;
        for (index, clause) in unit.program.clauses.iter().enumerate() {
            if unit.is_code(index) {
                carries |= facts.note_clause(unit, clause);
            } else if !matches!(clause.kind, ClauseKind::Label(_)) {
                // It is faulty, or seems not to be code, so its words may mean anything.
                let text = clause.span.of(unit.text).to_ascii_uppercase();
                facts.quoted.add(&text);
                facts.offered.add(&text);
            }
        }
        for site in unit.calls() {
            let arguments = &site.call.arguments;
            match (site.callee, site.name) {
                (Callee::External, name) => {
                    facts.offered.add(name);
                    arguments.iter().flatten().for_each(|it| carries |= facts.offer(unit, it));
                }
                (Callee::Builtin(_), b"VALUE" | b"SYMBOL") if arguments.len() < 3 => {
                    let Some(Some(name)) = arguments.first() else { continue };
                    carries |= facts.offer(unit, name);
                    let is_computed = sketch(unit, name).first() == Some(&UNKNOWN);
                    facts.reads.all |= is_computed;
                    facts.sets.all |= is_computed && arguments.len() == 2;
                }
                _ => {}
            }
        }
        // A string that is stored or passed on may end up in one of those.
        for (_, clause) in unit.clauses() {
            let is_kept = carries && !matches!(clause.kind, ClauseKind::Say(_));
            clause.for_each_expr(&mut |expr| {
                for_each_string(unit, expr, &mut |text| {
                    facts.quoted.add(text);
                    if is_kept {
                        facts.offered.add(text);
                    }
                });
            });
        }
        facts.note_services();
        facts
    }

    /// Gives whether it uses a string that is computed elsewhere.
    fn note_clause(&mut self, unit: &Unit, clause: &Clause) -> bool {
        if let Some(environment) = hosts::environment(unit, clause) {
            let is_foreign = !environment.is_empty()
                && products::with_environment(&environment, unit.dialect).is_none();
            (self.sets.all, self.reads.all) =
                (self.sets.all || is_foreign, self.reads.all || is_foreign);
            self.offered.add(&environment);
        }
        match &clause.kind {
            ClauseKind::Command { command, .. } => self.offer(unit, command),
            ClauseKind::Interpret(string) => {
                self.note_interpreted(&sketch(unit, string));
                self.offer(unit, string)
            }
            ClauseKind::SignalValue(name) | ClauseKind::CallValue { name, .. } => {
                self.calls_any |= sketch(unit, name).first() == Some(&UNKNOWN);
                self.offer(unit, name)
            }
            ClauseKind::Procedure { expose: list } | ClauseKind::Drop(list) => {
                list.iter().any(|listed| listed.indirect)
            }
            _ => false,
        }
    }

    fn note_interpreted(&mut self, text: &[u8]) {
        for clause in text.split(|&byte| byte == b';').filter(|it| it.contains(&UNKNOWN)) {
            let mut words = clause.split(|&byte| byte == b' ').filter(|word| !word.is_empty());
            let (first, second) = (words.next().unwrap_or_default(), words.next());
            let is_jump = matches!(first, b"CALL" | b"SIGNAL");
            let is_assignment = first[0] != UNKNOWN
                && (first.contains(&b'=') || second.is_some_and(|word| word[0] == b'='));
            let is_harmless = is_jump || is_assignment || matches!(first, b"SAY" | b"RETURN");
            self.sets.all |= !is_harmless;
            self.reads.all = true;
            self.calls_any |= !is_jump || second.is_some_and(|name| name[0] == UNKNOWN);
        }
    }

    /// Takes the words of an expression for names. Gives whether a part of it is computed.
    fn offer(&mut self, unit: &Unit, expr: &Expr) -> bool {
        for_each_string(unit, expr, &mut |text| self.offered.add(text));
        let text = sketch(unit, expr);
        self.unquoted.add(&text);
        text.contains(&UNKNOWN)
    }

    fn note_services(&mut self) {
        let has =
            |word: &str| self.offered.has(word.as_bytes()) || self.unquoted.has(word.as_bytes());
        let has_any = |words: &str| words.split(' ').any(has);
        let uses_ispf = has("ISPEXEC");
        // ISPF has a GETMSG too, which names its variables.
        let all = FREE_HANDED.split(' ').any(|word| has(word) && !(uses_ispf && word == "GETMSG"));
        let prefixes = PREFIXES.iter().filter(|(facility, _)| has(facility));
        let prefixes: Vec<_> = prefixes.flat_map(|(_, starts)| starts.split(' ')).collect();
        let underscored = has_any("SYSCALL SYSCALLS");
        let sets_dialog = uses_ispf && has_any(DIALOG_SETTERS);
        let reads_dialog = sets_dialog || uses_ispf && has_any(DIALOG_READERS);
        for (unnamed, dialog) in [(&mut self.sets, sets_dialog), (&mut self.reads, reads_dialog)] {
            *unnamed = Unnamed {
                all: unnamed.all || all,
                dialog,
                underscored,
                prefixes: prefixes.clone(),
            };
        }
    }

    /// Whether something other than the exec's own instructions may give a variable a value.
    pub fn may_set(&self, name: &[u8]) -> bool {
        // An exec that z/OS UNIX starts has these from the outset.
        matches!(name, b"__ARGV." | b"__ENVIRONMENT." | b"__SYSCALL.")
            || self.sets.has(name)
            || self.offered.may_name(name)
    }

    /// Whether a symbol stands without quotes where a host may take it for the name of a variable.
    pub fn is_offered_unquoted(&self, name: &[u8]) -> bool {
        self.unquoted.may_name(name)
    }

    pub fn may_read(&self, name: &[u8]) -> bool {
        self.reads.has(name) || self.quoted.may_name(name) || self.unquoted.may_name(name)
    }

    pub fn may_call(&self, label: &[u8]) -> bool {
        let is_named =
            |words: &Words| label.split(|&byte| byte == b'.').all(|it| words.starts_or_is(it));
        self.calls_any || is_named(&self.offered) || is_named(&self.unquoted)
    }
}

impl Words {
    fn add(&mut self, text: &[u8]) {
        let divides =
            |&byte: &u8| byte == b'.' || symbol::character_length(&[byte]) == 0 && byte < 0x80;
        for piece in text.split_inclusive(divides) {
            let (word, set) = match piece.split_last() {
                Some((&UNKNOWN, word)) => (word, &mut self.starts),
                Some((last, word)) if divides(last) => (word, &mut self.whole),
                _ => (piece, &mut self.whole),
            };
            if !word.is_empty() && !set.contains(word) {
                set.insert(word.to_vec());
            }
        }
    }

    fn has(&self, word: &[u8]) -> bool {
        self.whole.contains(word)
    }

    fn starts_or_is(&self, word: &[u8]) -> bool {
        self.has(word) || (1..=word.len()).any(|length| self.starts.contains(&word[..length]))
    }

    /// Hosts add the period of a stem, or only a number, to a name that they are given.
    fn may_name(&self, name: &[u8]) -> bool {
        let name = name.strip_suffix(b".").unwrap_or(name);
        let digits = name.iter().rev().take_while(|byte| byte.is_ascii_digit()).count();
        self.starts_or_is(name) || (1..=digits).any(|cut| self.has(&name[..name.len() - cut]))
    }
}

impl Unnamed {
    fn has(&self, name: &[u8]) -> bool {
        let fits_dialog = || name.len() <= DIALOG_NAME && !name.ends_with(b".");
        self.all
            || self.dialog && fits_dialog()
            || self.underscored && name.contains(&b'_')
            || self.prefixes.iter().any(|prefix| name.starts_with(prefix.as_bytes()))
    }
}

fn sketch(unit: &Unit, expr: &Expr) -> Vec<u8> {
    constant::sketch(unit.program, expr, unit.is_set())
}

/// Visits the literals of an expression, in upper case. One that a computed term abuts ends in
/// [`UNKNOWN`].
fn for_each_string(unit: &Unit, expr: &Expr, visit: &mut impl FnMut(&[u8])) {
    expr.walk(&mut |part| match &part.kind {
        ExprKind::Literal(id) => visit(&unit.program.literal(*id).to_ascii_uppercase()),
        ExprKind::Concatenation(terms) => {
            for pair in terms.windows(2).filter(|pair| !pair[1].blank) {
                if let ExprKind::Literal(id) = pair[0].term.kind
                    && !matches!(pair[1].term.kind, ExprKind::Literal(_))
                {
                    let text = unit.program.literal(id);
                    let last = text.rsplit(|&byte| byte == b' ').next().unwrap_or_default();
                    visit(&[&last.to_ascii_uppercase()[..], &[UNKNOWN]].concat());
                }
            }
        }
        _ => {}
    });
}
