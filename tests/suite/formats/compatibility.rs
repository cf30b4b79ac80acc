//! Files that earlier releases saved. They are added to, and never made again.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::support::run_in;

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/saved")
}

/// The kept file of this name.
pub fn kept(name: &str) -> Value {
    serde_json::from_slice(&fs::read(folder().join(name)).unwrap()).unwrap()
}

fn names() -> Vec<String> {
    let entries = fs::read_dir(folder()).unwrap();
    entries
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .filter(|name| name.ends_with(".json"))
        .collect()
}

#[test]
fn every_kept_certificate_is_accepted() {
    for name in names() {
        let run = run_in(&folder(), &["verify", &name]);
        assert_eq!(run.status, Some(0), "{name}\n{}", run.stderr);
    }
}

#[test]
fn a_file_of_every_documented_kind_is_kept() {
    let page = include_str!("../../../docs/specification/README.md");
    let (_, table) = page.split_once("| `kind` | Made by").unwrap();
    let rows = table.lines().skip(2).take_while(|line| !line.is_empty());
    let kinds = rows.flat_map(|row| row.split('|').nth(1).unwrap().split('`').skip(1).step_by(2));
    let documented: BTreeSet<String> = kinds.chain(["value"]).map(str::to_owned).collect();
    let kind = |name: &String| kept(name)["kind"].as_str().unwrap().to_owned();
    assert_eq!(documented, names().iter().map(kind).collect());
}

#[test]
fn kept_files_load_as_what_they_were() {
    let script = r#"
        vars x, y, z
        ncvars a, b
        v = load("value.json")
        assert v.plain == [none, true, "3/4", 3/4, 2^200]
        assert order(v.field) == 16 and v.root^2 == 2 and v.vector == [8, 9]
        assert v.tensor[1] == ([5, 6; 7, 8] over GF(9))
        assert v.polynomial == x^2*y - 1/3 and v.grid == [0, x, y; -x, 0, z; -y, -z, 0]
        assert pit((v.expression - 2) * b - a).zero
        assert v.function(21) == 42 and v.box(3, 4) == 0 and len(v.set) == 12
        assert v.result.rank == 3 and verify(v.result)

        assert expand(load("sum_of_powers.json")) == 2*x^3 + 12*x*y^2
        assert load("recover.json").value == outer([1, 2, 3, 4], [5, 6, 7, 8])
        assert load("decode.json").message == [1, 2, 3, 4]
        assert load("tensor_rank.json").rank == 3
    "#;
    let run = run_in(&folder(), &["-e", script]);
    assert_eq!(run.status, Some(0), "{}", run.stderr);
}
