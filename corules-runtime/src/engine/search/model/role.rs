use crate::engine::Node;

/// What a node has to do with outputs. A *stream* is what a consumer waits for: a producer or a gate.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Plain,
    /// A call with outputs.
    Producer,
    /// A candidate answer of this producer.
    AnswerOf(Node),
    /// The conjunction of the items of a `forall` that waits. It is a stream whose one item is itself.
    Gate,
    /// An item of the `forall … yield` with this gate.
    ItemOf(Node),
    /// "Some output matches", for a negated premise with a pattern.
    Negated,
}

impl Role {
    /// The stream that `node`, which has this role, is an item of.
    pub(super) fn stream(self, node: Node) -> Option<Node> {
        match self {
            Role::Plain | Role::Producer | Role::ItemOf(_) | Role::Negated => None,
            Role::AnswerOf(producer) => Some(producer),
            Role::Gate => Some(node),
        }
    }

    /// Whether it matters in how many ways the node holds.
    pub(crate) fn counts_ways(self) -> bool {
        matches!(self, Role::Producer | Role::ItemOf(_))
    }
}

/// By node, up to the last that is not plain. Each is one word, since a search may have millions.
#[derive(Default)]
pub(crate) struct Roles(Vec<u32>);

impl Roles {
    pub(super) fn clear(&mut self) {
        self.0.clear();
    }

    /// Gives the newest node its role.
    #[inline]
    pub(crate) fn cast(&mut self, node: Node, role: Role) {
        debug_assert!(self.0.len() <= node as usize);
        if self.0.len() < node as usize {
            self.0.resize(node as usize, 0);
        }
        self.0.push(match role {
            Role::Plain => 0,
            Role::Producer => 1,
            Role::Gate => 2,
            Role::Negated => 5,
            Role::AnswerOf(producer) => producer << 3 | 3,
            Role::ItemOf(gate) => gate << 3 | 4,
        });
    }

    pub(crate) fn of(&self, node: Node) -> Role {
        let word = self.0.get(node as usize).copied().unwrap_or(0);
        match word & 7 {
            0 => Role::Plain,
            1 => Role::Producer,
            2 => Role::Gate,
            3 => Role::AnswerOf(word >> 3),
            4 => Role::ItemOf(word >> 3),
            _ => Role::Negated,
        }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (Node, Role)> {
        (0..self.0.len() as Node).map(|node| (node, self.of(node)))
    }

    /// Each answer, with its producer.
    pub(super) fn answers(&self) -> impl Iterator<Item = (Node, Node)> {
        self.iter()
            .filter_map(|(node, role)| if let Role::AnswerOf(producer) = role { Some((node, producer)) } else { None })
    }

    /// The call that `node` is an answer of, or else the node itself.
    pub(crate) fn owner(&self, node: Node) -> Node {
        if let Role::AnswerOf(producer) = self.of(node) { producer } else { node }
    }
}
