//! The alternating fixed point, by naive iteration. Nothing here uses `corules`.
//!
//! A rule that collects or joins over something undefined is undefined, but the solver may or may not find that such a rule
//! fails for another reason. So there are two models, which are the same without such rules. See [`Precision`].

use super::program::{Ask, Clause, Goal, Kind, Node, Pred, Program, Shape, VALUES};

/// A bit for each output. A predicate without an output has the first.
type Outputs = u8;

/// The call may have outputs that nobody can list. Only the coarse model has this.
const OPEN: Outputs = 1 << VALUES;
const EVERYTHING: Outputs = 2 * OPEN - 1;

/// By predicate and node of the first copy.
type Set = [Vec<Outputs>; 6];

fn members(outputs: Outputs) -> impl Iterator<Item = u8> + Clone {
    (0..VALUES).filter(move |value| outputs >> value & 1 == 1)
}

/// An instance of a rule carries one value along its premises.
#[derive(Clone)]
enum Premise {
    Asks(Ask, Pred, Node),
    /// These add an output to the value, and the number of outputs.
    Reads(Pred, Node),
    Counts(Pred, Node),
    /// The premises for each value.
    By(Vec<Vec<Premise>>),
    Either(Vec<Vec<Premise>>),
    /// The call does not give the value.
    Lacks(Pred, Node),
}

/// The premises of a clause for `pred`. Its output is the value at their end, plus its own.
fn premises(pred: Pred, clause: &Clause) -> Vec<Premise> {
    use {Ask::*, Pred::*, Premise::*};
    let Clause { shape, args: [a, b, c, d, e], ref rows, .. } = *clause;
    let (own, valued) = if pred.layer() == 0 { (Base, BaseValue) } else { (First, Second) };
    let lower = if pred.layer() == 2 { Second } else { BaseValue };
    let by = |ask| By([c, d, e].map(|node| vec![Asks(ask, First, node)]).into());
    let choices = |way: &dyn Fn(Ask, Pred, Node) -> Vec<Premise>| {
        rows.iter().map(|row| Either(row.iter().map(|&(ask, pred, node)| way(ask, pred, node)).collect())).collect()
    };
    match shape {
        Shape::Rows | Shape::Waits => choices(&|ask, pred, node| vec![Asks(ask, pred, node)]),
        Shape::Move => vec![Either(rows.iter().flatten().map(|choice| vec![Asks(NotAny, own, choice.2)]).collect())],
        Shape::Long => [(Any, First, a), (NotAny, Second, b), (NotAny, First, c), (Any, Second, d), (NotAny, First, e)]
            .map(|(ask, pred, node)| Asks(ask, pred, node))
            .into(),
        Shape::Chase => vec![Asks(Any, First, a), Reads(BaseValue, b), by(Any)],
        Shape::Unless => vec![Asks(NotBig, Second, a), Reads(Second, b), Lacks(Second, c), by(NotAny)],
        Shape::Link => vec![Asks(Any, First, a), Asks(NotAny, Base, b)],
        Shape::Stay => vec![Asks(Any, Second, a)],
        Shape::But => vec![Asks(NotAny, own, a), Asks(NotBig, valued, b)],
        Shape::Mix => vec![Reads(Second, a), Reads(Second, b)],
        Shape::Lift => vec![Reads(lower, a), Asks(Any, First, b)],
        Shape::Count => vec![Asks(Any, First, a), Counts(lower, b)],
        Shape::Sum => choices(&|_, _, node| vec![Reads(Second, node), Asks(NotAny, Base, node)]),
        Shape::Admit => vec![Asks(Any, Base, a)],
    }
}

/// The calls that a clause for `pred` names, each with whether it is negated.
pub fn mentions(pred: Pred, clause: &Clause) -> Vec<(Pred, Node, bool)> {
    fn of(premise: &Premise) -> Vec<(Pred, Node, bool)> {
        match *premise {
            Premise::Asks(ask, pred, node) => {
                vec![(pred, node, matches!(ask, Ask::NotAny | Ask::NotBig | Ask::NotSame))]
            }
            Premise::Reads(pred, node) | Premise::Counts(pred, node) => vec![(pred, node, false)],
            Premise::Lacks(pred, node) => vec![(pred, node, true)],
            Premise::By(ref ways) | Premise::Either(ref ways) => ways.iter().flatten().flat_map(of).collect(),
        }
    }
    premises(pred, clause).iter().flat_map(of).collect()
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Precision {
    /// A rule goes on with each collection that is possible. The solver must decide nothing that this leaves undefined.
    Fine,
    /// A rule that gets as far as such a collection may give any output, and so may one that reads those outputs. The solver
    /// must decide all that this does.
    Coarse,
    /// The same, where also all in another copy is undefined. The solver must decide that much of an endless program.
    Near,
}

pub struct Model<'a> {
    program: &'a Program,
    precision: Precision,
    /// What holds, and what does not fail.
    sure: Set,
    possible: Set,
}

