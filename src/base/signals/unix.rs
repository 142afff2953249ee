//! The signals of Linux and macOS.

use std::{io, mem, ptr, thread};

use signal_hook::consts::signal::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
use signal_hook::iterator::Signals;
use signal_hook::low_level;

use crate::base::atomic;

pub(crate) const ENDING: [i32; 4] = [SIGTERM, SIGINT, SIGHUP, SIGQUIT];

/// From now on, such a signal is [obeyed](obey) at once. One that is ignored, as under `nohup`, stays ignored.
pub(crate) fn obey_from_now_on() -> io::Result<()> {
    let mut signals = Signals::new(ENDING.into_iter().filter(|&signal| !is_ignored(signal)))?;
    thread::Builder::new().spawn(move || signals.forever().try_for_each(obey)).map(drop)
}

/// Ends the process as the signal would have, so that whoever sent it can tell.
pub(crate) fn obey(signal: i32) -> io::Result<()> {
    let _no_more_writes = atomic::discard_unfinished();
    low_level::emulate_default_handler(signal)
}

fn is_ignored(signal: i32) -> bool {
    // SAFETY: Zeroes are a valid `sigaction`. With no new action given, the call only writes the present one into it.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
}
