//! Programs as a `corules!` block reads them: one rule for each shape, under each kind, with and without outputs.

fn snake_case(variant: &str) -> String {
    match variant.rfind(char::is_uppercase) {
        Some(second @ 1..) => format!("{}_{}", &variant[..second], &variant[second..]).to_lowercase(),
        _ => variant.to_lowercase(),
    }
}

/// Lets the tests read the generated enums of a judgment. Each variant is given with a name for each of its fields.
macro_rules! readable {
    ($judgment:ident $(-> $output:ident)?, $($enum:ident $variants:tt),+) => {
        impl ToGoal for $judgment {
            fn to_goal(&self) -> Goal {
                Goal::new(Pred::$judgment, self.n, None$(.or(Some(self.$output)))?)
            }
        }
        $(readable!($enum $variants);)+
    };
    ($enum:ident { $($variant:ident($($field:ident),+)),+ $(,)? }) => {
        impl Inference for $enum {
            fn inference(&self) -> (String, Vec<Proof>) {
                match self {
                    $(Self::$variant($($field),+) => (snake_case(stringify!($variant)), [$($field.proofs()),+].concat()),)+
                }
            }
        }
    };
}

/// Each optional argument is the keyword that its part of the block starts with, and switches that part on.
macro_rules! system {
    ($module:ident: $kind:ident $(at $priority:tt)? $(, corules: $corule:ident)? $(, outputs: $valued:ident $(at $valued_priority:tt)?)? $(, both: $both:ident)?) => {
        pub mod $module {
            use corules::prelude::*;

            use crate::diagnosis::{Fault, faults};
            use crate::evidence::{Evidence, Inference, Premises, Proof, ToGoal, witness};
            use crate::principles::{Members, Principle, breach};
            use crate::program::{Clause, Goal, Node, Pred, Shape};
            use crate::subjects::written::snake_case;
            use crate::subjects::{Source, Subject};

            corules! {
                pub struct Written(pub Source);

                coinductive low(n: Node);
                rule all: low(n) where exists c in self.0.rules(Pred::Low, n, Shape::All)?, forall q in c.list { low(q) };

                flexible low_valued(n: Node) -> u32;
                rule constant: low_valued(n) -> c.value where
                    exists c in self.0.rules(Pred::LowValued, n, Shape::Constant)?, forall q in c.list { low(q) };
                rule max: low_valued(n) -> x.max(c.value) where
                    exists c in self.0.rules(Pred::LowValued, n, Shape::Max)?, low_valued(c.args[0]) -> x;
                corule co_constant: low_valued(n) -> c.value where
                    exists c in self.0.corules(Pred::LowValued, n, Shape::Constant)?, forall q in c.list { low(q) };

                $(#[priority($priority)])?
                $kind plain(n: Node);
                rule all: plain(n) where exists c in self.plain(n, Shape::All)?, forall q in c.list { plain(q) };
                rule pair: plain(n) where exists c in self.plain(n, Shape::Pair)?, plain(c.args[0]), plain(c.args[1]);
                rule six: plain(n) where
                    exists Clause { args: [a, b, c, d, e, f], .. } in self.plain(n, Shape::Six)?,
                    plain(a), plain(b), plain(c), plain(d), plain(e), plain(f);
                rule choices: plain(n) where
                    exists c in self.plain(n, Shape::Choices)?, forall row in c.rows { exists q in row, plain(q) };
                rule nested: plain(n) where
                    exists Clause { args: [a, b, c, d, ..], rows, .. } in self.plain(n, Shape::Nested)?,
                    plain(a), exists row in rows, plain(b), forall q in row { plain(q), exists r in [c, d], plain(r) };
                rule guarded: plain(n) where
                    exists Clause { args: [a, b, c, ..], .. } in self.plain(n, Shape::Guarded)?,
                    plain(a), low(self.0.base(b)?), !low(self.0.base(c)?);
                rule unless: plain(n) where
                    exists Clause { args: [a, b, c, d, ..], .. } in self.plain(n, Shape::Unless)?,
                    low_valued(self.0.base(a)?) -> x, !low_valued(self.0.base(b)?) -> x,
                    !low_valued(self.0.base(c)?) -> 2.., plain(d);

                $(
                    $corule co_all: plain(n) where
                        exists c in self.0.corules(Pred::Plain, n, Shape::All)?, forall q in c.list { plain(q) };
                    $corule co_choices: plain(n) where
                        exists c in self.0.corules(Pred::Plain, n, Shape::Choices)?,
                        forall row in c.rows { exists q in row, plain(q) };
                )?

                $(
                    rule any: plain(n) where exists c in self.plain(n, Shape::Any)?, valued(c.args[0]);
                    rule given: plain(n) where
                        exists Clause { args: [a, b, ..], value, .. } in self.plain(n, Shape::Given)?,
                        valued(a) -> value, valued(b) -> 1..;
                    rule same: plain(n) where
                        exists c in self.plain(n, Shape::Same)?, valued(c.args[0]) -> x, valued(c.args[1]) -> x;
                    rule avoid: plain(n) where
                        exists c in self.plain(n, Shape::Avoid)?,
                        forall row in c.rows { forall q in row { valued(q) -> x, if self.0.wrap(x)? != c.value } },
                        plain(c.args[0]);
                    rule select: plain(n) where
                        exists c in self.plain(n, Shape::Select)?,
                        forall row in c.rows { exists q in row, valued(q) -> x, plain(c.args[x as usize % 6]) };

                    $(#[priority($valued_priority)])?
                    $valued valued(n: Node) -> u32;
                    rule constant: valued(n) -> c.value where
                        exists c in self.valued(n, Shape::Constant)?, forall q in c.list { plain(q) };
                    rule shift: valued(n) -> self.0.wrap(x + c.value)? where
                        exists c in self.valued(n, Shape::Shift)?, valued(c.args[0]) -> x;
                    rule max: valued(n) -> x.max(c.value) where
                        exists c in self.valued(n, Shape::Max)?, valued(c.args[0]) -> x;
                    rule sum: valued(n) -> self.0.wrap(x + y)? where
                        exists c in self.valued(n, Shape::Sum)?, valued(c.args[0]) -> x, valued(c.args[1]) -> y;
                    rule chase: valued(n) -> y where
                        exists c in self.valued(n, Shape::Chase)?,
                        valued(c.args[0]) -> x, valued(c.args[x as usize % 6]) -> y;
                    rule pick: valued(n) -> x where
                        exists c in self.valued(n, Shape::Pick)?, exists q in c.list, valued(q) -> x, plain(c.args[0]);
                    rule agree: valued(n) -> x where
                        exists c in self.valued(n, Shape::Agree)?,
                        valued(c.args[0]) -> x, forall q in c.list { valued(q) -> x };
                    rule above: valued(n) -> z where
                        exists Clause { args: [a, b, c, ..], list, .. } in self.valued(n, Shape::Above)?,
                        plain(a), valued(b) -> x, forall q in list { valued(q) -> y, if self.0.wrap(y)? >= x },
                        valued(c) -> z;
                    rule long: valued(n) -> x where
                        exists Clause { args: [a, b, c, d, e, f], .. } in self.valued(n, Shape::Long)?,
                        plain(a), plain(b), valued(c), plain(d), valued(e) -> x, plain(f), plain(a);
                    rule lift: valued(n) -> x where
                        exists Clause { args: [a, b, c, ..], .. } in self.valued(n, Shape::Lift)?,
                        low_valued(self.0.base(a)?) -> x, !low_valued(self.0.base(b)?), plain(c);
                )?

                $(
                    $both co_select: plain(n) where
                        exists c in self.0.corules(Pred::Plain, n, Shape::Select)?,
                        forall row in c.rows { exists q in row, valued(q) -> x, plain(c.args[x as usize % 6]) };
                    $both co_constant: valued(n) -> c.value where
                        exists c in self.0.corules(Pred::Valued, n, Shape::Constant)?, forall q in c.list { plain(q) };
                    $both co_sum: valued(n) -> self.0.wrap(x + y)? where
                        exists c in self.0.corules(Pred::Valued, n, Shape::Sum)?,
                        valued(c.args[0]) -> x, valued(c.args[1]) -> y;
                    $both co_above: valued(n) -> z where
                        exists Clause { args: [a, b, c, ..], list, .. } in self.0.corules(Pred::Valued, n, Shape::Above)?,
                        plain(a), valued(b) -> x, forall q in list { valued(q) -> y, if y >= x }, valued(c) -> z;
                )?
            }

            impl Written {
                fn plain(&self, node: Node, shape: Shape) -> Result<Vec<Clause>, Undecided> {
                    self.0.rules(Pred::Plain, node, shape)
                }

                $(
                    #[doc = stringify!($valued)]
                    fn valued(&self, node: Node, shape: Shape) -> Result<Vec<Clause>, Undecided> {
                        self.0.rules(Pred::Valued, node, shape)
                    }
                )?
            }

            pub fn start(source: Source) -> Box<dyn Subject> {
                Box::new(Written(source).solver())
            }

            impl Subject for WrittenSolver {
                fn set_limits(&mut self, limits: Limits) {
                    corules::Solver::set_limits(self, limits);
                }

                fn count(&mut self, activity: corules::__private::Activity) -> u64 {
                    corules::__private::count(self, activity)
                }

                fn holds(&mut self, goal: Goal) -> Result<bool, Undecided> {
                    match goal.pred {
                        Pred::Low => self.low(goal.node).holds(),
                        Pred::LowValued => narrowed!(self.low_valued(goal.node), goal).holds(),
                        Pred::Plain => self.plain(goal.node).holds(),
                        Pred::Valued => only!($($valued)? { narrowed!(self.valued(goal.node), goal).holds() }),
                    }
                }

                fn answers(&mut self, goal: Goal) -> Result<Vec<u32>, Undecided> {
                    match goal.pred {
                        Pred::LowValued => narrowed!(self.low_valued(goal.node), goal).answers(),
                        _ => only!($($valued)? { narrowed!(self.valued(goal.node), goal).answers() }),
                    }
                }

                fn check(&mut self, principle: Principle, spec: &Members) -> Result<Option<(Principle, Goal)>, Undecided> {
                    let nodes = || 0..spec.plain.len() as Node;
                    let all = corules::Specification::new().holds_when::<Plain>(nodes(), |n| spec.plain[n as usize] != 0);
                    $(let all = only!($valued {
                        all.outputs::<Valued>(nodes(), |n| crate::oracle::members(spec.valued[n as usize]).collect())
                    });)?
                    Ok(match principle {
                        Principle::Closed => breach(self.check_closed(&all)?),
                        Principle::Consistent => breach(self.check_consistent(&all)?),
                        Principle::Bounded => breach(self.bounded_coinduction::<Low>(&all)?),
                        Principle::Sound => breach(self.check_sound(&all)?),
                        Principle::Complete => breach(self.check_complete(&all)?),
                    })
                }

                fn diagnose(&mut self, goal: Goal) -> Result<Vec<Fault>, Undecided> {
                    let diagnosis = match goal.pred {
                        Pred::Low => self.low(goal.node).diagnose(),
                        Pred::LowValued => narrowed!(self.low_valued(goal.node), goal).diagnose(),
                        Pred::Plain => self.plain(goal.node).diagnose(),
                        Pred::Valued => only!($($valued)? { narrowed!(self.valued(goal.node), goal).diagnose() }),
                    };
                    diagnosis.map(faults)
                }

                fn prove(&mut self, goal: Goal) -> Result<Evidence, Undecided> {
                    let mut fresh = Written(Source::new(&self.as_system().0.program)).solver();
                    Ok(match goal.pred {
                        Pred::Low => Evidence::new(self.low(goal.node).prove()?, |proof| fresh.verify(proof)),
                        Pred::LowValued => {
                            Evidence::new(narrowed!(self.low_valued(goal.node), goal).prove()?, |proof| fresh.verify(proof))
                        }
                        Pred::Plain => Evidence::new(self.plain(goal.node).prove()?, |proof| fresh.verify(proof)),
                        Pred::Valued => only!($($valued)? {
                            Evidence::new(narrowed!(self.valued(goal.node), goal).prove()?, |proof| fresh.verify(proof))
                        }),
                    })
                }
            }

            impl ToGoal for WrittenGoal {
                fn to_goal(&self) -> Goal {
                    match *self {
                        Self::Low { n } => Goal::new(Pred::Low, n, None),
                        Self::LowValued { n, output } => Goal::new(Pred::LowValued, n, output),
                        Self::Plain { n } => Goal::new(Pred::Plain, n, None),
                        $(Self::Valued { n, output } => only!($valued { Goal::new(Pred::Valued, n, output) }),)?
                    }
                }
            }

            witness!(Low);
            witness!(LowValued, bound);
            readable!(Low, LowStep { All(a) });
            readable!(LowValued -> output, LowValuedStep { Constant(a), Max(a) }, LowValuedInd { Constant(a), Max(a), CoConstant(a) });
            enums!($module);
        }
    };
}

macro_rules! narrowed {
    ($query:expr, $goal:ident) => {
        match $goal.output {
            Some(output) => $query.is(output),
            None => $query,
        }
    };
}

/// Code for the systems with outputs.
macro_rules! only {
    ($valued:ident { $code:expr }) => {
        $code
    };
    ({ $code:expr }) => {
        unreachable!("this system has no `valued`")
    };
}

macro_rules! enums {
    (inductive) => { enums!(plain PlainInd {}); };
    (coinductive) => {
        witness!(Plain);
        enums!(plain PlainStep {});
    };
    (flexible) => {
        witness!(Plain, bound);
        enums!(plain PlainStep {} PlainInd { CoAll(a), CoChoices(a) });
    };
    (inductive_valued) => { enums!(valued PlainInd {} ValuedInd {}); };
    (lenient) => {
        witness!(Plain);
        enums!(valued PlainStep {} ValuedInd {});
    };
    (strict) => { enums!(lenient); };
    (flexible_valued) => {
        witness!(Plain, bound);
        witness!(Valued, bound);
        enums!(valued
            PlainStep {} ValuedStep {}
            PlainInd { CoAll(a), CoChoices(a), CoSelect(a) } ValuedInd { CoConstant(a), CoSum(a, b), CoAbove(a, b, c, d) }
        );
    };
    (plain $($enum:ident { $($more:tt)* })+) => {
        readable!(Plain, $($enum {
            All(a), Pair(a, b), Six(a, b, c, d, e, f), Choices(a), Nested(a, b, c), Guarded(a, b), Unless(a, b), $($more)*
        }),+);
    };
    (valued $($plain:ident { $($more_plain:tt)* } $valued:ident { $($more_valued:tt)* })+) => {
        enums!(plain $($plain { Any(a), Given(a, b), Same(a, b), Avoid(a, b), Select(a), $($more_plain)* })+);
        readable!(Valued -> output, $($valued {
            Constant(a), Shift(a), Max(a), Sum(a, b), Chase(a, b), Pick(a, b), Agree(a, b), Above(a, b, c, d),
            Long(a, b, c, d, e, f, g), Lift(a, b), $($more_valued)*
        }),+);
    };
}

system!(inductive: inductive);
system!(coinductive: coinductive);
system!(flexible: flexible, corules: corule);
system!(inductive_valued: inductive, outputs: inductive);
system!(flexible_valued: flexible, corules: corule, outputs: flexible, both: corule);
system!(lenient: coinductive at 1, outputs: inductive);
system!(strict: coinductive, outputs: inductive at 1);
