//! What to compare with what, in an old case and in new ones.

use std::collections::BTreeSet;
use std::rc::Rc;

use bigdecimal::{BigDecimal, One, Zero};
use serde_json::Value;

use super::case::{Case, Name, Tag};
use super::pattern::Pattern;
use super::range::{Bound, Range};
use super::schema::{All, Constraint, Id, Kind};

/// The kinds of value that an old case accepts.
pub struct Rivals {
    /// Each with the new cases that might accept all of its values. Their `type` does, and so does a string that they
    /// fix.
    pub kept: Vec<(Kind, Vec<All>)>,
    /// Those for which there is none.
    pub lost: Vec<Kind>,
}

impl Rivals {
    pub fn of(old: &Case<'_>, kinds: &[Kind], news: &[Rc<Case<'_>>]) -> Self {
        let rivals = |kind: Kind| -> Vec<All> {
            let text = old.literal.and_then(Value::as_str);
            let might_accept = |new: &&Case<'_>| match new.literal {
                Some(Value::String(other)) if !other.is_empty() => {
                    text == Some(other) && new.ranges.contains_key(&kind)
                }
                Some(Value::String(_) | Value::Number(_)) => new.ranges.get(&kind) == old.ranges.get(&kind),
                _ => new.ranges.contains_key(&kind),
            };
            let rivals: Vec<&Case<'_>> = news.iter().map(Rc::as_ref).filter(might_accept).collect();
            let rivals = if kind == Kind::Object { counterparts(old, rivals) } else { rivals };
            rivals.into_iter().map(|new| new.parts.clone()).collect()
        };
        let (kept, lost): (Vec<_>, Vec<_>) =
            kinds.iter().map(|&kind| (kind, rivals(kind))).partition(|(_, rivals)| !rivals.is_empty());
        Rivals { kept, lost: lost.into_iter().map(|(kind, _)| kind).collect() }
    }
}

/// Leaves out the cases that have another tag, and then those that require more, as long as any is left. None of them
/// can be shown to accept all the objects of `old`, and they would be no help in saying what has changed.
fn counterparts<'c, 's>(old: &Case<'_>, rivals: Vec<&'c Case<'s>>) -> Vec<&'c Case<'s>> {
    let likeness = |new: &&Case<'_>| (!has_clash(old, new, are_unlike), new.required.is_subset(&old.required));
    let likeness = Vec::from_iter(rivals.iter().map(likeness));
    let best = likeness.iter().max();
    rivals.into_iter().zip(&likeness).filter(|&(_, likeness)| Some(likeness) == best).map(|(new, _)| new).collect()
}

/// Whether some property that `old` requires has a tag on both sides, and the two `clash`.
fn has_clash(old: &Case<'_>, new: &Case<'_>, clash: fn(&Tag<'_>, &Tag<'_>) -> bool) -> bool {
    old.tags.iter().any(|(name, tag)| match new.tags.iter().find(|it| it.0 == *name) {
        Some((_, other)) => clash(tag, other),
        None => new.tag(name).is_some_and(|other| clash(tag, &other)),
    })
}

fn are_disjoint(a: &Tag<'_>, b: &Tag<'_>) -> bool {
    a != b && !matches!((a, b), (Tag::Pattern(_), _) | (_, Tag::Pattern(_)))
}

fn are_unlike(a: &Tag<'_>, b: &Tag<'_>) -> bool {
    are_disjoint(a, b) || matches!((a, b), (Tag::Pattern(a), Tag::Pattern(b)) if a != b)
}

/// A quick test, which is false only if no value of this kind is in both `old` and one of `others`.
pub fn may_overlap(kind: Kind, old: &Case<'_>, others: &[Rc<Case<'_>>]) -> bool {
    others.iter().any(|other| match (other.ranges.get(&kind), &old.ranges[&kind], kind) {
        (None, ..) => false,
        (Some(a), b, _) if a.max < b.min || b.max < a.min => false,
        (.., Kind::String) => old.literal.zip(other.literal).is_none_or(|(a, b)| a == b),
        (.., Kind::Object) => !has_clash(old, other, are_disjoint),
        _ => true,
    })
}

/// Something that a new case asks of a value itself, rather than of its items or its properties.
pub enum Demand<'s> {
    AtLeast(Bound),
    AtMost(Bound),
    MultipleOf(&'s BigDecimal),
    Unique,
    Property(&'s str),
}

/// Each with whether all the values of this kind that the old case accepts meet it.
pub fn demands<'s>(kind: Kind, old: &Case<'s>, new: &Case<'s>) -> Vec<(Demand<'s>, bool)> {
    let (range, Range { min, max }) = (&old.ranges[&kind], new.stated_range(kind));
    let (is_above, is_below) = (min <= range.min, range.max <= max);
    let mut demands = Vec::new();
    demands.extend((min != Bound::Least).then_some((Demand::AtLeast(min), is_above)));
    demands.extend((max != Bound::Greatest).then_some((Demand::AtMost(max), is_below)));
    match kind {
        Kind::Integer | Kind::Whole | Kind::Fraction => {
            let one = (kind != Kind::Fraction).then(BigDecimal::one);
            let divides =
                |step: &BigDecimal| old.steps().chain(&one).chain(range.only()).any(|factor| (factor % step).is_zero());
            demands.extend(new.steps().map(|step| (Demand::MultipleOf(step), divides(step))));
        }
        Kind::Array if new.constraints().any(|it| *it == Constraint::Unique) => {
            demands.push((Demand::Unique, old.is_unique()));
        }
        Kind::Object => {
            demands.extend(new.required.iter().map(|&it| (Demand::Property(it), old.required.contains(it))))
        }
        _ => {}
    }
    demands
}

