//! The request for where the vehicles are.

use anyhow::Result;
use serde::Serialize;

use super::Batch;
use crate::advice::vehicles::Fleet;
use crate::app::input::typed::Instant;
use crate::app::json::Fields;
use crate::app::json::vehicles::MovingJson;

#[derive(Serialize)]
struct VehiclesReply {
    vehicles: Vec<MovingJson>,
}

impl Batch {
    pub(super) fn vehicles(&mut self, mut fields: Fields) -> Result<String> {
        let at = fields.required_with("at", |text| text.parse::<Instant>().map_err(anyhow::Error::msg))?;
        let at = at.in_zone(self.engine.timetable().clock());
        fields.finish()?;
        let messages = self.messages.clone();
        let vehicles = self.timed(|engine| Fleet::new(engine, messages.vehicles(), at, at).all_at(at));
        let timetable = self.engine.timetable();
        self.reply(VehiclesReply { vehicles: vehicles.iter().map(|it| MovingJson::new(timetable, it)).collect() })
    }
}
