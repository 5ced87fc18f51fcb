//! Words a refutation in terms of packages.

use corules::Refutation;

use super::archive::{Archive, Mismatch, Offer, PackageId};
use super::relation::Relation;
use super::rules::DependenciesGoal::{self, Installable, Met, Orderable};

/// The chain of packages from one that is not installable to what is missing or removed.
pub fn unmet(archive: &Archive<'_>, refutation: &Refutation<DependenciesGoal>) -> String {
    let chain = chain(archive, packages(refutation));
    let Met { package, dependency } = *refutation.root().goal() else { return format!("{chain}, which is removed") };

    let alternatives = &archive.packages[package].depends[dependency];
    let wanted: Vec<String> = alternatives.iter().map(Relation::to_string).collect();
    let near_misses = alternatives.iter().flat_map(|relation| {
        archive.offers(&relation.name).iter().filter_map(move |offer| near_miss(archive, package, relation, offer))
    });
    let reasons = abridged(near_misses.collect());
    let reason = if reasons.is_empty() { "which is missing".into() } else { format!("but {}", reasons.join("; ")) };
    format!("{chain} needs {}, {reason}", wanted.join(" | "))
}

/// The chain of packages from one that is installable but not orderable, into a cycle and once round it.
pub fn cycle(archive: &Archive<'_>, refutation: &Refutation<DependenciesGoal>) -> String {
    let again = refutation.cycle().first().and_then(|failure| package_of(failure.goal()));
    chain(archive, packages(refutation).chain(again))
}

fn packages(refutation: &Refutation<DependenciesGoal>) -> impl Iterator<Item = PackageId> {
    refutation.path().iter().filter_map(|failure| package_of(failure.goal()))
}

fn package_of(goal: &DependenciesGoal) -> Option<PackageId> {
    match *goal {
        Installable { package } | Orderable { package } => Some(package),
        _ => None,
    }
}

fn chain(archive: &Archive<'_>, packages: impl Iterator<Item = PackageId>) -> String {
    abridged(packages.map(|package| archive.label(package)).collect()).join(" → ")
}

fn near_miss(
    archive: &Archive<'_>,
    dependent: PackageId,
    relation: &Relation<'_>,
    offer: &Offer<'_>,
) -> Option<String> {
    let package = &archive.packages[offer.package];
    let name = &package.name;
    Some(match (archive.mismatch(dependent, relation, offer)?, offer.version) {
        (Mismatch::Version, Some(version)) if *name == relation.name => format!("{name} is at {version}"),
        (Mismatch::Version, Some(version)) => format!("{name} provides version {version}"),
        (Mismatch::Version, None) => format!("{name} gives no version for it"),
        (Mismatch::Architecture, _) => format!("{name} is for {}", package.architecture.unwrap_or(archive.native)),
        (Mismatch::NotMultiArchAllowed, _) => format!("{name} is not `Multi-Arch: allowed`"),
    })
}

/// Keeps both ends of a long list.
fn abridged(mut items: Vec<String>) -> Vec<String> {
    const KEPT: usize = 6;
    if items.len() > 2 * KEPT + 1 {
        let middle = KEPT..items.len() - KEPT;
        items.splice(middle.clone(), [format!("({} more)", middle.len())]);
    }
    items
}
