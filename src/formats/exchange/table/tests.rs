//! Tables as people save them.

use super::super::tests::{assert_refused, outcome};
use super::{Mark, Options};

fn read(text: &str) -> String {
    outcome("csv", text, &Options::default())
}

fn read_with(text: &str, set: impl FnOnce(&mut Options)) -> String {
    let mut options = Options::default();
    set(&mut options);
    outcome("csv", text, &options)
}

#[test]
fn separators_quotes_and_padding_do_not_matter() {
    for text in [
        "1,2.5\n-3,4",
        "1;2.5\r\n-3;4\r\n",
        "1\t2.5\n\n-3\t4\n \n",
        "1 | 2.5\n−3 | 4",
        " 1   2.5 \n-3 4e0",
        "\"1\", \"2.5\"\n\"-3\", \"4\"",
        "1,5/2\n-3,4,\n",
        "sep=:\n1:2.5\n-3:4",
    ] {
        assert_eq!(read(text), "[[1,5/2],[-3,4]]", "{text:?}");
    }
}

#[test]
fn a_table_from_another_writer_is_read() {
    let mut writer = csv::WriterBuilder::new()
        .delimiter(b';')
        .from_writer(Vec::new());
    for row in [["a \"name\"", "two;\nlines"], ["1", "2"], ["3", "x"]] {
        writer.write_record(row).unwrap();
    }
    let text = String::from_utf8(writer.into_inner().unwrap()).unwrap();
    assert_refused(read(&text), &["line 4, column 2", "`x`"]);
    assert!(read(&text.replace('x', "4")).starts_with("[[1,2],[3,4]]\nskipped line 1"));
}

#[test]
fn the_decimal_mark_is_settled_by_the_whole_table() {
    for (text, value) in [
        ("1,234;2,5", "[[617/500,5/2]]"),
        ("1.234;2,5", "[[1234,5/2]]"),
        ("1.234;2.5", "[[617/500,5/2]]"),
        ("\"1,234\",2.5", "[[1234,5/2]]"),
        ("\"1,5\",2", "[[3/2,2]]"),
        ("1.234,2", "[[617/500,2]]"),
        ("1\u{A0}234,5;7", "[[2469/2,7]]"),
    ] {
        assert_eq!(read(text).lines().next().unwrap(), value, "{text}");
    }
    assert_refused(read("1;2.5\n3;4,5"), &["line 2", "line 1", "decimal ="]);
}

#[test]
fn what_has_two_readings_is_refused_until_an_option_settles_it() {
    for text in ["7;8\n1,234;5", "7,8\n\"1,234\",5", "7;8\n1.234;5"] {
        assert_refused(read(text), &["line 2", "234", "decimal ="]);
    }
    assert_eq!(
        read_with("1,234;5", |options| options.decimal = Some(Mark::Point)),
        "[[1234,5]]"
    );
    assert_eq!(
        read_with("1,234;5", |options| options.decimal = Some(Mark::Comma)),
        "[[617/500,5]]"
    );
    for text in ["1,234\n56,789", "1,05\n2,5", "1 234\n5 678"] {
        assert_refused(
            read(text),
            &["line 1", "one number or several", "separator ="],
        );
    }
    assert_eq!(
        read_with("1,234", |options| options.separator = Some(',')),
        "[[1,234]]"
    );
    assert_eq!(
        read_with("1,234", |options| options.decimal = Some(Mark::Comma)),
        "[[617/500]]"
    );
    assert_refused(
        outcome("tsv", "1,5\n2,5", &Options::default()),
        &["one number or several"],
    );
    assert!(read("100,200\n300,400").starts_with("[[100,200],[300,400]]\nline 1"));
}

