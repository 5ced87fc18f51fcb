//! Gives each rule to its predicate, and checks each use of a predicate against its declaration.

use quote::format_ident;
use syn::Ident;

use super::{Field, Predicate, Rule, find};
use crate::errors::{Errors, nearest};
use crate::syntax::{self, Declaration, Form, Kind, Origin, Premise, Reading, plain};

pub(super) fn predicates(
    mut declarations: Vec<Declaration>,
    rules: Vec<syntax::Rule>,
    errors: &mut Errors,
) -> Vec<Predicate> {
    let mut predicates: Vec<Predicate> = Vec::new();
    // Those of other blocks come last, so that the others keep their indices at run time.
    declarations.sort_by_key(|declaration| declaration.as_extern().is_some());
    for mut declaration in declarations {
        let name = declaration.name.clone();
        if let Some(first) = find(&predicates, &name) {
            errors.at(&name, format!("the predicate `{name}` is declared twice\nremove one, or give it another name"));
            predicates[first].declaration.is_broken = true;
            continue;
        }
        check_declaration(&mut declaration, errors);
        let (judgment, ind, step) = (name.clone(), name.clone(), name);
        predicates.push(Predicate {
            declaration,
            judgment,
            ind,
            step,
            group: 0,
            imported: None,
            rules: Vec::new(),
            notation: None,
            message: None,
        });
    }

    for mut rule in rules {
        let before = errors.count();
        let owner = look_up(&predicates, &mut rule.predicate, "", errors)
            .filter(|&owner| takes_rules(&predicates[owner].declaration, &rule, errors));
        if let Some(owner) = owner
            && !rule.is_broken
        {
            check_conclusion(&rule, &predicates[owner].declaration, errors);
            rule.is_broken |= predicates[owner].declaration.is_broken;
        }
        if let Some(owner) = owner.filter(|_| {
            rule.attrs.iter().any(|attr| ["priority", "well_founded"].iter().any(|name| attr.path().is_ident(name)))
        }) {
            // The predicate lacks the attribute that was meant for it, and further errors would only follow from that.
            predicates[owner].declaration.is_broken = true;
        }
        check_attributes(&mut rule, errors);
        let mut uses_broken = false;
        let fields = fields(&predicates, &mut rule.premises, &mut uses_broken, errors);
        rule.is_broken |= uses_broken || errors.count() > before;

        let Some(owner) = owner else { continue };
        let (name, rules) = (&rule.name, &mut predicates[owner].rules);
        if rules.iter().any(|other| plain(&other.syntax.name) == plain(name)) {
            if !rule.is_broken {
                errors.at(
                    name,
                    format!("`{}` already has a rule named `{name}`\ngive this one another name", rule.predicate),
                );
            }
            predicates[owner].declaration.is_broken = true;
            continue;
        }
        rules.push(Rule { variant: name.clone(), syntax: rule, fields, body: None, implicit: None });
    }
    predicates
}

fn check_declaration(declaration: &mut Declaration, errors: &mut Errors) {
    let name = &declaration.name;
    let mut seen = Vec::new();
    for (place, input) in declaration.inputs.iter_mut().enumerate() {
        let text = plain(&input.name);
        if seen.contains(&text) {
            errors.at(&input.name, format!("`{name}` already has an input named `{text}`\ngive this one another name"));
            input.name = format_ident!("__input_{place}");
        } else if text == "output" && declaration.output.is_some() {
            let message =
                format!("the judgment of `{name}` keeps its output in a field `output`\ngive this input another name");
            errors.at(&input.name, message);
            input.name = format_ident!("__input_{place}");
        }
        seen.push(text);
    }
    if let (Kind::Coinductive, Some(output), false) = (declaration.kind, &declaration.output, declaration.is_broken) {
        let message = format!(
            "a `coinductive` predicate has no output, since every value would be a candidate\n\
             make `{name}` `flexible`, and let a corule propose the candidates"
        );
        errors.at(output, message);
        declaration.is_broken = true;
    }
}

/// Finds a predicate. A misspelt name is reported, and then corrected, so that the rest is checked as it was meant.
fn look_up(predicates: &[Predicate], name: &mut Ident, other_reading: &str, errors: &mut Errors) -> Option<usize> {
    find(predicates, name).or_else(|| {
        let declared: Vec<String> = predicates.iter().map(|predicate| plain(&predicate.declaration.name)).collect();
        let Some(meant) = nearest(&plain(name), declared.iter().map(String::as_str)) else {
            let help = format!("declare it in this block, as in `inductive {name}(x: Type);`{other_reading}");
            errors.at(&*name, format!("unknown predicate `{name}`\n{help}"));
            return None;
        };
        errors.at(&*name, format!("unknown predicate `{name}`\ndid you mean `{meant}`?"));
        let index = declared.iter().position(|declared| declared == meant)?;
        let span = name.span();
        *name = predicates[index].declaration.name.clone();
        name.set_span(span);
        Some(index)
    })
}

