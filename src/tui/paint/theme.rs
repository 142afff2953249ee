//! Colours, chosen for the terminal's background and cut down to what it can show.

use ratatui::buffer::Buffer;
use ratatui::style::{Color, Modifier, Style};

use crate::app::text::colour::{Rgb, luminance, nearest_of_256, takes_white_text};
use crate::timetable::{Line, Mode};

const DARK_PAPER: Rgb = [0x16, 0x18, 0x21];
const LIGHT_PAPER: Rgb = [0xfb, 0xfa, 0xf7];
const WHITE: Rgb = [0xff; 3];
const BLACK: Rgb = [0x10, 0x12, 0x18];
const DISTANCES: [u32; 5] = [0xcc9a06, 0xea7226, 0xe8476f, 0xb659d9, 0x6675f0];

/// How many colours a terminal shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Depth {
    /// `NO_COLOR` is set.
    None,
    Indexed,
    #[default]
    True,
}

/// What is known about the terminal.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Display {
    pub depth: Depth,
    /// Its own background, if it told us.
    pub background: Option<Rgb>,
}

/// The styles of one frame.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Theme {
    depth: Depth,
    paper: Rgb,
    /// Under everything.
    pub base: Style,
    pub strong: Style,
    pub dim: Style,
    /// Borders and whatever is switched off.
    pub faint: Style,
    /// Main streets, which stand out a little from the faint others.
    pub main_street: Style,
    pub accent: Style,
    pub good: Style,
    pub warn: Style,
    pub bad: Style,
    /// What a change brought.
    pub fresh: Style,
    /// Laid under the selected row.
    pub selected: Style,
}

impl Theme {
    /// On the terminal's own background, or on a painted one if `dark` is given.
    pub fn new(display: Display, dark: Option<bool>) -> Self {
        let paper = match dark {
            Some(false) => LIGHT_PAPER,
            Some(true) => DARK_PAPER,
            None => display.background.unwrap_or(DARK_PAPER),
        };
        let [ink, accent, good, warn, bad, fresh] = if is_dark(paper) {
            [0xdde1ec, 0x6cb6ff, 0x7ad48a, 0xf5b95c, 0xff6f7d, 0xc9a2ff].map(hex)
        } else {
            [0x232834, 0x0b62c4, 0x1a7f37, 0xa35d00, 0xcf222e, 0x8250df].map(hex)
        };
        let plain = display.depth == Depth::None;
        let muted =
            |share| if plain { Style::new().add_modifier(Modifier::DIM) } else { ink_of(mix(paper, ink, share)) };
        Self {
            depth: display.depth,
            paper,
            base: if dark.is_some() { ink_of(ink).bg(colour(paper)) } else { Style::new() },
            strong: Style::new().add_modifier(Modifier::BOLD),
            dim: muted(if is_dark(paper) { 0.58 } else { 0.66 }),
            faint: muted(0.26),
            main_street: muted(0.42),
            accent: ink_of(accent),
            good: ink_of(good),
            warn: ink_of(warn),
            bad: ink_of(bad),
            fresh: ink_of(fresh),
            selected: if plain {
                Style::new().add_modifier(Modifier::BOLD)
            } else {
                ink_of(ink).bg(colour(mix(paper, accent, 0.16)))
            },
        }
    }

    /// Whether shapes alone must carry the meaning.
    pub fn is_plain(&self) -> bool {
        self.depth == Depth::None
    }

    /// A label on a block of the colour in which `style` writes.
    pub fn chip(&self, style: Style) -> Style {
        match style.fg {
            Some(Color::Rgb(red, green, blue)) if !self.is_plain() => self.on([red, green, blue]),
            _ => Style::new().add_modifier(Modifier::REVERSED),
        }
        .add_modifier(Modifier::BOLD)
    }

    /// Readable text on `ground`.
    pub fn on(&self, ground: Rgb) -> Style {
        ink_of(if takes_white_text(ground) { WHITE } else { BLACK }).bg(colour(ground))
    }

    /// A line's name on its colour.
    pub fn badge(&self, line: &Line) -> Style {
        self.chip(self.track(line))
    }

    /// A line's colour, moved away from the background as far as it takes to be seen.
    pub fn track(&self, line: &Line) -> Style {
        // White is what GTFS assumes for a line without a colour, and black is what some feeds write for none.
        let own = line.colour.filter(|own| *own != WHITE && *own != [0; 3]).unwrap_or_else(|| invented_colour(line));
        let (away, least) = if is_dark(self.paper) { (WHITE, 3.0) } else { (BLACK, 2.2) };
        let shades = (0..10u8).map(|step| mix(own, away, f32::from(step) / 12.0));
        ink_of(shades.into_iter().find(|&shade| contrast(shade, self.paper) >= least).unwrap_or(away))
    }

    /// A line's colour as a background to its vehicles.
    pub fn muted_track(&self, line: &Line) -> Style {
        match self.track(line).fg {
            Some(Color::Rgb(red, green, blue)) if !self.is_plain() => ink_of(mix(self.paper, [red, green, blue], 0.62)),
            _ => self.faint,
        }
    }

    /// From far worse than usual (0) to far better (1), through green for the usual. The hues carry the meaning, so
    /// they are the same on any background.
    pub fn heat(&self, level: f32) -> Rgb {
        ramp(&[0xc23a55, 0xe8833f, 0xe0c55c, 0x72b585, 0x45a9b8, 0x5585e0], level)
    }

