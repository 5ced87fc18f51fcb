//! The `installable` example, from bytes and arguments to its report.

use std::io::{self, Write};

use command::{Options, check, run};
use version::Version;

#[path = "../../examples/installable/architecture.rs"]
mod architecture;
#[path = "../../examples/installable/archive.rs"]
mod archive;
#[path = "../../examples/installable/command.rs"]
mod command;
#[path = "../../examples/installable/control.rs"]
mod control;
#[path = "../../examples/installable/decode.rs"]
mod decode;
#[path = "../../examples/installable/explain.rs"]
mod explain;
#[path = "../../examples/installable/package.rs"]
mod package;
#[path = "../../examples/installable/relation.rs"]
mod relation;
#[path = "../../examples/installable/report.rs"]
mod report;
#[path = "../../examples/installable/rules.rs"]
mod rules;
#[path = "../../examples/installable/version.rs"]
mod version;

mod like_dpkg;

const SAMPLE: &str = include_str!("../../examples/installable/sample.status");

fn options(arguments: &str) -> Result<Options, String> {
    Options::parse(arguments.split_whitespace().map(Into::into))
}

fn report(file: impl AsRef<[u8]>, arguments: &str) -> Result<String, String> {
    check(file.as_ref(), &options(arguments)?)
}

/// The lines under a heading.
fn section(report: &str, heading: &str) -> Vec<String> {
    let section = report.split("\n\n").find(|section| section.starts_with(heading)).expect(heading);
    section.lines().skip(1).map(|line| line.trim().to_owned()).collect()
}

/// Why `app` is not installable beside `others`, or `met`. In `others`, `;` ends a line.
fn verdict(depends: &str, others: &str) -> String {
    let file = format!("Package: app\nArchitecture: amd64\nDepends: {depends}\n\n{}", others.replace(';', "\n"));
    let unmet = section(&report(file, "--arch amd64").unwrap(), "Dependencies not met");
    unmet.into_iter().find(|line| line.starts_with("app ")).unwrap_or("met".into())
}

#[test]
fn the_sample_is_sorted_and_explained() {
    let report = report(SAMPLE, "--remove zlib1g --why tiny-mail").unwrap();
    assert!(report.starts_with("Packages: 12 (native architecture amd64)\nLeft out as not installed: 1\n"), "{report}");
    assert!(report.contains("Conflicts and Breaks are not considered"));
    assert_eq!(section(&report, "Dependencies met without a cycle: 2"), ["gcc-12-base", "tzdata"]);
    assert_eq!(section(&report, "Dependencies met only through a cycle: 6")[5], "zlib1g → libc6 → libgcc-s1 → libc6");
    let unmet = [
        "backup-gui needs backup-tool (>= 2.0), but backup-tool is at 2.0~rc1-1",
        "desktop → old-viewer needs libold1, which is missing",
        "old-viewer needs libold1, which is missing",
        "retro-game:i386 needs zlib1g, but zlib1g is for amd64",
    ];
    assert_eq!(section(&report, "Dependencies not met: 4"), unmet);
    let broken = ["backup-tool → python3 → zlib1g, which is removed", "python3 → zlib1g, which is removed"];
    assert_eq!(section(&report, "Broken by removing zlib1g: 2"), broken);
    let why = section(&report, "tiny-mail is installable only through a cycle");
    assert_eq!(why, ["tiny-mail → libgcc-s1 → libc6 → libgcc-s1"]);
}

#[test]
fn the_way_a_file_is_saved_makes_no_difference() {
    let marked = format!("\u{feff}{}", SAMPLE.replace('\n', "\r\n"));
    let utf16 = |bytes: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let latin1: Vec<u8> = SAMPLE.chars().map(|c| u8::try_from(c).unwrap()).collect();
    assert!(str::from_utf8(&latin1).is_err());
    let texts = [
        marked.clone(),
        SAMPLE.replace('\n', "\r"),
        SAMPLE.replace("\n\n", "\n \t\n\n\u{feff}"),
        SAMPLE.replace('\n', "  \n# a comment\n"),
        SAMPLE.replace(", ", ",\n\t").replace(" (", "(").replace(">= ", ">="),
        SAMPLE.replace("Package:", "PACKAGE:").replace("Depends: ", "depends:").replace("Status", "status"),
        SAMPLE.trim_end().to_owned() + ",",
    ];
    let files =
        texts.map(String::into_bytes).into_iter().chain([utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), latin1]);
    let expected = report(SAMPLE, "--remove zlib1g");
    for (index, file) in files.enumerate() {
        assert_eq!(report(file, "--remove zlib1g"), expected, "variant {index}");
    }
}