#[test]
fn what_is_skipped_is_reported() {
    for (text, skipped) in [
        (
            "Results, 2024 edition\n\na,b\n5,6\n7,8",
            &["line 1", "line 3"][..],
        ),
        ("# made today\n5,6\n7,8\nSource: us", &["line 1", "line 4"]),
        ("p,5,6\nq,7,8", &["column 1", "line 1 may be a header"]),
        (",0,1\n0,5,6\n1,7,8", &["line 1", "column 1"]),
        (",2020,2021\np,5,6\nq,7,8", &["line 1", "column 1"]),
        (
            "\"\",\"V1\",\"V2\"\n\"1\",5,6\n\"2\",7,8",
            &["line 1", "column 1"],
        ),
        (
            "\"V1\" \"V2\"\n\"1\" 5 6\n\"2\" 7 8",
            &["line 1", "column 1"],
        ),
        ("5,6\n##,\n7,8", &["line 2"]),
        ("5,6\n,\n7,8", &["line 2"]),
        ("5,6\n7,8\n,", &["line 3"]),
        ("5\t6\n\t\n7\t8", &["line 2"]),
        ("Title,\n,\n5,6\n7,8\n,\nSource: us,", &["line 1", "line 6"]),
        // R, with numbers for names.
        ("\"1\",\"2\"\n5,6\n7,8", &["line 1"]),
        ("\"a\" \"20\"\n5 6\n7 8", &["line 1"]),
        ("\"1\" \"2\"\n\"3\" 5 6\n\"9\" 7 8", &["line 1", "column 1"]),
        (
            "\"\",\"10\",\"20\"\n\"3\",5,6\n\"9\",7,8",
            &["line 1", "column 1"],
        ),
        // pandas, after a filter or a sort.
        (",0,1\n0,5,6\n2,7,8", &["line 1", "column 1"]),
        (",0,3\n9,5,6\n4,7,8", &["line 1", "column 1"]),
        ("#,a,b\n1,5,6\n2,7,8", &["line 1", "column 1"]),
        (",,\n,5,6\n,7,8", &["before column 2"]),
        ("row,1,2\np,5,6\nq,7,8", &["line 1", "column 1"]),
        ("5,6,\n7,8,", &["after column 2"]),
        (
            "```csv\np,5,6\nq,7,8\n```",
            &["line 1", "column 1", "line 4", "line 2 may be a header"],
        ),
        (
            "name;a;b;remark\np;5;6;good\nq;7;8;\nTotal;12;14;",
            &["line 1", "column 1", "column 4", "line 4"],
        ),
    ] {
        let result = read(text);
        let (value, notes) = result.split_once('\n').unwrap();
        assert_eq!(value, "[[5,6],[7,8]]", "{text:?}");
        assert_eq!(notes.lines().count(), skipped.len(), "{notes}");
        assert!(skipped.iter().all(|place| notes.contains(place)), "{notes}");
    }
}

#[test]
fn a_numbering_that_may_be_data_is_kept_and_pointed_out() {
    assert!(read("0,1,2\n5,6,7").starts_with("[[0,1,2],[5,6,7]]\nline 1"));
    assert_eq!(
        read_with("0,1,2\n5,6,7", |options| options.header = Some(false)),
        "[[0,1,2],[5,6,7]]"
    );
    assert!(
        read_with("Title\n0,1,2\n5,6,7", |options| options.header = Some(true))
            .starts_with("[[5,6,7]]\n")
    );
    assert!(
        read_with("1,5\n2,6", |options| options.labels = Some(true)).starts_with("[[5],[6]]\n")
    );
    for text in ["V1,V2\n1,5,6\n2,7,8", "Matrix A\n1 5 6\n2 7 8"] {
        let result = read(text);
        assert!(result.starts_with("[[1,5,6],[2,7,8]]") && result.contains("one name fewer"));
    }
    assert!(read_with("run,7\n1,2", |options| options.skip = 1).starts_with("[[1,2]]"));
}

#[test]
fn the_names_that_pandas_and_r_write_are_never_data_without_a_note() {
    for (text, value, option) in [
        ("0,1\n5,2\n3,4", "[[0,1],[5,2],[3,4]]", "header = true"),
        ("0\n5\n6\n7", "[[0],[5],[6],[7]]", "header = true"),
        ("2,5\n1.0,2.5", "[[2,5],[1,5/2]]", "header = true"),
        (
            "0,5,2\n1,4,5\n2,7,8",
            "[[0,5,2],[1,4,5],[2,7,8]]",
            "labels = true",
        ),
        ("0,5\n1,4", "[[0,5],[1,4]]", "labels = true"),
        ("3,0.5\n7,4.0", "[[3,1/2],[7,4]]", "labels = true"),
        ("\"1\" 5\n\"2\" 4", "[[1,5],[2,4]]", "labels = true"),
        ("x\n1 5\n2 4", "[[1,5],[2,4]]", "labels = true"),
    ] {
        let result = read(text);
        assert!(
            result.starts_with(&format!("{value}\n")) && result.contains(option),
            "{result}"
        );
        let settled = read_with(text, |options| {
            (options.header, options.labels) = (Some(false), Some(false));
        });
        assert!(!settled.contains("read as data"), "{settled}");
    }
    for text in [
        "\"x\"\n\"1\" 5\n\"2\" 6",
        "\"x\"\n\"7\",5\n\"b\",6",
        ",0\n3,5\n1,6",
        "\"1\"\n5\n6",
    ] {
        assert!(
            read(text).starts_with("[[5],[6]]\nskipped line 1"),
            "{text:?}"
        );
    }
    for (text, value) in [
        ("1,2\n3,4", "[[1,2],[3,4]]"),
        ("1,2\n2,4\n3,6", "[[1,2],[2,4],[3,6]]"),
        ("\"1\",\"2\"\n\"3\",\"4\"", "[[1,2],[3,4]]"),
        (
            "\"1,5\",\"2,5\"\n3,4",
            "[[3/2,5/2],[3,4]]\ncommas in numbers were read as decimal marks",
        ),
    ] {
        assert_eq!(read(text), value);
    }
}

