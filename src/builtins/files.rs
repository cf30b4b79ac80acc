//! Files, and values as text for other programs.

use std::path::Path;

use num_rational::BigRational;

use crate::control::{Result, bail, ensure, limits};
use crate::eval::{Builtin, Call, Value};
use crate::formats::exchange::{Format, Mark, Options};
use crate::formats::systems::System;
use crate::formats::{atomic, file, json, saved};

pub const BUILTINS: &[Builtin] = &[
    Builtin {
        signature: "read(path, format = none, field = none, key = none, encoding = none, separator = none, decimal = none, header = none, labels = none, skip = none, missing = none, add_repeats = none, shape = none, first_index = none)",
        summary: "Reads a value, with exact numbers, from a file that another tool wrote: \
            .csv, .tsv, .json, .mtx, .sms, .tns, .npy, .npz or .exp. A note reports anything \
            that was skipped.\n\n\
            `format` names the format if the extension does not. `field` reads the numbers \
            into that field, and `key` chooses one array of an .npz file. If a file can be \
            understood in more than one way, the error says which of the other options to \
            give.",
        examples: &[
            "write(\"A.mtx\", [1, 0; 0.25, 3])\nread(\"A.mtx\")",
            "write(\"arrays.npz\", {A: [1, 2; 3, 4], b: [5, 6]})\nread(\"arrays.npz\", key = \"b\", field = GF(5))",
        ],
        run: read,
    },
    Builtin {
        signature: "write(path, value, format = none)",
        summary: "Writes a value to a file for another tool. The extension chooses one of the \
            formats that `read` knows, or input for another algebra system: .sage, .magma, .g, \
            .gap or .m2.\n\n\
            It is an error if the format cannot hold the value exactly. If writing fails, an \
            existing file is left as it was.",
        examples: &["write(\"A.csv\", [1, 2; 3, 1/4])\ndet(read(\"A.csv\"))"],
        run: write,
    },
    Builtin {
        signature: "save(path, value)",
        summary: "Saves any value to a JSON file, without losing anything. A saved result is a \
            certificate, which anyone can check with `alg verify`. If saving fails, an \
            existing file is left as it was.",
        examples: &["save(\"A.json\", [1, 2; 3, 4] over GF(5))\ndet(load(\"A.json\")) == -2"],
        run: save,
    },
    Builtin {
        signature: "load(path)",
        summary: "Reads back a value that `save` wrote. A loaded result does not count as \
            proved until `verify` has checked it.",
        examples: &["k = 3\nsave(\"f.json\", fn(x) { k * x })\nload(\"f.json\")(2)"],
        run: load,
    },
    Builtin {
        signature: "to_json(value)",
        summary: "Writes a value as one line of JSON. Fractions, and integers of size 2^53 or \
            more, become strings. An element of a finite field becomes its number (see \
            `integer`), and a wildcard becomes null.",
        examples: &["print(to_json([1/2, 2; 3, ?]))", "print(to_json(GF(9)))"],
        run: |call| text(json::encode(&call.value("value").to_data()?)?.to_string()),
    },
    Builtin {
        signature: "to_sage(value)",
        summary: "Writes Sage code that defines the fields and variables of a value, and \
            assigns the value to `result`.",
        examples: &["print(to_sage([1, gen(GF(4)); 0, 1]))"],
        run: |call| text(input(call, System::Sage)?),
    },
    Builtin {
        signature: "to_magma(value)",
        summary: "Writes Magma code that defines the fields and variables of a value, and \
            assigns the value to `result`.",
        examples: &["print(to_magma([1, 2; 3, 4] over GF(7)))"],
        run: |call| text(input(call, System::Magma)?),
    },
    Builtin {
        signature: "to_gap(value)",
        summary: "Writes GAP code that defines the fields and variables of a value, and \
            assigns the value to `result`.",
        examples: &["print(to_gap([1, 2; 3, 4] over GF(7)))"],
        run: |call| text(input(call, System::Gap)?),
    },
    Builtin {
        signature: "to_macaulay2(value)",
        summary: "Writes Macaulay2 code that defines the fields and variables of a value, and \
            assigns the value to `result`.",
        examples: &["vars x, y\nprint(to_macaulay2([x, y; y, x^2 - 1/2]))"],
        run: |call| text(input(call, System::Macaulay2)?),
    },
];

fn read(call: &Call) -> Result<Value> {
    let path = call.path("path")?;
    let extension = extension(call, &path)?;
    let format = Format::named(&extension).map_err(|error| file::located(&path, error))?;
    let reading = format.read(&path, &options(call, format, &extension)?)?;
    tell(call, &reading.notes)?;
    call.runtime.value_of(&reading.data)
}

