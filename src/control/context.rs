//! What a solver gets from its caller: randomness, a time budget, and somewhere to report progress.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use super::clock::Instant;
use super::{Error, Random, Result, interrupt};

/// Shows how far long work has come.
pub trait Progress: Send + Sync {
    /// Replaces the status line. Callers need not ration their calls.
    fn report(&self, status: &str);
}

/// The surroundings of one call to a solver or a checker.
pub struct Context {
    pub(crate) random: Random,
    pub(crate) monitor: Monitor,
}

/// The part of a context that threads share.
#[derive(Clone, Default)]
pub struct Monitor {
    pub deadline: Option<Instant>,
    pub progress: Option<Arc<dyn Progress>>,
    pub allowance: Option<Arc<Allowance>>,
}

/// A budget in steps, each about a nanosecond of an optimised build. For work that counts its steps
/// it replaces the deadline, so that how far the work gets is the same on every machine.
pub struct Allowance {
    steps: u64,
    spent: AtomicU64,
}

impl Context {
    /// A context whose randomness is the same on every run.
    pub fn seeded(seed: u64) -> Self {
        Self {
            random: Random::seeded(seed),
            monitor: Monitor::default(),
        }
    }

    /// A context whose randomness nobody can predict. Use it to check other people's certificates.
    pub fn fresh() -> Self {
        Self {
            random: Random::fresh(),
            monitor: Monitor::default(),
        }
    }

    /// The same context, with at most this much time from now.
    #[must_use]
    pub fn with_timeout(mut self, timeout: Duration) -> Self {
        let end = Instant::now().checked_add(timeout);
        self.monitor.deadline = [self.monitor.deadline, end].into_iter().flatten().min();
        self
    }

    /// As [`Self::with_timeout`], but work that counts its steps is held to those instead.
    pub(crate) fn with_allowance(mut self, time: Duration) -> Self {
        self.monitor.allowance = Some(Arc::new(Allowance {
            steps: time.as_nanos().try_into().unwrap_or(u64::MAX),
            spent: AtomicU64::new(0),
        }));
        self.with_timeout(time)
    }

    pub(crate) fn time_left(&self) -> Option<Duration> {
        Some(
            self.monitor
                .deadline?
                .saturating_duration_since(Instant::now()),
        )
    }

    /// A context with the same budget and independent randomness, whose bits do not count here.
    pub(crate) fn fork(&mut self) -> Self {
        Self {
            random: self.random.fork(),
            monitor: self.monitor.clone(),
        }
    }
}

impl Monitor {
    /// Whether the budget has run out, or the user has interrupted.
    pub fn should_stop(&self) -> bool {
        interrupt::is_requested() || self.is_overdue()
    }

    /// Fails where [`Self::should_stop`] holds.
    pub fn check(&self) -> Result<()> {
        interrupt::check()?;
        if self.is_overdue() {
            return Err(Error::out_of_budget());
        }
        Ok(())
    }

    /// Counts steps against the [`Allowance`], and then fails as [`Self::check`] does.
    pub fn spend(&self, steps: usize) -> Result<()> {
        if let Some(allowance) = &self.allowance {
            allowance.spent.fetch_add(steps as u64, Relaxed);
        }
        self.check()
    }

    /// When to end a step that does not ask: a moment after the deadline, so that those that do ask
    /// can hand in their best.
    pub fn cut_off(&self) -> Option<Instant> {
        self.deadline?.checked_add(Duration::from_secs(1))
    }

    /// Reports progress. The text is only made when someone is watching.
    pub fn report(&self, status: impl FnOnce() -> String) {
        if let Some(progress) = &self.progress {
            progress.report(&status());
        }
    }

    fn is_overdue(&self) -> bool {
        if let Some(allowance) = &self.allowance
            && let spent @ 1.. = allowance.spent.load(Relaxed)
        {
            return spent > allowance.steps;
        }
        self.deadline
            .is_some_and(|deadline| Instant::now() >= deadline)
    }
}

/// Counts the steps of one thread's work, and ends the work when they are used up.
pub struct Meter<'a> {
    pub monitor: &'a Monitor,
    left: u64,
    /// The steps since the monitor was last asked.
    unreported: u64,
}

impl<'a> Meter<'a> {
    pub fn new(monitor: &'a Monitor, steps: u64) -> Self {
        Self {
            monitor,
            left: steps,
            unreported: 0,
        }
    }

    pub fn left(&self) -> u64 {
        self.left
    }

    /// Fails when the steps are used up, and now and then as [`Monitor::spend`] does.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<()> {
        self.left = self.left.saturating_sub(steps as u64);
        self.unreported += steps as u64;
        if self.left == 0 {
            return Err(Error::out_of_budget());
        }
        if self.unreported < 1 << 18 {
            return Ok(());
        }
        let steps = std::mem::take(&mut self.unreported);
        self.monitor.spend(steps.try_into().unwrap_or(usize::MAX))
    }
}

impl Drop for Meter<'_> {
    fn drop(&mut self) {
        _ = self.monitor.spend(self.unreported as usize);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_that_counts_its_steps_is_held_to_them_and_not_to_the_clock() {
        let monitor = Context::seeded(0)
            .with_allowance(Duration::from_nanos(10))
            .monitor;
        while monitor.check().is_ok() {}
        assert!(monitor.spend(10).is_ok() && monitor.check().is_ok());
        assert!(monitor.spend(1).is_err() && monitor.should_stop());
    }
}
