//! Counting around a cycle: who controls a company, given that control takes over 50 shares.

use corules::prelude::*;
use fastrand::Rng;

use crate::Test;

/// By company: each holder, with its shares.
type Holders = Vec<Vec<(usize, u32)>>;

corules! {
    struct Market { holders: Holders }

    /// The trap: a sum is no join.
    #[join(|a, b| a + b)]
    inductive summed(owner: usize, company: usize) -> u32;
    rule own: summed(owner, company) -> shares where
        exists &(holder, shares) in &self.holders[company], if holder == owner;
    rule through: summed(owner, company) -> shares where
        exists &(holder, shares) in &self.holders[company], if holder != owner, summed(owner, holder) -> 51..;

    /// The recipe of the guide.
    #[join(u32::max)]
    inductive controls(owner: usize, company: usize) -> u32;
    rule at_least: controls(_, _) -> 0;
    rule itself: controls(owner, owner) -> 1;
    rule majority: controls(owner, company) -> 1 where
        let votes = forall &(holder, shares) in &self.holders[company] { controls(owner, holder) -> c } yield c * shares,
        if votes.iter().sum::<u32>() > 50;

    inductive stake(owner: usize, company: usize) -> u32;
    rule sum: stake(owner, company) -> votes.iter().sum() where
        let votes = forall &(holder, shares) in &self.holders[company] { controls(owner, holder) -> c } yield c * shares;
}

/// The stake of `owner` in each company, by naive iteration.
fn stakes(holders: &Holders, owner: usize) -> Vec<u32> {
    holders.iter().fold(vec![0; holders.len()], |stakes, _| {
        let counts = |&&(holder, _): &&(usize, u32)| holder == owner || stakes[holder] > 50;
        holders.iter().map(|of| of.iter().filter(counts).map(|&(_, shares)| shares).sum()).collect()
    })
}

fn random_holders(rng: &mut Rng, companies: usize) -> Holders {
    let holding = |rng: &mut Rng| (rng.usize(..companies), 10 * rng.u32(1..=6));
    (0..companies).map(|_| (0..rng.usize(..=4)).map(|_| holding(rng)).collect()).collect()
}

fn is_about_the_join(undecided: &Undecided) -> bool {
    undecided.to_string().contains("the join of `summed` is not idempotent") && undecided.limit().is_none()
}

/// Counted twice, the 20 shares of `c` would give `r` control of `b`, and so 60 shares of `a`.
#[test]
fn a_sum_is_refused_where_it_would_count_twice() -> Test {
    let (r, a, b, c) = (0, 1, 2, 3);
    let holders = vec![vec![], vec![(b, 60)], vec![(r, 30), (c, 20), (a, 30)], vec![(r, 60)]];
    let mut market = Market { holders }.solver();
    for _ in 0..2 {
        assert!(market.summed(r, a).answers().is_err_and(|undecided| is_about_the_join(&undecided)));
    }
    assert_eq!([market.stake(r, a).answers()?, market.stake(r, b).answers()?], [[0], [50]]);
    Ok(())
}

#[test]
fn a_sum_never_gives_a_value() {
    let mut refused = 0;
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let companies = if seed % 10 == 0 { 300 } else { rng.usize(2..8) };
        let holders = random_holders(rng, companies);
        let (expected, mut market) = (stakes(&holders, 0), Market { holders }.solver());
        for (company, &stake) in expected.iter().enumerate().take(8) {
            match market.summed(0, company).answers() {
                Ok(answers) => assert!(answers.is_empty() && stake == 0, "{answers:?} with the seed {seed}"),
                Err(undecided) => {
                    assert!(is_about_the_join(&undecided), "{undecided} with the seed {seed}");
                    refused += 1;
                }
            }
        }
    }
    assert!(refused > 300, "only {refused}");
}

#[test]
fn an_indicator_with_max_counts_right() -> Test {
    let mut indirect = 0;
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let companies = rng.usize(2..10);
        let holders = random_holders(rng, companies);
        let (expected, mut market) = (stakes(&holders, 0), Market { holders: holders.clone() }.solver());
        for (company, &stake) in expected.iter().enumerate() {
            assert_eq!(market.stake(0, company).answers()?, [stake], "{company} with the seed {seed}");
            let own: u32 = holders[company].iter().filter(|holding| holding.0 == 0).map(|holding| holding.1).sum();
            indirect += u32::from(own <= 50 && stake > 50);
        }
    }
    assert!(indirect > 30, "only {indirect}");
    Ok(())
}
