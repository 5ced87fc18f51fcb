//! By hand, the types that the macro would generate for one predicate with one rule and one corule.

use std::fmt::{self, Debug, Display};
use std::hash::Hash;
use std::marker::PhantomData;
use std::sync::Arc;

use crate::evidence::proof::{
    AnyProof, CoinductiveJudgment, Derivable, Derivation, Erase, FlexibleJudgment, Inference, Judgment, Reader,
    RuleEnum, Shared, Stored, Unfoldable, Witness,
};
use crate::render::debug_rule;
use crate::rules::abridged;
use crate::rules::{Kind, PredicateInfo, Priority, RuleInfo, SiteInfo, SiteKind, site};

const SITES: &[SiteInfo] = &[
    site(SiteKind::Conclusion, "the judgment", "", 0),
    site(SiteKind::Forall, "the premises", "", 0),
    site(SiteKind::Premise, "a premise", "", 0),
];

pub(super) const INFO: &PredicateInfo = &PredicateInfo {
    name: "judgment",
    index: 0,
    group: 0,
    has_output: false,
    reads_once: false,
    is_fact: false,
    may_change: false,
    priority: Priority::Inductive(0),
    declaration: SITES[0].source,
    rules: &[
        RuleInfo { name: "instance", is_corule: false, premises: &[], sites: SITES },
        RuleInfo { name: "coinstance", is_corule: true, premises: &[], sites: SITES },
    ],
};

/// [`Inductive`], [`Coinductive`], [`Flexible`] or [`Mixed`].
pub trait Interpretation: Copy + Eq + Hash + Debug + 'static {
    #[doc(hidden)]
    const KIND: Kind;
}

/// A judgment of run-time rules, under the interpretation `I`. It displays as its `Debug` text.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Fact<J, I> {
    /// The judgment.
    pub value: J,
    interpretation: PhantomData<I>,
}

impl<J, I> Fact<J, I> {
    /// Wraps a judgment.
    pub fn new(value: J) -> Self {
        Fact { value, interpretation: PhantomData }
    }
}

impl<J: Debug, I> Display for Fact<J, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if f.alternate() { write!(f, "{:?}", self.value) } else { f.write_str(&abridged(&self.value)) }
    }
}

impl<J: Debug, I> Debug for Fact<J, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

/// The last rule of a proof of a [`Fact`], with the proofs `P` of its premises.
#[derive(Clone)]
pub enum Applied<P> {
    /// An instance of a rule.
    Rule(Vec<P>),
    /// An instance of a corule. It is valid only in a derivation of a flexible fact.
    Corule(Vec<P>),
}

impl<P> Applied<P> {
    pub(super) fn erased<N>(&self) -> Inference<N>
    where
        P: Erase<N>,
    {
        let (Applied::Rule(premises) | Applied::Corule(premises)) = self;
        let mut inference = Inference::new(matches!(self, Applied::Corule(_)).into());
        inference.items(premises).iter().for_each(|premise| inference.premise(premise));
        inference
    }

    fn read(reader: &mut Reader<'_, <P::Judgment as Judgment>::Columns>) -> Self
    where
        P: Stored,
    {
        let variant = if reader.token() == 0 { Applied::Rule } else { Applied::Corule };
        variant(reader.list(Reader::premise))
    }
}

macro_rules! rule_enum {
    ($($proof:ident<F: $fact:ident>),*) => {$(
        impl<F: $fact> Debug for Applied<$proof<F>> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                debug_rule(self, &["Rule", "Corule"], f)
            }
        }

        impl<F: $fact> RuleEnum for Applied<$proof<F>> {
            fn inference<'a>(&self) -> Inference<AnyProof<'a>>
            where
                Self: 'a,
            {
                self.erased()
            }
        }
    )*};
}

rule_enum!(Derivation<F: Derivable>, Witness<F: Unfoldable>);

/// The judgments of a proof, and for those that have derivations the nodes made so far.
pub struct Columns<F, N>(pub(super) Arc<[F]>, pub(super) N);

macro_rules! interpretation {
    ($(#[$doc:meta])* $name:ident, proof: $proof:ident, shared: $shared:ty) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name {}

        impl Interpretation for $name {
            const KIND: Kind = Kind::$name;
        }

        impl<J: Clone + Eq + Hash + Debug> Judgment for Fact<J, $name> {
            type Inputs = J;
            type Output = ();
            type Proof = $proof<Self>;
            type Columns = Columns<Self, $shared>;

            const INFO: &'static PredicateInfo = INFO;

            fn __column(columns: &Self::Columns) -> &[Self] {
                &columns.0
            }
        }
    };
}

interpretation!(
    /// The judgments with a finite proof.
    Inductive, proof: Derivation, shared: Shared<Self>
);
interpretation!(
    /// The judgments with a finite or infinite proof.
    Coinductive, proof: Witness, shared: ()
);
interpretation!(
    /// The judgments with a proof that stays in the bound.
    Flexible, proof: Witness, shared: Shared<Self>
);

interpretation!(
    /// The judgments with a proof in which the [priorities](super::Rules::priority) allow every infinite branch.
    ///
    /// Every node of such a proof is a [`Witness`], whatever its kind.
    Mixed, proof: Witness, shared: ()
);

macro_rules! derivable {
    ($($name:ident),*) => {$(
        impl<J: Clone + Eq + Hash + Debug> Derivable for Fact<J, $name> {
            type Ind = Applied<Derivation<Self>>;

            fn __read_ind(reader: &mut Reader<'_, Self::Columns>) -> Self::Ind {
                Applied::read(reader)
            }

            fn __shared(columns: &Self::Columns) -> &Shared<Self> {
                &columns.1
            }
        }
    )*};
}

macro_rules! unfoldable {
    ($($name:ident: $bound:ty, $marker:ident;)*) => {$(
        impl<J: Clone + Eq + Hash + Debug> Unfoldable for Fact<J, $name> {
            type Step = Applied<Witness<Self>>;
            type Bound = $bound;

            fn __read_step(reader: &mut Reader<'_, Self::Columns>) -> Self::Step {
                Applied::read(reader)
            }
        }

        impl<J: Clone + Eq + Hash + Debug> $marker for Fact<J, $name> {}
    )*};
}

derivable!(Inductive, Flexible);
unfoldable! {
    Coinductive: (), CoinductiveJudgment;
    Mixed: (), CoinductiveJudgment;
    Flexible: Derivation<Self>, FlexibleJudgment;
}
