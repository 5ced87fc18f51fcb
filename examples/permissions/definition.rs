//! The definition of a relation, such as `([user] or viewer from parent) but not banned`.

use std::fmt;
use std::iter::Peekable;
use std::rc::Rc;

use super::source::quoted;
use super::tuple::{Name, User, debug_as_display};

/// Parsing, printing and dropping recurse on parentheses.
const DEEPEST: usize = 100;

const KEYWORDS: [&str; 5] = ["or", "and", "but", "not", "from"];

#[derive(Clone)]
pub enum Expr {
    /// `[user, team#member]`: the tuples of the relation that is being defined, and whom they may name.
    Direct(Name, Rc<[Form]>),
    /// `editor`: another relation to the same object.
    Relation(Name),
    /// `viewer from parent`: a relation to any object that a `parent` tuple names.
    Inherited(Name, Name),
    Or(Rc<[Rc<Expr>]>),
    And(Rc<[Rc<Expr>]>),
    ButNot(Rc<Expr>, Rc<Expr>),
}

/// A [`User`] without its id.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Form {
    One(Name),
    Wildcard(Name),
    Userset(Name, Name),
}

impl Form {
    pub fn of(user: &User) -> Self {
        match user {
            User::One(object) => Form::One(object.kind.clone()),
            User::Wildcard(kind) => Form::Wildcard(kind.clone()),
            User::Userset(object, relation) => Form::Userset(object.kind.clone(), relation.clone()),
        }
    }

    fn parse(text: &str) -> Result<Self, String> {
        Ok(match (text.strip_suffix(":*"), text.split_once('#')) {
            (Some(kind), _) => Form::Wildcard(Name::parse(kind)?),
            (_, Some((kind, relation))) => Form::Userset(Name::parse(kind)?, Name::parse(relation)?),
            _ => Form::One(Name::parse(text)?),
        })
    }
}

impl Expr {
    /// Those that have no operator, from left to right.
    pub fn leaves(&self) -> Vec<&Expr> {
        match self {
            Expr::Or(parts) | Expr::And(parts) => parts.iter().flat_map(|part| part.leaves()).collect(),
            Expr::ButNot(base, excluded) => [base.leaves(), excluded.leaves()].concat(),
            leaf => vec![leaf],
        }
    }
}

/// Reads `RELATION: EXPRESSION`.
pub fn parse(text: &str) -> Result<(Name, Rc<Expr>), String> {
    let (relation, body) = text.split_once(':').ok_or("expected `define RELATION: EXPRESSION`")?;
    let relation = relation_name(relation.trim())?;
    let spaced = ["(", ")", "[", "]", ","].iter().fold(body.to_owned(), |text, c| text.replace(c, &format!(" {c} ")));
    let mut parser = Parser { words: spaced.split_whitespace().peekable(), relation: &relation, has_direct: false };
    let expr = parser.expression(0)?;
    match parser.words.next() {
        None => Ok((relation, expr)),
        found => Err(expected("`or`, `and`, `but not` or the end of the line", found)),
    }
}

struct Parser<'a> {
    words: Peekable<std::str::SplitWhitespace<'a>>,
    relation: &'a Name,
    has_direct: bool,
}

impl Parser<'_> {
    fn expression(&mut self, depth: usize) -> Result<Rc<Expr>, String> {
        let first = self.operand(depth)?;
        let expr = match self.words.peek().copied() {
            Some(operator @ ("or" | "and")) => {
                let mut parts = vec![first];
                while self.words.next_if_eq(&operator).is_some() {
                    parts.push(self.operand(depth)?);
                }
                if operator == "or" { Expr::Or(parts.into()) } else { Expr::And(parts.into()) }
            }
            Some("but") => {
                self.expect("but")?;
                self.expect("not")?;
                Expr::ButNot(first, self.operand(depth)?)
            }
            _ => return Ok(first),
        };
        // No operator binds tighter than another, since a reader who guessed otherwise would grant the wrong people.
        match self.words.peek() {
            Some(&next @ ("or" | "and" | "but")) => Err(format!("add parentheses to say what `{next}` applies to")),
            _ => Ok(Rc::new(expr)),
        }
    }

    fn operand(&mut self, depth: usize) -> Result<Rc<Expr>, String> {
        Ok(Rc::new(match self.words.next() {
            Some("(") if depth == DEEPEST => return Err(format!("parentheses are more than {DEEPEST} deep")),
            Some("(") => return self.expression(depth + 1).and_then(|inner| self.expect(")").map(|()| inner)),
            Some("[") => self.direct()?,
            found @ (None | Some(")" | "]" | ",")) => return Err(expected("a relation, `[` or `(`", found)),
            Some(word) if self.words.next_if_eq(&"from").is_some() => {
                let via = self.words.next().ok_or_else(|| expected("a relation", None))?;
                Expr::Inherited(relation_name(word)?, relation_name(via)?)
            }
            Some(word) => Expr::Relation(relation_name(word)?),
        }))
    }

    fn direct(&mut self) -> Result<Expr, String> {
        if std::mem::replace(&mut self.has_direct, true) {
            return Err("a definition may have only one list in brackets".into());
        }
        let mut forms = Vec::new();
        while forms.is_empty() || self.words.next_if_eq(&",").is_some() {
            match self.words.next() {
                found @ (None | Some("]" | ",")) => return Err(expected("a type", found)),
                Some(word) => forms.push(Form::parse(word)?),
            }
        }
        self.expect("]")?;
        Ok(Expr::Direct(self.relation.clone(), forms.into()))
    }

    fn expect(&mut self, word: &str) -> Result<(), String> {
        let found = self.words.next();
        if found == Some(word) { Ok(()) } else { Err(expected(&quoted(word), found)) }
    }
}

fn relation_name(word: &str) -> Result<Name, String> {
    if KEYWORDS.contains(&word) { Err(expected("a relation", Some(word))) } else { Name::parse(word) }
}

fn expected(what: &str, found: Option<&str>) -> String {
    format!("expected {what}, found {}", found.map_or("the end of the line".into(), quoted))
}

impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Form::One(kind) => write!(f, "{kind}"),
            Form::Wildcard(kind) => write!(f, "{kind}:*"),
            Form::Userset(kind, relation) => write!(f, "{kind}#{relation}"),
        }
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let operand = |part: &Rc<Expr>| match **part {
            Expr::Or(_) | Expr::And(_) | Expr::ButNot(..) => format!("({part})"),
            _ => part.to_string(),
        };
        match self {
            Expr::Direct(_, forms) => write!(f, "[{}]", Vec::from_iter(forms.iter().map(Form::to_string)).join(", ")),
            Expr::Relation(relation) => write!(f, "{relation}"),
            Expr::Inherited(relation, via) => write!(f, "{relation} from {via}"),
            Expr::Or(parts) => f.write_str(&Vec::from_iter(parts.iter().map(operand)).join(" or ")),
            Expr::And(parts) => f.write_str(&Vec::from_iter(parts.iter().map(operand)).join(" and ")),
            Expr::ButNot(base, excluded) => write!(f, "{} but not {}", operand(base), operand(excluded)),
        }
    }
}

debug_as_display!(Expr);
