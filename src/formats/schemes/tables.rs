//! Schemes that are only numbers: three matrices parted by `#` lines, or the line `a b c R` and then
//! the rows of all three.

use num_rational::BigRational;

use super::Factors;
use crate::algebra::{Field, Rationals, Tensor};
use crate::control::{Result, bail, ensure, error, interrupt, limits};
use crate::formats::number::Numbers;

type Block = Vec<Vec<BigRational>>;

pub fn read(text: &str) -> Result<Factors> {
    let mut blocks = blocks(text)?;
    if let Some(start) = text.find("# Substitution") {
        // From here on, an empty block says that a matrix has no shared sums.
        let comments = text[..start]
            .lines()
            .filter(|line| line.trim().starts_with('#'));
        let mut sums = blocks.split_off((comments.count() + 1).min(blocks.len()));
        sums.resize(sums.len().max(3), Block::new());
        blocks.retain(|block| !block.is_empty());
        if let ([u, v, w], [su, sv, sw]) = (&blocks[..], &sums[..]) {
            let w = substituted(&matrix(w)?.transpose(), sw)?.transpose();
            return Ok([
                substituted(&matrix(u)?, su)?,
                substituted(&matrix(v)?, sv)?,
                w,
            ]);
        }
        bail!("expected three matrices, and then three lists of shared sums");
    }
    blocks.retain(|block| !block.is_empty());
    match &blocks[..] {
        [u, v, w] => Ok([matrix(u)?, matrix(v)?, matrix(w)?]),
        [only] if only[0].len() == 4 => after_header(only),
        blocks => bail!(
            "expected three matrices with a `#` line between them, but there are {}", blocks.len();
            "help(scheme) lists the formats"
        ),
    }
}

/// Benson and Ballard's files with shared sums. The last rows of a matrix belong to the sums, and
/// each sum combines the other rows.
fn substituted(factor: &Tensor, sums: &Block) -> Result<Tensor> {
    let (rows, width) = (
        factor.shape()[0].saturating_sub(sums.len()),
        factor.shape()[1],
    );
    ensure!(
        sums.iter().all(|sum| sum.len() == rows),
        "a shared sum does not fit its matrix"
    );
    let all = Rationals.view(factor.storage());
    let (own, shared) = all.split_at(rows * width);
    let mut entries = own.to_vec();
    for (sum, uses) in sums.iter().zip(shared.chunks(width)) {
        for (row, weight) in entries.chunks_mut(width).zip(sum) {
            interrupt::poll();
            Rationals.add_multiple(row, weight, uses);
        }
    }
    Ok(Tensor::new(Rationals, vec![rows, width], entries))
}

/// The runs of rows before, between and after the comments.
fn blocks(text: &str) -> Result<Vec<Block>> {
    let (mut blocks, mut numbers, mut count) = (vec![Block::new()], Numbers::default(), 0usize);
    for (line, number) in text.lines().map(str::trim).zip(1..) {
        if line.starts_with('#') {
            blocks.push(Block::new());
            continue;
        }
        let mut entry = |word: &str| {
            interrupt::poll();
            count += 1;
            limits::ENTRIES.check("this scheme", count)?;
            numbers
                .parse(word)
                .map_err(|error| match word.contains('x') {
                    true => error.with_hint("a scheme with a variable is one for `border_rank`"),
                    false => error,
                })
        };
        let row: Result<Vec<_>> = line.split_whitespace().map(&mut entry).collect();
        let row = row.map_err(|error| error.within(format_args!("line {number}")))?;
        if let Some(block) = blocks.last_mut().filter(|_| !row.is_empty()) {
            block.push(row);
        }
    }
    Ok(blocks)
}

fn matrix(rows: &Block) -> Result<Tensor> {
    let width = rows[0].len();
    ensure!(
        rows.iter().all(|row| row.len() == width),
        "the rows of a matrix have different lengths"
    );
    Ok(Tensor::new(
        Rationals,
        vec![rows.len(), width],
        rows.concat(),
    ))
}

fn after_header(rows: &Block) -> Result<Factors> {
    let size = |at: usize| {
        let size = Some(&rows[0][at]).filter(|size| size.is_integer());
        let size = size.and_then(|size| u16::try_from(size.numer()).ok());
        size.map(u64::from)
            .ok_or_else(|| error!("the first line must hold three sides and a rank"))
    };
    let ([a, b, c], rank) = ([size(0)?, size(1)?, size(2)?], size(3)?);
    let (lengths, entries) = ([a * b, b * c, c * a], rows[1..].concat());
    let needed = rank * lengths.iter().sum::<u64>();
    ensure!(
        entries.len() as u64 == needed && rank > 0,
        "the first line announces {needed} numbers, and there are {}",
        entries.len()
    );
    let mut entries = entries.into_iter();
    Ok(lengths.map(|length| {
        let run = entries.by_ref().take((rank * length) as usize).collect();
        Tensor::new(Rationals, vec![rank as usize, length as usize], run)
    }))
}
