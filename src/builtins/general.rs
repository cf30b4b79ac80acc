//! Printing, lists and time.

use std::cmp::Ordering;

use num_rational::BigRational;

use super::help;
use crate::control::{Error, ErrorKind, Result, error, interrupt, limits};
use crate::eval::operators::{self, Operator};
use crate::eval::{Builtin, Call, FromValue, Value, compare};
use crate::render;

pub const BUILTINS: &[Builtin] = &[
    Builtin {
        signature: "help(name = none)",
        summary: "Explains a function, a keyword or a standard module. Without a name, it \
            lists them all.",
        examples: &["help(det)"],
        run: help::print,
    },
    Builtin {
        signature: "print(values...)",
        summary: "Prints the values side by side. Unlike the display of a result, it never \
            shortens a long list or matrix.",
        examples: &["print(\"one third is\", 1/3)"],
        run: |call| {
            call.runtime
                .output()
                .map_or(Ok(()), |output| output.print(call.rest()))?;
            Ok(Value::None)
        },
    },
    Builtin {
        signature: "str(value)",
        summary: "Turns a value into a string.",
        examples: &["\"rank \" + str(2 + 1)"],
        run: |call| {
            let text = render::text(call.value("value"));
            limits::FILE_BYTES.check("this string", text.len())?;
            Ok(text.into())
        },
    },
    Builtin {
        signature: "len(items)",
        summary: "Returns the length of a list, a string or a hitting set. For a matrix it \
            counts the rows, and for a tensor the indices of the first axis.",
        examples: &["len([5, 6, 7])"],
        run: |call| match call.value("items") {
            Value::List(items) => Ok(items.len().into()),
            other => other.length().map(Value::from),
        },
    },
    Builtin {
        signature: "sum(items)",
        summary: "Adds up the items of a list, which may be anything that `+` can add. The sum \
            of an empty list is 0.",
        examples: &["sum([1/k for k in 1..5])", "sum([[1, 0], [2, 5]])"],
        run: |call| operators::fold(Operator::Add, 0, call.value("items").items()?),
    },
    Builtin {
        signature: "product(items)",
        summary: "Multiplies the items of a list from left to right. The product of an empty \
            list is 1.",
        examples: &["vars x\nproduct([x - k for k in 0..3])"],
        run: product,
    },
    Builtin {
        signature: "min(values...)",
        summary: "Returns the smallest of several values, or the smallest item of one list.",
        examples: &["min(3, 1/2, 2)"],
        run: |call| extreme(call, Ordering::Less),
    },
    Builtin {
        signature: "max(values...)",
        summary: "Returns the largest of several values, or the largest item of one list.",
        examples: &["max([3, 1/2, 2])"],
        run: |call| extreme(call, Ordering::Greater),
    },
    Builtin {
        signature: "all(conditions)",
        summary: "Tells whether every condition in a list is true.",
        examples: &["all([is_prime(n^2 + n + 41) for n in 0..40])"],
        run: |call| Ok((!call.get::<Vec<bool>>("conditions")?.contains(&false)).into()),
    },
    Builtin {
        signature: "any(conditions)",
        summary: "Tells whether at least one condition in a list is true.",
        examples: &["any([a^2 == -1 for a in elements(GF(7))])"],
        run: |call| Ok(call.get::<Vec<bool>>("conditions")?.contains(&true).into()),
    },
    Builtin {
        signature: "concat(lists...)",
        summary: "Joins several lists into one.",
        examples: &["concat([1, 2], [3])"],
        run: |call| {
            let mut joined = Value::from(Vec::new());
            call.rest()
                .iter()
                .try_for_each(|list| joined.append(list))?;
            Ok(joined)
        },
    },
    Builtin {
        signature: "sorted(items)",
        summary: "Sorts a list of numbers, strings or lists into increasing order.",
        examples: &["sorted([3, -1, 1/2])"],
        run: |call| Ok(sorted(call.get("items")?)?.0.into()),
    },
    Builtin {
        signature: "clock()",
        summary: "Returns the number of seconds since the session began, to the microsecond.",
        examples: &["start = clock()\nclock() - start >= 0"],
        run: |call| {
            Ok(BigRational::new(call.runtime.clock()?.as_micros().into(), 1_000_000.into()).into())
        },
    },
    Builtin {
        signature: "args()",
        summary: "Returns the strings that follow the script's name on the command line.",
        examples: &["len(args())"],
        run: |call| {
            Ok(Value::list(
                call.runtime.options.arguments.iter().map(String::as_str),
            ))
        },
    },
    Builtin {
        signature: "fail(message)",
        summary: "Stops the script with this error message.",
        examples: &["error_of(fn() { fail(\"no such graph\") })"],
        run: |call| Err(Error::new(call.get::<&str>("message")?)),
    },
    Builtin {
        signature: "require(condition, message)",
        summary: "Stops with the message unless the condition is true. Unlike `assert`, it does \
            not show the values that were compared, so it can check the answer to an exercise \
            without giving it away.",
        examples: &["require(2 + 2 == 4, \"that is not the sum\")"],
        run: |call| match (call.get("condition")?, call.get::<&str>("message")?) {
            (true, _) => Ok(Value::None),
            (false, message) => Err(Error::new(message)),
        },
    },
    Builtin {
        signature: "error_of(function)",
        summary: "Calls a function that takes no arguments. It returns the error message if \
            the call fails, and `none` otherwise. It does not catch Ctrl-C or the end of the \
            time limit.",
        examples: &["error_of(fn() { 1/0 })"],
        run: error_of,
    },
];

