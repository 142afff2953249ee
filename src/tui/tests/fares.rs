//! Fares in the table, the detail and the options.

use super::*;
use crate::gtfs::tests::Tables;

/// At 8:00 a train and a bus go to the café for 5.10.
fn rig(tables: &Tables, width: u16, height: u16) -> Rig {
    let (from, to) = (Some("A".into()), Some("C".into()));
    let launch = Launch { from, to, date: Some("2026-03-02".into()), at: Some("7:00".into()), ..Launch::default() };
    Rig::on(Engine::new(tables.import()), &launch, width, height).unwrap()
}

#[test]
fn the_table_has_the_fare_and_the_detail_the_tickets() {
    for (width, height) in [(80, 24), (120, 35), (200, 55)] {
        let mut rig = rig(&Tables::sample_with_fares(), width, height);
        rig.shows("Fare").shows("5.10 CHF").shows("4.00 CHF for S1: Single (Adult, Billett)");
        rig.press("J J").shows("1.10 CHF to change to line 62: Extension");
        assert!(rig.press("y").copied[0].contains("Fare: 5.10 CHF"), "{:?}", rig.copied);
    }
}

#[test]
fn the_options_choose_the_rider_only_where_there_is_a_choice() {
    rig(&Tables::sample(), 120, 35).lacks("Fare").press("o").lacks("Fares for").lacks("Pay with");
    let mut rig = rig(&Tables::sample_with_fares(), 120, 35);
    rig.press(":")
        .write("fares for")
        .press("enter → →")
        .shows("Child")
        .press("esc")
        .shows("3.10 CHF")
        .shows("fares: Child");
}
