//! Printing, and code in documents: weave, mdBook, Jupyter and the course.

mod classics;
mod course;
mod html;
mod keep_going;
mod kernel;
mod latex;
mod live;
mod manual;
mod markdown;
mod printing;
mod quarto;
mod student;

use std::fs;

use serde_json::{Value as Json, json};
use tempfile::TempDir;

use crate::support::{Run, alg, run_in};

/// Text that each format would take for its own markup, as a string literal of the language.
const HOSTILE: &str = r#""``` ````\n~~~\n<script>alert(1)</script> 100% $x$ \\end{alg} \\end{algoutput} }{ --> *a* &amp;""#;

/// Runs `alg weave` on a document, and gives the run and the content of `out` afterwards.
fn weave_to(name: &str, document: &[u8], out: &str, options: &[&str]) -> (Run, Vec<u8>) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(name), document).unwrap();
    let run = run_in(
        folder.path(),
        &[&["weave", name, "-o", out], options].concat(),
    );
    (run, fs::read(folder.path().join(out)).unwrap_or_default())
}

/// A new folder with these files in it.
fn folder_with(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }
    folder
}

/// The web page for a document, and the notes that weaving it gave.
#[track_caller]
fn page_and_notes(document: &str, options: &[&str]) -> (String, String) {
    let (run, page) = weave_to("a.md", document.as_bytes(), "a.html", options);
    assert_eq!(run.status, Some(0), "{}", run.stderr);
    (String::from_utf8(page).unwrap(), run.stderr)
}

#[track_caller]
fn page(document: &str, options: &[&str]) -> String {
    page_and_notes(document, options).0
}

/// What `alg mdbook` makes of one chapter under these settings, and its standard error.
fn chapter(path: &str, content: &str, settings: Json, options: &[&str]) -> (String, String) {
    let input = json!([
        {"root": ".", "config": {"preprocessor": {"alg": settings}}},
        {"items": [{"Chapter": {"content": content, "path": path}}]},
    ]);
    let mut command = alg();
    let command = command.arg("mdbook").args(options);
    let output = command.write_stdin(input.to_string()).output().unwrap();
    let book: Json = serde_json::from_slice(&output.stdout).unwrap_or_default();
    let woven = book["items"][0]["Chapter"]["content"].as_str();
    let notes = String::from_utf8(output.stderr).unwrap();
    (woven.unwrap_or_default().into(), notes)
}

#[track_caller]
fn assert_holds(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part} is not in {text}");
    }
}

/// The woven document, which must pass `--check` and stay as it is when woven again.
#[track_caller]
fn woven(name: &str, document: &str) -> String {
    let (run, once) = weave_to(name, document.as_bytes(), name, &[]);
    assert_eq!(run.status, Some(0), "{}", run.stderr);
    let (again, twice) = weave_to(name, &once, name, &[]);
    let [once, twice] = [once, twice].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!((again.status, &twice), (Some(0), &once), "{}", again.stderr);
    assert_eq!(
        weave_to(name, once.as_bytes(), name, &["--check"]).0.status,
        Some(0)
    );
    once
}

/// The report for a document that cannot be woven, and that must be left as it was.
#[track_caller]
fn refused(name: &str, document: &str, options: &[&str]) -> String {
    let (run, after) = weave_to(name, document.as_bytes(), name, options);
    assert_eq!(run.status, Some(1), "{}", run.stderr);
    assert_eq!(after, document.as_bytes());
    run.stderr
}
