//! Fare tables, whole and otherwise.

use super::*;

fn versions(tables: &Tables) -> [bool; 2] {
    let timetable = tables.import();
    timetable.data.tariffs.first().map_or([false; 2], |tariff| [tariff.has_v1(), tariff.has_v2()])
}

fn findings(tables: &Tables, file: &str) -> Vec<String> {
    tables.import().report().iter().filter(|it| it.file == file).map(|it| it.message.clone()).collect()
}

#[test]
fn sound_tables_are_read_without_a_finding() {
    let tables = Tables::sample_with_fares();
    assert_eq!(versions(&tables), [true; 2]);
    assert_eq!(tables.import().report(), Tables::sample().import().report());
}

#[test]
fn a_broken_table_costs_its_version_of_fares_and_nothing_else() {
    let trips = Tables::sample().import().data.trips;
    let long_row = format!("a,b\n{}", "x".repeat(limits::ROW_BYTES + 1));
    for file in Tables::of_fixture("timetable-fares").0.keys() {
        let is_v1 = ["fare_attributes.txt", "fare_rules.txt"].contains(&file.as_str());
        for content in ["<html>\n<p>Not found</p>\n</html>", &long_row] {
            let tables = Tables::sample_with_fares().with(file.trim_end_matches(".txt"), content);
            assert_eq!(versions(&tables), [!is_v1, is_v1], "{file}");
            assert!(findings(&tables, file).concat().contains("is unusable"), "{file}");
            assert_eq!(tables.import().data.trips, trips);
        }
    }
}

#[test]
fn a_price_is_read_as_spreadsheets_write_it_or_is_skipped() {
    let price = |amount: &str, currency: &str| {
        let rows = format!("fare_id;price;currency_type;transfers\none;{amount};{currency};0");
        let data = Tables::small().with("fare_attributes", rows).import().data;
        data.tariffs.first().map(|tariff| tariff.v1.classes.first().unwrap().price.to_string())
    };
    for amount in ["2.5", "2.5000", "2,50", "€2.50", "2,50 €", "2.500", "２.５０"] {
        assert_eq!(price(amount, "eur").as_deref(), Some("2.50"), "{amount}");
    }
    assert_eq!(price("1200.0", "JPY").as_deref(), Some("1200"));
    for (amount, currency) in
        [("1,200", "EUR"), ("1.000", "CLP"), ("2.505", "EUR"), ("-1", "EUR"), ("2", "€"), ("", "EUR")]
    {
        assert_eq!(price(amount, currency), None, "{amount} {currency}");
    }
}

#[test]
fn a_fare_whose_rules_are_skipped_holds_nowhere() {
    let tables = Tables::small()
        .with("fare_attributes", "fare_id,price,currency_type,transfers\nshuttle,0,EUR,0")
        .with("fare_rules", "fare_id,route_id\nshuttle,gone");
    let fares = &tables.import().data.tariffs[0].v1;
    assert!(fares.rules.iter().all(Vec::is_empty) && fares.without_rules.is_empty());
    assert_eq!(findings(&tables, "fare_rules.txt"), ["route_id is not defined in the feed; row skipped"]);
}
