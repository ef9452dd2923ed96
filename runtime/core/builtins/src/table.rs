//! The table itself.

use rexx_language::{Charset, Result};
use rexx_value::Value;

use crate::call::Call;
use crate::{Arguments, Builtin, Caller, Context, Effect, Implementation, Origin, Returns};
use crate::{
    characters, conversion, datatype, date, dbcs, ebcdic, fast_path, format, numbers, program,
    search, streams, strings, time, words,
};

/// Any number of arguments.
const MANY: usize = usize::MAX;

/// Gives a function its [`Call`], and whatever else its kind asks for.
macro_rules! implementation {
    ($name:ident plain($function:path)) => {
        pure!($name |_context, call| $function(&call))
    };
    ($name:ident contextual($function:path)) => {
        pure!($name |context, call| $function(context, &call))
    };
    ($name:ident fast($fast_path:path, $kind:ident $how:tt)) => {{
        #[allow(non_snake_case)]
        #[inline(always)]
        fn $name(context: &mut Context, arguments: &Arguments) -> Result<Value> {
            #[inline(never)]
            fn general(context: &mut Context, arguments: &Arguments) -> Result<Value> {
                let Implementation::Pure(function) = implementation!($name $kind $how) else {
                    unreachable!("only a pure function has tiers")
                };
                function(context, arguments)
            }
            $fast_path(context, arguments).map_or_else(|| general(context, arguments), Ok)
        }
        Implementation::Pure($name)
    }};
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
            let $call = Call { name: stringify!($name), arguments, numeric: *$context.numeric() };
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
            let $call = Call { name: stringify!($name), arguments, numeric };
            $body
        }
        Implementation::Stateful($name, Effect::$effect)
    }};
}

macro_rules! builtins {
    ($dollar:tt $($name:ident $required:literal $most:tt $origin:ident $returns:ident $kind:ident $how:tt;)*) => {
        /// Sorted by name.
        pub static BUILTINS: &[Builtin] = &[$(Builtin {
            name: stringify!($name),
            required: $required,
            most: $most,
            origin: Origin::$origin,
            returns: Returns::$returns,
            implementation: implementation!($name $kind $how),
        },)*];

        /// Gives the names in the table, in its order, to the macro `$then`.
        #[macro_export]
        macro_rules! with_builtin_names {
            ($dollar then:ident) => { $dollar then! { $($name)* } };
        }
    };
}

