//! Jobs, from the command line. Those in `tests/jobs` show their results in SYSOUT; the others here look
//! at the catalogue, the executable or the messages.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::{Child, Stdio};
use std::time::Duration;

use crate::common::{COMPILER, Folder, Ran, names_in};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

fn copy_into(folder: &Folder, from: &str) {
    Ran::from(folder.command("cp").arg("-r").arg(Path::new(ROOT).join(from).join(".")).arg("."))
        .success();
}

/// Any step can run `PGM=ABEND`, which is killed, or `PGM=SH`, whose PARM is a shell command.
fn with_programs(files: &[(&str, &str)]) -> Folder {
    let folder = Folder::with(files);
    for (name, script) in [("ABEND", "kill -s SEGV $$"), ("SH", "eval \"$1\"")] {
        // Another process writes it, so that no other test's child can hold it open for writing.
        folder.write(".script", format!("#!/bin/sh\n{script}\n"));
        Ran::from(folder.command("install").args(["-D", ".script", &format!(".load/{name}")]))
            .success();
    }
    folder
}

fn run(folder: &Folder, job: &str) -> Ran {
    folder.write(".job", job);
    Ran::from(folder.command(COMPILER).args(["run", ".job"]).env("DD_STEPLIB", ".load"))
}

fn data_sets(folder: &Folder) -> String {
    Vec::from_iter(folder.files().into_iter().filter(|name| !name.starts_with('.'))).join(" ")
}

#[test]
fn each_job_prints_what_its_manual_says() {
    let names = names_in(&Path::new(ROOT).join("tests/jobs"));
    for name in names.iter().filter_map(|name| name.strip_suffix(".jcl")) {
        let read =
            |ending| fs::read_to_string(format!("{ROOT}/tests/jobs/{name}.{ending}")).unwrap();
        let folder = Folder::with(&[]);
        copy_into(&folder, "tests/jobs/catalogue");
        let Ran { status, stdout, stderr } = run(&folder, &read("jcl"));
        let status =
            status.filter(|&it| it != 0).map_or(String::new(), |it| format!("status {it}\n"));
        assert_eq!(stdout + &status, read("out"), "{name}:\n{stderr}");
    }
}

#[test]
fn the_daily_example_is_one_executable_that_keeps_seven_generations() {
    let folder = Folder::with(&[]);
    copy_into(&folder, "examples/daily");
    folder.compiler("build --deny-missing --deny-warnings --depfile .d daily.jcl").success();
    assert!(folder.read(".d").starts_with("daily: daily.jcl ./DEMO.EXEC/BYREGION\n"));
    fs::remove_dir_all(folder.path("DEMO.EXEC")).unwrap();
    fs::remove_file(folder.path("daily.jcl")).unwrap();
    let report = fs::read_to_string(format!("{ROOT}/tests/jobs/daily.out")).unwrap();
    (0..8).for_each(|_| assert_eq!(folder.execute("daily").success(), report));
    let generations = (2..=8).map(|number| format!("DEMO.SALES.HISTORY.G{number:04}V00 "));
    assert_eq!(data_sets(&folder), String::from_iter(generations) + "daily");

    assert_eq!(Ran::from(folder.command("./daily").env("REXX_SPOOL", "spool")).success(), "");
    assert_eq!(folder.read("spool/DAILY/REPORT.SYSTSPRT"), report);
}

#[test]
fn each_step_runs_the_exec_of_its_own_library_as_it_is_then() {
    let step =
        |library| format!("// EXEC PGM=IRXJCL,PARM=MAIN\n//SYSEXEC DD DSN={library},DISP=SHR\n");
    let rewrite =
        "// EXEC PGM=SH,PARM='echo \"return 3\" >$DD_OUT'\n//OUT DD DSN=ONE(PART),DISP=SHR\n";
    let main = "say part()";
    let folder = with_programs(&[
        ("ONE/MAIN", main),
        ("ONE/PART", "return 1"),
        ("TWO/MAIN", main),
        ("TWO/PART", "return 2"),
    ]);
    assert_eq!(
        run(&folder, &[&step("ONE"), &step("TWO"), rewrite, &step("ONE")].concat()).success(),
        "1\n2\n3\n"
    );
}

