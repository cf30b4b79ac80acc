//! Integers and fractions.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive};

use crate::algebra::integers;
use crate::control::{Result, ensure, limits};
use crate::eval::{Builtin, Call, Value};

pub const BUILTINS: &[Builtin] = &[
    Builtin {
        signature: "abs(x)",
        summary: "Returns the absolute value of a number.",
        examples: &["abs(-3/4)"],
        run: |call| Ok(call.get::<BigRational>("x")?.abs().into()),
    },
    Builtin {
        signature: "floor(x)",
        summary: "Returns the greatest integer that is at most a number.",
        examples: &["floor(-7/2)"],
        run: |call| {
            call.get("x")
                .map(|x: BigRational| x.numer().div_floor(x.denom()).into())
        },
    },
    Builtin {
        signature: "ceil(x)",
        summary: "Returns the least integer that is at least a number.",
        examples: &["ceil(-7/2)"],
        run: |call| {
            call.get("x")
                .map(|x: BigRational| Integer::div_ceil(x.numer(), x.denom()).into())
        },
    },
    Builtin {
        signature: "log(x, base, digits = 12)",
        summary: "Returns a rational number that differs from the logarithm of x by at most \
            10^−digits. It is a whole number only if the true logarithm is one, so taking its \
            `floor` or `ceil` gives the exact answer.",
        examples: &["decimal(log(7, 2), 4)", "log(1024, 2)"],
        run: |call| {
            integers::logarithm(&call.get("x")?, &call.get("base")?, call.get("digits")?)
                .map(Value::from)
        },
    },
    Builtin {
        signature: "binomial(n, k)",
        summary: "Returns the number of ways to choose k things out of n. It is 0 if k is \
            negative, and n may be negative too.",
        examples: &["binomial(10, 3)"],
        run: binomial,
    },
    Builtin {
        signature: "factorial(n)",
        summary: "Returns the product of the numbers from 1 to n.",
        examples: &["factorial(20)"],
        run: |call| {
            let n: u64 = call.get("n")?;
            limits::INTEGER_BITS.check(
                "this factorial",
                u128::from(n) * u128::from((n / 2).max(1).ilog2()),
            )?;
            Ok(integers::rising_product(&BigUint::one(), n).into())
        },
    },
    Builtin {
        signature: "is_prime(n)",
        summary: "Tells whether an integer is prime. Below 2^64 the answer is proved. For \
            larger numbers it rests on the Baillie–PSW test, which no known composite number \
            passes.",
        examples: &["is_prime(2^127 - 1)"],
        run: |call| {
            Ok(call
                .get::<BigInt>("n")?
                .to_biguint()
                .is_some_and(|n| integers::is_prime(&n))
                .into())
        },
    },
];

fn binomial(call: &Call) -> Result<Value> {
    let (n, k): (BigInt, BigInt) = (call.get("n")?, call.get("k")?);
    let (top, is_negated) = if n.is_negative() {
        (&k - n - 1, k.is_odd())
    } else {
        (n, false)
    };
    let fewer = (&top - &k).min(k);
    if fewer.is_negative() {
        return Ok(Value::Int(0));
    }
    // The quotient is formed from two products, which may be a few times longer than it is.
    limits::INTEGER_BITS.check("this binomial coefficient", &fewer * top.bits() / 4u32)?;
    if fewer.is_positive() {
        // It is at least (n/k)^k.
        let least_bits = &fewer * ((&top / &fewer).bits() - 1);
        limits::INTEGER_BITS.check("this binomial coefficient", least_bits)?;
    }
    let count = fewer.to_u64().unwrap_or(u64::MAX);
    ensure!(count < u64::MAX, "this binomial coefficient is too large");
    let size = BigInt::from(integers::binomial(top.magnitude(), count));
    Ok(if is_negated { -size } else { size }.into())
}
