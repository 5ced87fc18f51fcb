//! The same rules twice: in one block, and with a block for each layer.

use std::fmt;
use std::rc::Rc;

use corules::prelude::*;

use super::program::{Form, Node, Pred, Premise, Program, Site, VALUES};

/// What the middle block makes of its own texts and of those below it. The top one makes strings of them.
pub struct Converted(Site);

impl From<Site> for Converted {
    fn from(site: Site) -> Self {
        Converted(site)
    }
}

impl fmt::Display for Converted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

macro_rules! whole_and_cut {
    ({ $($low:tt)* } { $($middle:tt)* } { $($top:tt)* }) => {
        pub mod whole {
            use super::*;

            type N = u8;

            corules! {
                pub(crate) struct Whole<'a> { pub program: &'a Program<N> }

                type Fault = Site;
                type Segment = Site;

                $($low)* $($middle)* $($top)*
            }
        }

        corules! {
            pub(crate) struct Low<'a, N: Node> { pub program: &'a Program<N> }

            type Fault = Site;
            type Segment = Site;

            $($low)*
        }

        corules! {
            pub(crate) struct Middle<'a, N: Node> { pub program: &'a Program<N>, pub low: Box<Low<'a, N>> }

            type Fault = Converted;
            type Segment = Converted;

            extern low_finite(n: N) in self.low;
            extern low_cyclic(n: N) in self.low;
            extern low_flexible(n: N) in self.low;
            extern low_often(n: N) in self.low;
            extern low_until(n: N) in self.low;
            extern low_wins(n: N) in self.low;
            extern low_sum(n: N) -> u32 in self.low;
            extern low_most(n: N) -> u32 in self.low;

            $($middle)*
        }

        pub mod top {
            use super::*;

            type N = u8;

            corules! {
                pub(crate) struct Top<'a> {
                    pub program: &'a Program<N>,
                    pub spare: &'a Low<'a, N>,
                    pub middle: Rc<Middle<'a, N>>,
                }

                /// It is never asked, and moves the other blocks to the end of the table.
                #[name(LowFinite<N>)] extern low_finite(n: N) in self.spare;

                #[name(LowFlexible<N>)] extern low_flexible(n: N) in self.middle;
                #[name(LowSum<N>)] extern low_sum(n: N) -> u32 in self.middle;
                #[name(MidFinite<N>)] extern mid_finite(n: N) in self.middle;
                #[name(MidCyclic<N>)] extern mid_cyclic(n: N) in self.middle;
                #[name(MidFlexible<N>)] extern mid_flexible(n: N) in self.middle;
                #[name(MidOften<N>)] extern mid_often(n: N) in self.middle;
                #[name(MidUntil<N>)] extern mid_until(n: N) in self.middle;
                #[name(MidWins<N>)] extern mid_wins(n: N) in self.middle;
                #[name(MidSum<N>)] extern mid_sum(n: N) -> u32 in self.middle;
                #[name(MidMost<N>)] extern mid_most(n: N) -> u32 in self.middle;

                $($top)*
            }
        }
    };
}

