//! Decimal marks and thousands separators, which are settled once for a whole table.

use super::super::lines::on_line;
use super::cell::{Cell, Kind};
use crate::control::{Error, Result};
use crate::formats::number::{in_ascii, is_natural, is_number, quoted, split_sign};

const HINT: &str = "say which mark starts the decimals: `decimal = \",\"` or `decimal = \".\"`";

/// The sign that starts the decimals. The other one may group thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Point,
    Comma,
}

impl Mark {
    pub const BOTH: [Mark; 2] = [Mark::Point, Mark::Comma];

    /// A number written with this mark, respelled with a point and without grouping.
    pub fn plain(self, text: &str) -> Option<String> {
        let (decimal, thousands) = if self == Mark::Point {
            ('.', ',')
        } else {
            (',', '.')
        };
        let text = in_ascii(text);
        let (negative, unsigned) = split_sign(&text);
        let (whole, fraction) = unsigned.split_at(unsigned.find(decimal).unwrap_or(unsigned.len()));
        let groups = [thousands, ' ', '\u{A0}', '\u{202F}', '\u{2009}', '\'', '’'];
        // `1,` is more likely a number with a separator after it than a decimal.
        if fraction == "," || fraction.contains(groups) {
            return None;
        }
        let whole = match whole.chars().find(|letter| groups.contains(letter)) {
            Some(group) if is_grouped(whole.split(group)) => whole.replace(group, ""),
            Some(_) => return None,
            None => whole.to_owned(),
        };
        let plain = format!(
            "{}{whole}{}",
            if negative { "-" } else { "+" },
            fraction.replacen(decimal, ".", 1)
        );
        is_number(&plain).then_some(plain)
    }

    /// The mark that the cells, each with its line, agree on.
    ///
    /// `1.234` is a decimal unless `points_may_group`, as they do where semicolons separate cells.
    pub fn detect<'a>(
        cells: impl Iterator<Item = (usize, Cell<'a>)>,
        points_may_group: bool,
    ) -> Result<Mark> {
        let (mut point, mut comma, mut doubt) = (None, None, None);
        let has_mark = |cell: &Cell| cell.text.bytes().any(|byte| matches!(byte, b'.' | b','));
        for (line, cell) in cells.filter(|(_, cell)| cell.kind == Kind::Number && has_mark(cell)) {
            // Another plain decimal can add nothing, and to respell it is slow.
            if point.is_some() && is_number(cell.text) {
                continue;
            }
            let evidence = match Mark::BOTH.map(|mark| mark.plain(cell.text).is_some()) {
                [true, false] => &mut point,
                [false, true] => &mut comma,
                _ if points_may_group || cell.text.contains(',') => &mut doubt,
                _ => continue,
            };
            evidence.get_or_insert_with(|| (line, quoted(cell.text)));
        }
        let (line, message) = match (point, comma, doubt) {
            (Some((other_line, point)), Some((line, comma)), _) => (
                line,
                format!(
                    "{comma} has a decimal comma, but {point} on line {other_line} has a decimal point"
                ),
            ),
            (None, None, Some((line, text))) => (
                line,
                format!("{text} may have a decimal mark, or a mark that separates thousands"),
            ),
            (None, Some(_), _) => return Ok(Mark::Comma),
            _ => return Ok(Mark::Point),
        };
        Err(on_line(line, Error::new(message).with_hint(HINT)))
    }
}

/// Whether these are the groups of digits of one number, like `12`, `345` and `678`.
pub fn is_grouped<'a>(mut groups: impl Iterator<Item = &'a str>) -> bool {
    let leads = |first: &str| is_natural(first) && first.len() <= 3 && !first.starts_with('0');
    groups.next().is_some_and(leads) && groups.all(|group| is_natural(group) && group.len() == 3)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_mark_takes_only_its_own_spellings() {
        for (text, point, comma) in [
            ("1,234", Some("+1234"), Some("+1.234")),
            ("0,234", None, Some("+0.234")),
            ("-1.234,5", None, Some("-1234.5")),
            ("1,234,567.5", Some("+1234567.5"), None),
            ("1\u{A0}234,5", None, Some("+1234.5")),
            ("1,5E+3", None, Some("+1.5E+3")),
            ("1,23,4", None, None),
            ("12 34", None, None),
            ("+-1", None, None),
        ] {
            assert_eq!(Mark::Point.plain(text).as_deref(), point, "{text}");
            assert_eq!(Mark::Comma.plain(text).as_deref(), comma, "{text}");
        }
    }
}
