//! A handle through which long work reports how far it is and learns that it should stop.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

/// A handle that is shared between a piece of long work and whoever watches it. Clones share one state.
///
/// Pass `&Progress::new()` if nobody watches.
///
/// ```
/// use anyday::{ImportOptions, Progress, gtfs};
///
/// let progress = Progress::new();
/// let import = std::thread::spawn({
///     let progress = progress.clone();
///     move || gtfs::import(&["tests/fixtures/valley"], &ImportOptions::default(), &progress)
/// });
/// while !import.is_finished() {
///     match progress.fraction() {
///         Some(fraction) => println!("{}: {:.0}%", progress.stage(), fraction * 100.0),
///         None => println!("{}", progress.stage()),
///     }
///     std::thread::sleep(std::time::Duration::from_millis(20));
/// }
/// assert_eq!(import.join().unwrap()?.name(), "valley");
/// # Ok::<(), gtfs::ImportError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<State>);

#[derive(Debug, Default)]
struct State {
    stage: Mutex<String>,
    done: AtomicU64,
    total: AtomicU64,
    cancelled: AtomicBool,
}

/// The work stopped because [`Progress::cancel`] was called.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("cancelled")]
pub struct Cancelled;

impl Progress {
    /// Makes a handle on which no stage has begun.
    pub fn new() -> Self {
        Self::default()
    }

    /// Says in words what is being done. The text is empty until the work begins.
    pub fn stage(&self) -> String {
        self.0.stage.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Returns the share of the stage that is done, from 0 to 1, if its size is known.
    pub fn fraction(&self) -> Option<f64> {
        let total = self.0.total.load(Relaxed);
        (total > 0).then(|| (self.0.done.load(Relaxed) as f64 / total as f64).min(1.0))
    }

    /// Asks the work to stop soon. The handle stays cancelled, so further work needs a new one.
    ///
    /// ```
    /// use anyday::{ImportOptions, Progress, gtfs};
    ///
    /// let progress = Progress::new();
    /// progress.cancel();
    /// assert!(progress.is_cancelled());
    ///
    /// let outcome = gtfs::import(&["tests/fixtures/valley"], &ImportOptions::default(), &progress);
    /// assert_eq!(outcome.unwrap_err(), gtfs::ImportError::Cancelled);
    /// ```
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Relaxed);
    }

    /// Tells whether [`cancel`](Self::cancel) was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.cancelled.load(Relaxed)
    }

    /// Starts a stage of `total` steps. The total is 0 if the number is unknown.
    pub(crate) fn begin(&self, stage: impl Into<String>, total: u64) {
        *self.0.stage.lock().unwrap_or_else(PoisonError::into_inner) = stage.into();
        self.0.done.store(0, Relaxed);
        self.0.total.store(total, Relaxed);
    }

    pub(crate) fn advance(&self, steps: u64) {
        self.0.done.fetch_add(steps, Relaxed);
    }

    pub(crate) fn check(&self) -> Result<(), Cancelled> {
        if self.is_cancelled() { Err(Cancelled) } else { Ok(()) }
    }
}