/// One application of the rules: what positive premises are read against, and what negated ones are.
struct Reading<'a> {
    model: &'a Model<'a>,
    is_sure: bool,
    facts: &'a Set,
    against: &'a Set,
}

impl<'a> Model<'a> {
    pub fn new(program: &'a Program, precision: Precision) -> Self {
        let nothing = Pred::ALL.map(|_| vec![0; program.size as usize]);
        let mut model = Model { program, precision, sure: nothing.clone(), possible: nothing };
        for (group, kind) in Pred::ALL.chunks(2).zip([Kind::Inductive, program.language.kind, Kind::Inductive]) {
            if kind == Kind::Joined {
                model.join(group);
                continue;
            }
            loop {
                model.possible = model.gamma(group, kind, false);
                let sure = model.gamma(group, kind, true);
                if std::mem::replace(&mut model.sure, sure) == model.sure {
                    break;
                }
            }
        }
        model
    }

    /// `None` is undefined.
    pub fn truth(&self, goal: Goal) -> Option<bool> {
        let [sure, possible] = self.bounds(goal);
        (sure != 0 || possible == 0).then_some(sure != 0)
    }

    pub fn answers(&self, goal: Goal) -> Option<Vec<u8>> {
        let [sure, possible] = self.bounds(goal);
        (sure == possible).then(|| members(sure).collect())
    }

    fn bounds(&self, Goal { pred, node, output }: Goal) -> [Outputs; 2] {
        let wanted = output.map_or(EVERYTHING, |value| 1 << value);
        [&self.sure, &self.possible].map(|set| set[pred as usize][(node % self.program.size) as usize] & wanted)
    }

    /// What a group means when its negations are read against what is possible, if it `is_sure`, or else what is sure.
    fn gamma(&self, group: &[Pred], kind: Kind, is_sure: bool) -> Set {
        let mut facts = if is_sure { &self.sure } else { &self.possible }.clone();
        let start = |facts: &mut Set, pred: Pred| {
            let is_greatest = kind == Kind::Coinductive || (matches!(kind, Kind::Mixed(_)) && pred == Pred::First);
            facts[pred as usize].fill(is_greatest.into());
        };
        group.iter().for_each(|&pred| start(&mut facts, pred));
        match kind {
            Kind::Inductive | Kind::Coinductive | Kind::Joined => {
                while self.apply(&mut facts, group, is_sure, false) {}
            }
            Kind::Flexible => {
                while self.apply(&mut facts, group, is_sure, true) {}
                loop {
                    let before = facts.clone();
                    self.apply(&mut facts, group, is_sure, false);
                    facts.iter_mut().flatten().zip(before.iter().flatten()).for_each(|(now, before)| *now &= before);
                    if facts == before {
                        break;
                    }
                }
            }
            Kind::Mixed(outer) => loop {
                let inner = if outer == Pred::First { Pred::Second } else { Pred::First };
                start(&mut facts, inner);
                while self.apply(&mut facts, &[inner], is_sure, false) {}
                if !self.apply(&mut facts, &[outer], is_sure, false) {
                    break;
                }
            },
        }
        facts
    }

    /// Replaces the judgments of `preds` by what the rules conclude from `facts`. Gives whether that changed any.
    fn apply(&self, facts: &mut Set, preds: &[Pred], is_sure: bool, corules: bool) -> bool {
        let before = facts.clone();
        let against = if is_sure { &self.possible } else { &self.sure };
        let reading = Reading { model: self, is_sure, facts: &before, against };
        for &pred in preds {
            for (node, outputs) in (0..).zip(&mut facts[pred as usize]) {
                let clauses = self.program.first_clauses(pred, node).iter();
                let clauses = clauses.filter(|clause| corules || clause.shape != Shape::Admit);
                *outputs = clauses.fold(0, |all, clause| all | reading.conclusions(pred, clause));
                // On endless demand, an output that is not sure may keep the solver from ruling out any other.
                let is_near = self.precision == Precision::Near && self.program.language.has_outputs && !is_sure;
                let is_unsure = is_near && *outputs & !against[pred as usize][node as usize] != 0;
                if pred == Pred::Second && (is_unsure || self.is_open_join(node)) {
                    *outputs = if is_sure { 0 } else { EVERYTHING };
                }
            }
        }
        *facts != before
    }

    fn is_open_join(&self, node: Node) -> bool {
        self.program.language.kind == Kind::Joined && self.possible[Pred::Second as usize][node as usize] & OPEN != 0
    }

