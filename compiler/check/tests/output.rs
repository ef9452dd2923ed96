//! The formats, the listing, and the choice of files.

mod common;

use std::path::Path;

use common::{findings, fixed, listing, report};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rexx_check::report::Format;
use rexx_check::{Group, parse_if_exec};
use rexx_language::Dialect;

const FORMATS: [(&str, Format); 4] = [
    ("text", Format::Text { colour: false }),
    ("short", Format::Short),
    ("json", Format::Json),
    ("sarif", Format::Sarif),
];

#[test]
fn each_format_shows_errors_and_warnings() {
    let text = "/**/ say 'é' f() ('[\"{' + 1 /= 2)\nsay (1\nexit\nf: return\n".as_bytes();
    let found = findings(text, Dialect::Tso, &[Group::Saa]);
    for (name, format) in FORMATS {
        let shown = report("lib/$A #1", text, &found, format);
        insta::assert_snapshot!(name, shown.replace(env!("CARGO_PKG_VERSION"), "VERSION"));
    }
}

#[test]
fn the_listing_has_depths_messages_and_references() {
    let text = "\
/* REXX */
signal on halt
parse arg count
address tso
do i = 1 to count
  select
    when i = 1 then row.i = left(name())
    otherwise
      call report row.i
  end
end
'FREE FI(IN)'
address ispexec 'CONTROL ERRORS RETURN'
halt: drop row.
exit
name: procedure expose count
  return 'row' count
";
    insta::assert_snapshot!(listing(text.as_bytes(), Dialect::Tso));
}

#[test]
fn execs_are_told_from_their_neighbours() {
    for (expected, text) in [
        (true, "/* REXX */\nx = 1 +\n"),
        (true, "/* tidy up */\n'ERASE A B'\nsay (1\n"),
        (true, "parse arg name\nsay name\n"),
        (true, "#!/usr/bin/env rexx\nx = 1\n"),
        (false, "#!/bin/sh\nsay hello\n"),
        (false, "//JOB1 JOB (A),'REXX'\n//S EXEC PGM=IRXJCL\n"),
        (false, "/* panel of the REXX tool */\n)BODY\n%Name ===>_NAME\n)END\n"),
        (false, "/* not REXX */\nPROC 1 DSN\nWRITE &DSN\n"),
        (false, "/* as count.rexx */\n#include <stdio.h>\nint main() { return 0; }\n"),
        (false, "Read this first.\nSay what you like.\n"),
        (false, "./ ADD NAME=A\nsay 1\nsay 2\nsay 3\nsay 4\nsay 5\n"),
        (false, ""),
    ] {
        let decoded = rexx_syntax::decode(text.as_bytes(), None).unwrap().text;
        let program = parse_if_exec(Path::new("MEMBER"), text.as_bytes(), &decoded, Dialect::Tso);
        assert_eq!(program.is_some(), expected, "{text}");
    }
    let cms = b"/* tidy up */\nERASE A B\n";
    let is_exec = |name| parse_if_exec(Path::new(name), cms, cms, Dialect::Cms).is_some();
    assert_eq!([is_exec("TIDY.EXEC"), is_exec("TIDY.TEXT")], [true, false]);
}

const PIECES: &str = "\n \n \n ; ; a: f: a b.a $c f( left( date( copies( value( ) ) , = = + - / ^ ¦ \
    0 9E99 '' 'é' ' \" /* */ -- do end if then else select when otherwise leave call signal on \
    halt procedure expose ( return exit interpret 'upper\ta' 'say\t(' address trace parse var \x1B \
    upper += :: ~ use arg novalue sourceline( /*\trexx-aot:\tallow numeric digits";

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(4),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_can_be_checked_and_shown(
        pieces in prop::collection::vec(prop::sample::select(PIECES.split(' ').collect::<Vec<_>>()), 0..30),
        dialect in prop::sample::select(&Dialect::ALL[..]),
    ) {
        let text = pieces.join(" ").into_bytes();
        let found = findings(&text, dialect, &[Group::Saa, Group::Lints]);
        for (_, format) in FORMATS {
            prop_assert!(!report("file", &text, &found, format).contains('\x1B'));
        }
        prop_assert_eq!(report("file", &text, &found, Format::Short).lines().count(), found.len());
        if rexx_syntax::decode(&text, None).is_ok() {
            let once = fixed(&text, dialect);
            prop_assert_eq!(fixed(&once, dialect), once);
        }
        prop_assert!(!listing(&text, dialect).contains('\x1B'));
    }
}
