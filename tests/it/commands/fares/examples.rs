//! Fares worked out by hand. Those of Fares v2 have the rules and prices of the examples on gtfs.org.

use serde_json::{Value, json};

use super::chain::{Chain, DATE, STARTS, request};

const CLASSES: &str = "fare_id,price,currency_type,transfers,transfer_duration,agency_id";
const RULES: &str = "fare_id,route_id,origin_id,destination_id,contains_id";
const PRODUCTS: &str = "fare_product_id,amount,currency,fare_media_id,rider_category_id";
const TRANSFERS: &str = "from_leg_group_id,to_leg_group_id,transfer_count,duration_limit,duration_limit_type,fare_transfer_type,fare_product_id";
const ONE_NETWORK: &str = "route_id,network_id\nL0,core\nL1,core\nL2,core\nL3,core\nL4,core";

fn rides(from: usize, to: usize) -> Value {
    request(from, to, DATE, STARTS[0])
}

fn paying(mut request: Value, field: &str, choice: &str) -> Value {
    request[field] = choice.into();
    request
}

fn v1(classes: &str, rules: &str) -> Chain {
    Chain::new()
        .with("fare_attributes", &format!("{CLASSES}\n{classes}"))
        .with("fare_rules", &format!("{RULES}\n{rules}"))
}

fn v2(products: &str, leg_rules: &str) -> Chain {
    let chain = Chain::new().with("route_networks", ONE_NETWORK).with("fare_leg_rules", leg_rules);
    chain.with("fare_products", &format!("{PRODUCTS}\n{products}"))
}

#[test]
fn one_ticket_for_all_is_taken_even_if_two_would_cost_less() {
    let chain = v1("short,1,USD,0,,\nthrough,5,USD,,,", "short,,,,\nthrough,,0,2,");
    assert_eq!(chain.totals(&[rides(0, 1), rides(0, 2), rides(0, 3)]), ["1.00 USD", "5.00 USD", "3.00 USD"]);
}

#[test]
fn a_ticket_ends_with_its_transfers_its_time_and_its_operator() {
    let all = [rides(0, 2), rides(0, 3), rides(0, 5)];
    assert_eq!(v1("one,2,EUR,1,,", "").totals(&all), ["2.00 EUR", "4.00 EUR", "6.00 EUR"]);
    assert_eq!(v1("hour,2,EUR,,3600,", "").totals(&all), ["2.00 EUR", "2.00 EUR", "4.00 EUR"]);
    assert_eq!(v1("own,210,JPY,,,even", "").totals(&[rides(1, 2), rides(0, 3)]), ["none", "at least 420 JPY"]);
}

#[test]
fn a_rule_holds_for_its_line_and_its_zones_together() {
    let chain = v1("a,1,USD,0,,\nb,2,USD,0,,", "a,L0,0,1,\na,L2,1,2,\nb,L1,1,2,");
    assert_eq!(chain.totals(&[rides(0, 1), rides(1, 2), rides(2, 3)]), ["1.00 USD", "2.00 USD", "none"]);
}

#[test]
fn a_fare_without_rules_undercuts_none_that_has_some() {
    let chain = v1("old,2.25,USD,,,\ntrain,5.75,USD,,,", "train,L0,0,1,");
    assert_eq!(chain.totals(&[rides(0, 1), rides(0, 3), rides(1, 3)]), ["5.75 USD", "8.00 USD", "2.25 USD"]);
}

#[test]
fn contained_zones_are_all_and_only_those_passed() {
    let chain = v1("few,1,USD,,,\nall,2,USD,,,", "few,,,,0\nfew,,,,1\nall,,,,0\nall,,,,m0\nall,,,,1");
    assert_eq!(chain.totals(&[rides(0, 1), rides(0, 2)]), ["2.00 USD", "at least 2.00 USD"]);
}

#[test]
fn staying_aboard_is_one_ride() {
    let seated = "from_trip_id,to_trip_id,transfer_type\nL0-450,L1-450,4";
    let chain = v1("single,2,USD,0,,", "").with("transfers", seated);
    assert_eq!(chain.totals(&[rides(0, 2), rides(0, 3)]), ["2.00 USD", "4.00 USD"]);
    assert_eq!(chain.fares(&[rides(0, 2)])[0]["tickets"][0]["legs"], json!([0, 1]));
}

#[test]
fn two_currencies_are_never_added() {
    let fare = &v1("here,2,CHF,0,,even\nthere,3,EUR,0,,odd", "").fares(&[rides(0, 3)])[0];
    assert_eq!((&fare["amount"], &fare["currency"], &fare["complete"]), (&json!("4.00"), &json!("CHF"), &json!(false)));
    assert_eq!(fare["other_amounts"], json!([{"amount": "3.00", "currency": "EUR"}]));
}

#[test]
fn baltimore_has_free_transfers_for_ninety_minutes() {
    let rules = ["way", "day", "week"].map(|product| format!("\ntrip,core,{product}")).concat();
    let chain =
        v2("way,2.00,USD\nday,4.60,USD\nweek,22,USD", &format!("leg_group_id,network_id,fare_product_id{rules}"))
            .with("fare_transfer_rules", &format!("{TRANSFERS}\ntrip,trip,-1,5400,1,0,"));
    assert_eq!(chain.totals(&[rides(0, 1), rides(0, 4), rides(0, 5)]), ["2.00 USD", "2.00 USD", "4.00 USD"]);
}