    /// The rules are monotone, so the join of a call is the greatest output that it would have without one.
    fn join(&mut self, group: &[Pred]) {
        let second = Pred::Second as usize;
        loop {
            (self.sure, self.possible) =
                (self.gamma(group, Kind::Joined, true), self.gamma(group, Kind::Joined, false));
            let reading = Reading { model: self, is_sure: false, facts: &self.possible, against: &self.sure };
            let is_in_doubt = |clause: &Clause| {
                let is_undefined = |(pred, node, _)| self.answers(Goal { pred, node, output: None }).is_none();
                reading.conclusions(Pred::Second, clause) != 0
                    && mentions(Pred::Second, clause).into_iter().any(is_undefined)
            };
            // One that is open is done with once it has no sure output.
            let opens = |&node: &Node| match (self.precision, self.is_open_join(node)) {
                (Precision::Fine, _) => false,
                (_, true) => self.sure[second][node as usize] != 0,
                (_, false) => self.program.first_clauses(Pred::Second, node).iter().any(is_in_doubt),
            };
            let opened = Vec::from_iter((0..self.program.size).filter(opens));
            if opened.is_empty() {
                break;
            }
            opened.into_iter().for_each(|node| self.possible[second][node as usize] = EVERYTHING);
        }
        let greatest = |outputs: Outputs| outputs.checked_ilog2().map_or(0, |value| 1 << value);
        for (sure, possible) in self.sure[second].iter_mut().zip(&mut self.possible[second]) {
            let (least, most): (Outputs, Outputs) = (greatest(*sure), greatest(*possible));
            (*sure, *possible) = if least == most { (least, most) } else { (0, 2 * most - least.max(1)) };
        }
    }
}

/// The rule may give anything.
struct Open;

impl Reading<'_> {
    fn conclusions(&self, pred: Pred, clause: &Clause) -> Outputs {
        let language = self.model.program.language;
        match (self.pass((pred, clause.value), &premises(pred, clause), 1), language.has_output(pred)) {
            (Ok(values), true) => members(values).fold(0, |all, x| all | 1 << language.add(pred, x, clause.value)),
            (Err(Open), true) => EVERYTHING,
            (passed, false) => (!matches!(passed, Ok(0))).into(),
        }
    }

    fn outputs(&self, pred: Pred, node: Node, is_negated: bool) -> Outputs {
        let size = self.model.program.size;
        if self.model.precision == Precision::Near && pred.layer() == 1 && node >= size {
            return if self.is_sure == is_negated { EVERYTHING } else { 0 };
        }
        (if is_negated { self.against } else { self.facts })[pred as usize][(node % size) as usize]
    }

    /// The values with which instances get past `premises`, given those that they come with.
    fn pass(&self, rule: (Pred, u8), premises: &[Premise], values: Outputs) -> Result<Outputs, Open> {
        premises.iter().try_fold(values, |values, premise| {
            members(values).try_fold(0, |all, x| Ok(all | self.pass_one(rule, premise, x)?))
        })
    }

    fn pass_one(&self, rule @ (head, same): (Pred, u8), premise: &Premise, x: u8) -> Result<Outputs, Open> {
        let when = |condition: bool| Outputs::from(condition) << x;
        let add = |outputs| members(outputs).fold(0, |all, y| all | 1 << self.model.program.language.add(head, x, y));
        let read = |pred, node| Some(self.outputs(pred, node, false)).filter(|all| all & OPEN == 0).ok_or(Open);
        Ok(match *premise {
            Premise::Asks(Ask::Any, pred, node) => when(self.outputs(pred, node, false) != 0),
            Premise::Asks(Ask::Big, pred, node) => when(read(pred, node)? >> 1 != 0),
            Premise::Asks(Ask::Same, pred, node) => when(read(pred, node)? >> same & 1 != 0),
            Premise::Asks(Ask::NotAny, pred, node) => when(self.outputs(pred, node, true) == 0),
            Premise::Asks(Ask::NotBig, pred, node) => when(self.outputs(pred, node, true) >> 1 == 0),
            Premise::Asks(Ask::NotSame, pred, node) => when(self.outputs(pred, node, true) >> same & 1 == 0),
            Premise::Asks(Ask::Even, pred, node) => when(self.counts(pred, node)?.any(|count| count % 2 == 0)),
            Premise::Lacks(pred, node) => when(self.outputs(pred, node, true) >> x & 1 == 0),
            Premise::Reads(pred, node) => add(read(pred, node)?),
            Premise::Counts(pred, node) => add(self.counts(pred, node)?.fold(0, |all, n| all | 1 << (n % VALUES))),
            Premise::By(ref ways) => self.pass(rule, &ways[usize::from(x)], 1 << x)?,
            Premise::Either(ref ways) => ways.iter().try_fold(0, |all, way| Ok(all | self.pass(rule, way, 1 << x)?))?,
        })
    }

    /// How many outputs a call of an earlier group may have.
    fn counts(&self, pred: Pred, node: Node) -> Result<std::ops::Range<u8>, Open> {
        let [least, most] = self.model.bounds(Goal { pred, node, output: None }).map(|all| all.count_ones() as u8);
        match (least == most, self.is_sure, self.model.precision) {
            (true, ..) | (_, false, Precision::Fine) => Ok(least..most + 1),
            (_, true, _) => Ok(0..0),
            (_, false, Precision::Coarse | Precision::Near) => Err(Open),
        }
    }
}
