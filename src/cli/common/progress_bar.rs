//! A progress bar on standard error.

use std::io::IsTerminal;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::base::progress::Progress;

/// Work that ends sooner shows no bar.
const PATIENCE: Duration = Duration::from_millis(250);
const FRAME: Duration = Duration::from_millis(80);
const STEPS: u64 = 1000;

/// Runs `work` on this thread. If standard error is a terminal, a bar follows it and is wiped at the end.
pub(crate) fn with_progress<T>(work: impl FnOnce(&Progress) -> T) -> T {
    let progress = &Progress::new();
    if !std::io::stderr().is_terminal() {
        return work(progress);
    }
    std::thread::scope(|scope| {
        let (_working, ended) = mpsc::channel::<()>();
        scope.spawn(move || {
            let goes_on = |wait| ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
            if goes_on(PATIENCE) {
                let bar = ProgressBar::new(STEPS);
                draw(&bar, progress);
                while goes_on(FRAME) {
                    draw(&bar, progress);
                }
                bar.finish_and_clear();
            }
        });
        work(progress)
    })
}

fn draw(bar: &ProgressBar, progress: &Progress) {
    let fraction = progress.fraction();
    let template = match fraction {
        Some(_) => "{spinner:.cyan} {bar:24.cyan/dim} {percent:>3}% {elapsed:>3.dim}  {wide_msg}",
        None => "{spinner:.cyan} {elapsed:>3.dim}  {wide_msg}",
    };
    bar.set_style(ProgressStyle::with_template(template).expect("a valid template").progress_chars("━╸─"));
    bar.set_position((fraction.unwrap_or(0.0) * STEPS as f64) as u64);
    bar.set_message(progress.stage());
    bar.tick();
}
