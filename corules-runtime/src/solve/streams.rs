use crate::contract::Frame;
use crate::fixpoint::{Graph, Instance, Node};
use crate::table::Lists;

/// Up to this many rules are resumed in the order in which they became ready, as a reader of the rules expects.
const IN_ORDER: usize = 32;

/// What a node has to do with outputs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Plain,
    /// A call with outputs.
    Producer,
    /// A candidate answer of this producer.
    AnswerOf(Node),
    /// The conjunction of a waiting `forall`, which is the one item of this stream.
    GateOf(Node),
}

/// A rule that waits at a premise.
struct Subscription {
    stream: Node,
    /// The last item it was given, or [`Graph::TRUE`].
    seen: Node,
    /// The instance up to that premise.
    prefix: Instance,
    frame: Frame,
    is_ready: bool,
}

/// Hands answers to the rules that wait for them, each once, and only when it is known to be in the bound.
#[derive(Default)]
pub(super) struct Streams {
    roles: Vec<Role>,
    items: Lists,
    subscribers: Lists,
    subscriptions: Vec<Subscription>,
    /// The subscriptions that have something to take: a generation that is served whole, from its end, and the next.
    serving: Vec<u32>,
    ready: Vec<u32>,
    /// How many derived nodes have been published.
    published: usize,
    fresh: Vec<(Node, Node)>,
}

impl Streams {
    pub(super) fn clear(&mut self) {
        self.roles.clear();
        self.items.clear();
        self.subscribers.clear();
        self.subscriptions.clear();
        self.serving.clear();
        self.ready.clear();
        self.published = 0;
    }

    #[inline]
    pub(super) fn role(&self, node: Node) -> Role {
        self.roles.get(node as usize).copied().unwrap_or(Role::Plain)
    }

    /// Gives the newest node its role.
    #[inline]
    pub(super) fn cast(&mut self, node: Node, role: Role) {
        self.roles.resize(node as usize, Role::Plain);
        self.roles.push(role);
    }

    pub(super) fn subscribe(&mut self, stream: Node, prefix: Instance, frame: Frame) -> u32 {
        let subscription = self.subscriptions.len() as u32;
        self.subscriptions.push(Subscription { stream, seen: Graph::TRUE, prefix, frame, is_ready: false });
        self.subscribers.push(stream, subscription);
        subscription
    }

    /// The next item for a subscription, with the instance that it extends.
    #[inline]
    pub(super) fn take(&mut self, subscription: u32) -> Option<(Instance, Node)> {
        let subscription = &mut self.subscriptions[subscription as usize];
        let previous = (subscription.seen != Graph::TRUE).then_some(subscription.seen);
        subscription.seen = self.items.after(subscription.stream, previous)?;
        Some((subscription.prefix, subscription.seen))
    }

    /// Publishes what is new in `derived`, and queues the rules that wait for it.
    pub(super) fn publish(&mut self, derived: &[Node]) {
        for &node in &derived[self.published..] {
            if let Role::AnswerOf(stream) | Role::GateOf(stream) = self.role(node) {
                self.fresh.push((node, stream));
            }
        }
        self.published = derived.len();
        // In order of discovery. The bound reads its log backwards, so they are often just reversed.
        self.fresh.reverse();
        self.fresh.sort_unstable();
        for (node, stream) in self.fresh.drain(..) {
            self.items.push(stream, node);
            for subscription in self.subscribers.iter(stream) {
                if !std::mem::replace(&mut self.subscriptions[subscription as usize].is_ready, true) {
                    self.ready.push(subscription);
                }
            }
        }
    }

    #[inline]
    pub(super) fn ready_count(&self) -> usize {
        self.serving.len() + self.ready.len()
    }

    #[inline]
    pub(super) fn serving_count(&self) -> usize {
        self.serving.len()
    }

    /// Starts the next generation, unless the current one is unfinished. `in_bulk`, the deepest calls of a large one go
    /// first, so that a caller is resumed once for many answers.
    pub(super) fn begin_generation(&mut self, in_bulk: bool) {
        if self.serving.is_empty() {
            std::mem::swap(&mut self.serving, &mut self.ready);
            if !in_bulk || self.serving.len() <= IN_ORDER {
                self.serving.reverse();
            }
        }
    }

    /// The rule of this generation to resume next, and its head. It stays ready until [`served`](Self::served).
    #[inline]
    pub(super) fn next_ready(&self) -> Option<(Frame, Node)> {
        let subscription = &self.subscriptions[*self.serving.last()? as usize];
        Some((subscription.frame, subscription.prefix.head()))
    }

    #[inline]
    pub(super) fn served(&mut self) {
        if let Some(subscription) = self.serving.pop() {
            self.subscriptions[subscription as usize].is_ready = false;
        }
    }

    /// The node that an optimistic pass derives if the rules of `head` may yet conclude something.
    ///
    /// For a producer that is its twin, `nodes + head`, which reads "may have more answers to hand out".
    pub(super) fn outlook(&self, head: Node, nodes: Node) -> Node {
        if self.role(head) == Role::Producer { nodes + head } else { head }
    }

    /// Adds edges that stand for every instance that a waiting rule may yet make.
    pub(super) fn suppose_more(&self, graph: &mut Graph, derived: &[bool], nodes: Node) {
        let implies = |premise, head| Instance::new(head, false).with_premise(premise);
        for (node, &role) in (0..).zip(&self.roles) {
            match role {
                Role::Plain | Role::GateOf(_) => {}
                Role::Producer => graph.push(implies(nodes + node, node)),
                Role::AnswerOf(producer) => graph.push(implies(nodes + producer, node)),
            }
            if let Role::AnswerOf(stream) | Role::GateOf(stream) = role
                && !derived[node as usize]
            {
                graph.push(implies(node, nodes + stream));
            }
        }
        for subscription in &self.subscriptions {
            let prefix = subscription.prefix.with_head(self.outlook(subscription.prefix.head(), nodes));
            if subscription.is_ready {
                graph.push(prefix)
            } else {
                graph.push_with(prefix, nodes + subscription.stream)
            }
        }
    }
}
