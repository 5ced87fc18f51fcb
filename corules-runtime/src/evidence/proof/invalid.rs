use std::error::Error;
use std::fmt;

use crate::rules::Undecided;
use crate::rules::{RuleInfo, Source};

/// A proof was not accepted. The message names the judgment, the rule, and the premise or condition at fault.
///
/// It also arises when checking reaches a limit, which [`undecided`](Self::undecided) tells apart.
#[derive(Clone)]
pub struct Invalid(Box<Details>);

#[derive(Clone)]
struct Details {
    judgment: String,
    rule: Option<&'static RuleInfo>,
    at: Option<Source>,
    problem: Result<String, Undecided>,
}

impl Invalid {
    /// The name of the rule or corule that the faulty node claims.
    pub fn rule(&self) -> Option<&'static str> {
        self.0.rule.map(|rule| rule.name)
    }

    /// The conclusion, premise or condition at fault, with its file and line.
    pub fn at(&self) -> Option<Source> {
        self.0.at
    }

    /// Why checking could not finish, if that is all that is wrong. The proof may then be right.
    pub fn undecided(&self) -> Option<&Undecided> {
        self.0.problem.as_ref().err()
    }

    pub(crate) fn new(judgment: &dyn fmt::Display, problem: Result<String, Undecided>) -> Self {
        Invalid(Box::new(Details { judgment: judgment.to_string(), rule: None, at: None, problem }))
    }

    pub(crate) fn by(mut self, rule: &'static RuleInfo, at: Option<Source>) -> Self {
        (self.0.rule, self.0.at) = (Some(rule), at);
        self
    }
}

impl fmt::Display for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { judgment, rule, at, problem } = &*self.0;
        write!(f, "{} proof of {judgment}", if problem.is_ok() { "invalid" } else { "unverified" })?;
        if let Some(rule) = rule {
            write!(f, " by {} {}", rule.keyword(), rule.name)?;
        }
        if let Some(at) = at {
            write!(f, ": {at}")?;
        }
        match problem {
            Ok(problem) => write!(f, ": {problem}"),
            Err(undecided) => write!(f, ": {undecided}"),
        }
    }
}

/// The same as `Display`, since this is what `unwrap` and a `main` that returns an error print.
impl fmt::Debug for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Error for Invalid {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.undecided().map(|undecided| undecided as _)
    }
}
