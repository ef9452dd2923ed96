//! The one list of the runtime functions that compiled code calls.
//!
//! The IR reads ownership and effects from it, the code generator the signatures, and the runtime
//! checks its definitions against it.

use rexx_language::BlankSet;

/// Each is one 64-bit word, apart from `List`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parameter {
    Machine,
    /// A value that the caller keeps. Plain numbers, such as slots, are passed as whole numbers.
    Borrowed,
    /// A value that the callee takes, even if it raises.
    Moved,
    /// The address and number of all the remaining operands, borrowed.
    List,
    /// The address of the variable that is to change.
    Place,
    /// The word of a stem that the caller has found in a variable or a branch.
    Stem,
    /// The index of the clause.
    Site,
    /// The index of the calling function.
    Function,
    /// The address of the calling function's locals.
    Locals,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Output {
    Nothing,
    Owned,
    /// An immediate, or a value that something else keeps alive.
    Lent,
}

/// Each effect may include the ones before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    /// Running its clause again is harmless. It may still read a stem or move the cursor of PARSE.
    None,
    /// Input, output, or its `Place`.
    World,
    /// It changes a setting that is saved across calls, so the routine needs an activation.
    Settings,
    /// It reaches variables by name.
    Variables,
}

pub struct Signature {
    pub symbol: &'static str,
    pub parameters: &'static [Parameter],
    pub output: Output,
    /// It may return `RAISED`.
    pub raises: bool,
    pub effect: Effect,
}