#[test]
fn versions_are_ordered_as_debian_policy_says() {
    let ascending = "0.9 1~~ 1~~a 1~ 1-0~ 1 1-1~bpo1 1-1 1-1+b1 1-2 1-10 1A 1a 1+ 1-1-1 1.0 1.2 1.10 \
                     1.99999999999999999999998 1.99999999999999999999999 9 1:0 1:0:1 2:0 10:0";
    let versions: Vec<_> = ascending.split(' ').map(|text| Version::parse(text).expect(text)).collect();
    for (i, a) in versions.iter().enumerate() {
        for (j, b) in versions.iter().enumerate() {
            assert_eq!(a.cmp(b), i.cmp(&j), "{a} and {b}");
        }
    }
    assert_eq!(Version::parse("0:1.00-0").unwrap(), Version::parse("1.0").unwrap());
    for invalid in ["", "1 2", "a:1", ":1", "1:", "1-", "-1"] {
        assert!(Version::parse(invalid).is_none(), "{invalid}");
    }
}

#[test]
fn operators_accept_the_right_versions() {
    for (operator, accepted) in
        [("<<", "1"), ("<=", "12"), ("=", "2"), (">=", "23"), (">>", "3"), ("<", "12"), (">", "23")]
    {
        for version in ['1', '2', '3'] {
            let verdict = verdict(&format!("lib ({operator} 2)"), &format!("Package: lib;Version: {version}"));
            assert_eq!(verdict == "met", accepted.contains(version), "{version} {operator} 2");
        }
    }
}

#[test]
fn alternatives_provides_and_statuses() {
    for (depends, others, expected) in [
        ("gone | LIB", "Package: Lib", "met"),
        ("gone | lost", "", "app needs gone | lost, which is missing"),
        ("lib", "Package: lib;Pre-Depends: gone", "app → lib needs gone, which is missing"),
        ("lib", "Package: lib;Conflicts: app;Breaks: app;Recommends: gone", "met"),
        ("mta", "Package: mail;Provides: mta", "met"),
        (
            "mta (>= 1)",
            "Package: mail;Version: 2;Provides: mta",
            "app needs mta (>= 1), but mail gives no version for it",
        ),
        ("mta (>= 2)", "Package: mail;Version: 1;Provides: mta (= 2)", "met"),
        (
            "mta (>= 2)",
            "Package: mail;Version: 3;Provides: mta (= 1)",
            "app needs mta (>= 2), but mail provides version 1",
        ),
        ("lib", "Package: lib;Version: 2;Depends: gone;;Package: lib;Version: 1", "met"),
        (
            "lib (>= 2)",
            "Package: lib;Version: 2;Depends: gone;;Package: lib;Version: 1",
            "app → lib=2 needs gone, which is missing",
        ),
        ("lib", "Package: lib;Status: deinstall ok installed", "met"),
        ("lib", "Package: lib;Status: hold ok unpacked", "met"),
        ("lib", "Package: lib;Status: install ok not-installed", "app needs lib, which is missing"),
        ("mta", "Package: mail;Status: deinstall ok config-files;Provides: mta", "app needs mta, which is missing"),
    ] {
        assert_eq!(verdict(depends, others), expected, "{depends} with {others}");
    }
}

#[test]
fn qualifiers_follow_multi_arch() {
    for (architecture, multi_arch, met) in [
        ("amd64", "no", &["lib", "lib:amd64", "lib:native"][..]),
        ("all", "allowed", &["lib", "lib:any", "lib:amd64", "lib:native"]),
        ("i386", "same", &["lib:i386"]),
        ("i386", "allowed", &["lib:any", "lib:i386"]),
        ("i386", "foreign", &["lib", "lib:i386"]),
    ] {
        let lib = format!("Package: lib;Architecture: {architecture};Multi-Arch: {multi_arch}");
        for depends in ["lib", "lib:any", "lib:amd64", "lib:i386", "lib:native"] {
            assert_eq!(verdict(depends, &lib) == "met", met.contains(&depends), "{depends} with {lib}");
        }
    }
    let expected = "app needs lib:any, but lib is not `Multi-Arch: allowed`";
    assert_eq!(verdict("lib:any", "Package: lib;Architecture: amd64"), expected);
    assert_eq!(verdict("lib:any", "Package: lib"), "met");
}

