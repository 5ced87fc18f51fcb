//! The types and their relations, and what they let a definition or a tuple mention.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::definition::{Expr, Form};
use super::tuple::{Name, Tuple};

#[derive(Default)]
pub struct Model {
    types: HashMap<Name, HashMap<Name, Relation>>,
}

struct Relation {
    definition: Rc<Expr>,
    /// Whom its tuples may name.
    forms: HashSet<Form>,
}

impl Model {
    pub fn definition(&self, kind: &Name, relation: &Name) -> Option<&Rc<Expr>> {
        Some(&self.types.get(kind)?.get(relation)?.definition)
    }

    pub fn add_type(&mut self, kind: &Name) -> Result<(), String> {
        let earlier = self.types.insert(kind.clone(), HashMap::new());
        earlier.map_or(Ok(()), |_| Err(format!("the type `{kind}` is declared twice")))
    }

    pub fn define(&mut self, kind: &Name, name: &Name, definition: Rc<Expr>) -> Result<(), String> {
        let forms = definition.leaves().into_iter().find_map(|leaf| match leaf {
            Expr::Direct(_, forms) => Some(forms.iter().cloned().collect()),
            _ => None,
        });
        let relation = Relation { forms: forms.unwrap_or_default(), definition };
        let earlier = self.types.entry(kind.clone()).or_default().insert(name.clone(), relation);
        earlier.map_or(Ok(()), |_| Err(format!("`{name}` is defined twice in the type `{kind}`")))
    }

    /// A misspelt name would hold for nobody, and so after `but not` it would let everybody in.
    pub fn check_definition(&self, kind: &Name, definition: &Expr) -> Result<(), String> {
        definition.leaves().into_iter().try_for_each(|leaf| match leaf {
            Expr::Direct(_, forms) => forms.iter().try_for_each(|form| self.check_form(form)),
            Expr::Relation(name) => self.relation(kind, name).map(drop),
            Expr::Inherited(name, via) => self.check_inheritance(name, via, self.relation(kind, via)?),
            _ => Ok(()),
        })
    }

    /// Whether all that it names is in the model.
    pub fn check_question(&self, Tuple { object, relation, user }: &Tuple) -> Result<(), String> {
        self.relation(&object.kind, relation)?;
        self.check_form(&Form::of(user))
    }

    /// Whether the model lets it be stored.
    pub fn check_tuple(&self, Tuple { object, relation, user }: &Tuple) -> Result<(), String> {
        let (Relation { definition, forms }, form) = (self.relation(&object.kind, relation)?, Form::of(user));
        if forms.contains(&form) {
            return Ok(());
        }
        Err(format!("`{relation}` of `{}` does not list `{form}` in brackets: it is `{definition}`", object.kind))
    }

    fn check_inheritance(&self, name: &Name, via: &Name, parents: &Relation) -> Result<(), String> {
        match &*parents.definition {
            Expr::Direct(_, forms) if forms.iter().all(|form| matches!(form, Form::One(_))) => {
                let has_it = |form: &Form| matches!(form, Form::One(kind) if self.definition(kind, name).is_some());
                forms.iter().any(has_it).then_some(()).ok_or_else(|| format!("no type of `{via}` has `{name}`"))
            }
            other => Err(format!("`from` needs a list of plain types, such as `[folder]`, but `{via}` is `{other}`")),
        }
    }

    fn check_form(&self, form: &Form) -> Result<(), String> {
        match form {
            Form::One(kind) | Form::Wildcard(kind) => self.relations(kind).map(drop),
            Form::Userset(kind, name) => self.relation(kind, name).map(drop),
        }
    }

    fn relations(&self, kind: &Name) -> Result<&HashMap<Name, Relation>, String> {
        self.types.get(kind).ok_or_else(|| format!("there is no type `{kind}`"))
    }

    fn relation(&self, kind: &Name, name: &Name) -> Result<&Relation, String> {
        self.relations(kind)?.get(name).ok_or_else(|| format!("the type `{kind}` has no relation `{name}`"))
    }
}
