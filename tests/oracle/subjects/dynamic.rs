//! Ground programs, through `dynamic::Checker`.

use corules::dynamic::{Applied, Checker, Coinductive, Fact, Flexible, Inductive, Instances, Mixed, Priority, Rules};
use corules::prelude::*;

use super::{Source, Subject};
use crate::diagnosis::{Fault, faults};
use crate::evidence::{Evidence, Inference, Premises, Proof, ToGoal, witness};
use crate::program::{Goal, Kind, Node, Pred, Shape};

impl Rules for Source {
    type Judgment = Node;

    fn rules(&self, node: &Node, instances: &mut Instances<'_, Node>) -> Result<(), Undecided> {
        self.rules(Pred::Plain, *node, Shape::All)?.into_iter().try_for_each(|clause| instances.add(clause.list))
    }

    fn corules(&self, node: &Node, instances: &mut Instances<'_, Node>) -> Result<(), Undecided> {
        self.corules(Pred::Plain, *node, Shape::All)?.into_iter().try_for_each(|clause| instances.add(clause.list))
    }

    fn priority(&self, node: &Node) -> Priority {
        let level = Kind::Game.priority(&self.program, Pred::Plain, *node).expect("a game is mixed");
        if level.is_multiple_of(2) { Priority::Coinductive(level) } else { Priority::Inductive(level) }
    }
}

impl<I> ToGoal for Fact<Node, I> {
    fn to_goal(&self) -> Goal {
        Goal::new(Pred::Plain, self.value, None)
    }
}

macro_rules! readable {
    ($($proof:ty),+) => {$(
        impl Inference for Applied<$proof> {
            fn inference(&self) -> (String, Vec<Proof>) {
                match self {
                    Applied::Rule(premises) => ("all".to_owned(), premises.proofs()),
                    Applied::Corule(premises) => ("co_all".to_owned(), premises.proofs()),
                }
            }
        }
    )+};
}

macro_rules! subject {
    ($start:ident, $interpretation:ident) => {
        pub fn $start(source: Source) -> Box<dyn Subject> {
            Box::new(Checker::$start(source))
        }

        impl Subject for Checker<Source, $interpretation> {
            fn set_limits(&mut self, limits: Limits) {
                corules::Solver::set_limits(self, limits);
            }

            fn count(&mut self, activity: corules::__private::Activity) -> u64 {
                corules::__private::count(self, activity)
            }

            fn holds(&mut self, goal: Goal) -> Result<bool, Undecided> {
                self.query(goal.node).holds()
            }

            fn answers(&mut self, _: Goal) -> Result<Vec<u32>, Undecided> {
                unreachable!("a ground program has no outputs")
            }

            fn diagnose(&mut self, goal: Goal) -> Result<Vec<Fault>, Undecided> {
                self.query(goal.node).diagnose().map(faults)
            }

            fn prove(&mut self, goal: Goal) -> Result<Evidence, Undecided> {
                let mut fresh = Checker::$start(Source::new(&self.as_system().rules.program));
                Ok(Evidence::new(self.query(goal.node).prove()?, |proof| fresh.verify(proof)))
            }
        }
    };
}

subject!(inductive, Inductive);
subject!(coinductive, Coinductive);
subject!(flexible, Flexible);
subject!(mixed, Mixed);

witness!(Fact<Node, Coinductive>);
witness!(Fact<Node, Mixed>);
witness!(Fact<Node, Flexible>, bound);
readable!(Derivation<Fact<Node, Inductive>>, Derivation<Fact<Node, Flexible>>);
readable!(Witness<Fact<Node, Coinductive>>, Witness<Fact<Node, Flexible>>, Witness<Fact<Node, Mixed>>);
