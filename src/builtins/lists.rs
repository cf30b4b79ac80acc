//! Pairing, choosing and arranging the items of lists.

use std::cmp::Ordering;

use num_bigint::BigUint;
use num_traits::{One, ToPrimitive};

use crate::algebra::integers;
use crate::control::{Result, bail, ensure, interrupt, limits, memory};
use crate::eval::{Builtin, Call, Value, compare};

pub const BUILTINS: &[Builtin] = &[
    Builtin {
        signature: "zip(lists...)",
        summary: "Combines lists of the same length. For each index, the result has a list of \
            the items at that index.",
        examples: &["zip([1, 2, 3], [\"a\", \"b\", \"c\"])"],
        run: zip,
    },
    Builtin {
        signature: "subsets(xs, k = none)",
        summary: "Lists the ways to choose k items from a list, in lexicographic order of \
            their positions. Without k, it lists all subsets, from the smallest to the \
            largest.",
        examples: &["subsets(0..4, 2)", "subsets([\"a\", \"b\"])"],
        run: subsets,
    },
    Builtin {
        signature: "permutations(xs)",
        summary: "Lists all the orderings of a list, in lexicographic order of the items' \
            positions.",
        examples: &["permutations(0..3)"],
        run: permutations,
    },
    Builtin {
        signature: "sign(p)",
        summary: "Returns the sign of a number, which is −1, 0 or 1. For a list of distinct \
            items, it returns the sign of the permutation that sorts them.",
        examples: &["sign(-2/3)", "sign([1, 0, 2])"],
        run: sign,
    },
];

fn items_of(value: &Value) -> Result<Vec<Value>> {
    let items = value.items()?;
    limits::ENTRIES.check("this list", items.remaining())?;
    items.inspect(|_| interrupt::poll()).collect()
}

/// Room for `count` lists of `length` items. A list takes as much room as several entries do.
fn room_for_lists(count: &BigUint, length: usize) -> Result<Vec<Value>> {
    limits::ENTRIES.check("this list", count * (length + 4))?;
    Ok(memory::room_for(count.to_usize().unwrap_or(0)))
}

fn zip(call: &Call) -> Result<Value> {
    let lists = call
        .rest()
        .iter()
        .map(items_of)
        .collect::<Result<Vec<_>>>()?;
    let length = lists.first().map_or(0, Vec::len);
    if let Some(other) = lists.iter().find(|list| list.len() != length) {
        bail!("the lengths {length} and {} differ", other.len(); "`xs[..n]` is the first n items of a list");
    }
    let mut groups = room_for_lists(&length.into(), lists.len())?;
    for at in 0..length {
        interrupt::check()?;
        groups.push(Value::list(lists.iter().map(|list| list[at].clone())));
    }
    Ok(groups.into())
}

fn subsets(call: &Call) -> Result<Value> {
    let items = items_of(call.value("xs"))?;
    let n = items.len();
    let (sizes, mut found) = match call.get::<Option<usize>>("k")? {
        Some(k) if k > n => return Ok(Vec::new().into()),
        Some(k) => {
            // There are at least 2^min(k, n − k), which spares counting them when that is vast.
            let count = integers::binomial(&n.into(), k.min(n - k).min(64) as u64);
            (k..=k, room_for_lists(&count, k)?)
        }
        None => (0..=n, room_for_lists(&(BigUint::one() << n), n / 2)?),
    };
    for k in sizes {
        let mut places: Vec<usize> = (0..k).collect();
        loop {
            interrupt::check()?;
            found.push(Value::list(places.iter().map(|&at| items[at].clone())));
            let Some(moved) = (0..k).rfind(|&i| places[i] < n - k + i) else {
                break;
            };
            let start = places[moved] + 1;
            places.splice(moved.., start..start + k - moved);
        }
    }
    Ok(found.into())
}

fn permutations(call: &Call) -> Result<Value> {
    let items = items_of(call.value("xs"))?;
    let n = items.len();
    let count = integers::rising_product(&BigUint::one(), n.min(64) as u64);
    let mut found = room_for_lists(&count, n)?;
    let mut places: Vec<usize> = (0..n).collect();
    loop {
        interrupt::check()?;
        found.push(Value::list(places.iter().map(|&at| items[at].clone())));
        let Some(tail) = (1..n).rfind(|&i| places[i - 1] < places[i]) else {
            return Ok(found.into());
        };
        places[tail..].reverse();
        let next = tail + places[tail..].partition_point(|&place| place < places[tail - 1]);
        places.swap(tail - 1, next);
    }
}

fn sign(call: &Call) -> Result<Value> {
    let items = match call.value("p") {
        Value::List(items) => items,
        number if number.as_rational().is_some() => {
            return Ok((compare::order(number, &Value::Int(0))? as i64).into());
        }
        other => return Err(other.expected("a rational number or a permutation")),
    };
    let (rising, inversions) = super::general::sorted(items)?;
    for [a, b] in rising.array_windows() {
        ensure!(
            compare::order(a, b)? != Ordering::Equal,
            "this list repeats an item, so it is not a permutation"
        );
    }
    Ok(Value::Int(if inversions % 2 == 0 { 1 } else { -1 }))
}
