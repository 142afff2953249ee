//! Two jobs at once, whatever the size of the pool that searches use.

use std::{panic, thread};

/// Runs `here` on this thread and `beside` on another, or afterwards if the system grants no thread.
pub(crate) fn side_by_side<A, B: Send>(here: impl FnOnce() -> A, beside: impl Fn() -> B + Sync) -> (A, B) {
    thread::scope(|scope| {
        let started = thread::Builder::new().spawn_scoped(scope, &beside);
        let first = here();
        let second = match started {
            Ok(thread) => thread.join().unwrap_or_else(|cause| panic::resume_unwind(cause)),
            Err(_) => beside(),
        };
        (first, second)
    })
}