/// z/OS MVS JCL Reference, "Examples of the DISP parameter", 1, 3 and 4.
#[test]
fn reference_disp_examples_of_one_step() {
    let job = "//S EXEC PGM=&P
//DD2 DD DSNAME=FIX,UNIT=3420-1,VOLUME=SER=44889,
//         DISP=(OLD,,DELETE)
//SMSDD5 DD DSNAME=MYDS5.PGM,DATACLAS=DCLAS05,STORCLAS=SCLAS05,
//          DISP=(NEW,KEEP)
//SMSDD7 DD DSNAME=MYDS7.PGM,DISP=(OLD,UNCATLG)
//NODISP DD DSNAME=GONE
//MOD DD DSNAME=ABSENT,DISP=(MOD,DELETE)
";
    for (program, status, left) in
        [("IEFBR14", 0, "FIX MYDS5.PGM MYDS7.PGM"), ("ABEND", 255, "MYDS5.PGM MYDS7.PGM")]
    {
        let folder = with_programs(&[("FIX", ""), ("MYDS7.PGM", "")]);
        run(&folder, &job.replace("&P", program)).expect(status, &[]);
        assert_eq!(data_sets(&folder), left);
    }
}

/// The same, example 2.
#[test]
fn reference_disp_example_of_passing() {
    let job = "//STEPA EXEC PGM=FILL
//DD1 DD DSNAME=SWITCH.LEVEL18.GROUP12,UNIT=3390,
//        VOLUME=SER=LOCAT3,SPACE=(TRK,(80,15)),DISP=(,PASS)
//STEPB EXEC PGM=CHAR
//DD2 DD DSNAME=XTRA,DISP=OLD
//DD3 DD DSNAME=*.STEPA.DD1,DISP=(OLD,PASS,DELETE)
//STEPC EXEC PGM=TERM
//DD4 DD DSNAME=*.STEPB.DD3,DISP=(OLD,CATLG,DELETE)
";
    let programs = ["FILL", "CHAR", "TERM"];
    for failing in ["FILL", "CHAR", "TERM", "NONE"] {
        let folder = with_programs(&[("XTRA", "")]);
        let job = programs
            .iter()
            .fold(job.replace(failing, "ABEND"), |job, it| job.replace(it, "IEFBR14"));
        let (status, left) =
            if failing == "NONE" { (0, "SWITCH.LEVEL18.GROUP12 XTRA") } else { (255, "XTRA") };
        run(&folder, &job).expect(status, &[]);
        assert_eq!(data_sets(&folder), left, "{failing}");
    }
}

#[test]
fn a_code_is_no_abend_and_a_failed_allocation_ends_the_job() {
    let folder = with_programs(&[("OLD", "one\n")]);
    let job = "//CODE EXEC PGM=SH,PARM='cat $DD_IN - >$DD_OUT; exit 12'
//IN DD DSN=OLD,DISP=SHR
// DD *
two
//SYSIN DD *
three
//OUT DD DSN=KEPT,DISP=(NEW,CATLG,DELETE)
//PASSED DD DSN=PASSED,DISP=(NEW,PASS)
//TWICE EXEC PGM=IEFBR14
//FIRST DD DSN=UNDONE,DISP=(NEW,CATLG,CATLG)
//SECOND DD DSN=OLD,DISP=(NEW,CATLG,DELETE)
//EVEN EXEC PGM=SH,PARM='echo ran',COND=EVEN
";
    let ran = run(&folder, job);
    ran.expect(
        255,
        &["CODE - STEP WAS EXECUTED - COND CODE 0012", "TWICE SECOND: OLD exists already"],
    );
    assert_eq!((ran.stdout, data_sets(&folder)), (String::new(), "KEPT OLD".to_owned()));
    assert_eq!(
        Vec::from_iter(folder.read("KEPT").lines().map(str::trim_end)),
        ["one", "two", "three"]
    );
    run(&folder, "//S EXEC PGM=NOSUCH").expect(255, &["NOSUCH NOT FOUND", "ABEND=S806"]);
}

