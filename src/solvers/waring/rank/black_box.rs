//! The rank of a black box is that of the explicit form that it is in its essential variables.

use std::rc::Rc;

use super::{explicit, lattice, sums};
use crate::algebra::{AnyField, Field, Matrix, Monomial, Polynomial, Scalar};
use crate::certificate::pit::default_error;
use crate::certificate::waring::{
    Answer, FormDecomposition, Monomials, PowerSum, Reduction, Term, UpperProof, WaringRank,
    Within, form, new_variables,
};
use crate::certificate::{BlackBox, Evidence, Subject};
use crate::control::{Context, Result, bail};
use crate::solvers::waring::oracle::{Oracle, evidence_of_zero};
use crate::solvers::waring::{decompose, essential_variables};

/// Beyond this many monomials, a sum of independent powers is sought before interpolating.
const FEW_MONOMIALS: usize = 2000;

pub fn waring_rank(
    black_box: &Rc<dyn BlackBox>,
    within: Within,
    context: &mut Context,
) -> Result<WaringRank> {
    let oracle = Oracle::new(&Subject::BlackBox(black_box.clone()));
    let (forms, reduced) = reduced(&oracle.subject, context)?;
    let mut result = explicit(&Rc::new(reduced), within, context)?;
    let (field, size, degree) = (
        black_box.field(),
        black_box.variable_count(),
        result.degree(),
    );
    let mut reduction = Reduction {
        black_box: black_box.clone(),
        forms,
        evidence: Evidence::Probable(default_error()),
        queries: 0,
    };
    let mut differences = vec![reduction.difference(&result.form)];
    if let UpperProof::Terms(terms) = &mut result.upper_proof {
        let forms = Matrix::from_rows(field, size, &reduction.forms);
        *terms = sums::merged(sums::lifted(std::mem::take(terms), &forms, degree), field);
        let sum = PowerSum::new(field, size, degree, terms)?;
        differences.push(FormDecomposition::difference(black_box, sum));
    }
    // The budget was for finding the answer, and not for confirming it.
    let mut checker = context.fork();
    checker.monitor.deadline = None;
    for difference in differences {
        let Some(evidence) = evidence_of_zero(&difference, &mut checker)? else {
            bail!(
                "the black box differs from the form that was interpolated from its values";
                "it must be one homogeneous polynomial, of at most its promised degree"
            );
        };
        if result.rank().is_some() {
            reduction.evidence = evidence;
        }
    }
    reduction.queries = oracle.queries();
    result.reduction = Some(reduction);
    Ok(result)
}

/// Independent linear forms, and the black box as a polynomial in them.
fn reduced(subject: &Subject, context: &mut Context) -> Result<(Vec<Vec<Scalar>>, Polynomial)> {
    let (field, essential) = (subject.field(), essential_variables(subject, context)?);
    let Some(degree) = form::degree(subject, context)? else {
        return Ok((Vec::new(), Polynomial::zero(field)));
    };
    let (pivots, names) = (essential.pivots()?, subject.variables());
    let count = Monomials::count(pivots.len(), degree);
    if count > FEW_MONOMIALS
        && let Answer::Found(terms, _) = decompose(subject, Within::Complex, context)?.answer
    {
        return in_own_components(&terms, field, degree);
    }
    if count > super::MOST_MONOMIALS {
        context.monitor.check()?;
        bail!(
            "this black box is too large to interpolate: it has {} essential variables and degree {degree}", pivots.len();
            "it is not a sum of powers of independent linear forms, and `decompose` shows why"
        );
    }
    let monomials = Monomials::new(pivots.len(), degree)?;
    let (mut point, mut values) = (vec![field.zero(); names.len()], Vec::new());
    for monomial in monomials.iter() {
        context.monitor.check()?;
        for (&at, value) in pivots
            .iter()
            .zip(lattice::point(field, pivots.len(), monomial))
        {
            point[at] = value;
        }
        values.push(subject.evaluate(field, &point)?);
    }
    lattice::interpolate(field, &monomials, &mut values);
    let named = |factors: &[usize]| Monomial::new(factors.iter().map(|&i| (names[pivots[i]], 1)));
    let reduced = Polynomial::from_terms(field, monomials.iter().filter_map(named).zip(values));
    if reduced.variables().len() < pivots.len() {
        form::check_homogeneous(false)?;
    }
    Ok((essential.forms, reduced))
}

/// With each family Σ tʲ·lⱼ of independent forms, the lⱼ and the sum as a polynomial in them.
fn in_own_components(
    terms: &[Term],
    base: AnyField,
    degree: usize,
) -> Result<(Vec<Vec<Scalar>>, Polynomial)> {
    let (count, mut forms, mut own) = (Term::count(terms, base), Vec::new(), Vec::new());
    for term in terms {
        let (field, mut form) = (term.field, vec![term.field.zero(); count]);
        for (j, entry) in form[forms.len()..]
            .iter_mut()
            .take(term.conjugates(base))
            .enumerate()
        {
            *entry = field.pow(&field.generator(), j as u64);
        }
        forms.extend(term.components(base));
        own.push(Term {
            form,
            ..term.clone()
        });
    }
    let sum = PowerSum::new(base, count, degree, &own)?;
    Ok((forms, sum.expand(&new_variables(count))?))
}
