//! Reads closed terms such as `(\f x. f (f x)) succ 0`. A `λ` will do for the backslash.

use super::rules::{Node, Term, Terms};

/// Parsing and substitution recurse on the term as written.
const MAX_DEPTH: usize = 500;

pub fn parse(terms: &Terms, text: &str) -> Result<Term, String> {
    let mut parser = Parser { terms, rest: text.trim_start(), scope: Vec::new() };
    let term = parser.term(0).and_then(|(term, _)| match parser.rest {
        "" => Ok(term),
        _ => Err("this `)` closes nothing".into()),
    });
    term.map_err(|message| format!("column {}: {message}", text.chars().count() - parser.rest.chars().count() + 1))
}

struct Parser<'a> {
    terms: &'a Terms,
    rest: &'a str,
    scope: Vec<&'a str>,
}

/// A term and its height.
type Parsed = Result<(Term, usize), String>;

impl<'a> Parser<'a> {
    fn term(&mut self, depth: usize) -> Parsed {
        let (mut term, mut height) = self.operand(checked(depth + 1)?)?;
        while !self.rest.is_empty() && !self.rest.starts_with(')') {
            let (argument, argument_height) = self.operand(depth + 1)?;
            (term, height) = (self.terms.intern(Node::App(term, argument)), checked(height.max(argument_height) + 1)?);
        }
        Ok((term, height))
    }

    fn operand(&mut self, depth: usize) -> Parsed {
        if self.eat("(") {
            let inner = self.term(depth)?;
            return if self.eat(")") { Ok(inner) } else { Err("expected `)`".into()) };
        }
        if self.eat("\\") || self.eat("λ") {
            return self.lambda(depth);
        }
        let word = self.word();
        let node = match (word, self.scope.iter().rev().position(|&name| name == word)) {
            (_, Some(index)) => Node::Variable(index),
            ("", _) => return Err("expected a term".into()),
            ("succ", _) => Node::Succ,
            _ if is_name(word) => return Err(format!("`{word}` is not bound")),
            _ => Node::Number(word.parse::<u32>().map_err(|_| format!("`{word}` is not a 32-bit number"))?.into()),
        };
        self.eat(word);
        Ok((self.terms.intern(node), 0))
    }

    /// What follows a `λ`, or one of its parameters.
    fn lambda(&mut self, depth: usize) -> Parsed {
        let name = self.word();
        if !is_name(name) {
            return Err("expected parameters, and then `.`".into());
        }
        self.eat(name);
        self.scope.push(name);
        let (body, height) = if self.eat(".") { self.term(depth)? } else { self.lambda(checked(depth + 1)?)? };
        self.scope.pop();
        Ok((self.terms.intern(Node::Lambda(body)), checked(height + 1)?))
    }

    fn word(&self) -> &'a str {
        self.rest.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').next().unwrap_or_default()
    }

    fn eat(&mut self, token: &str) -> bool {
        self.rest.strip_prefix(token).map(|rest| self.rest = rest.trim_start()).is_some()
    }
}

fn is_name(word: &str) -> bool {
    word.starts_with(|c: char| !c.is_ascii_digit())
}

fn checked(depth: usize) -> Result<usize, String> {
    if depth > MAX_DEPTH { Err(format!("the term is more than {MAX_DEPTH} levels deep")) } else { Ok(depth) }
}
