//! An alert's cause, effect and severity.

use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Cause {
    TechnicalProblem,
    Strike,
    Demonstration,
    Accident,
    Holiday,
    Weather,
    Maintenance,
    Construction,
    PoliceActivity,
    MedicalEmergency,
    SpecialEvent,
}

impl Cause {
    /// Returns `None` for an unknown or "other" cause, which tells a rider nothing.
    pub(super) fn from_code(code: i32) -> Option<Self> {
        Some(match code {
            3 => Self::TechnicalProblem,
            4 => Self::Strike,
            5 => Self::Demonstration,
            6 => Self::Accident,
            7 => Self::Holiday,
            8 => Self::Weather,
            9 => Self::Maintenance,
            10 => Self::Construction,
            11 => Self::PoliceActivity,
            12 => Self::MedicalEmergency,
            13 => Self::SpecialEvent,
            _ => return None,
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Effect {
    NoService,
    ReducedService,
    SignificantDelays,
    Detour,
    AdditionalService,
    ModifiedService,
    StopMoved,
    #[serde(rename = "no_effect")]
    Harmless,
    AccessibilityIssue,
}

impl Effect {
    /// Returns `None` for an unknown or "other" effect.
    pub(super) fn from_code(code: i32) -> Option<Self> {
        Some(match code {
            1 => Self::NoService,
            2 => Self::ReducedService,
            3 => Self::SignificantDelays,
            4 => Self::Detour,
            5 => Self::AdditionalService,
            6 => Self::ModifiedService,
            9 => Self::StopMoved,
            10 => Self::Harmless,
            11 => Self::AccessibilityIssue,
            _ => return None,
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Severity {
    Info,
    Warning,
    Severe,
}

impl Severity {
    pub(super) fn from_code(code: i32) -> Option<Self> {
        match code {
            2 => Some(Self::Info),
            3 => Some(Self::Warning),
            4 => Some(Self::Severe),
            _ => None,
        }
    }
}
