//! What a long run keeps, so that it can go on after being killed.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use sha2::{Digest, Sha256};

use super::{Progress, Question, Terms};
use crate::algebra::{AnyField, Field, Tensor};
use crate::control::clock::Instant;
use crate::control::{Result, ensure};

const WRITE_INTERVAL: Duration = Duration::from_secs(1);

/// The progress on one question.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Checkpoint {
    /// A digest of the tensor, the rank asked for and the shard.
    pub question: String,
    /// The shortest terms of the core so far, with elements by their numbers.
    pub terms: Option<Vec<Vec<Vec<u64>>>>,
    /// For the digest of each search, the number below which its tasks are finished.
    /// The tasks of flips are their rounds.
    pub searches: BTreeMap<String, u64>,
    /// The table of quotients, if one was begun.
    pub(crate) table: Option<Progress>,
}

/// A place for one checkpoint.
pub trait Store: Send + Sync {
    /// What was last written, if anything.
    fn read(&self) -> Result<Option<Checkpoint>>;
    /// Replaces it, whole or not at all.
    fn write(&self, checkpoint: &Checkpoint) -> Result<()>;
}

/// Keeps a store up to date. Without a store it does nothing.
#[derive(Default)]
pub struct Journal(Option<(Arc<dyn Store>, Mutex<State>)>);

struct State {
    checkpoint: Checkpoint,
    written: Instant,
}

pub fn digest(value: impl Debug) -> String {
    hex::encode(Sha256::digest(format!("{value:?}")))
}

impl Journal {
    /// Reads the question's store, and writes it at once so that a bad place shows early.
    pub fn open(tensor: &Tensor, question: &Question) -> Result<Self> {
        let Some(store) = question.checkpoint.clone() else {
            return Ok(Self::default());
        };
        let field = tensor.field();
        ensure!(
            field.word_order().is_some(),
            "a search over {field} has nothing to keep in a checkpoint"
        );
        let wildcards: Vec<usize> = (0..tensor.entry_count())
            .filter(|&at| tensor.is_wildcard(at))
            .collect();
        let asked = digest((
            field.to_string(),
            tensor.shape(),
            tensor.storage().words(),
            wildcards,
            question.rank,
            question.shard,
        ));
        let checkpoint = store.read()?.unwrap_or(Checkpoint {
            question: asked.clone(),
            ..Checkpoint::default()
        });
        ensure!(checkpoint.question == asked, "the checkpoint belongs to another tensor, rank or shard"; "give each question its own file, or delete this one");
        store.write(&checkpoint)?;
        Ok(Self(Some((
            store,
            Mutex::new(State {
                checkpoint,
                written: Instant::now(),
            }),
        ))))
    }

    fn state(&self) -> Option<MutexGuard<'_, State>> {
        self.0
            .as_ref()
            .map(|(_, state)| state.lock().unwrap_or_else(PoisonError::into_inner))
    }

    pub fn terms(&self, field: AnyField) -> Option<Terms> {
        let order = field.word_order()?;
        let vector = |vector: &Vec<u64>| {
            vector
                .iter()
                .map(|number| field.nth(number % order))
                .collect()
        };
        Some(
            self.state()?
                .checkpoint
                .terms
                .as_ref()?
                .iter()
                .map(|term| term.iter().map(vector).collect())
                .collect(),
        )
    }

    pub fn finished_tasks(&self, search: &str) -> u64 {
        self.state()
            .and_then(|state| state.checkpoint.searches.get(search).copied())
            .unwrap_or(0)
    }

    pub fn table(&self) -> Option<Progress> {
        self.state()?.checkpoint.table.clone()
    }

    pub fn record_table(&self, progress: &Progress) {
        if let Some(mut state) = self.state().filter(|_| !progress.table.lemmas.is_empty()) {
            state.checkpoint.table = Some(progress.clone());
        }
    }

    pub fn record_terms(&self, terms: &Terms) {
        if let Some(mut state) = self.state() {
            let numbers = terms.iter().map(|term| {
                term.iter()
                    .map(|vector| vector.iter().map(|entry| entry.word()).collect())
                    .collect()
            });
            state.checkpoint.terms = Some(numbers.collect());
        }
    }

    pub fn record_tasks(&self, search: &str, finished: u64) {
        if let Some(mut state) = self.state() {
            let known = state
                .checkpoint
                .searches
                .entry(search.to_owned())
                .or_default();
            *known = finished.max(*known);
        }
    }

    /// Writes what was recorded, unless the last writing was a moment ago.
    pub fn write_if_due(&self) -> Result<()> {
        let due = self
            .state()
            .is_some_and(|state| state.written.elapsed() >= WRITE_INTERVAL);
        if due { self.write() } else { Ok(()) }
    }

    pub fn write(&self) -> Result<()> {
        let (Some((store, _)), Some(mut state)) = (&self.0, self.state()) else {
            return Ok(());
        };
        state.written = Instant::now();
        store.write(&state.checkpoint)
    }
}
