//! Matrix Market files, after Boisvert, Pozo and Remington, "The Matrix Market Exchange Formats".

use std::collections::HashMap;
use std::fmt::Write;

use num_rational::BigRational;
use num_traits::{One, Zero};

use super::array::{Builder, View};
use super::lines::{Line, count, index, lines, on_line};
use super::sparse::{Sparse, cut_short};
use super::{Options, residues};
use crate::certificate::Data;
use crate::control::{Error, Result, bail, memory};
use crate::formats::number::{Numbers, quoted};

const TRIANGLE_HINT: &str = "a matrix with a symmetry lists one triangle only: delete the other, or if both are there in full, end the banner with `general`";

#[derive(Clone, Copy, PartialEq)]
enum Values {
    Integer,
    Real,
    Complex,
    Pattern,
}

#[derive(Clone, Copy, PartialEq)]
enum Symmetry {
    General,
    Symmetric,
    Hermitian,
    Skew,
}

/// What the first line declares.
struct Banner {
    coordinate: bool,
    values: Values,
    symmetry: Symmetry,
}

impl Banner {
    fn find(text: &str) -> Result<Banner> {
        let first_data = lines(text).next().map_or(usize::MAX, |line| line.number);
        for (line, number) in text.lines().zip(1..first_data) {
            let line = line.trim().trim_start_matches('%').to_lowercase();
            if let Some(words) = line.strip_prefix("matrixmarket") {
                return Banner::parse(words).map_err(|error| on_line(number, error));
            }
        }
        Err(
            Error::new("line 1: the banner of a Matrix Market file is missing")
                .with_hint("it looks like `%%MatrixMarket matrix coordinate integer general`"),
        )
    }

    fn parse(words: &str) -> Result<Banner> {
        let mut words = words.split_whitespace();
        choose(words.next(), &[("matrix", ())])?;
        let coordinate = choose(words.next(), &[("coordinate", true), ("array", false)])?;
        let values = choose(
            words.next(),
            &[
                ("integer", Values::Integer),
                ("unsigned-integer", Values::Integer),
                ("real", Values::Real),
                ("double", Values::Real),
                ("complex", Values::Complex),
                ("pattern", Values::Pattern),
            ],
        )?;
        let symmetry = choose(
            words.next(),
            &[
                ("general", Symmetry::General),
                ("symmetric", Symmetry::Symmetric),
                ("hermitian", Symmetry::Hermitian),
                ("skew-symmetric", Symmetry::Skew),
            ],
        )?;
        if values == Values::Pattern && !coordinate {
            return Err(Error::new("an array cannot be a pattern"));
        }
        Ok(Banner {
            coordinate,
            values,
            symmetry,
        })
    }

    /// The first row that an array lists in a column.
    fn first_row(&self, column: usize) -> usize {
        match self.symmetry {
            Symmetry::General => 0,
            Symmetry::Symmetric | Symmetry::Hermitian => column,
            Symmetry::Skew => column + 1,
        }
    }
}

fn choose<T: Copy>(word: Option<&str>, choices: &[(&str, T)]) -> Result<T> {
    let chosen = choices.iter().find(|(name, _)| Some(*name) == word);
    chosen.map(|&(_, choice)| choice).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|&(name, _)| name).collect();
        let found = word.map_or("nothing".to_owned(), quoted);
        Error::new(format!(
            "the banner has {found} in the place of {}",
            names.join(" or ")
        ))
    })
}

struct Reader {
    banner: Banner,
    shape: [usize; 2],
    /// The matrix, or its real and imaginary parts.
    parts: Vec<Sparse>,
    /// Under a symmetry, the line that lists each position off the diagonal.
    listed: HashMap<[usize; 2], usize>,
    numbers: Numbers,
}

impl Reader {
    fn value(&mut self, word: &str) -> Result<BigRational> {
        let value = self.numbers.parse(word)?;
        if self.banner.values == Values::Integer && !value.is_integer() {
            return Err(Error::new(format!(
                "the banner promises integers, but {} is not an integer",
                quoted(word)
            )));
        }
        Ok(value)
    }

    /// Sets each part of an entry, and of its mirror image.
    fn set(&mut self, [row, column]: [usize; 2], words: &[&str], line: Line) -> Result<()> {
        let symmetry = self.banner.symmetry;
        let is_mirrored = symmetry != Symmetry::General && row != column;
        if is_mirrored && self.banner.coordinate {
            if let Some(earlier) = self.listed.get(&[column, row]) {
                bail!("line {earlier} has already set this entry, as the mirror image of its own"; "{TRIANGLE_HINT}");
            }
            self.listed.insert([row, column], line.number);
        }
        for part in 0..self.parts.len() {
            let value = words
                .get(part)
                .map_or(Ok(BigRational::one()), |word| self.value(word))?;
            let negated =
                symmetry == Symmetry::Skew || (symmetry == Symmetry::Hermitian && part == 1);
            if is_mirrored {
                let image = if negated { -&value } else { value.clone() };
                self.parts[part].insert(&[column, row], image, line.number)?;
            } else if negated && !value.is_zero() {
                bail!(
                    "{}",
                    match symmetry {
                        Symmetry::Skew => "a skew-symmetric matrix has zeros on its diagonal",
                        _ => "a Hermitian matrix has real numbers on its diagonal",
                    }
                );
            }
            self.parts[part].insert(&[row, column], value, line.number)?;
        }
        Ok(())
    }

