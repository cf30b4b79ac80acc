//! Nested lists of numbers in the text of Mathematica or Maple. Nothing in the text is run.

use num_rational::BigRational;
use num_traits::Zero;

use crate::certificate::Data;
use crate::control::{Error, Result, ensure, error, interrupt, limits};
use crate::formats::number::{Numbers, quoted};

/// Far deeper than terms, matrices and rows go, each inside a call.
const DEEPEST: usize = 16;

/// The list that starts at this byte. If it is `alone`, nothing may follow it.
pub fn read(text: &str, start: usize, alone: bool) -> Result<Data> {
    let mut parser = Parser {
        rest: &text[start..],
        numbers: Numbers::default(),
        count: 0,
    };
    let data = parser.value(0).and_then(|data| {
        parser.take(&[';']);
        match alone && !parser.rest.trim().is_empty() {
            true => Err(parser.expected("the end of the file")),
            false => Ok(data),
        }
    });
    data.map_err(|error| {
        let line = text[..text.len() - parser.rest.len()].matches('\n').count() + 1;
        error.within(format_args!("line {line}"))
    })
}

fn within_limit(number: BigRational) -> Result<BigRational> {
    limits::INTEGER_BITS.check("an entry", number.numer().bits().max(number.denom().bits()))?;
    Ok(number)
}

struct Parser<'a> {
    rest: &'a str,
    numbers: Numbers,
    count: usize,
}

impl<'a> Parser<'a> {
    fn skip_blanks(&mut self) {
        self.rest = self.rest.trim_start();
        while let Some((_, after)) = self
            .rest
            .strip_prefix("(*")
            .and_then(|rest| rest.split_once("*)"))
        {
            self.rest = after.trim_start();
        }
    }

    fn take(&mut self, signs: &[char]) -> bool {
        self.skip_blanks();
        self.rest
            .strip_prefix(signs)
            .map(|rest| self.rest = rest)
            .is_some()
    }

    fn run(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let run;
        (run, self.rest) = self
            .rest
            .split_at(self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len()));
        run
    }

    fn expected(&self, what: &str) -> Error {
        match self.rest.lines().next() {
            Some(found) => error!("expected {what}, found {}", quoted(found)),
            None => error!("the file is cut short: expected {what}"),
        }
    }

    fn value(&mut self, depth: usize) -> Result<Data> {
        interrupt::poll();
        self.count += 1;
        limits::ENTRIES.check("this scheme", self.count)?;
        ensure!(
            depth <= DEEPEST,
            "brackets are nested more than {DEEPEST} deep"
        );
        for (open, close) in [('{', '}'), ('[', ']')] {
            if self.take(&[open]) {
                return self.items(close, depth).map(Data::List);
            }
        }
        // These calls only say what their last argument is.
        for name in ["TriadSet(", "Triad(", "Matrix("] {
            if let Some(rest) = self.rest.strip_prefix(name) {
                self.rest = rest;
                return self
                    .items(')', depth)?
                    .pop()
                    .ok_or_else(|| self.expected("a list"));
            }
        }
        self.sum(depth).map(Data::from)
    }

    /// Some catalogues leave an entry unsimplified, as in `(0-1*1)`.
    fn sum(&mut self, depth: usize) -> Result<BigRational> {
        let mut sum = self.product(depth)?;
        while self.rest.starts_with(['+', '-']) {
            sum = within_limit(sum + self.product(depth)?)?;
        }
        Ok(sum)
    }

    fn product(&mut self, depth: usize) -> Result<BigRational> {
        let mut product = self.factor(depth)?;
        loop {
            product = within_limit(if self.take(&['*']) {
                product * self.factor(depth)?
            } else if self.take(&['/']) {
                let divisor = self.factor(depth)?;
                ensure!(!divisor.is_zero(), "an entry divides by zero");
                product / divisor
            } else {
                return Ok(product);
            })?;
        }
    }

    fn factor(&mut self, depth: usize) -> Result<BigRational> {
        interrupt::poll();
        ensure!(
            depth <= DEEPEST,
            "brackets or signs are nested more than {DEEPEST} deep"
        );
        if self.take(&['-']) {
            Ok(-self.factor(depth + 1)?)
        } else if self.take(&['+']) {
            self.factor(depth + 1)
        } else {
            let base = self.atom(depth)?;
            let Some(rest) = ["**", "^"]
                .iter()
                .find_map(|sign| self.rest.strip_prefix(sign))
            else {
                return Ok(base);
            };
            self.rest = rest;
            let exponent = self.run(|c| c.is_ascii_digit()).parse::<u16>();
            let exponent = exponent.map_err(|_| self.expected("a small whole exponent"))?;
            let bits = base.numer().bits().max(base.denom().bits());
            limits::INTEGER_BITS.check("an entry", bits * u64::from(exponent))?;
            Ok(base.pow(exponent.into()))
        }
    }

    fn atom(&mut self, depth: usize) -> Result<BigRational> {
        if self.take(&['(']) {
            let sum = self.sum(depth + 1)?;
            self.take(&[')'])
                .then_some(sum)
                .ok_or_else(|| self.expected("`)`"))
        } else {
            match self.run(|c| c.is_ascii_digit() || c == '.') {
                "" => Err(self.expected("a rational number or a list")),
                digits => self.numbers.parse(digits),
            }
        }
    }

    fn items(&mut self, close: char, depth: usize) -> Result<Vec<Data>> {
        let mut items = Vec::new();
        while !self.take(&[close]) {
            if !items.is_empty() && !self.take(&[',']) {
                return Err(self.expected(&format!("`,` or `{close}`")));
            }
            items.push(self.value(depth + 1)?);
        }
        Ok(items)
    }
}