/// Passes on notes about the file at `path`.
fn tell(call: &Call, notes: &[String]) -> Result<()> {
    let path = call.get::<&str>("path")?;
    for note in notes {
        call.runtime.note(&format!("{path}: {note}"));
    }
    Ok(())
}

fn write(call: &Call) -> Result<Value> {
    let path = call.path("path")?;
    let extension = extension(call, &path)?;
    let mut note = None;
    let bytes = match System::of_extension(&extension) {
        Some(system) => input(call, system).map(|text| (text + "\n").into_bytes()),
        None => Format::named(&extension).and_then(|format| {
            let data = call.value("value").to_data()?;
            note = format.note_on_writing(&data);
            format.encode(&data)
        }),
    };
    atomic::write(&path, &bytes.map_err(|error| file::located(&path, error))?)?;
    tell(call, note.as_slice())?;
    Ok(Value::None)
}

fn save(call: &Call) -> Result<Value> {
    let path = call.path("path")?;
    ensure!(
        !matches!(&*file::extension(&path), "alg" | "md" | "tex" | "ipynb"),
        "`save` writes JSON, but the name {} suggests another format", path.display();
        "save to a .json file; in the REPL, `:save` writes the entries as a script"
    );
    ensure!(
        !is_for_other_tools(&path),
        "`save` writes JSON, but the name {} suggests another format", path.display();
        "use `write` for another tool's format, or save to a .json file"
    );
    let data = call.value("value").to_data()?;
    saved::save(&path, &data)?;
    super::pit::note_missing_identity(call, &data);
    Ok(Value::None)
}

fn load(call: &Call) -> Result<Value> {
    let path = call.path("path")?;
    let data =
        match saved::load(&path, &|code| call.runtime.black_box_of(code)) {
            Err(error) if is_for_other_tools(&path) => Err(error
                .with_hint("`load` takes what `save` wrote; use `read` for other tools' files")),
            outcome => outcome,
        }?;
    let value = (call.runtime.value_of(&data)).map_err(|error| file::located(&path, error))?;
    call.runtime.note_reordering(&data);
    Ok(value)
}

fn is_for_other_tools(path: &Path) -> bool {
    let extension = file::extension(path);
    Format::named(&extension).is_ok_and(|format| format != Format::Json)
        || System::of_extension(&extension).is_some()
}

fn extension(call: &Call, path: &Path) -> Result<String> {
    let named = call.get::<Option<&str>>("format")?;
    Ok(named.map_or_else(
        || file::extension(path),
        |name| name.trim_start_matches('.').to_lowercase(),
    ))
}

fn options(call: &Call, format: Format, extension: &str) -> Result<Options> {
    for name in Options::NAMES {
        ensure!(
            !call.has(name) || format.takes(name),
            "`{name}` does not apply to the format {extension}"
        );
    }
    let text = |name| {
        call.get::<Option<&str>>(name)
            .map(|text| text.map(str::to_owned))
    };
    let first_index = call.get("first_index")?;
    ensure!(
        matches!(first_index, None | Some(0 | 1)),
        "`first_index` must be 0 or 1"
    );
    let marks = [(".", Mark::Point), (",", Mark::Comma)];
    Ok(Options {
        field: call.get("field")?,
        encoding: text("encoding")?,
        key: text("key")?,
        separator: call
            .get::<Option<&str>>("separator")?
            .map(separator)
            .transpose()?,
        decimal: call
            .has("decimal")
            .then(|| call.choice("decimal", &marks))
            .transpose()?,
        skip: call.get::<Option<_>>("skip")?.unwrap_or(0),
        header: call.get("header")?,
        labels: call.get("labels")?,
        missing: call.has("missing").then(|| filler(call)).transpose()?,
        add_repeats: call.get::<Option<_>>("add_repeats")?.unwrap_or(false),
        shape: call.get("shape")?,
        first_index,
    })
}

fn separator(text: &str) -> Result<char> {
    match text.parse::<char>() {
        Ok(sign) if !sign.is_alphanumeric() && !"\"\n\r.+-/".contains(sign) => Ok(sign),
        _ => {
            bail!("the separator must be a single character that cannot occur in a number"; "use one such as \";\", \"\\t\" or \" \"")
        }
    }
}

/// A number, or `None` for a wildcard.
fn filler(call: &Call) -> Result<Option<BigRational>> {
    match call.value("missing") {
        Value::Wildcard => Ok(None),
        Value::Text(_) => call.choice("missing", &[("?", None)]),
        _ => call.get("missing").map(Some),
    }
}

fn input(call: &Call, system: System) -> Result<String> {
    system.input(&call.value("value").to_data()?)
}

fn text(text: String) -> Result<Value> {
    limits::FILE_BYTES.check("this text", text.len())?;
    Ok(text.into())
}
