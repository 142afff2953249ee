//! Journeys as bars in their lines' colours.

use chrono::Timelike;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::axis::{Axis, Placed};
use super::text::{Words, clip, width};
use super::theme::Theme;
use super::{Painter, columns, from_column};
use crate::advice::times;
use crate::app::report::itinerary::{self, ABOARD_MARK};
use crate::app::text::format;
use crate::engine::{Journey, Leg, Ride};
use crate::timetable::{Line, Moment, Seconds, Zone};

const LONGEST_BADGE: u16 = 16;
/// On a time line.
const LONGEST_NAME: u16 = 10;
/// A walk of this length is named on a time line.
const LONG_WALK: Seconds = Seconds::minutes(5);
/// The cells by which padded names may make a journey look longer than it is.
const MOST_STRETCH: u16 = 4;
/// Only why a journey fails is cut to fit, and not shorter than this.
const SHORTEST_NOTE: u16 = 6;
const WALK_MARK: &str = "•";
/// The journey starts before the axis does.
const BEFORE_MARK: &str = "«";
/// The journey ends after the axis does.
const AFTER_MARK: &str = "»";

/// A line's name on its colour.
pub(crate) fn badge(theme: &Theme, line: &Line) -> Words {
    Words::of(format!(" {} ", clip(&line.name, LONGEST_BADGE)), theme.badge(line))
}

/// Journeys on one axis, in so many cells.
pub(crate) struct TimeLine {
    pub axis: Axis,
    pub width: u16,
}

/// A part of a journey that takes cells of its own: a stretch aboard, or a walk.
struct Piece<'a> {
    /// The first ride of the stretch, or `None` on foot.
    ride: Option<&'a Ride>,
    from: Moment,
    to: Moment,
    /// The length that a walk is said to have.
    walk: Seconds,
}

/// How fully the pieces of a journey are labelled.
#[derive(Clone, Copy)]
struct Labelling {
    padding: &'static str,
    longest_name: u16,
    names_walks: bool,
}

impl Piece<'_> {
    fn label(&self, labelling: Labelling) -> String {
        let Labelling { padding, longest_name, names_walks } = labelling;
        match self.ride {
            Some(ride) => format!("{padding}{}{padding}", shortened(&ride.run.line().name, longest_name)),
            None if names_walks && self.to - self.from >= LONG_WALK => "walk".to_owned(),
            None => String::new(),
        }
    }
}

impl TimeLine {
    fn cells(&self, time: Seconds) -> u16 {
        let cells = i64::from(time.0.max(0)) * i64::from(self.width) / i64::from(self.axis.length.0);
        cells.min(self.width.into()) as u16
    }

    /// The heading: round times of day, spelled by `spell`.
    pub fn heading(&self, painter: &mut Painter, area: Rect, zone: &Zone, spell: impl Fn(Moment) -> String) {
        let (theme, Axis { start, length }) = (painter.theme, self.axis);
        let steps = [5, 10, 15, 30, 60, 120, 180, 240, 360, 720, 1440].map(Seconds::minutes);
        let room = width(&spell(start)) + 3;
        let Some(step) = steps.into_iter().find(|&step| self.cells(step) >= room) else { return };
        let past = zone.local(start).num_seconds_from_midnight() as i32 % step.0;
        let mut tick = start + Seconds((step.0 - past) % step.0);
        while tick - start < length {
            let (column, text) = (self.cells(tick - start), spell(tick));
            if column + width(&text) < area.width {
                painter.words(from_column(area, column), &Words::of("╷", theme.faint).and(text, theme.dim));
            }
            tick = tick + step;
        }
    }

