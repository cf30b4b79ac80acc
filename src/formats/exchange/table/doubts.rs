//! A first row or column of numbers may be data, or names. Where it is kept, a note says so.

use super::super::Options;
use super::cell::{Cell, Kind};
use super::headings::{counts_from, rises_from};
use super::layout::Layout;
use super::rows::Row;

/// A sentence for each doubt that the options leave open.
pub fn about(layout: &Layout, header: Option<&Row>, options: &Options) -> Vec<String> {
    let mut notes = Vec::new();
    if options.header.is_none() && !layout.has_header && may_be_header(layout) {
        notes.push(format!(
            "line {} may be a header, but was read as data; `header = true` skips it, and `header = false` confirms it",
            layout.rows[0].line
        ));
    }
    if options.labels.is_none() && layout.columns.start == 0 {
        if header.is_some_and(|header| header.width() + 1 == layout.columns.end) {
            notes.push(
                "the line above the data has one name fewer than there are columns, but column 1 was read as data; `labels = true` skips it".to_owned(),
            );
        } else if may_be_labels(layout) {
            notes.push(
                "column 1 may number the rows, but was read as data; `labels = true` skips it, and `labels = false` confirms it".to_owned(),
            );
        }
    }
    notes
}

/// Whether the first row is full but for its first cell, as a header above row labels is.
pub fn lacks_only_corner(layout: &Layout) -> bool {
    let first = &layout.rows[0];
    let mut filled = layout
        .columns
        .clone()
        .map(|column| !first.cell(column).text.is_empty());
    layout.rows.len() > 1
        && layout.columns.len() > 1
        && filled.next() == Some(false)
        && filled.all(|filled| filled)
}

fn may_be_header(layout: &Layout) -> bool {
    let (first, others) = (&layout.rows[0], &layout.rows[1..]);
    if others.is_empty() {
        return false;
    }
    let names = || layout.columns.clone().map(|column| first.cell(column).text);
    let is_wide = layout.columns.len() > 1;
    let counts = counts_from(names())
        .is_some_and(|start| start == 0 || (is_wide && (1900..2100).contains(&start)));
    let labelled = (0..layout.columns.start).any(|column| first.cell(column).kind == Kind::Word);
    let below = others
        .iter()
        .flat_map(|row| &row.cells[layout.columns.start.min(row.cells.len())..]);
    let stands_out = rises_from(names()).is_some() && are_floats(below);
    counts || (is_wide && (labelled || stands_out)) || lacks_only_corner(layout)
}

fn may_be_labels(layout: &Layout) -> bool {
    let rows = &layout.rows;
    if rows.len() < 2 || layout.columns.len() < 2 {
        return false;
    }
    let labels = || rows.iter().map(|row| row.cell(0).text);
    // pandas counts from 0, and R from 1 in quotes.
    let counts = counts_from(labels())
        .is_some_and(|start| start == 0 || (start == 1 && layout.has_header && rows.len() > 2));
    let stands_out = rows
        .iter()
        .all(|row| row.cell(0).quoted && !row.cell(1).quoted)
        || are_floats(rows.iter().flat_map(|row| row.cells.iter().skip(1)));
    counts || (stands_out && rises_from(labels()).is_some())
}

/// A program that writes floats gives each a point, so whole numbers beside them are of another sort.
fn are_floats<'a>(mut cells: impl Iterator<Item = &'a Cell<'a>>) -> bool {
    cells.all(|cell| cell.text.contains('.'))
}
