//! Journeys as bars in their lines' colours.

use chrono::Timelike;
use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};

use super::text::{Words, clip, width};
use super::theme::Theme;
use super::{Painter, columns, from_column};
use crate::app::report::itinerary::{self, ABOARD_MARK};
use crate::engine::{Journey, Ride};
use crate::timetable::{Line, Moment, Seconds, Zone};

const LONGEST_BADGE: u16 = 16;
/// On a time line.
const LONGEST_NAME: u16 = 10;
/// A shared axis any shorter tells nothing.
const SHORTEST_AXIS: u16 = 22;

/// A line's name on its colour.
pub(crate) fn badge(theme: &Theme, line: &Line) -> Words {
    Words::of(format!(" {} ", clip(&line.name, LONGEST_BADGE)), theme.badge(line))
}

/// How the rows of one table share its last column.
#[derive(Clone, Copy, Debug, PartialEq)]
enum BarLayout {
    /// One axis, with the names on the bars.
    Named,
    /// The names in a column of this width, then one axis.
    Listed(u16),
    /// Every bar starts at the left, and its length compares its duration.
    Stacked,
}

/// A journey, and how far it is moved along the axis.
pub(crate) type Placed<'a> = (&'a Journey, Seconds);

pub(crate) struct TimeLine {
    form: BarLayout,
    start: Moment,
    length: Seconds,
    width: u16,
}

/// The cells that the names of a journey's lines take side by side.
fn names_width(journey: &Journey) -> u16 {
    itinerary::stretches(journey).iter().map(|stretch| width(&stretch[0].run.line().name).min(LONGEST_NAME) + 3).sum()
}

impl TimeLine {
    /// The form that suits these journeys in so many cells.
    pub fn new(journeys: &[Placed], width: u16) -> Self {
        let start = journeys.iter().map(|&(journey, moved)| journey.departure + moved).min().unwrap_or(Moment(0));
        let end = journeys.iter().map(|&(journey, moved)| journey.arrival + moved).max().unwrap_or(start);
        let shared = Self { form: BarLayout::Named, start, length: (end - start).max(Seconds(60)), width };
        let fits = |(journey, _): &Placed| names_width(journey) <= shared.cells(journey.duration()) + 2;
        let names = journeys.iter().map(|(journey, _)| names_width(journey)).max().unwrap_or(0);
        if width >= SHORTEST_AXIS && journeys.iter().all(fits) {
            shared
        } else if width >= names + SHORTEST_AXIS {
            Self { form: BarLayout::Listed(names + 1), width: width - names - 1, ..shared }
        } else {
            let longest = journeys.iter().map(|(journey, _)| journey.duration()).max().unwrap_or_default();
            Self { form: BarLayout::Stacked, length: longest.max(Seconds(60)), ..shared }
        }
    }

    fn cells(&self, time: Seconds) -> u16 {
        (i64::from(time.0.max(0)) * i64::from(self.width) / i64::from(self.length.0)).min(self.width.into()) as u16
    }

    /// The heading: round times of day, spelled by `spell`, where the rows share an axis.
    pub fn axis(&self, painter: &mut Painter, area: Rect, zone: &Zone, spell: impl Fn(Moment) -> String) {
        let theme = painter.theme;
        if self.form != BarLayout::Named {
            painter.text(area, "Lines", theme.dim);
        }
        let area = match self.form {
            BarLayout::Stacked => return,
            BarLayout::Named => area,
            BarLayout::Listed(names) => from_column(area, names),
        };
        let steps = [5, 10, 15, 30, 60, 120, 180, 240, 360, 720, 1440].map(Seconds::minutes);
        let room = width(&spell(self.start)) + 3;
        let Some(step) = steps.into_iter().find(|&step| self.cells(step) >= room) else { return };
        let past = zone.local(self.start).num_seconds_from_midnight() as i32 % step.0;
        let mut tick = self.start + Seconds((step.0 - past) % step.0);
        while tick - self.start < self.length {
            let (column, text) = (self.cells(tick - self.start), spell(tick));
            if column + width(&text) < area.width {
                painter.words(from_column(area, column), &Words::of("╷", theme.faint).and(text, theme.dim));
            }
            tick = tick + step;
        }
    }