#[test]
fn bart_prices_joined_legs_from_the_first_area_to_the_last() {
    let chain = v2("near,4.75,USD\nfar,9.45,USD", "from_area_id,to_area_id,fare_product_id\nA,G,near\nA,O,far")
        .with("stop_areas", "area_id,stop_id\nA,S0\nG,S1\nO,S3");
    assert_eq!(chain.totals(&[rides(0, 1), rides(0, 3)]), ["4.75 USD", "at least 4.75 USD"]);
    let chain = chain.with("fare_leg_join_rules", "from_network_id,to_network_id\ncore,core");
    assert_eq!(chain.totals(&[rides(0, 3)]), ["9.45 USD"]);
}

#[test]
fn muni_costs_less_by_card() {
    let chain = v2("local,2.5,USD,clipper\nlocal,3,USD,cash", "fare_product_id\nlocal")
        .with("fare_media", "fare_media_id,fare_media_name,fare_media_type\nclipper,Clipper,2\ncash,Cash,0");
    let by = |medium| paying(rides(0, 1), "fare_medium", medium);
    assert_eq!(chain.totals(&[rides(0, 1), by("CLIPPER"), by("card")]), ["3.00 USD", "2.50 USD", "2.50 USD"]);
}

#[test]
fn washington_charges_by_the_time_of_boarding() {
    let hours = "timeframe_group_id,start_time,end_time,service_id\npeak,5:00:00,9:30:00,weekdays\n\
        off,9:30:00,15:00:00,weekdays\npeak,15:00:00,19:00:00,weekdays\noff,19:00:00,21:30:00,weekdays\n\
        late,21:30:00,24:00:00,weekdays\nweekend,,,weekend";
    let rules = "fare_product_id,from_timeframe_group_id\npeak,peak\nregular,off\nlow,late\nlow,weekend";
    let chain = v2("peak,5,USD\nregular,3,USD\nlow,2,USD", rules).with("timeframes", hours);
    let asked = [
        rides(0, 1),
        request(0, 1, DATE, STARTS[1]),
        rides(4, 5),
        request(1, 2, DATE, STARTS[3]),
        request(0, 1, "2026-06-06", STARTS[0]),
    ];
    assert_eq!(chain.totals(&asked), ["5.00 USD", "3.00 USD", "3.00 USD", "2.00 USD", "2.00 USD"]);
}

#[test]
fn metro_north_charges_by_zone_and_by_the_peak_at_the_terminal() {
    let hours = "timeframe_group_id,start_time,end_time,service_id\nany,,,all\npm,16:00:00,20:00:00,weekdays\n\
        not-pm,20:00:00,24:00:00,weekdays\nam,06:00:00,10:00:00,weekdays\nnot-am,10:00:00,24:00:00,weekdays";
    let rules = "from_area_id,to_area_id,fare_product_id,from_timeframe_group_id,to_timeframe_group_id\n\
        1,7,off,not-pm,any\n1,7,peak,pm,any\n7,1,off,any,not-am\n7,1,peak,any,am";
    let chain = v2("peak,20.00,USD\noff,15.00,USD", rules)
        .with("timeframes", hours)
        .with("stop_areas", "area_id,stop_id\n1,S0\n7,S1\n1,S2");
    let asked = [(0, 2), (0, 3), (1, 0), (1, 1)].map(|(from, start)| request(from, from + 1, DATE, STARTS[start]));
    assert_eq!(chain.totals(&asked), ["20.00 USD", "15.00 USD", "20.00 USD", "15.00 USD"]);
}

#[test]
fn vancouver_adds_the_difference_to_a_wider_zone() {
    let rules = "leg_group_id,from_area_id,to_area_id,fare_product_id\none,1,1,one\ntwo,1,2,two";
    let chain = v2("one,3.20,CAD\ntwo,4.65,CAD\nupgrade,1.45,CAD", rules)
        .with("stop_areas", "area_id,stop_id\n1,S0\n1,S1\n1,S2\n2,S3")
        .with("fare_transfer_rules", &format!("{TRANSFERS}\none,one,-1,5400,1,0,\none,two,,5400,1,0,upgrade"));
    assert_eq!(chain.totals(&[rides(0, 2), rides(0, 3), rides(2, 3)]), ["3.20 CAD", "4.65 CAD", "4.65 CAD"]);
}

#[test]
fn each_type_of_transfer_is_charged_as_the_reference_draws_it() {
    let totals = |kind: u8| {
        v2("leg,10,EUR\nchange,1,EUR", "leg_group_id,fare_product_id\nall,leg")
            .with("fare_transfer_rules", &format!("{TRANSFERS}\nall,all,-1,,,{kind},change"))
            .totals(&[rides(0, 2), rides(0, 3)])
    };
    assert_eq!(
        [0, 1, 2].map(totals),
        [["11.00 EUR", "12.00 EUR"], ["21.00 EUR", "32.00 EUR"], ["1.00 EUR", "2.00 EUR"]]
    );
}

#[test]
fn a_concession_on_a_card_does_not_pass_for_the_full_fare() {
    let media = "fare_media_id,fare_media_name,fare_media_type\nyouth,Youth,0\nlift,Reduced,2\nticket,Ticket,1";
    let rules = "network_id,fare_product_id,rule_priority\ntram,full,\n,reduced,\n,free,";
    let chain = v2("full,3,USD,ticket\nreduced,1,USD,lift\nfree,0,USD,youth", rules)
        .with("route_networks", "route_id,network_id\nL0,tram\nL1,train")
        .with("fare_media", media)
        .with("fare_attributes", &format!("{CLASSES}\ntrain,5.75,USD,0,,odd"));
    let reduced = paying(rides(0, 2), "fare_medium", "reduced");
    assert_eq!(chain.totals(&[rides(0, 1), rides(0, 2), reduced]), ["3.00 USD", "8.75 USD", "2.00 USD"]);
}
