//! Service days and the span.

use super::*;

fn span(timetable: &Timetable) -> String {
    format!("{} {}", timetable.span().start(), timetable.span().end())
}

#[test]
fn the_span_is_the_first_to_the_last_day_with_a_trip() {
    let tables =
        Tables::small().calendar("all,0,0,1,0,0,0,0,20260601,20260630\nunused,1,1,1,1,1,1,1,20200101,20301231");
    let exceptions = "service_id,date,exception_type\nall,20260603,2\nall,20260704,1\nall,20260705,1\nall,20260705,2\nall,20260706,3";
    let timetable = tables.with("calendar_dates", exceptions).import();
    let dates: Vec<String> = timetable.trip_days(TripId(0)).iter().map(|day| timetable.date(day).to_string()).collect();
    assert_eq!(dates, ["2026-06-10", "2026-06-17", "2026-06-24", "2026-07-04"]);
    assert_eq!(span(&timetable), "2026-06-10 2026-07-04");
    assert_report(&timetable, &[(1, "exception_type", "line 6"), (1, "both added and removed", "all on 2026-07-05")]);
}

#[test]
fn an_open_ended_calendar_is_cut_to_twenty_years() {
    for (stated, today, kept) in [
        ("20260101,29991231", "2026-05-01", "2026-01-01 2045-12-31"),
        ("20100101,99991231", "2028-01-01", "2010-01-01 2029-12-31"),
        ("20100101,99991231", "2028-01-02", "2027-01-02 2047-01-01"),
        ("00010101,20301231", "2026-05-01", "2025-05-01 2030-12-31"),
        ("19700101,20151231", "2026-05-01", "1996-01-01 2015-12-31"),
    ] {
        let tables = Tables::small().calendar(&format!("all,1,1,1,1,1,1,1,{stated}"));
        let timetable =
            import_feeds(vec![tables.files("feed")], &ImportOptions::default(), date(today), &Progress::new()).unwrap();
        assert_eq!(span(&timetable), kept, "{stated} on {today}");
        assert_report(&timetable, &[(1, "over 20 years", "")]);
    }
}

#[test]
fn twenty_years_are_kept_whole_however_old() {
    let timetable = Tables::small().calendar("all,1,1,1,1,1,1,1,20000101,20191231").import();
    assert_eq!(span(&timetable), "2000-01-01 2019-12-31");
    assert_report(&timetable, &[]);
}
