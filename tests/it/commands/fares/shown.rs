//! Fares in `plan`, its exports and the settings.

use super::chain::Chain;
use crate::commands::{User, assert_has};

const PLAN: &str = "plan S0 S2 -t chain --date 2026-06-01 --at 7:00";

/// L0 costs more in the morning, and nothing prices L2.
fn user() -> User {
    let products = "fare_product_id,fare_product_name,amount,currency,rider_category_id\n\
        peak,=Peak,4,EUR,adult\nsingle,Single,2.5,EUR,adult\nsingle,Single,1,EUR,child";
    let rules = "network_id,fare_product_id,from_timeframe_group_id,rule_priority\ntown,single,,\ntown,peak,rush,1";
    let chain = Chain::new()
        .with(
            "rider_categories",
            "rider_category_id,rider_category_name,is_default_fare_category\nadult,Adult,1\nchild,Under 16,0",
        )
        .with("route_networks", "route_id,network_id\nL0,town\nL1,town")
        .with("timeframes", "timeframe_group_id,start_time,end_time,service_id\nrush,07:00:00,07:45:00,all");
    chain.with("fare_products", products).with("fare_leg_rules", rules).0
}

#[test]
fn the_table_has_a_column_only_if_the_feed_has_fares() {
    let table = user().out(&format!("{PLAN} --pareto -n 2"));
    let row = |time: &str| table.lines().rfind(|line| line.contains(time)).unwrap();
    assert_has(row("Leave"), "Fare");
    assert!(row("07:30").contains("€6.50") && !row("07:30").contains("cheapest"), "{table}");
    assert!(row("11:30").contains("€5.00") && row("11:30").contains("cheapest"), "{table}");
    assert!(!Chain::new().0.out(PLAN).contains("Fare"));
}

#[test]
fn a_journey_that_may_cost_more_is_at_least_and_never_the_cheapest() {
    let (user, plan) = (user(), PLAN.replace("S2", "S3"));
    let table = user.out(&plan);
    assert!(table.contains("≥€5.00") && !table.contains("cheapest"), "{table}");
    let tickets = "Fare: at least €6.50\n  €4.00 for L0: =Peak (Adult)\n  €2.50 for L1: Single (Adult)\n  no fare is known for L2";
    assert_has(&user.out(&format!("{plan} --pick 1")), tickets);
    user.out(&format!("{plan} --pick 1 --save trip.txt"));
    assert_has(&user.read("trip.txt"), tickets);
}

#[test]
fn exports_have_the_fare_once() {
    let user = user();
    let csv = user.out(&format!("{PLAN} --pick 1 --csv"));
    let rows: Vec<&str> = csv.lines().collect();
    assert!(rows[0].ends_with("stay_seated,fare_amount,fare_currency,fare_complete,tickets"), "{csv}");
    assert!(
        rows[1].ends_with(",6.50,EUR,true,'=Peak (4.00 EUR)") && rows[2].ends_with(",,,Single (2.50 EUR)"),
        "{csv}"
    );
    assert_eq!(user.json(&format!("{PLAN} --json"))["journeys"][0]["fare"]["amount"], "6.50");
    assert_has(&user.out(&format!("{PLAN} --pick 1 --ics")).replace("\r\n ", ""), "Fare: €6.50");
}

#[test]
fn the_setting_chooses_the_rider_and_a_flag_overrules_it() {
    let user = user();
    let amount = |flags: &str| user.json(&format!("{PLAN} --json {flags}"))["journeys"][0]["fare"]["amount"].clone();
    user.out("settings rider-category 'under 16'");
    assert_eq!([amount(""), amount("--rider-category auto")], ["5.00", "6.50"]);
    let complaint = "the fares have no rider category \"senior\"; they have \"Adult\" and \"Under 16\"";
    user.fails(&format!("{PLAN} --rider-category senior"), 1, complaint);
    user.out("settings rider-category senior");
    assert_has(&user.run(PLAN).err, complaint);
    assert_has(&user.out("info chain"), "Adult; Under 16");
}

#[test]
fn a_standard_fare_does_not_pass_for_a_concession() {
    let user = Chain::new().with("fare_attributes", "fare_id,price,currency_type,transfers\nall,2,USD,").0;
    user.fails(&format!("{PLAN} --rider-category senior"), 1, "finds no prices by rider category");
    user.out("settings rider-category senior");
    let detail = user.out(&format!("{PLAN} --pick 1"));
    assert_has(&detail, "· standard fares");
    assert_has(&detail, "$2.00 for L0 and L1: standard fare");
    assert_has(&user.out(&format!("{PLAN} --pick 1 --csv")), ",,,same ticket");
}