#[test]
fn restrictions_drop_an_alternative() {
    let kept = ["[amd64]", "[i386 linux-any]", "[any-amd64]", "[!hurd-any !i386]", "<!nocheck>", "<cross> <!stage1>"];
    let dropped = ["[i386]", "[!any]", "[hurd-amd64 x32]", "[musl-any-any]", "<cross>", "[amd64] <!nocheck cross>"];
    for restriction in kept.iter().chain(&dropped) {
        assert_eq!(
            verdict(&format!("gone {restriction}"), "") == "met",
            dropped.contains(restriction),
            "{restriction}"
        );
    }
    assert_eq!(verdict("lib [i386] | gone", "Package: lib"), "app needs gone, which is missing");
    assert!(architecture::matches("any-arm", "armhf") && !architecture::matches("armel", "armhf"));
}

/// The tuples are those that dpkg 1.21.22 gives for these names.
#[test]
fn a_wildcard_matches_each_part_of_the_tuple() {
    for (name, tuple) in [
        ("arm64ilp32", ["ilp32", "gnu", "linux", "arm64"]),
        ("mips64r6", ["abi64", "gnu", "linux", "mips64r6"]),
        ("mips64r6el", ["abi64", "gnu", "linux", "mips64r6el"]),
        ("mipsn32r6", ["abin32", "gnu", "linux", "mips64r6"]),
        ("mipsn32r6el", ["abin32", "gnu", "linux", "mips64r6el"]),
        ("musl-linux-mips64", ["base", "musl", "linux", "mips64"]),
        ("freebsd-amd64", ["base", "bsd", "freebsd", "amd64"]),
        ("solaris-sparc", ["base", "sysv", "solaris", "sparc"]),
        ("uclinux-armel", ["eabi", "uclibc", "uclinux", "arm"]),
        ("mint-m68k", ["base", "tos", "mint", "m68k"]),
    ] {
        for (index, part) in tuple.into_iter().enumerate() {
            let matches = |part| {
                let mut wildcard = ["any"; 4];
                wildcard[index] = part;
                architecture::matches(&wildcard.join("-"), name)
            };
            assert!(matches(part) && !matches("other"), "{part} in {name}");
        }
    }
}

#[test]
fn the_native_architecture_is_that_of_dpkg_or_the_commonest() {
    let file = "Package: a\nArchitecture: i386\n\nPackage: b\nArchitecture: i386\n\nPackage: c\nArchitecture: arm64\n";
    assert!(report(file, "").unwrap().contains("architecture i386"));
    assert!(report(file.replace(": c", ": dpkg"), "").unwrap().contains("architecture arm64"));
    assert!(report(file, "--arch=riscv64").unwrap().contains("architecture riscv64"));
}

#[test]
fn a_cycle_counts_only_where_nothing_else_will_do() {
    let file =
        "Package: a\nDepends: bad | b\n\nPackage: b\nDepends: a | c\n\nPackage: c\n\nPackage: bad\nDepends: gone";
    assert_eq!(section(&report(file, "").unwrap(), "Dependencies met without a cycle"), ["a", "b", "c"]);
    let without_c = report(file, "--remove c --why a").unwrap();
    assert!(section(&without_c, "Broken by removing c: 0").is_empty());
    assert_eq!(section(&without_c, "a is installable only through a cycle"), ["a → b → a"]);
}

#[test]
fn why_lists_every_unmet_dependency() {
    let file = "Package: app\nDepends: lib, gone, old\n\nPackage: lib\nDepends: lost, app\n\nPackage: old";
    let why = section(&report(file, "--remove old --why app").unwrap(), "app is not installable");
    let expected =
        ["app needs gone, which is missing", "app → old, which is removed", "app → lib needs lost, which is missing"];
    assert_eq!(why, expected);
}

#[test]
fn one_version_or_architecture_can_be_removed() {
    let file = "Package: app\nArchitecture: amd64\nDepends: lib\n\nPackage: lib\nArchitecture: amd64\nVersion: 1\n\n\
                Package: lib\nArchitecture: amd64\nVersion: 2\n\nPackage: lib\nArchitecture: i386\nVersion: 2\n";
    for (selector, heading) in [
        ("lib", "Broken by removing lib=1, lib=2, lib:i386: 1"),
        ("lib:amd64", "Broken by removing lib=1, lib=2: 1"),
        ("lib:i386", "Broken by removing lib:i386: 0"),
        ("lib=2", "Broken by removing lib=2, lib:i386: 0"),
    ] {
        assert!(report(file, &format!("--remove {selector}")).unwrap().contains(heading), "{selector}");
    }
}

