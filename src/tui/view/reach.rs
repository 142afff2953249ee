//! The Reach view: the network, coloured by travel time from the origin.

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::chrome::hint;
use super::{empty, network};
use crate::app::text::format;
use crate::timetable::{Id, Seconds};
use crate::tui::geometry::ground::Extent;
use crate::tui::geometry::network_map::PlaceRank;
use crate::tui::input::action::Action;
use crate::tui::input::pointer::Target;
use crate::tui::jobs::reach::{Baseline, Reach, ReachQuestion, Way};
use crate::tui::model::Planner;
use crate::tui::paint::map::Map;
use crate::tui::paint::text::Words;
use crate::tui::paint::theme::Theme;
use crate::tui::paint::{Painter, padded, row, split_bottom};

/// Without colour, a place's mark tells the third of the budget in which it is reached.
const PLAIN_MARKS: [&str; 3] = ["●", "•", "∘"];

pub(super) fn draw(painter: &mut Painter, area: Rect, planner: &Planner) {
    let (theme, search) = (painter.theme, &planner.search);
    let mut title = Words::of(format!("From {}", search.from.name), theme.strong);
    let time = planner.user.settings.clock.time(search.time);
    title.list(format!("{} {}", format::date(search.date), time.trim()), theme.strong, theme.faint);
    let title_width = title.width();
    let inside = painter.panel(area, title, planner.dialogs.is_empty());
    let (question, reach) = match &planner.reach.reach.held {
        None => return empty::waiting(painter, inside),
        Some((_, Err(error))) => return empty::failed(painter, inside, error),
        Some((question, Ok(reach))) => (question, reach),
    };
    if planner.days.is_playing {
        painter.corner(row(area, 0), title_width, hint(&theme, Action::Play, "stops playing"));
    }
    let (ground, below) = split_bottom(inside, 2);
    match planner.reach.extent.or(planner.world.network_map.extent) {
        Some(extent) => map(painter, ground, planner, extent, question.budget, reach),
        None => network::no_positions(painter, ground),
    }
    let mut legend = legend(&theme, question.budget, below.width);
    for (line, words) in [(1, tally(&theme, planner, question, reach)), (0, marked_words(&theme, planner, reach))] {
        let area = padded(row(below, line));
        if words.width() + legend.width() < area.width {
            painter.right(area, &std::mem::take(&mut legend));
        }
        painter.words(area, &words);
    }
}

fn map(painter: &mut Painter, area: Rect, planner: &Planner, extent: Extent, budget: Seconds, reach: &Reach) {
    let (theme, network_map) = (painter.theme, &planner.world.network_map);
    let share = |way: Way| way.takes.0 as f32 / budget.0.max(1) as f32;
    let mut map = Map::new(area, extent);
    painter.target(area, Target::Map(map.projection));
    network::backdrop(&mut map, planner, theme.faint);
    // Without colour, only weight tells what is reached from the rest.
    let is_sparse = theme.is_plain() || reach.reached * 8 < area.area() as usize;
    for &(one, other) in &network_map.strokes {
        if let Some(((start, end), (early, late))) =
            network_map.points[one].zip(network_map.points[other]).zip(reach.ways[one].zip(reach.ways[other]))
        {
            let style = |along| theme.distance(share(early) + (share(late) - share(early)) * along);
            if is_sparse { map.thick_stroke(start, end, 1, style) } else { map.stroke(start, end, 1, style) }
        }
    }
    let reached =
        || network_map.landmarks.iter().filter_map(|&(place_rank, point)| Some((point, reach.ways[place_rank]?)));
    reached().for_each(|(point, way)| map.stroke(point, point, 1, |_| theme.distance(share(way))));
    map.show(painter);

    let name = |place_rank: PlaceRank| &planner.world.places.places()[place_rank.index()].name;
    let origin = network_map
        .place_point(&planner.search.from.place)
        .map(|point| (point, &planner.search.from.name, "◉", theme.distance(0.0)));
    let marked = planner
        .reach
        .marked
        .and_then(|place_rank| Some((network_map.points[place_rank]?, name(place_rank), "◆", theme.accent)));
    let chosen = || marked.into_iter().chain(origin);
    chosen().for_each(|(point, _, symbol, style)| _ = map.mark(painter, point, symbol, style.patch(theme.strong)));
    for (place_ranks, symbol, style) in [(&reach.lost, "×", theme.bad), (&reach.gained, "+", theme.good)] {
        place_ranks
            .iter()
            .filter_map(|&place_rank| network_map.points[place_rank])
            .for_each(|point| _ = map.mark(painter, point, symbol, style.patch(theme.strong)));
    }
    chosen().for_each(|(point, name, _, style)| _ = map.label(painter, point, name, theme.chip(style)));
    map.scale_bar(painter);
    let most = area.area() as usize / 200;
    network::landmarks(painter, &mut map, planner, most, |place_rank| {
        Some([theme.distance(share(reach.ways[place_rank]?)), Style::new()])
    });
    network::landmarks(painter, &mut map, planner, most / 3, |place_rank| {
        reach.ways[place_rank].is_none().then_some([theme.dim, theme.dim])
    });
    if theme.is_plain() {
        reached().for_each(|(point, way)| {
            _ = map.mark(painter, point, PLAIN_MARKS[((share(way) * 3.0) as usize).min(2)], Style::new())
        });
    }
}

