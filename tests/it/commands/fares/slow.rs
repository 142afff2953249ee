//! Prices the chain's rides by trying everything, from `docs/fares.md` alone. Amounts are cents, and times minutes.

use std::ops::Range;

use super::chain::STEP;

/// The numbers of the lines that are ridden.
pub type Rides = Range<usize>;

#[derive(Debug, Default)]
pub struct Fares {
    pub classes: Vec<Class>,
    pub offers: Vec<Offer>,
    pub networks: Vec<Option<usize>>,
    /// The areas of each stop S.
    pub areas: Vec<Vec<usize>>,
    pub has_priorities: bool,
    pub leg_rules: Vec<LegRule>,
    pub joins: Vec<[usize; 2]>,
    pub transfers: Vec<Transfer>,
}

#[derive(Debug)]
pub struct Class {
    pub price: i64,
    pub transfers: Option<usize>,
    pub duration: Option<i64>,
    /// It is 0 for the even lines' and 1 for the others'.
    pub operator: Option<usize>,
    pub rules: Vec<Rule>,
}

#[derive(Debug)]
pub struct Rule {
    pub line: Option<usize>,
    pub origin: Option<usize>,
    pub destination: Option<usize>,
    pub contains: Option<String>,
}

/// Category 0 is the default. Medium 0 is cash, and 1 an app.
#[derive(Debug)]
pub struct Offer {
    pub product: usize,
    pub price: i64,
    pub category: Option<usize>,
    pub medium: Option<usize>,
}

#[derive(Debug)]
pub struct LegRule {
    pub group: Option<usize>,
    pub network: Option<usize>,
    pub areas: [Option<usize>; 2],
    /// Whether the departure, and whether the arrival, must lie in [`RUSH`].
    pub in_rush: [bool; 2],
    pub priority: i64,
    pub product: usize,
}

#[derive(Debug)]
pub struct Transfer {
    pub groups: [Option<usize>; 2],
    pub count: Option<usize>,
    /// The duration and its type.
    pub limit: Option<(i64, usize)>,
    pub kind: usize,
    pub product: Option<usize>,
}

pub const RUSH: Range<i64> = 8 * 60..9 * 60 + 15;

/// The rides without a fare, and the sum for the others.
pub type Total = (usize, i64);

pub struct Rider<'a> {
    pub fares: &'a Fares,
    pub start: i64,
    pub category: usize,
    pub medium: usize,
}

struct Leg {
    rides: Rides,
    /// Each offer that is open, with its group.
    choices: Vec<(Option<usize>, i64, Option<usize>)>,
}

