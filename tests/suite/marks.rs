//! A ✓ means that the checker has passed the result, and nothing else earns one.

use std::fs;
use std::path::Path;

use serde_json::Value as Json;
use sha2::{Digest, Sha256};
use tempfile::tempdir;

use crate::support::{output_of, run_in};

#[test]
fn a_quick_search_is_replayed_before_it_is_marked() {
    let shown = output_of("import tensors; decompose(matmul(2, 2, 2) over GF(2), rank = 6)");
    assert!(shown.contains("✓ exhaustive"), "{shown}");
}

#[test]
fn printing_neither_draws_random_numbers_nor_runs_a_box_aloud() {
    let script = |shown| {
        format!(
            "r = pit(blackbox(x) degree 0 {{ print(\"asked\"); 0 }}, method = \"hitset\")
             text = {shown}; random_int(0, 2^60)"
        )
    };
    assert_eq!(output_of(&script("str(r)")), output_of(&script("0")));
}

#[test]
fn a_promise_that_decides_the_answer_is_in_the_headline() {
    // A general tensor of this shape has rank 7, and no bound that alg knows shows it to be above 6.
    let setting = "F = GF(10007); H = hitset(shape = [4, 4, 4], rank = 12, field = F)
        T = expand([[random_vector(4, field = F) for axis in 0..3] for term in 0..9])";
    for (question, promise) in [
        ("recover(measure(T, H), H)", "some tensor of rank ≤ 6 fits"),
        (
            "decode(rankcode([4, 4, 4], 6, field = F), T)",
            "the noise has rank ≤ 6",
        ),
    ] {
        let folder = tempdir().unwrap();
        let script = format!(
            r#"{setting}; r = {question}; save("r.json", r)
            assert r.status == "found" and r.evidence == "witness" and r.assumes == ["{promise}"]
            r"#
        );
        let shown = run_in(folder.path(), &["-e", &script]);
        assert_eq!(shown.status, Some(0), "{}", shown.stderr);
        let checked = run_in(folder.path(), &["verify", "r.json"]);
        for text in [shown.stdout, checked.stdout] {
            let headline = text.lines().next().unwrap();
            assert!(headline.contains(promise) && !text.contains('✓'), "{text}");
        }
    }
}

#[test]
fn a_degree_too_high_to_test_is_a_condition() {
    let shown = output_of(r#"pit(blackbox(x) degree 70000 { 0 }, method = "hitset")"#);
    assert!(
        shown.starts_with("zero over QQ, if degree ≤ 70000"),
        "{shown}"
    );
    assert!(!shown.contains('✓'), "{shown}");
}

#[test]
fn every_result_lists_its_promises() {
    output_of(
        r#"vars x, y
        for r in [ncrank([x, y; y, x]), pit(x), decompose([1, 2; 3, 4]), decompose(x^3 + y^3),
                  pit(blackbox(a) degree 1 { a })] { assert r.assumes == [] }
        assert pit(blackbox(a) degree 2 { 0 }).assumes == ["degree ≤ 2"]
        assert decompose(blackbox(a, b) degree 3 { a^3 + b^3 }).assumes == ["degree ≤ 3"]"#,
    );
}

#[test]
fn a_rejected_result_prints_as_rejected() {
    let folder = tempdir().unwrap();
    let script = r#"save("r.json", pit(blackbox(x) degree 1 { x - x }, method = "hitset"))"#;
    run_in(folder.path(), &["-e", script]);
    let path = folder.path().join("r.json");
    let forged = fs::read_to_string(&path).unwrap().replace("x - x", "x + x");
    fs::write(path, forged).unwrap();
    let script = r#"r = load("r.json"); r; assert not verify(r); r"#;
    let shown = run_in(folder.path(), &["-e", script]).stdout;
    let (before, after) = shown.split_once("not proved: ").unwrap();
    assert!(before.contains("loaded, not checked") && after.contains("REJECTED"));
    assert!(!shown.contains('✓'), "{shown}");
}

/// Says that every task of every search in a checkpoint is finished, with a checksum that fits.
fn overstate(path: &Path) {
    let mut json: Json = serde_json::from_str(&fs::read_to_string(path).unwrap()).unwrap();
    let keys = json.as_object_mut().unwrap();
    keys.shift_remove("checksum");
    keys["terms"] = Json::Null;
    let searches = keys["searches"].as_object_mut().unwrap();
    assert!(!searches.is_empty());
    searches
        .values_mut()
        .for_each(|tasks| *tasks = 1_000_000_000.into());
    json["checksum"] = hex::encode(Sha256::digest(json.to_string())).into();
    fs::write(path, json.to_string()).unwrap();
}

#[test]
fn an_overstated_checkpoint_earns_no_mark() {
    let folder = tempdir().unwrap();
    let script = r#"import tensors
        merge([decompose(matmul(2, 2, 2) over GF(2), rank = 7, shard = [0, 1], checkpoint = "c.json")])"#;
    assert!(run_in(folder.path(), &["-e", script]).stdout.contains('✓'));
    overstate(&folder.path().join("c.json"));
    let shown = run_in(folder.path(), &["-e", script]).stdout;
    assert!(
        shown.contains("rank > 7") && !shown.contains('✓'),
        "{shown}"
    );
}

#[test]
fn released_checkpoints_and_shards_go_on() {
    let (saved, folder) = (Path::new(env!("CARGO_MANIFEST_DIR")), tempdir().unwrap());
    for entry in saved.join("tests/saved/search").read_dir().unwrap() {
        let entry = entry.unwrap();
        fs::copy(entry.path(), folder.path().join(entry.file_name())).unwrap();
    }
    let checkpoint = || fs::read_to_string(folder.path().join("checkpoint-1.json")).unwrap();
    let before = checkpoint();
    let script = r#"import tensors; T = matmul(2, 2, 2) over GF(2)
        new = decompose(T, rank = 6, shard = [1, 2], checkpoint = "checkpoint-1.json")
        for second in [new, load("shard-1.json")] {
          r = merge([load("shard-0.json"), second])
          assert r.status == "impossible" and verify(r, input = T)
        }"#;
    let run = run_in(folder.path(), &["-e", script]);
    assert_eq!(run.status, Some(0), "{}", run.stderr);
    let searches = |text: &str| serde_json::from_str::<Json>(text).unwrap()["searches"].clone();
    assert_eq!(
        searches(&checkpoint()),
        searches(&before),
        "no search began again"
    );
}

#[test]
fn a_pencil_names_the_roots_that_its_modulus_lacks() {
    for (question, lack) in [
        ("complexmul()", "x^2 + 1 to have a root in QQ"),
        (
            "complexmul(), within = \"real\"",
            "x^2 + 1 to have only real roots",
        ),
        ("w_state()", "x^2 to have distinct roots"),
        ("w_state(), within = \"real\"", "to have distinct roots"),
    ] {
        let shown = output_of(&format!("import tensors; decompose({question})"));
        let shown = Vec::from_iter(shown.split_whitespace()).join(" ");
        assert!(shown.contains(lack), "{shown}");
    }
}