#[test]
fn long_lists_and_chains_are_cut() {
    let file: String = (0..1000).map(|n| format!("Package: p{n}\nDepends: p{}\n\n", n + 1)).collect();
    let unmet = section(&report(&file, "").unwrap(), "Dependencies not met: 1000");
    assert!(unmet[0].contains("p5 → (988 more) → p994") && unmet[0].ends_with("p999 needs p1000, which is missing"));
    assert!(unmet[10].starts_with("… and 990 more"));
    assert_eq!(section(&report(&file, "--all").unwrap(), "Dependencies not met").len(), 1000);
}

#[test]
fn a_bad_file_is_reported_with_its_line() {
    let cases: &[(&[u8], &str)] = &[
        (b"", "the file is empty"),
        (b"\xef\xbb\xbf\n# nothing\n", "the file is empty"),
        (b"\x1f\x8b\x08\0", "the file is compressed with gzip"),
        (b"\xfd7zXZ\0\0", "the file is compressed with xz"),
        (b"\x04\x22\x4d\x18", "the file is compressed with lz4"),
        (b"P\0a\0", "the file has NUL bytes"),
        (b"\xff\xfeP\0a", "the file is UTF-16, but ends"),
        (b"Package: a\nno colon", "line 2: expected `Field: value`"),
        (b"Package: a\n\n Depends: b", "line 3: expected a field before"),
        (b"Package: a\n\nVersion: 1", "line 3: this stanza has no Package"),
        (b"Package: a\nVersion: 1\npackage: b", "line 3: a second Package field, after that on line 1"),
        (b"Package: caf\xe9", "line 1: expected a package name"),
        (b"Package: a\x1b[2J", "line 1: expected a package name, found \"a\\u{1b}[2J\""),
        (b"Package: a\nVersion: 1 2", "line 2: expected a version"),
        (b"Package: a\nStatus: installed", "line 2: expected a status"),
        (b"Package: a\nMulti-Arch: yes", "line 2: expected `no`"),
        (b"Package: a\nArchitecture: any", "line 2: expected the one architecture of a binary package"),
        (b"Package: a\r\nDepends: b,\r\n# c\r\n c,\r\n d (>= 1", "line 5: expected `name (>= version)"),
        (b"Package: a\nDepends: b c", "line 2: expected `name (>= version)"),
        (b"Package: a\nDepends: b <= 1>", "line 2: expected `name (>= version)"),
        (b"Package: a\nDepends: b |", "line 2: expected a package name"),
        (b"Package: a\nDepends: ${misc:Depends}", "line 2: expected a package name"),
        (b"Package: a\nDepends: b:", "line 2: expected an architecture"),
        (b"Package: a\nDepends: b (=> 1)", "line 2: expected one operator and one version"),
        (b"Package: a\nDepends: b [i386 !amd64]", "line 2: expected architectures"),
        (b"Package: a\nProvides: b | c", "line 2: expected no alternatives"),
    ];
    for (file, expected) in cases {
        let message = report(file, "").unwrap_err();
        assert!(message.starts_with(expected), "{message:?} for \"{}\"", file.escape_ascii());
    }
}

#[test]
fn bad_arguments_are_named() {
    for (arguments, expected) in [
        ("--remove zlib", "no installed or available package is \"zlib\""),
        ("--remove libold1", "no installed or available package is \"libold1\""),
        ("--why mail-transport-agent", "mail-transport-agent comes from tiny-mail"),
        ("--remove", "--remove needs a value"),
        ("--arch x86_64", "--arch needs an architecture"),
        ("--delete", "unexpected argument \"--delete\""),
        ("status zlib1g", "unexpected argument \"zlib1g\""),
        ("no/such/file", "no/such/file: "),
    ] {
        let message = options(arguments).and_then(|options| run(options, &mut io::sink())).unwrap_err();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn a_closed_pipe_is_no_error_but_a_full_disk_is() {
    struct Failing(io::ErrorKind);

    impl Write for Failing {
        fn write(&mut self, _: &[u8]) -> io::Result<usize> {
            Err(self.0.into())
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    assert_eq!(run(Options::default(), &mut Failing(io::ErrorKind::BrokenPipe)), Ok(()));
    let message = run(Options::default(), &mut Failing(io::ErrorKind::StorageFull)).unwrap_err();
    assert!(message.starts_with("cannot write the report"), "{message}");
}
