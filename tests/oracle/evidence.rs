//! Proofs and refutations of any subject, in terms of [`Goal`]s.

use std::rc::Rc;

use corules::{Cause, Derivable, Derivation, Invalid, Obstacle, Refutation, Verdict};

use crate::program::Goal;

pub enum Evidence {
    Proof(Proof),
    Refutation(Vec<Failure>, Cause),
}

impl Evidence {
    pub fn new<P: Premises, G: ToGoal>(
        verdict: Verdict<P, Refutation<G>>,
        verify: impl FnOnce(&P) -> Result<(), Invalid>,
    ) -> Self {
        match verdict {
            Verdict::Holds(proof) => {
                verify(&proof).expect("a fresh solver accepts the solver's proof");
                Evidence::Proof(proof.proofs().remove(0))
            }
            Verdict::Fails(reason) => {
                Evidence::Refutation(reason.path().iter().map(Failure::new).collect(), reason.cause())
            }
        }
    }
}

/// A node of a derivation or of a witness.
#[derive(Clone)]
pub struct Proof {
    pub goal: Goal,
    /// The address of a derivation's rule, which tells it from other derivations of the same judgment.
    pub address: Option<usize>,
    pub unfold: Rc<dyn Fn() -> (String, Vec<Proof>)>,
    pub bound: Option<Rc<dyn Fn() -> Proof>>,
}

#[derive(Debug)]
pub struct Failure {
    pub goal: Goal,
    pub is_bounded: Option<bool>,
    pub instead: Vec<Goal>,
    pub attempts: Vec<Attempt>,
    pub followed: Option<Attempt>,
}

#[derive(Debug)]
pub struct Attempt {
    pub rule: &'static str,
    pub is_corule: bool,
    pub obstacle: Obstacle<Goal>,
}

impl Failure {
    fn new<G: ToGoal>(failure: &corules::Failure<G>) -> Self {
        Failure {
            goal: failure.goal().to_goal(),
            is_bounded: failure.is_bounded(),
            instead: failure.instead().iter().map(G::to_goal).collect(),
            attempts: failure.attempts().iter().map(Attempt::new).collect(),
            followed: failure.followed().map(Attempt::new),
        }
    }
}

impl Attempt {
    fn new<G: ToGoal>(attempt: &corules::Attempt<G>) -> Self {
        let obstacle = match attempt.obstacle() {
            Obstacle::NoMatch => Obstacle::NoMatch,
            Obstacle::ConditionFailed => Obstacle::ConditionFailed,
            Obstacle::NoItem => Obstacle::NoItem,
            Obstacle::PremiseFails(goal) => Obstacle::PremiseFails(goal.to_goal()),
            Obstacle::OutputMismatch(goal) => Obstacle::OutputMismatch(goal.to_goal()),
            Obstacle::NegatedPremiseHolds(goal) => Obstacle::NegatedPremiseHolds(goal.to_goal()),
            Obstacle::OtherOutput(goal) => Obstacle::OtherOutput(goal.to_goal()),
            _ => panic!("an obstacle that these tests do not know"),
        };
        let rule = match attempt.rule() {
            "instance" => "all",
            "coinstance" => "co_all",
            name => name,
        };
        Attempt { rule, is_corule: attempt.is_corule(), obstacle }
    }
}

pub trait ToGoal {
    fn to_goal(&self) -> Goal;
}

/// An enum of rules.
pub trait Inference {
    /// The name of the rule, and the proofs of its premises.
    fn inference(&self) -> (String, Vec<Proof>);
}

/// A field of such an enum.
pub trait Premises {
    fn proofs(&self) -> Vec<Proof>;
}

impl<P: Premises> Premises for Vec<P> {
    fn proofs(&self) -> Vec<Proof> {
        self.iter().flat_map(P::proofs).collect()
    }
}

impl<A: Premises, B: Premises> Premises for (A, B) {
    fn proofs(&self) -> Vec<Proof> {
        [self.0.proofs(), self.1.proofs()].concat()
    }
}

impl<J: Derivable<Ind: Inference> + ToGoal + 'static> Premises for Derivation<J> {
    fn proofs(&self) -> Vec<Proof> {
        let (goal, derivation) = (self.judgment().to_goal(), self.clone());
        let address = Some(std::ptr::from_ref(self.rule()).addr());
        vec![Proof { goal, address, unfold: Rc::new(move || derivation.rule().inference()), bound: None }]
    }
}

/// Implements [`Premises`] for the witnesses of a judgment, with `bound` if it is flexible.
macro_rules! witness {
    ($judgment:ty $(, $bound:ident)?) => {
        impl Premises for Witness<$judgment> {
            fn proofs(&self) -> Vec<Proof> {
                let (goal, witness) = (self.judgment().to_goal(), self.clone());
                let bound: Option<std::rc::Rc<dyn Fn() -> Proof>> = None$(.or({
                    let witness = self.clone();
                    Some(std::rc::Rc::new(move || witness.$bound().proofs().remove(0)) as _)
                }))?;
                vec![Proof { goal, address: None, unfold: std::rc::Rc::new(move || witness.unfold().inference()), bound }]
            }
        }
    };
}
pub(crate) use witness;
