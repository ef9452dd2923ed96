//! The parsed program.
//!
//! A program is a flat list of clauses, as the language defines it: a label may stand anywhere,
//! and SIGNAL may land inside any block. The parser matches the blocks and records the result as
//! clause indexes, so the compiler and the interpreter follow the same edges.

use rexx_language::{
    Arithmetic, Charset, Comparison, Condition, ErrorCode, Form, Logical, TrapAction,
};

/// A range of bytes in the decoded source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

/// An index into [`Program::clauses`]. The length of that list stands for the end of the program.
pub type ClauseIndex = usize;

/// An index into [`Program::names`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NameId(pub u32);

/// An index into [`Program::literals`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct LiteralId(pub u32);

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Program {
    pub clauses: Vec<Clause>,
    /// Each simple variable and stem once, in upper case. A stem's name ends with its period.
    pub names: Vec<Box<[u8]>>,
    /// Each constant once: strings, constant symbols, and the names of labels, routines and
    /// environments. A symbol is in upper case, and a hexadecimal or binary string is packed.
    pub literals: Vec<Box<[u8]>>,
    /// What its hexadecimal and binary strings were read in.
    pub charset: Charset,
    /// It was read under OPTIONS ETMODE.
    pub etmode: bool,
}

impl Program {
    pub fn name(&self, id: NameId) -> &[u8] {
        &self.names[id.0 as usize]
    }

