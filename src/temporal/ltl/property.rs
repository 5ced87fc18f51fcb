use std::fmt::{self, Debug};
use std::hash::Hash;
use std::rc::Rc;

use super::debt::Kind;
use super::formula::Formula;
use super::product::{Point, PointId, Product};
use super::rules::{self, FormulaGoal, FormulaSolver, Satisfied};
use super::trace::violation;
use super::view::ProductView;
use crate::temporal::Trace;
use crate::temporal::explorer::Premises;
use crate::temporal::graph::Graph;
use crate::temporal::operator::Proved;
use crate::{Invalid, Limits, Solver, Undecided, Witness};

/// Two lead to an initial point. At the end of a run, one is for the automaton to settle, and two for `unfair` and `unpaid`.
const PREMISES: Premises = Premises { per_step: 1, beside: 5 };

/// That every fair run of a system satisfies a [`Formula`]; from
/// [`TransitionSystem::satisfies`](crate::temporal::TransitionSystem::satisfies).
///
/// Fairness is about *classes* of actions, such as those of one process. A class is *enabled* at a state if one of the
/// state's transitions has it.
///
/// A query explores pairs of a state and a set of subformulas, and each pair again for each class that it waits for.
/// On an infinite state space it is [`Undecided`], unless a finite part of the space settles the question.
///
/// ```
/// use corules::temporal::{Formula, TransitionSystem};
///
/// // One process idles, and another counts down.
/// let system = TransitionSystem::new([3u8], |&n| [("idle", n), ("count", n.saturating_sub(1))]);
/// let ends = Formula::state("zero", |&n| n == 0).always().eventually();
///
/// let trace = system.satisfies(ends.clone()).trace()?.expect("the counter need never run");
/// assert_eq!(trace.steps(), [("idle", 3)]);
/// assert!(system.satisfies(ends).weakly_fair(|&process| Some(process)).holds()?);
/// # Ok::<(), corules::Undecided>(())
/// ```
#[must_use = "a property does nothing until it is asked: call `.holds()`, `.trace()` or `.prove()`"]
pub struct FormulaProperty<'a, S: Clone + Eq + Hash + Debug, A> {
    formula: Formula<'a, S, A>,
    product: Rc<Product<'a, S, A>>,
    /// Decides, and finds traces. It copies no state.
    by_id: FormulaSolver<'a, PointId>,
    /// Proves and verifies, since evidence speaks of the states themselves.
    by_value: FormulaSolver<'a, Point<S>>,
}

impl<'a, S: Clone + Eq + Hash + Debug, A> FormulaProperty<'a, S, A> {
    pub(in crate::temporal) fn new(graph: &'a Graph<'a, S, A>, formula: Formula<'a, S, A>) -> Self {
        let product = Rc::new(Product::new(graph, &formula));
        Self::unasked(formula, product)
    }

    /// This property, for only those runs on which each class that is enabled from some point on is taken infinitely often.
    ///
    /// `class_of` gives an action's class, or `None` if it may be neglected. Each call adds classes of its own, and
    /// forgets what the property has settled.
    pub fn weakly_fair<C: Eq + Hash + 'a>(self, class_of: impl Fn(&A) -> Option<C> + 'a) -> Self {
        self.product.add_classes(Kind::Weak, class_of);
        Self::unasked(self.formula, self.product)
    }

    /// As [`weakly_fair`](Self::weakly_fair), but each class that is enabled infinitely often is taken infinitely often.
    pub fn strongly_fair<C: Eq + Hash + 'a>(self, class_of: impl Fn(&A) -> Option<C> + 'a) -> Self {
        self.product.add_classes(Kind::Strong, class_of);
        Self::unasked(self.formula, self.product)
    }

    /// This property, with other limits for each query from now on. It keeps what it has settled.
    pub fn with_limits(self, limits: Limits) -> Self {
        self.product.explorer.set_limits(limits);
        self
    }

    /// Whether every fair run satisfies the formula.
    pub fn holds(&mut self) -> Result<bool, Undecided> {
        self.by_id.set_limits(self.product.explorer.begin(PREMISES));
        self.product.explorer.end(self.by_id.satisfied().holds())
    }

    /// A violation, or `None` if the property holds.
    ///
    /// The [manual](crate::manual::temporal#traces) says what forms it takes.
    pub fn trace(&mut self) -> Result<Option<Trace<S, A>>, Undecided> {
        if self.holds()? { Ok(None) } else { violation(&self.product, &mut self.by_id).map(Some) }
    }

    /// A proof that the property holds, or the reason why it does not, in terms of its rules.
    pub fn prove(&mut self) -> Proved<Satisfied<Point<S>>, FormulaGoal<Point<S>>> {
        self.holds()?;
        self.by_value.set_limits(self.product.explorer.evidence_limits());
        self.by_value.satisfied().prove().map_err(|error| self.product.explorer.explain(error))
    }

    /// Checks that `proof` establishes this property; see [`Solver::verify`].
    ///
    /// A proof refers to the parts of its formula by number. So it fits a property whose formula is built in the same
    /// way, and whose classes are added in the same order.
    pub fn verify(&mut self, proof: &Witness<Satisfied<Point<S>>>) -> Result<(), Invalid> {
        self.by_value.set_limits(self.product.explorer.begin(PREMISES));
        self.by_value.verify(proof)
    }

    fn unasked(formula: Formula<'a, S, A>, product: Rc<Product<'a, S, A>>) -> Self {
        let by_id = rules::Formula { view: ProductView::by_id(product.clone()) }.solver();
        let by_value = rules::Formula { view: ProductView::new(product.clone(), product.clone()) }.solver();
        FormulaProperty { formula, product, by_id, by_value }
    }
}

impl<S: Clone + Eq + Hash + Debug, A> Debug for FormulaProperty<'_, S, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FormulaProperty").field("formula", &self.formula).finish_non_exhaustive()
    }
}
