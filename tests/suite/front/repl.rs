//! The REPL, as a user at a terminal meets it.

use std::fs;

use tempfile::{TempDir, tempdir};
use vt100::Color;

use super::terminal::Terminal;
use crate::support::run_in;

const CTRL_C: &str = "\x03";
const CTRL_D: &str = "\x04";
const UP: &str = "\x1b[A";
const ENDLESS: &str = "print(\"start\" + \"ed\"); while true { }";

fn repl() -> (TempDir, Terminal) {
    let home = tempdir().unwrap();
    let terminal = Terminal::repl(home.path(), &[]);
    (home, terminal)
}

/// Drops the line being typed.
fn cancel(terminal: &mut Terminal) {
    let row = terminal.row();
    terminal.press(CTRL_C);
    terminal.answer_below(row);
}

#[test]
fn values_show_and_the_last_is_kept() {
    let (_home, mut terminal) = repl();
    assert_eq!(terminal.enter("6 * 7"), "42");
    assert_eq!(terminal.enter("a = 5"), "");
    assert_eq!(terminal.enter("_ + a"), "47");
    terminal.press(CTRL_D);
    assert_eq!(terminal.status(), 0);
}

#[test]
fn an_entry_goes_on_for_brackets_but_not_for_those_in_strings_and_comments() {
    let (_home, mut terminal) = repl();
    for line in ["fn f(n) { # }", "\tprint(\"}\")", "  n +", "  1"] {
        assert_eq!(terminal.enter(line), "");
        assert_eq!(terminal.line(terminal.row()), "...>");
    }
    terminal.enter("}");
    assert_eq!(terminal.enter("f(1) # ("), "}\n2");
    assert_eq!(terminal.enter("len(\"([{\")"), "3");
}

#[test]
fn a_pasted_script_runs() {
    let (_home, mut terminal) = repl();
    let script = "fn even(n) {\n\tif n == 0 { true }\n\telse { odd(n - 1) }\n}\n\nfn odd(n) { n != 0 and even(n - 1) }\neven(10)\n:time\n";
    assert_eq!(terminal.paste(script), "true\nTiming is on.");
}

#[test]
fn a_paste_that_the_terminal_does_not_mark_loses_no_line() {
    let (_home, mut terminal) = repl();
    terminal.press("total = 0\rfor i in 0..10 {\r\ttotal += i\r}\rtotal * 1001\r");
    terminal.wait_for("45045");
}

#[test]
fn errors_lose_nothing() {
    let (_home, mut terminal) = repl();
    terminal.enter("length = 3");
    let report = terminal.enter("lenght + 1");
    assert!(
        report.contains("<entry 2>:1:1") && report.contains("did you mean `length`?"),
        "{report}"
    );
    for bad in [
        "length = 9^9^9^9",
        "length = (]",
        "length = 1/0",
        ":lod x",
        ":load absent.alg",
        ":save",
    ] {
        assert!(terminal.enter(bad).starts_with("error: "), "{bad}");
    }
    let report = terminal.paste("length += 1\nlength = 1/0\nlength = 0");
    assert!(
        report.contains(":2:") && report.contains("did not run"),
        "{report}"
    );
    assert_eq!(terminal.enter("length"), "4");
}

#[test]
fn ctrl_c_stops_work_and_keeps_the_variables() {
    let (_home, mut terminal) = repl();
    terminal.enter("kept = 7");
    let row = terminal.row();
    terminal.press(&format!("{ENDLESS}\r"));
    terminal.wait_for("started");
    terminal.press(CTRL_C);
    assert!(
        terminal
            .answer_below(row)
            .starts_with("started\nerror: interrupted")
    );

    terminal.enter("kept = [1,");
    cancel(&mut terminal);
    assert_eq!(terminal.enter("kept"), "7");
}

#[test]
fn long_work_shows_progress_that_leaves_no_trace() {
    let (_home, mut terminal) = repl();
    let row = terminal.row();
    terminal.press("while true { }\r");
    terminal.wait_for("(Ctrl-C stops)");
    terminal.press(CTRL_C);
    let answer = terminal.answer_below(row);
    assert!(
        answer.starts_with("error: interrupted") && !answer.contains("Ctrl-C stops"),
        "{answer}"
    );
}

#[test]
fn progress_always_leaves_room_for_the_echo_of_ctrl_c() {
    let (_home, mut terminal) = repl();
    terminal.narrow(24);
    terminal.press("while true { }\r");
    terminal.wait_for("…");
    assert!(terminal.furthest_column() + 2 < 24);
}

