//! Finds the mutually recursive predicates, orders their groups, and checks that each is one inference system.

use std::collections::{BTreeSet, VecDeque};

use super::{Field, Group, Meaning, Predicate, RestsOn, Subset, find, join};
use crate::errors::Errors;
use crate::syntax::{Kind, Reading};

pub(super) fn order(predicates: &mut [Predicate], errors: &mut Errors) -> Vec<Group> {
    let calls = Calls::new(predicates);
    let count = predicates.len();
    // A predicate reaches strictly more than any in an earlier group does.
    let reach = |from: usize| (0..count).filter(|&to| calls.reaches(from, to)).count();
    let mut by_depth: Vec<usize> = (0..count).collect();
    by_depth
        .sort_by_cached_key(|&predicate| (predicates[predicate].declaration.as_extern().is_none(), reach(predicate)));

    let mut groups: Vec<Group> = Vec::new();
    for first in by_depth {
        let members: Vec<usize> =
            (0..count).filter(|&other| calls.reaches(first, other) && calls.reaches(other, first)).collect();
        if members[0] != first {
            continue;
        }
        members.iter().for_each(|&member| predicates[member].group = groups.len());
        let rules = members.iter().flat_map(|&member| &predicates[member].rules);
        let premises = rules.flat_map(|rule| Field::predicates(&rule.fields));
        let lemmas: BTreeSet<usize> =
            premises.map(|premise| predicates[premise].group).filter(|&group| group != groups.len()).collect();
        let kind = predicates[first].declaration.kind;
        let is_uniform = members.iter().all(|&member| predicates[member].declaration.kind == kind);
        let is_joined = members.iter().any(|&member| predicates[member].declaration.join.is_some());
        let meaning = match (is_joined, is_uniform) {
            (true, _) => Meaning::Joined,
            (false, true) => Meaning::Uniform(kind),
            (false, false) => Meaning::Mixed,
        };

        let own_calls =
            members.iter().flat_map(|&member| &predicates[member].rules).flat_map(|rule| rule.syntax.calls());
        let mut negated = own_calls
            .filter(|call| call.reading == Reading::Negated)
            .filter_map(|call| find(predicates, &call.predicate));
        let has_negation = negated.any(|callee| members.contains(&callee));
        drop(negated);
        let lemmas = lemmas.into_iter().collect();
        groups.push(Group {
            meaning,
            members,
            lemmas,
            has_negation,
            rests_on: RestsOn::default(),
            generics: Subset::default(),
        });
    }
    for group in &groups {
        check_strata(group, predicates, &calls, errors);
        check_kinds(group, predicates, &calls, errors);
        check_warnings(group, predicates, errors);
    }
    groups
}

/// Who calls whom, through rules or corules, negated or not.
struct Calls {
    /// `previous[from][to]` comes before `to` on a shortest way from `from`.
    previous: Vec<Vec<Option<usize>>>,
}

impl Calls {
    fn new(predicates: &[Predicate]) -> Self {
        let callees = |predicate: &Predicate| -> Vec<usize> {
            let calls = predicate.rules.iter().flat_map(|rule| rule.syntax.calls());
            calls.filter_map(|call| find(predicates, &call.predicate)).collect()
        };
        let callees: Vec<Vec<usize>> = predicates.iter().map(callees).collect();
        let search = |from: usize| {
            let mut previous = vec![None; predicates.len()];
            previous[from] = Some(from);
            let mut queue = VecDeque::from([from]);
            while let Some(caller) = queue.pop_front() {
                for &callee in &callees[caller] {
                    if previous[callee].is_none() {
                        previous[callee] = Some(caller);
                        queue.push_back(callee);
                    }
                }
            }
            previous
        };
        Calls { previous: (0..predicates.len()).map(search).collect() }
    }

    fn reaches(&self, from: usize, to: usize) -> bool {
        self.previous[from][to].is_some()
    }

    /// Such as `a → b → c`.
    fn way(&self, predicates: &[Predicate], stops: &[usize]) -> String {
        let mut way = vec![stops[0]];
        for leg in stops.windows(2) {
            let back = std::iter::successors(Some(leg[1]), |&at| self.previous[leg[0]][at]);
            let start = way.len();
            way.extend(back.take_while(|&at| at != leg[0]));
            way[start..].reverse();
        }
        way.iter().map(|&predicate| predicates[predicate].declaration.name.to_string()).collect::<Vec<_>>().join(" → ")
    }
}

fn may_negate(group: &Group) -> bool {
    !matches!(group.meaning, Meaning::Joined | Meaning::Uniform(Kind::Flexible))
}

/// An `answers` needs the final verdicts of its predicate, and so does a negation unless that is `#[well_founded]`.
fn check_strata(group: &Group, predicates: &[Predicate], calls: &Calls, errors: &mut Errors) {
    for &member in &group.members {
        let name = &predicates[member].declaration.name;
        if let Some(attribute) = predicates[member].declaration.well_founded.filter(|_| !may_negate(group)) {
            let message = format!(
                "the group of `{name}` has a corule or a join, so it cannot be `#[well_founded]`\nremove this, and negate only predicates of earlier groups"
            );
            errors.push(syn::Error::new(attribute, message));
        }
        for call in predicates[member].rules.iter().flat_map(|rule| rule.syntax.calls()) {
            let Some(callee) = find(predicates, &call.predicate).filter(|callee| group.members.contains(callee)) else {
                continue;
            };
            let (way, negated) = (calls.way(predicates, &[callee, member]), &predicates[callee].declaration);
            let message = match call.reading {
                Reading::Positive => continue,
                Reading::Negated if negated.well_founded.is_some() || negated.is_broken => continue,
                Reading::Negated if !may_negate(group) => format!(
                    "`{name}` depends on its own negation, through the cycle {name} → !{way}\n\
                     that has no meaning in a group with a corule or a join: negate only a predicate that does not depend on `{name}`"
                ),
                Reading::Negated => format!(
                    "`{name}` depends on its own negation, through the cycle {name} → !{way}\n\
                     write `#[well_founded]` on `{}`: a judgment that depends on its own negation is then undefined",
                    negated.name
                ),
                Reading::Collected => format!(
                    "`{name}` depends on all of its own answers, through the cycle {name} → answers {way}\n\
                     collect only from a predicate that does not depend on `{name}`, or merge outputs with `#[join(…)]`, which must be \
                     idempotent, like `max`; to count, join an indicator with `max` and sum with `yield` (see \"Counting around a cycle\" in the guide)"
                ),
            };
            errors.at(&call.predicate, message);
        }
    }
}

