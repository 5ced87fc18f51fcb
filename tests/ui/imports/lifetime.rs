use corules::prelude::*;

corules! {
    struct Words<'a>(&'a str);

    inductive word(text: &'a str);
    rule letters: word(text) where if text.chars().all(char::is_alphabetic);

    /// Its type has the lifetime of its premise.
    inductive ready();
    rule with_word: ready() where word(self.0);
}

corules! {
    struct Steps<'a> { words: Words<'a> }

    extern ready() in self.words;

    inductive started();
    rule when_ready: started() where ready();
}

fn main() {}
