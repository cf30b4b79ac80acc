//! A checkpoint as a JSON file.

use std::path::PathBuf;

use serde_json::{Value as Json, from_value, json};
use sha2::{Digest, Sha256};

use crate::algebra::AnyField;
use crate::control::{Result, error};
use crate::formats::{atomic, saved, text};
use crate::solvers::tensor_rank::{Checkpoint, Progress, Store};

pub struct File {
    pub path: PathBuf,
    pub field: AnyField,
}

impl File {
    /// A damaged count of tasks would skip part of a search, so the content has a checksum.
    fn encode(&self, checkpoint: &Checkpoint) -> Result<Json> {
        let Checkpoint {
            question,
            terms,
            searches,
            table,
        } = checkpoint;
        let mut json =
            json!({ "checkpoint": 1, "question": question, "searches": searches, "terms": terms });
        if let Some(Progress { table, turns }) = table {
            json["turns"] = (*turns).into();
            json["table"] = saved::encode_table(table, self.field)?.into();
        }
        json["checksum"] = hex::encode(Sha256::digest(json.to_string())).into();
        Ok(json)
    }

    fn decode(&self, text: &str) -> Option<Checkpoint> {
        let json: Json = serde_json::from_str(text).ok()?;
        let part = |key: &str| json.get(key).cloned();
        let progress = |table: &Json| {
            Some(Progress {
                table: saved::decode_table(table.as_str()?, self.field).ok()?,
                turns: json.get("turns")?.as_u64()?,
            })
        };
        let checkpoint = Checkpoint {
            question: from_value(part("question")?).ok()?,
            terms: from_value(part("terms")?).ok()?,
            searches: from_value(part("searches")?).ok()?,
            table: json.get("table").and_then(progress),
        };
        (self.encode(&checkpoint).ok()? == json).then_some(checkpoint)
    }
}

impl Store for File {
    fn read(&self) -> Result<Option<Checkpoint>> {
        if !crate::formats::file::exists(&self.path) {
            return Ok(None);
        }
        let damaged = || error!("{} is not a checkpoint, or it is damaged", self.path.display(); "name another file, or delete this one to start again");
        self.decode(&text::read(&self.path)?.content)
            .map(Some)
            .ok_or_else(damaged)
    }

    fn write(&self, checkpoint: &Checkpoint) -> Result<()> {
        atomic::write(
            &self.path,
            format!("{}\n", self.encode(checkpoint)?).as_bytes(),
        )
    }
}
