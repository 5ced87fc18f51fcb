//! Random changes to right proofs. `verify` accepts just those that are still right, as a direct reading of the rule says.

use corules::prelude::*;
use fastrand::Rng;

const LEAVES: u32 = 5;

/// One way of concluding `total`.
#[derive(Clone, Debug)]
struct Recipe {
    first: u32,
    rows: Vec<Vec<Vec<u32>>>,
    last: u32,
    bonus: u32,
}

corules! {
    struct Recipes<'a>(&'a [Recipe]);

    /// Leaf `n` has the outputs `n` and `n + 1`.
    inductive leaf(n: u32) -> u32;
    rule either: leaf(n) -> x where exists x in [n, n + 1];

    inductive total() -> u32;
    rule recipe: total() -> x + y + recipe.bonus where
        exists recipe in self.0,
        leaf(recipe.first) -> x,
        forall row in &recipe.rows { forall choices in row { exists &n in choices, leaf(n) -> z, if z != x } },
        let last = recipe.last,
        leaf(last) -> last,
        leaf(last) -> y;

    inductive totals(outputs: Vec<u32>);
    rule each: totals(outputs) where forall output in outputs { total() -> output };
}

/// A leaf and its output.
type Leafy = (u32, u32);

/// A claimed derivation of `total`.
#[derive(Clone, Debug)]
struct Claim {
    output: u32,
    first: Leafy,
    rows: Vec<Vec<Leafy>>,
    last: [Leafy; 2],
}

impl Claim {
    fn following(recipe: &Recipe, rng: &mut Rng) -> Self {
        let (x, y) = (recipe.first + rng.u32(..2), recipe.last + rng.u32(..2));
        let mut choose = |choices: &Vec<u32>| {
            let n = choices[rng.usize(..choices.len())];
            (n, if n == x { n + 1 } else { n })
        };
        let rows = recipe.rows.iter().map(|row| row.iter().map(&mut choose).collect()).collect();
        let last = [(recipe.last, recipe.last), (recipe.last, y)];
        Claim { output: x + y + recipe.bonus, first: (recipe.first, x), rows, last }
    }

    fn mutate(&mut self, rng: &mut Rng) {
        let n = rng.u32(..LEAVES);
        let (other, row) = ((n, n + rng.u32(..3)), rng.usize(..self.rows.len().max(1)));
        match (rng.u8(..10), self.rows.get_mut(row)) {
            (0, _) => self.first = other,
            (1, _) => self.last[rng.usize(..2)] = other,
            (2, _) => self.last.reverse(),
            (3, _) => self.rows.push(Vec::new()),
            (4, Some(_)) => _ = self.rows.remove(row),
            (5, Some(items)) => items.push(other),
            (6, Some(items)) => _ = items.pop(),
            (7, Some(items)) if !items.is_empty() => items[0] = other,
            // The same premises in the same order, but in other lists.
            (8, Some(items)) => {
                let moved = items.pop();
                self.rows.insert(row + 1, moved.into_iter().collect());
            }
            _ => self.output += 1,
        }
    }

    fn follows(&self, recipe: &Recipe) -> bool {
        let is_right = |(n, output): Leafy| output == n || output == n + 1;
        let (x, y) = (self.first.1, self.last[1].1);
        let fits = |(&item, choices): (&Leafy, &Vec<u32>)| is_right(item) && choices.contains(&item.0) && item.1 != x;
        let row_fits =
            |(items, row): (&Vec<Leafy>, &Vec<Vec<u32>>)| items.len() == row.len() && items.iter().zip(row).all(fits);
        (self.first.0, self.last[0], self.last[1].0) == (recipe.first, (recipe.last, recipe.last), recipe.last)
            && is_right(self.first)
            && is_right(self.last[1])
            && self.rows.len() == recipe.rows.len()
            && self.rows.iter().zip(&recipe.rows).all(row_fits)
            && self.output == x + y + recipe.bonus
    }

    fn derivation(&self) -> Derivation<Total> {
        let leaf = |&(n, output): &Leafy| Derivation::new(Leaf::new(n, output), LeafInd::Either);
        let rows = self.rows.iter().map(|items| items.iter().map(leaf).collect()).collect();
        let rule = TotalInd::Recipe(leaf(&self.first), rows, leaf(&self.last[0]), leaf(&self.last[1]));
        Derivation::new(Total::new(self.output), rule)
    }
}

fn recipe(rng: &mut Rng) -> Recipe {
    let choices = |rng: &mut Rng| (0..rng.u8(1..=3)).map(|_| rng.u32(..LEAVES)).collect();
    let rows = (0..rng.u8(..3)).map(|_| (0..rng.u8(..3)).map(|_| choices(rng)).collect()).collect();
    Recipe { first: rng.u32(..2), rows, last: rng.u32(..2), bonus: rng.u32(..3) }
}

/// With many recipes the rule is long, and `verify` checks the claims of one proof together.
#[test]
fn a_changed_proof_is_accepted_just_if_it_is_still_right() {
    let (mut accepted, mut rejected) = (0, 0);
    for seed in 0..1200 {
        let rng = &mut Rng::with_seed(seed);
        let recipes: Vec<Recipe> = (0..[2, 60][rng.usize(..2)]).map(|_| recipe(rng)).collect();
        let claim = |_| Claim::following(&recipes[rng.usize(..recipes.len())], rng);
        let mut claims: Vec<Claim> = (0..8).map(claim).collect();
        if seed % 8 != 0 {
            claims[rng.usize(..8)].mutate(rng);
        }

        let is_right = claims.iter().all(|claim| recipes.iter().any(|recipe| claim.follows(recipe)));
        let judgment = Totals::new(claims.iter().map(|claim| claim.output).collect());
        let proof = Derivation::new(judgment, TotalsInd::Each(claims.iter().map(Claim::derivation).collect()));
        let verified = Recipes(&recipes).solver().verify(&proof);
        assert_eq!(verified.is_ok(), is_right, "seed {seed}: {verified:?}");
        *if is_right { &mut accepted } else { &mut rejected } += 1;
    }
    assert!(accepted > 200 && rejected > 500, "{accepted} accepted, {rejected} rejected");
}
