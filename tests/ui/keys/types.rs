use corules::prelude::*;

#[derive(Clone, Debug)]
struct Node(f64);

#[derive(Debug)]
struct Unique(u32);

corules! {
    struct Rules;

    inductive boxed(#[by_address] node: Box<Node>);
    rule again: boxed(node) where boxed(node);

    inductive float(#[key(|node| node.0)] node: Node);
    rule again: float(node) where float(node);

    inductive no_function(#[key(0)] node: Node);

    inductive not_clone(#[key(|unique| unique.0)] unique: Unique);
    rule again: not_clone(unique) where not_clone(unique);

    inductive repeated(#[by_address] a: &'static Node, #[by_address] b: &'static Node);
    rule same: repeated(node, node);
}

fn main() {
    let _ = Rules.solver().float(Node(1.0)).holds();
}