    /// The ground of a day with too few journeys to have a heat.
    pub fn thin(&self) -> Rgb {
        hex(0x9a86b5)
    }

    /// A colour as a quiet tint under ordinary text.
    pub fn tinted(&self, ground: Rgb) -> Style {
        self.selected.remove_modifier(Modifier::BOLD).bg(colour(mix(self.paper, ground, 0.42)))
    }

    /// From the start of a journey (0) to the end of its time budget (1). As with [`Self::heat`], the colours are the
    /// same on any background.
    pub fn distance(&self, share: f32) -> Style {
        ink_of(ramp(&DISTANCES, share))
    }

    /// [`Self::distance`] as a background to the lines that have it in full.
    pub fn muted_distance(&self, share: f32) -> Style {
        ink_of(mix(self.paper, ramp(&DISTANCES, share), 0.7))
    }

    /// From hardly ever (0) to always (1), through the hues of [`Self::heat`] in shades that thin lines can have.
    pub fn constancy(&self, share: f32) -> Style {
        ink_of(ramp(&[0xb659d9, 0xe5484d, 0xb58700, 0x2f9a52, 0x4487e8], share))
    }

    /// Takes from a finished frame the colours that the terminal lacks.
    pub fn fit(&self, frame: &mut Buffer) {
        let fit: fn(Color) -> Color = match self.depth {
            Depth::True => return,
            Depth::Indexed => nearest_indexed,
            Depth::None => |_| Color::Reset,
        };
        for cell in &mut frame.content {
            (cell.fg, cell.bg) = (fit(cell.fg), fit(cell.bg));
        }
    }
}

/// A colour for a line that has none: one of its mode's, the same every time.
fn invented_colour(line: &Line) -> Rgb {
    let choices: &[u32] = match line.mode {
        Mode::Rail => &[0xe5484d, 0xd6409f, 0xf0702e, 0x3e7bdd, 0x8e5bd6],
        Mode::Ferry => &[0x1aa6c9, 0x3d9bf0],
        Mode::Cable => &[0xa071e0, 0xc06ad0],
        Mode::Bus => &[0xe0b030, 0x46a758, 0x18a999, 0xd98a3d, 0x8fb339, 0x5b9bd5],
        Mode::Metro | Mode::Tram | Mode::Other => &[0x3e7bdd, 0x30a46c, 0xe5484d, 0xf0902e, 0x8e5bd6, 0x12a5b8],
    };
    // Where each train is a line of its own, such as `ICE 822`, its kind gives the colour.
    let kind = line.name.split_once(' ').filter(|(_, number)| line.mode == Mode::Rail && number.len() > 2);
    let pick = kind
        .map_or(line.name.as_str(), |(kind, _)| kind)
        .bytes()
        .fold(0usize, |sum, byte| sum.wrapping_mul(31).wrapping_add(byte.into()));
    hex(choices[pick % choices.len()])
}

fn hex(value: u32) -> Rgb {
    let [_, red, green, blue] = value.to_be_bytes();
    [red, green, blue]
}

fn colour([red, green, blue]: Rgb) -> Color {
    Color::Rgb(red, green, blue)
}

fn ink_of(rgb: Rgb) -> Style {
    Style::new().fg(colour(rgb))
}

fn mix(from: Rgb, to: Rgb, share: f32) -> Rgb {
    std::array::from_fn(|part| (f32::from(from[part]) * (1.0 - share) + f32::from(to[part]) * share).round() as u8)
}

fn ramp(stops: &[u32], share: f32) -> Rgb {
    let along = share.clamp(0.0, 1.0) * (stops.len() - 1) as f32;
    let below = (along as usize).min(stops.len() - 2);
    mix(hex(stops[below]), hex(stops[below + 1]), along - below as f32)
}

fn is_dark(rgb: Rgb) -> bool {
    luminance(rgb) < 0.25
}

fn contrast(one: Rgb, other: Rgb) -> f32 {
    let (one, other) = (luminance(one) + 0.05, luminance(other) + 0.05);
    one.max(other) / one.min(other)
}

fn nearest_indexed(colour: Color) -> Color {
    let Color::Rgb(red, green, blue) = colour else { return colour };
    Color::Indexed(nearest_of_256([red, green, blue]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_scales_of_reach_are_the_same_in_both_themes_and_visible_in_each() {
        let [dark, light] = [true, false].map(|dark| Theme::new(Display::default(), Some(dark)));
        for scale in [Theme::distance, Theme::constancy] {
            for share in (0..=20u8).map(|step| f32::from(step) / 20.0) {
                assert_eq!(scale(&dark, share), scale(&light, share));
                let Some(Color::Rgb(red, green, blue)) = scale(&dark, share).fg else { panic!("a scale has colours") };
                assert!([DARK_PAPER, LIGHT_PAPER].iter().all(|&paper| contrast([red, green, blue], paper) >= 2.2));
            }
        }
    }

    #[test]
    fn a_line_in_the_background_colour_stays_visible() {
        for (dark, paper) in [(true, DARK_PAPER), (false, LIGHT_PAPER)] {
            let line = Line {
                id: "1".into(),
                name: "1".into(),
                long_name: String::new(),
                mode: Mode::Bus,
                colour: Some(paper),
                text_colour: None,
                operator: None,
            };
            let Some(Color::Rgb(red, green, blue)) = Theme::new(Display::default(), Some(dark)).track(&line).fg else {
                panic!("a track has a colour");
            };
            assert!(contrast([red, green, blue], paper) >= 2.2);
        }
    }
}
