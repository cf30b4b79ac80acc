//! Tables of lower bounds, as their files are kept, resumed and merged.

use std::fs;
use std::path::Path;

use serde_json::json;

use crate::formats::compatibility::kept;
use crate::formats::tampering::is_accepted;
use crate::support::run_in;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

#[test]
fn kept_checkpoints_and_shards_go_on() {
    let folder = tempfile::tempdir().unwrap();
    for entry in Path::new(ROOT)
        .join("tests/saved/table")
        .read_dir()
        .unwrap()
    {
        let entry = entry.unwrap();
        fs::copy(entry.path(), folder.path().join(entry.file_name())).unwrap();
    }
    let script = r#"import tensors; T = truncated_polymul(5) over GF(2)
        new = decompose(T, rank = 10, method = "table", shard = [1, 2], checkpoint = "checkpoint-1.json")
        for second in [new, load("shard-1.json")] {
          r = merge([load("shard-0.json"), second])
          assert r.status == "impossible" and verify(r, input = T)
        }"#;
    let run = run_in(folder.path(), &["-e", script]);
    assert_eq!(run.status, Some(0), "{}", run.stderr);
}

#[test]
fn a_proof_without_a_table_is_refused() {
    let mut certificate = kept("tensor_rank-table.json");
    assert!(is_accepted(&certificate));
    certificate["proof"]["tables"] = json!([]);
    assert!(!is_accepted(&certificate));
}

#[test]
fn a_table_is_refused_where_it_cannot_apply() {
    for (tensor, words) in [
        ("w_state()", "at most 256 elements"),
        ("w_state(4) over GF(2)", "order 3"),
        ("[1, ?; 0, 1 | 0, 1; 1, 1] over GF(2)", "wildcards"),
    ] {
        let script = format!("import tensors\ndecompose({tensor}, method = \"table\")");
        let run = run_in(Path::new(ROOT), &["-e", &script]);
        assert!(
            run.status == Some(1) && run.stderr.contains(words),
            "{}",
            run.stderr
        );
    }
}
