//! What those rules mean for given facts, worked out from the definitions, and what each call reads.

use std::collections::BTreeSet;

use super::rules::{Call, Node, Pred, Pred::*};

/// By node.
#[derive(Clone, Debug, PartialEq)]
pub struct Facts {
    pub edges: Vec<Vec<Node>>,
    pub marks: Vec<bool>,
    pub weights: Vec<u8>,
}

/// The outputs that hold, and those that are undefined. A judgment without an output has the one output zero.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Value {
    pub holding: Vec<u8>,
    pub undefined: Vec<u8>,
}

impl Value {
    /// `None` is undefined.
    pub fn truth(&self, fits: impl Fn(u8) -> bool) -> Option<bool> {
        let any = |outputs: &[u8]| outputs.iter().any(|&output| fits(output));
        (any(&self.holding) || !any(&self.undefined)).then(|| any(&self.holding))
    }
}

/// Iterates `step` on all nodes at once, from `start` until nothing changes.
fn fixed_point<T: Clone + PartialEq>(facts: &Facts, start: T, step: impl Fn(&[T], Node) -> T) -> Vec<T> {
    let mut values = vec![start; facts.edges.len()];
    loop {
        let next = Vec::from_iter(facts.nodes().map(|node| step(&values, node)));
        if std::mem::replace(&mut values, next) == values {
            return values;
        }
    }
}

fn at<T: Clone>(values: &[T], node: Node) -> T {
    values[usize::from(node)].clone()
}

impl Facts {
    pub fn nodes(&self) -> std::ops::Range<Node> {
        0..self.edges.len() as Node
    }

    fn weight(&self, node: Node) -> u8 {
        at(&self.weights, node)
    }

    fn next(&self, node: Node) -> impl Iterator<Item = Node> {
        self.edges[usize::from(node)].iter().copied().filter(|&next| !at(&self.marks, next))
    }

    fn reaches(&self) -> Vec<bool> {
        fixed_point(self, false, |reaches, n| self.weight(n) == 3 || self.next(n).any(|m| at(reaches, m)))
    }

    /// What holds, and what may hold, by the alternating fixed point.
    fn wins(&self) -> [Vec<bool>; 2] {
        let against = |wins: &[bool], n| self.next(n).any(|m| !at(wins, m));
        let apply = |wins: &[bool]| Vec::from_iter(self.nodes().map(|n| against(wins, n)));
        let holding = fixed_point(self, false, |wins, n| against(&apply(wins), n));
        [apply(&holding), holding]
    }

    fn waits(&self) -> Vec<bool> {
        let waits = |recurs: &[bool]| {
            fixed_point(self, false, |waits, n| {
                (self.weight(n) == 3 && at(recurs, n)) || self.next(n).any(|m| at(waits, m))
            })
        };
        waits(&fixed_point(self, true, |recurs, n| self.next(n).any(|m| at(&waits(recurs), m))))
    }

    fn closure(&self, first: impl IntoIterator<Item = Node>, onwards: impl Fn(Node) -> Vec<Node>) -> Vec<Node> {
        let mut all = BTreeSet::from_iter(first);
        self.nodes().for_each(|_| all.extend(Vec::from_iter(all.iter().flat_map(|&node| onwards(node)))));
        all.into_iter().collect()
    }

