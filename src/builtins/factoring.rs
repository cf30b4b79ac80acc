//! Divisors, factors and roots, of integers and of polynomials.

use std::rc::Rc;

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::general::several;
use crate::algebra::{
    AnyField, Field, Polynomial, Univariate, factor, integers, modular, with_field,
};
use crate::control::{Result, bail, ensure, error, limits};
use crate::eval::{Builtin, Call, Value};

pub const BUILTINS: &[Builtin] = &[
    Builtin {
        signature: "gcd(values...)",
        summary: "Returns the greatest common divisor of integers, or of polynomials in any \
            number of variables. For polynomials, the result has leading coefficient 1.",
        examples: &["gcd(12, 18)", "vars x, y\ngcd(x^2 - y^2, x^3 - y^3)"],
        run: |call| match Operands::of(call)? {
            Operands::Integers(all) => Ok(all
                .iter()
                .fold(BigUint::ZERO, |a, b| integers::gcd(&a, b))
                .into()),
            Operands::Polynomials(all) => Ok(all[1..]
                .iter()
                .try_fold(all[0].monic(), |a, b| a.gcd(b))?
                .into()),
        },
    },
    Builtin {
        signature: "lcm(values...)",
        summary: "Returns the least common multiple of integers, or of polynomials in any \
            number of variables. For polynomials, the result has leading coefficient 1.",
        examples: &["lcm(4, 6)", "vars x, y\nlcm(x^2 - y^2, x*y + y^2)"],
        run: |call| match Operands::of(call)? {
            Operands::Integers(all) => Ok(integer_lcm(&all)?.into()),
            Operands::Polynomials(all) => Ok(all[1..]
                .iter()
                .try_fold(all[0].monic(), |a, b| a.lcm(b))?
                .into()),
        },
    },
    Builtin {
        signature: "factor(f)",
        summary: "Splits an integer into primes, or a polynomial into factors that are \
            irreducible over its own field. The result is a list of pairs `[factor, \
            multiplicity]`, and these powers multiply to `f`.\n\n\
            A constant factor or a sign comes first. The other factors of a polynomial have \
            leading coefficient 1, and are sorted by degree. Factors of a denominator have \
            negative multiplicities. A web page, a notebook and `latex` \
            show the pairs as a product.",
        examples: &[
            "vars x, y\nfactor(2*x^4 - 2*y^4)",
            "vars x\nfactor(x^4 + 1 over GF(3))",
            "factor(360)",
        ],
        run: factors,
    },
    Builtin {
        signature: "roots(f)",
        summary: "Lists the roots of a polynomial in one variable, each once and in increasing \
            order. It finds only the roots in the polynomial's own field, so write `f over F` \
            to look in another field F.",
        examples: &[
            "vars x\nroots(2*x^4 - 5*x^3 + 4*x^2 - 5*x + 2)",
            "vars x\nroots(x^2 - 2 over GF(7))",
        ],
        run: |call| {
            let polynomial = dense(&*call.get::<Rc<Polynomial>>("f")?)?;
            ensure!(
                !polynomial.is_zero(),
                "every element is a root of the zero polynomial"
            );
            Ok(Value::vector(
                polynomial.field(),
                factor::roots(&polynomial),
            ))
        },
    },
    Builtin {
        signature: "resultant(f, g, x)",
        summary: "Returns the resultant of two polynomials in the variable `x`: the \
            determinant of their Sylvester matrix. It is zero exactly when they share a factor \
            in which `x` occurs, or one of them is zero.",
        examples: &["vars x, a, b\nresultant(x^2 + a*x + b, 2*x + a, x)"],
        run: |call| {
            let (f, g): (Rc<Polynomial>, Rc<Polynomial>) = (call.get("f")?, call.get("g")?);
            Ok(f.resultant(&g, call.get("x")?)?.into())
        },
    },
    Builtin {
        signature: "powmod(a, e, m)",
        summary: "Returns the remainder of `a^e` modulo `m`, without computing the whole \
            power. It takes integers, or polynomials in one variable. If `e` is negative, it \
            uses the inverse of `a` modulo `m`.",
        examples: &[
            "powmod(3, 10^18, 1001)",
            "vars x\npowmod(x, 50, x^2 - x - 1)",
        ],
        run: powmod,
    },
];

/// The arguments of `gcd` or `lcm`.
enum Operands {
    Integers(Vec<BigUint>),
    /// One or more, over one field.
    Polynomials(Vec<Polynomial>),
}

impl Operands {
    fn of(call: &Call) -> Result<Self> {
        let values = several(call);
        let magnitudes = values
            .iter()
            .map(|value| Some(value.as_integer()?.into_parts().1));
        if let Some(magnitudes) = magnitudes.collect() {
            return Ok(Self::Integers(magnitudes));
        }
        let (mut field, mut polynomials) = (AnyField::QQ, Vec::new());
        for value in values {
            let polynomial = value
                .as_polynomial()
                .ok_or_else(|| value.expected("an integer or a polynomial"))?;
            field = field.meet(polynomial.field())?;
            polynomials.push(polynomial);
        }
        ensure!(
            field != AnyField::QQ || !polynomials.iter().all(|f| f.is_constant()),
            "`{}` takes integers or polynomials, not fractions", call.name();
            "`numerator` and `denominator` give the two parts of a fraction"
        );
        let images = polynomials.iter().map(|f| Ok(f.over(field)?.into_owned()));
        Ok(Self::Polynomials(images.collect::<Result<_>>()?))
    }
}

