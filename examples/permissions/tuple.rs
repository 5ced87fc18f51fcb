//! Tuples such as `document:plan viewer team:core#member`, and their parts.

use std::fmt;
use std::rc::Rc;

use super::source::quoted;

/// Of a type or a relation, or the id of an object.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Name(Rc<str>);

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Object {
    pub kind: Name,
    pub id: Name,
}

/// Whom a tuple or a check is about.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum User {
    /// `user:anne`
    One(Object),
    /// `user:*`: every object of a type.
    Wildcard(Name),
    /// `team:core#member`: all who have a relation to an object.
    Userset(Object, Name),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Tuple {
    pub object: Object,
    pub relation: Name,
    pub user: User,
}

impl Name {
    pub fn parse(text: &str) -> Result<Self, String> {
        Name::with_signs(text, "_-")
    }

    fn with_signs(text: &str, signs: &str) -> Result<Self, String> {
        match text.chars().find(|&c| !c.is_alphanumeric() && !signs.contains(c)) {
            _ if text.is_empty() => Err("a name is missing".into()),
            Some(c) => Err(format!("{} has {c:?}; expected letters, digits and any of {signs}", quoted(text))),
            None => Ok(Name(text.into())),
        }
    }
}

impl Object {
    fn parse(text: &str) -> Result<Self, String> {
        let (kind, id) = text.split_once(':').ok_or_else(|| format!("expected TYPE:ID, found {}", quoted(text)))?;
        Ok(Object { kind: Name::parse(kind)?, id: Name::with_signs(id, "_-./@+|=")? })
    }
}

impl User {
    fn parse(text: &str) -> Result<Self, String> {
        Ok(match (text.strip_suffix(":*"), text.split_once('#')) {
            (Some(kind), _) => User::Wildcard(Name::parse(kind)?),
            (_, Some((object, relation))) => User::Userset(Object::parse(object)?, Name::parse(relation)?),
            _ => User::One(Object::parse(text)?),
        })
    }
}

impl Tuple {
    pub fn parse(text: &str) -> Result<Self, String> {
        let [object, relation, user] = Vec::from_iter(text.split_whitespace())[..] else {
            return Err(format!("expected OBJECT RELATION USER, found {}", quoted(text)));
        };
        Ok(Tuple { object: Object::parse(object)?, relation: Name::parse(relation)?, user: User::parse(user)? })
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl fmt::Display for Object {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.kind, self.id)
    }
}

impl fmt::Display for User {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            User::One(object) => write!(f, "{object}"),
            User::Wildcard(kind) => write!(f, "{kind}:*"),
            User::Userset(object, relation) => write!(f, "{object}#{relation}"),
        }
    }
}

impl fmt::Display for Tuple {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} {}", self.object, self.relation, self.user)
    }
}

/// The solver prints the judgments of a cycle by `Debug`, and they should read as the input does.
macro_rules! debug_as_display {
    ($($type:ty),*) => {$(
        impl std::fmt::Debug for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Display::fmt(self, f)
            }
        }
    )*};
}
pub(super) use debug_as_display;

debug_as_display!(Name, Object, User, Tuple);
