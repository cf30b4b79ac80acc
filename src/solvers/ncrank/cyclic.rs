//! Cyclic extensions of F(X) of any degree, in any characteristic (Lemmas 3.1 and 3.2).

use num_bigint::BigUint;
use num_traits::{One, ToPrimitive};

use super::entries::small_elements;
use crate::algebra::{AnyField, Field, Matrix, Scalar, Univariate, integers};
use crate::control::{Result, bail, ensure, interrupt, limits};

/// The coordinates of an element of the extension. They are polynomials in X.
pub type Element = Vec<Univariate<AnyField>>;

/// A cyclic extension of F(X), by its structure constants in a basis that starts with 1.
#[derive(Clone, Debug)]
pub struct CyclicExtension {
    /// F.
    pub field: AnyField,
    /// The product of each two elements of the basis.
    pub products: Vec<Vec<Element>>,
    /// The image of each element of the basis under σ, which generates the Galois group.
    pub conjugates: Vec<Element>,
}

impl CyclicExtension {
    /// Lemma 3.2. F is the least extension of a finite field with the root of unity that it needs.
    pub fn new(field: AnyField, degree: usize) -> Result<Self> {
        ensure!(degree > 0, "the degree of an extension must be at least 1");
        limits::entries("this extension", &[degree; 4])?;
        let prime = field.characteristic().to_usize().unwrap_or(0);
        let (mut tame, mut levels) = (degree, 0);
        while tame.is_multiple_of(prime) {
            (tame, levels) = (tame / prime, levels + 1);
        }
        let (field, root) = root_of_unity(field, tame)?;
        let mut wild = Self::kummer(field, 1, &field.one());
        for _ in 0..levels {
            wild = wild.next_level(prime);
        }
        Ok(Self::kummer(field, tame, &root).tensor(&wild))
    }

    /// The degree over F(X).
    pub fn degree(&self) -> usize {
        self.conjugates.len()
    }

    /// F(Y) with Y^d = X, where σ multiplies Y by a primitive d-th root of unity.
    fn kummer(field: AnyField, degree: usize, root: &Scalar) -> Self {
        let multiple = |factor: Univariate<AnyField>, power: usize| {
            let mut element = vec![Univariate::zero(field); degree];
            element[power] = factor;
            element
        };
        let product = |power: usize| match power.checked_sub(degree) {
            Some(rest) => multiple(Univariate::variable(field), rest),
            None => multiple(Univariate::one(field), power),
        };
        let row = |i| (0..degree).map(|j| product(i + j)).collect();
        let conjugate = |i| multiple(Univariate::constant(field, field.pow(root, i as u64)), i);
        Self {
            field,
            products: (0..degree).map(row).collect(),
            conjugates: (0..degree).map(conjugate).collect(),
        }
    }

    /// Lemma 3.1: adjoins ω with ω^p = ω + α, and extends σ by ω ↦ ω + β.
    fn next_level(&self, prime: usize) -> Self {
        let degree = self.degree();
        let (alpha, beta) = self.artin_schreier_pair(prime);
        // An element of the next level is its p coefficients in ω, one after the other.
        let embed = |element: &Element| {
            let mut longer = element.clone();
            longer.resize(prime * degree, Univariate::zero(self.field));
            longer
        };
        let times_omega = |element: &Element| {
            let (lower, top) = element.split_at((prime - 1) * degree);
            let mut product = [&self.multiply(&alpha, top), lower].concat();
            add_to(&mut product[degree..], top);
            product
        };
        let times_conjugate_of_omega = |element: &Element| {
            let parts = element.chunks(degree);
            let mut product: Element = parts.flat_map(|part| self.multiply(&beta, part)).collect();
            add_to(&mut product, &times_omega(element));
            product
        };
        let product = |i: usize, j: usize| {
            let lower = embed(&self.products[i % degree][j % degree]);
            (0..i / degree + j / degree).fold(lower, |product, _| times_omega(&product))
        };
        let conjugate = |i: usize| {
            let lower = embed(&self.conjugates[i % degree]);
            (0..i / degree).fold(lower, |product, _| times_conjugate_of_omega(&product))
        };
        let basis = || 0..prime * degree;
        Self {
            field: self.field,
            products: (basis().map(|i| basis().map(|j| product(i, j)).collect())).collect(),
            conjugates: basis().map(conjugate).collect(),
        }
    }

