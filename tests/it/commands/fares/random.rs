//! Random fare tables, against the slow pricer. `ANYDAY_CASES` sets their number.

use fastrand::Rng;

use super::chain::{Chain, DATE, LINES, STARTS, clock, request};
use super::slow::{Class, Fares, LegRule, Offer, RUSH, Rider, Rule, Transfer};

const PRODUCTS: usize = 5;

/// Returns a number below `end`, in so many of ten cases.
fn maybe(rng: &mut Rng, tenths: u8, end: usize) -> Option<usize> {
    (rng.u8(..10) < tenths).then(|| rng.usize(..end))
}

fn class(rng: &mut Rng) -> Class {
    let rule = |rng: &mut Rng| Rule {
        line: maybe(rng, 5, LINES),
        origin: maybe(rng, 4, LINES),
        destination: maybe(rng, 4, LINES).map(|zone| zone + 1),
        contains: None,
    };
    let mut rules: Vec<Rule> = (0..rng.usize(..8)).map(|_| rule(rng)).collect();
    if let Some(first) = maybe(rng, 3, LINES - 1) {
        let lines = first..=first + rng.usize(..2);
        let zones = lines.flat_map(|line| [line.to_string(), format!("m{line}"), (line + 1).to_string()]);
        rules.extend(zones.map(|zone| Rule { line: None, origin: None, destination: None, contains: Some(zone) }));
    }
    let duration = maybe(rng, 4, 4).map(|steps| steps as i64 * 30 + rng.i64(0..=1));
    Class { price: rng.i64(0..900), transfers: maybe(rng, 7, 3), duration, operator: maybe(rng, 2, 2), rules }
}

fn fares(rng: &mut Rng) -> Fares {
    let classes = (0..rng.usize(..5)).map(|_| class(rng)).collect();
    if rng.u8(..4) == 0 {
        return Fares { classes, networks: vec![None; LINES], areas: vec![Vec::new(); LINES + 1], ..Fares::default() };
    }
    let has_priorities = rng.bool();
    // No two prices are equal, so that it is clear on which medium the cheapest is.
    let offer = |rng: &mut Rng, number: usize| Offer {
        product: number % PRODUCTS,
        price: rng.i64(1..40) * 20 + number as i64,
        category: maybe(rng, 4, 2),
        medium: maybe(rng, 5, 2),
    };
    let mut offers: Vec<Offer> = (0..2 * PRODUCTS).map(|number| offer(rng, number)).collect();
    // A spare product makes sure that both media and both categories exist.
    offers.extend([0, 1].map(|each| Offer { product: PRODUCTS, price: 1, category: Some(each), medium: Some(each) }));
    let leg_rule = |rng: &mut Rng| LegRule {
        group: maybe(rng, 9, 3),
        network: maybe(rng, 4, 3),
        areas: [maybe(rng, 2, 3), maybe(rng, 2, 3)],
        in_rush: [rng.u8(..6) == 0, rng.u8(..8) == 0],
        priority: if has_priorities { rng.i64(0..2) } else { 0 },
        product: rng.usize(..PRODUCTS),
    };
    let transfer = |rng: &mut Rng| Transfer {
        groups: [maybe(rng, 6, 3), maybe(rng, 6, 3)],
        count: maybe(rng, 4, 2).map(|count| count + 1),
        limit: maybe(rng, 5, 4).map(|kind| (15 * rng.i64(1..7), kind)),
        kind: rng.usize(..3),
        product: maybe(rng, 6, PRODUCTS),
    };
    Fares {
        classes,
        offers,
        networks: (0..LINES).map(|_| maybe(rng, 9, 3)).collect(),
        areas: (0..=LINES).map(|_| (0..3).filter(|_| rng.u8(..3) == 0).collect()).collect(),
        has_priorities,
        leg_rules: (0..rng.usize(2..8)).map(|_| leg_rule(rng)).collect(),
        joins: (0..rng.usize(..3)).map(|_| [rng.usize(..3), rng.usize(..3)]).collect(),
        transfers: (0..rng.usize(..9)).map(|_| transfer(rng)).collect(),
    }
}

