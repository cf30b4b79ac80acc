//! Block matrices: `[A, B; C, D]`.

use super::{Value, operators};
use crate::algebra::AnyField;
use crate::control::{Result, bail, counted, ensure, interrupt, limits, memory};

impl Value {
    /// What a literal with these entries makes, which may be the blocks of a matrix.
    pub(super) fn array_literal(shape: &[usize], entries: Vec<Value>) -> Result<Self> {
        let is_block = |entry: &Value| entry.shape().is_some() || matches!(entry, Self::List(_));
        match *shape {
            [_, columns] if entries.iter().any(is_block) => block_matrix(&entries, columns),
            _ => Self::array(shape.to_vec(), entries),
        }
    }
}

fn block_matrix(blocks: &[Value], columns: usize) -> Result<Value> {
    let (mut heights, mut widths) = (vec![None; blocks.len() / columns], vec![None; columns]);
    let mut field = AnyField::QQ;
    for (i, row) in blocks.chunks(columns).enumerate() {
        let has_matrix = row.iter().any(|block| block.shape().is_some());
        for (j, block) in row.iter().enumerate() {
            field = field.meet(block.field().unwrap_or(field))?;
            if let Some([height, width]) = sides(block, has_matrix)? {
                agree(&mut heights[i], height, "row", i)?;
                agree(&mut widths[j], width, "column", j)?;
            }
        }
    }
    // Zeros alone make a single row or column.
    let [heights, widths]: [Vec<usize>; 2] =
        [heights, widths].map(|sizes| sizes.iter().map(|size| size.unwrap_or(1)).collect());
    let total = |sizes: &[usize]| {
        sizes
            .iter()
            .fold(0usize, |sum, &size| sum.saturating_add(size))
    };
    let shape = vec![total(&heights), total(&widths)];
    let mut entries = memory::room_for(limits::entries("this matrix", &shape)?);
    for (row, &height) in blocks.chunks(columns).zip(&heights) {
        for i in 0..height {
            interrupt::check()?;
            for (block, &width) in row.iter().zip(&widths) {
                entries.extend((0..width).map(|j| block.array_entry(i * width + j)));
            }
        }
    }
    let matrix = Value::array(shape, entries)?;
    // A block without entries has a field too.
    operators::over(&matrix, field.meet(matrix.field().unwrap_or(field))?)
}

/// The rows and columns of a block. A zero takes whatever room there is.
fn sides(block: &Value, is_beside_matrix: bool) -> Result<Option<[usize; 2]>> {
    Ok(Some(match (block, block.shape()) {
        (_, Some(&[rows, columns])) => [rows, columns],
        (_, Some(_)) => bail!("a block must be a matrix, not {}", block.description()),
        (Value::List(items), _) if is_beside_matrix => [items.len(), 1],
        (Value::List(items), _) => [1, items.len()],
        _ if block
            .as_polynomial()
            .is_some_and(|constant| constant.is_zero()) =>
        {
            return Ok(None);
        }
        _ => [1, 1],
    }))
}

fn agree(known: &mut Option<usize>, size: usize, line: &str, index: usize) -> Result<()> {
    let first = *known.get_or_insert(size);
    ensure!(
        first == size,
        "the blocks in {line} {index} do not fit: one has {}, and another has {size}", counted(first, line);
        "0 fills a block of any size, but any other scalar is a single entry; for a scalar c as an n×n block, write `c * identity(n)`"
    );
    Ok(())
}