    pub fn literal(&self, id: LiteralId) -> &[u8] {
        &self.literals[id.0 as usize]
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Clause {
    pub kind: ClauseKind,
    pub span: Span,
    /// The line on which it starts, from 1.
    pub line: u32,
    /// The innermost DO or SELECT around it. An END lies inside the block that it closes.
    pub block: Option<ClauseIndex>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ClauseKind {
    Label(LiteralId),
    /// `x += e` is parsed as `x = x + (e)`, and `x =` as `x = ''`.
    Assign {
        target: Variable,
        value: Expr,
    },
    /// A clause that is only an expression, or ADDRESS with a command.
    Command {
        environment: Option<LiteralId>,
        command: Expr,
        redirections: Vec<Redirection>,
    },
    /// ADDRESS with no command. With no environment either, it swaps the last two.
    Address {
        environment: Option<Expr>,
        redirections: Vec<Redirection>,
    },
    Call(Call),
    /// `CALL (name)`.
    CallValue {
        name: Expr,
        arguments: Vec<Option<Expr>>,
    },
    /// `repeat` is `None` for a plain group.
    Do {
        repeat: Option<Box<Loop>>,
        end: ClauseIndex,
    },
    /// Closes the DO or SELECT that is its [`Clause::block`]. A SELECT gets here only after an
    /// arm has run; `NoOtherwise` stands for the case where none did.
    End,
    /// When false, control goes to `otherwise`: the clause after the ELSE, or after the whole IF.
    If {
        condition: Expr,
        otherwise: ClauseIndex,
    },
    /// Has no effect, but is a clause of its own when traced.
    Then,
    /// Reached when the THEN branch has run, so control goes to `after`, past the ELSE branch.
    Else {
        after: ClauseIndex,
    },
    Select {
        end: ClauseIndex,
    },
    /// When false, control goes to `otherwise`: the next WHEN, the OTHERWISE or `NoOtherwise`,
    /// or a label before one of them.
    When {
        condition: Expr,
        otherwise: ClauseIndex,
    },
    /// Follows the instruction of each WHEN, and goes to the SELECT's END. It has no text.
    EndWhen {
        end: ClauseIndex,
    },
    Otherwise,
    /// Stands before the END of a SELECT that has no OTHERWISE, with that END's span and line,
    /// and raises error 7.
    NoOtherwise,
    /// `target` is the DO of the loop, and `None` if no loop around this clause matches, which
    /// is error 28 when reached.
    Leave {
        name: Option<LiteralId>,
        target: Option<ClauseIndex>,
    },
    Iterate {
        name: Option<LiteralId>,
        target: Option<ClauseIndex>,
    },
    Drop(Vec<Listed>),
    Exit(Option<Expr>),
    Interpret(Expr),
    Nop,
    NumericDigits(Option<Expr>),
    NumericFuzz(Option<Expr>),
    NumericForm(FormSetting),
    Options(Expr),
    /// Also ARG and PULL.
    Parse(Box<Parse>),
    Procedure {
        expose: Vec<Listed>,
    },
    /// Where PUSH, QUEUE, SAY, OPTIONS and INTERPRET have no expression, the parser supplies `''`.
    Push(Expr),
    Queue(Expr),
    Return(Option<Expr>),
    Say(Expr),
    Signal {
        label: LiteralId,
        span: Span,
    },
    SignalValue(Expr),
    /// A symbol or string becomes a literal, and no setting at all becomes `''`.
    Trace(Expr),
    /// CALL or SIGNAL, ON or OFF. `label` is `None` for OFF, and is filled in when NAME is left out.
    Trap {
        condition: Condition,
        action: TrapAction,
        label: Option<LiteralId>,
    },
    Upper(Vec<Variable>),
    /// Text that is not REXX. Reaching it raises SYNTAX.
    Invalid(Box<SyntaxError>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct SyntaxError {
    pub code: ErrorCode,
    /// The ANSI subcode, or 0.
    pub subcode: u8,
    /// What is wrong, in one sentence.
    pub message: String,
    pub span: Span,
    /// How to mend it.
    pub hint: Option<String>,
    /// Another place that explains it, such as the DO that most likely lacks its END.
    pub related: Option<(Span, String)>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Loop {
    pub repetitor: Repetitor,
    pub condition: Option<LoopCondition>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Repetitor {
    /// FOREVER, or only WHILE or UNTIL.
    Forever,
    Count(Expr),
    /// `limits` are in the order written, which is the order of evaluation.
    Controlled {
        variable: Variable,
        start: Expr,
        limits: Vec<(Limit, Expr)>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    To,
    By,
    For,
}

#[derive(Clone, Debug, PartialEq)]
pub enum LoopCondition {
    While(Expr),
    Until(Expr),
}

#[derive(Clone, Debug, PartialEq)]
pub enum FormSetting {
    Fixed(Form),
    Value(Expr),
}

/// A name after DROP or EXPOSE.
#[derive(Clone, Debug, PartialEq)]
pub struct Listed {
    pub variable: Variable,
    /// In parentheses: its value is a list of further names.
    pub indirect: bool,
}

/// One connection after ADDRESS ... WITH.
#[derive(Clone, Debug, PartialEq)]
pub struct Redirection {
    pub channel: Channel,
    pub append: bool,
    pub resource: Resource,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Channel {
    Input,
    Output,
    Error,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Resource {
    Normal,
    Stem(NameId),
    /// The expression, a literal or a variable, gives the name of the stream or queue.
    Stream(Expr),
    Fifo(Expr),
    Lifo(Expr),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Parse {
    pub source: ParseSource,
    pub fold: Option<Fold>,
    /// String patterns match in either case.
    pub caseless: bool,
    /// One for each string; there is always at least one, which may be empty.
    pub templates: Vec<Template>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fold {
    Upper,
    Lower,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ParseSource {
    Arg,
    External,
    LineIn,
    Numeric,
    Pull,
    Source,
    Value(Expr),
    Var(Variable),
    Version,
}

/// The last section's pattern, and only that one, is [`Pattern::End`].
pub type Template = Vec<TemplateSection>;

/// The targets that share the text up to a pattern.
#[derive(Clone, Debug, PartialEq)]
pub struct TemplateSection {
    /// `None` is the placeholder period.
    pub targets: Vec<Option<Variable>>,
    pub pattern: Pattern,
}

/// Each expression is a literal or a variable.
#[derive(Clone, Debug, PartialEq)]
pub enum Pattern {
    Text(Expr),
    Absolute(Expr),
    Forward(Expr),
    Backward(Expr),
    End,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    /// The whole name of a simple variable or stem; the stem of a compound variable.
    pub name: NameId,
    pub kind: VariableKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum VariableKind {
    Simple,
    Stem,
    /// The parts between the periods, at least one. An empty part is the literal `''`.
    Compound(Box<[TailPart]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TailPart {
    Constant(LiteralId),
    Variable(NameId),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    pub name: LiteralId,
    /// A name in quotes skips the program's labels.
    pub quoted: bool,
    pub name_span: Span,
    /// Omitted arguments at the end are dropped.
    pub arguments: Vec<Option<Expr>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ExprKind {
    Literal(LiteralId),
    Variable(Variable),
    Call(Box<Call>),
    Prefix(Prefix, Box<Expr>),
    Arithmetic(Arithmetic, Box<[Expr; 2]>),
    Comparison(Comparison, Box<[Expr; 2]>),
    Logical(Logical, Box<[Expr; 2]>),
    /// A whole run of concatenations: two terms or more.
    Concatenation(Vec<Joined>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prefix {
    Plus,
    Minus,
    Not,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Joined {
    /// A blank goes before this term. Never set on the first.
    pub blank: bool,
    pub term: Expr,
}
