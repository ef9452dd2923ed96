//! Which steps run: the rules of COND, IF, RESTART and abends, and the job's own result.

use std::fmt;

use crate::job::{AfterAbend, CodeTest, Condition, Job, JobResult, Steps};

/// How a step ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Completion {
    Bypassed,
    Code(u16),
    /// With a code such as `S806`.
    Abend(String),
}

pub struct Scheduler<'a> {
    job: &'a Job,
    /// One for each step so far.
    completions: Vec<Completion>,
}

impl fmt::Display for Completion {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Bypassed => f.write_str("STEP WAS NOT EXECUTED"),
            Self::Code(code) => write!(f, "STEP WAS EXECUTED - COND CODE {code:04}"),
            Self::Abend(code) => write!(f, "ABEND={code}"),
        }
    }
}

fn codes(completions: &[Completion]) -> impl DoubleEndedIterator<Item = u16> {
    completions
        .iter()
        .filter_map(|it| if let Completion::Code(code) = it { Some(*code) } else { None })
}

fn abends(completions: &[Completion]) -> impl DoubleEndedIterator<Item = &String> {
    completions
        .iter()
        .filter_map(|it| if let Completion::Abend(code) = it { Some(code) } else { None })
}

fn of<'a>(steps: &Option<Steps>, completions: &'a [Completion]) -> &'a [Completion] {
    steps.clone().map_or(completions, |steps| completions.get(steps).unwrap_or_default())
}

impl Condition {
    fn holds(&self, before: &[Completion]) -> bool {
        match self {
            Self::Not(inner) => !inner.holds(before),
            Self::Chain(first, others) => {
                others.iter().fold(first.holds(before), |so_far, (is_or, term)| {
                    if *is_or { so_far || term.holds(before) } else { so_far && term.holds(before) }
                })
            }
            Self::Constant(is_true) => *is_true,
            // The job's code starts as 0, but a step that has not run has none.
            Self::Code(steps, holds, number) => {
                let highest = codes(of(steps, before)).max().or(steps.is_none().then_some(0));
                highest.is_some_and(|code| holds(code.cmp(number)))
            }
            Self::Abend(steps, wanted) => abends(of(steps, before))
                .next_back()
                .is_some_and(|code| wanted.as_ref().is_none_or(|it| it == code)),
            Self::Ran(steps) => {
                of(&Some(steps.clone()), before).iter().any(|it| *it != Completion::Bypassed)
            }
        }
    }

    fn asks_of_abends(&self) -> bool {
        match self {
            Self::Not(inner) => inner.asks_of_abends(),
            Self::Chain(first, others) => {
                first.asks_of_abends() || others.iter().any(|it| it.1.asks_of_abends())
            }
            other => matches!(other, Self::Abend(..)),
        }
    }
}

impl<'a> Scheduler<'a> {
    pub fn new(job: &'a Job) -> Self {
        Self { job, completions: Vec::new() }
    }

    /// Whether the next step is to run.
    pub fn runs_next(&self) -> bool {
        let (job, before) = (self.job, &self.completions[..]);
        let step = &job.steps[before.len()];
        let is_met = |CodeTest { code, comparison, steps }: &CodeTest| {
            codes(of(steps, before)).any(|it| comparison(code.cmp(&it)))
        };
        let constructs =
            || step.guards.iter().map(|&(index, is_then)| (&job.constructs[index], is_then));
        // No IF is evaluated before the job's first step.
        let is_chosen = before.is_empty()
            || constructs()
                .all(|(it, is_then)| it.condition.holds(&before[..it.position]) == is_then);
        let suits_abends = match step.after_abend {
            AfterAbend::Even => true,
            AfterAbend::Only => self.has_abended(),
            AfterAbend::Never => {
                !self.has_abended() || constructs().any(|(it, _)| it.condition.asks_of_abends())
            }
        };
        before.len() >= job.first_step
            && is_chosen
            && suits_abends
            && !job.tests.iter().chain(&step.tests).any(is_met)
    }

    pub fn record(&mut self, completion: Completion) {
        self.completions.push(completion);
    }

    pub fn has_abended(&self) -> bool {
        abends(&self.completions).next().is_some()
    }

    /// The last abend, or else the code that JOBRC asks for.
    pub fn result(&self) -> Completion {
        let all = &self.completions;
        let code = match &self.job.result {
            JobResult::Highest => None,
            JobResult::Last => codes(all).next_back(),
            JobResult::Of(steps) => codes(of(&Some(steps.clone()), all)).max(),
        };
        let code = Completion::Code(code.or(codes(all).max()).unwrap_or(0));
        abends(all).next_back().cloned().map_or(code, Completion::Abend)
    }
}
