//! The exercises of the course: each has a solution that passes, and a wrong answer that does not.

use std::fs;
use std::path::Path;

use super::weave_to;

fn lessons() -> Vec<String> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/course");
    let contents = fs::read_to_string(folder.join("SUMMARY.md")).unwrap();
    let items = contents.lines().filter(|line| line.starts_with("- "));
    let names = items.filter_map(|item| item.strip_suffix(')')?.rsplit('(').next());
    Vec::from_iter(names.map(|name| fs::read_to_string(folder.join(name)).unwrap()))
}

#[test]
fn a_student_gets_every_exercise_and_a_reason_for_each_wrong_answer() {
    let lessons = lessons();
    assert_eq!(lessons.len(), 8);
    for lesson in lessons {
        let exercises =
            lesson.matches("\nfn check_").count() - lesson.matches("fn check_scheme").count();
        assert!(exercises >= 3);
        assert_eq!(lesson.matches("\ncorrect\n```").count(), exercises);

        let attempted = lesson.replace("```alg skip", "```alg");
        let options = ["--student", "--keep-going"];
        let (run, copy) = weave_to("a.md", attempted.as_bytes(), "mine.md", &options);
        let copy = String::from_utf8(copy).unwrap();
        assert_eq!(run.status, Some(1));
        assert!(!run.stderr.contains("warning"), "{}", run.stderr);
        assert!(!copy.contains("Solution") && !copy.contains("\ncorrect\n"));
        let reasons = Vec::from_iter(copy.lines().filter_map(|line| line.strip_prefix("error: ")));
        assert_eq!(reasons.len(), exercises, "{copy}");
        // Each reason comes from the exercise's own check, and not from a slip in its code.
        let messages = Vec::from_iter(
            lesson
                .split('"')
                .skip(1)
                .step_by(2)
                .filter(|text| text.len() > 8),
        );
        for reason in reasons {
            assert!(
                messages.iter().any(|message| reason.contains(message)),
                "{reason}"
            );
        }
    }
}

#[test]
fn require_does_not_give_the_answer_away() {
    let document = "```alg\nrequire(true, \"never\")\nrequire(5 == 6 * 7, \"wrong\")\n```\n";
    let (_, copy) = weave_to("a.md", document.as_bytes(), "a.md", &["--keep-going"]);
    let expected = format!("{document}\n```alg-output\nerror: wrong\n```\n");
    assert_eq!(String::from_utf8(copy).unwrap(), expected);
}