/// A step into a value. `None` stands for all those that have no schema of their own.
#[derive(Clone, Copy)]
pub enum Step<'s> {
    Item(Option<usize>),
    Property(Option<&'s str>),
    Matching(&'s Pattern),
}

/// What the old case guarantees of an item or a property, and what the new one asks of it.
pub struct Pair<'s> {
    pub step: Step<'s>,
    pub old: All,
    pub new: All,
    /// Whether the pair rests on an assumption about patterns that no name may meet.
    pub is_doubtful: bool,
}

/// One for each item or property that the old case can have and the new one constrains.
pub fn contents<'s>(kind: Kind, old: &Case<'s>, new: &Case<'s>) -> Vec<Pair<'s>> {
    let mut pairs = match kind {
        Kind::Array => items(old, new),
        Kind::Object => properties(old, new),
        _ => Vec::new(),
    };
    pairs.retain(|pair| !pair.new.is_empty() && !old.arena.is_false(&pair.old));
    pairs
}

fn items<'s>(old: &Case<'s>, new: &Case<'s>) -> Vec<Pair<'s>> {
    let rest = old.first_items().max(new.first_items());
    let possible = (0..=rest).take_while(|&index| Bound::count(index) < old.ranges[&Kind::Array].max);
    let step = |index| Step::Item((index < rest).then_some(index));
    possible.map(|at| Pair { step: step(at), old: old.item(at), new: new.item(at), is_doubtful: false }).collect()
}

fn properties<'s>(old: &Case<'s>, new: &Case<'s>) -> Vec<Pair<'s>> {
    let has_room = Bound::count(old.required.len()) < old.ranges[&Kind::Object].max;
    let mut texts: BTreeSet<&str> = old.required.clone();
    texts.extend(old.names().chain(new.names()).filter(|_| has_room));
    let mut pairs = Vec::new();
    for name in texts.into_iter().map(Name::of).chain(has_room.then(Name::default)) {
        for object in new.objects() {
            let named = name.text.and_then(|text| object.named.get(text));
            let unnamed = || Some((name.assuming(object.patterns(), false)?, object.additional?));
            let matching = object.patterns.iter().filter_map(|(it, id)| Some((name.assuming([it], true)?, *id)));
            for (name, schema) in named.map(|&id| (name.clone(), id)).or_else(unnamed).into_iter().chain(matching) {
                pairs.extend(by_old_patterns(old, name, schema));
            }
        }
    }
    pairs
}

/// Splits names by the patterns of `old` that they may match, unless one is already assumed to match.
fn by_old_patterns<'s>(old: &Case<'s>, name: Name<'s>, new: Id) -> Vec<Pair<'s>> {
    let patterns = || old.objects().flat_map(|object| object.patterns());
    let is_matched = patterns().any(|pattern| name.assumed.contains(&(pattern, true)));
    let open = Vec::from_iter(patterns().filter(|pattern| !is_matched && name.matches(pattern).is_none()));
    let is_doubtful = match name.text {
        Some(_) => !(open.is_empty() && name.assumed.is_empty()),
        None => !open.is_empty() && !name.assumed.is_empty(),
    };
    let matching = open.iter().filter_map(|&pattern| name.assuming([pattern], true));
    let pairs = matching.chain(name.assuming(open.iter().copied(), false)).map(|name| {
        let step = match (name.text, name.assumed.iter().find(|&&(_, matches)| matches)) {
            (None, Some((pattern, _))) => Step::Matching(pattern),
            (text, _) => Step::Property(text),
        };
        Pair { step, old: old.property(&name), new: All::one(new), is_doubtful }
    });
    pairs.collect()
}

/// The constraints of a new case on this kind that [`Rivals`], [`demands`] and [`contents`] do not cover.
pub fn others(kind: Kind, old: &Case<'_>, new: &Case<'_>) -> Vec<Id> {
    use Constraint::*;
    let is_left = |&id: &Id| match &new.arena[id].constraint {
        Const { .. } | Type(_) | Bounds(..) | MultipleOf(_) | Unique | Required(_) | Items { .. } | Properties(_) => {
            false
        }
        AllOf(_) | AnyOf(_) | NoneOf { .. } | If { .. } => true,
        Pattern(_) => kind == Kind::String,
        Contains { count, .. } => {
            kind == Kind::Array && !count.contains(&Range { min: Bound::count(0), ..old.ranges[&kind].clone() })
        }
        PropertyNames(_) => kind == Kind::Object,
        Unevaluated { kind: constrained, .. } => kind == *constrained,
        Opaque { kinds, .. } => kinds.contains(&kind),
    };
    new.parts.ids().filter(is_left).collect()
}

/// Whether the one string of a case matches, if it has one and that can be told.
pub fn literal_matches(old: &Case<'_>, pattern: &Pattern) -> Option<bool> {
    pattern.matches(old.literal?.as_str()?)
}

/// The case with all but one of its choices left out, in each way, so that the one can be made. Each accepts no less.
pub fn with_one_choice(old: &Case<'_>) -> Vec<All> {
    let choices: BTreeSet<Id> = old.choices().collect();
    let made: All = old.parts.ids().filter(|id| !choices.contains(id)).collect();
    if choices.is_empty() { vec![made] } else { choices.into_iter().map(|choice| made.and(choice)).collect() }
}
