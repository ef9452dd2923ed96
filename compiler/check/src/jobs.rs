//! The findings in JCL. Its reader finds them; these rules only give them codes and explanations.

use rexx_syntax::ast::Span;

use crate::rules::Reach;
use crate::{Code, Finding, Rule, Severity};

const SOURCE: &str = "z/OS MVS JCL Reference";

static MISTAKE: Rule = Rule {
    code: "J001",
    name: "jcl-error",
    title: "Mistake in JCL",
    explanation: "A statement is malformed, or names a step, a DD, a procedure or a symbol that does not \
                  exist. No step of the job runs.",
    source: SOURCE,
    wrong: "//COPY EXEC PGM=IEFBR14\n//OUT  DD DSN=MY.DATA,DISP=(NEW,CATALOG)",
    right: "//COPY EXEC PGM=IEFBR14\n//OUT  DD DSN=MY.DATA,DISP=(NEW,CATLG)",
    has_fix: false,
    reach: Reach::File,
    check: |_, _| {},
};

static DOUBT: Rule = Rule {
    code: "J002",
    name: "doubtful-jcl",
    title: "Doubtful JCL",
    explanation: "The job can run, but z/OS would refuse this, or would take it in a way that is seldom meant.",
    source: SOURCE,
    wrong: "//SORT EXEC PGM=SORT\n  SORT FIELDS=COPY",
    right: "//SORT EXEC PGM=SORT\n//SYSIN DD *\n  SORT FIELDS=COPY",
    has_fix: false,
    reach: Reach::File,
    check: |_, _| {},
};

pub(crate) static JOB_RULES: [&Rule; 2] = [&MISTAKE, &DOUBT];

impl Finding {
    pub fn in_job(span: Span, message: String, hint: Option<String>, is_error: bool) -> Self {
        let (rule, severity) =
            if is_error { (&MISTAKE, Severity::Error) } else { (&DOUBT, Severity::Warning) };
        Self { hint, ..Self::new(Code::Rule(rule), severity, span, message) }
    }
}