/// A warning belongs to one step of a proof. A corule is none, and a joined value comes from all of its rules.
fn check_warnings(group: &Group, predicates: &[Predicate], errors: &mut Errors) {
    for rule in group.members.iter().flat_map(|&member| &predicates[member].rules).map(|rule| &rule.syntax) {
        let message = match group.meaning {
            _ if rule.is_corule => "a corule is no step of a proof, so it has no `warn!`\nmove this to a rule",
            Meaning::Joined => {
                "a joined value comes from all of its rules, so its group has no `warn!`\nmove this to a predicate that reads the value"
            }
            Meaning::Uniform(_) | Meaning::Mixed => continue,
        };
        rule.warnings().for_each(|warning| errors.at(&warning.snippet, message));
    }
}

/// Gives whether a group of several kinds has a meaning.
fn check_mixture(group: &Group, predicates: &[Predicate], calls: &Calls, errors: &mut Errors) -> bool {
    let declaration = |member: usize| &predicates[member].declaration;
    let pairs = group.members.iter().flat_map(|&later| group.members.iter().map(move |&earlier| (earlier, later)));
    let clash = pairs.filter(|(earlier, later)| earlier < later).find(|&(earlier, later)| {
        let (a, b) = (declaration(earlier), declaration(later));
        let is_tie = a.priority == b.priority && !a.is_broken && !b.is_broken;
        a.kind != b.kind && (is_tie || a.kind == Kind::Flexible || b.kind == Kind::Flexible)
    });
    let Some((earlier, later)) = clash else { return true };
    let (first, other) = (declaration(earlier), declaration(later));
    let help = if first.kind == Kind::Flexible || other.kind == Kind::Flexible {
        "make all of the cycle `flexible`, or break it".to_owned()
    } else {
        let (inductive, coinductive) = if first.kind == Kind::Inductive { (first, other) } else { (other, first) };
        // Each reading is true only of a priority above all the others.
        let highest = group.members.iter().map(|&member| declaration(member).priority).max();
        match highest.and_then(|highest| highest.checked_add(1)) {
            Some(higher) => format!(
                "if one coinductive step makes a cycle fine, write `#[priority({higher})]` on `{}`\n\
                 if one inductive step makes it fail, write `#[priority({higher})]` on `{}`",
                coinductive.name, inductive.name,
            ),
            None => format!("both have the priority {}: lower it for the one that should lose", first.priority),
        }
    };
    let message = format!(
        "`{}` is {} and `{}` is {}, but they depend on each other, through the cycle {}\n{help}",
        other.name,
        other.keyword,
        first.name,
        first.keyword,
        calls.way(predicates, &[later, earlier, later]),
    );
    errors.at(&other.keyword, message);
    false
}

fn check_kinds(group: &Group, predicates: &[Predicate], calls: &Calls, errors: &mut Errors) {
    let first = &predicates[group.members[0]].declaration;
    let members = || group.members.iter().map(|&member| &predicates[member]);
    if !join::check_group(group, predicates, |from, to| calls.way(predicates, &[from, to, from]), errors) {
        return;
    }
    if group.meaning == Meaning::Mixed && !check_mixture(group, predicates, calls, errors) {
        return;
    }
    if members().any(|member| member.declaration.is_broken) {
        return;
    }
    let mut corules = members().flat_map(|member| &member.rules).map(|rule| &rule.syntax).filter(|rule| rule.is_corule);
    if group.meaning != Meaning::Uniform(Kind::Flexible) {
        for corule in corules {
            let name = &corule.predicate;
            let kind = find(predicates, name).map_or(first.kind, |owner| predicates[owner].declaration.kind).keyword();
            let help = match group.meaning {
                Meaning::Joined => "a join takes the place of a corule: remove this, or make it a `rule`",
                Meaning::Uniform(_) => "declare it `flexible`, or make this a `rule`",
                Meaning::Mixed => "in a group of both kinds the priorities decide: remove this, or make it a `rule`",
            };
            let message = format!("only a `flexible` predicate has corules, and `{name}` is `{kind}`\n{help}");
            errors.at(&corule.keyword, message);
        }
    } else if corules.next().is_none() {
        let others = match group.members[..] {
            [first, second, ..] => {
                format!(", nor has the rest of its cycle {}", calls.way(predicates, &[first, second, first]))
            }
            _ => String::new(),
        };
        let name = &first.name;
        let message = format!(
            "`{name}` is `flexible` but has no corule{others}, so it would mean the same as `inductive`\n\
             add `corule NAME: {name}(…) …;`, or declare it `inductive` or `coinductive`"
        );
        errors.at(&first.keyword, message);
    }
}
