//! Fields and their elements.

use num_bigint::{BigInt, BigUint};

use crate::algebra::{AnyField, Field, Scalar};
use crate::control::{Result, ensure, error, interrupt, limits, with_stack};
use crate::eval::{Builtin, Call, Value, Vector};

pub const BUILTINS: &[Builtin] = &[
    Builtin {
        signature: "GF(order, modulus = none)",
        summary: "Makes the finite field with `order` elements, where the order is a power p^k \
            of a prime.\n\n\
            For k > 1, its elements are polynomials over GF(p), taken modulo an irreducible \
            polynomial of degree k, the modulus. You may give the `modulus` as a polynomial, \
            or as a list of coefficients that starts with the constant term. For fields of up \
            to 2^20 elements, the default is the Conway polynomial.",
        examples: &[
            "1/2 over GF(7)",
            "AES = GF(2^8, modulus = t^8 + t^4 + t^3 + t + 1)\ninteger(element(AES, 87) * element(AES, 131))",
        ],
        run: finite_field,
    },
    Builtin {
        signature: "extend(field, modulus)",
        summary: "Makes a larger field by adding a root of an irreducible polynomial, the \
            `modulus`, to a field. Elements of the two fields can be mixed in arithmetic.\n\n\
            Give the modulus as a polynomial, or as a list of coefficients that starts with \
            the constant term. For a finite field you may give just its degree.",
        examples: &[
            "order(extend(GF(4), 3))",
            "root = gen(extend(QQ, t^2 - 2))\n(1 + root) * (1 - root) == -1",
        ],
        run: |call| {
            let field: AnyField = call.get("field")?;
            match call.value("modulus") {
                Value::Int(_) => field.extend(call.get("modulus")?),
                _ => field.extend_by(&modulus(call, field)?),
            }
            .map(Value::Field)
        },
    },
    Builtin {
        signature: "gen(field)",
        summary: "Returns the generator of an extension field: the root of the modulus that \
            was added to make it. For QQ and GF(p), it returns 1.",
        examples: &["w = gen(GF(9))\nw^2 + 2*w + 2 == 0"],
        run: |call| {
            call.get("field")
                .map(|field: AnyField| Value::scalar(field, field.generator()))
        },
    },
    Builtin {
        signature: "characteristic(field)",
        summary: "Returns the characteristic of a field.",
        examples: &["characteristic(GF(9))"],
        run: |call| {
            Ok(call
                .get::<AnyField>("field")?
                .characteristic()
                .clone()
                .into())
        },
    },
    Builtin {
        signature: "elements(field)",
        summary: "Lists the elements of a finite field, in the order in which `element` \
            numbers them.",
        examples: &["[a^2 for a in elements(GF(7))]"],
        run: |call| {
            let field: AnyField = call.get("field")?;
            ensure!(
                field.order().is_some(),
                "{field} is infinite, so its elements cannot be listed"
            );
            let order = field.word_order().unwrap_or(u64::MAX);
            limits::ENTRIES.check("this list", order)?;
            Ok(Value::vector(field, (0..order).map(|n| field.nth(n))))
        },
    },
    Builtin {
        signature: "element(field, n)",
        summary: "Returns element number n of a field: the digits of n in base p, the \
            characteristic, are the element's coefficients.\n\n\
            For an extension field, n may instead be a list of coefficients from the field \
            that was extended, starting with the constant term.",
        examples: &["element(GF(9), 5) == gen(GF(9)) + 2"],
        run: element,
    },
    Builtin {
        signature: "integer(a)",
        summary: "Returns the number of an element of a finite field F, which is the n for \
            which `element(F, n) == a`. It also turns a string of digits into an integer.",
        examples: &["integer(-1 over GF(7))", "integer(\"12\") + 1"],
        run: integer,
    },
    Builtin {
        signature: "field_of(value)",
        summary: "Returns the field over which a scalar, list, matrix, tensor, polynomial or \
            black box is defined.",
        examples: &["field_of([1, 2] over GF(5))"],
        run: |call| field_of(call.value("value")).map(Value::Field),
    },
];

fn finite_field(call: &Call) -> Result<Value> {
    let order: BigUint = call.get("order")?;
    if !call.has("modulus") {
        let field = AnyField::finite(order).map_err(|error| match error.hint() {
            Some(hint) if !hint.contains("--limit") => error.with_hint(
                "the order must be a power of a prime; alg has no integers modulo other numbers, but `%` and `powmod` take any modulus",
            ),
            _ => error,
        });
        return field.map(Value::Field);
    }
    let (prime_field, degree) = AnyField::split_order(&order)?;
    let modulus = modulus(call, prime_field)?;
    let found = modulus
        .iter()
        .rposition(|c| !prime_field.is_zero(c))
        .unwrap_or(0);
    ensure!(
        found == degree,
        "this field needs a modulus of degree {degree} over {prime_field}, not of degree {found}"
    );
    prime_field.extend_by(&modulus).map(Value::Field)
}

fn modulus(call: &Call, field: AnyField) -> Result<Vec<Scalar>> {
    match call.value("modulus") {
        Value::Polynomial(polynomial) => polynomial.over(field)?.dense_coefficients(),
        Value::List(_) => call.get::<Vector>("modulus")?.over(field),
        other => Err(other
            .expected("a polynomial or a list of coefficients as the modulus")
            .with_hint(
                "write the modulus in a variable that has not been assigned a value; the field with p^k elements is GF(p^k)",
            )),
    }
}

fn element(call: &Call) -> Result<Value> {
    let field: AnyField = call.get("field")?;
    if let Value::List(_) = call.value("n") {
        let coefficients = call
            .get::<Vector>("n")?
            .over(field.base().unwrap_or(field))?;
        let (degree, given) = (field.degree(), coefficients.len());
        ensure!(
            given <= degree,
            "an element of {field} has {degree} coefficients, not {given}"
        );
        return Ok(Value::scalar(field, field.compose(coefficients)));
    }
    let n: BigUint = call.get("n")?;
    if let Some(order) = field.order() {
        ensure!(n < *order, "the elements of {field} are numbered from 0 to {}", order - 1u32; "`n over F` maps any integer into a field");
    }
    Ok(Value::scalar(field, field.element(&n)))
}

fn integer(call: &Call) -> Result<Value> {
    let value = call.value("a");
    let number = match value {
        Value::Text(text) => {
            limits::INTEGER_BITS.check("this number", text.len() * 3)?;
            return Ok(text
                .trim()
                .parse::<BigInt>()
                .map_err(|_| error!("this string is not an integer written in digits"))?
                .into());
        }
        _ => value.as_integer().or_else(|| {
            value
                .as_scalar()
                .and_then(|(field, a)| field.index(&a))
                .map(Into::into)
        }),
    };
    number
        .map(Value::from)
        .ok_or_else(|| value.expected("an element of a finite field"))
}

fn field_of(value: &Value) -> Result<AnyField> {
    match value {
        Value::Wildcard => Ok(AnyField::QQ),
        Value::List(items) => {
            interrupt::check()?;
            with_stack(|| {
                items
                    .iter()
                    .try_fold(AnyField::QQ, |field, item| field.meet(field_of(item)?))
            })
        }
        _ => value
            .field()
            .ok_or_else(|| error!("{} has no field", value.description())),
    }
}
