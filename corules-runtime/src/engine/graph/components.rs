//! Strongly connected components, by Tarjan's algorithm with a stack of its own. Linear in what it reaches.

const UNSEEN: u32 = 0;
const DONE: u32 = u32::MAX;

pub(crate) struct Components {
    /// By node: the order in which it was entered. All unseen between two decompositions.
    entered: Vec<u32>,
}

struct Frame<I> {
    node: u32,
    successors: I,
    /// Its place among the open nodes, plus one, and the least such of those that it is known to reach.
    entered: u32,
    reaches: u32,
}

impl Components {
    pub(crate) fn new(nodes: usize) -> Self {
        Components { entered: vec![UNSEEN; nodes] }
    }

    /// Reorders `nodes` so that each component comes after those that it leads to, and gives where each ends.
    ///
    /// Within one, a node comes after its successors, except round a cycle. All successors must be among `nodes`.
    pub(crate) fn sort<I: Iterator<Item = u32>>(
        &mut self,
        nodes: &mut [u32],
        successors: impl Fn(u32) -> I,
    ) -> Vec<u32> {
        let (mut sorted, mut ends) = (Vec::with_capacity(nodes.len()), Vec::new());
        // The nodes that are in no component yet are on the path, or have been left.
        let (mut left, mut path) = (Vec::new(), Vec::<Frame<I>>::new());
        let mut roots = nodes.iter().copied();
        loop {
            let next = match path.last_mut() {
                Some(frame) => frame.successors.find(|&next| {
                    let entered = self.entered[next as usize];
                    frame.reaches = frame.reaches.min(if entered == UNSEEN { DONE } else { entered });
                    entered == UNSEEN
                }),
                None => roots.find(|&root| self.entered[root as usize] == UNSEEN),
            };
            if let Some(node) = next {
                let entered = (left.len() + path.len()) as u32 + 1;
                self.entered[node as usize] = entered;
                path.push(Frame { node, successors: successors(node), entered, reaches: entered });
                continue;
            }
            let Some(Frame { node, entered, reaches, .. }) = path.pop() else { break };
            left.push(node);
            if reaches == entered {
                let component = left.drain(entered as usize - 1 - path.len()..);
                sorted.extend(component.inspect(|&node| self.entered[node as usize] = DONE));
                ends.push(sorted.len() as u32);
            } else if let Some(parent) = path.last_mut() {
                parent.reaches = parent.reaches.min(reaches);
            }
        }
        nodes.iter().for_each(|&node| self.entered[node as usize] = UNSEEN);
        nodes.copy_from_slice(&sorted);
        ends
    }
}