fn cell(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

fn amount(cents: i64) -> String {
    format!("{}.{:02}", cents / 100, cents % 100)
}

fn with_v1(chain: Chain, fares: &Fares) -> Chain {
    let classes = fares.classes.iter().enumerate().map(|(id, it)| {
        let (seconds, operator) = (it.duration.map(|minutes| minutes * 60), it.operator.map(|it| ["even", "odd"][it]));
        format!("{id},{},EUR,{},{},{}", amount(it.price), cell(it.transfers), cell(seconds), cell(operator))
    });
    let rules = fares.classes.iter().enumerate().flat_map(|(id, class)| {
        class.rules.iter().map(move |it| {
            let line = cell(it.line.map(|line| format!("L{line}")));
            format!("{id},{line},{},{},{}", cell(it.origin), cell(it.destination), cell(it.contains.as_ref()))
        })
    });
    let chain = chain.with_rows("fare_rules", "fare_id,route_id,origin_id,destination_id,contains_id", rules);
    chain.with_rows("fare_attributes", "fare_id,price,currency_type,transfers,transfer_duration,agency_id", classes)
}

fn with_v2(chain: Chain, fares: &Fares) -> Chain {
    let offers = fares.offers.iter();
    let offers =
        offers.map(|it| format!("{},{},EUR,{},{}", it.product, amount(it.price), cell(it.category), cell(it.medium)));
    let networks = fares.networks.iter().enumerate().filter_map(|(line, it)| Some(format!("L{line},{}", (*it)?)));
    let areas =
        fares.areas.iter().enumerate().flat_map(|(stop, it)| it.iter().map(move |area| format!("S{stop},{area}")));
    let leg_rules = fares.leg_rules.iter().map(|it| {
        let ([from, to], [start, end]) = (it.areas.map(cell), it.in_rush.map(|is_in| cell(is_in.then_some("rush"))));
        format!("{},{},{},{from},{to},{start},{end},{}", it.product, cell(it.group), cell(it.network), it.priority)
    });
    let leg_columns = "fare_product_id,leg_group_id,network_id,from_area_id,to_area_id,from_timeframe_group_id,\
        to_timeframe_group_id,"
        .to_owned()
        + if fares.has_priorities { "rule_priority" } else { "remark" };
    let transfers = fares.transfers.iter().map(|it| {
        let ([from, to], (minutes, kind)) = (it.groups.map(cell), it.limit.unzip());
        let (count, seconds) = (it.count.map_or(-1, |count| count as i64), cell(minutes.map(|minutes| minutes * 60)));
        format!("{from},{to},{count},{seconds},{},{},{}", cell(kind), it.kind, cell(it.product))
    });
    let transfer_columns = "from_leg_group_id,to_leg_group_id,transfer_count,duration_limit,duration_limit_type,\
        fare_transfer_type,fare_product_id";
    let rush = format!("rush,{},{},weekdays", clock(RUSH.start), clock(RUSH.end));
    chain
        .with("fare_media", "fare_media_id,fare_media_type\n0,0\n1,4")
        .with("rider_categories", "rider_category_id,is_default_fare_category\n0,1\n1,0")
        .with_rows("timeframes", "timeframe_group_id,start_time,end_time,service_id", [rush])
        .with_rows("fare_products", "fare_product_id,amount,currency,rider_category_id,fare_media_id", offers)
        .with_rows("route_networks", "route_id,network_id", networks)
        .with_rows("stop_areas", "stop_id,area_id", areas)
        .with_rows("fare_leg_rules", &leg_columns, leg_rules)
        .with_rows(
            "fare_leg_join_rules",
            "from_network_id,to_network_id",
            fares.joins.iter().map(|[a, b]| format!("{a},{b}")),
        )
        .with_rows("fare_transfer_rules", transfer_columns, transfers)
}

#[test]
fn every_fare_is_the_slow_pricers() {
    let cases = std::env::var("ANYDAY_CASES").map_or(80, |count| count.parse().unwrap());
    let mut kinds = [0; 3];
    for seed in 0..cases {
        let rng = &mut Rng::with_seed(seed);
        let fares = &fares(rng);
        let has_v2 = !fares.leg_rules.is_empty();
        let chain = with_v1(Chain::new(), fares);
        let chain = if has_v2 { with_v2(chain, fares) } else { chain };
        let (mut requests, mut expected) = (Vec::new(), Vec::new());
        for (from, to) in (0..LINES).flat_map(|from| (from + 1..=LINES).map(move |to| (from, to))) {
            let rider = Rider { fares, start: STARTS[0], category: rng.usize(..2), medium: rng.usize(..2) };
            let mut request = request(from, to, DATE, rider.start);
            if has_v2 {
                request["rider_category"] = rider.category.to_string().into();
                request["fare_medium"] = rider.medium.to_string().into();
            }
            requests.push(request);
            let (kind, total) = match rider.total(from..to) {
                (0, cents) => (0, format!("{} EUR", amount(cents))),
                (unpriced, cents) if unpriced < to - from => (1, format!("at least {} EUR", amount(cents))),
                _ => (2, "none".to_owned()),
            };
            kinds[kind] += 1;
            expected.push(total);
        }
        for ((total, expected), request) in chain.totals(&requests).iter().zip(&expected).zip(&requests) {
            assert_eq!(total, expected, "seed {seed}: {request}\n{fares:?}");
        }
    }
    assert!(kinds.iter().all(|&count| count > cases / 2), "too few fares of some kind: {kinds:?}");
}