/// Starts a job whose step has written half of a generation, and waits.
fn half_written(folder: &Folder, step: &str) -> Child {
    folder.write(".job", format!("//S EXEC {step}\n"));
    let _ = fs::remove_file(folder.path(".ready"));
    let mut command = folder.command(COMPILER);
    command.args(["run", ".job"]).env("DD_STEPLIB", ".load").env("TMPDIR", folder.path(".load"));
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    while !folder.path(".ready").exists() {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::sleep(Duration::from_millis(10));
    }
    child
}

#[test]
fn a_kill_leaves_no_generation_and_noscratch_loses_none() {
    let exec = "/* REXX */ \"ALLOC F(O) DA('G(+1)') NEW\"; queue 'half'; 'EXECIO 1 DISKW O (FINIS'
                call lineout '.ready', ''; call lineout '.ready'; do forever; address system 'sleep .01'; end";
    let folder = with_programs(&[("G.G9999V00", "old\n"), (".load/WRITER", exec)]);
    run(&folder, "// EXEC PGM=IDCAMS\n//SYSIN DD *\n DEFINE GDG (NAME(G) LIMIT(1))").success();
    let new = "//OUT DD DSN=G(+1),DISP=(NEW,CATLG,DELETE)";

    let mut job = half_written(&folder, "PGM=IKJEFT01,PARM=WRITER\n//SYSEXEC DD PATH='.load'");
    job.kill().unwrap();
    job.wait().unwrap();
    assert_eq!(data_sets(&folder), "G.G9999V00");

    let mut job = half_written(
        &folder,
        &format!("PGM=SH,PARM='echo half >$DD_OUT; : >.ready; exec sleep 60'\n{new}"),
    );
    run(&folder, &format!("// EXEC PGM=IEFBR14\n{new}")).expect(255, &["G is in use"]);
    Ran::from(folder.command("sh").args(["-c", &format!("kill {}", job.id())])).success();
    assert_eq!(job.wait().unwrap().code(), Some(255));
    assert_eq!(data_sets(&folder), "G.G9999V00");

    run(&folder, &format!("// EXEC PGM=IEFBR14\n{new}")).success();
    assert_eq!(
        (data_sets(&folder), folder.read(".rolled-off/G.G9999V00")),
        ("G.G0001V00".into(), "old\n".into())
    );
    assert!(!folder.files().iter().any(|name| name.ends_with(".new")));
}

#[test]
fn a_jobs_text_reaches_no_shell_and_what_is_unsupported_changes_nothing() {
    let folder = with_programs(&[("OUT", "old\n")]);
    folder.write(".load/ARGS", "#!/bin/sh\nprintf '<%s>' \"$@\"\n");
    fs::set_permissions(folder.path(".load/ARGS"), fs::Permissions::from_mode(0o755)).unwrap();
    let job = "// EXEC PGM=IKJEFT01,PARM='touch A'
// EXEC PGM=SORT
//SORTIN DD DUMMY
//SORTOUT DD DSN=OUT,DISP=OLD
//SYSIN DD *
  OPTION COPY
  JOINKEYS FILE=F1,FIELDS=(1,1,A)
// EXEC PGM=ARGS,PARM='$(touch B); C'
";
    let ran = run(&folder, job);
    ran.expect(16, &["SORT: JOINKEYS is not supported"]);
    assert_eq!(
        [ran.stdout, data_sets(&folder), folder.read("OUT")],
        ["<$(touch B); C>", "OUT", "old\n"]
    );
}

