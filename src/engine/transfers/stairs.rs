//! Labels that hold a best value for each of many days at once.

use super::lanes::Lanes;

const NONE: u32 = u32::MAX;

/// On `lanes`, the best value is `value` or less. Most labels are one step; where days differ, better values on fewer
/// lanes hang below it.
#[derive(Clone, Copy)]
#[repr(C, packed(8))]
struct Step {
    value: i32,
    below: u32,
    lanes: Lanes,
}

const BLANK: Step = Step { value: i32::MIN, below: NONE, lanes: 0 };

pub struct Stairs {
    /// The value that each label has reached on every lane. It turns most offers away, from a small array.
    settled: Vec<i32>,
    tops: Vec<Step>,
    lower: Vec<Step>,
    touched: Vec<u32>,
    all: Lanes,
}

impl Stairs {
    pub fn new(labels: usize) -> Self {
        let (settled, tops) = (vec![i32::MAX; labels], vec![BLANK; labels]);
        Self { settled, tops, lower: Vec::new(), touched: Vec::new(), all: 0 }
    }

    /// Only lanes among `all` may be offered from here on.
    pub fn reset(&mut self, all: Lanes) {
        for label in self.touched.drain(..) {
            (self.settled[label as usize], self.tops[label as usize]) = (i32::MAX, BLANK);
        }
        self.lower.clear();
        self.all = all;
    }

    /// Those of `lanes` on which `value` is better than the label.
    #[inline(always)]
    pub fn beaten(&self, label: usize, value: i32, lanes: Lanes) -> Lanes {
        if value >= self.settled[label] {
            return 0;
        }
        let mut step = &self.tops[label];
        while step.value > value {
            if step.below == NONE {
                return lanes;
            }
            step = &self.lower[step.below as usize];
        }
        lanes & !step.lanes
    }

    /// Lowers the label to `value` on `lanes`, and returns those on which that is a change.
    #[inline(always)]
    pub fn improve(&mut self, label: usize, value: i32, lanes: Lanes) -> Lanes {
        let beaten = self.beaten(label, value, lanes);
        if beaten != 0 {
            let top = self.tops[label];
            if top.lanes == 0 {
                self.touched.push(label as u32);
            }
            let is_replaced = top.lanes & !beaten == 0;
            let top =
                if is_replaced { Step { value, below: NONE, lanes: beaten } } else { self.with(top, value, beaten) };
            self.settled[label] = if top.lanes == self.all { top.value } else { i32::MAX };
            self.tops[label] = top;
        }
        beaten
    }

    fn with(&mut self, step: Step, value: i32, lanes: Lanes) -> Step {
        let all = step.lanes | lanes;
        if step.value == value {
            return Step { lanes: all, ..step };
        }
        if step.value < value {
            self.lower.push(step);
            return Step { value, below: self.lower.len() as u32 - 1, lanes: all };
        }
        let below = match step.below {
            NONE => Step { value, below: NONE, lanes },
            index => self.with(self.lower[index as usize], value, lanes),
        };
        if below.lanes == all {
            return below;
        }
        if step.below == NONE {
            self.lower.push(below);
            return Step { value: step.value, below: self.lower.len() as u32 - 1, lanes: all };
        }
        self.lower[step.below as usize] = below;
        Step { lanes: all, ..step }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stairs_agree_with_one_plain_label_for_each_lane() {
        let mut random = fastrand::Rng::with_seed(7);
        let mut stairs = Stairs::new(1);
        for _ in 0..300 {
            stairs.reset(0xff);
            let mut plain = [i32::MAX; 8];
            for _ in 0..30 {
                let (value, lanes) = (random.i32(0..20), Lanes::from(random.u8(..) & random.u8(..)));
                let mut expected = 0;
                for (lane, best) in plain.iter_mut().enumerate() {
                    if lanes >> lane & 1 == 1 && value < *best {
                        (*best, expected) = (value, expected | 1 << lane);
                    }
                }
                assert_eq!(stairs.improve(0, value, lanes), expected);
            }
        }
    }
}
