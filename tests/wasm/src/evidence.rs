//! Proofs, refutations and diagnoses, and how they print.

use corules::{Cause, prelude::*};

use crate::rules::{Graph, LARGE, SIZES, leaking, ring, unmarked};

/// Proves a query that must hold, and gives the proof once another solver has verified it.
macro_rules! verified {
    ($solver:expr, $($query:tt)*) => {{
        let proof = $solver.$($query)*.prove().unwrap().into_result().unwrap();
        $solver.verify(&proof).unwrap();
        proof
    }};
}

macro_rules! refuted {
    ($query:expr) => {
        $query.prove().unwrap().into_result().unwrap_err()
    };
}

pub fn proofs() {
    for size in SIZES {
        assert_eq!(verified!(ring(size), reaches(0)).subproofs().count(), size);
        assert_eq!(verified!(unmarked(size), avoids(0)).subproofs().count(), size);
        assert_eq!(verified!(ring(size), highest(0)).judgment().output, size - 1);
        assert_eq!(verified!(unmarked(size), lost(3)).judgment().output, 2);
    }
    assert!(unmarked(5).verify(&verified!(ring(5), reaches(0))).is_err());
}

pub fn refutations() {
    for size in SIZES {
        let why = refuted!(ring(size).avoids(0));
        assert_eq!((why.cause(), why.path().len()), (Cause::ConditionFailed, size));
        assert!(why.to_string().contains("is marked"), "{why}");
        assert!(matches!(refuted!(unmarked(size).reaches(0)).cause(), Cause::CircularSupport { .. }));
        assert_eq!(refuted!(ring(size).highest(0).is(size)).cause(), Cause::OutsideBound);
        assert_eq!(refuted!(ring(size).lost(0)).cause(), Cause::NegatedPremiseHolds);
    }
}

pub fn proofs_of_joins() {
    for size in SIZES {
        assert_eq!(verified!(ring(size), cost(0)).judgment().output, (size as u64 - 1) << 32);
        assert_eq!(verified!(leaking(size), cost(0)).judgment().output, 1 << 32);
        assert_eq!(refuted!(ring(size).cost(0).is(0)).cause(), Cause::OtherOutput);
    }
}

pub fn mixed_evidence() {
    for size in SIZES {
        assert_eq!(verified!(ring(size), often(0)).subproofs().count(), size + 1);
        assert!(matches!(refuted!(unmarked(size).often(0)).cause(), Cause::CircularSupport { .. }));
    }
}

pub fn large_evidence() {
    let proof = verified!(ring(LARGE), reaches(0));
    assert!(format!("{proof:#}").lines().count() >= LARGE);
    assert_eq!(verified!(unmarked(LARGE), avoids(0)).subproofs().count(), LARGE);
    assert_eq!(refuted!(ring(LARGE).avoids(0)).path().len(), LARGE);
    assert_eq!(ring(LARGE).avoids(0).diagnose().unwrap().len(), 1);
}

pub fn diagnoses() {
    assert_eq!(ring(3).avoids(0).diagnose().unwrap().to_string(), "/1/2: 2 is marked");
    for size in SIZES {
        assert!(unmarked(size).avoids(0).diagnose().unwrap().is_empty());
        assert_eq!(leaking(size).avoids(0).diagnose().unwrap().to_string(), format!("/{size}: {size} is marked"));
        assert!(!unmarked(size).reaches(0).diagnose().unwrap().is_empty());
        assert!(!unmarked(size).cost(0).diagnose().unwrap().is_empty());
        assert!(!leaking(size).often(0).diagnose().unwrap().is_empty());
        assert!(!ring(size).highest(0).is(size).diagnose().unwrap().is_empty());
    }
}

pub fn pictures_and_pages() {
    macro_rules! assert_exports {
        ($evidence:expr, $word:literal) => {
            let evidence = $evidence;
            let forms = [
                (evidence.to_dot(), "digraph"),
                (evidence.to_latex_document(), "\\end{document}"),
                (evidence.to_html(), "<script"),
            ];
            for (text, sign) in forms {
                assert!(text.contains(sign) && text.contains($word), "{text}");
            }
        };
    }
    for size in SIZES {
        assert_exports!(verified!(ring(size), reaches(0)), "reaches");
        assert_exports!(verified!(ring(size), highest(0)), "highest");
        assert_exports!(refuted!(ring(size).avoids(0)), "avoids");
        assert_exports!(unmarked(size).show(&verified!(unmarked(size), avoids(0))), "safe");
        assert!(ring(size).avoids(0).diagnose().unwrap().to_html().contains("is marked"));
    }
    // Each state has the next as both premises, so the proof as a tree has more nodes than a `u64` counts.
    let shared = || Graph { next: (0..70).map(|s| vec![s + 1; 2]).chain([vec![]]).collect(), mark: 99 }.solver();
    assert_exports!(verified!(shared(), avoids(0)), "avoids");
}
