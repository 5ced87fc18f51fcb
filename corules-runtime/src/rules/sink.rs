use std::ops::Range;

use super::{Call, Key, Router, Site, System, Tasks, Texts, Undecided, ValuesOf};

/// Why a rule body returns before it has walked every instance.
pub enum Halt {
    /// No further instance could tell the sink anything.
    Enough,
    Undecided(Undecided),
}

impl Halt {
    pub(crate) fn into_result(self) -> Result<(), Undecided> {
        match self {
            Halt::Enough => Ok(()),
            Halt::Undecided(undecided) => Err(undecided),
        }
    }
}

impl From<Undecided> for Halt {
    fn from(undecided: Undecided) -> Self {
        Halt::Undecided(undecided)
    }
}

pub type Flow<T = ()> = Result<T, Halt>;

/// The result of work that may leave the query undecided.
pub(crate) type Outcome<T = ()> = Result<T, Undecided>;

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

    fn into_flow(self) -> Flow<T> {
        Ok(self?)
    }
}

/// A predicate premise as a rule has reached it.
pub struct Premise<'a, C: Key> {
    /// Where the calls and the outputs of its predicate are kept.
    pub values: &'a ValuesOf<C>,
    pub site: Site,
    pub call: C,
    /// Only if the rule asks for one output.
    pub output: Option<C::Output>,
}

/// What a rule concludes about the call whose rules are running.
pub struct Conclusion<'a, S, C: Key> {
    pub system: &'a S,
    pub values: &'a ValuesOf<C>,
    pub output: Option<C::Output>,
}

/// What is known at compile time about a `forall`, or about a `match`, which goes on as one with one item.
#[derive(Clone, Copy)]
pub struct Shape {
    /// Whether its body may wait for an output.
    pub waits: bool,
    /// Whether it shows in proofs as a list.
    pub is_field: bool,
    /// Whether it yields. It is then always awaited, and its cursor moves on whenever there are new ways.
    pub gathers: bool,
    pub is_match: bool,
}

/// The outputs that would contradict a negated premise, if it has a pattern.
pub(crate) type Filter<'a, C> = Option<&'a dyn Fn(<C as Key>::Output) -> bool>;

/// Receives the instances of the rules of one call.
///
/// A `Path` stands for the premises passed so far. It is a plain value, so a rule goes on from one
/// path any number of times, and at any later time. A method that gives no path ends that instance.
pub trait Sink: Foralls + Lemmas {
    /// Only a sink that has one may give a live cursor. For any other, a future ends at once and needs no box.
    fn router(&self) -> Option<&Router> {
        None
    }

    /// Starts the rule with this index in its predicate, unless the sink has no use for it.
    fn rule(&self, index: u32, is_corule: bool) -> Option<Self::Path>;

    fn spend(&self, steps: u64) -> Flow;

    /// An `exists` has drawn an item, after `drawn` others. Gives whether to try it, or else to leave the loop.
    fn choose(&self, _at: Self::Path, _drawn: usize) -> Flow<bool> {
        self.spend(1)?;
        Ok(true)
    }

    /// A pattern did not match, a condition was false, or an `exists` had no matching item.
    fn blocked(&self, _at: Self::Path, _site: Site) {}

    /// A condition is true, a pattern or an item of an `exists` matches.
    fn passed(&self, at: Self::Path, _site: Site) -> Self::Path {
        at
    }

    /// The instance has reached a `warn!`, whose caption ends at `at`.
    fn warned(&self, at: Self::Path, _site: Site) -> Self::Path {
        at
    }

    /// A negated premise or a `check!` does not hold. Only a diagnosis may go on.
    fn go_past(&self, _at: Self::Path, _site: Site) -> Option<Self::Path> {
        None
    }

    /// The next premise has texts. If it `covers_rest`, they are also about the premises after it.
    fn caption(&self, at: Self::Path, _site: Site, _covers_rest: bool) -> Self::Path {
        at
    }

    /// Offers the texts of a caption, once it is clear whether what they are about has failed.
    ///
    /// `texts` is told whether the message is wanted, or only the step.
    fn word(&self, _caption: Self::Path, _texts: impl FnOnce(bool) -> Texts) {}

    /// `Premises::next` for a pattern that binds nothing, so that a diagnosis may go on if no output `fits`.
    fn next_fitting<C: Key>(
        &self,
        values: &ValuesOf<C>,
        cursor: &mut Self::Cursor,
        site: Site,
        fits: impl Fn(C::Output) -> bool,
    ) -> Flow<Option<Self::Path>> {
        next_fitting(self, values, cursor, site, fits)
    }

    /// A negated premise of the rule's own group. A search does not know yet whether it holds, and goes on.
    fn negation<C: Key>(&self, at: Self::Path, premise: Premise<'_, C>) -> Flow<Option<Self::Path>> {
        self.absent(at, premise, None)
    }

