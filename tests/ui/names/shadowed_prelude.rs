use corules::prelude::*;

corules! {
    struct Rules;

    coinductive send(channel: u8);
    rule again: send(c) where send(c);
}

fn main() {
    fn is_send(_: impl Send) {}
    is_send(Rules.solver().send(0).holds());
}
