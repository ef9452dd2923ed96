//! What the reader makes of JCL, by the rules of the z/OS MVS JCL Reference.

use rexx_jcl::job::{Data, Parm};
use rexx_jcl::read::{Deck, JclFile, MemberRequest, decode, is_job, without_comments};
use rexx_language::{Charset, CodePage};

fn read(text: &str) -> Deck {
    let file = JclFile { path: "job".into(), text: text.into() };
    Deck::read(file, &|_: &MemberRequest| Err("is not found".to_owned()))
}

#[track_caller]
fn parm(cards: &str) -> String {
    let deck = read(cards);
    assert_eq!(deck.diagnostics, []);
    match &deck.jobs[0].steps[0].parm {
        Parm::Text(text) => text.clone(),
        Parm::Dd(dd) => panic!("PARMDD={dd}"),
    }
}

#[test]
fn parm_loses_its_enclosing_marks() {
    for (written, passed) in [
        ("'A B'", "A B"),
        ("(A,B)", "A,B"),
        ("(P50,'12+80')", "P50,'12+80'"),
        ("('')", ""),
        ("'O''NEIL &&CO'", "O'NEIL &CO"),
        ("'&UNSET'", "&UNSET"),
        ("A    a comment, isn't it", "A"),
    ] {
        assert_eq!(parm(&format!("//S EXEC PGM=A,PARM={written}")), passed);
    }
}

#[test]
fn a_string_runs_to_column_71_and_goes_on_in_column_16() {
    let first = format!("{:71}X00000100", "//S EXEC PGM=A,PARM='ONE");
    assert_eq!(parm(&format!("{first}\n//              TWO'")), format!("{:51}TWO", "ONE"));
    let long = "X".repeat(90);
    assert_eq!(parm(&format!("//S EXEC PGM=A,PARM='{long}'")), long);
}

#[test]
fn symbols_join_with_a_period_and_keep_their_latest_value() {
    let cards = "// SET A=ONE,B='T O',C=&A.X\n// SET A=NEW\n//S EXEC PGM=A,PARM='&A..&B.&C&&A'";
    assert_eq!(parm(cards), "NEW.T OONEX&A");
}

#[test]
fn a_call_comes_before_the_procedures_default_and_that_before_set() {
    let cards = "// SET A=SET,B=SET,C=SET\n//P PROC A=PROC,B=PROC\n//S EXEC PGM=A,PARM='&A &B &C'\n// PEND\n// EXEC P,A=CALL";
    assert_eq!(parm(cards), "CALL PROC SET");
}

#[test]
fn dd_data_keeps_statements_and_dlm_keeps_delimiters() {
    let deck = read(
        "//S EXEC PGM=A\n//A DD DATA\n//X JOB\n/*\n//B DD *,DLM='@@'\n/* KEPT\n@@\n//C DD *\nONE\n//D DD DUMMY",
    );
    let records = |dd| match &deck.jobs[0].steps[0].dd(dd).unwrap().parts[0].data {
        Data::InStream(records) => String::from_utf8(records.join(&b'|')).unwrap(),
        _ => panic!("{dd} is not in-stream"),
    };
    assert_eq!(["A", "B", "C"].map(records), ["//X JOB", "/* KEPT", "ONE"]);
}

#[test]
fn each_mistake_is_shown_at_its_place() {
    for (cards, place, message) in [
        ("//A DD DSN=A,DISP=(NEW,CATALOG)", "DISP=(NEW,CATALOG)", "not a valid DISP"),
        ("//A DD DSN=A,DISP=(NEW,KEEP,PASS)", "DISP=(NEW,KEEP,PASS)", "not a valid DISP"),
        ("//A DD DSN=../ETC,DISP=SHR", "DSN=../ETC", "not a valid DSN"),
        ("//A DD DSN=&HLQ..DATA", "DSN=&HLQ..DATA", "not a valid DSN"),
        ("//A DD DSN=A,DISPP=SHR", "DISPP=SHR", "not a parameter of DD"),
        ("//A DD DSN=A,DSNAME=B", "DSNAME=B", "given twice"),
        ("//A DD DSN=A,SYSOUT=*", "DSN=A", "cannot go together"),
        ("//A DD DCB=(RECFM=FV)", "DCB=(RECFM=FV)", "not a valid RECFM"),
        ("//A DD DSN=*.S.B", "DSN=*.S.B", "No earlier DD"),
        ("//A DD DSN=A,\n//B DD DUMMY", ",", "promises a continuation"),
        ("//A DD DSN=A\n//  DISP=SHR", "//  DISP=SHR", "continues no statement"),
        ("//A DD DISP=(NEW, KEEP)", ",", "promises a continuation"),
        ("//T EXEC PGM=A,PARM='OPEN", "N", "not closed"),
        ("//T EXEC PGM=A,COND=(4,LT,LATER)", "COND=(4,LT,LATER)", "No earlier step"),
        ("//T EXEC PGM=A,COND=(4096,LT)", "COND=(4096,LT)", "not a valid COND"),
        ("//T EXEC NOSUCH", "NOSUCH", "is not found"),
        ("//T EXCE PGM=A", "//T EXCE", "not an operation"),
        ("//TOOLONGNAME EXEC PGM=A", "//TOOLONGNAME EXEC", "not a valid name"),
        ("/T EXEC PGM=A", "/T EXEC PGM=A", "must start with //"),
        ("// IF RC = 0 THEN", "// IF", "no ENDIF"),
        ("// IF RX = 0 THEN\n// ENDIF", "RX", "needs RC"),
        ("// ELSE", "// ELSE", "has no IF"),
        ("//P PROC\n// EXEC P\n// PEND\n// EXEC P", "P", "nested only"),
        ("//P PROC\n//A EXEC PGM=A\n// PEND\n// EXEC P\n//B.IN DD DUMMY", "//B.IN DD", "no step B"),
        ("// COMMAND 'D T'", "// COMMAND", "not supported"),
    ] {
        let text = format!("//J JOB\n//S EXEC PGM=A\n{cards}");
        let deck = read(&text);
        let [only] = &deck.diagnostics[..] else { panic!("{cards}: {:?}", deck.diagnostics) };
        assert!(only.is_error && only.message.contains(message), "{cards}: {only:?}");
        let shown = &text[only.location.start as usize..only.location.end as usize];
        assert_eq!(shown, place, "{cards}");
    }
}

#[test]
fn a_job_is_read_as_people_save_it() {
    let cards = ["//J JOB", "//S EXEC PGM=A,", "//  PARM='É!!A'"];
    let numbered =
        String::from_iter(cards.iter().zip(1..).map(|(card, it)| format!("{card:72}{it:08}")));
    let ebcdic = Charset::Ebcdic(CodePage::US);
    let text = cards.join("\r\n");
    for bytes in [
        ebcdic.to_codes(&ebcdic.from_text(numbered.as_bytes())).into_owned(),
        format!("\u{FEFF}{text}\r\n\x1A").into_bytes(),
        text.chars().map(|it| it as u8).collect(),
        format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ] {
        assert!(is_job(&bytes));
        assert_eq!(
            parm(std::str::from_utf8(&decode(&bytes, None, Charset::Native).unwrap()).unwrap()),
            "É!!A"
        );
    }
    assert!(!is_job(b"aa = 1") && !is_job(b"/* REXX */"));
}

#[test]
fn only_comment_statements_lose_their_text() {
    let text = without_comments(b"//* SECRET\n//S EXEC PGM=A\n//A DD DATA\n//* DATA\n/*\n");
    assert_eq!(text, b"//*\n//S EXEC PGM=A\n//A DD DATA\n//* DATA\n/*\n");
}
