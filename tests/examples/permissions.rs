//! The `permissions` example, from bytes and arguments to its answers.

use std::io::{self, Write};

use source::Source;

#[path = "../../examples/permissions/command.rs"]
mod command;
#[path = "../../examples/permissions/definition.rs"]
mod definition;
#[path = "../../examples/permissions/explain.rs"]
mod explain;
#[path = "../../examples/permissions/model.rs"]
mod model;
#[path = "../../examples/permissions/rules.rs"]
mod rules;
#[path = "../../examples/permissions/script.rs"]
mod script;
#[path = "../../examples/permissions/source.rs"]
mod source;
#[path = "../../examples/permissions/tuple.rs"]
mod tuple;

mod oracle;

const SAMPLE: &str = include_str!("../../examples/permissions/sample.txt");

const TEAMS: &str = "type user\ntype team\ndefine member: [user, team#member]\n";

fn answers(file: impl AsRef<[u8]>) -> Result<String, String> {
    let mut out = Vec::new();
    command::answer(&[Source::new("file", file.as_ref())?], &mut out)?;
    Ok(String::from_utf8(out).unwrap())
}

/// Each verdict with the lines below it, which lose their indentation.
fn blocks(answers: &str) -> Vec<Vec<&str>> {
    let lines = Vec::from_iter(answers.lines());
    let blocks = lines.chunk_by(|_, line| line.starts_with(' '));
    blocks.map(|block| block.iter().map(|line| line.trim()).collect()).collect()
}

#[test]
fn the_sample_shows_each_kind_of_answer() {
    let mut out = Vec::new();
    command::run([], &mut out).unwrap();
    let printed = String::from_utf8(out).unwrap();
    let blocks = blocks(&printed);
    let verdicts = blocks.iter().map(|block| block[0].split(' ').next().unwrap());
    assert_eq!(Vec::from_iter(verdicts), ["allow", "deny", "deny", "allow", "deny", "deny"]);

    let sorted = |lines: &[&str]| {
        Vec::from_iter(std::collections::BTreeSet::from_iter(lines.iter().map(|line| line.to_string())))
    };
    let grounds = [
        "document:plan parent folder:work",
        "folder:work viewer team:staff#member",
        "not excluded from document:plan by `banned`",
        "team:core member user:anne",
        "team:staff member team:core#member",
    ];
    assert_eq!(sorted(&blocks[0][1..]), grounds);
    let ban = ["document:plan banned team:guests#member", "team:guests member user:bob"];
    assert_eq!(blocks[2][1..], ["excluded from document:plan by `banned`", ban[0], ban[1]]);
    assert!(blocks[4][1].starts_with("not listed as approver of document:plan"), "{printed}");
    assert!(
        blocks[5][1].starts_with("undefined") && blocks[5].concat().contains("has(document:plan, banned, user:anne)")
    );
}

#[test]
fn a_ban_on_teams_that_only_contain_each_other_bans_nobody() {
    let file = format!(
        "{TEAMS}define banned: [team#member]\ndefine reader: [user] but not banned
        grant team:a member team:b#member\ngrant team:b member team:a#member\ngrant team:c banned team:a#member
        grant team:c reader user:anne\ncheck team:c reader user:anne"
    );
    assert!(answers(file).unwrap().starts_with("allow"));
}

#[test]
fn revoking_what_was_not_granted_is_reported() {
    let printed = answers(format!("{TEAMS}grant team:a member user:anne\nrevoke team:a member user:ann"));
    assert_eq!(printed.unwrap(), "nothing to revoke: team:a member user:ann\n");
}

#[test]
fn line_ends_marks_and_spaces_change_nothing() {
    let files = [
        format!("\u{feff}{}", SAMPLE.replace('\n', "\r\n")).into_bytes(),
        SAMPLE.replace('\n', "\r").into_bytes(),
        SAMPLE.replace(' ', " \t").replace('\n', " # note\n\n").into_bytes(),
        [b"# caf\xe9\n", SAMPLE.trim_end().as_bytes()].concat(),
    ];
    for file in files {
        assert_eq!(answers(file).unwrap(), answers(SAMPLE).unwrap());
    }
}

