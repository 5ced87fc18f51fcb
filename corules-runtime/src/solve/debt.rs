/// Keeps many queries linear, although each stops as soon as it has its answer.
///
/// A search that stops early forgets its frontier, so that it cannot slow a later one; the price is that the next search
/// may walk the same unsettled judgments again. Those steps are counted here. Once they add up, a search that has its
/// answer goes on for as many steps again. On finite demand it soon reaches the end, which settles the region for
/// good. On infinite demand the threshold grows geometrically, so the extra work is a constant share of the rest.
#[derive(Default)]
pub(super) struct Debt {
    /// How many calls the table had when the last search ended.
    pub(super) known_calls: u32,
    repeated: u64,
    longest: u64,
}

impl Debt {
    /// Notes a search that stopped early and overlapped an earlier one. Gives the steps that it should go on for.
    pub(super) fn incur(&mut self, steps: u64) -> Option<u64> {
        self.repeated += steps;
        self.longest = self.longest.max(steps);
        (self.repeated / 4 >= self.longest).then_some(self.repeated)
    }

    /// Going on did not reach the end.
    pub(super) fn postpone(&mut self) {
        self.longest = self.repeated;
    }
}
