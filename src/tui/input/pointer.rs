//! What lies under the mouse. Views note it as they draw, so a click always means what the user saw.

use chrono::{NaiveDate, NaiveDateTime};
use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};

use super::action::Action;
use crate::tui::geometry::ground::Point;
use crate::tui::geometry::projection::Projection;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Target {
    /// As if its key were pressed.
    Key(Action),
    /// An area in which the wheel does these, turned up and down.
    Wheel(Action, Action),
    /// A row of the view's list.
    Row(usize),
    /// A list of what the selected change does.
    Tab(usize),
    /// A ride of the selected journey.
    Ride(usize),
    Date(NaiveDate),
    Minute(NaiveDateTime),
    Map(Projection),
    /// A row of the open dialog.
    Choice(usize),
    /// One of several values in a row of the open dialog.
    Value(usize, usize),
    /// The rest of the open dialog.
    Dialog,
}

#[derive(Debug, Default)]
pub(crate) struct Targets(Vec<(Rect, Target)>);

impl Targets {
    pub fn add(&mut self, area: Rect, target: Target) {
        self.0.push((area, target));
    }

    /// Under a dialog nothing scrolls or drags.
    pub fn keep_only_clicks(&mut self) {
        self.0.retain(|(_, target)| !matches!(target, Target::Wheel(..) | Target::Map(_)));
    }

    /// From the topmost down.
    fn at(&self, position: Position) -> impl Iterator<Item = Target> {
        self.0.iter().rev().filter(move |(area, _)| area.contains(position)).map(|&(_, target)| target)
    }
}

/// What the user did with the mouse.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Gesture {
    /// On a target, or on nothing.
    Click(Option<Target>),
    /// The wheel over a list.
    Turn(Action),
    /// On the map, with the distance within which a place counts as hit.
    Point(Point, f32),
    Zoom(Point, i8),
    /// The ground was pulled from the first point to the second.
    Drag(Point, Point),
}

/// Turns what the mouse does into gestures.
#[derive(Debug, Default)]
pub(crate) struct Pointer {
    /// Those of the frame on screen.
    pub targets: Targets,
    /// Where the button is held on the map, and whether it has moved since it went down.
    grip: Option<(Projection, Position, bool)>,
}

impl Pointer {
    pub fn gesture(&mut self, mouse: MouseEvent) -> Option<Gesture> {
        let at = Position::new(mouse.column, mouse.row);
        match mouse.kind {
            MouseEventKind::Down(MouseButton::Left) => {
                match self.targets.at(at).find(|target| !matches!(target, Target::Wheel(..))) {
                    Some(Target::Map(projection)) => {
                        self.grip = Some((projection, at, false));
                        None
                    }
                    target => Some(Gesture::Click(target)),
                }
            }
            MouseEventKind::Drag(MouseButton::Left) => {
                let (projection, from, _) = self.grip?;
                self.grip = Some((projection, at, true));
                Some(Gesture::Drag(projection.point(from), projection.point(at)))
            }
            MouseEventKind::Up(MouseButton::Left) => {
                let (projection, at, has_moved) = self.grip.take()?;
                (!has_moved).then(|| Gesture::Point(projection.point(at), projection.metres_per_row() * 2.0))
            }
            MouseEventKind::ScrollUp | MouseEventKind::ScrollDown => {
                let is_up = mouse.kind == MouseEventKind::ScrollUp;
                self.targets.at(at).find_map(|target| match target {
                    Target::Wheel(up, down) => Some(Gesture::Turn(if is_up { up } else { down })),
                    Target::Map(projection) => Some(Gesture::Zoom(projection.point(at), if is_up { 1 } else { -1 })),
                    _ => None,
                })
            }
            _ => None,
        }
    }
}
