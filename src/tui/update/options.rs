//! The options panel's keys. Every change acts at once.

use chrono::Weekday;

use super::{climbed, cycled};
use crate::advice::around::Timing;
use crate::advice::fares::Choice;
use crate::advice::recommend::Profile;
use crate::app::input::payer;
use crate::app::text::format::Clock;
use crate::app::user::settings::{Settings, Theme};
use crate::engine::{Need, Options};
use crate::timetable::Seconds;
use crate::tui::input::action::Action;
use crate::tui::model::Planner;
use crate::tui::model::dialog::{Dialog, PickerPurpose};
use crate::tui::model::options::theme_name;
use crate::tui::model::setting::Setting;

const NEEDS: [Need; 3] = [Need::No, Need::UnlessRuledOut, Need::Confirmed];
const EXTRA_MINUTES: [i32; 10] = [0, 1, 2, 3, 5, 7, 10, 15, 20, 30];
const STAY_MINUTES: [i32; 13] = [0, 5, 10, 15, 30, 45, 60, 90, 120, 180, 240, 480, 1440];
const WALK_MINUTES: [Option<i32>; 8] = [None, Some(0), Some(1), Some(2), Some(3), Some(5), Some(10), Some(15)];
const END_WALK_MINUTES: [Option<i32>; 6] = [None, Some(10), Some(15), Some(20), Some(30), Some(45)];
const TRANSFERS: [Option<u8>; 7] = [None, Some(0), Some(1), Some(2), Some(3), Some(4), Some(5)];

impl Planner {
    pub(super) fn act_in_options(&mut self, action: Action) {
        let modes = self.modes().len();
        let offered = self.settings_offered();
        let Some(Dialog::Options(dialog)) = self.dialogs.last_mut() else { return };
        let Some(&setting) = offered.get(dialog.cursor.index) else { return };
        match (action, setting) {
            (Action::Left, Setting::Modes) => dialog.mode = dialog.mode.saturating_sub(1),
            (Action::Right, Setting::Modes) => dialog.mode = (dialog.mode + 1).min(modes.saturating_sub(1)),
            (Action::Accept, Setting::Modes) => {
                let mode = dialog.mode;
                self.toggle_mode(mode);
            }
            (Action::Left, _) => self.turn(setting, -1),
            (Action::Right | Action::Accept, _) => self.turn(setting, 1),
            (Action::Remove, _) => self.clear(setting),
            (Action::Reset, _) => (self.search.options, self.search.timing) = Default::default(),
            _ => dialog.cursor.step(action.rows(1).unwrap_or(0), offered.len()),
        }
    }

    /// On a mode, or on the arrow to the left (0) or right (1) of a value.
    pub(super) fn click_option(&mut self, index: usize, value: usize) {
        let offered = self.settings_offered();
        let (Some(Dialog::Options(dialog)), Some(&setting)) = (self.dialogs.last_mut(), offered.get(index)) else {
            return;
        };
        dialog.cursor.index = index;
        if setting == Setting::Modes {
            dialog.mode = value;
            self.toggle_mode(value);
        } else {
            self.turn(setting, if value == 0 { -1 } else { 1 });
        }
    }

    fn toggle_mode(&mut self, index: usize) {
        let modes = self.modes();
        let allowed = modes.iter().enumerate().filter(|(place, (_, is_allowed))| *is_allowed != (*place == index));
        let allowed: Vec<_> = allowed.map(|(_, &(mode, _))| mode).collect();
        if allowed.is_empty() {
            self.refuse("At least one mode must stay");
        } else {
            self.search.options.modes = (allowed.len() < modes.len()).then_some(allowed);
        }
    }

