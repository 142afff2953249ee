//! Puts text on the user's clipboard.

use std::io;

use crossterm::clipboard::CopyToClipboard;
use crossterm::execute;

/// Asks the terminal, which may be on another machine. On Windows, where many consoles would ignore that, only a
/// session over SSH does so.
pub(super) fn copy(text: &str) -> io::Result<()> {
    #[cfg(windows)]
    if std::env::var_os("SSH_CONNECTION").is_none() {
        let text = text.replace('\n', "\r\n");
        return clipboard_win::set_clipboard_string(&text).map_err(|cause| io::Error::other(cause.to_string()));
    }
    execute!(io::stdout(), CopyToClipboard::to_clipboard_from(text))
}
