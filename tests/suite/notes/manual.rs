//! The output that the README, the manual and the course show is what alg prints today.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::run_in;

fn pages_in(folder: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    paths
        .filter(|path| {
            path.extension()
                .is_some_and(|end| end == "md" || end == "tex")
        })
        .collect()
}

fn assert_fresh(pages: &[PathBuf]) {
    assert!(!pages.is_empty());
    let check = |page: &PathBuf| {
        let run = run_in(
            &std::env::temp_dir(),
            &["weave", "--check", page.to_str().unwrap()],
        );
        (run.status != Some(0)).then(|| format!("{}\n{}", page.display(), run.stderr))
    };
    let failures: String = pages.iter().filter_map(check).collect();
    assert!(failures.is_empty(), "{failures}");
}

#[test]
fn the_readme_is_fresh() {
    assert_fresh(&pages_in("."));
}

#[test]
fn the_manual_is_fresh() {
    assert_fresh(&pages_in("docs"));
}

#[test]
fn the_specification_is_fresh() {
    assert_fresh(&pages_in("docs/specification"));
}

#[test]
fn the_course_is_fresh() {
    assert_fresh(&pages_in("examples/course"));
}

#[test]
fn every_exercise_rejects_a_wrong_answer() {
    let mut lessons = pages_in("examples/course");
    lessons.retain(|page| fs::read_to_string(page).unwrap().contains("## Exercises"));
    assert_eq!(lessons.len(), 6);
    for lesson in lessons {
        let text = fs::read_to_string(lesson).unwrap();
        let result = super::woven("mine.md", &text.replace("```alg skip", "```alg error"));
        let rejections = result.matches("error: assertion failed").count();
        assert_eq!(rejections, 2, "{result}");
    }
}
