use corules::prelude::*;

#[derive(Debug)]
pub struct Package {
    pub version: u32,
    pub needs: Vec<usize>,
}

corules! {
    pub struct Registry<'a> { packages: &'a [Package], oldest: u32 }

    /// It and all that it needs are recent.
    coinductive usable(id: usize) else self.oldest.to_string();
    rule all: usable(id) where
        let package = &self.packages[id],
        recent(package) at "version",
        forall &other in package.needs.iter() { usable(other) };

    inductive recent(#[key(|keyed| keyed.version)] package: &'a Package);
    rule since: recent(candidate) where if candidate.version >= self.oldest else "too old";

    inductive broken(id: usize);
    rule unusable: broken(id) where !usable(id), if self.packages.iter().any(|each| each.needs.contains(&id));
}

pub fn check(packages: &[Package]) -> Result<bool, Undecided> {
    Registry { packages, oldest: 1 }.solver().usable(0).holds()
}
