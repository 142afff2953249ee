//! The start that the examples in the documentation share.

/// Opens the example of a method, and hides in it the lines of the example on `Engine`.
macro_rules! example {
    () => {
        "```
# use anyday::{places::PlaceIndex, *};
# let date = chrono::NaiveDate::from_ymd_opt(2026, 7, 4).unwrap();
# let engine = Engine::new(demo::timetable(date));
# let timetable = engine.timetable();
# let places = PlaceIndex::new(timetable);
# let (from, to) = (places.resolve(timetable, \"aurach universitat\")?, places.resolve(timetable, \"firnegg\")?);
# let eight = timetable.zone_at(&from).moment(date.and_hms_opt(8, 0, 0).unwrap());
# let request = Request::new(from.clone(), to.clone(), When::DepartAt(eight));
# let journey = engine.plan(&request)?.journeys.into_iter().min_by_key(|journey| journey.arrival).unwrap();
# let first_run = journey.rides().next().unwrap().run.name();"
    };
}

pub(in crate::engine) use example;
