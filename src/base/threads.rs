//! Threads apart from the pool that searches use.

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

/// Lets other threads go before this one, and before those that it starts from now on. Only Linux can do that for one
/// thread by so simple a call.
///
/// Beside a season on all of New York, it brings the answer to a typed delay from 140 ms down to 100.
#[cfg(feature = "cli")]
pub(crate) fn give_way() {
    #[cfg(target_os = "linux")]
    // SAFETY: `nice` takes a number and touches no memory of the program.
    unsafe {
        libc::nice(10);
    }
}
