//! The output that the README, the manual and the course show is what alg prints today, and their
//! links lead somewhere.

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

/// The lines of a page that are not in a block of code.
fn prose(page: &Path) -> Vec<String> {
    let mut lines = Vec::new();
    let mut open_fence = None;
    for line in fs::read_to_string(page).unwrap().lines() {
        let start = line.trim_start_matches([' ', '>']);
        let ticks = start.len() - start.trim_start_matches('`').len();
        match open_fence {
            None if ticks >= 3 && !start[ticks..].contains('`') => open_fence = Some(ticks),
            None => lines.push(line.to_owned()),
            Some(opening) if ticks >= opening => open_fence = None,
            Some(_) => {}
        }
    }
    lines
}

fn links(page: &Path) -> Vec<String> {
    let in_line = |line: &String| {
        let outside_code: String = line.split('`').step_by(2).collect();
        let targets = outside_code.split("](").skip(1);
        Vec::from_iter(targets.filter_map(|rest| Some(rest.split_once(')')?.0.to_owned())))
    };
    prose(page).iter().flat_map(in_line).collect()
}

/// The anchors that GitHub gives to the headings.
fn anchors(page: &Path) -> Vec<String> {
    let anchor = |line: &String| {
        let heading = line.strip_prefix('#')?.trim_start_matches('#').trim();
        let mut anchor = heading.to_lowercase().replace(' ', "-");
        anchor.retain(|c| c.is_alphanumeric() || "-_".contains(c));
        Some(anchor)
    };
    prose(page).iter().filter_map(anchor).collect()
}

fn leads_somewhere(page: &Path, link: &str) -> bool {
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let target = match file {
        "" => page.to_owned(),
        _ => page.with_file_name(file),
    };
    target.exists() && (anchor.is_empty() || anchors(&target).iter().any(|known| known == anchor))
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let folders = [".", "docs", "docs/specification", "examples/course"];
    let mut pages: Vec<PathBuf> = folders.into_iter().flat_map(pages_in).collect();
    pages.retain(|page| page.extension().is_some_and(|end| end == "md"));
    let (mut followed, mut broken) = (0, String::new());
    for page in pages {
        for link in links(&page).iter().filter(|link| !link.contains("://")) {
            followed += 1;
            if !leads_somewhere(&page, link) {
                broken += &format!("{}: {link}\n", page.display());
            }
        }
    }
    assert!(followed > 0 && broken.is_empty(), "{broken}");
}