#[test]
fn mistakes_stop_every_step_and_check_finds_them() {
    let bad = "//J JOB\n// EXEC PGM=IEFBR14\n//A DD DSN=MADE,DISP=(NEW,CATLG)\n// EXEC PART\n";
    let needy = "// EXEC PGM=IEHLIST\n// EXEC PGM=IDCAMS\n//SYSIN DD *\n DEFINE CLUSTER (NAME(A))\n// EXEC PGM=IRXJCL,PARM=PART\n";
    let folder = Folder::with(&[
        ("jobs/bad", bad),
        ("jobs/part.prc", "// EXEC PGM=A,PRAM=1"),
        ("needy", needy),
        ("part.rexx", "'XMIT'"),
    ]);
    for command in ["run jobs/bad", "build jobs/bad"] {
        folder.compiler(command).expect(
            1,
            &["Error J001", "jobs/part.prc:1:15", "PRAM is not a parameter", "1 JCL error"],
        );
    }
    assert_eq!(data_sets(&folder), "jobs needy part.rexx");
    let finding = "jobs/part.prc:1:15: error[J001]: PRAM is not a parameter of EXEC\n";
    assert_eq!(folder.compiler("check --format short jobs").stdout, finding);
    assert_eq!(folder.compiler("check --format short .").success(), "");
    assert!(folder.compiler("check --format short --jobs .").stdout.contains("PRAM"));
    assert_eq!(
        folder.compiler("check --host needy").success(),
        "Execs  Lacking
    1  command   TSO XMIT  (first in part.rexx)
    1  program   IEHLIST  (first in needy)
    1  operand   IDCAMS DEFINE CLUSTER  (first in needy)
Fully covered: 0 of 2 execs and jobs\n"
    );
}

#[test]
fn downloads_are_imported_or_received_and_sorted_in_their_own_order() {
    let folder = Folder::with(&[]);
    folder.write("codes.bin", b"\xF1\x1C\xC1\x2D\x81\x3C");
    let import = "import codes.bin PROD.CODES --recfm FB --lrecl 2 --binary";
    assert_eq!(
        folder.compiler(import).success(),
        "PROD.CODES: 3 records, RECFM FB, LRECL 2, binary\n"
    );
    folder.compiler(import).expect(2, &["PROD.CODES exists already", "--replace"]);
    folder.compiler("import codes.bin ../UP --lrecl 2").expect(2, &["not a valid data set name"]);

    let xmit = [
        &b"\x08\xE0\xC9\xD5\xD4\xD9\xF0\xF1"[..],
        b"\x1A\xE0\xC9\xD5\xD4\xD9\xF0\xF2\0\0\0\x01\0\x42\0\x01\0\x01\x02\0\x49\0\x01\0\x01\x90",
        b"\x08\xE0\xC9\xD5\xD4\xD9\xF0\xF3\x04\xC0\xC8\xC9\x08\xE0\xC9\xD5\xD4\xD9\xF0\xF6",
    ];
    folder.write("SENT", xmit.concat());
    folder.compiler("build SENT").expect(2, &["is an XMIT file", "rexx-aot import SENT"]);
    folder.write(
        "job",
        "// EXEC PGM=SORT
//SORTIN DD DSN=PROD.CODES,DISP=SHR
//SORTOUT DD SYSOUT=*
//SYSIN DD *
  SORT FIELDS=(1,1,CH,A)
  OMIT COND=(1,1,CH,EQ,C'B')
  OUTREC BUILD=(1,1,2,1,PD,M25)
// EXEC PGM=IKJEFT01
//SYSTSIN DD *
  RECEIVE INDSN('SENT')
  DSN('GOT')
  RECEIVE INDSN('SENT')
  DSN('GOT')
",
    );
    let ran = folder.compiler("run --charset ebcdic job");
    ran.expect(12, &["Restore successful to dataset 'GOT'", "GOT exists already"]);
    assert_eq!([ran.stdout, folder.read("GOT")], ["a 3\nA-2\n1 1\n", "HI\n"]);
}