/// Gives the whole list to the macro `$then`. `!` marks an entry that may raise, `-` one that cannot.
#[macro_export]
macro_rules! with_runtime_fns {
    ($then:ident) => {
        $then! {
            Retain rexx_retain(Borrowed) Nothing - None;
            Release rexx_release(Moved) Nothing - None;
            /// Takes a heap object whose count has come to 0.
            Free rexx_free(Moved) Nothing - None;
            Assign rexx_assign(Place, Moved) Nothing - World;
            /// The value, or else NOVALUE or the name of the slot.
            Defined rexx_defined(Machine, Borrowed, Borrowed) Lent ! None;
            /// The same for a part of a tail, which never raises NOVALUE.
            OrName rexx_or_name(Machine, Borrowed, Borrowed) Lent - None;

            Add rexx_add(Machine, Borrowed, Borrowed) Owned ! None;
            Subtract rexx_subtract(Machine, Borrowed, Borrowed) Owned ! None;
            Multiply rexx_multiply(Machine, Borrowed, Borrowed) Owned ! None;
            Divide rexx_divide(Machine, Borrowed, Borrowed) Owned ! None;
            IntegerDivide rexx_integer_divide(Machine, Borrowed, Borrowed) Owned ! None;
            Remainder rexx_remainder(Machine, Borrowed, Borrowed) Owned ! None;
            Power rexx_power(Machine, Borrowed, Borrowed) Owned ! None;
            /// -1, 0 or 1.
            Order rexx_order(Machine, Borrowed, Borrowed) Lent ! None;
            StrictOrder rexx_strict_order(Borrowed, Borrowed) Lent - None;
            /// The same, where any order will do for strings that differ.
            Difference rexx_difference(Borrowed, Borrowed) Lent - None;
            /// The same for `=`, where the second is no number and has no blank at either end.
            WordDifference rexx_word_difference(Borrowed, Borrowed) Lent - None;
            /// The first two in the machine's character set, which is not the native one.
            Collate rexx_collate(Machine, Borrowed, Borrowed) Lent ! None;
            StrictCollate rexx_strict_collate(Machine, Borrowed, Borrowed) Lent - None;
            /// Raises error 34 for a value, given what wanted it.
            NotLogical rexx_not_logical(Machine, Borrowed, Borrowed) Nothing ! None;
            /// The number of times that a loop runs, given the value and whether it follows FOR.
            Repetitions rexx_repetitions(Machine, Borrowed, Borrowed) Lent ! None;

            /// Takes the blanks, then the terms.
            Join rexx_join(Machine, Borrowed, List) Owned ! None;
            /// The same, with an encoded `Field` for each term after the terms.
            JoinFields rexx_join_fields(Machine, Borrowed, List) Owned ! None;
            /// `Join`, and an assignment of its result.
            JoinInto rexx_join_into(Machine, Place, Borrowed, List) Nothing ! World;
            /// The same for OVERLAY with three arguments.
            OverlayInto rexx_overlay_into(Machine, Place, Borrowed, Borrowed, Borrowed) Nothing ! World;
            /// Takes the variable's value or name, the blanks, then the further terms.
            Append rexx_append(Machine, Place, Borrowed, Borrowed, List) Nothing ! World;
            /// These two take the length of the text in the machine's `JoinBuffer`, as a plain word,
            /// and add a term to it. They give the new length. The second takes an encoded `Field` too.
            PutTerm rexx_put_term(Machine, Borrowed, Borrowed) Lent - None;
            PutField rexx_put_field(Machine, Borrowed, Borrowed, Borrowed) Lent - None;
            /// These three take that length last, and end as `Join`, `JoinInto` and `Append` do.
            FinishJoin rexx_finish_join(Machine, Borrowed) Owned ! None;
            AssignJoin rexx_assign_join(Machine, Place, Borrowed) Nothing ! World;
            AppendJoin rexx_append_join(Machine, Place, Borrowed, Borrowed) Nothing ! World;
            /// The proper form of a short string that has been cut from another.
            Recognise rexx_recognise(Borrowed) Lent - None;
            Upper rexx_upper(Machine, Borrowed) Owned ! None;
            Lower rexx_lower(Machine, Borrowed) Owned ! None;

            NewStem rexx_new_stem(Moved) Owned - None;
            /// The default of a stem, which may be absent.
            StemDefault rexx_stem_default(Borrowed) Lent - None;
            /// Takes the stem, its slot and the tail.
            Element rexx_element(Machine, Borrowed, Borrowed, List) Owned ! None;
            /// The same without a new reference. See `LENT_NAMES`.
            Peek rexx_peek(Machine, Borrowed, Borrowed, List) Lent ! None;
            /// These three take one part of a tail, and give the address of a value or 0.
            FindBranch rexx_find_branch(Stem, Borrowed) Lent - None;
            FindValue rexx_find_value(Stem, Borrowed) Lent - None;
            MakePlace rexx_make_place(Stem, Borrowed) Lent - World;
            /// What SYMBOL says of a variable, given its value or its stem and tail.
            Symbol rexx_symbol(Machine, Borrowed, List) Lent ! None;
            SetElement rexx_set_element(Machine, Place, Moved, List) Nothing ! World;
            DropElement rexx_drop_element(Machine, Place, List) Nothing ! World;
            /// Takes the stem's slot and the tail.
            UpperElement rexx_upper_element(Machine, Place, Borrowed, List) Nothing ! World;
            /// Takes the variable's slot.
            UpperVariable rexx_upper_variable(Machine, Place, Borrowed) Nothing ! World;
            DropList rexx_drop_list(Machine, Borrowed) Nothing ! Variables;
            /// VALUE and SYMBOL of `'STEM.'tail`. They take the stem's slot, its name and the tail.
            ValueInStem rexx_value_in_stem(Machine, Borrowed, Borrowed, Borrowed, Borrowed) Owned ! Variables;
            SymbolInStem rexx_symbol_in_stem(Machine, Borrowed, Borrowed, Borrowed) Owned ! Variables;

            ParseBegin rexx_parse_begin(Machine, Borrowed) Nothing - None;
            ParseFind rexx_parse_find(Machine, Borrowed) Nothing - None;
            ParseFindCaseless rexx_parse_find_caseless(Machine, Borrowed) Nothing - None;
            ParseAbsolute rexx_parse_absolute(Machine, Borrowed) Nothing ! None;
            ParseForward rexx_parse_forward(Machine, Borrowed) Nothing ! None;
            ParseBackward rexx_parse_backward(Machine, Borrowed) Nothing ! None;
            ParseEnd rexx_parse_end(Machine) Nothing - None;
            ParseSkipWord rexx_parse_skip_word(Machine) Nothing - None;
            ParseWord rexx_parse_word(Machine) Owned - None;
            ParseRest rexx_parse_rest(Machine) Owned - None;
            /// These do a step or two of PARSE, and assign the piece.
            ParseWordInto rexx_parse_word_into(Machine, Place) Nothing - World;
            ParseRestInto rexx_parse_rest_into(Machine, Place) Nothing - World;
            ParseFindInto rexx_parse_find_into(Machine, Place, Borrowed) Nothing - World;
            ParseAbsoluteInto rexx_parse_absolute_into(Machine, Place, Borrowed) Nothing ! World;
            ParseForwardInto rexx_parse_forward_into(Machine, Place, Borrowed) Nothing ! World;
            /// These two are the last step of their template. The first follows a pattern.
            ParseEndInto rexx_parse_end_into(Machine, Place) Nothing - World;
            ParseLastInto rexx_parse_last_into(Machine, Place) Nothing - World;
            /// Takes an index, then terms. Gives what that target of `PARSE VALUE a b WITH x y` gets.
            ParseTerm rexx_parse_term(Machine, Borrowed, List) Owned ! None;
            /// The functions that look for blanks, for [`BlankSet::Whitespace`]. They are never in the IR.
            WhitespaceOrder rexx_whitespace_order(Machine, Borrowed, Borrowed) Lent ! None;
            WhitespaceWordDifference rexx_whitespace_word_difference(Borrowed, Borrowed) Lent - None;
            WhitespaceSkipWord rexx_whitespace_skip_word(Machine) Nothing - None;
            WhitespaceWord rexx_whitespace_word(Machine) Owned - None;
            WhitespaceWordInto rexx_whitespace_word_into(Machine, Place) Nothing - World;
            WhitespaceTerm rexx_whitespace_term(Machine, Borrowed, List) Owned ! None;
            /// Takes the index of a reserved symbol, and the value that its variable has been given.
            SetReserved rexx_set_reserved(Machine, Borrowed, Borrowed) Nothing - World;
            Pull rexx_pull(Machine) Owned ! World;
            ReadTerminal rexx_read_terminal(Machine) Owned ! World;
            NumericString rexx_numeric_string(Machine) Owned - None;
            SourceString rexx_source_string(Machine) Owned - None;
            VersionString rexx_version_string(Machine) Owned - None;

            Say rexx_say(Machine, Borrowed) Nothing ! World;
            /// The same in a library, whose host may reach variables as it takes the line.
            SayToHost rexx_say_to_host(Machine, Borrowed) Nothing ! Variables;
            Push rexx_push(Machine, Moved) Nothing ! World;
            Queue rexx_queue(Machine, Moved) Nothing ! World;

            /// With no value, these three restore the default.
            SetDigits rexx_set_digits(Machine, Borrowed) Nothing ! Settings;
            SetFuzz rexx_set_fuzz(Machine, Borrowed) Nothing ! Settings;
            SetForm rexx_set_form(Machine, Borrowed) Nothing ! Settings;
            SetTrace rexx_set_trace(Machine, Borrowed) Nothing ! Settings;
            SetOptions rexx_set_options(Machine, Borrowed) Nothing ! Settings;
            /// Takes the condition, whether CALL ON traps it, and the label if it is on.
            SetTrap rexx_set_trap(Machine, Borrowed, Borrowed, Borrowed) Nothing - Settings;
            /// With no name, it swaps the last two environments.
            SetAddress rexx_set_address(Machine, Borrowed) Nothing ! Settings;
            /// Starts a clause that reads the clock.
            NewInstant rexx_new_instant(Machine) Nothing - Settings;
            /// Takes a packed `Connection` and its resource's name, for the next ADDRESS or command.
            Connect rexx_connect(Machine, Borrowed, Borrowed) Nothing - World;
            /// Takes the environment, if one is named, and the command.
            Command rexx_command(Machine, Site, Borrowed, Borrowed) Nothing ! Variables;
            Interpret rexx_interpret(Machine, Site, Borrowed) Nothing ! Variables;

            /// Takes the function, the entry, whether a result is required, then the arguments.
            Activate rexx_activate(Machine, Borrowed, Borrowed, Borrowed, List) Owned ! Variables;
            /// Finishes a direct call that returned `RAISED`.
            Recover rexx_recover(Machine, Borrowed, List) Owned ! Variables;
            /// Takes the index of an exec that is compiled in. Its output may be trapped in variables.
            CallExec rexx_call_exec(Machine, Site, Borrowed, Borrowed, List) Owned ! Variables;
            /// Takes the name of a routine that is outside the program.
            CallExternal rexx_call_external(Machine, Site, Borrowed, Borrowed, List) Owned ! Variables;
            /// `CALL (name)`, which may find a label too.
            CallNamed rexx_call_named(Machine, Site, Borrowed, List) Owned ! Variables;

            OpenScope rexx_open_scope(Machine) Nothing - Variables;
            /// If the variables in reach are those of a private procedure, gives them a scope until
            /// this routine returns.
            RevealCaller rexx_reveal_caller(Machine) Nothing - Variables;
            /// Takes a slot and a value, and says whether the variable has just that value.
            Holds rexx_holds(Machine, Borrowed, Borrowed) Lent - Variables;
            /// Takes slots.
            Expose rexx_expose(Machine, List) Nothing - Variables;
            /// Takes a compound symbol.
            ExposeCompound rexx_expose_compound(Machine, Borrowed) Nothing ! Variables;
            /// The same if its tail is constant. Takes the stem's slot and the tail.
            ExposeElement rexx_expose_element(Machine, Borrowed, List) Nothing ! Variables;
            /// Takes the symbol that was in parentheses.
            ExposeList rexx_expose_list(Machine, Borrowed) Nothing ! Variables;
            /// The same for a simple variable, by its slot.
            ExposeListIn rexx_expose_list_in(Machine, Borrowed) Nothing ! Variables;
            Bind rexx_bind(Machine, Function) Nothing - World;
            /// Gives up the locals of a function that is about to return `RAISED`.
            Abandon rexx_abandon(Machine, Function, Locals) Nothing - World;
            /// Acts on an interrupt, a full stack or a condition that waits for the end of a clause.
            Poll rexx_poll(Machine, Site, Function, Locals) Nothing ! World;

            /// Hands the state of an active loop to the function that the next `Jump` goes to.
            Carry rexx_carry(Machine, Borrowed) Nothing - World;
            Carried rexx_carried(Machine) Owned - World;
            /// Only under `--count-side-exits`.
            CountSideExit rexx_count_side_exit(Machine, Site) Nothing - World;
            /// Hands the routine to the interpreter, to be traced. Takes the clause, and the
            /// innermost block around it that is not active, if there is one.
            HandOver rexx_hand_over(Machine, Borrowed, Borrowed) Nothing ! World;
            /// These four always raise too. This one takes a function and an entry.
            Jump rexx_jump(Machine, Borrowed, Borrowed) Nothing ! World;
            SignalValue rexx_signal_value(Machine, Borrowed) Nothing ! World;
            Exit rexx_exit(Machine, Moved) Nothing ! World;
            /// Takes the error's number, subcode and detail.
            Fail rexx_fail(Machine, Borrowed, Borrowed, Borrowed) Nothing ! World;
        }
    };
}

