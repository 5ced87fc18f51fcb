//! Random heuristics, under which a small program takes the paths that the engine keeps for large ones.

use corules::__private::{Activity, Tuning, tuned};
use corules::Limits;
use fastrand::Rng;

/// The default limits, with heuristics that are mostly tiny and sometimes the default.
///
/// They follow from the state of `rng`, which is not advanced. So a new heuristic changes no program and no query.
pub fn randomly_tuned(rng: &Rng) -> Limits {
    let rng = &mut Rng::with_seed(!rng.get_seed());
    if rng.u8(..5) == 0 {
        return Limits::default();
    }
    let default = Tuning::DEFAULT;
    let tuning = Tuning {
        // Half of the cases leave every query to the search, however small.
        small_nodes: if rng.bool() { 0 } else { tiny(rng, 0, 64, default.small_nodes) },
        width: tiny(rng, 1, 8, default.width),
        round: tiny(rng, 1, 16, default.round),
        batch_from: tiny(rng, 0, 16, default.batch_from),
        first_checkpoint: tiny(rng, 1, 32, default.first_checkpoint),
        probe_head_start: tiny(rng, 0, 256, default.probe_head_start),
        probe_share: tiny(rng, 1, 8, default.probe_share),
        restart_steps: tiny(rng, 0, 255, default.restart_steps),
        postpones_low_values: rng.bool(),

        replay_steps: tiny(rng, 1, 32, default.replay_steps),
        slack: tiny(rng, 0, 8, default.slack),
    };
    tuned(Limits::default(), Box::leak(Box::new(tuning)))
}

/// A number in `least..=most`, with each order of magnitude as likely as the next, or now and then `default`.
fn tiny<T: From<u16>>(rng: &mut Rng, least: u16, most: u16, default: T) -> T {
    let most = most >> rng.u32(..=most.ilog2());
    if rng.u8(..8) == 0 { default } else { rng.u16(least..=most).into() }
}

/// In how many cases the engine took each of some paths.
pub struct Coverage(Vec<(Activity, u32)>);

impl Coverage {
    pub fn of(paths: &[Activity]) -> Self {
        Coverage(paths.iter().map(|&path| (path, 0)).collect())
    }

    /// Adds a case, given its solver's counters.
    pub fn add(&mut self, mut count: impl FnMut(Activity) -> u64) {
        for (path, cases) in &mut self.0 {
            *cases += u32::from(count(*path) > 0);
        }
    }

    #[track_caller]
    pub fn assert_each_in(&self, least: u32) {
        println!("cases that took each path: {:?}", self.0);
        let is_one_case = std::env::var_os("CORULES_SEED").is_some();
        assert!(is_one_case || self.0.iter().all(|&(_, cases)| cases >= least), "too few cases: {:?}", self.0);
    }
}