    /// The outputs of `edge` and `next` are in the order in which a rule gets them. All others are sorted.
    pub fn value(&self, (pred, n): Call) -> Value {
        let unit = |holds: bool| Vec::from_iter(holds.then_some(0));
        let truth = |pred, fits: &dyn Fn(u8) -> bool| self.value((pred, n)).truth(fits);
        let mut undefined = Vec::new();
        let holding = match pred {
            Edge => at(&self.edges, n),
            Marked => unit(at(&self.marks, n)),
            Weight => vec![self.weight(n)],
            Next => self.next(n).collect(),
            First => self.next(n).min().into_iter().collect(),
            Heavy => unit(self.weight(n) == 3),
            Share => vec![6 / self.weight(n).max(1)],
            Reaches => unit(at(&self.reaches(), n)),
            Avoids => unit(!at(&self.reaches(), n)),
            Heaviest => {
                let path = std::iter::successors(Some(n), |&node| self.next(node).min()).take(self.edges.len() + 1);
                let weights = Vec::from_iter(path.map(|node| self.weight(node)));
                weights.iter().copied().max().filter(|_| weights.len() > self.edges.len()).into_iter().collect()
            }
            Shares => {
                let has_weight = |&node: &Node| self.weight(node) > 0;
                let path = std::iter::successors(Some(n), |&node| self.next(node).min()).take(self.edges.len());
                self.closure(path.filter(has_weight), |node| self.next(node).filter(has_weight).collect())
            }
            Path => self.closure(at(&self.edges, n), |node| at(&self.edges, node)),
            Distance => {
                let distances = fixed_point(self, None::<u8>, |distances, n| {
                    let steps = self.next(n).filter_map(|m| Some(at(distances, m)?.saturating_add(self.weight(m))));
                    steps.chain((self.weight(n) == 3).then_some(0)).min()
                });
                at(&distances, n).into_iter().collect()
            }
            Toll => {
                let tolls = fixed_point(self, 0, |tolls, n| {
                    let onwards =
                        self.next(n).min().into_iter().filter(|&m| at(tolls, m) >= 2).flat_map(|m| self.next(m));
                    onwards.map(|k| at(tolls, k)).fold(self.weight(n), u8::max)
                });
                vec![at(&tolls, n)]
            }
            Recurs => unit(self.next(n).any(|m| at(&self.waits(), m))),
            Waits => unit(at(&self.waits(), n)),
            Wins => {
                let [may_win, wins] = self.wins().map(|wins| at(&wins, n));
                undefined = unit(may_win && !wins);
                unit(wins)
            }
            Label => {
                let wins = truth(Wins, &|_| true);
                undefined.extend(wins.is_none().then_some(9));
                let near = self.value((Distance, n)).holding.into_iter().filter(|&distance| distance < 9);
                near.chain((wins == Some(true)).then_some(9)).collect()
            }
            Report => {
                let rest = n != 3
                    && truth(Heaviest, &|weight| weight == 0) == Some(false)
                    && truth(Path, &|to| to == 0) == Some(true)
                    && at(&self.reaches(), n);
                let label = truth(Label, &|_| true);
                undefined = unit(rest && label.is_none());
                unit(rest && label == Some(true))
            }
        };
        Value { holding, undefined }
    }

    /// At least the calls that the rules of a call read.
    pub fn reads(&self, (pred, n): Call) -> Vec<Call> {
        let outputs = |pred, node| self.value((pred, node)).holding;
        let each = |preds: &[Pred], nodes: Vec<Node>| {
            Vec::from_iter(nodes.iter().flat_map(|&node| preds.iter().map(move |&pred| (pred, node))))
        };
        let second = || outputs(First, n).into_iter().flat_map(|m| self.next(m)).collect();
        let (here, onwards): (&[Pred], _) = match pred {
            Edge | Marked | Weight => (&[], Vec::new()),
            Next => (&[Edge], each(&[Marked], outputs(Edge, n))),
            First => (&[Next], Vec::new()),
            Heavy | Share => (&[Weight], Vec::new()),
            Reaches | Avoids => (&[Heavy, Next], each(&[pred], outputs(Next, n))),
            Heaviest => (&[Weight, First], each(&[Heaviest], outputs(First, n))),
            Shares => {
                let weighed = outputs(Shares, n).into_iter().flat_map(|k| self.next(k)).collect();
                let onwards = each(&[Shares], outputs(First, n));
                (
                    &[Weight, First],
                    [each(&[Share, Next], outputs(Shares, n)), each(&[Weight], weighed), onwards].concat(),
                )
            }
            Path => (&[Edge], each(&[Path], outputs(Path, n))),
            Distance => (&[Heavy, Next], each(&[Distance, Weight], outputs(Next, n))),
            Toll => (&[Weight, First], [each(&[Toll, Next], outputs(First, n)), each(&[Toll], second())].concat()),
            Recurs => (&[Next], each(&[Waits], outputs(Next, n))),
            Waits => (&[Heavy, Next, Recurs], each(&[Waits], outputs(Next, n))),
            Wins => (&[Next], each(&[Wins], outputs(Next, n))),
            Label => (&[Wins, Distance], Vec::new()),
            Report => (&[Label, Heaviest, Path, Reaches], Vec::new()),
        };
        [each(here, vec![n]), onwards].concat()
    }
}

pub fn share_group(first: Pred, second: Pred) -> bool {
    first == second || matches!((first, second), (Recurs, Waits) | (Waits, Recurs))
}
