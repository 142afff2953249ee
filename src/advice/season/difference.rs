//! How the service of one day differs from that of another.

use super::facts::Service;
use crate::timetable::Seconds;

/// The main way in which a day's service departs from another's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Difference {
    /// By the fastest journey, where the typical time bears it out.
    Slower(Seconds),
    Faster(Seconds),
    NoDirect,
    Direct,
    /// So many journeys, which make the typical time longer.
    Fewer(usize),
    /// So many journeys, which make it shorter.
    More(usize),
    /// The typical time is longer, though not for want of journeys.
    MostlySlower(Seconds),
    MostlyFaster(Seconds),
    EndsEarlier(Seconds),
}

impl Difference {
    /// `None` unless a traveller would notice it.
    pub fn between(usual: &Service, day: &Service) -> Option<Self> {
        let slower = Self::telling_delay(usual, day);
        let notable = Seconds::minutes(5).max(Seconds(usual.fastest.duration.0 / 8));
        let longer = day.typical.zip(usual.typical).map(|(day, usual)| day - usual);
        let much = Seconds::minutes(8).max(Seconds(usual.typical.unwrap_or_default().0 / 6));
        let (is_longer, is_shorter) = (longer.is_some_and(|by| by >= much), longer.is_some_and(|by| -by >= much));
        // Without two typical times, only the number of journeys can tell.
        let is_thin = longer.is_none();
        let is_by_waiting = longer.is_none_or(|by| (mean_wait(day) - mean_wait(usual)).abs() * 3 >= by.0.abs() * 2);
        let (has_fewer, has_more) = (day.journeys * 5 <= usual.journeys * 4, day.journeys * 4 >= usual.journeys * 5);
        Some(match longer.unwrap_or_default() {
            _ if slower >= notable => Self::Slower(slower),
            _ if -slower >= notable => Self::Faster(-slower),
            by if is_longer && !(has_fewer && is_by_waiting) => Self::MostlySlower(by),
            by if is_shorter && !(has_more && is_by_waiting) => Self::MostlyFaster(-by),
            _ if usual.is_direct() && !day.is_direct() => Self::NoDirect,
            _ if day.is_direct() && !usual.is_direct() => Self::Direct,
            _ if (is_longer || is_thin) && has_fewer => Self::Fewer(day.journeys),
            _ if (is_shorter || is_thin) && has_more => Self::More(day.journeys),
            _ if usual.last - day.last >= Seconds::hours(1) => Self::EndsEarlier(usual.last - day.last),
            _ => return None,
        })
    }

    /// How much longer the fastest journey takes. It is zero if that misrepresents the day, as one odd train can: the
    /// typical time must move the same way, by between a third and three times as much.
    pub fn telling_delay(usual: &Service, day: &Service) -> Seconds {
        let slower = day.fastest.duration - usual.fastest.duration;
        let agrees = |longer: i32| {
            longer.signum() == slower.0.signum() && (slower.0.abs() / 3..=slower.0.abs() * 3).contains(&longer.abs())
        };
        let longer = day.typical.zip(usual.typical).map(|(day, usual)| (day - usual).0);
        if longer.is_none_or(agrees) { slower } else { Seconds::ZERO }
    }

    /// The time lost, if the difference is one of time. A gain is negative.
    pub fn delay(self) -> Option<Seconds> {
        match self {
            Self::Slower(by) | Self::MostlySlower(by) => Some(by),
            Self::Faster(by) | Self::MostlyFaster(by) => Some(-by),
            _ => None,
        }
    }

    pub fn is_for_the_better(self) -> bool {
        matches!(self, Self::Faster(_) | Self::Direct | Self::More(_) | Self::MostlyFaster(_))
    }

    /// Whether one sentence can tell of both. `other` is not the smaller.
    pub(super) fn is_like(self, other: Self) -> bool {
        let is_near = |small: Seconds, large: Seconds| large.0 <= small.0 * 3 / 2 + 120;
        match (self, other) {
            (Self::Slower(one), Self::Slower(other)) | (Self::Faster(one), Self::Faster(other)) => is_near(one, other),
            (Self::MostlySlower(one), Self::MostlySlower(other))
            | (Self::MostlyFaster(one), Self::MostlyFaster(other)) => other.0 <= one.0 * 5 / 2,
            _ => std::mem::discriminant(&self) == std::mem::discriminant(&other),
        }
    }

    /// How much it matters on one day, where 1 is as much as twice the time.
    pub(super) fn gravity(self, usual: &Service) -> f32 {
        let share = |by: Seconds| (by.0 as f32 / usual.fastest.duration.0.max(1200) as f32).min(2.0);
        match self {
            Self::Slower(by) | Self::Faster(by) => share(by),
            Self::NoDirect | Self::Direct => 0.25,
            Self::Fewer(count) | Self::More(count) => {
                0.4 * count.abs_diff(usual.journeys) as f32 / count.max(usual.journeys) as f32
            }
            Self::MostlySlower(by) | Self::MostlyFaster(by) => {
                (by.0 as f32 / usual.typical.unwrap_or_default().0.max(1200) as f32).min(2.0)
            }
            Self::EndsEarlier(_) => 0.1,
        }
    }
}

/// The seconds that one would wait, if the journeys were spread evenly over sixteen hours.
fn mean_wait(service: &Service) -> i32 {
    Seconds::hours(8).0 / service.journeys.max(1) as i32
}