/// Each layer gives the arms for premises about earlier ones, and its predicates with their `Form::Other`.
macro_rules! layers {
    (
        ($form:ident, $node:ident, $site:ident)
        $({
            $arms:tt
            plain { $($(#[$attr:meta])? $kind:ident $plain:ident { $($other:tt)* })* }
            $(valued { $sum:ident, $most:ident, $flexible:ident })?
        })*
    ) => {
        whole_and_cut! {$({
            $(
                $(#[$attr])? $kind $plain(n: N);
                rule all: $plain(n) where exists way in self.program.rules(n),
                    forall &Premise { form: $form, node: $node, site: $site } in &way.premises {
                        match $form {
                            Form::Own => $plain($node) at $site,
                            Form::Other => $($other)*,
                            Form::Warn => warn!($site),
                            Form::Check(holds) => check!(holds, $site),
                            _ => match $form $arms,
                        }
                    };
            )*
            $(
                corule assumed: $flexible(n) where exists way in self.program.corules(n),
                    forall premise in &way.premises { low_cyclic(premise.node) at premise.site };

                #[notation("sum {n:?}")]
                inductive $sum(n: N) -> u32;
                rule all: $sum(n) -> (way.offset + own.iter().chain(&low).sum::<u32>()) % VALUES where
                    exists way in self.program.rules(n),
                    forall &Premise { form: $form, node: $node, site: $site } in &way.premises {
                        match $form {
                            Form::Own | Form::Other => $sum($node) at $site,
                            Form::Warn => warn!($site),
                            Form::Check(holds) => check!(holds, $site),
                            _ => match $form $arms,
                        }
                    },
                    let own = forall term in &way.own_terms { $sum(term.node) -> x at term.site } yield x,
                    let low = forall term in &way.low_terms { low_sum(term.node) -> x at term.site } yield x;

                #[join(u32::max)]
                inductive $most(n: N) -> u32 else Site(0);
                rule all: $most(n) -> own.into_iter().chain(low).fold(way.offset, u32::max) where
                    exists way in self.program.rules(n),
                    forall premise in &way.premises { low_cyclic(premise.node) at premise.site },
                    let own = forall term in &way.own_terms { $most(term.node) -> x at term.site } yield x,
                    let low = forall term in &way.low_terms { low_most(term.node) -> x at term.site } yield x;
            )?
        })*}
    };
}

layers! {
    (form, node, site)
    {
        { _ => fail!(site) }
        plain {
            inductive low_finite { low_finite(node) else site }
            coinductive low_cyclic { low_cyclic(node) else site }
            flexible low_flexible { low_flexible(node) else site }
            #[priority(1)] coinductive low_often { low_until(node) at site }
            inductive low_until { low_often(node) at site }
            #[well_founded] inductive low_wins { !low_wins(node) else site }
        }
        valued { low_sum, low_most, low_flexible }
    }
    {
        {
            Form::Below(Pred::Finite) => low_finite(node) at site,
            Form::Below(Pred::Cyclic) => low_cyclic(node) at site,
            Form::Below(Pred::Flexible) => low_flexible(node) at site,
            Form::Below(Pred::Often) => low_often(node) at site,
            Form::Below(Pred::Until) => low_until(node),
            Form::Below(Pred::Wins) => low_wins(node) at site,
            Form::Below(Pred::Sum) => low_sum(node) at site,
            Form::Below(Pred::Most) => low_most(node) at site,
            Form::Unless(Pred::Cyclic) => !low_cyclic(node),
            Form::Unless(Pred::Wins) => !low_wins(node) else site,
            Form::Unless(_) => !low_sum(node) -> (0 | 1),
            Form::Is(value) => low_sum(node) -> value at site,
            Form::Above(value) => { low_most(node) -> x at site, check!(x >= value, site) }
            Form::Count(least) => { let all = answers low_sum(node), check!(all.len() >= least, site) }
            _ => fail!(site),
        }
        plain {
            inductive mid_finite { mid_finite(node) else site }
            coinductive mid_cyclic { mid_cyclic(node) else site }
            flexible mid_flexible { mid_flexible(node) else site }
            coinductive mid_often { mid_until(node) at site }
            #[priority(1)] inductive mid_until { mid_often(node) at site }
            #[well_founded] inductive mid_wins { !mid_wins(node) else site }
        }
        valued { mid_sum, mid_most, mid_flexible }
    }
    {
        {
            Form::Below(Pred::Finite) => mid_finite(node) at site,
            Form::Below(Pred::Cyclic) => mid_cyclic(node) at site,
            Form::Below(Pred::Flexible) => mid_flexible(node) at site,
            Form::Below(Pred::Often) => mid_often(node) at site,
            Form::Below(Pred::Until) => mid_until(node) at site,
            Form::Below(Pred::Wins) => mid_wins(node) at site,
            Form::Below(Pred::Sum) => mid_sum(node) at site,
            Form::Below(Pred::Most) => mid_most(node) at site,
            Form::Unless(Pred::Cyclic) => !mid_cyclic(node) else site,
            Form::Unless(Pred::Wins) => !mid_wins(node),
            Form::Unless(_) => !mid_sum(node) else site,
            Form::Is(value) => mid_sum(node) -> value at site,
            Form::Above(value) => { mid_most(node) -> x at site, check!(x >= value, site) }
            Form::Count(least) => { let all = answers mid_sum(node), check!(all.len() >= least, site) }
            Form::Lowest(Pred::Flexible) => low_flexible(node) at site,
            Form::Lowest(_) => low_sum(node) at site,
            _ => fail!(site),
        }
        plain {
            inductive top_finite { top_finite(node) else site }
        }
    }
}
