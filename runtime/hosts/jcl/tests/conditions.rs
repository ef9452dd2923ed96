//! Which steps run, for the examples of COND and IF in IBM's z/OS MVS JCL Reference (SA23-1385) and JCL
//! User's Guide (SA23-1386). Each test is named for its section and example.

use rexx_jcl::read::{Deck, JclFile, MemberRequest};
use rexx_jcl::{Completion, Scheduler};

/// `endings` are words such as `STEP1=4` or `STEP2=S0C4`; any other step ends with 0. Every procedure
/// that is not in the job has one step without a name. Gives the names of the steps that run.
#[track_caller]
fn run(job: &str, endings: &str) -> String {
    let file = |text: &str| JclFile { path: "job".into(), text: text.into() };
    let cards = String::from_iter(
        job.lines().map(|line| format!("//{}\n", line.trim_start().replace('_', " "))),
    );
    let deck = Deck::read(file(&cards), &|_: &MemberRequest| Ok(file("// EXEC PGM=ANY")));
    assert_eq!(deck.diagnostics, []);
    let (mut scheduler, mut ran) = (Scheduler::new(&deck.jobs[0]), Vec::new());
    for step in &deck.jobs[0].steps {
        let ending = endings
            .split(' ')
            .find_map(|it| it.strip_prefix(&format!("{}=", step.name)))
            .unwrap_or("0");
        if scheduler.runs_next() {
            ran.push(&step.name[..]);
            scheduler.record(
                ending
                    .parse()
                    .map_or_else(|_| Completion::Abend(ending.to_owned()), Completion::Code),
            );
        } else {
            scheduler.record(Completion::Bypassed);
        }
    }
    ran.join(" ")
}

#[track_caller]
fn check(job: &str, cases: &[(&str, &str)]) {
    for (endings, expected) in cases {
        assert_eq!(run(job, endings), *expected, "after {endings}");
    }
}

#[test]
fn reference_cond_of_exec_example_1() {
    let job = "STEP3 EXEC PGM=A\nSTEP6 EXEC PGM=DISKUTIL,COND=(4,GT,STEP3)";
    check(
        job,
        &[
            ("STEP3=0", "STEP3"),
            ("STEP3=3", "STEP3"),
            ("STEP3=4", "STEP3 STEP6"),
            ("STEP3=S0C4", "STEP3"),
        ],
    );
}

#[test]
fn reference_cond_of_exec_example_2() {
    let job = "STEP1 EXEC PGM=A\nB EXEC PGM=B\nC EXEC PGM=C\nTEST2 EXEC PGM=DUMPINT,COND=((16,GE),(90,LE,STEP1),ONLY)";
    check(
        job,
        &[
            ("STEP1=89 B=17 C=S0C4", "STEP1 B C TEST2"),
            ("STEP1=89 B=17 C=17", "STEP1 B C"),
            ("STEP1=89 B=16 C=S0C4", "STEP1 B C"),
            ("STEP1=90 B=17 C=S0C4", "STEP1 B C"),
        ],
    );
}

#[test]
fn reference_cond_of_exec_example_3() {
    let job = "STEP1 EXEC PGM=CINDY
        STEP2 EXEC PGM=NEXT,COND=(4,EQ,STEP1)
        STEP3 EXEC PGM=LAST,COND=((8,LT,STEP1),(8,GT,STEP2))";
    check(
        job,
        &[
            ("STEP1=4", "STEP1 STEP3"),
            ("STEP1=0", "STEP1 STEP2"),
            ("STEP1=9 STEP2=8", "STEP1 STEP2"),
        ],
    );
}

#[test]
fn reference_cond_of_exec_example_4() {
    let job = "BILLING PROC
        FIND EXEC PGM=A
        CHGE EXEC PGM=A
        PAID EXEC PGM=A
        LATE EXEC PGM=A
        BILL EXEC PGM=A
        _PEND
        S EXEC PROC=BILLING,COND.PAID=((20,LT),EVEN),
        _COND.LATE=(60,GT,FIND),
        _COND.BILL=((20,GE),(30,LT,CHGE))";
    check(
        job,
        &[
            ("S.CHGE=S0C4", "S.FIND S.CHGE S.PAID"),
            ("S.FIND=21 S.CHGE=S0C4", "S.FIND S.CHGE"),
            ("S.FIND=60 S.CHGE=30 S.LATE=21", "S.FIND S.CHGE S.LATE S.BILL"),
            ("S.FIND=59 S.CHGE=31", "S.FIND S.CHGE"),
        ],
    );
}

