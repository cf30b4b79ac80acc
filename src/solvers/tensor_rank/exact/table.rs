//! Whether the table of quotients is worth filling, and handing on what it proves and finds.

use crate::algebra::small::{SmallField, bytes, scalars};
use crate::certificate::tensor_rank::table::Table;
use crate::certificate::tensor_rank::{Argument, Part, Within};
use crate::control::Result;
use crate::solvers::tensor_rank::baseline::Pair;
use crate::solvers::tensor_rank::cube::{Cube, axes_by_length};
use crate::solvers::tensor_rank::state::State;
use crate::solvers::tensor_rank::table::{Builder, Progress, setup_steps};
use crate::solvers::tensor_rank::technique::{Cost, Technique};

pub const TABLE: Technique = Technique {
    activity: "table",
    only_bounds: false,
    cost: |state| Cost::Open.when(table_pays(state)),
    improve: fill_table,
};

/// The table is for ranks that it may refute. A far higher one is asked in the hope of terms.
pub fn table_pays(state: &State) -> bool {
    let is_near = |rank: usize| rank <= state.bound.value * 3 / 2;
    state.question.within == Within::Base
        && state.question.rank.is_none_or(is_near)
        && plan(state).is_some_and(|(count, _)| Some(count) == state.sides().map(|sides| sides[2]))
}

/// How many slices along the shortest axis a table can take, and the steps to set it up.
fn plan(state: &State) -> Option<(usize, u64)> {
    let ([rows, columns, slices], field) = (state.sides()?, SmallField::of(state.field())?);
    (1..=slices)
        .rev()
        .find_map(|count| Some((count, setup_steps(&field, [count, rows, columns])?)))
}

/// Goes on with the table until the question is settled, or a pass would go beyond these steps.
pub fn fill_table(state: &mut State, steps: u64) -> Result<()> {
    if state.is_settled() {
        return Ok(());
    }
    let Some((count, setup)) = plan(state) else {
        state.note =
            Some("the tensor is too large for a table, so a longer timeout will not help".into());
        return Ok(());
    };
    let (mut indices, axis) = (
        state.core.indices.clone(),
        axes_by_length(&state.core.indices)[2],
    );
    let is_whole = indices[axis].len() == count;
    indices[axis].truncate(count);
    let cube = Cube::along(state.tensor, &indices, axis)?;
    let goal = state
        .question
        .rank
        .map_or(usize::MAX, |rank| rank.saturating_add(1));
    let shard = state.question.shard.unwrap_or([0, 1]);
    let mut table = match state.table.take() {
        Some(table) => table,
        None if setup > steps => return Ok(()),
        None => {
            state.report("listing the orbits of subspaces");
            let begin = || Progress::begin(state.tensor, &cube.view);
            let progress = state.journal.table().map_or_else(begin, Ok)?;
            if progress.least_steps(setup) > steps {
                return Ok(());
            }
            Builder::new(
                state.tensor,
                &cube.view,
                progress,
                goal,
                shard,
                &state.context.monitor,
            )?
        }
    };
    table.goal = goal.min(state.upper());
    if let Some(sum) = &state.sum {
        table.scheme = sum
            .terms
            .iter()
            .map(|term| cube.group(term).map(bytes))
            .collect();
        table
            .scheme
            .iter_mut()
            .for_each(|[first, ..]| first.truncate(count));
    }
    loop {
        hand_on(state, &mut table, &cube, is_whole)?;
        if state.is_settled() || !table.is_open() || table.steps_with_pass() > steps {
            break;
        }
        let (pass, dimension) = table.position();
        state.report(&format!(
            "table, pass {pass}, subspaces of dimension {dimension} of {count}"
        ));
        if let Err(error) = table.take_turn(&state.context.monitor) {
            return hand_on(state, &mut table, &cube, is_whole).and(Err(error));
        }
    }
    if let Some(Table { symmetries, lemmas }) = table.proof_for_shard()? {
        let (view, lemmas) = (cube.view, Some(lemmas));
        (state.part, state.note) = (
            Some(Part {
                shard,
                view,
                symmetries,
                lemmas,
            }),
            None,
        );
    } else if !is_whole && !table.is_open() {
        state.note = Some(format!(
            "a table can take only {count} of the slices, and they give no higher bound"
        ));
    }
    state.table = Some(table);
    Ok(())
}

/// Offers the table's bound and its terms, and brings the checkpoint up to date.
fn hand_on(state: &mut State, table: &mut Builder, cube: &Cube, is_whole: bool) -> Result<()> {
    if table.bound() > state.bound.value {
        let tables = Vec::from_iter(table.proof()?);
        state.offer_bound(Some(cube.bound(table.bound(), Argument::Table { tables })));
    }
    if let Some(terms) = table
        .found
        .take()
        .filter(|terms| is_whole && terms.len() < state.upper())
    {
        let pair = |term: [Vec<u8>; 2]| term.map(|factor| scalars(state.field(), &factor));
        let pairs: Vec<Pair> = terms.into_iter().map(pair).collect();
        state.offer_terms(cube.complete(&pairs));
    }
    state.journal.record_table(&table.progress);
    state.journal.write_if_due()
}