    /// β of trace 1, and α with σα − α = β^p − β, by the additive form of Hilbert's theorem 90.
    fn artin_schreier_pair(&self, prime: usize) -> (Element, Element) {
        let (field, degree) = (self.field, self.degree());
        if degree == 1 {
            return (
                vec![Univariate::variable(field)],
                vec![Univariate::one(field)],
            );
        }
        // The last element of the basis is the product of the ω^(p−1), each of trace −1.
        let zero = vec![Univariate::zero(field); degree];
        let sign = field.pow(&field.integer(-1), degree.ilog(prime).into());
        let mut beta = zero.clone();
        beta[degree - 1] = Univariate::constant(field, sign);
        let negated = |element: &Element| -> Element {
            element
                .iter()
                .map(|a| a.scale(&field.integer(-1)))
                .collect()
        };
        let mut gap = (1..prime).fold(beta.clone(), |power, _| self.multiply(&beta, &power));
        add_to(&mut gap, &negated(&beta));
        // α = −Σ_k σ^k(β)·Σ_(l<k) σ^l(β^p − β). The sign does not alternate as in equation 3.1,
        // since β has its sign already.
        let (mut sum, mut partial, mut conjugate) = (zero.clone(), zero, beta.clone());
        for _ in 1..degree {
            add_to(&mut partial, &gap);
            (gap, conjugate) = (self.conjugate(&gap), self.conjugate(&conjugate));
            add_to(&mut sum, &self.multiply(&conjugate, &partial));
        }
        (negated(&sum), beta)
    }

    /// The compositum with an extension of coprime degree.
    fn tensor(&self, other: &Self) -> Self {
        let outer = |a: &Element, b: &Element| -> Element {
            interrupt::poll();
            a.iter().flat_map(|a| b.iter().map(|b| a.mul(b))).collect()
        };
        let pairs = |left: &[Element], right: &[Element]| -> Vec<Element> {
            let row = |a| right.iter().map(move |b| outer(a, b));
            left.iter().flat_map(row).collect()
        };
        let rows = self.products.iter();
        let products = rows.flat_map(|a| other.products.iter().map(move |b| (a, b)));
        Self {
            field: self.field,
            products: products.map(|(a, b)| pairs(a, b)).collect(),
            conjugates: pairs(&self.conjugates, &other.conjugates),
        }
    }

    pub(super) fn multiply(
        &self,
        a: &[Univariate<AnyField>],
        b: &[Univariate<AnyField>],
    ) -> Element {
        let terms = a.iter().zip(&self.products).filter(|(a, _)| !a.is_zero());
        let (weights, multiples): (Element, Vec<Element>) = terms
            .map(|(a, row)| (a.clone(), self.combination(b, row)))
            .unzip();
        self.combination(&weights, &multiples)
    }

    pub(super) fn conjugate(&self, a: &[Univariate<AnyField>]) -> Element {
        self.combination(a, &self.conjugates)
    }

    fn combination(&self, weights: &[Univariate<AnyField>], elements: &[Element]) -> Element {
        let mut sum = vec![Univariate::zero(self.field); self.degree()];
        for (weight, element) in weights.iter().zip(elements).filter(|(a, _)| !a.is_zero()) {
            interrupt::poll();
            let term: Element = element.iter().map(|a| a.mul(weight)).collect();
            add_to(&mut sum, &term);
        }
        sum
    }
}

/// The matrix with these elements as its columns, at a value of X in an extension of their field.
pub fn specialise(columns: &[Element], field: AnyField, x: &Scalar) -> Result<Matrix<AnyField>> {
    let mut entries = Vec::new();
    for entry in columns.iter().flatten() {
        let coefficients = field.convert_all(entry.field(), entry.coefficients())?;
        entries.push(Univariate::new(field, coefficients).evaluate(x));
    }
    Ok(Matrix::new(field, columns.len(), columns.len(), entries).transpose())
}

fn add_to(sum: &mut [Univariate<AnyField>], term: &[Univariate<AnyField>]) {
    for (sum, term) in sum.iter_mut().zip(term) {
        *sum = sum.add(term);
    }
}

/// The least extension with a primitive root of unity of this order, and that root.
fn root_of_unity(field: AnyField, order: usize) -> Result<(AnyField, Scalar)> {
    let Some(elements) = field.order() else {
        bail!("cyclic extensions are built over finite fields, and not over {field}");
    };
    let (mut size, mut degree) = (elements.clone(), 1);
    while !(order == 1 || (&size % order).is_one()) {
        (size, degree) = (size * elements, degree + 1);
    }
    let field = field.extend(degree)?;
    let cofactor: BigUint = (size - 1u32) / order;
    let primes = integers::prime_factors(order as u64);
    // The first elements of a large extension all lie in a subfield, so they are shifted out of it.
    let shift = field.tower().fold(field.zero(), |shift, level| {
        let generator = field.convert(level, &level.generator());
        generator.map_or(shift.clone(), |generator| field.add(&shift, &generator))
    });
    for element in small_elements(field) {
        let root = field.big_pow(&field.add(&shift, &element), &cofactor);
        let is_primitive = |prime: &u64| !field.is_one(&field.pow(&root, order as u64 / prime));
        if !field.is_zero(&root) && primes.iter().all(is_primitive) {
            return Ok((field, root));
        }
    }
    bail!("{field} has no root of unity of order {order}")
}