/// Example 5 of that section is a restart. These are the rules of "When the JOB statement contains a
/// RESTART parameter", which it shows.
#[test]
fn reference_cond_of_exec_with_restart() {
    let job = "JOB1 JOB RESTART=JOBSTEP
        TEST PROC
        PROCSTP1 EXEC PGM=A,COND=(0,LE)
        PROCSTP2 EXEC PGM=A,COND=(0,NE)
        _PEND
        EARLIER EXEC PGM=A
        JOBSTEP EXEC TEST";
    check(
        job,
        &[("", "JOBSTEP.PROCSTP1 JOBSTEP.PROCSTP2"), ("JOBSTEP.PROCSTP1=4", "JOBSTEP.PROCSTP1")],
    );
}

#[test]
fn reference_cond_of_exec_table_of_even_and_only() {
    let job = "A EXEC PGM=A
        B EXEC PGM=A
        EVEN EXEC PGM=A,COND=((4,EQ,A),EVEN)
        ONLY EXEC PGM=A,COND=((4,EQ,A),ONLY)
        NEITHER EXEC PGM=A,COND=(4,EQ,A)";
    check(
        job,
        &[
            ("", "A B EVEN NEITHER"),
            ("A=4", "A B"),
            ("B=S0C4", "A B EVEN ONLY"),
            ("A=4 B=S0C4", "A B"),
        ],
    );
}

#[test]
fn reference_cond_of_job_example_1() {
    let job =
        "TYPE JOB (611,402),BOURNE,COND=(7,LT)\nA EXEC PGM=A\nB EXEC PGM=A\nC EXEC PGM=A,COND=EVEN";
    check(job, &[("A=7", "A B C"), ("A=8", "A")]);
}

#[test]
fn reference_cond_of_job_example_2() {
    let job = "TEST JOB 501,BAXTER,COND=((20,GE),(30,LT))\nA EXEC PGM=A\nB EXEC PGM=A";
    check(job, &[("A=20", "A"), ("A=21", "A B"), ("A=30", "A B"), ("A=31", "A")]);
}

#[test]
fn reference_cond_of_job_summary_table() {
    for (operator, ends_at) in
        [("GT", "3"), ("GE", "3 4"), ("EQ", "4"), ("LT", "5"), ("LE", "4 5"), ("NE", "3 5")]
    {
        let job = format!("J JOB COND=(4,{operator})\nA EXEC PGM=A\nB EXEC PGM=A");
        let ends = |code: &&str| run(&job, &format!("A={code}")) == "A";
        assert_eq!(
            Vec::from_iter(["3", "4", "5"].into_iter().filter(ends)).join(" "),
            ends_at,
            "{operator}"
        );
    }
}

#[test]
fn reference_if_examples_2_and_3() {
    for null_else in ["", "_ELSE\n"] {
        let job = format!(
            "STEP1 EXEC PGM=RTN
            IFBAD IF (ABEND | STEP1.RC > 8) THEN
            TRUE EXEC PROC=ERROR
            {null_else}IFBADEND ENDIF
            NEXTSTEP EXEC PROC=CONTINUE"
        );
        check(
            &job,
            &[
                ("STEP1=8", "STEP1 NEXTSTEP"),
                ("STEP1=9", "STEP1 TRUE NEXTSTEP"),
                ("STEP1=S0C4", "STEP1 TRUE"),
            ],
        );
    }
}

#[test]
fn reference_if_example_4() {
    let job = "STEP0 EXEC PGM=RTN1
        IFTEST2 IF (RC > 4 & RC < 8) THEN
        STEP1 EXEC PGM=IEFBR14
        REPORT EXEC PROC=REPTRTN
        _ELSE
        ERRORSTP EXEC PROC=ERRORTN
        ENDTEST2 ENDIF
        NEXTSTEP EXEC PROC=CONTINUE";
    let other = "STEP0 ERRORSTP NEXTSTEP";
    check(
        job,
        &[
            ("STEP0=5 STEP1=12", "STEP0 STEP1 REPORT NEXTSTEP"),
            ("STEP0=4", other),
            ("STEP0=8", other),
        ],
    );
}

#[test]
fn reference_if_example_5() {
    let job = "PROC1 PROC
        PSTEP11 EXEC PGM=A
        PSTEP12 EXEC PGM=A
        _PEND
        EXP1 EXEC PROC=PROC1
        EXP2 EXEC PROC=PROC2
        IFTEST3 IF (RC > 12) THEN
        STEP1BAD IF (EXP1.PSTEP11.RC > 12 OR EXP1.PSTEP12.RC > 12) THEN
        STEP1ERR EXEC PGM=ERRTN,PARM=(EXP1)
        _ELSE
        STEP2ERR EXEC PGM=ERRTN,PARM=(EXP2)
        END1BAD ENDIF
        _ELSE
        NOPROB EXEC PROC=RUNOK
        ENDTEST3 ENDIF";
    for (endings, last) in
        [("EXP1.PSTEP12=13", "STEP1ERR"), ("EXP2=13", "STEP2ERR"), ("EXP2=12", "NOPROB")]
    {
        assert_eq!(run(job, endings), format!("EXP1.PSTEP11 EXP1.PSTEP12 EXP2 {last}"));
    }
}

