//! What the rows of the options panel say.

use super::planner::Planner;
use super::setting::Setting;
use crate::advice::fares::{Choice, Pricer};
use crate::advice::recommend::Profile;
use crate::app::input::options::avoided_stops;
use crate::app::input::place::ChosenPlace;
use crate::app::text::format::{self, Clock};
use crate::app::user::settings::Theme;
use crate::engine::Need;
use crate::timetable::{Mode, Seconds};
use crate::tui::state::search::timing_name;

impl Setting {
    /// Its value in words, and whether that narrows the search.
    pub fn value(self, planner: &Planner) -> (String, bool) {
        let (timetable, options, settings) = (planner.timetable(), &planner.search.options, &planner.user.settings);
        let or =
            |value: Option<String>, otherwise: &str| value.map_or((otherwise.to_owned(), false), |value| (value, true));
        let length = |length: Seconds| (length > Seconds::ZERO).then(|| format::exact_duration(length));
        let need = |need| match need {
            Need::No => None,
            Need::UnlessRuledOut => Some("yes, or not known".to_owned()),
            Need::Confirmed => Some("only if confirmed".to_owned()),
        };
        match self {
            Self::Timing => {
                (timing_name(planner.search.timing).to_lowercase(), planner.search.timing != Default::default())
            }
            Self::Profile => (settings.profile.to_string(), settings.profile != Profile::default()),
            Self::MaxTransfers => or(
                options.max_transfers.map(|most| if most == 0 { "none".to_owned() } else { format!("at most {most}") }),
                "any",
            ),
            Self::ExtraChange => or(length(options.extra_change).map(|extra| format!("{extra} more")), "as timetabled"),
            Self::MaxWalk => {
                or(options.max_walk.map(|longest| length(longest).unwrap_or("no walking".to_owned())), "any")
            }
            Self::EndWalk => or(
                options.end_walk.map(|longest| {
                    length(longest).map_or("only to stops nearby".to_owned(), |time| format!("up to {time}"))
                }),
                "as usual",
            ),
            Self::AvoidStops => {
                let names = avoided_stops(timetable, options);
                or((!names.is_empty()).then(|| names.join(", ")), "none")
            }
            Self::Modes => or(options.modes.as_ref().map(|_| String::new()), ""),
            Self::Avoid => {
                let lines = options.avoid_lines.iter().map(|&line| timetable.line(line).name.as_str());
                let operators =
                    options.avoid_operators.iter().map(|&operator| timetable.operator(operator).name.as_str());
                let mut names: Vec<&str> = lines.chain(operators).collect();
                names.dedup();
                or((!names.is_empty()).then(|| names.join(", ")), "no line or operator")
            }
            Self::Via => {
                or(options.via.as_ref().map(|via| ChosenPlace::new(timetable, via.place.clone()).name), "anywhere")
            }
            Self::Stay => or(options.via.as_ref().and_then(|via| length(via.stay)), "only to change"),
            Self::StepFree => or(need(options.step_free), "not needed"),
            Self::Bicycle => or(need(options.bicycle), "none"),
            Self::Fare(choice) => {
                let chosen = settings.payer.name_in(timetable, choice);
                or(
                    chosen.map(str::to_owned),
                    if choice == Choice::Category { "the usual rider" } else { "the usual way" },
                )
            }
            Self::Theme => or(None, theme_name(settings.theme)),
            Self::Clock => or(None, if settings.clock == Clock::Hours12 { "12 hours" } else { "24 hours" }),
            Self::FirstWeekday => or(None, &settings.first_weekday.to_string()),
        }
    }
}

/// As the settings file spells it.
pub(crate) fn theme_name(theme: Theme) -> &'static str {
    match theme {
        Theme::Auto => "auto",
        Theme::Dark => "dark",
        Theme::Light => "light",
    }
}

impl Planner {
    /// The rows of the options panel.
    pub fn settings_offered(&self) -> Vec<Setting> {
        let is_offered = |setting: &Setting| match setting {
            Setting::Fare(choice) => choice.names(self.timetable()).len() > 1,
            _ => true,
        };
        Setting::ALL.into_iter().filter(is_offered).collect()
    }

    pub fn pricer(&self) -> Pricer<'_> {
        Pricer::new(self.timetable(), &self.user.settings.payer)
    }

    /// The modes that the timetable has, each with whether the options allow it.
    pub fn modes(&self) -> Vec<(Mode, bool)> {
        let present = Mode::ALL.iter().filter(|&&mode| self.timetable().lines().any(|(_, line)| line.mode == mode));
        present
            .map(|&mode| (mode, self.search.options.modes.as_ref().is_none_or(|modes| modes.contains(&mode))))
            .collect()
    }
}