    /// Reads one entry. That of an array goes to the position that is `next` in its order.
    fn entry(&mut self, line: Line, next: Option<[usize; 2]>) -> Result<()> {
        let [rows, columns] = self.shape;
        let (length, expected) = match (self.banner.values, next) {
            (Values::Pattern, _) => (2, "a row and a column"),
            (Values::Complex, Some(_)) => (2, "a real and an imaginary part"),
            (Values::Complex, None) => (4, "a row, a column, a real and an imaginary part"),
            (_, Some(_)) => (1, "one value"),
            (_, None) => (3, "a row, a column and a value"),
        };
        line.read(|words| match next {
            _ if words.len() != length => Err(line.unexpected(expected)),
            Some(position) => self.set(position, words, line),
            None => {
                let position = [index(words[0], 1, rows)?, index(words[1], 1, columns)?];
                self.set(position, &words[2..], line)
            }
        })
    }

    fn finish(mut self, options: &Options) -> Result<Data> {
        Ok(match &self.parts[..] {
            [real, imaginary] => {
                Builder::complex(real.array(), imaginary.array(), options)?.finish()
            }
            _ => self.parts.remove(0).finish(),
        })
    }
}

pub fn read(text: &str, options: &Options, notes: &mut Vec<String>) -> Result<Data> {
    let banner = Banner::find(text)?;
    let mut lines = lines(text);
    let sizes = lines
        .next()
        .ok_or_else(|| Error::new("the file is cut short before its line of sizes"))?;
    let (parts, [rows, columns], promised) = sizes.read(|words| {
        let (rows, columns, listed) = match (words, banner.coordinate) {
            (&[rows, columns, listed], true) => {
                (count(rows)?, count(columns)?, Some(count(listed)?))
            }
            (&[rows, columns], false) => (count(rows)?, count(columns)?, None),
            (_, true) => return Err(sizes.unexpected("the numbers of rows, columns and entries")),
            (_, false) => return Err(sizes.unexpected("the numbers of rows and columns")),
        };
        if banner.symmetry != Symmetry::General && rows != columns {
            return Err(Error::new(format!(
                "a {rows}×{columns} matrix cannot have a symmetry"
            )));
        }
        let zeros = |options| Sparse::new(&[rows, columns], options);
        let over_rationals = options.for_parts();
        let parts = match banner.values {
            Values::Complex => vec![zeros(&over_rationals)?, zeros(&over_rationals)?],
            _ => vec![zeros(options)?],
        };
        let promised = listed.unwrap_or(match banner.symmetry {
            Symmetry::General => rows * columns,
            Symmetry::Symmetric | Symmetry::Hermitian => rows * (rows + 1) / 2,
            Symmetry::Skew => rows * rows.saturating_sub(1) / 2,
        });
        Ok((parts, [rows, columns], promised))
    })?;
    let mut next = (!banner.coordinate).then_some([banner.first_row(0), 0]);
    let mut reader = Reader {
        banner,
        shape: [rows, columns],
        parts,
        listed: HashMap::new(),
        numbers: Numbers::default(),
    };
    let (mut found, mut last_line) = (0, sizes.number);
    for line in lines {
        if found == promised {
            let message = format!(
                "there are more entries than the {promised} that line {} promises",
                sizes.number
            );
            let error = on_line(line.number, Error::new(message));
            return Err(match reader.banner.symmetry {
                Symmetry::General => error,
                _ => error.with_hint(TRIANGLE_HINT),
            });
        }
        reader.entry(line, next)?;
        next = next.map(|[row, column]| {
            if row + 1 < rows {
                [row + 1, column]
            } else {
                [reader.banner.first_row(column + 1), column + 1]
            }
        });
        (found, last_line) = (found + 1, line.number);
    }
    if found < promised {
        cut_short(
            last_line,
            &format!("it has {found} of {promised} entries"),
            options,
            notes,
        )?;
    }
    notes.extend(reader.numbers.note());
    notes.extend(residues::note(text, options));
    reader.finish(options)
}

pub fn write(matrix: &View) -> Result<String> {
    let [rows, columns] = matrix.rows_and_columns()?;
    let (mut entries, mut listed, mut values) = (String::new(), 0, "integer");
    for entry in matrix.non_zero(&[rows, columns]) {
        let (position, value) = entry?;
        if !value.is_integer() {
            values = "real";
        }
        let value = super::decimal(&value)?;
        memory::extend_room(&mut entries);
        let _ = writeln!(entries, "{} {} {value}", position[0] + 1, position[1] + 1);
        listed += 1;
    }
    let comment = residues::comment(matrix, '%');
    let head = format!(
        "%%MatrixMarket matrix coordinate {values} general\n{comment}{rows} {columns} {listed}\n"
    );
    entries.reserve_exact(head.len());
    entries.insert_str(0, &head);
    Ok(entries)
}
