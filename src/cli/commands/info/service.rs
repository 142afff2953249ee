//! How much runs on each day, as a chart.

use chrono::{Datelike, NaiveDate};

use super::figures::number;

const BARS: [char; 8] = ['▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];
const NOTHING: char = '·';
/// A longer span gets a row for each year, not each month.
const MOST_DAYS_BY_MONTH: usize = 2 * 366;

/// A heading and the rows under it. `runs` starts on `first`.
pub(super) fn chart(first: NaiveDate, runs: &[u32]) -> (&'static str, Vec<String>) {
    let is_by_month = runs.len() <= MOST_DAYS_BY_MONTH;
    let (heading, ruler, label) = match is_by_month {
        true => ("Runs per day", "1   5    10   15   20   25   30", "%b %Y"),
        false => ("Runs on each week's busiest day", "Jan          Apr          Jul          Oct          ", "%Y"),
    };
    let mut rows: Vec<(String, Vec<Option<u32>>)> = Vec::new();
    for (date, &runs) in first.iter_days().zip(runs) {
        let name = date.format(label).to_string();
        let mut row = rows.pop_if(|row| row.0 == name).unwrap_or_else(|| (name, vec![None; ruler.len()]));
        let cell = &mut row.1[if is_by_month { date.day0() } else { (date.ordinal0() / 7).min(51) } as usize];
        *cell = Some(runs).max(*cell);
        rows.push(row);
    }
    let most = u64::from(runs.iter().copied().max().unwrap_or(0));
    let bar = |cell: &Option<u32>| match *cell {
        None => ' ',
        Some(0) => NOTHING,
        Some(runs) => BARS[(u64::from(runs) * BARS.len() as u64).div_ceil(most) as usize - 1],
    };
    let draw = |(name, cells): &(String, Vec<Option<u32>>)| {
        let known = || cells.iter().flatten().map(|&runs| u64::from(runs));
        let (least, most) = (known().min().unwrap_or(0), known().max().unwrap_or(0));
        let range = if least == most { number(most) } else { format!("{} to {}", number(least), number(most)) };
        format!("{name:<8}  {}  {range}", cells.iter().map(bar).collect::<String>())
    };
    (heading, [format!("{:<8}  {}", "", ruler.trim_end())].into_iter().chain(rows.iter().map(draw)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_month_is_a_row_and_so_is_a_year_of_a_long_span() {
        let first = NaiveDate::from_ymd_opt(2026, 5, 30).unwrap();
        let (_, rows) = chart(first, &[8, 1, 0, 4]);
        assert_eq!(rows[1..], [format!("May 2026  {:>31}  1 to 8", "█▁"), format!("Jun 2026  {:<31}  0 to 4", "·▄")]);
        assert_eq!(chart(first, &[5; 1000]).1[2], format!("2027      {}  5", "█".repeat(52)));
    }
}