#[test]
fn a_time_limit_is_for_each_entry() {
    let home = tempdir().unwrap();
    let mut terminal = Terminal::repl(home.path(), &["--timeout", "1.5"]);
    assert!(
        terminal
            .enter("while true { }")
            .contains("the time limit ran out")
    );
    assert_eq!(terminal.enter("1 + 1"), "2");
}

#[test]
fn ctrl_c_ends_a_script_and_says_where_it_was() {
    let home = tempdir().unwrap();
    let mut terminal = Terminal::start(home.path(), &["-e", ENDLESS]);
    terminal.wait_for("started");
    terminal.press(CTRL_C);
    assert_eq!(terminal.status(), 130);
    assert!(terminal.screen().contents().contains("<code>:1:"));
}

#[test]
fn tab_completes_names_arguments_fields_commands_and_files() {
    let (home, mut terminal) = repl();
    fs::write(home.path().join("lesson.alg"), "").unwrap();
    terminal.enter("point = {height: 1}");
    for (typed, completed) in [
        ("transp", "transpose"),
        ("1 + poi", "1 + point"),
        ("point.h", "point.height"),
        ("random_matrix(2, 2, fi", "random_matrix(2, 2, field ="),
        (":lo", ":load"),
        (":load les", ":load lesson.alg"),
    ] {
        terminal.press(&format!("{typed}\t"));
        let row = terminal.row();
        terminal.wait_until(completed, |terminal| {
            terminal.line(row) == format!("alg> {completed}")
        });
        cancel(&mut terminal);
    }
}

#[test]
fn an_open_call_shows_its_signature_until_it_is_sent() {
    let (_home, mut terminal) = repl();
    terminal.enter("fn scale(x, by = 2) { x * by }");
    terminal.press("scale(4");
    terminal.wait_for("# scale(x, by = 2)");
    assert_eq!(terminal.enter(")"), "8");
    assert!(!terminal.screen().contents().contains("# scale"));
}

#[test]
fn a_signature_under_a_full_row_spares_the_lines_above() {
    let (_home, mut terminal) = repl();
    terminal.enter("2 + 2");
    let row = terminal.row();
    // The entry passes the window's last column key by key.
    terminal.press(&format!("len(\"{}", "a".repeat(84)));
    for key in ["E", "F", "G", "H", "I", "J", "K", "L", "M", "N"] {
        terminal.press(key);
        terminal.wait_for(key);
    }
    terminal.press("\")\r");
    terminal.wait_for("94");
    assert_eq!(terminal.line(row - 1), "4");
}

#[test]
fn code_is_coloured_unless_colours_are_off() {
    let home = tempdir().unwrap();
    for (choice, expected) in [
        ("auto", [5, 3, 2].map(Color::Idx)),
        ("never", [Color::Default; 3]),
    ] {
        let mut terminal = Terminal::repl(home.path(), &["--color", choice]);
        let row = terminal.row();
        terminal.enter("assert 1 > 0, \"a\"");
        let colour = |column| terminal.screen().cell(row, column).unwrap().fgcolor();
        assert_eq!([5, 12, 20].map(colour), expected);
    }
}

#[test]
fn history_is_written_after_each_entry() {
    let (home, mut first) = repl();
    first.enter("[20,");
    first.enter("22]");
    // The first REPL is still running, so nothing was left to its exit.
    let mut second = Terminal::repl(home.path(), &[]);
    second.press(UP);
    second.wait_for("22]");
    assert_eq!(second.enter(""), "[20, 22]");
}

#[test]
fn what_succeeded_is_saved_as_a_script_and_loads_again() {
    let (home, mut terminal) = repl();
    for entry in ["a = 2", "a = a / 0", "a^10", ":time b = _ + 1"] {
        terminal.enter(entry);
    }
    terminal.paste("b += 1\nb = unknown");
    terminal.enter("b");
    assert_eq!(
        terminal.enter(":save work.alg"),
        "Saved 5 lines to work.alg."
    );
    assert_eq!(run_in(home.path(), &["work.alg"]).stdout, "1024\n1026\n");

    let mut later = Terminal::repl(home.path(), &[]);
    assert!(
        later
            .enter(":save work.alg")
            .contains("`:save! work.alg` replaces it")
    );
    assert_eq!(later.enter(":load work.alg"), "1024\n1026");
    assert_eq!(later.enter("a + b"), "1028");
    assert_eq!(later.enter(":save work.alg"), "Saved 6 lines to work.alg.");
}