#[test]
fn an_empty_corner_alone_decides_nothing() {
    let text = ",4,2\n3,5,6\n1,7,8";
    assert_refused(read(text), &["line 1", "header = true", "missing ="]);
    assert!(read_with(text, |options| options.header = Some(true)).starts_with("[[5,6],[7,8]]\n"));
    let filled = read_with(text, |options| options.missing = Some(None));
    assert!(filled.starts_with("[[null,4,2],[3,5,6],[1,7,8]]\nline 1 may be a header"));
    for (text, value) in [
        (",0\n3,2", "[[null,0],[3,2]]"),
        (",0,1\n0,5,\n2,7,8", "[[5,null],[7,8]]"),
    ] {
        let filled = read_with(text, |options| options.missing = Some(None));
        assert!(
            filled.starts_with(value) && filled.contains("line 1"),
            "{filled}"
        );
    }
}

#[test]
fn empty_rows_at_the_edges_are_filled_too() {
    for (text, value) in [
        ("1,2\n3,4\n,", "[[1,2],[3,4],[null,null]]"),
        (",\n1,2\n3,4", "[[null,null],[1,2],[3,4]]"),
        ("a,b\n,\n1,2\n,\n", "[[null,null],[1,2],[null,null]]"),
        (
            "1\t2\n\t\n3\t4\n\t\n",
            "[[1,2],[null,null],[3,4],[null,null]]",
        ),
        ("x\n\"\"\n5\n\"\"", "[[null],[5],[null]]"),
        ("Title,\n,\n1,2\n,\nSource: us,", "[[1,2]]"),
        (",,\n,1,2\n,,", "[[1,2]]"),
    ] {
        let result = read_with(text, |options| options.missing = Some(None));
        assert_eq!(result.lines().next().unwrap(), value, "{text:?}");
    }
}

#[test]
fn a_broken_value_is_never_skipped() {
    for (text, line) in [
        ("1,x\n2,3", "line 1"),
        ("1,2\nx,3", "line 2"),
        ("NaN,NaN\n2,3", "line 1"),
        ("#N/A,1\n2,3", "line 1"),
        ("1,2\n####,4\n5,6", "line 2"),
        ("5%,1\n6%,3", "line 1"),
        ("1,2\n(3),4", "line 2"),
        ("1,2\nx,y\n3,4", "line 2"),
        ("1,x\n2,y", "line 1"),
        ("p,1,2\nq", "line 2"),
        ("1,2\n3,\"4", "line 2"),
        ("1,2\n3,\"4\"5", "line 2"),
    ] {
        assert_refused(read(text), &[line]);
    }
}

#[test]
fn gaps_are_refused_or_filled() {
    assert_refused(read("1,2,3\n\n4,5"), &["line 3", "ragged", "missing ="]);
    assert_refused(read("1,2\n3,4\n5,6,7"), &["error: line 3", "ragged"]);
    assert_refused(read("a,b,c\np,NA,NA\nq,1,2"), &["line 2", "`NA`"]);
    assert_refused(read("3\n1 2 3\n4 5 6\n7 8 9"), &["line 1", "skip = 1"]);
    assert_refused(read("1,,3"), &["line 1", "column 2 is empty"]);
    assert_refused(read("a,b,c\n1,2\n3,4"), &["line 2"]);
    assert_eq!(
        read_with("1,,3\n,,\n4,NA", |options| options.missing = Some(None)),
        "[[1,null,3],[null,null,null],[4,null,null]]"
    );
    assert_eq!(read("1,?"), "[[1,null]]");
    for text in ["", "a,b\n", ",,\n"] {
        assert_refused(read(text), &["no rows"]);
    }
}