// The dollar sign lets the macro define another.
builtins! { $
    ABBREV     2 3    Core      Boolean  plain(search::abbrev);
    ABS        1 1    Core      Number   plain(numbers::abs);
    ADDRESS    0 0    Core      Anything stateful(program::address, None);
    ARG        0 2    Core      Anything stateful(program::arg, Arguments);
    B2X        1 1    Core      Anything plain(conversion::b2x);
    BITAND     1 3    Core      Anything coded(characters::bitand, ebcdic::works_on_codes);
    BITOR      1 3    Core      Anything coded(characters::bitor, ebcdic::works_on_codes);
    BITXOR     1 3    Core      Anything coded(characters::bitxor, ebcdic::works_on_codes);
    C2D        1 2    Core      Number   coded(conversion::c2d, ebcdic::reads_codes);
    C2X        1 1    Core      Anything coded(conversion::c2x, ebcdic::reads_codes);
    CENTER     2 3    Core      Anything plain(strings::center);
    CENTRE     2 3    Core      Anything plain(strings::center);
    CHANGESTR  3 3    Ansi      Anything plain(search::changestr);
    CHARIN     0 3    Streams   Anything outward(streams::charin, Stream, ebcdic::charin);
    CHAROUT    0 3    Streams   Count    outward(streams::charout, Stream, ebcdic::charout);
    CHARS      0 2    Streams   Number   outward(streams::chars, Stream, ebcdic::text);
    COMPARE    2 3    Core      Count    plain(search::compare);
    CONDITION  0 1    Core      Anything stateful(program::condition, None);
    COPIES     2 2    Core      Anything plain(strings::copies);
    COUNTSTR   2 2    Ansi      Count    plain(search::countstr);
    D2C        1 2    Core      Anything fast(fast_path::d2c, coded(conversion::d2c, ebcdic::makes_codes));
    D2X        1 2    Core      Anything plain(conversion::d2x);
    DATATYPE   1 2    Core      Anything fast(fast_path::datatype, contextual(datatype::datatype));
    DATE       0 5    Core      Anything stateful(date::date, Clock);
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
    DELWORD    2 3    Core      Anything contextual(words::delword);
    DIGITS     0 0    Core      Count    plain(program::digits);
    ERRORTEXT  1 2    Core      Anything contextual(program::errortext);
    EXTERNALS  0 0    Mainframe Count    plain(program::externals);
    FIND       2 2    Mainframe Count    plain(words::find);
    FORM       0 0    Core      Anything plain(program::form);
    FORMAT     1 5    Core      Anything contextual(format::format);
    FUZZ       0 0    Core      Count    plain(program::fuzz);
    INDEX      2 3    Mainframe Count    plain(search::index);
    INSERT     2 5    Core      Anything plain(strings::insert);
    JUSTIFY    2 3    Mainframe Anything plain(words::justify);
    LASTPOS    2 3    Core      Count    plain(search::lastpos);
    LEFT       2 3    Core      Anything fast(fast_path::left, plain(strings::left));
    LENGTH     1 1    Core      Count    fast(fast_path::length, plain(strings::length));
    LINEIN     0 3    Streams   Anything outward(streams::linein, Stream, ebcdic::text);
    LINEOUT    0 3    Streams   Boolean  outward(streams::lineout, Stream, ebcdic::text);
    LINES      0 2    Streams   Number   outward(streams::lines, Stream, ebcdic::text);
    LINESIZE   0 0    Mainframe Count    stateful(program::linesize, None);
    LOWER      1 3    Extension Anything plain(characters::lower);
    MAX        1 MANY Core      Number   plain(numbers::max);
    MIN        1 MANY Core      Number   plain(numbers::min);
    OVERLAY    2 5    Core      Anything plain(strings::overlay);
    POS        2 3    Core      Count    plain(search::pos);
    QUALIFY    0 1    Ansi      Anything outward(streams::qualify, None, ebcdic::text);
    QUEUED     0 0    Core      Count    stateful(program::queued, None);
    RANDOM     0 3    Core      Number   stateful(program::random, None);
    REVERSE    1 1    Core      Anything plain(strings::reverse);
    RIGHT      2 3    Core      Anything fast(fast_path::right, plain(strings::right));
    SIGN       1 1    Core      Number   plain(numbers::sign);
    SOURCELINE 0 1    Core      Anything stateful(program::sourceline, None);
    SPACE      1 3    Core      Anything plain(words::space);
    STREAM     1 3    Streams   Anything outward(streams::stream, Stream, ebcdic::text);
    STRIP      1 3    Core      Anything fast(fast_path::strip, plain(strings::strip));
    SUBSTR     2 4    Core      Anything fast(fast_path::substr, plain(strings::substr));
    SUBWORD    2 3    Core      Anything contextual(words::subword);
    SYMBOL     1 1    Core      Anything stateful(program::symbol, Variables);
    TIME       0 3    Core      Anything stateful(time::time, Clock);
    TRACE      0 1    Core      Anything stateful(program::trace, Trace);
    TRANSLATE  1 4    Core      Anything coded(characters::translate, ebcdic::translate);
    TRUNC      1 2    Core      Number   contextual(format::trunc);
    UPPER      1 3    Extension Anything plain(characters::upper);
    USERID     0 0    Mainframe Anything stateful(program::userid, None);
    VALUE      1 3    Core      Anything outward(program::value, Variables, ebcdic::value);
    VERIFY     2 4    Core      Count    plain(search::verify);
    WORD       2 2    Core      Anything fast(fast_path::word, contextual(words::word));
    WORDINDEX  2 2    Core      Count    contextual(words::wordindex);
    WORDLENGTH 2 2    Core      Count    contextual(words::wordlength);
    WORDPOS    2 3    Core      Count    fast(fast_path::wordpos, contextual(words::wordpos));
    WORDS      1 1    Core      Count    contextual(words::words);
    X2B        1 1    Core      Anything plain(conversion::x2b);
    X2C        1 1    Core      Anything coded(conversion::x2c, ebcdic::makes_codes);
    X2D        1 2    Core      Number   plain(conversion::x2d);
    XRANGE     0 2    Core      Anything coded(characters::xrange, ebcdic::works_on_codes);
}
