//! What keys and clicks mean.

/// The planner's seven views.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum View {
    #[default]
    Plan,
    Season,
    Board,
    Reach,
    Changes,
    Year,
    Live,
}

impl View {
    pub const ALL: [Self; 7] =
        [Self::Plan, Self::Season, Self::Board, Self::Reach, Self::Changes, Self::Year, Self::Live];

    pub fn name(self) -> &'static str {
        match self {
            Self::Plan => "Plan",
            Self::Season => "Season",
            Self::Board => "Board",
            Self::Reach => "Reach",
            Self::Changes => "Changes",
            Self::Year => "Year",
            Self::Live => "Live",
        }
    }
}

/// A wish of the user. The general ones take their meaning from the view or dialog that has the keys.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    Up,
    Down,
    Left,
    Right,
    PageUp,
    PageDown,
    First,
    Last,
    More,
    Less,
    Accept,
    Advance,
    Back,
    Remove,
    Reset,
    /// Switches what is shown.
    Switch,
    Scroll(i8),

    Show(View),
    NextView(i8),
    Palette,
    Help,
    Quit,
    Suspend,
    Timetables,
    FindTimetable,
    /// Fetches the next edition of the open timetable, or moves to it.
    UpdateTimetable,
    LiveData,
    /// Offers an extract of OpenStreetMap for the open timetable.
    Streets,
    Alerts,

    From,
    To,
    Swap,
    Calendar,
    StepDays(i8),
    StepMinutes(i8),
    StepYears(i8),
    Now,
    Timing,
    NearestDay,
    Options,
    Recent,
    Favourite,

    Copy,
    Export,
    Unfold,
    /// Takes an earlier or a later run for the picked ride.
    OtherRun(i8),
    Group,
    Filter,
    Differing(i8),
    /// Switches between a season's calendar and its hours.
    Hours,
    Pin,
    Play,
    Budget(i8),
    /// To the east and to the north.
    Pan(i8, i8),
    Fit,
    /// In or out, where more and less mean something else.
    Zoom(i8),
    /// Shows the journey's next walk on the map.
    NextWalk,
    /// Makes the point that was picked on a map the origin.
    FromHere,
    ToHere,

    /// Starts or pauses the clock.
    RunClock,
    Speed(i8),
    /// By minutes.
    StepClock(i8),
    /// Sets a rider off on the selected journey, or ends the ride.
    Ride,

    Delay,
    Cancel,
    CloseStop,
    SuspendLine,
    AddTrip,
    AddLine,
    Undo,
    Redo,
    Flip,
    Save,
    Load,
    Simulate,
}

impl Action {
    /// The rows by which this moves a list's cursor.
    pub fn rows(self, page: usize) -> Option<isize> {
        let page = page.max(1) as isize;
        Some(match self {
            Self::Up => -1,
            Self::Down => 1,
            Self::PageUp => -page,
            Self::PageDown => page,
            Self::First => isize::MIN,
            Self::Last => isize::MAX,
            _ => return None,
        })
    }
}