    /// The same with a pattern. A search starts a task in `tasks` that tries it on each output.
    fn negation_of_some<'a, C: Key + 'a>(
        &'a self,
        at: Self::Path,
        premise: Premise<'a, C>,
        filter: &'a dyn Fn(C::Output) -> bool,
        _tasks: &mut Tasks<'a>,
    ) -> Flow<Option<Self::Path>> {
        self.absent(at, premise, Some(filter))
    }

    fn conclude<S: System, C: Call<S>>(&self, at: Self::Path, conclusion: Conclusion<'_, S, C>) -> Flow;
}

pub(crate) fn next_fitting<C: Key, K: Sink + ?Sized>(
    sink: &K,
    values: &ValuesOf<C>,
    cursor: &mut K::Cursor,
    site: Site,
    fits: impl Fn(C::Output) -> bool,
) -> Flow<Option<K::Path>> {
    while let Some(at) = sink.next(cursor)? {
        if fits(sink.output(values, cursor)) {
            return Ok(Some(at));
        }
        sink.blocked(at, site);
    }
    Ok(None)
}

/// The part of a [`Sink`] that takes predicate premises.
pub trait Premises {
    type Path: Copy;
    /// A position among the ways to pass one premise.
    type Cursor;

    /// A premise of the rule's own group that binds nothing. Without an `output`, any will do.
    fn premise<C: Key>(&self, at: Self::Path, premise: Premise<'_, C>) -> Flow<Option<Self::Path>>;

    /// A premise, of any group, whose outputs the rule looks at.
    fn outputs<C: Key>(&self, at: Self::Path, premise: Premise<'_, C>) -> Flow<Self::Cursor>;

    /// Moves on to the next way that is known so far.
    fn next(&self, cursor: &mut Self::Cursor) -> Flow<Option<Self::Path>>;

    /// The output that `cursor` has moved on to.
    fn output<C: Key>(&self, values: &ValuesOf<C>, cursor: &Self::Cursor) -> C::Output;

    /// Whether more ways may come. The rule then waits until the sink's owner resumes it.
    fn is_live(&self, _cursor: &Self::Cursor) -> bool {
        false
    }
}

/// The part that takes the premises of earlier groups whose outputs are not bound one by one.
pub trait Lemmas: Premises {
    fn lemma<C: Key>(&self, at: Self::Path, premise: Premise<'_, C>) -> Flow<Option<Self::Path>>;

    /// A negated premise.
    fn absent<C: Key>(
        &self,
        at: Self::Path,
        premise: Premise<'_, C>,
        filter: Filter<'_, C>,
    ) -> Flow<Option<Self::Path>>;

    /// All the outputs of a call, unless the instance ends here.
    fn answers<C: Key>(&self, at: Self::Path, premise: Premise<'_, C>) -> Flow<Option<Vec<C::Output>>>;
}

/// The part of a [`Sink`] that takes a `forall` or a `match`.
pub trait Foralls: Premises {
    /// A `forall` in progress.
    type Forall;
    /// One solution of an item of a `forall … yield`.
    type Way: Copy;

    fn forall(&self, at: Self::Path, site: Site, shape: Shape) -> Self::Forall;

    /// Passes the proof fields of some arms that are not taken, and then enters that of one which `is_taken`.
    fn arms(&self, at: Self::Path, _site: Site, _skipped: u32, _is_taken: bool) -> Option<Self::Path> {
        Some(at)
    }

    /// The iterator gave an item, which may or may not match the pattern. Gives whether to try it, or else to leave the loop.
    fn draw(&self, all: &Self::Forall, text: impl FnOnce() -> Option<String>) -> Flow<bool>;

    /// The item matched: starts its body.
    fn item(&self, all: &Self::Forall) -> Flow<Option<Self::Path>>;

    /// An instance of an item's body is whole. Gives whether that is enough for this item.
    fn item_holds(&self, all: &Self::Forall, at: Self::Path) -> Flow<bool>;

    /// Ends what `draw` began. Gives whether to draw another item.
    fn end_item(&self, all: &Self::Forall) -> Flow<bool>;

    /// Ends a `forall` that does not wait.
    fn end_forall(&self, all: &Self::Forall) -> Flow<Option<Self::Path>>;

    /// Ends a `forall` that waits: the cursor moves on once, when every item holds.
    fn await_forall(&self, all: &Self::Forall) -> Flow<Self::Cursor>;

    /// In place of [`item_holds`](Self::item_holds), where no instance is enough.
    fn way(&self, all: &Self::Forall, at: Self::Path) -> Flow<Self::Way>;

    /// In a joined group: the moments at which the values that `way` has read are the latest.
    fn lifetime(&self, _way: Self::Way) -> Range<u32> {
        0..1
    }

    /// The moment for which ways are to be combined at `at`. For one `forall` it never decreases.
    fn moment(&self, _at: Self::Path) -> u32 {
        0
    }

    /// Goes on from a path that the cursor gave, with one way for each item.
    fn combine(&self, at: Self::Path, ways: impl Iterator<Item = Self::Way>) -> Flow<Self::Path>;
}