#[test]
fn bad_input_gets_its_line() {
    let deep = format!("define x: {}", "(".repeat(100_000));
    let cases = [
        ("defin x: member\ntype other", "found `defin`"),
        ("type team", "declared twice"),
        ("type", "a name is missing"),
        ("define member: [user]", "defined twice"),
        ("define x member", "expected `define RELATION: EXPRESSION`"),
        ("define x:", "expected a relation, `[` or `(`, found the end"),
        ("define or: member", "expected a relation, found `or`"),
        ("define x: member but not baned", "has no relation `baned`"),
        ("define x: member but member", "expected `not`"),
        ("define x: member or member and member", "add parentheses"),
        ("define x: member but not member but not member", "add parentheses"),
        ("define x: member member", "or the end of the line, found `member`"),
        ("define x: (member", "expected `)`"),
        ("define x: []", "expected a type"),
        ("define x: [user team]", "expected `]`"),
        ("define x: [usr]", "no type `usr`"),
        ("define x: [team#owner]", "no relation `owner`"),
        ("define x: [user] or [team]", "only one list"),
        ("define x: member from member", "needs a list of plain types"),
        ("define x: member from y\ndefine y: [user]", "no type of `y` has `member`"),
        (&deep, "more than 100 deep"),
        ("grant team:a member", "expected OBJECT RELATION USER"),
        ("grant a member user:b", "expected TYPE:ID"),
        ("grant team:* member user:b", "has '*'"),
        ("grant team:a member user:b,", "has ','"),
        ("grant team:a member user:\u{1b}b", "`\\u{1b}b`"),
        ("revoke team:a member user:*", "does not list `user:*`"),
        ("check team:a owner user:b", "no relation `owner`"),
        ("check team:a member usr:b", "no type `usr`"),
        ("c\0h\0e\0c\0k\0", "UTF-8"),
    ];
    for (line, message) in cases {
        let error = answers(format!("{TEAMS}{line}")).unwrap_err();
        assert!(error.starts_with("file:4: ") && error.contains(message), "{error}");
    }
    assert!(answers("# nothing").unwrap_err().starts_with("file: there is no model"));
    assert!(answers("define x: y").unwrap_err().starts_with("file:1: `define` needs a `type`"));
    assert!(
        answers(format!("{TEAMS}check team:a member user:b\ntype x")).unwrap_err().starts_with("file:5: the model")
    );
    assert!(answers(b"type user\ntype caf\xe9").unwrap_err().starts_with("file:2: this is not text in UTF-8"));

    let run = |argument: &str| command::run([argument.into()], &mut io::sink()).unwrap_err();
    assert!(run("no-such-file").starts_with("no-such-file: ") && run("--fast").contains("usage"));
}

#[test]
fn a_long_chain_needs_no_stack() {
    let length = 20_000;
    let links = (0..length).map(|team| format!("grant team:{team} member team:{}#member\n", team + 1));
    let (last, check) = (format!("team:{length} member user:anne"), "check team:0 member user:anne");
    let file = format!("{TEAMS}{}grant {last}\n{check}\nrevoke {last}\n{check}", String::from_iter(links));
    let thread = std::thread::Builder::new().stack_size(1 << 20).spawn(|| answers(file));
    let printed = thread.unwrap().join().unwrap().unwrap();
    let [allowed, denied] = &blocks(&printed)[..] else { panic!("two checks") };
    assert_eq!((allowed.len(), denied.len()), (length + 2, 2));
    assert!(denied[0].starts_with("deny") && denied[1].len() < 300, "{denied:?}");
}

#[test]
fn a_denial_lists_at_most_ten_reasons() {
    let links = String::from_iter((0..30).map(|team| format!("grant team:{team} up team:{}\n", team + 1)));
    let file = format!("{TEAMS}define up: [team]\ndefine all: member and all from up\n{links}check team:0 all user:a");
    // Each of 31 teams lacks the member, and the last has no `up`.
    assert_eq!(blocks(&answers(file).unwrap())[0][11..], ["(22 more)"]);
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

    assert_eq!(command::run([], &mut Failing(io::ErrorKind::BrokenPipe)), Ok(()));
    assert!(command::run([], &mut Failing(io::ErrorKind::StorageFull)).unwrap_err().starts_with("cannot write"));
}
