//! Random values, from the session's seeded stream.

use num_bigint::BigInt;

use crate::algebra::{AnyField, Field, Rationals, Tensor};
use crate::control::{Random, Result, ensure, interrupt, limits};
use crate::eval::{Builtin, Call, Value};

pub const BUILTINS: &[Builtin] = &[
    Builtin {
        signature: "random_matrix(rows, cols, field = QQ, bits = 8)",
        summary: "Returns a matrix whose entries are drawn uniformly at random from the field. \
            Over QQ, they are integers that fit in `bits` bits, counting the sign.",
        examples: &["random_matrix(2, 3, field = GF(7))"],
        run: |call| random_array(call, vec![call.get("rows")?, call.get("cols")?]),
    },
    Builtin {
        signature: "random_vector(n, field = QQ, bits = 8)",
        summary: "Returns a list of n random entries, drawn as in `random_matrix`.",
        examples: &["random_vector(4, bits = 3)"],
        run: |call| {
            let length = call.get("n")?;
            limits::ENTRIES.check("this list", length)?;
            random_array(call, vec![length])
        },
    },
    Builtin {
        signature: "random_element(field, bits = 8)",
        summary: "Returns one random element of a field, drawn as in `random_matrix`.",
        examples: &["random_element(GF(101))"],
        run: |call| Ok(random_array(call, vec![1])?.array_entry(0)),
    },
    Builtin {
        signature: "random_int(a, b)",
        summary: "Returns an integer from a to b − 1, drawn uniformly at random.",
        examples: &["random_int(1, 7)"],
        run: |call| {
            let (a, b): (BigInt, BigInt) = (call.get("a")?, call.get("b")?);
            ensure!(a < b, "this range is empty, so there is no integer to choose"; "like `a..b`, random_int(a, b) leaves out b");
            call.runtime.with_random(|random| {
                Ok((BigInt::from(random.big_below((b - &a).magnitude())) + a).into())
            })
        },
    },
    Builtin {
        signature: "seed(n)",
        summary: "Restarts the random numbers from the seed n, as the option `--seed n` does. \
            The same seed always gives the same numbers, and alg starts with the seed 0.",
        examples: &["seed(5); a = random_vector(3)\nseed(5); a == random_vector(3)"],
        run: |call| {
            let seed = call.get("n")?;
            call.runtime.with_random(|random| {
                *random = Random::seeded(seed);
                Ok(Value::None)
            })
        },
    },
];

fn random_array(call: &Call, shape: Vec<usize>) -> Result<Value> {
    let (field, bits): (AnyField, u64) = (call.get("field")?, call.get("bits")?);
    if field != AnyField::QQ {
        ensure!(
            !call.has("bits"),
            "`bits` applies over QQ only, not over {field}"
        );
        return call
            .runtime
            .with_random(|random| Tensor::random(field, shape, random))
            .map(Value::from);
    }
    ensure!(bits > 0, "`bits` must be at least 1");
    let count = Tensor::check_size(field, &shape)?;
    limits::INTEGER_BITS.check("this number", bits)?;
    limits::words("this array", count as u128 * u128::from(bits / 256))?;
    let half = BigInt::from(1) << (bits - 1);
    call.runtime.with_random(|random| {
        let entries = (0..count)
            .inspect(|_| interrupt::poll())
            .map(|_| Rationals.big_integer(&(BigInt::from(random.big_bits(bits)) - &half)));
        Ok(Tensor::new(Rationals, shape, entries.collect()).into())
    })
}
