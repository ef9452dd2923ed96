//! The table itself. A row has the name, the least and most arguments, the origin, the kind of
//! result, the general implementation, and perhaps a fast path.
//!
//! A row named `REGINA_X` takes the place of `X` in that dialect. The choice is made when a call is
//! resolved, so neither function tests the dialect as it runs.

use rexx_language::{Charset, Result, Space, Whitespace};
use rexx_value::Value;

use crate::call::Call;
use crate::{
    Arguments, Builtin, BuiltinId, Caller, Context, Effect, Implementation, Origin, Returns,
};
use crate::{
    characters, conversion, datatype, date, dbcs, ebcdic, fast_path, format, numbers, program,
    regina, search, streams, strings, time, words,
};

/// Any number of arguments.
const MANY: usize = usize::MAX;

/// What programs call the function of a row.
const fn function_name(row: &'static str) -> &'static str {
    match row.as_bytes() {
        [b'R', b'E', b'G', b'I', b'N', b'A', b'_', name @ ..] => match std::str::from_utf8(name) {
            Ok(name) => name,
            Err(_) => row,
        },
        _ => row,
    }
}

/// Gives a function its [`Call`], and whatever else its kind asks for.
macro_rules! implementation {
    ($name:ident plain($function:path)) => {
        pure!($name |_context, call| $function(&call))
    };
    ($name:ident contextual($function:path)) => {
        pure!($name |context, call| $function(context, &call))
    };
    ($name:ident by_words($function:path, $blanks:ident)) => {
        pure!($name |context, call| $function($blanks, context, &call))
    };
    ($name:ident stateful($function:path, $effect:ident)) => {
        stateful!($name $effect |caller, call| $function(caller, &call))
    };
    // The last of `coded` and `outward` stands around the function under EBCDIC.
    ($name:ident coded($function:path, $ebcdic:path)) => {
        pure!($name |context, call| match context.charset {
            Charset::Native => $function(&call),
            charset => call.aside(|call| $ebcdic(charset, call, $function)),
        })
    };
    ($name:ident outward($function:path, $effect:ident, $ebcdic:path)) => {
        stateful!($name $effect |caller, call| match caller.context().charset {
            Charset::Native => $function(caller, &call),
            Charset::Ebcdic(_) => $ebcdic(caller, &call, $function),
        })
    };
}

/// These two make a function under the built-in's own name, for profiles to show.
macro_rules! pure {
    ($name:ident |$context:ident, $call:ident| $body:expr) => {{
        #[allow(non_snake_case)]
        fn $name($context: &mut Context, arguments: &Arguments) -> Result<Value> {
            let $call = Call {
                name: const { function_name(stringify!($name)) },
                arguments,
                numeric: *$context.numeric(),
            };
            $body
        }
        Implementation::Pure($name)
    }};
}

macro_rules! stateful {
    ($name:ident $effect:ident |$caller:ident, $call:ident| $body:expr) => {{
        #[allow(non_snake_case)]
        fn $name($caller: &mut dyn Caller, arguments: &Arguments) -> Result<Value> {
            let numeric = *$caller.context().numeric();
            let $call =
                Call { name: const { function_name(stringify!($name)) }, arguments, numeric };
            $body
        }
        Implementation::Stateful($name, Effect::$effect)
    }};
}

macro_rules! fast_path {
    () => {
        |_, _| None
    };
    (($function:path $(, $blanks:ident)?)) => {{
        #[inline(always)]
        fn fast_path(context: &mut Context, arguments: &Arguments) -> Option<Value> {
            $function($($blanks,)? context, arguments)
        }
        fast_path
    }};
}

macro_rules! builtins {
    ($dollar:tt $($name:ident $required:literal $most:tt $origin:ident $returns:ident $kind:ident $how:tt $(fast$fast:tt)?;)*) => {
        #[allow(clippy::upper_case_acronyms, non_camel_case_types, reason = "they are the functions' names")]
        enum Index { $($name,)* }

        impl BuiltinId {
            $(pub const $name: Self = Self(Index::$name as u32);)*
        }

        pub static ROWS: &[Builtin] = &[$(Builtin {
            name: function_name(stringify!($name)),
            row: stringify!($name),
            required: $required,
            most: $most,
            origin: Origin::$origin,
            returns: Returns::$returns,
            implementation: implementation!($name $kind $how),
            fast_path: fast_path!($($fast)?),
        },)*];

        /// Gives the names in the table, in its order and each with its most arguments, to the macro `$then`.
        #[macro_export]
        macro_rules! with_builtin_names {
            ($dollar then:ident) => { $dollar then! { $($name $most)* } };
        }
    };
}

/// Sorted by name.
pub static BUILTINS: &[Builtin] = ROWS.split_at(BuiltinId::XRANGE.0 as usize + 1).0;

// The dollar sign lets the macro define another.
builtins! { $
    ABBREV     2 3    Core      Boolean  plain(search::abbrev) fast(fast_path::abbrev);
    ABS        1 1    Core      Number   plain(numbers::abs);
    ADDRESS    0 0    Core      Anything stateful(program::address, None);
    ARG        0 2    Core      Anything stateful(program::arg, Arguments);
    B2X        1 1    Core      Anything plain(conversion::b2x) fast(fast_path::b2x);
    BITAND     1 3    Core      Anything coded(characters::bitand, ebcdic::works_on_codes) fast(fast_path::bitand);
    BITOR      1 3    Core      Anything coded(characters::bitor, ebcdic::works_on_codes) fast(fast_path::bitor);
    BITXOR     1 3    Core      Anything coded(characters::bitxor, ebcdic::works_on_codes) fast(fast_path::bitxor);
    C2D        1 2    Core      Number   coded(conversion::c2d, ebcdic::reads_codes) fast(fast_path::c2d);
    C2X        1 1    Core      Anything coded(conversion::c2x, ebcdic::reads_codes) fast(fast_path::c2x);
    CENTER     2 3    Core      Anything plain(strings::center);
    CENTRE     2 3    Core      Anything plain(strings::center);
    CHANGESTR  3 3    Ansi      Anything plain(search::changestr) fast(fast_path::changestr);
    CHARIN     0 3    Streams   Anything outward(streams::charin, Stream, ebcdic::charin);
    CHAROUT    0 3    Streams   Count    outward(streams::charout, Stream, ebcdic::charout);
    CHARS      0 2    Streams   Number   outward(streams::chars, Stream, ebcdic::text);
    COMPARE    2 3    Core      Count    plain(search::compare);
    CONDITION  0 1    Core      Anything stateful(program::condition, None);
    COPIES     2 2    Core      Anything plain(strings::copies) fast(fast_path::copies);
    COUNTSTR   2 2    Ansi      Count    plain(search::countstr);
    D2C        1 2    Core      Anything coded(conversion::d2c, ebcdic::makes_codes) fast(fast_path::d2c);
    D2X        1 2    Core      Anything plain(conversion::d2x) fast(fast_path::d2x);
    DATATYPE   1 2    Core      Anything contextual(datatype::datatype) fast(fast_path::datatype);
    DATE       0 5    Core      Anything stateful(date::date, Clock) fast(date::convert);
    DBADJUST   1 2    Core      Anything contextual(dbcs::convert::dbadjust);
    DBBRACKET  1 1    Core      Anything contextual(dbcs::convert::dbbracket);
    DBCENTER   2 4    Core      Anything contextual(dbcs::fit::dbcenter);
    DBCJUSTIFY 2 4    Core      Anything contextual(dbcs::fit::dbcjustify);
    DBLEFT     2 4    Core      Anything contextual(dbcs::fit::dbleft);
    DBRIGHT    2 4    Core      Anything contextual(dbcs::fit::dbright);
    DBRLEFT    2 3    Core      Anything contextual(dbcs::fit::dbrleft);
    DBRRIGHT   2 3    Core      Anything contextual(dbcs::fit::dbrright);
    DBTODBCS   1 1    Core      Anything contextual(dbcs::convert::dbtodbcs);
    DBTOSBCS   1 1    Core      Anything contextual(dbcs::convert::dbtosbcs);
    DBUNBRACKET 1 1   Core      Anything contextual(dbcs::convert::dbunbracket);
    DBVALIDATE 1 2    Core      Boolean  contextual(dbcs::convert::dbvalidate);
    DBWIDTH    1 2    Core      Count    contextual(dbcs::fit::dbwidth);
    DELSTR     2 3    Core      Anything plain(strings::delstr);
    DELWORD    2 3    Core      Anything by_words(words::delword, Space);
    DIGITS     0 0    Core      Count    plain(program::digits);
    ERRORTEXT  1 2    Core      Anything contextual(program::errortext);
    EXTERNALS  0 0    Mainframe Count    plain(program::externals);
    FIND       2 2    Mainframe Count    plain(words::find);
    FORM       0 0    Core      Anything plain(program::form);
    FORMAT     1 5    Core      Anything plain(format::format) fast(fast_path::format);
    FUZZ       0 0    Core      Count    plain(program::fuzz);
    INDEX      2 3    Mainframe Count    plain(search::index);
    INSERT     2 5    Core      Anything plain(strings::insert) fast(fast_path::insert);
    JUSTIFY    2 3    Mainframe Anything plain(words::justify);
    LASTPOS    2 3    Core      Count    plain(search::lastpos) fast(fast_path::lastpos);
    LEFT       2 3    Core      Anything plain(strings::left) fast(fast_path::left);
    LENGTH     1 1    Core      Count    plain(strings::length) fast(fast_path::length);
    LINEIN     0 3    Streams   Anything outward(streams::linein, Stream, ebcdic::text);
    LINEOUT    0 3    Streams   Boolean  outward(streams::lineout, Stream, ebcdic::text);
    LINES      0 2    Streams   Number   outward(streams::lines, Stream, ebcdic::text);
    LINESIZE   0 0    Mainframe Count    stateful(program::linesize, None);
    LOWER      1 3    Extension Anything plain(characters::lower);
    MAX        1 MANY Core      Number   plain(numbers::max) fast(fast_path::max);
    MIN        1 MANY Core      Number   plain(numbers::min) fast(fast_path::min);
    OVERLAY    2 5    Core      Anything plain(strings::overlay);
    POS        2 3    Core      Count    plain(search::pos) fast(fast_path::pos);
    QUALIFY    0 1    Ansi      Anything outward(streams::qualify, None, ebcdic::text);
    QUEUED     0 0    Core      Count    stateful(program::queued, None);
    RANDOM     0 3    Core      Number   stateful(program::random, None);
    REVERSE    1 1    Core      Anything plain(strings::reverse) fast(fast_path::reverse);
    RIGHT      2 3    Core      Anything plain(strings::right) fast(fast_path::right);
    SIGN       1 1    Core      Number   plain(numbers::sign);
    SOURCELINE 0 1    Core      Anything stateful(program::sourceline, None);
    SPACE      1 3    Core      Anything plain(words::space) fast(fast_path::space);
    STREAM     1 3    Streams   Anything outward(streams::stream, Stream, ebcdic::text);
    STRIP      1 3    Core      Anything plain(strings::strip) fast(fast_path::strip);
    SUBSTR     2 4    Core      Anything plain(strings::substr) fast(fast_path::substr);
    SUBWORD    2 3    Core      Anything by_words(words::subword, Space);
    SYMBOL     1 1    Core      Anything stateful(program::symbol, Variables);
    TIME       0 3    Core      Anything stateful(time::time, Clock);
    TRACE      0 1    Core      Anything stateful(program::trace, Trace);
    TRANSLATE  1 4    Core      Anything coded(characters::translate, ebcdic::translate) fast(fast_path::translate);
    TRUNC      1 2    Core      Number   plain(format::trunc) fast(fast_path::trunc);
    UPPER      1 3    Extension Anything plain(characters::upper);
    USERID     0 0    Mainframe Anything stateful(program::userid, None);
    VALUE      1 3    Core      Anything outward(program::value, Variables, ebcdic::value);
    VERIFY     2 4    Core      Count    plain(search::verify) fast(fast_path::verify);
    WORD       2 2    Core      Anything by_words(words::word, Space) fast(fast_path::word, Space);
    WORDINDEX  2 2    Core      Count    by_words(words::wordindex, Space);
    WORDLENGTH 2 2    Core      Count    by_words(words::wordlength, Space);
    WORDPOS    2 3    Core      Count    by_words(words::wordpos, Space) fast(fast_path::wordpos, Space);
    WORDS      1 1    Core      Count    by_words(words::words, Space) fast(fast_path::words, Space);
    X2B        1 1    Core      Anything plain(conversion::x2b) fast(fast_path::x2b);
    X2C        1 1    Core      Anything coded(conversion::x2c, ebcdic::makes_codes) fast(fast_path::x2c);
    X2D        1 2    Core      Number   plain(conversion::x2d) fast(fast_path::x2d);
    XRANGE     0 2    Core      Anything coded(characters::xrange, ebcdic::works_on_codes);

    REGINA_ADDRESS    0 1 Core      Anything stateful(regina::address, None);
    REGINA_C2D        1 2 Core      Number   coded(regina::c2d, ebcdic::reads_codes) fast(fast_path::c2d);
    REGINA_D2C        1 2 Core      Anything coded(regina::d2c, ebcdic::makes_codes) fast(fast_path::d2c);
    REGINA_D2X        1 2 Core      Anything plain(regina::d2x) fast(fast_path::d2x);
    REGINA_DELWORD    2 3 Core      Anything by_words(words::delword, Whitespace);
    REGINA_ERRORTEXT  1 2 Core      Anything contextual(regina::errortext);
    REGINA_FIND       2 3 Mainframe Count    contextual(regina::find);
    REGINA_JUSTIFY    2 3 Mainframe Anything plain(regina::justify);
    REGINA_LINEIN     0 3 Streams   Anything outward(streams::regina_linein, Stream, ebcdic::text);
    REGINA_LINES      0 2 Streams   Number   outward(streams::regina_lines, Stream, ebcdic::text);
    REGINA_LOWER      1 4 Extension Anything plain(regina::lower);
    REGINA_SUBWORD    2 3 Core      Anything by_words(words::subword, Whitespace);
    REGINA_UPPER      1 4 Extension Anything plain(regina::upper);
    REGINA_WORD       2 2 Core      Anything by_words(words::word, Whitespace) fast(fast_path::word, Whitespace);
    REGINA_WORDINDEX  2 2 Core      Count    by_words(words::wordindex, Whitespace);
    REGINA_WORDLENGTH 2 2 Core      Count    by_words(words::wordlength, Whitespace);
    REGINA_WORDPOS    2 3 Core      Count    by_words(words::wordpos, Whitespace) fast(fast_path::wordpos, Whitespace);
    REGINA_WORDS      1 1 Core      Count    by_words(words::words, Whitespace) fast(fast_path::words, Whitespace);
    REGINA_X2D        1 2 Core      Number   plain(regina::x2d) fast(fast_path::x2d);
}