fn takes_rules(declaration: &Declaration, rule: &syntax::Rule, errors: &mut Errors) -> bool {
    let name = &rule.predicate;
    let message = match declaration.origin {
        Origin::Rules => return true,
        Origin::Fact => format!(
            "`{name}` is a `fact`, which the solver stores, so it takes no rule\nconclude a predicate of your own, with one more rule that reads `{name}`"
        ),
        Origin::Extern(_) => format!(
            "`{name}` is a predicate of another block, so it takes no rule here\nconclude a predicate of your own, with one more rule that reads `{name}`"
        ),
    };
    errors.at(name, message);
    false
}

fn check_conclusion(rule: &syntax::Rule, declaration: &Declaration, errors: &mut Errors) {
    if declaration.is_broken {
        return;
    }
    let name = &rule.predicate;
    check_arity(declaration, name, rule.inputs.len(), errors);
    match (&rule.output, &declaration.output) {
        (Some(output), None) => errors.at(output, no_output(name)),
        (None, Some(_)) => {
            let text = rule.conclusion.text();
            errors.at(
                &rule.conclusion,
                format!("`{name}` has an output, and this gives none\nwrite `{text} -> EXPRESSION`"),
            );
        }
        _ => {}
    }
}

fn check_attributes(rule: &mut syntax::Rule, errors: &mut Errors) {
    let is_known = |attr: &syn::Attribute| {
        ["doc", "allow", "expect", "warn", "deny"].iter().any(|known| attr.path().is_ident(known))
    };
    for name in ["notation", "priority"] {
        for attr in rule.attrs.extract_if(.., |attr| attr.path().is_ident(name)) {
            errors.at(attr, format!("a {name} is for all the judgments of a predicate\nmove this to its declaration"));
        }
    }
    for attr in rule.attrs.extract_if(.., |attr| attr.path().is_ident("well_founded")) {
        errors.at(
            attr,
            "this is for all the judgments of a predicate\nmove it to the declaration of the one that is negated",
        );
    }
    for attr in rule.attrs.extract_if(.., |attr| attr.path().is_ident("join")) {
        errors.at(attr, "a join is for all the outputs of a predicate\nmove this to its declaration");
    }
    for attr in rule.attrs.extract_if(.., |attr| syntax::is_key(attr)) {
        errors.push(syntax::misplaced_key(&attr));
    }
    for attr in rule.attrs.extract_if(.., |attr| !is_known(attr)) {
        errors.at(attr, "a rule takes only doc comments, `#[cfg]` and lint levels such as `#[allow]`\nremove this");
    }
}

fn check_arity(declaration: &Declaration, name: &Ident, given: usize, errors: &mut Errors) {
    let inputs: Vec<String> = declaration.inputs.iter().map(|input| input.name.to_string()).collect();
    if given != inputs.len() {
        let count = |n: usize| format!("{n} input{}", if n == 1 { "" } else { "s" });
        let arrow = if declaration.output.is_some() && given > inputs.len() { " -> OUTPUT" } else { "" };
        let (expected, given, inputs) = (count(inputs.len()), count(given), inputs.join(", "));
        errors.at(name, format!("`{name}` takes {expected}, but has {given} here\nwrite `{name}({inputs}){arrow}`"));
    }
}

fn no_output(name: &Ident) -> String {
    format!("`{name}` has no output\nremove `-> …` here, or add `-> Type` to its declaration")
}

fn fields(
    predicates: &[Predicate],
    premises: &mut [Premise],
    uses_broken: &mut bool,
    errors: &mut Errors,
) -> Vec<Field> {
    let mut found = Vec::new();
    for premise in premises {
        match &mut premise.form {
            Form::Call(call) | Form::Answers { call, .. } => {
                let function = format!(", or write `if {}` to call a Rust function", premise.snippet.text());
                let other_reading =
                    if call.output.is_none() && call.reading != Reading::Collected { function.as_str() } else { "" };
                let Some(index) = look_up(predicates, &mut call.predicate, other_reading, errors) else { continue };
                let declaration = &predicates[index].declaration;
                *uses_broken |= declaration.is_broken;
                if !declaration.is_broken {
                    check_arity(declaration, &call.predicate, call.arguments.len(), errors);
                    if let (Some(output), None) = (&call.output, &declaration.output) {
                        errors.at(output, no_output(&call.predicate));
                    } else if call.reading == Reading::Collected && declaration.output.is_none() {
                        let name = &call.predicate;
                        let help = format!("write the premise `{name}(…)`, or add `-> Type` to its declaration");
                        errors.at(name, format!("`{name}` has no outputs to collect\n{help}"));
                    }
                }
                found.extend((call.reading == Reading::Positive).then_some(Field::Premise(index)));
            }
            Form::Forall(syntax::Forall { body, .. }) => {
                let inner = fields(predicates, body, uses_broken, errors);
                found.extend((!inner.is_empty()).then_some(Field::List(inner)));
            }
            Form::Match { arms, .. } => {
                let inner = arms.iter_mut().map(|arm| fields(predicates, &mut arm.body, uses_broken, errors));
                found.extend(inner.filter(|inner| !inner.is_empty()).map(Field::Optional));
            }
            _ => {}
        }
    }
    found
}
