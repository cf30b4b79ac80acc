use super::parse;
use crate::algebra::{Field, Rationals, Tensor};
use crate::control::Random;

/// The product of a 1×1 and a 1×2 matrix, in each format.
const SAMPLES: [&str; 10] = [
    include_str!("../../../tests/schemes/blocks.txt"),
    include_str!("../../../tests/schemes/factors.json"),
    include_str!("../../../tests/schemes/header.txt"),
    include_str!("../../../tests/schemes/products.exp"),
    include_str!("../../../tests/schemes/reduced.json"),
    include_str!("../../../tests/schemes/spaces.exp"),
    include_str!("../../../tests/schemes/substituted.txt"),
    include_str!("../../../tests/schemes/terms.json"),
    include_str!("../../../tests/schemes/terms.m"),
    include_str!("../../../tests/schemes/triads.mpl"),
];

#[test]
fn every_format_gives_the_same_factors() {
    let matrix = |columns, entries: &[i64]| {
        Tensor::new(
            Rationals,
            vec![2, columns],
            entries.iter().map(|&n| Rationals.integer(n)).collect(),
        )
    };
    let expected = [
        matrix(1, &[1, 1]),
        matrix(2, &[1, -1, 0, 1]),
        matrix(2, &[1, 0, 1, 1]),
    ];
    for sample in SAMPLES {
        assert_eq!(parse(sample).unwrap(), expected, "{sample}");
    }
}

#[test]
fn what_is_no_number_is_refused_with_its_line() {
    for (text, message) in [
        ("{{{{1}},\n{{Run[\"ls\"]}}}}", "line 2"),
        ("{{{{1}}, {{1}}, {{1 2}}}}", "line 1"),
        ("{{{{1}}, {{1}}, {{1}}}} + 1", "the end of the file"),
        ("{{{{1}}, {{1}}, ", "cut short"),
        ("1 0\n#\n1 x\n#\n1 0", "line 3"),
        ("1 1 2 2\n1 1\n1", "announces 10"),
        ("", "empty"),
    ] {
        let error = parse(text).unwrap_err().to_string();
        assert!(error.contains(message), "{text}: {error}");
    }
}

#[test]
fn a_damaged_text_gives_matrices_or_an_error() {
    let (random, signs) = (&mut Random::seeded(0), b"0129-/{}[](),#\n \"*ax");
    let mut refused = 0;
    for sample in SAMPLES.iter().cycle().take(4000) {
        let mut bytes = sample.as_bytes().to_vec();
        for _ in 0..=random.below(3) {
            let at = random.below(bytes.len() as u64) as usize;
            let sign = signs[random.below(signs.len() as u64) as usize];
            bytes.splice(
                at..at + random.below(2) as usize,
                vec![sign; random.below(3) as usize],
            );
        }
        match parse(&String::from_utf8_lossy(&bytes)) {
            Ok(factors) => assert!(factors.iter().all(|factor| factor.order() == 2)),
            Err(_) => refused += 1,
        }
    }
    assert!((1..4000).contains(&refused));
}
