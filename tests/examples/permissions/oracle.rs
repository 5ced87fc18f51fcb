//! Random models and scripts, against the alternating fixed point over all objects, computed afresh for each check.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use super::{answers, blocks};

const RELATIONS: [&str; 3] = ["a", "b", "c"];
const OBJECTS: [&str; 3] = ["node:0", "node:1", "node:2"];
const FORMS: &str = "[user, user:*, node, node#a, node#b, node#c]";

enum Expr {
    Direct(&'static str),
    Relation(&'static str),
    Inherited(&'static str),
    Or(usize, usize),
    And(usize, usize),
    ButNot(usize, usize),
}

#[derive(Default)]
struct Model {
    exprs: Vec<Expr>,
    relations: BTreeMap<&'static str, usize>,
}

type Tuples = BTreeSet<String>;

/// The expressions that one user meets, with the object of each.
type Met = BTreeSet<(&'static str, usize)>;

impl Model {
    /// Gives its text too.
    fn random(rng: &mut Rng) -> (Self, String) {
        let (mut model, mut text) = (Model::default(), "type user\ntype node\ndefine parent: [node]\n".to_owned());
        for relation in RELATIONS {
            let (expr, written) = model.random_expr(rng, 3, Some(relation));
            model.relations.insert(relation, expr);
            text += &format!("define {relation}: {written}\n");
        }
        (model, text)
    }

    /// One leaf is the direct relation, if that is given.
    fn random_expr(&mut self, rng: &mut Rng, depth: u8, direct: Option<&'static str>) -> (usize, String) {
        let other = RELATIONS[rng.usize(..3)];
        let (expr, text) = match (if depth == 0 { 0 } else { rng.u8(..8) }, direct) {
            (0..=2, Some(relation)) => (Expr::Direct(relation), FORMS.to_owned()),
            (0..=2, None) if rng.bool() => (Expr::Relation(other), other.to_owned()),
            (0..=2, None) => (Expr::Inherited(other), format!("{other} from parent")),
            (operator, _) => {
                let sides = if rng.u8(..4) == 0 { [None, direct] } else { [direct, None] };
                let [(a, left), (b, right)] = sides.map(|direct| self.random_expr(rng, depth - 1, direct));
                match operator {
                    3 => (Expr::And(a, b), format!("({left} and {right})")),
                    4 | 5 => (Expr::ButNot(a, b), format!("({left} but not {right})")),
                    _ => (Expr::Or(a, b), format!("({left} or {right})")),
                }
            }
        };
        self.exprs.push(expr);
        (self.exprs.len() - 1, text)
    }

    fn has(&self, met: &Met, object: &'static str, relation: &str, user: &str) -> bool {
        user == format!("{object}#{relation}") || met.contains(&(object, self.relations[relation]))
    }

    /// The least fixed point, where an exclusion applies if it is in `assumed`.
    fn least(&self, tuples: &Tuples, user: &str, assumed: &Met) -> Met {
        let tuples = Vec::from_iter(tuples.iter().map(|tuple| split(tuple)));
        let meets = |met: &Met, object: &'static str, expr: usize| {
            let named = |r| tuples.iter().filter(move |tuple| tuple[..2] == [object, r]).map(|tuple| tuple[2]);
            match self.exprs[expr] {
                Expr::Direct(r) => named(r).any(|other| match other.split_once('#') {
                    Some((group, q)) => self.has(met, known(group), q, user),
                    None => other == user || (other == "user:*" && user.starts_with("user:")),
                }),
                Expr::Relation(r) => self.has(met, object, r, user),
                Expr::Inherited(r) => named("parent").any(|parent| self.has(met, known(parent), r, user)),
                Expr::Or(a, b) => met.contains(&(object, a)) || met.contains(&(object, b)),
                Expr::And(a, b) => met.contains(&(object, a)) && met.contains(&(object, b)),
                Expr::ButNot(a, b) => met.contains(&(object, a)) && !assumed.contains(&(object, b)),
            }
        };
        let all = || OBJECTS.into_iter().flat_map(|object| (0..self.exprs.len()).map(move |expr| (object, expr)));
        fixed_point(|met| all().filter(|&(object, expr)| meets(met, object, expr)).collect())
    }

    /// What surely holds, and what possibly does.
    fn well_founded(&self, tuples: &Tuples, user: &str) -> (Met, Met) {
        let sure = fixed_point(|sure| self.least(tuples, user, &self.least(tuples, user, sure)));
        let possible = self.least(tuples, user, &sure);
        (sure, possible)
    }

    /// Checks the verdict and the evidence that were printed, and names the outcome.
    fn judge(&self, tuples: &Tuples, question: &str, block: &[&str]) -> Result<&'static str, String> {
        let ([object, relation, user], evidence) = (split(question), &block[1..]);
        let (object, (sure, possible)) = (known(object), self.well_founded(tuples, user));
        let require = |is_met: bool, what: &str| if is_met { Ok(()) } else { Err(what.to_owned()) };
        let is_allowed = self.has(&sure, object, relation, user);
        let is_undefined = !is_allowed && self.has(&possible, object, relation, user);
        require(block[0] == format!("{} {question}", if is_allowed { "allow" } else { "deny" }), "the verdict")?;
        require(evidence.first().is_some_and(|line| line.starts_with("undefined") == is_undefined), "undefined")?;
        if is_undefined {
            return require(evidence.concat().contains("meets(node:"), "the cycle").map(|()| "undefined");
        }

        let cited = Tuples::from_iter(evidence.iter().filter(|line| is_tuple(line)).map(|&line| line.to_owned()));
        require(cited.is_subset(tuples), "a cited tuple is not stored")?;
        if is_allowed {
            let suffices = self.has(&self.least(&cited, user, &possible), object, relation, user);
            return require(suffices, "the cited tuples do not suffice").map(|()| "allowed");
        }
        for reason in evidence.iter().filter_map(|line| line.split(", by way of").next()) {
            let is_stored = |prefix: String| tuples.iter().any(|tuple| format!("{tuple} ").starts_with(&prefix));
            match Vec::from_iter(reason.split(' '))[..] {
                ["not", "listed", "as", r, "of", o] => {
                    let by_wildcard = user.starts_with("user:") && is_stored(format!("{o} {r} user:* "));
                    require(!is_stored(format!("{o} {r} {user} ")) && !by_wildcard, reason)?;
                }
                [o, "has", "no", r] => require(!is_stored(format!("{o} {r} ")), reason)?,
                ["not", r, "of", o] => require(!self.has(&possible, known(o), r, user), reason)?,
                ["excluded", "from", o, ..] => {
                    let met = self.least(&cited, user, &possible);
                    let applies = |expr: &Expr| matches!(*expr, Expr::ButNot(_, b) if met.contains(&(known(o), b)));
                    require(self.exprs.iter().any(applies), reason)?;
                }
                _ => {}
            }
        }
        Ok(if evidence.iter().any(|line| line.starts_with("excluded")) { "excluded" } else { "denied" })
    }
}

fn fixed_point(step: impl Fn(&Met) -> Met) -> Met {
    let mut met = Met::new();
    loop {
        let next = step(&met);
        if next == met {
            return met;
        }
        met = next;
    }
}

fn split(tuple: &str) -> [&str; 3] {
    Vec::from_iter(tuple.split(' ')).try_into().unwrap()
}

fn is_tuple(line: &str) -> bool {
    line.starts_with("node:") && line.split(' ').count() == 3
}

fn known(object: &str) -> &'static str {
    OBJECTS.into_iter().find(|&known| known == object).unwrap()
}

fn random_tuple(rng: &mut Rng) -> String {
    let [object, other] = [(); 2].map(|()| OBJECTS[rng.usize(..3)]);
    let [relation, inner] = [(); 2].map(|()| RELATIONS[rng.usize(..3)]);
    let user = match rng.u8(..10) {
        0..=4 => format!("user:{}", rng.u8(..2)),
        5 => "user:*".to_owned(),
        6 => other.to_owned(),
        _ => format!("{other}#{inner}"),
    };
    format!("{object} {relation} {user}")
}

#[test]
fn random_scripts_agree_with_the_well_founded_model() {
    let mut outcomes = BTreeMap::<_, usize>::new();
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let ((model, mut text), mut tuples, mut checks) = (Model::random(rng), Tuples::new(), Vec::new());
        for _ in 0..80 {
            let (action, tuple) = match rng.u8(..10) {
                0 => ("grant", format!("node:{} parent node:{}", rng.u8(..3), rng.u8(..3))),
                1..=3 => ("grant", random_tuple(rng)),
                4 | 5 if !tuples.is_empty() => ("revoke", rng.choice(&tuples).unwrap().clone()),
                // Asking again is what meets a stale verdict.
                6 | 7 if !checks.is_empty() => {
                    ("check", rng.choice(&checks).map(|(tuple, _)| String::clone(tuple)).unwrap())
                }
                _ => ("check", random_tuple(rng)),
            };
            text += &format!("{action} {tuple}\n");
            match action {
                "grant" => _ = tuples.insert(tuple),
                "revoke" => _ = tuples.remove(&tuple),
                _ => checks.push((tuple, tuples.clone())),
            }
        }
        let printed = answers(&text).unwrap();
        let blocks = blocks(&printed);
        assert_eq!(blocks.len(), checks.len());
        for (number, ((question, tuples), block)) in checks.iter().zip(blocks).enumerate() {
            match model.judge(tuples, question, &block) {
                Ok(outcome) => *outcomes.entry(outcome).or_default() += 1,
                Err(fault) => panic!("seed {seed}, check {number}: {fault}\n{block:#?}\n{tuples:#?}\n{text}"),
            }
        }
    }
    assert!(outcomes.len() == 4 && outcomes.values().all(|&count| count >= 20), "{outcomes:?}");
}
