//! The rows of the options panel.

use crate::advice::fares::Choice;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Setting {
    Timing,
    Profile,
    MaxTransfers,
    ExtraChange,
    MaxWalk,
    EndWalk,
    Modes,
    Avoid,
    AvoidStops,
    Via,
    Stay,
    StepFree,
    Bicycle,
    /// It is offered only where the fares leave a choice.
    Fare(Choice),
    Theme,
    Clock,
    FirstWeekday,
}

impl Setting {
    pub const ALL: [Self; 18] = [
        Self::Timing,
        Self::Profile,
        Self::MaxTransfers,
        Self::ExtraChange,
        Self::MaxWalk,
        Self::EndWalk,
        Self::Modes,
        Self::Avoid,
        Self::AvoidStops,
        Self::Via,
        Self::Stay,
        Self::StepFree,
        Self::Bicycle,
        Self::Fare(Choice::Category),
        Self::Fare(Choice::Medium),
        Self::Theme,
        Self::Clock,
        Self::FirstWeekday,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Timing => "Time",
            Self::Profile => "Advice",
            Self::MaxTransfers => "Changes",
            Self::ExtraChange => "Time to change",
            Self::MaxWalk => "Longest walk",
            Self::EndWalk => "Walk at ends",
            Self::Modes => "Modes",
            Self::Avoid => "Avoid",
            Self::AvoidStops => "Avoid stops",
            Self::Via => "Via",
            Self::Stay => "Stay there",
            Self::StepFree => "Step-free",
            Self::Bicycle => "Bicycle",
            Self::Fare(Choice::Category) => "Fares for",
            Self::Fare(Choice::Medium) => "Pay with",
            Self::Theme => "Theme",
            Self::Clock => "Clock",
            Self::FirstWeekday => "Week starts on",
        }
    }
}
