use corules::prelude::*;

#[derive(Clone, Debug)]
struct Node(u32);

corules! {
    struct Rules(u32);

    inductive empty(#[key] node: Node);
    inductive arguments(#[by_address(node)] node: &'static Node);
    inductive twice(#[by_address] #[key(|node| node.0)] node: &'static Node);
    inductive misspelt(#[by_adress] node: &'static Node);
    inductive receiver(#[key(|node| node.0 % self.0)] node: Node);
    inductive on_type(node: #[by_address] &'static Node);
    inductive on_output(n: u32) -> #[by_address] &'static Node;

    #[by_address]
    inductive on_predicate(node: &'static Node);

    inductive sound(#[by_address] node: &'static Node);
    #[key(|node| node.0)]
    rule on_rule: sound(_);
    rule on_pattern: sound(#[by_address] node);
}

fn main() {
    let _ = Rules(2).solver().empty(Node(1)).holds();
}