impl Rider<'_> {
    fn departure(&self, rides: &Rides) -> i64 {
        self.start + rides.start as i64 * STEP
    }

    fn arrival(&self, rides: &Rides) -> i64 {
        self.start + rides.end as i64 * STEP - STEP / 2
    }

    fn covers(class: &Class, rides: &Rides) -> bool {
        let fits = |rule: &&Rule| {
            rule.line.is_none_or(|line| rides.contains(&line))
                && rule.origin.is_none_or(|zone| zone == rides.start)
                && rule.destination.is_none_or(|zone| zone == rides.end)
        };
        let rules: Vec<&Rule> = class.rules.iter().filter(fits).collect();
        let contained: Vec<&String> = rules.iter().filter_map(|rule| rule.contains.as_ref()).collect();
        let halts = rides.clone().map(|line| format!("m{line}"));
        let passed: Vec<String> = (rides.start..=rides.end).map(|stop| stop.to_string()).chain(halts).collect();
        let has_zones =
            passed.iter().all(|it| contained.contains(&it)) && contained.iter().all(|it| passed.contains(it));
        let has_rule =
            |line| class.rules.is_empty() || rules.iter().any(|rule| rule.line.is_none_or(|own| own == line));
        rides.clone().all(|line| has_rule(line) && class.operator.is_none_or(|operator| operator == line % 2))
            && (contained.is_empty() || has_zones)
            && class.transfers.is_none_or(|most| rides.len() <= most + 1)
            && class.duration.is_none_or(|longest| (rides.len() as i64 - 1) * STEP <= longest)
    }

    fn single(&self, rides: &Rides) -> Option<i64> {
        let cheapest = |rides: &Rides, has_rules: bool| {
            let classes = self.fares.classes.iter().filter(|class| class.rules.is_empty() != has_rules);
            classes.filter(|class| Self::covers(class, rides)).map(|class| class.price).min()
        };
        let is_ruled = rides.clone().any(|line| cheapest(&(line..line + 1), true).is_some());
        cheapest(rides, true).or(if is_ruled { None } else { cheapest(rides, false) })
    }

    fn several(&self, rides: Rides) -> Total {
        let ways = (rides.start + 1..=rides.end).filter_map(|end| {
            let (unpriced, sum) = self.several(end..rides.end);
            match self.single(&(rides.start..end)) {
                Some(price) => Some((unpriced, sum + price)),
                None => (end == rides.start + 1).then_some((unpriced + 1, sum)),
            }
        });
        ways.min().unwrap_or_default()
    }

    fn by_v1(&self, rides: Rides) -> Total {
        self.single(&rides).map_or_else(|| self.several(rides), |price| (0, price))
    }

    fn leg_rules(&self, rides: &Rides) -> Vec<&LegRule> {
        let Fares { networks, areas, leg_rules: all, has_priorities, .. } = self.fares;
        let network =
            networks[rides.start].filter(|_| rides.clone().all(|line| networks[line] == networks[rides.start]));
        let matching = |is_wide: bool| -> Vec<&LegRule> {
            let fits = |column: &dyn Fn(&LegRule) -> Option<usize>, rule: &LegRule, own: &[usize]| {
                let is_listed = |value: &usize| all.iter().any(|other| column(other) == Some(*value));
                let blank_holds = !own.iter().any(is_listed) || (is_wide && !own.iter().all(is_listed));
                column(rule).map_or(*has_priorities || blank_holds, |value| own.contains(&value))
            };
            let holds = |rule: &&LegRule| {
                fits(&|it| it.network, rule, network.as_slice())
                    && fits(&|it| it.areas[0], rule, &areas[rides.start])
                    && fits(&|it| it.areas[1], rule, &areas[rides.end])
                    && (!rule.in_rush[0] || RUSH.contains(&self.departure(rides)))
                    && (!rule.in_rush[1] || RUSH.contains(&self.arrival(rides)))
            };
            all.iter().filter(holds).collect()
        };
        let rules = Some(matching(false)).filter(|rules| !rules.is_empty()).unwrap_or_else(|| matching(true));
        rules.iter().copied().filter(|rule| rules.iter().all(|other| other.priority <= rule.priority)).collect()
    }

    fn offers(&self, product: usize, medium: Option<usize>) -> impl Iterator<Item = &Offer> {
        self.fares.offers.iter().filter(move |offer| {
            offer.product == product
                && offer.category.is_none_or(|own| own == 0 || own == self.category)
                && offer.medium.is_none_or(|own| Some(own) == medium)
        })
    }

    fn leg(&self, rides: Rides) -> Leg {
        let on = |medium: usize| -> Vec<_> {
            let of_rule = |rule: &LegRule| {
                let group = rule.group;
                self.offers(rule.product, Some(medium)).map(move |offer| (group, offer.price, offer.medium))
            };
            self.leg_rules(&rides).into_iter().flat_map(of_rule).collect()
        };
        let mut choices = on(self.medium);
        if choices.is_empty() && self.by_v1(rides.clone()).0 > 0 {
            choices = on(1 - self.medium);
        }
        Leg { rides, choices }
    }

    /// Tries every choice for the legs after those `chosen`.
    fn by_v2(&self, legs: &[Leg], chosen: &[usize]) -> i64 {
        match legs.get(chosen.len()) {
            Some(leg) => {
                (0..leg.choices.len()).map(|next| self.by_v2(legs, &[chosen, &[next]].concat())).min().unwrap()
            }
            None => legs[0].choices[chosen[0]].1 + self.onward(legs, chosen, 1, 0),
        }
    }

    /// Adds up what the legs from `next` on cost. Transfer rules have linked all since `first`.
    fn onward(&self, legs: &[Leg], chosen: &[usize], next: usize, first: usize) -> i64 {
        let Some(leg) = legs.get(next) else { return 0 };
        let choice = |index: usize| legs[index].choices[chosen[index]];
        let groups = |index: usize| [choice(index - 1).0, choice(index).0];
        let count = (first + 1..=next).rev().take_while(|&index| groups(index) == groups(next)).count();
        let (_, price, medium) = choice(next);
        let all = &self.fares.transfers;
        let open = all.iter().filter_map(|rule| {
            let fits = |side: usize| match (rule.groups[side], groups(next)[side]) {
                (None, own) => own.is_none() || all.iter().all(|other| other.groups[side] != own),
                (named, own) => named == own,
            };
            let is_in_time = rule.limit.is_none_or(|(longest, kind)| {
                let from = if kind < 2 { self.departure(&legs[first].rides) } else { self.arrival(&legs[first].rides) };
                let to = if kind == 1 || kind == 2 { self.departure(&leg.rides) } else { self.arrival(&leg.rides) };
                to - from <= longest
            });
            let least = |product, medium| self.offers(product, medium).map(|offer| offer.price).min();
            let extra = rule.product.map_or(Some(0), |it| least(it, Some(self.medium)).or(least(it, medium)))?;
            (fits(0) && fits(1) && is_in_time && rule.count.is_none_or(|most| count <= most)).then_some((rule, extra))
        });
        let most = |rule: &Transfer| rule.count.unwrap_or(usize::MAX);
        let tightest = open.clone().filter(|(rule, _)| open.clone().all(|(other, _)| most(rule) <= most(other)));
        let charged = tightest.map(|(rule, extra)| match rule.kind {
            1 => extra + price,
            2 if next == first + 1 => extra - choice(first).1,
            _ => extra,
        });
        match charged.min() {
            Some(charge) => charge + self.onward(legs, chosen, next + 1, first),
            None => price + self.onward(legs, chosen, next + 1, next),
        }
    }

    pub fn total(&self, rides: Rides) -> Total {
        let networks = &self.fares.networks;
        let is_joined = |line: usize| self.fares.joins.iter().any(|join| join.map(Some) == networks[line - 1..=line]);
        let mut starts: Vec<usize> = rides.clone().filter(|&line| line == rides.start || !is_joined(line)).collect();
        starts.push(rides.end);
        let legs: Vec<Leg> = starts.windows(2).map(|ends| self.leg(ends[0]..ends[1])).collect();
        let alike = legs.chunk_by(|one, next| one.choices.is_empty() == next.choices.is_empty());
        let totals = alike.map(|legs| match legs[0].choices.is_empty() {
            true => self.by_v1(legs[0].rides.start..legs[legs.len() - 1].rides.end),
            false => (0, self.by_v2(legs, &[])),
        });
        totals.fold((0, 0), |sum, total| (sum.0 + total.0, sum.1 + total.1))
    }
}
