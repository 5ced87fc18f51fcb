//! HTML exports in a real browser. `.ci/browser` runs this; `cargo test` needs no browser.

use std::fs;
use std::path::Path;
use std::process::Command;

use corules::dynamic::{self, Checker, Instances};
use corules::prelude::*;

use crate::systems::*;

const LARGE: u32 = 100_000;

/// Text that means something to HTML, to JSON or to a script.
const MARKUP: &[&str] = &[
    "</script><script>document.title = 'run'</script>",
    "</ScRiPt ><img src=x onerror=\"document.title = 'run'\">",
    "<!--<script>",
    "--> ]]> </style></title>",
    r#""}]} ' ` ${1} \u003c $& (.*"#,
    "  two  spaces  \u{2066}\u{200f}שלום",
];

struct Countdown;

impl dynamic::Rules for Countdown {
    type Judgment = u32;

    fn rules(&self, n: &u32, instances: &mut Instances<'_, u32>) -> Result<(), Undecided> {
        instances.add(n.checked_sub(1))
    }
}

corules! {
    struct Schemas;

    /// Its faults come in another order than their trails, and both cases have those under `.arc`.
    #[notation("{new} against {old}")]
    inductive compatible(old: &'static str, new: &'static str);
    rule cases: compatible(_, _) where forall case in [1, 2] { config(case) at ".config" };

    #[notation("#/definitions/Config/anyOf/{case} against #/definitions/TopLevelSpec/properties/config")]
    inductive config(case: u32);
    rule first: config(1) where
        mark(1, "axis") at ".axis",
        forall index in (0..120).rev() { absent(index) at ".entries[{index}]" else "is no longer allowed" },
        mark(1, "arc") at ".arc";
    rule second: config(2) where
        absent(0) at ".arcLabelsBaselineOffset" else "is now <b>required</b>, and was optional in each earlier version",
        mark(2, "arc") at ".arc";

    #[notation("#/definitions/Config/anyOf/{case}/properties/{name} against #/definitions/MarkConfig")]
    inductive mark(case: u32, name: &'static str);
    rule fields: mark(_, _) where
        forall field in ["radius", "angle"] { absent(0) at ".{field}" else "must now be at least 0" },
        absent(0) at ".stops[*]" else "no longer accepts null";

    inductive absent(index: u32);
    rule never: absent(_) where if false;

    /// Three methods return one type.
    inductive service(is_broken: bool);
    rule methods: service(is_broken) where forall name in ["get", "put", "list"] { account(is_broken) at ".{name}()" };

    inductive account(is_broken: bool);
    rule fields: account(is_broken) where note() at ".note", balance(is_broken) at ".balance";

    inductive balance(is_broken: bool);
    rule number: balance(is_broken) where check!(!is_broken, "is now a text");

    inductive note();
    rule dropped: note() where warn!("is <i>dropped</i>");

    inductive doubles(levels: u32);
    rule both: doubles(n @ 1..) where doubles(n - 1) at "l", doubles(n - 1) at "r";
    rule last: doubles(0) where fail!("the end");
}

#[test]
#[ignore = "needs Node.js and Chromium"]
fn the_pages_work_in_chromium() {
    let mut rules = Rules.solver();
    let texts = hostile().into_iter().chain(MARKUP.iter().map(|&text| Raw(text.to_owned())));
    let said = proof(rules.all_said(texts.collect()).prove());
    let unsaid = refutation(rules.unsaid(Raw(MARKUP[0].to_owned())).prove());
    let changes = Schemas.solver().compatible("schemas/v4.17.0.json", "schemas/v5.23.0.json").diagnose().unwrap();
    let [broken, lossy] = [true, false].map(|is_broken| Schemas.solver().service(is_broken).diagnose().unwrap());
    let warnings = Vec::from_iter(broken.warnings().map(ToString::to_string));
    let files = [
        ("maximum.html", proof(maximum(2)).to_html()),
        ("outside.html", refutation(maximum(3)).to_html()),
        ("circular.html", refutation(rules.round(0, 1, 2).prove()).to_html()),
        ("small.html", refutation(rules.small(vec![1, 20]).prove()).to_html()),
        ("shared.html", proof(rules.twice(100).prove()).to_html()),
        ("bushy.html", proof(rules.bushy(1, 7).prove()).to_html()),
        ("endless.html", endless(0).to_html()),
        ("dynamic.html", proof(Checker::inductive(Countdown).query(2).prove()).to_html()),
        ("said.html", said.to_html()),
        ("said.txt", said.to_string()),
        ("unsaid.html", unsaid.to_html()),
        ("unsaid.txt", unsaid.to_string()),
        ("changes.html", changes.to_html()),
        ("changes.txt", changes.to_string()),
        ("broken.html", broken.to_html()),
        ("broken.txt", format!("{broken:#}\n{}", warnings.join("\n"))),
        ("lossy.html", lossy.to_html()),
        ("doubles.html", Schemas.solver().doubles(LARGE / 10).diagnose().unwrap().to_html()),
        ("wide.html", proof(rules.wide(4 * LARGE).prove()).to_html()),
        ("ring.html", proof(rules.ring(0, LARGE).prove()).to_html()),
        ("doomed.html", refutation(rules.doomed(LARGE).prove()).to_html()),
    ];
    // The files stay, to be looked at.
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("pages");
    fs::create_dir_all(&folder).unwrap();
    for (name, contents) in files {
        fs::write(folder.join(name), contents).unwrap();
    }
    let tests = ["page", "diagnosis", "history"].map(|name| format!("tests/browser/{name}.test.mjs"));
    let status = Command::new("node").arg("--test").args(tests).env("PAGES", folder).status();
    assert!(status.expect("cannot run node").success());
}