fn product(call: &Call) -> Result<Value> {
    let items = call.value("items");
    match items {
        Value::List(factors) if factors.iter().all(|factor| factor.as_integer().is_some()) => {
            if factors.iter().any(|factor| matches!(factor, Value::Int(0))) {
                return Ok(Value::Int(0));
            }
            let heights = factors.iter().filter_map(Value::as_scalar);
            let bits: u64 = heights.map(|(_, factor)| factor.height()).sum();
            limits::INTEGER_BITS.check("this product", bits)?;
            product_by_halves(factors)
        }
        _ => operators::fold(Operator::Multiply, 1, items.items()?),
    }
}

/// From the left, a long product of integers would take quadratic time.
fn product_by_halves(factors: &[Value]) -> Result<Value> {
    if factors.len() <= 16 {
        return operators::fold(Operator::Multiply, 1, factors.iter().cloned().map(Ok));
    }
    let (left, right) = factors.split_at(factors.len() / 2);
    operators::apply(
        Operator::Multiply,
        &product_by_halves(left)?,
        &product_by_halves(right)?,
    )
}

/// The arguments of a call, or the items of its one list.
pub(super) fn several<'a>(call: &Call<'a>) -> &'a [Value] {
    match call.rest() {
        [only] => <&[Value]>::from_value(only).unwrap_or(call.rest()),
        values => values,
    }
}

fn extreme(call: &Call, better: Ordering) -> Result<Value> {
    let values = several(call);
    let (first, others) = values
        .split_first()
        .ok_or_else(|| error!("`{}` needs at least one value", call.name()))?;
    let pick = |best, value| {
        Ok(if compare::order(value, best)? == better {
            value
        } else {
            best
        })
    };
    // A lone value must have an order too.
    let others = if others.is_empty() { values } else { others };
    others.iter().try_fold(first, pick).cloned()
}

/// The items in rising order, and the number of pairs that were out of order. It is a merge sort,
/// because a comparison can fail and the standard sorts may then panic.
pub(super) fn sorted(items: &[Value]) -> Result<(Vec<Value>, u64)> {
    if items.len() <= 1 {
        return Ok((items.to_vec(), 0));
    }
    let (left, right) = items.split_at(items.len() / 2);
    let ((left, in_left), (right, in_right)) = (sorted(left)?, sorted(right)?);
    let mut inversions = in_left + in_right;
    let mut right = right.into_iter().peekable();
    let mut merged = Vec::with_capacity(items.len());
    for (at, item) in left.into_iter().enumerate() {
        interrupt::check()?;
        while right
            .peek()
            .map(|other| compare::order(other, &item))
            .transpose()?
            == Some(Ordering::Less)
        {
            merged.extend(right.next());
        }
        inversions += (merged.len() - at) as u64;
        merged.push(item);
    }
    merged.extend(right);
    Ok((merged, inversions))
}

fn error_of(call: &Call) -> Result<Value> {
    let function = call.value("function");
    if !matches!(function, Value::Function(_)) {
        return Err(function
            .expected("a function")
            .with_hint("wrap the code, as in error_of(fn() { 1/0 })"));
    }
    let Err(error) = interrupt::catch(|| call.invoke(function, &[])) else {
        return Ok(Value::None);
    };
    match error.kind() {
        ErrorKind::OutOfMemory => interrupt::clear(),
        _ if interrupt::is_requested() => return Err(error),
        _ => {}
    }
    Ok(error.message().into())
}
