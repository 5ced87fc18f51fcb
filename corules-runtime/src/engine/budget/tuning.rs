//! The engine's heuristics. They decide what a query costs, and never its verdict: the oracle tests draw them at random.

/// Where a figure is given, it is the time of a job of the benchmark with the mechanism off, over its time with it on.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    /// The most nodes that a query may have and still be decided on the stack, up to the 64 that there is room for.
    /// Small queries: 1.6.
    pub small_nodes: usize,
    /// How many items a loop draws before the first run of its call is cut short. It is above the width of most records
    /// and unions, since a call that is cut short runs again.
    pub width: usize,
    /// How many calls are expanded, or consumers resumed, in one round.
    pub round: usize,
    /// From this many calls of a predicate on, a full round looks its premises up together. Reachability: 1.7.
    pub batch_from: usize,
    /// The steps before a search first checks whether it can stop, and starts to probe.
    pub first_checkpoint: u64,
    /// The probe may take as many steps as the rounds have, up to this many, and then one part in `probe_share`.
    pub probe_head_start: u64,
    pub probe_share: u64,
    /// A joined call that takes at most this many steps runs again from its start, and keeps no consumers.
    /// Distances: 2.7.
    pub restart_steps: u64,
    /// Whether a joined value that is below most others waits until those have spread. Distances: 1.4.
    pub postpones_low_values: bool,

    /// The steps after which a replay first cuts a rule short, which may be endless.
    pub replay_steps: u64,
    /// How many judgments about which nothing is known may stay in the table after a query, if they own no memory.
    pub slack: usize,
}

impl Tuning {
    pub const DEFAULT: Tuning = Tuning {
        small_nodes: 64,
        width: 128,
        round: 128,
        batch_from: 1 << 12,
        first_checkpoint: 256,
        probe_head_start: 1 << 14,
        probe_share: 64,
        restart_steps: 24,
        postpones_low_values: true,

        replay_steps: 1 << 12,
        slack: 64,
    };
}

/// What a solver counts about itself, so that tests can hold its own work to linear, and tell which paths they reach.
#[derive(Clone, Copy, Debug)]
pub enum Activity {
    /// Steps of rules, and nodes and words that the engine has passed over.
    Work,
    /// Queries that were decided on the stack.
    Small,
    /// Rounds whose premises were looked up together.
    Batch,
    /// Runs of a call that had been cut short.
    Widening,
    /// Runs that the probe asked for.
    Probe,
    /// Searches that started again in strict order, after an error or a panic.
    Retry,
    /// Runs of a joined call from its start, after the first.
    Restart,
    /// Calls whose outputs were listed without a model.
    Direct,
    /// Reads that were checked after a fact had changed.
    Check,
}

impl Activity {
    pub(crate) const COUNT: usize = Activity::Check as usize + 1;
}
