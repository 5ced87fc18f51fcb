//! The program, on files.

use std::{fs, path::Path, process::Command};

use avro::{Readable, command::compare};
use fastrand::Rng;
use serde_json::{Value, json};

use crate::{enumeration, generate, record};

/// Writes the files into a folder of their own, and gives the exit status, the output and the errors.
fn run(folder: &str, files: &[(&str, &[u8])], arguments: &[&str]) -> (i32, String, String) {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(folder);
    fs::create_dir_all(&folder).unwrap();
    for (name, bytes) in files {
        fs::write(folder.join(name), bytes).unwrap();
    }
    let output = Command::new(env!("CARGO_BIN_EXE_avro")).current_dir(folder).args(arguments).output().unwrap();
    let [out, errors] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), out, errors)
}

#[test]
fn the_sample_prints_what_the_manual_shows() {
    let (status, out, errors) = run("sample", &[], &[]);
    assert_eq!((status, &*errors), (0, ""));
    let report = out.split_once("\n\n").unwrap().1;
    assert!(include_str!("../../../../docs/examples.md").contains(&format!("```text\n{report}```")), "{report}");
}

#[test]
fn the_status_is_0_only_if_all_can_be_read() {
    let cases = [
        (r#""int""#, 0, "All of the data can be read.\nwarning: a large int is rounded to fit a float\n"),
        (r#"["null", "float"]"#, 1, "Only some of the data can be read.\nfault: null cannot be read as float\n"),
        (r#""double""#, 1, "None of the data can be read.\nfault: double cannot be read as float\n"),
    ];
    for (writer, status, out) in cases {
        let files = [("w.avsc", writer.as_bytes()), ("r.avsc", br#""float""#)];
        assert_eq!(run("status", &files, &["w.avsc", "r.avsc"]), (status, out.into(), String::new()));
    }
}

#[test]
fn bad_arguments_are_errors() {
    let cases: [(&[&str], _); 3] = [
        (&["one.avsc"], "error: expected two files, found 1"),
        (&["--fast"], "error: unexpected argument \"--fast\""),
        (&["absent.avsc", "absent.avsc"], "error: absent.avsc: "),
    ];
    for (arguments, start) in cases {
        let (status, out, errors) = run("arguments", &[], arguments);
        assert!(status == 2 && out.is_empty() && errors.starts_with(start), "{errors}");
    }
}

#[test]
fn a_bad_file_is_named_with_the_cause() {
    let fields = |fields: &str| format!(r#"{{"type": "record", "name": "R", "fields": [{fields}]}}"#).into_bytes();
    let old = r#"{"name": "a", "type": {"type": "fixed", "name": "F", "aliases": ["Old"], "size": 1}}"#;
    let cases = [
        (vec![], "not JSON: EOF"),
        (b"{\n\"type\": int}".to_vec(), "line 2"),
        (b"\"caf\xe9\"".to_vec(), "line 1 is not UTF-8"),
        (b"[".repeat(100_000), "recursion limit"),
        (b"Obj\x01\x04".to_vec(), "data file"),
        (br#"{"protocol": "P", "types": []}"#.to_vec(), "protocol"),
        (b"7".to_vec(), "a type must be"),
        (br#"["int", "int"]"#.to_vec(), "duplicate"),
        (fields(r#"{"name": "a", "type": "Absent"}"#), "no type is named `Absent`"),
        (fields(&format!(r#"{old}, {{"name": "b", "type": "Old"}}"#)), "no type is named `Old`"),
        (fields(r#"{"name": "a", "type": {"type": "fixed", "name": "R", "size": 1}}"#), "`R` is defined twice"),
        (fields(r#""a""#), "a field must be an object"),
        (fields(r#"{"name": "a", "type": "int", "aliases": "b"}"#), "`aliases` must be"),
        (fields(r#"{"name": "a", "type": "int", "default": "none"}"#), "default"),
        (fields(r#"{"name": "a", "type": {"type": "map", "values": "int", "size": "big"}, "default": 1}"#), "default"),
    ];
    for (bytes, cause) in cases {
        for arguments in [["bad.avsc", "good.avsc"], ["good.avsc", "bad.avsc"]] {
            let (status, out, errors) = run("bad", &[("bad.avsc", &bytes), ("good.avsc", br#""int""#)], &arguments);
            assert_eq!((status, &*out, errors.lines().count()), (2, "", 1), "{errors}");
            assert!(errors.starts_with("error: bad.avsc: ") && errors.contains(cause), "{cause}: {errors}");
        }
    }
}

#[test]
fn a_damaged_schema_is_refused_by_name_or_reads_its_own_data() {
    fn damage(value: &mut Value, rng: &mut Rng) {
        let parts: Vec<_> = match value {
            Value::Array(items) => items.iter_mut().collect(),
            Value::Object(members) => members.values_mut().collect(),
            _ => Vec::new(),
        };
        match rng.choice(parts).filter(|_| rng.u32(..8) > 0) {
            Some(part) => damage(part, rng),
            None => {
                *value = rng.choice([json!(null), json!(-1), json!(""), json!("R0"), json!("é"), json!({})]).unwrap()
            }
        }
    }
    let mut refused = 0;
    for seed in 0..1000 {
        let mut rng = Rng::with_seed(seed);
        let mut schema = generate::pair(&mut rng).1;
        damage(&mut schema, &mut rng);
        let text = schema.to_string();
        match compare([("w", text.as_bytes()), ("r", text.as_bytes())]) {
            Ok((readable, _)) => assert_eq!(readable, Readable::All, "{text}"),
            Err(error) => {
                assert!(error.starts_with("w: "), "{error}");
                refused += 1;
            }
        }
    }
    assert!((500..950).contains(&refused), "{refused}");
}

#[test]
fn files_from_windows_are_read() {
    let text = "\u{feff}[\"null\",\r\n\"int\"]\r\n";
    let utf16 = Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
    assert_eq!(compare([("w", text.as_bytes()), ("r", &utf16)]), Ok((Readable::All, vec![])));
}

#[test]
fn a_long_chain_of_records_whose_paths_double_is_compared() {
    let schema = |symbol| {
        let link = |n: usize| record(&format!("T{}", n + 1), &["a", "b"].map(|name| (name, json!(format!("T{n}")))));
        // The writer's last branch leads through all the others.
        Value::from_iter([enumeration("T0", &["A", symbol])].into_iter().chain((0..300).map(link))).to_string()
    };
    let (readable, places) = compare([("w", schema("B").as_bytes()), ("r", schema("C").as_bytes())]).unwrap();
    assert_eq!(readable, Readable::Some);
    assert!((301..=1000).contains(&places.len()), "{}", places.len());
}
