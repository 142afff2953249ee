//! The threads that carry out effects.

use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};

use rustc_hash::FxHashMap;

use super::inputs::Input;
use super::worker::Worker;
use crate::gtfs::realtime::Sources;
use crate::net::live::Poller;
use crate::tui::message::{Effect, Event, Job, Queue, Reply};

pub(super) struct Executor {
    inputs: Sender<Input>,
    workers: FxHashMap<Queue, Worker>,
    pollers: Vec<Poller>,
    files: Sender<Job>,
    file_thread: JoinHandle<()>,
}

fn perform(job: Job, inputs: &Sender<Input>) {
    job(&|event| drop(inputs.send(Input::Event(event))));
}

impl Executor {
    pub fn new(inputs: Sender<Input>) -> Self {
        let (files, jobs) = mpsc::channel();
        let replies = inputs.clone();
        let file_thread = thread::spawn(move || jobs.into_iter().for_each(|job| perform(job, &replies)));
        Self { inputs, workers: FxHashMap::default(), pollers: Vec::new(), files, file_thread }
    }

    /// Effects on the terminal itself are not the executor's.
    pub fn start(&mut self, effect: Effect) {
        let inputs = self.inputs.clone();
        match effect {
            Effect::Work(queue, progress, job) => {
                // A cancelled download may still hang, and the next must not wait for it.
                if queue.downloads() {
                    self.workers.remove(&queue);
                }
                let worker = self.workers.entry(queue).or_insert_with(|| Worker::new(queue.gives_way()));
                worker.start(progress, move || perform(job, &inputs));
            }
            Effect::File(job) | Effect::Keep(job) => drop(self.files.send(job)),
            Effect::Poll { generation, engine, sources, interval } => {
                let messages = Arc::new(Mutex::new(Sources::default()));
                let poll = |(index, source)| {
                    let (engine, inputs, messages) = (engine.clone(), inputs.clone(), Arc::clone(&messages));
                    Poller::start(source, interval, move |fetched| {
                        let send =
                            |index, outcome| {
                                drop(inputs.send(Input::Event(Event::Reply(
                                    generation,
                                    Box::new(Reply::Live(index, outcome)),
                                ))));
                            };
                        // The lock is held while sending, so that a message never arrives after a newer reading of it.
                        let mut messages = messages.lock().unwrap_or_else(PoisonError::into_inner);
                        let renewed =
                            fetched.and_then(|bytes| Ok(messages.receive(engine.timetable(), index, &bytes)?));
                        match renewed {
                            Ok(renewed) => (messages.messages().filter(|(index, _)| renewed.contains(index)))
                                .for_each(|(index, message)| send(index, Ok(message.clone()))),
                            Err(error) => send(index, Err(error.to_string())),
                        }
                    })
                };
                self.pollers = sources.into_iter().enumerate().map(poll).collect();
            }
            Effect::Copy(_) | Effect::Suspend | Effect::Quit(_) => {}
        }
    }

    /// Stops all work, but lets files be written to their end.
    pub fn finish(self) {
        drop((self.workers, self.pollers, self.files));
        let _ = self.file_thread.join();
    }
}
