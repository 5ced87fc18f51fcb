use corules::prelude::*;

corules! {
    struct Rules;

    type Fault = String;
    type Fault = u32;
    type Segmnet = String;
    type Id = usize;

    inductive small(n: u32);
    rule digit: small(n) where check!(n < 10, "large");
}

corules! {
    struct Others;

    type Fault;
    type Segment<T> = Vec<T>;

    inductive large(n: u32);
    rule wide: large(n) where check!(n >= 10, "small");
}

corules! {
    struct Decorated;

    #[derive(Debug)]
    type Fault = String;
    pub type Segment = String;
}

corules! {
    struct Borrowed<'a>(&'a str);

    type Fault = &'a str;

    inductive named();
    rule it: named() where fail!(self.0);
}

fn main() {}