macro_rules! raises {
    (!) => {
        true
    };
    (-) => {
        false
    };
}

macro_rules! define {
    ($($(#[$doc:meta])* $name:ident $symbol:ident($($parameter:ident),*) $output:ident $raises:tt $effect:ident;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum RuntimeFn {
            $($(#[$doc])* $name,)*
        }

        impl RuntimeFn {
            pub const fn signature(self) -> &'static Signature {
                match self {
                    $(Self::$name => &Signature {
                        symbol: stringify!($symbol),
                        parameters: &[$(Parameter::$parameter),*],
                        output: Output::$output,
                        raises: raises!($raises),
                        effect: Effect::$effect,
                    },)*
                }
            }
        }
    };
}

with_runtime_fns!(define);

impl RuntimeFn {
    /// The function that does this one's work where `blanks` are the blanks.
    pub const fn for_blanks(self, blanks: BlankSet) -> Self {
        match (blanks, self) {
            (BlankSet::Space, _) => self,
            (_, Self::Order) => Self::WhitespaceOrder,
            (_, Self::WordDifference) => Self::WhitespaceWordDifference,
            (_, Self::ParseSkipWord) => Self::WhitespaceSkipWord,
            (_, Self::ParseWord) => Self::WhitespaceWord,
            (_, Self::ParseWordInto) => Self::WhitespaceWordInto,
            (_, Self::ParseTerm) => Self::WhitespaceTerm,
            _ => self,
        }
    }

    /// Whether it is a step of PARSE, and so works on the machine's cursor.
    pub const fn uses_cursor(self) -> bool {
        Self::ParseBegin as u8 <= self as u8 && self as u8 <= Self::ParseLastInto as u8
    }
}
