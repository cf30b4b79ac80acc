//! Results as reports. Each family argues its answer; only this file says how far it is proved.

mod lowrank;
mod ncrank;
mod pit;
mod schemes;
mod show;
mod tensor_rank;
mod waring;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed};

use super::{Badge, Inline, Math, Report, line};
use crate::algebra::AnyField;
use crate::certificate::{Certificate, Evidence};
use crate::eval::Standing;

pub(super) use lowrank::{hitting_set, rank_code};

type Describe = fn(&dyn Certificate) -> Option<Report>;

const FAMILIES: [Describe; 6] = [
    lowrank::describe,
    pit::describe,
    ncrank::describe,
    waring::describe,
    tensor_rank::describe,
    schemes::describe,
];

/// The report for a result, with a mark that says no more than the checker has passed.
pub fn report(certificate: &dyn Certificate, standing: &Standing) -> Report {
    let described = FAMILIES.iter().find_map(|describe| describe(certificate));
    let mut report = with_generators(described.unwrap_or_else(|| Report::new(certificate.claim())));
    for promise in certificate.assumes() {
        if promise.is_tested {
            report = report.assuming(promise.text);
        } else {
            report.headline = line![report.headline, ", if ", promise.text];
        }
    }
    let badge = badge(
        &certificate.evidence(),
        standing,
        certificate.is_conditional(),
    );
    if let Standing::Rejected(reason) = standing {
        report.headline = line!["not proved: ", report.headline];
        report = report.row("rejected", reason.replace('\n', " "));
    } else if certificate.is_conditional() {
        report = report.row(
            "condition",
            "alg could not test the condition above, so the answer may be wrong",
        );
    }
    if matches!(badge, Badge::NotReplayed) {
        let how = "the checker has not repeated this search yet; call verify on this result, \
                   or save it and run alg verify";
        report = report.row("to replay", how);
    }
    report.badge = Some(badge);
    report
}

fn badge(evidence: &Evidence, standing: &Standing, is_conditional: bool) -> Badge {
    match (evidence, standing) {
        (_, Standing::Loaded) => Badge::Unchecked,
        (_, Standing::Rejected(_)) => Badge::Rejected,
        (Evidence::Probable(error), _) => Badge::Probable(error_bound(error)),
        (Evidence::None, _) => Badge::Unknown,
        (Evidence::Exhaustive, Standing::Solved | Standing::SlowToReplay) => Badge::NotReplayed,
        _ if is_conditional => Badge::Conditional,
        (Evidence::Witness, _) => Badge::Witness,
        (Evidence::Exhaustive, _) => Badge::Exhaustive,
    }
}

/// A probability of error: a short fraction as it is, and a long one rounded up to a power of 2
/// or of 10.
pub fn error_bound(error: &BigRational) -> Math {
    if error.denom().bits() <= 16 || !error.is_positive() {
        return show::writer().rational(error);
    }
    let odds = error.recip().to_integer();
    let tens = odds.to_string().len() - 1;
    if error.numer().is_one() && odds == num_traits::pow(BigInt::from(10), tens) {
        return Math::integer(10).power(format!("-{tens}"));
    }
    match odds.bits() {
        0 | 1 => Math::integer(1),
        bits => Math::integer(2).power(format!("-{}", bits - 1)),
    }
}

/// Says what each Greek letter in a report stands for.
fn with_generators(mut report: Report) -> Report {
    let mut fields: Vec<AnyField> = Vec::new();
    let lines = report.rows.iter().map(|(_, content)| content);
    for part in lines.chain([&report.headline]).flat_map(|line| &line.0) {
        if let Inline::Math(math) = part {
            math.gather_generators(&mut fields);
        }
    }
    let mut explained = 0;
    while let Some(&field) = fields.get(explained) {
        let base = field.base().unwrap_or(field);
        let modulus = show::writer().univariate(base, &Math::variable("t"), field.modulus());
        modulus.gather_generators(&mut fields);
        let definition = Math::Generator(field).equals(Math::call("gen", [show::field(field)]));
        let label = if explained == 0 { "where" } else { "and" };
        report = report.row(label, line![definition, ", a root of ", modulus]);
        explained += 1;
    }
    let rows = report
        .rows
        .iter_mut()
        .flat_map(|(label, content)| [label, content]);
    let lines = rows
        .chain([&mut report.headline])
        .chain(&mut report.promises);
    let formulas = lines
        .flat_map(|line| &mut line.0)
        .filter_map(|part| match part {
            Inline::Math(math) => Some(math),
            _ => None,
        });
    Math::name_generators(&mut Vec::from_iter(formulas));
    report
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_checked_witnesses_and_searches_are_proofs() {
        let half = BigRational::new(1.into(), 2.into());
        for (evidence, when_solved, when_accepted) in [
            (Evidence::Witness, true, true),
            (Evidence::Exhaustive, false, true),
            (Evidence::Probable(half), false, false),
            (Evidence::None, false, false),
        ] {
            for (standing, is_proof) in [
                (Standing::Solved, when_solved),
                (Standing::SlowToReplay, when_solved),
                (Standing::Accepted, when_accepted),
                (Standing::Loaded, false),
                (Standing::Rejected(String::new()), false),
            ] {
                assert_eq!(badge(&evidence, &standing, false).is_proof(), is_proof);
                assert!(!badge(&evidence, &standing, true).is_proof());
            }
        }
    }

    #[test]
    fn an_error_bound_is_never_rounded_down() {
        let bound = |above: u32, below: u128| {
            error_bound(&BigRational::new(above.into(), below.into())).plain()
        };
        assert_eq!(bound(3, 101), "3/101");
        assert_eq!(bound(1, 1 << 64), "2^-64");
        assert_eq!(bound(1, (1 << 64) - 1), "2^-63");
        assert_eq!(bound(3, 1 << 64), "2^-62");
        assert_eq!(bound(1, 1_000_000_000), "10^-9");
    }
}
