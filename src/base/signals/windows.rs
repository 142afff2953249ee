//! What Windows has for signals: Ctrl-C, Ctrl-Break and the closing of the console's window.

use std::sync::OnceLock;
use std::{io, process, thread};

use windows_sys::Win32::Foundation::{FALSE, STATUS_CONTROL_C_EXIT, TRUE};
use windows_sys::Win32::System::Console::SetConsoleCtrlHandler;
use windows_sys::core::BOOL;

use crate::base::atomic;

static WATCHER: OnceLock<Box<dyn Fn(i32) + Send + Sync>> = OnceLock::new();

/// From now on, such a signal is [obeyed](obey) at once.
pub(crate) fn obey_from_now_on() -> io::Result<()> {
    watch(|signal| drop(obey(signal)))
}

/// Hands each signal to `watcher`, which must see to it that the process ends. A closing window allows five seconds.
pub(crate) fn watch(watcher: impl Fn(i32) + Send + Sync + 'static) -> io::Result<()> {
    WATCHER.set(Box::new(watcher)).map_err(|_| io::Error::other("the signals are watched already"))?;
    // SAFETY: The handler has the signature that Windows expects, and uses only a static that is shared safely.
    match unsafe { SetConsoleCtrlHandler(Some(handle), TRUE) } {
        FALSE => Err(io::Error::last_os_error()),
        _ => Ok(()),
    }
}

/// Ends the process as the signal would have, so that whoever sent it can tell.
pub(crate) fn obey(_signal: i32) -> io::Result<()> {
    let _no_more_writes = atomic::discard_unfinished();
    process::exit(STATUS_CONTROL_C_EXIT)
}

/// Windows calls this on a thread of its own. It never returns, since that would end a process whose window is closing
/// before it has saved anything. The handlers of `ctrlc` and its kin do return.
extern "system" fn handle(signal: u32) -> BOOL {
    WATCHER.wait()(signal.cast_signed());
    loop {
        thread::park();
    }
}