#[test]
fn reference_if_example_6() {
    let job = "PROC1 PROC
        PSTEPONE EXEC PGM=A
        _PEND
        PROC2 PROC
        PSTEPTWO EXEC PGM=A
        _PEND
        EXP1 EXEC PROC=PROC1
        EXP2 EXEC PROC=PROC2
        IFTEST4 IF (EXP1.PSTEPONE.RC > 4) THEN
        STEP1ERR EXEC PGM=PROG1
        _ELSE
        IFTEST5 IF (EXP2.PSTEPTWO.ABENDCC=U0012) THEN
        STEP2ERR EXEC PGM=PROG2
        _ELSE
        NOERR EXEC PGM=PROG3
        ENDTEST5 ENDIF
        ENDTEST4 ENDIF";
    for (endings, last) in
        [("EXP1.PSTEPONE=5", "STEP1ERR"), ("EXP2.PSTEPTWO=U0012", "STEP2ERR"), ("", "NOERR")]
    {
        assert_eq!(run(job, endings), format!("EXP1.PSTEPONE EXP2.PSTEPTWO {last}"));
    }
}

/// Example 7 restarts at a checkpoint within STEP2, and is here at its start. Example 8 restarts at a
/// later step.
#[test]
fn reference_if_examples_7_and_8() {
    let job = |restart, condition| {
        format!(
            "DEFER JOB RESTART={restart}
            STEP1 EXEC PGM=IEFBR14
            IF1 IF {condition} THEN
            STEP2 EXEC PGM=DEBIT1
            STEP3 EXEC PGM=CREDIT1
            STEP4 EXEC PGM=SUMMARY1
            _ELSE
            STEP5 EXEC PGM=DEBIT2
            STEP6 EXEC PGM=CREDIT2
            STEP7 EXEC PGM=SUMMARY2
            _ENDIF"
        )
    };
    for (restart, expected) in [("STEP2", "STEP2 STEP3 STEP4"), ("STEP3", "STEP3 STEP4")] {
        assert_eq!(run(&job(restart, "STEP1.RC=0 | ¬STEP1.RUN"), ""), expected);
        assert_eq!(run(&job(restart, "STEP1.RC=0"), ""), "STEP5 STEP6 STEP7");
    }
}

#[test]
fn reference_if_example_9() {
    let job = "STEP1 EXEC PGM=A
        IFTEST6 IF ¬ABEND THEN
        STEP2 EXEC PGM=A
        STEP3 EXEC PGM=A
        _ELSE
        STEP4 EXEC PGM=A
        _ENDIF";
    check(job, &[("STEP2=S0C4", "STEP1 STEP2 STEP3"), ("STEP1=S0C4", "STEP1 STEP4")]);
}

#[test]
fn reference_if_continued_expression() {
    let job = "A EXEC PGM=A\nTESTCON IF (RC = 8 | RC = 10 | RC = 12 |\n_RC = 14) THEN COMMENT\nB EXEC PGM=A\n_ENDIF";
    check(job, &[("A=14", "A B"), ("A=8", "A B"), ("A=9", "A")]);
}

#[test]
fn reference_if_considerations_of_the_first_step() {
    check("_IF RC > 0 THEN\nA EXEC PGM=A\nB EXEC PGM=A\n_ENDIF", &[("", "A")]);
}

#[test]
fn users_guide_if_example_1() {
    let job = "STEP1 EXEC PGM=A
        STEP2 EXEC PGM=A
        RCTEST IF (STEP1.RC GT 20|STEP2.RC = 60) THEN
        STEP3 EXEC PGM=U
        ENDTEST ENDIF";
    let all = "STEP1 STEP2 STEP3";
    check(job, &[("STEP1=21", all), ("STEP2=60", all), ("STEP1=20 STEP2=61", "STEP1 STEP2")]);
}

#[test]
fn users_guide_if_example_2() {
    let job = "P PROC
        LINK EXEC PGM=A
        _PEND
        STEP4 EXEC P
        ABTEST IF (STEP4.LINK.ABEND=FALSE) THEN
        BADPROC ELSE
        CLEANUP EXEC PGM=ERRTN
        ENDTEST ENDIF";
    check(job, &[("", "STEP4.LINK"), ("STEP4.LINK=S0C4", "STEP4.LINK CLEANUP")]);
}

#[test]
fn users_guide_if_example_3() {
    let job = "A EXEC PGM=A
        CCTEST IF (ABENDCC = U0100) THEN
        GOAHEAD EXEC PGM=CONTINUE
        NOCC ELSE
        EXIT EXEC PGM=CLEANUP
        _ENDIF";
    check(job, &[("A=U0100", "A GOAHEAD"), ("A=U0101", "A EXIT"), ("", "A EXIT")]);
}
