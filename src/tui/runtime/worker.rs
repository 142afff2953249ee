//! A thread with room for one waiting job, so that a held key never queues work.

use std::sync::mpsc::{self, Sender};
use std::thread;

use crate::base::progress::Progress;
use crate::base::threads;

type Task = Box<dyn FnOnce() + Send>;

/// A new job replaces the one that waits, and asks the one under way to stop. So does dropping the worker.
pub(super) struct Worker {
    jobs: Sender<Task>,
    newest: Progress,
}

impl Worker {
    pub fn new(gives_way: bool) -> Self {
        let (jobs, waiting) = mpsc::channel::<Task>();
        thread::spawn(move || {
            if gives_way {
                threads::give_way();
            }
            while let Ok(job) = waiting.recv() {
                waiting.try_iter().last().unwrap_or(job)();
            }
        });
        Self { jobs, newest: Progress::new() }
    }

    /// `progress` is how the job learns that it should stop.
    pub fn start(&mut self, progress: Progress, job: impl FnOnce() + Send + 'static) {
        std::mem::replace(&mut self.newest, progress).cancel();
        // It fails only after a panic on the thread, and that ends the planner.
        let _ = self.jobs.send(Box::new(job));
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.newest.cancel();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_newest_waiting_job_runs() {
        let (report, reports) = mpsc::channel();
        let (release, released) = mpsc::channel();
        let mut worker = Worker::new(false);
        let first = Progress::new();
        let started = report.clone();
        worker.start(first.clone(), move || {
            started.send(0).unwrap();
            released.recv().unwrap()
        });
        assert_eq!(reports.recv(), Ok(0));
        for number in 1..=20 {
            let report = report.clone();
            worker.start(Progress::new(), move || report.send(number).unwrap());
        }
        assert!(first.is_cancelled());
        release.send(()).unwrap();
        drop(report);
        assert_eq!(reports.iter().collect::<Vec<_>>(), [20]);
    }
}
