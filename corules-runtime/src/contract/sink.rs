use super::{Router, System};
use crate::budget::Undecided;
use crate::info::Site;

/// Why a rule body returns before it has walked every instance.
pub enum Halt {
    /// No further instance could tell the sink anything.
    Enough,
    Undecided(Undecided),
}

impl From<Undecided> for Halt {
    #[inline]
    fn from(undecided: Undecided) -> Self {
        Halt::Undecided(undecided)
    }
}

pub type Flow<T = ()> = Result<T, Halt>;

/// What `?` accepts in a rule's expression.
#[diagnostic::on_unimplemented(
    message = "`?` in a rule needs a `Result<_, Undecided>`, but this is `{Self}`",
    label = "not a `Result<_, Undecided>`",
    note = "to end the query with your own error, write `.map_err(Undecided::other)?`",
    note = "to let the rule not apply, write the premise `let Some(x) = …` or `let Ok(x) = …`"
)]
pub trait Fallible {
    type Value;

    fn into_flow(self) -> Flow<Self::Value>;
}

#[diagnostic::do_not_recommend]
impl<T> Fallible for Result<T, Undecided> {
    type Value = T;

    #[inline]
    fn into_flow(self) -> Flow<T> {
        Ok(self?)
    }
}

/// The outputs that would contradict a negated premise.
pub enum Want<'a, O> {
    Any,
    Is(O),
    Matching(&'a dyn Fn(O) -> bool),
}

impl<'a, O> Want<'a, O> {
    pub(crate) fn into_parts(self) -> (Option<O>, Option<&'a dyn Fn(O) -> bool>) {
        match self {
            Want::Any => (None, None),
            Want::Is(output) => (Some(output), None),
            Want::Matching(filter) => (None, Some(filter)),
        }
    }
}

/// Receives the instances of a rule.
///
/// A [`Path`](Sink::Path) stands for the premises passed so far. It is a plain value, so a rule goes on from one path
/// any number of times, and at any later time. A method that gives no path ends that instance.
pub trait Sink<S: System> {
    type Path: Copy;
    /// A `forall` in progress.
    type Forall;
    /// A position among the outputs of a call.
    type Cursor;

    fn router(&self) -> &Router;

    /// Starts the rule with this index in its predicate, unless the sink has no use for it.
    fn rule(&self, index: u32, is_corule: bool) -> Option<Self::Path>;

    fn spend(&self, steps: u64) -> Flow;

    /// A pattern did not match, a condition was false, or an `exists` had no matching item.
    fn blocked(&self, at: Self::Path, site: Site);

    /// A premise of the rule's own group that binds nothing. Without an `output`, any will do.
    fn premise(&self, at: Self::Path, site: Site, call: S::Call, output: Option<S::Output>)
    -> Flow<Option<Self::Path>>;

    /// The same, of an earlier group.
    fn lemma(&self, at: Self::Path, site: Site, call: S::Call, output: Option<S::Output>) -> Flow<Option<Self::Path>>;

    /// A negated premise: whether the instance goes on.
    fn absent(&self, at: Self::Path, site: Site, call: S::Call, want: Want<'_, S::Output>) -> Flow<bool>;

    /// A premise, of any group, whose outputs the rule looks at.
    fn outputs(&self, at: Self::Path, site: Site, call: S::Call) -> Flow<Self::Cursor>;

    /// The next output known so far. After [`await_forall`](Sink::await_forall) there is a path and no output.
    #[expect(clippy::type_complexity, reason = "an alias would hide more than it saves")]
    fn next(&self, cursor: &mut Self::Cursor) -> Flow<Option<(Self::Path, Option<S::Output>)>>;

    /// Whether more outputs may come. The rule then waits until the sink's owner resumes it.
    fn is_live(&self, _cursor: &Self::Cursor) -> bool {
        false
    }

    /// Starts a `forall`. It `waits` if its body may wait for an output, and `is_field` if it shows in proofs.
    fn forall(&self, at: Self::Path, site: Site, waits: bool, is_field: bool) -> Self::Forall;

    /// The iterator gave an item, which may or may not match the pattern.
    fn draw(&self, all: &Self::Forall, text: impl FnOnce() -> Option<String>) -> Flow;

    /// The item matched: starts its body.
    fn item(&self, all: &Self::Forall) -> Flow<Option<Self::Path>>;

    /// An instance of an item's body is whole. Gives whether that is enough for this item.
    fn item_holds(&self, all: &Self::Forall, at: Self::Path) -> Flow<bool>;

    /// Ends what `draw` began. Gives whether to draw another item.
    fn end_item(&self, all: &Self::Forall) -> Flow<bool>;

    /// Ends a `forall` that does not wait.
    fn end_forall(&self, all: &Self::Forall) -> Flow<Option<Self::Path>>;

    /// Ends a `forall` that waits: the cursor yields once, when every item holds.
    fn await_forall(&self, all: &Self::Forall) -> Flow<Self::Cursor>;

    fn conclude(&self, at: Self::Path, output: Option<S::Output>) -> Flow;
}
