//! Questions that are answered with one line of text.

use std::path::PathBuf;

use tui_input::Input;

use crate::app::input::typed;
use crate::app::text::format;
use crate::app::user::data::KnownTimetable;
use crate::timetable::{Change, Place};
use crate::tui::input::action::Action;
use crate::tui::jobs::files::{self, FileOutcome};
use crate::tui::message::{Effect, Reply};
use crate::tui::model::dialog::{Dialog, Leaving, Prompt, PromptPurpose};
use crate::tui::model::{Notice, Planner, Tone};
use crate::tui::state::history::{UserChange, date_to_show};

impl Planner {
    pub(super) fn open_prompt(&mut self, purpose: PromptPurpose) {
        let suggestion = match &purpose {
            PromptPurpose::ClosureDates(_)
            | PromptPurpose::SuspensionDates(_)
            | PromptPurpose::TripDates
            | PromptPurpose::LineDates => self.search.date.to_string(),
            PromptPurpose::SaveScenario(_) | PromptPurpose::LoadScenario => self
                .changes
                .scenario_file
                .as_ref()
                .map_or("scenario.jsonl".to_owned(), |path| path.display().to_string()),
            PromptPurpose::TripTime
            | PromptPurpose::LineHours
            | PromptPurpose::StopName
            | PromptPurpose::Export
            | PromptPurpose::Source => String::new(),
        };
        self.open_prompt_with(purpose, suggestion, true);
    }

    pub(super) fn open_prompt_with(&mut self, purpose: PromptPurpose, text: String, is_suggested: bool) {
        self.dialogs.push(Dialog::Prompt(Prompt {
            purpose,
            input: Input::new(text),
            is_suggested,
            remark: None,
            may_replace: None,
        }));
    }

    fn remark(&mut self, tone: Tone, text: String) {
        match self.dialogs.last_mut() {
            Some(Dialog::Prompt(prompt)) => prompt.remark = Some(Notice { text, tone }),
            _ => self.tell(tone, text),
        }
    }

    fn use_file(&mut self, work: impl FnOnce() -> anyhow::Result<FileOutcome> + Send + 'static) {
        let outcome = move || work().unwrap_or_else(|error| FileOutcome::Failed(format!("{error:#}")));
        let job = self.job(move |reply| reply(Reply::File(outcome())));
        self.outbox.effects.push(Effect::File(job));
    }

    pub(super) fn act_in_prompt(&mut self, action: Action) {
        let Some(Dialog::Prompt(prompt)) = self.dialogs.last() else { return };
        let (purpose, text) = (prompt.purpose.clone(), prompt.input.value().to_owned());
        let may_replace = prompt.may_replace.clone();
        let answered = match action {
            Action::Advance if purpose.is_path() => return self.use_file(move || Ok(files::complete(text))),
            Action::Accept if purpose.is_path() && text.trim().is_empty() => Err("give the name of a file".to_owned()),
            Action::Accept if purpose.is_path() && purpose != PromptPurpose::Source => {
                return self.use_named_file(&purpose, text, may_replace);
            }
            Action::Accept => self.answer(purpose, text.trim()),
            _ => return self.refuse("Only the name of a file can be completed"),
        };
        if let Err(fault) = answered {
            self.remark(Tone::Fault, format::capitalised(&fault));
        }
    }

    /// The prompt stays open until the worker says how it went.
    fn use_named_file(&mut self, purpose: &PromptPurpose, text: String, may_replace: Option<PathBuf>) {
        let world = self.world.clone();
        match purpose {
            PromptPurpose::LoadScenario => self.use_file(move || files::load_scenario(&world, &text)),
            PromptPurpose::SaveScenario(_) => {
                let (entries, own) = (self.changes.history.entries().to_vec(), self.changes.scenario_file.clone());
                self.use_file(move || files::save_scenario(&world, entries, &text, &[may_replace, own]));
            }
            _ => self.journey_to_export().into_iter().for_each(|journey| {
                let (text, may_replace) = (text.clone(), may_replace.clone());
                self.use_file(move || journey.save(&text, &[may_replace]));
            }),
        }
    }

