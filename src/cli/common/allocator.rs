//! Ends the program with an error, where Rust would abort it, when the system grants no more memory.
//!
//! No limit on the input can rule that out, since the memory may be capped at any size.

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use std::{process, thread};

use crate::tui;

const MESSAGE: &str = "error: out of memory: this timetable needs more than the system grants; \
                       allow more (see ulimit -v), or use fewer or smaller feeds\n";
/// Other threads that run out wait so long for the first to end the program.
const PATIENCE: Duration = Duration::from_secs(5);

/// The system's allocator, with that ending.
pub struct Allocator;

// SAFETY: Each method passes its arguments to the same method of `System`, and its result back. None unwinds.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: The caller makes the promises that `System` asks for.
        granted(unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: As in `alloc`.
        granted(unsafe { System.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        // SAFETY: As in `alloc`; the block came from `System`.
        granted(unsafe { System.realloc(block, layout, new_size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: As in `realloc`.
        unsafe { System.dealloc(block, layout) }
    }
}

/// Leaves a large value for the system to free, which it does all at once when the program ends.
pub(crate) fn keep_until_exit<T>(value: T) {
    std::mem::forget(value);
}

#[inline]
fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        give_up();
    }
    block
}

/// This is `extern "C"` so that a panic cannot unwind into the allocator's caller.
#[cold]
extern "C" fn give_up() {
    static IS_ENDING: AtomicBool = AtomicBool::new(false);
    let is_first = !IS_ENDING.swap(true, Ordering::SeqCst);
    if is_first {
        tui::give_back_terminal();
        let _ = io::stderr().write_all(MESSAGE.as_bytes());
        process::exit(1);
    }
    thread::sleep(PATIENCE);
}
