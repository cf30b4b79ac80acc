//! Saved certificates of every reason, with each field altered in turn.

use serde_json::{Value, json};

use crate::formats::tampering::{
    accepted_alterations, assert_only_alterable, is_accepted, saved_by,
};

fn saved(call: &str) -> Value {
    saved_by(&format!("import tensors\nr = {call}"))
}

/// The rank is exact here, so the terms pin the tensor and both bounds. Only a proof can be changed
/// into another proof, and none proves one more.
#[track_caller]
fn assert_exact(reason: &str, call: &str) {
    let certificate = saved(call);
    assert_eq!(
        (&certificate["proof"]["reason"], &certificate["status"]),
        (&json!(reason), &json!("found"))
    );
    for alteration in accepted_alterations(&certificate) {
        let wildcard = alteration.place.starts_with("/input/tensor")
            && certificate.pointer(&alteration.place) == Some(&Value::Null);
        // Terms of zeros and ones may serve over another field too, where the search is run again.
        let other_field = alteration.place.starts_with("/field/")
            && alteration.certificate["evidence"] == "exhaustive";
        let free_entry = alteration.place.starts_with("/terms") && call.contains('?');
        assert!(
            alteration.place.starts_with("/proof/") || other_field || wildcard || free_entry,
            "{alteration:?} in {certificate}"
        );
    }

    let mut forged = certificate;
    let shape: Vec<u64> = serde_json::from_value(forged["input"]["shape"].clone()).unwrap();
    let (rank, fibres) = (
        forged["lower"].as_u64().unwrap(),
        shape.iter().product::<u64>() / shape.iter().max().unwrap(),
    );
    forged["terms"] = Value::Null;
    (forged["upper"], forged["status"]) = (fibres.into(), "impossible".into());
    for lower in [rank, rank + 1] {
        (forged["lower"], forged["input"]["rank"]) = (lower.into(), (lower - 1).into());
        forged["rank"] = (lower == fibres).then_some(lower).into();
        assert_eq!(is_accepted(&forged), lower == rank, "{forged}");
    }
}

#[test]
fn flattenings_and_pencils() {
    assert_exact("flattening", "decompose(polymul(2, 2))");
    assert_exact("pencil", "decompose(complexmul())");
}

#[test]
fn koszul_flattenings_and_substitutions() {
    assert_exact("koszul", "decompose(cross_product())");
    assert_exact("substitution", "decompose(truncated_polymul(3))");
}

#[test]
fn algebras() {
    assert_exact("algebra", "decompose(matmul(2, 2, 2))");
    assert_exact("algebra", "decompose(cyclic_convolution(5))");
}

#[test]
fn tables() {
    assert_exact(
        "table",
        "decompose(truncated_polymul(3) over GF(2), method = \"table\")",
    );
}

#[test]
fn a_claim_does_not_move_to_another_field() {
    let with = |mut certificate: Value, within: Option<&str>| {
        match within {
            Some(within) => certificate["within"] = within.into(),
            None => _ = certificate.as_object_mut().unwrap().remove("within"),
        }
        is_accepted(&certificate)
    };
    for (call, accepted) in [
        ("complexmul()", [true, true, false]),
        ("complexmul(), within = \"complex\"", [false, false, true]),
        ("[1, 0; 0, 1 | 0, 1; 2, 0]", [true, false, false]),
        (
            "[1, 0; 0, 1 | 0, 1; 2, 0], within = \"real\"",
            [false, true, true],
        ),
        ("cyclic_convolution(5)", [true, false, false]),
        ("fieldmul(GF(4)), method = \"search\"", [true, false, false]),
        ("fieldmul(GF(8)), method = \"table\"", [true, false, false]),
        ("[1, ?; ?, 1 | ?, 1; 3, ?] over GF(7)", [true, false, false]),
        ("w_state()", [true; 3]),
    ] {
        let certificate = saved(&format!("decompose({call})"));
        let verdicts =
            [None, Some("real"), Some("complex")].map(|within| with(certificate.clone(), within));
        assert_eq!(verdicts, accepted, "{call}");
    }
}

#[test]
fn families_and_uniqueness() {
    let family = saved("decompose(complexmul(), within = \"complex\")");
    assert_only_alterable(&family, &["/proof", "/input/rank"]);
    let unique = saved("decompose(unit_tensor(2))");
    assert_only_alterable(&unique, &["/proof", "/input/rank", "/field"]);
    let mut forged = saved("decompose(polymul(2, 2))");
    forged["unique"] = true.into();
    for uniqueness in [
        json!({"reason": "kruskal", "ranks": [2, 2, 3]}),
        json!({"reason": "kruskal", "ranks": [3, 2, 3]}),
        json!({"reason": "minors", "axis": 2}),
    ] {
        forged["uniqueness"] = uniqueness;
        assert!(!is_accepted(&forged), "{forged}");
    }
}

#[test]
fn searches() {
    assert_exact(
        "search",
        "decompose(w_state() over GF(4), method = \"search\")",
    );
    assert_exact(
        "slice_ranks",
        "decompose(fieldmul(GF(4)), method = \"casework\")",
    );
    assert_exact("sat", "decompose(w_state() over GF(3), method = \"sat\")");
}

#[test]
fn wildcards() {
    assert_exact("zero_cell", "decompose([1, 0, 1; ?, 1, 0; 1, 0, 1])");
    assert_exact("product", "decompose([1, ?; ?, 1 | ?, 1; 3, ?] over GF(7))");
    assert_exact(
        "completions",
        "decompose([?, 1; 1, 0 | 1, 0; 0, 0] over GF(2))",
    );
}

#[test]
fn shards_and_empty_answers() {
    let shard = saved("decompose(fieldmul(GF(8)), rank = 5, shard = [1, 2])");
    assert_ne!(shard["shard"]["symmetries"], json!([]));
    // Without its part or its plain terms, or cut in another way, a shard claims something true.
    let free = [
        "/proof",
        "/lower",
        "/shard/symmetries",
        "/shard/indices",
        "/shard/groups",
    ];
    for alteration in accepted_alterations(&shard) {
        assert!(
            ["/shard", "/terms"].contains(&alteration.place.as_str())
                || free.iter().any(|place| alteration.place.starts_with(place)),
            "{alteration:?}"
        );
    }
    assert_only_alterable(
        &saved("decompose(zeros([2, 0, 2]))"),
        &["/proof", "/input/rank", "/input/shape"],
    );
}