    /// Closes the prompt, unless the text is at fault.
    fn answer(&mut self, purpose: PromptPurpose, text: &str) -> Result<(), String> {
        let timetable = self.timetable();
        match purpose {
            PromptPurpose::ClosureDates(chosen) => {
                let (first, last) = self.typed_range(text)?;
                let stops = if let Place::Stops(stops) = chosen.place { stops } else { Vec::new() };
                self.add_changes(
                    stops.iter().map(|&stop| Change::close_stop(&timetable.stop(stop).id, first, last)).collect(),
                );
            }
            PromptPurpose::SuspensionDates(lines) => {
                let (first, last) = self.typed_range(text)?;
                self.add_changes(
                    lines.iter().map(|&line| Change::suspend_line(&timetable.line(line).id, first, last)).collect(),
                );
            }
            PromptPurpose::TripDates => self.set_trip_dates(self.typed_range(text)?),
            PromptPurpose::LineDates => self.set_line_dates(self.typed_range(text)?),
            PromptPurpose::LineHours => self.set_line_hours(text)?,
            PromptPurpose::StopName => self.add_new_line_stop(text)?,
            PromptPurpose::TripTime => self.set_trip_time(typed::service_time(text)?)?,
            _ => {
                self.dialogs.pop();
                self.leave(Leaving::Open(Box::new(KnownTimetable {
                    sources: vec![files::unquoted(text)],
                    ..KnownTimetable::default()
                })));
                return Ok(());
            }
        }
        self.dialogs.pop();
        Ok(())
    }

    pub(super) fn receive_file(&mut self, outcome: FileOutcome) {
        let prompt = match self.dialogs.last_mut() {
            Some(Dialog::Prompt(prompt)) if prompt.purpose.is_path() => Some(prompt),
            _ => None,
        };
        match (outcome, prompt) {
            // The cause may start with a file's name, whose case matters.
            (FileOutcome::Failed(cause), _) => self.remark(Tone::Fault, cause),
            (FileOutcome::Completed { typed, text, others }, Some(prompt)) if prompt.input.value() == typed => {
                (prompt.input, prompt.is_suggested, prompt.may_replace) = (Input::new(text), false, None);
                prompt.remark = (!others.is_empty()).then(|| Notice { text: others.join("  "), tone: Tone::Done });
            }
            (FileOutcome::Exists(path), Some(prompt)) => {
                prompt.may_replace = Some(path);
                self.remark(Tone::Remark, "That file exists; Enter again replaces it".to_owned());
            }
            (FileOutcome::Completed { .. } | FileOutcome::Exists(_), _) => {}
            (FileOutcome::Exported(path), _) => {
                self.close_file_prompt();
                self.tell(Tone::Done, format!("The journey is saved in {}", path.display()));
            }
            (FileOutcome::Saved(path, entries), _) => {
                self.tell(
                    Tone::Done,
                    format!("{} saved in {}", format::count(entries.len(), "change"), path.display()),
                );
                self.changes.history.mark_saved(entries);
                self.changes.scenario_file = Some(path);
                if let Some(PromptPurpose::SaveScenario(Some(leaving))) = self.close_file_prompt() {
                    self.leave(leaving);
                }
            }
            (FileOutcome::Loaded(path, changes), Some(prompt)) if prompt.purpose == PromptPurpose::LoadScenario => {
                self.dialogs.pop();
                let entries = UserChange::grouped(&self.world, &changes);
                self.commit(entries.clone());
                self.tell(
                    Tone::Done,
                    format!("{} loaded from {}", format::count(entries.len(), "change"), path.display()),
                );
                self.go_to(date_to_show(&entries, self.search.date));
                self.changes.history.mark_saved(entries);
                self.changes.scenario_file = Some(path);
            }
            (FileOutcome::Loaded(..), _) => {}
        }
    }

    fn close_file_prompt(&mut self) -> Option<PromptPurpose> {
        match self.dialogs.pop_if(|dialog| matches!(dialog, Dialog::Prompt(prompt) if prompt.purpose.is_path()))? {
            Dialog::Prompt(prompt) => Some(prompt.purpose),
            _ => None,
        }
    }
}
