//! Checkpoints.

use std::sync::{Arc, Mutex};

use super::*;
use crate::control::Result;
use crate::solvers::tensor_rank::{Checkpoint, Store};

#[derive(Default)]
pub struct Memory(Mutex<Option<Checkpoint>>);

impl Store for Memory {
    fn read(&self) -> Result<Option<Checkpoint>> {
        Ok(self.0.lock().unwrap().clone())
    }

    fn write(&self, checkpoint: &Checkpoint) -> Result<()> {
        *self.0.lock().unwrap() = Some(checkpoint.clone());
        Ok(())
    }
}

fn question(rank: usize, store: &Arc<Memory>) -> Question {
    Question {
        rank: Some(rank),
        shard: Some([0, 1]),
        checkpoint: Some(store.clone()),
        ..Question::default()
    }
}

#[test]
fn a_search_goes_on_at_the_first_task_that_is_not_finished() {
    let (tensor, store) = (
        matrix_product(gf(2), [2, 2, 2]),
        Arc::new(Memory::default()),
    );
    let whole = ask(&tensor, &question(7, &store));
    let mut checkpoint = store.read().unwrap().unwrap();
    let finished = checkpoint.searches.values().copied().next().unwrap();
    assert!(
        checkpoint
            .terms
            .take()
            .is_some_and(|terms| terms.len() == 7)
    );
    for (tasks, same) in [(0, true), (finished, true), (finished + 1, false)] {
        checkpoint
            .searches
            .values_mut()
            .for_each(|count| *count = tasks);
        store.write(&checkpoint).unwrap();
        assert_eq!(
            ask(&tensor, &question(7, &store)).terms == whole.terms,
            same
        );
    }
}

#[test]
fn a_checkpoint_serves_one_question() {
    let (tensor, store) = (
        matrix_product(gf(2), [2, 2, 2]),
        Arc::new(Memory::default()),
    );
    ask(&tensor, &question(6, &store));
    let before = store.read().unwrap();
    let other = hidden(&tensor, &mut Random::seeded(1));
    for (tensor, rank) in [(tensor, 7), (other, 6)] {
        assert!(
            decompose(
                Rc::new(tensor),
                &question(rank, &store),
                &mut Context::seeded(1)
            )
            .is_err()
        );
        assert_eq!(store.read().unwrap(), before);
    }
}
