use crate::engine::{Id, Status, Table};

/// What a search has to find out about its root.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Need {
    #[default]
    Truth,
    Bound,
    /// Every output of a call.
    Answers,
    /// How the value of a joined call came about, which only a proof needs. The value itself is settled.
    Origins,
}

impl Need {
    /// What it takes to list the judgments that `id` stands for and that hold.
    pub(crate) fn all_about(table: &Table, id: Id) -> Self {
        if table.is_whole(id) { Need::Truth } else { Need::Answers }
    }

    pub(crate) fn is_met(self, status: Status) -> bool {
        status.has(match self {
            Need::Truth | Need::Origins => Status::HOLDS | Status::FAILS | Status::COMPLETE,
            Need::Bound => Status::BOUNDED | Status::UNBOUNDED | Status::COMPLETE,
            Need::Answers => Status::COMPLETE,
        })
    }
}