    /// One journey, with a note beside it. From the `lost`th ride on, the note takes the place of the rides. Returns
    /// the cells after the journey.
    pub fn journey(
        &self,
        painter: &mut Painter,
        area: Rect,
        (journey, moved): Placed,
        lost: Option<usize>,
        note: &Words,
    ) -> Rect {
        let theme = painter.theme;
        let origin = self.axis.start - moved;
        let mut pieces = pieces(journey, lost);
        let starts_before = journey.departure < origin;
        let ends_after = lost.is_none() && pieces.last().is_some_and(|piece| piece.to > origin + self.axis.length);
        let mut room = [u16::from(starts_before), area.width.saturating_sub(ends_after.into())];
        if lost.is_some() && self.cells(journey.departure - origin) <= note.width() + 1 {
            // Why a journey fails matters more than its rides.
            room[1] = area.width.saturating_sub(note.width() + 1);
            let bare = Labelling { padding: "", longest_name: 3, names_walks: false };
            while pieces.iter().map(|piece| width(&piece.label(bare)) + 1).sum::<u16>() + room[0] > room[1].max(room[0])
            {
                pieces.pop();
            }
        }

        let labels = self.labels(&pieces, room[1].saturating_sub(room[0]));
        let least = least_widths(&pieces, &labels);
        let wanted = pieces.iter().map(|piece| [piece.from, piece.to].map(|at| self.cells(at - origin)));
        let mut bars = spread(wanted.collect(), &least, room);
        for (bar, gap) in bars.iter_mut().zip(gaps(&pieces)) {
            bar[1] = bar[1].saturating_sub(gap.into());
        }
        let first = bars.first().map_or(self.cells(journey.departure - origin).min(room[1]), |bar| bar[0]);
        let last = bars.last().map_or(first, |bar| bar[1]);

        fill(painter, area, [first, last], "·", theme.dim);
        let mut arrival = first;
        for ((piece, &bar), label) in pieces.iter().zip(&bars).zip(&labels) {
            match piece.ride {
                Some(ride) => draw_ride(painter, area, ride, label, [arrival, bar[0], bar[1]]),
                None => draw_walk(painter, area, piece.walk, label, bar),
            }
            arrival = bar[1];
        }
        if starts_before {
            painter.put(area, 0, BEFORE_MARK, theme.warn);
        }
        if ends_after {
            painter.put(area, room[1], AFTER_MARK, theme.warn);
        }
        let bare = bars.iter().zip(&labels).map(|(bar, label)| [bar[0] + width(label) + 1, bar[1].saturating_sub(1)]);
        match note_place(note.width(), [first, last], bare, area.width) {
            _ if note.width() == 0 => {}
            Some(place) => write_over(painter, area, place, note),
            None if lost.is_some() => write_clipped(painter, area, [first, last], note),
            None => {}
        }
        from_column(area, last + 1)
    }

    /// The labels lose their padding where it would stretch the journey, then the walks and their ends to fit `room`.
    fn labels(&self, pieces: &[Piece], room: u16) -> Vec<String> {
        let length = pieces.first().zip(pieces.last()).map_or(Seconds::ZERO, |(first, last)| last.to - first.from);
        let spelled = |labelling| pieces.iter().map(|piece| piece.label(labelling)).collect::<Vec<_>>();
        let needs = |labels: &[String]| least_widths(pieces, labels).iter().sum::<u16>();
        let padded = spelled(Labelling { padding: " ", longest_name: LONGEST_NAME, names_walks: true });
        if needs(&padded) <= room.min((self.cells(length) + MOST_STRETCH).max(room / 2)) {
            return padded;
        }
        let bare = |longest_name, names_walks| spelled(Labelling { padding: "", longest_name, names_walks });
        let shorter = (3..=LONGEST_NAME).rev().map(|longest| bare(longest, false));
        let mut choices = [bare(LONGEST_NAME, true)].into_iter().chain(shorter);
        choices.find(|labels| needs(labels) <= room).unwrap_or_else(|| bare(2, false))
    }
}

/// The pieces of a journey, as far as the rider gets before the `lost`th ride. A short walk between two rides is none.
fn pieces(journey: &Journey, lost: Option<usize>) -> Vec<Piece<'_>> {
    let mut rides_left = lost.unwrap_or(usize::MAX);
    let mut pieces: Vec<Piece> = Vec::new();
    for (index, leg) in journey.legs.iter().enumerate() {
        if rides_left == 0 {
            break;
        }
        match leg {
            Leg::Walk(walk) => {
                let is_at_an_end = index == 0 || index + 1 == journey.legs.len();
                if is_at_an_end || walk.arrival - walk.departure >= LONG_WALK {
                    let told = times::walk_within(journey, walk);
                    pieces.push(Piece { ride: None, from: walk.departure, to: walk.arrival, walk: told });
                }
            }
            Leg::Ride(ride) => {
                rides_left -= 1;
                let (from, to) = (ride.start().departure, ride.end().arrival);
                match pieces.last_mut() {
                    Some(piece) if piece.ride.is_some_and(|before| itinerary::goes_on(before, ride)) => piece.to = to,
                    _ => pieces.push(Piece { ride: Some(ride), from, to, walk: Seconds::ZERO }),
                }
            }
        }
    }
    pieces
}

/// Whether each piece is followed by a cell that parts it from the next ride.
fn gaps(pieces: &[Piece]) -> impl Iterator<Item = bool> {
    pieces.windows(2).map(|pair| pair[0].ride.is_some() && pair[1].ride.is_some()).chain([false])
}

/// The cells that each piece needs, with its gap. A named walk has a dot on each side.
fn least_widths(pieces: &[Piece], labels: &[String]) -> Vec<u16> {
    let own = pieces.iter().zip(labels).map(|(piece, label)| match piece.ride {
        None if !label.is_empty() => width(label) + 2,
        _ => width(label).max(1),
    });
    own.zip(gaps(pieces)).map(|(own, gap)| own + u16::from(gap)).collect()
}

