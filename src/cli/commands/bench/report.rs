//! Measurements, and how they are shown.

use std::time::{Duration, Instant};

use serde::Serialize;

use crate::cli::common::output::{self, BOLD, DIM, paint};

const PLOT_WIDTH: usize = 32;

#[derive(Serialize)]
pub(super) struct Report {
    pub timetable: String,
    pub seed: u64,
    pub threads: usize,
    pub sections: Vec<Section>,
}

#[derive(Serialize)]
pub(super) struct Section {
    title: String,
    figures: Vec<Figure>,
    timings: Vec<Timing>,
}

#[derive(Serialize)]
struct Figure {
    name: &'static str,
    value: f64,
    unit: Unit,
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Unit {
    Count,
    Seconds,
    Bytes,
    Ratio,
}

/// Many measurements of one thing, in seconds.
#[derive(Serialize)]
struct Timing {
    name: &'static str,
    count: usize,
    mean: f64,
    /// The least, the quartiles and the most.
    quantiles: [f64; 5],
}

pub(super) fn timed<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    let started = Instant::now();
    (work(), started.elapsed())
}

pub(super) fn mean(times: &[Duration]) -> f64 {
    times.iter().sum::<Duration>().as_secs_f64() / times.len() as f64
}

/// A field of `/proc/self/status`, on the systems that have one.
pub(super) fn memory(field: &str) -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes = status.lines().find_map(|line| line.strip_prefix(field)?.strip_prefix(':')?.strip_suffix("kB"))?;
    Some(kilobytes.trim().parse::<f64>().ok()? * 1024.0)
}

impl Unit {
    fn show(self, value: f64) -> String {
        let scaled = |units: &[(f64, &str)]| {
            let (size, name) = units.iter().rev().find(|(size, _)| value.abs() >= *size).unwrap_or(&units[0]);
            let decimals = [10.0, 100.0].iter().filter(|&&limit| (value / size).abs() < limit).count();
            format!("{:.decimals$} {name}", value / size)
        };
        match self {
            Self::Count if value < 1e6 => format!("{value:.0}"),
            Self::Count => scaled(&[(1e6, "million"), (1e9, "billion")]),
            Self::Seconds => scaled(&[(1e-6, "µs"), (1e-3, "ms"), (1.0, "s")]),
            Self::Bytes => scaled(&[(1e3, "kB"), (1e6, "MB"), (1e9, "GB")]),
            Self::Ratio => format!("{value:.2}x"),
        }
    }
}

impl Section {
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), figures: Vec::new(), timings: Vec::new() }
    }

    /// What could not be measured, such as a mean of nothing, is left out.
    pub fn figure(&mut self, name: &'static str, value: impl Into<Option<f64>>, unit: Unit) {
        self.figures.extend(value.into().filter(|value| value.is_finite()).map(|value| Figure { name, value, unit }));
    }

    pub fn count(&mut self, name: &'static str, count: usize) {
        self.figure(name, count as f64, Unit::Count);
    }

    pub fn time(&mut self, name: &'static str, time: Duration) {
        self.figure(name, time.as_secs_f64(), Unit::Seconds);
    }

    pub fn timing(&mut self, name: &'static str, times: &[Duration]) {
        let Some(last) = times.len().checked_sub(1) else { return };
        let mut sorted = times.to_vec();
        sorted.sort_unstable();
        let quantiles = [0, 1, 2, 3, 4].map(|quarter| sorted[last * quarter / 4].as_secs_f64());
        self.timings.push(Timing { name, count: times.len(), mean: mean(times), quantiles });
    }

    fn lines(&self) -> Vec<String> {
        let figures = self.figures.iter().map(|figure| vec![figure.name.to_owned(), figure.unit.show(figure.value)]);
        let mut lines = output::table(&figures.collect::<Vec<_>>(), &[1]);
        if !self.timings.is_empty() {
            let least = self.timings.iter().map(|timing| timing.quantiles[0]).fold(f64::MAX, f64::min).max(1e-7);
            let most = self.timings.iter().map(|timing| timing.quantiles[4]).fold(least, f64::max);
            let axis = format!("{} to {}, log scale", Unit::Seconds.show(least), Unit::Seconds.show(most));
            let rows = self.timings.iter().map(|timing| {
                let [mean, median] = [timing.mean, timing.quantiles[2]].map(|time| Unit::Seconds.show(time));
                vec![
                    timing.name.to_owned(),
                    timing.count.to_string(),
                    mean,
                    median,
                    box_plot(timing.quantiles, least, most),
                ]
            });
            let heading = output::headings(&["", "n", "mean", "median", &axis]);
            lines.extend(output::table(&[heading].into_iter().chain(rows).collect::<Vec<_>>(), &[1, 2, 3]));
        }
        let body = lines.into_iter().map(|line| format!("  {line}"));
        [String::new(), paint(BOLD, &self.title)].into_iter().chain(body).collect()
    }
}

fn box_plot(quantiles: [f64; 5], least: f64, most: f64) -> String {
    let column = |time: f64| ((time / least).ln() / (most / least).ln() * (PLOT_WIDTH - 1) as f64).round() as usize;
    let [low, first, median, third, high] = quantiles.map(column);
    let cell = |at: usize| match at {
        _ if at == median => '█',
        _ if (first..=third).contains(&at) => '▒',
        _ if at == low => '├',
        _ if at == high => '┤',
        _ if at > low => '─',
        _ => ' ',
    };
    (0..=high).map(cell).collect()
}

impl Report {
    pub fn lines(&self) -> Vec<String> {
        let setting = paint(DIM, format!("seed {}, {} threads; one thread for each search", self.seed, self.threads));
        let title = format!("{}  {setting}", paint(BOLD, &self.timetable));
        [title].into_iter().chain(self.sections.iter().flat_map(Section::lines)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_box_plot_has_a_logarithmic_axis() {
        assert_eq!(box_plot([1e2, 1e4, 1e6, 1e9, 1e12], 1.0, 1e31), "  ├─▒▒█▒▒▒──┤");
    }

    #[test]
    fn figures_have_three_digits() {
        assert_eq!([3.14e-5, 0.25, 4.0].map(|time| Unit::Seconds.show(time)), ["31.4 µs", "250 ms", "4.00 s"]);
    }
}