    fn turn(&mut self, setting: Setting, steps: isize) {
        let (options, settings) = (&mut self.search.options, &mut self.user.settings);
        let longer =
            |minutes: &[i32], now| climbed(minutes.iter().map(|&minutes| Seconds::minutes(minutes)), now, steps);
        match setting {
            Setting::Timing => self.search.timing = cycled(&Timing::ALL, self.search.timing, steps),
            Setting::Profile => {
                let profile = cycled(Profile::ALL, settings.profile, steps);
                self.set_profile(profile);
            }
            Setting::MaxTransfers => options.max_transfers = cycled(&TRANSFERS, options.max_transfers, steps),
            Setting::ExtraChange => options.extra_change = longer(&EXTRA_MINUTES, options.extra_change),
            Setting::MaxWalk => {
                options.max_walk =
                    cycled(&WALK_MINUTES.map(|minutes| minutes.map(Seconds::minutes)), options.max_walk, steps);
            }
            Setting::EndWalk => {
                options.end_walk =
                    cycled(&END_WALK_MINUTES.map(|minutes| minutes.map(Seconds::minutes)), options.end_walk, steps);
            }
            Setting::Modes => {}
            Setting::Avoid | Setting::AvoidStops | Setting::Via if steps < 0 => self.clear(setting),
            Setting::Avoid => self.open_picker(PickerPurpose::Avoid),
            Setting::AvoidStops => self.open_picker(PickerPurpose::AvoidStop),
            Setting::Via => self.open_picker(PickerPurpose::Via),
            Setting::Stay => match &mut options.via {
                Some(via) => via.stay = longer(&STAY_MINUTES, via.stay),
                None => self.refuse("Choose a via place first"),
            },
            Setting::StepFree => options.step_free = cycled(&NEEDS, options.step_free, steps),
            Setting::Bicycle => options.bicycle = cycled(&NEEDS, options.bicycle, steps),
            Setting::Fare(choice) => {
                let timetable = self.timetable();
                let names: Vec<Option<&str>> =
                    [None].into_iter().chain(choice.names(timetable).into_iter().map(Some)).collect();
                let chosen = self.user.settings.payer.name_in(timetable, choice);
                self.set_payer(choice, cycled(&names, chosen, steps).map(str::to_owned));
            }
            Setting::Theme => {
                settings.theme = cycled(&[Theme::Auto, Theme::Dark, Theme::Light], settings.theme, steps);
                self.store_setting("theme", theme_name(self.user.settings.theme).to_owned());
            }
            Setting::Clock => {
                settings.clock = cycled(&[Clock::Hours24, Clock::Hours12], settings.clock, steps);
                self.store_setting(
                    "clock",
                    if self.user.settings.clock == Clock::Hours12 { "12" } else { "24" }.to_owned(),
                );
            }
            Setting::FirstWeekday => {
                settings.first_weekday =
                    cycled(&[Weekday::Mon, Weekday::Sun, Weekday::Sat], settings.first_weekday, steps);
                self.store_setting("first-weekday", self.user.settings.first_weekday.to_string().to_lowercase());
            }
        }
    }

    fn clear(&mut self, setting: Setting) {
        let (options, none) = (&mut self.search.options, Options::default());
        match setting {
            Setting::Timing => self.search.timing = Timing::default(),
            Setting::Profile => self.set_profile(Profile::default()),
            Setting::MaxTransfers => options.max_transfers = none.max_transfers,
            Setting::ExtraChange => options.extra_change = none.extra_change,
            Setting::MaxWalk => options.max_walk = none.max_walk,
            Setting::Modes => options.modes = none.modes,
            Setting::Avoid => (options.avoid_lines, options.avoid_operators) = Default::default(),
            Setting::EndWalk => options.end_walk = none.end_walk,
            Setting::AvoidStops => options.avoid_stops = none.avoid_stops,
            Setting::Via => options.via = none.via,
            Setting::Stay => options.via.iter_mut().for_each(|via| via.stay = Seconds::ZERO),
            Setting::StepFree => options.step_free = none.step_free,
            Setting::Bicycle => options.bicycle = none.bicycle,
            Setting::Fare(choice) => self.set_payer(choice, None),
            Setting::Theme | Setting::Clock | Setting::FirstWeekday => self.refuse("A setting is changed with ← and →"),
        }
    }

    fn set_payer(&mut self, choice: Choice, name: Option<String>) {
        self.store_setting(payer::setting_name(choice), name.as_deref().unwrap_or(payer::AUTO).to_owned());
        self.user.settings.payer.choose(choice, name);
    }

    fn set_profile(&mut self, profile: Profile) {
        self.user.settings.profile = profile;
        self.plan.shows_all = false;
        self.store_setting("profile", profile.name().to_owned());
    }

    pub(super) fn store_setting(&mut self, name: &'static str, value: String) {
        self.keep(move || Settings::store(name, &value).map(drop));
    }
}