/// The bar runs from `start` to `end`, and the piece before it ends at `arrival`.
fn draw_ride(painter: &mut Painter, area: Rect, ride: &Ride, name: &str, [arrival, start, end]: [u16; 3]) {
    let (theme, line) = (painter.theme, ride.run.line());
    fill(painter, area, [if ride.stay_seated { arrival } else { start }, end], "━", theme.track(line));
    if ride.stay_seated && arrival < start {
        painter.put(area, start - 1, ABOARD_MARK, theme.dim);
    }
    painter.put(area, start, name, theme.badge(line));
}

/// A named walk tells its length too where its bar has the room.
fn draw_walk(painter: &mut Painter, area: Rect, length: Seconds, name: &str, [start, end]: [u16; 2]) {
    fill(painter, area, [start, end], WALK_MARK, painter.theme.dim);
    let timed = format!("{name} {}", format::duration(length));
    let room = end.saturating_sub(start);
    let label = if !name.is_empty() && width(&timed) + 2 <= room { &timed } else { name };
    painter.put(area, start + room.saturating_sub(width(label)) / 2, label, painter.theme.dim);
}

/// Where a whole note fits: after the journey, before it, or on a `bare` part of one of its bars.
fn note_place(
    note: u16,
    [first, last]: [u16; 2],
    bare: impl DoubleEndedIterator<Item = [u16; 2]>,
    room: u16,
) -> Option<[u16; 2]> {
    let after = last + u16::from(last > first);
    if after + note <= room {
        return Some([after, after + note]);
    }
    if first > note + 1 {
        return Some([first - note - 1, first - 1]);
    }
    bare.rev().find(|[start, end]| start + note + 2 <= *end).map(|[_, end]| [end - note - 1, end - 1])
}

/// Writes a note with a free cell on each side.
fn write_over(painter: &mut Painter, area: Rect, [start, end]: [u16; 2], note: &Words) {
    fill(painter, area, [start.saturating_sub(1), end + 1], " ", Style::new());
    painter.words(columns(area, start, end - start), note);
}

/// Writes the start of a note on the side of the journey that has more room, if enough of it is left to be read.
fn write_clipped(painter: &mut Painter, area: Rect, [first, last]: [u16; 2], note: &Words) {
    let (before, after) = (columns(area, 1, first.saturating_sub(2)), from_column(area, last + 1));
    let side = if before.width > after.width { before } else { after };
    if side.width >= SHORTEST_NOTE {
        painter.words(side, note);
    }
}

fn fill(painter: &mut Painter, area: Rect, [start, end]: [u16; 2], symbol: &str, style: Style) {
    let length = end.saturating_sub(start);
    painter.put(columns(area, start, length), 0, &symbol.repeat(length.into()), style);
}

/// Lines are told apart by their numbers, so `Linea 135` becomes `135`, not `Li…`.
fn shortened(name: &str, room: u16) -> String {
    let number = name.rsplit(' ').next().filter(|word| word.contains(|letter: char| letter.is_ascii_digit()));
    let shorter = number.into_iter().flat_map(|number| [name.replace(' ', ""), number.to_owned()]);
    [name.to_owned()].into_iter().chain(shorter).find(|form| width(form) <= room).unwrap_or_else(|| clip(name, room))
}

/// Moves bars as little as it takes for each to have its least width and a place within `room`.
fn spread(mut bars: Vec<[u16; 2]>, least: &[u16], [start, end]: [u16; 2]) -> Vec<[u16; 2]> {
    let mut free = start;
    for (bar, least) in bars.iter_mut().zip(least) {
        bar[0] = bar[0].max(free);
        bar[1] = bar[1].max(bar[0] + least);
        free = bar[1];
    }
    // Names that cannot all fit are cut off at the right.
    let mut free = end.max(start + least.iter().sum::<u16>());
    for (bar, least) in bars.iter_mut().zip(least).rev() {
        bar[1] = bar[1].min(free);
        bar[0] = bar[0].min(bar[1].saturating_sub(*least));
        free = bar[0];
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
        assert_eq!(spread(vec![[0, 17], [17, 18], [19, 20]], &[5, 5, 4], [0, 20]), [[0, 11], [11, 16], [16, 20]]);
        assert_eq!(spread(vec![[2, 8], [12, 18]], &[5, 4], [0, 20]), [[2, 8], [12, 18]]);
    }

    #[test]
    fn a_note_goes_after_the_journey_else_before_it_else_on_a_bar() {
        let place = |journey| note_place(7, journey, [[6, 38]].into_iter(), 40);
        assert_eq!([[0, 20], [20, 38], [0, 39]].map(place), [Some([21, 28]), Some([12, 19]), Some([30, 37])]);
    }
}
