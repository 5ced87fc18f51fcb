//! Writes terms. They share their parts, so one may be far too large to write in full.

use super::rules::{Node, Term, Terms};

const MAX_BYTES: usize = 160;

enum Piece {
    Text(&'static str),
    /// A term, and the number of λs around it.
    Term(Term, usize),
}

pub fn show(terms: &Terms, term: Term) -> String {
    let (mut text, mut pending) = (String::new(), vec![Piece::Term(term, 0)]);
    while let Some(piece) = pending.pop() {
        if text.len() > MAX_BYTES {
            return text + "…";
        }
        match piece {
            Piece::Text(piece) => text += piece,
            Piece::Term(term, depth) => match terms.node(term) {
                Node::Variable(index) => text += &depth.checked_sub(index + 1).map_or("?".into(), name),
                Node::Number(n) => text += &n.to_string(),
                Node::Succ => text += "succ",
                Node::Lambda(body) => {
                    text += &format!("λ{}. ", name(depth));
                    pending.push(Piece::Term(body, depth + 1));
                }
                Node::App(f, a) => {
                    let operand = |term, is_enclosed| {
                        let (open, close) = if is_enclosed { ("(", ")") } else { ("", "") };
                        [Piece::Text(close), Piece::Term(term, depth), Piece::Text(open)]
                    };
                    pending.extend(operand(a, matches!(terms.node(a), Node::Lambda(_) | Node::App(..))));
                    pending.push(Piece::Text(" "));
                    pending.extend(operand(f, matches!(terms.node(f), Node::Lambda(_))));
                }
            },
        }
    }
    text
}

fn name(depth: usize) -> String {
    ["x", "y", "z"].get(depth).map_or_else(|| format!("x{depth}"), |&name| name.to_owned())
}
