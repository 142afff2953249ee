//! Exact amounts.

use std::fmt;

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Currency {
    code: [u8; 3],
    /// The number of digits after the decimal point.
    digits: u8,
}

impl Currency {
    /// Finds the currency with this code of ISO 4217, in either case.
    pub fn of(code: &str) -> Option<Self> {
        let currency = iso_currency::Currency::from_code(&code.to_ascii_uppercase())?;
        Some(Self { code: currency.code().as_bytes().try_into().ok()?, digits: currency.exponent()?.try_into().ok()? })
    }

    pub fn code(&self) -> &str {
        str::from_utf8(&self.code).unwrap_or_default()
    }

    pub fn digits(self) -> u8 {
        self.digits
    }

    fn units(self) -> i64 {
        10_i64.pow(self.digits.into())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Money {
    /// It counts the currency's smallest unit, such as cents. A discount is negative.
    pub minor: i64,
    pub currency: Currency,
}

impl Money {
    /// Below this a float holds every amount exactly enough, and no sum of a journey overflows.
    const MOST: i64 = 1_000_000_000_000;

    /// Returns `None` unless the amount is a whole number of the currency's smallest unit.
    pub fn of(amount: f64, currency: Currency) -> Option<Self> {
        let minor = amount * currency.units() as f64;
        let money = Self { minor: minor.round() as i64, currency };
        (money.is_sound() && (minor - minor.round()).abs() < 1e-3).then_some(money)
    }

    pub(super) fn is_sound(&self) -> bool {
        let Currency { code, digits } = self.currency;
        (-Self::MOST..=Self::MOST).contains(&self.minor) && digits <= 4 && code.iter().all(u8::is_ascii_uppercase)
    }
}

/// Writes the amount alone, with its currency's digits: `4.50`, or `210` for yen.
impl fmt::Display for Money {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (size, units) = (self.minor.abs(), self.currency.units());
        write!(out, "{}{}", if self.minor < 0 { "-" } else { "" }, size / units)?;
        match usize::from(self.currency.digits) {
            0 => Ok(()),
            digits => write!(out, ".{:0digits$}", size % units),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_amount_has_the_digits_of_its_currency_or_is_refused() {
        let written = |amount, code| Some(Money::of(amount, Currency::of(code)?)?.to_string());
        let cases = [(4.7, "BRL", "4.70"), (0.29, "usd", "0.29"), (210.0, "JPY", "210"), (-0.25, "KWD", "-0.250")];
        for (amount, code, expected) in cases {
            assert_eq!(written(amount, code).as_deref(), Some(expected));
        }
        for (amount, code) in [(0.125, "USD"), (210.5, "JPY"), (1.0, "EURO"), (1e20, "EUR")] {
            assert_eq!(written(amount, code), None, "{amount} {code}");
        }
    }
}