#[test]
fn a_saved_script_has_what_ran_before_an_error_and_warns_of_moved_names() {
    let (home, mut terminal) = repl();
    for entry in [
        "vars x, y; a = 1; b = 1/0; a = 5",
        "a = 7; c = unknown",
        "a + x",
    ] {
        terminal.enter(entry);
    }
    assert_eq!(
        terminal.enter(":save work.alg"),
        "Saved 2 lines to work.alg."
    );
    assert_eq!(run_in(home.path(), &["work.alg"]).stdout, "x + 1\n");

    fs::create_dir(home.path().join("sub")).unwrap();
    terminal.enter("write(\"a.csv\", [1, 2;])");
    assert!(!terminal.enter(":save work.alg").contains("relative"));
    assert!(terminal.enter(":save sub/work.alg").contains("relative"));
}

#[test]
fn the_sandbox_leaves_no_file_and_reads_none() {
    let home = tempdir().unwrap();
    let mut terminal = Terminal::repl(home.path(), &["--sandbox"]);
    for command in [":save work.alg", ":load work.alg"] {
        assert!(terminal.enter(command).contains("sandbox"));
    }
    assert_eq!(fs::read_dir(home.path()).unwrap().count(), 0);
}

#[test]
fn help_time_and_quit() {
    let (_home, mut terminal) = repl();
    assert!(terminal.enter(":help").contains(":save FILE"));
    assert!(terminal.enter("help(det)").starts_with("det("));
    let timed = terminal.enter(":time 2^10");
    assert!(
        timed.starts_with("1024\n# ") && timed.ends_with('s'),
        "{timed}"
    );
    terminal.press(":quit\r");
    assert_eq!(terminal.status(), 0);
}

#[test]
fn what_is_shown_can_be_pasted_back() {
    let (_home, mut terminal) = repl();
    terminal.enter("vars x, y");
    for value in [
        "-3/4",
        "gen(GF(9))^3",
        "[1, -20; 300, 1/2]",
        "[1, 0; 0, ? | 2, 3; 4, 5] over GF(7)",
        "(x - y/2)^3",
    ] {
        let shown = terminal.enter(value);
        assert_eq!(terminal.paste(&shown), shown);
        assert_eq!(terminal.enter(&format!("_ == ({value})")), "true");
    }
}

#[test]
fn matrices_are_aligned_and_shortened_when_large() {
    let (_home, mut terminal) = repl();
    let shown = terminal.enter("[1, 200; 30, 4]");
    let commas: Vec<_> = shown.lines().map(|line| line.find(',')).collect();
    assert!(commas.len() == 2 && commas[0] == commas[1], "{shown}");
    assert!(terminal.enter("identity(300)").lines().count() < 40);
}

#[test]
fn values_results_and_help_fit_a_narrow_window() {
    let (home, mut terminal) = repl();
    terminal.enter("vars x, y, z");
    terminal.narrow(50);
    for entry in [
        "help()",
        "help(contract)",
        ":help",
        "ncrank([0, x, y; -x, 0, z; -y, -z, 0])",
        "decompose(x^3 + y^3 + z^3 + x*y*z)",
        "elements(GF(16))",
        "10^9 * reshape(1..13, [2, 6])",
        "[[1, 2]] == [1, 2;]",
    ] {
        // A long signature below a typed call would wrap in the window, but not in the emulator.
        fs::write(home.path().join("entry.alg"), entry).unwrap();
        let answer = terminal.enter(if entry == ":help" {
            entry
        } else {
            ":load entry.alg"
        });
        assert!(
            answer.lines().count() > 1 && !answer.contains("error:"),
            "{answer}"
        );
        assert!(
            answer.lines().all(|line| line.chars().count() <= 50),
            "{answer}"
        );
    }
}

#[test]
fn a_function_that_keeps_an_old_value_gets_a_warning_at_its_next_use() {
    let (_home, mut terminal) = repl();
    for silent in ["n = 1", "fn f() { n }", "n = 2"] {
        assert_eq!(terminal.enter(silent), "");
    }
    assert!(
        terminal
            .enter("f()")
            .starts_with("warning: <entry 3>:1:1: `n`")
    );
    assert_eq!(terminal.enter("f()"), "1");
}
