//! How much runs on each day: a chart, and a warning where it thins out.

use chrono::{Datelike, NaiveDate};

use super::figures::number;

const BARS: [char; 8] = ['▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];
const NOTHING: char = '·';
/// A longer span gets a row for each year, not each month.
const MOST_DAYS_BY_MONTH: usize = 2 * 366;
/// Fewer thin days at the end are just a holiday.
const LEAST_THIN_DAYS: usize = 4;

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

/// The last stretch of a timetable, in which no day has half the runs of that weekday in the busiest week.
#[derive(Debug, PartialEq)]
pub(super) struct ThinEnd {
    /// The index of its first day.
    pub from: usize,
    /// Its runs per day, as a share of the busiest week's.
    pub percent: u64,
}

pub(super) fn thin_end(runs: &[u32]) -> Option<ThinEnd> {
    let sum = |days: &[u32]| days.iter().map(|&runs| u64::from(runs)).sum::<u64>();
    let (start, busiest) = runs.windows(7).enumerate().max_by_key(|(_, week)| sum(week))?;
    let usual = |day: usize| busiest[(day + 7 - start % 7) % 7];
    let is_full = |day: usize| usual(day) > 0 && runs[day] >= usual(day).div_ceil(2);
    let from = (0..runs.len()).rfind(|&day| is_full(day))? + 1;
    let thin = &runs[from..];
    (thin.len() >= LEAST_THIN_DAYS)
        .then(|| ThinEnd { from, percent: (sum(thin) * 700).div_ceil(sum(busiest) * thin.len() as u64) })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn weekends_and_a_holiday_are_no_thin_end() {
        let weeks = [100, 100, 100, 100, 100, 30, 0].repeat(3);
        assert_eq!(thin_end(&weeks), None);
        assert_eq!(thin_end(&[&weeks[..], &[20]].concat()), None);
        assert_eq!(thin_end(&[&weeks[..], &[10; 9]].concat()), Some(ThinEnd { from: 20, percent: 12 }));
    }

    #[test]
    fn a_month_is_a_row_and_so_is_a_year_of_a_long_span() {
        let first = NaiveDate::from_ymd_opt(2026, 5, 30).unwrap();
        let (_, rows) = chart(first, &[8, 1, 0, 4]);
        assert_eq!(rows[1..], [format!("May 2026  {:>31}  1 to 8", "█▁"), format!("Jun 2026  {:<31}  0 to 4", "·▄")]);
        assert_eq!(chart(first, &[5; 1000]).1[2], format!("2027      {}  5", "█".repeat(52)));
    }
}