    /// One journey, with a note beside it. From the `lost`th ride on, the note takes the place of the rides.
    pub fn journey(
        &self,
        painter: &mut Painter,
        area: Rect,
        (journey, moved): Placed,
        lost: Option<usize>,
        note: &Words,
    ) {
        let theme = painter.theme;
        let stretches = itinerary::stretches(journey);
        // The first ride of a stretch stands for it.
        let rides: Vec<&Ride> = stretches.iter().map(|stretch| stretch[0]).collect();
        let times = times_aboard(&stretches, lost);
        let mut taken = times.len();
        let mut names = fitting_names(&rides, area.width);
        let mut area = area;
        if let BarLayout::Listed(listed) = self.form {
            let mut column = 0;
            for (index, name) in names.iter_mut().enumerate() {
                let style = if index < taken {
                    theme.badge(rides[index].run.line())
                } else {
                    theme.dim.add_modifier(Modifier::CROSSED_OUT)
                };
                if rides[index].stay_seated {
                    painter.put(area, u16::saturating_sub(column, 1), ABOARD_MARK, theme.dim);
                }
                column = painter.put(area, column, &std::mem::take(name), style) + 1;
            }
            area = from_column(area, listed);
        }
        let origin = if self.form == BarLayout::Stacked { journey.departure } else { self.start - moved };
        let least: Vec<u16> = names.iter().map(|name| width(name).max(1)).collect();
        let gap = u16::from(!matches!(self.form, BarLayout::Listed(_)));
        let room = if lost.is_some() { area.width.saturating_sub(note.width() + 1) } else { area.width };
        while lost.is_some() && least[..taken].iter().map(|least| least + gap).sum::<u16>() > room + gap {
            taken -= 1;
        }
        let wanted = times[..taken].iter().map(|ends| ends.map(|at| self.cells(at - origin)));
        let bars = spread(wanted.collect(), &least[..taken], gap, room);

        let first = self.cells(journey.departure - origin).min(bars.first().map_or(room, |bar| bar[0]));
        let end = bars.last().map_or(first, |bar| bar[1]);
        let last = if lost.is_some() { end } else { self.cells(journey.arrival - origin).max(end) };
        fill(painter, area, [first, last], "·", theme.dim);
        for ((&bar, ride), name) in bars.iter().zip(&rides).zip(&names) {
            fill(painter, area, bar, "━", theme.track(ride.run.line()));
            painter.put(area, bar[0], name, theme.badge(ride.run.line()));
        }
        for (pair, ride) in bars.windows(2).zip(rides.iter().skip(1)).filter(|(_, ride)| ride.stay_seated) {
            let (arrival, departure) = (pair[0][1], pair[1][0]);
            fill(painter, area, [arrival, departure], "━", theme.track(ride.run.line()));
            if gap > 0 && arrival < departure {
                painter.put(area, departure - 1, ABOARD_MARK, theme.dim);
            }
        }
        if lost.is_some() || last + note.width() < area.width {
            painter.words(from_column(area, last + u16::from(taken > 0)), note);
        } else if let Some(column) = first.checked_sub(note.width() + 1) {
            painter.words(from_column(area, column), note);
        }
    }
}

/// When each stretch starts and ends, as far as the rider gets before the `lost`th ride.
fn times_aboard(stretches: &[Vec<&Ride>], lost: Option<usize>) -> Vec<[Moment; 2]> {
    let mut rides_left = lost.unwrap_or(usize::MAX);
    let mut times = Vec::new();
    for stretch in stretches {
        let ridden = &stretch[..stretch.len().min(rides_left)];
        let Some(last) = ridden.last() else { break };
        times.push([ridden[0].start().departure, last.end().arrival]);
        rides_left -= ridden.len();
    }
    times
}

fn fill(painter: &mut Painter, area: Rect, [start, end]: [u16; 2], symbol: &str, style: Style) {
    let length = end.saturating_sub(start);
    painter.put(columns(area, start, length), 0, &symbol.repeat(length.into()), style);
}

/// The names of the rides' lines, losing first their padding and then their ends until all fit.
fn fitting_names(rides: &[&Ride], room: u16) -> Vec<String> {
    let spelled = |padding: &str, longest: u16| -> Vec<String> {
        rides.iter().map(|ride| format!("{padding}{}{padding}", shortened(&ride.run.line().name, longest))).collect()
    };
    let shorter = (3..=LONGEST_NAME).rev().map(|longest| spelled("", longest));
    let mut choices = [spelled(" ", LONGEST_NAME)].into_iter().chain(shorter);
    choices
        .find(|names| names.iter().map(|name| width(name) + 1).sum::<u16>() <= room + 1)
        .unwrap_or_else(|| spelled("", 0))
}

/// Lines are told apart by their numbers, so `Linea 135` becomes `135`, not `Li…`.
fn shortened(name: &str, room: u16) -> String {
    let number = name.rsplit(' ').next().filter(|word| word.contains(|letter: char| letter.is_ascii_digit()));
    let shorter = number.into_iter().flat_map(|number| [name.replace(' ', ""), number.to_owned()]);
    [name.to_owned()].into_iter().chain(shorter).find(|form| width(form) <= room).unwrap_or_else(|| clip(name, room))
}

/// Moves bars as little as it takes for each to have its least width, a gap before it, and a place within `room`.
fn spread(mut bars: Vec<[u16; 2]>, least: &[u16], gap: u16, room: u16) -> Vec<[u16; 2]> {
    let mut free = 0;
    for (bar, least) in bars.iter_mut().zip(least) {
        bar[0] = bar[0].max(free);
        bar[1] = bar[1].max(bar[0] + least);
        free = bar[1] + gap;
    }
    let mut free = room;
    for (bar, least) in bars.iter_mut().zip(least).rev() {
        bar[1] = bar[1].min(free);
        bar[0] = bar[0].min(bar[1].saturating_sub(*least));
        free = bar[0].saturating_sub(gap);
    }
    bars
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shortened_name_keeps_its_number() {
        assert_eq!(["IC 2", "Linea 135", "Seebus"].map(|name| shortened(name, 3)), ["IC2", "135", "Se…"]);
    }

    #[test]
    fn short_rides_get_room_for_their_names_inside_the_row() {
        assert_eq!(spread(vec![[0, 17], [17, 18], [19, 20]], &[4, 4, 4], 1, 20), [[0, 10], [11, 15], [16, 20]]);
        assert_eq!(spread(vec![[2, 8], [12, 18]], &[4, 4], 1, 20), [[2, 8], [12, 18]]);
    }
}