fn integer_lcm(numbers: &[BigUint]) -> Result<BigUint> {
    if numbers.iter().any(Zero::is_zero) {
        return Ok(BigUint::ZERO);
    }
    numbers.iter().try_fold(BigUint::one(), |multiple, n| {
        let multiple = integers::lcm(n, &multiple);
        limits::INTEGER_BITS.check("this common multiple", multiple.bits())?;
        Ok(multiple)
    })
}

fn factors(call: &Call) -> Result<Value> {
    let value = call.value("f");
    let pairs = match (value.as_rational(), value.as_fraction()) {
        (Some(number), _) => prime_powers(&number)?,
        (_, Some(f)) => irreducible_powers(f.numerator(), f.denominator())?,
        _ => return Err(value.expected("an integer, a polynomial or a quotient of them")),
    };
    Ok(Value::factorisation(pairs))
}

/// The factors of a numerator and of a denominator, with the exponents that they have in the quotient.
fn signed<T>(above: Vec<(T, usize)>, below: Vec<(T, usize)>) -> Vec<(T, i64)> {
    let above = above
        .into_iter()
        .map(|(factor, times)| (factor, times as i64));
    above
        .chain(
            below
                .into_iter()
                .map(|(factor, times)| (factor, -(times as i64))),
        )
        .collect()
}

fn prime_powers(number: &BigRational) -> Result<Vec<(Value, i64)>> {
    ensure!(
        !number.is_zero(),
        "0 has no factorisation, since everything divides it"
    );
    let [above, below] = [number.numer(), number.denom()].map(BigInt::magnitude);
    let mut powers = signed(
        factor::factor_integer(above)?,
        factor::factor_integer(below)?,
    );
    powers.sort();
    let sign = number.is_negative().then_some((Value::Int(-1), 1));
    Ok(sign
        .into_iter()
        .chain(powers.into_iter().map(|(p, k)| (p.into(), k)))
        .collect())
}

fn irreducible_powers(
    numerator: &Polynomial,
    denominator: &Polynomial,
) -> Result<Vec<(Value, i64)>> {
    let field = numerator.field();
    let Some(leading) = numerator.leading_coefficient() else {
        bail!("0 has no factorisation, since everything divides it");
    };
    let mut powers = signed(numerator.factor()?, denominator.factor()?);
    powers.sort_by_key(|power| power.0.degree());
    let unit = (!field.is_one(leading)).then(|| (Value::scalar(field, leading.clone()), 1));
    Ok(unit
        .into_iter()
        .chain(powers.into_iter().map(|(f, k)| (f.into(), k)))
        .collect())
}

fn powmod(call: &Call) -> Result<Value> {
    let exponent: BigInt = call.get("e")?;
    let (base, modulus): (Rc<Polynomial>, Rc<Polynomial>) = (call.get("a")?, call.get("m")?);
    ensure!(!modulus.is_zero(), "`powmod` needs a modulus that is not 0");
    let no_inverse =
        || error!("this power needs an inverse, but the base shares a factor with the modulus");
    let mut variables = [base.variables(), modulus.variables()].concat();
    variables.dedup();
    let variable = match variables[..] {
        [] => {
            let (base, modulus): (BigInt, BigInt) = (call.get("a")?, call.get("m")?);
            ensure!(
                modulus.is_positive(),
                "`powmod` needs a positive modulus, not {modulus}"
            );
            let power = modular::integer_power(&base, &exponent, modulus.magnitude());
            return Ok(power.ok_or_else(no_inverse)?.into());
        }
        [_] if modulus.is_constant() => bail!(
            "`powmod` of a polynomial needs a polynomial as its modulus";
            "to reduce the coefficients modulo a prime p, write `(f over GF(p))^e`"
        ),
        [variable] => variable,
        _ => bail!("`powmod` takes integers, or polynomials in one and the same variable"),
    };
    let any = base.field().meet(modulus.field())?;
    let both = [
        base.over(any)?.dense_coefficients()?,
        modulus.over(any)?.dense_coefficients()?,
    ];
    ensure!(
        !both[1].is_empty(),
        "`powmod` needs a modulus that is not 0, and this one is 0 over {any}"
    );
    let power = with_field!(any, field => {
        let [base, modulus] = both.each_ref().map(|f| Univariate::from_scalars(field, f));
        modular::polynomial_power(&base, &exponent, &modulus)?.map(|power| power.to_scalars())
    });
    Ok(Polynomial::univariate(any, variable, &power.ok_or_else(no_inverse)?).into())
}

fn dense(polynomial: &Polynomial) -> Result<Univariate<AnyField>> {
    let (field, coefficients) = (polynomial.field(), polynomial.dense_coefficients()?);
    factor::check_size(field, coefficients.len().saturating_sub(1))?;
    Ok(Univariate::new(field, coefficients))
}
