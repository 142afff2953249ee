//! Fetches a source again and again on a thread of its own.

use std::sync::mpsc::{self, RecvTimeoutError, TryRecvError};
use std::thread;
use std::time::Duration;

use super::{LiveError, LiveSource};
use crate::net::error::RequestError;

/// Failures stretch the wait up to this, unless the interval itself is longer.
const LONGEST_BACK_OFF: Duration = Duration::from_secs(5 * 60);
/// The most of a server's `Retry-After` that is obeyed.
const LONGEST_RETRY_AFTER: Duration = Duration::from_secs(60 * 60);

/// Polls until it is dropped. Dropping does not wait for a request under way; its outcome is discarded.
#[derive(Debug)]
pub(crate) struct Poller {
    /// The thread ends when this hangs up.
    _alive: mpsc::Sender<()>,
}

impl Poller {
    /// Fetches at once and then `interval` after each outcome, or later while fetches fail.
    /// `deliver` runs on the poller's thread, so it can decode the message there.
    pub fn start(
        source: LiveSource,
        interval: Duration,
        mut deliver: impl FnMut(Result<Vec<u8>, LiveError>) + Send + 'static,
    ) -> Self {
        let (alive, dropped) = mpsc::channel();
        thread::spawn(move || {
            let mut pace = Pace { interval, failures: 0 };
            let mut last_answer = None;
            loop {
                let outcome = source.fetch_after(&mut last_answer);
                let wait = pace.wait_after(outcome.as_ref().err());
                if dropped.try_recv() == Err(TryRecvError::Disconnected) {
                    return;
                }
                deliver(outcome);
                if dropped.recv_timeout(wait) != Err(RecvTimeoutError::Timeout) {
                    return;
                }
            }
        });
        Self { _alive: alive }
    }
}

struct Pace {
    interval: Duration,
    /// In a row.
    failures: u32,
}

impl Pace {
    /// One failure may be a hiccup; each further one doubles the wait.
    fn wait_after(&mut self, error: Option<&LiveError>) -> Duration {
        self.failures = error.map_or(0, |_| self.failures.saturating_add(1));
        let stretched = self.interval.saturating_mul(2_u32.saturating_pow(self.failures.saturating_sub(1)));
        let asked_for = match error {
            Some(LiveError::Request(RequestError::Refused { retry_after: Some(wait), .. })) => *wait,
            _ => Duration::ZERO,
        };
        stretched.min(LONGEST_BACK_OFF).max(self.interval).max(asked_for.min(LONGEST_RETRY_AFTER))
    }
}

#[cfg(test)]
mod tests {
    use ureq::http::StatusCode;

    use super::*;

    fn waits(interval: u64, errors: &[Option<&LiveError>]) -> Vec<u64> {
        let mut pace = Pace { interval: Duration::from_secs(interval), failures: 0 };
        errors.iter().map(|error| pace.wait_after(*error).as_secs()).collect()
    }

    #[test]
    fn failures_double_the_wait_up_to_a_limit_and_a_success_resets_it() {
        let failure = Some(&LiveError::BadUrl);
        let outcomes = [None, failure, failure, failure, failure, failure, None, failure];
        assert_eq!(waits(30, &outcomes), [30, 30, 60, 120, 240, 300, 30, 30]);
        assert_eq!(waits(30, &[failure; 100])[99], 300);
        assert_eq!(waits(600, &[None, failure, failure]), [600, 600, 600]);
    }

    #[test]
    fn a_server_can_ask_for_a_longer_wait() {
        let busy = |seconds| {
            LiveError::Request(RequestError::Refused {
                status: StatusCode::TOO_MANY_REQUESTS,
                retry_after: Some(Duration::from_secs(seconds)),
            })
        };
        assert_eq!(waits(30, &[Some(&busy(5)), Some(&busy(900)), Some(&busy(u64::MAX))]), [30, 900, 3600]);
    }
}
