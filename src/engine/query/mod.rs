//! The questions that an engine answers, one to a file.

mod board;
mod context;
mod end_walks;
mod fallback;
#[cfg(feature = "cli")]
pub mod inspect;
mod last;
#[cfg(feature = "cli")]
pub mod moving;
#[cfg(feature = "cli")]
pub mod onward;
mod other_run;
mod pair;
mod plan;
mod reach;
mod reach_season;
mod replay;
mod season;
#[cfg(feature = "cli")]
mod traffic;

pub use self::board::{BoardEntry, BoardKind, board};
pub use self::context::{Context, ScratchPools};
pub use self::end_walks::{EndWalks, RideEnd};
pub use self::fallback::fallback;
#[cfg(feature = "cli")]
pub use self::fallback::leave_at;
pub use self::last::last_journeys;
pub use self::other_run::{Step, other_run};
pub use self::plan::plan;
pub use self::reach::{Reached, reach};
pub use self::reach_season::reach_season;
pub use self::replay::{Break, BreakCause, Replay, replay};
pub use self::season::SeasonSearch;
#[cfg(feature = "cli")]
pub use self::traffic::Traffic;