fn legend(theme: &Theme, budget: Seconds, room: u16) -> Words {
    let mut words = Words::new();
    if theme.is_plain() {
        let thirds = PLAIN_MARKS
            .iter()
            .zip(1..)
            .map(|(mark, third)| format!(" {mark} {}", format::duration(Seconds(budget.0 * third / 3))));
        return words.and(thirds.collect::<String>(), Style::new());
    }
    let steps: u8 = if room >= 110 { 20 } else { 8 };
    words.push("0 ", theme.dim);
    (0..steps).for_each(|step| words.push("━", theme.distance(f32::from(step) / f32::from(steps - 1))));
    words.and(format!(" {}", format::duration(budget)), theme.dim)
}

fn tally(theme: &Theme, planner: &Planner, question: &ReachQuestion, reach: &Reach) -> Words {
    let mut words = Words::of(format::count(reach.reached, "place"), theme.strong);
    words.push(format!(" in {}", format::duration(question.budget)), Style::new());
    let against = match reach.baseline.as_ref().and(question.baseline) {
        Some(Baseline::Pinned(at)) => {
            format::short_date(planner.timetable().zone_at(&question.from).local(at).date_naive())
        }
        Some(Baseline::Schedule) => "the schedule".to_owned(),
        None if planner.days.pinned.is_some() => return words.and(" · pinned", theme.fresh),
        None => return words,
    };
    words.list(format!("+{} gained", reach.gained.len()), theme.good, theme.faint);
    words.and(format!(" ×{} lost", reach.lost.len()), theme.bad).and(format!(" against {against}"), theme.dim)
}

fn marked_words(theme: &Theme, planner: &Planner, reach: &Reach) -> Words {
    let Some(place_rank) = planner.reach.marked else {
        let Some(date) = reach.nearest_day else { return Words::new() };
        let mut words = Words::of("Nothing leaves here on this day  ", theme.warn);
        words.append(hint(
            theme,
            Action::NearestDay,
            &format!("goes to {}, the nearest with service", format::date(date)),
        ));
        return words;
    };
    let mut words = Words::of(
        format!("◆ {}", planner.world.places.places()[place_rank.index()].name),
        theme.accent.patch(theme.strong),
    );
    let spell = |way: Option<Way>| {
        way.map_or("not reached".to_owned(), |way| {
            format!("{}, {}", format::duration(way.takes), format::changes(way.transfers))
        })
    };
    words.list(spell(reach.ways[place_rank]), Style::new(), theme.faint);
    if let Some(before) =
        reach.baseline.as_ref().map(|ways| ways[place_rank]).filter(|&before| before != reach.ways[place_rank])
    {
        words.push(format!(" (was {})", spell(before)), theme.dim);
    }
    words
}
